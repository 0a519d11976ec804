:- module(abduce_unit,
          [ new_unit/1,                 % -Unit
            goal_class/4,               % +Unit, +Module, +Goal, -Class
            need_declarations/2,        % +Unit, +Module
            need_all_reached/2,         % +Unit, +Goal
            reference/3,                % +Unit, +Key, -Reference
            next_pending/4,             % +Unit, -Key, -Id, -Index
            take_needs/2,               % +Unit, -Needs
            unit_batch/2                % +Unit, ?Batch
          ]).
:- use_module(cache, [cached/3, cache/5, new_id/1, stamp/2]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(reach, [reached_predicates/2, runs_in_prolog/1]).
:- use_module(library(apply), [maplist/2]).

/** <module> The state of one compilation

A unit numbers the predicates that have yet to be compiled, and gathers the
cache entries that the present one needs. Its arguments are changed in
place, so a compilation must not backtrack over reference/3.
*/

%!  new_unit(-Unit:compound) is det.
%!  unit_batch(+Unit:compound, ?Batch:blob) is det.
%
%   Batch is bound once the pending predicates are linked.

new_unit(unit(none, 0, [], [], _Batch, goal)).

unit_batch(unit(_, _, _, _, Batch, _), Batch).

need(Unit, Id) :-
    arg(4, Unit, Needs),
    setarg(4, Unit, [Id|Needs]).

%!  take_needs(+Unit:compound, -Needs:list(positive_integer)) is det.

take_needs(Unit, Needs) :-
    arg(4, Unit, Gathered),
    sort(Gathered, Needs),
    setarg(4, Unit, []).

%!  reference(+Unit:compound, +Key, -Reference) is det.
%
%   Reference is handle(Batch, Index), or within a batch just the index.

reference(Unit, Key, Reference) :-
    Unit = unit(Local, _, _, _, _, _),
    (   Local \== none,
        trie_lookup(Local, Key, Id-Index)
    ->  local_reference(Unit, Index, Reference)
    ;   cached(Key, Id, Handle)
    ->  Reference = Handle
    ;   add_pending(Unit, Key, Id, Index),
        local_reference(Unit, Index, Reference)
    ),
    need(Unit, Id).

local_reference(unit(_, _, _, _, Batch, Place), Index, Reference) :-
    (   Place == goal
    ->  Reference = handle(Batch, Index)
    ;   Reference = Index
    ).

add_pending(Unit, Key, Id, Index) :-
    Unit = unit(Known, Index, Pending, _, _, _),
    (   Known == none
    ->  trie_new(Local),
        setarg(1, Unit, Local)
    ;   Local = Known
    ),
    new_id(Id),
    trie_insert(Local, Key, Id-Index),
    Count is Index+1,
    copy_term(Key, Own),
    setarg(2, Unit, Count),
    setarg(3, Unit, [pending(Own, Id, Index)|Pending]).

%!  next_pending(+Unit:compound, -Key, -Id:positive_integer, -Index:nonneg) is semidet.

next_pending(Unit, Key, Id, Index) :-
    arg(3, Unit, [pending(Key, Id, Index)|Pending]),
    setarg(3, Unit, Pending),
    setarg(6, Unit, batch).

%!  need_declarations(+Unit:compound, +Module:atom) is det.

need_declarations(Unit, Module) :-
    declarations_id(Module, Id),
    need(Unit, Id).

declarations_id(Module, Id) :-
    Key = declarations(Module),
    (   cached(Key, Id, _)
    ->  true
    ;   stamp(Key, Stamp),
        new_id(Id),
        cache(Key, Id, true, Stamp, [])
    ).

%!  goal_class(+Unit:compound, +Module:atom, +Goal:callable, -Class) is det.
%
%   Class says who runs Goal:
%
%     - chart(Key)
%     - meta(Key, Specification)
%       The chart, with some arguments qualified by their module.
%     - special
%       The compiler knows what it means.
%     - prolog(Home)

goal_class(Unit, Module, Goal, Class) :-
    functor(Goal, Name, Arity, _),
    class_entry(Module, Name, Arity, Id, Found),
    Class = Found,
    (   Found = chart(predicate(Module, _, _))
    ->  true                            % the predicate's own entry has the same stamp
    ;   need(Unit, Id)
    ).

%!  need_all_reached(+Unit:compound, +Goal:compound) is det.
%
%   Goal is left to Prolog, and a change to anything that it reaches may undo that.

need_all_reached(Unit, Goal) :-
    reached_predicates(Goal, Predicates),
    maplist(need_predicate(Unit), Predicates).

need_predicate(Unit, Module:Name/Arity) :-
    class_entry(Module, Name, Arity, Id, _),
    need(Unit, Id).

class_entry(Module, Name, Arity, Id, Class) :-
    Key = class(Module, Name, Arity),
    (   cached(Key, Id, Class)
    ->  true
    ;   functor(Head, Name, Arity),
        classify(Module, Head, Class),
        stamp(Key, Stamp),
        declarations_id(Module, Declarations),
        new_id(Id),
        cache(Key, Id, Class, Stamp, [Declarations])
    ).

classify(Module, Head, Class) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)),
    (   is_special(Home, Name, Arity)
    ->  Class = special
    ;   \+ predicate_property(Module:Head, defined)
    ->  (   is_special(abduce_annotations, Name, Arity)
        ->  Class = special
        ;   Class = chart(predicate(Module, Name, Arity))
        )
    ;   runs_in_prolog(Module:Head)
    ->  (   \+ \+ declared(Module, abducible(Head, _))
        ->  Class = chart(predicate(Module, Name, Arity))
        ;   Class = prolog(Home)
        )
    ;   predicate_property(Home:Head, meta_predicate(Specification))
    ->  Class = meta(predicate(Home, Name, Arity), Specification)
    ;   Class = chart(predicate(Home, Name, Arity))
    ).

is_special(abduce_annotations, $, 2).
is_special(abduce_annotations, $, 4).
is_special(abduce_annotations, penalty, 1).
is_special(abduce_annotations, gap_construct, 3).
is_special(dif, dif, 2).
is_special(apply, maplist, _).
is_special(apply, foldl, _).
is_special(yall, >>, _).
is_special(yall, /, _).
is_special(dcg_high_order, sequence, _).
is_special(dcg_high_order, optional, _).
is_special(dcg_high_order, foreach, _).
