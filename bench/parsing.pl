:- module(bench_parsing, []).
:- use_module(library(abduce)).
:- use_module(peers/tabling).
:- use_module(support/corpora).
:- use_module(support/measure).
:- use_module(rules/ambiguous, []).
:- use_module(rules/records, []).

/** <module> Plain DCGs, beside tabling and phrase/2

Tabling only recognises a sentence, while we count all its parses.
*/

benchmark(generated)   :- race(generated, 2, none).
benchmark(atis)        :- race(atis, 1, at_least(20)).
benchmark(commandtalk) :- race(commandtalk, 1, at_least(20)).
benchmark(alvey)       :- race(alvey, 40, at_least(300)).
benchmark(alvey_whole) :-
    load_corpus(alvey, Sentences),
    cpu_time(maplist(counts_right(alvey), Sentences), Seconds),
    length(Sentences, Count),
    report("alvey, all ~d sentences"-[Count], seconds(Seconds), none, none).
benchmark(ambiguous) :-
    % The last word is one too many, so only the whole chart can refuse the row.
    findall(a, between(1, 400, _), Words, [end, end]),
    module_property(ambiguous_rules, file(File)),
    load_tabled(File),
    cpu_time(\+ tabled_accepts(row, Words), Peer),
    median_time(\+ abduce(phrase(ambiguous_rules:row, Words), _, _), Ours),
    report('s --> s, s on 400 words', seconds(Ours), seconds(Peer)-tabling, at_least(10)).
benchmark(linear) :-
    findall(Kind-N, ( between(1, 100 000, N), Turn is N mod 3, nth0(Turn, [name, size, date], Kind) ),
            Records),
    once(phrase(record_rules:records(Records), Words)),
    Parse = phrase(record_rules:records(Found), Words),
    median_time(( Parse, Found == Records ), Peer),
    median_time(( abduce(Parse, _, _), Found == Records ), Ours),
    report('deterministic, 400,000 words', seconds(Ours), seconds(Peer)-'phrase/2', at_least(0.5)),
    median_time(( abduce(Parse, _, _, [proof(assumptions)]), Found == Records ), Flat),
    report('the same, with no proof', seconds(Flat), seconds(Peer)-'phrase/2', at_least(0.33)).

% Takes every Step-th sentence, where tabling would need minutes for all.
race(Name, Step, Target) :-
    load_corpus(Name, All),
    findall(Sentence, ( nth0(N, All, Sentence), N mod Step =:= 0 ), Sentences),
    maplist(counts_right(Name), Sentences),
    median_time(maplist(counts_right(Name), Sentences), Ours),
    module_property(Name, file(File)),
    load_tabled(File),
    cpu_time(maplist(peer_agrees, Sentences), Peer),
    length(Sentences, Count),
    report("~w, ~d sentences"-[Name, Count], seconds(Ours), seconds(Peer)-tabling, Target).

counts_right(Name, sentence(Words, Parses)) :-
    count_proofs(phrase(Name:start, Words), Count),
    expect(Count = Parses).

peer_agrees(sentence(Words, Parses)) :-
    (   tabled_accepts(start, Words)
    ->  expect(Parses > 0)
    ;   expect(Parses =:= 0)
    ).
