:- module(test_next_best, []).
:- use_module(library(plunit)).
:- use_module(support/ground_programs).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

% The first hundred explanations of larger programs, and what the options make of them.

:- begin_tests(first_hundred).

test(whole_prices)  :- agree(ground_program([])).
test(equal_prices)  :- agree(ground_program([equal, constraints])).
test(float_prices)  :- agree(ground_program([floats, constraints])).
test(penalties)     :- agree(ground_program([penalty, dearer])).
test(negation)      :- agree(ground_program([negated, constraints])).
test(cycles)        :- agree(ground_program([any, penalty])).
test(everything)    :- agree(ground_program([any, penalty, dearer, negated, constraints, floats])).
test(networks)      :- agree(network_program).
test(endless_branch, forall(member(Features, [[], [any, dearer], [negated, constraints, floats]]))) :-
    for_random(4, ground_program(Features), like_unrolled).

:- end_tests(first_hundred).

agree(Generate) :-
    for_random(6, Generate, first_hundred).

first_hundred(case(Clauses, Goal)) :-
    with_program([(:- dynamic n/1)|Clauses], Module,
                 ( listed(Module:Goal, 100, [], Found),
                   (   length(Found, 100)
                   ->  last(Found, _-Most)
                   ;   Most = 1000
                   ),
                   sets_within(Clauses, Goal, Most+1.0e-6, All),
                   same_beginning(Found, All, Most),
                   listed(Module:Goal, 100, [proof(assumptions)], Flat),
                   same_beginning(Flat, All, Most),
                   listed(Module:Goal, 1000, [minimal(_), max_cost(Most)], Minimal),
                   only_minimal(Minimal, All) )).

% Each turn assumes something new. The oracle gets as many turns as the solutions can afford.
like_unrolled(case(Clauses, Goal)) :-
    Turns = [(n(N) :- h(N) $ 3, n(2)), (n(N) :- h(N) $ 3, n(M))],
    findall((n(N) :- N > 100, M is N+1, Body), member((n(N) :- Body), Turns), Endless),
    append([[(:- dynamic n/1), (n(17) :- n(101))], Clauses, Endless], Program),
    with_program(Program, Module, listed(Module:Goal, 30, [max_cost(200), max_edges(5000)], Found)),
    ( length(Found, 30) -> last(Found, _-Most) ; Most = 200 ),
    Last is 100 + ceiling(Most/3),
    findall(Rule, ( between(101, Last, N), M is N+1, member(Rule, Turns) ), Unrolled),
    append([[(n(17) :- n(101))], Clauses, Unrolled], Finite),
    sets_within(Finite, Goal, Most+1.0e-6, All),
    same_beginning(Found, All, Most).

listed(Goal, Count, Options, Pairs) :-
    findall(Set-Cost,
            ( limit(Count, abduce(Goal, Proof, Cost, Options)),
              proof_assumptions(Proof, Priced),
              maplist(arg(1), Priced, Literals),
              msort(Literals, Set) ),
            Pairs),
    pairs_values(Pairs, Costs),
    expect(sort(0, @=<, Costs, Costs)),
    expect(( sort(1, @<, Pairs, Distinct), same_length(Pairs, Distinct) )).

is_among(Pairs, Set-Cost) :-
    memberchk(Set-Known, Pairs),
    abs(Cost-Known) < 1.0e-6.

same_beginning(Found, All, Most) :-
    forall(member(Pair, Found), expect(is_among(All, Pair))),
    forall(( member(Set-Cost, All), Cost < Most-1.0e-6 ), expect(is_among(Found, Set-Cost))).

only_minimal(Found, All) :-
    forall(append(Earlier, [Set-Cost|_], Found),
           expect(( is_among(All, Set-Cost),
                    \+ ( member(Fewer-_, Earlier), ord_subset(Fewer, Set) ) ))),
    forall(member(Set-Cost, All),
           expect(( member(Fewer-Less, Found), Less < Cost+1.0e-6, ord_subset(Fewer, Set) ))).

:- begin_tests(distinct_explanations).

ring([First|Rest]) :- foldl([To, From, To]>>(arc(From, To) $ 1), Rest, First, Last), arc(Last, First) $ 1.
apart([]).
apart([First|Rest]) :- maplist(dif(First), Rest), apart(Rest).
rings :- apart([A, B, C, D, E]), ( ring([A, B]), ring([C, D, E]) ; ring([C, D, E]), ring([A, B]) ).
rings :- apart([A, B, C, D, E]), ring([A, B, C, D, E]).

test(rings_in_either_order_are_one_and_a_long_ring_another) :- costs(rings, [], [5, 5]).

done(I) :- quick(I) $ 1.
done(I) :- slow(I) $ 2.
done(I) :- review(I) $ 0, done(I).

test(minimal_with_a_cycle, Count == 256) :-
    numlist(1, 8, Items),
    aggregate_all(count, abduce(maplist(done, Items), _, _, [minimal(_)]), Count).

:- end_tests(distinct_explanations).

:- begin_tests(strata).

wins(0) :- luck $ 1.
wins(N) :- N > 0, M is N-1, \+ wins(M).
round(N) :- M is (N+1) mod 201, \+ round(M).
round(300) :- luck $ 1.
liar :- said $ 1, \+ liar.

test(negation_hundreds_deep) :-
    costs((wins(300), luck $ 1), [], [1]),
    costs((wins(301), luck $ 1), [], []).
test(every_strategy) :- costs(wins(5), [0]), costs(wins(4), [1]).
test(long_circle_of_negations, error(permission_error(negate, recursion, _))) :-
    abduce((round(0), luck $ 1), _, _).
test(goal_that_negates_itself) :-
    forall(exact_strategy(Strategy),
           raises_naming(abduce(liar, _, _, [strategy(Strategy)]),
                         error(permission_error(negate, recursion, _), _), ["liar/0"])).

:- end_tests(strata).

:- begin_tests(probabilities_as_costs).

sunny.

test(minus_log) :- Cost is -log(0.25), costs(rain $ p(1/4), [Cost]).
test(impossible_but_proved) :- costs(rain $ p(0), []), costs(sunny $ p(0), [0]).
test(impossible_at_run_time) :- costs(( member(P, [0.0, 1]), rain(P) $ p(P) ), [0]).
test(impossible_penalty) :- costs(penalty(p(0)), []).
test(out_of_range) :-
    refused(rain $ p(1.5), domain_error(probability, 1.5)),
    refused(rain $ p(-1), domain_error(probability, -1)).

:- end_tests(probabilities_as_costs).

:- begin_tests(reports).

:- thread_local reported/2.
:- multifile user:message_hook/3.
user:message_hook(abduce(progress(_, Best, Low)), _, _) :-
    assertz(reported(Best, Low)).

word --> [yes].

test(flat_proof, Proof == and([assumed(a, 2), assumed(b, 1)])) :-
    once(abduce((a $ 3, penalty(1), b $ 1, a $ 2), Proof, 4, [proof(assumptions)])).
test(flat_proofs_keep_the_order_of_first_use_across_parts,
     Found == [[a, x, b, y], [a, z, b, y], [c, a, x, b, y], [c, a, z, b, y]]) :-
    findall(Literals,
            ( abduce(( ( a $ 1 ; c $ 4, a $ 1 ), ( x $ 1 ; z $ 2 ), ( a $ 1, b $ 1 ; b $ 1 ), y $ 1 ),
                     and(Assumed), _, [proof(assumptions)]),
              maplist(arg(1), Assumed, Literals) ),
            Found).
test(flat_repair, Proof == repaired([replace(0, no, yes)], and([]))) :-
    once(abduce(phrase(word, [no]), Proof, _, [proof(assumptions), repair([replace(1)])])).
test(methods_name_a_restart) :-
    once(abduce(( p(_) $ 1, p(X), atom(X) ; true ), _, _, [statistics(Statistics)])),
    get_dict(methods, Statistics, Methods),
    expect(get_dict(again_with_sets, Methods, 1)).
test(progress) :-
    numlist(1, 20, Pigeons),
    with_program([ (housed(Pigeon) :- between(1, 19, Hole), in(Pigeon, Hole) $ 1),
                   (:- inconsistent((in(A, Hole), in(B, Hole), A < B))) ], M,
                 raises(abduce(M:maplist(housed, Pigeons), _, _, [progress(true), time_limit(1.5)]),
                        time_limit_exceeded)),
    expect(reported(none, _)).

:- end_tests(reports).
