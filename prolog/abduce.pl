:- module(abduce,
          [ abduce/3,                   % :Goal, -Proof, ?Cost
            abduce/4,                   % :Goal, -Proof, ?Cost, +Options
            count_proofs/2,             % :Goal, -Count
            next_words/3,               % :NonTerminal, +Prefix, -Words
            op(650, xfx, $),
            op(1150, fx, abducible),
            op(1150, fx, inconsistent),
            op(1150, fx, chain_predicate),
            op(1150, fx, gap_category)
          ]).
:- set_module(base(system)).
:- reexport(abduce/source/annotations, [($)/2, ($)/4, penalty/1]).
:- reexport(abduce/source/declarations,
            [(abducible)/1, (inconsistent)/1, (chain_predicate)/1, (gap_category)/1]).
:- reexport(abduce/proof/contents, [proof_assumptions/2, proof_words/2, proof_tree/2]).
:- reexport(abduce/proof/print, [print_proof/1]).
:- reexport(abduce/proof/dot, [proof_dot/2]).
:- reexport(abduce/query/residual, [residual_program/2]).
:- reexport(abduce/inspect/chart_view, [print_chart/2]).
:- reexport(abduce/inspect/why_not, [why_not/1]).
:- use_module(abduce/messages, []).
:- use_module(abduce/host/sandboxed, []).
:- use_module(abduce/host/saved_state, []).
:- use_module(abduce/query/option_table, [term_expansion/2]).
:- use_module(abduce/query/options, [options_settings/4]).
:- use_module(abduce/query/prefix, [words_after/4]).
:- use_module(abduce/query/query, [solution_at/4]).
:- use_module(abduce/query/survey, [proof_count/2]).
:- use_module(library(error), [must_be/2]).

/** <module> Cost-based abduction, parsing and generation

Write ordinary clauses and grammar rules, mark what may be assumed and at
what cost, and ask for the cheapest explanation:

```
outage :- hot, dark.
hot  :- surge $ 5.
hot  :- dust $ 3.
dark :- surge $ 5.
dark :- wear $ 3.

?- abduce(outage, Proof, Cost).
```

The first answer costs 5, since one surge explains both signs. The same
chart parses left-recursive and ambiguous grammars, fills gaps, mends
ill-formed input and generates text. The manual is in the pack's folder
`docs`.
*/

:- meta_predicate
    abduce(:, -, ?),
    abduce(:, -, ?, +),
    count_proofs(:, -),
    next_words(:, +, -).

:- options_of(abduce/4).

%!  abduce(:Goal:callable, -Proof:compound, ?Cost:number) is nondet.
%!  abduce(:Goal:callable, -Proof:compound, ?Cost:number, +Options:list) is nondet.
%
%   Proof explains Goal at Cost: the sum of its penalties and of its
%   distinct assumptions, each paid once at the lowest price at which
%   Proof assumed it. Explanations come on backtracking, cheapest first
%   and each once. A cut frees the search. Options:
%
%     - strategy(+Strategy)
%       `best_first` (default), `ordered`, `exhaustive` or beam(Width).
%       All but the beam are exact, and give the same costs.
%     - distinct(+What)
%       One solution for each `explanation` (default), `answer` or `proof`.
%     - minimal(+Pattern)
%       Leave out a solution if an earlier one had the same answer, and
%       its assumptions that match Pattern are all in this one.
%     - max_cost(+Cost)
%       Only solutions that cost at most Cost.
%     - max_depth(+Depth)
%       At most Depth clause applications on any path from Goal.
%     - time_limit(+Seconds)
%       When time is up, give the best solutions found so far. With none,
%       throw `time_limit_exceeded`.
%     - status(-Status)
%       `optimal` if no cheaper solution is left out, else bounded(Least).
%     - proof(+What)
%       The `full` proof (default), or only its `assumptions`.
%     - threads(+Count)
%       Let the search use up to Count threads.
%     - progress(+Boolean)
%       Report the bounds of a long search.
%     - repair(+Edits)
%       Mend the input of phrase/2 by any of insert(Cost), delete(Cost)
%       and replace(Cost).
%     - max_edges(+Count)
%     - memory_limit(+Bytes)
%       Past these, raise a resource error. Bytes defaults to the flag
%       `table_space`.
%     - statistics(-Dict)
%       The `edges` and `bytes` used so far, and the process's `cpu` seconds.

abduce(Goal, Proof, Cost) :-
    abduce(Goal, Proof, Cost, []).

abduce(Goal, Proof, Cost, Options) :-
    options_settings(abduce/4, Options, Cost, Settings),
    solution_at(Goal, Settings, Proof, Cost).

%!  count_proofs(:Goal:callable, -Count:number) is det.
%
%   Count is the number of proofs of Goal that assume and miss nothing, or
%   `inf`. They are counted without being listed.

count_proofs(Goal, Count) :-
    proof_count(Goal, Counted),
    Count = Counted.

%!  next_words(:NonTerminal:callable, +Prefix:list, -Words:list) is semidet.
%
%   Words are the sorted words that can follow Prefix in some sentence of
%   NonTerminal. A variable stands for a word that nothing constrains.
%   Fails if no sentence begins with Prefix.

next_words(NonTerminal, Prefix, Words) :-
    must_be(list, Prefix),
    words_after(NonTerminal, Prefix, plain, Found),
    Words = Found.
