:- module(test_porting, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/report)).
:- use_module(library(dcg/basics), [string//1]).
:- use_module(library(plunit)).
:- use_module(library(pure_input), [phrase_from_file/2, phrase_from_stream/2]).
:- use_module(support/queries).

/** <module> Idioms of grammars that were written for phrase/2, and reports for front ends */

lines([Line|Lines]) --> string(Line), "\n", lines(Lines).
lines([]) --> [].

order(stop) --> [stop].
order(_) --> [Word], { syntax_error(unknown(Word)) }.

padding([]) --> [].
padding([_|More]) --> [x], padding(More).
padded(Pad) --> { length(Pad, _) }, padding(Pad), [end].

with_unit(Number-Unit, Number, Unit) :- !.
with_unit(Bare, Number, Unit) :- with_unit(Bare-gram, Number, Unit).
weight(Unit) --> [Word], { with_unit(Word, _, Unit) }, !.

spins(stop) :- !.
spins(Other) :- spins(Other).

tally(More) --> tally(Count), "|", { More is Count+1 }.
tally(0) --> [].

keyword(if).
call_of --> [call], [Name], { \+ keyword(Name), atom(Name) }, [Count], { Count > 0 }.

deep(f(f(f(f(f(f(f(Word)))))))) --> [Word].
choice --> [first], deep(Same), { Same = f(f(f(f(f(f(f(a))))))) }, other(Same).
choice --> [second].
other(f(f(f(f(f(f(f(b)))))))) --> [b].

colour(red).
colour(blue).
paint --> [paint], ( [it] ; [Word], { colour(Word) } ).

twice :- once_more, once_more.
once_more :- luck $ 2, penalty(1).

same_first(Goal) :-
    copy_term(Goal, Plain),
    once(Plain),
    once(abduce(Goal, _, _)),
    expect(Goal =@= Plain).

:- begin_tests(porting).

test(first_parse) :- same_first(phrase(lines(_), `a\nb\nc\n`)).
test(a_last_clause_that_throws) :- same_first(phrase(order(_), [stop])).
test(it_throws_on_bad_input, error(syntax_error(unknown(go)))) :- abduce(phrase(order(_), [go]), _, _).
test(endless_generator) :- same_first(phrase(padded(_), [x, x, end])).
test(a_cut_ends_the_recursion) :- same_first(phrase(weight(_), [3])).
test(a_loop_of_last_calls, error(permission_error(run, left_recursion, _))) :-
    abduce(once(spins(on)), _, _).

test(left_recursion_from_a_file, Count == 3) :-
    tmp_file_stream(text, File, Out),
    write(Out, '|||'),
    close(Out),
    call_cleanup(once(abduce(phrase_from_file(tally(Count), File), _, _)), delete_file(File)).
test(left_recursion_from_a_stream, Count == 2) :-
    setup_call_cleanup(open_string("||", In), once(abduce(phrase_from_stream(tally(Count), In), _, _)),
                       close(In)).

test(tests_on_unknown_words_pass, Words == [call]) :- next_words(call_of, [], Words).
test(tests_on_known_words_count, fail) :- next_words(call_of, [call, if], _).
test(deep_features_of_a_finite_grammar, Words == [second]) :- next_words(choice, [], Words).

:- end_tests(porting).

:- begin_tests(report).

test(words_of_a_lexicon, Reasons == [stopped(1, [blue, it, red]), unproved(colour(green))]) :-
    why_not(phrase(paint, [paint, green]), Reasons).
test(proved, Reasons == [proved(0)]) :- why_not(phrase(paint, [paint, it]), Reasons).

test(dict, Rows == [ 1-"phrase"-"paint"-[2, 3], 2-"word"-"paint"-[], 3-"word"-"it"-[] ]) :-
    once(abduce(phrase(paint, [paint, it]), Proof, _)),
    proof_dict(Proof, _{root: 1, nodes: Nodes}),
    findall(Id-Kind-Text-Children, member(_{id: Id, kind: Kind, text: Text, children: Children}, Nodes), Rows).
test(costs_in_a_dict, Costs == ["assumed"-2, "penalty"-1]) :-
    once(abduce(twice, Proof, _)),
    proof_dict(Proof, _{root: _, nodes: Nodes}),
    findall(Kind-Cost, ( member(Node, Nodes), _{kind: Kind, cost: Cost} :< Node ), All),
    sort(All, Costs).

:- end_tests(report).
