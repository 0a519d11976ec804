:- module(tank, [occurs/1]).
:- use_module(setup).
:- use_module(library(abduce)).

/** <module> The fault tree of a tank, for fault_tree.pl and risk.pl
*/

%!  occurs(?GateOrEvent:atom) is nondet.
%
%   Each basic event that it rests on is assumed as failed(Event).

occurs(Event) :-
    event(Event, Probability),
    failed(Event) $ p(Probability).
occurs(Gate) :-
    gate(Gate, Kind, Inputs),
    fires(Kind, Inputs).

fires(and, Inputs) :-
    maplist(occurs, Inputs).
fires(or, Inputs) :-
    fires(at_least(1), Inputs).
fires(at_least(0), _).
fires(at_least(K), [Input|Inputs]) :-
    K > 0,
    (   occurs(Input),
        Rest is K-1
    ;   Rest = K
    ),
    fires(at_least(Rest), Inputs).

gate(overflow,    and,         [filling, undrained]).
gate(filling,     or,          [valve_jammed, unseen]).
gate(unseen,      at_least(2), [gauge_a, gauge_b, gauge_c]).
gate(gauge_a,     or,          [float_a, power]).
gate(gauge_b,     or,          [float_b, power]).
gate(gauge_c,     or,          [float_c]).
gate(undrained,   or,          [drain_blocked, pump_idle]).
gate(pump_idle,   or,          [pump, power]).

event(valve_jammed, 0.002).  event(drain_blocked, 0.01).  event(pump, 0.05).  event(power, 0.0005).
event(float_a, 0.03).        event(float_b, 0.02).        event(float_c, 0.04).
