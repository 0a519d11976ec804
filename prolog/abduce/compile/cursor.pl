:- module(abduce_cursor,
          [ list_step/3,                % +Goal, +Cursor, -Value
            words//3,                   % +List, +Cursor, -Next
            cursor_after/3,             % +Goal, +Cursor, -Next
            takes_cursor/3,             % +Goal, +Cursor, -Next
            words_left_after/5,              % +Goal, +Cursor, -Open, -Rest, -Words
            ran//4                      % +Goal, +Style, +Cursor, -Next
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [append/3]).

/** <module> Following a difference list through a clause

The cursor is the variable that holds the rest of the input at some point
of a body, or `none`. Losing track of it costs speed and never an answer,
since the steps made here mean just the unifications that they stand for.
The style is `grammar` or `plain`.
*/

%!  list_step(+Goal:callable, +Cursor, -Value) is semidet.
%
%   Goal unifies Cursor with Value, a variable or a list cell.

list_step(A = B, Cursor, Value) :-
    var(Cursor),
    (   A == Cursor
    ->  Value = B
    ;   B == Cursor,
        Value = A
    ),
    (   var(Value)
    ->  true
    ;   Value = [_|_]
    ).

%!  words(+List, +Cursor:var, -Next)// is det.
%
%   The steps that unify Cursor with List.

words(List, Cursor, Next) -->
    (   { var(List) }
    ->  [pass(Cursor, List)],
        { Next = List }
    ;   cells(List, Cursor, Next)
    ).

cells([Word|Tail], Cursor, Next) -->
    (   { nonvar(Tail), Tail = [_|_] }
    ->  [word(Word, Cursor, Between)],
        cells(Tail, Between, Next)
    ;   [word(Word, Cursor, Tail)],
        { as_cursor(Tail, Next) }
    ).

as_cursor(Term, Cursor) :-
    (   var(Term)
    ->  Cursor = Term
    ;   Cursor = none
    ).

%!  takes_cursor(+Goal:callable, +Cursor, -Next) is semidet.
%
%   Cursor is the last but one argument of Goal.

takes_cursor(Goal, Cursor, Next) :-
    var(Cursor),
    compound(Goal),
    compound_name_arity(Goal, _, Arity),
    Before is Arity-1,
    Before > 0,
    arg(Before, Goal, List),
    List == Cursor,
    arg(Arity, Goal, Rest),
    as_cursor(Rest, Next).

%!  words_left_after(+Goal:callable, +Cursor, -Open:callable, -Rest:var, -Words:list) is semidet.
%
%   Goal takes Cursor, and its last argument Words is a list cell. Open is
%   Goal with Rest in that place.

words_left_after(Goal, Cursor, Open, Rest, Words) :-
    takes_cursor(Goal, Cursor, Next),
    Next == none,
    Goal =.. Parts,
    once(append(Front, [Words], Parts)),
    Words = [_|_],
    append(Front, [Rest], Opened),
    Open =.. Opened.

%!  cursor_after(+Goal, +Cursor, -Next) is det.

cursor_after(Goal, Cursor, Next) :-
    (   ( nonvar(Cursor) ; var(Goal) )
    ->  Next = Cursor
    ;   in_sequence(Goal, First, Second)
    ->  cursor_after(First, Cursor, Between),
        cursor_after(Second, Between, Next)
    ;   Goal = (Either ; Or)
    ->  cursor_after(Either, Cursor, Moved),
        (   Moved == Cursor
        ->  cursor_after(Or, Cursor, Next)
        ;   Next = Moved
        )
    ;   list_step(Goal, Cursor, List)
    ->  phrase(words(List, Cursor, Next), _)
    ;   takes_cursor(Goal, Cursor, Moved)
    ->  Next = Moved
    ;   Next = Cursor
    ).

in_sequence((First, Second), First, Second).
in_sequence((First -> Second), First, Second).
in_sequence((First *-> Second), First, Second).
in_sequence(_:Goal, true, Goal).

%!  ran(+Goal, +Style:atom, +Cursor, -Next)// is det.
%
%   The proof nodes for a goal that Prolog has run.

ran(Goal, Style, Cursor, Next) -->
    (   { Goal == true ; Goal == ! }
    ->  { Next = Cursor }
    ;   { nonvar(Goal), Goal = (First, Second) }
    ->  ran(First, Style, Cursor, Between),
        ran(Second, Style, Between, Next)
    ;   { Style == grammar, nonvar(Goal), list_step(Goal, Cursor, List) }
    ->  shown_words(List),
        { cursor_after(Goal, Cursor, Next) }
    ;   [show(called(Goal))],
        { cursor_after(Goal, Cursor, Next) }
    ).

shown_words(List) -->
    (   { nonvar(List), List = [Word|Tail] }
    ->  [show(word(Word))],
        shown_words(Tail)
    ;   []
    ).
