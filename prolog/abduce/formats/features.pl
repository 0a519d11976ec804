:- module(abduce_formats_features,
          [ features//2,                % +Place, -Features
            positional/4                % +Top, +Written, -Start, -Productions
          ]).
:- set_module(base(system)).
:- use_module(input, [must_be_shallow/2, refuse/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(dcg/basics), [blanks//0, integer//1, string_without//2]).
:- use_module(library(lists), [append/2, member/2, same_length/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> NLTK's feature structures, as terms

Features are Name-Value pairs. A value is atom(Constant), variable(Name) or
structure(Features). The name before the brackets is the feature `*type*`, and
what follows a slash is `*slash*`.

A category gets one argument for each feature that it ever has, sorted by name.
Where it lacks a slash, that argument is `false`. A nested structure is
features(...), with one argument for each feature that any of them has.
*/

%!  features(+Place:compound, -Features:list(pair))// is semidet.

features(Place, Features) -->
    structure(Place, 0, Features).

structure(Place, Depth, Features) -->
    { must_be_shallow(Depth, Place), Deeper is Depth+1 },
    ( simple(Type) -> { Named = ['*type*'-Type] } ; { Named = [] } ),
    (   "["
    ->  ( pairs(Place, Deeper, Pairs) -> [] ; { refuse(Place, 'cannot read the features after a [', []) } )
    ;   { Named \== [], Pairs = [] }
    ),
    ( "/" -> structure(Place, Deeper, Gap), { Slash = ['*slash*'-structure(Gap)] } ; { Slash = [] } ),
    { append([Named, Pairs, Slash], Features),
      sort(1, @<, Pairs, Distinct),
      ( same_length(Pairs, Distinct) -> true ; refuse(Place, 'a feature is named twice', []) )
    }.

simple(variable(Name)) --> "?", !, identifier(Name).
simple(atom(Name)) --> identifier(Name).

identifier(Name) -->
    [First], { code_type(First, prolog_identifier_continue) },
    name_rest(Codes),
    { atom_codes(Name, [First|Codes]) }.

name_rest([Code|Codes]) -->
    \+ "->", [Code], { code_type(Code, prolog_identifier_continue) ; Code == 0'- }, !,
    name_rest(Codes).
name_rest([]) --> [].

pairs(Place, Depth, Pairs) -->
    blanks,
    (   "]"
    ->  { Pairs = [] }
    ;   pair(Place, Depth, Pair),
        blanks,
        ( "," -> [] ; \+ \+ "]" ),
        { Pairs = [Pair|More] },
        pairs(Place, Depth, More)
    ).

pair(_, _, Name-atom('True')) --> "+", !, identifier(Name).
pair(_, _, Name-atom('False')) --> "-", !, identifier(Name).
pair(Place, Depth, Name-Value) -->
    identifier(Name), blanks, "=", blanks,
    (   "<"
    ->  { refuse(Place, 'lambda terms are not supported', []) }
    ;   [Quote], { memberchk(Quote, `'"`) }
    ->  string_without([Quote], Codes), [Quote],
        { atom_codes(Atom, Codes), Value = atom(Atom) }
    ;   integer(Number), \+ identifier(_)
    ->  { Value = atom(Number) }
    ;   simple(Simple), \+ "[", \+ "/"
    ->  { Value = Simple }
    ;   structure(Place, Depth, Features),
        { Value = structure(Features) }
    ).

%!  positional(+Top:compound, +Written:list(pair), -Start:compound, -Productions:list(pair)) is det.
%
%   The categories of Top and Written have features, and those of the others arguments.

positional(Top, Written, Start, Productions) :-
    findall(Category, ( Category = Top ; member(Head-Symbols, Written), member(Category, [Head|Symbols]) ), All),
    findall(Name-Key, ( member(category(Name, Features), All), member(Key-_, Features) ), Own),
    sort(Own, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, KeysOf),
    findall(Key, ( member(category(_, Features), All), sub_term(structure(Inner), Features), member(Key-_, Inner) ),
            Nested),
    sort(Nested, Keys),
    symbol(KeysOf-Keys, _, Top, Start),
    maplist(production(KeysOf-Keys), Written, Productions).

production(Layout, Head-Symbols, Category-Parts) :-
    maplist(symbol(Layout, _), [Head|Symbols], [Category|Parts]).

symbol(KeysOf-Nested, Variables, Symbol, Part) :-
    (   Symbol = category(Name, Features),
        get_assoc(Name, KeysOf, Keys)
    ->  maplist(argument(Nested, Variables, Features), Keys, Arguments),
        Part = category(Name, Arguments)
    ;   Part = Symbol
    ).

% Variables is an open list.
argument(Nested, Variables, Features, Key, Argument) :-
    (   memberchk(Key-Value, Features)
    ->  value(Value, Nested, Variables, Argument)
    ;   Key == '*slash*'
    ->  Argument = false
    ;   true
    ).

value(atom(Atom), _, _, Atom).
value(variable(Name), _, Variables, Variable) :-
    memberchk(Name-Variable, Variables).
value(structure(Features), Nested, Variables, Term) :-
    maplist(argument(Nested, Variables, Features), Nested, Arguments),
    Term =.. [features|Arguments].
