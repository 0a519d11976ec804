:- module(networks,
          [ random_network/4,           % +Nodes, +MostValues, +MostRows, -Network
            network_clauses/2,          % +Network, -Clauses
            eliminated/4                % +Operation, +Network, +Findings, -Value
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3, numlist/3, reverse/2, selectchk/3, sum_list/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(yall)).
:- use_module(chance).

/** <module> Random Bayesian networks, and plain variable elimination

A network lists node(Number, Size, Parents, Rows), parents first. A row is
ParentValues-Probabilities. Values count from 1.
*/

:- op(650, xfx, $).

random_network(Count, MostValues, MostRows, Network) :-
    numlist(1, Count, Numbers),
    foldl(add_node(MostValues, MostRows), Numbers, [], Backwards),
    reverse(Backwards, Network).

% Parents are near, which keeps the elimination narrow.
add_node(MostValues, MostRows, Number, Nodes, [node(Number, Size, Parents, Rows)|Nodes]) :-
    ( Number mod 9 =:= 1 -> pick_between(2, MostValues, Size) ; pick_between(2, 3, Size) ),
    findall(Parent-Values,
            ( nth1(Back, Nodes, node(Parent, Values, _, _)), Back =< 4, one_in(2) ),
            Wanted),
    within(MostRows, Wanted, Chosen),
    pairs_keys_values(Chosen, Parents, Sizes),
    findall(Given-Row, ( maplist(between(1), Sizes, Given), random_row(Size, Row) ), Rows).

within(_, [], []).
within(Most, [Parent-Size|Wanted], Chosen) :-
    (   Size =< Most
    ->  Less is Most//Size,
        Chosen = [Parent-Size|Others],
        within(Less, Wanted, Others)
    ;   within(Most, Wanted, Chosen)
    ).

random_row(Size, Row) :-
    Others is Size-1,
    several(Others, Others, pick([0, 1, 1, 2, 3, 5, 40, 1000]), Some),
    shuffled([7|Some], Weights),
    sum_list(Weights, Sum),
    maplist({Sum}/[Weight, P]>>(P is Weight/float(Sum)), Weights, Row).

network_clauses(Network, [(:- use_module(library(abduce/probability)))|Clauses]) :-
    findall((value(Node, Value) :- Body),
            ( member(node(Node, _, Parents, Rows), Network),
              member(Given-Row, Rows),
              maplist([Parent, Known, value(Parent, Known)]>>true, Parents, Given, Conditions),
              findall(Each $ p(P), nth1(Each, Row, P), Alternatives),
              append(Conditions, [one_of(Node-Given, Value, Alternatives)], Goals),
              once(comma_list(Body, Goals))
            ),
            Clauses).

%!  eliminated(+Operation, +Network, +Findings, -Value)
%   The `sum` or the `max` over the states that agree with Findings, a list of Node-Value.

eliminated(Operation, Network, Findings, Value) :-
    maplist(factor(Findings), Network, Factors),
    foldl(eliminate(Operation, Network), Network, Factors, Constants),
    foldl([f([], Table), In, Out]>>( get_assoc([], Table, P), Out is In*P ), Constants, 1.0, Value).

factor(Findings, node(Node, _, Parents, Rows), f([Node|Parents], Table)) :-
    findall([Value|Given]-Kept,
            ( member(Given-Row, Rows),
              nth1(Value, Row, P),
              ( member(Node-Found, Findings), Found =\= Value -> Kept = 0.0 ; Kept = P )
            ),
            Pairs),
    list_to_assoc(Pairs, Table).

eliminate(Operation, Network, node(Node, Size, _, _), Factors, [f(Scope, Table)|Others]) :-
    partition({Node}/[f(Nodes, _)]>>memberchk(Node, Nodes), Factors, Touched, Others),
    findall(Each, ( member(f(Nodes, _), Touched), member(Each, Nodes) ), All),
    sort(All, Sorted),
    selectchk(Node, Sorted, Scope),
    findall(Values-Total,
            ( maplist(some_value(Network), Scope, Values, State),
              Template =.. [Operation, Product],
              aggregate_all(Template,
                            ( between(1, Size, Value), foldl(times([Node-Value|State]), Touched, 1.0, Product) ),
                            Total)
            ),
            Pairs),
    list_to_assoc(Pairs, Table).

some_value(Network, Node, Value, Node-Value) :-
    memberchk(node(Node, Size, _, _), Network),
    between(1, Size, Value).

times(State, f(Nodes, Table), Before, After) :-
    maplist(value_in(State), Nodes, Values),
    get_assoc(Values, Table, P),
    After is Before*P.

value_in(State, Node, Value) :-
    memberchk(Node-Value, State).
