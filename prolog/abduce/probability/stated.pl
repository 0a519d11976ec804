:- module(abduce_stated,
          [ with_stated_prices/2,       % +Goals, :Goal
            may_be_event/1              % +Literal
          ]).
:- set_module(base(system)).
:- use_module('../compile/asked', [asked/3, refuse_asked/2, with_asked/2]).
:- use_module('../source/costs', [price_in/4]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(sites, [is_reachable/2, site/3]).
:- autoload(library(occurs), [sub_term/2]).

/** <module> The prices that a program states for a literal, wherever it does

In a world a literal is the same event wherever it is called, with its price or
without.
*/

:- meta_predicate with_stated_prices(+, 0).

%!  with_stated_prices(+Goals:list, :Goal:callable) is semidet.
%
%   Goal weighs the worlds of Goals, whose own annotations count too.
%
%   @error permission_error if a goal that Prolog runs has asked for an event.

with_stated_prices(Goals, Goal) :-
    ( nb_current(abduce_weighed, Outer) -> true ; Outer = [] ),
    b_setval(abduce_weighed, Goals),
    with_asked(Log, Goal),
    (   asked(Log, Home:Literal, Owner),
        ( declared(Home, abducible(Literal, _)) ; site(Goals, Home:Literal, Site), is_reachable(Goals, Site) )
    ->  refuse_asked(Home:Literal, Owner)
    ;   b_setval(abduce_weighed, Outer)
    ).

%!  may_be_event(+Literal:compound) is semidet.
%
%   Some instance of the qualified Literal has a price. It is called under with_stated_prices/2.

may_be_event(Home:Literal) :-
    b_getval(abduce_weighed, Goals),
    \+ \+ ( declared(Home, abducible(Literal, _)) ; site(Goals, Home:Literal, _) ).

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(stated_prices, v(Home, Literal, Reached), Prices) :-
    findall(v(Literal, Price), stated_price(Home:Literal, Reached, Price), Prices).

% A literal with variables is left to its clauses and to the events that are Reached, if there are any.
stated_price(Home:Literal, Reached, Price) :-
    b_getval(abduce_weighed, Goals),
    site(Goals, Home:Literal, Site),
    Site = site(_, Module, Cost, _),
    ( ground(Literal) -> Known = true ; Known = false ),
    is_reachable(Goals, Site),
    (   ground(Literal-Cost),
        \+ ( sub_term(Part, Cost), Part == inherited )
    ->  price_in(none, Module, Cost, Price)
    ;   ( Known == true -> true ; Reached == 0, \+ has_clauses(Home:Literal) ),
        format(atom(Why), 'it is called without its price, which is stated only where the query \c
                           does not reach: declare it abducible', []),
        throw(error(existence_error(price, Home:Literal), context(_, Why)))
    ).

has_clauses(Head) :-
    predicate_property(Head, number_of_clauses(Count)),
    Count > 0.
