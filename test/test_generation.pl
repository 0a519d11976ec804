:- module(test_generation, []).
:- use_module(library(plunit)).
:- use_module(support/queries).

% One grammar in every direction: generation, unknown words and open-ended input.

:- begin_tests(undeclared).

s(S) --> np(X), vp(X, S).
s(if(P, Q)) --> s(Q), [if], s(P).
np(and(X, Y)) --> np(X), [and], np(Y).
np(kim) --> [kim].
np(dog) --> [the], ( [dog] ; [hound], { penalty(1) } ).
vp(X, again(S)) --> vp(X, S), [again].
vp(X, run(X)) --> [runs].
vp(X, see(X, Y)) --> [sees], np(Y).
vp(X, own(X, Y)) --> [has], np(Y), { pet(Y) $ 2 }.

test(left_recursion) :-
    says(s(again(again(run(and(kim, kim))))), [[kim, and, kim, runs, again, again]]).
test(recursive_clauses) :- says(s(if(run(kim), see(kim, kim))), [[kim, sees, kim, if, kim, runs]]).
test(unsayable) :- says(s(run(cat)), []), says(s(again(fly(kim))), []).
test(cheapest_wording_first) :- costs(phrase(s(see(dog, dog)), _), [0, 1, 1, 2]).
test(assumptions) :-
    best(phrase(s(own(kim, kim)), [kim, has, kim]), 2, [pet(kim) $ 2]),
    costs(phrase(s(own(kim, dog)), _), [2, 3]).
test(variable_in_the_meaning) :-
    once(( abduce(phrase(s(run(X)), Words), _, _), Words == [kim, and, kim, runs] )),
    expect(X == and(kim, kim)).
test(unknown_words) :-
    solutions(A-B, phrase(np(_), [the, A, B, kim]), [(dog-and)-0, (hound-and)-1]).
test(some_words_and_the_meaning) :-
    solutions(Rest, phrase(s(run(dog)), [the, hound|Rest]), [[runs]-1]).
test(open_tail) :- first_costs(phrase(np(_), [the, hound|_]), [1, 1, 1]).
test(next_words_despite_meanings) :- next_words(s(run(_)), [kim], [and, runs]).
test(proof_spans_the_words) :-
    abduce(phrase(s(run(kim)), Words), Proof, _),
    proof_words(Proof, Words).

sentence(S, A, C) :- subject(X, A, B), predicate(X, S, B, C).
subject(kim, [kim|A], A).
subject(boss(X), A, C) :- subject(X, A, [s, boss|C]).
predicate(X, run(X), [runs|A], A).

test(plain_clauses) :- solutions(Ws, sentence(run(boss(kim)), Ws, []), [[kim, s, boss, runs]-0]).

label(N) --> numeral(N, Digits), { atom_length(Digits, 2) }, [Digits].
numeral(twelve, '12') --> [no].
numeral(one, '1') --> [no].

test(prolog_goal_keeps_its_place) :- says(label(_), [[no, '12']]).

bits --> [] ; bits, [0] ; bits, [1].
dear --> [] ; [a], dear, { penalty(1) }.

test(endless_language_is_fair) :-
    once(( limit(1000, abduce(phrase(bits, Words), _, _)), Words == [1, 0, 1, 1] )).
test(endless_language_by_cost) :-
    answers(Ws, limit(3, abduce(phrase(dear, Ws), _, _)), [[], [a], [a, a]]).
test(endless_language_is_counted) :- count_proofs(phrase(bits, [_, _, _]), 8).

:- end_tests(undeclared).

:- begin_tests(head_driven).

:- chain_predicate s//1, vp//2 as key(2), final//2 as key(2).

s(S) --> complement(Subject), vp([Subject], S).
vp(Needs, S) --> vp([Next|Needs], S), complement(Next).
vp(Needs, soon(S)) --> [soon], vp(Needs, S), { Needs = [_] }.
vp([np(X)], left(X)) --> [left].
vp([np(Y), np(X)], met(X, Y)) --> [met].
vp([np(Y), s(S), np(X)], told(X, Y, S)) --> [told].
complement(np(X)) --> [X], { member(X, [al, bea]) }.
complement(s(S)) --> [that], s(S).

final(Needs, S) --> complement(Next), final([Next|Needs], S).
final([np(Y), np(X)], met(X, Y)) --> [met].

test(growing_complement_list) :-
    says(s(told(al, bea, met(bea, al))), [[al, told, bea, that, bea, met, al]]).
test(parses_too) :-
    solutions(S, phrase(s(S), [al, told, bea, that, bea, left]), [told(al, bea, left(bea))-0]).
test(modifier) :- says(s(soon(left(al))), [[al, soon, left]]).
test(head_last) :- says(final([], met(al, bea)), [[al, bea, met]]).
test(unsayable) :- says(s(met(al, cy)), []), says(s(flew(al)), []).
test(variable_in_the_meaning) :- says(s(met(al, _)), [[al, met, al], [al, met, bea]]).
test(proof_is_in_written_order) :-
    abduce(phrase(s(met(al, bea)), _), Proof, _),
    proof_tree(Proof, Tree),
    expect(Tree == s(complement(al), vp(vp(met), complement(bea)))).

:- end_tests(head_driven).

:- begin_tests(growing_lists_undeclared).

s(S) --> [X], vp([X], S).
vp(Needs, S) --> vp([Next|Needs], S), [Next].
vp([Y, X], met(X, Y)) --> [met].

test(parsing_ends) :-
    solutions(S, phrase(s(S), [al, met, bea]), [met(al, bea)-0]),
    proofs(phrase(s(_), [al, met]), 0).

:- end_tests(growing_lists_undeclared).

:- begin_tests(planning).

explain(Topic) -->
    [state(Topic)],
    ( { expert $ 1 } ; [define(Topic)], { novice $ 2 } ; [example(Topic)], { penalty(5) } ).

test(engine_resumes_with_the_next_plan) :-
    setup_call_cleanup(engine_create(Cost-Plan, abduce(phrase(explain(cut), Plan), _, Cost),
                                     Engine),
                       findall(Next, ( between(1, 3, _), engine_next(Engine, Next) ), Plans),
                       engine_destroy(Engine)),
    expect(Plans == [1-[state(cut)], 2-[state(cut), define(cut)], 5-[state(cut), example(cut)]]).

:- end_tests(planning).

:- begin_tests(next_words).

s --> np(N), vp(N).
s --> [never], endless.
s --> [say, _, stop].
s --> [count, N], { member(N, [2, 1]) }.
np(N) --> det(N), noun(N).
np(pl) --> np(_), [and], np(_).
det(sg) --> [a].
det(_) --> [the].
det(dual) --> [both].
noun(sg) --> [owl].
noun(pl) --> [owls].
vp(sg) --> [hoots].
vp(pl) --> [hoot], [loudly] $ 1.
endless --> [more], endless.

test(first_words) :- next_words(s, [], Words), expect(Words == [a, count, say, the]).
test(features_narrow_the_choice) :-
    next_words(s, [a], [owl]),
    next_words(s, [the, owl], [and, hoots]).
test(left_recursion) :- next_words(s, [a, owl, and, a, owl], [and, hoot]).
test(arguments_of_the_goal) :- next_words(np(sg), [the], [owl]).
test(complete_sentence) :- next_words(s, [a, owl, hoots], []).
test(dead_ends) :-
    \+ next_words(s, [never], _),
    \+ next_words(s, [both], _),
    \+ next_words(s, [owl], _).
test(any_word) :- next_words(s, [say], [Word]), var(Word), next_words(s, [say, boo], [stop]).
test(word_from_a_prolog_goal) :- next_words(s, [count], [1, 2]).
test(body) :- next_words((det(sg), noun(_)), [a], [owl, owls]).

:- end_tests(next_words).

:- begin_tests(residual_program).

balanced --> [].
balanced --> [l], balanced, [r], balanced.
reply --> [yes], thanks ; [no], sorry ; [yes], { luck $ 1 }, [maybe].
thanks --> [ta].
sorry --> [alas].
path(X, Y) :- path(X, Z), arc(Z, Y).
path(X, Y) :- arc(X, Y).
arc(a, b).  arc(b, a).  arc(c, d).
apart(X) :- dif(X, a).
digits --> [] ; [D], { between(0, 1, D) }, digits.
padded --> [x] ; nothing, padded, [y].
nothing --> [].
all_a([]).
all_a([a|As]) :- all_a(As).

% Loads the residue into a module of its own.
residue(Goal, Module, Clauses) :-
    residual_program(Goal, Clauses),
    gensym(residue_, Module),
    forall(member(Clause, Clauses), assertz(Module:Clause)).

test(open_ended_input) :-
    residue(balanced([l, l|_], []), M, _),
    proofs(M:balanced([l, l, r, l, r, r, l, r], []), 1),
    proofs(M:balanced([l, l, r], []), 0),
    proofs(M:balanced([l, r], []), 0).
test(only_clauses_that_take_part) :-
    residue(reply([yes|_], []), M, Clauses),
    solutions(Ws, M:reply(Ws, []), [[yes, ta]-0]),
    expect(\+ ( sub_term(T, Clauses), member(Unused, [alas, no, maybe, luck]), T == Unused )).
test(plain_clauses) :-
    residue(path(a, _), M, Clauses),
    solutions(X-Y, M:path(X, Y), [(a-a)-0, (a-b)-0]),
    expect(\+ ( sub_term(T, Clauses), T == d )).
test(helpers_get_new_names) :-
    residual_program(reply([yes|_], []), Clauses),
    expect(\+ ( member(Clause, Clauses),
                ( Clause = (thanks(_, _) :- _) ; Clause = thanks(_, _) ) )).
test(endless_answers) :-
    residue(all_a([a|_]), M, _),
    costs(M:all_a([a, a, a]), [0]),
    costs(M:all_a([]), []).
test(with_prolog_goals) :-
    residue(digits([1|_], []), M, _),
    costs(M:digits([1, 0, 1], []), [0]),
    costs(M:digits([1, 2], []), []).
test(hidden_left_recursion) :-
    residue(padded(_, []), M, _),
    costs(M:padded([x, y], []), [0]),
    costs(M:padded([], []), []).
test(keeps_dif) :- residue(apart(_), M, _), costs(M:apart(b), [0]), costs(M:apart(a), []).
test(binds_nothing) :- residual_program(reply([yes|Rest], []), _), var(Rest).
test(fails_without_a_proof) :-
    \+ residual_program(balanced([r|_], []), _),
    \+ residual_program(reply([yes, maybe], []), _).

:- end_tests(residual_program).
