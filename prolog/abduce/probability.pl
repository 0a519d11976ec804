:- module(abduce_probability,
          [ probability/2,              % :Goal, -Probability
            probability/3,              % :Goal, -Probability, :Options
            posteriors/2,               % :Goal, -Pairs
            posteriors/3,               % :Goal, -Pairs, :Options
            likeliest/3,                % :Goal, -Probability, :Options
            likeliest_world/4,          % :Goal, -Events, -Cost, :Options
            total_cost/2                % :Goal, -Cost
          ]).
:- set_module(base(system)).
:- reexport(probability/choice, [one_of/3]).
:- use_module('../abduce', []).
:- use_module(probability/likeliest, [likeliest_events/5, likeliest_instance/5]).
:- use_module(probability/total, [summed_cost/3]).
:- use_module(probability/stated, [with_stated_prices/2]).
:- use_module(probability/worlds, [event_for/3, must_be_possible/2, weighed_instance/5, worlds_query/6]).
:- use_module(query/goal, [checked_goal/4]).
:- use_module(query/option_table, [term_expansion/2]).
:- use_module(query/options, [own_settings/4]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> Exact probabilities

Each ground assumption is an independent event, true with the probability
exp(-Price). In a world the true ones are facts, and `\+` is failure. Worlds
that break a constraint are left out.

```
hot  :- surge $ p(0.1) ; dust $ p(0.2).
dark :- surge $ p(0.1) ; wear $ p(0.3).

?- probability(dark, P, [given(hot)]).
P = 0.55.
```
*/

:- meta_predicate
    probability(:, -),
    probability(:, -, :),
    posteriors(:, -),
    posteriors(:, -, :),
    likeliest(:, -, :),
    likeliest_world(:, -, -, :),
    total_cost(:, -).

:- options_of(probability/3).
:- options_of(posteriors/3).
:- options_of(likeliest/3).
:- options_of(likeliest_world/4).

%!  probability(:Goal:callable, -Probability:float) is nondet.
%!  probability(:Goal:callable, -Probability:float, :Options:list) is nondet.
%
%   Probability is that of the worlds in which Goal is provable, once for each
%   instance that some world proves. A ground goal succeeds exactly once.
%   Options are max_depth, time_limit, max_edges, memory_limit, progress and
%   threads, as for abduce/4, and:
%
%     - given(:Evidence)
%       Only the worlds count in which this goal is provable.
%     - cost(-Cost)
%       Cost is -log(Probability). It does not underflow.
%
%   @error domain_error(possible_evidence, Evidence) if there is no such world.

probability(Goal, Probability) :-
    probability(Goal, Probability, []).

probability(Qualified, Probability, Options) :-
    question(probability/3, Qualified, Options, Goal, Evidence, Cost, Settings),
    weighed_instance(Goal, Evidence, Settings, Probability, Cost).

%!  likeliest(:Goal:callable, -Probability:float, :Options:list) is nondet.
%
%   The solutions of probability/3, likeliest first. The instances of Goal must
%   exclude each other. Where its literals share no variable, as in
%   `maplist(value, Nodes, Values)`, the other instances are not listed.

likeliest(Qualified, Probability, Options) :-
    question(likeliest/3, Qualified, Options, Goal, Evidence, Cost, Settings),
    likeliest_instance(Goal, Evidence, Settings, Share, Found),
    Probability-Cost = Share-Found.

%!  likeliest_world(:Goal:callable, -Events:list, -Cost:float, :Options:list) is nondet.
%
%   The worlds that prove Goal, likeliest first. Events is the sorted list of the
%   true events, and Cost is -log of the product over all events, false ones too.
%   Options are those of probability/3, but for cost/1.

likeliest_world(Qualified, Events, Cost, Options) :-
    question(likeliest_world/4, Qualified, Options, Goal, Evidence, _, Settings),
    likeliest_events(Goal, Evidence, Settings, True, Found),
    Events-Cost = True-Found.

question(Caller, Qualified, Context:Options, Module:Goal, Evidence, Cost, Settings) :-
    own_settings(abduce_probability:Caller, Options, Own, Settings),
    must_be_no_list(Qualified),
    checked_goal(Qualified, Module, Goal, Variables),
    ignore(memberchk(cost(Cost), Own)),
    convlist(observation, Own, Observations),
    (   Observations == []
    ->  Evidence = []
    ;   maplist(must_be_no_list, Observations),
        comma_list(Given, Observations),
        evidence(Context:Given, Variables, Caller, Checked),
        Evidence = [Checked]
    ).

observation(given(Goal), Goal).

% Prolog would load its elements as files.
must_be_no_list(Qualified) :-
    strip_module(Qualified, _, Goal),
    (   is_list(Goal)
    ->  throw(error(type_error(callable, Goal), context(_, 'write several goals as (A, B), not as a list')))
    ;   true
    ).

evidence(Given, Variables, Caller, Module:Goal) :-
    checked_goal(Given, Module, Goal, Own),
    append(Variables, Own, All),
    (   term_variables(All, Distinct),
        Distinct == All
    ->  true
    ;   throw(error(instantiation_error,
                    context(abduce_probability:Caller, 'the evidence must share no variable with the goal')))
    ).

%!  posteriors(:Goal:callable, -Pairs:list(pair)) is det.
%!  posteriors(:Goal:callable, -Pairs:list(pair), :Options:list) is det.
%
%   Pairs has Event-Probability for each event that Goal or a constraint can
%   reach, given that Goal is provable. The likeliest come first. Options are
%   those of probability/3, but for cost/1.

posteriors(Goal, Pairs) :-
    posteriors(Goal, Pairs, []).

posteriors(Qualified, Pairs, Options) :-
    question(posteriors/3, Qualified, Options, Module:Goal, Evidence, _, Settings),
    term_variables(Goal, Variables),
    worlds_query(Module:Goal, Variables, Evidence, Settings, Compiled, Term),
    with_stated_prices([Module:Goal|Evidence], abduce_foreign:'$abduce_survey'(posteriors, Compiled, Term, Found)),
    ( Evidence = [_:Given] -> Both = (Goal, Given) ; Both = Goal ),
    must_be_possible(Found, [Both]),
    maplist(event_pair(Module), Found, Unsorted),
    sort(2, @>=, Unsorted, Sorted),
    Pairs = Sorted.

event_pair(Viewer, v(Found, Probability), Event-Probability) :-
    event_for(Viewer, Found, Event).

%!  total_cost(:Goal:callable, -Cost:float) is det.
%
%   Cost is -log of the sum of exp(-C) over all proofs of Goal that assume
%   nothing, where C is a proof's cost. It is infinite if there is none.
%
%   @error domain_error(convergent_sum, Goal) if the sum diverges.

total_cost(Goal, Cost) :-
    summed_cost(total, Goal, Cost).
