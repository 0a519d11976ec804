:- module(test_repair, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(support/chance).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

% Mending input against grammars that have no error rules.

:- begin_tests(repair).

order(N, Dish) --> amount(N), dish(N, Dish), [please].
amount(one) --> [a].
amount(many) --> [two].
dish(one, pie) --> [pie].
dish(many, pie) --> [pies].
dish(one, eel) --> [eel], { penalty(2) }.
anything --> [say, _].
listed(W) --> [W], { member(W, [tea, jam]) }.
numeric --> [go, N], { N > 0 }.
named(W) --> [hi, W], { person(W) $ 3 }.
polite --> [sit], [please] $ 1.
committed --> [a], !, [b].
committed --> [c].
sum(S) --> sum(A), "+", integer(B), { S is A+B }.
sum(N) --> integer(N).
ahead(X), [X] --> [X].
row --> [] ; row, [x].
bracketed --> "(", sum(_), ")".
run --> [a], !, run.
run --> [b].
unless --> [W], { W \== stop }, !, { W = stop }.
unless --> [go, on].
taken --> [a], !, [b].
taken --> [_], [c].
other(W) --> [W], { W \== a }, [b], { member(W, [a, c]) }.
by_hand(List, Rest) :- append([a, b], Rest, List).

unit([insert(1), delete(1), replace(1)]).

mends(Body, Words, Prices, Most, Expected) :-
    forall(exact_strategy(Strategy),
           answers(Mended-Edits-Cost,
                   ( abduce(phrase(Body, Words), repaired(Edits, Proof), Cost,
                            [repair(Prices), max_cost(Most), strategy(Strategy)]),
                     proof_words(Proof, Mended) ),
                   Expected)).

test(well_formed) :-
    unit(Unit),
    mends(order(_, _), [a, pie, please], Unit, 0, [[a, pie, please]-[]-0]).
test(insert) :-
    mends(order(_, pie), [pie], [insert(2)], 9,
          [[a, pie, please]-[insert(0, a), insert(1, please)]-4]).
test(delete) :-
    mends(order(_, _), [er, a, um, pie, please, ta], [delete(1)], 9,
          [[a, pie, please]-[delete(0, er), delete(2, um), delete(5, ta)]-3]).
test(replace) :-
    mends(order(_, _), [a, pies, please], [replace(1)], 1,
          [[a, pie, please]-[replace(1, pies, pie)]-1, [two, pies, please]-[replace(0, a, two)]-1]).
test(only_the_edits_allowed) :-
    mends(order(_, _), [pie], [delete(1), replace(1)], 9, []),
    mends(order(_, _), [pie], [], 9, []).
test(two_edits_beat_a_dear_one) :-
    first_costs(phrase(order(_, _), [a, pie, thanks]), [repair([insert(1), delete(1), replace(3)])],
                [2]).
test(each_correction_once) :-
    costs(phrase(order(_, _), [a, a, a, pie, please]), [repair([delete(1)])], [2]).
test(corrections_of_good_input_follow) :-
    costs(phrase(order(_, _), [a, pie, please]), [repair([replace(1)])], [0, 2, 3]).
test(one_per_answer) :-
    costs(phrase(order(_, pie), [pie]), [repair([insert(1), replace(1)]), distinct(answer)],
          [2, 3]).
test(binds_the_arguments) :-
    once(abduce(phrase(order(N, D), [pies]), _, _, [repair([insert(1)])])),
    N-D == many-pie.
test(float_prices) :- first_costs(phrase(order(_, _), [pie]), [repair([insert(0.25)])], [0.5]).
test(free_edits) :- first_costs(phrase(row, [y, x, y]), [repair([delete(0)])], [0, 0]).
test(endless_corrections) :- first_costs(phrase(row, []), [repair([insert(1)])], [0, 1, 2, 3]).
test(new_word_stays_a_variable) :-
    mends(anything, [say], [insert(1)], 1,
          [[say, W]-[insert(1, W)]-1, [say, say]-[insert(0, say)]-1]).
test(prolog_goal_binds_a_new_word) :-
    mends(listed(_), [], [insert(1)], 1, [[tea]-[insert(0, tea)]-1, [jam]-[insert(0, jam)]-1]).
test(instantiation_error_refuses_the_edit) :-
    mends(numeric, [go], [insert(1)], 0, []),
    mends(numeric, [5], [insert(1)], 2, [[go, 5]-[insert(0, go)]-1]),
    mends(numeric, [go, 0], [replace(1)], 2, []).
test(other_errors_pass_through) :-
    refused(phrase(numeric, [go, far]), [repair([insert(1)])], type_error(_, _)).
test(with_assumptions) :-
    once(abduce(phrase(named(W), [bo]), Proof, Cost, [repair([insert(1)])])),
    proof_assumptions(Proof, Set),
    expect(W-Cost-Set == bo-4-[person(bo) $ 3]).
test(with_missing_words) :- costs(phrase(polite, [sit]), [repair([insert(2)])], [1, 2]).
test(with_a_cut) :- mends(committed, [a], [insert(1)], 1, [[a, b]-[insert(1, b)]-1]).
test(with_pushback) :- first_costs(phrase((ahead(a), [a, b]), [a]), [repair([insert(1)])], [1]).
test(with_library_non_terminals) :-
    once(abduce(phrase(sum(S), `12+?30`), _, Cost, [repair([delete(1)])])),
    expect(S-Cost == 42-1).
test(word_after_a_greedy_non_terminal) :-
    mends(bracketed, `(12`, [insert(1)], 1, [`(12)`-[insert(3, 0'))]-1]).
test(word_inside_a_greedy_non_terminal) :-
    findall([0'(, 0'1, 0'+, Digit, 0')]-[insert(3, Digit)]-1, member(Digit, `0123456789`), Each),
    mends(bracketed, `(1+)`, [insert(1)], 1, Each).
test(cut_on_a_new_word) :- mends(run, [a], [insert(1)], 1, [[a, b]-[insert(1, b)]-1]).
test(cut_after_words_commits) :-
    mends(taken, [a, c], [delete(1), replace(3)], 2, []),
    mends(taken, [a, c, b], [delete(1)], 1, [[a, b]-[delete(1, c)]-1]).
test(mended_sentence_really_parses) :-
    mends(unless, [], [insert(1)], 1, []),
    mends(other(_), [b], [insert(1)], 1, [[c, b]-[insert(0, c)]-1]).
test(start_symbol_that_takes_no_position) :-
    mends(by_hand, [b], [insert(1), delete(1)], 2, [[a, b]-[insert(0, a)]-1]),
    answers(Words, next_words(by_hand, [a], Words), [[b]]),
    \+ next_words(by_hand, [z], _).
test(hopeless_grammar_ends) :-
    unit(Unit),
    costs(phrase((amount(N), dish(N, cake)), [a]), [repair(Unit)], []).
test(finite_language_ends) :- unit(Unit), costs(phrase(amount(_), [a]), [repair(Unit)], [0, 1]).
test(long_input) :-
    unit(Unit),
    copies(500, x, Half),
    append([Half, [y], Half, [y]], Words),
    first_costs(phrase(row, Words), [repair(Unit)], [2]).
test(needs_a_phrase) :- refused(member(_, [a]), [repair([insert(1)])], _).
test(a_failed_negation_does_not_reach_its_cut) :-
    with_program([(s --> \+ [a], !), (s --> [a])], M,
                 costs(phrase(M:s, [a, a]), [repair([delete(1)])], [1, 2])).
test(a_cut_after_an_undecided_negation_leaves_the_other_rules, Found == [[a], [b]]) :-
    with_program([(s --> \+ [a], !, [b]), (s --> [a])], M,
                 setof(Words, mended(M:s, [], [insert(3)], Words), Found)).
test(a_test_that_passes_only_while_the_word_is_unbound,
     forall(member(Body-Costs, [ (early ; [zebra], {penalty(5)} ; [yak], {penalty(3)} ; [gnu], {penalty(7)})-[4, 6, 8],
                                 (early, {x $ 2} ; [zebra])-[1],
                                 (early, [_] ; [zebra, _], {penalty(5)})-[7] ]))) :-
    with_program([word(zebra), (early --> [W], { W @< m, word(W) }), (s --> Body)], M,
                 costs(phrase(M:s, []), [repair([insert(1)])], Costs)).
test(each_way_of_editing_is_a_proof, Count-Different == 8-8) :-
    with_program([(s --> [b], [a])], M,
                 findall(Edits, abduce(phrase(M:s, [a, b]), repaired(Edits, _), _,
                                       [repair([insert(1), delete(1)]), distinct(proof)]), All)),
    length(All, Count),
    sort(All, Sorted),
    length(Sorted, Different).
test(each_correction_of_a_finite_language_comes_once, Costs == [3, 4, 4, 4, 5, 5]) :-
    Rules = [ (order --> [one], dish, [please]), (order --> [one], dish, [and, one], dish, [please]),
              (dish --> [salad] ; [steak]) ],
    Options = [repair([insert(1), delete(1), replace(1)]), memory_limit(10 000 000)],
    with_program(Rules, M, findall(Cost, abduce(M:phrase(order, [i, want, one, salad, now]), _, Cost, Options), Costs)).
test(grammars_that_commit) :- for_random(60, committing_grammar, mends_for_prolog).

test(a_candidate_that_does_not_hold_hides_no_superset) :-
    with_program([ (s --> [W], { W == a -> X = 2 ; X = 1 }, { W = a }, needs(X)),
                   (needs(1) --> { p $ 1 }), (needs(2) --> { p $ 1, q $ 1 }) ], M,
                 costs(phrase(M:s, []), [repair([insert(1)]), minimal(_), max_cost(5)], [3])).

test(new_words_in_a_grammar_with_an_empty_cycle, Costs == [0, 1, 2, 3]) :-
    with_program([(s --> s, s), (s --> []), (s --> [_])], Module,
                 findall(Cost, abduce(phrase(Module:s, []), _, Cost, [repair([insert(1)]), max_cost(3)]), Costs)).

:- end_tests(repair).

% Only a word leads to a call, so that Prolog ends too.
committing_grammar(case([(:- dynamic((s//0, t//0)))|Rules], Words)) :-
    several(3, 5, committing_rule, Rules),
    several(1, 3, pick([a, b]), Words).

committing_rule((Head --> Body)) :-
    pick([s, s, t], Head),
    several(1, 3, pick([[a], [b], [], !, !, ([a], s), ([b], t), \+ [a], ([b] -> [] ; [a])]), Items),
    comma_list(Body, Items).

mends_for_prolog(case(Clauses, Words)) :-
    with_program(Clauses, M,
                 (   findall(Kept, distinct(Kept, ( some_of(Words, Kept), phrase(M:s, Kept) )), Expected),
                     answers(Mended, mended(M:s, Words, [delete(1)], Mended), Expected),
                     forall(( mended(M:s, Words, [insert(2), replace(2)], Other), ground(Other) ),
                            expect(phrase(M:s, Other)))
                 )).

mended(Start, Words, Edits, Mended) :-
    abduce(phrase(Start, Words), Proof, _, [repair(Edits), max_cost(4)]),
    proof_words(Proof, Mended).

some_of([], []).
some_of([Word|Words], Kept) :-
    ( Kept = [Word|Rest] ; Kept = Rest ),
    some_of(Words, Rest).
