:- module(test_builtins, []).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

/** <module> The goals that the engine decides by itself, against Prolog */

number_like(Number) :-
    pick([0, 1, 2, 3, -1, -7, 0.0, -0.0, 0.25, 1.0, 2.0, -3.5, 1.0e-310, 1.0e300, 94906267, 9007199254740991,
          9007199254740993, -9007199254740992, 1r3, pi, nonsense], Number).

expression(Depth, Variables, Expression) :-
    (   ( Depth =:= 0 ; one_in(3) )
    ->  ( one_in(4) -> pick(Variables, Expression) ; number_like(Expression) )
    ;   pick([(+)/2, (-)/2, (*)/2, (/)/2, (//)/2, (mod)/2, min/2, max/2, (/\)/2, (\/)/2, (xor)/2, (-)/1, abs/1, log/1],
             Name/Arity),
        Lower is Depth-1,
        several(Arity, Arity, expression(Lower, Variables), Arguments),
        Expression =.. [Name|Arguments]
    ).

value(Variables, Value) :-
    pick(Variables, Variable),
    pick([Variable, Variable, 1, 2, 1.0, a, f(a), "a"], Value).

list(Variables, List) :-
    several(0, 3, value(Variables), Members),
    ( one_in(12) -> append(Members, end, List) ; List = Members ).

goal(Depth, Variables, Goal) :-
    (   ( Depth =:= 0 ; one_in(3) )
    ->  several(2, 2, expression(2, Variables), [E, F]),
        several(2, 2, value(Variables), [A, B]),
        list(Variables, List),
        pick([<, >, =<, >=, =:=, =\=], Relation),
        Comparison =.. [Relation, E, F],
        pick([0, 1, 2, -1, a|Variables], Index),
        pick([ A is E, A is E, Comparison, A = B, A == B, A \== B, A \= B, member(A, List), memberchk(A, List),
               nth0(Index, List, A), nth1(Index, List, A), true, fail ], Goal)
    ;   Lower is Depth-1,
        several(3, 3, goal(Lower, Variables), [G, H, I]),
        pick([(G, H), (G, H), (G -> H ; I), (G -> H), \+ G, (G ; H)], Goal)
    ).

goal_case(case([(top(X, Y, Z) :- given(X), Goal, penalty(1)), given(Number)], top(_, _, _))) :-
    number_like(Number),
    goal(2, [X, X, Y, Z], Goal).

price_case(case([(top(X) :- given(X), penalty(Cost)), given(Number)], top(_))) :-
    number_like(Number),
    expression(2, [X], Inner),
    pick([X+Inner, p(X*Inner), p(X)], Cost).

outcome(Template, Goal, Outcome) :-
    catch(( findall(Template, distinct(Template, Goal), All), maplist(written, All, Texts), msort(Texts, Outcome) ),
          error(_, _), Outcome = error).

written(Term, Text) :-
    numbervars(Term, 0, _),
    format(string(Text), '~q', [Term]).

answers_as_prolog(case(Clauses, Goal)) :-
    with_program(Clauses, M, ( outcome(Goal, M:Goal, Expected), outcome(Goal, abduce(M:Goal, _, _), Found) )),
    expect(Found == Expected).

prices_as_prolog(case(Clauses, Goal)) :-
    memberchk((top(X) :- given(X), penalty(Cost)), Clauses),
    memberchk(given(X), Clauses),
    outcome(Price, abduce_price:price(Cost, Price), Expected),
    with_program(Clauses, M, outcome(Paid, abduce(M:Goal, _, Paid), Found)),
    expect(Found == Expected).

count_down(0) :- start $ 1.
count_down(N) :- N > 0, ( N mod 2 =:= 0 -> Step = 2 ; Step = 1 ), nth1(Step, [1, 2], Gap), M is N-Gap, count_down(M).

late(Last) --> letter(N), { N = 2, penalty(1) }, [Last].
letter(N) --> { nth_letter(N, Letter) }, [Letter].
nth_letter(N, Letter) :- nth1(N, [a, b, c], Letter).

:- begin_tests(builtins).

test(goals) :- for_random(3000, goal_case, answers_as_prolog).
test(prices) :- for_random(1000, price_case, prices_as_prolog).
test(they_make_no_edges) :-
    edges(count_down(200), [], Edges),
    expect(Edges =< 210).
test(replay_sees_what_a_caller_has_bound_early) :-
    solutions(Words, ( phrase(late(end), Words), Words = [_|_] ), [[b, end]-1]).
test(a_relaxed_merge_gives_no_index, Found == 1-3) :-
    with_program([ (one :- seen(_) $ 1), (three :- one, one, one), (nine :- three, three, three),
                   (top(I) :- slot(none) $ 1, slot(I) $ 1, nth0(I, [a, b], b), nine) ], M,
                 once(abduce(M:top(Index), _, Cost))),
    Found = Index-Cost.
test(no_occurs_check_where_prolog_has_none) :-
    with_program([(top :- X \= f(X), penalty(1))], M, costs(M:top, [])).
test(a_long_list_is_left_to_the_table) :-
    numlist(1, 1000, Members),
    with_program([(top(List) :- memberchk(1000, List), a $ 1)], M,
                 ( edges(M:top(Members), [], Long), edges(M:top([1000]), [], Short) )),
    expect(Long > Short).
test(a_predicate_of_the_same_name_is_the_users) :-
    with_program([member(own, _), (top(X) :- ( member(X, [a]) -> true ; true ), penalty(1))], M,
                 solutions(Y, M:top(Y), [own-1])).

:- end_tests(builtins).
