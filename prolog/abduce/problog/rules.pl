:- module(abduce_problog_rules,
          [ program_clauses/3           % +Module, +Rules, -Clauses
          ]).
:- set_module(base(system)).
:- use_module('../compile/reach', [meta_argument/3]).
:- use_module(reader, [refuse_at/3]).
:- use_module(library(apply), [foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2, nth1/3, sum_list/2]).
:- use_module(library(ugraphs), [reachable/3, vertices_edges_to_ugraph/3]).

/** <module> From the rules of ProbLog to clauses

A probabilistic rule makes one choice for each instance of all its variables.
As rule 7 of the file `cats`,

    0.4::purrs(C) ; 0.1::hisses(C) :- cat(C).

gives one clause for each head, such as

    purrs(C) :- cat(C), one_of(rule(cats, 7, [C]), purrs(C), [purrs(C) $ p(0.4), hisses(C) $ p(0.1)]).
*/

%!  program_clauses(+Module:atom, +Rules:list, -Clauses:list) is det.
%
%   Their predicates become dynamic in Module, once all Rules have been checked.

program_clauses(Module, Rules, Clauses) :-
    foldl(rule_clauses, Rules, Nested, 1, _),
    append(Nested, Placed),
    findall(Indicator, ( member(at(_, (Head :- _)), Placed), indicator(Head, Indicator) ), Heads),
    sort(Heads, Defined),
    uncertain_predicates(Placed, Uncertain),
    forall(member(Clause, Placed), check_clause(Module, Defined, Uncertain, Clause)),
    forall(member(Indicator, Defined), dynamic(Module:Indicator)),
    maplist(arg(2), Placed, Clauses).

indicator(Goal, Name/Arity) :-
    functor(Goal, Name, Arity).

rule_clauses(at(Place, (Written :- Body)), Clauses, Number, Next) :-
    Next is Number+1,
    (   ( Written = ::(_, _) ; Written = (_ ; _) )
    ->  phrase(heads(Written, Place), Heads),
        must_be_distribution(Heads, Place),
        choice(Place, Number, Heads, Body, Key, Alternatives),
        maplist(head_clause(Place, Body, Key, Alternatives), Heads, Alternatives, Clauses)
    ;   Clauses = [at(Place, (Written :- Body))]
    ).

heads(Written, Place) -->
    (   { subsumes_term((_ ; _), Written), Written = (First ; Second) }
    ->  heads(First, Place),
        heads(Second, Place)
    ;   { nonvar(Written), Written = ::(Probability, Head), callable(Head) }
    ->  [Probability-Head]
    ;   { refuse_at(Place, Written, 'each head of a disjunction needs a probability, as in 0.3::head') }
    ).

must_be_distribution(Heads, Place) :-
    findall(Value, ( member(Written-_, Heads), probability_value(Written, Place, Value) ), Values),
    sum_list(Values, Sum),
    (   Sum =< 1.000001
    ->  true
    ;   refuse_at(Place, Values, 'the probabilities of one disjunction sum to more than 1')
    ).

% Fails if the body computes it.
probability_value(Written, Place, Value) :-
    nonvar(Written),
    (   functor(Written, t, _)
    ->  refuse_at(Place, Written, 'marks for learning are not read; write param(Name), and use learn/3')
    ;   Written == (?)
    ->  refuse_at(Place, Written, 'the decisions of DTProbLog are not supported')
    ;   \+ ground(Written)
    ->  fail
    ;   catch(Value is Written, error(_, _), fail),
        Value >= 0,
        Value =< 1
    ->  true
    ;   refuse_at(Place, Written, 'a probability is a number from 0 to 1')
    ).

% The heads name the alternatives, unless two of them could be the same.
choice(File:_, Number, Heads, Body, rule(Name, Number, Variables), Alternatives) :-
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    phrase(binding_goals(Body), Goals),
    term_variables(Heads-Goals, Variables),
    (   nth1(First, Heads, _-One),
        nth1(Second, Heads, _-Other),
        First < Second,
        \+ One \= Other
    ->  foldl(numbered_alternative, Heads, Alternatives, 1, _)
    ;   maplist(alternative, Heads, Alternatives)
    ).

alternative(Probability-Head, $(Head, p(Probability))).

numbered_alternative(Probability-Head, $(Number-Head, p(Probability)), Number, Next) :-
    Next is Number+1.

binding_goals(Body) -->
    (   { var(Body) ; Body = (\+ _) ; Body = not(_) }
    ->  []
    ;   { Body = (First, Second) }
    ->  binding_goals(First),
        binding_goals(Second)
    ;   { Body = findall(_, _, List) }
    ->  [List]
    ;   [Body]
    ).

head_clause(Place, Body, Key, Alternatives, _-Head, $(Value, _), at(Place, (Head :- Goals))) :-
    (   Body == true
    ->  Goals = one_of(Key, Value, Alternatives)
    ;   Goals = (Body, one_of(Key, Value, Alternatives))
    ).

% Runner is `chart`, or the construct under which Prolog would run Goal.
body_goal(Body, Outer, Goal, Runner) :-
    callable(Body),
    (   Goal-Runner = Body-Outer
    ;   Body = (If -> Then)
    ->  ( body_goal(If, (->)/2, Goal, Runner) ; body_goal(Then, Outer, Goal, Runner) )
    ;   indicator(Body, Name/Arity),
        (   current_predicate(system:Name/Arity)
        ;   memberchk(Name, [maplist, foldl, include, exclude, partition, aggregate_all])
        )
    ->  meta_argument(system, Body, Inner),
        (   memberchk(Name, [',', ;, \+, not, call, maplist, foldl])
        ->  body_goal(Inner, Outer, Goal, Runner)
        ;   body_goal(Inner, Name/Arity, Goal, Runner)
        )
    ).

uncertain_predicates(Clauses, Uncertain) :-
    findall(Callee-Caller,
            ( member(at(_, (Head :- Body)), Clauses),
              body_goal(Body, chart, Goal, _),
              indicator(Goal, Callee),
              indicator(Head, Caller)
            ),
            Edges),
    vertices_edges_to_ugraph([one_of/3], Edges, Graph),
    reachable(one_of/3, Graph, Uncertain).

check_clause(Module, Defined, Uncertain, at(Place, (Head :- Body))) :-
    (   head_fault(Module, Head, Why)
    ->  refuse_at(Place, Head, Why)
    ;   body_goal(Body, chart, Goal, Runner),
        indicator(Goal, Indicator),
        goal_fault(Indicator, Runner, Defined, Uncertain, Why)
    ->  refuse_at(Place, Goal, Why)
    ;   true
    ).

head_fault(_, Head, 'negated heads are not supported') :-
    ( Head = (\+ _) ; Head = not(_) ).
head_fault(_, ~(_, _), 'continuous distributions are not supported').
head_fault(_, ?::(_), 'the decisions of DTProbLog are not supported').
head_fault(_, utility(_, _), 'the utilities of DTProbLog are not supported').
head_fault(_, _:_, 'scopes are not supported').
head_fault(_, (_ --> _), 'grammar rules are not supported').
head_fault(Module, Head, 'a built-in, imported or static predicate has this name and arity') :-
    indicator(Head, Indicator),
    (   memberchk(Indicator, [one_of/3, ($)/2])
    ;   predicate_property(system:Head, iso)
    ;   current_predicate(Module:Indicator),
        \+ predicate_property(Module:Head, dynamic),
        predicate_property(Module:Head, implementation_module(Home)),
        (   Home == Module
        ;   \+ ( import_module(Module, Parent),
                 predicate_property(Parent:Head, implementation_module(Home)) )
        )
    ).

goal_fault(!/0, _, _, _, 'ProbLog has no cut').
goal_fault(Name/Arity, _, Defined, _, 'this built-in of ProbLog is not supported') :-
    memberchk(Name, [ subquery, subquery_in_scope, call_in_scope, create_scope, find_scope, all,
                      all_or_none, possible, try_call, debugprint, cut, select_uniform, select_weighted,
                      sample_uniform, set_state, reset_state, check_state, ::, ~ ]),
    \+ memberchk(Name/Arity, Defined).
goal_fault(Indicator, Runner, _, Uncertain, Why) :-
    Runner \== chart,
    memberchk(Indicator, Uncertain),
    format(atom(Why), '~q is not supported over a probabilistic goal', [Runner]).
