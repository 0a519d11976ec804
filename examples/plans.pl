/*  Plan recognition: what is the neighbour up to?

        swipl examples/plans.pl

    An action is a step of some plan, or else a whim. One plan may explain many
    actions, but nobody spends the weekend in two places.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

does(Action) :-
    step(Plan, Action),
    rarity(Plan, Cost),
    intends(Plan) $ Cost.
does(Action) :-
    whim(Action) $ 9.

:- inconsistent intends(One), intends(Other), place(One, Here), place(Other, There),
                dif(Here, There).

step(barbecue,   buy(charcoal)).
step(barbecue,   buy(sausages)).
step(barbecue,   mow(lawn)).
step(camping,    buy(charcoal)).
step(camping,    buy(sausages)).
step(camping,    load(car)).
step(camping,    air(tent)).
step(decorating, buy(paint)).
step(decorating, load(car)).

rarity(barbecue, 3).
rarity(camping, 5).
rarity(decorating, 4).

place(barbecue, home).
place(camping, hills).
place(decorating, home).

main :-
    Actions = [buy(charcoal), load(car), buy(paint), air(tent)],
    forall(append(Earlier, [Action|_], Actions),
           recognise(Earlier, Action)).

recognise(Earlier, Action) :-
    once(abduce((maplist(does, Earlier), does(Action)), Proof, Cost)),
    proof_assumptions(Proof, Assumptions),
    findall(Reason, member(Reason $ _, Assumptions), Reasons),
    format("~w~t~16|cost ~w~t~25|~w~n", [Action, Cost, Reasons]).
