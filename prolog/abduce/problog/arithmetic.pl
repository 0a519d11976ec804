:- module(abduce_problog_arithmetic,
          [ arithmetic_goal/2           % +Goal, -Translated
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/3]).

/** <module> ProbLog's arithmetic, which is Python's
*/

%!  arithmetic_goal(+Goal:callable, -Translated:callable) is semidet.
%
%   Goal is is/2 or a comparison.

arithmetic_goal(Result is Expression, abduce_problog_arithmetic:result(Result, Expression)).
arithmetic_goal(Goal, abduce_problog_arithmetic:holds(Name, Left, Right)) :-
    Goal =.. [Name, Left, Right],
    memberchk(Name, [<, >, =<, >=, =:=, =\=]).

:- public result/2, holds/3.

% ProbLog keeps 15 decimals of a result, so that 0.1+0.2 is 0.3.
result(Result, Expression) :-
    value(Expression, Value),
    (   float(Value),
        abs(Value) < inf
    ->  format(codes(Digits), '~15f', [Value]),
        number_codes(Rounded, Digits),
        Result is Rounded + 0.0         % not -0.0
    ;   Result = Value
    ).

holds(Name, Left, Right) :-
    value(Left, A),
    value(Right, B),
    call(Name, A, B).

value(Expression, Value) :-
    (   compound(Expression)
    ->  compound_name_arguments(Expression, Name, Arguments),
        maplist(value, Arguments, Numbers),
        compound_name_arguments(Flat, Name, Numbers),
        (   differs(Flat, Same)
        ->  Value is Same
        ;   Value is Flat
        )
    ;   Value is Expression
    ).

differs(A / B, float(A) / B).
differs(A // B, Same) :-
    ( integer(A), integer(B) -> Same = A div B ; Same = float(floor(rational(A) rdiv rational(B))) ).
differs(A div B, Same) :-
    differs(A // B, Same).
differs(A mod B, float(rational(A) - rational(B)*floor(rational(A) rdiv rational(B)))) :-
    \+ ( integer(A), integer(B) ).
differs(A rem B, Same) :-
    value(A mod B, Same).
differs(A ** B, Same) :-
    ( integer(A), integer(B), B >= 0 -> Same = A^B ; Same = float(float(A)**float(B)) ).
differs(A ^ B, Same) :-
    differs(A ** B, Same).
differs(exp(A, B), float(float(A)**float(B))).
differs(#(A, B), A xor B).
differs(><(A, B), A xor B).
differs(integer(A), truncate(A)).
differs(float_integer_part(A), truncate(A)).
differs(sign(A), truncate(sign(A))).
differs(round(A), Same) :-
    abs(float_fractional_part(A)) =:= 0.5,
    Same = 2*round(A/2).
differs(min(A, B), A) :-
    A =:= B.
differs(max(A, B), A) :-
    A =:= B.
