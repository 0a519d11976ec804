% relatives.pl with its gaps threaded by hand: each phrase takes the gaps that
% are open before it, and gives those that are open after it.

:- module(threaded_rules, []).

s --> s([], []).

s(G0, G) --> subject(G0, G1), vp(G1, G).

subject([np|G], G) --> [].
subject(G, G) --> overt_np([], []).

np([np|G], G) --> [].
np(G0, G) --> overt_np(G0, G).

overt_np(G, G) --> det, noun.
overt_np(G0, G) --> overt_np(G0, G1), pp(G1, G).
overt_np(G, G) --> np([], []), relpro, s([np], []).

vp(G, G) --> intransitive.
vp(G0, G) --> transitive, np(G0, G).
vp(G0, G) --> sentential, [that], s(G0, G).
vp(G0, G) --> vp(G0, G1), pp(G1, G).

pp(G0, G) --> prep, np(G0, G).

det --> [the].
noun --> [man].
noun --> [dog].
noun --> [park].
relpro --> [who].
prep --> [in].
intransitive --> [slept].
transitive --> [saw].
sentential --> [said].
