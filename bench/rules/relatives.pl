% Relative clauses with declared gaps. threaded.pl is the same language without them.

:- module(relative_rules, []).
:- use_module(library(abduce)).

:- gap_category np//0.

s --> opaque(np), vp.

np --> det, noun.
np --> overt(np), pp.
np --> island((np, relpro, s/np)).

vp --> intransitive.
vp --> transitive, np.
vp --> sentential, [that], s.
vp --> vp, pp.

pp --> prep, np.

det --> [the].
noun --> [man].
noun --> [dog].
noun --> [park].
relpro --> [who].
prep --> [in].
intransitive --> [slept].
transitive --> [saw].
sentential --> [said].
