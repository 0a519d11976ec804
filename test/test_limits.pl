:- module(test_limits, []).
:- use_module(library(plunit)).
:- use_module(support/child).
:- use_module(support/queries).

% Running out of something is an error, and the next query still works.

natural(0).
natural(s(N)) :- natural(N).
pairs --> [a] ; pairs, pairs.
row --> [] ; row, [a].
guest(G) :- here(G) $ 1.
nested(0) :- !.
nested(N) :- M is N-1, abduce(nested(M), _, _).

greedy((natural(N), N == never), []).
greedy((between(1, inf, N), guest(N)), [strategy(exhaustive)]).
greedy(phrase(pairs, Words), []) :- copies(3000, a, Words, [b]).

% The count is a difference of two, which a collector in another thread would change in between.
:- set_prolog_gc_thread(false).

no_bytes_held :-
    abduce_foreign:'$abduce_live_bytes'(Bytes),
    expect(Bytes == 0).

:- begin_tests(limits).

% First, while the peak size of the process is still low.
test(process_stays_near_the_limit, condition(measurable_process)) :-
    process_bytes("VmHWM", Before),
    forall(greedy(Goal, Options),
           refused(Goal, [memory_limit(40 000 000)|Options], resource_error(_))),
    process_bytes("VmHWM", After),
    expect(After-Before < 80 000 000).
test(max_edges) :-
    forall(greedy(Goal, Options), refused(Goal, [max_edges(1000)|Options], resource_error(_))),
    no_bytes_held.
test(max_edges_that_suffices) :-
    edges(phrase(pairs, [a, a, a]), [strategy(exhaustive)], Edges),
    costs(phrase(pairs, [a, a, a]), [strategy(exhaustive), max_edges(Edges)], [0]),
    Fewer is Edges-1,
    refused(phrase(pairs, [a, a, a]), [strategy(exhaustive), max_edges(Fewer)], resource_error(_)).
test(memory_limit) :-
    forall(( greedy(Goal, Options), member(Bytes, [1, 1000, 2 000 000]) ),
           refused(Goal, [memory_limit(Bytes)|Options], resource_error(_))),
    no_bytes_held.
test(memory_limit_covers_the_search) :-
    length(Guests, 30),
    refused(maplist(guest, Guests), [memory_limit(2 000 000)], resource_error(_)),
    no_bytes_held.
test(memory_limit_covers_constants) :-
    refused((between(1, inf, N), format(string(Text), "~d~t~10000|", [N]), guest(Text)),
            [strategy(exhaustive), memory_limit(5 000 000), max_edges(100000)],
            resource_error(memory_limit)).
test(memory_limit_covers_atoms) :-
    refused((between(1, inf, N), format(atom(Text), "~d~t~10000|", [N]), guest(Text)),
            [strategy(exhaustive), memory_limit(5 000 000), max_edges(10000)],
            resource_error(memory_limit)).
test(default_limit_is_table_space) :-
    current_prolog_flag(table_space, Space),
    setup_call_cleanup(set_prolog_flag(table_space, 5 000 000),
                       (   refused((natural(N), atom(N), N == never), resource_error(_)),
                           raises(count_proofs((between(1, inf, K), natural(K)), _),
                                  error(resource_error(_), _))
                       ),
                       set_prolog_flag(table_space, Space)).
test(nesting_within_the_limit) :- costs(nested(50), [], [0]).
test(nesting_past_the_limit) :-
    refused(nested(100000), resource_error(_)),
    no_bytes_held,
    costs(nested(2), [0]).
test(stacks_overflow_while_a_proof_is_built) :-
    thread_create(( copies(50000, a, Words),
                    count_proofs(phrase(row, Words), 1),
                    refused(phrase(row, Words), resource_error(_)),
                    proofs(phrase(row, [a]), 1) ),
                  Worker, [stack_limit(4 000 000)]),
    thread_join(Worker),
    no_bytes_held.
test(stacks_overflow_in_a_prolog_goal) :-
    thread_create(refused(numlist(1, 10 000 000, _), resource_error(_)), Worker,
                  [stack_limit(4 000 000)]),
    thread_join(Worker),
    no_bytes_held.

:- end_tests(limits).

% Only a build with ABDUCE_FAILING_ALLOCATIONS has the hook, as under the sanitizers in CI.
:- if(current_predicate(abduce_foreign:'$abduce_fail_allocation'/1)).
:- begin_tests(failing_allocations).

:- gap_category np//1.
:- chain_predicate vp//2 as key(2).
:- abducible at(_, _) $ 2.
:- inconsistent at(X, P), at(X, Q), dif(P, Q).
:- dynamic fresh/1.

late :- ( snow $ 3 ; strike $ 2 ), ( snow $ 3 ; fog $ 2 ).
calm :- late, \+ snow.
s(S) --> np(X), vp([X], S).
np(al) --> [al].
np(who(S)) --> [who], s(S)/np(it).
vp(Needs, S) --> vp([X|Needs], S), np(X).
vp([Y, X], met(X, Y)) --> [met], { penalty(1) }.
grade(N, high) :- N > 5, !.
grade(_, low).

all(Goal, Options, Found) :-
    findall(Goal-Cost, abduce(Goal, _, Cost, Options), Found).

text(Goal, Text) :-
    with_output_to(string(Text), Goal).

ask(ground, all(late, [])).
ask(threads, [Costs]>>findall(C, abduce(late, _, C, [threads(2)]), Costs)).
ask(beam, all(late, [strategy(beam(2))])).
ask(minimal, all(late, [minimal(_), strategy(ordered)])).
ask(negation, all(calm, [strategy(exhaustive)])).
ask(merging, all((guest(A), guest(B), guest(al), dif(A, B)), [])).
ask(constraint, all((at(al, _), at(al, home), at(_, work)), [max_depth(3)])).
ask(prolog,
    all((member(N, [1, 9.5, 100000000000000000000]), grade(N, G), atom_string(G, S), guest(S)),
        [])).
ask(proofs, all(phrase(pairs, [a, a, a, a]), [distinct(proof)])).
ask(gaps, all(phrase(s(_), [who, al, met, met, al]), [])).
ask(generation, all(phrase(s(met(al, al)), _), [])).
ask(repair, all(phrase(s(_), [al, al]), [repair([insert(1), delete(1), replace(1)]), max_cost(2)])).
ask(nested, all(nested(2), [])).
ask(count, count_proofs(phrase(pairs, Words))) :- copies(40, a, Words).
ask(long_input, all((phrase(row, Words), grade(7, _)), [])) :- copies(300, a, Words).
ask(next_words, next_words(row, [a])).
ask(residual, [N]>>( residual_program(pairs([a|_], []), Clauses), length(Clauses, N) )).
ask(why_not, text(why_not(phrase(s(_), [al, al])))).
ask(chart, text(print_chart(late, []))).
ask(compiling, recompiled).

recompiled(Found) :-
    retractall(fresh(_)),
    assertz((fresh(f(X, "s")) :- late, guest(X))),
    all(fresh(_), [], Found).

% Ends when the query gets by so many times running that no allocation is left to fail.
fail_each(Ask, Expected, Nth, Successes) :-
    (   Successes >= 20
    ->  expect(Nth > 21)
    ;   setup_call_cleanup(abduce_foreign:'$abduce_fail_allocation'(Nth),
                           catch(call(Ask, Found), error(resource_error(_), _), Found = refused),
                           abduce_foreign:'$abduce_fail_allocation'(0)),
        no_bytes_held,
        (   Found == refused
        ->  Run = 0
        ;   expect(Nth-Found =@= Nth-Expected),
            Run is Successes+1
        ),
        Next is Nth+1,
        fail_each(Ask, Expected, Next, Run)
    ).

test(each_in_turn, forall(ask(Name, _))) :-
    ask(Name, Ask),
    copy_term(Ask, First),
    call(First, Expected),
    fail_each(Ask, Expected, 1, 0).

:- end_tests(failing_allocations).
:- endif.
