:- module(abduce_learn,
          [ weighted_rules/1,           % :Specs
            learn/3,                    % :Examples, -Pairs, +Options
            train/3,                    % :Examples, -Pairs, +Options
            set_params/1,               % :Pairs
            get_params/1                % :Pairs
          ]).
:- set_module(base(system)).
:- use_module('../abduce', []).
:- use_module(learn/families, [families/3]).
:- use_module(probability/refusals, [refuse_divergence/1]).
:- use_module(probability/sites, [mark_events/1]).
:- use_module(probability/stated, [with_stated_prices/2]).
:- use_module(query/goal, [chart_query/6, checked_goal/4, engine_query/7, with_deadline/2, with_time_left/4]).
:- use_module(query/option_table, [term_expansion/2]).
:- use_module(query/options, [own_settings/4]).
:- use_module(source/declarations, [declare_weighted/1]).
:- use_module(source/params, [param_name/3, param_value/2, store_params/1]).
:- use_module(source/weights, [weight_name/3]).
:- use_module(train/rounds, [trained/5]).
:- use_module(library(apply), [convlist/3, foldl/5, maplist/3]).
:- use_module(library(assoc), [ord_list_to_assoc/2]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3, sum_list/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2]).

/** <module> Probabilities and weights learnt from examples

A cost may be param(Name), a probability with a name, or param(Group,
Outcome), one of a group that sums to 1. And weight(Name), a number from 0 up,
may stand anywhere in a cost. The names belong to the module.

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
    train(:, -, +),
    set_params(:),
    get_params(:).

:- options_of(learn/3).
:- options_of(train/3).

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
%   and else by total_cost/2. Options are max_depth, time_limit, max_edges,
%   memory_limit, progress and threads, as for abduce/4, and:
%
%     - rounds(+Most)
%       1,000 by default.
%     - tolerance(+LeastGain)
%       Stop after a round that lowers the cost by less. 1.0e-6 by default.
%     - fixed(+Params)
%       These keep their values.
%     - prior(+Count)
%       Added to every expected count, true and false. 0 by default.
%     - cost(-Cost)
%       -log of the likelihood under Pairs, without the prior.
%
%   @error domain_error(possible_example, Example) if its likelihood is 0.

learn(Qualified, Pairs, Options) :-
    strip_module(Qualified, Module, Examples),
    must_be(list, Examples),
    own_settings(abduce_learn:learn/3, Options, Own, Asked),
    regimen(Module, Own, Asked, Regimen),
    arg(5, Regimen, Fixed),
    pairs_keys(Keyed, Fixed),
    ord_list_to_assoc(Keyed, Index),
    b_setval(abduce_fixed, Index),
    put_dict(progress, Asked, false, Quiet),
    with_deadline(Quiet, Settings),
    engine_query(Module, [], [true], none, Settings, _, First),
    findall(Module:Example, member(Example, Examples), Observed),
    mark_events(Observed),
    foldl(compiled(Module, Settings), Examples, Goals, First, Term),
    catch(with_stated_prices(Observed, learnt(Goals, Term-Settings, Regimen, [], v(Cost, Values))),
          abduce_example(Fault, Number),
          ( nth1(Number, Examples, Example), refuse_example(Fault, Example) )),
    convlist(learnt_pair(Module), Values, Found),
    msort(Found, Sorted),
    option(cost(Cost), Own, Cost),
    Pairs = Sorted.

% Doubted numbers the examples that the arrays could not sum, which then get a chart.
learnt(Goals, Term-Settings, Regimen, Doubted, Result) :-
    with_time_left(Term, Settings, 1, Now),
    catch(abduce_foreign:'$abduce_learn'(Goals, Now, v(Regimen, Doubted), Result),
          abduce_doubted(Numbers), true),
    (   var(Numbers)
    ->  true
    ;   append(Numbers, Doubted, More),
        sort(More, Sorted),
        learnt(Goals, Term-Settings, Regimen, Sorted, Result)
    ).

regimen(Module, Options, Settings, v(Rounds, Tolerance, Reports, Prior, Fixed)) :-
    fixed_names(param_name, Module, Options, Fixed),
    option(prior(Count), Options, 0),
    must_be(between(0.0, 1.0e100), Count),
    Prior is float(Count),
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

fixed_names(Namer, Module, Options, Names) :-
    option(fixed(Terms), Options, []),
    must_be(list(ground), Terms),
    maplist(fixed_name(Namer, Module), Terms, Found),
    sort(Found, Names).

fixed_name(Namer, Module, Term, Name) :-
    (   call(Namer, Module, Term, Name)
    ->  true
    ;   atom_concat(Kind, '_name', Namer),
        type_error(Kind, Term)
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

%!  train(:Examples:list(compound), -Pairs:list(pair), +Options:list) is det.
%
%   Pairs has weight(Name)-Weight for the weights that Examples reach, such that
%   the right explanations come first. Nothing is changed. An example is
%   example(Goal, Right, Assumed). An explanation of Goal is right if it makes Goal
%   an instance of Right, and assumes an instance of each literal in Assumed.
%   Options are max_depth, time_limit, max_edges, memory_limit, progress, threads,
%   strategy and repair, as for abduce/4, and:
%
%     - rounds(+Most)
%       100 by default.
%     - fixed(+Weights)
%       These keep their values.
%     - errors(-Count)
%       The examples in which no right explanation is cheaper than all others.
%
%   @error domain_error(possible_example, Example) if no explanation is right.

train(Qualified, Pairs, Options) :-
    strip_module(Qualified, Module, Written),
    must_be(list, Written),
    maplist(checked_example(Module), Written, Examples),
    own_settings(abduce_learn:train/3, Options, Own, Asked),
    option(rounds(Rounds), Own, 100),
    must_be(nonneg, Rounds),
    fixed_names(weight_name, Module, Own, Fixed),
    with_deadline(Asked, Settings),
    trained(Examples, regimen(Rounds, Fixed), Settings, Named, Errors),
    findall(Pair, ( member(Name-Weight, Named), learnt_pair(Module, v(Name, Weight), Pair) ), Found),
    msort(Found, Sorted),
    option(errors(Errors), Own, Errors),
    Pairs = Sorted.

checked_example(Outer, Qualified, Module:Example) :-
    strip_module(Outer:Qualified, Module, Example),
    must_be(nonvar, Example),
    (   Example = example(Goal, Right, Assumed)
    ->  must_be(list(callable), [Goal, Right]),
        must_be(list(callable), Assumed)
    ;   type_error(example, Example)
    ).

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
    must_be(number, Given),
    (   param_name(Outer, Param, Name)
    ->  ( Given >= 0, Given =< 1 -> Value is float(Given) ; domain_error(probability, Given) )
    ;   weight_name(Outer, Param, Name)
    ->  ( Given >= 0, Given < inf -> Value = Given ; domain_error(finite_non_negative_weight, Given) )
    ;   type_error(param, Param)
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
%   Pairs has Param-Probability for each value that the module's queries use, and
%   weight(Name)-Weight for each weight that has been set.

get_params(Qualified) :-
    strip_module(Qualified, Module, Pairs),
    findall(Param-Value, param_value(Module:Param, Value), Found),
    sort(Found, Sorted),
    Pairs = Sorted.
