:- module(abduce_messages, []).
:- set_module(base(system)).

/** <module> The text of warnings, and of reports of progress
*/

:- multifile prolog:message//1.

% Otherwise only library(time) has a text for it.
prolog:message(time_limit_exceeded) -->
    [ 'Time limit exceeded'-[] ].
prolog:message(abduce(unseen_assumptions(Owner, Assumable))) -->
    [ 'A goal that Prolog runs'-[] ],
    place(Owner),
    [ ' can reach the assumable ~q.'-[Assumable], nl,
      'It will see that predicate\'s clauses, but no assumptions.'-[]
    ].
prolog:message(abduce(state_in_chart(Goal))) -->
    [ 'The rules for ~W read state that they change, and also reach a cost or left recursion.'-
      [Goal, [quoted(true), max_depth(6)]], nl,
      'The chart runs them in an order of its own, so the answers may not be Prolog\'s.'-[]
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
prolog:message(abduce(lisp(File:Line, Doubt))) -->
    [ '~w:~d: '-[File, Line] ],
    doubt(Doubt).

doubt(comparison(Name)) -->
    [ '~w is no built-in comparison here, but a predicate without rules, so it never holds.'-[Name] ].
doubt(probability_last(Name)) -->
    [ 'The probability of ~w is its first argument, not its last.'-[Name] ].
doubt(unexplained(Name)) -->
    [ 'No rule of this file concludes the observation ~w. Check its spelling, accents and quotes.'-[Name] ].

place(Owner) -->
    (   { Owner = _:_ }
    ->  [ ' in ~q'-[Owner] ]
    ;   []
    ).
