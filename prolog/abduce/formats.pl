:- module(abduce_formats,
          [ load_network/1,             % :File
            load_network/2,             % :File, +Options
            load_fault_tree/1,          % :Files
            load_fault_tree/2,          % :Files, +Options
            load_grammar/2,             % :File, -Start
            load_grammar/3              % :File, -Start, +Options
          ]).
:- set_module(base(system)).
:- use_module('../abduce', []).
:- use_module(formats/bif, [read_bif/3]).
:- use_module(formats/fault_tree, [fault_tree_clauses/2]).
:- use_module(formats/grammar, [grammar_clauses/6]).
:- use_module(formats/input, [file_format/2]).
:- use_module(formats/jsgf, [read_jsgf/4]).
:- use_module(formats/mef, [read_mef/3]).
:- use_module(formats/network, [network_clauses/2]).
:- use_module(formats/nltk, [read_nltk/5]).
:- use_module(formats/uai, [read_uai/3]).
:- use_module(probability, []).
:- use_module(source/replace, [replace_clauses/3]).
:- use_module(source/text, [loader_options/1]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [list_to_set/2, member/2]).

/** <module> Load networks, fault trees and grammars from their own formats

Each loader puts dynamic clauses into the calling module, in place of those from
an earlier load of the same file. A name in a file becomes an atom as it is
spelt. A file may be gzipped, and its extension may be in either case. The one
option is encoding(Encoding), as for open/4.

A file that is malformed or not supported raises a syntax error with its line,
and then nothing has changed.
*/

:- meta_predicate
    load_network(:),
    load_network(:, +),
    load_fault_tree(:),
    load_fault_tree(:, +),
    load_grammar(:, -),
    load_grammar(:, -, +).

%!  load_network(:File:text) is det.
%!  load_network(:File:text, +Options:list) is det.
%
%   Reads a Bayesian network from `.bif`, or from `.uai`, whose nodes and values
%   are the integers from 0. It defines node(Node, Values, Parents),
%   table_row(Node, ParentValues, Alternatives) and value(Node, Value).

load_network(File) :-
    load_network(File, []).

load_network(Module:File, Options) :-
    checked_file(File, [bif, uai], Options, Path, Format),
    ( Format == bif -> read_bif(Path, Options, Nodes) ; read_uai(Path, Options, Nodes) ),
    network_clauses(Nodes, Clauses),
    install([Path], Module, [node/3, table_row/3, value/2], Clauses).

%!  load_fault_tree(:Files:text) is det.
%!  load_fault_tree(:Files:text, +Options:list) is det.
%
%   Reads one file of Open-PSA XML, or a list of them. It defines top(Gate) for
%   each gate that no other uses, and occurs(Name) for gates and events. A basic
%   event is the assumption failed(Name).

load_fault_tree(Files) :-
    load_fault_tree(Files, []).

load_fault_tree(Module:Files, Options) :-
    loader_options(Options),
    ( is_list(Files) -> List = Files ; List = [Files] ),
    maplist(readable, List, Named),
    list_to_set(Named, Paths),
    read_mef(Paths, Options, Events),
    fault_tree_clauses(Events, Clauses),
    install(Paths, Module, [top/1, occurs/1, part_occurs/1], Clauses).

%!  load_grammar(:File:text, -Start:callable) is det.
%!  load_grammar(:File:text, -Start:callable, +Options:list) is det.
%
%   Reads NLTK's `.cfg`, `.pcfg` or `.fcfg`, or JSGF's `.gram`, as DCG rules whose
%   words are atoms and whose weights are penalties. Start is a body for phrase/2.
%   A category whose name is taken, by Prolog or by another file, gets an underscore.

load_grammar(File, Start) :-
    load_grammar(File, Start, []).

load_grammar(Module:File, Start, Options) :-
    checked_file(File, [cfg, pcfg, fcfg, gram], Options, Path, Format),
    (   Format == gram
    ->  read_jsgf(Path, Options, Rules, First)
    ;   read_nltk(Path, Format, Options, Rules, First)
    ),
    grammar_clauses(Path, Module, First-Rules, Body, NonTerminals, Clauses),
    install([Path], Module, NonTerminals, Clauses),
    forall(member(NonTerminal, NonTerminals), non_terminal(Module:NonTerminal)),
    Start = Body.

checked_file(File, Formats, Options, Path, Format) :-
    loader_options(Options),
    readable(File, Path),
    file_format(Path, Format),
    (   memberchk(Format, Formats)
    ->  true
    ;   format(atom(Why), 'the extension of ~w tells its format', [Path]),
        throw(error(domain_error(oneof(Formats), Format), context(_, Why)))
    ).

readable(File, Path) :-
    absolute_file_name(File, Path, [access(read)]).

% The files of one tree are known by the first in sorted order.
install(Paths, Module, Predicates, Clauses) :-
    forall(member(Used, [abduce:($)/2, abduce:penalty/1, abduce_probability:one_of/3]), @(import(Used), Module)),
    forall(member(Predicate, Predicates), dynamic(Module:Predicate)),
    sort(Paths, Sorted),
    ( Sorted = [Key|_] -> replace_clauses(Key, Module, Clauses) ; true ).
