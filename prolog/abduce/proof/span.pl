:- module(abduce_proof_span,
          [ literal_span/4,             % +Literal, -NonTerminal, -From, -To
            span_words/3,               % +From, +To, -Words
            span_start/5                % +From, +To, +Most, -Words, -Whole
          ]).
:- use_module(library(lists), [append/3]).

/** <module> The words between two positions

A position is a cell of the list of words. The literals of one proof
share these cells, so same_term/2 compares positions in constant time.
*/

%!  literal_span(+Literal, -NonTerminal, -From, -To) is semidet.
%
%   Literal is NonTerminal with the two arguments that a DCG adds.

literal_span(Literal, NonTerminal, From, To) :-
    compound(Literal),
    (   Literal = Module:Plain
    ->  NonTerminal = Module:Inner,
        literal_span(Plain, Inner, From, To)
    ;   compound_name_arguments(Literal, Name, Arguments),
        append(Written, [From, To], Arguments)
    ->  NonTerminal =.. [Name|Written]
    ).

%!  span_words(+From, +To, -Words:list) is semidet.
%
%   Words lead from From to To. Fails if none do, and soon if To lies
%   just before From, as it does after pushback.

span_words(From, To, Words) :-
    span_words(From, To, From, To, Words).

span_words(Here, To, _, _, []) :-
    same_term(Here, To),
    !.
span_words(Here, To, From, Back, [Word|Words]) :-
    cell(Here, Word, Next),
    (   cell(Back, _, Further)
    ->  \+ same_term(Further, From)
    ;   Further = Back
    ),
    span_words(Next, To, From, Further, Words).

%!  span_start(+From, +To, +Most:nonneg, -Words:list, -Whole:boolean) is semidet.
%
%   Words are the first Most words from From towards To, and Whole tells
%   whether they reach it. Fails if the words run out first.

span_start(Here, To, _, [], true) :-
    same_term(Here, To),
    !.
span_start(_, _, 0, [], false) :-
    !.
span_start(Here, To, Most, [Word|Words], Whole) :-
    cell(Here, Word, Next),
    Left is Most - 1,
    span_start(Next, To, Left, Words, Whole).

cell(List, Head, Tail) :-
    nonvar(List),
    List = [Head|Tail].
