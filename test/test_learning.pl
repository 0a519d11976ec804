:- module(test_learning, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/expect).
:- use_module(support/sources).

/** <module> Named probabilities, weighted rules, and learn/3 */

has_values(Pairs, Expected) :-
    pairs_keys_values(Pairs, Qualified, Values),
    maplist([Name, Plain]>>strip_module(Name, _, Plain), Qualified, Names),
    pairs_keys_values(Expected, Wanted, Near),
    expect(Names == Wanted),
    expect(maplist([A, B]>>(abs(A-B) < 1.0e-4), Values, Near)).

:- weighted_rules([np//0, first//0, side/1]).
np --> [old], np.
np --> [cats].
first --> [a], !.
first --> [_].
side(heads).
side(tails).
hasty --> np, !.

pair --> pair, pair, { penalty(param(pair, two)) }.
pair --> [Word], { penalty(param(pair, Word)) }.

:- abducible worn(Part) $ param(wear), spare(Part) $ param(Part).
meal(Meal) :- one_of(meal, Meal, [soup $ param(soup), pie $ param(pie), bread $ p(0.5)]).

tree --> tree, tree, { penalty(param(tree, 1)) }.
tree --> [a], { penalty(param(tree, 2)) }.

halves --> halves, halves, { penalty(1) }.
halves --> [a].
halves --> [b], circle.
circle --> circle.
circle --> [c].

unlikely --> pairs, { penalty(700) }.
pairs --> pairs, pairs, { penalty(1) }.
pairs --> [a].

:- begin_tests(learning).

test(counts_of_rules) :-
    learn([phrase(np, [old, cats]), phrase(np, [cats]), side(heads), side(heads), side(tails)], Pairs, []),
    has_values(Pairs, [param(side/1, 1)-2/3, param(side/1, 2)-1/3, param(np//0, 1)-1/3, param(np//0, 2)-2/3]).
test(names_made_at_run_time) :-
    learn([phrase(pair, [a, b, a])], Pairs, []),
    has_values(Pairs, [param(pair, a)-0.4, param(pair, b)-0.2, param(pair, two)-0.4]).
test(one_parameter_for_many_events) :-
    learn([(worn(a), \+ worn(b), \+ worn(c)), (\+ worn(a), spare(tyre))], Pairs, [cost(Cost)]),
    has_values(Pairs, [param(tyre)-1, param(wear)-0.25]),
    expect(abs(Cost + log(0.25*0.75**3)) < 1.0e-6).
test(choice_with_a_fixed_alternative) :-
    learn([meal(soup), meal(soup), meal(pie), meal(bread), \+ meal(_)], Pairs, []),
    has_values(Pairs, [param(pie)-0.125, param(soup)-0.25]).
test(threads_change_nothing, One == Two) :-
    findall(phrase(tree, Words), ( between(1, 50, Length), copies(Length, a, Words) ), Examples),
    learn(Examples, One, [rounds(3)]),
    learn(Examples, Two, [rounds(3), threads(2)]),
    has_values(One, [param(tree, 1)-1225/2500, param(tree, 2)-1275/2500]).
test(many_fixed_parameters, true(Inferences < 3 000 000)) :-
    findall(param(pair, Word), between(1, 5000, Word), [_|Fixed]),
    findall(penalty(Param), member(Param, [param(pair, 1)|Fixed]), Examples),
    call_time(learn(Examples, _, [rounds(1), fixed(Fixed)]), Time),
    get_dict(inferences, Time, Inferences).
test(no_examples, Pairs-Cost == []-0.0) :- learn([], Pairs, [cost(Cost)]).
test(progress, Rounds == [1]) :-
    findall(Round, reported(learn([side(heads)], _, [progress(true), rounds(1)]), Round), Rounds).

test(cut_in_a_weighted_rule, Costs == [Half]) :-
    Half is log(2),
    findall(Cost, abduce(phrase(first, [a]), _, Cost), Costs).
test(weights_are_not_lost) :-
    raises(abduce(phrase(hasty, [cats]), _, _), error(permission_error(call, weighted_rules, _), _)).
test(new_values_compile_nothing, [Before, After, Bytes] == [0.0, none, 0]) :-
    with_program([(lucky :- luck $ param(luck))], Module,
                 ( set_params(Module:[param(luck)-1]),
                   abduce(Module:lucky, _, Before),
                   set_params(Module:[param(luck)-0]),
                   ( abduce(Module:lucky, _, After) -> true ; After = none ),
                   abduce_foreign:'$abduce_compiled_bytes'(Bytes) )).
test(names_belong_to_the_module, Pairs-Seen == [Module:param(luck)]-[]) :-
    with_program([(lucky :- luck $ param(luck))], Module,
                 ( learn([Module:lucky], Learnt, []),
                   set_params(Learnt),
                   get_params(Module:[param(luck)-1.0]) )),
    pairs_keys(Learnt, Pairs),
    get_params(Own),
    findall(Value, member(param(luck)-Value, Own), Seen).

test(no_value) :- raises(abduce(worn(a), _, _), error(existence_error(param, _:param(wear)), _)).
test(counting_needs_no_values, Count == 2) :- count_proofs(phrase(tree, [a, a, a]), Count).
test(unbound_name) :- raises(abduce(spare(_), _, _), error(instantiation_error, _)).
test(impossible_example) :-
    raises(learn([side(heads), side(edge)], _, []), error(domain_error(possible_example, side(edge)), _)).
test(a_divergent_cycle_in_no_parse, true(abs(Cost-Expected) < 1.0e-6)) :-
    copies(60, a, Words),
    learn([phrase(halves, Words)], _, [rounds(0), cost(Cost)]),
    total_cost(phrase(halves, Words), Expected).
test(a_sum_too_small_for_the_arrays, true(abs(Cost-Expected) < 1.0e-6)) :-
    copies(60, a, Words),
    learn([phrase(unlikely, Words)], _, [rounds(0), cost(Cost)]),
    total_cost(phrase(unlikely, Words), Expected).
test(a_rule_of_probability_zero_proves_nothing, Count-Words == 0-[a]) :-
    with_program([(:- use_module(library(abduce/learn))), (:- weighted_rules([s//0])), (s --> [a]), (s --> [b])], M,
                 ( set_params(M:[param(s//0, 2)-0]), count_proofs(M:phrase(s, [b]), Count),
                   next_words(M:s, [], Words) )).
test(values_are_rolled_back) :-
    with_program([(:- use_module(library(abduce/learn))), (:- weighted_rules([k/1])), k(1), k(2)], M,
                 ( set_params(M:[param(k/1, 1)-0.8]),
                   snapshot(( set_params(M:[param(k/1, 1)-0.1]), total_cost(M:k(2), _) )),
                   total_cost(M:k(2), Cost) )),
    expect(abs(Cost+log(0.2)) < 1.0e-9).
test(mixed_choice) :-
    raises(learn([one_of(k, a, [a $ param(g, a), b $ p(0.5)])], _, []), error(domain_error(learnable_choice, _), _)).
test(bad_values, forall(member(Pairs, [[param(a)-2], [param(_)-1], [a-1], [param(g, a)-0.7, param(g, b)-0.7], none]))) :-
    raises(set_params(Pairs), error(_, _)).
test(bad_options, forall(member(Option, [rounds(-1), tolerance(-1), threads(0), progress(1), depth(3)]))) :-
    raises(learn([], _, [Option]), error(_, _)).

:- end_tests(learning).

:- dynamic round/1.

reported(Goal, Round) :-
    setup_call_cleanup(asserta((user:thread_message_hook(abduce(round(N, _)), _, _) :- assertz(test_learning:round(N))), Hook),
                       Goal, erase(Hook)),
    retract(round(Round)).
