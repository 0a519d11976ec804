:- module(abduce_stated,
          [ with_stated_prices/2,       % +Goals, :Goal
            may_be_event/1              % +Literal
          ]).
:- set_module(base(system)).
:- use_module('../compile/asked', [asked/3, refuse_asked/2, with_asked/2]).
:- use_module('../compile/cache', [findall_noted/4]).
:- use_module('../compile/reach', [called_goal/2, user_predicate/2, user_rule/1]).
:- use_module('../source/conjunction', [conjuncts//1]).
:- use_module('../source/costs', [price_in/4]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(occurs), [sub_term/2]).

/** <module> The prices that a program states for a literal, wherever it does

In a world a literal is the same event wherever it is called, with its price or
without. A site is site(Literal, Module, Cost, Before), for an annotation and the
goals to its left.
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
        ( declared(Home, abducible(Literal, _)) ; site(Home:Literal, _, _, Before), maplist(may_hold, Before) )
    ->  refuse_asked(Home:Literal, Owner)
    ;   b_setval(abduce_weighed, Outer)
    ).

%!  may_be_event(+Literal:compound) is semidet.
%
%   Some instance of the qualified Literal has a price. It is called under with_stated_prices/2.

may_be_event(Home:Literal) :-
    \+ \+ ( declared(Home, abducible(Literal, _)) ; site(Home:Literal, _, _, _) ).

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(stated_prices, v(Home, Literal, Reached), Prices) :-
    findall(v(Literal, Price), stated_price(Home:Literal, Reached, Price), Prices).

% A literal with variables is left to its clauses and to the events that are Reached, if there are any.
stated_price(Home:Literal, Reached, Price) :-
    site(Home:Literal, Module, Cost, Before),
    ( ground(Literal) -> Known = true ; Known = false ),
    maplist(may_hold, Before),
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

site(Home:Literal, Module, Cost, Before) :-
    functor(Literal, Name, Arity, _),
    (   program_sites(Home:Name/Arity, Sites),
        member(site(Literal, Module, Cost, Before), Sites)
    ;   b_getval(abduce_weighed, Goals),
        member(Goal, Goals),
        copy_term_nat(Goal, Copy),
        body_site(Copy, Home:Name/Arity, site(Literal, Module, Cost, Before))
    ).

program_sites(Indicator, Sites) :-
    findall_noted(sites(Indicator), Site, ( user_rule(Body), body_site(Body, Indicator, Site) ), Sites).

body_site(Module:Body, Indicator, site(Literal, Context, Cost, Before)) :-
    abduce_foreign:'$abduce_may_hold'(Body, [$(_, _)]),
    phrase(conjuncts(Body), Goals),
    append(Left, [Goal|_], Goals),
    called_goal(Module:Goal, Context:Annotation),
    Annotation = $(Qualified, Cost),
    strip_module(Context:Qualified, Home, Literal),
    callable(Literal),
    user_predicate(Home:Literal, Indicator),
    maplist(in_module(Module), Left, Before).

in_module(Module, Goal, Module:Goal).

% Facts and arithmetic say which instances a site is about. Any other goal is taken to hold.
may_hold(Module:Goal) :-
    (   callable(Goal),
        is_a_filter(Module:Goal)
    ->  catch(Module:Goal, error(_, _), true)
    ;   true
    ).

is_a_filter(Module:Goal) :-
    (   user_predicate(Module:Goal, Home:_)
    ->  predicate_property(Module:Goal, number_of_rules(0)),
        has_clauses(Module:Goal),
        \+ may_be_event(Home:Goal)
    ;   ( Goal = (First ; Second) ; Goal = (First, Second) )
    ->  forall(member(Part, [First, Second]), ( callable(Part), is_a_filter(Module:Part) ))
    ;   Goal = member(_, List)
    ->  is_list(List)
    ;   Goal = between(_, High, _)
    ->  integer(High)
    ;   functor(Goal, Name, _, _),
        ( memberchk(Name, [=, is, <, >, =<, >=, =:=, =\=]) ; memberchk(Name, [\=, \==]), ground(Goal) )
    ).
