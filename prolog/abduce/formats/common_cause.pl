:- module(abduce_formats_common_cause,
          [ group_events/5              % +Group, +Members, +Total, +Factors, -Events
          ]).
:- set_module(base(system)).
:- use_module(input, [refuse/3]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).

/** <module> Common-cause groups

A group has one event for each set of its members, which fails them all. That of
one member has its name, and any other is named by the list.
*/

%!  group_events(+Group:compound, +Members:list(atom), +Total:float, +Factors:list(pair),
%!               -Events:list(pair)) is det.
%
%   Group is group(Place, Name, Model). A factor is Level-Value, where Level may be
%   unbound. Events has Member-causes(Pairs), with a Cause-Probability for each.

group_events(group(Place, Name, Model), Members, Total, Factors, Events) :-
    length(Members, Count),
    (   first_level(Model, Count, First)
    ->  true
    ;   refuse(Place, 'the model ~w is not supported for ~D members', [Model, Count])
    ),
    (   ( ground(Factors) -> keysort(Factors, InOrder) ; InOrder = Factors ),
        foldl(level, InOrder, First, Next),
        Next > First,
        Next =< Count+1,
        aggregate_all(sum(Value), member(_-Value, Factors), Sum),
        ( Model == 'alpha-factor' -> Sum > 0 ; Model == 'phi-factor' -> abs(Sum-1) =< 0.01 ; true )
    ->  true
    ;   refuse(Place, 'the factors of ~w do not fit its model', [Name])
    ),
    findall(Set-Probability,
            ( between(1, Count, Size),
              share(Model, Factors, Count, Size, Share),
              Probability is Total*Share,
              Probability > 0,
              length(Set, Size),
              subsequence(Members, Set)
            ),
            Sets),
    findall(Member-causes(Pairs), ( member(Member, Members), findall(Pair, cause(Member, Sets, Pair), Pairs) ), Events).

first_level('beta-factor', Count, Count) :-
    between(2, 1000, Count).
first_level(Model, Count, First) :-
    between(2, 12, Count),
    memberchk(Model-First, ['MGL'-2, 'alpha-factor'-1, 'phi-factor'-1]).

level(Level-_, Level, Next) :-
    Next is Level+1.

factor(Factors, Level, Value) :-
    ( memberchk(Level-Found, Factors) -> Value = Found ; Value = 0 ).

share('beta-factor', [_-Beta], Count, Size, Share) :-
    ( Size =:= 1 -> Share is 1-Beta ; Size =:= Count, Share = Beta ).
share('phi-factor', Factors, _, Size, Share) :-
    factor(Factors, Size, Share).
share('alpha-factor', Factors, Count, Size, Share) :-
    factor(Factors, Size, Alpha),
    aggregate_all(sum(Level*Value), member(Level-Value, Factors), Mean),
    sets_with_one(Count, Size, Sets),
    Share is Size*Alpha/Mean/Sets.
share('MGL', Factors, Count, Size, Share) :-
    findall(Value, ( between(2, Size, Level), factor(Factors, Level, Value) ), Values),
    foldl(times, Values, 1, Reached),
    Next is Size+1,
    factor(Factors, Next, Further),
    sets_with_one(Count, Size, Sets),
    Share is Reached*(1-Further)/Sets.

times(Factor, Before, After) :-
    After is Before*Factor.

% The number of sets of that Size which hold a given member.
sets_with_one(_, 1, 1) :-
    !.
sets_with_one(Count, Size, Sets) :-
    Smaller is Size-1,
    sets_with_one(Count, Smaller, Fewer),
    Sets is Fewer*(Count-Smaller)//Smaller.

subsequence(_, []) :-
    !.
subsequence([Member|Members], [Member|Set]) :-
    subsequence(Members, Set).
subsequence([_|Members], Set) :-
    length(Members, Left),
    length(Set, Wanted),
    Left >= Wanted,
    subsequence(Members, Set).

cause(Member, Sets, Cause-Probability) :-
    member(Set-Probability, Sets),
    memberchk(Member, Set),
    ( Set = [Cause] -> true ; Cause = Set ).
