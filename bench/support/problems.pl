:- module(bench_problems,
          [ random_problem/3,           % +Shape, +Seed, -Problem
            load_problem/2              % +Module, +Problem
          ]).
:- use_module(library(abduce)).
:- use_module(library(random), [random_between/3, randseq/3]).
:- use_module(data, [load_terms/2]).

/** <module> Random propositional abduction problems */

%!  random_problem(+Shape, +Seed:integer, -Problem) is det.
%
%   Problem is `problem(Prices, Rules, Clashes)`, with lists of `Cause-Price`,
%   `Head-Body` and `Cause-Cause`. The atom to prove is `goal`. Shape is
%
%     - cover(Causes, Symptoms): each symptom has four possible causes;
%     - graph(Width, Goals, Clashes): three layers of AND/OR nodes over the
%       causes, and pairs of causes that exclude each other.

random_problem(Shape, Seed, problem(Prices, Rules, Clashes)) :-
    set_random(seed(Seed)),
    arg(1, Shape, Causes),
    findall(node(0, N)-Price, ( between(1, Causes, N), random_between(1, 100, Price) ), Prices),
    findall(Rule, random_rule(Shape, Rule), Rules),
    findall(Clash, random_clash(Shape, Clash), Clashes).

random_rule(cover(_, Symptoms), goal-Body) :-
    findall(node(1, N), between(1, Symptoms, N), Body).
random_rule(cover(Causes, Symptoms), node(1, N)-[Cause]) :-
    between(1, Symptoms, N),
    random_nodes(0, 4, Causes, Possible),
    member(Cause, Possible).
random_rule(graph(Width, Goals, _), goal-Body) :-
    random_nodes(3, Goals, Width, Body).
random_rule(graph(Width, _, _), node(Layer, N)-Body) :-
    between(1, 3, Layer),
    between(1, Width, N),
    random_between(2, 3, Alternatives),
    between(1, Alternatives, _),
    random_between(1, 3, Length),
    Below is Layer - 1,
    random_nodes(Below, Length, Width, Body).

random_clash(graph(Width, _, Clashes), One-Other) :-
    between(1, Clashes, _),
    random_nodes(0, 2, Width, [One, Other]).

random_nodes(Layer, Count, Width, Nodes) :-
    randseq(Count, Width, Numbers),
    findall(node(Layer, N), member(N, Numbers), Nodes).

%!  load_problem(+Module:atom, +Problem) is det.

load_problem(Module, Problem) :-
    findall(Term, problem_term(Problem, Term), Terms),
    load_terms(Module, Terms).

problem_term(problem(Prices, _, _), (:- abducible Cause $ Price)) :-
    member(Node-Price, Prices),
    proposition(Node, Cause).
problem_term(problem(_, Rules, _), (Head :- Body)) :-
    member(Node-Nodes, Rules),
    maplist(proposition, [Node|Nodes], [Head|Literals]),
    comma_list(Body, Literals).
problem_term(problem(_, _, Clashes), (:- inconsistent One, Other)) :-
    member(A-B, Clashes),
    maplist(proposition, [A, B], [One, Other]).

proposition(goal, goal).
proposition(node(Layer, N), Name) :-
    format(atom(Name), 'node_~d_~d', [Layer, N]).
