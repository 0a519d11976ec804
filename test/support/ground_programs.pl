:- module(ground_programs,
          [ ground_program/2,           % +Features, -Case
            network_program/1,          % -Case
            sets_within/4               % +Clauses, +Goal, +Most, -Pairs
          ]).
:- use_module(library(abduce)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(chance).

/** <module> Ground programs with dozens of assumptions, and their explanations

These have far too many derivations to list. The oracle builds each atom's
sets of assumptions from those of its rules' bodies, up to a cost.
*/

%!  ground_program(+Features, -Case)
%   Its atoms are n(1) to n(18), and its assumptions h(1) to h(40).

ground_program(Features, case(Clauses, (n(18), n(17), n(16)))) :-
    findall(Price, ( between(1, 40, _), price(Features, Price) ), Prices),
    findall((n(N) :- Body),
            ( between(1, 18, N), pick_between(2, 3, Count), between(1, Count, _),
              several(1, 2, literal(Features, Prices, N), Literals), once(comma_list(Body, Literals)) ),
            Rules),
    findall((:- inconsistent Body),
            ( memberchk(constraints, Features), between(1, 12, _), constraint(Features, Body) ),
            Constraints),
    append([[(:- dynamic h/1)], Rules, Constraints], Clauses).

price(Features, Price) :-
    (   memberchk(floats, Features)
    ->  pick_between(100, 900, N),
        Price is sqrt(N)
    ;   memberchk(equal, Features)
    ->  Price = 1
    ;   pick_between(2, 12, Price)
    ).

literal(Features, Prices, Head, Literal) :-
    findall(Weight-Kind, kind(Features, Head, Weight, Kind), Kinds),
    pick_weighted(Kinds, Kind),
    pick_between(1, 40, N),
    nth1(N, Prices, Price),
    of_kind(Kind, Head, N, Price, Literal).

kind(_, _, 8, assumed).
kind(_, Head, 8, lower) :- Head > 3.
kind(Features, _, 1, Kind) :-
    member(Kind, [penalty, dearer, negated, any]),
    memberchk(Kind, Features).

of_kind(assumed, _, N, Price, h(N) $ Price).
of_kind(dearer, _, N, Price, h(N) $ Dearer) :- Dearer is Price+2.
of_kind(negated, _, N, _, \+ h(N)).
of_kind(penalty, _, N, _, penalty(Cost)) :- Cost is 1 + N mod 3.
of_kind(any, _, N, _, n(Any)) :- Any is 1 + N mod 18.
of_kind(lower, Head, _, _, n(Lower)) :-
    High is Head-1,
    pick_between(1, High, Lower).

constraint(Features, (h(A), Second)) :-
    pick_between(1, 40, A),
    pick_between(1, 40, B),
    (   memberchk(negated, Features),
        one_in(4)
    ->  Second = (\+ h(B))
    ;   Second = h(B)
    ).

%!  network_program(-Case)
%   Seven variables, each with a table of prices by its parents' values.

network_program(case([(:- inconsistent state(N, A), state(N, B), A \== B)|Rules], Goal)) :-
    findall(Rule, ( between(1, 7, Node), node_rule(Node, Rule) ), Rules),
    Goal = (n(7-1), ( n(6-1) ; n(6-2) ), ( n(5-2) ; n(5-3) )).

node_rule(Node, (n(Node-Value) :- Body)) :-
    findall(Parent, ( between(1, Node, Parent), Parent < Node, Parent > Node-4, one_in(2) ), Parents),
    maplist([Parent, n(Parent-Given)]>>between(1, 3, Given), Parents, Causes),
    between(1, 3, Value),
    \+ one_in(6),
    pick_between(100, 900, Square),
    Price is sqrt(Square),
    append(Causes, [state(Node, Value) $ 0, row(Node, Value, Causes) $ Price], Literals),
    once(comma_list(Body, Literals)).

%!  sets_within(+Clauses, +Goal, +Most, -Pairs)
%   Pairs holds Set-Cost for each explanation that costs at most Most.

sets_within(Clauses, Goal, Most, Pairs) :-
    findall(Literal-Price,
            ( member((_ :- Body), Clauses), part(Body, Literal $ Price) ), Priced),
    msort(Priced, Sorted),
    sort(1, @<, Sorted, Cheapest),
    list_to_assoc(Cheapest, Least),
    findall(Body, member((:- inconsistent Body), Clauses), Constraints),
    empty_assoc(Empty),
    Limits = limits(Most, Least),
    saturate(Clauses, Limits, Empty, Table),
    uses(Goal, Limits, Table, Uses),
    findall(Set-Cost,
            ( member(use(Prices, Denied)-Penalties, Uses),
              pairs_keys_values(Prices, Set, Paid),
              ord_disjoint(Set, Denied),
              \+ ( member(Constraint, Constraints), holds(Constraint, Set) ),
              sum_list([Penalties|Paid], Cost),
              Cost =< Most
            ),
            All),
    lowest(All, Pairs).

part((A, B), Part) :- !, ( part(A, Part) ; part(B, Part) ).
part(Part, Part).

holds((A, B), Set) :- !, holds(A, Set), holds(B, Set).
holds(\+ A, Set) :- !, \+ holds(A, Set).
holds(A \== B, _) :- !, A \== B.
holds(Literal, Set) :- member(Literal, Set).

lowest(Pairs, Lowest) :-
    msort(Pairs, Sorted),
    sort(1, @<, Sorted, Lowest).

saturate(Clauses, Limits, Table0, Table) :-
    foldl(apply_rule(Limits), Clauses, Table0, Table1),
    assoc_to_list(Table0, Before),
    (   assoc_to_list(Table1, Before)
    ->  Table = Table0
    ;   saturate(Clauses, Limits, Table1, Table)
    ).

apply_rule(Limits, (Head :- Body), Table0, Table) :-
    !,
    uses((Head ; Body), Limits, Table0, Uses),
    put_assoc(Head, Table0, Uses, Table).
apply_rule(_, _, Table, Table).

% A use is use(Prices, Denied)-Penalties.
uses(n(N), _, Table, Uses) :- ( get_assoc(n(N), Table, Uses) -> true ; Uses = [] ).
uses(Literal $ Price, _, _, [use([Literal-Price], [])-0]).
uses(\+ Literal, _, _, [use([], [Literal])-0]).
uses(penalty(Cost), _, _, [use([], [])-Cost]).
uses((A ; B), Limits, Table, Uses) :-
    uses(A, Limits, Table, Left),
    uses(B, Limits, Table, Right),
    append(Left, Right, All),
    lowest(All, Uses).
uses((A, B), Limits, Table, Uses) :-
    uses(A, Limits, Table, Left),
    uses(B, Limits, Table, Right),
    length(Left, Rows),
    length(Right, Columns),
    (   Rows*Columns > 40000
    ->  throw(unaffordable)
    ;   findall(Use, ( member(L, Left), member(R, Right), joined(Limits, L, R, Use) ), All)
    ),
    lowest(All, Uses).

joined(limits(Most, Least), use(Prices1, Denied1)-First, use(Prices2, Denied2)-Second,
       use(Prices, Denied)-Penalties) :-
    ord_union(Prices1, Prices2, Both),
    sort(1, @<, Both, Prices),
    \+ nextto(state(Node, _)-_, state(Node, _)-_, Prices),
    Penalties is First+Second,
    foldl(add_least(Least), Prices, Penalties, Bound),
    Bound =< Most,
    ord_union(Denied1, Denied2, Denied).

add_least(Least, Literal-_, Sum0, Sum) :-
    get_assoc(Literal, Least, Price),
    Sum is Sum0+Price.
