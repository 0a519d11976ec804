:- module(abduce_formats_nltk,
          [ read_nltk/5                 % +Path, +Format, +Options, -Productions, -Starts
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [file_lines/3]).
:- use_module(features, [features//2, positional/4]).
:- use_module(input, [decimal/2, refuse/3]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(dcg/basics), [blanks//0, eos//0, remainder//1, string_without//2]).
:- use_module(library(lists), [append/3, last/2, list_to_set/2, member/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3, pairs_values/2]).

/** <module> The grammars of NLTK

Format is `cfg`, `pcfg` or `fcfg`. A line that ends in a backslash goes on. A
category without rules spans nothing.
*/

%!  read_nltk(+Path:atom, +Format:atom, +Options:list, -Productions:list(pair), -Starts:list) is det.
%
%   The results are as in grammar.pl.

read_nltk(Path, Format, Options, Productions, [Start]) :-
    file_lines(Path, Options, Lines),
    phrase(statements(Lines, Path:1, Format), Statements),
    findall(Category, member(start(Category), Statements), Stated),
    findall(Place-Production, member(rule(Place, Production), Statements), Placed),
    pairs_values(Placed, All),
    ( All = [First-_|_] -> true ; refuse(Path:1, 'the file has no rule', []) ),
    last([First|Stated], Top),
    ( Format == pcfg -> must_sum_to_one(Placed), Written = All ; list_to_set(All, Written) ),
    positional(Top, Written, Start, Productions).

statements([], _, _) -->
    [].
statements([Line|Lines], Path:Number, Format) -->
    { joined(Line, Lines, Codes, Rest, Number, Next),
      phrase(statement(Format, Path:Number, Statements), Codes)
    },
    !,
    Statements,
    statements(Rest, Path:Next, Format).

joined(Line, Lines, Codes, Rest, Number, Next) :-
    split_string(Line, "", " \t", [Trimmed]),
    After is Number+1,
    (   string_concat(Begun, "\\", Trimmed),
        \+ string_concat("#", _, Trimmed),
        Lines = [Following|Later]
    ->  string_codes(Begun, Own),
        append(Own, [0'\s|More], Codes),
        joined(Following, Later, More, Rest, After, Next)
    ;   string_codes(Trimmed, Codes),
        Rest-Next = Lines-After
    ).

statement(Format, Place, Statements) -->
    (   line_end
    ->  { Statements = [] }
    ;   "%", blanks, "start", blanks, category(Format, Place, Start), line_end
    ->  { Statements = [start(Start)] }
    ;   category(Format, Place, Head), blanks, "->"
    ->  alternatives(Format, Place, Head, Statements)
    ;   stuck(Place, 'a category and ->')
    ).

line_end --> blanks, ( eos -> [] ; "#", remainder(_) ).

stuck(Place, Wanted) -->
    remainder(Codes),
    { length(Start, 40), append(Start, _, Codes) -> true ; Start = Codes },
    { refuse(Place, 'expected ~w, but found ~s', [Wanted, Start]) }.

alternatives(Format, Place, Head, [rule(Place, Head-Symbols)|Rules]) -->
    symbols(Format, Place, Symbols),
    (   line_end
    ->  { Rules = [] }
    ;   "|"
    ->  alternatives(Format, Place, Head, Rules)
    ;   stuck(Place, 'a category or a quoted word')
    ).

symbols(Format, Place, Symbols) -->
    blanks,
    (   symbol(Format, Place, Symbol)
    ->  { Symbols = [Symbol|More] },
        symbols(Format, Place, More)
    ;   { Symbols = [] }
    ).

symbol(_, _, word(Word)) -->
    [Quote], { memberchk(Quote, `'"`) }, string_without([Quote], Codes), [Quote],
    { atom_codes(Word, Codes) }.
symbol(pcfg, Place, chance(Probability)) -->
    "[", string_without(`]`, Codes), "]",
    {   atom_codes(Text, Codes),
        (   decimal(Text, Probability),
            Probability >= 0,
            Probability =< 1
        ->  true
        ;   refuse(Place, '~w is no probability', [Text])
        )
    }.
symbol(Format, Place, Category) -->
    category(Format, Place, Category).

category(fcfg, Place, category(Name, Features)) -->
    !,
    features(Place, ['*type*'-atom(Name)|Features]).
category(_, _, category(Name, [])) -->
    [First], { code_type(First, prolog_identifier_continue) ; First == 0'/ }, !,
    name_rest(Codes),
    { atom_codes(Name, [First|Codes]) }.

name_rest([Code|Codes]) -->
    \+ "->", [Code], { code_type(Code, prolog_identifier_continue) ; memberchk(Code, `/^<>-`) }, !,
    name_rest(Codes).
name_rest([]) --> [].

must_sum_to_one(Placed) :-
    maplist(chance_of, Placed, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(must_share_one, Groups).

chance_of(Place-(category(Name, _)-Symbols), Name-(Place-Probability)) :-
    (   findall(Found, member(chance(Found), Symbols), [Probability])
    ->  true
    ;   refuse(Place, 'each alternative of ~w must have one probability', [Name])
    ).

must_share_one(Name-Chances) :-
    pairs_keys_values(Chances, [Place|_], Probabilities),
    sum_list(Probabilities, Sum),
    ( abs(Sum-1) =< 0.01 + 1.0e-12 -> true ; refuse(Place, 'the rules of ~w sum to ~6g', [Name, Sum]) ).
