:- module(test_random_sessions, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/session)).
:- use_module(library(plunit)).
:- use_module(support/brute_force).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/ground_programs).
:- use_module(support/proof_checker).
:- use_module(support/property).
:- use_module(support/random_programs).
:- use_module(support/random_stories).
:- use_module(support/sources).

/** <module> Random steps through sessions, against fresh queries

The query of a case is steps(Seed, Observations). Each step goes on from any
earlier session, and mostly from the last.
*/

:- begin_tests(random_sessions).

test(small_programs, forall(member(Features,
                                   [ [declared, constraints], [penalties, floats, negation, constraints],
                                     [negation, negation, constraints, declared],
                                     [variables, constraints, dif, declared], [variables, functions, negation],
                                     [recursion, variables, grounded, negation, penalties]
                                   ]))) :-
    for_random(8, small_case(Features), steps_agree).
test(stories, forall(member(Features, [[slots, apart], [nogoods, negation], [inherited, slots]]))) :-
    for_random(6, story_case(Features), steps_agree).
test(ground_programs, forall(member(Features, [[equal, negated], [constraints, penalty, any],
                                               [floats, dearer, negated, constraints]]))) :-
    for_random(6, ground_case(Features), steps_agree).
test(constraints_that_a_proof_may_avoid) :-
    load_text(plant, ":- module(plant, []). :- use_module(library(abduce)). broken(N) :- fault(N) $ 1."),
    load_text(laboratory, ":- module(laboratory, []). :- use_module(library(abduce)).
                           checked. alarm :- plant:fault(N), N < 3. :- inconsistent alarm."),
    for_random(20, laboratory_case, steps_agree([[proof(assumptions)]])).

:- end_tests(random_sessions).

% Most calls of an assumable are left out, since a chart that reuses assumptions is not kept.
small_case(Features, case(Clauses, steps(Seed, Observations))) :-
    random_program(Features, case(Drawn, _)),
    observations(random_program(Features), Own),
    ( one_in(4) -> Given-Observations = Drawn-Own ; mapsubterms(annotated, Drawn-Own, Given-Observations) ),
    completed(case(Given, Observations), Clauses),
    pick_between(1, 1000, Seed).

annotated(Term, Annotated) :-
    nonvar(Term),
    (   ( Term = _ $ _ ; Term = (\+ _) ; Term = (:- _) )
    ->  ( Term = Literal $ Price, \+ is_assumable(Literal) -> Annotated = (Literal ; c $ Price) ; Annotated = Term )
    ;   is_assumable(Term),
        Annotated = Term $ 2
    ).

is_assumable(Literal) :-
    functor(Literal, Name, _),
    memberchk(Name, [a, b, c, d]).

story_case(Features, case(Clauses, steps(Seed, Observations))) :-
    random_story(Features, case(Given, _)),
    observations(random_story(Features), Observations),
    completed(case(Given, Observations), Clauses),
    pick_between(1, 1000, Seed).

observations(Generate, Observations) :-
    findall(Goals, ( between(1, 3, _), call(Generate, case(_, Goal)), once(comma_list(Goal, Goals)) ), Lists),
    append(Lists, Observations),
    term_variables(Observations, Variables),
    ( one_in(3) -> true ; maplist(pick([k, l, m, n]), Variables) ).

ground_case(Features, case(Clauses, steps(Seed, Observations))) :-
    ground_program(Features, case(Clauses, _)),
    findall(Goal, ( between(1, 18, N), ( Goal = n(N) ; N < 4, Goal = (\+ h(N)) ) ), Observations),
    pick_between(1, 1000, Seed).

laboratory_case(case(Clauses, steps(Seed, Observations))) :-
    findall(n(N), between(1, 6, N), Observations),
    findall((Head :- Body),
            ( member(Head, Observations), between(1, 2, _), pick_between(1, 4, N), pick_between(1, 9, Price),
              several(1, 2, pick([laboratory:checked, plant:broken(N), plant:broken(N), penalty(Price)]), Goals),
              once(comma_list(Body, Goals)) ),
            Clauses),
    pick_between(1, 1000, Seed).

steps_agree(Case) :-
    Case = case(_, steps(_, Observations)),
    ( ground(Observations) -> Unique = [distinct(answer)] ; Unique = [distinct(answer), max_cost(8)] ),
    steps_agree([[], [], [proof(assumptions)], [proof(assumptions)], [minimal(_)], Unique, [max_cost(14)],
                 [max_depth(3)], [time_limit(1000), status(optimal)]], Case).

steps_agree(Choices, case(Clauses, steps(Seed, Observations))) :-
    seed(Seed),
    believe(Clauses),
    pick(Choices, Options),
    numlist(1, 14, Steps),
    with_program(Clauses, Module,
                 ( new_session(Empty), foldl(step(Module, Observations, Options), Steps, [Empty-[]], _) )).

step(Module, Observations, Options, _, History, Later) :-
    ( one_in(6) -> pick(History, Before-Old) ; History = [Before-Old|_] ),
    (   Old = [_|Older],
        ( one_in(4) ; length(Older, 3), \+ ground_observation(Older) )
    ->  pick(Old, Goal),
        once(( select(Same, Old, Goals), Same == Goal )),
        unobserve(Before, Module:Goal, Session)
    ;   pick(Observations, Goal),
        append(Old, [Goal], Goals),
        observe(Before, Module:Goal, Session)
    ),
    ( Goals == [] -> Whole = true ; once(comma_list(Whole, Goals)) ),
    first_solutions(Whole, Options, abduce(Module:Whole), Expected),
    labelled(Whole-Options, ( first_solutions(Whole, Options, explain(Session), Found), agree(Found, Expected) )),
    ( Expected == [], \+ one_in(4) -> Later = History ; Later = [Session-Goals|History] ).

ground_observation([n(_)|_]).

:- meta_predicate first_solutions(+, +, 3, -).

first_solutions(Goal, Options, Ask, Solutions) :-
    catch(findall(Solution,
                  limit(4, ( call(Ask, Proof, Cost, [max_edges(20000)|Options]),
                             solution(Goal, Options, Proof, Cost, Solution) )),
                  Solutions),
          error(Formal, _),
          ( memberchk(Formal, [resource_error(_), instantiation_error]) -> throw(unaffordable) ; throw(Formal) )).

solution(Goal, Options, Proof, Cost, Rounded-Key) :-
    (   memberchk(proof(assumptions), Options)
    ->  true
    ;   expect(( checked_proof(Goal, Proof, facts(Paid, _, _)), abs(Paid-Cost) < 1.0e-9 ))
    ),
    Rounded is round(Cost*1.0e6),
    proof_assumptions(Proof, Set),
    maplist(arg(1), Set, Literals),
    copy_term(Goal-Literals, Answer-Assumed, Pending),
    maplist(dif_sides, Pending, Difs),
    ( memberchk(distinct(answer), Options) -> explanation_key(Answer, [], [], Key)
    ; explanation_key(Answer, Assumed, Difs, Key)
    ).

dif_sides(Goal, X-Y) :-
    strip_module(Goal, _, dif(X, Y)).

% Within the last cost, either may have come to other solutions.
agree(Found, Expected) :-
    pairs_keys(Found, Costs),
    expect(pairs_keys(Expected, Costs)),
    ( Costs = [_, _, _, Last] -> true ; Last = none ),
    exclude(has_cost(Last), Found, Own),
    exclude(has_cost(Last), Expected, Others),
    msort(Own, Sorted),
    expect(msort(Others, Sorted)).

has_cost(Cost, Cost-_).
