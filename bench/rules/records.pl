% Deterministic grammars, which recurse to the right and to the left.

:- module(record_rules, []).

records([Kind-Value|Records]) --> kind(Kind), [:, Value, ','], records(Records).
records([]) --> [].

kind(name) --> [name].
kind(size) --> [size].
kind(date) --> [date].

tally --> tally, [a].
tally --> [].
