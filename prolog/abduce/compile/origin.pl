:- module(abduce_origin,
          [ located_error/3             % +Origin, +Error, -Located
          ]).
:- set_module(base(system)).
:- use_module(reach, [written_indicator/2]).

/** <module> Naming the user's clause in an error from a goal that Prolog ran
*/

%!  located_error(+Origin, +Error:compound, -Located:compound) is det.
%
%   Located is Error with the place of Origin in the message of its context.
%   A context of another form stays as it is, and so does a message that
%   the user's own code has written.

located_error(Origin, error(Formal, Context), error(Formal, Located)) :-
    (   (   var(Context)
        ->  true
        ;   Context = context(Predicate, Message)
        ),
        place(Origin, Place),
        with_place(Message, Predicate, Place, Text)
    ->  Located = context(Predicate, Text)
    ;   Located = Context
    ).

with_place(Message, _, Place, Place) :-
    var(Message),
    !.
with_place(Message, Predicate, Place, Text) :-
    atom(Message),
    (   subsumes_term(system:_, Predicate)
    ;   sub_atom(Message, 0, _, _, 'in the cost ')
    ),
    \+ sub_atom(Message, _, _, _, 'in clause '),
    !,
    atomic_list_concat([Message, '; ', Place], Text).

place(File:Line, Place) :-
    format(atom(Place), 'in the constraint at ~w:~d', [File, Line]).
place(Clause, Place) :-
    blob(Clause, clause),
    \+ clause_property(Clause, erased),
    nth_clause(_, Number, Clause),
    clause_property(Clause, predicate(Indicator)),
    written_indicator(Indicator, Written),
    (   clause_property(Clause, file(File)),
        clause_property(Clause, line_count(Line))
    ->  format(atom(Place), 'in clause ~d of ~q, at ~w:~d', [Number, Written, File, Line])
    ;   format(atom(Place), 'in clause ~d of ~q', [Number, Written])
    ).
