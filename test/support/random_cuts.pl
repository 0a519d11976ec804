:- module(random_cuts,
          [ random_case/2,              % +Neck, -Case
            with_known_program/3        % +Clauses, -Module, :Check
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(chance).
:- use_module(expect).
:- use_module(sources).

/** <module> Random programs and grammars with cuts, conditions and tests, and no recursion */

:- meta_predicate with_known_program(+, -, 0).

random_case(Neck, case(Clauses, p(_, _))) :-
    findall(Clause,
            (   append(_, [Name|Callees], [p, q, r, s]),
                pick_between(1, 3, Count),
                between(1, Count, _),
                random_clause(Neck, Name, Callees, Clause)
            ),
            Clauses).

random_clause(Neck, Name, Callees, Clause) :-
    Scope = scope(Neck, [_, _, _], Callees),
    literal(Scope, Name, Head0),
    several(1, 3, item(Scope), Items),
    comma_list(Body, Items),
    (   Neck == (-->), one_in(10)
    ->  Head = (Head0, [x])
    ;   Head = Head0
    ),
    Clause =.. [Neck, Head, Body].

literal(Scope, Name, Literal) :-
    several(2, 2, term(Scope), Arguments),
    Literal =.. [Name|Arguments].

term(Scope, Term) :-
    Scope = scope(_, Variables, _),
    pick_weighted([8-variable, 3-constant, 1-compound], Kind),
    (   Kind == variable
    ->  pick(Variables, Term)
    ;   Kind == constant
    ->  pick([x, y], Term)
    ;   Term = f(Inner),
        term(Scope, Inner)
    ).

item(Scope, Item) :-
    Scope = scope(Neck, _, Callees),
    findall(Weight-Kind, kind(Neck, Callees, Kind, Weight), Kinds),
    pick_weighted(Kinds, Kind),
    item(Kind, Scope, Item).

kind(_, [_|_], rule, 14).
kind(-->, _, word, 10).
kind(_, _, built_in, 7).
kind(_, _, cut, 2).
kind(_, _, control, 4).

item(rule, Scope, Literal) :-
    Scope = scope(_, _, Callees),
    pick(Callees, Name),
    literal(Scope, Name, Literal).
item(word, Scope, Words) :-
    several(0, 1, term(Scope), Words).
item(built_in, Scope, Item) :-
    several(2, 2, term(Scope), [A, B]),
    pick([A = B, A = B, true, A \= B, A == B, A \== B, var(A), nonvar(A), member(A, [x, B]),
          copy_term(A, B)], Goal),
    (   Scope = scope(-->, _, _)
    ->  Item = {Goal}
    ;   Item = Goal
    ).
item(cut, _, !).
item(control, Scope, Item) :-
    several(3, 3, item(Scope), [A, B, C]),
    pick([(A ; B), (A, B ; C), (A -> B ; C), (A *-> B ; C), (A -> B), \+ A], Item).

with_known_program(Clauses, Module, Check) :-
    findall((:- dynamic(Name/Arity)),
            (   member(Name, [p, q, r, s]),
                Head =.. [Name, _, _],
                member(Arity-Rules, [2-[(Head :- _)], 4-[(Head --> _), (Head, _ --> _)]]),
                \+ ( member(Rule, Rules), memberchk(Rule, Clauses) )
            ),
            Empty),
    append(Empty, Clauses, All),
    new_module(Module),
    setup_call_cleanup(complaints(load_program(Module, All), _), Check, unload_program(Module)).
