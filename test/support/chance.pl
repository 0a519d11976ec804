:- module(chance,
          [ seed/1,                     % +Seed
            pick_between/3,             % +Low, +High, -N
            pick/2,                     % +List, -Member
            pick_weighted/2,            % +WeightsAndMembers, -Member
            one_in/1,                   % +N
            several/4,                  % +Low, +High, :Make, -List
            shuffled/2                  % +List, -Permutation
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [nth1/3, sum_list/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).

/** <module> Random choices that are the same on every Prolog

library(random) depends on how Prolog was built. This is Knuth's 64-bit
linear congruential generator.
*/

:- meta_predicate several(+, +, 1, -).

seed(Seed) :-
    State is Seed * 0x9E3779B97F4A7C15 mod (1<<64),
    nb_setval(chance, State).

pick_between(Low, High, N) :-
    nb_getval(chance, State0),
    State is (State0*6364136223846793005 + 1442695040888963407) mod (1<<64),
    nb_setval(chance, State),
    N is Low + (State>>33) mod (High-Low+1).

pick(List, Member) :-
    length(List, Length),
    pick_between(1, Length, N),
    nth1(N, List, Member).

pick_weighted(Pairs, Member) :-
    pairs_keys(Pairs, Weights),
    sum_list(Weights, Total),
    pick_between(1, Total, N),
    weighted(Pairs, N, Member).

weighted([Weight-First|Pairs], N, Member) :-
    (   N =< Weight
    ->  Member = First
    ;   Rest is N-Weight,
        weighted(Pairs, Rest, Member)
    ).

one_in(N) :-
    pick_between(1, N, Drawn),
    Drawn =:= 1.

several(Low, High, Make, List) :-
    pick_between(Low, High, N),
    length(List, N),
    maplist(Make, List).

shuffled(List, Permutation) :-
    maplist(with_random_key, List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Permutation).

with_random_key(Member, Key-Member) :-
    pick_between(0, 1000000, Key).
