:- module(test_random_programs, []).
:- use_module(library(plunit)).
:- use_module(library(varnumbers)).
:- use_module(support/brute_force).
:- use_module(support/proof_checker).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/random_programs).
:- use_module(support/random_stories).
:- use_module(support/sources).

% Random programs: every way of asking must give what brute force gives.

:- begin_tests(random_programs).

test(propositional)        :- agree(20, inf, [declared]).
test(penalties)            :- agree(20, inf, [penalties, floats]).
test(no_assumptions)       :- agree(20, inf, [plain, penalties, variables, functions, dif]).
test(merging)              :- agree(20, inf, [variables]).
test(nested_terms)         :- agree(20, inf, [variables, functions, declared, penalties]).
test(dif)                  :- agree(20, inf, [variables, functions, dif]).
test(constraints)          :- agree(20, inf, [constraints, declared]).
test(negation)             :- agree(20, inf, [negation, constraints, penalties]).
test(defences)             :- agree(40, inf, [negation, negation, constraints, declared]).
test(ground_defences)      :- agree(20, inf, [variables, grounded, negation, negation, constraints]).
test(open_constraints)     :- agree(20, inf, [variables, constraints, dif]).
test(open_negation)        :- agree(20, inf, [variables, negation, constraints, declared]).
test(nested_constraints)   :- agree(20, inf, [variables, functions, functions, constraints, dif]).
test(nested_negation)      :- agree(20, inf, [variables, functions, functions, negation, constraints]).
test(checks_beside_merges) :- for_random(20, beside_merges([negation, constraints, penalties]), agrees(inf)).
test(chains)               :- agree(20, inf, [variables, functions, penalties, chains]).
test(cycles)               :- agree(20, tabled, [recursion, penalties]).
test(cycles_with_negation) :- agree(20, tabled, [recursion, negation, constraints]).
test(datalog)              :- agree(20, tabled, [recursion, variables, grounded, declared, dif]).
test(datalog_with_chains)  :- agree(20, tabled,
                                    [recursion, variables, grounded, penalties, chains]).
test(bounded_recursion)    :- agree(20, 2, [recursion, variables, functions, penalties, dif]).
test(bounded_chains)       :- agree(20, 3, [recursion, variables, chains]).
test(slots)                :- for_random(20, random_story([slots, apart]), agrees(inf)).
test(nogoods)              :- for_random(20, random_story([nogoods, negation]), agrees(inf)).
test(inherited)            :- for_random(20, random_story([inherited, slots]), agrees(inf)).
test(endless_charts)       :- for_random(30,
                                         random_program([recursion, variables, functions, tolls]),
                                         agrees_at_first).
test(prolog_sees_reuse)    :- for_random(40, random_program([variables, functions, tests]),
                                         agrees_if_settled).

:- end_tests(random_programs).

agree(Count, Depth, Features) :-
    for_random(Count, random_program(Features), agrees(Depth)).

% No check sees the assumptions that have variables.
beside_merges(Features, case([(p1(X) :- someone(X, _) $ 2, c $ 1)|Clauses], (someone(_, k) $ 1, Goal))) :-
    random_program(Features, case(Clauses, Goal)).

% Every clause costs at least 1, so a proof of cost 4 is at most 4 high.
agrees_at_first(Case) :-
    Case = case(Given, Goal),
    (   member((_ :- Body), Given),
        \+ comma_list(Body, [penalty(1)|_])
    ->  throw(unaffordable)
    ;   true
    ),
    completed(Case, Clauses),
    believe(Clauses),
    all_derivations(Goal, 4, Derivations),
    include(costs_at_most(4), Derivations, Cheap),
    lowest(explanation, Cheap, Expected),
    length(Expected, N),
    with_program(Clauses, Module,
                 forall(member(Options, [[], [strategy(ordered)]]),
                        labelled(Options,
                                 ( findall(D, limit(N, solution(Module:Goal, inf, Options, D)),
                                           First),
                                   same_explanations(First, Cheap),
                                   answered(explanations([max_cost(4)|Options]), Module:Goal, inf,
                                            Cheap) )))).

% The tests only ever gain from a binding, so where the earliest and the
% latest merging give the same, every order does.
agrees_if_settled(Case) :-
    Case = case(_, Goal),
    completed(Case, Clauses),
    believe(Clauses),
    all_derivations(Goal, inf, Early),
    merging_last(all_derivations(Goal, inf, Late)),
    (   lowest(explanation, Early, Same),
        lowest(explanation, Late, Same)
    ->  with_program(Clauses, Module,
                     forall(question(inf, explanations(Options)),
                            labelled(Options,
                                     answered(explanations(Options), Module:Goal, inf, Early))))
    ;   throw(unaffordable)
    ).

agrees(Depth, Case) :-
    Case = case(_, Goal),
    completed(Case, Clauses),
    believe(Clauses),
    all_derivations(Goal, Depth, Derivations),
    with_program(Clauses, Module,
                 forall(question(Depth, Question),
                        labelled(Question, answered(Question, Module:Goal, Depth, Derivations)))).

all_derivations(Goal, Depth, Derivations) :-
    affordable(findall(Derivation, derivation(Goal, Depth, Derivation), Derivations)).

question(_, explanations([strategy(Strategy)])) :- exact_strategy(Strategy).
question(_, explanations([threads(2)])).
question(_, explanations([time_limit(1000), status(optimal)])).
question(_, answers([strategy(Strategy)])) :- exact_strategy(Strategy).
question(_, max_cost([strategy(Strategy)])) :- exact_strategy(Strategy).
question(_, given_cost).
question(_, minimal(_, [strategy(Strategy)])) :- exact_strategy(Strategy).
question(_, minimal(a(_), [])).
question(_, beam(2)).
question(_, without_proofs([distinct(Distinct)])) :- member(Distinct, [explanation, answer]).
question(Depth, proofs([strategy(Strategy)])) :- Depth \== tabled, exact_strategy(Strategy).
question(Depth, max_depth(Less)) :- between(0, 2, Less), \+ ( integer(Depth), Less >= Depth ).
question(inf, count).

answered(explanations(Options), Goal, Depth, Derivations) :-
    found(Goal, Depth, Options, Found),
    same_explanations(Found, Derivations).
answered(max_depth(Depth), Module:Goal, _, _) :-
    all_derivations(Goal, Depth, Derivations),
    answered(explanations([]), Module:Goal, Depth, Derivations).
answered(max_cost(Options), Goal, Depth, Derivations) :-
    middle_cost(Derivations, Most),
    include(costs_at_most(Most), Derivations, Cheap),
    answered(explanations([max_cost(Most)|Options]), Goal, Depth, Cheap).
answered(given_cost, Goal, Depth, Derivations) :-
    middle_cost(Derivations, Middle),
    (   integer(Middle), Middle > 0
    ->  lowest(explanation, Derivations, Lowest),
        findall(Middle, ( member(_-Cost, Lowest), Cost =:= Middle ), Expected),
        depth_options(Depth, [], Options),
        answers(Middle, abduce(Goal, _, Middle, Options), Expected)
    ;   true
    ).
% Whether a pending dif tells two answers apart is left open.
answered(answers(Options), Goal, Depth, Derivations) :-
    found(Goal, Depth, [distinct(answer)|Options], Found),
    same_lowest(answer, Found, Derivations),
    (   member(derivation(_, e(_, _, [_|_]), _), Derivations)
    ->  true
    ;   lowest(answer, Found, Distinct),
        expect(same_length(Found, Distinct))
    ).
% Whether reusing and assuming again are two proofs is left open.
answered(proofs(Options), Goal, Depth, Derivations) :-
    found(Goal, Depth, [distinct(proof)|Options], Found),
    same_lowest(steps, Found, Derivations),
    include(assumes_nothing, Found, Plain),
    include(assumes_nothing, Derivations, Expected),
    maplist(keyed(steps), Plain, Pairs),
    maplist(keyed(steps), Expected, Wanted),
    same_bag(Pairs, Wanted).
answered(without_proofs(Asked), Goal, Depth, _) :-
    depth_options(Depth, Asked, Options),
    maplist(outlines(Goal, Options), [full, assumptions], [Expected, Found]),
    same_bag(Found, Expected).
answered(count, Goal, _, Derivations) :-
    include(assumes_nothing, Derivations, Plain),
    length(Plain, Expected),
    count_proofs(Goal, Count),
    expect(Count == Expected).
answered(beam(Width), Goal, Depth, Derivations) :-
    found(Goal, Depth, [strategy(beam(Width))], Found),
    lowest(explanation, Derivations, Lowest),
    expect(( Found \== [] ; Lowest == [] )),
    forall(member(derivation(Cost, Key, _), Found),
           expect(( memberchk(Key-Least, Lowest), Cost >= Least ))).
answered(minimal(Pattern, Options), Goal, Depth, Derivations) :-
    found(Goal, Depth, [minimal(Pattern)|Options], Found),
    maplist(keyed(explanation), Found, Kept),
    lowest(explanation, Derivations, All),
    only_minimal(Pattern, Kept, All).

outlines(Goal, Options, Shape, Outlines) :-
    findall(Answer-Literals-Rounded,
            (   abduce(Goal, Proof, Cost, [proof(Shape)|Options]),
                copy_term_nat(Goal, Answer),
                proof_assumptions(Proof, Set),
                ( memberchk(distinct(explanation), Options), ground(Set) -> msort(Set, Literals) ; Literals = any ),
                Rounded is round(Cost*1000)
            ),
            Outlines).

only_minimal(Pattern, Kept, All) :-
    expect(subset(Kept, All)),
    forall(( append(_, [Earlier|Rest], Kept), member(Later, Rest) ),
           expect(( \+ surely_excludes(Pattern, Earlier, Later), \+ surely_excludes(Pattern, Later, Earlier) ))),
    forall(member(Any, All),
           expect(( member(Reason, Kept), excludes(Pattern, Reason, Any) ))).

% Pending difs may make another answer of the same term.
surely_excludes(Pattern, One, Other) :-
    One = e(Answer, _, Difs)-_,
    Other = e(_, _, OtherDifs)-_,
    ( Difs-OtherDifs == []-[] -> true ; \+ sub_term('$VAR'(_), Answer) ),
    excludes(Pattern, One, Other).

% The earlier one's assumptions are among the later one's, up to a renaming that keeps the answer.
excludes(Pattern, e(Answer0, Few0, _)-Low, e(Other0, Many0, _)-High) :-
    Low =< High,
    varnumbers(Answer0-Few0, Answer-Few),
    varnumbers(Other0-Many0, Other-Many),
    include(subsumes_term(Pattern), Few, Wanted),
    foldl(select_variant, Wanted, Matches, Many, _),
    Answer-Wanted =@= Other-Matches,
    !.

select_variant(Literal, Match, Candidates, Others) :-
    select(Match, Candidates, Others),
    Match =@= Literal.

% The engine's solutions in the form of derivation/3. Each proof must be
% valid and have the reported cost, and the costs must not fall.
found(Goal, Depth, Options0, Found) :-
    depth_options(Depth, Options0, Options),
    findall(Derivation, solution(Goal, Depth, Options, Derivation), Found),
    (   memberchk(strategy(beam(_)), Options)
    ->  true
    ;   findall(Cost, member(derivation(Cost, _, _), Found), Costs),
        expect(sort(0, @=<, Costs, Costs))
    ).

depth_options(Depth, Options, [max_depth(Depth)|Options]) :- integer(Depth), !.
depth_options(_, Options, Options).

solution(Module:Goal, Depth, Options, derivation(Cost, Key, Steps)) :-
    abduce(Module:Goal, Proof, Reported, Options),
    (   checked_proof(Goal, Proof, facts(Paid, Height, Steps))
    ->  expect(Reported =:= Paid),
        expect(\+ ( integer(Depth), Height > Depth ))
    ;   throw(no_proof_of(Goal, Proof))
    ),
    Cost is float(Reported),
    proof_assumptions(Proof, Set),
    maplist(arg(1), Set, Literals),
    copy_term(Goal-Literals, Answer-Assumed, Pending),
    maplist(dif_sides, Pending, Difs),
    explanation_key(Answer, Assumed, Difs, Key).

dif_sides(Goal, X-Y) :-
    strip_module(Goal, _, dif(X, Y)).

same_explanations(Found, Derivations) :-
    maplist(keyed(explanation), Found, Pairs),
    lowest(explanation, Derivations, Expected),
    same_bag(Pairs, Expected).

same_lowest(Aspect, Found, Derivations) :-
    lowest(Aspect, Found, Pairs),
    lowest(Aspect, Derivations, Expected),
    same_bag(Pairs, Expected).

lowest(Aspect, Derivations, Lowest) :-
    maplist(keyed(Aspect), Derivations, Pairs),
    msort(Pairs, Sorted),
    sort(1, @<, Sorted, Lowest).

keyed(Aspect, Derivation, Key-Cost) :-
    aspect(Aspect, Derivation, Key),
    arg(1, Derivation, Exact),
    Cost is float(Exact).

aspect(explanation, derivation(_, Key, _), Key).
aspect(answer, derivation(_, e(Answer, _, _), _), Answer).
aspect(steps, derivation(_, _, Steps), Steps).

assumes_nothing(derivation(_, e(_, [], _), _)).

costs_at_most(Most, derivation(Cost, _, _)) :-
    Cost =< Most.

middle_cost(Derivations, Middle) :-
    findall(Cost, member(derivation(Cost, _, _), Derivations), Costs),
    sort([0|Costs], Sorted),
    length(Sorted, N),
    Half is N // 2,
    nth0(Half, Sorted, Middle).
