:- module(abduce_proof_folding,
          [ shown_steps/3               % +Graph, +Assumptions, -Shown
          ]).
:- set_module(base(system)).
:- use_module(graph, [graph_foldl/4, graph_notes/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Which steps of a large proof a picture shows
*/

%!  shown_steps(+Graph:compound, +Assumptions:list, -Shown:compound) is det.
%
%   Shown has for each node `whole`, `folded` if its children are left out, or `hidden`.

shown_steps(Graph, Assumptions, Shown) :-
    Graph = graph(Root, Size),
    graph_notes(Graph, Shown),
    (   Size > 100,
        Assumptions \== []
    ->  graph_notes(Graph, Matters),
        matter([Root], Matters),
        graph_foldl(show_children(Matters), Graph, Shown, _),
        Rest = hidden
    ;   Rest = whole
    ),
    term_variables(Shown, Unmarked),
    maplist(=(Rest), Unmarked).

% A node matters if it leads to a cost or a word. It is settled after its children.
matter([], _).
matter([Job|Jobs], Matters) :-
    (   Job = settle(node(Id, Step, Children, _))
    ->  (   (   Children == [],
                \+ memberchk(Step, [rule(_), called(_), and])
            ;   member(node(Child, _, _, _), Children),
                arg(Child, Matters, true)
            )
        ->  arg(Id, Matters, true)
        ;   arg(Id, Matters, false)
        ),
        Next = Jobs
    ;   Job = node(Id, _, Children, _),
        arg(Id, Matters, Known),
        ( var(Known) -> append(Children, [settle(Job)|Jobs], Next) ; Next = Jobs )
    ),
    matter(Next, Matters).

show_children(Matters, node(Id, _, Children, _), Shown, Shown) :-
    (   arg(Id, Matters, true)
    ->  arg(Id, Shown, whole),
        maplist(show(Matters, Shown), Children)
    ;   true
    ).

show(Matters, Shown, node(Id, _, Children, _)) :-
    ( ( Children == [] ; arg(Id, Matters, true) ) -> arg(Id, Shown, whole) ; arg(Id, Shown, folded) ).
