:- module(abduce_worlds,
          [ worlds_query/6,             % +Goal, +Variables, +Evidence, +Settings, -Compiled, -Term
            weighed_instance/5,         % +Goal, +Evidence, +Settings, -Probability, -Cost
            must_be_possible/2,         % +Result, +Evidence
            bind_answer/2,              % +Answer, ?Variables
            cost_value/2,               % +Found, -Cost
            event_for/3                 % +Viewer, +Found, -Event
          ]).
:- set_module(base(system)).
:- use_module('../compile/runtime', [post_difs/1, sees/4]).
:- use_module('../query/goal', [chart_query/6]).
:- use_module(sites, [mark_events/1]).
:- use_module(stated, [with_stated_prices/2]).
:- use_module(library(lists), [member/2]).

/** <module> Asking the engine about worlds, and reading what it gives

Goals are qualified and checked. Evidence is a list of at most one goal.
*/

%!  worlds_query(+Goal:compound, +Variables:list, +Evidence:list(compound), +Settings:dict,
%!               -Compiled:compound, -Term:compound) is det.

worlds_query(Module:Goal, Variables, Evidence, Settings, Compiled, Term) :-
    mark_events([Module:Goal|Evidence]),
    chart_query(Module, Variables, [Goal|Evidence], Settings, Compiled, Term).

%!  weighed_instance(+Goal:compound, +Evidence:list(compound), +Settings:dict, -Probability:float,
%!                   -Cost:float) is nondet.

weighed_instance(Goal, Evidence, Settings, Probability, Cost) :-
    term_variables(Goal, Variables),
    worlds_query(Goal, Variables, Evidence, Settings, Compiled, Term),
    with_stated_prices([Goal|Evidence], abduce_foreign:'$abduce_survey'(probabilities, Compiled, Term, Instances)),
    must_be_possible(Instances, Evidence),
    (   Instances-Variables == []-[]
    ->  Probability = 0.0,
        Cost is inf
    ;   member(v(Answer, Share, Found), Instances),
        bind_answer(Answer, Variables),
        Probability = Share,
        cost_value(Found, Cost)
    ).

%!  must_be_possible(+Result, +Evidence:list(compound)) is det.

must_be_possible(Result, Evidence) :-
    (   Result == undecided
    ->  ( Evidence = [Qualified] -> strip_module(Qualified, _, Given) ; Given = true ),
        throw(error(domain_error(possible_evidence, Given),
                    context(_, 'no world that keeps the constraints proves it')))
    ;   true
    ).

%!  bind_answer(+Answer:compound, ?Variables:list) is semidet.

bind_answer(Answer, Variables) :-
    copy_term(Answer, v(Values, Difs)),
    compound_name_arguments(Values, v, Variables),
    post_difs(Difs).

%!  cost_value(+Found, -Cost:float) is det.

cost_value(Found, Cost) :-
    ( Found == [] -> Cost is inf ; Cost = Found ).

%!  event_for(+Viewer:atom, +Found:compound, -Event:callable) is det.
%
%   Event has its module only if Viewer needs that to name it.

event_for(Viewer, v(Module, Literal), Event) :-
    functor(Literal, Name, Arity, _),
    (   ( Viewer == Module ; sees(Viewer, Module, Name, Arity) )
    ->  Event = Literal
    ;   Event = Module:Literal
    ).
