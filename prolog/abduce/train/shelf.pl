:- module(abduce_shelf,
          [ new_shelf/2,                % +Bytes, -Shelf
            clear_shelf/1,              % +Shelf
            on_shelf/6                  % +Shelf, +Role, +Weights, +Settings, :Search, -Ledger
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).
:- use_module('../source/weights', [later_ledger/4, new_ledger/1, with_trial/3]).

/** <module> The charts of one example, kept from round to round

A shelf is shelf(Trie, Bytes). For the role of each goal that is asked of the
example, the trie has a keeper, and the two parts of the ledger whose prices its
chart holds. Whether a chart is kept depends on its example alone, so threads
change nothing.
*/

:- meta_predicate on_shelf(+, +, +, +, 2, -).

%!  new_shelf(+Bytes:nonneg, -Shelf:compound) is det.
%
%   No chart on Shelf takes more than Bytes.

new_shelf(Bytes, shelf(Trie, Bytes)) :-
    trie_new(Trie).

%!  clear_shelf(+Shelf:compound) is det.

clear_shelf(shelf(Trie, _)) :-
    forall(trie_gen(Trie, keeper(_), Keeper), abduce_foreign:'$abduce_forget'(Keeper)).

%!  on_shelf(+Shelf:compound, +Role:ground, +Weights:assoc, +Settings:dict, :Search:callable,
%!           -Ledger:compound) is det.
%
%   Calls Search with further settings and Ledger, in a trial of Weights. It must succeed, and ask
%   the same goal whenever it has this Role.

on_shelf(shelf(Trie, Bytes), Role, Weights, Settings, Search, Ledger) :-
    (   trie_lookup(Trie, keeper(Role), Keeper)
    ->  true
    ;   abduce_foreign:'$abduce_keeper'(Keeper),
        trie_insert(Trie, keeper(Role), Keeper)
    ),
    (   abduce_foreign:'$abduce_is_kept'(Keeper),
        trie_lookup(Trie, formulas(Role), Formulas),
        trie_lookup(Trie, prices(Role), Prices),
        later_ledger(ledger(Formulas, Prices), Weights, Ledger, Changes)
    ->  abduce_foreign:'$abduce_reprice'(Keeper, Changes)
    ;   abduce_foreign:'$abduce_forget'(Keeper),
        new_ledger(Ledger)
    ),
    put_ledger(Trie, Role, Ledger),
    put_dict(keeper, Settings, repriced(Keeper, Bytes), Keeping),
    with_trial(Weights, Ledger, call(Search, Keeping, Ledger)),
    ( abduce_foreign:'$abduce_is_kept'(Keeper) -> true ; put_ledger(Trie, Role, ledger(none, none)) ).

put_ledger(Trie, Role, ledger(Formulas, Prices)) :-
    trie_update(Trie, formulas(Role), Formulas),
    trie_update(Trie, prices(Role), Prices).
