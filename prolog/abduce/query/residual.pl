:- module(abduce_residual,
          [ residual_program/2          % :Goal, -Clauses
          ]).
:- set_module(base(system)).
:- use_module(goal, [checked_goal/4, phrase_goal/4]).
:- use_module('../compile/hazards', [unvetted_goal/2]).
:- use_module(options, [default_settings/1]).
:- use_module(survey, [survey/4]).
:- use_module(library(apply), [maplist/3, exclude/3]).
:- use_module(library(lists), [append/3]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> Endless answers as a finite program (Hasida 1994)
*/

:- meta_predicate residual_program(:, -).

%!  residual_program(:Goal:callable, -Clauses:list) is semidet.
%
%   Clauses is a finite program for all the proofs of Goal that assume
%   nothing, even if its input is open-ended. Goal's predicate keeps its
%   name, and the others get new ones. For phrase/2,3 that predicate is the
%   non-terminal, and for a control construct it is `goal`, over the
%   variables. Each clause takes part in some proof. Fails if there is none.

residual_program(Qualified, Clauses) :-
    checked_goal(Qualified, _, Goal, Variables),
    default_settings(Settings),
    survey(rules, Qualified, Settings, Tuple),
    compound_name_arguments(Tuple, _, Rules),
    Rules \== [],
    goal_head(Goal, Variables, Head),
    compound_name_arguments(Answer, v, Variables),
    copy_term_nat(Answer-Head, Template),
    functor(Head, Name, _),
    maplist(rule_clause(Name, Template), Rules, Found),
    Clauses = Found.

goal_head(Goal, Variables, Head) :-
    (   phrase_goal(Goal, Qualified, List, Rest),
        strip_module(Qualified, _, Body),
        callable(Body),
        \+ is_list(Body),
        Body =.. Parts,
        append(Parts, [List, Rest], All),
        Literal =.. All,
        is_definable(Body),
        is_definable(Literal)
    ->  Head = Literal
    ;   is_definable(Goal)
    ->  Head = Goal
    ;   Head =.. [goal|Variables]
    ).

is_definable(Head) :-
    functor(Head, Name, Arity),
    \+ memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, ('|')/2, {}/1, ($)/2, (/)/2]),
    \+ ( current_predicate(system:Name/Arity), predicate_property(system:Head, iso) ),
    Name \== phrase.

rule_clause(Prefix, Template, Rule, Clause) :-
    copy_term(Rule, v(Number, Literal, Calls, Difs)),
    (   Number =:= 0
    ->  copy_term(Template, Literal-Head)
    ;   helper(Prefix, Number, Literal, Head)
    ),
    compound_name_arguments(Calls, _, Called),
    compound_name_arguments(Difs, _, Pairs),
    maplist(body_goal(Prefix), Called, Goals),
    exclude(always_apart, Pairs, Pending),
    maplist(dif_goal, Pending, Constraints),
    append(Constraints, Goals, All),
    (   All == []
    ->  Clause = Head
    ;   comma_list(Body, All),
        Clause = (Head :- Body)
    ).

body_goal(Prefix, v(Number, Literal), Goal) :-
    (   Number == []
    ->  unvetted_goal(Literal, Goal)
    ;   helper(Prefix, Number, Literal, Goal)
    ).

always_apart(v(A, B)) :-
    A \= B.

dif_goal(v(A, B), dif(A, B)).

helper(Prefix, Number, Literal, Helper) :-
    (   compound(Literal)
    ->  compound_name_arguments(Literal, _, Arguments)
    ;   Arguments = []
    ),
    atomic_list_concat([Prefix, '__', Number], Name),
    Helper =.. [Name|Arguments].
