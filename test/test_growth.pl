:- module(test_growth, []).
:- use_module(library(abduce/lattice)).
:- use_module(library(plunit)).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

% How the work grows, counted in edges so that no test depends on a clock.

:- meta_predicate grows(2, +, +, +).

%!  grows(:MakeGoal, +Size, +Options, +Power)
%   At four times the size, the edges grow by no more than 4^Power and a fifth.

grows(Module:MakeGoal, Size, Options, Power) :-
    Larger is 4*Size,
    call(Module:MakeGoal, Size, Small),
    call(Module:MakeGoal, Larger, Large),
    edges(Module:Small, Options, Few),
    edges(Module:Large, Options, Many),
    labelled(MakeGoal-Options, expect(Many =< 1.2 * 4**Power * Few)).

repeated(NonTerminal, Unit, End, N, phrase(NonTerminal, Words)) :-
    copies(N, Unit, Units, [End]),
    append(Units, Words).

:- begin_tests(parsing).

leftward --> leftward, [a] ; [].
rightward --> [a], rightward ; [].
nonempty --> [a] ; [a], nonempty.
followed --> rightward, [a, end].
odd --> [a], even.
even --> [] ; [a], odd.
collect([a|As]) --> [a], collect(As).
collect([]) --> [].
charged --> [] ; [a], { penalty(1) }, charged.
by_hand(S, S).
by_hand([a|S0], S) :- by_hand(S0, S).
expr(A+B) --> expr(A), [+], term(B).
expr(A) --> term(A).
term(A*B) --> atom(A), [*], term(B).
term(A) --> atom(A).
atom(n) --> [n].
atom(A) --> ['('], expr(A), [')'].
pairs --> [a] ; pairs, pairs.
triples --> [a] ; [] ; triples, triples, triples, triples.
tree(a) --> [a].
tree(t(L, R)) --> tree(L), tree(R).

handed(Given, a(Given)) --> [a].
handed(Given, t(R)) --> handed(Given, L), handed(L, R).

linear(NonTerminal, Unit, End) :-
    forall(exact_strategy(Strategy),
           grows(repeated(NonTerminal, Unit, End), 200, [strategy(Strategy)], 1)).

test(left_recursion) :- linear(leftward, [a], []).
test(right_recursion) :- linear(rightward, [a], []), linear(nonempty, [a], []).
test(right_recursion_before_more_input) :- linear(followed, [a], [end]).
test(mutual_right_recursion) :- linear(even, [a], []).
test(right_recursion_with_a_result) :- linear(collect(_), [a], []).
test(right_recursion_with_penalties) :- linear(charged, [a], []).
test(difference_lists) :- linear(by_hand, [a], []).
test(expressions) :-
    linear(expr(_), [n, *, '(', n, +, n, ')', +], [n]),
    linear(expr(_), [n, *], [n]).
test(ambiguity) :- grows(repeated(pairs, [a], []), 20, [strategy(exhaustive)], 2).
test(long_bodies) :- grows(repeated(triples, [a], []), 15, [strategy(exhaustive)], 2).
test(trees_in_an_argument) :- grows(repeated(tree(_), [a], []), 15, [], 2).
test(arguments_that_nothing_reads) :-
    copies(12, a, Words, []),
    edges(phrase(pairs, Words), [strategy(exhaustive)], Plain),
    edges(phrase(handed(x, _), Words), [strategy(exhaustive)], Handed),
    expect(Handed =< 2*Plain).
test(unknown_words) :- grows([N, phrase(pairs, Words)]>>length(Words, N), 10, [], 2).
test(repair_costs_little_on_good_input) :-
    repeated(expr(_), [n, *, n, +], [n], 50, Goal),
    edges(Goal, [], Plain),
    edges(Goal, [repair([insert(1), delete(1), replace(1)])], Mending),
    expect(Mending =< 1.5*Plain).

:- end_tests(parsing).

:- begin_tests(abduction).

symptoms(0).
symptoms(N) :- N > 0, ( virus(N) $ 2 ; strain(N) $ 3 ), M is N-1, symptoms(M).

neighbours(0).
neighbours(N) :- N > 0, M is N-1, ( node(N) $ 3 ; node(M) $ 3 ), neighbours(M).

pick(X, N) :- between(1, N, X), ( own(X) $ X ; common $ X ).

search_is_linear(Goal, Options, Wanted) :-
    maplist(search_effort(Goal, Options, Wanted), [500, 4000], [Little, Much]),
    expect(Much =< 16*Little).

search_effort(Goal, Options, Wanted, Size, Effort) :-
    ( Wanted == all -> Nth = Size ; Nth = Wanted ),
    findall(Statistics, call_nth(abduce(call(Goal, Size), _, _, [statistics(Statistics)|Options]), Nth), [Last]),
    get_dict(methods, Last, Methods),
    aggregate_all(sum(Spent), ( get_dict(Name, Methods, Spent), atom_concat(by_, _, Name) ), Effort).

test(first_explanation_does_not_pay_for_the_others) :-
    grows([N, symptoms(N)]>>true, 25, [], 1),
    first_costs(symptoms(100), [], [200, 201, 201]).
test(disjoint_cores_are_found_in_one_sweep) :- search_is_linear(neighbours, [], 1).
test(answers_whose_assumption_has_many_prices) :- search_is_linear(pick(_), [distinct(answer)], all).
test(only_matching_facts_are_touched) :-
    findall(price(I, J), ( between(1, 5000, I), J is I+1 ), Facts),
    with_program(Facts, M, ( edges(M:price(77, _), [], First), edges(M:price(_, 77), [], Second) )),
    expect(First+Second < 50).

:- end_tests(abduction).

:- begin_tests(lattices).

slots(Count, lattice(0, [Count-0], Arcs)) :-
    findall(arc(From, To, [Word], Cost),
            ( between(1, Count, To), From is To-1, between(1, 4, Word), Cost is (To*Word) mod 3 ),
            Arcs).
heard(NonTerminal, Count, lattice_phrase(NonTerminal, Lattice, _)) :-
    slots(Count, Lattice).

scored(_) --> [].
scored(Last) --> next(Last, Word), scored(Word).
next(Last, Word) --> [Word], { Word =:= Last+1 }, !, { penalty(1) }.
next(_, 1) --> [1, 2], !.
next(_, Word) --> [Word], { penalty(4) }.

named(_) --> [].
named(X) --> [Word], { Word > 1, isa(X, Word) $ 2 }, named(X).
isa(X, Sort) :- Sort < 6, Lower is Sort+1, isa(X, Lower) $ 1.1*inherited.

test(a_cut_after_words) :- grows(heard(scored(0)), 10, [], 3).
test(knowledge_with_inherited_costs) :- grows(heard(named(_)), 10, [], 2).

:- end_tests(lattices).

:- begin_tests(chains).

% Goals that differ outside their key, over a spine of rules that hands the key down.
spine(Length, [(top(K) :- between(1, 30, Other), level0(K, Other)), Last, Reader|Rules], Declaration) :-
    findall((Upper :- Lower, penalty(1))-Name/2,
            ( between(1, Length, N), M is N-1, level(M, K, X, Upper), level(N, K, X, Lower),
              functor(Upper, Name, _) ),
            Pairs),
    pairs_keys_values(Pairs, Rules, Predicates),
    level(Length, key, _, Last),
    level(Length, other, 1, Reader),
    functor(Last, Bottom, _),
    comma_list(Declaration, [Bottom/2|Predicates]).

level(N, Key, Other, Literal) :-
    atom_concat(level, N, Name),
    Literal =.. [Name, Key, Other].

test(goals_with_one_key_share_edges) :-
    spine(20, Rules, Declaration),
    with_program(Rules, Plain, edges(Plain:top(key), [strategy(exhaustive)], Without)),
    with_program([(:- chain_predicate(Declaration))|Rules], Chained,
                 ( edges(Chained:top(key), [strategy(exhaustive)], With),
                   costs(Chained:top(key), [20]) )),
    expect(With < Without).

:- end_tests(chains).

:- begin_tests(generation).

:- chain_predicate headed//1.

story(then(Event, Rest)) --> event(Event), story(Rest).
story(end) --> [].
headed(then(Event, Rest)) --> headed(Rest), event(Event).
headed(end) --> [].
event(N) --> [first, N] ; [N, second].

telling(Name, Parts, phrase(NonTerminal, _)) :-
    numlist(1, Parts, Events),
    foldl([Event, Rest, then(Event, Rest)]>>true, Events, end, Meaning),
    NonTerminal =.. [Name, Meaning].

test(first_of_two_to_the_k_wordings) :- grows(telling(story), 25, [], 1).
test(left_recursive_and_declared) :- grows(telling(headed), 25, [], 1).
test(wordings_are_counted_not_listed) :-
    telling(story, 100, Goal),
    count_proofs(Goal, Count),
    expect(Count =:= 2**100).

:- end_tests(generation).

:- begin_tests(gaps).

gap_grammar([ (:- gap_category(np//0)),
              (s --> np, vp), (np --> [n]), (np --> [n, that], s/np), (vp --> [v], np),
              (vp --> [v]) ]).

plain_grammar([(s --> np, vp), (np --> [n]), (np --> [n, that], s), (vp --> [v], np),
               (vp --> [v])]).

threaded_grammar([ (s(A, C) --> np(A, B), vp(B, C)),
                   (np([np|A], A) --> []), (np(A, A) --> [n]),
                   (np(A, B) --> [n, that], s([np|A], B), { length(A, N), length(B, M), M =< N }),
                   (vp(A, B) --> [v], np(A, B)), (vp(A, A) --> [v]) ]).

size(Grammar, Goal, Edges) :-
    call(Grammar, Rules),
    with_program(Rules, M, edges(M:Goal, [strategy(exhaustive)], Edges)).

relatives(Start, N, phrase(Start, [n, v, n|Words])) :-
    repeated(Start, [that, v, n], [], N, phrase(_, Words)).

test(no_gap_is_proposed_without_a_filler) :-
    size(gap_grammar, phrase(s, [n, v, n]), With),
    size(plain_grammar, phrase(s, [n, v, n]), Without),
    expect(With =< Without).
test(fewer_edges_than_threading) :-
    relatives(s, 8, Goal),
    relatives(s([], []), 8, Threaded),
    size(gap_grammar, Goal, Ours),
    size(threaded_grammar, Threaded, Theirs),
    expect(Ours < Theirs).
test(phrase_is_built_once_whichever_fillers_are_open) :-
    Rules = [ (:- gap_category(np//1)),
              (s(Fillers) --> { between(1, Fillers, K) }, gapped/np(K)),
              (gapped --> subject, np(_)), (subject --> long, [end]), (long --> long, [w] ; []),
              (np(0) --> [n]) ],
    copies(200, w, Words, [end]),
    with_program(Rules, M,
                 ( edges(M:phrase(s(1), Words), [strategy(exhaustive)], One),
                   edges(M:phrase(s(10), Words), [strategy(exhaustive)], Ten) )),
    expect(Ten < 2*One).

:- end_tests(gaps).
