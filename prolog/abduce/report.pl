:- module(abduce_report,
          [ why_not/2,                  % :Goal, -Reasons
            proof_dict/2                % +Proof, -Dict
          ]).
:- set_module(base(system)).
:- use_module('../abduce', []).
:- use_module(inspect/edges, [written/2]).
:- use_module(inspect/why_not, [findings/2]).
:- use_module(proof/defence, [explained_graph/2]).
:- use_module(proof/graph, [graph_foldl/4]).
:- use_module(proof/span, [literal_span/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(pairs), [pairs_keys/2]).

/** <module> Failures and proofs as data, for front ends
*/

:- meta_predicate why_not(:, -).

%!  why_not(:Goal:callable, -Reasons:list) is det.
%
%   Reasons are what why_not/1 writes, as terms. For a parse they hold
%   stopped(At, Expected): At words were read, and Expected is sorted.

why_not(Goal, Reasons) :-
    findings(Goal, Findings),
    pairs_keys(Findings, Reasons).

%!  proof_dict(+Proof, -Dict:dict) is det.
%
%   Dict is `_{root: Id, nodes: Nodes}`, and holds only dicts, lists, strings
%   and numbers. A part that the proof shares stands once among the Nodes.
%
%   @error type_error(proof, Part) if Part of Proof is no proof.

proof_dict(Proof, _{root: 1, nodes: Nodes}) :-
    copy_term_nat(Proof, Copy),
    explained_graph(Copy, Graph),
    numbervars(Copy, 0, Next),
    numbervars(Graph, Next, _),
    graph_foldl(node_dict, Graph, Nodes, []).

node_dict(node(Id, Step, Children, _)) -->
    { functor(Step, Name, _),
      atom_string(Name, Kind),
      maplist(arg(1), Children, Ids),
      details(Step, Details),
      dict_pairs(Dict, _, [id-Id, kind-Kind, children-Ids|Details])
    },
    [Dict].

details(Step, Details) :-
    Step =.. [Kind|Arguments],
    (   Kind == penalty
    ->  Arguments = [Cost],
        Details = [cost-Cost]
    ;   Arguments = [Term|Rest]
    ->  ( Kind == phrase -> literal_span(Term, Shown, _, _) ; Shown = Term ),
        written(Shown, Text),
        ( Rest = [Cost] -> Details = [text-Text, cost-Cost] ; Details = [text-Text] )
    ;   Details = []
    ).

:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(abduce_report:proof_dict(_, _)).
