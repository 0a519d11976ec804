:- module(peer_tabling,
          [ load_tabled/1,              % +File
            load_tabled_prefixes/1,     % +File
            tabled_accepts/2,           % +NonTerminal, +Words
            tabled_next_words/3         % +NonTerminal, +Prefix, -Words
          ]).
:- use_module('../support/data', [terms_file/2]).

/** <module> A DCG under SWI-Prolog's tabling, at its fastest

Every non-terminal is tabled, positions are integers, and the words are
facts. The grammar may use only non-terminals and lists of words.
*/

:- dynamic tabled_grammar:word/3, tabled_grammar:last_position/1.

%!  load_tabled(+File:atom) is det.
%!  load_tabled_prefixes(+File:atom) is det.
%
%   Loads the grammar in File; the second also for tabled_next_words/3.

load_tabled(File) :-
    load_translated(File, [span_clause]).

load_tabled_prefixes(File) :-
    load_translated(File, [span_clause, prefix_clause]).

load_translated(File, Translations) :-
    read_file_to_terms(File, Terms, [encoding(utf8)]),
    findall(Clause,
            ( member(Translation, Translations),
              member((Head --> Body), Terms),
              comma_list(Body, Parts),
              foldl(symbols, Parts, Symbols, []),
              call(Translation, Head, Symbols, Clause)
            ),
            Clauses),
    maplist(head_indicator, Clauses, Indicators),
    sort(Indicators, Defined),
    findall((:- table Indicator), member(Indicator, Defined), Tables),
    findall((:- dynamic Empty), member((:- dynamic Empty), Terms), Empties),
    append([Tables, Empties, Clauses], Program),
    terms_file(Program, Translated),
    load_files(tabled_grammar:Translated, [encoding(utf8)]).

head_indicator((Head :- _), Name/Arity) :-
    functor(Head, Name, Arity).

symbols([]) --> !.
symbols([Word|Words]) --> !, [word(Word)], symbols(Words).
symbols(NonTerminal) --> [non_terminal(NonTerminal)].

span_clause(Head, Symbols, (Span :- Body)) :-
    foldl(span, Symbols, Goals, From, To),
    span(non_terminal(Head), Span, From, To),
    conjunction(Goals, Body).

span(word(Word), word(From, Word, To), From, To).
span(non_terminal(NonTerminal), Goal, From, To) :-
    NonTerminal =.. Parts,
    append(Parts, [From, To], Extended),
    Goal =.. Extended.

% Head, begun at From, spans the rest of the prefix and then has Word.
prefix_clause(Head, Symbols, (Reach :- Body)) :-
    append(Before, [Symbol|_], Symbols),
    foldl(span, Before, Spans, From, Middle),
    reach(Symbol, Middle, Word, Last),
    reach(non_terminal(Head), From, Word, Reach),
    append(Spans, [Last], Goals),
    conjunction(Goals, Body).

reach(word(Word), From, Word, last_position(From)).
reach(non_terminal(NonTerminal), From, Word, Goal) :-
    atom_concat('prefix of ', NonTerminal, Name),
    Goal =.. [Name, From, Word].

conjunction([], true) :- !.
conjunction(Goals, Body) :- comma_list(Body, Goals).

%!  tabled_accepts(+NonTerminal:callable, +Words:list) is semidet.

tabled_accepts(NonTerminal, Words) :-
    set_input_words(Words, Length),
    once(call(tabled_grammar:NonTerminal, 0, Length)).

%!  tabled_next_words(+NonTerminal:atom, +Prefix:list, -Words:list) is det.
%
%   Right only if the non-terminals have no arguments and all derive something.

tabled_next_words(NonTerminal, Prefix, Words) :-
    set_input_words(Prefix, _),
    reach(non_terminal(NonTerminal), 0, Word, Goal),
    findall(Word, tabled_grammar:Goal, Found),
    sort(Found, Words).

set_input_words(Words, Length) :-
    abolish_all_tables,
    retractall(tabled_grammar:word(_, _, _)),
    retractall(tabled_grammar:last_position(_)),
    foldl(add_word, Words, 0, Length),
    assertz(tabled_grammar:last_position(Length)).

add_word(Word, From, To) :-
    To is From + 1,
    assertz(tabled_grammar:word(From, Word, To)).
