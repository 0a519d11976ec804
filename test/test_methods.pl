:- module(test_methods, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).
:- use_module(support/tuning).

/** <module> Every method and every restart is reached, and gives the right costs */

costs(Goal, Options, Expected) :-
    length(Expected, Count),
    findall(Cost, limit(Count, abduce(Goal, _, Cost, Options)), Found),
    expect(Found == Expected).

% The least vertex cover of a ring.
ring(Size) :- numlist(1, Size, Nodes), maplist(covered(Size), Nodes).
covered(Size, Node) :- Next is Node mod Size + 1, ( guard(Node) $ 1 ; guard(Next) $ 1 ).

reached(1).
reached(To) :- member(From-To, [1-2, 2-3, 3-2, 2-1]), reached(From), road(From, To) $ 1.

% A coat takes the colour under it for less, and two tiles lie on one.
colour(base, Colour) :- one_of(base, Colour, [red $ 1, blue $ 2]).
colour(tile(N), Colour) :- colour(base, Under), one_of(N-Under, Colour, [Under $ 1, green $ 3]).
painted :- colour(tile(1), _), colour(tile(2), _).

:- inconsistent tall(Who), short(Who).
pair :- tall(_) $ 1, short(_) $ 1, tall(_) $ 1.

pairs --> pairs, pairs, { penalty(1) }.
pairs --> [a].

tail --> [a], tail, { penalty(1) }.
tail --> [].

ends --> [a], rest, { penalty(1) }.
rest(List, []) :- length(List, _).

deep(0).
deep(N) :- N > 0, M is N-1, deep(M), penalty(1).
deep(_) :- leap $ 9.

via(Closure) :- call(Closure).
late :- jam $ 2.

dear :- near $ 1, far $ 1, \+ near.
dear :- aside $ 50.

bushy(n(N, t(A, B))) --> bushy(n(N, A)), bushy(n(N, B)).
bushy(n(sg, leaf)) --> [b].
looked_at --> bushy(Tree), { Tree = n(_, _), penalty(1) }.

event(Meaning) --> actor(Who), act(Who, Meaning).
actor(and(A, B)) --> actor(A), [and], actor(B).
actor(kim) --> [kim].
act(Who, again(Meaning)) --> act(Who, Meaning), [again].
act(Who, run(Who)) --> [runs].

% Only the written order fails before it divides by zero.
told(say(What)) --> who(_), what(What), { penalty(1) }.
who(and(Who)) --> who(Who), [and].
who(Name) --> [Name], { atom(Name) }.
what(share(N)) --> [Word], { Word is 1/N }.

% The way that comes late has the lower penalty.
ferried :- crossing, penalty(20).
crossing :- ticket $ 5 ; penalty(1).

% In training its chart is priced again, and then has to grow.
ride(taxi) :- penalty(200).
ride(bus(N)) :- stops(N), N > 150.
stops(0).
stops(N) :- stops(M), N is M+1, penalty(weight(stop)).

shipped :- boxed(box(_)).
boxed(box(Thing)) :- packed(Thing) $ 1.

:- begin_tests(methods).

test(all_are_reached, Unreached == []) :-
    forall(witness(Goal), labelled(Goal, Goal)),
    unreached(Unreached).

:- end_tests(methods).

witness(with_tuning(['OPTIMISER_METHODS'-Methods], costs(ring(9), [], [5, 5]))) :- member(Methods, [4, 16]).
witness(with_tuning(['OPTIMISER_METHODS'-8], costs(reached(3), [], [2, 3]))).
witness(with_tuning(['LONG_LISTING'-1, 'HEAD_START_SLICES'-0], costs(ring(5), [minimal(_)], [3, 3, 3, 3, 3]))).
witness(with_tuning(['OPTIMISER_METHODS'-6], costs(painted, [], [3, 4]))).
witness(costs(pair, [], [2, 3])).
witness(( copies(60, a, Words), costs(phrase(pairs, Words), [], [59]) )).
witness(( copies(3000, a, Words), costs(phrase(tail, Words), [], [3000]) )).
witness(costs(lattice_phrase(ends, lattice(0, [2-0], [arc(0, 1, [a], 0), arc(1, 2, [b], 1)]), _), [], [2])).
witness(costs(lattice_phrase(tail, lattice(0, [1-0], [arc(0, 1, [a], 0), arc(0, 1, [a, a], 0)]), _), [], [1, 2])).
witness(costs(deep(5), [max_depth(3)], [9])).
witness(costs(via(late), [], [2])).
witness(costs(dear, [], [50])).
witness(costs(( ajar(_) $ 1, ajar(X), atom(X) ; penalty(2) ), [], [2])).
witness(( copies(14, b, Words), costs(phrase(looked_at, Words), [strategy(exhaustive)], [1]) )).
witness(next_words(event(run(_)), [kim], [and, runs])).
witness(\+ abduce(phrase(told(say(share(0))), _), _, _)).
witness(with_tuning(['CIRCUIT_LAYERS'-Layers], probability(colour_event, 0.75))) :- member(Layers, [1, 2]).
witness(costs(shipped, [], [1])).
witness(costs(ferried, [], [21, 25])).
witness(with_tuning(['CHART_SLICE'-16, 'REPRICED_GROWTH'-1], train([example(ride(_), ride(taxi), [])], _, [errors(0)]))).
witness(with_program([(:- inconsistent(true)), taboo], Module,
                     costs((Module:taboo, one $ 1 ; two $ 2), [strategy(ordered)], [2]))).

colour_event :- left $ p(0.5) ; right $ p(0.5).
