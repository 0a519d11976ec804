:- module(test_random_lattices, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

/** <module> Random weighted grammars, on lattices and on lists

A lattice must give what its paths give one by one. The pruned chart must give
the parses that a plain enumeration of derivations gives.
*/

grammar(Extras, Rules) :-
    findall(Rule, ( member(Head, [s, s, s, s, x, x, x, y, y]), rule(Extras, Head, Rule) ), Random),
    append(Random, [(s --> [a], {penalty(3)}), (x --> [b], {penalty(1)}), (y --> [a])], Rules).

% No body is empty or a lone non-terminal of its own rank, so a string has finitely many parses.
rule(Extras, Head, (Head --> Body)) :-
    (   one_in(4)
    ->  memberchk(Head-Lower, [s-[x, y, [b]], x-[y, [a]], y-[[a], [b]]]),
        pick(Lower, Symbol),
        Symbols = [Symbol]
    ;   several(2, 3, pick([s, s, x, y, [a], [b]]), Symbols)
    ),
    pick([{penalty(1)}, {penalty(2)}, {penalty(0.5)}, {penalty(7)}, []|Extras], Last),
    append(Symbols, [Last], Parts),
    once(comma_list(Body, Parts)).

% A cut stands after up to two words, and perhaps after a test of the last.
rule_with_cut((Head --> Body)) :-
    pick([s, x, y], Head),
    pick([[[a]], [[b]], [[a], [b]], [[_], [a]], [[W], {W \== a}], [[V], [W], {V == W}], [{fail}]], Before),
    pick([[], [x], [[a]], [{penalty(1)}], [y, {penalty(2)}]], After),
    append(Before, [!|After], Parts),
    once(comma_list(Body, Parts)).

case_with_cuts(case(Rules, Lattice)) :-
    lattice_case([], case(Plain, Lattice)),
    several(1, 4, rule_with_cut, Committing),
    append(Committing, Plain, Rules).

lattice(lattice(0, [4-0, 3-Early], Arcs)) :-
    pick_between(0, 6, Early),
    several(6, 11, random_arc, Found),
    sort(Found, Arcs).

random_arc(arc(From, To, Words, Cost)) :-
    pick_between(0, 3, From),
    pick([1, 1, 1, 2], Step),
    To is min(4, From+Step),
    pick([[a], [a], [a], [b], [b], [b], [], [], [a, b], [unknown]], Words),
    pick_between(-2, 9, Cost).

path(lattice(_, Finals, _), State, [], Cost) :-
    member(State-Cost, Finals).
path(Lattice, State, Words, Cost) :-
    arg(3, Lattice, Arcs),
    member(arc(State, To, Said, Paid), Arcs),
    path(Lattice, To, Rest, Later),
    append(Said, Rest, Words),
    Cost is Paid+Later.

lattice_case(Extras, case(Rules, Lattice)) :-
    grammar(Extras, Rules),
    lattice(Lattice).

like_its_paths(case(Rules, Lattice)) :-
    with_program(Rules, Module,
                 ( findall(Words-Cost, abduce(lattice_phrase(Module:s, Lattice, Words), _, Cost), Found),
                   findall(Words-Cost,
                           ( path(Lattice, 0, Words, Heard),
                             once(abduce(phrase(Module:s, Words), _, Parsed)),
                             Cost is Heard+Parsed ),
                           Expected) )),
    pairs_values(Found, Costs),
    expect(\+ ( nextto(Earlier, Later, Costs), Earlier > Later )),
    maplist(least_of_each, [Found, Expected], [Ours, Theirs]),
    expect(Ours == Theirs).

cheapest_like_its_paths(case(Rules, Lattice)) :-
    with_program(Rules, Module,
                 ( findall(Cost, once(abduce(lattice_phrase(Module:s, Lattice, _), _, Cost)), Found),
                   findall(Cost,
                           ( path(Lattice, 0, Words, Heard),
                             once(abduce(phrase(Module:s, Words), _, Parsed, [strategy(ordered)])),
                             Cost is Heard+Parsed ),
                           All) )),
    findall(Least, min_list(All, Least), Expected),
    expect(maplist(=:=, Found, Expected)).

least_of_each(Pairs, Least) :-
    findall(Words-Cost, ( aggregate(min(Any), member(Words-Any, Pairs), Low), Cost is Low + 0.0 ), Least).

list_case(case(Rules, Words)) :-
    grammar([], Rules),
    several(3, 9, pick([a, b]), Words).

% The 30 least costs of the derivations of Words from Parts.
:- table least_costs/4.

least_costs(Rules, Parts, Words, Costs) :-
    findall(Cost, derived(Rules, Parts, Words, Cost), All),
    msort(All, Sorted),
    findall(Cost, limit(30, member(Cost, Sorted)), Costs).

derived(_, [], [], 0.0).
derived(Rules, [Part|Parts], Words, Cost) :-
    (   Part = {penalty(Paid)}
    ->  Rest = Words
    ;   is_list(Part)
    ->  append(Part, Rest, Words),
        Paid = 0
    ;   append([First|Own], Rest, Words),
        ( forall(member(After, Parts), memberchk(After, [[], {_}])) -> true ; Rest \== [] ),
        member((Part --> Body), Rules),
        comma_list(Body, Inner),
        least_costs(Rules, Inner, [First|Own], Costs),
        member(Paid, Costs)
    ),
    least_costs(Rules, Parts, Rest, Later),
    member(Further, Later),
    Cost is Paid+Further.

% The same grammar, with goals that find some of its words and costs.
looked_up(Rules, Clauses) :-
    maplist(rule_with_goals, Rules, Reworded),
    append(Reworded,
           [ entry(1, a), entry(2, b), entry(1, c), price(X, X), (pay(Cost) :- penalty(Cost)),
             fee(1, 1), fee(2, 2), fee(3, 3), fee(7, 7), fee(0.5, 0.5), within(Y, [Y]), (within(Z, [_|Rest]) :- within(Z, Rest)),
             (first(Key, First) :- entry(Key, First), !), (word(Kind) --> [Word], {entry(Kind, Word)}),
             (listed(1) --> [a]), (listed(2) --> [b]), (costing(Paid, Any) --> [Any], {penalty(Paid)}),
             (not_nine(Other) :- dif(Other, 9))
           ],
           Clauses).

rule_with_goals((Head --> Plain), (Head --> Body)) :-
    comma_list(Plain, Parts),
    maplist(part_with_goals, Parts, Others),
    once(comma_list(Body, Others)).

part_with_goals(Part, Other) :-
    (   Part = [Word]
    ->  nth1(Key, [a, b], Word),
        pick([ Part, ([W], {entry(Key, W)}), ({entry(Key, W)}, [W]), ([W], {W == Word}), ([W], {member(W, [c, Word])}),
               ([W], {dif(W, c), within(W, [Word])}), ({W = Word}, [W]), ([W], {\+ W \= Word}), word(Key), listed(Key),
               costing(0, Word), ([W], {first(Key, W)}), ([W], {once(entry(Key, W))}), ({first(Key, W)}, [W])
             ],
             Other)
    ;   Part = {penalty(Cost)}
    ->  pick([ Part, {fee(Cost, C), penalty(C)}, {C is Cost+0, penalty(C)}, {pay(Cost)}, {price(Cost, C), pay(C)},
               {last([9, Cost], C), penalty(2*C-C)}, {within(C, [Cost]), penalty(C)},
               {not_nine(C), once(member(C, [9, Cost])), penalty(C)}
             ],
             Other)
    ;   Other = Part
    ).

edges_of_best(Clauses, Words, Edges) :-
    with_program(Clauses, Module, abduce(phrase(Module:s, Words), _, _, [statistics(Counts)])),
    get_dict(edges, Counts, Edges).

like_enumeration(Reword, case(Rules, Words)) :-
    abolish_all_tables,
    least_costs(Rules, [s], Words, Expected),
    call(Reword, Rules, Clauses),
    with_program(Clauses, Module,
                 findall(Cost, limit(30, abduce(phrase(Module:s, Words), _, Cost, [distinct(proof)])), Found)),
    expect(maplist(=:=, Found, Expected)).

% A beam finds some parse if there is one, gives real costs in order, and never overstates its bound.
honest_beam(case(Rules, Input)) :-
    with_program(Rules, Module,
                 ( (   is_list(Input)
                   ->  Goal = phrase(Module:s, Input)
                   ;   Goal = lattice_phrase(Module:s, Input, _)
                   ),
                   findall(Cost, limit(5, abduce(Goal, _, Cost, [distinct(proof)])), Exact),
                   findall(Cost-Status,
                           limit(5, abduce(Goal, _, Cost, [distinct(proof), strategy(beam(1)), status(Status)])),
                           Found) )),
    expect(( Exact == [] -> Found == [] ; Found \== [] )),
    expect(\+ ( nextto(Earlier-_, Later-_, Found), Earlier > Later )),
    forall(nth1(Rank, Found, Cost-Status),
           expect(( nth1(Rank, Exact, Least),
                    Cost >= Least,
                    ( Status == optimal -> Cost =:= Least ; Status = bounded(Low), Low =< Least ) ))).

:- begin_tests(random_lattices).

test(weighted) :-
    for_random(200, lattice_case([]), like_its_paths).

test(with_assumptions) :-
    for_random(100, lattice_case([{p $ 2}, {q $ 3}]), like_its_paths).

test(with_merging) :-
    for_random(100, lattice_case([{p(_) $ 2}, {p(k) $ 1}, {p(l) $ 3}, {q(X, X) $ 3}, {q(k, l) $ 2}]), cheapest_like_its_paths).

test(with_cuts) :-
    for_random(200, case_with_cuts, like_its_paths).

test(best_parses) :-
    for_random(100, list_case, like_enumeration(=)).

test(best_parses_with_goals) :-
    for_random(150, list_case, like_enumeration(looked_up)).

test(no_goal_runs_on_a_word_that_its_rule_is_never_offered,
     [ forall(member(Goal, [ ( entry(W, C) -> true ; throw(unknown(W)) ), once(( between(0, inf, C), entry(W, C) )),
                             ( entry(W, C) ; W == stop, unknown(C) ), ( entry(W, C) ; W = stop, C = param(unset) ) ])),
       true(Cost == 119) ]) :-
    length(Words, 60),
    maplist(=(a), Words),
    with_program([ (top --> [stop], s), (s --> s, s, {penalty(1)}), (s --> [W], {Goal, penalty(C)}), entry(a, 1) ], Module,
                 abduce(phrase(Module:top, [stop|Words]), _, Cost, [max_edges(20000)])).

test(a_lexicon_of_facts_is_pruned_too) :-
    findall(Word, ( between(1, 80, Place), Kind is Place*Place mod 7 mod 2, nth0(Kind, [a, b], Word) ), Words),
    findall((Head --> Left, Right, {penalty(Cost)}),
            ( nth1(I, [s, x, y], Head), nth1(J, [s, x, y], Left), nth1(K, [s, x, y], Right),
              Cost is 1 + sqrt(I*I*J + 3*K) ),
            Rules),
    Entries = [entry(s, a, 1), entry(x, a, 2.5), entry(x, b, 0.3), entry(y, b, 1.7)],
    findall((Head --> [Word], {penalty(Cost)}), member(entry(Head, Word, Cost), Entries), Written),
    findall((Head --> [Word], {entry(Head, Word, Cost), penalty(Cost)}), member(Head, [s, x, y]), Looking),
    append(Rules, Written, Plain),
    append([Rules, Looking, Entries], Reworded),
    edges_of_best(Plain, Words, Few),
    edges_of_best(Reworded, Words, Edges),
    expect(Edges < 1.3*Few).

test(beam_on_lists) :-
    for_random(150, list_case, honest_beam).

test(beam_on_lattices) :-
    for_random(150, lattice_case([]), honest_beam).

:- end_tests(random_lattices).
