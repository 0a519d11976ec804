:- module(tabled_parser,
          [ use_grammar/1,              % +Rules
            cheapest_parse/3,           % +NonTerminal, ?Words, -Cost
            language/3,                 % +NonTerminal, +MaxLength, -Sentences
            begins_sentence/2,          % +NonTerminal, +Prefix
            parse_count/3,              % +NonTerminal, +Words, -Count
            parse/5                     % +NonTerminal, ?Words, +Depth, -Cost, -Tree
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(varnumbers), [varnumbers/2]).
:- use_module(effort).
:- use_module(expect, [frozen/2]).

/** <module> An independent parser and counter, on Prolog's tabling

It interprets DCG rules made of non-terminals, word lists, `;`, `{}`,
penalties and `Body $ Cost`. The input is a list, which may hold variables
or end in `anything`, a tail that matches any words.
*/

:- op(650, xfx, $).

:- dynamic grammar_rule/3, counted/2.

use_grammar(Rules) :-
    abolish_module_tables(tabled_parser),
    retractall(grammar_rule(_, _, _)),
    forall(member((Head --> Body), Rules), add_rule(Head, Body)).

add_rule(Head, Body) :-
    functor(Head, Name, Arity),
    functor(Any, Name, Arity),
    aggregate_all(count, grammar_rule(Any, _, _), Earlier),
    Number is Earlier+1,
    assertz(grammar_rule(Head, Body, Number)).

cheapest_parse(NonTerminal, Words, Cost) :-
    span(NonTerminal, Words, Rest, Cost),
    Rest == [].

%!  language(+NonTerminal, +MaxLength, -Sentences)
%   Sentences holds sentence(Instance, Words, LowestCost).

language(NonTerminal, MaxLength, Sentences) :-
    findall(sentence(NonTerminal, Words, Cost),
            ( between(0, MaxLength, Length),
              length(Words, Length),
              cheapest_parse(NonTerminal, Words, Cost)
            ),
            Sentences).

begins_sentence(NonTerminal, Prefix) :-
    append(Prefix, anything, Words),
    \+ \+ ( span(NonTerminal, Words, Rest, _), Rest == anything ).

:- table span(_, _, _, min).

span(NonTerminal, S0, S, Cost) :-
    grammar_rule(NonTerminal, Body, _),
    body(Body, S0, S, Parts, []),
    spend,
    aggregate_all(sum(C), ( member(Part, Parts), arg(1, Part, C) ), Cost).

% Lists the parts of a body: paid(Cost), missed(Cost), and
% phrase(LowestCost, Call-Answer), which is a node of the forest.
body((A,B), S0, S) --> !, body(A, S0, S1), body(B, S1, S).
body((A;B), S0, S) --> !, ( body(A, S0, S) ; body(B, S0, S) ).
body(Body $ Cost, S0, S) --> !, ( body(Body, S0, S) ; { S = S0 }, [missed(Cost)] ).
body({penalty(Cost)}, S, S) --> !, [paid(Cost)].
body({Goal}, S, S) --> !, { call(Goal) }.
body(Words, S0, S) --> { is_list(Words) }, !, { foldl(word, Words, S0, S) }.
body(NonTerminal, S0, S) -->
    { frozen(NonTerminal-S0, Call),
      span(NonTerminal, S0, S1, Cost),
      frozen(NonTerminal-S0-S1, Answer),
      S = S1
    },
    [phrase(Cost, Call-Answer)].

word(_, anything, anything).
word(Word, [Word|Words], Words).

way(Call-Answer, Number, Parts) :-
    varnumbers(Call, NonTerminal-S0),
    grammar_rule(NonTerminal, Body, Number),
    body(Body, S0, S, Parts, []),
    frozen(NonTerminal-S0-S, Answer0),
    Answer0 == Answer.

root(NonTerminal, Words, Node) :-
    body(NonTerminal, Words, [], [phrase(_, Node)], []).

%!  parse_count(+NonTerminal, +Words, -Count)
%
%   For a grammar in which nothing may be missing. Each node of the forest
%   has a parse, so any cycle below the root makes the count `inf`.

parse_count(NonTerminal, Words, Count) :-
    retractall(counted(_, _)),
    catch(aggregate_all(sum(N), ( root(NonTerminal, Words, Node), count([], Node, N) ), Count),
          cycle,
          Count = inf).

count(_, Node, Count) :-
    counted(Node, Count),
    !.
count(Above, Node, _) :-
    memberchk(Node, Above),
    throw(cycle).
count(Above, Node, Count) :-
    aggregate_all(sum(N), ( way(Node, _, Parts), foldl(times([Node|Above]), Parts, 1, N) ), Count),
    assertz(counted(Node, Count)).

times(Above, phrase(_, Node), N0, N) :-
    count(Above, Node, Count),
    N is N0*Count.
times(_, paid(_), N, N).

%!  parse(+NonTerminal, ?Words, +Depth, -Cost, -Tree) is nondet.
%   Every parse no higher than Depth. Tree is t(Name, RuleNumber, Subtrees).

parse(NonTerminal, Words, Depth, Cost, Tree) :-
    root(NonTerminal, Words, Node),
    subtree(Depth, phrase(_, Node), 0-[Tree], Cost-[]).

subtree(Depth, phrase(_, Node), Cost0-[t(Name, Number, Subtrees)|Trees], Cost-Trees) :-
    !,
    spend,
    Depth > 0,
    Below is Depth-1,
    Node = (NonTerminal-_)-_,
    functor(NonTerminal, Name, _),
    way(Node, Number, Parts),
    foldl(subtree(Below), Parts, Cost0-Subtrees, Cost-[]).
subtree(_, Payment, Cost0-Trees, Cost-Trees) :-
    arg(1, Payment, Paid),
    Cost is Cost0+Paid.
