:- module(abduce_proof_graph,
          [ proof_graph/2,              % +Proof, -Graph
            graph_foldl/4,              % :Goal, +Graph, +State0, -State
            graph_notes/2,              % +Graph, -Notes
            graph_assumptions/3,        % +Graph, -Assumptions, -Notes
            graph_penalties/2,          % +Graph, -Penalties
            relieve_stacks/1            % +Id
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(error), [instantiation_error/1, type_error/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> A proof with its sharing made explicit

A proof can be exponentially larger as a tree than in memory, and Prolog
gives a term no identity to look it up by. So every view of a proof
starts from a graph in which each shared part has one number:

    graph(Root, Size)
    node(Id, Step, Children, Shared)

Id counts the nodes from 1 to Size, in order of first use. Shared is
`true` if the node is reached more than once, and is unbound otherwise.
Step is a leaf of the proof as it stands, or one of `rule(Literal)`,
`phrase(Literal)` for a non-terminal, `and`, `repaired(Edits)`, `defended`,
and `defence(Checks)` above each assumption of a defence.

A proof a million deep fills a good part of the default stacks, so the
walks here are frugal.
*/

:- meta_predicate graph_foldl(3, +, +, -).

%!  proof_graph(+Proof, -Graph) is det.
%
%   Takes time linear in the size of Proof in memory.
%
%   @error type_error(proof, Part) if Part is no proof.

proof_graph(Proof, graph(Root, Size)) :-
    (   acyclic_term(Proof)
    ->  true
    ;   type_error(acyclic_term, Proof)
    ),
    add_nodes([Proof], [Root], done, 0, Size, none, Marks),
    unmark(Marks).

% add_nodes(+Parts, -Siblings, +Pending, +Count, -Size, +Marks0, -Marks) keeps
% its own stack, Pending. While it runs, each rule that it has met holds a
% mark in place of its source. A copy to mark would double the memory.
add_nodes([], [], Pending, Count, Size, Marks0, Marks) :-
    (   Pending = pending(Parts, Siblings, Outer)
    ->  add_nodes(Parts, Siblings, Outer, Count, Size, Marks0, Marks)
    ;   Size = Count,
        Marks = Marks0
    ).
add_nodes([Part|Parts], [Node|Siblings], Pending, Count, Size, Marks0, Marks) :-
    (   marked(Part, Node)
    ->  arg(4, Node, true),
        add_nodes(Parts, Siblings, Pending, Count, Size, Marks0, Marks)
    ;   checked_step(Part, Step, Inner),
        Id is Count + 1,
        relieve_stacks(Id),
        Node = node(Id, Step, Children, _),
        mark(Part, Node, Marks0, Marks1),
        (   Parts == []
        ->  Siblings = [],
            Outer = Pending
        ;   Outer = pending(Parts, Siblings, Pending)
        ),
        add_nodes(Inner, Children, Outer, Id, Size, Marks1, Marks)
    ).

% Two rules can share the cell of their source, and so see each other's mark.
marked(Part, Node) :-
    nonvar(Part),
    Part = rule(_, _, Mark),
    nonvar(Mark),
    Mark = '$mark'(Rule, _, Node, _),
    same_term(Rule, Part).

mark(Part, Node, Marks0, Marks) :-
    (   Part = rule(_, _, Held)
    ->  source(Held, Source),
        Marks = '$mark'(Part, Source, Node, Marks0),
        setarg(3, Part, Marks)
    ;   Marks = Marks0
    ).

source(Held, Source) :-
    (   Held = '$mark'(_, Source, _, _)
    ->  true
    ;   Source = Held
    ).

unmark(none).
unmark('$mark'(Rule, Source, _, Marks)) :-
    setarg(3, Rule, Source),
    unmark(Marks).

checked_step(Proof, Step, Parts) :-
    (   var(Proof)
    ->  instantiation_error(Proof)
    ;   step(Proof, Step, Parts),
        is_list(Parts)
    ->  true
    ;   type_error(proof, Proof)
    ).

step(rule(Literal, Parts, Held), Step, Parts) :-
    callable(Literal),
    nonvar(Held),
    source(Held, Source),
    (   names_non_terminal(Source)
    ->  Step = phrase(Literal)
    ;   Step = rule(Literal)
    ).
step(and(Parts), and, Parts).
step(repaired(Edits, Proof), repaired(Edits), [Proof]) :-
    is_list(Edits).
step(defended(Assumed, Proof), defended, [Proof|Members]) :-
    is_list(Assumed),
    maplist(defence_member, Assumed, Members).
step('$defence'(Assumed), defence(_), [Assumed]).
step(Leaf, Leaf, []) :-
    leaf(Leaf).

defence_member(Assumed, '$defence'(Assumed)).

leaf(word(_)).
leaf(assumed(_, Price)) :- number(Price).
leaf(reused(_)).
leaf(called(_)).
leaf(penalty(Cost))     :- number(Cost).
leaf(missing(_, Cost))  :- number(Cost).
leaf(gap(Category))     :- callable(Category).

names_non_terminal(clause(Predicate, _)) :-
    nonvar(Predicate),
    Predicate = _:Indicator,
    nonvar(Indicator),
    Indicator = _//_.

%!  graph_foldl(:Goal, +Graph, +State0, -State) is det.
%
%   Calls call(Goal, Node, S0, S) on each node once, in order of first use.

graph_foldl(Goal, graph(Root, _), State0, State) :-
    fold([Root], [], 0, Goal, State0, State).

fold([], Pending, Last, Goal, State0, State) :-
    (   Pending = [Nodes|Outer]
    ->  fold(Nodes, Outer, Last, Goal, State0, State)
    ;   State = State0
    ).
fold([Node|Nodes], Pending, Last, Goal, State0, State) :-
    Node = node(Id, _, Children, _),
    (   Id > Last
    ->  relieve_stacks(Id),
        call(Goal, Node, State0, State1),
        fold(Children, [Nodes|Pending], Id, Goal, State1, State)
    ;   fold(Nodes, Pending, Last, Goal, State0, State)
    ).

%!  relieve_stacks(+Id:positive_integer) is det.
%
%   A walk that makes garbage calls this at each node. Prolog collects
%   when its stacks have tripled, so they overflow first if a proof and
%   its graph fill a third of them. The period is a prime, because a walk
%   may see only every second or third Id.

relieve_stacks(Id) :-
    (   Id mod 251 =:= 0,
        statistics(globalused, Used),
        current_prolog_flag(stack_limit, Limit),
        Used > Limit // 2,
        statistics(garbage_collection, [_, _, _, Kept]),
        Used > Kept + Limit // 16
    ->  garbage_collect
    ;   true
    ).

%!  graph_notes(+Graph, -Notes:compound) is det.
%
%   Notes has an unbound argument for each node, in which a walk notes
%   what it has found: arg(Id, Notes, Note).

graph_notes(graph(_, Size), Notes) :-
    compound_name_arity(Notes, notes, Size).

%!  graph_assumptions(+Graph, -Assumptions:list, -Notes:compound) is det.
%
%   Assumptions holds assumption(First, Literal, Paid, Shared) for each
%   distinct assumption, in order of first use. First is the Id of that
%   use, and Shared is `true` if there is another, else `false`. Notes
%   maps each use to its assumption. A part of a proof may reuse what it
%   does not assume, and pays 0 for that.

graph_assumptions(Graph, Assumptions, Notes) :-
    graph_notes(Graph, Notes),
    graph_foldl(use, Graph, Uses, []),
    keysort(Uses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(assumption(Notes), Groups, Unordered),
    sort(1, @<, Unordered, Assumptions).

use(node(Id, Step, _, _)) -->
    (   { Step = assumed(Literal, Price) }
    ->  [Literal-use(Id, Price)]
    ;   { Step = reused(Literal) }
    ->  [Literal-use(Id, none)]
    ;   []
    ).

assumption(Notes, Literal-Uses, Assumption) :-
    Uses = [use(First, _)|Others],
    (   Others == []
    ->  Shared = false
    ;   Shared = true
    ),
    Assumption = assumption(First, Literal, Paid, Shared),
    foldl(note_use(Notes, Assumption), Uses, none, Lowest),
    (   Lowest == none
    ->  Paid = 0
    ;   Paid = Lowest
    ).

note_use(Notes, Assumption, use(Id, Price), Lowest0, Lowest) :-
    arg(Id, Notes, Assumption),
    (   Price \== none,
        ( Lowest0 == none ; Price < Lowest0 )
    ->  Lowest = Price
    ;   Lowest = Lowest0
    ).

%!  graph_penalties(+Graph, -Penalties:list(pair)) is det.
%
%   Penalties has Price-Count for each node of a penalty or of missing words,
%   where Count is how often the proof uses it.

graph_penalties(Graph, Penalties) :-
    Graph = graph(Root, _),
    graph_notes(Graph, Notes),
    graph_foldl(note_arrows, Graph, Notes, _),
    phrase(penalties([Root-1], Notes), Penalties).

% The note on a shared node is Parents-Count: the arrows still to come, and the uses so far.
note_arrows(node(_, _, Children, _), Notes, Notes) :-
    maplist(await_parent(Notes), Children).

await_parent(Notes, Node) :-
    add_to_note(Node, Notes, 1-0, _).

add_to_note(node(Id, _, _, Shared), Notes, Parents-Count, Total) :-
    (   Shared == true
    ->  arg(Id, Notes, Note),
        ( var(Note) -> Awaited-Used = 0-0 ; Awaited-Used = Note ),
        Left is Awaited + Parents,
        Sum is Used + Count,
        Total = Left-Sum,
        setarg(Id, Notes, Total)
    ;   Total = 0-Count
    ).

penalties([], _) -->
    [].
penalties([Node-Own|Jobs], Notes) -->
    { Node = node(Id, Step, Children, _),
      relieve_stacks(Id),
      add_to_note(Node, Notes, -1-Own, Awaited-Count)
    },
    (   { Awaited > 0 }
    ->  { Agenda = Jobs }
    ;   { Step = penalty(Price) ; Step = missing(_, Price) }
    ->  [Price-Count],
        { Agenda = Jobs }
    ;   { foldl(job(Count), Children, Agenda, Jobs) }
    ),
    penalties(Agenda, Notes).

job(Count, Node) -->
    [Node-Count].
