:- module(bench_sessions, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/session)).
:- use_module(support/measure).

/** <module> A faulty adder that is tested again and again */

:- dynamic gate/4, input/3.
:- inconsistent stuck(Wire, 0), stuck(Wire, 1).

signal(Test, Wire, Value) :-
    input(Test, Wire, Value).
signal(Test, Wire, Value) :-
    gate(Wire, Kind, Left, Right),
    \+ stuck(Wire, 0),
    \+ stuck(Wire, 1),
    member(X-Y, [0-0, 0-1, 1-0, 1-1]),
    truth(Kind, X, Y, Value),
    signal(Test, Left, X),
    signal(Test, Right, Y).
signal(_, Wire, Value) :-
    gate(Wire, _, _, _),
    stuck(Wire, Value) $ 1.

truth(and, X, Y, Value) :- Value =:= X /\ Y.
truth(or, X, Y, Value) :- Value =:= X \/ Y.
truth(xor, X, Y, Value) :- Value =:= X xor Y.

measured(_, []).
measured(Test, [Wire-Value|Others]) :-
    signal(Test, Wire, Value),
    measured(Test, Others).

benchmark(session) :-
    Bits = 32,
    Count = 50,
    set_random(seed(1)),
    forall(between(1, Bits, Bit), add_stage(Bit)),
    findall(Observation, ( between(1, Count, Test), tested(Bits, Test, Observation) ), Observations),
    median_time(in_a_session(Observations, Costs), Ours),
    cpu_time(afresh(Observations, Costs), Peer),
    report("~d tests of an adder of ~d bits"-[Count, Bits], seconds(Ours), seconds(Peer)-'a new query for each', none).

add_stage(Bit) :-
    Next is Bit+1,
    maplist(assertz, [ gate(half(Bit), xor, a(Bit), b(Bit)), gate(sum(Bit), xor, half(Bit), carry(Bit)),
                       gate(both(Bit), and, a(Bit), b(Bit)), gate(passed(Bit), and, half(Bit), carry(Bit)),
                       gate(carry(Next), or, both(Bit), passed(Bit)) ]).

tested(Bits, Test, measured(Test, Readings)) :-
    forall(( Wire = carry(1) ; between(1, Bits, Bit), member(Wire, [a(Bit), b(Bit)]) ),
           ( random_between(0, 1, Value), assertz(input(Test, Wire, Value)) )),
    findall(sum(Bit)-Value, ( between(1, Bits, Bit), really(Test, sum(Bit), Value) ), Readings).

really(Test, Wire, Value) :-
    (   ( memberchk(Wire-Value, [half(3)-0, both(12)-1, passed(25)-0]) ; input(Test, Wire, Value) )
    ->  true
    ;   gate(Wire, Kind, Left, Right),
        really(Test, Left, X),
        really(Test, Right, Y),
        once(( between(0, 1, Value), truth(Kind, X, Y, Value) ))
    ).

in_a_session(Observations, Costs) :-
    new_session(Empty),
    foldl(step, Observations, Costs, Empty, _).

step(Observation, Cost, Before, After) :-
    observe(Before, Observation, After),
    once(explain(After, _, Cost, [proof(assumptions)])).

afresh(Observations, Costs) :-
    findall(Cost,
            ( append([First|More], _, Observations),
              once(( comma_list(Goal, [First|More]), abduce(Goal, _, Cost, [proof(assumptions)]) )) ),
            Costs).
