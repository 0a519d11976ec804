:- module(abduce_fact_table,
          [ table_parts/4,              % +Head, -Chunk, -First, -Clauses
            chunk_clauses/3             % +Head, +Count, -Clauses
          ]).
:- use_module(cache, [forget/1, new_id/1, note/2, noted/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- autoload(library(solution_sequences), [limit/2]).

/** <module> Large tables of facts that grow at the end

Most of such a table is compiled once, as a chunk. If its first and last
facts are still in their places, nothing between them has changed, and only
the facts added since are read.
*/

%!  table_parts(+Head:compound, -Chunk:compound, -First:positive_integer, -Clauses:list) is semidet.
%
%   Clauses are the facts after Chunk, from number First on. Fails unless
%   Head is a large dynamic table.

table_parts(Module:Head, Chunk, First, Clauses) :-
    predicate_property(Module:Head, number_of_clauses(Count)),
    Count >= 1000,
    predicate_property(Module:Head, dynamic),
    predicate_property(Module:Head, number_of_rules(0)),
    functor(Head, Name, Arity),
    Key = table(Module, Name, Arity),
    nth_clause(Module:Head, 1, Front),
    (   noted(Key, Known),
        grown(Known, Module:Head, Front, Count, Chunk, Tail)
    ->  true
    ;   forall(noted(Key, table(Old, _, _, _, _)), forget(Old)),
        new_id(Serial),
        Chunk = chunk(Module, Name, Arity, Count, Serial),
        Tail = []
    ),
    nth_clause(Module:Head, Count, Back),
    maplist(fact(Module), Tail, Clauses),
    note(Key, table(Chunk, Front, Count, Back, Tail)),
    arg(4, Chunk, Compiled),
    First is Compiled+1.

% Finding a clause by its number walks the table, so many new ones are better read afresh.
grown(table(Chunk, Front, Before, Back, Known), Head, Front, Count, Chunk, Tail) :-
    Count-Before =< 64,
    arg(4, Chunk, Compiled),
    Count-Compiled =< 1000,
    nth_clause(Head, Before, There),
    There == Back,
    Next is Before+1,
    findall(Clause, ( between(Next, Count, Number), nth_clause(Head, Number, Clause) ), Added),
    append(Known, Added, Tail).

fact(Module, Clause, Head-true) :-
    clause(Module:Head, true, Clause).

%!  chunk_clauses(+Head:compound, +Count:nonneg, -Clauses:list) is det.

chunk_clauses(Module:Head, Count, Clauses) :-
    findall(Head-Body, limit(Count, clause(Module:Head, Body)), Clauses).
