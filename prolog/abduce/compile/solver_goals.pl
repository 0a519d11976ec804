:- module(abduce_solver_goals,
          [ solver_goals/6              % +Conjunction, +Module, +Style, +Cursor, -Goals, -Rest
          ]).
:- set_module(base(system)).
:- use_module('../source/conjunction', [conjuncts//1]).
:- use_module(hazards, [suits_prolog/1]).
:- use_module(reach, [called_goal/2, reached_predicates/2, rule_body/2]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- autoload(library(occurs), [contains_var/2]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> Goals that post constraints, and those that settle them

An attributed variable cannot enter the chart. So Prolog runs such goals as
one, even where some of them are the user's own predicates.
*/

%!  solver_goals(+Conjunction:compound, +Module:atom, +Style:atom, +Cursor,
%!               -Goals:callable, -Rest:callable) is semidet.
%
%   Conjunction begins with Goals, which run from one that uses clpfd to the
%   end of the braces in a grammar rule, and elsewhere to the labelling.

solver_goals(Conjunction, Module, Style, Cursor, Goals, Rest) :-
    current_module(clpfd),
    predicate_property(Module:'#='(_, _), implementation_module(clpfd)),
    Conjunction = (First, _),
    stays_off(Style, Cursor, First),
    phrase(conjuncts(Conjunction), All),
    (   Style == plain
    ->  once(( member(Goal, All), labels(Goal) ))
    ;   true
    ),
    uses_solver(Module:First),
    for_prolog(All, Module, Style, Cursor, Suitable),
    group(Style, Suitable, Group),
    append(Group, Others, All),
    comma_list(Goals, Group),
    append(Others, [true], Ended),
    comma_list(Rest, Ended).

stays_off(plain, _, _).
stays_off(grammar, Cursor, Goal) :-
    \+ ( var(Cursor), contains_var(Cursor, Goal) ).

labels(Goal) :-
    callable(Goal),
    functor(Goal, Name, _, _),
    memberchk(Name, [label, labeling, indomain]).

uses_solver(Goal) :-
    (   Body = Goal
    ;   reached_predicates(Goal, Reached),
        member(Predicate, Reached),
        rule_body(Predicate, Body)
    ),
    called_goal(Body, Called),
    predicate_property(Called, implementation_module(clpfd)),
    !.

for_prolog([Goal|Goals], Module, Style, Cursor, [Goal|Suitable]) :-
    nonvar(Goal),
    stays_off(Style, Cursor, Goal),
    suits_prolog(Module:Goal),
    !,
    for_prolog(Goals, Module, Style, Cursor, Suitable).
for_prolog(_, _, _, _, []).

group(grammar, [Goal|Goals], [Goal|Goals]).
group(plain, Suitable, Group) :-
    reverse(Suitable, Backwards),
    once(( append(_, [Last|Before], Backwards), labels(Last) )),
    reverse([Last|Before], Group).
