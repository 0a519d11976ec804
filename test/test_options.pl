:- module(test_options, []).
:- use_module(library(plunit)).
:- use_module(support/queries).
:- use_module(support/sources).

% The options of abduce/4. Limits are in test_limits.pl and repair in test_repair.pl.

:- begin_tests(distinct).

trip(rome) :- train $ 4.
trip(rome) :- plane $ 6.
trip(rome) :- train $ 4, penalty(1).
trip(oslo) :- ship $ 5.
shape(f(_)).
shape(f(_)) :- a $ 1.
shape(f(a)).
twin.
twin.
again.
again :- again, penalty(1).
forever.
forever :- forever.

test(explanation) :- costs(trip(_), [4, 5, 6]), costs(trip(_), [distinct(explanation)], [4, 5, 6]).
test(answer) :- answers(T-C, abduce(trip(T), _, C, [distinct(answer)]), [rome-4, oslo-5]).
test(answer_up_to_renaming) :- costs(shape(_), [distinct(answer)], [0, 0]).
test(proof) :- costs(trip(_), [distinct(proof)], [4, 5, 5, 6]).
test(identical_clauses_give_two) :- costs(twin, [0]), proofs(twin, 2), proofs((twin, twin), 4).
test(endless_proofs) :-
    first_costs(again, [distinct(proof)], [0, 1, 2, 3]),
    first_costs(forever, [distinct(proof)], [0, 0, 0]).
test(count_ignores_what_assumes) :- count_proofs(trip(_), 0), count_proofs(twin $ 1, 2).
test(count_includes_penalties) :- count_proofs((twin, penalty(3)), 2).
test(count_of_a_used_cycle) :- count_proofs(forever, inf), count_proofs(again, inf).
test(count_of_an_unused_cycle) :- count_proofs((forever, fail ; twin), 2).
test(count_binds_nothing) :- count_proofs(member(X, [a, b]), 2), var(X).
test(given_cost) :- answers(T, abduce(trip(T), _, 5), [oslo]), \+ abduce(trip(_), _, 3).
test(given_cost_is_the_explanations_lowest) :- \+ abduce(trip(rome), _, 5).
test(given_cost_ends_an_endless_search) :- answers(x, abduce(again, _, 2, [distinct(proof)]), [x]).

:- end_tests(distinct).

:- begin_tests(minimal).

hum(low) :- bad(fan) $ 1, state(a) $ 1.
hum(low) :- bad(fan) $ 1, state(b) $ 2.
hum(low) :- bad(fan) $ 1, bad(belt) $ 3.
hum(low) :- bad(belt) $ 5.
hum(high) :- bad(fan) $ 1, bad(belt) $ 6.
rattle :- bad(fan) $ 1, bad(belt) $ 1.
rattle :- bad(fan) $ 3.
creak(_) :- bad(fan) $ 1, bad(belt) $ 0.
creak(_) :- bad(fan) $ 0.5, bad(axle) $ 0.5.
creak(_) :- bad(fan) $ 1.
creak(dear) :- bad(pump) $ 50000, bad(hose) $ 0.
creak(dear) :- bad(pump) $ 49999, penalty(1).

many(0, _).
many(N, Price) :- N > 0, bad(N) $ Price, M is N-1, many(M, Price).
loop :- loop ; bad(loop) $ 1.0e7.

subsets_come_first(Options) :-
    findall(Set, ( abduce(creak(dear), Proof, _, [minimal(_)|Options]), proof_assumptions(Proof, Set) ), Sets),
    ( memberchk(max_cost(1), Options) -> Dear = [] ; Dear = [[bad(pump) $ 49999]] ),
    expect(Sets == [[bad(fan) $ 1]|Dear]).

test(leaves_out_supersets_of_the_same_answer) :- costs(hum(_), [minimal(bad(_))], [2, 5, 7]).
test(on_all_assumptions) :- costs(hum(low), [minimal(_)], [2, 3, 4, 5]).
test(pattern_matches_nothing) :- costs(hum(_), [minimal(other)], [2, 7]).
test(dearer_subset_stays) :- costs(rattle, [minimal(bad(_))], [2, 3]).
test(a_set_precedes_its_supersets_of_one_cost) :-
    forall(( exact_strategy(Strategy), member(Limit, [1, 50000]) ),
           subsets_come_first([strategy(Strategy), max_cost(Limit)])).
test(costs_of_any_size, forall(( member(Unit, [1.0e-11, 1, 500000000, 500000000000]), exact_strategy(Strategy) ))) :-
    Goal = ( bad(a) $ Unit, bad(b) $ Unit, bad(c) $ 0 ; bad(d) $ 5*Unit ; state(a) $ 5*Unit, bad(e) $ 0 ; state(a) $ 5*Unit ),
    findall(Times, ( abduce(Goal, _, Cost, [minimal(bad(_)), strategy(Strategy)]), Times is round(Cost/Unit) ), Found),
    expect(Found == [2, 5]).
test(many_members) :- costs((many(20000, 50) ; penalty(1), bad(a) $ 1000000), [minimal(_)], [1000000, 1000001]).
test(a_limit_between_near_costs) :-
    costs((many(3, 1), penalty(0.5) ; bad(a) $ 3.5000000001), [minimal(_), max_cost(3.5)], [3.5]).
test(a_price_below_rounding) :- costs((bad(a) $ 1.0e-6, loop ; loop, loop), [minimal(_)], [1.0e7]).
test(a_later_search_that_is_nudged) :-
    costs((( bad(a) $ 5, penalty(1000000006) ; bad(a) $ 5, bad(b) $ 1000000002 ), bad(c) $ 3), [minimal(_)],
          [1000000010, 1000000014]).
test(defences_of_one_cost) :-
    Goal = ( \+ ( \+ bad(b) $ 1, \+ (bad(a) $ 1, bad(c) $ 0, bad(d) $ 0) ) ; bad(b) $ 1, bad(e) $ 0 ),
    findall(Size, ( abduce(Goal, Proof, 1, [minimal(_)]), proof_assumptions(Proof, Set), length(Set, Size) ), [1, 3]).
test(a_free_set_before_a_tiny_cost) :- costs((bad(a) $ 0 ; bad(b) $ 1.0e-11 ; bad(c) $ 1), [minimal(_)], [0, 1.0e-11, 1]).
test(a_pending_dif_makes_another_answer) :- costs((dif(_, k), bad(fan) $ 1 ; bad(fan) $ 2), [minimal(_)], [1, 2]).
test(pattern_stays_unbound) :- once(abduce(rattle, _, _, [minimal(bad(X))])), var(X).
test(unknown_individuals) :- costs((bad(_) $ 1, (true ; state(a) $ 1)), [minimal(bad(_))], [1]).

:- end_tests(minimal).

:- begin_tests(large_limits).

:- inconsistent fills(Slot, One), fills(Slot, Other), One \== Other.

role(X) :- fills(_, X) $ 3 ; cue(_) $ 1, fills(X, _) $ 2.

test(are_like_none, forall(member(Most, [1.0e16, 1.0e18, inf]))) :-
    findall(Cost, abduce((role(k), role(_)), _, Cost), Costs),
    costs((role(k), role(_)), [max_cost(Most)], Costs).
test(allow_for_rounding) :- costs((cue(a) $ 1.0e16, cue(b) $ 0.5), [max_cost(1.0e16)], [1.0e16]).
test(near_ties_are_all_given) :-
    Goal = ( ( cue(5) $ 5000, ( cue(9) $ 9.0e-9, cue(8) $ 8.0e-9 ; cue(6) $ 6.0e-9 ; cue(4) $ 4000 ) ; cue(1) $ 1.0e-9 ),
             cue(2) $ 2000 ),
    aggregate_all(count, abduce(Goal, _, _), 4).

:- end_tests(large_limits).

:- begin_tests(bounds).

fact.
one :- a $ 1.
two :- fact.
far :- two.
far :- b $ 5.
wrapped :- ( call(fact) ; fail ), maplist(call, [fact, fact]).
words --> [a], more.
more --> [].

depth_needed(Goal, Depth) :-
    between(0, 9, Depth),
    abduce(Goal, _, _, [max_depth(Depth)]),
    !.

test(max_cost_is_inclusive) :- costs((a $ 1 ; b $ 2 ; c $ 3), [max_cost(2)], [1, 2]).
test(max_cost_zero) :- costs(far, [max_cost(0)], [0]).
test(max_cost_float) :- costs(far, [max_cost(4.5)], [0]).
test(max_cost_allows_for_merging) :- costs((v(_) $ 3, v(_) $ 3, w $ 9, w $ 1), [max_cost(4)], [4]).
test(fact_counts_one) :- depth_needed(fact, 1), depth_needed(two, 2), depth_needed((fact, fact), 1).
test(assuming_and_reusing_count_nothing) :- depth_needed((a $ 1, a), 0), depth_needed(one, 1).
test(control_counts_nothing) :- depth_needed(wrapped, 2), depth_needed(atom(a), 0).
test(grammar_rules_count) :- depth_needed(phrase(words, [a]), 2).
test(cheapest_may_be_too_deep) :-
    costs(far, [max_depth(2)], [5]),
    costs(far, [max_depth(3)], [0, 5]).
test(same_literal_at_two_depths) :- costs((two, far), [max_depth(2)], [5]).
test(huge_depth) :- costs(far, [max_depth(1000000000)], [0, 5]).

:- end_tests(bounds).

:- begin_tests(reports).

stairs(0).
stairs(s(N)) :- stairs(N), penalty(1).

test(status_of_exact_strategies) :-
    forall(exact_strategy(S),
           answers(Status, abduce((a $ 1 ; b $ 2), _, _, [strategy(S), status(Status)]),
                   [optimal, optimal])).
test(statistics) :-
    abduce(stairs(s(0)), _, _, [statistics(S)]),
    _{edges:Edges, bytes:Bytes, cpu:Cpu} :< S,
    expect(( integer(Edges), Edges > 0, integer(Bytes), Bytes > 0, Cpu >= 0 )).
test(backtracking_resumes_the_same_chart) :-
    findall(E, limit(200, ( abduce(stairs(_), _, _, [statistics(S)]), get_dict(edges, S, E) )),
            Edges),
    Edges = [First|_],
    last(Edges, Last),
    expect(( msort(Edges, Edges), Last > 0, Last =< First+200*50 )).
test(edges_are_counted_once) :-
    edges(member(_, [a, a]), [strategy(exhaustive)], Once),
    edges(member(_, [a, a, a, a, a, a, a, a]), [strategy(exhaustive)], Often),
    expect(Often == Once).
test(a_cost_keeps_its_type_without_a_proof, Costs == [1-3, 2-3.5, 3-4.0]) :-
    with_program([(g(1) :- a $ 1, penalty(2)), (g(2) :- a $ 1, penalty(2.5)), (g(3) :- a $ 1, penalty(1.5), penalty(1.5))], M,
                 findall(X-Cost, abduce(M:g(X), _, Cost, [proof(assumptions)]), Costs)).
test(options_in_either_notation) :- costs((a $ 1 ; b $ 2), [max_cost = 1], [1]).

:- end_tests(reports).

:- use_module(library(abduce/query/option_table), [takes_option/2]).

source_of(abduce/4, 'abduce.pl').
source_of(probability/3, 'abduce/probability.pl').
source_of(learn/3, 'abduce/learn.pl').
source_of(train/3, 'abduce/learn.pl').

:- begin_tests(option_table).

test(documented, forall(( source_of(Name/Arity, File), takes_option(Name/Arity, Option) ))) :-
    absolute_file_name(library(File), Path, [access(read)]),
    read_file_to_string(Path, Text, []),
    format(string(Start), "%!  ~w(", [Name]),
    format(string(End), "~n~n~w(", [Name]),
    once(sub_string(Text, From, _, _, Start)),
    once(sub_string(Text, To, _, _, End)),
    Length is To-From,
    sub_string(Text, From, Length, _, Comment),
    once(sub_string(Comment, _, _, _, Option)).

:- end_tests(option_table).
