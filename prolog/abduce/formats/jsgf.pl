:- module(abduce_formats_jsgf,
          [ read_jsgf/4                 % +Path, +Options, -Productions, -Starts
          ]).
:- set_module(base(system)).
:- use_module(input,
              [ block_comment//2, decimal/2, expect//2, file_tokens/4, must_be_shallow/2, next_place//1, refuse/3,
                unexpected//1, unique_names/2
              ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(dcg/basics), [string_without//2]).
:- use_module(library(lists), [append/2, append/3, member/2, sum_list/2]).
:- use_module(library(pairs), [pairs_keys/2]).

/** <module> The Java Speech Grammar Format

Tags are left out. A group or a repetition becomes a rule of its own, such as
'order 2', which no name in the file can be.

An expansion is a list of Weight-Items, with `none` for no weight. An item is
word(Atom), rule(Place, Name), group(Expansion) or star(Item), plus(Item).
*/

%!  read_jsgf(+Path:atom, +Options:list, -Productions:list(pair), -Starts:list) is det.
%
%   The results are as in grammar.pl.

read_jsgf(Path, Options, Productions, Starts) :-
    file_tokens(Path, Options, lexeme, Tokens),
    phrase(grammar(Grammar, Rules), Tokens),
    unique_names(Rules, Defined),
    findall(category(Name, []), member(Name-rule(_, public, _), Rules), Starts),
    ( Starts == [] -> refuse(Path:1, 'the grammar has no public rule', []) ; true ),
    foldl(rule_productions(Grammar-Defined), Rules, Productions, []).

lexeme(State, Later, []) --> block_comment(State, Later), !.
lexeme(tag, Later, []) --> ( "\\", [_] -> { Later = tag } ; "}" -> { Later = plain } ; [_], { Later = tag } ).
lexeme(plain, plain, []) --> [Code], { is_space(Code) }, !.
lexeme(plain, tag, []) --> "{", !.
lexeme(plain, plain, [word(Word)]) --> "\"", !, quoted(Codes), { atom_codes(Word, Codes) }.
lexeme(plain, plain, [name(Name)]) --> "<", !, string_without(`<> \t`, Codes), ">", { atom_codes(Name, Codes) }.
lexeme(plain, plain, [weight(Text)]) --> "/", !, string_without(`/`, Codes), "/", { atom_codes(Text, Codes) }.
lexeme(plain, plain, [Mark]) --> [Code], { memberchk(Code, `;=|*+()[]`), !, char_code(Mark, Code) }.
lexeme(plain, plain, [word(Word)]) --> word(Codes), { Codes \== [], atom_codes(Word, Codes) }.

quoted([]) --> "\"", !.
quoted([Code|Codes]) --> ( "\\" -> [Code] ; [Code] ), quoted(Codes).

word([Code|Codes]) -->
    \+ "//", \+ "/*",
    [Code],
    { \+ is_space(Code), \+ memberchk(Code, `;=|*+()[]<>{}"`) },
    !,
    word(Codes).
word([]) --> [].

is_space(Code) :-
    ( code_type(Code, space) -> true ; memberchk(Code, [0xA0, 0x202F, 0x3000]) ).

grammar(Name, Rules) -->
    ( [_-word('#JSGF')] -> words, expect(;, 'the ; that ends the header') ; [] ),
    expect(word(grammar), 'grammar and its name'),
    expect(word(Name), 'the name of the grammar'),
    expect(;, ;),
    rules(Rules).

words --> [_-word(_)], !, words.
words --> [].

rules(Rules) -->
    next_place(Place),
    (   [_-end]
    ->  { Rules = [] }
    ;   [_-word(import)]
    ->  { refuse(Place, 'import is not supported', []) }
    ;   ( [_-word(public)] -> { Role = (public) } ; { Role = (private) } ),
        expect(name(Name), 'a rule'),
        expect(=, =),
        expansion(0, Expansion),
        expect(;, ;),
        { Rules = [Name-rule(Place, Role, Expansion)|More] },
        rules(More)
    ).

expansion(Depth, Scaled) -->
    next_place(Place),
    { must_be_shallow(Depth, Place), Deeper is Depth+1 },
    alternatives(Deeper, Alternatives),
    { scaled(Alternatives, Place, Scaled) }.

alternatives(Depth, [Weight-[Item|Items]|Alternatives]) -->
    weight(Weight),
    ( item(Depth, Item) -> [] ; unexpected('a word, a rule or a group') ),
    items(Depth, Items),
    ( [_-'|'] -> alternatives(Depth, Alternatives) ; { Alternatives = [] } ).

weight(Weight) -->
    (   [Place-weight(Text)]
    ->  {   split_string(Text, "", " \tfF", [Plain]),
            decimal(Plain, Weight),
            Weight >= 0,
            Weight < 1.0e100
        ->  true
        ;   refuse(Place, '~w is no weight', [Text])
        }
    ;   { Weight = none }
    ).

items(Depth, [Item|Items]) --> item(Depth, Item), !, items(Depth, Items).
items(_, []) --> [].

item(Depth, Item) -->
    primary(Depth, Primary),
    ( [_-(*)] -> { Item = star(Primary) } ; [_-(+)] -> { Item = plus(Primary) } ; { Item = Primary } ).

primary(_, word(Word)) --> [_-word(Word)].
primary(_, rule(Place, Name)) --> [Place-name(Name)].
primary(Depth, group(Expansion)) --> [_-'('], expansion(Depth, Expansion), expect(')', ')').
primary(Depth, group([none-[group(Expansion)], none-[]])) --> [_-'['], expansion(Depth, Expansion), expect(']', ']').

scaled(Alternatives, Place, Scaled) :-
    pairs_keys(Alternatives, Weights),
    (   sort(Weights, [none])
    ->  Scaled = Alternatives
    ;   \+ memberchk(none, Weights),
        sum_list(Weights, Sum),
        Sum > 0
    ->  findall(Share-Items, ( member(Weight-Items, Alternatives), Weight > 0, Share is Weight/Sum ), Scaled)
    ;   refuse(Place, 'all alternatives or none must have weights, and one must be above 0', [])
    ).

rule_productions(Names, Name-rule(_, _, Expansion)) -->
    { Context = in(Names, Name, 0) },
    productions(Context, category(Name, []), Expansion).

productions(Context, Category, Expansion) -->
    foldl(production(Context, Category), Expansion).

production(Context, Category, Weight-Items) -->
    [Category-Symbols],
    foldl(symbols(Context), Items, Parts),
    { ( Weight == none -> Paid = [] ; Paid = [chance(Weight)] ),
      append(Parts, Own),
      append(Own, Paid, Symbols)
    }.

symbols(_, word(Word), [word(Word)]) -->
    !.
symbols(Context, rule(Place, Name), Symbols) -->
    !,
    {   Name == 'NULL'
    ->  Symbols = []
    ;   Name == 'VOID'
    ->  helper(Context, Category),
        Symbols = [Category]
    ;   arg(1, Context, Names),
        local_name(Names, Place, Name, Local),
        Symbols = [category(Local, [])]
    }.
symbols(Context, group([none-Items]), Symbols) -->
    !,
    foldl(symbols(Context), Items, Parts),
    { append(Parts, Symbols) }.
symbols(Context, group(Expansion), [Category]) -->
    !,
    { helper(Context, Category) },
    productions(Context, Category, Expansion).
symbols(Context, Repetition, Symbols) -->
    { Repetition =.. [Kind, Item], helper(Context, Category) },
    symbols(Context, Item, Once),
    { append(Once, [Category], Again),
      ( Kind == star -> Symbols = [Category] ; Symbols = Again )
    },
    [Category-Again, Category-[]].

helper(Context, category(Name, [])) :-
    Context = in(_, Rule, Before),
    Count is Before+1,
    setarg(3, Context, Count),
    atomic_list_concat([Rule, Count], ' ', Name).

local_name(Grammar-Defined, Place, Name, Local) :-
    atomic_list_concat(Parts, '.', Grammar),
    (   (   Local = Name
        ;   append(_, [Part|Later], Parts),
            atomic_list_concat([Part|Later], '.', Qualifier),
            atom_concat(Qualifier, '.', Prefix),
            atom_concat(Prefix, Local, Name)
        ),
        get_assoc(Local, Defined, _)
    ->  true
    ;   refuse(Place, 'the rule ~w is not defined', [Name])
    ).
