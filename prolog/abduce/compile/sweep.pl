:- module(abduce_sweep,
          [ sweep_if_due/0
          ]).
:- set_module(base(system)).
:- use_module(cache, [check_all/0, code_key/2, forget_symbols/1, keep_notes/1]).
:- use_module('../foreign', []).
:- use_module(table, [table_symbols/1]).

/** <module> Freeing the code that nothing needs

Code stays while it belongs to a predicate that exists and is as it was
compiled, or while recent queries use it. The rest is garbage, however it
came to be so: a retracted rule, a goal built at run time, a module that is
gone. A sweep comes once enough has been compiled to pay for it.
*/

%!  sweep_if_due is det.
%
%   Nothing may be half compiled.

sweep_if_due :-
    (   abduce_foreign:'$abduce_needs_sweep',
        \+ current_transaction(_)
    ->  sweep
    ;   true
    ),
    collect_if_due.

sweep :-
    check_all,
    table_symbols(Tables),
    findall(Id, is_lasting(Id), Roots, Tables),
    sig_atomic(( abduce_foreign:'$abduce_sweep'(Roots, Freed), forget_symbols(Freed) )),
    keep_notes(is_lasting_note).

is_lasting(Id) :-
    code_key(Id, Key),
    \+ abduce_foreign:'$abduce_is_blank'(Id),
    is_lasting_key(Key).

is_lasting_key(predicate(Module, Name, Arity)) :-
    is_defined(Module:Name/Arity).
is_lasting_key(gapped(Key)) :-
    is_lasting_key(Key).
is_lasting_key(constraint(_)).

is_defined(Module:Name/Arity) :-
    current_module(Module),
    current_predicate(Module:Name/Arity).

is_lasting_note(table(_)).

% Linked code waits for atom garbage collection, which does not know how large it is.
collect_if_due :-
    abduce_foreign:'$abduce_program_bytes'(Bytes),
    get_flag(abduce_collected, Before),
    (   Bytes > 2*Before + 2 000 000
    ->  garbage_collect_atoms,
        abduce_foreign:'$abduce_program_bytes'(After),
        set_flag(abduce_collected, After)
    ;   true
    ).
