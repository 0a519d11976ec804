:- module(abduce_cache,
          [ with_cache/1,               % :Goal
            epoch/1,                    % -Epoch
            present_epoch/1,            % -Epoch
            begin_epoch/0,
            rules_version/1,            % -Version
            discount_changes/1,         % +Count
            code_symbol/2,              % +Key, -Id
            code_key/2,                 % ?Id, -Key
            watched/4,                  % +Subject, +Care, -Id, -Value
            check_below/1,              % +Ids
            check_all/0,
            are_current/1,              % +Watches
            forget_symbols/1,           % +Ids
            note/2,                     % +Key, +Value
            noted/2,                    % +Key, -Value
            findall_noted/4,            % +Key, ?Template, :Goal, -List
            keep_notes/1                % :Test
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module('../foreign', []).
:- use_module(watch, [observe/3, stamp/3]).
:- use_module(library(lists), [member/2]).

/** <module> The symbols of compiled code, and the watches that keep it true

The engine holds a graph of symbols (c/swi/symbols.h), and this module says
what each stands for: the code of a key of definition.pl, or a watch of
watch.pl. Asking every watch at each query would be slow, so those that a
query reaches are asked once in an epoch. A new epoch begins when anything
at all has changed in the database. Tries hold it all, since asserting
would itself count as a change.
*/

:- meta_predicate
    with_cache(0),
    findall_noted(+, ?, 0, -),
    keep_notes(1).

:- dynamic tries/2, notes/1, probe/0.   % Ids by key, and Entries by id
:- volatile tries/2, notes/1.

create_tries :-
    retractall(tries(_, _)),
    retractall(notes(_)),
    trie_new(Ids),
    trie_new(Entries),
    trie_new(Notes),
    assertz(tries(Ids, Entries)),
    assertz(notes(Notes)),
    begin_epoch.

%!  note(+Key, +Value) is det.
%!  noted(+Key, -Value) is semidet.
%
%   What is remembered beside the symbols. Outside with_cache/1, only
%   integers may be read.

note(Key, Value) :-
    once(notes(Notes)),
    put(Notes, Key, Value).

noted(Key, Value) :-
    once(notes(Notes)),
    trie_lookup(Notes, Key, Value).

%!  findall_noted(+Key, ?Template, :Goal:callable, -List:list) is det.
%
%   findall/3, once in an epoch for each Key.

findall_noted(Key, Template, Goal, List) :-
    epoch(Epoch),
    with_mutex(abduce_cache,
               (   noted(Key, Epoch-List)
               ->  true
               ;   findall(Template, Goal, List),
                   note(Key, Epoch-List)
               )).

% In SWI-Prolog 9.0.4, trie_update/3 miscounts the atoms of a compound value that it replaces.
put(Trie, Key, Value) :-
    (   integer(Value)
    ->  true
    ;   ignore(trie_delete(Trie, Key, _))
    ),
    trie_update(Trie, Key, Value).

% SWI-Prolog 9.0.4 can abort if it collects garbage while trie_gen/3 copies a compound value.
entry(Trie, Key, Value) :-
    trie_gen(Trie, Key),
    trie_lookup(Trie, Key, Value).

%!  keep_notes(:Test:callable) is det.
%
%   Forgets each note whose key fails Test. The trie is replaced, since other
%   threads may be reading it.

keep_notes(Test) :-
    once(clause(notes(Old), true, Clause)),
    trie_new(New),
    forall(( entry(Old, Key, Value), call(Test, Key) ), trie_insert(New, Key, Value)),
    asserta(notes(New)),
    erase(Clause).

%!  epoch(-Epoch:positive_integer) is det.
%!  begin_epoch is det.

epoch(Epoch) :-
    get_flag(abduce_epoch, Epoch).

begin_epoch :-
    epoch(Old),
    New is Old+1,
    set_flag(abduce_epoch, New).

%!  present_epoch(-Epoch:positive_integer) is det.
%
%   The same, once all changes so far have been noticed.

present_epoch(Epoch) :-
    with_mutex(abduce_cache, notice_changes),
    epoch(Epoch).

%!  rules_version(-Version:nonneg) is det.
%
%   It moves with each change that a watch sees, except to dynamic clauses, and
%   with each file that is loaded.

rules_version(Version) :-
    get_flag(abduce_rules_version, Version).

next_rules_version :-
    flag(abduce_rules_version, Version, Version+1).

%!  with_cache(:Goal:callable) is semidet.
%
%   Runs Goal alone, with the epoch up to date.

with_cache(Goal) :-
    with_mutex(abduce_cache, catch(undisturbed(8, Goal), Ball, interrupted(Ball))).

% Some watches may count as asked, and not have been.
interrupted(Ball) :-
    begin_epoch,
    throw(Ball).

:- meta_predicate undisturbed(+, 0), with_static_code(0).

% If another thread changes the rules while they are read, they are read again: they might be a mix
% of two versions. One that never stops asserting is waited for only so long.
undisturbed(Tries, Goal) :-
    notice_changes,
    (   once(with_static_code(Goal)),
        (   abduce_foreign:'$abduce_compiled_bytes'(0)
        ;   Tries =:= 1
        ;   current_transaction(_)
        ;   epoch(Epoch),
            notice_changes,
            epoch(Epoch)
        )
    ->  true
    ;   Tries > 1,
        Fewer is Tries-1,
        undisturbed(Fewer, Goal)
    ).

% Under the flag iso, clause/2 refuses static predicates.
with_static_code(Goal) :-
    (   current_prolog_flag(iso, true)
    ->  setup_call_cleanup(set_prolog_flag(iso, false), once(Goal), set_prolog_flag(iso, true))
    ;   call(Goal)
    ).

% Outside a transaction, the probe itself moves the database's generation by two. A declaration
% such as dynamic/1 moves nothing, but may add a predicate.
notice_changes :-
    current_transaction(_),
    !,
    begin_epoch,
    set_flag(abduce_generation, 0).
notice_changes :-
    assertz(probe, Clause),
    erase(Clause),
    predicate_attribute(abduce_cache:probe, last_modified_generation, Now),
    statistics(predicates, Predicates),
    get_flag(abduce_generation, Before),
    (   Now =:= Before+2,
        get_flag(abduce_predicates, Predicates)
    ->  true
    ;   begin_epoch,
        set_flag(abduce_predicates, Predicates)
    ),
    set_flag(abduce_generation, Now).

%!  discount_changes(+Count:nonneg) is det.
%
%   The cache has asserted or erased Count clauses of its own, which need not
%   begin an epoch.

discount_changes(Count) :-
    get_flag(abduce_generation, Before),
    After is Before+Count,
    set_flag(abduce_generation, After).

%!  code_symbol(+Key, -Id:nonneg) is det.
%!  code_key(?Id:nonneg, -Key) is nondet.
%
%   A new symbol is blank.

code_symbol(Key, Id) :-
    tries(Ids, _),
    (   trie_lookup(Ids, Key, Id)
    ->  true
    ;   add_symbol(code, Key, code(Key), Id)
    ).

code_key(Id, Key) :-
    tries(_, Entries),
    (   var(Id)
    ->  entry(Entries, Id, code(Key))
    ;   trie_lookup(Entries, Id, code(Key))
    ).

add_symbol(Kind, Key, Entry, Id) :-
    tries(Ids, Entries),
    abduce_foreign:'$abduce_symbol'(Kind, Id),
    trie_insert(Entries, Id, Entry),
    trie_insert(Ids, Key, Id).

%!  forget_symbols(+Ids:list(nonneg)) is det.

forget_symbols(Freed) :-
    next_rules_version,
    tries(Ids, Entries),
    forall(( member(Id, Freed), trie_delete(Entries, Id, Entry) ),
           ( arg(1, Entry, Key), ignore(trie_delete(Ids, Key, _)) )).

%!  watched(+Subject:compound, +Care:atom, -Id:nonneg, -Value) is det.
%
%   Id is the watch on Subject. Value is true of this epoch or, if Care is
%   `fresh`, of this moment.

watched(Subject, Care, Id, Value) :-
    tries(Ids, Entries),
    epoch(Epoch),
    (   trie_lookup(Ids, Subject, Id)
    ->  true
    ;   add_symbol(watch, Subject, watch(Subject, gone, gone, watch), Id)
    ),
    trie_lookup(Entries, Id, watch(_, _, Known, Kind)),
    (   Known == gone
    ->  renew(Id, Value)
    ;   (   abduce_foreign:'$abduce_check'(Id, Epoch)
        ;   Kind-Care == volatile_watch-fresh
        )
    ->  check([Id]),
        trie_lookup(Entries, Id, watch(_, _, Checked, _)),
        (   Checked == gone
        ->  renew(Id, Value)
        ;   Value = Checked
        )
    ;   Value = Known
    ).

% Observing may create the module or autoload the predicate, so the stamp is read after it. That is
% still before anyone reads the clauses.
renew(Id, Value) :-
    tries(_, Entries),
    trie_lookup(Entries, Id, watch(Subject, _, _, _)),
    observe(Subject, Value, Kind),
    moment(Moment),
    stamp(Subject, Moment, Stamp),
    record_change(Id, watch(Subject, Stamp, Value, Kind)).

% A stamp of a large predicate takes time, so one that is known to be good is used again.
renew_at(Now, Id, Subject) :-
    (   Now == gone
    ->  record_change(Id, watch(Subject, gone, gone, watch))
    ;   Now = _-_
    ->  observe(Subject, Value, Kind),
        record_change(Id, watch(Subject, Now, Value, Kind))
    ;   renew(Id, _)
    ).

record_change(Id, Entry) :-
    tries(_, Entries),
    trie_lookup(Entries, Id, watch(_, _, Old, _)),
    Entry = watch(Subject, _, New, Kind),
    (   Old =@= New
    ->  OnlyClauses = true
    ;   OnlyClauses = false
    ),
    (   (   Old == gone
        ;   OnlyClauses == true,
            Subject = _:_,
            predicate_property(Subject, dynamic)
        )
    ->  true
    ;   next_rules_version
    ),
    abduce_foreign:'$abduce_changed'(Id, Kind, OnlyClauses),
    sig_atomic(put(Entries, Id, Entry)).

moment(Moment) :-
    (   current_transaction(_)
    ->  epoch(Epoch),
        Moment = transaction(Epoch)
    ;   Moment = settled
    ).

%!  check_below(+Ids:list(nonneg)) is det.
%!  check_all is det.
%
%   Asks the watches that Ids reach, or all, unless this epoch has. The code
%   that a change concerns becomes blank.

check_below(Ids) :-
    epoch(Epoch),
    abduce_foreign:'$abduce_unchecked'(Ids, Epoch, Watches),
    check(Watches).

check_all :-
    tries(_, Entries),
    findall(Id, entry(Entries, Id, watch(_, _, _, _)), Watches),
    check_below(Watches).

check(Watches) :-
    ignore(are_current(Watches)).

%!  are_current(+Watches:list(nonneg)) is semidet.
%
%   Asks all of Watches, and fails if any had changed.

are_current([]) :-
    !.
are_current(Watches) :-
    tries(_, Entries),
    moment(Moment),
    ask(Watches, Entries, Moment, Changed),
    var(Changed).

ask([], _, _, _).
ask([Id|Ids], Entries, Moment, Changed) :-
    trie_lookup(Entries, Id, watch(Subject, Before, _, _)),
    stamp(Subject, Moment, Now),
    (   Now == Before
    ->  true
    ;   Changed = true,
        renew_at(Now, Id, Subject)
    ),
    ask(Ids, Entries, Moment, Changed).

:- initialization(create_tries, now).
