:- module(bench_threads, []).
:- use_module(library(abduce)).
:- use_module(library(process), [process_create/3]).
:- use_module(library(prolog_code), [comma_list/2]).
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
% Sentences without a parse are left out, since explaining them takes far longer than parsing.
benchmark(corpus_runner) :-
    usual_corpus(Name),
    corpus(Name, Grammar, Sentences),
    setup_call_cleanup(tmp_file_stream(utf8, Input, Out),
                       forall(( between(1, 100, _), member(sentence(Words, Parses), Sentences), Parses \== 0 ),
                              ( atomic_list_concat(Words, ' ', Line), writeln(Out, Line) )),
                       close(Out)),
    maplist(runner_time(Grammar, Input), [1, 2], [One, Two]),
    report("corpus.pl, ~w 100 times over"-[Name], seconds(Two),
           seconds(One)-'1 thread, loading included', none).
benchmark(parallel_search) :-
    findall(Module:goal, ( between(1, 6, Seed), hard_problem(Seed, Module) ), Goals),
    once(comma_list(Goal, Goals)),
    maplist(search_time(Goal, _Optimum), [1, 2], [One, Two]),
    report('6 large graphs in one goal, threads(2)', seconds(Two), seconds(One)-'threads(1)', none).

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

search_time(Goal, Optimum, Threads, Seconds) :-
    expect(optimum(Threads, Goal, Optimum)),
    median_wall_time(optimum(Threads, Goal, Optimum), Seconds).

optimum(Threads, Goal, Optimum) :-
    once(abduce(Goal, _, Cost, [threads(Threads)])),
    Cost = Optimum.
