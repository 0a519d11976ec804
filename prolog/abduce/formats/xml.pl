:- module(abduce_formats_xml,
          [ read_xml/3                  % +Path, +Options, -Root
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [file_lines/3, open_text/3]).
:- use_module(input, [must_be_shallow/2, refuse/3]).
:- use_module(library(dcg/basics), [blanks//0, string//1]).
:- use_module(library(sgml),
              [free_sgml_parser/1, get_sgml_parser/2, new_sgml_parser/2, set_sgml_parser/2, sgml_parse/2]).

/** <module> XML elements, with their lines

The document type is ignored and other declarations are refused, so no entity
reads a file or grows.
*/

:- thread_local tag/1.

%!  read_xml(+Path:atom, +Options:list, -Root:compound) is det.
%
%   An element is element(Place, Name, Attributes, Children). Text is left out.

read_xml(Path, Options, Root) :-
    (   Options == [],
        declared_encoding(Path, Encoding)
    ->  file_lines(Path, [encoding(Encoding)], Lines)
    ;   file_lines(Path, Options, Lines)
    ),
    atomic_list_concat(Lines, '\n', Whole),
    ( Whole == '' -> refuse(Path:1, 'the file is empty', []) ; true ),
    without_declaration(Whole, Text),
    setup_call_cleanup(( new_sgml_parser(Parser, []), open_string(Text, In) ),
                       ( parse(Parser, Path, In), findall(Tag, tag(Tag), Tags) ),
                       ( retractall(tag(_)), close(In), free_sgml_parser(Parser) )),
    (   phrase(elements(0, [Root]), Tags)
    ->  true
    ;   refuse(Path:1, 'an XML file has one outermost element', [])
    ).

declared_encoding(Path, Encoding) :-
    setup_call_cleanup(open_text(Path, [encoding(iso_latin_1)], In), read_string(In, 200, Start),
                       close(In, [force(true)])),
    string_lower(Start, Small),
    string_codes(Small, Codes),
    once(phrase(( "<?xml", string(Before), "encoding", blanks, "=", blanks, [Quote], string(Spelt), [Quote] ),
                Codes, _)),
    \+ memberchk(0'>, Before),
    atom_codes(Name, Spelt),
    ( encoding(Name, Encoding) -> true ; refuse(Path:1, 'the encoding ~w is not supported', [Name]) ).

% UTF-16 has a byte-order mark, which overrides this.
encoding('utf-8', utf8).
encoding('utf-16', utf8).
encoding('us-ascii', utf8).
encoding('iso-8859-1', iso_latin_1).

% The text is decoded already. As a mere instruction, the declaration keeps its lines.
without_declaration(Whole, Text) :-
    (   string_concat("<?xml", Rest, Whole)
    ->  string_concat("<?was", Rest, Text)
    ;   Text = Whole
    ).

parse(Parser, Path, In) :-
    set_sgml_parser(Parser, file(Path)),
    set_sgml_parser(Parser, dialect(xml)),
    set_sgml_parser(Parser, ignore_doctype(true)),
    catch(sgml_parse(Parser, [ source(In), call(begin, on_begin), call(end, on_end), call(decl, on_declaration),
                               call(error, on_error)
                             ]),
          error(representation_error(_), _),
          on_error(error, 'a name or a reference has a character that XML forbids', Parser)).

% sgml calls back with its exception pending. A built-in that fails raises it, and one that succeeds drops it.
raise_pending :-
    \+ atom_length(a, 0).

:- public on_begin/3, on_end/2, on_declaration/2, on_error/3.

on_begin(Name, Attributes, Parser) :-
    place(Parser, Place),
    assertz(tag(begin(Place, Name, Attributes))).

on_end(_, _) :-
    raise_pending,
    assertz(tag(end)).

on_declaration(Text, Parser) :-
    (   ( Text == '' ; sub_atom(Text, 0, _, _, 'DOCTYPE') )
    ->  true
    ;   place(Parser, Place),
        refuse(Place, 'declarations are not supported', [])
    ).

on_error(_, Message, Parser) :-
    place(Parser, Place),
    refuse(Place, 'the XML is not well formed (~w)', [Message]).

place(Parser, Path:Line) :-
    raise_pending,
    get_sgml_parser(Parser, file(Path)),
    get_sgml_parser(Parser, line(Line)).

elements(Depth, [element(Place, Name, Attributes, Children)|Elements]) -->
    [begin(Place, Name, Attributes)],
    !,
    { must_be_shallow(Depth, Place), Deeper is Depth+1 },
    elements(Deeper, Children),
    [end],
    elements(Depth, Elements).
elements(_, []) -->
    [].
