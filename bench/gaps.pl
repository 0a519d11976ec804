:- module(bench_gaps, []).
:- use_module(library(abduce)).
:- use_module(peers/tabling).
:- use_module(support/measure).
:- use_module(rules/relatives, []).
:- use_module(rules/threaded, []).

/** <module> Nested relative clauses, beside a grammar that threads its gaps */

benchmark(relatives) :-
    module_property(threaded_rules, file(File)),
    load_tabled(File),
    forall(between(1, 8, Depth), compare_times(Depth)),
    forall(between(1, 8, Depth), compare_edges(Depth)).

compare_times(Depth) :-
    phrase(nested_sentence(Depth), Words),
    count_proofs(phrase(threaded_rules:s, Words), Parses),
    mean_time(200, count_proofs(phrase(relative_rules:s, Words), Parses), Ours),
    mean_time(20, tabled_accepts(s, Words), Peer),
    report("~d nested relatives"-[Depth], seconds(Ours),
           seconds(Peer)-'threaded, under tabling', at_least(10)).

compare_edges(Depth) :-
    phrase(nested_sentence(Depth), Words),
    first_statistic(edges, phrase(relative_rules:s, Words), [strategy(exhaustive)], Ours),
    first_statistic(edges, phrase(threaded_rules:s, Words), [strategy(exhaustive)], Peer),
    report("~d nested relatives"-[Depth], edges(Ours),
           edges(Peer)-'threaded, on our engine', above(1)).

nested_sentence(Depth) --> nested(Depth), [slept].

% Gaps for the object and for the subject take turns.
nested(0) -->
    !,
    [the, dog].
nested(Depth) -->
    { Less is Depth - 1 },
    (   { Depth mod 2 =:= 1 }
    ->  [the, man, who], nested(Less), [saw, in, the, park]
    ;   [the, man, who, saw], nested(Less), [in, the, park]
    ).
