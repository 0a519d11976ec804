:- module(abduce_watch,
          [ stamp/3,                    % +Subject, +Moment, -Stamp
            observe/3                   % +Subject, -Value, -Kind
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module('../source/declarations', [declaration_stores/2, declared/2]).
:- use_module(reach, [is_library_module/1, runs_at_home/1]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> What compiled code is read from, and how a change to it shows

The subject of a watch is `Module:Head`, for a predicate as Module sees it,
or declarations(Module). Its stamp is cheap to read, and moves with every
change. Its value is all that the compiler concludes from it, apart from
the clauses, so callers stay compiled for as long as the value stays.
*/

%!  stamp(+Subject:compound, +Moment, -Stamp) is det.
%
%   Moment is `settled`, or else names the present moment of a transaction,
%   which hides its changes from the generations and may take them back.
%   Stamp is `gone` if the module is, since asking would create it again.

stamp(Module:Head, Moment, Stamp) :-
    (   current_module(Module)
    ->  predicate_stamp(Moment, Module:Head, Stamp)
    ;   Stamp = gone
    ).
stamp(declarations(Module), Moment, Stamp) :-
    (   current_module(Module)
    ->  declaration_stores(Module, Stores),
        maplist(predicate_stamp(Moment), Stores, Stamp)
    ;   Stamp = gone
    ).

% The generation stays as it was when a file takes away its clauses, and after abolish/1. Two empty
% predicates may have the same one, so they are told apart by their modules.
predicate_stamp(Moment, Head, Stamp) :-
    (   predicate_attribute(Head, number_of_clauses, Count)
    ->  (   Moment \== settled,
            predicate_attribute(Head, dynamic, 1)
        ->  Stamp = Moment
        ;   Count > 0
        ->  predicate_attribute(Head, last_modified_generation, Generation),
            Stamp = Generation-Count
        ;   predicate_attribute(Head, imported, Home)
        ->  Stamp = empty(Home)
        ;   Stamp = empty
        )
    ;   predicate_attribute(Head, defined, 1)
    ->  Stamp = without_clauses
    ;   Stamp = undefined
    ).

%!  observe(+Subject:compound, -Value, -Kind:atom) is det.
%
%   The Value of a predicate is its class, as in goal_class/4. Kind is
%   `volatile_watch` if Subject can change while the database's generation
%   stays, and else `watch`.

observe(Module:Head, Class, Kind) :-
    predicate_property(Module:Head, implementation_module(Home)),
    ( predicate_property(Module:Head, defined) -> Defined = true ; Defined = false ),
    classify(Defined, Module, Home, Head, Class),
    (   ( Defined == false ; is_volatile(Module, Home, Head) )
    ->  Kind = volatile_watch
    ;   Kind = watch
    ).
observe(declarations(Module), Digest-Kinds, watch) :-
    findall(Declaration, declared(Module, Declaration), All),
    findall(Kind, ( member(Declaration, All), functor(Declaration, Kind, _) ), Each),
    sort(Each, Kinds),
    variant_sha1(All, Digest).

% An import or dynamic/1 can define what is undefined, or hide what is inherited. Thread-local
% clauses change with the thread that asks.
is_volatile(Module, _, Head) :-
    predicate_attribute(Module:Head, thread_local, 1).
is_volatile(Module, Home, Head) :-
    Home \== Module,
    \+ is_library_module(Home),
    import_module(Module, Parent),
    predicate_attribute(Parent:Head, defined, 1).

classify(Defined, Module, Home, Head, Class) :-
    functor(Head, Name, Arity),
    (   is_special(Home, Name, Arity)
    ->  Class = special
    ;   Defined == false
    ->  (   is_special(abduce_annotations, Name, Arity)
        ->  Class = special
        ;   Class = chart(predicate(Module, Name, Arity))
        )
    ;   Home \== abduce_choice,
        runs_at_home(Home:Head)
    ->  Class = prolog(Home)
    ;   predicate_attribute(Home:Head, meta_predicate, Specification)
    ->  Class = meta(predicate(Home, Name, Arity), Specification)
    ;   Home \== Module,
        predicate_attribute(Home:Head, transparent, 1)
    ->  Class = prolog(Home)
    ;   Class = chart(predicate(Home, Name, Arity))
    ).

is_special(abduce_annotations, $, 2).
is_special(abduce_annotations, $, 4).
is_special(abduce_annotations, penalty, 1).
is_special(abduce_annotations, gap_construct, 3).
is_special(abduce_lattice, lattice_phrase, 3).
is_special(abduce_choice, one_of, 3).
is_special(pure_input, phrase_from_file, _).
is_special(pure_input, phrase_from_stream, 2).
is_special(dif, dif, 2).
is_special(apply, maplist, _).
is_special(apply, foldl, _).
is_special(yall, >>, _).
is_special(yall, /, _).
is_special(dcg_high_order, sequence, _).
is_special(dcg_high_order, optional, _).
is_special(dcg_high_order, foreach, _).
