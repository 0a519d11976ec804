/*  Which gate of a full adder is broken?

        swipl examples/circuit.pl

    Every gate is assumed to be in some state, for -log of that state's
    probability. A gate keeps its state from test to test, so the assumption is
    paid once, and an explanation's cost gives its prior probability.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

adder([A, B, CarryIn], [Sum, CarryOut]) :-
    gate(xor1, A, B, Odd),
    gate(xor2, Odd, CarryIn, Sum),
    gate(and1, A, B, Both),
    gate(and2, Odd, CarryIn, Passed),
    gate(or1, Both, Passed, CarryOut).

gate(Gate, In1, In2, Out) :-
    kind(Gate, Kind),
    prior(Kind, State, Probability),
    state(Gate, State) $ -log(Probability),
    output(State, Kind, In1, In2, Out).

:- inconsistent state(Gate, One), state(Gate, Other), dif(One, Other).

kind(xor1, xor).  kind(and1, and).  kind(or1, or).
kind(xor2, xor).  kind(and2, and).

prior(xor, ok, 0.95).  prior(xor, stuck(0), 0.03).   prior(xor, stuck(1), 0.02).
prior(and, ok, 0.98).  prior(and, stuck(0), 0.015).  prior(and, stuck(1), 0.005).
prior(or,  ok, 0.99).  prior(or,  stuck(0), 0.004).  prior(or,  stuck(1), 0.006).

output(stuck(Out), _, _, _, Out).
output(ok, Kind, In1, In2, Out) :-
    truth(Kind, In1, In2, Out).

truth(xor, 0, 0, 0).  truth(xor, 0, 1, 1).  truth(xor, 1, 0, 1).  truth(xor, 1, 1, 0).
truth(and, 0, 0, 0).  truth(and, 0, 1, 0).  truth(and, 1, 0, 0).  truth(and, 1, 1, 1).
truth(or,  0, 0, 0).  truth(or,  0, 1, 1).  truth(or,  1, 0, 1).  truth(or,  1, 1, 1).

% Inputs, and the outputs that were measured.
tests([ [1, 0, 1]-[1, 0],
        [1, 1, 1]-[1, 1],
        [0, 1, 0]-[0, 0]
      ]).

main :-
    tests(Tests),
    forall(append(Done, [Inputs-Outputs|_], Tests),
           ( format("Inputs ~w give ~w.~n", [Inputs, Outputs]),
             print_diagnoses([Inputs-Outputs|Done])
           )).

print_diagnoses(Tests) :-
    pairs_keys_values(Tests, Inputs, Outputs),
    forall(abduce(maplist(adder, Inputs, Outputs), Proof, Cost,
                  [minimal(state(_, stuck(_)))]),
           ( proof_assumptions(Proof, States),
             findall(Gate=Level, member(state(Gate, stuck(Level)) $ _, States), Stuck),
             format("  probability ~6f: stuck ~w~n", [exp(-Cost), Stuck])
           )).
