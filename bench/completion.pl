:- module(bench_completion, []).
:- use_module(library(abduce)).
:- use_module(peers/tabling).
:- use_module(support/corpora).
:- use_module(support/measure).

/** <module> The words that can follow a ten-word prefix */

benchmark(next_words) :-
    usual_corpus(Name),
    load_corpus(Name, Sentences),
    Count = 10,
    findall(Prefix, limit(Count, ten_word_prefix(Name, Sentences, Prefix)), Prefixes),
    module_property(Name, file(File)),
    load_tabled_prefixes(File),
    cpu_time(maplist(tabled_next_words(start), Prefixes, Expected), PeerTotal),
    median_time(maplist(next_words(Name:start), Prefixes, Expected), OurTotal),
    Ours is OurTotal / Count,
    Peer is PeerTotal / Count,
    corpus_target(Name, under(seconds(0.005)), Target),
    report("next_words on ~w, mean of ~d"-[Name, Count], seconds(Ours),
           seconds(Peer)-'a prefix grammar under tabling', Target).

ten_word_prefix(Name, Sentences, Prefix) :-
    length(Prefix, 10),
    member(sentence(Words, _), Sentences),
    append(Prefix, [_|_], Words),
    \+ count_proofs(phrase(Name:start, Words), 0).
