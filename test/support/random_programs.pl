:- module(random_programs,
          [ random_program/2,           % +Features, -Case
            completed/2                 % +Case, -Clauses
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(chance).

/** <module> Small random abduction problems

Features is a list that may hold:

  | variables   | literals have arguments                               |
  | functions   | arguments may be f(Term); named twice, g(A, B) too    |
  | grounded    | variables are bound before they are assumed or tested |
  | recursion   | rules may call any rule of their own layer            |
  | negation    | literals are negated; named twice, negations are too  |
| tests       | rules call nonvar/1 and ==/2                          |
  | tolls       | every rule begins with penalty(1)                     |
  | plain       | nothing is assumable                                  |
  | penalties, floats, declared, dif, constraints, chains | as named |

Only the lower layer of rules (q, r) is negated, so negation is stratified.
*/

:- op(650, xfx, $).

upper([p1/1, p2/2, p3/1, p4/0]).
lower([q/1, r/0]).
assumables([a/1, b/2, c/0, d/1]).

random_program(Features, case(Clauses, Goal)) :-
    upper(Upper),
    lower(Lower),
    append(Upper, Lower, Predicates),
    maplist(definition(Features), Predicates, Definitions),
    maplist(declarations(Features), [declared, constraints, chains], Declarations),
    append(Declarations, Directives),
    append([Directives|Definitions], Clauses),
    random_goal(Features, Goal).

random_goal(Features, Goal) :-
    Scope = scope(Features, [_, _], goal),
    literal(Scope, [p1/1, p2/2], First),
    several(0, 2, item(Scope), Rest),
    comma_list(Goal, [First|Rest]).

definition(Features, Predicate, Clauses) :-
    several(1, 3, random_clause(Features, Predicate), Clauses).

random_clause(Features, Predicate, (Head :- Body)) :-
    Scope = scope(Features, [_, _, _], Predicate),
    literal(Scope, [Predicate], Head),
    (   negatable(Predicate), \+ has(Scope, plain)
    ->  pick([assumption, fact], Kind),
        item(Kind, Scope, First),
        several(0, 1, item(Scope), Rest),
        Items = [First|Rest]
    ;   pick([0, 1, 1, 2, 2, 2, 3], N),
        several(N, N, item(Scope), Items)
    ),
    (   has(Scope, tolls)
    ->  comma_list(Body, [penalty(1)|Items])
    ;   Items == []
    ->  Body = true
    ;   comma_list(Body, Items)
    ).

negatable(Predicate) :-
    lower(Lower),
    memberchk(Predicate, Lower).

has(scope(Features, _, _), Feature) :-
    memberchk(Feature, Features).

item(Scope, Item) :-
    findall(Weight-Kind, kind(Scope, Kind, Weight), Kinds),
    pick_weighted(Kinds, Kind),
    item(Kind, Scope, Item).

kind(Scope, rule, 9)         :- callees(Scope, [_|_]).
kind(Scope, assumed_rule, 1) :- callees(Scope, [_|_]), \+ has(Scope, plain).
kind(Scope, assumption, 10)  :- \+ has(Scope, plain).
kind(Scope, fact, 3)         :- \+ has(Scope, plain).
kind(Scope, penalty, 3)      :- has(Scope, penalties).
kind(Scope, unify, 1)        :- has(Scope, variables).
kind(Scope, test, 5)         :- has(Scope, tests).
kind(Scope, dif, 4)          :- has(Scope, dif).
kind(Scope, negation, 3)     :- has(Scope, negation), Scope \= scope(_, _, r/0).
kind(Scope, double, 6)       :- Scope = scope(Features, _, Caller), \+ negatable(Caller),
                                include(==(negation), Features, [_, _]).
kind(_,     either, 1).
kind(_,     call, 1).

item(rule, Scope, Literal) :-
    callees(Scope, Callees),
    literal(Scope, Callees, Literal).
item(assumed_rule, Scope, Item) :-
    item(rule, Scope, Literal),
    price(Scope, Price),
    grounded(Scope, Literal $ Price, Item).
item(assumption, Scope, Item) :-
    item(fact, Scope, Literal),
    price(Scope, Price),
    grounded(Scope, Literal $ Price, Item).
item(fact, Scope, Literal) :-
    assumables(Assumables),
    literal(Scope, Assumables, Literal).
item(penalty, Scope, penalty(Cost)) :-
    price(Scope, Cost).
item(unify, Scope, X=Term) :-
    variable(Scope, X),
    term(Scope, Term).
item(test, Scope, Test) :-
    variable(Scope, X),
    term(Scope, Term),
    pick([nonvar(X), nonvar(X), X == Term], Test).
item(dif, Scope, Item) :-
    variable(Scope, X),
    term(Scope, Term),
    grounded(Scope, dif(X, Term), Item).
item(negation, scope(_, _, q/1), \+ r) :-
    !.
item(negation, Scope, Item) :-
    condition(Scope, Literal),
    grounded(Scope, \+ Literal, Item).
item(double, Scope, Item) :-
    maplist(condition(Scope), [First, Second]),
    item(fact, Scope, Third),
    price(Scope, Price),
    pick([\+ \+ First, \+ (First, \+ Second), \+ (\+ First, \+ Third $ Price), \+ \+ (Third $ Price, \+ First)], Negation),
    grounded(Scope, Negation, Item).
item(either, Scope, (Left;Right)) :-
    item(Scope, Left),
    item(Scope, Right).
item(call, Scope, call(Item)) :-
    item(Scope, Item).

condition(Scope, Literal) :-
    assumables(Assumables),
    lower(Lower),
    append(Assumables, Lower, Predicates),
    literal(Scope, Predicates, Literal).

callees(Scope, Callees) :-
    Scope = scope(_, _, Caller),
    upper(Upper),
    lower(Lower),
    append([[goal], Upper, Lower], All),
    once(append(_, [Caller|Later], All)),
    (   has(Scope, recursion), memberchk(Caller, Upper)
    ->  append(Upper, Lower, Callees)
    ;   has(Scope, recursion), negatable(Caller)
    ->  Callees = [Caller|Later]
    ;   Callees = Later
    ).

grounded(Scope, Item, Grounded) :-
    (   has(Scope, grounded)
    ->  term_variables(Item, Variables),
        foldl(bound_first, Variables, Item, Grounded)
    ;   Grounded = Item
    ).

bound_first(Variable, Item, (thing(Variable), Item)).

literal(Scope, Predicates, Literal) :-
    pick(Predicates, Name/Arity),
    (   has(Scope, variables)
    ->  several(Arity, Arity, term(Scope), Arguments)
    ;   Arguments = []
    ),
    Literal =.. [Name|Arguments].

term(Scope, Term) :-
    (   has(Scope, functions), one_in(7)
    ->  Term = f(Inner),
        term(Scope, Inner)
    ;   Scope = scope(Features, _, _), include(==(functions), Features, [_, _]), one_in(5)
    ->  Term = g(Left, Right),
        maplist(term(Scope), [Left, Right])
    ;   one_in(3)
    ->  pick([k, l], Term)
    ;   variable(Scope, Term)
    ).

variable(scope(_, Variables, _), Variable) :-
    pick(Variables, Variable).

price(Scope, Price) :-
    pick_between(0, 6, Whole),
    (   has(Scope, floats)
    ->  Price is Whole*0.75
    ;   Price = Whole
    ).

declarations(Features, Kind, Directives) :-
    (   memberchk(Kind, Features)
    ->  most(Kind, Most),
        several(1, Most, declaration(Kind, Features), Directives)
    ;   Directives = []
    ).

declaration(declared, Features, (:- abducible(Literal $ Price))) :-
    (   memberchk(grounded, Features)
    ->  Scope = scope(Features, [k, l], goal)
    ;   Scope = scope(Features, [_, _], goal)
    ),
    item(fact, Scope, Literal),
    price(Scope, Price).
declaration(constraints, Features, (:- inconsistent(Goal))) :-
    Scope = scope(Features, [X, Y], goal),
    several(2, 2, condition(Scope), Conditions),
    (   has(Scope, dif), one_in(2)
    ->  append(Conditions, [dif(X, Y)], Items)
    ;   has(Scope, negation), one_in(3)
    ->  Conditions = [First, Second],
        Items = [First, \+ Second]
    ;   Items = Conditions
    ),
    comma_list(Goal, Items).
declaration(chains, _, (:- chain_predicate(Declaration))) :-
    pick([(p1/1, p2/2, p3/1, q/1), (p1/1, p2/2 as key(2), p3/1), p2/2, (p1/1, p3/1)], Declaration).

most(declared, 3).
most(constraints, 3).
most(chains, 1).

%!  completed(+Case, -Clauses)
%
%   Adds what keeps a case well-formed however it has been shrunk: every
%   predicate is known, and a, b, c and d are assumable.

completed(case(Given, Goal), Clauses) :-
    upper(Upper),
    lower(Lower),
    assumables(Assumables),
    append(Upper, Lower, Rules),
    findall((:- dynamic(Name/Arity)),
            ( used(Rules, Given-Goal, Literal),
              \+ memberchk((Literal :- _), Given),
              functor(Literal, Name, Arity)
            ),
            Empty),
    findall((unused :- Literal $ 1), used(Assumables, Given-Goal, Literal), Marks),
    append([Empty, Given, Marks, [thing(k), thing(l)]], Clauses).

used(Predicates, Term, Literal) :-
    member(Name/Full, Predicates),
    setof(Arity, member(Arity, [0, Full]), Arities),
    member(Arity, Arities),
    functor(Literal, Name, Arity),
    \+ \+ ( sub_term(Part, Term), subsumes_term(Literal, Part) ).
