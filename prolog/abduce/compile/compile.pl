:- module(abduce_compile,
          [ compile_goals/4,            % +Module, +Head, +Bodies, -Compiled
            select/6                    % +Closure, +Needed, +Style, +Count, -Handle, -Data
          ]).
:- use_module(body, [clause_items//3]).
:- use_module(cache, [with_cache/1, cache_batch/2, stamp/2]).
:- use_module(definition, [definition/4, constraint_reference/3]).
:- use_module(emit, [clause_steps/4]).
:- use_module('../foreign', []).
:- use_module(skeleton, [skeleton//2]).
:- use_module(unit, [new_unit/1, next_pending/4, reference/3, take_needs/2, unit_batch/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(pairs), [pairs_values/2]).

/** <module> Compiling all that a goal can reach and the cache lacks
*/

%!  compile_goals(+Module:atom, +Head:compound, +Bodies:list, -Compiled:pair) is det.
%
%   Compiled is Steps-Constraint, with a list of steps for each of Bodies.

compile_goals(Module, Head, Bodies, Steps-Constraint) :-
    with_cache(compile_goals(Module, Head, Bodies, Steps, Constraint)).

compile_goals(Module, Head, Bodies, Steps, Constraint) :-
    new_unit(Unit),
    maplist(goal_steps(Unit, Module, Head), Bodies, Steps),
    constraint_reference(Unit, Module, Constraint),
    compile_pending(Unit).

goal_steps(Unit, Module, Head, Body, Steps) :-
    clause_items(Body, in(Unit, Module, plain, query), none, Items, []),
    clause_steps(Unit, Head, Items, Steps).

%!  select(+Closure, +Needed, +Style:atom, +Count:nonneg, -Handle:compound, -Data:list) is det.
%
%   Handle is a predicate that calls Closure, given Data and Count more
%   arguments. The engine asks this when it reaches call/N.

select(Qualified, Needed, Style, Count, Handle, Data) :-
    must_be_bound(Needed),
    strip_module(Qualified, Module, Closure),
    must_be(callable, Closure),
    skeleton(Closure, Skeleton, Bindings, []),
    term_variables(Skeleton, Data),
    closure_key(Style, Module, Skeleton, Count, Key),
    copy_term_nat(Key, Plain),
    with_cache(compile_key(Plain, Handle)),
    maplist(bind, Bindings).

must_be_bound(Needed) :-
    strip_module(Needed, _, Plain),
    (   var(Plain)
    ->  instantiation_error(Plain)
    ;   Plain = Module:_
    ->  must_be(atom, Module)
    ;   Plain = closures(Closures)
    ->  maplist(must_be_bound, Closures)
    ;   true
    ).

closure_key(gapped, Module, Skeleton, Count, gapped(closure(Module, grammar, Skeleton, Written))) :-
    !,
    Written is Count-1.
closure_key(Style, Module, Skeleton, Count, closure(Module, Style, Skeleton, Count)).

bind(unify(Data, Data)).

compile_key(Key, Handle) :-
    new_unit(Unit),
    reference(Unit, Key, Handle),
    compile_pending(Unit).

compile_pending(Unit) :-
    take_needs(Unit, _),
    definitions(Unit, Numbered, Entries),
    (   Entries == []
    ->  true
    ;   keysort(Numbered, Sorted),
        pairs_values(Sorted, Definitions),
        unit_batch(Unit, Batch),
        abduce_foreign:'$abduce_link'(Definitions, Batch),
        sig_atomic(cache_batch(Batch, Entries))
    ).

% The stamp is read first, so that a change during the reading is noticed next time.
definitions(Unit, Numbered, Entries) :-
    (   next_pending(Unit, Key, Id, Index)
    ->  stamp(Key, Stamp),
        copy_term(Key, Scratch),
        definition(Scratch, Unit, Header, Clauses),
        take_needs(Unit, Needs),
        Numbered = [Index-(Header-Clauses)|MoreNumbered],
        Entries = [entry(Key, Id, Index, Stamp, Needs)|MoreEntries],
        !,
        definitions(Unit, MoreNumbered, MoreEntries)
    ;   Numbered = [],
        Entries = []
    ).
