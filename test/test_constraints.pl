:- module(test_constraints, []).
:- use_module(library(plunit)).
:- use_module(support/queries).
:- use_module(support/sources).

% dif/2, negation over assumptions, and integrity constraints.

:- begin_tests(dif).

rivals(A, B) :- dif(A, B), team(A) $ 2, team(B) $ 2.
not_red(C) :- dif(C, red).
hidden :- dif(X, a), mark(X) $ 1.
local :- dif(_, a).
colour(red).  colour(blue).  colour(gold).
rainbow([]).
rainbow([C|Cs]) :- maplist(dif(C), Cs), rainbow(Cs), colour(C).

test(limits_the_values_under_a_negation, forall(member(Strategy, [best_first, ordered]))) :-
    costs((dif(m, B), \+ mark(B), mark(m) $ 1), [strategy(Strategy)], [1]),
    costs((dif(m, C), \+ mark(C), mark(k) $ 1), [strategy(Strategy)], []),
    costs((dif(m, D), \+ mark(D), mark(_) $ 2, mark(m) $ 1), [strategy(Strategy)], [1]).
test(limits_them_under_the_final_bindings) :-
    costs((mark(X) $ 1, dif(A, X), \+ mark(A)), [1]),
    costs((mark(1) $ 1, dif(B, Y), \+ mark(B), Y = 1), [1]),
    costs((mark(1) $ 1, \+ mark(C), dif(C, 1)), [1]),
    costs((mark(Z) $ 1, mark(2) $ 1, dif(D, Z), \+ mark(D)), [1]).
test(keeps_assumptions_apart) :- costs(rivals(_, _), [4]).
test(holds_against_a_later_binding) :- costs((not_red(C), C = red), []).
test(holds_against_a_later_merge) :- costs((hidden, mark(a) $ 1), [2]).
test(holds_against_reuse) :- costs((hidden, mark(a)), []), costs((hidden, mark(b)), [1]).
test(holds_against_a_prolog_goal) :- solutions(C, (not_red(C), member(C, [red, blue])), [blue-0]).
test(compound_terms) :-
    costs((dif(f(X, Y), f(1, 2)), X = 1, Y = 2), []),
    costs((dif(f(X, Y), f(1, 2)), X = 1, Y = 3), [0]).
test(through_maplist) :- proofs(rainbow([_, _, _]), 6), costs(rainbow([_, _, _, _]), []).
test(pending_on_the_goal) :- abduce(not_red(C), _, _), \+ C = red, C = blue.
test(pending_between_variables) :- abduce(rivals(A, B), _, _), \+ A = B, A = x, B = y.
test(pending_on_a_compound) :- abduce(dif(f(X, Y), f(1, 2)), _, _), X = 1, \+ Y = 2, Y = 3.
test(pending_on_an_assumption) :-
    abduce(hidden, Proof, _),
    proof_assumptions(Proof, [mark(X) $ 1]),
    \+ X = a.
test(part_of_the_explanation) :- costs((not_red(C) ; dif(C, blue) ; true), [0, 0, 0]).
test(same_dif_twice_is_one_explanation) :-
    costs((dif(A, B) ; dif(B, A) ; dif(A, B), dif(A, B)), [0]).
test(local_dif_is_no_part_of_it) :- costs((local ; true), [0]).
test(posted_before_the_query) :-
    dif(C, red),
    answers(C, abduce(colour(C), _, _), [blue, gold]),
    dif(A, B),
    costs((team(A) $ 2, team(B) $ 2), [4]).
test(left_by_a_prolog_goal) :- costs((once(not_red(C)), colour(C)), [0, 0]).
test(seen_by_a_prolog_goal) :- solutions(C, (not_red(C), once(colour(C))), [blue-0]).

:- end_tests(dif).

:- begin_tests(negation).

:- abducible broken(_) $ 2.
works(X) :- \+ failed(X).
failed(X) :- broken(X).
failed(X) :- feeds(Y, X), failed(Y).
feeds(mains, fuse).  feeds(fuse, lamp).
all_well :- \+ broken(_).
tidy :- \+ untidy.
untidy :- broken(X), \+ reported(X).
report(X) :- reported(X) $ 1.
heavy :- weight(W), W > 10.
weigh(W) :- weight(W) $ 1.
costly :- broken(a) $ 1, penalty(5).
upstream(X) :- upstream(Y), feeds(X, Y).
upstream(X) :- broken(X).

test(assumes_nothing_itself) :- best(works(lamp), 0, []).
test(sees_assumptions_on_both_sides) :-
    costs((broken(mains), works(lamp)), []),
    costs((works(lamp), broken(mains)), []),
    costs((works(fuse), broken(lamp)), [2]).
test(prunes_explanations) :- solutions(x, (failed(lamp), works(mains)), [x-2, x-2]).
test(under_the_final_bindings) :-
    costs((broken(fuse), works(X), X = mains), [2]),
    costs((broken(fuse), works(X), X = lamp), []).
test(other_variables_are_existential) :- costs(all_well, [0]), costs((all_well, broken(fuse)), []).
test(unknown_individuals_are_distinct) :-
    costs((broken(_), works(lamp)), [2]),
    costs((broken(X), works(X)), []).
test(double_negation) :-
    costs((broken(a), tidy), []),
    costs((broken(a), tidy, report(a)), [3]),
    costs((broken(X), tidy, report(X)), [3]),
    costs((broken(_), tidy, report(_)), []).
test(built_in_on_a_known_value) :-
    costs((weigh(20), \+ heavy), []),
    costs((weigh(5), \+ heavy), [1]).
test(built_in_on_an_unknown_fails) :- costs((weigh(_), \+ heavy), [1]).
test(unknown_has_no_type) :-
    forall(member(Test, [atom(W), number(W), atom_length(W, _)]),
           costs((weigh(_), \+ (weight(W), Test)), [1])).
test(annotations_inside_only_look) :- best(\+ costly, 0, []), costs((broken(a), \+ costly), []).
test(left_recursion_inside) :-
    costs((broken(lamp), \+ upstream(mains)), []),
    costs(\+ upstream(mains), [0]).
test(of_a_body) :-
    costs((broken(a), \+ (broken(a), broken(b))), [2]),
    costs((broken(a), \+ (broken(b) ; broken(a))), []).
test(through_call) :-
    costs((broken(a), G = broken(a), call(\+ G)), []),
    costs((broken(a), \+ call(broken, a)), []).
test(recursion_names_the_cycle) :-
    with_program([(wins :- luck $ 1, \+ loses), (loses :- \+ wins)], M,
                 raises_naming(abduce(M:wins, _, _), error(_, _), [wins, loses])).

:- end_tests(negation).

:- begin_tests(inconsistent).

:- abducible ajar(_) $ 1, shut(_) $ 1, age(_, _) $ 1, owner(_, _) $ 2, armed $ 1, safe $ 3,
before(_, _) $ 1.
:- inconsistent ajar(D), shut(D).
:- inconsistent age(_, Years), Years > 150.
:- inconsistent owner(Thing, A), owner(Thing, B), dif(A, B).
:- inconsistent armed, \+ safe.
:- inconsistent earlier(X, X).
:- inconsistent draught, quiet.

earlier(X, Y) :- before(X, Y).
earlier(X, Z) :- earlier(X, Y), before(Y, Z).
draught :- ajar(door), ajar(window).
quiet :- asleep $ 1.

test(refuses_a_pair) :- costs((ajar(a), shut(a)), []), costs((ajar(a), shut(b)), [2]).
test(next_cheapest_is_found) :- costs((ajar(a), (shut(a) ; jammed $ 7)), [8]).
test(through_rules) :- costs((draught, quiet), []), costs((ajar(door), quiet), [2]).
test(unknowns_are_distinct) :- costs((ajar(_), shut(_)), [2]), costs((ajar(X), shut(X)), []).
test(refuses_only_the_merge) :- costs((ajar(X), shut(Y), owner(X, bo), owner(Y, bo)), [6]).
test(later_binding) :- costs((ajar(X), shut(a), X = a), []).
test(arithmetic) :- costs(age(bo, 200), []), costs(age(bo, 20), [1]), costs(age(bo, _), [1]).
test(forces_a_merge) :- solutions(P, (owner(car, P), owner(car, bo)), [bo-2]).
test(later_assumption_lifts_it) :- costs(armed, [4]), costs((armed, (true ; safe)), [4]).
test(recursive_constraint) :-
    costs((before(a, b), before(b, c), before(a, c)), [3]),
    costs((before(a, b), before(b, c), before(c, a)), []).
test(clauses_alone_can_break_it) :-
    with_program([(:- inconsistent(sky(green))), sky(green), fine], M,
                 ( costs(M:fine, []), count_proofs(M:fine, 0) )).
test(unknown_predicate) :-
    with_program([(:- inconsistent((rain, misspelt))), (wet :- rain $ 1)], M,
                 refused(M:wet, existence_error(procedure, _))).

:- end_tests(inconsistent).

% A chain of inverters, tested several times. A faulty gate gives any output, so
% the candidates are far too many to check one by one.
:- begin_tests(diagnosis).

:- abducible ok(_) $ 0, stuck(_, 0) $ 3, stuck(_, 1) $ 4.
:- inconsistent ok(G), stuck(G, _).
:- inconsistent stuck(G, 0), stuck(G, 1).

inverter(G, In, Out) :- ok(G), flip(In, Out).
inverter(G, _, Out) :- stuck(G, Out).
flip(0, 1).  flip(1, 0).
circuit(Gates, In, Out) :- numlist(1, Gates, Gs), foldl(inverter, Gs, In, Out).

test(healthy) :- first_costs((circuit(8, 0, 0), circuit(8, 1, 1)), [], [0]).
test(single_faults) :-
    first_costs((circuit(8, 0, 0), circuit(8, 1, 0), circuit(8, 0, 0)), [minimal(stuck(_, _))],
                [3, 3, 3, 3, 4, 4, 4, 4]).
test(no_diagnosis) :- costs((circuit(8, 0, 0), circuit(8, 0, 1), circuit(8, 1, 1)), [], []).

:- end_tests(diagnosis).

:- begin_tests(diagnosis_by_negation).

:- abducible faulty(_) $ 4.

gate(Gate, Function, Out) :- \+ faulty(Gate), Out is Function.
gate(Gate, _, Out) :- faulty(Gate), between(0, 1, Out).
adder(A, B, C, Sum, Carry) :-
    gate(x1, A xor B, X),
    gate(x2, X xor C, Sum),
    gate(a1, A /\ B, Y),
    gate(a2, X /\ C, Z),
    gate(o, Y \/ Z, Carry).

test(three_tests) :-
    costs((adder(1, 0, 1, 1, 0), adder(0, 0, 0, 0, 0), adder(1, 1, 0, 0, 0)), [minimal(faulty(_))],
          [8, 8, 8, 12]).

:- end_tests(diagnosis_by_negation).
