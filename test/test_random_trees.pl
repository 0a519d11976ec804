:- module(test_random_trees, []).
:- use_module(library(abduce/lattice)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/effort).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/sources).

% Trees that share an argument with features, or pass through other rules.

:- begin_tests(trees).

lambda(X^and(A, B)) --> lambda(X^A), lambda(X^B).
lambda(X^a(X)) --> [a].

featured(n(N, t(A, B))) --> featured(n(N, A)), featured(n(N, B)).
featured(n(agr(N), W)) --> [W], { memberchk(W-N, [a-sg, b-pl]) }.

handed(T) --> handed(A), sister(A, T).
handed(a) --> [a].
sister(A, t(A, B)) --> handed(B).

joined(T) --> joined(A), joined(B), { join(A, B, T) }.
joined(a) --> [a].
join(A, B, t(A, B)).

wrapped(sem(t(A, B))) --> wrapped(X), wrapped(Y), { X = sem(A), Y = sem(B) }.
wrapped(sem(a)) --> [a].

leaning(t(A, B)) --> leaning(A), leaning(B), { B \= t(t(_, _), _) }.
leaning(a) --> [a].

endless --> lambda(X^X).

headed(a) --> [a].
headed(t(A, B)) --> headed(A), headed(B), { head(A, H), head(B, G), fits(H, G) $ 1 }.
echoed --> spine(Tree), { first(Tree, Word) }, [stop], [Word].
spine(w(a)) --> [a].
spine(t(A, B)) --> spine(A), spine(B), { first(A, _) }.
first(w(Word), Word).
first(t(A, _), Word) :- first(A, Word).

head(a, a).
head(t(A, _), H) :- head(A, H).

tag(noun) :- penalty(1).
tag(verb) :- penalty(2).
push(_, Before, [Tag|Before]) :- tag(Tag).
tags(Tags, Tags) --> [].
tags(Before, Tags) --> [_], { tag(Tag) }, tags([Tag|Before], Tags).
operations(Left, Tree) --> { Tree = Left }.
operations(Left, Tree) --> [W], { tag(Tag) }, operations(op(Tag, Left, W), Tree).
walk([], Path, Path).
walk([_|Steps], Before, Path) :- tag(Tag), walk(Steps, [Tag|Before], Path).
tagged(Words, Tags) :- phrase(tags([], Tags), Words).
nested(Words, Tree) :- phrase(operations(a, Tree), Words).
folded(Words, Tags) :- foldl(push, Words, [], Tags).
walked(Words, Path) :- walk(Words, [], Path).
keeps(Same, Same).
meets([], Before, Before).
meets([_|Steps], Before, [After]) :- ( After = k ; After = f(f(f(k))) ; After = [_] ), meets(Steps, f(Before), After).

test(stay_polynomial,
     [forall(member(Start, [lambda(_), featured(_), handed(_), joined(_), wrapped(_)]))]) :-
    as(25, Words),
    count_proofs(phrase(Start, Words), 1289904147324),
    findall(Start, limit(3, abduce(phrase(Start, Words), _, _, [max_edges(100000)])), Found),
    expect(( sort(Found, [_, _, _]), forall(member(Each, Found), leaves(Each, 25)) )).
test(a_rule_that_reads_the_head_stays_polynomial, Cost == 1) :-
    as(20, Words),
    once(abduce(phrase(headed(Tree), Words), _, Cost, [max_edges(200000)])),
    expect(leaves(Tree, 20)).
test(each_tree_that_is_read_is_given, Count == 429) :-
    as(8, Words),
    aggregate_all(count, distinct(Tree, abduce(phrase(headed(Tree), Words), _, 1)), Count).
test(a_hidden_word_is_looked_for_past_silence, Words == [a, a, a, a, a, a, a, a, stop, a]) :-
    findall(arc(From, To, [a], 0), ( between(1, 8, To), From is To-1 ), Arcs),
    Lattice = lattice(0, [end-0], [arc(8, p, [stop], 0), arc(p, q, [], 0), arc(q, end, [a], 0)|Arcs]),
    once(abduce(lattice_phrase(echoed, Lattice, Words), _, _)).
test(features_beside_them_still_agree) :-
    as(24, Words),
    \+ abduce(phrase(featured(_), [b|Words]), _, _, [max_edges(100000)]).
test(prolog_sees_the_whole_tree) :-
    as(12, Words),
    count_proofs(phrase(leaning(_), Words), 1024).
test(occurs_check_sees_into_them) :-
    as(12, Words),
    count_proofs(phrase(endless, Words), 0).

leaves(Tree, Count) :-
    aggregate_all(count, ( sub_term(Leaf, Tree), nonvar(Leaf), functor(Leaf, a, _) ), Count).

test(accumulators_stay_linear, forall(member(Make, [tagged, nested, folded, walked]))) :-
    as(60, Words),
    Goal =.. [Make, Words, Result],
    once(abduce(Goal, _, 60, [max_edges(2000)])),
    aggregate_all(count, sub_term(noun, Result), 60).
test(an_accumulator_that_is_read, Found == [[verb, noun]-3]) :-
    findall(Tags-Cost, ( abduce(( tagged([a, a], Tags), Tags = [verb, noun] ), _, Cost) ), Found).
test(an_outlet_that_is_already_bound, Count == 1) :-
    count_proofs(meets([a, a], f(k), _), Count).
test(a_reuse_sees_every_argument, Found == [[a]-1]) :-
    findall(Seen-Cost, abduce(( keeps([], [a]) $ 1, keeps([], Seen), Seen = [_|_] ), _, Cost), Found).

test(accumulators) :- for_random(300, accumulating_program, runs_alike).
test(like_prolog) :- for_random(150, tree_grammar, parses_alike).
test(with_an_assumption) :- for_random(60, tree_grammar, assumes_alike).
test(in_two_parts) :- for_random(60, joined_grammars, parses_alike).

:- end_tests(trees).

% Every rule begins with a word, so that Prolog ends too.
tree_grammar(case([(:- dynamic((s//2, t//2, same/2))), same(X, X)|Rules], s(_, _))) :-
    tree_rules(s-t, Rules).

% Each part may need a precision of its own, and hand its trees to the other.
joined_grammars(case([(:- dynamic((s//2, t//2, u//2, v//2, same/2))), same(X, X), Top|Rules], top(_, _))) :-
    Variables = [_, _, _, _],
    maplist(category(Variables, [0, 0, 0, 1]), [top, s, u], [Head, First, Second]),
    Top = (Head --> First, Second),
    maplist(tree_rules, [s-t, u-v], Parts),
    append(Parts, Rules).

tree_rules(Start-Other, Rules) :-
    several(3, 6, tree_rule(Start-Other), Recursive),
    maplist(tree_rule(Start-Other, 0), [Start, Other], Leaves),
    append(Leaves, Recursive, Rules).

tree_rule(Start-Other, Rule) :-
    pick([Start, Start, Other], Name),
    pick([1, 2, 2], Count),
    tree_rule(Start-Other, Count, Name, Rule).

tree_rule(Start-Other, Count, Name, (Head --> Body)) :-
    Variables = [_, _, _, _, _],
    category(Variables, [0, 1, 2, 3], Name, Head),
    findall(Callee, ( between(1, Count, _), pick([Start, Other], Callee) ), Callees),
    maplist(category(Variables, [0, 0, 0, 0, 0, 1]), Callees, Calls),
    maplist(pattern(Variables), [0, 1], [A, B]),
    pick([[], [], [], [], [], [{same(A, B)}], [{A \== B}], [{dif(A, B)}]], Tests),
    append([[a]|Calls], Tests, Items),
    comma_list(Body, Items).

category(Variables, Depths, Name, Category) :-
    several(2, 2, pick(Depths), Chosen),
    maplist(pattern(Variables), Chosen, Arguments),
    Category =.. [Name|Arguments].

pattern(Variables, 0, Pattern) :-
    !,
    pick([k|Variables], Pattern).
pattern(Variables, Depth, f(Left, Right)) :-
    Less is Depth-1,
    pattern(Variables, Less, Left),
    pick_between(0, Less, Other),
    pattern(Variables, Other, Right).

% The first argument counts down, so that Prolog ends too. The last two are mostly an accumulator or a difference list.
accumulating_program(case([(:- dynamic((p/4, q/4)))|Rules], p(s(s(z)), Extra, In, Out))) :-
    pick([forwards, backwards], Direction),
    several(2, 3, accumulating_rule(Direction, [0]), Leaves),
    several(2, 4, accumulating_rule(Direction, [1, 1, 2]), Recursive),
    append(Leaves, Recursive, Rules),
    pick([[], [], [k], _], Start),
    maplist(mostly([Start, End]), [_, Start, End], [Extra, First, Last]),
    directed(Direction, First-Last, In-Out).

directed(forwards, Pair, Pair).
directed(backwards, In-Out, Out-In).

accumulating_rule(Direction, Counts, Rule) :-
    pick(Counts, Count),
    length(Calls, Count),
    Variables = [In, Out, Extra, Last],
    foldl(accumulating_call(Direction, Less, Variables), Calls, In, Last),
    maplist(mostly(Variables), [Extra, In, Out], [Given, Before, After]),
    directed(Direction, Before-After, A-B),
    pick([p, q], Name),
    ( Count =:= 0 -> true ; Depth = s(Less) ),
    Head =.. [Name, Depth, Given, A, B],
    pick([Last, Last, [Extra|Last]], Result),
    ( one_in(2) -> Out = Result, Goals = [true|Calls] ; Goals = [Out = Result|Calls] ),
    maplist(pattern(Variables), [0, 0], [One, Other]),
    ( one_in(4) -> All = [One = Other|Goals] ; All = Goals ),
    shuffled(All, Shuffled),
    comma_list(Body, Shuffled),
    Rule = (Head :- Body).

accumulating_call(Direction, Depth, Variables, Call, Before, After) :-
    pick([Before, [k|Before], f(Extra, Before)], Grown),
    maplist(mostly([After|Variables]), [Extra, Grown, After], [Given, In, Out]),
    directed(Direction, In-Out, A-B),
    pick([p, q], Name),
    Call =.. [Name, Depth, Given, A, B].

mostly(Variables, Usual, Term) :-
    ( one_in(10) -> pick([0, 0, 1], Depth), pattern(Variables, Depth, Term) ; Term = Usual ).

% A cost keeps the goal from a direct run, and an assumption has the chart keep its wires.
runs_alike(case(Clauses, Goal)) :-
    with_program(Clauses, M,
                 ( same_parses(M:(Goal, penalty(1))),
                   findall(Goal, abduce(M:(Goal, penalty(1)), _, _), Plain),
                   findall(Goal, abduce(M:(Goal, sure $ 1), _, 1), Assuming) )),
    maplist(shapes, [Plain, Assuming], [Expected, Found]),
    expect(Found == Expected).

% The assumption has the chart keep its wires.
assumes_alike(case(Clauses, Start)) :-
    with_program(Clauses, M,
                 forall(( between(1, 5, Count), as(Count, Words) ),
                        ( findall(Start, abduce(M:phrase(Start, Words), _, _), Plain),
                          findall(Start, abduce(M:(phrase(Start, Words), sure $ 1), _, 1), Assuming),
                          maplist(shapes, [Plain, Assuming], [Expected, Found]),
                          expect(Found == Expected) ))).

as(Count, Words) :- findall(a, between(1, Count, _), Words).

shapes(Terms, Shapes) :-
    findall(Shape, ( member(Term, Terms), copy_term(Term, Shape, _), numbervars(Shape, 0, _) ), All),
    sort(All, Shapes).

parses_alike(case(Clauses, Start)) :-
    with_program(Clauses, M,
                 forall(( between(1, 6, Count), as(Count, Words) ),
                        same_parses(M:phrase(Start, Words)))).

% Prolog's last calls can lose the sharing of two arguments; see test_miscompiled.pl.
same_parses(Goal) :-
    setup_call_cleanup(( set_prolog_flag(occurs_check, true), set_prolog_flag(last_call_optimisation, false) ),
                       affordable(findall(Shape, ( Goal, spend, shape(Goal, Shape) ), Expected)),
                       ( set_prolog_flag(occurs_check, false), set_prolog_flag(last_call_optimisation, true) )),
    length(Expected, Count),
    count_proofs(Goal, Counted),
    expect(Counted == Count),
    findall(Shape, ( abduce(Goal, _, _), shape(Goal, Shape) ), Found),
    sort(Expected, Distinct),
    expect(sort(Found, Distinct)).

shape(Term, Shape) :-
    copy_term_nat(Term, Shape),
    numbervars(Shape, 0, _).
