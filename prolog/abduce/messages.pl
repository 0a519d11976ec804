:- module(abduce_messages, []).

/** <module> The text of warnings
*/

:- multifile prolog:message//1.

prolog:message(abduce(unseen_assumptions(Owner, Assumable))) -->
    [ 'A goal that Prolog runs'-[] ],
    place(Owner),
    [ ' can reach the assumable ~q.'-[Assumable], nl,
      'It will see that predicate\'s clauses, but no assumptions.'-[]
    ].

place(Owner) -->
    (   { Owner = _:_ }
    ->  [ ' in ~q'-[Owner] ]
    ;   []
    ).
