:- module(test_gaps, []).
:- use_module(library(plunit)).
:- use_module(support/child).
:- use_module(support/queries).
:- use_module(support/sources).

% Gaps, islands and coordination.

:- begin_tests(gaps).

:- gap_category np//1, pp//1.

question(wh(X, S)) --> [what], s(S)/np(X).
question(where(P, S)) --> [where], s(S)/pp(P).
s(S) --> opaque(np(X)), vp(X, S).
np(X) --> [X], { proper(X) }.
np(of(X, Y)) --> overt(np(X)), [of], np(Y).
np(rel(X, S)) --> island((overt(np(X)), [that], s(S)/np(X))).
pp(in(X)) --> [in], np(X).
vp(X, saw(X, Y)) --> [saw], np(Y).
vp(X, put(X, Y, P)) --> [put], np(Y), pp(P).
vp(X, gave(X, Y, Z)) --> [gave], np(Y), [to] $ 2, np(Z).
vp(X, said(X, S)) --> [said], s(S), { penalty(1) }.
vp(X, ate(X, Y)) --> [ate], np(Y), { edible(Y) $ 3 }.
vp(X, and(P, Q)) --> [both], conjunct(vp(X, P)), [and], conjunct(vp(X, Q)).
proper(al).  proper(bea).  proper(jam).

reads(Body, Words, Meaning, Expected) :-
    solutions(Meaning, phrase(Body, Words), Expected).

test(object) :- reads(question(Q), [what, al, saw], Q, [wh(X, saw(al, X))-0]).
test(subject) :- reads(question(Q), [what, saw, al], Q, [wh(X, saw(X, al))-0]).
test(exactly_one) :-
    proofs(phrase(question(_), [what, al, saw, bea]), 0),
    proofs(phrase(question(_), [what, saw]), 0).
test(conjunct_that_may_be_missing) :-
    Both = (conjunct(vp(al, _)) $ 9, [and], conjunct(vp(al, _))),
    costs(phrase(Both/np(jam), [saw, and, saw]), [0]),
    costs(phrase(Both/np(jam), [saw, bea, and, saw]), []).
test(none_without_a_filler) :- proofs(phrase(s(_), [al, saw]), 0).
test(second_category) :-
    reads(question(Q), [where, al, put, jam], Q, [where(P, put(al, jam, P))-0]).
test(category_must_match) :- proofs(phrase(question(_), [where, al, saw]), 0).
test(inside_another_category) :-
    reads(question(Q), [what, al, put, jam, in], Q, [wh(X, put(al, jam, in(X)))-0]).
test(arguments_must_unify) :-
    proofs(phrase(pp(in(al))/np(bea), [in]), 0),
    proofs(phrase(pp(in(al))/np(al), [in]), 1).
test(may_be_empty) :- reads(np(X)/np(al), [], X, [al-0]).
test(innermost_is_filled_first) :-
    reads((vp(al, S)/np(outer))/np(other), [gave, to], S, [gave(al, outer, other)-0]).
test(one_stack_for_all_categories) :-
    proofs(phrase((vp(al, _)/np(_))/pp(_), [put]), 1),
    proofs(phrase((vp(al, _)/pp(_))/np(_), [put]), 0).
test(island) :-
    proofs(phrase(s(_), [al, saw, jam, that, bea, saw]), 1),
    proofs(phrase(question(_), [what, al, saw, jam, that, saw]), 0).
test(gap_after_an_island) :- proofs(phrase(question(_), [what, al, that, saw, bea, saw]), 1).
test(overt_may_hold_the_gap) :-
    proofs(phrase(overt(np(_))/np(_), [al, of]), 1),
    proofs(phrase(overt(np(_))/np(_), []), 0).
test(opaque_may_not) :- proofs(phrase(question(_), [what, al, of, saw, bea]), 0).
test(left_recursion) :- proofs(phrase(question(_), [what, al, saw, jam, of, bea, of]), 2).
test(across_the_board) :-
    reads(question(Q), [what, al, both, saw, and, said, bea, saw], Q,
          [wh(X, and(saw(al, X), said(al, saw(bea, X))))-1]).
test(not_one_conjunct_alone) :-
    proofs(phrase(question(_), [what, al, both, saw, and, saw, bea]), 0),
    proofs(phrase(question(_), [what, al, both, saw, bea, and, saw]), 0).
test(gap_before_the_conjuncts) :-
    proofs(phrase(question(_), [what, both, saw, al, and, saw, bea]), 1).
test(nothing_between_conjuncts_holds_one) :-
    proofs(phrase(listed/np(_), [a, b]), 0),
    proofs(phrase(listed, [a, al, b]), 1).
test(three_conjuncts) :-
    proofs(phrase(triple/np(_), [in, in, in]), 1),
    proofs(phrase(triple/np(_), [in, in, al, in]), 0).
test(conjuncts_inside_a_disjunction) :-
    proofs(phrase(joined/np(_), [in, or, in]), 1),
    proofs(phrase(joined/np(_), [in, or, in, al]), 0).
test(through_call) :- proofs(phrase(applied(pp)/np(_), [in]), 1).
test(through_a_variable_body) :- proofs(phrase(given(([in], np(_)))/np(_), [in]), 1).
test(not_through_braces) :- proofs(phrase(braced/np(_), []), 0).
test(with_missing_words) :-
    reads(question(Q), [what, al, gave, bea], Q,
          [wh(X, gave(al, X, bea))-2, wh(Y, gave(al, bea, Y))-2]).
test(with_assumptions) :-
    best(phrase(question(wh(X, ate(al, X))), [what, al, ate]), 3, [edible(X) $ 3]).
test(proof_shows_the_gap) :-
    abduce(phrase(question(wh(X, _)), [what, al, saw]), Proof, _),
    expect(( sub_term(Node, Proof), Node == gap(np(X)) )),
    proof_words(Proof, [what, al, saw]).
test(generation) :- says(question(wh(jam, saw(al, jam))), [[what, al, saw]]).
test(generation_keeps_out_of_islands) :-
    says(question(wh(it, saw(al, rel(jam, saw(jam, it))))), []).
test(generation_with_costs) :-
    solutions(Ws, phrase(question(wh(it, gave(al, it, bea))), Ws),
              [[what, al, gave, to, bea]-0, [what, al, gave, bea]-2]).
test(repair) :-
    answers(Ws,
            ( abduce(phrase(question(_), [what, al, saw, zzz]), P, _,
                     [repair([delete(1)]), max_cost(1)]),
                  proof_words(P, Ws) ),
            [[what, al, saw]]).

construct(slash) --> np(_)/np(_).
construct(island) --> island([]).
construct(overt) --> overt(np(_)).
construct(opaque) --> opaque(np(_)).
construct(conjunct) --> conjunct([]).
listed --> conjunct([a]), np(_), conjunct([b]).
triple --> conjunct(pp(_)), conjunct(pp(_)), conjunct(pp(_)).
joined --> conjunct(pp(_)), ( [and], conjunct(pp(_)) ; [or], conjunct(pp(_)) ).
applied(Category) --> call(Category, _).
given(Body) --> Body.
braced --> { phrase(pp(_), [in]) }.

test(plain_phrase_points_to_abduce) :-
    forall(member(Name, [slash, island, overt, opaque, conjunct]),
           raises_naming(phrase(construct(Name), []), error(_, _), ['abduce/3'])).

:- end_tests(gaps).

:- begin_tests(gap_declarations).

test(undeclared_category) :-
    complaints(with_program([(:- gap_category(np//0)), (s --> np/adverb), (np --> [a]),
                             (adverb --> [b])], M,
                            raises_naming(abduce(M:phrase(s, [a]), _, _), error(_, _), [adverb])),
               _).
test(names_are_free_elsewhere) :-
    complaints(with_program([ (s --> island(a), overt(b), opaque(c), conjunct(d), e/f),
                              (island(W) --> [W]), (overt(W) --> [W]), (opaque(W) --> [W]),
                              (conjunct(W) --> [W]),
                              (A/B --> [A, B]) ],
                            M, proofs(M:phrase(s, [a, b, c, d, e, f]), 1)),
               Warnings),
    expect(Warnings == []).
test(with_lambdas_loaded_first_or_later) :-
    Grammar = [ (:- gap_category(np//0)), (s --> [who], vp/np), (vp --> [saw], np), (np --> [al]),
                (main :- maplist([X]>>atom(X), [a]), count_proofs(phrase(s, [who, saw]), N),
                 print(N)) ],
    forall(member(Before, [true, use_module(library(yall)), call({Y}/same_term(Y), Y)]),
           (   child_output([(:- Before)|Grammar], Status, Output),
               expect(Before-Status-Output = _-exit(0)-"1")
           )).

:- end_tests(gap_declarations).
