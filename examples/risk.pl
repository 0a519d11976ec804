/*  How likely is the tank of tank.pl to overflow, and what is to blame if it does?

        swipl examples/risk.pl
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/probability)).
:- use_module(tank).
:- initialization(main, main).

main :-
    probability(occurs(overflow), Risk),
    format("The tank overflows with probability ~5f.~nGiven that it has:~n", [Risk]),
    posteriors(tank:occurs(overflow), Blame),
    forall(member(failed(Part)-Probability, Blame), format("  ~3f ~w~n", [Probability, Part])).
