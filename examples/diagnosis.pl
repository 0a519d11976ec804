/*  Why won't the car start?

        swipl examples/diagnosis.pl

    The rules lead from faults to symptoms, and the rarer a fault, the more it
    costs to assume. A fault that explains two symptoms is paid for once.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

:- abducible flat_battery $ 4, empty_tank $ 3, blown_fuse $ 2.

no_start :- flat_battery.
no_start :- empty_tank.

no_lights :- flat_battery.
no_lights :- blown_fuse.

radio_plays :- radio_on $ 0.

:- inconsistent radio_on, flat_battery.

main :-
    diagnose("The car does not start.", no_start),
    diagnose("The lights are dead too.", (no_start, no_lights)),
    diagnose("But the radio plays.", (no_start, no_lights, radio_plays)),
    format("The proof behind the second diagnosis:~n"),
    once(abduce((no_start, no_lights), Proof, _)),
    print_proof(Proof).

diagnose(Story, Symptoms) :-
    format("~w~n", [Story]),
    forall(abduce(Symptoms, Proof, Cost, [minimal(_)]),
           print_faults(Proof, Cost)),
    nl.

print_faults(Proof, Cost) :-
    proof_assumptions(Proof, Assumptions),
    findall(Fault, (member(Fault $ Paid, Assumptions), Paid > 0), Faults),
    atomic_list_concat(Faults, ' and ', Text),
    format("  cost ~w: ~w~n", [Cost, Text]).
