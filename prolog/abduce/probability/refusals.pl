:- module(abduce_refusals,
          [ refuse_divergence/1         % +Goal
          ]).
:- set_module(base(system)).
:- use_module('../compile/runtime', []).
:- use_module(library(apply), [maplist/2, maplist/3]).

/** <module> The errors for programs that define no probability
*/

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(two_prices, v(Event, One, Other), _) :-
    maplist(price_text, [One, Other], Texts),
    format(atom(Why), 'an event has one probability, but this costs both ~w and ~w', Texts),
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
abduce_runtime:reply(repeated_alternative, Alternatives, _) :-
    throw(error(domain_error(distinct_alternatives, Alternatives),
                context(one_of/3, 'an alternative stands twice: write it once, with both shares'))).
abduce_runtime:reply(excess, v(Key, Sum), _) :-
    format(atom(Why), 'the alternatives of ~q sum to more than 1', [Key]),
    throw(error(domain_error(probability, Sum), context(one_of/3, Why))).

price_text(Price, Text) :-
    (   number(Price)
    ->  format(atom(Text), '~q = p(~4g)', [Price, exp(-Price)])
    ;   format(atom(Text), '~q', [Price])
    ).

%!  refuse_divergence(+Goal:callable) is det.

refuse_divergence(Goal) :-
    throw(error(domain_error(convergent_sum, Goal),
                context(_, 'its proofs go round a cycle whose probability is 1 or more'))).
