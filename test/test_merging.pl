:- module(test_merging, []).
:- use_module(library(plunit)).
:- use_module(support/queries).
:- use_module(support/tuning).
:- use_module(support/sources).

% Assumptions with variables at some size, and costs that are handed down.

goals(Template, Count, I, Goal) :-
    findall(Template, between(1, Count, I), Goals),
    once(comma_list(Goal, Goals)).

method(Goal, Name, Count) :-
    once(abduce(Goal, _, _, [statistics(Statistics)])),
    get_dict(methods, Statistics, Methods),
    (   get_dict(Name, Methods, Count)
    ->  true
    ;   Count = 0
    ).

:- begin_tests(constraints_on_merging).

test(one_filler_for_a_slot, forall(member(Differ, [X \== Y, dif(X, Y), X \= Y]))) :-
    goals(met(N), 20, N, Goal),
    with_program([ (met(I) :- meeting(M) $ 1, chair(M, I) $ 1),
                   (met(I) :- chance(I) $ 3),
                   (:- inconsistent((chair(E, X), chair(E, Y), Differ))) ], Module,
                 ( first_costs(Module:Goal, [], [40, 41]),
                   method(Module:Goal, reviews, Reviews),
                   expect(Reviews < 400) )).
% The negations refuse without a reason, and many decisions of the cores lead to one set.
test(a_refused_set_is_not_met_again) :-
    with_program([ (p(A) :- \+ b(B, A), a(B) $ 3), (p(A) :- \+ b(_, A), q(A) $ 4), (q(_) :- a(_) $ 3),
                   (r(_, B) :- b(B, _) $ 3, a(B) $ 4), (r(_, B) :- \+ b(k, _), b(B, B) $ 1, b(_, B) $ 2),
                   (:- inconsistent((a(A), b(_, A)))) ], Module,
                 with_tuning(['OPTIMISER_METHODS'-4],
                             findall(Reviews, ( abduce(Module:(p(X), r(X, _), p(X)), _, _, [statistics(Counts)]),
                                                get_dict(methods, Counts, Methods),
                                                get_dict(reviews, Methods, Reviews) ), All))),
    length(All, Count),
    max_list(All, Most),
    expect(( Count =:= 12, Most < 200 )).
test(a_check_that_no_proof_reaches, forall(member(Fault, [throw(oops), no_such_goal, (repeat, fail)]))) :-
    with_program([(g :- u(_) $ 1, ( a $ 1 ; b $ 2 )), (:- inconsistent((a, b, Fault)))], M, costs(M:g, [2, 3])).
test(a_constraint_is_no_reuse) :-
    with_program([ (clue(I, C) :- H is C/2, held(plot(P)) $ H, held(part(P, I)) $ H),
                   (:- inconsistent(held(nothing))) ], Module,
                 ( goals(clue(N, 4), 10, N, Goal),
                   first_costs(Module:Goal, [], [22]),
                   method(Module:Goal, again_with_sets, 0) )).
test(difs_before_or_after, forall(member(Order, [before, after]))) :-
    length(People, 20),
    findall(I-J, ( between(1, 20, I), between(1, 20, J), I < J ), Pairs),
    maplist({People}/[I-J, dif(A, B)]>>( nth1(I, People, A), nth1(J, People, B) ), Pairs, Difs),
    maplist([P, came(P) $ 1]>>true, People, Arrivals),
    ( Order == before -> append(Difs, Arrivals, Goals) ; append(Arrivals, Difs, Goals) ),
    once(comma_list(Goal, Goals)),
    costs(Goal, [], [20]).

:- end_tests(constraints_on_merging).

:- begin_tests(recursion_with_merging).

inside(Box, Thing) :- holds(Box, Thing) $ 1.
inside(Box, Thing) :- crate(Outer) $ 1, holds(Outer, Box) $ 1, inside(Outer, Thing).

tens(1) :- one $ 1.
tens(N) :- tens(M), times_ten $ 2, N is 10*M.

heard(Who) :- noise(Who) $ 2.
heard(Who) :- noise(Who) $ 2, echo(Who) $ 1.
heard(wind) :- gale $ 5.

test(minimal_under_merging) :- costs((heard(_), heard(_)), [minimal(_), max_cost(3)], [2]).
test(one_solution_for_each_answer) :-
    findall(Who-Cost, abduce((heard(Who), heard(Who)), _, Cost, [distinct(answer)]), Found),
    expect(Found =@= [_-2, wind-5]).
test(no_depth_bound) :- goals(inside(box(I), I), 15, I, Goal), first_costs(Goal, [], [15]).
test(arithmetic_answers_early) :-
    edges(tens(1000), [], Edges),
    expect(Edges < 10000).
test(any_answer_in_time) :-
    goals(inside(_, I), 20, I, Goal),
    once(abduce(Goal, _, Cost, [time_limit(1), status(bounded(Low))])),
    expect(( Low =< 20, Cost >= 20 )).
test(reuse_before_its_assumption) :-
    goals(early(I), 40, I, Goal),
    with_program([ (early(N) :- ( sign(N) ; guess(N) $ 2 ), sign(N) $ 1, common $ 1) ], Module,
                 first_costs(Module:Goal, [], [121])).

:- end_tests(recursion_with_merging).

:- begin_tests(inherited).

:- abducible unwell(_) $ 20, aged(N) $ 2*N, derived $ inherited/2.

alarm :- smoke $ inherited/2, heat $ inherited/4.
glow :- heat $ inherited/2.
either :- ( left $ inherited/2 ; either $ inherited/4 ).
up :- down $ inherited/2.
down :- up $ inherited/2.
through :- plain.
plain :- penalty(inherited/8).
unwell(P) :- stung(P) $ inherited/4.
aged(_) :- worn $ inherited/3.
derived :- source $ inherited/4.
quiet :- \+ alarm.

test(shared_at_the_lowest_price) :- costs((alarm $ 8, glow $ 8), [6, 12, 14, 16]).
test(handed_on_by_plain_literals) :- costs(through $ 16, [2, 16]).
test(through_call) :- costs((Goal = plain, call(Goal) $ 16), [2, 16]).
test(nothing_explains_itself) :- costs(up $ 8, [4, 8]), costs(either $ 8, [4, 8]).
test(declared_cost) :- costs(unwell(kim), [5, 20]), costs(aged(6), [4, 12]).
test(written_cost_comes_before_declared) :- costs(unwell(kim) $ 8, [2, 8]).
test(declaration_that_inherits) :- costs((wrapper $ 8), [1, 4, 8]).
test(a_check_needs_no_cost) :- costs(quiet, [0]).
test(nothing_to_inherit) :-
    raises_naming(abduce(alarm, _, _), error(existence_error(cost, inherited), _), ["alarm/0"]).
test(prices_are_printed) :-
    once(abduce(alarm $ 8, Proof, 6)),
    prints(print_proof(Proof), ["smoke $ 4", "heat $ 2"]).

wrapper :- derived.

half_free :- free(_) $ 0, paid $ 1.

test(a_free_merge_comes_before_its_superset, Counts == [2]) :-
    Twice = (half_free, half_free),
    findall(Count, ( abduce(Twice, and(Set), _, [minimal(_), proof(assumptions)]), length(Set, Count) ), Counts).

seen(k) :- lead(_) $ 3.
seen(_) :- clue(_) $ 3.
lead(k) :- hint $ 5, ( clue(l) $ 4 ; twin(X, X) $ 0 ).
lead(_) :- clue(_).

test(a_reuse_binds_no_more_than_its_assumption, Count == 17) :-
    with_tuning(['COARSE_WEIGHT'-1, 'DEEPEST_REDUNDANCY'-1, 'FEWEST_FOR_A_LADDER'-2],
                aggregate_all(count, abduce((seen(_), seen(k), hint $ 4), _, _), Count)).

% The cheap part of the forest is ground, and the rest has too many merges.
test(sets_give_nothing_that_a_ground_graph_gave, Costs == [0, 2, 5, 7]) :-
    with_program([ (near :- \+ far), (near :- c $ 2), (near :- a(_) $ 5, a(_) $ 5), (far :- d $ 9) ], M,
                 with_tuning(['MOST_MERGES'-0],
                             findall(Cost, limit(4, abduce(M:(near, near), _, Cost)), Costs))).

:- end_tests(inherited).
