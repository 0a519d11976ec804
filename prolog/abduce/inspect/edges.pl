:- module(abduce_edges,
          [ chart_edges/4,              % +Kind, +Goal, +Settings, -Edges
            written/2                   % +Term, -Text
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [list_length/2]).
:- use_module('../compile/hazards', [unvetted_goal/2]).
:- use_module('../proof/span', [is_non_terminal/1, literal_span/4]).
:- use_module('../query/survey', [survey/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).

/** <module> The edges of a chart, for the views that show them
*/

%!  chart_edges(+Kind:atom, +Goal:compound, +Settings:dict, -Edges:list(dict)) is det.
%
%   Kind is `edges`, for a chart whose edges carry their assumptions, or
%   `failures`, for those that get furthest in one that calls every literal as
%   it is written. Each of Edges has:
%
%     - number, left, right
%       Its place in the order of the agenda, and those of the edges that it
%       first came from, or 0.
%     - literal
%       `goal`, `part`, or head(Literal, Module:Name/Arity, ClauseNumber).
%     - next
%       `done`, word(Word), literal(Literal), goal(Goal) or `part`.
%     - from, to
%       The input that is left at each end, or `none`.
%     - cost, assumed, module
%     - caller
%       The edge that made its call, or 0.
%     - in_grammar
%       Whether `next` takes words.
%     - used
%       Whether anything came of it.

chart_edges(Kind, Goal, Settings, Edges) :-
    survey(Kind, Goal, Settings, Tuple),
    compound_name_arguments(Tuple, _, Described),
    maplist(edge, Described, Edges).

edge(Shared, edge{number: Number, literal: Literal, next: Next, from: From, to: To, cost: Cost,
                  assumed: Assumed, left: Left, right: Right, caller: Caller, used: Used,
                  in_grammar: InGrammar, module: Module}) :-
    copy_term(Shared, v(Number, Module, Role, Clause, Head, Waits, Start, End, Cost, Set,
                        Left, Right, Caller, WasUsed)),
    role(Role, Hidden, Lists),
    literal(Role, Clause, Module, Head, Hidden, Lists, Literal),
    next(Waits, Wanted),
    position(Start, From),
    position(End, Reached),
    with_input_shown(Wanted, From, Reached, Next, To),
    compound_name_arguments(Set, _, Pairs),
    maplist(assumption, Pairs, Assumed),
    (   Waits = v(non_terminal, _)
    ->  InGrammar = true
    ;   InGrammar = false
    ),
    (   WasUsed =:= 1
    ->  Used = true
    ;   Used = false
    ).

% The numbers of leading and trailing arguments that are not shown.
role(predicate, 0, 0).
role(non_terminal, 0, 2).
role(gapped, 1, 2).
role(goal, 0, 0).

literal(goal, _, _, _, _, _, goal) :-
    !.
literal(_, 0, _, _, _, _, part) :-
    !.
literal(_, Clause, Module, Head, Hidden, Lists, head(Shown, Module:Name/Arity, Clause)) :-
    functor(Head, Name, All, _),
    Arity is All-Hidden,
    without_lists(Lists, Head, Written),
    (   Hidden =:= 1
    ->  Written =.. [Name, Gaps|Arguments],
        Plain =.. [Name|Arguments],
        Shown = Plain/Gaps
    ;   Shown = Written
    ).

without_lists(0, Literal, Literal).
without_lists(2, Literal, Written) :-
    Literal =.. Parts,
    once(append(Fewer, [_, _], Parts)),
    Written =.. Fewer.

next([], done).
next(v(Kind, Term), Next) :-
    next(Kind, Term, Next).

next(word, Word, word(Word)).
next(literal, Literal, literal(Literal)).
next(non_terminal, Literal, literal(Written)) :-
    without_lists(2, Literal, Written).
next(goal, Wrapped, goal(Goal)) :-
    unvetted_goal(Wrapped, Qualified),
    strip_module(Qualified, _, Plain),
    (   subsumes_term((_, true ; _ = 0), Plain)
    ->  Plain = (Guard, _ ; _),
        before_cut(Guard, Goal)
    ;   Goal = Plain
    ).
next(part, _, part).

before_cut(Guard, Goal) :-
    (   Guard = (First, Rest)
    ->  (   subsumes_term((!, _), Rest)
        ->  Goal = First
        ;   Goal = (First, Later),
            before_cut(Rest, Later)
        )
    ;   Goal = Guard
    ).

% A goal that Prolog runs on the input stands where its first list begins, and is shown without it.
with_input_shown(goal(Goal), From, none, goal(Written), Input) :-
    From \== none,
    as_grammar_body(Goal, Written, Input),
    is_list(Input),
    !.
with_input_shown(Next, _, To, Next, To).

as_grammar_body(Qualified, Written, Input) :-
    strip_module(Qualified, _, Goal),
    callable(Goal),
    (   Goal = (First, Rest)
    ->  as_grammar_body(First, Before, Input),
        (   as_grammar_body(Rest, After, _)
        ->  Written = (Before, After)
        ;   Written = Before
        )
    ;   Goal = (\+ Inner)
    ->  as_grammar_body(Inner, Negated, Input),
        Written = (\+ Negated)
    ;   Goal = (Input = Cells)
    ->  list_length(Cells, Length),
        Length > 0,
        length(Written, Length),
        append(Written, _, Cells)
    ;   is_non_terminal(Goal),
        literal_span(Goal, Written, Input, _)
    ).

position(v(Input), Input) :-
    !.
position(_, none).

assumption(v(Literal, Price), $(Literal, Price)).

%!  written(+Term, -Text:string) is det.
%
%   Term must have had its variables numbered. It shows to depth 12, or to less
%   if that is very long, as a broad term with shared parts is.

written(Term, Text) :-
    written(12, Term, Text).

written(Depth, Term, Text) :-
    Options = [quoted(true), numbervars(true), spacing(next_argument), max_depth(Depth)],
    (   ( Depth =< 2 ; write_length(Term, _, [max_length(10 000)|Options]) )
    ->  format(string(Text), '~W', [Term, Options])
    ;   Less is Depth-1,
        written(Less, Term, Text)
    ).
