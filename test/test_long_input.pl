:- module(test_long_input, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/random_cuts).
:- use_module(support/random_grammars).
:- use_module(support/random_programs).
:- use_module(support/sources).

% On long input, best_first runs the goal directly before it makes a chart. The strategy `exhaustive` never does.

:- meta_predicate as_by_chart(:), as_by_chart(:, +).

skipped(_, Goal) :- call(Goal).

% Any small goal can be given long input beside it.
behind_long_input(Goal, test_long_input:skipped(Words, Goal)) :-
    numlist(1, 300, Words).

as_by_chart(Goal) :-
    as_by_chart(Goal, []).

as_by_chart(Goal, Options) :-
    outcomes(Goal, [strategy(exhaustive)|Options], Expected),
    outcomes(Goal, Options, Found),
    pairs_values(Found, Costs),
    expect(msort(Costs, Costs)),
    same_bag(Found, Expected).

outcomes(Goal, Options, Outcomes) :-
    (   memberchk(distinct(proof), Options)
    ->  findall(Shape-Cost, ( abduce(Goal, Proof, Cost, Options), shape(Proof, Shape) ), Outcomes)
    ;   findall(Goal-Cost, abduce(Goal, _, Cost, Options), Outcomes)
    ).

% A subproof that the chart shares has the same local variables at each use.
shape(Proof, Shape) :-
    copy_term_nat(Proof, Shape),
    term_variables(Shape, Variables),
    maplist(=(unbound), Variables).

runs_as_by_chart(Goal) :-
    behind_long_input(Goal, Long),
    labelled(Goal, as_by_chart(Long)),
    count_proofs(Goal, Count),
    (   Count \== inf, Count =< 50
    ->  labelled(proofs(Goal), as_by_chart(Long, [distinct(proof)]))
    ;   true
    ).

:- begin_tests(random_direct_runs).

test(grammars) :- for_random(25, random_grammar([empty, arguments, either]), parses).
test(costs) :- for_random(25, random_grammar([empty, arguments, penalties]), parses).
test(gaps) :- for_random(15, random_grammar([gaps, islands, arguments]), parses).
test(programs) :-
    for_random(40, random_program([plain, penalties, variables, functions, dif]), proves).
test(cuts) :- for_random(100, random_case(:-), commits).
test(cuts_in_grammars) :- for_random(50, random_case(-->), commits_in_grammar).

parses(case(Rules, Start)) :-
    completed_grammar(Rules, Clauses),
    with_program(Clauses, M,
                 forall(word_list(3, Words), runs_as_by_chart(M:phrase(Start, Words)))).

proves(Case) :-
    Case = case(_, Goal),
    completed(Case, Clauses),
    with_program(Clauses, M, runs_as_by_chart(M:Goal)).

commits(case(Clauses, p(X, Y))) :-
    with_known_program(Clauses, M,
                       forall(member(Goal, [p(X, Y), p(X, X), p(x, Y), p(f(X), y)]),
                              runs_as_in_prolog(M:Goal))).

commits_in_grammar(case(Clauses, Start)) :-
    with_known_program(Clauses, M,
                       forall(member(Words, [[], [x], [y, x], [x, x, y], [_, y]]),
                              runs_as_in_prolog(M:phrase(Start, Words)))).

runs_as_in_prolog(Goal) :-
    behind_long_input(Goal, Long),
    labelled(Goal, like_prolog_if_acyclic(Long)).

:- end_tests(random_direct_runs).

:- begin_tests(deterministic).

items([Item|Items]) --> item(Item), items(Items).
items([]) --> [].
item(a) --> [a].
item(b) --> [b].
reversed(Seen, All) --> [Word], reversed([Word|Seen], All).
reversed(All, All) --> [].
charged --> [a], { penalty(2) }, charged.
charged --> [].
cheaper_later --> charged.
cheaper_later --> items(_).
then_left_recursion --> items(_), [stop], leftward.
leftward --> leftward, [a] ; [].
then_assumption(Goal) --> items(_), { call(Goal) }.
wet :- rain $ 3.
numbers([N|Ns]) --> integer(N), !, ",", numbers(Ns).
numbers([]) --> [].
unlike([Word|Words], Other) --> [Word], { dif(Word, Other) }, unlike(Words, Other).
unlike([], _) --> [].
cyclic --> items(_), { X = f(X) }.
faulty --> items(_), { atom_length(_, _) }.

words(Words) :- words(Words, []).
words(Words, Tail) :- copies(1000, a, Words, Tail).

test(no_chart) :-
    words(Words),
    edges(phrase(items(_), Words), [], Edges),
    expect(Edges == 0).
test(accumulator) :-
    numlist(1, 5000, Words),
    reverse(Words, Reversed),
    edges(phrase(reversed([], _), Words), [], Edges),
    expect(Edges == 0),
    solutions(All, phrase(reversed([], All), Words), [Reversed-0]).
test(refusal) :- words(Words, [c]), costs(phrase(items(_), Words), []).
test(every_prefix) :- copies(300, a, Words), as_by_chart(phrase(items(_), Words, _)).
test(only_proof_has_a_cost) :-
    words(Words),
    costs(phrase(charged, Words), [2000]),
    costs(phrase(charged, Words), [max_cost(1999)], []).
test(first_proof_is_not_the_cheapest) :-
    words(Words),
    costs(phrase(cheaper_later, Words), [distinct(proof)], [0, 2000]).
test(left_recursion_at_the_end) :-
    words(Words, [stop, a, a]),
    costs(phrase(then_left_recursion, Words), [0]).
test(assumption_through_call) :- words(Words), costs(phrase(then_assumption(wet), Words), [3]).
test(closures) :- words(Words), as_by_chart(phrase(sequence(item, _), Words), [distinct(proof)]).
test(text) :-
    numlist(1, 300, Numbers),
    with_output_to(codes(Codes), forall(member(N, Numbers), format("~d,", [N]))),
    solutions(Found, phrase(numbers(Found), Codes), [Numbers-0]).
test(dif) :-
    words(Words),
    costs(phrase(unlike(_, b), Words), [0]),
    costs(phrase(unlike(_, a), Words), []),
    abduce(phrase(unlike(_, Other), Words), _, 0),
    expect(Other \= a).
test(occurs_check) :- words(Words), costs(phrase(cyclic, Words), []).
test(error) :- words(Words), refused(phrase(faulty, Words), instantiation_error).
test(edge_limit) :-
    words(Words),
    refused(phrase(items(_), Words), [max_edges(100)], resource_error(_)).
test(depth_limit) :- words(Words), costs(phrase(items(_), Words), [max_depth(100)], []).
test(repair) :-
    copies(300, a, Sound),
    findall(Edits-Cost,
            limit(2, abduce(phrase(items(_), Sound), repaired(Edits, _), Cost,
                            [repair([delete(1)])])),
            [First, _-Next]),
    expect(First-Next == []-0-1),
    first_costs(phrase(items(_), [c|Sound]), [repair([delete(1)])], [1]).

:- end_tests(deterministic).
