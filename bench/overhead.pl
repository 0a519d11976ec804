:- module(bench_overhead, []).
:- use_module(library(abduce)).
:- use_module(support/corpora).
:- use_module(support/data).
:- use_module(support/measure).

/** <module> What a query costs apart from its search */

:- dynamic stock/2.

benchmark(compile) :-
    largest_grammar(Name, File),
    cpu_time(use_module(File), Load),
    cpu_time(count_proofs(phrase(Name:start, []), 0), First),
    report("first query on ~w"-[Name], seconds(First), seconds(Load)-'loading the file', at_least(1)).
benchmark(small_query) :-
    Tiny = abduce(wet, _, 1),
    mean_time(10 000, Tiny, Alone),
    largest_grammar(Name, File),
    use_module(File),
    Refusal = (\+ abduce(phrase(Name:start, []), _, _)),
    expect(Refusal),
    mean_time(10 000, Tiny, Beside),
    report("tiny query beside ~w"-[Name], seconds(Beside), seconds(Alone)-'the same, alone',
           under(seconds(50.0e-6))),
    mean_time(10 000, Refusal, Empty),
    report("empty input to ~w"-[Name], seconds(Empty), none, under(seconds(50.0e-6))).
benchmark(assertz) :-
    forall(between(1, 100 000, Part), assertz(stock(Part, 1))),
    cpu_time(abduce(available(1), _, 0), First),
    cpu_time(forall(between(100 001, 100 100, Part),
                    ( assertz(stock(Part, 1)), abduce(available(Part), _, 0) )),
             Total),
    Next is Total / 100,
    report('assertz into 100,000 facts, query', seconds(Next), seconds(First)-'the first query', none).

largest_grammar(Name, File) :-
    (   has_data
    ->  Name = commandtalk
    ;   Name = generated
    ),
    corpus(Name, File, _).

wet :- rain $ 1.

available(Part) :- stock(Part, _).
available(Part) :- ordered(Part) $ 5.
