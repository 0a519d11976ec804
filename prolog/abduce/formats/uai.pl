:- module(abduce_formats_uai,
          [ read_uai/3                  % +Path, +Options, -Nodes
          ]).
:- set_module(base(system)).
:- use_module(input, [decimal/2, expect//2, file_tokens/4, next_place//1, unexpected//1, unique_names/2]).
:- use_module(network, [configurations/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [assoc_to_values/2]).
:- use_module(library(dcg/basics), [nonblanks//1]).
:- use_module(library(lists), [append/3, numlist/3]).

/** <module> Bayesian networks in the format of the UAI competitions

The node is the last of its scope, and its value changes fastest.
*/

%!  read_uai(+Path:atom, +Options:list, -Nodes:list(compound)) is det.
%
%   Nodes are as in network.pl.

read_uai(Path, Options, Nodes) :-
    file_tokens(Path, Options, lexeme, Tokens),
    phrase(network(Named), Tokens),
    unique_names(Named, ByNumber),
    assoc_to_values(ByNumber, Nodes).

lexeme(plain, plain, [word(Word)]) --> nonblanks(Codes), { Codes \== [], atom_codes(Word, Codes) }.

network(Nodes) -->
    expect(word('BAYES'), 'BAYES'),
    whole(1, 1 000 000, 'the number of variables', Count),
    { length(Sizes, Count) },
    foldl(domain_size, Sizes),
    { SizeOf =.. [sizes|Sizes], length(Scopes, Count) },
    whole(Count, Count, 'as many tables as variables', _),
    foldl(scope(Count), Scopes),
    foldl(node(SizeOf), Scopes, Nodes),
    expect(end, 'the end of the file').

whole(Low, High, Wanted, Number) -->
    (   [_-word(Word)],
        { decimal(Word, Float), Number is truncate(Float), Number =:= Float, between(Low, High, Number) }
    ->  []
    ;   unexpected(Wanted)
    ).

domain_size(Size) -->
    whole(1, 100 000, 'a number of values', Size).

scope(Count, Place-Variables) -->
    next_place(Place),
    whole(1, Count, 'the size of a scope', Size),
    { length(Variables, Size), Last is Count-1 },
    foldl(variable(Last), Variables).

variable(Last, Number) -->
    whole(0, Last, 'the number of a variable', Number).

node(SizeOf, Place-Scope, Node-node(Place, Node, Values, Parents, Rows)) -->
    { once(append(Parents, [Node], Scope)),
      maplist(values(SizeOf), [Node|Parents], [Values|Ranges]),
      configurations(Place, Node, [Values|Ranges], Configurations),
      length(Configurations, Count),
      length(Values, Width),
      Size is Count*Width,
      format(atom(Wanted), 'a table of ~d entries', [Size])
    },
    whole(Size, Size, Wanted, _),
    foldl(row(Values), Configurations, Rows).

values(SizeOf, Variable, Values) :-
    Place is Variable+1,
    arg(Place, SizeOf, Size),
    Last is Size-1,
    numlist(0, Last, Values).

row(Values, Given, row(Place, Given, Numbers)) -->
    next_place(Place),
    foldl(entry, Values, Numbers).

entry(_, Number) -->
    ( [_-word(Word)], { decimal(Word, Number) } -> [] ; unexpected('a probability') ).
