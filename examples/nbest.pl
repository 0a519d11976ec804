/*  A probabilistic grammar, and its n best parses.

        swipl examples/nbest.pl
        swipl examples/nbest.pl 2 fruit flies like a banana

    A rule of probability P costs -log(P), so the cheapest parse is the most
    probable. The parses come one at a time, and the rest are never built.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

s --> np, vp,         { chance(0.9) }.
s --> vp,             { chance(0.1) }.

np --> noun,          { chance(0.4) }.
np --> det, noun,     { chance(0.3) }.
np --> noun, noun,    { chance(0.1) }.
np --> np, pp,        { chance(0.2) }.

vp --> verb,          { chance(0.3) }.
vp --> verb, np,      { chance(0.4) }.
vp --> vp, pp,        { chance(0.3) }.

pp --> prep, np.

noun --> [time],      { chance(0.4) }.
noun --> [arrow],     { chance(0.2) }.
noun --> [banana],    { chance(0.1) }.
noun --> [flies],     { chance(0.1) }.
noun --> [fruit],     { chance(0.2) }.
verb --> [flies],     { chance(0.4) }.
verb --> [like],      { chance(0.5) }.
verb --> [time],      { chance(0.1) }.
prep --> [like],      { chance(0.3) }.
prep --> [with],      { chance(0.7) }.
det  --> [a],         { chance(0.7) }.
det  --> [an],        { chance(0.3) }.

chance(Probability) :-
    penalty(-log(Probability)).

main([]) :-
    !,
    print_best(3, [time, flies, like, an, arrow]).
main([Count|Words]) :-
    atom_number(Count, N),
    !,
    print_best(N, Words).
main(_) :-
    format(user_error, "Usage: swipl nbest.pl [N WORD...]~n", []),
    halt(2).

print_best(N, Words) :-
    count_proofs(phrase(s, Words), Parses),
    format("~d parses~n", [Parses]),
    forall(limit(N, abduce(phrase(s, Words), Proof, Cost, [distinct(proof)])),
           ( proof_tree(Proof, Tree),
             format("~2e  ~q~n", [exp(-Cost), Tree])
           )).
