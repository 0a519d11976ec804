:- module(test_random_prolog, []).
:- use_module(library(plunit)).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/random_cuts).

% Random programs and grammars with cuts, conditions and tests, and without
% recursion, must give the answers that Prolog gives.

:- begin_tests(random_prolog).

test(clauses) :- for_random(120, random_case(:-), same_answers).
test(grammars) :- for_random(60, random_case(-->), same_parses).

:- end_tests(random_prolog).

same_answers(case(Clauses, p(X, Y))) :-
    with_known_program(Clauses, M,
                       forall(member(Goal,
                                     [p(X, Y), p(X, X), p(x, Y), p(f(X), y), (q(X, Y), p(Y, _))]),
                              labelled(Goal, like_prolog_if_acyclic(M:Goal)))).

same_parses(case(Clauses, Start)) :-
    with_known_program(Clauses, M,
                       forall(( member(Words, [[], [x], [y, x], [x, x, y], [_, y], _]),
                                member(Rest, [[], _]) ),
                              labelled(Words-Rest,
                                       like_prolog_if_acyclic(M:phrase(Start, Words, Rest))))).
