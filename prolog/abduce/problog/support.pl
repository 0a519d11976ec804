:- module(abduce_problog_support,
          [ must_be_supported/2         % +Module, +Clauses
          ]).
:- set_module(base(system)).
:- use_module('../compile/reach', [meta_argument/3]).
:- use_module(reader, [refuse_at/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, transpose_pairs/2]).

/** <module> Refusing what would not mean here what it means to ProbLog
*/

%!  must_be_supported(+Module:atom, +Clauses:list) is det.
%
%   Each of Clauses is at(File:Line, (Head :- Body)), and Head may be negated.
%
%   @error domain_error(supported_problog(Why), Culprit), with the file and line.

must_be_supported(Module, Clauses) :-
    findall(Callee-Caller, ( member(at(_, Clause), Clauses), calls(Clause, Caller, Callee) ), Edges),
    findall(Indicator, ( member(at(_, (Head :- _)), Clauses), indicator(Head, Indicator) ), Heads),
    sort(Heads, Defined),
    transpose_pairs(Edges, Calls),
    search(Calls, Defined, _, Order),
    search(Edges, Order, Components, _),
    findall(Caller, ( member(at(_, Clause), Clauses), may_loop(Components, Clause, Caller) ), Loops),
    search(Edges, Loops, Endless, _),
    search(Edges, [one_of/3], Chosen, _),
    ( memberchk(one_of/3-_, Edges) -> search(Edges, [unknown], Open, _) ; empty_assoc(Open) ),
    Program = program(Chosen, Open, Endless),
    forall(member(Clause, Clauses), check_clause(Module, Program, Clause)).

% RootOf maps each vertex that Roots reach to the first that does. Order has the last finished first.
% A second search, against the edges and in that order, gives the strong components (Kosaraju).
search(Edges, Roots, RootOf, Order) :-
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Graph),
    empty_assoc(None),
    foldl(visit_root(Graph), Roots, None-[], RootOf-Order).

visit_root(Graph, Root, Before, After) :-
    visit(Graph, Root, Root, Before, After).

visit(Graph, Root, Vertex, Seen0-Order0, Seen-Order) :-
    (   get_assoc(Vertex, Seen0, _)
    ->  Seen-Order = Seen0-Order0
    ;   put_assoc(Vertex, Seen0, Root, Seen1),
        ( get_assoc(Vertex, Graph, Next) -> true ; Next = [] ),
        foldl(visit(Graph, Root), Next, Seen1-Order0, Seen-Earlier),
        Order = [Vertex|Earlier]
    ).

may_loop(Components, Clause, Caller) :-
    once(( calls(Clause, Caller, Callee),
           get_assoc(Caller, Components, Component),
           get_assoc(Callee, Components, Component)
         )),
    \+ makes_progress(Clause).

% A goal that is built at run time is `unknown`.
indicator(Goal, Indicator) :-
    (   var(Goal)
    ->  Indicator = unknown
    ;   Goal = (\+ Negated),
        callable(Negated)
    ->  indicator(Negated, Indicator)
    ;   functor(Goal, Name, Arity),
        Indicator = Name/Arity
    ).

calls((Head :- Body), Caller, Callee) :-
    body_goal(Body, chart, Goal, _),
    indicator(Goal, Callee),
    indicator(Head, Caller).

% Runner is `chart`, or the construct under which Prolog would run Goal.
body_goal(Body, Outer, Goal, Runner) :-
    (   Goal-Runner = Body-Outer
    ;   callable(Body),
        inner_goal(Body, Outer, Inner, Within),
        body_goal(Inner, Within, Goal, Runner)
    ).

inner_goal(Body, Outer, Inner, Runner) :-
    functor(Body, Name, Arity),
    once(( current_predicate(system:Name/Arity)
         ; memberchk(Name, [maplist, foldl, include, exclude, partition, convlist])
         )),
    (   meta_argument(system, Body, Inner)
    ;   predicate_property(system:Body, meta_predicate(Modes)),
        arg(Place, Modes, Mode),
        integer(Mode),
        arg(Place, Body, Inner),
        var(Inner)
    ),
    (   memberchk(Name, [',', ;, \+, call, maplist, foldl])
    ->  Runner = Outer
    ;   Runner = Name/Arity
    ).

check_clause(Module, Program, at(Place, (Written :- Body))) :-
    ( Written = (\+ Head) -> true ; Head = Written ),
    (   head_fault(Module, Head, Why)
    ->  refuse_at(Place, Head, Why)
    ;   body_goal(Body, chart, Goal, Runner),
        indicator(Goal, Indicator),
        goal_fault(Indicator, Runner, Program, Why)
    ->  refuse_at(Place, Goal, Why)
    ;   true
    ).

head_fault(_, Head, 'this cannot be the head of a rule') :-
    \+ callable(Head).
head_fault(_, ~(_, _), 'continuous distributions are not supported').
head_fault(_, ?::(_), 'the decisions of DTProbLog are not supported').
head_fault(_, utility(_, _), 'the utilities of DTProbLog are not supported').
head_fault(_, Head, 'a query or evidence takes no probability and no negation') :-
    memberchk(Head, [query(_), evidence(_), evidence(_, _)]).
head_fault(_, _:_, 'scopes are not supported').
head_fault(_, (_ --> _), 'grammar rules are not supported').
head_fault(_, Head, 'this cannot be the head of a rule') :-
    functor(Head, Name, _),
    memberchk(Name, [:-, ?-, =>, ?=>, *->, '|', @, /, >>, $]).
head_fault(Module, Head, 'Prolog calls this predicate as a hook') :-
    functor(Head, Name, Arity),
    member(Home, [system, Module]),
    current_predicate(Home:Name/Arity),
    predicate_property(Home:Head, multifile),
    predicate_property(Home:Head, implementation_module(Home)).
head_fault(Module, Head, 'a built-in, imported or static predicate has this name and arity') :-
    functor(Head, Name, Arity),
    (   memberchk(Name/Arity, [one_of/3, ($)/2])
    ;   predicate_property(system:Head, iso)
    ;   current_predicate(Module:Name/Arity),
        \+ predicate_property(Module:Head, dynamic),
        predicate_property(Module:Head, implementation_module(Home)),
        (   Home == Module
        ;   \+ ( import_module(Module, Parent),
                 predicate_property(Parent:Head, implementation_module(Home)) )
        )
    ).

goal_fault(Indicator, Runner, Program, Why) :-
    Runner \== chart,
    defeats_prolog(Indicator, Program, What),
    format(atom(Why), '~q is not supported over ~w', [Runner, What]).

defeats_prolog(Indicator, program(Chosen, Open, Endless), What) :-
    member(Faulty-What, [ Chosen-'a probabilistic goal', Open-'a goal that is built at run time',
                          Endless-'a recursion that may go round a cycle' ]),
    get_assoc(Indicator, Faulty, _).

% It takes a term apart, counts, or keeps a list of where it has been.
makes_progress((Head :- Body)) :-
    (   compound(Head),
        arg(_, Head, Argument),
        compound(Argument)
    ;   body_goal(Body, chart, Goal, _),
        nonvar(Goal),
        ( Goal = abduce_problog_arithmetic:_ ; Goal = (\+ _) ; Goal = (_ = [_|_]) )
    ),
    !.
