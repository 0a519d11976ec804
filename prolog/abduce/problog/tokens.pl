:- module(abduce_problog_tokens,
          [ prolog_text/3               % +File, +Lines, -Text
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [longest_number/1, refuse_line/3]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> ProbLog's tokens, spelt so that Prolog reads the same

ProbLog takes the longest of its own operators from a run of symbols, so
`b:-\+a` and `X*-1` need no space. A number may begin with its point, and a
backslash in quotes stands for itself unless the quote follows.
*/

%!  prolog_text(+File:atom, +Lines:list(string), -Text:string) is det.
%
%   Text has the same lines, and some layout after the last.

prolog_text(File, Lines, Text) :-
    foldl(respelt(File), Lines, Parts, 1-code, _),
    append(Parts, ["\n"], All),
    atomics_to_string(All, Text).

% A line begins in `code`, in a `comment` or in quoted(Quote).
respelt(File, Line, Respelt, Number-State0, Next-State) :-
    string_codes(Line, Codes),
    (   phrase(text(State0, State, Spelt), Codes)
    ->  string_codes(Respelt, Spelt)
    ;   refuse_line(File, Number, 'a number is too long')
    ),
    Next is Number+1.

text(State0, State, Spelt) -->
    (   piece(State0, State1, Spelt, Rest)
    ->  text(State1, State, Rest)
    ;   \+ [_],
        { State = State0, Spelt = `\n` }
    ).

piece(comment, State, Spelt, Spelt) -->
    ( "*/" -> { State = code } ; [_], { State = comment } ).
piece(quoted(Quote), State, Spelt, Rest) -->
    (   "\\", [Quote]
    ->  { Spelt = [0'\\, Quote|Rest], State = quoted(Quote) }
    ;   [Code],
        { ( Code == 0'\\ -> Spelt = [Code, Code|Rest] ; Spelt = [Code|Rest] ),
          ( Code == Quote -> State = code ; State = quoted(Quote) )
        }
    ).
piece(code, State, Spelt, Rest) -->
    [Code],
    token(Code, State, Spelt, Rest).

token(Code, State, Spelt, Rest) -->
    (   { code_type(Code, digit) }
    ->  number_rest(1, Tail, Rest),
        { State = code, Spelt = [Code|Tail] }
    ;   { code_type(Code, csym) }
    ->  name_rest(Tail, Rest),
        { State = code, Spelt = [Code|Tail] }
    ;   { memberchk(Code, `'"`) }
    ->  { State = quoted(Code), Spelt = [Code|Rest] }
    ;   { Code == 0'/ }, "*"
    ->  { State = comment, Spelt = [0'\s|Rest] }
    ;   { State = code },
        punctuation(Code, Spelt, Rest)
    ).

punctuation(Code, Spelt, Rest) -->
    (   { Code == 0'% }
    ->  rest_of_line,
        { Spelt = Rest }
    ;   { Code == 0'. }, [Digit], { code_type(Digit, digit) }
    ->  number_rest(1, Tail, Rest),
        { Spelt = [0'0, 0'., Digit|Tail] }
    ;   { Code == 0xA0 }
    ->  { Spelt = [0'\s|Rest] }
    ;   { code_type(Code, prolog_symbol) }
    ->  (   { operator([Code|More]) }, More
        ->  []
        ;   { More = [] }
        ),
        (   \+ \+ ( [Next], { code_type(Next, prolog_symbol) } )
        ->  { append([Code|More], [0'\s|Rest], Spelt) }
        ;   { append([Code|More], Rest, Spelt) }
        )
    ;   { Spelt = [Code|Rest] }
    ).

% The longer ones come first.
operator(Codes) :-
    member(Codes, [ `\\=@=`, `~=/=`, `*->`, `-->`, `=:=`, `=\\=`, `=@=`, `=..`, `@=<`, `@>=`, `\\==`, `~==`,
                    `~=<`, `~>=`, `?::`, `**`, `->`, `/\\`, `//`, `:-`, `::`, `<-`, `<<`, `=<`, `==`, `=>`,
                    `>>`, `><`, `>=`, `@<`, `@>`, `\\+`, `\\=`, `\\/`, `~<`, `~>`, `~=` ]).

number_rest(Length, Spelt, Rest) -->
    (   [Code], { code_type(Code, digit) }
    ->  { Spelt = [Code|Tail] },
        longer_number(Length, Tail, Rest)
    ;   ".", [Code], { code_type(Code, digit) }
    ->  { Spelt = [0'., Code|Tail] },
        longer_number(Length, Tail, Rest)
    ;   { Spelt = Rest }
    ).

longer_number(Length, Spelt, Rest) -->
    { longest_number(Most), Length < Most, Longer is Length+1 },
    number_rest(Longer, Spelt, Rest).

name_rest([Code|Tail], Rest) -->
    [Code],
    { code_type(Code, csym) },
    !,
    name_rest(Tail, Rest).
name_rest(Rest, Rest) -->
    [].

rest_of_line(_, []).
