:- module(bench_den, []).
:- use_module(library(abduce)).
:- use_module(peers/backtracking).
:- use_module(support/measure).
:- use_module(rules/spoken, []).

/** <module> Table 2 of Den (1994), on a rule set of our own

As in the paper, a backtracking method is measured in derivation steps over
its whole search, a chart in edges, and each is shown as a share of top-down.
*/

benchmark(table_2) :-
    read_rules(spoken_rules),
    rule_counts(Chain, NonChain),
    format("~nDen's Table 2, with our own ~d chain and ~d other rules~n", [Chain, NonChain]),
    print_cells(['noun phrases', 'top-down', 'head-driven', 'full chart', 'ordered chart', best_first]),
    forall(sentence(Phrases, Words), table_row(Phrases, Words)),
    print_cells(['Den, for 4', 876, '442 (0.50)', '238 (0.27)', '203 (0.23)', '']),
    nl.

sentence(1, [soseki, katta]).
sentence(2, [taro, ga, soseki, katta]).
sentence(3, [taro, ga, kyoto, de, soseki, katta]).
sentence(4, [kinou, taro, ga, kyoto, de, soseki, katta]).

table_row(Phrases, Words) :-
    Goal = s(Words, [], _),
    maplist(steps(Goal, Cost), [top_down, head_driven], [TopDown, HeadDriven]),
    maplist(edges(Goal, Cost), [exhaustive, ordered, best_first], Edges),
    maplist(share(TopDown), [HeadDriven|Edges], Shares),
    print_cells([Phrases, TopDown|Shares]).

steps(Goal, Cost, Method, Steps) :-
    expect(count_steps(aggregate_all(min(Found), derive(Method, Goal, Found), Cost), Steps)).

edges(Goal0, Cost, Strategy, Edges) :-
    copy_term(Goal0, Goal),
    once(abduce(spoken_rules:Goal, _, Found, [strategy(Strategy), statistics(Statistics)])),
    expect(Found == Cost),
    get_dict(edges, Statistics, Edges).

share(TopDown, Count, Text) :-
    format(string(Text), "~d (~2f)", [Count, Count / TopDown]).

print_cells(Cells) :-
    format("~w~t~14|~t~w~10+~t~w~16+~t~w~16+~t~w~16+~t~w~16+~n", Cells).
