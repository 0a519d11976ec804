:- module(abduce_lattice_labels,
          [ file_lines/2,               % +Path, -Lines
            line_fields/2,              % +Line, -Fields
            labeller/3,                 % +Format, +Options, -Labeller
            label_words/4,              % +Source, +Line, +Label, -Words
            field_number/4,             % +Source, +Line, +Text, -Number
            broken/3                    % +Source, +Line, +What
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [delete/3]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(utf8), [utf8_codes//1]).
:- autoload(library(zlib), [zopen/3]).

/** <module> Lines, numbers and labels, as all lattice files have them

A source is source(Path, Labeller). Lines are read as bytes, and each label is
decoded by itself: as UTF-8 if it can be, and else as Latin-1.
*/

%!  file_lines(+Path:atom, -Lines:list(string)) is det.

file_lines(Path, Lines) :-
    setup_call_cleanup(open(Path, read, In, [encoding(octet), bom(true)]), unpacked(In, Text), close(In)),
    (   sub_string(Text, _, _, _, "\n")
    ->  split_string(Text, "\n", " \t\r", Lines)
    ;   split_string(Text, "\r", " \t", Lines)
    ).

unpacked(In, Text) :-
    (   peek_string(In, 2, "\x1F\\x8B\")
    ->  setup_call_cleanup(zopen(In, Plain, [close_parent(false)]), read_string(Plain, _, Text),
                           close(Plain, [force(true)]))
    ;   read_string(In, _, Text)
    ).

%!  line_fields(+Line:string, -Fields:list(string)) is det.

line_fields(Line, Fields) :-
    split_string(Line, " \t", " \t", Parts),
    delete(Parts, "", Fields).

%!  labeller(+Format:atom, +Options:list, -Labeller:compound) is det.

labeller(Format, Options, labeller(Format, Symbols, Renamed, Skipped, Known)) :-
    option(rename(Renamed), Options, []),
    option(skip(Skipped), Options,
           ['!NULL', '!ENTER', '!EXIT', '!SENT_START', '!SENT_END', '<s>', '</s>', '<sil>', '<eps>']),
    trie_new(Known),
    (   option(symbols(File), Options)
    ->  absolute_file_name(File, Path, [access(read)]),
        file_lines(Path, Lines),
        trie_new(Symbols),
        foldl(add_symbol(source(Path, none), Symbols), Lines, 1, _)
    ;   Symbols = none
    ).

add_symbol(Source, Symbols, Text, Line, Next) :-
    Next is Line+1,
    line_fields(Text, Fields),
    (   Fields == []
    ->  true
    ;   Fields = [Word, Number]
    ->  field_number(Source, Line, Number, _),
        trie_update(Symbols, Number, Word)
    ;   broken(Source, Line, 'a word and its number expected')
    ).

%!  label_words(+Source:compound, +Line:integer, +Label:string, -Words:list) is det.

label_words(Source, Line, Label, Words) :-
    Source = source(_, labeller(Format, Symbols, Renamed, Skipped, Known)),
    (   trie_lookup(Known, Label, Words)
    ->  true
    ;   symbol(Source-Line, Format, Symbols, Label, Bytes),
        decoded(Bytes, Written),
        without_variant(Written, Name),
        (   ( memberchk(Written-Word, Renamed) ; memberchk(Name-Word, Renamed) )
        ->  Words = [Word]
        ;   ( memberchk(Name, Skipped) ; Format-Label == kaldi-"0" )
        ->  Words = []
        ;   Words = [Name]
        ),
        trie_insert(Known, Label, Words)
    ).

symbol(Source-Line, Format, Symbols, Label, Bytes) :-
    (   ( Symbols == none ; Format == slf ; \+ number_string(_, Label) )
    ->  Bytes = Label
    ;   trie_lookup(Symbols, Label, Bytes)
    ->  true
    ;   format(atom(What), 'the symbols have no number ~s', [Label]),
        broken(Source, Line, What)
    ).

decoded(Bytes, Atom) :-
    string_codes(Bytes, Octets),
    (   phrase(utf8_codes(Codes), Octets),
        catch(atom_codes(Atom, Codes), error(_, _), fail)
    ->  true
    ;   atom_codes(Atom, Octets)
    ).

% A dictionary numbers the second pronunciation of a word as eye(2).
without_variant(Written, Name) :-
    (   sub_atom(Written, Before, _, After, '('),
        Before > 0,
        sub_atom(Written, _, After, 0, Rest),
        atom_concat(Digits, ')', Rest),
        atom_number(Digits, Number),
        integer(Number)
    ->  sub_atom(Written, 0, Before, _, Name)
    ;   Name = Written
    ).

%!  field_number(+Source:compound, +Line:integer, +Text:string, -Number:number) is det.
%
%   C also writes numbers that Prolog does not read, such as 5. and .5.

field_number(Source, Line, Text, Number) :-
    (   number_string(Found, Text)
    ->  Number = Found
    ;   split_string(Text, ".", "", [Whole, Fraction]),
        Whole-Fraction \== ""-"",
        ( memberchk(Whole, ["", "-", "+"]) -> Glue = '0.' ; Glue = '.0' ),
        ( Glue == '0.' ; Fraction == "" ; sub_atom_icasechk(Fraction, 0, e) ),
        joined([Whole, Glue, Fraction], Full),
        number_string(Found, Full)
    ->  Number = Found
    ;   format(atom(What), 'a number expected, found ~q', [Text]),
        broken(Source, Line, What)
    ).

joined(Parts, String) :-
    atomic_list_concat(Parts, Atom),
    atom_string(Atom, String).

%!  broken(+Source:compound, +Line:integer, +What:atom) is det.

broken(source(Path, _), Line, What) :-
    throw(error(syntax_error(What), file(Path, Line, 0, 0))).
