:- module(test_pairs, []).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/queries).
:- use_module(support/sources).

% A harmless change to a program must not change much the effort that it takes.

%!  alike(+Clauses, +Goal, +More, +Changed, +Options)
%   With More clauses, Changed has the costs of Goal, for at most five times the counted effort.

alike(Clauses, Goal, More, Changed, Options) :-
    effort(Clauses, Goal, Options, Costs, Plain),
    append(Clauses, More, All),
    effort(All, Changed, Options, Same, Effort),
    expect(maplist(=:=, Same, Costs)),
    expect(Effort =< 5*Plain).

effort(Clauses, Goal, Options, Costs, Effort) :-
    with_program(Clauses, Module,
                 findall(Cost-Statistics,
                         limit(20, abduce(Module:Goal, _, Cost, [statistics(Statistics)|Options])),
                         Pairs)),
    pairs_keys(Pairs, Costs),
    last(Pairs, _-Last),
    get_dict(methods, Last, Methods),
    aggregate_all(sum(Weight*Count),
                  ( member(Name-Weight, [by_cores-1, by_relaxation-1, by_elimination-1]),
                    get_dict(Name, Methods, Count) ),
                  Searched),
    get_dict(edges, Last, Edges),
    Effort is 100*Edges + Searched.

harmless([(:- inconsistent cause(1), cause(never))], goal).
harmless([(:- inconsistent cause(never), \+ cause(1))], goal).
harmless([(:- dynamic plot/2), (:- inconsistent plot(Kind, _), \+ known(Kind)), known(_)], goal).
harmless([(named(it) :- goal)], named(_)).
harmless([(symptom(1) :- detour, toll $ 1000), (detour :- symptom(1))], goal).
harmless([(symptom(2) :- cause(3) $ 1000, toll $ 1000)], goal).
harmless([(symptom(3) :- penalty(1000))], goal).
harmless([(symptom(N) :- symptom(N))], goal).
harmless([(symptom(1) :- retry(0)), (retry(N) :- N > 0), (retry(N) :- again(N) $ 1000, M is N+1, retry(M))], goal).

cover([(goal :- Goal)|Rules]) :-
    seed(3),
    findall(cause(N) $ Price, ( between(1, 50, N), pick_between(10, 40, Price) ), Causes),
    findall(symptom(N), between(1, 70, N), Symptoms),
    findall((Symptom :- Cause), ( member(Symptom, Symptoms), between(1, 4, _), pick(Causes, Cause) ),
            Rules),
    once(comma_list(Goal, Symptoms)).

chain([ (:- inconsistent state(N, A), state(N, B), dif(A, B)),
        (goal :- numlist(1, 40, Steps), maplist(symptom, Steps)),
        at(0, 0),
        (at(T, S) :- T > 0, U is T-1, at(U, R), between(0, 1, S), state(T, S) $ 0,
                     move(T, R, S) $ 1 + (T*T + 3*R + 5*S) mod 7),
        (symptom(T) :- at(T, S), sign(T, S) $ 1 + (T + 2*S) mod 5) ]).

story([(goal :- Goal)|Rules]) :-
    findall(symptom(N), between(1, 14, N), Symptoms),
    once(comma_list(Goal, Symptoms)),
    findall(Rule,
            (   Rule = (symptom(N) :- alone(N) $ 7)
            ;   member(Kind, [a, b, c]),
                Rule = (symptom(N) :- plot(Kind, P) $ 9, role(Kind, P, N) $ 2 + N mod 3)
            ),
            Rules).

wrapped((plot(Kind, P) $ 9, role(Kind, P, N) $ Price), (plot(Kind, of(P, _)) $ 9, role(Kind, of(P, _), N) $ Price)).
wrapped(alone(N) $ 7, alone(N) $ 7).

:- begin_tests(pairs).

test(story, forall(harmless(More, Changed))) :-
    story(Clauses),
    alike([(:- dynamic cause/1)|Clauses], goal, More, Changed, []).
test(story_with_inherited_costs) :-
    story(Clauses),
    alike(Clauses, goal, [(outer :- goal $ inherited), (symptom(1) :- lost $ inherited)], outer $ 1000, []).
test(story_with_function_terms) :-
    story(Clauses),
    findall((nested(N) :- Body), ( member((symptom(N) :- Flat), Clauses), wrapped(Flat, Body) ), Rules),
    findall(nested(N), between(1, 14, N), Goals),
    once(comma_list(Goal, Goals)),
    alike(Clauses, goal, Rules, Goal, []).
test(story_with_a_constraint_elsewhere) :-
    story(Clauses),
    with_program([(:- inconsistent lost(_)), (astray :- lost(_) $ 1000)], Module,
                 alike(Clauses, goal, [(symptom(1) :- Module:astray)], goal, [])).

test(each_rule_twice, forall(member(Program, [story, cover, chain]))) :-
    call(Program, Clauses),
    findall((Head :- Body), ( member((Head :- Body), Clauses), Head \== goal ), Again),
    alike(Clauses, goal, Again, goal, []).
test(endless_beside_reuse) :-
    cover(Clauses),
    once(( harmless(More, goal), memberchk((retry(_) :- _), More) )),
    alike(Clauses, goal, More, (given $ 0, goal, given), [max_depth(1000)]).
test(idle_choices) :-
    chain(Clauses),
    Witnessed = [(twice(T) :- kind(K), symptom(T), kind(K)), kind(a), kind(b)],
    numlist(1, 40, Steps),
    alike(Clauses, goal, Witnessed, maplist(twice, Steps), []).
test(a_chain_observed_twice, forall(member(Options, [[], [minimal(_)]]))) :-
    seed(3),
    findall((run(T, A) :- moved(T, A, B) $ Move, shown(T, B) $ (B*T mod 9), run(U, B)),
            ( between(1, 40, T), U is T+1, between(1, 8, A), between(1, 8, B), pick_between(1, 30, Move) ),
            Rules),
    with_program([run(41, _)|Rules], Module,
                 ( once(abduce(Module:run(1, 1), _, Cost)),
                   once(abduce(Module:(run(1, 1), run(1, 1)), _, Same, [statistics(Statistics)|Options])) )),
    expect(Same =:= Cost),
    expect(\+ get_dict(conflicts, Statistics.methods, _)).
test(both_proofs_of_what_is_observed_twice) :-
    with_program([(wet :- rain $ 1 ; hose $ 2), (soaked :- wet, wet)], Module,
                 ( costs(Module:soaked, [1, 2, 3]),
                   costs(Module:(soaked, wet), [minimal(_)], [1, 2]) )).
test(an_unbound_argument_that_is_handed_down) :-
    Clauses = [(fork(_, 0) :- tip $ 1), (fork(X, N) :- N > 0, M is N-1, fork(X, M), fork(X, M))],
    with_program(Clauses, Module,
                 ( once(abduce(Module:fork(_, 60), Proof, 1, [memory_limit(20 000 000)])),
                   once(abduce(Module:(fork(A, 3), fork(A, 3), fork(B, 3)), _, 1)) )),
    term_size(Proof, Size),
    expect(Size < 10000),
    expect(A \== B).
test(cover, forall(( harmless(More, Changed), member(Options, [[], [minimal(_)]]) ))) :-
    cover(Clauses),
    alike(Clauses, goal, More, Changed, Options).
test(chain, forall(harmless(More, Changed))) :-
    chain(Clauses),
    alike([(:- dynamic cause/1)|Clauses], goal, More, Changed, []).

:- end_tests(pairs).
