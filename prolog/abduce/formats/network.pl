:- module(abduce_formats_network,
          [ network_clauses/2,          % +Nodes, -Clauses
            configurations/4            % +Place, +Node, +Domains, -Configurations
          ]).
:- set_module(base(system)).
:- use_module(input, [must_be_acyclic/1, refuse/3]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2, sum_list/2]).
:- use_module(library(prolog_code), [comma_list/2]).

:- op(650, xfx, $).

/** <module> From the tables of a network to clauses

A node is node(Place, Name, Values, Parents, Rows), and a row is
row(Place, ParentValues, Probabilities). Each row is one choice.
*/

%!  network_clauses(+Nodes:list(compound), -Clauses:list) is det.

network_clauses(Nodes, Clauses) :-
    findall(Name-uses(Place, Parents), member(node(Place, Name, _, Parents, _), Nodes), Uses),
    must_be_acyclic(Uses),
    foldl(node_clauses, Nodes, Clauses, []).

node_clauses(node(Place, Name, Values, Parents, Rows)) -->
    { must_differ(Values, Place, 'a value', Name),
      must_differ(Parents, Place, 'a parent', Name),
      maplist(parent_goal, Parents, Given, Goals),
      append(Goals, [table_row(Name, Given, Alternatives), one_of(Name-Given, Value, Alternatives)], All),
      once(comma_list(Body, All))
    },
    [node(Name, Values, Parents), (value(Name, Value) :- Body)],
    foldl(row_fact(Name, Values), Rows).

must_differ(Names, Place, What, Node) :-
    sort(Names, Set),
    ( same_length(Names, Set) -> true ; refuse(Place, '~w of ~w is named twice', [What, Node]) ).

parent_goal(Parent, Value, value(Parent, Value)).

row_fact(Name, Values, row(Place, Given, Numbers)) -->
    {   \+ same_length(Values, Numbers)
    ->  refuse(Place, 'a row of ~w must have one number for each value', [Name])
    ;   member(Number, Numbers),
        Number < 0
    ->  refuse(Place, 'a row of ~w has the negative number ~w', [Name, Number])
    ;   sum_list(Numbers, Sum),
        (   abs(Sum-1) =< 0.01 + 1.0e-12
        ->  foldl(alternative(Sum), Values, Numbers, Alternatives, [])
        ;   refuse(Place, 'a row of ~w sums to ~6g', [Name, Sum])
        )
    },
    [table_row(Name, Given, Alternatives)].

alternative(Sum, Value, Number) -->
    ( { Number > 0 } -> { Share is Number/Sum }, [Value $ p(Share)] ; [] ).

%!  configurations(+Place:compound, +Node, +Domains:list(list), -Configurations:list(list)) is det.
%
%   The last domain changes fastest. The node's own comes first, and counts only
%   for the limit.

configurations(Place, Node, [Own|Domains], Configurations) :-
    foldl(times_length, [Own|Domains], 1, Size),
    (   Size =< 4 000 000
    ->  findall(Given, maplist(member, Given, Domains), Configurations)
    ;   refuse(Place, 'the table of ~w has more than four million entries', [Node])
    ).

times_length(List, Before, After) :-
    length(List, Length),
    After is Before*Length.
