:- module(test_threads, []).
:- use_module(library(plunit)).
:- use_module(support/child).
:- use_module(support/queries).
:- use_module(support/sources).

% Threads and engines that share one program.

late :- ( snow $ 3 ; strike $ 2 ), ( snow $ 3 ; fog $ 2 ).
pairs --> [a] ; pairs, pairs.
stairs(N) :- between(1, 5, N), penalty(N).
counting(N) :- between(1, inf, N).

:- meta_predicate together(:), times(+, 0).

together(Module:Goals) :-
    findall(Thread, ( member(Goal, Goals), thread_create(Module:Goal, Thread) ), Threads),
    maplist(thread_join, Threads, Statuses),
    expect(maplist(==(true), Statuses)).

times(N, Goal) :-
    forall(between(1, N, _), Goal).

:- begin_tests(threads).

:- dynamic route/0.
:- thread_local mine/1.

test(query_one_program_at_once) :-
    Ask = times(100, ( costs(late, [3, 4, 5, 5]), proofs(phrase(pairs, [a, a, a, a]), 5) )),
    together([Ask, Ask, Ask, Ask]).
test(compile_one_program_at_once) :-
    times(20, with_program([(top :- a $ 1, rest), (rest :- a ; b $ 1)], M,
                           together([costs(M:top, [1, 2]), costs(M:top, [1, 2]),
                                     costs(M:rest, [1])]))).
test(threaded_searches_at_once) :-
    Ask = times(30, costs(late, [threads(3)], [3, 4, 5, 5])),
    together([Ask, Ask]).

% The clauses come and go in order, so any one moment has a run of prices.
test(while_another_asserts, cleanup(retractall(route))) :-
    assertz((route :- way(0) $ 0)),
    Ask = times(300,
                ( findall(C, abduce(route, _, C), [Low|Costs]), last([Low|Costs], High),
                  numlist(Low, High, [Low|Costs]) )),
    together([ forall(between(1, 1500, N),
                      ( assertz((route :- way(N) $ N)), once(retract((route :- _))) )),
               Ask, Ask ]).
test(while_another_reloads) :-
    with_program([(top :- a $ 1)], M,
                 (   Ask = times(300, forall(abduce(M:top, _, C), memberchk(C, [1, 2]))),
                     together([ forall(( between(1, 40, _), member(P, [1, 2]) ),
                                       load_program(M, [(top :- a $ P)])),
                                Ask, Ask ]),
                     costs(M:top, [2])
                 )).
test(change_is_seen_by_other_threads, cleanup(retractall(route))) :-
    costs(route, []),
    together([assertz((route :- penalty(4)))]),
    costs(route, [4]).
test(thread_local_clauses) :-
    findall(( assertz(mine(N)), times(50, solutions(X, mine(X), [N-0])) ), between(1, 3, N), Asks),
    together(Asks),
    costs(mine(_), []).
test(prolog_goals_stay_on_the_calling_thread) :-
    b_setval(secret, 7),
    costs((late, b_getval(secret, P), penalty(P)), [threads(2)], [10, 11, 12, 12]).
test(annotation_is_refused_in_a_thread_that_a_rule_starts) :-
    refused(first_solution(_, [late], []), permission_error(call, annotation, _)).
test(annotation_is_plain_in_an_unrelated_thread) :-
    thread_self(Me),
    thread_create(( thread_get_message(go), ( late -> Got = yes ; Got = no ),
                    thread_send_message(Me, late(Got)) ), Other),
    costs(( thread_send_message(Other, go), thread_get_message(late(no)) ), [], [0]),
    thread_join(Other, true).

:- end_tests(threads).

:- begin_tests(engines).

next_elsewhere(Engine, Answer) :-
    thread_self(Me),
    together([( engine_next(Engine, Next), thread_send_message(Me, next(Next)) )]),
    thread_get_message(next(Answer)).

test(resume_on_another_thread) :-
    engine_create(C, abduce(stairs(_), _, C), Engine),
    engine_next(Engine, 1),
    next_elsewhere(Engine, 2),
    next_elsewhere(Engine, 3),
    engine_next(Engine, 4),
    together([engine_destroy(Engine)]).
test(resume_a_prolog_goal_on_another_thread) :-
    engine_create(N, abduce(counting(N), _, _), Engine),
    findall(N, ( between(1, 100, _), next_elsewhere(Engine, N) ), Ns),
    engine_destroy(Engine),
    expect(is_set(Ns)),
    length(Ns, 100).
test(many_open_at_once) :-
    findall(E, ( between(1, 200, _), engine_create(C, abduce(stairs(_), _, C), E) ), Engines),
    forall(( between(1, 5, Cost), member(E, Engines) ), engine_next(E, Cost)),
    maplist(engine_destroy, Engines).

:- end_tests(engines).

:- begin_tests(halt).

halts_cleanly(Main) :-
    child_output([ natural(0), (natural(s(N)) :- natural(N)), (main :- Main) ], Status, Output),
    expect(Status-Output == exit(0)-"").

test(with_a_query_open) :- halts_cleanly(( abduce(natural(_), _, _), halt )).
test(with_an_engine_open) :-
    halts_cleanly(( engine_create(x, abduce(natural(_), _, _), E), engine_next(E, _) )).
test(from_inside_a_query) :- halts_cleanly(abduce((natural(_), halt), _, _)).
test(while_a_thread_searches) :-
    child_output([ natural(0), (natural(s(N)) :- natural(N)),
                   (main :- thread_create(abduce((thread_send_message(main, busy), natural(K),
                                                  K == never), _, _),
                                          _, [detached(true)]),
                            thread_get_message(busy),
                            sleep(0.02)) ],
                 Status, _),
    expect(Status == exit(0)).

:- end_tests(halt).
