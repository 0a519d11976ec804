:- module(abduce_dot_text,
          [ dot_text/3                  % +Stream, +Text, -Escaped
          ]).
:- set_module(base(system)).
:- use_module(label, [writes_unicode/1]).
:- use_module(library(apply), [maplist/3]).

/** <module> Text between the quotes of a Graphviz string
*/

%!  dot_text(+Stream:stream, +Text:string, -Escaped:string) is det.
%
%   Escaped shows as Text when it is written to Stream. Graphviz reads entities
%   even in plain labels, and all else as UTF-8.

dot_text(Out, Text, Escaped) :-
    (   writes_unicode(Out),
        split_string(Text, "\"\\&", "", [_])
    ->  Escaped = Text
    ;   string_codes(Text, Codes),
        maplist(spelling(Out), Codes, Parts),
        atomics_to_string(Parts, Escaped)
    ).

spelling(Out, Code, Part) :-
    (   escape(Code, Escape)
    ->  Part = Escape
    ;   ( Code < 0x80 ; writes_unicode(Out) )
    ->  char_code(Part, Code)
    ;   format(string(Part), "&#~d;", [Code])
    ).

escape(0'",  "\\\"").
escape(0'\\, "\\\\").
escape(0'&,  "&amp;").
