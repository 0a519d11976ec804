:- module(test_proofs,
          [ proved/3,                   % +Literal, +Children, -Proof
            parsed/5,                   % +NonTerminal, +From, +To, +Children, -Proof
            outage/1,                   % -Proof
            sentence/1,                 % -Proof
            doubled/3,                  % +Times, +Leaf, -Proof
            chain/3,                    % +Depth, +Leaf, -Proof
            bushy/2,                    % +Depth, -Term
            great_depth/1               % -Depth
          ]).
:- use_module(library(prolog_code), [extend_goal/3]).

/** <module> Proofs built by hand, for the tests of what reads them
*/

proved(Literal, Children, rule(Literal, Children, clause(user:Name/Arity, 1))) :-
    functor(Literal, Name, Arity).

parsed(NonTerminal, From, To, Children, rule(Literal, Children, clause(user:Name//Arity, 1))) :-
    strip_module(NonTerminal, _, Plain),
    functor(Plain, Name, Arity),
    once(extend_goal(NonTerminal, [From, To], Literal)).

outage(Proof) :-
    proved(hot, [assumed(surge, 5)], Hot),
    proved(dark, [reused(surge)], Dark),
    proved(outage, [Hot, Dark], Proof).

sentence(Proof) :-
    At2 = [barks], At1 = [dog|At2], At0 = [the|At1],
    parsed(noun(sg), At1, At2, [word(dog)], Noun),
    parsed(np(sg), At0, At2, [word(the), Noun], NP),
    parsed(vp(sg), At2, [], [word(barks)], VP),
    parsed(s, At0, [], [NP, VP], Proof).

% 2^Times leaves.
doubled(0, Leaf, Proof) :-
    !,
    proved(level(0), [Leaf], Proof).
doubled(Times, Leaf, Proof) :-
    Fewer is Times - 1,
    doubled(Fewer, Leaf, Half),
    proved(level(Times), [Half, Half], Proof).

chain(0, Proof, Proof) :-
    !.
chain(Depth, Inner, Proof) :-
    Less is Depth - 1,
    chain(Less, rule(link, [Inner], source), Proof).

% 8^Depth leaves.
bushy(0, leaf) :-
    !.
bushy(Depth, f(T, T, T, T, T, T, T, T)) :-
    Less is Depth - 1,
    bushy(Less, T).

great_depth(Depth) :-
    (   getenv('ABDUCE_TEST_SANITIZED', _)
    ->  Depth = 10_000
    ;   Depth = 300_000
    ).
