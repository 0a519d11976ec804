:- module(test_large_terms, []).
:- use_module(library(plunit)).
:- use_module(support/queries).

% Terms and proofs a million deep, and ones that are small only through sharing.

:- begin_tests(deep).

countdown(0).
countdown(N) :- N > 0, Less is N-1, countdown(Less).

:- dynamic stored/1.

same(X, X).
peano(0).
peano(s(N)) :- peano(N).
rightward --> [] ; [a], rightward.
leftward(0) --> [].
leftward(s(N)) --> leftward(N), [a].
descent(0) :- floor $ 1.
descent(s(N)) :- descent(N).

% `deep` is still more than the C stack would hold, and takes a fifth of the time.
depth(million, Depth) :- sized(1 000 000, Depth).
depth(deep, Depth) :- sized(200 000, Depth).

nested(Size, Wrap, Core, Term) :-
    depth(Size, Depth),
    nest(Depth, Wrap, Core, Term).

nest(0, _, Term, Term) :- !.
nest(N, Wrap, Core, Term) :-
    wrapped(Wrap, Core, Next),
    M is N-1,
    nest(M, Wrap, Next, Term).

wrapped(last, X, s(X)).
wrapped(first, X, t(X, a)).

words(Size, Words) :-
    depth(Size, Depth),
    copies(Depth, a, Words).

test(ground_term) :- nested(million, first, x, Term), abduce(same(Term, Copy), _, _), Copy == Term.
test(terms_unify_at_the_bottom) :-
    nested(deep, first, X, Open),
    nested(deep, first, x, Closed),
    abduce(same(Open, Closed), _, _),
    X == x.
test(assumptions_merge_at_the_bottom) :-
    nested(deep, first, X, Open),
    nested(deep, first, x, Closed),
    abduce((v(Open) $ 1, v(Closed) $ 1), _, Cost),
    X-Cost == x-1.
test(occurs_check_at_the_bottom) :- nested(deep, first, X, Term), \+ abduce(same(X, Term), _, _).
test(list_from_a_prolog_goal) :-
    depth(million, Depth),
    abduce((numlist(1, Depth, List), same(List, Copy)), _, _),
    last(Copy, Depth).
test(list_of_variables) :-
    depth(deep, Depth),
    length(List, Depth),
    abduce(same(List, Copy), _, _),
    Copy == List.
test(in_a_clause, cleanup(retractall(stored(_)))) :-
    nested(deep, last, x, Term),
    assertz(stored(Term)),
    abduce(stored(Copy), _, _),
    Copy == Term.
test(proof) :- nested(million, last, 0, Term), abduce(peano(Term), rule(_, [_], _), 0).
test(count) :- nested(deep, last, 0, Term), count_proofs(peano(Term), 1).
test(proof_with_an_assumption) :-
    nested(deep, last, 0, Term),
    abduce(descent(Term), Proof, 1),
    proof_assumptions(Proof, [floor $ 1]).
test(countdown) :- sized(1000000, Count), abduce(countdown(Count), _, 0).
test(list_of_results) :-
    sized(100000, Count),
    numlist(1, Count, Numbers),
    length(Copies, Count),
    abduce(maplist(same, Numbers, Copies), _, 0),
    expect(Copies == Numbers).
test(right_recursion) :-
    words(million, Words),
    abduce(phrase(rightward, Words), Proof, _),
    proof_words(Proof, Words).
test(left_recursion_with_a_result) :-
    words(deep, Words),
    abduce(phrase(leftward(Term), Words), _, _),
    nested(deep, last, 0, Expected),
    Term == Expected.
test(long_conjunction, setup(garbage_collect)) :-
    sized(50000, Length),
    findall(v(N) $ 1, between(1, Length, N), Literals),
    comma_list(Goal, Literals),
    abduce(Goal, _, Length).
test(wide_term) :- functor(Term, f, 100000), abduce(same(Term, Copy), _, _), Copy == Term.

:- end_tests(deep).

:- begin_tests(shared).

same(X, X).
doubled(0, Leaf, Leaf).
doubled(N, Leaf, t(Half, Half)) :- N > 0, M is N-1, doubled(M, Leaf, Half).
both(0).
both(s(N)) :- both(N), both(N).
assuming(0) :- root $ 3.
assuming(s(N)) :- assuming(N), assuming(N).
charging(0) :- penalty(1).
charging(s(N)) :- charging(N), charging(N).
twice(0).
twice(s(N)) :- twice(N) ; twice(N).

peano(0, 0) :- !.
peano(N, s(P)) :- M is N-1, peano(M, P).

small(Term) :-
    term_size(Term, Cells),
    expect(Cells < 100000).

test(ground_term) :- doubled(60, x, Term), abduce(same(Term, Copy), Proof, _), small(Copy-Proof).
test(terms_unify) :-
    doubled(60, X, Open),
    doubled(60, x, Closed),
    abduce(same(Open, Closed), _, _),
    X == x.
test(open_terms_unify) :- doubled(60, X, A), doubled(60, Y, B), abduce(same(A, B), _, _), X == Y.
test(occurs_check) :- doubled(60, X, Term), \+ abduce(same(X, Term), _, _).
test(assumptions_merge) :-
    doubled(60, _, Open),
    doubled(60, x, Closed),
    findall(Cost, abduce((v(Open) $ 1, v(Closed) $ 1), _, Cost), [1, 2]).
test(dif) :-
    doubled(60, X, Open),
    doubled(60, x, Closed),
    \+ abduce((dif(Open, Closed), same(X, x)), _, _).
test(built_by_rules) :- abduce(doubled(60, _, Term), Proof, _), small(Term-Proof).
test(through_a_prolog_goal) :-
    doubled(60, _, Term),
    abduce((copy_term(Term, Copy), same(Copy, _)), Proof, _),
    small(Proof).
test(proof) :- peano(60, N), abduce(both(N), Proof, 0), small(Proof), count_proofs(both(N), 1).
test(proof_with_an_assumption) :-
    peano(60, N),
    abduce(assuming(N), Proof, Cost),
    small(Proof),
    proof_assumptions(Proof, Set),
    expect(Cost-Set == 3-[root $ 3]).
test(penalties_are_paid_per_use) :-
    peano(40, N),
    abduce(charging(N), Proof, Cost),
    small(Proof),
    Cost =:= 2**40.
test(count) :- peano(200, N), count_proofs(twice(N), Count), Count =:= 2**200.

:- end_tests(shared).
