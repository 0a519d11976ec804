:- module(abduce_refusals,
          [ refuse_divergence/1         % +Goal
          ]).
:- set_module(base(system)).
:- use_module('../compile/runtime', []).
:- use_module(library(apply), [maplist/2]).

/** <module> The errors for programs that define no probability
*/

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(two_prices, v(Event, One, Other), _) :-
    format(atom(Why), 'an event has one probability, but this costs both ~q and ~q', [One, Other]),
    throw(error(permission_error(reprice, event, Event), context(_, Why))).
abduce_runtime:reply(unbound_event, v(Event), _) :-
    copy_term(Event, Shown),
    term_variables(Shown, Variables),
    maplist(=('$VAR'('_')), Variables),
    format(atom(Why), 'an event must be ground, but a proof leaves ~p unbound', [Shown]),
    throw(error(instantiation_error, context(_, Why))).
abduce_runtime:reply(penalty_in_world, _, _) :-
    throw(error(permission_error(use, penalty, probability),
                context(_, 'a proof pays a penalty, which is no event; total_cost/2 sums those'))).
abduce_runtime:reply(excess, v(Key, Sum), _) :-
    format(atom(Why), 'the alternatives of ~q sum to more than 1', [Key]),
    throw(error(domain_error(probability, Sum), context(one_of/3, Why))).

%!  refuse_divergence(+Goal:callable) is det.

refuse_divergence(Goal) :-
    throw(error(domain_error(convergent_sum, Goal),
                context(_, 'its proofs go round a cycle whose probability is 1 or more'))).
