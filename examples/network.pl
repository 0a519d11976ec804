/*  Why is the bread flat? The likeliest states of a Bayesian network.

        swipl examples/network.pl

    Each variable takes one row of its table, and the constraint gives it one
    value. So exp(-Cost) is the joint probability of the evidence and of the
    values of all its ancestors.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

% row(Variable, the values of its parents, its own values with their probabilities)
row(kitchen, [],                          [cold-0.3, warm-0.7]).
row(yeast,   [],                          [old-0.1, fresh-0.9]).
row(dough,   [kitchen=cold, yeast=old],   [slack-0.95, risen-0.05]).
row(dough,   [kitchen=cold, yeast=fresh], [slack-0.4, risen-0.6]).
row(dough,   [kitchen=warm, yeast=old],   [slack-0.7, risen-0.3]).
row(dough,   [kitchen=warm, yeast=fresh], [slack-0.05, risen-0.95]).
row(bread,   [dough=slack],               [flat-0.9, high-0.1]).
row(bread,   [dough=risen],               [flat-0.05, high-0.95]).
row(butter,  [kitchen=cold],              [hard-0.8, soft-0.2]).
row(butter,  [kitchen=warm],              [hard-0.1, soft-0.9]).

holds(Variable=Value) :-
    row(Variable, Parents, Chances),
    member(Value-Probability, Chances),
    maplist(holds, Parents),
    state(Variable, Value) $ 0,
    drawn(Variable, Parents, Value) $ p(Probability).

:- inconsistent state(Variable, One), state(Variable, Other), dif(One, Other).

main :-
    forall(limit(3, abduce(maplist(holds, [bread=flat, butter=soft]), and(Assumed), Cost,
                           [proof(assumptions)])),
           ( findall(Variable=Value, member(assumed(state(Variable, Value), _), Assumed), States),
             format("~4f ~w~n", [exp(-Cost), States])
           )).
