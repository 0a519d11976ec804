:- module(test_applications, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(support/queries).

% Whole programs of the kinds that people bring, each using many features at once.

:- begin_tests(json).

json(Value) --> blanks, value(Value), blanks.
value(object(Pairs)) --> "{", !, blanks, sequence(pair, `,`, Pairs), "}".
value(Values) --> "[", !, blanks, elements(Values), "]".
value(Text) --> quoted(Text), !.
value(true) --> "true", !.
value(null) --> "null", !.
value(N) --> number(N).
pair(Key-Value) --> blanks, quoted(Key), blanks, ":", json(Value).
elements([V|Vs]) --> json(V), ( "," -> elements(Vs) ; { Vs = [] } ).
elements([]) --> [].
quoted(Text) --> "\"", characters(Codes), "\"", { string_codes(Text, Codes) }.
characters([C|Cs]) --> "\\", !, [C], characters(Cs).
characters([C|Cs]) --> [C], { C \== 0'" }, !, characters(Cs).
characters([]) --> [].

test(reads) :-
    like_prolog(phrase(json(_), ` {"a": [1, -2.5e3, {}], "b\\"c": {"d": [[], true, null]}} `)).
test(refuses) :- costs(phrase(json(_), `{"a": [1, 2}`), []).
test(long_array) :-
    copies(3000, `"word", 12, `, Parts),
    append([`[`|Parts], Front),
    append(Front, `0]`, Text),
    phrase(json(Expected), Text),
    abduce(phrase(json(Value), Text), _, _),
    Value == Expected.

:- end_tests(json).

:- begin_tests(compiler).

program(Tree, Text) :- phrase(tokens(Tokens), Text), phrase(statements(Tree), Tokens).
tokens([T|Ts]) --> blanks, token(T), !, tokens(Ts).
tokens([]) --> blanks.
token(n(N)) --> digit(D), !, digits(Ds), { number_codes(N, [D|Ds]) }.
token(T) -->
    [C],
    { code_type(C, alpha) },
    !,
    letters(Cs),
    { atom_codes(A, [C|Cs]), keyword_or_name(A, T) }.
token(T) --> [C], { char_code(T, C) }.
letters([C|Cs]) --> [C], { code_type(C, alpha) }, !, letters(Cs).
letters([]) --> [].
keyword_or_name(A, A) :- memberchk(A, [if, then, else]), !.
keyword_or_name(A, id(A)).
statements(S) --> statement(S).
statements((A, B)) --> statements(A), [;], statement(B).
statement(set(X, E)) --> [id(X), =], expression(1, E).
statement(if(C, T)) --> [if], expression(1, C), [then], statement(T).
statement(if(C, T, E)) --> [if], expression(1, C), [then], statement(T), [else], statement(E).
expression(P, E) -->
    { operator(P, Op), Q is P+1 },
    expression(P, A),
    [Op],
    expression(Q, B),
    { E =.. [Op, A, B] }.
expression(P, E) --> { P < 3, Q is P+1 }, expression(Q, E).
expression(3, E) --> [n(E)] ; [id(E)] ; ['('], expression(1, E), [')'].
operator(1, +).  operator(1, -).  operator(2, *).

test(precedence) :-
    solutions(T, program(T, `x = 1 - 2 - 3 * (y + 4); z = x`),
              [(set(x, 1-2-3*(y+4)), set(z, x))-0]).
test(dangling_else) :- proofs(program(_, `if a then if b then x = 1 else x = 2`), 2).

:- end_tests(compiler).

:- begin_tests(tagging).

tags(_, []) --> [].
tags(Last, [Tag|Tags]) -->
    [Word],
    { emits(Tag, Word, E), follows(Last, Tag, T), penalty(-log(E*T)) },
    tags(Tag, Tags).
emits(noun, fish, 0.8).  emits(verb, fish, 0.5).  emits(noun, swim, 0.2).  emits(verb, swim, 0.5).
follows(start, noun, 0.8).  follows(start, verb, 0.2).  follows(noun, verb, 0.8).
follows(noun, noun, 0.2).  follows(verb, noun, 0.7).  follows(verb, verb, 0.3).

distance([], []).
distance([X|Xs], [Y|Ys]) :- ( X == Y -> true ; penalty(1) ), distance(Xs, Ys).
distance([_|Xs], Ys) :- penalty(1), distance(Xs, Ys).
distance(Xs, [_|Ys]) :- penalty(1), distance(Xs, Ys).

test(viterbi) :-
    once(abduce(phrase(tags(start, Tags), [fish, swim]), _, Cost)),
    expect(( Tags == [noun, verb], abs(Cost+log(0.8*0.8*0.5*0.8)) < 1.0e-9 )).
test(best_of_two_to_the_200_taggings) :-
    copies(100, [fish, swim], Pairs),
    append(Pairs, Words),
    findall(Tags, limit(3, abduce(phrase(tags(start, Tags), Words), _, _)), [Best, _, _]),
    copies(100, [noun, verb], Expected),
    append(Expected, Best).
test(edit_distance) :-
    costs(distance(`the quick brown fox jumps`, `a quick brawn fix jumped`), [7]).

:- end_tests(tagging).

:- begin_tests(puzzles).

queens(N, Rows) :- numlist(1, N, Free), place(Free, [], Rows).
place([], Rows, Rows).
place(Free, Placed, Rows) :-
    select(Row, Free, Rest),
    \+ attacks(Row, Placed),
    place(Rest, [Row|Placed], Rows).
attacks(Row, Placed) :- nth1(D, Placed, Other), abs(Row-Other) =:= D.

jugs(0-0, []).
jugs(State, [Move|Moves]) :- jugs(Before, Moves), pour(Move, Before, State), penalty(1).
pour(fill_a, _-B, 5-B).
pour(fill_b, A-_, A-3).
pour(empty_a, _-B, 0-B).
pour(empty_b, A-_, A-0).
pour(a_to_b, A-B, C-D) :- D is min(3, A+B), C is A+B-D.
pour(b_to_a, A-B, C-D) :- C is min(5, A+B), D is A+B-C.

forward(4-_, []).
forward(State, [Move|Moves]) :- pour(Move, State, Next), penalty(1), forward(Next, Moves).

type(Env, var(X), T) :- memberchk(X-T0, Env), T = T0.
type(Env, lam(X, B), A -> T) :- type([X-A|Env], B, T).
type(Env, app(F, X), T) :- type(Env, F, A -> T), type(Env, X, A).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N-1, B is N-2, fib(A, FA), fib(B, FB), F is FA+FB.

solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(G) :- law(G, Body), solve(Body).
solve(G) :- price(G, P), G $ P.
law(wet, rain).  law(wet, (sprinkler, summer)).  law(cold, rain).  law(wet, wet).
price(rain, 5).  price(sprinkler, 1).  price(summer, 1).  price(cold, 4).

test(queens) :- proofs(queens(6, _), 4).
test(shortest_plan) :- once(abduce(jugs(4-_, Moves), _, 6)), length(Moves, 6).
test(shortest_plan_forward) :-
    once(abduce(forward(0-0, Moves), _, Cost)),
    length(Moves, Cost),
    Cost == 6.
test(types) :-
    solutions(T, type([], lam(f, lam(x, app(var(f), var(x)))), T), [((A -> B) -> A -> B)-0]),
    costs(type([], lam(x, app(var(x), var(x))), _), []).
test(memoised) :- solutions(F, fib(100, F), [354224848179261915075-0]).
test(interpreter) :- first_costs(solve((wet, cold)), [5, 6, 7, 9]).

:- end_tests(puzzles).

:- begin_tests(categorial_grammar).

c(Category, Meaning) --> [Word], { entry(Word, Category, Meaning) }.
c(X, M) --> c(X/Y, A^M), c(Y, A).
c(X, M) --> c(Y, A), c(X-Y, A^M).
entry(al, np, al).
entry(bea, np, bea).
entry(likes, (s-np)/np, Y^X^likes(X, Y)).
entry(thinks, (s-np)/s, S^X^thinks(X, S)).

test(categories_grow_on_the_way_down) :-
    solutions(M, phrase(c(s, M), [al, thinks, bea, likes, al]), [thinks(al, likes(bea, al))-0]),
    proofs(phrase(c(s, _), [al, likes]), 0).

:- end_tests(categorial_grammar).

:- begin_tests(quantifiers).

s(S) --> np(VP^S), vp(VP).
np(NP) --> det(N^NP), noun(N).
np((X^S)^S) --> [X], { memberchk(X, [al]) }.
det((X^P)^(X^Q)^all(X, P, Q)) --> [every].
det((X^P)^(X^Q)^some(X, P, Q)) --> [a].
noun(X^cat(X)) --> [cat].
noun(X^and(P, Q)) --> noun(X^P), [that], vp(X^Q).
vp(X^purrs(X)) --> [purrs].
vp(X^S) --> verb(X^IV), np(IV^S).
verb(X^Y^feeds(X, Y)) --> [feeds].

test(parses) :-
    solutions(S, phrase(s(S), [every, cat, that, purrs, feeds, a, cat]),
              [all(X, and(cat(X), purrs(X)), some(Y, cat(Y), feeds(X, Y)))-0]).
test(generates) :-
    once(abduce(phrase(s(all(x, and(cat(x), purrs(x)), feeds(x, al))), Words), _, _)),
    expect(Words == [every, cat, that, purrs, feeds, al]).

:- end_tests(quantifiers).

:- begin_tests(interpretation).

:- inconsistent person(X), thing(X).

sentence(E) --> noun_phrase(X), verb(E, X, Y), noun_phrase(Y).
noun_phrase(X) --> [the, Noun], { Entity =.. [Noun, X], Entity $ 5 }.
noun_phrase(X) --> [it], { thing(X) }.
noun_phrase(X) --> [she], { person(X) }.
verb(E, X, Y) --> [Verb], { Event =.. [Verb, E, X, Y], person(X), Event $ 2 }.
person(X) :- cook(X).
thing(X) :- pie(X).
text --> [] ; text, sentence(_), ['.'].
unused :- cook(_) $ 1, pie(_) $ 1.

test(pronouns_find_their_referents) :-
    once(abduce(phrase(text, [the, cook, baked, the, pie, '.', she, ate, it, '.']), Proof, Cost)),
    proof_assumptions(Proof, Set),
    expect(( Cost == 14, member(ate(_, X, Y) $ _, Set), member(baked(_, A, B) $ _, Set), X-Y == A-B,
             X \== Y )).
test(no_referent) :- costs(phrase(text, [she, ate, the, pie, '.']), []).

:- end_tests(interpretation).

:- begin_tests(event_calculus).

:- abducible happens(_, _) $ 1.
:- inconsistent happens(A, T), happens(B, T), A \== B.

holds(Fluent, T) :-
    Last is T-1,
    between(0, Last, S),
    starts(Event, Fluent, S),
    happens(Event, S),
    \+ clipped(S, Fluent, T).
clipped(S, Fluent, T) :- happens(Event, U), S < U, U < T, stops(Event, Fluent).
starts(unlock, unlocked, _).
starts(lock, locked, _).
starts(enter, inside, T) :- holds(unlocked, T).
stops(lock, unlocked).
stops(unlock, locked).

test(plan) :-
    best((holds(inside, 3), holds(locked, 3)), 3,
         [happens(unlock, 0) $ 1, happens(enter, 1) $ 1, happens(lock, 2) $ 1]).
test(too_little_time) :- costs((holds(inside, 2), holds(locked, 2)), []).

:- end_tests(event_calculus).

:- begin_tests(colouring).

:- abducible colour(_, red) $ 1, colour(_, green) $ 2, colour(_, blue) $ 3.
:- inconsistent colour(A, C), colour(B, C), borders(A, B).

borders(A, B) :- between(1, 15, A), B is A mod 15+1.
painted(Region) :- colour(Region, _).

test(odd_ring) :- numlist(1, 15, Regions), first_costs(maplist(painted, Regions), [], [24, 24]).

:- end_tests(colouring).
