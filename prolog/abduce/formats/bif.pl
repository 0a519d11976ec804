:- module(abduce_formats_bif,
          [ read_bif/3                  % +Path, +Options, -Nodes
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(input,
              [ block_comment//2, decimal/2, expect//2, file_tokens/4, next_place//1, refuse/3, unexpected//1,
                unique_names/2
              ]).
:- use_module(network, [configurations/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(dcg/basics), [string_without//2]).
:- use_module(library(lists), [append/3, member/2, nth0/4, same_length/2]).

/** <module> The Bayesian Interchange Format

It is read as Fabio Cozman's JavaBayes, bnlearn and aGrUM write it. Commas only
separate. In a `table`, the node's own value changes slowest.
*/

%!  read_bif(+Path:atom, +Options:list, -Nodes:list(compound)) is det.
%
%   Nodes are as in network.pl.

read_bif(Path, Options, Nodes) :-
    file_tokens(Path, Options, lexeme, Tokens),
    phrase(blocks(Variables, Tables), Tokens),
    ( Variables == [] -> refuse(Path:1, 'the file has no variable', []) ; true ),
    unique_names(Variables, Domains),
    forall(( member(Name-table(Place, Parents, _), Tables), member(Used, [Name|Parents]) ),
           domain(Domains, Place, Used, _)),
    unique_names(Tables, TableOf),
    maplist(node(Domains, TableOf), Variables, Nodes).

lexeme(State, Later, []) --> block_comment(State, Later), !.
lexeme(plain, plain, []) --> ",", !.
lexeme(plain, plain, [name(Name)]) --> "\"", !, string_without(`"`, Codes), "\"", { atom_codes(Name, Codes) }.
lexeme(plain, plain, [Mark]) --> [Code], { is_mark(Code), !, char_code(Mark, Code) }.
lexeme(plain, plain, [name(Name)]) --> [First], word(Codes), { atom_codes(Name, [First|Codes]) }.

is_mark(0'{).  is_mark(0'}).  is_mark(0'().  is_mark(0')).  is_mark(0'[).  is_mark(0']).  is_mark(0';).  is_mark(0'|).

word([Code|Codes]) --> [Code], in_word(Code), !, word(Codes).
word([]) --> [].

in_word(0'/) --> !, \+ "/", \+ "*".
in_word(Code) --> { Code > 0'", Code =\= 0',, \+ is_mark(Code) -> true ; Code =:= 0'! }.

blocks(Variables, Tables) -->
    (   [_-end]
    ->  { Variables-Tables = []-[] }
    ;   [_-name(network)]
    ->  names(_),
        expect('{', '{'),
        properties,
        expect('}', '}'),
        blocks(Variables, Tables)
    ;   [Place-name(variable)]
    ->  expect(name(Name), 'the name of a variable'),
        variable(Place, Name, Values),
        { Variables = [Name-variable(Place, Values)|More] },
        blocks(More, Tables)
    ;   [Place-name(probability)]
    ->  heading(Name, Parents),
        entries(Name, Entries),
        { Tables = [Name-table(Place, Parents, Entries)|More] },
        blocks(Variables, More)
    ;   unexpected('network, variable or probability')
    ).

names([Name|Names]) --> [_-name(Name)], !, names(Names).
names([]) --> [].

properties --> [_-name(property)], !, to_semicolon, properties.
properties --> [].

to_semicolon -->
    ( [_-(;)] -> [] ; [_-Token], { Token \== end } -> to_semicolon ; unexpected(;) ).

variable(Place, Name, Values) -->
    expect('{', '{'),
    properties,
    expect(name(type), type),
    expect(name(discrete), discrete),
    expect('[', '['),
    expect(name(Size), 'the number of values'),
    expect(']', ']'),
    expect('{', '{'),
    names(Values),
    expect('}', '}'),
    expect(;, ;),
    properties,
    expect('}', '}'),
    {   length(Values, Count),
        Count > 0,
        decimal(Size, Stated),
        Stated =:= Count
    ->  true
    ;   refuse(Place, '~w does not have the ~w values that it states', [Name, Size])
    }.

heading(Name, Parents) -->
    expect('(', '('),
    expect(name(Name), 'the name of a variable'),
    ( [_-'|'] -> [] ; [] ),
    names(Parents),
    expect(')', ')'),
    expect('{', '{').

entries(Name, Entries) -->
    properties,
    next_place(Place),
    (   [_-'}']
    ->  { Entries = [] }
    ;   (   [_-'(']
        ->  names(Key),
            expect(')', ')')
        ;   [_-name(Key)],
            { memberchk(Key, [table, default]) }
        ->  []
        ;   unexpected('a row, table, default or }')
        ),
        names(Words),
        expect(;, ;),
        { maplist(entry_number(Place, Name), Words, Numbers),
          Entries = [Key-entry(Place, Numbers)|More]
        },
        entries(Name, More)
    ).

entry_number(Place, Name, Word, Number) :-
    ( decimal(Word, Number) -> true ; refuse(Place, '~w in the table of ~w is no number', [Word, Name]) ).

domain(Domains, Place, Name, Values) :-
    ( get_assoc(Name, Domains, variable(_, Values)) -> true ; refuse(Place, '~w is no variable', [Name]) ).

node(Domains, TableOf, Name-variable(Declared, Values), node(Place, Name, Values, Parents, Rows)) :-
    ( get_assoc(Name, TableOf, table(Place, Parents, Entries)) -> true ; refuse(Declared, '~w has no table', [Name]) ),
    maplist(domain(Domains, Place), Parents, Ranges),
    configurations(Place, Name, [Values|Ranges], Configurations),
    foldl(keyed_rows(Name, Values-Ranges, Configurations), Entries, Keyed, []),
    unique_names(Keyed, RowOf),
    maplist(row(Place, Name, RowOf), Configurations, Rows).

keyed_rows(Name, Values-_, Configurations, (table)-entry(Place, Numbers), Keyed, Rest) :-
    !,
    length(Configurations, Count),
    (   in_rows(Numbers, Count, Columns),
        same_length(Columns, Values)
    ->  foldl(table_row(Place), Configurations, Own, Columns, _),
        append(Own, Rest, Keyed)
    ;   refuse(Place, 'the table of ~w must have one number for each value and row', [Name])
    ).
keyed_rows(Name, _-Ranges, _, Key-entry(Place, Numbers), [Key-entry(Place, Numbers)|Rest], Rest) :-
    (   Key == default
    ->  true
    ;   same_length(Key, Ranges)
    ->  maplist(must_be_value(Place), Key, Ranges)
    ;   refuse(Place, 'a row of ~w must name one value of each parent', [Name])
    ).

table_row(Place, Given, Given-entry(Place, Numbers), Columns, Later) :-
    maplist(nth0(0), Columns, Numbers, Later).

in_rows([], _, []) :-
    !.
in_rows(Numbers, Length, [Row|Rows]) :-
    length(Row, Length),
    append(Row, Rest, Numbers),
    in_rows(Rest, Length, Rows).

must_be_value(Place, Value, Range) :-
    ( memberchk(Value, Range) -> true ; refuse(Place, '~w is no value of that parent', [Value]) ).

row(Place, Name, RowOf, Given, row(Own, Given, Numbers)) :-
    (   member(Key, [Given, default]),
        get_assoc(Key, RowOf, entry(Own, Numbers))
    ->  true
    ;   refuse(Place, 'the table of ~w lacks the row ~w', [Name, Given])
    ).
