:- module(abduce_lattice_fst,
          [ fst_lattice/4               % +FormatAndLines, +Source, +Options, -Lattice
          ]).
:- set_module(base(system)).
:- use_module(labels,
              [broken/3, field_number/4, label_words/4, line_fields/2, refuse_field/4, short_number/2]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(option), [option/3]).

/** <module> The text forms of OpenFst and Kaldi

A line is an arc or a final state, and the first names the start. A Kaldi
archive has a name before each lattice, and an empty line after it.
*/

%!  fst_lattice(+FormatAndLines:pair, +Source:compound, +Options:list, -Lattice:compound) is nondet.

fst_lattice(Format-Lines, Source, Options, Lattice) :-
    option(lm_scale(Scale), Options, 1),
    option(word_penalty(Penalty), Options, 0),
    Reader = reader(Format, Source, Scale, Penalty),
    (   Format == kaldi
    ->  archive(Lines, 1, Reader, Lattice)
    ;   rows(Lines, 1, Reader, Lattice, _)
    ).

archive([], Line, reader(_, Source, _, _), _) :-
    broken(Source, Line, 'no lattice').
archive([Name|Lines], Line, Reader, Lattice) :-
    Next is Line+1,
    (   line_fields(Name, [])
    ->  archive(Lines, Next, Reader, Lattice)
    ;   line_fields(Name, [_, _|_])
    ->  arg(2, Reader, Source),
        broken(Source, Line, 'the name of a lattice expected')
    ;   rows(Lines, Next, Reader, Found, Rest-Later),
        (   \+ ( member(Left, Rest), line_fields(Left, [_|_]) )
        ->  Lattice = Found
        ;   (   Lattice = Found
            ;   archive(Rest, Later, Reader, Lattice)
            )
        )
    ).

rows(Lines, Line, Reader, lattice(Start, Finals, Arcs), Rest) :-
    rows(Lines, Line, Reader, Start, Written, Arcs, Rest),
    last_weights(Written, Finals),
    Reader = reader(Format, Source, _, _),
    (   nonvar(Start)
    ->  true
    ;   Format == kaldi                 % it writes this where it has recognised nothing
    ->  Start = 0
    ;   broken(Source, Line, 'no lattice')
    ).

% OpenFst keeps the last final weight of a state.
last_weights(Written, Finals) :-
    reverse(Written, LastFirst),
    sort(1, @<, LastFirst, Kept),
    exclude(is_not_final, Kept, Finals).

is_not_final(_-none).

rows([], Line, _, _, [], [], []-Line).
rows([Text|Lines], Line, Reader, Start, Finals, Arcs, Rest) :-
    Next is Line+1,
    line_fields(Text, Fields),
    (   Fields = [First|Others]
    ->  state(Reader, Line, First, State),
        ignore(Start = State),
        row(Others, State, Line, Reader, Finals-MoreFinals, Arcs-MoreArcs),
        rows(Lines, Next, Reader, Start, MoreFinals, MoreArcs, Rest)
    ;   arg(1, Reader, kaldi)
    ->  Finals-Arcs-Rest = []-[]-(Lines-Next)
    ;   rows(Lines, Next, Reader, Start, Finals, Arcs, Rest)
    ).

row(Fields, State, Line, Reader, Finals-MoreFinals, Arcs-MoreArcs) :-
    Reader = reader(Format, Source, _, Penalty),
    (   \+ Fields = [_, _|_]
    ->  Arcs = MoreArcs,
        (   weight(Fields, Reader, Line, Cost)
        ->  Finals = [State-Cost|MoreFinals]
        ;   Finals = [State-none|MoreFinals]
        )
    ;   Fields = [Target|Others],
        columns(Format, Others, Label, Weight)
    ->  Finals = MoreFinals,
        state(Reader, Line, Target, To),
        label_words(Source, Line, Label, Words),
        (   weight(Weight, Reader, Line, Paid)
        ->  ( Words == [] -> Cost = Paid ; Cost is Paid-Penalty ),
            Arcs = [arc(State, To, Words, Cost)|MoreArcs]
        ;   Arcs = MoreArcs
        )
    ;   format(atom(What), 'the wrong number of columns for the format ~w', [Format]),
        broken(Source, Line, What)
    ).

columns(acceptor, [Label], Label, []).
columns(acceptor, [Label, Weight], Label, [Weight]).
columns(transducer, [_, Label], Label, []).
columns(transducer, [_, Label, Weight], Label, [Weight]).
columns(kaldi, [Label], Label, []).
columns(kaldi, [Label, Weight], Label, [Weight]) :-
    sub_string(Weight, _, _, _, ",").
columns(kaldi, [_, Label], Label, []).
columns(kaldi, [_, Label, Weight], Label, [Weight]).

state(reader(_, Source, _, _), Line, Text, State) :-
    (   short_number(Text, State),
        integer(State)
    ->  true
    ;   refuse_field(Source, Line, 'the number of a state', Text)
    ).

% It fails for an infinite weight, which stands for no arc.
weight([], _, _, 0).
weight([Text], reader(Format, Source, Scale, _), Line, Cost) :-
    \+ is_infinite(Text),
    (   Format \== kaldi
    ->  field_number(Source, Line, Text, Cost)
    ;   split_string(Text, ",", "", [GraphText, AcousticText|_])
    ->  field_number(Source, Line, GraphText, Graph),
        field_number(Source, Line, AcousticText, Acoustic),
        Cost is Scale*Graph + Acoustic
    ;   broken(Source, Line, 'a weight graph,acoustic expected')
    ).

is_infinite(Weight) :-
    sub_atom_icasechk(Weight, 0, inf),
    split_string(Weight, ",", "", [First|_]),
    string_lower(First, Small),
    memberchk(Small, ["inf", "infinity"]).
