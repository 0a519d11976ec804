:- module(abduce_lattice_labels,
          [ line_fields/2,              % +Line, -Fields
            labeller/3,                 % +Format, +Options, -Labeller
            label_words/4,              % +Source, +Line, +Label, -Words
            field_number/4,             % +Source, +Line, +Text, -Number
            short_number/2,             % +Text, -Number
            refuse_field/4,             % +Source, +Line, +Wanted, +Text
            broken/3                    % +Source, +Line, +What
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [delete/3, member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../formats/input', [decimal/2]).
:- use_module('../source/text', [file_lines/3, longest_number/1, refuse_line/3]).

/** <module> Fields, numbers and labels, as all lattice files have them

A source is source(Path, Labeller).
*/

%!  line_fields(+Line:string, -Fields:list(string)) is det.

line_fields(Line, Fields) :-
    split_string(Line, " \t", " \t", Parts),
    delete(Parts, "", Fields).

%!  labeller(+Format:atom, +Options:list, -Labeller:compound) is det.

labeller(Format, Options, labeller(Format, Symbols, Renamed, Skipped, Known)) :-
    option(rename(Pairs), Options, []),
    option(skip(Labels), Options,
           ['!NULL', '!ENTER', '!EXIT', '!SENT_START', '!SENT_END', '<s>', '</s>', '<sil>', '<eps>']),
    findall(Name-Word, ( member(Label-Word, Pairs), label_name(Label, Name) ), Renamed),
    maplist(label_name, Labels, Skipped),
    trie_new(Known),
    (   option(symbols(File), Options)
    ->  absolute_file_name(File, Path, [access(read)]),
        file_lines(Path, Options, Lines),
        trie_new(Symbols),
        foldl(add_symbol(source(Path, none), Symbols), Lines, 1, _)
    ;   Symbols = none
    ).

% An option may give a label as a number or a string.
label_name(Label, Name) :-
    atomic_list_concat([Label], Name).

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
    ;   symbol(Source-Line, Format, Symbols, Label, Text),
        atom_string(Written, Text),
        without_variant(Written, Name),
        (   ( memberchk(Written-Word, Renamed) ; memberchk(Name-Word, Renamed) )
        ->  Words = [Word]
        ;   ( memberchk(Name, Skipped) ; is_label_zero(Format, Symbols, Label) )
        ->  Words = []
        ;   Words = [Name]
        ),
        trie_insert(Known, Label, Words)
    ).

is_label_zero(Format, Symbols, Label) :-
    Format \== slf,
    (   Label == "0"
    ->  true
    ;   Symbols \== none,
        trie_lookup(Symbols, "0", Label)
    ).

symbol(Source-Line, Format, Symbols, Label, Text) :-
    (   ( Symbols == none ; Format == slf ; \+ short_number(Label, _) )
    ->  Text = Label
    ;   trie_lookup(Symbols, Label, Text)
    ->  true
    ;   Label == "0"
    ->  Text = Label
    ;   format(atom(What), 'the symbols have no number ~s', [Label]),
        broken(Source, Line, What)
    ).

% A dictionary numbers the second pronunciation of a word as eye(2).
without_variant(Written, Name) :-
    (   sub_atom(Written, Before, _, After, '('),
        Before > 0,
        sub_atom(Written, _, After, 0, Rest),
        atom_concat(Digits, ')', Rest),
        short_number(Digits, Number),
        integer(Number)
    ->  sub_atom(Written, 0, Before, _, Name)
    ;   Name = Written
    ).

%!  field_number(+Source:compound, +Line:integer, +Text:string, -Number:number) is det.
%
%   C also writes numbers that Prolog does not read, such as 5. and .5.

field_number(Source, Line, Text, Number) :-
    (   ( short_number(Text, Found) ; decimal(Text, Found) )
    ->  Number = Found
    ;   refuse_field(Source, Line, 'a number', Text)
    ).

%!  short_number(+Text, -Number:number) is semidet.

short_number(Text, Number) :-
    string_length(Text, Length),
    longest_number(Most),
    Length =< Most,
    atom_string(Text, String),
    number_string(Number, String),
    abs(Number) < inf.

%!  refuse_field(+Source:compound, +Line:integer, +Wanted:atom, +Text:string) is det.

refuse_field(Source, Line, Wanted, Text) :-
    (   sub_string(Text, 0, 40, _, Start)
    ->  string_length(Text, Length),
        format(atom(What), '~w expected, found ~q... of ~D characters', [Wanted, Start, Length])
    ;   format(atom(What), '~w expected, found ~q', [Wanted, Text])
    ),
    broken(Source, Line, What).

%!  broken(+Source:compound, +Line:integer, +What:atom) is det.

broken(source(Path, _), Line, What) :-
    refuse_line(Path, Line, What).
