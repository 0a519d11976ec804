:- module(test_interrupts, []).
:- use_module(library(plunit)).
:- use_module(support/child).
:- use_module(support/queries).

% Every loop notices a signal within a tenth of a second. The delay is
% measured in the CPU time of the working thread, which load does not stretch.

:- dynamic step/2.

pairs --> [a] ; pairs, pairs.
row --> [] ; row, [a].
natural(0).
natural(s(N)) :- natural(N).
:- abducible sits(_, _) $ 1.
:- inconsistent sits(A, Seat), sits(B, Seat), A \== B.
seated(Seats, Guest) :- between(1, Seats, Seat), sits(Guest, Seat).
guest(G) :- here(G) $ 1.

endless(chart, abduce((natural(N), N == never), _, _, Options), Options).
endless(prolog_goal, abduce((repeat, fail), _, _, Options), Options).
endless(parsing, abduce(phrase(pairs, Words), _, _, Options), Options) :-
    copies(5000, a, Words, [b]).
endless(search, abduce(maplist(seated(19), Guests), _, _, Options), Options) :-
    numlist(1, 20, Guests).
endless(threaded_search, abduce(maplist(seated(19), Guests), _, _, [threads(2)|Options]),
        Options) :-
    numlist(1, 20, Guests).
endless(check, abduce((here(me) $ 1, \+ (here(_), repeat, fail)), _, _, Options), Options).
endless(merging, abduce(maplist(guest, Guests), _, 30, Options), Options) :-
    length(Guests, 60).
endless(repair,
        abduce(phrase((pairs, [b]), Words), _, _, [repair([delete(1), insert(1000)])|Options]),
        Options) :-
    copies(2000, a, Words).

allowed_delay(Seconds) :-
    (   sanitized
    ->  Seconds = 2
    ;   Seconds = 0.1
    ).

% An alarm or a page of memory may be late. A loop that does not poll is late every time.
at_best(Check) :-
    (   between(1, 3, _),
        catch(\+ \+ Check, untrue(_ < _), fail)
    ->  true
    ;   call(Check)
    ).

%!  interrupt(:Goal, +After, -Outcome)
%   Signals Goal when it has had After seconds of CPU time, if it still runs.

interrupt(Goal, After, Outcome) :-
    thread_self(Me),
    thread_create(work(Goal, Me), Worker),
    thread_get_message(started(Start)),
    await_cpu(Worker, Start+After),
    thread_signal(Worker, stop_work),
    thread_statistics(Worker, cputime, Signalled),
    thread_get_message(ended(Outcome, Ended)),
    thread_send_message(Worker, leave),
    thread_join(Worker),
    allowed_delay(Allowed),
    expect(Ended-Signalled < Allowed).

% Prolog cannot be interrupted while it moves its stacks, so that time is left out.
work(Goal, Tester) :-
    catch(( nb_setval(working, true),
            statistics(cputime, Start),
            thread_send_message(Tester, started(Start)),
            ignore(Goal),
            nb_setval(working, false),
            Outcome = finished ),
          Outcome,
          nb_setval(working, false)),
    statistics(cputime, Now),
    statistics(stack_shifts, [_, _, Milliseconds]),
    Ended is Now - Milliseconds/1000,
    thread_send_message(Tester, ended(Outcome, Ended)),
    thread_get_message(leave).

stop_work :-
    (   nb_current(working, true)
    ->  throw(stopped)
    ;   true
    ).

% A thread that only waits for its helpers uses no CPU time, hence the count.
await_cpu(Worker, Seconds) :-
    between(1, 500, _),
    sleep(0.005),
    (   thread_peek_message(ended(_, _))
    ;   thread_statistics(Worker, cputime, Used),
        Used >= Seconds
    ),
    !.
await_cpu(_, _).

% For work that ends: signals it at several points on its way.
interrupt_throughout(Prepare, Goal) :-
    call(Prepare),
    statistics(cputime, Start),
    \+ \+ Goal,
    statistics(cputime, End),
    forall(member(Share, [0.1, 0.4, 0.7]),
           (   After is Share*(End-Start),
               at_best(( Prepare, interrupt(Goal, After, Outcome),
                         expect(memberchk(Outcome, [stopped, finished])) ))
           )).

within(Seconds, Goal) :-
    statistics(cputime, Start),
    call(Goal),
    statistics(cputime, End),
    allowed_delay(Allowed),
    expect(End-Start < Seconds+Allowed).

new_rules(Count) :-
    retractall(step(_, _)),
    forall(between(1, Count, N), assertz((step(N, X) :- guest(f(N, X)), natural(0)))).

still_works :-
    proofs(phrase(pairs, [a, a, a]), 2).

:- begin_tests(interrupts).

test(thread_signal, forall(endless(Name, _, _))) :-
    endless(Name, Goal, []),
    at_best(( interrupt(Goal, 0.15, Outcome), expect(Outcome == stopped) )),
    still_works.
test(call_with_time_limit, forall(endless(Name, _, _))) :-
    endless(Name, Goal, []),
    at_best(within(0.05, raises(call_with_time_limit(0.05, Goal), time_limit_exceeded))),
    still_works.
test(time_limit, forall(endless(Name, _, _))) :-
    endless(Name, Goal, [time_limit(0.05)]),
    at_best(within(0.05, catch(ignore(Goal), time_limit_exceeded, true))),
    still_works.
test(compiling, cleanup(new_rules(0))) :-
    sized(30000, Rules),
    interrupt_throughout(new_rules(Rules), abduce(step(1, _), _, _)).
test(counting) :-
    sized(150, Length),
    copies(Length, a, Words),
    interrupt_throughout(true, count_proofs(phrase(pairs, Words), _)).
test(building_a_proof) :-
    sized(200000, Length),
    copies(Length, a, Words),
    interrupt_throughout(true, abduce(phrase(row, Words), _, _)).
test(a_deadline_leaves_no_budget_behind) :-
    forall(abduce(( between(1, 5, _), numlist(1, 300, _) ), _, _), true),
    forall(between(1, 1500, Round),
           (   Seconds is (Round mod 300) * 2.0e-6,
               catch(forall(abduce(( between(1, 5, _), numlist(1, 300, _) ), _, _, [time_limit(Seconds)]), true),
                     time_limit_exceeded, true),
               abduce_private:inference_limit(Limit),
               expect(( Limit =:= 0x7fffffffffffffff, penalty(1) ))
           )).
test(signal_that_does_not_throw) :-
    copies(150, a, Words),
    count_proofs(phrase(pairs, Words), Expected),
    thread_create(( count_proofs(phrase(pairs, Words), Count), Count == Expected ), Worker),
    forall(between(1, 10, _),
           ( sleep(0.002),
             catch(thread_signal(Worker, still_works), error(existence_error(_, _), _), true) )),
    thread_join(Worker).
test(control_c) :-
    with_child([ natural(0), (natural(s(N)) :- natural(N)),
                 (main :- on_signal(int, _, throw),
                          catch(abduce((writeln(ready), flush_output, natural(K), K == never), _,
                                       _),
                                error(signal(int, _), _),
                                writeln(stopped)),
                          abduce(natural(s(0)), _, _)) ],
               Process, Output,
               ( read_line_to_string(Output, "ready"),
                 process_kill(Process, int),
                 read_string(Output, _, Rest),
                 process_wait(Process, Status) )),
    mentions(Rest, [stopped]),
    expect(Status == exit(0)).

:- end_tests(interrupts).
