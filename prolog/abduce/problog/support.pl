:- module(abduce_problog_support,
          [ must_be_supported/2         % +Module, +Clauses
          ]).
:- set_module(base(system)).
:- use_module('../compile/reach', [meta_argument/3]).
:- use_module(reader, [refuse_at/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ugraphs), [reachable/3, transpose_ugraph/2, vertices_edges_to_ugraph/3]).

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
    vertices_edges_to_ugraph([one_of/3, unknown|Defined], Edges, Callers),
    reachable(one_of/3, Callers, Chosen),
    reachable(unknown, Callers, Open),
    Program = program(Clauses, Defined, Callers, Chosen, Open),
    forall(member(Clause, Clauses), check_clause(Module, Program, Clause)).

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
    (   var(Body)
    ->  Goal-Runner = Body-Outer
    ;   callable(Body),
        (   Goal-Runner = Body-Outer
        ;   inner_goal(Body, Outer, Inner, Within),
            body_goal(Inner, Within, Goal, Runner)
        )
    ).

inner_goal((If -> Then), Outer, Inner, Runner) :-
    !,
    member(Inner-Runner, [If-(->)/2, Then-Outer]).
inner_goal(Body, Outer, Inner, Runner) :-
    functor(Body, Name, Arity),
    once(( current_predicate(system:Name/Arity)
         ; memberchk(Name, [maplist, foldl, include, exclude, partition, aggregate_all])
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

goal_fault(!/0, _, _, 'ProbLog has no cut').
goal_fault(Name/Arity, _, program(_, Defined, _, _, _), 'this built-in of ProbLog is not supported') :-
    memberchk(Name, [ subquery, subquery_in_scope, call_in_scope, create_scope, find_scope, all, all_or_none,
                      possible, try_call, call_nc, debugprint, writenl, error, cut, clause, consult, nocache,
                      cmd_args, unknown, select_uniform, select_weighted, sample_uniform, sample_uniform1,
                      set_state, reset_state, check_state, ::, ~ ]),
    \+ memberchk(Name/Arity, Defined).
goal_fault(Name/Arity, _, program(_, Defined, _, _, _), 'Prolog gives these arguments another meaning than ProbLog') :-
    ( Name == scanl ; memberchk(Name/Arity, [max_member/2, min_member/2]) ),
    \+ memberchk(Name/Arity, Defined).
goal_fault(Indicator, Runner, Program, Why) :-
    Runner \== chart,
    defeats_prolog(Indicator, Program, What),
    format(atom(Why), '~q is not supported over ~w', [Runner, What]).

defeats_prolog(Indicator, program(_, _, _, Chosen, _), 'a probabilistic goal') :-
    memberchk(Indicator, Chosen).
defeats_prolog(Indicator, program(_, _, _, [_, _|_], Open), 'a goal that is built at run time') :-
    memberchk(Indicator, Open).
defeats_prolog(Indicator, program(Clauses, Defined, Callers, _, _), 'a recursion that may go round a cycle') :-
    memberchk(Indicator, Defined),
    transpose_ugraph(Callers, Callees),
    reachable(Indicator, Callees, Reached),
    member(at(_, Clause), Clauses),
    calls(Clause, Caller, Callee),
    memberchk(Caller, Reached),
    \+ makes_progress(Clause),
    reachable(Callee, Callees, Further),
    memberchk(Caller, Further).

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
