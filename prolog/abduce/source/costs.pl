:- module(abduce_costs,
          [ price_in/4,                 % +Owner, +Module, +Expression, -Price
            literal_price_in/4,         % +Owner, +Module, +Expression, -Price
            must_inherit/2              % +Owner, ?Inherited
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).
:- use_module(params, [param_name/3, param_price/2]).
:- use_module(weights, [weighed_price/3]).
:- use_module(library(error), [must_be/2]).

/** <module> The costs that are evaluated when a query reaches them
*/

%!  price_in(+Owner, +Module:atom, +Expression:evaluable, -Price) is semidet.
%
%   As price/2, with the parameters and weights of Module, and with errors that name the
%   cost and the predicate Owner. While parameters are being learnt, the price
%   of one is its name.

price_in(Owner, Module, Expression, Price) :-
    catch(any_price(Module, Expression, Price), error(Formal, context(_, Advice)),
          cost_error(Formal, Advice, Owner, Expression)).

any_price(Module, Expression, Price) :-
    (   param_name(Module, Expression, Name)
    ->  must_be(ground, Name),
        (   abduce_foreign:'$abduce_is_learning'
        ->  Price = Name
        ;   param_price(Name, Price)
        )
    ;   weighed_price(Module, Expression, Price)
    ).

%!  literal_price_in(+Owner, +Module:atom, +Expression:evaluable, -Price) is det.
%
%   As price_in/4, but Price is [] for p(0): the literal may still be proved.

literal_price_in(Owner, Module, Expression, Price) :-
    (   price_in(Owner, Module, Expression, Finite)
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

%!  must_inherit(+Owner, ?Inherited) is det.
%
%   @error existence_error if no literal above the clause has a cost.

must_inherit(Owner, Inherited) :-
    (   number(Inherited)
    ->  true
    ;   cost_error(existence_error(cost, inherited), 'no literal above this clause has a cost',
                   Owner, inherited)
    ).
