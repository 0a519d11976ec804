:- module(abduce_probes,
          [ words_ahead/3,              % +NonTerminal, +Prefix, -Words
            words_read/3,               % +NonTerminal, +Input, -Count
            loose_proof/2               % +Goal, -Obstacle
          ]).
:- set_module(base(system)).
:- use_module(run, [probe/4]).
:- use_module(library(lists), [append/3]).

/** <module> Watching how far Prolog gets

A goal that Prolog runs is opaque to the chart. But Prolog shows what it looks
at, if the input is a list whose cells appear only when they are asked for.
Each predicate here fails if the run cannot be finished, as on left recursion.
*/

budget(Input, Budget) :-
    length(Input, Length),
    Budget is 20 000 000 + 1000*Length.

%!  words_ahead(+NonTerminal:compound, +Prefix:list, -Words:list) is semidet.
%
%   Words are those after Prefix with which a parse ends, or gets as far as asking
%   for one more. It is not checked that such a parse can be finished.

words_ahead(Module:NonTerminal, Prefix, Words) :-
    duplicate_term(words([]), Found),
    budget(Prefix, Budget),
    \+ \+ ( b_setval(abduce_next_words, Next),
            freeze(Next, Next = [Word|Rest]),
            freeze(Rest, ( Rest == [] -> true ; note_word(Found, Word) )),
            append(Prefix, Next, Input),
            probe(Module:phrase(NonTerminal, Input), lookahead, Budget, note_word(Found, Word))
          ),
    arg(1, Found, Words).

note_word(Found, Word) :-
    copy_term_nat(Word, Plain),
    arg(1, Found, Before),
    nb_setarg(1, Found, [Plain]),
    arg(1, Found, Cell),
    nb_linkarg(2, Cell, Before),
    fail.

%!  words_read(+NonTerminal:compound, +Input:list, -Count:nonneg) is semidet.
%
%   Count words come before the last place in Input that Prolog looks at.

words_read(Module:NonTerminal, Input, Count) :-
    duplicate_term(count(0), Furthest),
    budget(Input, Budget),
    \+ \+ ( watched(Input, 0, Furthest, Lazy),
            probe(Module:phrase(NonTerminal, Lazy), assumptions, Budget, fail)
          ),
    arg(1, Furthest, Count).

watched(Input, Place, Furthest, Lazy) :-
    freeze(Lazy, uncover(Input, Place, Furthest, Lazy)).

uncover(Input, Place, Furthest, Lazy) :-
    (   arg(1, Furthest, Before),
        Before < Place
    ->  nb_setarg(1, Furthest, Place)
    ;   true
    ),
    (   Input = [Word|Rest]
    ->  Lazy = [Word|Tail],
        Next is Place+1,
        watched(Rest, Next, Furthest, Tail)
    ;   Lazy = []
    ).

%!  loose_proof(+Goal:compound, -Obstacle:atom) is semidet.
%
%   Goal has no proof, but would have one without Obstacle: `occurs_check` or `dif`.

loose_proof(Goal, Obstacle) :-
    (   proves(Goal, assumptions)
    ->  Obstacle = occurs_check
    ;   proves(Goal, without_difs)
    ->  Obstacle = dif
    ).

proves(Goal, Shape) :-
    \+ \+ ( probe(Goal, Shape, 2 000 000, Proved = true), Proved == true ).
