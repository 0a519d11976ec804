:- module(tuning,
          [ with_drawn_tuning/2,        % +Seed, :Goal
            with_tuning/2,              % +Pairs, :Goal
            unreached/1                 % -Names
          ]).
:- use_module(library(abduce), []).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(chance).

/** <module> Sending small cases down the paths that only large ones take

A quarter of the seeds keep the usual numbers. The others take none, half or
all of the low ones, and half of those let only one method of each kind run.
*/

:- meta_predicate with_drawn_tuning(+, 0), with_tuning(+, 0).

with_drawn_tuning(Seed, Goal) :-
    abduce_foreign:'$abduce_tunings'(Tunings),
    Share is Seed mod 4,
    pick([by_turns, alone], Methods),
    maplist(drawn(Share, Methods), Tunings, Pairs),
    with_tuning(Pairs, Goal).

drawn(Share, Methods, v(Name, Usual, Low), Name-Value) :-
    (   Share =:= 0
    ->  Value = Usual
    ;   alone(Name, Choices)
    ->  ( Methods == alone -> pick(Choices, Value) ; Value = Usual )
    ;   pick_between(1, 2, Drawn),
        ( Drawn < Share -> Value = Low ; Value = Usual )
    ).

% What a method does not suit is left to the cores. Only a cycle has the last order of diagrams.
alone('OPTIMISER_METHODS', [1, 2, 4, 8, 16, 32]).
alone('DIAGRAM_ORDERS', [1, 2, 4, 8, 20]).
alone('CIRCUIT_LAYERS', [1, 2]).

with_tuning(Pairs, Goal) :-
    findall(Name-Old, ( member(Name-_, Pairs), abduce_foreign:tuned(Name, Old) ), Before),
    setup_call_cleanup(tune(Pairs), once(Goal), tune(Before)).

tune(Pairs) :-
    forall(member(Name-Value, Pairs), abduce_foreign:'$abduce_tune'(Name, Value)).

%!  unreached(-Names)
%   The methods and restarts that no query of this process has counted.

unreached(Names) :-
    abduce_foreign:'$abduce_reached'(Pairs),
    findall(Name, member(Name-false, Pairs), Names).
