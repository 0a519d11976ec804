:- module(abduce_dot,
          [ proof_dot/2                 % +Proof, +Stream
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(folding, [shown_steps/3]).
:- use_module(span, [literal_span/4]).
:- use_module(graph, [graph_assumptions/3, graph_foldl/4]).
:- use_module(defence, [explained_graph/2]).
:- use_module(dot_text, [dot_text/3]).
:- use_module(label, [step_label/3, total_label/3, with_labeller/4]).

/** <module> A proof as a Graphviz graph
*/

%!  proof_dot(+Proof, +Stream) is det.
%
%   Writes Proof to Stream in the DOT language of Graphviz, with its
%   cost as the caption. Each assumption is one filled node with the
%   price paid, and a dashed arrow reuses it. A shared part of the proof
%   is drawn once. The words of a parse stand on one line. In a proof of over 100
%   steps that assumes something, a part that pays and spans nothing is folded
%   into its first node. A label is cut after 200 characters.
%
%   @error type_error(proof, Part) if Part of Proof is no proof.

proof_dot(Proof, Stream) :-
    must_be(nonvar, Stream),
    longest_label(Size),
    with_labeller(Proof, Size, Labeller, write_graph(Proof, Labeller, Stream)).

longest_label(200).

write_graph(Proof, Labeller, Out) :-
    explained_graph(Proof, Graph),
    graph_assumptions(Graph, Assumptions, Notes),
    total_label(Graph, Assumptions, Total),
    format(Out, "digraph proof {~n", []),
    format(Out, "  graph [label=\"~w\", ordering=out, fontname=Helvetica];~n", [Total]),
    format(Out, "  node [shape=box, style=rounded, fontname=Helvetica];~n", []),
    shown_steps(Graph, Assumptions, Shown),
    graph_foldl(write_node(Labeller, Notes, Shown, Out), Graph, Words, []),
    (   Words = [_, _|_]
    ->  format(Out, "  { rank=same;", []),
        forall(member(Id, Words), format(Out, " n~d;", [Id])),
        format(Out, " }~n", [])
    ;   true
    ),
    format(Out, "}~n", []).

write_node(Labeller, Notes, Shown, Out, node(Id, Step, Children, _), Words, Rest) :-
    arg(Id, Notes, Note),
    arg(Id, Shown, How),
    (   How \== hidden,
        drawn(Note, Id, Step, Drawn)
    ->  bare(Drawn, Bare),
        step_label(Labeller, Bare, Label),
        look(Drawn, Prefix, Attributes),
        format(Out, "  n~d [label=\"~w", [Id, Prefix]),
        write_escaped(Out, Label),
        format(Out, "\"~w", [Attributes]),
        ( How == folded -> format(Out, ", peripheries=2];~n", []) ; format(Out, "];~n", []) ),
        ( Step = word(_) -> Words = [Id|Rest] ; Words = Rest )
    ;   Words = Rest
    ),
    ( How == whole -> maplist(write_arrow(Out, Notes, Id), Children) ; true ).

% The words stand below, and the tree tells the rest.
bare(Step, Bare) :-
    (   Step = phrase(Literal),
        literal_span(Literal, NonTerminal, _, _)
    ->  strip_module(NonTerminal, _, Plain),
        Bare = rule(Plain)
    ;   Step = rule(Literal)
    ->  strip_module(Literal, _, Plain),
        Bare = rule(Plain)
    ;   Bare = Step
    ).

% The first use of an assumption stands for them all.
drawn(Note, Id, Step, Drawn) :-
    (   var(Note)
    ->  Drawn = Step
    ;   Note = assumption(Id, Literal, Paid, _),
        Drawn = assumed(Literal, Paid)
    ).

look(rule(_),       "",         "").
look(phrase(_),     "",         "").
look(and,           "",         "").
look(defended,      "",         "").
look(defence(_),    "",         ", style=\"rounded,dotted\"").
look(repaired(_),   "",         ", style=filled, fillcolor=mistyrose").
look(assumed(_, _), "",         ", style=filled, fillcolor=lightgoldenrod1").
look(penalty(_),    "",         ", style=filled, fillcolor=mistyrose").
look(missing(_, _), "missing ", ", style=filled, fillcolor=mistyrose").
look(gap(_),        "gap ",     ", style=\"rounded,dashed\"").
look(word(_),       "",         ", shape=plaintext").
look(called(_),     "",         ", shape=plaintext").

write_arrow(Out, Notes, Parent, node(Id, Step, _, _)) :-
    arg(Id, Notes, Note),
    (   var(Note)
    ->  Target = Id
    ;   Note = assumption(Target, _, _, _)
    ),
    (   Step = reused(_)
    ->  Style = " [style=dashed]"
    ;   Style = ""
    ),
    format(Out, "  n~d -> n~d~w;~n", [Parent, Target, Style]).

write_escaped(Out, Label) :-
    longest_label(Longest),
    (   sub_string(Label, 0, Longest, After, Start),
        After > 0
    ->  string_concat(Start, "...", Shown)
    ;   Shown = Label
    ),
    dot_text(Out, Shown, Escaped),
    write(Out, Escaped).
