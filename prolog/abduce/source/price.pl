:- module(abduce_price,
          [ price/2,                    % +Expression, -Price
            is_constant_price/1,        % @Expression
            is_fixed_formula/1          % @Expression
          ]).
:- set_module(base(system)).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [sub_term/2]).

/** <module> Costs, from expressions to the numbers that the engine adds
*/

%!  price(+Expression:evaluable, -Price:number) is semidet.
%
%   Price is an integer that a double holds exactly, or a float. It fails
%   for p(0), the probability of what cannot be.
%
%   @error domain_error if it is negative or not finite.

price(Expression, Price) :-
    nonvar(Expression),
    Expression = p(Given),
    !,
    Probability is Given,
    (   Probability >= 0,
        Probability =< 1
    ->  Probability > 0,
        Price is abs(log(float(Probability)))
    ;   domain_error(probability, Given)
    ).
price(Expression, Price) :-
    Value is Expression,
    (   integer(Value),
        Value >= 0
    ->  (   Value < 1<<53
        ->  Price = Value
        ;   throw(error(representation_error(cost),
                        context(_, 'an integer cost must be below 2^53')))
        )
    ;   Value >= 0,
        Value < inf
    ->  (   Value < 1.0e290
        ->  Price is abs(float(Value))
        ;   throw(error(representation_error(cost),
                        context(_, 'a cost must be below 1.0e290, so that sums stay finite')))
        )
    ;   domain_error(finite_non_negative_cost, Expression)
    ).

%!  is_constant_price(@Expression) is semidet.

is_constant_price(Expression) :-
    number(Expression),
    !.
is_constant_price(Expression) :-
    ground(Expression),
    \+ ( sub_term(Part, Expression),
         varies(Part)
       ).

%!  is_fixed_formula(@Expression) is semidet.
%
%   It holds weights, and nothing else that varies. It is no probability, which at 0 stops its rule.

is_fixed_formula(Expression) :-
    ground(Expression),
    Expression \= p(_),
    findall(Part, ( sub_term(Part, Expression), varies(Part) ), Parts),
    Parts \== [],
    forall(member(Each, Parts), Each = weight(_)).

varies(random(_)).
varies(random_float).
varies(cputime).
varies(realtime).
varies(inherited).
varies(weight(_)).
varies(param(_)).
varies(param(_, _)).
