:- module(abduce_higher_order,
          [ closure_count/2,            % +Goal, -Count
            commits_in_library/1,       % +Goal
            library_clause/2,           % +Head, -Body
            lambda_body/3,              % +Goal, -Copy, -Body
            foreach_bodies/4            % :Generator, +Element, +Separator, -Bodies
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2, maplist/4]).
:- use_module(library(lists), [append/3, append/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> The chart's own reading of library predicates that call goals
*/

:- meta_predicate foreach_bodies(0, +, +, -).

%!  closure_count(+Goal:callable, -Count:positive_integer) is semidet.
%
%   The first Count arguments of Goal are what it calls.

closure_count(Goal, Count) :-
    functor(Goal, Name, Arity),
    closures(Name, Arity, Count).

closures(maplist, _, 1).
closures(foldl, _, 1).
closures(sequence, Arity, Count) :- Count is Arity-3.
closures(optional, 4, 2).

%!  commits_in_library(+Goal:callable) is semidet.
%
%   The library's definition has cuts, so Prolog has to run it to give the
%   same answers. Only where Prolog cannot does the pure reading apply.

commits_in_library(sequence(_, _, _, _, _)).
commits_in_library(sequence(_, _, _, _, _, _, _)).
commits_in_library(optional(_, _, _, _)).

%!  library_clause(+Head:callable, -Body:callable) is nondet.

library_clause(Head, Body) :-
    Head =.. [maplist, Closure|Lists],
    (   maplist(=([]), Lists),
        Body = true
    ;   maplist(cell, Lists, Elements, Tails),
        Call =.. [call, Closure|Elements],
        Recur =.. [maplist, Closure|Tails],
        Body = (Call, apply:Recur)
    ).
library_clause(Head, Body) :-
    Head =.. [foldl, Closure|Arguments],
    once(append(Lists, [State0, State], Arguments)),
    (   maplist(=([]), Lists),
        State = State0,
        Body = true
    ;   maplist(cell, Lists, Elements, Tails),
        append([[call, Closure], Elements, [State0, State1]], CallParts),
        append([[foldl, Closure], Tails, [State1, State]], RecurParts),
        Call =.. CallParts,
        Recur =.. RecurParts,
        Body = (Call, apply:Recur)
    ).
library_clause(sequence(Element, [X|Xs], S0, S),
               (call(Element, X, S0, S1), dcg_high_order:sequence(Element, Xs, S1, S))).
library_clause(sequence(_, [], S, S), true).
library_clause(sequence(_, _, [], S, S), true).
library_clause(sequence(Element, _, [X], S0, S), call(Element, X, S0, S)).
library_clause(sequence(Element, Separator, [X, Y|Ys], S0, S),
               ( call(Element, X, S0, S1),
                 phrase(Separator, S1, S2),
                 dcg_high_order:sequence(Element, Separator, [Y|Ys], S2, S)
               )).
library_clause(sequence(Open, Element, Separator, Close, List, S0, S),
               ( phrase(Open, S0, S1),
                 dcg_high_order:sequence(Element, Separator, List, S1, S2),
                 phrase(Close, S2, S)
               )).
library_clause(optional(Match, _, S0, S), phrase(Match, S0, S)).
library_clause(optional(_, Default, S0, S), phrase(Default, S0, S)).

cell([Head|Tail], Head, Tail).

%!  lambda_body(+Goal:callable, -Copy:callable, -Body:callable) is semidet.
%
%   Goal is a lambda with its arguments. Prolog runs Copy to rename its
%   variables, and then Body is what is left. Fails on what yall refuses.

lambda_body(Goal, copy_term_nat(Free-Old, Free-New), Body) :-
    Goal =.. [Name, First, Lambda|Arguments],
    lambda_parts(Name, First, Free, Parameters),
    is_list(Parameters),
    term_variables(Parameters-Lambda, Old),
    copy_term(Old-Parameters-Lambda, New-Renamed-Closure),
    bind_parameters(Renamed, Arguments, Closure, Body).

lambda_parts(/, Free, Free, []) :-
    is_free_list(Free).
lambda_parts(>>, First, Free, Parameters) :-
    strip_module(First, _, Plain),
    (   nonvar(Plain),
        Plain = Free/Parameters
    ->  is_free_list(Free)
    ;   Free = {},
        Parameters = Plain
    ).

is_free_list(Free) :-
    (   Free == {}
    ->  true
    ;   subsumes_term({_}, Free)
    ).

bind_parameters([], Arguments, Closure, Call) :-
    Call =.. [call, Closure|Arguments].
bind_parameters([Parameter|Parameters], [Argument|Arguments], Closure,
                (abduce_body:own_item(unify(Parameter, Argument)), Body)) :-
    bind_parameters(Parameters, Arguments, Closure, Body).

%!  foreach_bodies(:Generator:callable, +Element, +Separator, -Bodies:list) is det.
%
%   Bodies has a copy of Element for each solution of Generator, with a
%   Separator between them.

foreach_bodies(Generator, Element, Separator, Bodies) :-
    term_variables(Generator, Generated0),
    term_variables(Element-Separator, All0),
    sort(Generated0, Generated),
    sort(All0, All),
    ord_subtract(All, Generated, Shared),
    findall(Shared-Element-Separator, Generator, Copies),
    separated(Copies, Shared, Bodies).

separated([], _, []).
separated([Shared-Element-Separator|Copies], Shared, [Element|Bodies]) :-
    (   Copies == []
    ->  Bodies = []
    ;   Bodies = [Separator|Rest],
        separated(Copies, Shared, Rest)
    ).
