:- module(abduce_sites,
          [ site/3,                     % +Goals, +Literal, -Site
            is_reachable/2,             % +Goals, +Site
            mark_events/1               % +Goals
          ]).
:- set_module(base(system)).
:- use_module('../compile/cache', [findall_noted/4, present_epoch/1]).
:- use_module('../compile/cuts', [has_cut/1]).
:- use_module('../compile/handed', [goal_within/2, handed_goal/3]).
:- use_module('../compile/hazards', [asserted_marks/1]).
:- use_module('../compile/reach', [called_goal/2, rule_body/2, rule_body/3, user_predicate/2, user_rule/1]).
:- use_module('../source/conjunction', [conjuncts//1]).
:- use_module('../source/declarations', [declare/2, declared/2]).
:- use_module('../source/loading', [has_open_annotations/0]).
:- use_module(library(apply), [exclude/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(occurs), [contains_var/2]).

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
    ;   has_open_annotations,
        functor(Literal, Name, Arity, _),
        (   sites_of(handed_site, Goals, Home:Name/Arity, Found)
        *-> Site = Found
        ;   \+ written_site(Goals, Home:Literal, _),
            sites_of(possible_site, Goals, Home:Name/Arity, Site)
        )
    ).

written_site(Goals, Home:Literal, Site) :-
    functor(Literal, Name, Arity, _),
    sites_of(body_site, Goals, Home:Name/Arity, Site).

:- meta_predicate sites_of(3, +, ?, ?).

sites_of(Find, Goals, Indicator, Site) :-
    (   findall_noted(sites(Find, Indicator), Indicator-Found, ( user_rule(Body), call(Find, Body, Indicator, Found) ),
                      Sites),
        member(Indicator-Site, Sites)
    ;   member(Goal, Goals),
        copy_term_nat(Goal, Copy),
        call(Find, Copy, Indicator, Site)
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

% In `G $ p(P)`, the goals to the left or the caller say what the literal is.
handed_site(Body, Indicator, site(Literal, Context, Cost, [])) :-
    (   open_annotation(Body, Before, Context: $(Qualified, Cost))
    ;   goal_after(Body, Left, Module:Call),
        compound(Call),
        user_predicate(Module:Call, Wrapper),
        findall_noted(open_annotations(Wrapper), Rule, wrapper_rule(Wrapper, Rule), Rules),
        member(rule(Call, Inner, Context: $(Qualified, Cost)), Rules),
        append(Left, Inner, Before)
    ),
    maplist(may_hold([]), Before),
    annotated(Context:Qualified, Literal, Indicator),
    predicate_property(Context:Qualified, defined).

% The price cannot be told. A literal without clauses has no other way to hold.
possible_site(Body, Indicator, site(Literal, Context, _, [])) :-
    called_goal(Body, Module:Call),
    (   handed_goal(annotated, Module:Call, Context:Goal)
    ;   Call = $(Open, _),
        var(Open),
        called_goal(Body, Other:Binder),
        contains_var(Open, Binder),
        arg(_, Binder, Data),
        goal_within(Other:Data, Context:Goal)
    ),
    annotated(Context:Goal, Literal, Indicator),
    predicate_property(Context:Goal, number_of_clauses(0)).

wrapper_rule(Indicator, rule(Head, Before, Annotation)) :-
    \+ ( rule_body(Indicator, _:Any), has_cut(Any) ),
    rule_body(Indicator, Head, Body),
    open_annotation(Body, Before, Annotation).

% It may stand for any goal, so it counts only where nothing but filters decides which.
open_annotation(Module:Body, Before, Module:Annotation) :-
    abduce_foreign:'$abduce_may_hold'(Body, [$(_, _)]),
    phrase(conjuncts(Body), Goals),
    append(Left, [Annotation|_], Goals),
    subsumes_term($(_, _), Annotation),
    arg(1, Annotation, Literal),
    var(Literal),
    maplist(in_module(Module), Left, Before),
    exclude(ground, Before, Guards),
    forall(member(_:Guard, Guards), ( callable(Guard), is_a_filter([], Module:Guard) )).

%!  mark_events(+Goals:list) is det.
%
%   Makes known to the compiler the predicates that only a variable or an asserted rule annotates.

mark_events(Goals) :-
    present_epoch(_),
    forall(( (   asserted_marks(Marks),
                 member(Home:Name/Arity, Marks)
             ;   has_open_annotations,
                 member(Find, [handed_site, possible_site]),
                 sites_of(Find, Goals, Home:Name/Arity, _)
             ),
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
