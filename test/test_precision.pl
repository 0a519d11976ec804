:- module(test_precision, []).
:- use_module(library(abduce)).
:- use_module(library(plunit)).
:- use_module(support/queries).

/** <module> One awkward predicate neither restarts nor slows the rest */

% A large, ambiguous phrase that needs no refinement.
bulk(N) --> bulk(N), bulk(N).
bulk(sg) --> [a].
bulk(pl) --> [a].

% Its trees multiply the answers, unless they are hidden.
bushy(n(N, t(A, B))) --> bushy(n(N, A)), bushy(n(N, B)).
bushy(n(sg, leaf)) --> [b].

% Prolog has to see its trees whole.
picky(t(A, B)) --> picky(A), picky(B), { B \= t(t(_, _), _) }.
picky(leaf) --> [c].

plain --> bulk(_), [stop].
then_bushy --> plain, bushy(Tree), { Tree = n(_, _) }.
bushy_and_picky(Tree) --> bushy(Tree), picky(_).

% `wrapped` is finished, and needs no refinement itself, when its stand-in is looked into.
tall(t(t(t(t(t(t(t(t(x))))))))) --> [x].
wrapped(Tree) --> tall(Tree).
leafy(n(N, t(A, B))) --> leafy(n(N, A)), leafy(n(N, B)).
leafy(n(sg, leaf)) --> [b].
leafy(n(sg, Tree)) --> [never], tall(Tree).
stop --> [stop].
late_look(Inner) --> leafy(Tree), { Tree = n(_, _) }, wrapped(Tall), stop, { Tall = t(t(t(t(Inner)))) }.

words(Runs, Words) :-
    findall(Word, ( member(Word-Count, Runs), between(1, Count, _) ), Words).

chart_edges(Body, Runs, Edges, Statistics) :-
    words(Runs, Words),
    once(abduce(phrase(Body, Words), _, _, [strategy(exhaustive), statistics(Statistics), max_edges(200000)])),
    get_dict(edges, Statistics, Edges).

:- begin_tests(precision).

test(finished_calls_are_kept) :-
    chart_edges(plain, [a-40, stop-1], Alone, _),
    chart_edges(then_bushy, [a-1, stop-1, b-14], Awkward, _),
    chart_edges(then_bushy, [a-40, stop-1, b-14], Both, Statistics),
    expect(( get_dict(methods, Statistics, Methods), get_dict(again_for_trees, Methods, _) )),
    expect(Both < 1.2*Alone + Awkward).
test(trees_stay_hidden_beside_those_that_prolog_sees) :-
    words([b-20, c-9], Words),
    count_proofs(phrase(bushy_and_picky(_), Words), Count),
    expect(Count =:= 1767263190 * 128).

test(a_kept_call_is_dropped_when_its_callee_changes, Inner == t(t(t(t(x))))) :-
    words([b-8, x-1, stop-1], Words),
    once(abduce(phrase(late_look(Inner), Words), _, _, [strategy(exhaustive), max_edges(200000)])).

:- end_tests(precision).
