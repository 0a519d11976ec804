:- module(bench_generation, []).
:- use_module(library(abduce)).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(peers/backtracking).
:- use_module(support/measure).
:- use_module(rules/reports, []).

/** <module> The first sentence for a meaning */

benchmark(wordings) :-
    first_wording_edges(10, Few),
    first_wording_edges(100, Many),
    Linear is 10 * Few,
    report('10 parts of two wordings each', edges(Few), none, none),
    report('100 parts of two wordings each', edges(Many), edges(Linear)-'ten times 10 parts',
           at_least(0.9)).
benchmark(reports) :-
    read_rules(report_rules),
    expect(derive(head_driven, s(come(taro), _, []), _)),
    race_from(8).

first_wording_edges(Count, Edges) :-
    findall(item(N), between(1, Count, N), Parts),
    first_statistic(edges, phrase(list(Parts), Words), [strategy(ordered)], Edges),
    expect(( abduce(phrase(list(Parsed), Words), _, _), Parsed == Parts )).

list([Part]) --> part(Part).
list([Part, Next|Parts]) --> part(Part), [and], list([Next|Parts]).

part(item(N)) --> [item, N].
part(item(N)) --> [number, N].

% Deeper and deeper, for as long as the peer finishes in five seconds.
race_from(Depth) :-
    nested_meaning(Depth, Meaning),
    (   catch(call_with_time_limit(5, cpu_time(derive(head_driven, s(Meaning, Said, []), _), Peer)),
              time_limit_exceeded, fail)
    ->  mean_time(20, ( abduce(phrase(report_rules:s(Meaning), Words), _, _), Words == Said ), Ours),
        (   Peer > 0.1
        ->  Target = at_least(10)
        ;   Target = none
        ),
        report("generating ~d nested reports"-[Depth], seconds(Ours),
               seconds(Peer)-'semantic-head-driven, backtracking', Target),
        Deeper is Depth + 4,
        race_from(Deeper)
    ;   true
    ).

nested_meaning(0, come(hanako)) :-
    !.
nested_meaning(Depth, think(taro, Report)) :-
    Less is Depth - 1,
    nested_meaning(Less, Report).
