/*  How can a tank overflow? The minimal cut sets of the fault tree in tank.pl, likeliest first.

        swipl examples/fault_tree.pl
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(tank).
:- initialization(main, main).

main :-
    forall(abduce(tank:occurs(overflow), and(Failures), Cost, [minimal(failed(_)), proof(assumptions)]),
           ( findall(Event, member(assumed(failed(Event), _), Failures), CutSet),
             format("~7f ~w~n", [exp(-Cost), CutSet])
           )).
