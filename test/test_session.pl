:- module(test_session, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/session)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).

/** <module> Sessions and parsers, against fresh queries and listed sentences */

:- dynamic cause/3.
:- inconsistent fault(1), fault(2).

sign(Sign) :- cause(Sign, Fault, Price), fault(Fault) $ Price.
calm(Fault) :- \+ fault(Fault).

seed_case(case([], Seed)) :-
    pick_between(1, 1000000, Seed).

% A history has every session so far, each with its observations. A step goes on from any of them.
steps_agree(case([], Seed)) :-
    seed(Seed),
    retractall(cause(_, _, _)),
    forall(between(1, 8, _), add_cause),
    new_session(Empty),
    numlist(1, 12, Steps),
    foldl(step, Steps, [Empty-[]], _).

add_cause :-
    several(3, 3, pick_between(1, 4), [Sign, Fault, Price]),
    assertz(cause(Sign, Fault, Price)).

step(_, History, [Session-Goals|History]) :-
    pick(History, Before-Old),
    ( one_in(4) -> add_cause ; true ),
    (   Old \== [],
        one_in(3)
    ->  pick(Old, Goal),
        selectchk(Goal, Old, Goals),
        unobserve(Before, Goal, Session)
    ;   pick_between(1, 4, Number),
        pick([sign(Number), sign(Number), calm(Number)], Goal),
        append(Old, [Goal], Goals),
        observe(Before, Goal, Session)
    ),
    once(comma_list(Whole, [true|Goals])),
    findall(Cost, abduce(Whole, _, Cost), Expected),
    findall(Cost, explain(Session, _, Cost), Found),
    expect(Found == Expected).

lamp(Lamp) :- ( fuse $ 3 ; bulb(Lamp) $ 2 ).
flicker :- fuse $ 1.
left :- ( fault(1) $ 1 ; wire(1) $ 4 ).
right :- ( fault(2) $ 1 ; wire(2) $ 2 ).
burnt(Lamp) :- bulb(Lamp) $ 2, ( Lamp == odd -> throw(ball) ; true ).

worn(0).
worn(N) :- N > 0, wear(N) $ 1, Less is N-1, worn(Less).
creaks(_, N) :- worn(N).

bytes_with_shared_chain(Count, Bytes) :-
    findall(creaks(Place, Count), between(1, Count, Place), Goals),
    new_session(Empty),
    foldl([Goal, Before, After]>>observe(Before, Goal, After), Goals, Empty, Session),
    once(explain(Session, _, Count, [statistics(Statistics)])),
    get_dict(bytes, Statistics, Bytes).

% No cut frees the earlier queries.
explained(Goal, Cost-Methods, Before, After) :-
    observe(Before, Goal, After),
    explain(After, _, Cost, [statistics(Statistics)]),
    get_dict(methods, Statistics, Methods).

told(Goals, Costs, Methods) :-
    new_session(Empty),
    once(foldl(explained, Goals, Outcomes, Empty, _)),
    pairs_keys_values(Outcomes, Costs, Methods).

grammar_case(case([(:- dynamic(y//1))|Rules], Seed)) :-
    pick([[], [], [cut, test, variable]], Extras),
    findall(Rule, ( member(Head, [s, s, s, t, t, x(_), x(_), y(_)]), rule(Extras, Head, Rule) ), Rules),
    pick_between(1, 1000, Seed).

rule(Extras, Head, (Head --> Body)) :-
    ( compound(Head) -> pick([k, l, Feature], Own), arg(1, Head, Own) ; true ),
    ( one_in(2), Extras == [] -> Symbols = [s, t, t] ; Symbols = [s, t, x(Feature), y(Feature), x(k)] ),
    several(0, 3, pick([[a], [b], [c]|Symbols]), Parts),
    pick([none, none|Extras], Extra),
    memberchk(Extra-First, [ none-[], cut-([a], !), test-([W], {member(W, [b, c])}), variable-[Feature] ]),
    once(comma_list(Body, [First|Parts])).

% Any parser so far may take the next word, and now and then the grammar changes.
parsers_agree(case(Rules, Seed)) :-
    seed(Seed),
    numlist(1, 20, Steps),
    with_program(Rules, Module, ( new_parser(Module:s, Empty), foldl(type(Module), Steps, [Empty-[]], _) )).

type(Module, _, History, Longer) :-
    ( one_in(2) -> History = [Before-Old|_] ; pick(History, Before-Old) ),
    ( one_in(10) -> assertz(Module:y(l, [c, c|Rest], Rest)) ; true ),
    pick([a, b, c], Word),
    append(Old, [Word], Words),
    findall(Next, next_words(Module:s, Words, Next), Expected),
    findall(Next, ( feed(Before, Word, Parser), expected(Parser, Next) ), Found),
    expect(Found =@= Expected),
    ( feed(Before, Word, After) -> Longer = [After-Words|History] ; Longer = History ).

nested --> [] ; [open], nested, [close], nested.

bytes_for(Count, Bytes) :-
    findall(Word, ( between(1, Count, _), member(Word, [open, close]) ), Words),
    garbage_collect, garbage_collect_atoms,
    abduce_foreign:'$abduce_kept_bytes'(Before),
    fed(nested, Words, Parser),
    abduce_foreign:'$abduce_kept_bytes'(After),
    expected(Parser, [open]),
    Bytes is After-Before.

touchy --> [Word], { Word == b -> throw(ball) ; Word = a }, [c].

told --> [say], [Word], { Reader = nb_getval(test_session_word), call(Reader, Word) }.

chain --> link, { penalty(p(0.75)) }.
chain --> chain, [to], link, { penalty(p(0.25)) }.
link --> [a], { penalty(p(0.5)) }.
link --> [b], [c], { penalty(p(0.5)) }.

order --> [send], [the] $ 1, [Thing], { member(Thing, [tea, bill]), wanted(Thing) $ 2 }.

greedy --> [go], steps, [stop].
steps --> [up], !, steps.
steps --> [Next], { nonvar(Next), Next = down }, !, steps.
steps --> [].

fed(Start, Words, Parser) :-
    new_parser(Start, Empty),
    foldl([Word, Before, After]>>feed(Before, Word, After), Words, Empty, Parser).

:- begin_tests(session).

test(like_fresh_queries) :- for_random(60, seed_case, steps_agree).
test(shared_variable, Found == [1]) :-
    new_session(S0), observe(S0, member(X, [1, 2]), S1), observe(S1, X < 2, S2),
    findall(X, explain(S2, _, _), Found).
test(an_entailed_observation_needs_no_search, Costs == [2, 3, 3, 3]) :-
    told([lamp(1)], _, _),              % autoloading changes the database
    told([lamp(1), lamp(2), lamp(3), lamp(4)], Costs, [_, Second|Later]),
    expect(( get_dict(parts, Second, _), \+ get_dict(charts, Second, _) )),
    expect(\+ ( member(Methods, Later), member(Key, [charts, parts]), get_dict(Key, Methods, _) )).
test(a_later_observation_lowers_a_price, Costs == [2, 3, 1]) :-
    told([lamp(1), lamp(2), flicker], Costs, _).
test(a_constraint_joins_groups, Costs == [1, 3, 5]) :-
    told([left, right, lamp(1)], Costs, _).
test(an_error_spoils_no_session, Outcomes == [4, ball, 4]) :-
    new_session(Empty),
    observe(Empty, burnt(1), Session),
    findall(Outcome,
            ( member(Lamp, [2, odd, 3]), observe(Session, burnt(Lamp), Later),
              catch(once(explain(Later, _, Outcome)), Outcome, true) ),
            Outcomes).
test(a_limit_counts_only_the_present_observations, Costs == [2]) :-
    new_session(Empty),
    setof(Cost, Lamp^Session^Proof^( between(1, 15, Lamp), observe(Empty, lamp(Lamp), Session),
                                     once(explain(Session, Proof, Cost, [max_edges(30)])) ), Costs).
test(observations_share_a_subproof) :-
    maplist(bytes_with_shared_chain, [50, 500], [Few, Many]),
    expect(Many < 20*Few).
test(later_solutions_outlast_a_pause, Costs == [2, 3]) :-
    new_session(Empty),
    observe(Empty, lamp(1), Session),
    findall(Cost, ( explain(Session, _, Cost, [time_limit(0.5)]), ( Cost == 2 -> sleep(0.6) ; true ) ), Costs).
test(a_global_variable_is_read_at_each_step,
     [ forall(member(Read, [ read_price(Price) $ 9, maplist(once, [read_price(Price)]), call(call, read_price, Price),
                             maplist([]>>nb_getval(test_session_price), [Price]) ])),
       Costs == [1, 2, 3] ]) :-
    with_program([(read_price(Price) :- nb_getval(test_session_price, Price)), (top :- Read, nonvar(Price), leak $ Price)], M,
                 ( new_session(Empty),
                   observe(Empty, M:top, Session),
                   findall(Cost, ( between(1, 3, Set), nb_setval(test_session_price, Set),
                                   once(explain(Session, _, Cost)) ), Costs) )).
test(a_long_session_stays_small) :-
    new_session(Empty),
    findall(Bytes, ( between(1, 2000, Lamp), observe(Empty, lamp(Lamp), Session),
                     once(explain(Session, _, _, [statistics(Statistics)])), get_dict(bytes, Statistics, Bytes) ),
            Sizes),
    max_list(Sizes, Most),
    expect(Most < 500 000).
test(unknown_observation, error(existence_error(observation, calm(1)))) :-
    new_session(Empty), unobserve(Empty, calm(1), _).
test(no_session, error(type_error(session, odd))) :- explain(odd, _, _).

test(prefix_costs, forall(member(Words-P, [[]-1, [a]-0.5, [b, c]-0.5, [a, to]-0.125, [a, to, b]-0.0625]))) :-
    fed(chain, Words, Parser),
    prefix_cost(Parser, Cost),
    expect(abs(Cost+log(P)) < 1.0e-9).
test(prefix_cost_refuses_to_guess, [forall(member(Body, [([a], !), ([W], { W \== c }), \+ [c]])),
                                    error(instantiation_error)]) :-
    with_program([(start --> Body), (start --> [b])], Module,
                 ( new_parser(Module:start, Parser), prefix_cost(Parser, _) )).
test(prefix_cost_takes_each_member_once) :-
    with_program([(start --> [W], { memberchk(W, [a, b, a]), penalty(p(0.5)) })], Module,
                 ( new_parser(Module:start, Parser), prefix_cost(Parser, Cost) )),
    expect(abs(Cost) < 1.0e-9).
test(parsers_are_like_next_words) :- for_random(200, grammar_case, parsers_agree).
test(a_cycle_hands_down_growing_values, Words == [x]) :-
    with_program([ (p(_, A, [k|A]) --> [x]), (p(f(B, _), B, B) --> [y]), (q(C, [k|C]) --> [x]),
                   (p(_, D, [k|E]) --> p(f(F, F), [k|D], G), [x], q(G, E)), (s --> p(_, [], _))
                 ],
                 Module, next_words(Module:s, [x], Words)).
test(left_recursion_grows_behind_a_helper, Words == [x]) :-
    with_program([ (q(A, A) --> [x]), (q(B, C) --> { same(C, [k|D]) }, q([k|B], D), [x]),
                   (s --> q([], [k|_])), same(E, E)
                 ],
                 Module, next_words(Module:s, [x], Words)).
test(a_parser_grows_linearly) :-
    bytes_for(500, Few),
    bytes_for(5000, Many),
    expect(( Few > 0, Many < 20*Few )).
test(a_global_variable_is_read_anew, Found == [[hi], [bye]]) :-
    nb_setval(test_session_word, hi),
    fed(told, [say], Parser),
    findall(Words, ( member(Word, [hi, bye]), nb_setval(test_session_word, Word), expected(Parser, Words) ), Found).
test(an_error_spoils_no_parser, Outcomes == [ball, [c]]) :-
    fed(touchy, [], Parser),
    findall(Outcome,
            ( member(Word, [b, a]), catch(( feed(Parser, Word, Next), expected(Next, Outcome) ), Outcome, true) ),
            Outcomes).
test(refused_word, fail) :- fed(chain, [a, c], _).
test(assumptions_and_missing_words, Words-Cost == [bill, tea, the]-3) :-
    fed(order, [send], Parser),
    expected(Parser, Words),
    feed(Parser, tea, Later),
    once(parsed(Later, order, _, Cost)).
test(greedy_loop_beside_a_constraint, Words == [down, stop, up]) :-
    fed(greedy, [go, up], Parser),
    expected(Parser, Words).

test(a_dif_that_can_always_be_met_makes_no_second_solution, Costs == [1, 2, 2, 3, 4]) :-
    with_program([ (:- abducible b(_, l) $ 1), p(_), (p(_) :- dif(_, X), q(X)), (q(l) :- b(_, _) $ 2) ], M,
                 ( new_session(Empty),
                   observe(Empty, M:p(n), Other),
                   once(explain(Other, _, _)),
                   observe(Empty, M:q(l), One),
                   once(explain(One, _, _)),
                   observe(One, M:p(n), Two),
                   findall(Cost, explain(Two, _, Cost), Costs) )).

test(a_flag_of_arithmetic_changes, Shares == [0.5, 1r2]) :-
    with_program([(share(X) :- member(N, [1]), X is N/2, a $ 1)], M,
                 ( new_session(Empty),
                   observe(Empty, M:share(Share), Session),
                   findall(Share,
                           ( member(Flag, [false, true]),
                             setup_call_cleanup(set_prolog_flag(prefer_rationals, Flag), once(explain(Session, _, _)),
                                                set_prolog_flag(prefer_rationals, false)) ),
                           Shares) )).

:- end_tests(session).
