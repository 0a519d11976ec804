:- module(abduce_formats_input,
          [ file_format/2,              % +Path, -Format
            file_tokens/4,              % +Path, +Options, :Lexeme, -Tokens
            block_comment//2,           % +State, -Later
            expect//2,                  % +Token, +Wanted
            unexpected//1,              % +Wanted
            next_place//1,              % -Place
            decimal/2,                  % +Text, -Number
            refuse/3,                   % +Place, +Format, +Arguments
            must_be_shallow/2,          % +Depth, +Place
            unique_names/2,             % +Definitions, -Assoc
            must_be_acyclic/1           % +Definitions
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [file_lines/3, longest_number/1, refuse_line/3]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(dcg/basics), [blank//0, digits//1, remainder//1, string//1]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).

/** <module> What the readers of the formats share

A place is Path:Line. A list of tokens holds Place-Token, and ends with the
token `end`.
*/

:- meta_predicate file_tokens(+, +, 5, -).

%!  file_format(+Path:atom, -Format:atom) is det.
%
%   Format is the extension in small letters, less any `.gz`.

file_format(Path, Format) :-
    downcase_atom(Path, Small),
    ( atom_concat(Plain, '.gz', Small) -> true ; Plain = Small ),
    file_name_extension(_, Format, Plain).

%!  file_tokens(+Path:atom, +Options:list, :Lexeme:callable, -Tokens:list(pair)) is det.
%
%   Lexeme//3 takes a state, gives the next and a list of tokens, and reads part of a
%   line. The state is `plain` outside whatever spans lines.

file_tokens(Path, Options, Lexeme, Tokens) :-
    file_lines(Path, Options, Lines),
    lines_tokens(Lines, Path:1, Lexeme, plain, Tokens).

lines_tokens([], Path:Line, _, State, [(Path:Last)-end]) :-
    Last is max(1, Line-1),
    ( State == plain -> true ; refuse(Path:Last, 'the file ends inside a ~w', [State]) ).
lines_tokens([Text|Lines], Path:Line, Lexeme, State, Tokens) :-
    string_codes(Text, Codes),
    line_tokens(Codes, Path:Line, Lexeme, State, Later, Tokens, Rest),
    Next is Line+1,
    lines_tokens(Lines, Path:Next, Lexeme, Later, Rest).

line_tokens([], _, _, State, State, Tokens, Tokens) :-
    !.
line_tokens(Codes, Place, Lexeme, State, Final, Tokens, Rest) :-
    (   (   State == plain,
            blank(Codes, After),
            Later-Found = plain-[]
        ;   call(Lexeme, State, Later, Found, Codes, After)
        )
    ->  foldl(placed(Place), Found, Tokens, More),
        line_tokens(After, Place, Lexeme, Later, Final, More, Rest)
    ;   string_codes(Text, Codes),
        ( sub_string(Text, 0, 40, _, Start) -> true ; Start = Text ),
        refuse(Place, 'cannot read ~w', [Start])
    ).

placed(Place, Token, [Place-Token|Tokens], Tokens).

%!  block_comment(+State:atom, -Later:atom)// is semidet.
%
%   Part of a comment as in C++.

block_comment(plain, plain) --> "//", remainder(_).
block_comment(plain, comment) --> "/*".
block_comment(comment, Later) -->
    ( string(_), "*/" -> { Later = plain } ; remainder(_), { Later = comment } ).

%!  expect(?Token, +Wanted:text)// is det.
%!  unexpected(+Wanted:text)// is det.
%!  next_place(-Place:compound)// is det.

expect(Token, Wanted) -->
    ( [_-Token] -> [] ; unexpected(Wanted) ).

unexpected(Wanted) -->
    [Place-Token],
    {   Token == end
    ->  refuse(Place, 'expected ~w, but there is no more', [Wanted])
    ;   ( compound(Token) -> arg(1, Token, Shown) ; Shown = Token ),
        refuse(Place, 'expected ~w, but found ~w', [Wanted, Shown])
    }.

next_place(Place), [Place-Token] --> [Place-Token].

%!  decimal(+Text:text, -Number:float) is semidet.
%
%   Text is a finite number as C writes it, such as `1.`, `.5` or `7e-007`.

decimal(Text, Number) :-
    longest_number(Longest),
    atom_length(Text, Length),
    Length =< Longest,
    atom_codes(Text, Codes),
    phrase(decimal_parts(Parts), Codes),
    !,
    append(Parts, Plain),
    catch(number_codes(Number, Plain), error(syntax_error(_), _), fail).

decimal_parts([Sign, `0`, Whole, `.`, Fraction, `0e`, Way, Power]) -->
    sign(Sign),
    digits(Whole),
    ( "." -> digits(Fraction) ; { Fraction = [] } ),
    { Whole-Fraction \== []-[] },
    ( ( "e" ; "E" ) -> sign(Way), digits(Power), { Power \== [] } ; { Way-Power = []-`0` } ).

sign(Sign) -->
    ( "-" -> { Sign = `-` } ; "+" -> { Sign = [] } ; { Sign = [] } ).

%!  refuse(+Place:compound, +Format:atom, +Arguments:list) is det.

refuse(Path:Line, Format, Arguments) :-
    format(atom(Why), Format, Arguments),
    refuse_line(Path, Line, Why).

%!  must_be_shallow(+Depth:nonneg, +Place:compound) is det.

must_be_shallow(Depth, Place) :-
    ( Depth =< 200 -> true ; refuse(Place, 'nesting is limited to a depth of 200', []) ).

%!  unique_names(+Definitions:list(pair), -Assoc:assoc) is det.
%
%   A definition is Name-Term, and the first argument of Term is its place.

unique_names(Definitions, Assoc) :-
    empty_assoc(None),
    foldl(add_name, Definitions, None, Assoc).

add_name(Name-Term, Before, After) :-
    (   get_assoc(Name, Before, _)
    ->  arg(1, Term, Place),
        refuse(Place, '~w is defined twice', [Name])
    ;   put_assoc(Name, Before, Term, After)
    ).

%!  must_be_acyclic(+Definitions:list(pair)) is det.
%
%   A definition is Name-uses(Place, Names). Other names use nothing.

must_be_acyclic(Definitions) :-
    findall(Name-visit(_, Uses), member(Name-Uses, Definitions), Pairs),
    list_to_assoc(Pairs, Graph),
    pairs_keys(Definitions, Names),
    maplist(visit(Graph), Names).

visit(Graph, Name) :-
    (   get_assoc(Name, Graph, visit(State, uses(Place, Names)))
    ->  (   var(State)
        ->  State = entered(Left),
            maplist(visit(Graph), Names),
            Left = true
        ;   State == entered(true)
        ->  true
        ;   refuse(Place, 'there is a cycle through ~w', [Name])
        )
    ;   true
    ).
