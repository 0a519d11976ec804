:- module(abduce_price,
          [ price/2,                    % +Expression, -Price
            price_in/3,                 % +Owner, +Expression, -Price
            literal_price_in/3,         % +Owner, +Expression, -Price
            must_inherit/2,             % +Owner, ?Inherited
            is_constant_price/1         % @Expression
          ]).
:- set_module(base(system)).
:- use_module(library(error), [domain_error/2]).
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

%!  price_in(+Owner, +Expression:evaluable, -Price:number) is semidet.
%
%   As price/2, with errors that name the cost and the predicate Owner.

price_in(Owner, Expression, Price) :-
    catch(price(Expression, Price), error(Formal, context(_, Advice)),
          cost_error(Formal, Advice, Owner, Expression)).

%!  literal_price_in(+Owner, +Expression:evaluable, -Price) is det.
%
%   As price_in/3, but Price is [] for p(0): the literal may still be proved.

literal_price_in(Owner, Expression, Price) :-
    (   price_in(Owner, Expression, Finite)
    ->  Price = Finite
    ;   Price = []
    ).

cost_error(Formal, Advice, Owner, Expression) :-
    (   Owner = _:_
    ->  Place = Owner
    ;   true
    ),
    (   nonvar(Advice)
    ->  true
    ;   format(atom(Advice), 'in the cost ~W', [Expression, [quoted(true), max_depth(8)]])
    ),
    throw(error(Formal, context(Place, Advice))).

%!  is_constant_price(@Expression) is semidet.

is_constant_price(Expression) :-
    number(Expression),
    !.
is_constant_price(Expression) :-
    ground(Expression),
    \+ ( sub_term(Part, Expression),
         varies(Part)
       ).

varies(random(_)).
varies(random_float).
varies(cputime).
varies(realtime).
varies(inherited).

%!  must_inherit(+Owner, ?Inherited) is det.
%
%   @error existence_error if no literal above the clause has a cost.

must_inherit(Owner, Inherited) :-
    (   number(Inherited)
    ->  true
    ;   cost_error(existence_error(cost, inherited), 'no literal above this clause has a cost',
                   Owner, inherited)
    ).
