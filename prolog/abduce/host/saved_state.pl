:- module(abduce_saved_state, []).
:- set_module(base(system)).

/** <module> What a saved state would lose

SWI-Prolog 9.0.4 does not save which predicates are non-terminals, and their
proofs would then show unifications in place of words.
*/

:- dynamic saved_non_terminal/1.

:- initialization(save_non_terminals, prepare_state).
:- initialization(restore_non_terminals, restore_state).

save_non_terminals :-
    retractall(saved_non_terminal(_)),
    forall(is_non_terminal(Indicator), assertz(saved_non_terminal(Indicator))).

is_non_terminal(Module:Name/Arity) :-
    current_module(Module),
    current_predicate(Name, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    predicate_property(Module:Head, non_terminal),
    \+ predicate_property(Module:Head, system),
    functor(Head, Name, Arity).

restore_non_terminals :-
    forall(retract(saved_non_terminal(Indicator)), non_terminal(Indicator)).
