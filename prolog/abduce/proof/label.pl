:- module(abduce_proof_label,
          [ with_labeller/4,            % @Term, +Size, -Labeller, :Goal
            step_label/3,               % +Labeller, +Step, -Label
            cost_label/2,               % +Cost, -Label
            total_label/3,              % +Graph, +Assumptions, -Label
            characters/1,               % @Words
            writes_unicode/1            % +Stream
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(graph, [graph_penalties/2]).
:- use_module(span, [is_non_terminal/1, literal_span/4, span_start/5]).

/** <module> The steps of a proof as text

A label is one line, and takes bounded time however large its terms are.
*/

:- meta_predicate with_labeller(?, +, -, 0).

%!  with_labeller(@Term, +Size:positive_integer, -Labeller, :Goal) is semidet.
%
%   Runs Goal, which labels parts of Term, and undoes its bindings:
%   labelling binds each variable to its name, A, B and so on.
%
%   Labeller shows at most Size parts of a term, and as many words of a
%   phrase as could fill Size columns. It remembers the next name for a
%   variable, and whether the input is `text` or `tokens`.

with_labeller(Term, Size, Labeller, Goal) :-
    \+ \+ ( term_attvars(Term, Constrained),
            maplist(del_attrs, Constrained),
            Labeller = labeller(Size, 0, _Input),
            call(Goal)
          ).

%!  step_label(+Labeller, +Step, -Label:string) is det.
%
%   Label shows a Step of proof_graph/2. A non-terminal has its words in
%   place of its two lists.

step_label(Labeller, Step, Label) :-
    (   Step = phrase(Literal),
        literal_span(Literal, NonTerminal, From, To)
    ->  phrase_label(Labeller, NonTerminal, From, To, Label)
    ;   Step = called(Goal),
        literal_span(Goal, NonTerminal, From, To),
        span_start(From, To, 1, _, _),
        is_non_terminal(Goal)
    ->  phrase_label(Labeller, NonTerminal, From, To, Inner),
        atomics_to_string(["{", Inner, "}"], Label)
    ;   Step = word(Word)
    ->  notice_input(Labeller, [Word]),
        words_label(Labeller, [Word], true, Label)
    ;   Step = rule(Literal)
    ->  term_label(Labeller, Literal, Label)
    ;   once(template(Step, Format, Terms, Costs)),
        maplist(term_label(Labeller), Terms, TermLabels),
        maplist(cost_label, Costs, CostLabels),
        append(TermLabels, CostLabels, Arguments),
        format(string(Label), Format, Arguments)
    ).

template(phrase(Literal),         "~w",             [Literal],  []).
template(and,                     "and",            [],         []).
template(defended,                "defended",       [],         []).
template(defence([]),             "for a check",    [],         []).
template(defence([Check]),        "for ~w",         [Check],    []).
template(defence([A, B|More]),    "for one of ~w",  [[A, B|More]], []).
template(repaired(Edits),         "repaired by ~w", [Edits],    []).
template(assumed(Literal, Price), "~w $ ~w",        [Literal],  [Price]).
template(reused(Literal),         "~w",             [Literal],  []).
template(called(Goal),            "{~w}",           [Goal],     []).
template(penalty(Cost),           "penalty ~w",     [],         [Cost]).
template(missing(Body, Cost),     "~w $ ~w",        [Body],     [Cost]).
template(gap(Category),           "~w",             [Category], []).

%!  cost_label(+Cost:number, -Label:string) is det.

cost_label(Cost, Label) :-
    (   float(Cost)
    ->  format(string(Label), "~6g", [Cost])
    ;   number_string(Cost, Label)
    ).

%!  total_label(+Graph, +Assumptions:list, -Label:string) is det.
%
%   A proof does not record the cost of a repair's edits.

total_label(Graph, Assumptions, Label) :-
    graph_penalties(Graph, Penalties),
    foldl(add_penalty, Penalties, 0, Sum),
    foldl(add_paid, Assumptions, Sum, Cost),
    cost_label(Cost, Total),
    (   Graph = graph(node(_, repaired([_|_]), _, _), _)
    ->  Edits = ", plus the edits"
    ;   Edits = ""
    ),
    format(string(Label), "Total cost: ~w~w", [Total, Edits]).

add_penalty(Price-Count, Before, After) :-
    After is Before + Count*Price.

add_paid(assumption(_, _, Paid, _), Before, After) :-
    After is Before + Paid.

%!  writes_unicode(+Stream) is semidet.

writes_unicode(Stream) :-
    stream_property(Stream, encoding(Encoding)),
    memberchk(Encoding, [utf8, wchar_t, utf16be, utf16le, unicode_be, unicode_le]).

                 /*******************************
                 *             WORDS            *
                 *******************************/

phrase_label(Labeller, NonTerminal, From, To, Label) :-
    term_label(Labeller, NonTerminal, Name),
    notice_input(Labeller, From),
    Labeller = labeller(Size, _, Input),
    (   Input == text
    ->  Most = Size
    ;   Most is Size // 4
    ),
    (   span_start(From, To, Most, Words, Whole)
    ->  words_label(Labeller, Words, Whole, Spanned),
        atomics_to_string([Name, " ", Spanned], Label)
    ;   Label = Name
    ).

% The first input decides for the whole proof: the 42 of [1,+,42] is no "*".
notice_input(labeller(_, _, Input), Words) :-
    (   ( nonvar(Input) ; Words == [] )
    ->  true
    ;   characters(Words)
    ->  Input = text
    ;   Input = tokens
    ).

%!  characters(@Words) is semidet.
%
%   Words is a list of codes that reads as text.

characters(Words) :-
    is_list(Words),
    maplist(character, Words).

character(Code) :-
    integer(Code),
    (   between(0x20, 0xD7FF, Code)
    ;   between(0xE000, 0x10FFFF, Code)
    ;   memberchk(Code, `\t\n\r`)
    ),
    !.

words_label(Labeller, Words, Whole, Label) :-
    (   arg(3, Labeller, Input),
        Input == text,
        characters(Words)
    ->  with_ellipsis(Whole, Words, `...`, Codes),
        string_codes(Text, Codes),
        format(string(Label), "~q", [Text])
    ;   with_ellipsis(Whole, Words, ['...'], Shown),
        term_label(Labeller, Shown, Label)
    ).

with_ellipsis(true, Words, _, Words).
with_ellipsis(false, Words, Ellipsis, Shown) :-
    append(Words, Ellipsis, Shown).

                 /*******************************
                 *             TERMS            *
                 *******************************/

% Label is Term quoted, with `...` for what is too much to show.
term_label(Labeller, Term, Label) :-
    Labeller = labeller(Size, Next0, _),
    abridged(Term, Short, Size, _),
    numbervars(Short, Next0, Next),
    nb_setarg(2, Labeller, Next),
    format(string(Label), "~W", [Short, [quoted(true), numbervars(true), priority(999)]]).

% abridged(@Term, -Short, +Left0, -Left) counts the parts that it keeps.
% The option max_depth of write_term/2 would not bound a broad, shared term.
abridged(_, '...', 0, 0) :-
    !.
abridged(Term, Short, Left0, Left) :-
    Left1 is Left0 - 1,
    (   ( \+ compound(Term) ; Term = '$VAR'(Number), integer(Number) )
    ->  Short = Term,
        Left = Left1
    ;   Term = [Head|Tail]
    ->  Short = [ShortHead|ShortTail],
        abridged(Head, ShortHead, Left1, Left2),
        abridged_tail(Tail, ShortTail, Left2, Left)
    ;   is_dict(Term)
    ->  dict_pairs(Term, Tag, Pairs),
        foldl(abridged_value, Pairs, ShortPairs, Left1, Left),
        dict_pairs(Short, Tag, ShortPairs)
    ;   compound_name_arity(Term, Name, Arity),
        abridged_arguments(1, Arity, Term, Arguments, Left1, Left),
        compound_name_arguments(Short, Name, Arguments)
    ).

abridged_tail(Tail, Short, Left0, Left) :-
    (   Tail == []
    ->  Short = [],
        Left = Left0
    ;   abridged(Tail, Short, Left0, Left)
    ).

abridged_value(Key-Value, Key-Short, Left0, Left) :-
    abridged(Value, Short, Left0, Left).

abridged_arguments(Index, Arity, Term, Arguments, Left0, Left) :-
    (   Index > Arity
    ->  Arguments = [],
        Left = Left0
    ;   Left0 =:= 0,
        Index > 1
    ->  Arguments = ['...'],
        Left = 0
    ;   arg(Index, Term, Argument),
        Arguments = [Short|More],
        abridged(Argument, Short, Left0, Left1),
        Next is Index + 1,
        abridged_arguments(Next, Arity, Term, More, Left1, Left)
    ).
