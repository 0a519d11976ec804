:- module(test_proof, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics), [digits//1]).
:- use_module(library(abduce)).
:- use_module(library(abduce/report), [proof_dict/2]).
:- use_module(support/proofs).

sum --> sum, "+", digits(_).
sum --> digits([_|_]).

echo --> peek(Word), [Word], echo.
echo --> [].
peek(Word), [Word] --> [Word].

list --> [].
list --> [a], list.

chosen --> ( [a] -> [b] ; [z] ), [c].

spelt --> [Word], { atom_chars(Word, Letters), phrase(list, Letters) }, [b], list.

admitted(Guest) :- \+ barred(Guest).
barred(Guest) :- \+ ticket(Guest) $ 1.

row(0) --> [].
row(N) --> { succ(M, N) }, [a], row(M), [b].

:- begin_tests(proof_assumptions).

test(shared_once, Set == [surge $ 5]) :-
    outage(Proof),
    proof_assumptions(Proof, Set).
test(order_of_first_use, Set == [z $ 1, a $ 2, m $ 3]) :-
    proof_assumptions(and([assumed(z, 1), assumed(a, 2), reused(z), assumed(m, 3)]), Set).
test(lowest_price, Set == [a $ 2.5, b $ 1]) :-
    proof_assumptions(and([assumed(a, 7), assumed(b, 1), assumed(a, 2.5), reused(a)]), Set).
test(variables_are_individuals, Set == [p(X) $ 1, p(Y) $ 1]) :-
    proof_assumptions(and([assumed(p(X), 1), assumed(p(Y), 1), reused(p(X))]), Set).
test(constraints_stay_as_they_were, Goals =@= [dif(_, _)]) :-
    dif(X, Y),
    proof_assumptions(and([assumed(p(X), 1), assumed(p(Y), 1)]), Set),
    copy_term(Set, _, Goals).
test(penalties_are_no_assumptions, Set == []) :-
    proof_assumptions(and([penalty(1), missing([ga], 2), called(true)]), Set).
test(part_that_only_reuses, Set == [a $ 0]) :-
    proof_assumptions(reused(a), Set).
test(proof_is_untouched, Proof == Before) :-
    outage(Proof),
    duplicate_term(Proof, Before),
    proof_assumptions(Proof, _).
test(source_bound_late, Set == [a $ 1, b $ 2]) :-
    Proof = and([rule(p, [assumed(a, 1)], Source), rule(q, [assumed(b, 2)], Source)]),
    Source = clause(user:p/0, 1),
    proof_assumptions(Proof, Set),
    assertion(Proof = and([rule(_, _, clause(_, _)), rule(_, _, clause(_, _))])).
test(bound_result, fail) :-
    outage(Proof),
    proof_assumptions(Proof, []).
test(shared_proof, Set == [leaf $ 1]) :-
    doubled(60, assumed(leaf, 1), Proof),
    proof_assumptions(Proof, Set).
test(shared_literals, Count == 1) :-
    bushy(60, One),
    bushy(60, Other),
    proof_assumptions(and([assumed(One, 1), reused(Other)]), Set),
    length(Set, Count).
test(deep_proof, Set == [leaf $ 1]) :-
    great_depth(Depth),
    chain(Depth, assumed(leaf, 1), Proof),
    proof_assumptions(Proof, Set).

test(unbound, error(instantiation_error)) :-
    proof_assumptions(and([_]), _).
test(no_proof, [ forall(member(Bad, [7, foo(1), and(x), assumed(a, b), rule(p, [a|_], s)])),
                 error(type_error(proof, Bad))
               ]) :-
    proof_assumptions(and([Bad]), _).
test(cyclic, error(type_error(acyclic_term, _))) :-
    Proof = and([Proof]),
    proof_assumptions(Proof, _).

:- end_tests(proof_assumptions).

:- begin_tests(proof_words_and_tree).

views(Proof, Words-Tree) :-
    proof_words(Proof, Words),
    proof_tree(Proof, Tree).

test(sentence, Views == [the,dog,barks]-s(np(the, noun(dog)), vp(barks))) :-
    sentence(Proof),
    views(Proof, Views).
test(repaired, Views == [the,dog,barks]-s(np(the, noun(dog)), vp(barks))) :-
    sentence(Proof),
    views(repaired([delete(0, um)], Proof), Views).
test(rest_is_left_out, Views == [a]-x(a)) :-
    parsed(x, [a,b], [b], [word(a)], Proof),
    views(Proof, Views).
test(open_input, Views == [Word]-x(Word)) :-
    parsed(x, [Word|Rest], Rest, [word(Word)], Proof),
    views(Proof, Views).
test(names_alone, Views == []-x) :-
    parsed(other:x(meaning), [], [], [called(sort([], [])), missing([ga], 1), penalty(1)], Proof),
    views(Proof, Views).
test(gap, Views == [saw]-vp(saw, gap(np))) :-
    parsed(vp, [saw], [], [word(saw), gap(np(sg))], Proof),
    views(Proof, Views).
test(conjunction, Views == [a,b]-and(x(a), b)) :-
    Rest = [b],
    parsed(x, [a|Rest], Rest, [word(a)], First),
    views(and([First, word(b), called([a,b] \== [])]), Views).
test(phrase_under_a_clause, Views == [the,dog,barks]-s(np(the, noun(dog)), vp(barks))) :-
    sentence(Sentence),
    proved(heard, [assumed(awake, 1), Sentence], Proof),
    views(Proof, Views).

run_by_prolog([Word]) --> [Word].

test(called_non_terminal, Views == [a,b]-x(run_by_prolog(a), b)) :-
    Rest = [b],
    All = [a|Rest],
    parsed(x, All, [], [called(run_by_prolog([a], All, Rest)), word(b)], Proof),
    views(Proof, Views).
test(hand_written, Views == [the,dog]-np(the, noun(dog))) :-
    Rest = [dog],
    parsed(noun, Rest, [], [word(dog)], Noun),
    proved(np([the|Rest], []), [Noun], Proof),
    views(Proof, Views).
test(pushback, Views == [a]-s(peek(a), a)) :-
    All = [a],
    Again = [a],
    parsed(peek, All, Again, [word(a)], Peek),
    parsed(s, All, [], [Peek, word(a)], Proof),
    views(Proof, Views).
test(parsed_text, Views == `1+23`-sum(sum(digits(0'1)), 0'+, digits(0'2, 0'3))) :-
    once(abduce(phrase(sum, `1+23`), Proof, _)),
    views(Proof, Views).
test(parsed_with_a_rest, [forall(member(Length, [1, 100])), Views == [a,b]-row(a, row, b)]) :-
    numlist(1, Length, Rest),
    once(abduce(phrase(row(1), [a,b|Rest], Rest), Proof, _)),
    views(Proof, Views).
test(parsed_with_pushback, Views == [a]-echo(peek(a), a, echo)) :-
    once(abduce(phrase(echo, [a]), Proof, _)),
    views(Proof, Views).
test(words_of_a_condition, Views == [a,b,c]-chosen(a, b, c)) :-
    once(abduce(phrase(chosen, [a,b,c]), Proof, _)),
    views(Proof, Views).
test(parse_of_another_list, Views == [aa,b,a]-spelt(aa, b, list(a, list))) :-
    once(abduce(phrase(spelt, [aa,b,a]), Proof, _)),
    views(Proof, Views).
test(generated, Words == Generated) :-
    once(abduce(phrase(row(100), Generated), Proof, _)),
    views(Proof, Words-row(a, row(a, _, b), b)).
test(no_words, Words == []) :-
    outage(Proof),
    proof_words(Proof, Words).
test(no_tree, error(domain_error(grammar_proof, _))) :-
    outage(Proof),
    proof_tree(Proof, _).

test(shared_clauses, Words == []) :-
    doubled(60, assumed(leaf, 1), Proof),
    proof_words(Proof, Words).
test(shared_empty_phrases, true(Size < 1000)) :-
    length(Levels, 60),
    parsed(e, [], [], [], Leaf),
    foldl([_, Half, Whole]>>parsed(e, [], [], [Half, Half], Whole), Levels, Leaf, Proof),
    views(Proof, []-Tree),
    term_size(Tree, Size).
test(phrase_under_deep_clauses, Words == [the,dog,barks]) :-
    great_depth(Depth),
    sentence(Sentence),
    chain(Depth, Sentence, Proof),
    proof_words(Proof, Words).
test(deep_phrase, Words == Input) :-
    great_depth(Depth),
    length(Input, Depth),
    maplist(=(a), Input),
    abduce(phrase(list, Input), Proof, _),
    !,
    views(Proof, Words-list(a, list(a, _))).

:- end_tests(proof_words_and_tree).

:- begin_tests(proof_dict).

test(shared_literal, true(Length =< 10 000)) :-
    bushy(60, Term),
    proof_dict(called(Term), _{root: _, nodes: [Node]}),
    get_dict(text, Node, Text),
    string_length(Text, Length).
test(check_of_a_defence, Texts == ["[\\+barred(ann)]"]) :-
    once(abduce(admitted(ann), Proof, _)),
    proof_dict(Proof, _{root: _, nodes: Nodes}),
    findall(Text, ( member(Node, Nodes), _{kind: "defence", text: Text} :< Node ), Texts).
test(many_defences, true(Inferences < 2 000 000)) :-
    numlist(1, 400, Guests),
    once(abduce(maplist(admitted, Guests), Proof, _)),
    call_time(proof_dict(Proof, _), Time),
    get_dict(inferences, Time, Inferences).

:- end_tests(proof_dict).
