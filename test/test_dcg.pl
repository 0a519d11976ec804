:- module(test_dcg, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(support/queries).
:- use_module(support/sources).

% Grammars as people write them.

:- begin_tests(notation).

two_words --> [a, b].
literal --> "hi", `!`.
constants --> [1, 1.0, "s", f(x), []].
any(X, Y) --> [X, Y].
either(1) --> [a] ; [b].
either(2) --> [b] | [c].
tested(N) --> [N], { integer(N), N > 1 }.
longest([a|As]) --> [a], !, longest(As).
longest([]) --> [].
not_b(X) --> \+ [b], [X].
branch(K) --> ( [a] -> [b], { K = then } ; [_], { K = else } ).
softly(X) --> ( either(X) *-> [] ; { X = none } ).
ahead(X), [X] --> [X].
expand, [do, not] --> [dont].
called(X) --> call(any, X, _).
raw(S, S).
through_call --> call(raw), [a].
twice(Body) --> Body, Body.
inner(Ws) --> [Ws], { is_list(Ws), phrase(two_words, Ws) }.
cut_in_braces(X) --> [X], { X == a, ! }.
cut_in_braces(other) --> [_].
by_hand([a|S0], S) :- by_hand(S0, [b|S]).
by_hand(S, S).

sample(Words) :-
    member(Words,
           [[], [a], [b], [c], [a, b], [a, a, b], [a, a, b, b], [2], [dont], `hi!`, [[a, b]],
            [1, 1.0, "s", f(x), []]]).

like_phrase(Body) :-
    forall(sample(Words),
           ( like_prolog(phrase(Body, Words)), like_prolog(phrase(Body, Words, _)) )).

test(terminals) :-
    like_phrase(two_words),
    like_phrase(constants),
    like_phrase(any(_, _)),
    like_phrase(any(X, X)).
test(string_literals) :- like_phrase(literal).
test(alternatives) :- like_phrase(either(_)).
test(braces) :- like_phrase(tested(_)), like_phrase(inner(_)).
test(cut) :-
    like_phrase(longest(_)),
    like_phrase((longest(_), [a, b])),
    like_phrase(cut_in_braces(_)).
test(negation) :- like_phrase(not_b(_)).
test(conditions) :- like_phrase(branch(_)), like_phrase(softly(_)).
test(pushback) :- like_phrase(ahead(_)), like_phrase((ahead(X), [X])), like_phrase((expand, [do])).
test(call) :- like_phrase(called(_)), like_phrase(through_call).
test(body_as_an_argument) :- like_phrase(twice([a])), like_phrase(twice(([a] ; either(_)))).
test(body_in_the_query) :-
    like_phrase([]),
    like_phrase("hi"),
    like_phrase(([a], !, \+ [a] ; { true })).
test(difference_lists) :- like_phrase(by_hand).
test(called_without_phrase) :- like_prolog(two_words([a, b, c], _)), like_prolog(two_words(_, _)).
test(given_rest) :-
    like_prolog(phrase(longest(_), [a, a, b], [b])),
    like_prolog(phrase(two_words, _, [c])).

:- end_tests(notation).

:- begin_tests(recursion).

difference(A-B) --> difference(A), [-], [B].
difference(N) --> [N], { number(N) }.
ping --> pong, [i].
pong --> ping, [o].
pong --> [].
hidden --> nothing, hidden, [h].
hidden --> [].
nothing --> [].
circle --> round.
round --> circle ; [o].
idle --> [a] ; circle, [b].
mirror --> [] ; [_] ; [X], mirror, [X].
counted --> run(a, N), run(b, N), run(c, N).
run(_, 0) --> [].
run(W, s(N)) --> run(W, N), [W].
by_phrase(S0, S) :- phrase((by_phrase, [p]), S0, S).
by_phrase(S, S).
many(Body) --> many(Body), Body.
many(_) --> [].
pairs --> [p] ; pairs, pairs.
:- table tabled//1.
tabled(N) --> tabled(M), [t], { N is M+1 }.
tabled(0) --> [].
:- dynamic changing//0.
changing --> changing, [d].
changing --> [].

test(direct) :- solutions(T, phrase(difference(T), [3, -, 2, -, 1]), [(3-2-1)-0]).
test(indirect) :- proofs(phrase(ping, [i, o, i]), 1), proofs(phrase(ping, [i, o]), 0).
test(hidden) :- proofs(phrase(hidden, [h, h, h]), 1).
test(cycle) :- costs(phrase(circle, [o]), [0]), count_proofs(phrase(circle, [o]), inf).
test(cycle_that_is_not_used) :- proofs(phrase(idle, [a]), 1), proofs(phrase(idle, [o]), 0).
test(palindromes) :-
    proofs(phrase(mirror, [a, b, c, b, a]), 1),
    proofs(phrase(mirror, [a, b, c, a]), 0).
test(beyond_context_free) :-
    proofs(phrase(counted, [a, a, b, b, c, c]), 1), proofs(phrase(counted, [a, a, b, c, c]), 0).
test(through_phrase) :- proofs(phrase(by_phrase, [p, p]), 1).
test(through_a_variable_body) :- proofs(phrase(many(([a] ; [b])), [a, b, a]), 1).
test(tabled) :- solutions(N, phrase(tabled(N), [t, t, t]), [3-0]).
test(dynamic) :- proofs(phrase(changing, [d, d]), 1).
test(every_prefix) :- solutions(R, phrase(hidden, [h, h, x], R), [[h, h, x]-0, [h, x]-0, [x]-0]).
test(catalan_numbers) :-
    forall(member(N, [1, 2, 5, 20, 36, 37, 38, 70]),
           (   copies(N, p, Words),
               count_proofs(phrase(pairs, Words), Count),
               findall(K, between(2, N, K), Ks),
               foldl([K, C0, C]>>(C is C0*2*(2*K-3)//K), Ks, 1, Catalan),
               expect(Count == Catalan)
           )).

:- end_tests(recursion).

:- begin_tests(features).

s(S) --> np(agr(P, N), X), vp(agr(P, N), X, S).
np(agr(3, N), the(X)) --> [the], noun(N, X).
np(agr(1, sg), me) --> [i].
noun(sg, owl) --> [owl].
noun(_, sheep) --> [sheep].
vp(A, X, and(P, Q)) --> vp(A, X, P), [and], vp(A, X, Q).
vp(agr(3, sg), X, sleep(X)) --> [sleeps].
vp(agr(_, pl), X, eat(X)) --> [eat].
vp(agr(1, _), X, eat(X)) --> [eat].

test(agreement) :-
    proofs(phrase(s(_), [the, owl, sleeps]), 1),
    proofs(phrase(s(_), [the, owl, eat]), 0).
test(shared_variable) :- proofs(phrase(s(_), [the, sheep, sleeps, and, eat]), 0).
test(meaning) :- solutions(S, phrase(s(S), [i, eat, and, eat]), [and(eat(me), eat(me))-0]).
test(answer_keeps_variables) :- solutions(A, phrase(np(A, _), [the, sheep]), [agr(3, _)-0]).
test(overlapping_answers_both_count) :-
    proofs(phrase(vp(_, _, _), [eat]), 2),
    proofs(phrase(vp(agr(1, pl), _, _), [eat]), 2).
test(tree) :-
    abduce(phrase(s(_), [the, owl, sleeps]), Proof, _),
    proof_tree(Proof, Tree),
    expect(Tree == s(np(the, noun(owl)), vp(sleeps))).
test(nodes) :-
    abduce(phrase(np(_, _), [the, owl]), Proof, _),
    expect(subsumes_term(rule(_, [word(the), rule(_, [word(owl)], clause(_:noun//2, 1))],
                              clause(_:np//2, 1)), Proof)).
test(words_of_a_prefix) :-
    abduce(phrase(np(_, _), [the, owl, sleeps], _), Proof, _),
    proof_words(Proof, [the, owl]).

:- end_tests(features).

:- begin_tests(weights).

call_up(Who) --> [ring], ([up], [now]) $ 2, person(Who) $ 3.
person(mum) --> [mum].
nest --> ['('], ( [] ; nest ), [')'] $ 1.
list(1) --> [x].
list(N) --> list(M), [','] $ 1, [x], { N is M+1 }.
pronoun(X) --> [it], { topic(X) $ 4 }.
padded --> [w].
padded --> padded, { penalty(2) }.
sum(n) --> [n].
sum(A+B) --> sum(A), [+], sum(B), { lean(B) }.
lean(n).
lean(_+_) :- penalty(1).

test(present_words_are_free) :- first_costs(phrase(call_up(_), [ring, up, now, mum]), [0]).
test(missing_body) :- solutions(W, phrase(call_up(W), [ring, mum]), [mum-2]).
test(missing_non_terminal) :- solutions(W, phrase(call_up(W), [ring]), [_-5]).
test(body_is_missing_whole) :- costs(phrase(call_up(_), [ring, up, mum]), []).
test(paid_per_use) :-
    costs(phrase(nest, ['(', '(', '(', ')']), [2]),
    solutions(N, phrase(list(N), [x, x, ',', x, x]), [4-2]).
test(missing_is_no_assumption) :- best(phrase(nest, ['(']), 1, []).
test(missing_node) :-
    abduce(phrase(nest, ['(']), Proof, _),
    expect(subsumes_term(rule(_, [word('('), missing([')'], 1)], _), Proof)).
test(count_misses_nothing) :-
    count_proofs(phrase(nest, ['(']), 0),
    count_proofs(phrase(nest, ['(', ')']), 1).
test(assumptions_in_braces) :-
    solutions(X-Y, phrase((pronoun(X), pronoun(Y)), [it, it]), [(A-A)-4, (_-_)-8]).
test(endless_parses) :- first_costs(phrase(padded, [w]), [distinct(proof)], [0, 2, 4, 6]).
test(n_best) :- costs(phrase(sum(_), [n, +, n, +, n, +, n]), [0, 1, 1, 1, 2]).

:- end_tests(weights).

:- begin_tests(libraries).

total(T) --> total(S), blanks, ",", blanks, number(N), { T is S+N }.
total(N) --> number(N).
setting(K=V) --> string_without(`=`, Cs), "=", whites, integer(V), eol, { atom_codes(K, Cs) }.
splits(A, B) --> string(A), "-", remainder(B).
item(X) --> [X], { atom(X) }.
guess(X) --> [X], { word(X) $ 1 }.
term(t(Ts)) --> sequence(factor, Ts), [end].
factor(x) --> [x].
factor(T) --> [open], term(T).
chained --> optional((chained, [+]), []), [n].
listing --> listed(_).
listed(t(Ts)) --> sequence(listed, [x], Ts), [e].
listed(a) --> [a].
left(l(Ts)) --> { Ts = [_, _] }, sequence(left, Ts).
left(x) --> [x].

test(basics_under_left_recursion) :- solutions(T, phrase(total(T), `1, 2.5 ,3`), [6.5-0]).
test(basics) :-
    forall(( member(Body,
                    [ setting(_), splits(_, _), (digits(_), eos), xinteger(_), nonblanks(_),
                      float(_),
                            (blanks, prolog_var_name(_)), alpha_to_lower(_), blanks_to_nl,
                            string(_) ]),
             member(Text, [``, `a= 12\n`, `a-b-c`, `42`, ` Foo`, `ff`, `1.5e3`]) ),
           like_prolog(phrase(Body, Text, _))).
test(basics_generate) :- like_prolog(phrase((integer(12), atom(ab)), _)).
test(high_order) :-
    forall(( member(Body, [ sequence(item, _), sequence(item, [0], _), sequence(item, [0], [_, _]),
                            sequence([1], item, [0], [2], _), optional(item(_), []),
                            optional([a], [b]),
                            foreach(member(X, [a, b]), item(X)),
                            foreach(member(X, [a, b]), [X], [0]) ]),
             member(Words, [[], [a], [b], [a, b], [a, 0, b], [a, 0], [1, a, 0, b, 2], [1, 2]]) ),
           like_prolog(phrase(Body, Words, _))).
test(assumptions_in_a_sequence) :-
    solutions(L, phrase(sequence(guess, L), [a, b, a]), [[a, b, a]-2]).
test(assumptions_between_separators) :-
    solutions(L, phrase(sequence(guess, [0], L), [a, 0, b]), [[a, b]-2]).
test(assumptions_between_brackets) :-
    first_costs(phrase(sequence([1], guess, [0], [2], _), [1, a, 0, a, 2]), [1]).
test(assumptions_in_an_option) :- costs(phrase(optional(guess(_), []), [a]), [1]).
test(assumptions_in_foreach) :- costs(phrase(foreach(member(X, [a, b]), guess(X)), [a, b]), [2]).
test(recursion_through_a_sequence) :-
    solutions(T, phrase(term(T), [x, open, x, end, end]), [t([x, t([x])])-0]).
test(left_recursion_through_an_option) :- proofs(phrase(chained, [n, +, n, +, n]), 1).
test(left_recursion_through_a_separated_sequence) :- proofs(phrase(listing, [a, x, a, e]), 1).
test(left_recursion_through_a_sequence) :- proofs(phrase(left(_), [x, x, x]), 2).

test(a_non_terminal_and_an_assumption_of_its_name, Outcomes == [[1], [], [1]]) :-
    with_program([(:- dynamic(thing//0)), (action --> [do], thing)], M,
                 findall(Costs,
                         ( member(Goal, [ (thing([it], []) $ 1, phrase(action, [do, it])),
                                          (thing([it], []) $ 1, \+ phrase(action, [do, it])),
                                          (thing(one, two) $ 1, phrase(([do] ; action), [do])) ]),
                           findall(Cost, abduce(M:Goal, _, Cost), Costs) ),
                         Outcomes)).

:- end_tests(libraries).
