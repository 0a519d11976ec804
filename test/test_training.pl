:- module(test_training, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).

/** <module> weight/1, train/3, and the options of learn/3 that steer it */

near(Found, Expected) :-
    expect(abs(Found-Expected) < 1.0e-3).

% Each job has three offers, which are sums of weights. Hidden weights choose the labels, so some fit.
offers_case(case([], Seed)) :-
    pick_between(1, 1000000, Seed).

random_offer(Job, Firm, offer(Job, Firm, Items)) :-
    several(1, 3, random_item, Items).

random_item(Amount-Item) :-
    pick_between(1, 3, Amount),
    pick_between(1, 6, Item).

winner(Offers, Weights, Job, Firm) :-
    findall(Sum-Own,
            ( member(offer(Job, Own, Items), Offers),
              aggregate_all(sum(Amount*Weight), ( member(Amount-Item, Items), memberchk(weight(Item)-Weight, Weights) ), Sum)
            ),
            Sums),
    msort(Sums, [Least-Firm, Next-_|_]),
    Least < Next.

separates(case([], Seed)) :-
    seed(Seed),
    findall(Offer, ( between(1, 12, Job), between(1, 3, Firm), random_offer(Job, Firm, Offer) ), Offers),
    findall(weight(Item)-Weight, ( between(1, 6, Item), pick_between(1, 20, Weight) ), Hidden),
    findall(example(hire(Job, _), hire(Job, Firm), []), ( between(1, 12, Job), winner(Offers, Hidden, Job, Firm) ), Examples),
    with_program([ (hire(J, F) :- offer(J, F, Items), maplist(pay, Items)),
                   (pay(A-I) :- penalty(A*weight(I)))
                 | Offers
                 ],
                 Module, train(Module:Examples, Pairs, [errors(Errors)])),
    expect(Errors == 0),
    forall(member(example(_, hire(Job, Firm), _), Examples), expect(winner(Offers, Pairs, Job, Firm))).

slow :- queue $ 2*weight(queue) + 1.
slow :- detour $ weight(detour).

track(_) :- walker(_) $ weight(anyone).
track(Who) :- walker(Who) $ weight(known), spotted $ weight(spotted).

alarm :- smoke $ weight(smoke)*inherited.

allowed :- \+ barred.
barred :- \+ ticket $ weight(ticket), \+ pass $ 2*weight(pass).

lamp :- mains $ param(mains).
lamp :- battery $ param(battery).

kind(Kind) :- one_of(kind, Kind, [one $ param(kind, one), two $ param(kind, two)]).
shows(Sign) :- kind(Kind), has(Kind, Sign) $ param(has(Kind, Sign)).

dense_grammar([ (s --> s, s, { penalty(weight(join)) }), (s --> [x], { penalty(weight(x)) }),
                (top(a) --> s, { penalty(weight(a)) }), (top(b) --> s, { penalty(2*weight(b)) })
              ]).

:- begin_tests(training).

test(separable_examples_are_met) :- for_random(25, offers_case, separates).
test(weights_in_costs, [Before, After] == [[1, 3], [1, 6.0]]) :-
    findall(Cost, abduce(slow, _, Cost), Before),
    set_params(test_training:[weight(queue)-2.5]),
    findall(Cost, abduce(slow, _, Cost), After),
    set_params(test_training:[weight(queue)-1]).
test(negative_weight, error(domain_error(_, -1))) :- set_params(test_training:[weight(queue)-(-1)]).
test(unbound_name, error(instantiation_error)) :- abduce(queue $ weight(_), _, _).
test(fixed_weight, true(Detour > 3)) :-
    train(test_training:[example(slow, slow, [queue])], Pairs, [fixed([weight(queue)]), errors(0)]),
    Pairs = [weight(detour)-Detour, weight(queue)-1].
test(label_binds_no_unknown, true(Anyone > Known+Seen)) :-
    train(test_training:[example(track(ann), track(ann), [walker(ann)])], Pairs, [errors(0)]),
    Pairs = [weight(anyone)-Anyone, weight(known)-Known, weight(spotted)-Seen].
test(inherited, true(Smoke < 1)) :-
    train(test_training:[example(alarm $ 10, alarm $ 10, [smoke])], [weight(smoke)-Smoke], [errors(0)]).
test(label_in_a_defence, true(Ticket > 2*Pass)) :-
    train(test_training:[example(allowed, allowed, [pass])], [weight(pass)-Pass, weight(ticket)-Ticket], [errors(0)]).
test(cost_stays_in_its_domain, true(Weight =< 1)) :-
    Goal = (luck $ p(weight(luck)) ; skill $ 0.1),
    train(test_training:[example(Goal, Goal, [luck])], [weight(luck)-Weight], [errors(0)]).
test(contradiction, Errors == 1) :-
    train(test_training:[example(slow, slow, [queue]), example(slow, slow, [detour]), example(slow, slow, [detour])], _, [errors(Errors)]).
test(threads_change_nothing, Shared == Alone) :-
    Examples = [example(slow, slow, [queue]), example(track(bo), track(bo), [spotted])],
    train(test_training:Examples, Alone, []),
    train(test_training:Examples, Shared, [threads(2)]).
test(no_right_explanation, error(domain_error(possible_example, example(slow, slow, [flood])))) :-
    train(test_training:[example(slow, slow, [flood])], _, []).
test(time_limit, Ball == time_limit_exceeded) :-
    catch(train(test_training:[example(slow, slow, [queue])], _, [time_limit(0)]), Ball, true).

test(fixed_param) :-
    set_params(test_training:[param(mains)-0.5]),
    learn(test_training:[lamp, lamp, lamp, \+ lamp], Pairs, [fixed([param(mains)]), tolerance(1.0e-12)]),
    Pairs = [param(battery)-Battery, param(mains)-0.5],
    near(Battery, 0.5).
test(prior) :-
    learn(test_training:[\+ (leak $ param(leak))], [param(leak)-P], [prior(2)]),
    near(P, 2/5).
test(hidden_classes_part) :-
    learn(test_training:[(shows(a), shows(b), shows(c)), (\+ shows(a), \+ shows(b), \+ shows(c))], _, [cost(Cost)]),
    near(Cost, log(4)).

test(an_open_answer_is_no_instance, Errors == 0) :-
    with_program([(ill(_) :- any $ weight(vague)), (ill(flu) :- virus $ weight(exact))], Module,
                 train(Module:[example(ill(_), ill(flu), [])], _, [errors(Errors)])).
test(an_example_may_be_qualified, Errors == 0) :-
    with_program([(pick(a) :- x $ weight(x)), (pick(b) :- y $ weight(y))], M,
                 train(M:[example(M:pick(_), pick(b), [M:y])], _, [errors(Errors)])).
test(a_weight_may_go_far, [forall(member(Right-Wrong, [1.0e9*weight(w)-1, 1-0.001*weight(w),
                                                       10000-weight(w), weight(w)-0.00001])),
                           true(Errors == 0)]) :-
    with_program([(pick(right) :- penalty(Right)), (pick(wrong) :- penalty(Wrong))], Module,
                 train(Module:[example(pick(_), pick(right), [])], _, [errors(Errors)])).
test(labels_under_repair, [forall(member(Labels, [[], [rare]])), true(Errors == 0)]) :-
    with_program([ (s(_) --> [a], { any $ weight(any) }), (s(y) --> [b], { usual $ weight(usual) }),
                   (s(y) --> [b], { rare $ 3*weight(rare) })
                 ],
                 Module,
                 train(Module:[example(phrase(s(_), [a]), phrase(s(y), [a]), Labels)], _,
                       [repair([replace(1)]), errors(Errors)])).
test(shared_parts_are_counted, true(Each*2**30 < 1.0e9*Whole)) :-
    with_program([ (level(0) :- penalty(weight(each))), (level(N) :- N > 0, M is N-1, level(M), level(M)),
                   (pick(parts) :- level(30)), (pick(whole) :- penalty(1.0e9*weight(whole)))
                 ],
                 Module, train(Module:[example(pick(_), pick(parts), [])], Pairs, [errors(0)])),
    Pairs = [weight(each)-Each, weight(whole)-Whole].
test(a_step_keeps_costs_defined, [forall(member(Right-Wrong, [9-p(1-weight(w)), sqrt(1-weight(w))-0.01])),
                                  true(Errors == 0)]) :-
    with_program([(pick(right) :- penalty(Right)), (pick(wrong) :- penalty(Wrong))], Module,
                 ( set_params(Module:[weight(w)-0.5]),
                   train(Module:[example(pick(_), pick(right), [])], _, [errors(Errors)]) )).
test(a_weight_leaves_its_floor, Errors == 0) :-
    with_program([ (pick(1, right) :- penalty(weight(a))), (pick(1, wrong) :- penalty(weight(b))),
                   (pick(2, right) :- penalty(5*weight(b) + 30)), (pick(2, wrong) :- penalty(weight(c)))
                 ],
                 Module,
                 train(Module:[example(pick(1, _), pick(1, right), []), example(pick(2, _), pick(2, right), [])],
                       _, [errors(Errors)])).
test(an_interrupt_leaves_no_thread, After == Before) :-
    Example = example(slow, slow, [detour]),
    aggregate_all(count, thread_property(_, status(_)), Before),
    forall(between(1, 100, Step),
           ( Inferences is 20*Step,
             call_with_inference_limit(train([Example, Example, Example], _, [threads(3)]), Inferences, _) )),
    aggregate_all(count, thread_property(_, status(_)), After).
test(a_tie_shows_after_the_deposit_has_grown, Errors == 1) :-
    findall(arc(From, To, [y], 1), ( between(1, 10, To), From is To-1 ), Arcs),
    Lattice = lattice(0, [10-0], [arc(0, 10, [other], -50)|Arcs]),
    with_program([ (:- use_module(library(abduce/lattice))), (p(t(A, B)) --> p(A), p(B)), (p(y) --> [y]),
                   (q(1) --> p(_), { penalty(weight(one)) }), (q(2) --> p(_), { penalty(weight(one) + 1.0e-8) })
                 ],
                 Module,
                 train(Module:[example(lattice_phrase(q(_), Lattice, _), lattice_phrase(q(1), Lattice, _), [])], _,
                       [errors(Errors), rounds(2)])).
test(a_dense_grammar_keeps_no_more_links, Errors == 0) :-
    length(Words, 150),
    maplist(=(x), Words),
    dense_grammar(Rules),
    with_program(Rules, Module,
                 train(Module:[example(phrase(top(_), Words), phrase(top(b), Words), [])], _,
                       [errors(Errors), memory_limit(30 000 000)])).
test(a_faulty_weight_that_no_parse_reaches, Costs-Charts == [80, 81]-few) :-
    length(Words, 40),
    maplist(=(x), Words),
    dense_grammar(Rules),
    with_program([(s --> u, s, { penalty(1-2*weight(bad)) }), (u --> [q]), (top(c) --> s, { penalty(1.0e99) })|Rules], Module,
                 findall(Cost-Counts, abduce(Module:phrase(top(_), Words), _, Cost, [statistics(Counts)]), Found)),
    once(append(Cheap, [_-Last], Found)),
    pairs_keys(Cheap, Costs),
    ( Last.methods.charts < 20 -> Charts = few ; Charts = Last.methods.charts ).
test(a_weight_of_0_stops_its_rule, Cost == 0) :-
    with_program([(s --> { penalty(p(weight(off))) }, t), (s --> [x]), (t --> [x], { throw(reached) })], Module,
                 ( set_params(Module:[weight(off)-0]), findall(C, abduce(Module:phrase(s, [x]), _, C), [Cost]) )).
test(an_example_is_derived_once, Evaluated == 3) :-
    flag(evaluated, _, 0),
    setup_call_cleanup(
        wrap_predicate(abduce_costs:price_in(_, _, _, _), counted, Wrapped, ( flag(evaluated, N, N+1), Wrapped )),
        with_program([ (pick(1) :- one $ weight(one)), (pick(2) :- two $ 9*weight(two)) ], Module,
                     ( train(Module:[example(pick(_), pick(2), [])], _, [errors(Errors)]), Errors == 0 )),
        unwrap_predicate(abduce_costs:price_in/4, counted)),
    flag(evaluated, Evaluated, 0).

:- end_tests(training).
