:- module(peer_backtracking,
          [ read_rules/1,               % +Module
            rule_counts/2,              % -Chain, -NonChain
            derive/3,                   % +Method, +Goal, -Cost
            count_steps/2               % :Goal, -Steps
          ]).
:- use_module(library(abduce)).

/** <module> Top-down and head-driven derivation, with no chart

Head-driven derivation is as in Den (1994): find a pivot by the goal's first
argument, and climb from it by the chain rules that can lead to the goal. On
a grammar whose first argument is the meaning, this is the
semantic-head-driven generation of Shieber, van Noord, Moore and Pereira (1989).

Assumptions must be ground when they are made. A step is one use of a rule
or an assumption.
*/

:- meta_predicate count_steps(0, -).
:- dynamic any_rule/2, chain_rule/3, pivot_rule/3.
:- table link/2.

%!  read_rules(+Module:atom) is det.

read_rules(Module) :-
    forall(( current_predicate(Name, Module:Head),
             \+ sub_atom(Name, 0, _, _, $),
             \+ predicate_property(Module:Head, imported_from(_)),
             clause(Module:Head, Body)
           ),
           add_rule(Head, Body)).

add_rule(Head, Body) :-
    comma_list(Body, Goals),
    exclude(solved, Goals, Literals),
    assertz(any_rule(Head, Literals)),
    arg(1, Head, Key),
    (   select(Corner, Literals, Others),
        arg(1, Corner, Shared),
        Shared == Key
    ->  assertz(chain_rule(Corner, Head, Others))
    ;   assertz(pivot_rule(Key, Head, Literals))
    ).

solved(true).
solved(X = X).

%!  rule_counts(-Chain:nonneg, -NonChain:nonneg) is det.

rule_counts(Chain, NonChain) :-
    aggregate_all(count, chain_rule(_, _, _), Chain),
    aggregate_all(count, pivot_rule(_, _, _), NonChain).

%!  derive(+Method:oneof([top_down,head_driven]), +Goal:callable, -Cost:number) is nondet.

derive(Method, Goal, Cost) :-
    literal(Method, Goal, [], Assumed),
    aggregate_all(sum(Price), aggregate(min(P), member(_-P, Assumed), Price), Cost).

literal(_, Literal $ Price, Assumed, [Literal-Price|Assumed]) :-
    !,
    step.
literal(top_down, Goal, Assumed0, Assumed) :-
    (   reusable(Assumed0, Goal),
        Body = []
    ;   any_rule(Goal, Body)
    ),
    step,
    foldl(literal(top_down), Body, Assumed0, Assumed).
literal(head_driven, Goal, Assumed0, Assumed) :-
    arg(1, Goal, Key),
    (   reusable(Assumed0, Pivot),
        arg(1, Pivot, Key),
        Body = []
    ;   pivot_rule(Key, Pivot, Body)
    ),
    leads_to(Pivot, Goal),
    step,
    foldl(literal(head_driven), Body, Assumed0, Assumed1),
    climb(Pivot, Goal, Assumed1, Assumed).

climb(Goal, Goal, Assumed, Assumed).
climb(Corner, Goal, Assumed0, Assumed) :-
    chain_rule(Corner, Parent, Others),
    leads_to(Parent, Goal),
    step,
    foldl(literal(head_driven), Others, Assumed0, Assumed1),
    climb(Parent, Goal, Assumed1, Assumed).

leads_to(Lower, Upper) :-
    functor(Lower, LowerName, _),
    functor(Upper, UpperName, _),
    link(LowerName, UpperName).

link(Name, Name).
link(LowerName, UpperName) :-
    chain_rule(Corner, Parent, _),
    functor(Corner, LowerName, _),
    functor(Parent, ParentName, _),
    link(ParentName, UpperName).

reusable(Assumed, Literal) :-
    sort(1, @<, Assumed, Distinct),
    member(Literal-_, Distinct).

step :-
    nb_getval(derivation_steps, Steps0),
    Steps is Steps0 + 1,
    nb_setval(derivation_steps, Steps).

:- nb_setval(derivation_steps, 0).

%!  count_steps(:Goal, -Steps:nonneg) is semidet.

count_steps(Goal, Steps) :-
    nb_setval(derivation_steps, 0),
    once(Goal),
    nb_getval(derivation_steps, Steps).
