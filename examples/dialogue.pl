/*  Text planning with follow-up questions, after Masahiko Haruno, Yasuharu Den,
    Yuji Matsumoto and Makoto Nagao, "Bidirectional Chart Generation of Natural
    Language Texts" (AAAI 1993).

        swipl examples/dialogue.pl

    Answer "I don't understand" for another try, or anything else to stop.

    A text plan is a sentence whose words are speech acts. Doubting the model of
    the user has a price, so the first plan trusts it. The query waits in an
    engine between turns, and the next plan comes from the same chart.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

% Plan operators

advise(Act) --> [recommend(Act)], persuade(Act).

persuade(Act) --> { serves(Act, Aim) }, motivate(Act, Aim).
persuade(Act) --> { benefit(Act, Gain), values(user, Gain) $ 3 }, [promise(Gain)].

motivate(Act, Aim) --> [purpose(Act, Aim)], { knows(user, Aim) }.
motivate(Act, Aim) --> [purpose(Act, Aim)], { (\+ knows(user, Aim)) $ 1 }, [define(Aim)].

% The domain, and the model of the user

serves(insert_cut, last_call_optimisation).
benefit(insert_cut, long_inputs).
knows(user, last_call_optimisation).

wording(recommend(insert_cut),
        "Put a cut before the recursive call.").
wording(purpose(insert_cut, last_call_optimisation),
        "Last-call optimisation needs it.").
wording(define(last_call_optimisation),
        "With no choice left open, Prolog reuses the caller's memory for the last call.").
wording(promise(long_inputs),
        "Your program will then take inputs of any length.").

main :-
    prompt(_, ''),
    setup_call_cleanup(planner(insert_cut, Planner),
                       converse(Planner, []),
                       engine_destroy(Planner)).

% Each answer is a plan, with the size of the chart so far.
planner(Act, Planner) :-
    engine_create(plan(Acts, Edges),
                  ( abduce(phrase(advise(Act), Acts), _, _, [statistics(Statistics)]),
                    get_dict(edges, Statistics, Edges)
                  ),
                  Planner).

converse(Planner, Said0) :-
    (   engine_next(Planner, plan(Acts, _))
    ->  subtract(Acts, Said0, New),
        maplist(say, New),
        append(Said0, New, Said),
        (   puzzled
        ->  converse(Planner, Said)
        ;   true
        )
    ;   format("I have no other way to put it.~n")
    ).

say(Act) :-
    wording(Act, Text),
    format("~w~n", [Text]).

puzzled :-
    prompt1('> '),
    read_line_to_string(user_input, Reply),
    Reply \== end_of_file,
    sub_atom_icasechk(Reply, _, 't understand').
