:- module(test_search, []).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

% Searches with many candidates: bounds, threads, beams and time limits.

% An AND/OR graph over ten causes, in which a set of causes is a bit mask.
:- begin_tests(graphs).

test(k_best) :- for_random(30, random_graph(0), ranks).
test(k_best_under_constraints) :- for_random(30, random_graph(5), ranks).

random_graph(Clashes, case(Clauses, Goal)) :-
    findall(cause(N) $ Price, ( between(0, 9, N), pick_between(1, 30, Price) ), Causes),
    layer(low, Causes, Low, LowRules),
    append(Low, Causes, Below),
    layer(high, Below, High, HighRules),
    several(2, 4, pick(High), Goals),
    comma_list(Goal, Goals),
    several(Clashes, Clashes, clash, Constraints),
    append([[(:- dynamic((low/1, high/1, cause/1)))], Constraints, LowRules, HighRules], Clauses).

layer(Name, Below, Nodes, Rules) :-
    findall(Node, ( between(1, 6, N), Node =.. [Name, N] ), Nodes),
    findall((Node :- Body),
            ( member(Node, Nodes), between(1, 3, _), several(1, 2, pick(Below), Parts),
              comma_list(Body, Parts) ),
            Rules).

clash((:- inconsistent((cause(A), cause(B))))) :-
    pick_between(0, 4, A),
    pick_between(5, 9, B).

masks(_, cause(N) $ _, [Mask]) :-
    !,
    Mask is 1<<N.
masks(Clauses, (A,B), Masks) :-
    !,
    masks(Clauses, A, As),
    masks(Clauses, B, Bs),
    findall(Mask, ( member(X, As), member(Y, Bs), Mask is X\/Y ), All),
    sort(All, Masks).
masks(Clauses, Node, Masks) :-
    findall(Mask,
            ( member((Node :- Body), Clauses), masks(Clauses, Body, Some), member(Mask, Some) ),
            All),
    sort(All, Masks).

mask_cost(Clauses, Prices, Mask, Cost) :-
    \+ ( member((:- inconsistent(Clash)), Clauses),
         \+ ( sub_term(cause(N), Clash), getbit(Mask, N) =:= 0 ) ),
    aggregate_all(sum(Price), ( member(N-Price, Prices), getbit(Mask, N) =:= 1 ), Cost).

ranks(case(Clauses, Goal)) :-
    findall(N-Price, distinct(N, sub_term(cause(N) $ Price, Clauses)), Prices),
    masks(Clauses, Goal, Masks),
    convlist(mask_cost(Clauses, Prices), Masks, Costs),
    msort(Costs, Sorted),
    findall(Cost, limit(12, member(Cost, Sorted)), Best),
    with_program(Clauses, M,
                 (   forall(member(Options,
                                   [[], [threads(2)], [strategy(ordered)], [time_limit(1000)]]),
                            labelled(Options,
                                     answers(C, limit(12, abduce(M:Goal, _, C, Options)), Best))),
                     forall(limit(3, abduce(M:Goal, Proof, C, [strategy(beam(3)), status(Status)])),
                            honest(Proof, C, Status, Sorted))
                 )).

honest(Proof, Cost, Status, [Least|_]) :-
    paid_in_full(Proof, Cost),
    expect(( Status == optimal ; Status = bounded(Low), Low =< Cost )),
    expect(Cost >= Least).

test(next_best_covers) :- for_random(4, random_cover, narrows).

% Large enough that later solutions are sought among few causes.
random_cover(case(Clauses, Goal)) :-
    findall(cause(N) $ Price, ( between(1, 28, N), pick_between(1, 100, Price) ), Causes),
    findall(symptom(N), between(1, 50, N), Symptoms),
    findall((Symptom :- Cause),
            ( member(Symptom, Symptoms), between(1, 4, _), pick(Causes, Cause) ),
            Clauses),
    comma_list(Goal, Symptoms).

% The ground optimiser is not used where an assumption is reused.
narrows(case(Clauses, Goal)) :-
    with_program([(:- dynamic((symptom/1, base/0)))|Clauses], M,
                 (   findall(C, limit(10, abduce(M:(base $ 0, base, Goal), _, C)), Costs),
                     first_costs(M:Goal, [], Costs)
                 )).

test(same_assumptions_at_swapped_prices) :-
    with_program([ (o(1) :- b $ 0, d $ 2), (o(1) :- c $ 2, a $ 1), (o(2) :- d $ 2, penalty(0)),
                   (o(2) :- b $ 0), (o(3) :- d $ 2, c $ 0), (o(3) :- b $ 2, d $ 2), (o(4) :- c $ 2) ],
                 M, costs(M:maplist(o, [1, 2, 3, 4]), [2, 3, 3])).

test(reuse_from_another_branch_feeds_no_growth) :-
    with_program([ (:- dynamic(b/2)), (p(l, A) :- b(_, A) $ 3), (p(_, f(f(B))) :- b(f(f(B)), B)) ],
                 M, costs(M:(p(X, X), p(l, X)), [3, 6])).

test(cyclic_graphs) :- for_random(10, cyclic_graph, same_optimum).

test(penalties_and_negation) :- for_random(15, mixed_graph, same_costs).

% Each use of a cause has its own price, and rules have penalties and negations.
mixed_graph(case([(:- dynamic(cause/1))|Clauses], Goal)) :-
    random_graph(2, case([_|Plain], Goal)),
    maplist(mixed_rule, Plain, Clauses).

mixed_rule((:- Constraint), (:- Constraint)).
mixed_rule((Head :- Body), (Head :- Repriced, Extra)) :-
    mapsubterms(repriced, Body, Repriced),
    pick_between(0, 9, N),
    pick([true, true, penalty(N), \+ cause(N)], Extra).

repriced(Cause $ Price, Cause $ Other) :-
    pick([0, 0, 1, 5], More),
    Other is Price+More.

same_costs(case(Clauses, Goal)) :-
    with_program([(:- dynamic((low/1, high/1)))|Clauses], M,
                 (   findall(C, limit(8, abduce(M:Goal, _, C, [strategy(ordered)])), Costs),
                     forall(member(Options, [[], [threads(2)], [strategy(exhaustive)]]),
                            answers(C, limit(8, abduce(M:Goal, _, C, Options)), Costs))
                 )).

% Too large for masks, so the strategies and the threads check each other.
cyclic_graph(case(Clauses, Goal)) :-
    findall(node(N), between(1, 14, N), Nodes),
    findall(cause(N) $ Price, ( between(1, 14, N), pick_between(1, 30, Price) ), Causes),
    findall((Node :- Body),
            (   member(Node, Nodes),
                member(From, [Causes, Nodes, Nodes]),
                pick(Causes, Cause),
                several(1, 2, pick(From), Parts),
                comma_list(Body, [Cause|Parts])
            ),
            Clauses),
    several(4, 4, pick(Nodes), Goals),
    comma_list(Goal, Goals).

same_optimum(case(Clauses, Goal)) :-
    with_program([(:- dynamic(node/1))|Clauses], M,
                 (   findall(C, once(abduce(M:Goal, _, C, [strategy(ordered)])), Least),
                     forall(member(Options, [[], [threads(2)]]),
                            answers(C, ( once(abduce(M:Goal, P, C, Options)), paid_in_full(P, C) ),
                                    Least))
                 )).

test(status_of_a_beam_is_honest) :- for_random(30, random_graph(3), honest_beam).

honest_beam(case(Clauses, Goal)) :-
    with_program(Clauses, M,
                 forall(once(abduce(M:Goal, _, Cost, [strategy(beam(1)), status(Status)])),
                        (   once(abduce(M:Goal, _, Least)),
                            expect((   Status == optimal, Cost =:= Least
                                   ;   Status = bounded(Low), Low =< Least
                                   ))
                        ))).

:- end_tests(graphs).

paid_in_full(Proof, Cost) :-
    proof_assumptions(Proof, Set),
    aggregate_all(sum(Price), member(_ $ Price, Set), Paid),
    expect(abs(Paid-Cost) < 1.0e-6).

:- begin_tests(anytime).

% A cover too large to prove optimal in a moment.
cover(Clauses, Goal) :-
    seed(1),
    findall(cause(N) $ Price, ( between(1, 400, N), pick_between(90, 110, Price) ), Causes),
    findall(symptom(N), between(1, 1500, N), Symptoms),
    findall((Symptom :- Cause),
            ( member(Symptom, Symptoms), between(1, 5, _), pick(Causes, Cause) ), Clauses),
    comma_list(Goal, Symptoms).

test(threads_prove_the_same_optimum) :-
    seed(2),
    findall(cause(N) $ Price, ( between(1, 60, N), pick_between(90, 110, Price) ), Causes),
    findall((symptom(N) :- Cause), ( between(1, 130, N), between(1, 4, _), pick(Causes, Cause) ),
            Clauses),
    findall(symptom(N), between(1, 130, N), Symptoms),
    comma_list(Goal, Symptoms),
    with_program(Clauses, M,
                 ( abduce(M:Goal, _, Least), first_costs(M:Goal, [threads(4)], [Least]) )).

% On a loaded machine a good solution may need more than the first limit.
in_time(Goal, Proof, Cost, Options, Good) :-
    member(Seconds, [0.5, 4, 30]),
    catch(once(abduce(Goal, Proof, Cost, [time_limit(Seconds)|Options])), time_limit_exceeded,
          fail),
    call(Good),
    !.

test(best_so_far_with_a_lower_bound) :-
    cover(Clauses, Goal),
    with_program(Clauses, M,
                 forall(member(Threads, [1, 2]),
                        (   in_time(M:Goal, Proof, Cost, [status(bounded(Low)), threads(Threads)],
                                    Low > 0),
                            paid_in_full(Proof, Cost),
                            expect(Low =< Cost)
                        ))).
test(beam_ends_on_a_hard_problem) :-
    cover(Clauses, Goal),
    with_program(Clauses, M, abduce(M:Goal, Proof, Cost, [strategy(beam(5))])),
    paid_in_full(Proof, Cost).

regress(_) :- start $ 5.
regress(N) :- regress(s(N)).
lineage(X) :- parent(X, Y) $ 1, ( founder(Y) $ 3 ; lineage(Y) ).

test(endless_search_gives_the_best_found) :- in_time(lineage(al), _, Cost, [], Cost == 4).
test(endless_chart_gives_the_best_found) :- in_time(regress(0), _, Cost, [], Cost == 5).
test(nothing_found_in_time) :-
    raises(abduce((between(1, inf, N), N < 0), _, _, [time_limit(0.05)]), time_limit_exceeded).
test(no_solution_is_plain_failure) :- \+ abduce(fail, _, _, [time_limit(1000)]).

scene(N) :- arrive(N, P) $ 2, greet(N, P) $ 2.
scene(N) :- arrive(N, P) $ 2, ( friend(P) $ 3 ; rival(P) $ 4 ).
scene(N) :- chance(N) $ 6.

test(long_story_is_no_dearer_than_its_scenes) :-
    numlist(1, 100, Scenes),
    in_time(maplist(scene, Scenes), Proof, Cost, [], Cost =< 400),
    paid_in_full(Proof, Cost),
    once(abduce(maplist(scene, Scenes), _, Beamed, [strategy(beam(100))])),
    expect(Beamed =< 400).

apart(N) :- ( left(N, X) $ 2, left(N, a) $ 2, right(N, X) $ 1 ; other(N) $ 4 ).

test(independent_goals_are_solved_apart) :-
    numlist(1, 60, Parts),
    first_costs(maplist(apart, Parts), [], [180]).
test(many_assumptions_merge_into_one) :-
    length(Guests, 40),
    first_costs(maplist([G]>>(guest(G) $ 1), Guests), [], [1]).
test(interleaved_goals_are_solved_apart) :-
    findall(Goal, ( member(Round, [1, 2, 3]), between(1, 40, Person), Goal = did(Person, Round) ),
            Goals),
    comma_list(Story, Goals),
    first_costs(Story, [], [240, 243, 243]),
    first_costs(maplist(call, Goals), [strategy(beam(2))], [240]).
test(people_who_differ_do_not_merge) :-
    length(Team, 20),
    costs((all_differ(Team), maplist([P]>>(hired(P) $ 2), Team)), [], [40]).

did(Person, Round) :- aim(Person, _) $ 3, act(Person, Round) $ 1.
did(Person, Round) :- whim(Person, Round) $ 4.

all_differ([]).
all_differ([First|Rest]) :- maplist(dif(First), Rest), all_differ(Rest).

% Merging two people is what breaks the constraint.
test(beam_finds_what_a_constraint_allows) :-
    length(People, 16),
    with_program([ (:- inconsistent((robs(X), shops(X)))),
                   (seen(P) :- robs(P) $ 1, there(P) $ 5, shops(Q) $ 1, there(Q) $ 5),
                   (seen(P) :- passes(P) $ 30) ],
                 M, once(abduce(M:maplist(seen, People), _, Cost, [strategy(beam(1))]))),
    expect(Cost >= 12).

fails(Part) :- broken(Part) $ 3.
fails(service(_)) :- fails(router).
fails(router) :- fails(power).
noticed :- noticed_by(_) $ 0.

test(minimal_does_not_walk_the_supersets) :-
    findall(service(N), between(1, 60, N), Services),
    costs(maplist(fails, Services), [minimal(broken(_))], [3, 3, 180]),
    costs((maplist(fails, Services), noticed), [minimal(broken(_))], [3, 3, 180]).

road(X-Y, U-V, Length) :-
    member(Across-Down, [1-0, 0-1, -1-0, 0-(-1)]),
    U is X+Across, V is Y+Down,
    between(1, 4, U), between(1, 4, V),
    Length is 2 + (X+Y) mod 2.
route(Place, Place).
route(From, To) :- road(From, Next, Length), used(From, Next) $ Length, route(Next, To).

test(next_best_on_a_cycle_with_looked_up_prices) :-
    length(Shortest, 20),
    maplist(=(15), Shortest),
    append(Shortest, [17], Costs),
    first_costs(route(1-1, 4-4), [max_edges(1000000)], Costs).

trudge(Place, Place).
trudge(From, To) :- Next is From+1, pace(From) $ 1, trudge(Next, To).

test(max_cost_ends_an_exhaustive_search) :-
    costs(trudge(0, _), [strategy(exhaustive), max_cost(3)], [0, 1, 2, 3]).

:- end_tests(anytime).
