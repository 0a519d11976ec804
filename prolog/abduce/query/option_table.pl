:- module(abduce_option_table,
          [ takes_option/2,             % ?Predicate, ?Name
            term_expansion/2            % +Directive, -Expanded
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).

/** <module> Which predicate takes which option

Options are checked against this table, predicate_options/3 is declared from it,
and a test holds the PlDoc to it.
*/

%!  takes_option(?Predicate:compound, ?Name:atom) is nondet.

takes_option(Predicate, Name) :-
    options(Predicate, Groups),
    member(Group, Groups),
    ( group(Group, Names) -> member(Name, Names) ; Name = Group ).

options(abduce/4,          [limits, effort, shape, distinct, minimal, max_cost, status, proof, statistics]).
options(explain/4,         Groups) :- options(abduce/4, Groups).
options(probability/3,     [limits, effort, given, cost]).
options(likeliest/3,       [limits, effort, given, cost]).
options(posteriors/3,      [limits, effort, given]).
options(likeliest_world/4, [limits, effort, given]).
options(learn/3,           [limits, effort, rounds, fixed, tolerance, prior, cost]).
options(train/3,           [limits, effort, shape, rounds, fixed, errors]).

group(limits, [max_depth, time_limit, max_edges, memory_limit]).
group(effort, [threads, progress]).
group(shape,  [strategy, repair]).

type(strategy,     callable).
type(distinct,     oneof([explanation, answer, proof])).
type(minimal,      any).
type(max_cost,     any).
type(max_depth,    nonneg).
type(time_limit,   any).
type(status,       -any).
type(proof,        oneof([full, assumptions])).
type(progress,     boolean).
type(threads,      positive_integer).
type(repair,       list).
type(max_edges,    nonneg).
type(memory_limit, nonneg).
type(statistics,   -any).
type(given,        callable).
type(cost,         -float).
type(rounds,       nonneg).
type(fixed,        list).
type(tolerance,    number).
type(prior,        number).
type(errors,       -integer).

%!  term_expansion(+Directive:compound, -Expanded:compound) is semidet.
%
%   In a module that imports this, `:- options_of(Name/Arity)` declares the options
%   in the last argument.

term_expansion((:- options_of(Name/Arity)), (:- predicate_options(Name/Arity, Arity, Options))) :-
    findall(Option, ( takes_option(Name/Arity, Key), type(Key, Type), Option =.. [Key, Type] ), Options).
