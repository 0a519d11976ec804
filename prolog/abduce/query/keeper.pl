:- module(abduce_keeper,
          [ new_keeper/1,               % -Keeper
            present_stamp/1,            % -Stamp
            with_flags/3,               % +Traits, +Stamp0, -Stamp
            is_present/1                % +Stamp
          ]).
:- set_module(base(system)).
:- use_module('../compile/cache', [present_epoch/1]).
:- use_module('../foreign', []).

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
%!  with_flags(+Traits:list(atom), +Stamp0:ground, -Stamp:ground) is det.
%!  is_present(+Stamp:ground) is semidet.
%
%   A stamp holds while the database stays as it is, and in one thread, since another
%   may see other clauses. Flags count too, if a goal of these Traits runs Prolog.

present_stamp(Stamp) :-
    Stamp = stamp(_, _, []),
    is_present(Stamp).

with_flags(Traits, stamp(Thread, Epoch, _), stamp(Thread, Epoch, Flags)) :-
    (   memberchk(impure, Traits)
    ->  Flags = [ iso-_, prefer_rationals-_, occurs_check-_, float_overflow-_, float_zero_div-_,
                  float_undefined-_, float_underflow-_, float_rounding-_ ],
        flags_hold(Flags)
    ;   Flags = []
    ).

is_present(stamp(Thread, Epoch, Flags)) :-
    thread_self(Thread),
    flags_hold(Flags),
    present_epoch(Epoch).

flags_hold([]).
flags_hold([Name-Value|Flags]) :-
    current_prolog_flag(Name, Value),
    flags_hold(Flags).
