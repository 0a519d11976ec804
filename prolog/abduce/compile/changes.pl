:- module(abduce_changes,
          [ follow_changes/3,           % +Head, +Size, -Log
            is_followed/1,              % +Log
            stop_following/1,           % +Log
            logged_changes/4,           % +Log, :IsKnown, -Changes, -Records
            forget_changes/2            % +Records, -Count
          ]).
:- set_module(base(system)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2]).
:- use_module(library(lists), [member/2, reverse/2, subtract/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> A log of the clauses that a dynamic predicate gains and loses

The log is itself in the database, so it is committed or undone together
with a transaction's changes.
*/

:- meta_predicate logged_changes(+, 1, -, -).

:- dynamic
    listener/3,                         % Log, Head, MostChanges
    overflowed/1,                       % Log
    change/3.                           % Log, Action, Clause
:- volatile listener/3, overflowed/1, change/3.

%!  follow_changes(+Head:compound, +Size:nonneg, -Log:nonneg) is det.
%
%   Head has Size clauses. Its log is given up when reading them all again
%   would cost little more.

follow_changes(Module:Head, Size, Log) :-
    flag(abduce_logs, Log, Log+1),
    Most is max(4096, Size//4),
    assertz(listener(Log, Module:Head, Most)),
    functor(Head, Name, Arity),
    prolog_listen(Module:Name/Arity, log_change(Log)).

log_change(Log, Action, Clause) :-
    (   memberchk(Action, [asserta, assertz, retract]),
        \+ overflowed(Log)
    ->  assertz(change(Log, Action, Clause)),
        flag(abduce_changes, Count, Count+1),
        (   Count mod 4096 =:= 0
        ->  forall(is_too_long(Long), overflow(Long))
        ;   true
        )
    ;   true
    ).

is_too_long(Log) :-
    listener(Log, _, Most),
    aggregate_all(count, change(Log, _, _), Count),
    Count > Most.

overflow(Log) :-
    assertz(overflowed(Log)),
    retractall(change(Log, _, _)).

%!  is_followed(+Log:nonneg) is semidet.
%!  stop_following(+Log:nonneg) is det.

is_followed(Log) :-
    \+ overflowed(Log).

stop_following(Log) :-
    forall(( retract(listener(Log, Module:Head, _)), current_module(Module) ),
           ( functor(Head, Name, Arity), prolog_unlisten(Module:Name/Arity, log_change(Log)) )),
    retractall(change(Log, _, _)),
    retractall(overflowed(Log)).

%!  logged_changes(+Log:nonneg, :IsKnown:callable, -Changes:compound, -Records:list) is semidet.
%
%   Changes is changes(Front, Back, Retracted): the clauses that are new at
%   each end, in their order, and the known ones that have gone. The log may
%   begin before the known clauses were read. Fails if it has been given up.

logged_changes(Log, IsKnown, changes(Front, Back, Retracted), Records) :-
    findall((Action-Clause)-Record, clause(change(Log, Action, Clause), true, Record), Pairs),
    is_followed(Log),
    pairs_keys_values(Pairs, Changes, Records),
    findall(Clause, member(retract-Clause, Changes), Gone),
    include(IsKnown, Gone, Retracted),
    added(asserta, Changes, Gone, IsKnown, Backwards),
    reverse(Backwards, Front),
    added(assertz, Changes, Gone, IsKnown, Back).

:- meta_predicate added(+, +, +, 1, -).

added(Action, Changes, Gone, IsKnown, Added) :-
    findall(Clause, ( member(Action-Clause, Changes), \+ clause_property(Clause, erased) ), All),
    exclude(IsKnown, All, New),
    subtract(New, Gone, Added).

%!  forget_changes(+Records:list, -Count:nonneg) is det.

forget_changes(Records, Count) :-
    length(Records, Count),
    maplist(erase, Records).
