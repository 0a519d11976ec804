:- module(abduce_proof_span,
          [ literal_span/4,             % +Literal, -NonTerminal, -From, -To
            is_non_terminal/1,          % +Goal
            same_position/2,            % +One, +Other
            span_words/3,               % +From, +To, -Words
            span_start/5                % +From, +To, +Most, -Words, -Whole
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [append/3]).

/** <module> The words between two positions

A position is the list of the words after it. Comparing two with ==/2
could take time by the length of the input. But the lists of one proof
differ in memory only by their first few cells, so a position is known by
its anchor, the cell that lies a fixed distance on, and same_term/2
compares anchors in constant time.
*/

% The engine shares known input, but copies a generated list of up to a dozen words.
anchor_distance(32).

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

%!  is_non_terminal(+Goal:callable) is semidet.
%
%   Tells digits(Ds, Ws, []) from `Ws \== []`. A proof does not say which
%   module its goals are in, so any will do.

is_non_terminal(Goal) :-
    strip_module(Goal, _, Plain),
    functor(Plain, Name, Arity),
    current_predicate(Module:Name/Arity),
    predicate_property(Module:Plain, non_terminal),
    !.

%!  same_position(+One, +Other) is semidet.

same_position(One, Other) :-
    span_start(One, Other, 0, [], true).

%!  span_words(+From, +To, -Words:list) is semidet.
%
%   Words lead from From to To. Fails if none do, and soon if To lies
%   just before From, as it does after pushback.

span_words(From, To, Words) :-
    span_start(From, To, -1, Words, true).

%!  span_start(+From, +To, +Most:integer, -Words:list, -Whole:boolean) is semidet.
%
%   Words are the first Most words from From towards To, or all if Most
%   is negative, and Whole tells whether they reach it. Fails if the words
%   run out first.

span_start(From, To, Most, Words, Whole) :-
    (   same_term(From, To)
    ->  Words = [],
        Whole = true
    ;   anchor_distance(Longest),
        anchor(To, Longest, Anchor, 0, Distance),
        lead(Distance, From, Anchor, Lead),
        follow(From, Lead, Anchor, To, Most, Words, Whole)
    ).

% The end of a list is an anchor too: [] or a variable is always the same term.
anchor(Here, Longest, Anchor, Distance0, Distance) :-
    (   Distance0 < Longest,
        cell(Here, _, Next)
    ->  Distance1 is Distance0 + 1,
        anchor(Next, Longest, Anchor, Distance1, Distance)
    ;   Anchor = Here,
        Distance = Distance0
    ).

lead(0, Lead, _, Lead) :-
    !.
lead(Distance, Here, Anchor, Lead) :-
    \+ same_term(Here, Anchor),
    cell(Here, _, Next),
    Less is Distance - 1,
    lead(Less, Next, Anchor, Lead).

% Lead stays as far ahead of Here as Anchor is of To.
follow(Here, Lead, Anchor, To, Most, Words, Whole) :-
    (   same_term(Lead, Anchor)
    ->  Here == To,
        Words = [],
        Whole = true
    ;   Most =:= 0
    ->  Words = [],
        Whole = false
    ;   cell(Lead, _, Further),
        Here = [Word|Next],
        Words = [Word|More],
        Left is Most - 1,
        follow(Next, Further, Anchor, To, Left, More, Whole)
    ).

cell(List, Head, Tail) :-
    nonvar(List),
    List = [Head|Tail].
