:- module(test_real_size, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/networks).
:- use_module(support/property).
:- use_module(support/sources).
:- use_module(support/tuning).

% Seeded problems of the size that users bring, against plain methods that scale. A case has no
% clauses of its own, since shrinking one would take too long.

near(Found, Expected) :-
    expect(abs(Found-Expected) =< 1.0e-8*abs(Expected) + 1.0e-300).

network_case(Nodes, Values, case([], Findings-Size-Seed)) :-
    pick_between(1, 1000000, Seed),
    pick_between(10, Nodes, Count),
    Size = Count/Values,
    several(2, 6, finding(Count), Findings).

finding(Count, Node-Value) :-
    pick_between(1, Count, Node),
    pick_between(1, 2, Value).

% A diagram in the wrong order is exponential at this size, so the orders always take turns.
like_elimination(Case) :-
    with_tuning(['DIAGRAM_ORDERS'-31], sums_agree(Case)).

sums_agree(case([], [Node-_|Findings]-(Count/Values)-Seed)) :-
    seed(Seed),
    random_network(Count, Values, 80, Network),
    network_clauses(Network, Clauses),
    maplist([N-V, value(N, V)]>>true, Findings, Literals),
    once(comma_list(Evidence, Literals)),
    eliminated(sum, Network, Findings, Given),
    with_program(Clauses, Module,
                 ( probability(Module:Evidence, P),
                   near(P, Given),
                   probability(Module:(\+ Evidence), Not),
                   near(P+Not, 1),
                   forall(( Given > 0, limit(2, probability(Module:value(Node, Value), Q, [given(Module:Evidence)])) ),
                          ( eliminated(sum, Network, [Node-Value|Findings], Joint), near(Q, Joint/Given) )) )).

% Every fourth node has the three roots before it as parents, and the like node before those.
comb_node(Node, node(Node, 4, Parents, Rows)) :-
    findall(Parent, ( Node mod 4 =:= 0, between(1, 4, Back), Parent is Node-Back, Parent > 0 ), Parents),
    same_length(Parents, Given),
    findall(Given-Row,
            ( maplist(between(1, 4), Given), pick([[0.1, 0.2, 0.3, 0.4], [0.7, 0.1, 0.1, 0.1]], Row) ),
            Rows).

% The tables are small only if the four values of each node are read as one variable.
marginals_agree(Count, Wording) :-
    seed(Count),
    numlist(1, Count, Nodes),
    maplist(comb_node, Nodes, Network),
    network_clauses(Network, Plain),
    reworded(Wording, Plain, Clauses),
    with_program(Clauses, Module,
                 findall(Node-Value-P,
                         probability(Module:value(Node, Value), P, [given(Module:value(Count, 1)), memory_limit(200 000 000)]),
                         Found)),
    length(Found, Marginals),
    expect(Marginals =:= 4*Count),
    Middle is Count//2,
    eliminated(sum, Network, [Count-1], Given),
    forall(member(Middle-Value-P, Found), ( eliminated(sum, Network, [Middle-Value, Count-1], Joint), near(P, Joint/Given) )).

reworded(plain, Clauses, Clauses).
reworded(cycle, Clauses, [(value(N, V) :- detour(N, V), toll $ p(0.5)), (detour(N, V) :- value(N, V))|Clauses]).
reworded(wrapper, Clauses, [(draw(Key, Row, Value) :- one_of(Key, Value, Row))|Wrapped]) :-
    mapsubterms([one_of(K, V, R), draw(K, R, V)]>>true, Clauses, Wrapped),
    expect(Wrapped \== Clauses).

% Most nodes are functions of their parents, as the gates of a diagnostic network are.
with_gates(node(Node, Size, Parents, Rows), node(Node, Size, Parents, Final)) :-
    (   Parents \== [], \+ one_in(3)
    ->  findall(Given-Row,
                ( member(Given-_, Rows),
                  max_list(Given, Most),
                  findall(P, ( between(1, Size, Value), ( Value =:= min(Most, Size) -> P = 1.0 ; P = 0.0 ) ), Row) ),
                Final)
    ;   Final = Rows
    ).

best_state_agrees(case([], Findings-(Count/Values)-Seed)) :-
    seed(Seed),
    random_network(Count, Values, 30, Drawn),
    maplist(with_gates, Drawn, Network),
    findall((value(Node, Value) :- maplist(value, Parents, Given), state(Node, Value) $ 0, row(Node, Given, Value) $ p(P)),
            ( member(node(Node, _, Parents, Rows), Network), member(Given-Row, Rows), nth1(Value, Row, P), P > 0 ),
            Rules),
    pairs_keys_values(Findings, Seen, Found),
    numlist(1, Count, Nodes),
    eliminated(max, Network, Findings, Best),
    with_program([(:- inconsistent state(N, A), state(N, B), dif(A, B)), (some_value(N) :- value(N, _))|Rules], Module,
                 (   abduce(Module:( maplist(value, Seen, Found), maplist(some_value, Nodes) ), _, Cost, [proof(assumptions)])
                 ->  near(exp(-Cost), Best)
                 ;   expect(Best =:= 0)
                 )).

% The same, with a choice for each row. Only the elimination of variables is fast at this size.
best_rows_agree(case([], Findings-(Count/Values)-Seed)) :-
    seed(Seed),
    random_network(Count, Values, 30, Drawn),
    maplist(with_gates, Drawn, Network),
    network_clauses(Network, Clauses),
    pairs_keys_values(Findings, Seen, Found),
    numlist(1, Count, Nodes),
    eliminated(max, Network, Findings, Best),
    with_tuning(['OPTIMISER_METHODS'-2, 'LONGEST_READ_BODY'-64],
                with_program([(some_value(N) :- between(1, Values, V), value(N, V))|Clauses], Module,
                             (   abduce(Module:( maplist(value, Seen, Found), maplist(some_value, Nodes) ), _, Cost,
                                        [proof(assumptions)])
                             ->  near(exp(-Cost), Best)
                             ;   expect(Best =:= 0)
                             ))).

% A grammar in Chomsky's normal form, with 4 categories.
grammar_case(case([], Seed-Length)) :-
    pick_between(1, 1000000, Seed),
    pick_between(25, 45, Length).

random_rule(Head, rule(Head, Body, Cost)) :-
    ( member(Word, [a, b, c]), Body = [Word] ; between(1, 5, _), several(2, 2, pick_between(1, 4), [L, R]), Body = L-R ),
    pick([1, 2, 3, 5, 8, 300], Cost).

category(Number, Name) :-
    atom_concat(c, Number, Name).

random_sentence(Seed-Length, Rules, Words) :-
    seed(Seed),
    findall(Rule, ( between(1, 4, Head), random_rule(Head, Rule) ), Rules),
    several(Length, Length, pick([a, b, c]), Words).

grammar_clauses(Rules, Clauses) :-
    findall((Name --> Symbols, { penalty(Cost) }),
            ( member(rule(Head, Body, Cost), Rules),
              category(Head, Name),
              ( Body = L-R -> maplist(category, [L, R], [Left, Right]), Symbols = (Left, Right) ; Symbols = Body )
            ),
            Clauses).

% A hint is paid once, and makes a word free. The end is empty, for a penalty or for a price.
like_cky_with_hints(case([], Sentence)) :-
    random_sentence(Sentence, Rules, Words),
    maplist(pick([2, 20, 100000]), [Hint, Gap]),
    cky(Rules, Words, Plain-_),
    cky([rule(2, [a], 0)|Rules], Words, Helped-_),
    Best is min(Plain, Helped+Hint) + min(Gap, 30),
    grammar_clauses(Rules, Clauses),
    More = [(c2 --> [a], { hint $ Hint }), (top --> c1, end), (end --> { penalty(30) }), (end --> { gap $ Gap })],
    append(Clauses, More, Program),
    with_program(Program, Module, ( once(abduce(phrase(Module:top, Words), _, Found)), expect(Found =:= Best) )).

like_cky(case([], Sentence)) :-
    random_sentence(Sentence, Rules, Words),
    cky(Rules, Words, Best-Total),
    grammar_clauses(Rules, Clauses),
    with_program(Clauses, Module,
                 ( once(abduce(phrase(Module:c1, Words), _, Found)),
                   expect(Found =:= Best),
                   total_cost(phrase(Module:c1, Words), Sum),
                   near(Sum, Total) )).

% A cell holds the least cost, and the cost of the sum.
cky(Rules, Words, Result) :-
    length(Words, Length),
    trie_new(Cells),
    forall(( between(1, Length, Width), Last is Length-Width, between(0, Last, From), between(1, 4, Head) ),
           ( To is From+Width,
             findall(Way, way(Rules, Words, Cells, Head, From, To, Way), Ways),
             pairs_keys_values(Ways, Bests, Totals),
             min_list(Bests, Best),
             min_list(Totals, Least),
             aggregate_all(sum(exp(max(-700, Least-Each))), member(Each, Totals), Share),
             Total is Least-log(Share),
             trie_insert(Cells, cell(Head, From, To), Best-Total) )),
    trie_lookup(Cells, cell(1, 0, Length), Result).

way(Rules, Words, Cells, Head, From, To, Best-Total) :-
    member(rule(Head, Body, Cost), Rules),
    (   Body = [Word]
    ->  To =:= From+1,
        nth0(From, Words, Word),
        Best-Total = Cost-Cost
    ;   Body = Left-Right,
        First is From+1,
        Last is To-1,
        between(First, Last, Middle),
        trie_lookup(Cells, cell(Left, From, Middle), B1-T1),
        trie_lookup(Cells, cell(Right, Middle, To), B2-T2),
        Best is Cost+B1+B2,
        Total is Cost+T1+T2
    ).

graph_case(Nodes, case([], Seed-Nodes)) :-
    pick_between(1, 1000000, Seed).

like_dijkstra(Shape, Step, case([], Seed-Count)) :-
    seed(Seed),
    findall(edge(From, To, Cost),
            ( between(1, Count, From), between(1, 4, Turn),
              ( Turn =:= 1 -> To is From+1 ; pick_between(-20, 20, Jump), To is From+Jump ),
              between(1, Count, To),
              ( Shape == acyclic -> To > From ; true ),
              pick_between(1, 99, Cost) ),
            Drawn),
    sort(Drawn, Edges),
    singleton_heap(Heap, 0, 1),
    dijkstra(Heap, Edges, [], Count, Expected),
    copy_term(Step, step(A, B, C, Pay)),
    with_program([path(Z, Z), (path(A, End) :- edge(A, B, C), Pay, path(B, End))|Edges], Module,
                 once(abduce(Module:path(1, Count), _, Found))),
    expect(Found == Expected).

dijkstra(Heap0, Edges, Done, End, Cost) :-
    get_from_heap(Heap0, Distance, Node, Heap1),
    (   Node == End
    ->  Cost = Distance
    ;   memberchk(Node, Done)
    ->  dijkstra(Heap1, Edges, Done, End, Cost)
    ;   findall(Far-To, ( member(edge(Node, To, Length), Edges), Far is Distance+Length ), Steps),
        foldl([Far-To, In, Out]>>add_to_heap(In, Far, To, Out), Steps, Heap1, Heap),
        dijkstra(Heap, Edges, [Node|Done], End, Cost)
    ).

% Cores alone are exponential on a path, so the draw must not stop the relaxation.
over_assumed_edges(Methods, Case) :-
    with_tuning(['OPTIMISER_METHODS'-Methods, 'MOST_RANK'-1024],
                like_dijkstra(cyclic, step(A, B, C, go(A, B, C) $ C), Case)).

% Some 30 arcs, of which some pairs share an event, and some are there for sure.
like_subset_sums(Closure, case([], Seed-Count)) :-
    seed(Seed),
    findall(Arc, ( between(1, Count, A), between(A, Count, B), A < B, \+ one_in(3), random_arc(A, B, Arc) ), Arcs),
    findall(Rule, closure_rule(Closure, Arcs, Rule), Rules),
    Everything is 1<<Count - 1,
    trie_new(Known),
    with_program(Rules, Module,
                 forall(between(2, Count, Node),
                        ( aggregate_all(sum(P), ( between(1, Everything, Set), Set /\ 1 =:= 1, Set>>(Node-1) /\ 1 =:= 1,
                                                  just_reaches(Arcs, Known, Set, Everything, P) ), Expected),
                          probability(Module:reached(Node), Found),
                          expect(abs(Found-Expected) < 1.0e-10) ))).

closure_rule(linear, _, reached(1)).
closure_rule(linear, Arcs, (reached(To) :- reached(From), Event)) :- member(arc(From, To, Event, _), Arcs).
closure_rule(transitive, _, (reached(To) :- path(1, To))).
closure_rule(transitive, _, (path(From, To) :- path(Middle, To), path(From, Middle))).
closure_rule(transitive, Arcs, (path(From, To) :- Event)) :- member(arc(From, To, Event, _), Arcs).

knows(A, B) :- between(1, 9, A), between(A, 9, B), A < B, met(A, B) $ p(0.2).
knows(A, B) :- knows(B, A).
knows(A, C) :- knows(A, B), knows(B, C), A \== C.

random_arc(A, B, arc(From, To, Event, P)) :-
    pick([both, both, each, each, sure], Kind),
    pick([0.2, 0.5, 0.7], Shared),
    member(From-To, [A-B, B-A]),
    (   Kind == both -> P = Shared, Event = (up(A, B) $ p(P))
    ;   Kind == sure, From < To -> P = 1, Event = true
    ;   pick([0.1, 0.3, 0.6], P), Event = (way(From, To) $ p(P))
    ).

% Within one set of nodes, node 1 reaches just those of another. Sets are bits.
just_reaches(Arcs, Known, Set, Within, P) :-
    reaches_all(Arcs, Known, Set, All),
    foldl([arc(From, To, _, Q), P0, P1]>>( Set>>(From-1) /\ (Within - Set)>>(To-1) /\ 1 =:= 1 -> P1 is P0*(1-Q) ; P1 = P0 ),
          Arcs, All, P).

reaches_all(Arcs, Known, Set, P) :-
    (   trie_lookup(Known, Set, P)
    ->  true
    ;   aggregate_all(sum(Q), ( between(1, Set, Part), Part < Set, Part /\ 1 =:= 1, Part /\ Set =:= Part,
                                just_reaches(Arcs, Known, Part, Set, Q) ), Less),
        P is 1-Less,
        trie_insert(Known, Set, P)
    ).

:- begin_tests(real_size).

test(networks)        :- for_random(12, network_case(80, 4), like_elimination).
test(many_values)     :- for_random(8, network_case(20, 70), like_elimination).
test(all_marginals)   :- forall(member(Wording, [plain, cycle, wrapper]), marginals_agree(40, Wording)).
test(best_rows)       :- for_random(12, network_case(60, 3), best_rows_agree).
test(best_states)     :- for_random(12, network_case(60, 3), best_state_agrees).
test(long_sentences)  :- for_random(8, grammar_case, like_cky).
test(with_hints)      :- for_random(20, graph_case(12), like_cky_with_hints).
test(tolls)           :- for_random(8, graph_case(400), like_dijkstra(cyclic, step(_, _, C, penalty(C)))).
test(assumed_edges)   :- for_random(8, graph_case(300), over_assumed_edges(63)).
test(bounds_alone)    :- forall(( member(Method, [8, 16]), between(1, 4, Seed) ), over_assumed_edges(Method, case([], Seed-300))).
test(reachability)    :- for_random(12, graph_case(8), like_subset_sums(linear)).
test(transitivity)    :- for_random(12, graph_case(5), like_subset_sums(transitive)).

% Each literal is called in four ways. States that kept those apart would take over 300 MB.
test(calling_patterns) :-
    probability(knows(1, 2), P, [memory_limit(100_000_000)]),
    expect(abs(P-0.572545482314) < 1.0e-10).

:- end_tests(real_size).
