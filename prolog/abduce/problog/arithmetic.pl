:- module(abduce_problog_arithmetic,
          [ arithmetic_goal/3,          % +Goal, +Place, -Translated
            expression_value/2,         % +Expression, -Value
            must_be_evaluable/2         % @Expression, +Place
          ]).
:- set_module(base(system)).
:- use_module(reader, [refuse_at/3]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [type_error/2]).

/** <module> ProbLog's arithmetic, which is Python's
*/

%!  arithmetic_goal(+Goal:callable, +Place:compound, -Translated:callable) is semidet.
%
%   Goal is is/2 or a comparison.

arithmetic_goal(Result is Expression, Place, abduce_problog_arithmetic:result(Result, Expression)) :-
    must_be_evaluable(Expression, Place).
arithmetic_goal(Goal, Place, abduce_problog_arithmetic:holds(Name, Left, Right)) :-
    Goal =.. [Name, Left, Right],
    memberchk(Name, [<, >, =<, >=, =:=, =\=]),
    must_be_evaluable(Left, Place),
    must_be_evaluable(Right, Place).

%!  must_be_evaluable(@Expression, +Place:compound) is det.
%
%   @error domain_error(supported_problog(Why), Function), with the file and line.

must_be_evaluable(Expression, Place) :-
    (   ( var(Expression) ; number(Expression) )
    ->  true
    ;   functor(Expression, Name, Arity),
        \+ function(Arity, Name)
    ->  refuse_at(Place, Name/Arity, 'this function is not supported')
    ;   forall(( compound(Expression), arg(_, Expression, Part) ), must_be_evaluable(Part, Place))
    ).

% All of ProbLog's but gamma/1, which Prolog lacks.
function(0, Name) :-
    memberchk(Name, [pi, e, epsilon, inf, nan]).
function(1, Name) :-
    memberchk(Name, [ -, +, \, abs, sign, float, integer, round, floor, ceiling, truncate, float_integer_part,
                      float_fractional_part, exp, log, log10, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh,
                      tanh, asinh, acosh, atanh, lgamma, erf, erfc ]).
function(2, Name) :-
    memberchk(Name, [+, -, *, /, //, mod, rem, div, **, ^, exp, min, max, <<, >>, /\, \/, xor, #, ><, atan, atan2]).

:- public result/2, holds/3, sum/2.

% ProbLog keeps 15 decimals of a result, so that 0.1+0.2 is 0.3.
result(Result, Expression) :-
    expression_value(Expression, Value),
    (   float(Value),
        abs(Value) < inf
    ->  format(codes(Digits), '~15f', [Value]),
        number_codes(Rounded, Digits),
        Result is Rounded + 0.0         % not -0.0
    ;   Result = Value
    ).

sum(Numbers, Sum) :-
    foldl(add, Numbers, 0, Sum).

add(Number, Before, After) :-
    result(After, Before+Number).

holds(Name, Left, Right) :-
    expression_value(Left, A),
    expression_value(Right, B),
    call(Name, A, B).

%!  expression_value(+Expression, -Value:number) is det.

expression_value(Expression, Value) :-
    (   ( var(Expression) ; number(Expression) )
    ->  Value is Expression
    ;   Expression =.. [Name|Arguments],
        functor(Expression, Name, Arity),
        ( function(Arity, Name) -> true ; type_error(evaluable, Name/Arity) ),
        maplist(expression_value, Arguments, Numbers),
        Flat =.. [Name|Numbers],
        (   differs(Flat, Same)
        ->  Value is Same
        ;   Value is Flat
        )
    ).

differs(A / B, float(A) / B).
differs(A // B, Same) :-
    ( integer(A), integer(B) -> Same = A div B ; Same = float(floor(rational(A) rdiv rational(B))) ).
differs(A div B, Same) :-
    differs(A // B, Same).
differs(A mod B, float(rational(A) - rational(B)*floor(rational(A) rdiv rational(B)))) :-
    \+ ( integer(A), integer(B) ).
differs(A rem B, Same) :-
    expression_value(A mod B, Same).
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
