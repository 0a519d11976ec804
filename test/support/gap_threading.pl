:- module(gap_threading, [threaded/2, threaded_start/2]).
:- use_module(library(apply), [convlist/3]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Gap grammars as plain grammars, threaded mechanically

A category C becomes any(C, In, Out), where In and Out are the stack of open
gaps before and after it. It is either the gap on top of the stack, or
real(C, In, Out), which has C's own rules.
*/

threaded(Rules, [ (any(Gap, [Gap|Stack], Stack) --> []),
                  (any(Category, In, Out) --> real(Category, In, Out))
                | Threaded
                ]) :-
    convlist(threaded_rule, Rules, Threaded).

threaded_start(Category, any(Category, [], [])).

threaded_rule((Head --> Body), (real(Head, In, Out) --> Threaded)) :-
    comma_list(Body, Items),
    items(Items, In, Out, Threaded).

items([], In, Out, {Out = In}).
items([conjunct(Body)|Items], In, Out, (First, Others)) :-
    !,
    thread(Body, In, Mid, First),
    conjuncts(Items, In-Mid, Out, Others).
items([Item|Items], In, Out, (First, Others)) :-
    thread(Item, In, Mid, First),
    items(Items, Mid, Out, Others).

conjuncts(Items, _-Mid, Out, Threaded) :-
    \+ memberchk(conjunct(_), Items),
    !,
    items(Items, Mid, Out, Threaded).
conjuncts([Item|Items], In-Mid, Out, (First, Others)) :-
    (   Item = conjunct(Body)
    ->  thread(Body, In, Mid, First)
    ;   thread(Item, [], [], First)
    ),
    conjuncts(Items, In-Mid, Out, Others).

thread((A,B), In, Out, (ThreadedA, ThreadedB)) :-
    !,
    thread(A, In, Mid, ThreadedA),
    thread(B, Mid, Out, ThreadedB).
thread((A;B), In, Out, (ThreadedA ; ThreadedB)) :-
    !,
    thread(A, In, Out, ThreadedA),
    thread(B, In, Out, ThreadedB).
thread(Category/Gap, In, Out, (Inside, {gap_threading:no_longer(Out, In)})) :-
    !,
    thread(Category, [Gap|In], Out, Inside).
thread(island(Body), In, Out, (Inside, {Out = In})) :-
    !,
    thread(Body, [], [], Inside).
thread(overt(Category), In, Out, real(Category, In, Out)) :-
    !.
thread(opaque(Category), In, Out,
       ( {In = [Category|Out]} ; real(Category, [], []), {Out = In} )) :-
    !.
thread(Plain, In, Out, (Plain, {Out = In})) :-
    ( is_list(Plain) ; Plain = {_} ),
    !.
thread(Category, In, Out, any(Category, In, Out)).

no_longer(Stack, Than) :-
    length(Stack, N),
    length(Than, M),
    N =< M.
