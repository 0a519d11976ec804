:- module(test_hard_search, []).
:- use_module(library(abduce)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).
:- use_module(support/tuning).

% Seeded problems that take the optimiser a real search, against the textbook method for each.

seeded(case([], Seed)) :-
    pick_between(1, 1000000, Seed).

% Steiner trees on a grid of 6 by 6, against Dreyfus and Wagner's sums over subsets.

grid_edges(Edges) :-
    findall(Edge,
            ( between(0, 35, A), ( A mod 6 < 5, B is A+1 ; A < 30, B is A+6 ),
              pick([2, 3, 3, 5], Cost),
              member(Edge, [edge(A, B, Cost), edge(B, A, Cost)]) ),
            Edges).

least_tree(Edges, [Root|Terminals], Cost) :-
    trie_new(Known),
    tree_costs(Edges, Known, Terminals, Costs),
    nth0(Root, Costs, Cost).

% By node: the least tree that joins it to the terminals.
tree_costs(Edges, Known, Terminals, Costs) :-
    (   trie_lookup(Known, Terminals, Costs)
    ->  true
    ;   findall(Cost, ( between(0, 35, Node), aggregate_all(min(Each), forked(Edges, Known, Terminals, Node, Each), Cost) ), Forks),
        relaxed(Edges, Forks, Costs),
        trie_insert(Known, Terminals, Costs)
    ).

forked(_, _, [Terminal], Node, Cost) :-
    ( Node == Terminal -> Cost = 0 ; Cost = 1000 ).
forked(Edges, Known, [First|Rest], Node, Cost) :-
    halves(Rest, Left, [Some|Right]),
    tree_costs(Edges, Known, [First|Left], Lefts),
    tree_costs(Edges, Known, [Some|Right], Rights),
    nth0(Node, Lefts, A),
    nth0(Node, Rights, B),
    Cost is A+B.

halves([], [], []).
halves([X|Xs], [X|Left], Right) :- halves(Xs, Left, Right).
halves([X|Xs], Left, [X|Right]) :- halves(Xs, Left, Right).

relaxed(Edges, Costs0, Costs) :-
    findall(Least,
            ( nth0(Node, Costs0, Own),
              aggregate_all(min(Cost), ( Cost = Own ; member(edge(Node, To, Step), Edges), nth0(To, Costs0, Far), Cost is Far+Step ), Least) ),
            Costs1),
    ( Costs1 == Costs0 -> Costs = Costs0 ; relaxed(Edges, Costs1, Costs) ).

like_subsets(Methods, Threads, case([], Seed)) :-
    seed(Seed),
    grid_edges(Edges),
    several(6, 6, pick_between(0, 35), [Root|Terminals]),
    sort(Terminals, Set),
    least_tree(Edges, [Root|Set], Expected),
    with_program([reached(Root), (reached(To) :- edge(From, To, Cost), reached(From), built(From, To) $ Cost)|Edges], Module,
                 with_tuning(['OPTIMISER_METHODS'-Methods, 'MOST_RANK'-1024, 'EFFORT_BEFORE_TEAM'-0],
                             once(abduce(Module:maplist(reached, Set), _, Found, [threads(Threads)])))),
    expect(Found == Expected).

% All minimal cut sets of a fault tree, against multiplying out its gates.

fault_tree(Gates) :-
    findall(gate(N, Kind, Inputs),
            ( between(1, 12, N),
              ( N mod 3 =:= 0 -> Kind = and ; Kind = or ),
              Below is N-1,
              several(2, 3, tree_input(Below), Others),
              ( N > 1 -> Inputs = [gate(Below)|Others] ; Inputs = Others ) ),
            Gates).

tree_input(Below, Input) :-
    (   Below > 0, one_in(2)
    ->  pick_between(1, Below, N), Input = gate(N)
    ;   pick_between(1, 40, N), Input = event(N)
    ).

add_cut_sets(gate(N, Kind, Inputs), Known, [gate(N)-Minimal|Known]) :-
    findall(Sets, ( member(Input, Inputs), ( Input = event(E) -> Sets = [[E]] ; memberchk(Input-Sets, Known) ) ), [First|Rest]),
    foldl(combined(Kind), Rest, First, Minimal).

combined(Kind, Left, Right, Minimal) :-
    (   Kind == or
    ->  append(Left, Right, All)
    ;   findall(Set, ( member(A, Left), member(B, Right), ord_union(A, B, Set) ), All)
    ),
    sort(All, Sets),
    exclude([Set]>>( member(Other, Sets), Other \== Set, ord_subset(Other, Set) ), Sets, Minimal).

gate_rule(gate(N, or, Inputs), (gate(N) :- Input)) :-
    member(Input, Inputs).
gate_rule(gate(N, and, Inputs), (gate(N) :- Body)) :-
    once(comma_list(Body, Inputs)).

like_multiplying_out(Methods, case([], Seed)) :-
    seed(Seed),
    fault_tree(Gates),
    foldl(add_cut_sets, Gates, [], [_-Expected|_]),
    findall(Rule, ( member(Gate, Gates), gate_rule(Gate, Rule) ), Rules),
    with_program([(event(E) :- failed(E) $ 1 + E mod 7)|Rules], Module,
                 with_tuning(['OPTIMISER_METHODS'-Methods, 'LONG_LISTING'-1],
                             findall(Cost-Set, ( abduce(Module:gate(12), Proof, Cost, [minimal(_)]), failures(Proof, Set) ), Found))),
    pairs_keys_values(Found, Costs, Sets),
    expect(msort(Costs, Costs)),
    expect(msort(Sets, Expected)),
    forall(member(Cost-Set, Found), expect(aggregate_all(sum(1 + E mod 7), member(E, Set), Cost))).

failures(Proof, Set) :-
    proof_assumptions(Proof, Paid),
    findall(E, ( member(Literal $ _, Paid), strip_module(Literal, _, failed(E)) ), Events),
    sort(Events, Set).

% Hitting sets, against branching on each triple in turn.

least_hitting_set(Triples, Least) :-
    Best = best(1000),
    forall(hit(Triples, [], 0, Best, Cost), nb_setarg(1, Best, Cost)),
    arg(1, Best, Least).

hit([], _, Cost, _, Cost).
hit([Triple|Triples], Refused, Paid, Best, Cost) :-
    append(Before, [Point|_], Triple),
    \+ memberchk(Point, Refused),
    More is Paid + 5 + Point mod 3,
    arg(1, Best, Bound),
    More < Bound,
    exclude(memberchk(Point), Triples, Left),
    append(Before, Refused, Out),
    hit(Left, Out, More, Best, Cost).

like_branching(Methods, Threads, case([], Seed)) :-
    seed(Seed),
    several(70, 70, several(3, 3, pick_between(1, 22)), Triples),
    least_hitting_set(Triples, Expected),
    with_program([(hit(Triple) :- member(Point, Triple), picked(Point) $ 5 + Point mod 3)], Module,
                 with_tuning(['OPTIMISER_METHODS'-Methods, 'EFFORT_BEFORE_TEAM'-0, 'LEAST_SLICE'-30, 'SLICE_PER_WORD'-0],
                             findall(Cost, limit(2, abduce(Module:maplist(hit, Triples), _, Cost, [threads(Threads)])), [First, Second]))),
    expect(First == Expected),
    expect(Second >= First).

:- begin_tests(hard_search).

test(steiner_trees, forall(member(Methods-Threads, [8-1, 16-1, 63-1, 8-3]))) :-
    for_random(4, seeded, like_subsets(Methods, Threads)).
test(cut_sets, forall(member(Methods, [4, 16, 32]))) :-
    for_random(8, seeded, like_multiplying_out(Methods)).
test(hitting_sets, forall(member(Methods-Threads, [4-2, 16-2, 16-4, 63-3]))) :-
    for_random(4, seeded, like_branching(Methods, Threads)).

:- end_tests(hard_search).
