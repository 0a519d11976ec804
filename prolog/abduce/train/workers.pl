:- module(abduce_workers,
          [ in_threads/2                % +Count, :Goals
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4]).

/** <module> Threads that end with their caller's work

concurrent/3 leaves its threads behind if an interrupt comes while it starts them.
*/

:- meta_predicate in_threads(+, :).

%!  in_threads(+Count:positive_integer, :Goals:list(callable)) is semidet.
%
%   Calls each of Goals once. Of several errors, that of the earliest goal is raised.

in_threads(Count, Module:Goals) :-
    length(Goals, Length),
    Needed is min(Count, Length),
    setup_call_cleanup(
        ( message_queue_create(Jobs), message_queue_create(Outcomes) ),
        with_workers(Needed, work(Jobs, Outcomes),
                     ( foldl(submit(Jobs, Module), Goals, 0, _), foldl(collect(Outcomes), Goals, 0, _) )),
        ( message_queue_destroy(Jobs), message_queue_destroy(Outcomes) )).

with_workers(Count, Work, Goal) :-
    (   Count =:= 0
    ->  once(Goal)
    ;   Fewer is Count-1,
        setup_call_cleanup(thread_create(catch(Work, abduce_dismissed, true), Worker),
                           with_workers(Fewer, Work, Goal),
                           dismiss(Worker))
    ).

dismiss(Worker) :-
    catch(thread_signal(Worker, dismissed), error(_, _), true),
    thread_join(Worker, _).

% The flag is for a rule that catches every ball.
dismissed :-
    nb_setval(abduce_is_dismissed, true),
    throw(abduce_dismissed).

work(Jobs, Outcomes) :-
    repeat,
    thread_get_message(Jobs, Number-Goal),
    term_variables(Goal, Variables),
    catch(( Goal -> Outcome = true(Variables) ; Outcome = false ), Ball, Outcome = thrown(Ball)),
    thread_send_message(Outcomes, Number-Outcome),
    nb_current(abduce_is_dismissed, true),
    !.

submit(Jobs, Module, Goal, Number, Next) :-
    thread_send_message(Jobs, Number-(Module:Goal)),
    Next is Number+1.

collect(Outcomes, Goal, Number, Next) :-
    thread_get_message(Outcomes, Number-Outcome),
    ( Outcome = thrown(Ball) -> throw(Ball) ; Outcome = true(Values), term_variables(Goal, Values) ),
    Next is Number+1.
