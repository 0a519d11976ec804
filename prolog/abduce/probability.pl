:- module(abduce_probability,
          [ probability/2,              % :Goal, -Probability
            probability/3,              % :Goal, -Probability, :Options
            posteriors/2,               % :Goal, -Pairs
            total_cost/2                % :Goal, -Cost
          ]).
:- set_module(base(system)).
:- reexport(probability/choice, [one_of/3]).
:- use_module('../abduce', []).
:- use_module(compile/runtime, [sees/4]).
:- use_module(probability/refusals, [refuse_divergence/1]).
:- use_module(query/goal, [chart_query/6, checked_goal/4]).
:- use_module(probability/stated, [with_stated_prices/2]).
:- use_module(query/options, [default_settings/1, limit_settings/5]).
:- use_module(query/survey, [survey/4]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(dif), [dif/2]).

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
    total_cost(:, -).

:- predicate_options(probability/3, 3,
                     [ given(callable), max_depth(nonneg), time_limit(number), max_edges(nonneg),
                       memory_limit(nonneg)
                     ]).

%!  probability(:Goal:callable, -Probability:float) is nondet.
%!  probability(:Goal:callable, -Probability:float, :Options:list) is nondet.
%
%   Probability is that of the worlds in which Goal is provable, once for each
%   instance that some world proves. A ground goal succeeds exactly once.
%   Options are max_depth, time_limit, max_edges and memory_limit, as for
%   abduce/4, and:
%
%     - given(:Evidence)
%       Only the worlds count in which this goal is provable.
%
%   @error domain_error(possible_evidence, Evidence) if there is no such world.

probability(Goal, Probability) :-
    probability(Goal, Probability, []).

probability(Qualified, Probability, Context:Options) :-
    limit_settings(abduce_probability:probability/3, [given], Options, Own, Settings),
    must_be_no_list(Qualified),
    checked_goal(Qualified, Module, Goal, Variables),
    (   Own == []
    ->  Given = true,
        Bodies = [Goal]
    ;   maplist(arg(1), Own, Observations),
        maplist(must_be_no_list, Observations),
        conjunction(Observations, Given),
        evidence(Context:Given, Variables, Evidence),
        Bodies = [Goal, Evidence]
    ),
    chart_query(Module, Variables, Bodies, Settings, Compiled, Term),
    with_stated_prices([Module:Goal, Context:Given],
                       abduce_foreign:'$abduce_survey'(probabilities, Compiled, Term, Instances)),
    must_be_possible(Instances, Given),
    (   Instances-Variables == []-[]
    ->  Probability = 0.0
    ;   member(Instance, Instances),
        copy_term(Instance, v(v(Answer, Difs), Found)),
        compound_name_arguments(Answer, v, Variables),
        compound_name_arguments(Difs, v, Pairs),
        maplist(post, Pairs),
        Probability = Found
    ).

conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

% Prolog would load its elements as files.
must_be_no_list(Qualified) :-
    strip_module(Qualified, _, Goal),
    (   is_list(Goal)
    ->  throw(error(type_error(callable, Goal), context(_, 'write several goals as (A, B), not as a list')))
    ;   true
    ).

post(v(A, B)) :-
    dif(A, B).

evidence(Given, Variables, Module:Goal) :-
    checked_goal(Given, Module, Goal, Own),
    append(Variables, Own, All),
    (   term_variables(All, Distinct),
        Distinct == All
    ->  true
    ;   throw(error(instantiation_error,
                    context(abduce_probability:probability/3,
                            'the evidence must share no variable with the goal')))
    ).

must_be_possible(Result, Evidence) :-
    (   Result == undecided
    ->  throw(error(domain_error(possible_evidence, Evidence),
                    context(_, 'no world that keeps the constraints proves it')))
    ;   true
    ).

%!  posteriors(:Goal:callable, -Pairs:list(pair)) is det.
%
%   Pairs has Event-Probability for each event that Goal or a constraint can
%   reach, given that Goal is provable. The likeliest come first.

posteriors(Qualified, Pairs) :-
    must_be_no_list(Qualified),
    default_settings(Settings),
    with_stated_prices([Qualified], survey(posteriors, Qualified, Settings, Found)),
    strip_module(Qualified, Module, Goal),
    must_be_possible(Found, Goal),
    maplist(event_pair(Module), Found, Unsorted),
    sort(2, @>=, Unsorted, Sorted),
    Pairs = Sorted.

event_pair(Viewer, v(v(Module, Literal), Probability), Event-Probability) :-
    functor(Literal, Name, Arity, _),
    (   ( Viewer == Module ; sees(Viewer, Module, Name, Arity) )
    ->  Event = Literal
    ;   Event = Module:Literal
    ).

%!  total_cost(:Goal:callable, -Cost:float) is det.
%
%   Cost is -log of the sum of exp(-C) over all proofs of Goal that assume
%   nothing, where C is a proof's cost. It is infinite if there is none.
%
%   @error domain_error(convergent_sum, Goal) if the sum diverges.

total_cost(Qualified, Cost) :-
    default_settings(Settings),
    survey(total, Qualified, Settings, Result),
    (   Result == undecided
    ->  strip_module(Qualified, _, Goal),
        refuse_divergence(Goal)
    ;   Result == []
    ->  Cost is inf
    ;   Cost = Result
    ).
