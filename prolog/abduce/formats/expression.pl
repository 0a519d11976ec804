:- module(abduce_formats_expression,
          [ expression_value/3,         % +Element, :Parameter, -Value
            attribute/3                 % +Element, +Name, -Value
          ]).
:- set_module(base(system)).
:- use_module(input, [decimal/2, refuse/3]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, sum_list/2]).

/** <module> The expressions of Open-PSA

A deviate stands for its mean. The mission time is a year, in hours.
*/

:- meta_predicate expression_value(+, 2, -).

%!  attribute(+Element:compound, +Name:atom, -Value:atom) is det.

attribute(element(Place, Tag, Attributes, _), Name, Value) :-
    ( memberchk(Name=Found, Attributes) -> Value = Found ; refuse(Place, '~w lacks its ~w', [Tag, Name]) ).

%!  expression_value(+Element:compound, :Parameter:callable, -Value:float) is det.
%
%   Parameter gives the value of an element that names one.

expression_value(Element, Parameter, Value) :-
    Element = element(Place, Tag, _, Children),
    (   Tag == parameter
    ->  call(Parameter, Element, Value)
    ;   memberchk(Tag, [float, int, bool])
    ->  attribute(Element, value, Text),
        (   ( memberchk(Text-Value, [true-1.0, false-0.0]) ; decimal(Text, Value) )
        ->  true
        ;   refuse(Place, '~w is no number', [Text])
        )
    ;   memberchk(Tag, [case, bin])
    ->  refuse(Place, '~w stands outside a switch or a histogram', [Tag])
    ;   maplist(argument(Parameter), Children, Arguments),
        catch(( has_shape(Tag, Arguments), meaning(Tag, Arguments, Expression) -> Value is float(Expression) ; true ),
              error(evaluation_error(Why), _), refuse(Place, '~w has no value: ~w', [Tag, Why])),
        ( nonvar(Value) -> true ; refuse(Place, '~w is not supported, or not with these arguments', [Tag]) )
    ).

argument(Parameter, Element, Value) :-
    (   Element = element(_, Tag, _, [First, Second]),
        memberchk(Tag, [case, bin])
    ->  maplist(argument(Parameter), [First, Second], [Key, Result]),
        Value = Key-Result
    ;   expression_value(Element, Parameter, Value)
    ).

has_shape(Tag, Arguments) :-
    partition(number, Arguments, Numbers, Pairs),
    ( memberchk(Tag, [switch, histogram]) -> Numbers = [_] ; Pairs == [] ).

meaning('system-mission-time', [], 8760).
meaning(pi, [], pi).
meaning(neg, [X], -X).
meaning(log10, [X], log(X)/log(10)).
meaning(ceil, [X], ceiling(X)).
meaning(Function, [X], Expression) :-
    memberchk(Function, [abs, acos, asin, atan, cos, cosh, exp, floor, log, sin, sinh, sqrt, tan, tanh]),
    Expression =.. [Function, X].
meaning(Tag, [First|Rest], Value) :-
    memberchk(Tag-Operator, [add-(+), sub-(-), mul-(*), (div)-(/), min-min, max-max]),
    foldl(combined(Operator), Rest, First, Value).
meaning(pow, [X, Y], X**Y).
meaning(mod, [X, Y], truncate(X) rem truncate(Y)).
meaning(mean, [First|Rest], Sum/Count) :-
    sum_list([First|Rest], Sum),
    length([First|Rest], Count).
meaning(ite, [If, Then, Else], Value) :-
    ( If =\= 0 -> Value = Then ; Value = Else ).
meaning(switch, Arguments, Value) :-
    append(Cases, [Default], Arguments),
    number(Default),
    ( member(If-Value, Cases), If =\= 0 -> true ; Value = Default ).
meaning(not, [X], 1-abs(sign(X))).
meaning(and, [First|Rest], Value) :-
    ( member(X, [First|Rest]), X =:= 0 -> Value = 0 ; Value = 1 ).
meaning(or, [First|Rest], Value) :-
    ( member(X, [First|Rest]), X =\= 0 -> Value = 1 ; Value = 0 ).
meaning(Tag, [X, Y], Value) :-
    memberchk(Tag-Comparison, [eq-(=:=), df-(=\=), lt-(<), gt-(>), leq-(=<), geq-(>=)]),
    ( call(Comparison, X, Y) -> Value = 1 ; Value = 0 ).
meaning(histogram, [Lowest|Bins], Moment/Mass) :-
    number(Lowest),
    foldl(add_bin, Bins, Lowest-0-0, _-Moment-Mass).
meaning('uniform-deviate', [Low, High], (Low+High)/2).
meaning('normal-deviate', [Mean, _], Mean).
meaning('lognormal-deviate', [Mean, _, _], Mean).
meaning('lognormal-deviate', [Mu, Sigma], exp(Mu + Sigma*Sigma/2)).
meaning('gamma-deviate', [Shape, Scale], Shape*Scale).
meaning('beta-deviate', [Alpha, Beta], Alpha/(Alpha+Beta)).
meaning(exponential, [Rate, Time], Failed) :-
    failed_by(Rate*Time, Failed).
meaning('Weibull', [Scale, Shape, Start, Time], Failed) :-
    failed_by((max(0, Time-Start)/Scale)**Shape, Failed).
meaning('GLM', [Demand, Rate, Repair, Time], Demand + (Rate/max(Both, 1.0e-300) - Demand)*Changed) :-
    Both is Rate+Repair,
    failed_by(Both*Time, Changed).
meaning('periodic-test', [Rate, Interval, First, Time], Failed) :-
    (   Time =< First
    ->  Since = Time
    ;   Since is Time - First - Interval*(ceiling((Time-First)/Interval)-1)
    ),
    failed_by(Rate*Since, Failed).

add_bin(Upper-Weight, Lower-Moment0-Mass0, Upper-Moment-Mass) :-
    Moment is Moment0 + Weight*(Lower+Upper)/2,
    Mass is Mass0+Weight.

combined(Operator, Next, Before, After) :-
    Expression =.. [Operator, Before, Next],
    After is Expression.

% 1 - exp(-Hazard), in a form that keeps the digits of a small one.
failed_by(Hazard, 2*Tangent/(1+Tangent)) :-
    Tangent is tanh(Hazard/2).
