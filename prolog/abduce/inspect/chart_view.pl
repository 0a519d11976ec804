:- module(abduce_chart_view,
          [ print_chart/2               % :Goal, +Options
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [list_length/2]).
:- use_module(edges, [chart_edges/4, written/2]).
:- use_module('../query/options', [options_settings/4]).
:- use_module(library(apply), [foldl/4, maplist/4]).
:- use_module(library(lists), [member/2, sum_list/2]).

/** <module> The chart as a table, after Den (1994)
*/

:- meta_predicate print_chart(:, +).

:- predicate_options(print_chart/2, 2, [pass_to(abduce:abduce/4, 4)]).

%!  print_chart(:Goal:callable, +Options:list) is det.
%
%   Writes the edges of Goal's chart to the current output, cheapest first:
%   each one's number, the edges that it came from, the least cost of a proof
%   that uses it, its rule so far, and its assumptions. Options are those of
%   abduce/4, but for `repair`. Only the limits change the chart. Where it is
%   endless, give max_cost or max_depth.

print_chart(Goal, Options) :-
    options_settings(print_chart/2, Options, _, Settings),
    (   get_dict(repair, Settings, none)
    ->  chart_edges(edges, Goal, Settings, Edges)
    ;   throw(error(domain_error(chart_option, repair), context(abduce:print_chart/2, _)))
    ),
    foldl(longest_input, Edges, 0, Length),
    row('#', from, cost, "edge", ""),
    forall(member(Edge, Edges), print_edge(Length, Edge)).

longest_input(Edge, Before, Length) :-
    get_dict(from, Edge, Input),
    words_left(Input, Left),
    Length is max(Before, Left).

words_left(Input, Count) :-
    list_length(Input, Count).

print_edge(Length, Edge) :-
    numbervars(Edge, 0, _, [singletons(true)]),
    _{number: Number, left: Left, right: Right, cost: Cost, literal: Literal, next: Next,
      from: From, to: To, assumed: Assumed} :< Edge,
    origin(Left, Right, Origin),
    cost_text(Cost, CostText),
    literal_text(Literal, Head),
    next_text(Next, Waits),
    span_text(From, To, Length, Span),
    format(string(Rule), '~w~w~w', [Head, Span, Waits]),
    assumptions_text(Assumed, Set),
    row(Number, Origin, CostText, Rule, Set).

row(Number, Origin, Cost, Rule, Set) :-
    format('~t~w~5|  ~w~t~16|~t~w~23|  ~w~w~n', [Number, Origin, Cost, Rule, Set]).

origin(0, 0, '') :- !.
origin(Left, 0, Left) :- !.
origin(Left, Right, Left+Right).

cost_text(Cost, Text) :-
    (   Cost =:= round(Cost)
    ->  Text is round(Cost)
    ;   format(atom(Text), '~3f', [Cost])
    ).

literal_text(goal, "(goal)").
literal_text(part, "(part of a rule)").
literal_text(head(Literal, _, _), Text) :-
    written(Literal, Text).

next_text(done, "").
next_text(part, " needs (a part)").
next_text(word(Word), Text) :- needs([Word], Text).
next_text(literal(Literal), Text) :- needs(Literal, Text).
next_text(goal(Goal), Text) :- needs({Goal}, Text).

needs(Term, Text) :-
    written(Term, Written),
    string_concat(" needs ", Written, Text).

span_text(From, To, Length, Text) :-
    (   ( From == none ; To == none )
    ->  Text = ""
    ;   words_left(From, Before),
        words_left(To, After),
        Start is Length-Before,
        End is Length-After,
        format(string(Text), ' @~d-~d', [Start, End])
    ).

assumptions_text([], "") :-
    !.
assumptions_text(Assumed, Text) :-
    maplist(assumption_text, Assumed, Texts, Prices),
    atomic_list_concat(Texts, ', ', Joined),
    sum_list(Prices, Sum),
    cost_text(Sum, Total),
    format(string(Text), '  {~w} = ~w', [Joined, Total]).

assumption_text($(Literal, Price), Text, Price) :-
    written(Literal, Written),
    cost_text(Price, Paid),
    format(string(Text), '~w $ ~w', [Written, Paid]).
