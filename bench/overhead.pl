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
benchmark(first_query) :-
    forall(member(Shape, ['one predicate', 'as many predicates']),
           ( findall(Rule, ( between(0, 100 000, N), many_rules(Shape, N, Rule) ), Rules),
             terms_file([(:- use_module(library(abduce)))|Rules], File),
             gensym(many_, Module),
             cpu_time(load_files(Module:File, []), Load),
             cpu_time(abduce(Module:step(0), _, 1, [proof(assumptions)]), First),
             report("first query on 100,000 rules, ~w"-[Shape], seconds(First), seconds(Load)-'loading them',
                    at_least(0.5)) )).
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

many_rules(Shape, N, (Head :- Body)) :-
    step_literal(Shape, N, Head),
    Next is N+1,
    ( N < 100 000 -> step_literal(Shape, Next, Body) ; Body = (last $ 1) ).

step_literal(Shape, N, Literal) :-
    (   ( N =:= 0 ; Shape == 'one predicate' )
    ->  Literal = step(N)
    ;   atom_concat(step_, N, Literal)
    ).

wet :- rain $ 1.

available(Part) :- stock(Part, _).
available(Part) :- ordered(Part) $ 5.
