:- module(brute_force,
          [ believe/1,                  % +Clauses
            derivation/3,               % +Goal, +Depth, -Derivation
            merging_last/1,             % :Goal
            explanation_key/4,          % +Goal, +Literals, +Difs, -Key
            built_in/1,                 % +Goal
            program_clause/3,           % ?Head, ?Body, ?Number
            declared/2                  % ?Literal, ?Price
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [convlist/3, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, min_member/2, nth0/3, select/3, subset/2, sum_list/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(library(yall)).
:- use_module(effort).

/** <module> The meaning of a program, by trying everything

A direct reading of the language's definition that shares nothing with the
engine. Read a proof from left to right: each literal is proved by a clause,
reuses an assumption to its left, or is assumed and perhaps merged.

The state of a proof is s(Assumed, Difs, Denied): lists of Literal-Price, of
Left-Right pairs that must stay different, and of negated goals.
*/

:- op(650, xfx, $).

:- meta_predicate merging_last(0).

:- dynamic stored/4, declared/2, constraint/1, merges_wait/0.

%!  believe(+Clauses)
%   Clauses, with their declarations, become the program.

believe(Clauses) :-
    abolish_module_tables(brute_force),
    maplist(retractall, [stored(_, _, _, _), declared(_, _), constraint(_)]),
    maplist(store, Clauses).

store((:- abducible(Declarations))) :-
    !,
    comma_list(Declarations, List),
    forall(member(Literal $ Price, List), assertz(declared(Literal, Price))).
store((:- inconsistent(Goal))) :-
    !,
    assertz(constraint(Goal)).
store((:- _)) :-
    !.
store((Head :- Body)) :-
    !,
    functor(Head, Name, Arity),
    aggregate_all(count, stored(Name/Arity, _, _, _), Earlier),
    Number is Earlier+1,
    assertz(stored(Name/Arity, Head, Body, Number)).
store(Fact) :-
    store((Fact :- true)).

program_clause(Literal, Body, Number) :-
    functor(Literal, Name, Arity),
    stored(Name/Arity, Head, Body, Number),
    unify_with_occurs_check(Literal, Head).

%!  derivation(+Goal, +Depth, -Derivation) is nondet.
%
%   Derivation is derivation(Cost, Key, Steps). Key names the explanation.
%   Steps lists, in preorder, Name/Arity-Number for each clause and `leaf`
%   for each literal that is assumed or reused. Depth is a number, `inf`, or
%   `tabled` for cyclic programs whose assumptions are ground: that gives
%   each explanation at its lowest cost at least, and no Steps.

derivation(Goal, Depth, derivation(Cost, Key, Steps)) :-
    b_setval(inherited, none),
    phrase(prove(Goal, Depth, s([], [], []), s(Assumed, Difs, Denied)), Trace),
    (   merges_wait
    ->  merged(Assumed)
    ;   true
    ),
    spend,
    still_different(Difs),
    lowest_prices(Assumed, Own),
    defence(Own, Difs, Denied, Defence),
    append(Own, Defence, Paid),
    pairs_keys_values(Paid, Literals, Prices),
    penalties(Trace, Penalties),
    sum_list([Penalties|Prices], Cost),
    explanation_key(Goal, Literals, Difs, Key),
    findall(Step, ( member(Step, Trace), Step \= penalty(_) ), Steps).

prove(true, _, S, S) --> !.
prove((A,B), Depth, S0, S) --> !, prove(A, Depth, S0, S1), prove(B, Depth, S1, S).
prove((A;B), Depth, S0, S) --> !, ( prove(A, Depth, S0, S) ; prove(B, Depth, S0, S) ).
prove(call(Goal), Depth, S0, S) --> !, prove(Goal, Depth, S0, S).
prove(X=Y, _, S, S) --> !, { unify_with_occurs_check(X, Y) }.
prove(Test, _, S, S) --> { built_in(Test) }, !, { Test }.
prove(penalty(Cost), _, S, S) --> !, [penalty(Cost)].
prove(dif(X, Y), _, s(A, Difs, N), s(A, [X-Y|Difs], N)) --> !, { X \== Y }.
prove(\+ Goal, _, s(A, D, Denied), s(A, D, [Goal|Denied])) --> !.
prove(Literal $ Cost, Depth, S0, S) -->
    !,
    { b_getval(inherited, Inherited),
      mapsubterms({Inherited}/[Term, Inherited]>>(Term == inherited), Cost, Price)
    },
    (   { b_setval(inherited, Price) },
        prove(Literal, Depth, S0, S),
        { b_setval(inherited, Inherited) }
    ;   assume(Literal, Price, S0, S)
    ).
prove(Literal, Depth, S0, S) -->
    { spend },
    (   by_clause(Literal, Depth, S0, S)
    ;   { earlier(Literal, S0), S = S0 },
        [leaf]
    ;   { declared(Pattern, Price), unify_with_occurs_check(Literal, Pattern) },
        assume(Literal, Price, S0, S)
    ).

assume(Literal, Expression, s(Assumed, D, N), s([Literal-Price|Assumed], D, N)) -->
    { Price is Expression,
      ( true ; \+ merges_wait, earlier(Literal, s(Assumed, D, N)) )
    },
    [leaf].

earlier(Literal, s(Assumed, _, _)) :-
    member(Earlier-_, Assumed),
    unify_with_occurs_check(Literal, Earlier).

%!  merging_last(:Goal)
%   Prolog's goals may or may not see what merging binds. Inside Goal they do not.

merging_last(Goal) :-
    setup_call_cleanup(assertz(merges_wait), once(Goal), retractall(merges_wait)).

merged([]).
merged([Literal-_|Before]) :-
    ( true ; earlier(Literal, s(Before, _, _)) ),
    merged(Before).

by_clause(Literal, tabled, S0, S) -->
    !,
    { tidy(S0, S1),
      cheapest(Literal, S1, S, Penalties)
    },
    [penalty(Penalties)].
by_clause(Literal, Depth, S0, S) -->
    { below(Depth, Below),
      program_clause(Literal, Body, Number),
      functor(Literal, Name, Arity)
    },
    [Name/Arity-Number],
    prove(Body, Below, S0, S).

built_in(nonvar(_)).
built_in(_ == _).
built_in(_:_).

below(inf, inf) :- !.
below(Depth, Below) :-
    Depth > 0,
    Below is Depth-1.

:- table cheapest(_, _, _, min).

cheapest(Literal, S0, S, Penalties) :-
    program_clause(Literal, Body, _),
    prove(Body, tabled, S0, S1, Trace, []),
    spend,
    tidy(S1, S),
    penalties(Trace, Penalties).

tidy(s(Assumed, Difs, Denied), s(Paid, Open, Set)) :-
    lowest_prices(Assumed, Paid),
    open_difs(Difs, Open),
    sort(Denied, Set).

penalties(Trace, Sum) :-
    aggregate_all(sum(Cost), member(penalty(Cost), Trace), Sum).

lowest_prices(Assumed, Paid) :-
    msort(Assumed, Sorted),
    sort(1, @<, Sorted, Paid).

still_different(Difs) :-
    \+ ( member(X-Y, Difs), X == Y ).

open_difs(Difs, Open) :-
    still_different(Difs),
    include(undecided, Difs, Undecided),
    sort(Undecided, Open).

undecided(X-Y) :-
    \+ \+ unify_with_occurs_check(X, Y).

                 /*******************************
                 *   NEGATION AND CONSTRAINTS   *
                 *******************************/

% Tries every set of what the checks offer.
defence(Own, Difs, Denied, Defence) :-
    pairs_keys(Own, Literals),
    (   \+ refuted(Literals, Difs, Denied)
    ->  Defence = []
    ;   term_variables(Literals, Unknowns),
        findall(Set, ( name_unknowns(Unknowns), least_defence(Literals, Difs, Denied, Set) ), Sets),
        member(Named, Sets),
        mapsubterms(unknown_in(Unknowns), Named, Defence)
    ).

name_unknowns(Term) :-
    numbervars(Term, 0, _, [functor_name(unknown)]).

unknown_in(Unknowns, unknown(Number), Variable) :-
    nth0(Number, Unknowns, Variable).

least_defence(Facts, Difs, Denied, Set) :-
    offers(Facts, Denied, [], Offers),
    (   length(Offers, Count), Count > 7
    ->  throw(unaffordable)
    ;   true
    ),
    findall(Some,
            ( some_of(Offers, Some), spend, pairs_keys(Some, More), append(More, Facts, All), \+ refuted(All, Difs, Denied) ),
            Passing),
    member(Set, Passing),
    \+ ( member(Part, Passing), Part \== Set, subset(Part, Set) ).

some_of([], []).
some_of([One|All], Some) :-
    some_of(All, Others),
    ( Some = Others ; Some = [One|Others] ).

offers(Facts, Denied, Known, Offers) :-
    pairs_keys(Known, More),
    append(Facts, More, All),
    findall(Literal-Price,
            ( ( member(Goal, Denied) ; constraint(Goal) ), reaches(Goal, even, All, Literal-Price), \+ memberchk(Literal, Facts) ),
            Found),
    lowest_prices(Found, Lowest),
    (   Lowest == Known
    ->  Offers = Known
    ;   offers(Facts, Denied, Lowest, Offers)
    ).

% An offer with a variable is an error or is bound later, and this does not tell which.
reaches(Goal, Polarity, Facts, Literal-Price) :-
    supposed(Goal, Polarity, Facts, Outcome),
    Outcome = reached(Literal, Cost, Where),
    (   ground(Literal)
    ->  Price is Cost
    ;   Where == odd,
        throw(unaffordable)
    ).

% Outcome is `holds` if Goal could hold, or else names a place on the way.
supposed((A, B), Polarity, Facts, Outcome) :-
    !,
    supposed(A, Polarity, Facts, First),
    ( First == holds -> supposed(B, Polarity, Facts, Outcome) ; Outcome = First ).
supposed((A ; B), Polarity, Facts, Outcome) :-
    !,
    ( supposed(A, Polarity, Facts, Outcome) ; supposed(B, Polarity, Facts, Outcome) ).
supposed(call(Goal), Polarity, Facts, Outcome) :-
    !,
    supposed(Goal, Polarity, Facts, Outcome).
supposed(\+ Goal, Polarity, Facts, Outcome) :-
    !,
    (   Outcome = holds
    ;   select(Polarity, [even, odd], [Reversed]),
        supposed(Goal, Reversed, Facts, Outcome),
        Outcome \== holds
    ).
supposed(Literal $ Cost, Polarity, Facts, Outcome) :-
    !,
    ( offered(Literal, Cost, Polarity, Outcome) ; supposed(Literal, Polarity, Facts, Outcome) ).
supposed(Goal, _, Facts, holds) :-
    memberchk(Goal, [true, _=_, _\==_, penalty(_), dif(_, _)]),
    !,
    holds(Goal, Facts, [], Difs),
    still_different(Difs).
supposed(Literal, Polarity, Facts, Outcome) :-
    supposed_literal(Literal, Polarity, Facts, Outcome).

:- table supposed_literal/4.

supposed_literal(Literal, _, Facts, holds) :-
    member(Literal, Facts).
supposed_literal(Literal, Polarity, _, Outcome) :-
    declared(Literal, Cost),
    offered(Literal, Cost, Polarity, Outcome).
supposed_literal(Literal, Polarity, Facts, Outcome) :-
    program_clause(Literal, Body, _),
    supposed(Body, Polarity, Facts, Outcome).

offered(Literal, Cost, Polarity, reached(Literal, Cost, Polarity)).
offered(Literal, _, _, holds) :-
    ground(Literal).

refuted(Facts, Difs, Denied) :-
    name_unknowns(Facts),
    ( member(Goal, Denied) ; constraint(Goal) ),
    holds(Goal, Facts, Difs, Pending),
    still_different(Pending).

holds(true, _, D, D) :- !.
holds((A,B), Facts, D0, D) :- !, holds(A, Facts, D0, D1), holds(B, Facts, D1, D).
holds((A;B), Facts, D0, D) :- !, ( holds(A, Facts, D0, D) ; holds(B, Facts, D0, D) ).
holds(call(Goal), Facts, D0, D) :- !, holds(Goal, Facts, D0, D).
holds(X=Y, _, D, D) :- !, unify_with_occurs_check(X, Y).
holds(X\==Y, _, D, D) :- !, X \== Y.
holds(penalty(_), _, D, D) :- !.
holds(dif(X, Y), _, D, [X-Y|D]) :- !.
holds(\+ Goal, Facts, D, D) :- !, \+ ( holds(Goal, Facts, D, Pending), still_different(Pending) ).
holds(Literal $ _, Facts, D0, D) :- !, holds(Literal, Facts, D0, D).
holds(Literal, Facts, D0, D) :-
    follows(Literal, Facts, Difs),
    append(Difs, D0, D).

:- table follows/3.

follows(Literal, Facts, []) :-
    member(Literal, Facts).
follows(Literal, Facts, Open) :-
    program_clause(Literal, Body, _),
    holds(Body, Facts, [], Difs),
    open_difs(Difs, Open).

                 /*******************************
                 *        UP TO RENAMING        *
                 *******************************/

%!  explanation_key(+Goal, +Literals, +Difs, -Key) is det.
%
%   Key is e(Goal, Literals, Difs), ground, and the same for explanations
%   that differ only in order and in the names of variables. A dif on a
%   variable of neither Goal nor Literals can always be met, and is left out.

explanation_key(Goal, Literals, Difs, Key) :-
    convlist(equations, Difs, Pending),
    findall(e(Goal, Order, Visible),
            ( numbervars(Goal, 0, Next),
              least_first(Literals, Next, Order),
              include(ground, Pending, Ground),
              maplist(normal_dif, Ground, Normal),
              sort(Normal, Visible)
            ),
            Keys),
    min_member(Key, Keys).

equations(X-Y, Equations) :-
    undecided(X-Y),
    unifiable(X, Y, Equations).

normal_dif(Equations, Normal) :-
    maplist(oriented, Equations, Oriented),
    sort(Oriented, Normal).

oriented(X=Y, Sides) :-
    msort([X, Y], Sides).

least_first([], _, []).
least_first([First|Others], Next0, [Literal|Order]) :-
    findall(Each, ( member(Each, [First|Others]), numbervars(Each, Next0, _) ), Named),
    min_member(Least, Named),
    select(Literal, [First|Others], Rest),
    numbervars(Literal, Next0, Next),
    Literal == Least,
    least_first(Rest, Next, Order).
