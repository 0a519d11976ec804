% Every bracketing of a row of words is a parse.

:- module(ambiguous_rules, []).

row --> pairs, [end].

pairs --> pairs, pairs.
pairs --> [a].
