:- module(test_private, []).
:- use_module(library(abduce), []).
:- use_module(library(abduce/host/private)).
:- use_module(library(dcg/basics), []).
:- use_module(library(plunit)).

% What this pack relies on in SWI-Prolog's private predicates.

:- table plain/1, moded(_, min), is_filling/0.
:- table watcher/1 as incremental.
:- dynamic watched/1 as incremental.

plain(a).
moded(a, 1).
is_filling :- is_filling_table.
watcher(Runs) :- add_table_dependency(test_private:watched(_)), flag(test_private, Runs, Runs+1).

count_to(0) :- !.
count_to(N) :- M is N-1, count_to(M).

:- begin_tests(private).

test(attributes_are_properties,
     forall(( member(Head, [test_private:watched(_), test_private:count_to(_), system:atom(_), dcg_basics:blank(_, _),
                            test_private:plain(_), error:must_be(_, _)]),
              member(Name, [defined, foreign, non_terminal, ssu, tabled, thread_local]) ))) :-
    ( predicate_property(Head, Name) -> predicate_attribute(Head, Name, 1) ; \+ predicate_attribute(Head, Name, 1) ).
test(attribute, Flags == [1, 0]) :-
    findall(Flag, ( member(Head, [watched(_), count_to(_)]), predicate_attribute(test_private:Head, dynamic, Flag) ), Flags).
test(partial_list, Length == 2) :-
    list_length([a, b|Tail], Length),
    var(Tail).
test(table_modes) :-
    has_table_modes(test_private:moded(_, _)),
    \+ has_table_modes(test_private:plain(_)).
test(goal_expansion, [setup(assertz(user:goal_expansion(no_such_goal, true), Clause)), cleanup(erase(Clause))]) :-
    once(has_goal_expansion).
test(filling) :-
    is_filling,
    \+ is_filling_table.
test(dependency, Runs == [0, 0, 1]) :-
    Runs = [First, Second, Third],
    once(watcher(First)),
    once(watcher(Second)),
    assertz(test_private:watched(a)),
    once(watcher(Third)).
test(suspended_limit, Result == !) :-
    call_with_inference_limit(once(( set_inference_limit(0x7fffffffffffffff), count_to(5000) )), 100, Result).
test(resumed_limit, Result == inference_limit_exceeded) :-
    call_with_inference_limit(( inference_limit(Limit), set_inference_limit(Limit), count_to(5000) ), 100, Result).

:- end_tests(private).
