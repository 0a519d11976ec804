:- module(abduce_cuts,
          [ has_cut/1,                  % @Body
            guard_paths/4               % +Body, ?Choice, -Guard, -Paths
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).

/** <module> Splitting a body at its cuts

Prolog runs all that stands before a cut, and the chart runs the rest.
*/

%!  has_cut(@Body) is semidet.
%
%   Body has a cut that commits its clause.

has_cut(Body) :-
    nonvar(Body),
    cuts(Body).

cuts(!).
cuts((A, B)) :- ( has_cut(A) -> true ; has_cut(B) ).
cuts((A ; B)) :- ( has_cut(A) -> true ; has_cut(B) ).
cuts('|'(A, B)) :- cuts((A ; B)).
cuts((_ -> Then)) :- has_cut(Then).
cuts((_ *-> Then)) :- has_cut(Then).
cuts(_:Body) :- has_cut(Body).

%!  guard_paths(+Body, -Choice:var, -Guard:callable, -Paths:list) is det.
%
%   Guard runs Body as far as the last cut on each way through it, and binds
%   Choice to the number of that way. If no cut ran, its last solution has
%   Choice = 0. Each of Paths is path(Number, Ran, Rest): the goals that
%   Guard ran on that way, and those that are left.

% Here and below, `true` keeps a guard that is an if-then from taking the other branch as its else.
guard_paths(Body, Choice, (Guard, true ; Choice = 0), Paths) :-
    split(Body, Choice, Guard, Paths),
    number_paths(Paths, 1).

number_paths([], _).
number_paths([path(Number, _, _)|Paths], Number) :-
    Next is Number+1,
    number_paths(Paths, Next).

split(Body, Choice, Guard, Paths) :-
    (   has_cut(Body)
    ->  split_cut(Body, Choice, Guard, Paths)
    ;   Guard = (Choice = Number),
        Paths = [path(Number, true, Body)]
    ).

split_cut(!, Choice, (!, Choice = Number), [path(Number, true, true)]).
split_cut((A, B), Choice, Guard, Paths) :-
    (   has_cut(B)
    ->  Guard = (A, Later),
        split_after(A, B, Choice, Later, Paths)
    ;   split(A, Choice, Guard, Inner),
        maplist(followed_by(B), Inner, Paths)
    ).
split_cut((A ; B), Choice, (GuardA ; GuardB), Paths) :-
    (   nonvar(A),
        ( A = (_ -> _) ; A = (_ *-> _) )
    ->  split_cut(A, Choice, GuardA, PathsA)
    ;   GuardA = (Inner, true),
        split(A, Choice, Inner, PathsA)
    ),
    split(B, Choice, GuardB, PathsB),
    append(PathsA, PathsB, Paths).
split_cut('|'(A, B), Choice, Guard, Paths) :-
    split_cut((A ; B), Choice, Guard, Paths).
split_cut((If -> Then), Choice, (If -> Guard), Paths) :-
    split_after(If, Then, Choice, Guard, Paths).
split_cut((If *-> Then), Choice, (If *-> Guard), Paths) :-
    split_after(If, Then, Choice, Guard, Paths).
split_cut(Module:Body, Choice, Module:Guard, Paths) :-
    split(Body, Choice, Guard, Inner),
    maplist(in_module(Module), Inner, Paths).

split_after(First, Body, Choice, Guard, Paths) :-
    split(Body, Choice, Guard, Inner),
    maplist(preceded_by(First), Inner, Paths).

preceded_by(First, path(Number, Ran, Rest), path(Number, (First, Ran), Rest)).
followed_by(Last, path(Number, Ran, Rest), path(Number, Ran, (Rest, Last))).
in_module(Module, path(Number, Ran, Rest), path(Number, Ran, Module:Rest)).
