:- module(test_costs, []).
:- use_module(library(plunit)).
:- use_module(support/queries).
:- use_module(support/sources).

% What is assumed, reused and merged, and what that costs.

:- begin_tests(sharing).

late :- queue, skid.
queue :- snow $ 7.
queue :- parade $ 4.
skid :- snow $ 7.
skid :- oil $ 5.

test(one_cause_is_paid_once) :- costs(late, [7, 9, 11, 12]).
test(cheapest_set) :- best(late, 7, [snow $ 7]).
test(lowest_price_wins) :-
    forall(permutation([fog $ 3, fog $ 8, fog $ 5], [A, B, C]), best((A, B, C), 3, [fog $ 3])).
test(same_set_by_two_routes) :- costs((fog $ 4 ; fog $ 2), [2]).
test(nothing_to_assume) :- best(true, 0, []).
test(free_assumption_is_an_explanation) :- costs((true ; fog $ 0), [0, 0]).

warm :- stove $ 6.
warm.
tea :- stove.

test(dearer_branch_enables_reuse) :- best((warm, tea), 6, [stove $ 6]).
test(dearer_branch_lowers_a_price) :- costs((warm, stove $ 9), [6]).
test(no_reuse_from_the_right) :- costs((tea, stove $ 1), []).
test(no_reuse_across_a_disjunction) :- costs((stove $ 1, fail ; tea), []).
test(no_reuse_from_an_earlier_query) :- costs(stove $ 1, [1]), costs(tea, []).

reading(T) :- gauge(boiler, T).
on_record :- gauge(boiler, 90).
too_hot :- reading(T), T > 80.
unused :- gauge(_, _) $ 1.

test(reuse_binds_the_literal) :- solutions(T, (gauge(boiler, 95) $ 2, reading(T)), [95-2]).
test(reuse_binds_the_assumption) :- solutions(T, (gauge(boiler, T) $ 2, on_record), [90-2]).
test(prolog_sees_what_reuse_binds) :-
    costs((gauge(boiler, 95) $ 2, too_hot), [2]),
    costs((gauge(boiler, 15) $ 2, too_hot), []),
    costs((gauge(boiler, T) $ 2, on_record, T > 80), [2]).
test(price_hangs_on_reuse) :-
    costs((gauge(boiler, 30) $ 2, reading(T), leak $ T, penalty(T/10)), [35]).
test(reuse_chooses_among_assumptions) :-
    solutions(T, (gauge(boiler, 1) $ 1, gauge(pump, 2) $ 1, gauge(boiler, 3) $ 1, reading(T)),
              [1-3, 3-3]).

sunny(rome).

test(annotated_literal_may_be_proved) :- solutions(P, sunny(P) $ 2, [rome-0, _-2]).

:- end_tests(sharing).

:- begin_tests(merging).

test(merged_and_apart) :- solutions(X-Y, (cat(X) $ 2, cat(Y) $ 3), [(A-A)-2, (_-_)-5]).
test(every_partition) :-
    aggregate_all(count, abduce((v(A) $ 1, v(B) $ 1, v(C) $ 1, v(D) $ 1, A-B-C-D = _), _, _), 15).

herd :- cow(_) $ 2, cow(_) $ 2, cow(_) $ 2, cow(_) $ 2.

test(renamings_are_one_explanation) :- costs(herd, [2, 4, 6, 8]).

link :- edge(_, _) $ 1.
loop :- edge(X, X) $ 1.
ring2 :- edge(A, B) $ 1, edge(B, A) $ 1.
ring2_backwards :- edge(B, A) $ 1, edge(A, B) $ 1.
ring3 :- edge(A, B) $ 1, edge(B, C) $ 1, edge(C, A) $ 1.

test(shared_variables_tell_explanations_apart) :- costs((link ; loop), [1, 1]).
test(symmetric_sets_are_one_explanation) :-
    costs((ring2 ; ring2_backwards), [1, 2]),
    costs((ring3 ; ring3), [1, 3]).
test(many_candidates_to_merge_with) :-
    numlist(1, 1500, Ns),
    first_costs((member(N, Ns), edge(N, _) $ N, edge(_, N) $ 1), [], [1, 1]).
test(each_call_has_its_own_variables) :- costs((link, link), [1, 2]).
test(later_binding_makes_them_one) :- costs((cat(X) $ 2, cat(Y) $ 3, X = Y), [2]).
test(first_merge_is_not_the_best) :-
    first_costs((m(X, 1) $ 1, m(a, _) $ 1, m(b, 1) $ 1, n(X) $ 9, n(b) $ 9), [11]).
test(merge_that_a_later_goal_refuses) :- costs((cat(X) $ 2, cat(tom) $ 2, X = felix), [4]).
test(arity_matters) :- costs((cat $ 1, cat(_) $ 1, cat(_, _) $ 1), [3]).

same(X, X).

test(occurs_check_in_a_merge) :- costs((w(X, g(X)) $ 1, w(Y, Y) $ 1), [2]).
test(occurs_check_in_a_head) :- costs(same(X, g(X)), []).
test(occurs_check_in_a_body) :- costs(X = g(X), []).
test(occurs_check_beside_a_built_in) :- costs((X = Y, ( nonvar(X) ; X = g(Y) )), []).
test(occurs_check_in_reuse) :- costs((w(X, g(X)) $ 1, w(Y, Y)), []).

constant(C) :-
    Big is 7**80,
    Least is -(2**63),
    member(C, [ 2, 2.0, "2", '2', 2r3, [], '[]', {}, "", '', 0.0, -0.0, 0, Big, Least, f(), f,
                '\u00E9', "\u00E9", '\u732B' ]).

test(constants_merge_only_with_themselves) :-
    forall(( constant(A), constant(B) ),
           (   A == B
           ->  best((k(A) $ 1, k(B) $ 1), 1, [k(A) $ 1])
           ;   costs((k(A) $ 1, k(B) $ 1), [], [2])
           )).
test(dicts_merge) :- solutions(X, (k(p{x:X, y:2}) $ 1, k(p{y:2, x:1}) $ 1), [1-1, _-2]).
test(numbervars_terms_are_plain_terms) :-
    solutions(X, (k('$VAR'(0)) $ 1, k(X) $ 1), ['$VAR'(0)-1, _-2]).

:- end_tests(merging).

:- begin_tests(abducible).

:- abducible fault(pump) $ 3, fault(valve) $ 5, delay(Days) $ Days*2, both $ 4.
:- abducible twice $ 6.
:- abducible twice $ 2.
:- abducible licensed(_) $ 1.

licensed(ada).

test(literal_unifies_with_the_pattern) :- solutions(P, fault(P), [pump-3, valve-5]).
test(other_literals_fail) :- costs(fault(fan), []).
test(price_uses_the_variables) :- best(delay(4), 8, [delay(4) $ 8]).
test(price_needs_them_bound) :- refused(delay(_), instantiation_error).
test(annotation_and_declaration) :- costs(both $ 9, [4]), costs(both $ 1, [1]).
test(two_declarations) :- costs(twice, [2]).
test(clauses_too) :- solutions(P, licensed(P), [ada-0, _-1]).

:- end_tests(abducible).

:- begin_tests(prices).

toll :- penalty(3).

test(penalty_is_paid_per_use) :- costs((toll, toll, toll), [9]).
test(penalty_is_no_assumption) :- best((toll, a $ 1), 4, [a $ 1]).
test(cheapest_penalties_per_explanation) :- costs((toll ; penalty(1)), [1]).
test(expression) :- costs(a $ (2+3*4), [14]), costs(penalty(max(1, 2)), [2]), costs(a $ pi, [pi]).
test(evaluated_when_reached) :- costs((member(C, [3, 1]), a(C) $ C), [1, 3]).
test(not_evaluated_unless_reached) :- costs((fail, a $ -1), []).
test(integers_stay_integers) :-
    solutions(x, (a $ 2, b $ 0, toll), [x-5]),
    solutions(x, true, [x-0]).
test(floats) :- solutions(x, (a $ 0.5, b $ 2), [x-2.5]).
test(rationals) :- costs((a $ 1r4, b $ 1r2), [0.75]).
test(negative_zero) :- costs((a $ -0.0, penalty(-0.0)), [0]).
test(tiny_differences_are_ordered) :-
    findall(C, abduce((a $ 1.0e-12 ; b $ 3.0e-12 ; c $ 2.0e-12), _, C),
            [1.0e-12, 2.0e-12, 3.0e-12]).
test(large_integers_are_exact) :-
    solutions(x, (a $ 4000000000000001, b $ 4000000000000002), [x-8000000000000003]).
test(overflow_is_exact_or_an_error) :-
    forall(member(Bits, [52, 53, 62, 63, 64, 200]),
           (   Price is 2**Bits+1,
               Sum is 2*Price+1,
               catch(answers(C, abduce((a $ Price, b $ Price, penalty(1)), _, C), [Sum]),
                     error(representation_error(_), _),
                     true)
           )).
test(float_overflow_is_an_error) :-
    refused((a $ 1.0e308, b $ 1.0e308), _),
    refused((penalty(1.0e308), penalty(1.0e308)), _).
test(assuming_a_built_in_only_records_it) :-
    best((1 > 2) $ 3, 3, [(1 > 2) $ 3]),
    best(fail $ 2, 2, [fail $ 2]),
    costs((1 < 2) $ 3, [0, 3]),
    solutions(X, (X = a) $ 1, [a-0, _-1]).
test(assuming_a_control_construct_only_records_it) :-
    best((toll, toll) $ 1, 1, [(toll, toll) $ 1]),
    costs((toll, toll) $ 1, [1, 6]),
    costs((fail ; fail) $ 2, [2]),
    costs((\+ true) $ 2, [2]).
test(literal_known_only_at_run_time) :-
    solutions(L, (member(L, [alibi(bo)]), L $ 2), [alibi(bo)-2]).

:- end_tests(prices).

:- begin_tests(recursion).

road(a, b, 4).  road(b, c, 1).  road(a, c, 7).  road(c, a, 0).  road(c, d, 2).  road(b, b, 0).

leg(X, Y) :- road(X, Y, Miles), penalty(Miles).
left(X, Y) :- left(X, Z), leg(Z, Y).
left(X, Y) :- leg(X, Y).
right(X, Y) :- leg(X, Z), right(Z, Y).
right(X, Y) :- leg(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- leg(X, Y).

test(shortest_paths) :-
    forall(member(Path, [left, right, double]),
           solutions(To, call(Path, a, To), [b-4, c-5, a-5, d-7])).
test(no_path) :- costs(double(d, _), []).

hen :- egg.
hen :- bought $ 3.
egg :- hen.
egg :- found $ 2.
groundless :- groundless.

test(mutual_cycle) :- costs(hen, [2, 3]).
test(cycle_proves_nothing) :- costs(groundless, []).

tower(0).
tower(s(N)) :- tower(N), brick(N) $ 1.
natural(0).
natural(s(N)) :- natural(N).
upward(N) :- penalty(1), upward(s(N)).
upward(_) :- luck $ 3.
spiral(f(X), f(X)) :- penalty(1), turn(left) $ 5, spiral(f(f(X)), _).
turned :- penalty(1), turn(_).
descent(X) :- child(X, _) $ 1.
descent(X) :- child(X, Y) $ 1, descent(Y).

test(endless_answers) :- first_costs(tower(_), [0, 1, 2, 3, 4]).
test(endless_calls) :- first_costs(upward(0), [3]).
test(endless_answers_of_one_cost) :- first_costs(natural(_), [0, 0, 0, 0]).
test(fair_within_one_cost) :-
    forall(member(Strategy, [best_first, ordered]),
           once(( abduce((natural(X), natural(Y)), _, _, [strategy(Strategy)]),
                  X-Y == s(s(0))-s(s(s(0))) ))).
test(fair_between_branches) :- once(( abduce((natural(X) ; X = other), _, _), X == other )).
test(max_cost_ends_an_endless_search) :- costs(tower(_), [max_cost(3)], [0, 1, 2, 3]).
test(max_cost_ends_growing_calls) :- costs((spiral(X, X), turned $ 3), [max_cost(4)], []).
test(max_depth_ends_an_endless_search) :- costs(descent(a), [max_depth(2)], [1, 1, 2]).
test(same_order_each_time) :-
    Goal = (v(_) $ 1, v(_) $ 1, v(_) $ 1, (a $ 1 ; b $ 1 ; c $ 1)),
    findall(Goal-Proof, abduce(Goal, Proof, _), First),
    garbage_collect_atoms,
    findall(Goal-Proof, abduce(Goal, Proof, _), Second),
    expect(First =@= Second).

opened --> opener, brackets, { penalty(5) }.
opened --> { penalty(11), key $ 1 }, opener, brackets.
opened --> forced, brackets.
opener --> [w], { penalty(10) }.
opener --> [w], { key }.
forced --> [w], { penalty(18) }.
brackets --> brackets, brackets.
brackets --> [a].

test(reuse_makes_a_phrase_cheaper_after_it_was_priced) :-
    length(Words, 40),
    maplist(=(a), Words),
    first_costs(phrase(opened, [w|Words]), [], [12, 15]).

run(a) --> { blank $ 15, penalty(3) }.
run(_) --> [a], { letter $ 2, penalty(3) }.
run(_) --> [b], { penalty(15) }.
run(_) --> run(_), run(_), { penalty(1) }.

test(bracketings_of_one_explanation_are_not_candidates_each) :-
    findall(Cost-Statistics,
            limit(2, abduce(phrase(run(_), [a, a, b, a, b]), _, Cost, [statistics(Statistics)])),
            [45-_, 64-Last]),
    get_dict(methods, Last, Methods),
    get_dict(candidates, Methods, Candidates),
    expect(Candidates < 10).

outer(_) --> { penalty(1) }.
outer(a) --> outer(_), inner(_), { penalty(2) }.
inner(_) --> { some(_) $ 1, other $ 3, penalty(3) }.
inner(_) --> inner(_), outer(_), { penalty(1) }.
inner(_) --> outer(_), { penalty(3) }.
inner(_) --> [a], { penalty(2) }.

test(many_repeats_before_the_next_solution) :- first_costs(phrase(outer(_), [a, a]), [9, 18, 24]).

looped :- looped, penalty(1).
looped :- grounded, penalty(1).
grounded.
grounded :- luck $ 2.

test(no_proof_comes_twice_where_a_cycle_is_cut_off) :-
    first_costs(looped, [distinct(proof)], [1, 2, 3, 3, 4, 4]).

:- end_tests(recursion).

:- begin_tests(proof_terms).

alarm(Room) :- smoke(Room) $ 4, sensor(Room), penalty(2), atom(Room), smoke(Room).
sensor(hall).
sensor(attic).

test(nodes) :-
    abduce(alarm(attic), Proof, 6),
    expect(subsumes_term(rule(alarm(attic),
                              [ assumed(smoke(attic), 4), rule(sensor(attic), [], _), penalty(2),
                                called(atom(attic)), reused(smoke(attic)) ],
                              _),
                         Proof)).
test(source_names_module_predicate_and_clause) :-
    abduce(sensor(attic), rule(_, _, Source), _),
    expect(Source == clause(plunit_proof_terms:sensor/1, 2)).
test(conjunction) :-
    abduce((a $ 1, b $ 2), Proof, _),
    expect(Proof == and([assumed(a, 1), assumed(b, 2)])).
test(proof_shares_the_goals_variables) :-
    abduce(seen(X) $ 1, Proof, _),
    expect(Proof == assumed(seen(X), 1)).
test(assumptions_in_order_of_first_use) :-
    abduce((z $ 5, a $ 1, z $ 2, m $ 3), Proof, _),
    proof_assumptions(Proof, Set),
    expect(Set == [z $ 2, a $ 1, m $ 3]).

:- end_tests(proof_terms).

:- begin_tests(outside_a_query).

known(1).
maybe(X) :- known(X) $ 5, penalty(2).
unknown :- never_defined(_) $ 1.
order --> [tea], [please] $ 1, extras $ 2, { penalty(1) }.
extras --> [].

test(annotation_just_calls) :- answers(X, maybe(X), [1]).
test(no_clauses_is_failure) :- \+ unknown.
test(grammar_still_runs) :- phrase(order, [tea, please]), \+ phrase(order, [tea]).

test(a_dearer_copy_of_each_rule_changes_nothing, Found == Expected) :-
    Rules = [ (run(0, _)), (run(N, A) :- N > 0, M is N-1, member(B, [1, 2, 3]), moved(N, A, B) $ A*B, run(M, B)) ],
    Copy = (run(K, C) :- K > 0, L is K-1, member(D, [1, 2, 3]), moved(K, C, D) $ C*D+5, run(L, D)),
    with_program(Rules, Plain, findall(Cost, limit(20, abduce(Plain:run(40, 1), _, Cost)), Expected)),
    with_program([Copy|Rules], Both, findall(Cost, limit(20, abduce(Both:run(40, 1), _, Cost)), Found)).

:- end_tests(outside_a_query).
