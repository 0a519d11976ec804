:- module(bench_repair, []).
:- use_module(library(abduce)).
:- use_module(support/corpora).
:- use_module(support/measure).

/** <module> Repair at unit costs, on sentences that need it and on those that do not */

benchmark(mending) :-
    usual_corpus(Name),
    load_corpus(Name, Sentences),
    findall(phrase(Name:start, Words), member(sentence(Words, _), Sentences), Goals),
    partition(has_no_parse, Goals, Broken, Sound),
    Repair = [repair([insert(1), delete(1), replace(1)])],
    maplist(mended_right(Repair), Broken),
    median_time(maplist(first_cost(Repair), Broken, _), Mending),
    length(Broken, BrokenCount),
    corpus_target(Name, under(seconds(1.0)), Target),
    report("mending ~d of ~w"-[BrokenCount, Name], seconds(Mending), none, Target),
    findall(0, member(_, Sound), Free),
    mean_time(3, maplist(first_cost([]), Sound, Free), Without),
    mean_time(3, maplist(first_cost(Repair), Sound, Free), With),
    length(Sound, SoundCount),
    report("repair on ~d sound sentences"-[SoundCount], seconds(With),
           seconds(Without)-'the same without repair', at_least(1 / 1.5)).

has_no_parse(Goal) :-
    count_proofs(Goal, 0).

first_cost(Options, Goal, Cost) :-
    once(abduce(Goal, _, Found, Options)),
    Cost = Found.

mended_right(Repair, phrase(Start, Words)) :-
    expect(abduce(phrase(Start, Words), Proof, Cost, Repair)),
    expect(( Proof = repaired(Edits, _), length(Edits, Cost), Cost > 0 )),
    proof_words(Proof, Mended),
    expect(\+ has_no_parse(phrase(Start, Mended))).
