:- module(abduce_messages, []).
:- set_module(base(system)).

/** <module> The text of warnings, and of reports of progress
*/

:- multifile prolog:message//1.

% Otherwise only library(time) has a text for it.
prolog:message(time_limit_exceeded) -->
    [ 'Time limit exceeded'-[] ].
prolog:message(abduce(assumed_non_terminal(Assumable, NonTerminal))) -->
    [ 'The assumable ~q and the non-terminal ~q are one predicate.'-[Assumable, NonTerminal], nl,
      'The grammar rules can prove the assumption, on lists of any length. Rename one of them.'-[]
    ].
prolog:message(abduce(miscompiled(Predicate))) -->
    [ 'SWI-Prolog seems to have spoilt a clause of ~q that begins with a unification.'-[Predicate], nl,
      'Load library(abduce) before that file, which prevents it.'-[]
    ].
prolog:message(abduce(progress(Seconds, Best, LowerBound))) -->
    [ 'abduce: ~1f s, '-[Seconds] ],
    (   { Best == none }
    ->  [ 'no solution yet'-[] ]
    ;   [ 'best cost ~g'-[Best] ]
    ),
    [ ', lower bound ~g'-[LowerBound] ].
prolog:message(abduce(round(Number, Cost))) -->
    [ 'learn: round ~D, cost ~6f'-[Number, Cost] ].
prolog:message(abduce(training(Round, Errors))) -->
    [ 'train: round ~D, ~D examples not met'-[Round, Errors] ].
prolog:message(abduce(lisp(File:Line, Doubt))) -->
    [ '~w:~d: '-[File, Line] ],
    doubt(Doubt).

doubt(comparison(Name)) -->
    [ '~w is no built-in comparison here, but a predicate without rules, so it never holds.'-[Name] ].
doubt(probability_last(Name)) -->
    [ 'The probability of ~w is its first argument, not its last.'-[Name] ].
doubt(unexplained(Name)) -->
    [ 'No rule of this file concludes the observation ~w. Check its spelling, accents and quotes.'-[Name] ].
