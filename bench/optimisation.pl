:- module(bench_optimisation, []).
:- use_module(library(abduce)).
:- use_module(peers/clingo).
:- use_module(support/measure).
:- use_module(support/problems).

/** <module> Proved optima of hard propositional problems, beside clingo */

benchmark(cover) :-
    race('set cover', cover(55, 110), [usc, bb], at_least(10)).
benchmark(dag) :-
    race('AND/OR graphs', graph(70, 14, 0), [bb, usc], at_least(2)).
benchmark(clash) :-
    race('graphs with constraints', graph(70, 14, 45), [bb, usc], at_least(1)).

% Hardness varies a hundredfold between seeds, so the times of five are added.
race(Label, Shape, Strategies, Target) :-
    aggregate_all(times(sum(Ours), sum(Peer)),
                  ( between(1, 5, Seed), times(Shape, Strategies, Seed, Ours, Peer) ),
                  times(OurTotal, PeerTotal)),
    report("~w, 5 seeds"-[Label], seconds(OurTotal),
           seconds(PeerTotal)-'clingo, the better of bb and usc', Target).

times(Shape, Strategies, Seed, Ours, Peer) :-
    random_problem(Shape, Seed, Problem),
    clingo_optimum(Problem, Strategies, Optimum, Peer),
    gensym(problem_, Module),
    load_problem(Module, Problem),
    cpu_time(abduce(Module:goal, _, Cost), Ours),
    expect(Cost == Optimum).
