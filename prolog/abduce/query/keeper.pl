:- module(abduce_keeper,
          [ new_keeper/1,               % -Keeper
            present_stamp/1             % -Stamp
          ]).
:- set_module(base(system)).
:- use_module('../compile/cache', [present_epoch/1]).
:- use_module('../foreign', []).
:- use_module(library(apply), [maplist/3]).

/** <module> Blobs that keep a chart from one question to the next
*/

%!  new_keeper(-Keeper:blob) is det.
%
%   Prolog collects blobs by their number, and knows nothing of their size. So
%   this first frees those that were dropped, if all together have grown large.

new_keeper(Keeper) :-
    abduce_foreign:'$abduce_kept_bytes'(Bytes),
    get_flag(abduce_kept_bytes, Kept),
    (   Bytes > 2*Kept + 64 000 000
    ->  garbage_collect,
        garbage_collect_atoms,
        abduce_foreign:'$abduce_kept_bytes'(Left),
        set_flag(abduce_kept_bytes, Left)
    ;   true
    ),
    abduce_foreign:'$abduce_keeper'(Keeper).

%!  present_stamp(-Stamp:ground) is det.
%
%   Stamp holds while the database and the flags of arithmetic stay as they are,
%   and in one thread, since another may see other clauses.

present_stamp(Thread-Epoch-Values) :-
    thread_self(Thread),
    maplist(current_prolog_flag,
            [iso, prefer_rationals, occurs_check, float_overflow, float_zero_div, float_undefined, float_underflow,
             float_rounding],
            Values),
    present_epoch(Epoch).
