:- module(abduce_lattice_slf,
          [ slf_lattice/4               % +Lines, +Source, +Options, -Lattice
          ]).
:- set_module(base(system)).
:- use_module(labels, [broken/3, field_number/4, label_words/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(dcg/basics), [blanks//0, eos//0, string_without//2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> HTK's Standard Lattice Format

A line holds fields Name=Value. It is a node if it begins with I, a link if it
begins with J, and else part of the header. A link without a word of its own has
that of the node where it ends.
*/

%!  slf_lattice(+Lines:list(string), +Source:compound, +Options:list, -Lattice:compound) is det.

slf_lattice(Lines, Source, Options, lattice(Start, Finals, Arcs)) :-
    trie_new(Nodes),
    entries(Lines, 1, Source, Nodes, Header, Links, Last),
    check_count(Header, ["N", "NODES"], Nodes, Source, Last),
    check_count(Header, ["L", "LINKS"], Links, Source, Last),
    scoring(Header, Source, Options, Scoring),
    maplist(link_arc(Source, Nodes, Scoring), Links, Inner),
    ends(Header, "start", 2, Inner, Nodes, Source, Last, Starts),
    ends(Header, "end", 1, Inner, Nodes, Source, Last, Ends),
    findall(End-0, member(End, Ends), Finals),
    findall(arc(start, Node, Words, Cost),
            ( member(Node, Starts), entry(Source, Nodes, Scoring, Node, Words, Cost) ), Entries),
    (   Entries = [arc(_, Only, [], _)]
    ->  Start-Arcs = Only-Inner
    ;   Start = start,
        append(Entries, Inner, Arcs)
    ).

% The word of a node where paths begin is on no link.
entry(Source, Nodes, scoring(Unit, _, Penalty), Node, Words, Cost) :-
    trie_lookup(Nodes, Node, Label),
    label_words(Source, 1, Label, Words),
    ( Words == [] -> Cost = 0 ; Cost is 0.0 - Unit*Penalty ).

entries([], Line, _, _, [], [], Last) :-
    Last is Line-1.
entries([Text|Lines], Line, Source, Nodes, Header, Links, Last) :-
    fields(Text, Source, Line, Fields),
    (   Fields = ["J", _|Rest]
    ->  Links = [Link|MoreLinks],
        Link = link(Line, _, _, _, _, _),
        link_fields(Rest, Link),
        Header = MoreHeader
    ;   Links = MoreLinks,
        (   Fields = ["I", Number|Rest]
        ->  add_node(Number, Rest, Source-Line, Nodes),
            Header = MoreHeader
        ;   header(Fields, Source, Line, Header, MoreHeader)
        )
    ),
    Next is Line+1,
    entries(Lines, Next, Source, Nodes, MoreHeader, MoreLinks, Last).

% Names and values in turn. Most lines have no quotes or escapes, and can be split at once.
fields(Text, Source, Line, Fields) :-
    (   split_string(Text, "\"'\\#", "", [_]),
        split_string(Text, " \t=", " \t", Fields),
        is_paired(Fields)
    ->  true
    ;   string_codes(Text, Codes),
        phrase(quoted_fields(Fields), Codes)
    ->  true
    ;   broken(Source, Line, 'fields Name=Value expected')
    ).

is_paired([]).
is_paired([Name, Value|Fields]) :-
    Name \== "",
    Value \== "",
    is_paired(Fields).

quoted_fields([]) -->
    blanks,
    ( eos ; "#", string_without([], _) ),
    !.
quoted_fields([Name, Value|Fields]) -->
    blanks,
    string_without(`= \t`, [First|Rest]),
    "=",
    value(Codes),
    { string_codes(Name, [First|Rest]), string_codes(Value, Codes) },
    quoted_fields(Fields).

% A single quote opens a string only if another closes it, since words such as 'd begin with one.
value(Codes) -->
    (   "\""
    ->  characters(`"`, Codes),
        "\""
    ;   "'", characters(`'`, Codes), "'", ( eos ; " " ; "\t" )
    ->  []
    ;   characters(` \t`, Codes)
    ).

characters(Stops, [Code|Codes]) -->
    (   "\\"
    ->  (   octal(A), octal(B), octal(C)
        ->  { Code is 64*A + 8*B + C }
        ;   [Code]
        )
    ;   [Code],
        { \+ memberchk(Code, Stops) }
    ),
    !,
    characters(Stops, Codes).
characters(_, []) -->
    [].

octal(Weight) -->
    [Code],
    { between(0'0, 0'7, Code), Weight is Code-0'0 }.

link_fields([], _).
link_fields([Name, Value|Fields], Link) :-
    atom_string(Key, Name),
    (   link_field(Key, Place)
    ->  setarg(Place, Link, Value)
    ;   true
    ),
    link_fields(Fields, Link).

link_field('S', 2).  link_field('START', 2).
link_field('E', 3).  link_field('END', 3).
link_field('W', 4).  link_field('WORD', 4).
link_field(a, 5).    link_field(acoustic, 5).
link_field(l, 6).    link_field(language, 6).

add_node(Text, Fields, Source-Line, Nodes) :-
    field_number(Source, Line, Text, Number),
    header(Fields, Source, Line, Pairs, []),
    (   memberchk("L"-_, Pairs)
    ->  broken(Source, Line, 'sub-lattices are not supported')
    ;   trie_lookup(Nodes, Number, _)
    ->  broken(Source, Line, 'this node is defined twice')
    ;   ( memberchk("W"-at(_, Label), Pairs) ; memberchk("WORD"-at(_, Label), Pairs) ; Label = "!NULL" )
    ->  trie_insert(Nodes, Number, Label)
    ).

header([], _, _, Header, Header).
header([Name, Value|Fields], Source, Line, [Name-at(Line, Value)|Pairs], Rest) :-
    (   Name == "SUBLAT"
    ->  broken(Source, Line, 'sub-lattices are not supported')
    ;   header(Fields, Source, Line, Pairs, Rest)
    ).

header_number(Header, Names, Source, Line, Number) :-
    member(Name, Names),
    memberchk(Name-at(Line, Text), Header),
    !,
    field_number(Source, Line, Text, Number).

check_count(Header, Names, Things, Source, Last) :-
    (   is_list(Things)
    ->  length(Things, Count)
    ;   trie_property(Things, value_count(Count))
    ),
    Names = [Name|_],
    (   header_number(Header, Names, Source, _, Stated)
    ->  (   Stated =:= Count
        ->  true
        ;   format(atom(What), 'the header says ~s=~w, but there are ~d', [Name, Stated, Count]),
            broken(Source, Last, What)
        )
    ;   Name-Count == "N"-0
    ->  broken(Source, Last, 'no lattice')
    ;   true
    ).

% The unit turns a score into a natural logarithm. With base=0, scores are plain probabilities.
scoring(Header, Source, Options, scoring(Unit, Kind-Scale, Penalty)) :-
    (   header_number(Header, ["base"], Source, Line, Base)
    ->  (   Base =:= 0
        ->  Kind-Unit = plain-1.0
        ;   Base > 0
        ->  Kind = logarithm,
            Unit is log(Base)
        ;   broken(Source, Line, 'the base is negative')
        )
    ;   Kind-Unit = logarithm-1.0
    ),
    once(( option(lm_scale(Scale), Options) ; header_number(Header, ["lmscale"], Source, _, Scale) ; Scale = 1 )),
    once(( option(word_penalty(Penalty), Options)
         ; header_number(Header, ["wdpenalty"], Source, _, Penalty)
         ; Penalty = 0
         )).

link_arc(Source, Nodes, scoring(Unit, Kind-Scale, Penalty),
         link(Line, FromText, ToText, Own, AcousticText, LanguageText), arc(From, To, Words, Cost)) :-
    node(FromText, Source, Line, Nodes, From, _),
    node(ToText, Source, Line, Nodes, To, OfNode),
    ( var(Own) -> Label = OfNode ; Label = Own ),
    label_words(Source, Line, Label, Words),
    score(AcousticText, Kind, Source, Line, Acoustic),
    score(LanguageText, Kind, Source, Line, Language),
    (   Label == "!NULL"
    ->  Cost is 0.0 - Unit*(Acoustic + Scale*Language)
    ;   Cost is 0.0 - Unit*(Acoustic + Scale*Language + Penalty)
    ).

node(Text, Source, Line, Nodes, Number, Label) :-
    (   var(Text)
    ->  broken(Source, Line, 'a link needs a start and an end')
    ;   field_number(Source, Line, Text, Number),
        trie_lookup(Nodes, Number, Label)
    ->  true
    ;   format(atom(What), 'there is no node ~s', [Text]),
        broken(Source, Line, What)
    ).

score(Text, Kind, Source, Line, Score) :-
    (   var(Text)
    ->  Score = 0
    ;   field_number(Source, Line, Text, Number),
        (   Kind == logarithm
        ->  Score = Number
        ;   Number > 0
        ->  Score is log(Number)
        ;   broken(Source, Line, 'a probability must be above 0')
        )
    ).

% Unless the header names it, a path begins where no link ends, and ends where none begins.
ends(Header, Name, Place, Arcs, Nodes, Source, Last, Ends) :-
    (   memberchk(Name-at(Line, Text), Header)
    ->  node(Text, Source, Line, Nodes, Node, _),
        Ends = [Node]
    ;   findall(Node, trie_gen(Nodes, Node, _), Unsorted),
        sort(Unsorted, All),
        maplist(arg(Place), Arcs, Passed),
        sort(Passed, Inner),
        ord_subtract(All, Inner, Ends),
        Ends \== []
    ->  true
    ;   format(atom(What), 'the lattice needs a field ~s=', [Name]),
        broken(Source, Last, What)
    ).
