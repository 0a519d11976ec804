:- module(abduce_lisp_reader,
          [ read_forms/3,               % +File, +Options, -Forms
            form_error/3                % +Formal, +File, +Line
          ]).
:- set_module(base(system)).
:- use_module('../formats/input', [decimal/2]).
:- use_module('../source/text', [file_lines/3]).

/** <module> Read a file of S-expressions

A form is at(Value, Line). Its value is a list of
forms, an atom for a symbol, a float for any number, or a string.

The reader looks one character ahead: `Code0` is the first that has not
been used, and -1 at the end of the file.
*/

deepest_nesting(64).

%!  read_forms(+File:atom, +Options:list, -Forms:list) is det.
%
%   Forms are all that File holds.
%
%   @error syntax_error(Why) with the file and line.

read_forms(File, Options, Forms) :-
    file_lines(File, Options, Lines),
    atomic_list_concat(Lines, '\n', Text),
    setup_call_cleanup(
        open_string(Text, In),
        catch(stream_forms(In, Forms),
              malformed(Why, Line),
              form_error(syntax_error(Why), File, Line)),
        close(In)).

%!  form_error(+Formal, +File:atom, +Line:positive_integer)
%
%   Throws the error Formal, in the shape that prints as File:Line.

form_error(Formal, File, Line) :-
    throw(error(Formal, file(File, Line, -1, _))).

stream_forms(In, Forms) :-
    get_code(In, Code),
    top_forms(In, Code, Forms).

top_forms(In, Code0, Forms) :-
    skip_layout(In, Code0, Code1),
    line_count(In, Line),
    (   Code1 == -1
    ->  Forms = []
    ;   Code1 == 0'#
    ->  throw(malformed('This is not Lisp: the files of Open-David begin so, and are not read', Line))
    ;   Code1 == 0')
    ->  throw(malformed('Closing bracket with no opening bracket', Line))
    ;   Forms = [Form|More],
        form(In, 0-Line, Form, Code1, Code),
        top_forms(In, Code, More)
    ).

% Nesting is Depth-Start. A bracket that is never closed is blamed on the
% line where its top-level form starts.
form(In, Nesting, at(Value, Line), Code0, Code) :-
    line_count(In, Line),
    (   Code0 == 0'(
    ->  deeper(Nesting, Line, Inner),
        get_code(In, Code1),
        items(In, Inner, Value, Code1),
        get_code(In, Code)
    ;   Code0 == 0'"
    ->  string_rest(In, Line, Codes),
        string_codes(Value, Codes),
        get_code(In, Code)
    ;   token(In, Codes, Code0, Code),
        token_value(Codes, Line, Value)
    ).

deeper(Depth0-Start, Line, Depth-Start) :-
    Depth is Depth0 + 1,
    deepest_nesting(Limit),
    (   Depth =< Limit
    ->  true
    ;   format(atom(Why), 'Brackets nest more than ~d deep', [Limit]),
        throw(malformed(Why, Line))
    ).

items(In, Nesting, Forms, Code0) :-
    skip_layout(In, Code0, Code1),
    (   Code1 == 0')
    ->  Forms = []
    ;   Code1 == -1
    ->  Nesting = _-Start,
        throw(malformed('Opening bracket is never closed', Start))
    ;   Forms = [Form|More],
        form(In, Nesting, Form, Code1, Code),
        items(In, Nesting, More, Code)
    ).

                 /*******************************
                 *            TOKENS            *
                 *******************************/

string_rest(In, Line, Codes) :-
    get_code(In, Code),
    (   Code == 0'"
    ->  Codes = []
    ;   Code == -1
    ->  throw(malformed('String is never closed', Line))
    ;   Codes = [Code|More],
        string_rest(In, Line, More)
    ).

token(In, Codes, Code0, Code) :-
    (   ( memberchk(Code0, [-1, 0'(, 0'), 0';]) ; layout(Code0) )
    ->  Codes = [],
        Code = Code0
    ;   Code0 < 0x20
    ->  line_count(In, Line),
        format(atom(Why), 'Control character ~d: is this a text file?', [Code0]),
        throw(malformed(Why, Line))
    ;   Codes = [Code0|More],
        get_code(In, Code1),
        token(In, More, Code1, Code)
    ).

token_value(Codes, Line, Value) :-
    atom_codes(Symbol, Codes),
    (   decimal(Symbol, Number)
    ->  Value = Number
    ;   Codes = [First|_],
        memberchk(First, `0123456789-`)
    ->  format(atom(Why), 'Malformed number: ~s', [Codes]),
        throw(malformed(Why, Line))
    ;   Value = Symbol
    ).

                 /*******************************
                 *          CHARACTERS          *
                 *******************************/

skip_layout(In, Code0, Code) :-
    (   layout(Code0)
    ->  get_code(In, Code1),
        skip_layout(In, Code1, Code)
    ;   Code0 == 0';
    ->  skip_comment(In, Code1),
        skip_layout(In, Code1, Code)
    ;   Code = Code0
    ).

skip_comment(In, Code) :-
    get_code(In, Code0),
    (   memberchk(Code0, [-1, 0'\n])
    ->  Code = Code0
    ;   skip_comment(In, Code)
    ).

% Unicode's separators count. Files that were joined have byte-order marks inside.
layout(Code) :-
    (   Code < 0x80
    ->  memberchk(Code, ` \t\n\r\f\v`)
    ;   Code == 0xFEFF
    ->  true
    ;   between(0x2000, 0x200A, Code)
    ->  true
    ;   memberchk(Code, [0xA0, 0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000])
    ).
