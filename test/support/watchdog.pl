:- module(watchdog, [watched/2]).
:- use_module(library(process), [process_kill/2]).

/** <module> A time limit on every test

Loading this module puts the body of each later plunit test under a limit
(plunit of 9.0 has none). The limit is far above any test's time, so that a
loaded machine does not trip it; ABDUCE_TEST_TIME_LIMIT sets it in seconds.
A test that does not even answer a signal ends its process.
*/

:- meta_predicate watched(+, 0).

:- multifile user:term_expansion/2.

user:term_expansion((Head :- Body), (Head :- watchdog:watched(Name, Unit:Body))) :-
    test_name(Head, Name),
    prolog_load_context(module, Unit),
    sub_atom(Unit, 0, _, _, plunit_).

test_name(test(Name), Name).
test_name(test(Name, _), Name).

watched(Name, Goal) :-
    thread_self(Tester),
    setup_call_cleanup(thread_create(watch(Name, Tester), Dog),
                       once(Goal),
                       ( thread_send_message(Dog, done), thread_join(Dog) )).

watch(Name, Tester) :-
    time_limit(Seconds),
    (   done_within(Seconds)
    ->  true
    ;   thread_signal(Tester, throw(test_hangs(Name))),
        done_within(20)
    ->  true
    ;   format(user_error, "~Ntest ~q hangs and ignores signals~n", [Name]),
        current_prolog_flag(pid, Self),
        process_kill(Self, kill)
    ).

done_within(Seconds) :-
    thread_self(Self),
    thread_get_message(Self, done, [timeout(Seconds)]).

time_limit(Seconds) :-
    getenv('ABDUCE_TEST_TIME_LIMIT', Text),
    !,
    atom_number(Text, Seconds).
time_limit(300).
