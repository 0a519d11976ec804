:- module(abduce_text,
          [ file_lines/3,               % +Path, +Options, -Lines
            open_text/3,                % +Path, +Options, -Stream
            choose_encoding/2,          % +Stream, +Options
            decoding/3,                 % +Stream, :Read, -Fits
            loader_options/1,           % +Options
            longest_number/1,           % -Characters
            refuse_line/3               % +Path, +Line, +Why
          ]).
:- set_module(base(system)).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- use_module(library(option), [option/3]).
:- autoload(library(zlib), [zopen/3]).

/** <module> The one way in for files of text

A file may be gzipped. It is UTF-8, unless a byte-order mark or the option
encoding(Encoding) says otherwise. Nothing is guessed.
*/

:- meta_predicate decoding(+, 0, -).

longest_line(1 000 000).

%!  longest_number(-Characters:positive_integer) is det.
%
%   Prolog takes quadratic time to read a number.

longest_number(1000).

%!  open_text(+Path:atom, +Options:list, -Stream:stream) is det.
%!  choose_encoding(+Stream:stream, +Options:list) is det.

open_text(Path, Options, In) :-
    open(Path, read, Raw, [type(binary)]),
    catch(( unpacked(Raw, In), choose_encoding(In, Options) ), Error, ( close(Raw), throw(Error) )).

unpacked(Raw, In) :-
    (   peek_string(Raw, 2, "\x1F\\x8B\")
    ->  zopen(Raw, In, [])
    ;   In = Raw
    ).

choose_encoding(In, Options) :-
    option(encoding(Encoding), Options, utf8),
    set_stream(In, encoding(octet)),
    (   set_stream(In, encoding(bom))
    ->  true
    ;   set_stream(In, encoding(Encoding))
    ).

%!  decoding(+Stream:stream, :Read:callable, -Fits:boolean) is semidet.
%
%   Fits is false if Read has met bytes that Stream's encoding does not allow.
%   Prolog reads those as U+FFFD, and its warning is kept from the user.

:- thread_local misfit/1.

decoding(In, Read, Fits) :-
    setup_call_cleanup(
        asserta((user:thread_message_hook(io_warning(In, _), _, _) :- assertz(abduce_text:misfit(In))), Hook),
        once(Read),
        erase(Hook)),
    (   misfit(In)
    ->  retractall(misfit(In)),
        Fits = false
    ;   Fits = true
    ).

%!  file_lines(+Path:atom, +Options:list, -Lines:list(string)) is det.
%
%   A line ends in a line feed, a carriage return, or both.
%
%   @error syntax_error(Why), with the file and the line, for bytes that do not
%   fit the encoding and for a line that is too long.

file_lines(Path, Options, Lines) :-
    setup_call_cleanup(open_text(Path, Options, In),
                       lines(In, Path, 1, "", Lines),
                       close(In, [force(true)])).

% Begun is the start of line Number, from the last block.
lines(In, Path, Number, Begun, Lines) :-
    decoding(In, block(In, Block), Fits),
    string_concat(Begun, Block, Text),
    (   misfit_at(Fits, Block, Text, Place)
    ->  sub_string(Text, 0, Place, _, Before),
        split_lines(Before, Good),
        length(Good, Count),
        Line is Number+Count-1,
        stream_property(In, encoding(Encoding)),
        format(atom(Why), 'bytes that are not text in the encoding ~w; name another with encoding/1', [Encoding]),
        refuse_line(Path, Line, Why)
    ;   Block == ""
    ->  ( Begun == "" -> Lines = [] ; Lines = [Begun] )
    ;   split_lines(Text, Parts),
        Parts = [First|_],
        must_be_short(First, Path, Number),
        once(append(Whole, [Last], Parts)),
        append(Whole, Later, Lines),
        length(Whole, Count),
        Next is Number+Count,
        lines(In, Path, Next, Last, Later)
    ).

% It does not end between the two characters of one line end.
block(In, Block) :-
    read_string(In, 65536, Read),
    (   sub_string(Read, _, 1, 0, "\r"),
        peek_char(In, '\n')
    ->  get_char(In, _)
    ;   true
    ),
    Block = Read.

% Prolog gives no warning of a surrogate, nor if the file ends inside a character. Without a mark,
% UTF-16 shows as nulls.
misfit_at(_, _, Text, Place) :-
    catch(( sub_string(Text, 0, _, 0, _), fail ), error(representation_error(_), _), true),
    string_codes(Text, Codes),
    once(( nth0(Place, Codes, Code), ( between(0xD800, 0xDFFF, Code) ; Code > 0x10FFFF ) )).
misfit_at(false, _, Text, Place) :-
    once(( sub_string(Text, Place, _, _, "\uFFFD") ; Place = 0 )).
misfit_at(true, "", Text, Place) :-
    sub_string(Text, Place, 1, 0, "\uFFFD").
misfit_at(true, _, Text, Place) :-
    sub_string(Text, Place, _, _, "\u0000").

split_lines(Text, Lines) :-
    (   sub_string(Text, _, _, _, "\r")
    ->  atomic_list_concat(Parts, '\r\n', Text),
        atomic_list_concat(Parts, '\n', Plain)
    ;   Plain = Text
    ),
    split_string(Plain, "\r\n", "", Lines).

must_be_short(Line, Path, Number) :-
    longest_line(Most),
    (   string_length(Line, Length),
        Length =< Most
    ->  true
    ;   format(atom(Why), 'a line is longer than ~D characters', [Most]),
        refuse_line(Path, Number, Why)
    ).

%!  loader_options(+Options:list) is det.
%
%   @error domain_error(loader_option, Option) for any but encoding/1.

loader_options(Options) :-
    must_be(list, Options),
    forall(member(Option, Options),
           (   must_be(ground, Option),
               Option = encoding(Encoding)
           ->  must_be(atom, Encoding)
           ;   domain_error(loader_option, Option)
           )).

%!  refuse_line(+Path:atom, +Line:positive_integer, +Why:atom) is det.

refuse_line(Path, Line, Why) :-
    throw(error(syntax_error(Why), file(Path, Line, -1, _))).
