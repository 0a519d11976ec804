:- module(abduce_learn,
          [ weighted_rules/1,           % :Specs
            learn/3,                    % :Examples, -Pairs, +Options
            set_params/1,               % :Pairs
            get_params/1                % :Pairs
          ]).
:- set_module(base(system)).
:- use_module('../abduce', []).
:- use_module(learn/families, [families/3]).
:- use_module(probability/refusals, [refuse_divergence/1]).
:- use_module(probability/stated, [with_stated_prices/2]).
:- use_module(query/goal, [chart_query/6, checked_goal/4, engine_query/7, with_deadline/2, with_time_left/3]).
:- use_module(query/option_table, [term_expansion/2]).
:- use_module(query/options, [own_settings/4]).
:- use_module(source/declarations, [declare_weighted/1]).
:- use_module(source/params, [param_name/3, param_value/2, store_params/1]).
:- use_module(library(apply), [convlist/3, foldl/5, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3, sum_list/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> Probabilities learnt from examples

A cost may be param(Name), a probability with a name, or param(Group,
Outcome), one of a group that sums to 1. The names belong to the module.

```
:- weighted_rules([np//0]).
np --> [old], np.
np --> [cats].

?- learn([phrase(np, [cats]), phrase(np, [old,cats])], Pairs, []),
   set_params(Pairs).
```
*/

:- meta_predicate
    weighted_rules(:),
    learn(:, -, +),
    set_params(:),
    get_params(:).

:- options_of(learn/3).

%!  weighted_rules(:Specs:list) is det.
%
%   Clause N of each Name//Arity or Name/Arity in Specs pays param(Spec, N).
%   Until those are set, the clauses are equally likely.

weighted_rules(Specs) :-
    declare_weighted(Specs).

%!  learn(:Examples:list(callable), -Pairs:list(pair), +Options:list) is det.
%
%   Pairs has Param-Probability for the parameters that Examples reach, and
%   the rest of their groups, found by expectation maximisation from the
%   present values. Nothing is changed. An example is a goal that was
%   observed. Its likelihood is by probability/2 if it reaches assumptions,
%   and else by total_cost/2. Options are the limits of abduce/4, and:
%
%     - rounds(+Most)
%       1,000 by default.
%     - tolerance(+LeastGain)
%       Stop after a round that lowers the cost by less. 1.0e-6 by default.
%     - threads(+Count), progress(+Boolean)
%     - cost(-Cost)
%       -log of the likelihood under Pairs.
%
%   @error domain_error(possible_example, Example) if its likelihood is 0.

learn(Qualified, Pairs, Options) :-
    strip_module(Qualified, Module, Examples),
    must_be(list, Examples),
    own_settings(abduce_learn:learn/3, Options, Own, Asked),
    regimen(Own, Asked, Regimen),
    put_dict(progress, Asked, false, Quiet),
    with_deadline(Quiet, Settings),
    engine_query(Module, [], [true], none, Settings, _, First),
    foldl(compiled(Module, Settings), Examples, Goals, First, Term),
    findall(Module:Example, member(Example, Examples), Observed),
    catch(with_stated_prices(Observed, learnt(Goals, Term-Settings, Regimen, [], v(Cost, Values))),
          abduce_example(Fault, Number),
          ( nth1(Number, Examples, Example), refuse_example(Fault, Example) )),
    convlist(learnt_pair(Module), Values, Found),
    msort(Found, Sorted),
    option(cost(Cost), Own, Cost),
    Pairs = Sorted.

% Doubted numbers the examples that the arrays could not sum, which then get a chart.
learnt(Goals, Term-Settings, v(Rounds, Tolerance, Reports), Doubted, Result) :-
    with_time_left(Term, Settings, Now),
    catch(abduce_foreign:'$abduce_learn'(Goals, Now, v(Rounds, Tolerance, Reports, Doubted), Result),
          abduce_doubted(Numbers), true),
    (   var(Numbers)
    ->  true
    ;   append(Numbers, Doubted, More),
        sort(More, Sorted),
        learnt(Goals, Term-Settings, v(Rounds, Tolerance, Reports), Sorted, Result)
    ).

regimen(Options, Settings, v(Rounds, Tolerance, Reports)) :-
    option(rounds(Most), Options, 1000),
    option(tolerance(Gain), Options, 1.0e-6),
    must_be(nonneg, Most),
    must_be(between(0.0, inf), Gain),
    Rounds is min(Most, 1<<59),
    Tolerance is float(Gain),
    (   get_dict(progress, Settings, true)
    ->  Reports = rounds
    ;   Reports = nothing
    ).

compiled(Outer, Settings, Example, Compiled, _, Term) :-
    checked_goal(Outer:Example, Module, Goal, Variables),
    chart_query(Module, Variables, [Goal], Settings, Compiled, Term).

refuse_example(diverges, Example) :-
    refuse_divergence(Example).
refuse_example(impossible, Example) :-
    throw(error(domain_error(possible_example, Example),
                context(abduce_learn:learn/3, 'it has no proof, or none with a probability above 0'))).

learnt_pair(Viewer, v(Module:Param, Value), Name-Value) :-
    (   Module == Viewer
    ->  Name = Param
    ;   Name = Module:Param
    ).

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(families, v(Names, Lotteries), Families) :-
    families(Names, Lotteries, Families).
abduce_runtime:reply(doubted_examples, Numbers, _) :-
    throw(abduce_doubted(Numbers)).
abduce_runtime:reply(impossible_example, Number, _) :-
    throw(abduce_example(impossible, Number)).
abduce_runtime:reply(divergent_example, Number, _) :-
    throw(abduce_example(diverges, Number)).
abduce_runtime:reply(round, v(Number, Cost), []) :-
    print_message(informational, abduce(round(Number, Cost))).

%!  set_params(:Pairs:list(pair)) is det.
%
%   Later queries use these values. After an error, nothing has changed.

set_params(Qualified) :-
    strip_module(Qualified, Module, Pairs),
    must_be(list, Pairs),
    maplist(checked_pair(Module), Pairs, Checked),
    sort(1, @<, Checked, Distinct),
    findall((Home:Group)-Value, member((Home:param(Group, _))-Value, Distinct), Shares),
    group_pairs_by_key(Shares, Groups),
    forall(member(Group-Values, Groups), must_share(Group, Values)),
    store_params(Distinct).

checked_pair(Context, Qualified, Name-Value) :-
    strip_module(Context:Qualified, Outer, Pair),
    must_be(pair, Pair),
    Pair = Param-Given,
    must_be(ground, Param),
    (   param_name(Outer, Param, Name)
    ->  true
    ;   type_error(param, Param)
    ),
    must_be(number, Given),
    (   Given >= 0,
        Given =< 1
    ->  Value is float(Given)
    ;   domain_error(probability, Given)
    ).

must_share(Group, Values) :-
    sum_list(Values, Sum),
    (   Sum =< 1.001
    ->  true
    ;   format(atom(Why), 'the values of the group ~q sum to more than 1', [Group]),
        throw(error(domain_error(probability, Sum), context(abduce_learn:set_params/1, Why)))
    ).

%!  get_params(:Pairs:list(pair)) is det.
%
%   Pairs has Param-Probability for each value that the module's queries use.

get_params(Qualified) :-
    strip_module(Qualified, Module, Pairs),
    findall(Param-Value, param_value(Module:Param, Value), Found),
    sort(Found, Sorted),
    Pairs = Sorted.
