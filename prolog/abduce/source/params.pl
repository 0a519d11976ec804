:- module(abduce_params,
          [ param_name/3,               % +Module, @Cost, -Name
            param_price/2,              % +Name, -Price
            param_value/2,              % ?Name, -Probability
            store_params/1              % +Pairs
          ]).
:- set_module(base(system)).
:- use_module(declarations, [declared/2]).
:- use_module(library(lists), [member/2]).

/** <module> The values of named probabilities

A name is Module:param(Name) or Module:param(Group, Outcome). Values are kept
in their module, and so go with a temporary one. Compiled code holds only
names, so a new value compiles nothing.
*/

%!  param_name(+Module:atom, @Cost, -Name:compound) is semidet.

param_name(Outer, Cost, Module:Param) :-
    strip_module(Outer:Cost, Module, Param),
    compound(Param),
    ( Param = param(_) -> true ; Param = param(_, _) ).

%!  param_price(+Name:compound, -Price:float) is semidet.
%
%   Fails for the probability 0.
%
%   @error existence_error if Name has no value.

param_price(Name, Price) :-
    (   param_value(Name, Probability)
    ->  Probability > 0,
        Price is abs(log(Probability))
    ;   throw(error(existence_error(param, Name), context(_, 'give it a value with set_params/1')))
    ).

%!  param_value(?Name:compound, -Probability:float) is nondet.
%
%   The module of Name is known. Weighted rules are equally likely until they are set.

param_value(Module:Param, Probability) :-
    (   stored(Module, Param, Probability)
    ;   Param = param(Spec, Number),
        declared(Module, weighted(Name, Arity, Spec)),
        functor(Head, Name, Arity),
        predicate_property(Module:Head, number_of_clauses(Count)),
        ( var(Number) -> true ; integer(Number) ),
        between(1, Count, Number),
        \+ stored(Module, Param, _),
        Probability is 1.0/Count
    ).

% As a declaration is, each is a rule that names its module. The hash serves as the index.
stored(Module, Param, Probability) :-
    term_hash(Param, Hash),
    clause(Module:'$abduce_param'(Hash, Module, Param, Probability), Body),
    strip_module(Body, _, fail).

%!  store_params(+Pairs:list(pair)) is det.
%
%   Other threads see all the new values, or none.

store_params(Pairs) :-
    forall(member((Module:_)-_, Pairs), dynamic(Module:'$abduce_param'/4)),
    with_mutex(abduce_params, transaction(forall(member(Pair, Pairs), store(Pair)))).

store((Module:Param)-Probability) :-
    term_hash(Param, Hash),
    retractall(Module:'$abduce_param'(Hash, Module, Param, _)),
    assertz(Module:('$abduce_param'(Hash, Module, Param, Probability) :- fail)).
