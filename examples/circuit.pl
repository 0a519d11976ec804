/*  Which gate of a full adder is broken?

        swipl examples/circuit.pl

    The netlist is a table of facts, and value/3 asks for one wire at a time.
    So the work grows with the number of gates, where one clause for the whole
    circuit would carry every combination of its wires. A gate works unless it
    is assumed stuck, and then it is stuck in every test.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

% gate(Name, Kind, Inputs): a wire has the name of the gate that drives it.
gate(xor1, xor, [a, b]).
gate(xor2, xor, [xor1, carry]).
gate(and1, and, [a, b]).
gate(and2, and, [xor1, carry]).
gate(or1,  or,  [and1, and2]).

% test(Number, Inputs, the outputs that were measured)
test(1, [a=1, b=0, carry=1], [xor2=1, or1=0]).
test(2, [a=1, b=1, carry=1], [xor2=1, or1=1]).
test(3, [a=0, b=1, carry=0], [xor2=0, or1=0]).

value(Test, Wire, Bit) :-
    test(Test, Inputs, _),
    memberchk(Wire=Bit, Inputs).
value(Test, Gate, Bit) :-
    gate(Gate, Kind, Wires),
    \+ stuck(Gate, _),
    truth(Kind, Bits, Bit),
    maplist(value(Test), Wires, Bits).
value(_, Gate, Bit) :-
    gate(Gate, Kind, _),
    prior(Kind, Bit, Probability),
    stuck(Gate, Bit) $ p(Probability).

:- inconsistent stuck(Gate, 0), stuck(Gate, 1).

truth(xor, [0, 0], 0).  truth(xor, [0, 1], 1).  truth(xor, [1, 0], 1).  truth(xor, [1, 1], 0).
truth(and, [0, 0], 0).  truth(and, [0, 1], 0).  truth(and, [1, 0], 0).  truth(and, [1, 1], 1).
truth(or,  [0, 0], 0).  truth(or,  [0, 1], 1).  truth(or,  [1, 0], 1).  truth(or,  [1, 1], 1).

prior(xor, 0, 0.03).   prior(xor, 1, 0.02).
prior(and, 0, 0.015).  prior(and, 1, 0.005).
prior(or,  0, 0.004).  prior(or,  1, 0.006).

explained(Test) :-
    test(Test, _, Outputs),
    maplist(measured(Test), Outputs).

measured(Test, Wire=Bit) :-
    value(Test, Wire, Bit).

main :-
    forall(test(Test, Inputs, Outputs),
           ( format("Inputs ~w give ~w.~n", [Inputs, Outputs]),
             numlist(1, Test, Done),
             print_diagnoses(Done)
           )).

print_diagnoses(Tests) :-
    forall(abduce(maplist(explained, Tests), and(Faults), Cost,
                  [minimal(stuck(_, _)), proof(assumptions)]),
           ( findall(Gate=Bit, member(assumed(stuck(Gate, Bit), _), Faults), Stuck),
             format("  probability ~6f: stuck ~w~n", [exp(-Cost), Stuck])
           )).
