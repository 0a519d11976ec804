:- module(abduce_sites,
          [ site/3,                     % +Goals, +Literal, -Site
            is_reachable/2,             % +Goals, +Site
            mark_handed_literals/1      % +Goals
          ]).
:- set_module(base(system)).
:- use_module('../compile/cache', [findall_noted/4, present_epoch/1]).
:- use_module('../compile/handed', [reaches_open_call/1]).
:- use_module('../compile/reach', [called_goal/2, rule_body/3, user_predicate/2, user_rule/1]).
:- use_module('../source/conjunction', [conjuncts//1]).
:- use_module('../source/declarations', [declare/2, declared/2]).
:- use_module('../source/loading', [has_open_annotations/0]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(terms), [term_size/2]).

/** <module> The places where a program annotates a literal

A site is site(Literal, Module, Cost, Before), for an annotation and the goals
to its left. Goals are those of the query, whose own annotations count too.
*/

%!  site(+Goals:list, +Literal:compound, -Site:compound) is nondet.
%
%   Site unifies with the qualified Literal.

site(Goals, Home:Literal, Site) :-
    Site = site(Literal, _, _, _),
    (   written_site(Goals, Home:Literal, Site)
    ;   handed_site(Goals, Home, Site)
    ).

written_site(Goals, Home:Literal, Site) :-
    functor(Literal, Name, Arity, _),
    Indicator = Home:Name/Arity,
    (   findall_noted(sites(Indicator), Found, ( user_rule(Body), body_site(Body, Indicator, Found) ), Sites),
        member(Site, Sites)
    ;   member(Goal, Goals),
        copy_term_nat(Goal, Copy),
        body_site(Copy, Indicator, Site)
    ).

body_site(Body, Indicator, site(Literal, Context, Cost, Before)) :-
    abduce_foreign:'$abduce_may_hold'(Body, [$(_, _)]),
    goal_after(Body, Before, Context: $(Qualified, Cost)),
    annotated(Context:Qualified, Literal, Indicator).

annotated(Qualified, Literal, Indicator) :-
    strip_module(Qualified, Home, Literal),
    callable(Literal),
    user_predicate(Home:Literal, Indicator).

goal_after(Module:Body, Before, Called) :-
    phrase(conjuncts(Body), Goals),
    append(Left, [Goal|_], Goals),
    called_goal(Module:Goal, Called),
    maplist(in_module(Module), Left, Before).

in_module(Module, Goal, Module:Goal).

% In `G $ p(P)`, the goals to the left or the callers say what the literal is.
handed_site(Goals, Home, Site) :-
    has_open_annotations,
    present_epoch(_),
    (   findall_noted(handed_sites, Found, ( user_rule(Body), site_from(Body, Found) ), Sites),
        member(Home-Site, Sites)
    ;   member(Goal, Goals),
        copy_term_nat(Goal, Copy),
        site_from(Copy, Home-Site)
    ).

site_from(Body, Site) :-
    open_goal(Body, Before, Goal),
    site_below(Goal, Before, [], Site).

open_goal(Body, Before, Context:Goal) :-
    goal_after(Body, Before, Context:Goal),
    (   Goal = $(Qualified, _)
    ->  strip_module(Qualified, _, Literal),
        var(Literal)
    ;   compound(Goal),
        user_predicate(Context:Goal, Indicator),
        reaches_open_call(Indicator)
    ).

% A recursion is followed as long as its arguments shrink.
site_below(Context:Goal, Before, Callers, Home-Site) :-
    maplist(may_hold([]), Before),
    (   Goal = $(Qualified, Cost)
    ->  annotated(Context:Qualified, Literal, Home:_),
        Site = site(Literal, Context, Cost, [])
    ;   once(( arg(_, Goal, Argument), callable(Argument) )),
        user_predicate(Context:Goal, Indicator),
        term_size(Goal, Size),
        \+ ( member(Indicator-Earlier, Callers), Earlier =< Size ),
        rule_body(Indicator, Head, Body),
        open_goal(Body, Left, Inner),
        unify_with_occurs_check(Head, Goal),
        site_below(Inner, Left, [Indicator-Size|Callers], Home-Site)
    ).

%!  mark_handed_literals(+Goals:list) is det.
%
%   Makes known to the compiler the predicates that only a variable annotates.

mark_handed_literals(Goals) :-
    forall(( handed_site(Goals, Home, site(Literal, _, _, _)),
             functor(Literal, Name, Arity, _),
             \+ declared(Home, marked(Name, Arity))
           ),
           declare(Home, marked(Name, Arity))).

%!  is_reachable(+Goals:list, +Site:compound) is nondet.
%
%   Facts and arithmetic say which instances Site is about. Any other goal is taken to hold.

is_reachable(Goals, site(_, _, _, Before)) :-
    maplist(may_hold(Goals), Before).

may_hold(Goals, Module:Goal) :-
    (   callable(Goal),
        is_a_filter(Goals, Module:Goal)
    ->  catch(Module:Goal, error(_, _), true)
    ;   true
    ).

is_a_filter(Goals, Module:Goal) :-
    (   user_predicate(Module:Goal, Home:_)
    ->  predicate_property(Module:Goal, number_of_rules(0)),
        \+ predicate_property(Module:Goal, number_of_clauses(0)),
        \+ declared(Home, abducible(Goal, _)),
        \+ written_site(Goals, Home:Goal, site(Goal, _, _, _))
    ;   ( Goal = (First ; Second) ; Goal = (First, Second) )
    ->  forall(member(Part, [First, Second]), ( callable(Part), is_a_filter(Goals, Module:Part) ))
    ;   Goal = member(_, List)
    ->  is_list(List)
    ;   Goal = between(_, High, _)
    ->  integer(High)
    ;   functor(Goal, Name, _, _),
        ( memberchk(Name, [=, is, <, >, =<, >=, =:=, =\=]) ; memberchk(Name, [\=, \==]), ground(Goal) )
    ).
