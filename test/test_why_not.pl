:- module(test_why_not, []).
:- use_module(library(plunit)).
:- use_module(library(abduce/report), [why_not/2]).
:- use_module(support/queries).
:- use_module(support/sources).

% why_not/1 and print_chart/2. The layout is free, so these look only for the facts.

:- meta_predicate omits(0, +).

omits(Goal, Part) :-
    with_output_to(string(Text), Goal),
    expect(\+ sub_string(Text, _, _, _, Part)).

:- begin_tests(why_not).

command --> [switch], state, [the], device.
state --> [on] ; [off].
device --> [kettle] ; [radio].
device --> device, [upstairs].
starts(Car) :- fuelled(Car), battery(Car) $ 2, has_key(Car).
fuelled(van).
fuelled(bus).
has_key(bus).
wheel :- wheel.
refuel --> [fill, the], vehicle, [up].
vehicle --> [Word], { fuelled(Word) }.
taken --> [a], !, [b].
taken --> [_], [c].
either --> ( [a] -> [b] ; [z] ), \+ [c], [_].
committed --> ( state ; [up] ), !.
late --> ( ( state ; [up] ), ! ), [Word], { fuelled(Word) }.
guarded --> [a], ( state -> [b] ; [c] ).

test(furthest_word_and_what_was_expected) :-
    prints(why_not(phrase(command, [switch, on, the, toaster])), [toaster, kettle, radio]).
test(not_what_was_expected_earlier) :-
    omits(why_not(phrase(command, [switch, on, the, toaster])), off).
test(first_word) :- prints(why_not(phrase(command, [flip])), [flip, switch]).
test(input_ends_too_soon) :- prints(why_not(phrase(command, [switch, on, the])), [kettle, radio]).
test(input_goes_on) :-
    prints(why_not(phrase(command, [switch, on, the, radio, now])), [now, upstairs]).
test(word_that_fails_its_test) :-
    prints(why_not(phrase(refuel, [fill, the, cab, up])), ['word 3, cab', 'fuelled(cab)']).
test(word_after_a_condition) :- prints(why_not(phrase(either, [a, x])), ['word 2, x', 'there: b']).
test(word_that_a_negation_refuses) :- prints(why_not(phrase(either, [a, b, c])), ['word 3, c']).
test(word_after_a_cut) :- prints(why_not(phrase(taken, [a, c])), ['word 2, c', 'there: b']).
test(place_and_words_under_a_commitment,
     [ forall(member(Body-Words-Expected, [ committed-[]-stopped(0, [off, on, up]),
                                            late-[up, cab]-stopped(1, [bus, van]),
                                            guarded-[a]-stopped(1, [c, off, on])
                                          ])),
       true(Stop == Expected)
     ]) :-
    why_not(phrase(Body, Words), [Stop|_]).
test(text) :- prints(why_not(phrase("let x", `let y`)), ['character 5, "y"', '"x"']).
test(literal_that_nothing_proves) :- prints(why_not(starts(van)), ['has_key(van)']).
test(not_the_literals_never_reached) :-
    prints(why_not(starts(cab)), ['fuelled(cab)']),
    omits(why_not(starts(cab)), 'has_key(cab)').
test(failed_built_in) :- prints(why_not((fuelled(C), atom_length(C, 7))), [atom_length]).
test(cycle) :- prints(why_not(wheel), [wheel]).
test(place_of_the_rule) :-
    with_program([part(1), (whole :- part(2))], M,
                 ( format(atom(Place), '~w.pl:3', [M]),
                   prints(why_not(M:whole), ['part(2)', Place]) )).
test(constraint_and_its_place) :-
    with_program([(trip :- fly $ 1, swim $ 1), (:- inconsistent((fly, swim)))], M,
                 ( format(atom(Place), '~w.pl:3', [M]),
                   prints(why_not(M:trip), [fly, swim, Place]) )).
test(negation) :-
    with_program([(calm :- storm $ 1, \+ windy), (windy :- storm)], M,
                 prints(why_not(M:calm), [windy])).
test(provable_goal) :- with_output_to(string(Text), why_not(starts(bus))), expect(Text \== "").
test(binds_nothing) :- with_output_to(string(_), why_not((fuelled(C), fail))), var(C).

:- end_tests(why_not).

:- begin_tests(print_chart).

ill :- cough, fever.
cough :- flu $ 41.
cough :- dust $ 23.
fever :- flu $ 41.
greeting --> [hello], name.
name --> [world].
count(0).
count(s(N)) :- count(N).

test(edges_assumptions_and_costs) :-
    prints(print_chart(ill, []), [ill, cough, fever, flu, dust, 41, 23]).
test(every_strategy) :-
    forall(exact_strategy(S), prints(print_chart(ill, [strategy(S)]), [ill, flu])).
test(grammar) :- prints(print_chart(phrase(greeting, [hello, world]), []), [greeting, name, world]).
test(goal_without_a_proof) :- prints(print_chart((cough, fail), []), [cough]).
test(no_chart_of_a_repair) :-
    raises(print_chart(phrase(greeting, []), [repair([insert(1)])]), error(domain_error(_, _), _)).
test(options_bound_the_chart) :- prints(print_chart(count(_), [max_depth(3)]), ['count(0)']).

:- end_tests(print_chart).
