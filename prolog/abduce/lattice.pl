:- module(abduce_lattice,
          [ lattice_phrase/3,           % :Body, +Lattice, ?Words
            proof_path/2,               % +Proof, -Arcs
            read_lattice/3,             % +File, -Lattice, +Options
            lattice_dot/3               % +Lattice, +Arcs, +Stream
          ]).
:- set_module(base(system)).
:- use_module(lattice/check, [must_be_lattice/1]).
:- use_module(lattice/files, [read_lattice/3]).
:- use_module(proof/dot_text, [dot_text/3]).
:- use_module(proof/graph, [graph_notes/2, proof_graph/2]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).

/** <module> Parse what a speech recogniser gives

A lattice is lattice(Start, Finals, Arcs). States are ground terms, Finals is
a list of State-Cost, and an arc is arc(From, To, Words, Cost), where Words is
a list. Costs may be negative if there is no cycle.
*/

:- meta_predicate lattice_phrase(//, +, ?).

%!  lattice_phrase(:Body, +Lattice:compound, ?Words:list) is nondet.
%
%   A path from the start to a final state spells Words, and phrase(Body,
%   Words) holds. Under abduce/3 the costs of the path are penalties. Outside
%   it the paths come shortest first, and their costs play no part.
%
%   @error type_error or domain_error if Lattice is malformed.

lattice_phrase(Body, Lattice, Words) :-
    must_be_lattice(Lattice),
    Lattice = lattice(Start, Finals, Arcs),
    spelt([Start-[]], Finals, Arcs, Words),
    phrase(Body, Words).

% Each way is a state and the words so far, last first.
spelt(Ways, Finals, Arcs, Words) :-
    Ways \== [],
    (   member(State-Reversed, Ways),
        member(State-_, Finals),
        reverse(Reversed, Words)
    ;   findall(To-Longer,
                ( member(From-Reversed, Ways),
                  member(arc(From, To, Said, _), Arcs),
                  reverse(Said, Back),
                  append(Back, Reversed, Longer),
                  \+ \+ ( reverse(Longer, Prefix), append(Prefix, _, Words) )
                ),
                Further),
        spelt(Further, Finals, Arcs, Words)
    ).

%!  proof_path(+Proof, -Arcs:list) is det.
%
%   Arcs are those that Proof took. If it read several lattices, their arcs
%   follow one another.
%
%   @error type_error(proof, Part) if Part of Proof is no proof.

proof_path(Proof, Arcs) :-
    proof_graph(Proof, Graph),
    graph_notes(Graph, Notes),
    Graph = graph(Root, _),
    phrase(arcs(Notes, Root), Found),
    Arcs = Found.

% A shared part is walked once, and its arcs are noted.
arcs(Notes, node(Id, Step, Children, Shared)) -->
    (   { Step = called(lattice_path(Arcs)) }
    ->  Arcs
    ;   { Shared == true }
    ->  { arg(Id, Notes, Arcs),
          ( var(Arcs) -> foldl(arcs(Notes), Children, Arcs, []) ; true )
        },
        Arcs
    ;   foldl(arcs(Notes), Children)
    ).

%!  lattice_dot(+Lattice:compound, +Arcs:list, +Stream:stream) is det.
%
%   Writes Lattice as a Graphviz graph, with Arcs, as from proof_path/2, in bold.

lattice_dot(Lattice, Chosen, Stream) :-
    must_be_lattice(Lattice),
    Lattice = lattice(Start, Finals, Arcs),
    format(Stream, "digraph lattice {~n  rankdir=LR;~n  node [shape=circle];~n", []),
    quoted(Stream, '~q', [Start], First),
    format(Stream, "  ~s [style=filled];~n", [First]),
    forall(member(State-Cost, Finals),
           ( quoted(Stream, '~q', [State], Name),
             quoted(Stream, '~q / ~w', [State, Cost], Label),
             format(Stream, "  ~s [shape=doublecircle, label=~s];~n", [Name, Label]) )),
    forall(member(Arc, Arcs), write_arc(Stream, Chosen, Arc)),
    format(Stream, "}~n", []).

write_arc(Stream, Chosen, Arc) :-
    Arc = arc(From, To, Words, Cost),
    quoted(Stream, '~q', [From], Tail),
    quoted(Stream, '~q', [To], Head),
    quoted(Stream, '~w / ~w', [Words, Cost], Label),
    (   memberchk(Arc, Chosen)
    ->  Style = 'penwidth=3'
    ;   Style = 'color=gray50'
    ),
    format(Stream, "  ~s -> ~s [label=~s, ~w];~n", [Tail, Head, Label, Style]).

quoted(Stream, Format, Arguments, Quoted) :-
    format(string(Text), Format, Arguments),
    dot_text(Stream, Text, Escaped),
    format(string(Quoted), "\"~s\"", [Escaped]).

:- multifile sandbox:safe_meta/2, sandbox:safe_primitive/1.

sandbox:safe_meta(abduce_lattice:lattice_phrase(Body, _, _), [Module:phrase(Plain, _)]) :-
    strip_module(Body, Module, Plain).
sandbox:safe_primitive(abduce_lattice:proof_path(_, _)).
