:- module(peer_branch_and_bound,
          [ index_rules/1,              % +Module
            least_cost/3                % +Goal, +Depth, -Cost
          ]).
:- use_module(library(abduce)).

/** <module> Depth-first branch and bound for Etcetera Abduction

Every assumption is an annotated literal with no clauses. A rule's
assumptions are made before its other literals, which prunes sooner.
*/

:- dynamic indexed_rule/3.

%!  index_rules(+Module:atom) is det.

index_rules(Module) :-
    forall(( current_predicate(_, Module:Head),
             \+ predicate_property(Module:Head, imported_from(_)),
             clause(Module:Head, Body)
           ),
           index_rule(Head, Body)).

index_rule(Head, Body) :-
    comma_list(Body, Literals),
    partition(is_annotated, Literals, Annotated, Plain),
    maplist(priced, Annotated, Priced),
    assertz(indexed_rule(Head, Priced, Plain)).

is_annotated(_ $ _).

priced(Literal $ Expression, Literal-Price) :-
    Price is Expression.

%!  least_cost(+Goal:callable, +Depth:nonneg, -Cost:float) is det.

least_cost(Goal, Depth, Cost) :-
    comma_list(Goal, Literals),
    Best = best(1.0e9),
    forall(prove_all(Literals, Depth, Best, [], _, 0, Found),
           ( Bound is Found - 1.0e-9, nb_setarg(1, Best, Bound) )),
    arg(1, Best, Cost).

prove_all([], _, _, Assumed, Assumed, Cost, Cost).
prove_all([Literal|Literals], Depth, Best, Assumed0, Assumed, Cost0, Cost) :-
    Depth > 0,
    Less is Depth - 1,
    indexed_rule(Literal, Priced, Plain),
    assume_all(Priced, Assumed0, Assumed1, Cost0, Cost1),
    arg(1, Best, Bound),
    Cost1 < Bound,
    prove_all(Plain, Less, Best, Assumed1, Assumed2, Cost1, Cost2),
    prove_all(Literals, Depth, Best, Assumed2, Assumed, Cost2, Cost).

assume_all([], Assumed, Assumed, Cost, Cost).
assume_all([Literal-Price|Priced], Assumed0, Assumed, Cost0, Cost) :-
    (   ( Price =:= 0 ; member(Earlier, Assumed0), Earlier == Literal )
    ->  assume_all(Priced, Assumed0, Assumed, Cost0, Cost)
    ;   member(Literal, Assumed0),
        assume_all(Priced, Assumed0, Assumed, Cost0, Cost)
    ;   Cost1 is Cost0 + Price,
        assume_all(Priced, [Literal|Assumed0], Assumed, Cost1, Cost)
    ).
