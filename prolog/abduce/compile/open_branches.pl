:- module(abduce_open_branches,
          [ has_open_branch/1,          % @Body
            closed_closure/2            % +Closure, -Closed
          ]).
:- set_module(base(system)).

/** <module> Control constructs with a variable in place of a goal

By the time that call/1 or phrase/2 gets one, the variable may be a cut or a
condition. So it is compiled then, and what is still open is called by itself.
*/

%!  has_open_branch(@Body) is semidet.

has_open_branch(Body) :-
    closed(goal, Body, Closed),
    Closed \== Body.

%!  closed_closure(+Closure:callable, -Closed:callable) is det.
%
%   Closed means the same as Closure does now, and has no open branch.

closed_closure(Closure, Closed) :-
    (   Closure = phrase(Body),
        nonvar(Body)
    ->  closed(grammar, Body, Inner),
        Closed = phrase(Inner)
    ;   closed(goal, Closure, Closed)
    ).

closed(Style, Body, Closed) :-
    (   var(Body)
    ->  ( Style == goal -> Closed = call(Body) ; Closed = call(phrase(Body)) )
    ;   compound(Body),
        compound_name_arguments(Body, Name, [First, Second]),
        memberchk(Name, [',', ;, '|', ->, *->, :])
    ->  ( Name == (:) -> Left = First ; closed(Style, First, Left) ),
        closed(Style, Second, Right),
        Closed =.. [Name, Left, Right]
    ;   Closed = Body
    ).
