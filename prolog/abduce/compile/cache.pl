:- module(abduce_cache,
          [ with_cache/1,               % :Goal
            cached/3,                   % +Key, -Id, -Value
            cache/5,                    % +Key, +Id, +Value, +Stamp, +Needs
            cache_batch/2,              % +Batch, +Entries
            distrust/0,
            forget/1,                   % +Key
            new_id/1,                   % -Id
            stamp/2,                    % +Key, -Stamp
            epoch/1,                    % -Epoch
            note/2,                     % +Key, +Value
            noted/2                     % +Key, -Value
          ]).
:- use_module('../source/declarations', [declared/2]).
:- use_module('../foreign', []).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> What has been compiled, for as long as it is true

An entry has a stamp, which changes with what it was read from, and the
ids of the entries that it needs. Asking every stamp at each query would be
slow, so they are asked only in a new epoch, which begins when anything at
all has changed in the database. Tries hold it all, since asserting would
itself count as a change.
*/

:- meta_predicate with_cache(0).

:- dynamic tries/3, probe/0.            % Values, Entries, Notes
:- volatile tries/3.

create_tries :-
    retractall(tries(_, _, _)),
    trie_new(Values),
    trie_new(Entries),
    trie_new(Notes),
    assertz(tries(Values, Entries, Notes)),
    forall(member(Name, [epoch, generation, id, newest, anonymous, collected]), note(Name, 0)).

%!  note(+Key, +Value) is det.
%!  noted(+Key, -Value) is semidet.
%
%   What is remembered beside the entries. Outside with_cache/1, only
%   integers may be read.

note(Key, Value) :-
    tries(_, _, Notes),
    put(Notes, Key, Value).

% In SWI-Prolog 9.0.4, trie_update/3 miscounts the atoms of a compound value that it replaces.
put(Trie, Key, Value) :-
    (   integer(Value)
    ->  true
    ;   ignore(trie_delete(Trie, Key, _))
    ),
    trie_update(Trie, Key, Value).

noted(Key, Value) :-
    tries(_, _, Notes),
    trie_lookup(Notes, Key, Value).

increment(Key, Value) :-
    noted(Key, Before),
    Value is Before+1,
    note(Key, Value).

%!  new_id(-Id:positive_integer) is det.
%!  epoch(-Epoch:nonneg) is det.

new_id(Id) :-
    increment(id, Id).

epoch(Epoch) :-
    noted(epoch, Epoch).

%!  with_cache(:Goal:callable) is semidet.
%
%   Runs Goal alone, with the epoch up to date.

with_cache(Goal) :-
    with_mutex(abduce_cache, undisturbed(8, Goal)).

:- meta_predicate undisturbed(+, 0), with_static_code(0).

% If another thread changes the rules while they are read, they are read again: they might be a mix
% of two versions. One that never stops asserting is waited for only so long.
undisturbed(Tries, Goal) :-
    notice_changes,
    noted(newest, Id),
    (   once(with_static_code(Goal)),
        (   noted(newest, Id)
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

% A transaction hides its changes from the generations, and may take them back. Outside one, the probe
% itself moves the database's generation by two.
notice_changes :-
    current_transaction(_),
    !,
    increment(epoch, _),
    note(generation, 0).
notice_changes :-
    assertz(probe, Clause),
    erase(Clause),
    generation(abduce_cache:probe, Now),
    noted(generation, Before),
    (   Now =:= Before+2,
        \+ other_threads_clauses
    ->  true
    ;   increment(epoch, _),
        tidy
    ),
    note(generation, Now).

%!  distrust is det.
%
%   Begins a new epoch at the next query, for a change that the probe would miss.

distrust :-
    with_mutex(abduce_cache, note(generation, 0)).

other_threads_clauses :-
    noted(local_to, Owner),
    thread_self(Thread),
    Thread \== Owner,
    note(local_to, Thread).

% abolish/1 leaves a predicate's generation as it was.
generation(Head, Generation) :-
    (   '$get_predicate_attribute'(Head, defined, 1),
        '$get_predicate_attribute'(Head, last_modified_generation, Found)
    ->  (   '$get_predicate_attribute'(Head, dynamic, 1),
            current_transaction(_)
        ->  epoch(Epoch),
            Generation = transaction(Epoch)
        ;   Generation = Found
        )
    ;   Generation = -1
    ).

%!  stamp(+Key, -Stamp) is det.

stamp(Key, Stamp) :-
    (   stamped_head(Key, Head)
    ->  generation(Head, Stamp)
    ;   Key = declarations(Module)
    ->  findall(Declaration, declared(Module, Declaration), All),
        variant_sha1(All, Stamp)
    ;   Stamp = constant
    ).

stamped_head(predicate(Module, Name, Arity), Module:Head) :-
    functor(Head, Name, Arity).
stamped_head(class(Module, Name, Arity), Module:Head) :-
    functor(Head, Name, Arity).
stamped_head(gapped(Key), Head) :-
    stamped_head(Key, Head).

is_current(batch(_), Stamps) :-
    !,
    \+ ( member(Head-Stamp, Stamps), \+ generation(Head, Stamp) ).
is_current(Key, Stamp) :-
    stamp(Key, Now),
    Now == Stamp.

%!  cache(+Key, +Id:positive_integer, +Value, +Stamp, +Needs:list(positive_integer)) is det.

cache(Key, Id, Value, Stamp, Needs) :-
    cache(Key, Id, Value, Stamp, Needs, none).

cache(Key, Id, Value, Stamp, Needs, Summary) :-
    tries(Values, Entries, _),
    epoch(Epoch),
    put(Entries, Id, entry(Key, Stamp, Needs, Summary)),
    put(Values, Key, value(Id, Value)),
    note(Id, Epoch),
    note(newest, Id),
    (   Key = rules(_, _, _)
    ->  increment(anonymous, _)
    ;   true
    ).

%!  cache_batch(+Batch:blob, +Entries:list) is det.
%
%   Each of Entries is entry(Key, Id, Index, Stamp, Needs). A large batch also
%   gets one entry that sums it up, which is quicker to verify than its parts.

cache_batch(Batch, Entries) :-
    length(Entries, Count),
    (   Count < 100
    ->  Summary = none
    ;   new_id(Id),
        Summary = batch(Id),
        summary(Entries, Stamps, Outside),
        cache(Summary, Id, true, Stamps, Outside)
    ),
    forall(member(entry(Key, Own, Index, Stamp, Needs), Entries),
           cache(Key, Own, handle(Batch, Index), Stamp, Needs, Summary)).

summary(Entries, Stamps, Outside) :-
    findall(Head-Stamp, ( member(entry(Key, _, _, Stamp, _), Entries), stamped_head(Key, Head) ), Stamps),
    findall(Id, member(entry(_, Id, _, _, _), Entries), Ids),
    findall(Need, ( member(entry(_, _, _, _, Needs), Entries), member(Need, Needs) ), All),
    sort(Ids, Inside),
    sort(All, Needed),
    ord_subtract(Needed, Inside, Outside).

%!  cached(+Key, -Id:positive_integer, -Value) is semidet.

cached(Key, Id, Value) :-
    tries(Values, Entries, Notes),
    trie_lookup(Values, Key, value(Id, Value)),
    trie_lookup(Notes, epoch, Epoch),
    (   trie_lookup(Notes, Id, Epoch)
    ->  true
    ;   verify(Id, Entries, Notes, Epoch),
        trie_lookup(Notes, Id, Epoch)
    ).

%!  forget(+Key) is det.

forget(Key) :-
    tries(Values, Entries, Notes),
    (   trie_delete(Values, Key, value(Id, _))
    ->  ignore(trie_delete(Entries, Id, _)),
        ignore(trie_delete(Notes, Id, _))
    ;   true
    ).

% A visit is marked by a fresh negative number, so an interrupted one leaves nothing verified.
verify(Id, Entries, Notes, Epoch) :-
    new_id(Fresh),
    Mark is -Fresh,
    visit([Id], walk(Entries, Notes, Epoch, Mark), Visited, Stale),
    forget_dependants(Stale, Visited, Entries),
    forall(( member(Good-_, Visited),
             trie_lookup(Notes, Good, Mark)
           ),
           trie_update(Notes, Good, Epoch)).

visit([], _, [], []).
visit([Id|Ids], Walk, Visited, Stale) :-
    Walk = walk(Entries, Notes, Epoch, Mark),
    (   trie_lookup(Notes, Id, Seen),
        ( Seen == Mark ; Seen == Epoch )
    ->  visit(Ids, Walk, Visited, Stale)
    ;   trie_lookup(Entries, Id, entry(Key, Stamp, Own, Summary)),
        (   Summary \== none,
            cached(Summary, _, _)
        ->  Needs = []
        ;   is_current(Key, Stamp),
            Needs = Own
        )
    ->  trie_update(Notes, Id, Mark),
        Visited = [Id-Needs|Visited1],
        push_all(Needs, Ids, Next),
        visit(Next, Walk, Visited1, Stale)
    ;   Stale = [Id|Stale1],
        visit(Ids, Walk, Visited, Stale1)
    ).

forget_dependants([], _, _) :-
    !.
forget_dependants(Stale, Visited, Entries) :-
    setup_call_cleanup(trie_new(Users),
                       ( forall(( member(User-Needs, Visited), member(Need, Needs) ),
                                trie_insert(Users, Need-User)),
                         forget_upwards(Stale, Users, Entries)
                       ),
                       trie_destroy(Users)).

forget_upwards([], _, _).
forget_upwards([Id|Ids], Users, Entries) :-
    (   trie_lookup(Entries, Id, entry(Key, _, _, _))
    ->  forget(Key)
    ;   true
    ),
    findall(User, trie_gen(Users, Id-User), Found),
    forall(member(User, Found), trie_delete(Users, Id-User, _)),
    push_all(Found, Ids, Rest),
    forget_upwards(Rest, Users, Entries).

push_all([], Ids, Ids).
push_all([Id|More], Ids, Rest) :-
    push_all(More, [Id|Ids], Rest).

% Nothing tells when a part of a retracted clause is no longer wanted, so there is a limit to those.
% Forgotten batches are freed by atom garbage collection, which does not know how large they are.
tidy :-
    (   noted(anonymous, Count),
        Count > 50 000
    ->  tries(Values, _, _),
        findall(Key, trie_gen(Values, Key, _), Keys),
        forall(member(Key, Keys), forget(Key)),
        note(anonymous, 0)
    ;   true
    ),
    abduce_foreign:'$abduce_program_bytes'(Bytes),
    (   noted(collected, Before),
        Bytes > 2*Before + 32 000 000
    ->  garbage_collect_atoms,
        abduce_foreign:'$abduce_program_bytes'(After),
        note(collected, After)
    ;   true
    ).

:- initialization(create_tries, now).
