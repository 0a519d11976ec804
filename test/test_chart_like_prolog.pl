:- module(test_chart_like_prolog, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics), [blanks//0, integer//1]).
:- use_module(library(hashtable), [ht_get/3, ht_new/1, ht_put/3]).
:- use_module(support/queries).
:- use_module(support/sources).

/** <module> Goals that depend on Prolog's order, where a cost keeps them from a direct run */

:- meta_predicate in_the_chart(0).

in_the_chart(Goal) :-
    findall(Goal, Goal, Expected),
    answers(Goal, abduce((Goal, paid $ 1), _, 1), Expected).

:- load_text(toolbox, "
    :- module(toolbox, [twice/1, passed/1]).
    :- meta_predicate twice(0).
    :- module_transparent passed/1.
    twice(G) :- G, G.
    passed(G) :- call(G).
    owner(toolbox).").
:- import(toolbox:twice/1), import(toolbox:passed/1).

owner(here).

price(N, Price) :- atom_length(abc, Length), N = Length, ( N == 3 -> Price = 1 ; Price = 9 ).
token(X) --> { atom_length(a, _) }, { atom_length(b, _) }, blanks, [X].
count(N) --> { atom_length(a, _) }, { atom_length(b, _) }, integer(N).

:- chain_predicate chained/2, link/2.
first(1) :- !.
first(2).
chained(Key, X) :- first(X), link(Key, X).
link(k, 2).
link(k, 1).

visit(State, Path, Last) :- go(State, Path, Last).
go(a, Path, Last) :- visit(b, [a|Path], Last).
go(b, Path, Last) :- visit(c, [b|Path], Last).
go(c, Path, Last) :- visit(d, [c|Path], Last).
go(d, Path, Last) :- head(Path, X), ( X == c -> Last = c ; Last = other ).
head([X|_], X).

run([]).
run([twice(X)|Rest]) :- run([X, X|Rest]).
run([step|Rest]) :- run(Rest).

tree(X, t(X)) --> [].
tree(X, t(T)) --> [w], tree(X, T).
trees(A, B) :- phrase(tree(a, A), []), tree(_, B, [], []).

next(X) :- nb_getval(ticket, X), Y is X+1, nb_setval(ticket, Y).
two(A-B) :- nb_setval(ticket, 0), next(A), next(B).
through(Goal) :- call(Goal).
store(Table) :- ht_put(Table, k, 1).
own_table(Value) :- ht_new(Table), store(Table), ht_get(Table, k, Value).

token([a|Rest], Rest) :- !.
token([a, b|Rest], Rest).
last_token --> [x], inner_token.
inner_token --> token.

late_condition(X) :- Either = (true -> X = 1), call((Either ; X = 2)).
late_cut(X) :- Cut = !, call((member(X, [1, 2]), Cut)).
late_body(Words) :- Either = ([a] -> []), phrase((Either ; [b]), Words).
still_open(Words) :- phrase(({ Body = [a] }, Body), Words), call((Goal = true, Goal)).

:- begin_tests(chart_like_prolog).

test(the_rest_reaches_a_plain_clause_with_a_cut,
     forall(( member(Words, [[x, a], [x, a, b]]), member(Rest, [[], [b], _]) ))) :-
    in_the_chart(phrase(last_token, Words, Rest)).
test(a_control_construct_is_read_when_it_is_called,
     forall(member(Goal, [late_condition(_), late_cut(_), late_body(_), still_open(_)]))) :-
    in_the_chart(Goal).
test(state_that_only_a_built_goal_reads,
     forall(member(Body, [ (b_setval(k, V), through(b_getval(k, X))), (through(b_setval(k, V)), b_getval(k, X)),
                           (through(b_setval(k, V)), through(b_getval(k, X))) ]))) :-
    with_program([(through(G) :- call(G)), (top(X) :- member(V, [1, 2]), Body, paid $ 1)], M,
                 refused(M:top(_), permission_error(run, state, _))).
test(a_test_on_another_argument_lets_one_be_left_open, Form == fin) :-
    with_program([(vp(W, F) --> vp([X|W], F), [X], { F == fin }), (vp([b, a], fin) --> [go])], M,
                 findall(Found, abduce(phrase(M:vp([], Found), [go, b, a]), _, _), [Form])).
test(a_test_on_a_word_leaves_a_plain_clause_steadfast, Words == [plus]) :-
    with_program([(word([W|Rest], Rest) :- memberchk(W, [a, b])), (s --> s, word, [plus]), (s --> [go])], M,
                 next_words(M:s, [go, a], Words)).
test(proofs_are_counted_whatever_they_cost, Count == 2) :-
    with_program([(unused :- k(0) $ 1), (top :- \+ k(_)), (top :- penalty(1))], M, count_proofs(M:top, Count)).
test(a_growing_argument_behind_an_alias, Kinds == [bound]) :-
    with_program([ same(A, A), (deep(N, Kind) :- deep(s(N), Kind)),
                   (deep(N, Kind) :- same(N, K), ( ground(K) -> Kind = bound ; Kind = open ), penalty(0)) ], M,
                 findall(Found, catch(abduce(M:deep(z, Found), _, _, [max_edges(20000)]),
                                      error(resource_error(max_edges), _), fail), Kinds)).

test(same_answers,
     forall(member(Goal, [ price(_, _), phrase(token(_), ` a`), phrase(count(_), `12`), chained(k, _),
                           go(a, [], _), run([twice(twice(twice(twice(step))))]), trees(_, _),
                           passed(owner(_)), through(two(_)), own_table(_),
                           call((member(_, [1, 2]), '|'(!, true))) ]))) :-
    in_the_chart(Goal).
test(under_an_annotation, forall(member(Goal-Answer, [twice(owner(X))-here, two(X)-(0-1)]))) :-
    answers(X, abduce(Goal $ 5, _, 0), [Answer]).
test(a_table_that_changes_in_place) :-
    refused((ht_new(Table), store(Table), ht_get(Table, k, _), paid $ 1), permission_error(run, state, _)).
test(a_pattern_reaches_a_chain_predicate) :-
    with_program([(:- chain_predicate(c/2)), (c(k, [b|_]) :- x $ 1), (c(k, [a|_]) :- y $ 2), (top :- c(k, [a|_]))], M,
                 costs(M:top, [2])).
test(words_that_are_no_atoms, forall(member(Word, ["a", f(x), 1.5]))) :-
    findall(Word, between(1, 40, _), Words),
    with_program([(:- use_module(library(abduce/lattice))), (s --> s, s, { penalty(1) }), (s --> [Word])], M,
                 ( once(abduce(phrase(M:s, Words), _, Cost)),
                   costs(M:lattice_phrase(s, lattice(0, [1-0], [arc(0, 1, [Word], 1)]), _), [1]) )),
    expect(Cost == 39).
test(a_check_sees_only_what_one_proof_assumes) :-
    with_program([(g :- mode(int) $ 1, value(3) $ 1), (g :- mode(name) $ 2, value(red) $ 1),
                  (:- inconsistent((mode(int), value(X), X > 10)))], M, costs(M:g, [2, 3])).
test(state_in_an_asserted_rule) :-
    with_program([(:- dynamic(d/1)), d(0), (top(X) :- d(X), X \== none, paid $ 1)], M,
                 ( answers(Y, abduce(M:top(Y), _, _), [0]),
                   assertz(M:(d(Z) :- test_chart_like_prolog:two(Z))),
                   answers(Y, abduce(M:top(Y), _, _), [0, 0-1]) )).
test(state_under_a_gap) :-
    with_program([(:- gap_category(np//0)), (np --> [k]), (s(X) --> { test_chart_like_prolog:two(X) }, np)], M,
                 answers(Y, abduce(phrase(M:(s(Y)/np), []), _, _), [0-1])).
test(a_test_behind_an_alias) :-
    with_program([same(A, A), (deep(N) --> deep(s(N)), [x]), (deep(N) --> [y], { same(N, K), K == s(s(s(s(s(z))))) })], M,
                 once(abduce(phrase(M:deep(z), [y, x, x, x, x, x]), _, 0))).
test(a_test_in_a_branch_waits) :-
    costs((q(X) $ 1, ( X \= b ; X \= c )), [1]),
    costs((q(Y) $ 3, ( 1 < 2 -> Y \== b ; true ), q(b) $ 3), [6]).
test(an_assumption_in_a_branch_of_the_goal_is_watched) :-
    with_program([(:- dynamic(a/0)), (calm :- ( a -> fail ; true ))], M,
                 refused(M:((a $ 1 ; b $ 5), calm), permission_error(assume, asked_literal, _))).
test(some_word_passes,
     forall(member(Test, [ (downcase_atom(W, D), \+ keyword(D)), (atom_number(W, N), integer(N)), ord_memberchk(W, [l, r]),
                           forall(keyword(K), W \= K), W @> m, catch(W > 0, _, fail) ]))) :-
    with_program([keyword(if), (s --> [go, W], { Test })], M, next_words(M:s, [], Words)),
    expect(Words == [go]).
test(next_words_ignores_the_order_of_penalties, Words == ['.', w]) :-
    with_program([(stop(['.'|Rest], Rest) :- !), (text --> [w], { penalty(1) }, [w], stop), (text --> [w], stop),
                  (text --> { penalty(2) }, [w, w, w], stop)], M, next_words(M:text, [w], Words)).
test(words_behind_a_long_count, Words == [a]) :-
    with_program([(down(0) --> !, [end]), (down(N) --> [a], { K is N-1 }, down(K))], M, next_words(M:down(300), [], Words)).

:- end_tests(chart_like_prolog).
