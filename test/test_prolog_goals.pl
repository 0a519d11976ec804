:- module(test_prolog_goals, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(support/queries).
:- use_module(support/sources).

% The goals that Prolog runs, and the meta-calls that the chart runs.

:- begin_tests(built_ins).

square(N, S) :- between(1, 4, N), S is N*N, odd(N) $ S.
halves(A, B) :- append(A, B, [1, 2]).
initial(Name, I) :- sub_atom(Name, 0, 1, _, I).
fruit(fig).  fruit(kiwi).  fruit(date).
basket(Fs) :- findall(F, fruit(F), Fs).
sorted(Fs) :- setof(F, fruit(F), Fs).
all_atoms :- forall(fruit(F), atom(F)).
guarded(X) :- catch(atom_length(X, _), error(instantiation_error, _), X = caught).
kind(X, var) :- var(X).
kind(X, bound) :- nonvar(X).
bound_later(K) :- kind(X, K), X = 1.
bound_first(K) :- X = f(_), kind(X, K).
count(0).
count(N) :- N > 0, M is N-1, count(M).

test(nondeterministic) :- solutions(N, square(N, _), [1-1, 2-4, 3-9, 4-16]).
test(library) :- like_prolog(halves(_, _)).
test(foreign) :- like_prolog(initial(kiwi, _)), like_prolog(sub_atom(abc, _, _, _, _)).
test(all_solutions) :- like_prolog(basket(_)), like_prolog(sorted(_)), like_prolog(all_atoms).
test(catch) :- like_prolog(guarded(_)).
test(var_sees_the_real_arguments) :-
    like_prolog(kind(_, _)), like_prolog(kind(a, _)), like_prolog(bound_later(_)),
    like_prolog(bound_first(_)).
test(comparison_sees_the_real_arguments) :-
    like_prolog((X == Y, X = Y)), like_prolog((X = Y, X == Y)), like_prolog((X \= a, X = b)).
test(counting_down) :- like_prolog(count(1000)).
test(aliasing_comes_back) :- like_prolog(copy_term(f(X, X, _), _)), like_prolog(length(_, 3)).
test(repeated_solutions) :- costs(member(_, [a, a, b]), [0, 0]).
test(endless_built_in) :- first_costs((between(1, inf, N), N > 20), [0, 0]).
test(endless_built_in_with_rising_cost) :- first_costs((length(L, _), L = [_, _|_]), [0]).
test(exception_passes_through) :- raises(abduce((fruit(F), throw(found(F))), _, _), found(_)).
test(error_passes_through) :- refused((fruit(F), _ is F+1), type_error(evaluable, _)).
test(exception_on_backtracking) :-
    raises(forall(abduce((member(X, [1, 0]), _ is 1/X), _, _), true),
           error(evaluation_error(_), _)).

:- end_tests(built_ins).

:- begin_tests(cuts).

colour(red).  colour(green).
first_colour(C) :- colour(C), !.
fare(Age, child) :- Age < 12, !, escort $ 1.
fare(Age, senior) :- Age > 65, !, ( pass $ 2 ; card $ 3 ).
fare(_, adult) :- ticket $ 4.
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
only(a) :- !.
only(b).
never(X) :- colour(X), !, fail.
never(_).
early(1).
early(2) :- !.
early(3).
two_cuts(X, Y) :- colour(X), !, colour(Y), !.
after_cut(X, Y) :- colour(X), !, colour(Y).
in_branch(X) :- ( colour(X), ! ; X = none ).
in_branch(other).
in_second_branch(X) :- ( X = none ; colour(X), ! ).
in_second_branch(other).
in_then(X, Y) :- ( X > 0 -> !, colour(Y) ; Y = none ).
in_then(_, other).
untaken(X) :- ( X = 1 -> ( X > 0 -> true ; ! ) ).
untaken(2).
local_cut(X) :- call((colour(X), !)).
local_cut(other).
cut_in_condition(X) :- ( colour(X), ! -> true ; X = none ).
cut_in_condition(other).
cut_in_negation(X) :- colour(X), \+ ( colour(Y), !, Y == X ).
spine([], _) :- !.
spine([_|T], N) :- N > 0, !, step(N) $ 1, M is N-1, spine(T, M).

test(commits_to_the_first_solution) :-
    like_prolog(first_colour(_)),
    like_prolog(first_colour(green)).
test(assumptions_after_the_cut) :-
    solutions(F, fare(5, F), [child-1]),
    solutions(F, fare(70, F), [senior-2, senior-3]),
    solutions(F, fare(30, F), [adult-4]).
test(head_sees_the_real_arguments) :-
    like_prolog(larger(3, 1, _)), like_prolog(larger(3, 1, 1)), like_prolog(only(_)),
    like_prolog(only(b)).
test(cut_and_fail) :- like_prolog(never(_)), like_prolog(never(blue)).
test(earlier_clauses_stay) :- like_prolog(early(_)), like_prolog(early(3)).
test(two_cuts) :- like_prolog(two_cuts(_, _)).
test(choices_after_the_cut_stay) :- like_prolog(after_cut(_, _)).
test(cut_in_a_branch) :-
    like_prolog(in_branch(_)), like_prolog(in_branch(none)), like_prolog(in_second_branch(_)).
test(cut_in_then) :- like_prolog(in_then(1, _)), like_prolog(in_then(0, _)).
test(cut_in_a_branch_not_taken) :- like_prolog(untaken(_)).
test(opaque_cuts) :-
    like_prolog(local_cut(_)), like_prolog(cut_in_condition(_)), like_prolog(cut_in_negation(_)).
test(cut_in_the_query) :- solutions(X, (colour(X), !, paint(X) $ 1), [red-1]).
test(callers_choices_stay) :- like_prolog((colour(_), first_colour(_))).
test(recursion_after_the_cut) :- costs(spine([a, b, c], 3), [3]).

wage(H) :- ( H > 40 -> overtime $ 2 ; H > 0 -> salary $ 1 ; dole $ 3 ).
soft(C) :- ( colour(C) *-> paint(C) $ 1 ; bare $ 2 ).
hard(C) :- ( colour(C) -> paint(C) $ 1 ).
soft_alone(C) :- ( colour(C) *-> paint(C) $ 1 ).

test(if_then_else) :- costs(wage(50), [2]), costs(wage(5), [1]), costs(wage(0), [3]).
test(soft_cut) :- solutions(C, soft(C), [red-1, green-1]), costs(soft(blue), [2]).
test(no_else) :-
    solutions(C, hard(C), [red-1]),
    costs(hard(blue), []),
    costs(soft_alone(_), [1, 1]).
test(once_and_ignore) :- like_prolog(once(colour(_))), like_prolog(ignore(colour(blue))).
test(plain_negation_runs_where_it_stands) :-
    like_prolog((\+ colour(X), X = blue)), like_prolog((X = blue, \+ colour(X))).

:- end_tests(cuts).

:- begin_tests(meta_calls).

sick(P) :- flu(P) $ 2.
knows(P, Q) :- met(P, Q) $ 1.
trio(A, B, C) :- knows(A, B), knows(B, C).
quartet(A, B, C, D) :- knows(A, B), knows(C, D).
add(X, S0, S) :- S is S0+X, carry $ 1.
add(X, Y, S0, S) :- S is S0+X*Y, penalty(1).
add(X, Y, Z, S0, S) :- S is S0+X*Y*Z, penalty(1).
apply_to(G, X) :- call(G, X).
run(G) :- G.
hop(a, b).  hop(b, c).  hop(c, a).
closure(R, X, Y) :- call(closure(R), X, Z), call(R, Z, Y).
closure(R, X, Y) :- call(R, X, Y).
by_maplist(X, Y) :- maplist(by_maplist, [X], [Z]), hop(Z, Y).
by_maplist(X, X).
by_lambda(X, Y) :- call([A, B]>>by_lambda(A, B), X, Z), hop(Z, Y).
by_lambda(X, X).
all_sick(Ps) :- maplist([P]>>(flu(P) $ 2), Ps).
all_know(Q, Ps) :- maplist({Q}/[P]>>knows(P, Q), Ps).

test(call) :-
    costs(call(sick(a)), [2]), costs(call(trio, a, b, c), [2]),
    costs(call(call, call, sick, a), [2]).
test(call_of_a_body) :-
    costs(run((sick(a), (sick(a) ; penalty(1)))), [2]),
    costs(run(cold $ 3), [3]).
test(call_builds_an_annotation) :- costs(call($, cold, 3), [3]), costs(call(penalty, 2), [2]).
test(closure_in_an_argument) :- costs(apply_to(knows(a), b), [1]).
test(closure_of_a_built_in) :- like_prolog(apply_to(succ(1), _)).
test(maplist) :-
    costs(maplist(sick, [a, b, a]), [4]),
    costs(maplist(knows, [a, b], [b, c]), [2]),
    costs(maplist(trio, [a, b], [b, c], [c, d]), [3]),
    costs(maplist(quartet, [a], [b], [a], [b]), [1]),
    costs(maplist(sick, []), [0]).
test(maplist_of_unequal_lists) :- costs(maplist(knows, [a], [b, c]), []).
test(maplist_builds_a_list) :- solutions(L, maplist(hop, [a, b], L), [[b, c]-0]).
test(foldl) :-
    solutions(S, foldl(add, [1, 2, 3], 0, S), [6-1]),
    solutions(S, foldl(add, [1, 2], [3, 4], 0, S), [11-2]),
    solutions(S, foldl(add, [1, 2], [3, 4], [5, 6], 0, S), [63-2]).
test(lambda) :- costs(all_sick([a, b, a]), [4]).
test(lambda_shares_free_variables) :- solutions(Q, all_know(Q, [a, a]), [_-1]).
test(lambda_copies_other_variables) :- like_prolog(maplist([X]>>(X = Y-Y), [_, _])).
test(lambda_passes_on_extra_arguments) :- costs(call([P]>>knows(P), a, b), [1]).
test(lambda_of_free_variables_only) :- best(call({P}/knows(P), b), 1, [met(P, b) $ 1]).
test(left_recursion_through_call) :- solutions(Y, closure(hop, a, Y), [a-0, b-0, c-0]).
test(left_recursion_through_maplist) :- solutions(Y, by_maplist(a, Y), [a-0, b-0, c-0]).
test(left_recursion_through_a_lambda) :- solutions(Y, by_lambda(a, Y), [a-0, b-0, c-0]).
test(reuse_through_call) :- costs((sick(a), apply_to(flu, a)), [2]).
test(unbound_closure) :- refused(apply_to(_, a), instantiation_error).
test(closure_not_callable) :- refused(run(3), type_error(_, _)).
test(unknown_closure) :- refused(apply_to(nowhere, a), existence_error(procedure, _)).

:- end_tests(meta_calls).

:- begin_tests(nested_queries).

rash :- nettle $ 3.
rash :- measles $ 8.
itch :- nettle.
least(Goal, Cost) :- once(abduce(Goal, _, Cost)).
all(Goal, Costs) :- findall(C, abduce(Goal, _, C), Costs).
doubled :- least(rash, C), penalty(2*C).

test(costs_nothing_outside) :- solutions(C, least(rash, C), [3-0]).
test(backtracks) :- solutions(C, abduce(rash, _, C), [3-0, 8-0]).
test(inside_findall) :- solutions(Cs, all(rash, Cs), [[3, 8]-0]).
test(result_as_a_price) :- costs(doubled, [6]).
test(sees_no_outer_assumption) :- costs((nettle $ 1, least(itch, _)), []).
test(leaves_no_assumption) :- costs((least(rash, _), itch), []).
test(two_queries_interleave) :-
    answers(A-B, ( abduce(rash, _, A), abduce(rash, _, B) ), [3-3, 3-8, 8-3, 8-8]).
test(annotation_works_again_after_an_error) :-
    complaints(refused(findall(x, nettle $ 1, _), permission_error(_, _, _)), _),
    \+ rash,
    penalty(1).

:- end_tests(nested_queries).

:- begin_tests(attributed_variables).

pair(X, Y) :- X in 1..3, Y in 1..3, X+Y #= 4, X #< Y, label([X, Y]).
successor(X, Y) :- Y #= X+1.
leaks(X) :- X #> 3, big(X) $ 1.
sleeps(X) :- freeze(X, true), big(X) $ 1.
width(N) --> [W], { N #= W*2, N #> 2 }.
next(N) --> [W], { N #= M+1, M = W }.
small(X) :- X in 1..2.
posted(X) --> { small(X), label([X]) }.
ones(L) --> { length(L, 2), L ins 0..1, maplist(#\=(0), L), label(L) }.

test(clpfd_with_a_unification) :- like_prolog(phrase(next(_), [1])).
test(clpfd_with_a_helper) :- like_prolog(phrase(posted(_), [])).
test(clpfd_with_maplist) :- like_prolog(phrase(ones(_), [])).
test(clpfd_that_leaves_plain_terms) :-
    solutions(X-Y, pair(X, Y), [(1-3)-0]),
    solutions(X, successor(X, 5), [4-0]),
    solutions(N, phrase(width(N), [4]), [8-0]).
test(clpfd_that_would_enter_the_chart) :-
    raises_naming(abduce(leaks(_), _, _), error(_, _), [clpfd]).
test(freeze_that_would_enter_the_chart) :-
    raises_naming(abduce(sleeps(_), _, _), error(_, _), [freeze]).
test(attributed_goal) :- X #> 3, raises_naming(abduce(big(X) $ 1, _, _), error(_, _), [clpfd]).

:- end_tests(attributed_variables).

:- begin_tests(hidden_from_the_chart).

test(annotation_is_refused) :-
    forall(( member(Hidden, [hunch $ 1, penalty(1), deep, call(deep)]), hiding(Hidden, Body) ),
           complaints(with_program([(top :- Body), (deep :- hunch $ 1)], M,
                                   refused(M:top, permission_error(_, _, _))),
                      _)).
test(missing_words_are_refused) :-
    complaints(with_program([(top --> [a] $ 1, !)], M,
                            refused(M:phrase(top, []), permission_error(_, _, _))), _).
test(sees_clauses_only) :-
    with_program([ (:- abducible(clue(_) $ 1)), clue(old),
                   (clues(Cs) :- findall(C, traced(C), Cs)),
                   (traced(C) :- clue(C)) ],
                 M,
                 ( answers(Cs, abduce(M:clues(Cs), _, 0), [[old]]),
                   refused(M:(clue(new), clues(_)), permission_error(assume, asked_literal, M:clue(new))) )).
test(condition_asks_for_an_assumption) :-
    with_program([(other :- rain $ 1), (:- dynamic(rain/0)), (top :- ( rain -> fail ; true ))], M,
                 refused(M:(other, top), permission_error(assume, asked_literal, M:rain))).
test(a_negation_behind_call_asks_for_nothing) :-
    with_program([(:- dynamic(c/0)), goal(p), (top :- goal(G), call(G)), (p :- \+ c), (p :- c $ 2)], M, costs(M:top, [0, 2])).
test(no_warning_without_cause) :-
    complaints(with_program([item(1), (top :- findall(X, item(X), _), !, rain $ 1)], M,
                            costs(M:top, [1])),
               Warnings),
    expect(Warnings == []).
test(left_recursion_names_the_cycle) :-
    forall(hiding(pong, Body),
           with_program([(ping :- Body), (pong :- ping), pong], M,
                        raises_naming(abduce(M:ping, _, _), error(_, _), [ping, pong]))).
test(left_recursion_in_a_grammar) :-
    with_program([(items --> items, !, [a]), (items --> [])], M,
                 raises_naming(abduce(M:phrase(items, [a]), _, _), error(_, _), [items])).
test(tabled_left_recursion_is_fine) :-
    with_program([ (:- table(reach/1)), (reach(Y) :- reach(X), step(X, Y)), reach(1), step(1, 2),
                   step(2, 1),
                   (top(S) :- aggregate_all(sum(X), reach(X), S), !) ],
                 M, solutions(S, M:top(S), [3-0])).
test(other_recursion_is_fine) :-
    with_program([ depth([], 0), (depth([_|T], N) :- depth(T, M), !, N is M+1),
                   (even(0) :- !), (even(N) :- M is N-1, \+ even(M)) ],
                 P,
                 ( like_prolog(P:depth([a, b], _)), like_prolog(P:even(4)),
                   like_prolog(P:even(3)) )).

hiding(Goal, findall(x, Goal, _)).
hiding(Goal, (Goal, !)).
hiding(Goal, (Goal -> true ; true)).
hiding(Goal, (Goal *-> true ; true)).
hiding(Goal, once(Goal)).
hiding(Goal, aggregate_all(count, Goal, _)).
hiding(Goal, catch(Goal, never, true)).

:- end_tests(hidden_from_the_chart).
