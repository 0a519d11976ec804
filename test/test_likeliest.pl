:- module(test_likeliest, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/networks).
:- use_module(support/property).
:- use_module(support/sources).

/** <module> The likeliest answers and worlds, against listing them all */

near(Found, Expected) :-
    expect(abs(Found-Expected) =< 1.0e-8*abs(Expected) + 1.0e-300).

seed_case(case([], Seed)) :-
    pick_between(1, 1000000, Seed).

ranks_states(case([], Seed)) :-
    seed(Seed),
    random_network(7, 3, 9, Network),
    network_clauses(Network, Clauses),
    shuffled([1, 2, 3, 4, 5, 6, 7], [Seen, A, B, C|_]),
    eliminated(sum, Network, [Seen-1], Total),
    findall(Share, ( maplist(between(1, 3), [X, Y, Z]), eliminated(sum, Network, [Seen-1, A-X, B-Y, C-Z], P),
                     P > 0, Share is P/Total ), Shares),
    sort(0, @>=, Shares, Expected),
    (   Total =:= 0
    ->  true
    ;   with_program([(asked(Values) :- maplist(value, [A, B, C], Values))|Clauses], Module,
                     findall(Values-P, ( likeliest(Module:asked(Values), P, [given(Module:value(Seen, 1))]), P > 0 ), Found)),
        pairs_values(Found, Ranked),
        maplist(near, Ranked, Expected),
        forall(member([X, Y, Z]-P, Found),
               ( eliminated(sum, Network, [Seen-1, A-X, B-Y, C-Z], Joint), near(P, Joint/Total) ))
    ).

% The search and the circuit rank whole states by different methods.
searches_alike(case([], Seed)) :-
    seed(Seed),
    random_network(9, 4, 12, Network),
    network_clauses(Network, Clauses),
    findall(value(Node, Value), ( between(1, 9, Node), ( one_in(4) -> Value = 1 ; true ) ), Literals),
    once(comma_list(State, Literals)),
    with_program(Clauses, Module,
                 ( findall(P, limit(6, ( likeliest(Module:State, P, []), P > 0 )), Expected),
                   findall(P, ( limit(6, abduce(Module:State, _, Cost)), P is exp(-Cost) ), Found) )),
    maplist(near, Found, Expected).

random_literal(Literal) :-
    pick_between(1, 5, Number),
    pick([event(Number), \+ event(Number)], Literal).

random_rule((goal :- Body)) :-
    several(1, 3, random_literal, Literals),
    once(comma_list(Body, Literals)).

chance(Number, P) :-
    nth1(Number, [0.1, 0.85, 0.3, 0.6, 0.47], P).

% The goal mentions every event, so that all five are reached.
ranks_worlds(case([], Seed)) :-
    seed(Seed),
    several(1, 4, random_rule, Rules),
    findall((:- abducible(event(N) $ p(P))), chance(N, P), Declared),
    findall((event(N) ; \+ event(N)), chance(N, _), Idle),
    once(comma_list(Goal, [goal|Idle])),
    findall(Cost-World, ( foldl(drawn, [1, 2, 3, 4, 5], World-0, []-Cost), once(proves(Rules, World)) ), Worlds),
    msort(Worlds, Expected),
    append(Declared, Rules, Clauses),
    with_program(Clauses, Module, findall(Cost-World, likeliest_world(Module:Goal, World, Cost, []), Found)),
    maplist([C-W, D-V]>>( expect(W == V), near(C, D) ), Found, Expected).

drawn(Number, World-Before, Rest-After) :-
    chance(Number, P),
    ( World = [event(Number)|Rest], After is Before-log(P) ; World = Rest, After is Before-log(1-P) ).

proves(Rules, World) :-
    member((_ :- Body), Rules),
    once(comma_list(Body, Literals)),
    forall(member(Literal, Literals), ( Literal = (\+ Event) -> \+ memberchk(Event, World) ; memberchk(Literal, World) )).

die(Number, Face) :- one_of(die(Number), Face, [low $ p(0.2), high $ p(0.8)]).

default(Face, Other) :- ( var(Face) -> die(1, Other) ; die(2, Other) ).
only(high, Other) :- die(2, Other).
both(low, high) :- die(1, low), die(1, high).

clash :- between(1, 50, I), between(I, 50, J), die(I, low), die(J, high), slip(I, J) $ p(0.5).

throws(Count, Faces) :- numlist(1, Count, Numbers), each_die(Numbers, Faces).
each_die([], []).
each_die([Number|Numbers], [Face|Faces]) :- die(Number, Face), each_die(Numbers, Faces).

:- begin_tests(likeliest).

test(marginal_map) :- for_random(80, seed_case, ranks_states).
test(search_on_rows) :- for_random(60, seed_case, searches_alike).
test(worlds) :- for_random(150, seed_case, ranks_worlds).
test(answers_are_not_listed, Faces == Expected) :-
    once(likeliest(throws(200, Faces), _, [cost(Cost)])),
    copies(200, high, Expected),
    near(Cost, -200*log(0.8)).
test(ruled_out_answers_come_last, Ps == [0.8, 0.2, 0.0, 0.0]) :-
    findall(Q, ( likeliest((die(1, _), die(2, _)), P, [given(die(1, low))]), Q is round(P*10)/10.0 ), Ps).
test(like_probability, forall(member(Goal, [ (default(X, _), only(X, _)), (X \== high, only(X, _)), both(_, _),
                                             (is_list(L), maplist(die, [1, 2], L)) ]))) :-
    findall(P, probability(Goal, P), Listed),
    sort(0, @>=, Listed, Expected),
    findall(P, likeliest(Goal, P, []), Found),
    maplist(near, Found, Expected).
test(cut_is_not_dropped, error(permission_error(_, _, _))) :- likeliest((die(1, _), die(2, _), !), _, []).
test(cost_does_not_underflow) :-
    probability((a $ 900, b $ 900), P, [cost(Cost)]),
    expect(P =:= 0),
    near(Cost, 1800).
test(posteriors_given) :-
    posteriors((a $ p(0.5) ; b $ p(0.5)), [b-B, a-A], [given(\+ a $ p(0.5))]),
    expect(B-A == 1.0-0.0).
test(unfolding_keeps_the_meaning,
     forall(member(Goal-Rules,
                   [ (x(_), best(_, _))-[(:- table(best(_, min))), (best(K, V) :- member(K-V, [a-1, a-2]))],
                     (x(_), wraps(A, A), y(_))-[wraps(Z, f(Z))],
                     share(0, _, _)-[(share(N, X, Y) :- x(X), N > 0, _ is 1/N, y(Y))],
                     (Lab:both(_, _))-[] ]))) :-
    with_program([ (x(1) :- a $ p(0.6)), (x(0) :- \+ a $ p(0.6)), (y(1) :- b $ p(0.7)), (y(0) :- \+ b $ p(0.7)) | Rules ], M,
                 with_program([(clash :- M:a, M:b), (:- inconsistent(clash)), (both(U, W) :- M:x(U), M:y(W))], Lab,
                              ( findall(P, probability(M:Goal, P), Listed), findall(P, likeliest(M:Goal, P, []), Ranked) ))),
    sort(0, @>=, Listed, Expected),
    expect(maplist(near, Ranked, Expected)).
test(an_open_literal_without_its_price, error(existence_error(price, _))) :-
    with_program([d(1), (other(X) :- c(X) $ p(0.3))], M, probability(M:(c(Y), d(Y)), _)).
test(an_open_literal_ranges_over_what_is_reached) :-
    with_program([(alarm(X) :- fault(X) $ p(0.1))], M, probability(M:(alarm(a), fault(_)), P)),
    near(P, 0.1).
test(a_price_beside_a_variable, forall(member(Goal-Expected, [ rain-0.3, (rain, wet)-0.3, (wet, rain)-0.3, snow-0.2,
                                                               leak(2)-0.25, leak(3)-0, tried-0.2, (fog, maybe(fog, 0.7))-0.7 ]))) :-
    with_program([ (:- dynamic([rain/0, snow/0, leak/1, fog/0])), (maybe(G, P) :- G $ p(P)), (wet :- maybe(rain, 0.3)),
                   cause(snow, 0.2), (any :- cause(G, P), G $ p(P)),
                   (damp :- member(N-P, [1-0.1, 2-0.25]), maybe(leak(N), P)),
                   (try(G) :- cause(G, _) -> G $ p(0.9) ; G), (ice :- cold $ p(0.2)), (tried :- try(ice)) ], M,
                 probability(M:Goal, Found)),
    near(Found, Expected).
test(a_price_that_cannot_be_told, [ forall(member(Body, [likely(rain), all([fog, rain]), (G =.. [rain], G $ p(0.3))])),
                                    error(existence_error(price, _)) ]) :-
    with_program([ (:- dynamic([rain/0, fog/0])), (maybe(E, P) :- E $ p(P)), (likely(E) :- maybe(E, 0.3)),
                   all([]), (all([E|Es]) :- E $ p(0.3), all(Es)), (wet :- Body) ], M,
                 probability(M:(rain, wet), _)).
test(a_price_in_an_asserted_rule) :-
    with_program([(:- dynamic([rain/0, wet/0])), (dark :- rain)], M,
                 ( probability(M:dark, Before),
                   assertz(M:(wet :- rain $ p(0.4))),
                   probability(M:dark, With),
                   retractall(M:wet),
                   probability(M:dark, After) )),
    maplist(near, [Before, With, After], [0, 0.4, 0]).
test(a_phrase_priced_in_the_goal, forall(permutation([phrase(s, [a, b]), word([a, b], [b]) $ p(0.3)], [One, Other]))) :-
    with_program([(:- dynamic(word/2)), (s --> word, [b])], M, probability(M:(One, Other), P)),
    near(P, 0.3).
test(an_event_is_no_filter_on_prices) :-
    with_program([b(1), (first :- b(2) $ p(0.5)), (second :- b(X), a(X) $ p(0.3))], M, probability(M:a(2), P)),
    near(P, 0.3).
test(an_alternative_twice, error(domain_error(distinct_alternatives, _))) :-
    abduce(one_of(k, a, [a $ 1, a $ 1]), _, 1),
    probability(one_of(k, a, [a $ p(0.3), a $ p(0.3)]), _).
test(too_wide_is_refused_with_its_width) :-
    raises_naming(probability(clash, _, [memory_limit(30 000 000)]), error(resource_error(memory_limit), _), ["width"]).

:- end_tests(likeliest).
