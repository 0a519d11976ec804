:- module(abduce_lattice_slf,
          [ slf_lattice/4               % +Lines, +Source, +Options, -Lattice
          ]).
:- set_module(base(system)).
:- use_module(labels, [broken/3, field_number/4, label_words/4]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(dcg/basics), [blanks//0, eos//0, string_without//2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> HTK's Standard Lattice Format

A line holds fields Name=Value. It is a node if it begins with I, a link if it
begins with J, and else part of the header. A link without a word of its own has
that of the node where it ends.
*/

%!  slf_lattice(+Lines:list(string), +Source:compound, +Options:list, -Lattice:compound) is det.

slf_lattice(Lines, Source, Options, lattice(Start, Finals, Arcs)) :-
    trie_new(Nodes),
    option(encoding(Encoding), Options, utf8),
    entries(Lines, 1, Source-Encoding, Nodes, Header, Links, Last),
    check_count(Header, ["N", "NODES"], Nodes, Source, Last),
    check_count(Header, ["L", "LINKS"], Links, Source, Last),
    scoring(Header, Source, Options, Scoring),
    maplist(link_arc(Source, Nodes, Scoring), Links, All),
    ends(Header, "start", 2, All, Nodes, Source, Last, Starts),
    ends(Header, "end", 1, All, Nodes, Source, Last, Ends),
    convlist(possible_arc, All, Inner),
    findall(End-0, member(End, Ends), Finals),
    findall(arc(start, Node, Words, Cost),
            ( member(Node, Starts), entry(Source, Nodes, Scoring, Node, Words, Cost) ), Entries),
    (   Entries = [arc(_, Only, [], _)]
    ->  Start-Arcs = Only-Inner
    ;   Start = start,
        append(Entries, Inner, Arcs)
    ).

possible_arc(Arc, Arc) :-
    Arc \= arc(_, _, _, none).

% The word of a node where paths begin is on no link.
entry(Source, Nodes, scoring(_, _, Penalty), Node, Words, Cost) :-
    trie_lookup(Nodes, Node, Label-_),
    ( Label == none -> Words = [] ; label_words(Source, 1, Label, Words) ),
    ( Words == [] -> Cost = 0 ; Cost is 0.0 - Penalty ).

entries([], Line, _, _, [], [], Last) :-
    Last is Line-1.
entries([Padded|Lines], Line, Source-Encoding, Nodes, Header, Links, Last) :-
    split_string(Padded, "", " \t", [Text]),
    (   Text == "."
    ->  must_be_last(Lines, Source, Line),
        Fields = []
    ;   fields(Text, Source-Encoding, Line, Fields)
    ),
    (   Fields = ["J", _|Rest]
    ->  Links = [Link|MoreLinks],
        Link = link(Line, _, _, _, _, _, _),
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
    entries(Lines, Next, Source-Encoding, Nodes, MoreHeader, MoreLinks, Last).

must_be_last(Lines, Source, Line) :-
    (   member(Later, Lines),
        \+ ( string_codes(Later, Codes), phrase(quoted_fields([]), Codes) )
    ->  broken(Source, Line, 'another lattice follows this one')
    ;   true
    ).

% Names and values in turn. Most lines have no quotes or escapes, and can be split at once.
fields(Text, Source-Encoding, Line, Fields) :-
    (   split_string(Text, "\"'\\#", "", [_]),
        split_string(Text, " \t", " \t", Pairs),
        split_pairs(Pairs, Fields)
    ->  true
    ;   string_codes(Text, Codes),
        phrase(quoted_fields(Raw), Codes)
    ->  (   maplist(decoded(Encoding), Raw, Fields)
        ->  true
        ;   format(atom(Why), 'octal escapes that are not text in the encoding ~w', [Encoding]),
            broken(Source, Line, Why)
        )
    ;   broken(Source, Line, 'fields Name=Value expected')
    ).

split_pairs([], []).
split_pairs([Pair|Pairs], [Name, Value|Fields]) :-
    split_string(Pair, "=", "", [Name, Value]),
    Name \== "",
    split_pairs(Pairs, Fields).

% An octal escape is byte(Byte), and a run of them spells characters.
decoded(Encoding, Raw, Text) :-
    phrase(spelt(Encoding, Parts), Raw),
    atomics_to_string(Parts, Text).

spelt(Encoding, [Part|Parts]) -->
    (   bytes([Byte|Bytes])
    ->  { string_bytes(Part, [Byte|Bytes], Encoding),
          string_bytes(Part, Again, Encoding),
          Again == [Byte|Bytes]
        }
    ;   [Code],
        { char_code(Part, Code) }
    ),
    !,
    spelt(Encoding, Parts).
spelt(_, []) -->
    [].

bytes([Byte|Bytes]) -->
    [byte(Byte)],
    !,
    bytes(Bytes).
bytes([]) -->
    [].

quoted_fields([]) -->
    blanks,
    ( eos ; "#", string_without([], _) ),
    !.
quoted_fields([[First|Rest], Value|Fields]) -->
    blanks,
    string_without(`= \t`, [First|Rest]),
    "=",
    value(Value),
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
    ->  (   octal(A), octal(B), octal(C), { A < 4 }
        ->  { Byte is 64*A + 8*B + C, Code = byte(Byte) }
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
link_field(r, 7).

add_node(Text, Fields, Source-Line, Nodes) :-
    field_number(Source, Line, Text, Number),
    header(Fields, Source, Line, Pairs, []),
    (   memberchk("L"-_, Pairs)
    ->  broken(Source, Line, 'sub-lattices are not supported')
    ;   trie_lookup(Nodes, Number, _)
    ->  broken(Source, Line, 'this node is defined twice')
    ;   ( memberchk("W"-at(_, Label), Pairs) ; memberchk("WORD"-at(_, Label), Pairs) ; Label = none )
    ->  (   ( memberchk("t"-at(_, Written), Pairs) ; memberchk("time"-at(_, Written), Pairs) )
        ->  field_number(Source, Line, Written, Time)
        ;   Time = unknown
        ),
        trie_insert(Nodes, Number, Label-Time)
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

% The unit turns a score into a natural logarithm, which the penalty is already. HTK reads base=1
% as natural logarithms, and base=0 as plain probabilities.
scoring(Header, Source, Options, scoring(Unit, scales(Acoustic, Language, Pronunciation), Penalty)) :-
    (   header_number(Header, ["base"], Source, Line, Base),
        Base =\= 1
    ->  (   Base =:= 0
        ->  Unit = plain
        ;   Base > 0
        ->  Unit is log(Base)
        ;   broken(Source, Line, 'the base is negative')
        )
    ;   Unit = 1.0
    ),
    stated(Header, Source, "acscale", 1, Acoustic),
    stated(Header, Source, "prscale", 1, Pronunciation),
    once(( option(lm_scale(Language), Options) ; stated(Header, Source, "lmscale", 1, Language) )),
    once(( option(word_penalty(Penalty), Options) ; stated(Header, Source, "wdpenalty", 0, Penalty) )).

stated(Header, Source, Name, Default, Number) :-
    (   header_number(Header, [Name], Source, _, Found)
    ->  Number = Found
    ;   Number = Default
    ).

% The cost is `none` for a link of probability 0.
link_arc(Source, Nodes, scoring(Unit, scales(AScale, LScale, RScale), Penalty),
         link(Line, FromText, ToText, Own, AText, LText, RText), arc(From, To, Words, Cost)) :-
    node(FromText, Source, Line, Nodes, From, _),
    node(ToText, Source, Line, Nodes, To, OfNode),
    ( nonvar(Own) -> Label = Own ; OfNode == none -> Label = "!NULL" ; Label = OfNode ),
    label_words(Source, Line, Label, Words),
    ( Label == "!NULL" -> Paid = 0 ; Paid = Penalty ),
    (   score(AText, Unit, Source, Line, A),
        score(LText, Unit, Source, Line, L),
        score(RText, Unit, Source, Line, R)
    ->  Cost is 0.0 - (AScale*A + LScale*L + RScale*R + Paid)
    ;   Cost = none
    ).

node(Text, Source, Line, Nodes, Number, Label) :-
    (   var(Text)
    ->  broken(Source, Line, 'a link needs a start and an end')
    ;   field_number(Source, Line, Text, Number),
        trie_lookup(Nodes, Number, Label-_)
    ->  true
    ;   format(atom(What), 'there is no node ~s', [Text]),
        broken(Source, Line, What)
    ).

% Fails for the probability 0.
score(Text, Unit, Source, Line, Score) :-
    (   var(Text)
    ->  Score = 0
    ;   \+ sub_atom_icasechk(Text, 0, '-inf'),
        field_number(Source, Line, Text, Number),
        (   Unit \== plain
        ->  Score is Unit*Number
        ;   Number < 0
        ->  broken(Source, Line, 'a probability is negative')
        ;   Number > 0,
            Score is log(Number)
        )
    ).

% Unless the header names it, a path begins where no link ends, and ends where none begins. Of
% several such nodes, only the times can tell which are dead ends.
ends(Header, Name, Place, Arcs, Nodes, Source, Last, Ends) :-
    (   memberchk(Name-at(Line, Text), Header)
    ->  node(Text, Source, Line, Nodes, Node, _),
        Ends = [Node]
    ;   findall(Node, trie_gen(Nodes, Node, _), Unsorted),
        sort(Unsorted, All),
        maplist(arg(Place), Arcs, Passed),
        sort(Passed, Inner),
        ord_subtract(All, Inner, Loose),
        outermost(Loose, Name, Nodes, Ends)
    ->  true
    ;   format(atom(What), 'the lattice needs a field ~s=', [Name]),
        broken(Source, Last, What)
    ).

outermost([Only], _, _, [Only]) :-
    !.
outermost(Loose, Name, Nodes, Ends) :-
    maplist(timed(Name, Nodes), Loose, Timed),
    keysort(Timed, Sorted),
    group_pairs_by_key(Sorted, [_-Ends|_]).

timed(Name, Nodes, Node, Key-Node) :-
    trie_lookup(Nodes, Node, _-Time),
    Time \== unknown,
    ( Name == "start" -> Key is float(Time) ; Key is 0.0 - Time ).
