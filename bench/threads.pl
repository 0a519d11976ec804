:- module(bench_threads, []).
:- use_module(library(abduce)).
:- use_module(library(process), [process_create/3]).
:- use_module(library(thread), [concurrent_forall/3]).
:- use_module(support/corpora).
:- use_module(support/measure).
:- use_module(support/problems).

/** <module> Two threads beside one, by the clock */

benchmark(parallel_queries) :-
    usual_corpus(Name),
    load_corpus(Name, Sentences),
    maplist(count_parses(Name), Sentences),
    maplist(corpus_time(Name, Sentences), [1, 2], [One, Two]),
    report("~w 100 times over, 2 threads"-[Name], seconds(Two), seconds(One)-'1 thread', at_least(1.8)).
benchmark(corpus_runner) :-
    usual_corpus(Name),
    corpus(Name, Grammar, Sentences),
    setup_call_cleanup(tmp_file_stream(utf8, Input, Out),
                       forall(( between(1, 100, _), member(sentence(Words, _), Sentences) ),
                              ( atomic_list_concat(Words, ' ', Line), writeln(Out, Line) )),
                       close(Out)),
    maplist(runner_time(Grammar, Input), [1, 2], [One, Two]),
    report("corpus.pl, ~w 100 times over"-[Name], seconds(Two),
           seconds(One)-'1 thread, loading included', none).
benchmark(parallel_search) :-
    findall(Module, ( between(1, 3, Seed), hard_problem(Seed, Module) ), Modules),
    maplist(search_time(Modules, _Optima), [1, 2], [One, Two]),
    report('3 large graphs, threads(2)', seconds(Two), seconds(One)-'threads(1)', at_least(1.6)).

corpus_time(Name, Sentences, Threads, Seconds) :-
    median_wall_time(concurrent_forall(between(1, 100, _),
                                       maplist(count_parses(Name), Sentences),
                                       [threads(Threads)]),
                     Seconds).

count_parses(Name, sentence(Words, Parses)) :-
    count_proofs(phrase(Name:start, Words), Parses).

runner_time(Grammar, Input, Threads, Seconds) :-
    module_property(bench_threads, file(Here)),
    absolute_file_name('../examples/corpus.pl', Runner, [relative_to(Here)]),
    current_prolog_flag(executable, Prolog),
    atom_concat('--threads=', Threads, Flag),
    median_wall_time(process_create(Prolog, [Runner, Flag, start, Grammar, Input], [stdout(null)]),
                     Seconds).

hard_problem(Seed, Module) :-
    random_problem(graph(90, 18, 0), Seed, Problem),
    gensym(problem_, Module),
    load_problem(Module, Problem).

search_time(Modules, Optima, Threads, Seconds) :-
    Search = maplist(optimum(Threads), Modules, Optima),
    expect(Search),
    median_wall_time(Search, Seconds).

optimum(Threads, Module, Optimum) :-
    once(abduce(Module:goal, _, Cost, [threads(Threads)])),
    Cost = Optimum.
