:- module(abduce_query,
          [ solution/4,                 % +Goal, +Settings, -Proof, -Cost
            solution_at/4               % +Goal, +Settings, -Proof, ?Cost
          ]).
:- set_module(base(system)).
:- use_module('../compile/asked', [asked/3, has_asked/1, refuse_asked/2, with_asked/2]).
:- use_module('../compile/reach', [user_predicate/2]).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module(confirm, [confirmed/3]).
:- use_module(given, [is_new_from_chart/4, no_given/1]).
:- use_module(goal, [checked_goal/4, phrase_goal/4]).
:- use_module(minimal, [is_minimal/4]).
:- use_module(repair, [repair_goals/5, repair_edits/4, edit_arcs/3]).
:- use_module(turns, [found/4]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(dif), [dif/2]).

/** <module> Running a query, and handing over its solutions
*/

%!  solution_at(+Goal:compound, +Settings:dict, -Proof:compound, ?Cost:number) is nondet.
%
%   A bound Cost is compared as a number.

solution_at(Goal, Settings, Proof, Cost) :-
    solution(Goal, Settings, Found, Paid),
    (   var(Cost)
    ->  Cost = Paid
    ;   Cost =:= Paid
    ->  true
    ;   \+ ( integer(Cost), integer(Paid) ),
        abs(Cost-Paid) =< min(0.1, abs(Paid)*1.0e-12)
    ),
    Proof = Found.

%!  solution(+Goal:compound, +Settings:dict, -Proof:compound, -Cost:number) is nondet.

solution(Qualified, Settings, Proof, Cost) :-
    (   get_dict(repair, Settings, none)
    ->  any_solution(Qualified, Settings, Proof, Cost)
    ;   duplicate_term(first(none), First),
        (   nb_current(abduce_rejection, Outer)
        ->  true
        ;   Outer = none
        ),
        (   b_setval(abduce_rejection, First),
            any_solution(Qualified, Settings, Proof, Cost)
        *-> b_setval(abduce_rejection, Outer)
        ;   First = first(ball(Ball)),
            throw(Ball)
        )
    ).

any_solution(Qualified, Settings, Proof, Cost) :-
    _{repair: Repair, minimal: Minimal, status: Status, statistics: Statistics,
      proof: Shape} :< Settings,
    start_clock(Statistics, Start),
    checked_goal(Qualified, Module, Goal, GoalVariables),
    bodies(Repair, Module:Goal, GoalVariables, Variables, Bodies, Report),
    Earlier = earlier(_),
    nb_setarg(1, Earlier, []),
    no_given(Given),
    Find = found(task(Module, Variables, Bodies), Settings, Given),
    (   Report = repair(_, Mended)
    ->  with_asked(Log, confirmed(Find, mending(Module:Goal, Variables, Mended, Settings), Solution))
    ;   with_asked(Log, call(Find, Solution))
    ),
    (   Solution = direct(Children, Cost)
    ->  [Arcs, Bound, Counts, Filter, Refusal, Defence] = [[], optimal, v(0, 0, [v(direct, 1)]), [], [], []],
        Values = Variables
    ;   Solution = solution(Nodes, Head, Cost, Difs, Bound, _, Counts, Filter, Refusal, Defence),
        compound_name_arguments(Head, v, Values),
        split_edits(Report, Nodes, Arcs, Children),
        maplist(post, Difs),
        Variables = Values,
        ( Defence == [] -> is_new_from_chart(Given, Variables, Children, Settings) ; true )
    ),
    proof(Report, Shape, Goal, Children-Defence, Arcs, Found),
    must_not_be_asked(Log, Module, Found),
    with_refusal(Refusal, Found, Proof),
    (   Minimal = pattern(Pattern),
        Filter \== minimal
    ->  is_minimal(Earlier, Pattern, Values, Proof)
    ;   true
    ),
    report_status(Status, Bound),
    report_statistics(Statistics, Start, Counts).

must_not_be_asked(Log, Module, Proof) :-
    (   has_asked(Log),
        proof_assumptions(Proof, Set),
        member($(Qualified, _), Set),
        strip_module(Module:Qualified, Context, Literal),
        user_predicate(Context:Literal, Home:_),
        copy_term_nat(Literal, Plain),
        asked(Log, Home:Plain, Owner)
    ->  refuse_asked(Home:Plain, Owner)
    ;   true
    ).

split_edits(none, Nodes, [], Nodes).
split_edits(repair(_, _), Nodes, Arcs, Children) :-
    edit_arcs(Nodes, Arcs, Children).

% Only a query that leaves its checks to the end has refused solutions.
with_refusal([], Proof, Proof).
with_refusal(negation(Goal), Proof, refused(negation(Goal), Proof)).
with_refusal(clause(Module, Number), Proof, refused(constraint(Module, Number), Proof)).

post(dif(A, B)) :-
    dif(A, B).

bodies(none, _:Goal, Variables, Variables, [Goal], none).
bodies(costs(Insert, Delete, Replace), Module:Goal, GoalVariables, Variables, Bodies,
       repair(Words, Mended)) :-
    (   phrase_goal(Goal, Body, Words, Rest),
        Rest == []
    ->  repair_goals(Module:Body, costs(Insert, Delete, Replace), Words, Mended, Bodies)
    ;   throw(error(domain_error(phrase_of_whole_input, Goal),
                    context(_, 'the option repair needs phrase(NonTerminal, Words)')))
    ),
    append(GoalVariables, [Mended], Variables).

proof(none, Shape, Goal, Nodes-Defence, _, Proof) :-
    (   Shape == full
    ->  root(Goal, Nodes, Defence, Proof)
    ;   Proof = and(Nodes)
    ).
proof(repair(Input, Mended), Shape, Goal, Children-Defence, Arcs, repaired(Edits, Proof)) :-
    repair_edits(Arcs, Input, Mended, Edits),
    (   Shape == full
    ->  root(Goal, Children, Defence, Proof)
    ;   proof_assumptions(defended(Defence, and(Children)), Set),
        maplist(assumed, Set, Assumed),
        Proof = and(Assumed)
    ).

assumed($(Literal, Price), assumed(Literal, Price)).

root(Goal, Nodes, Defence, Proof) :-
    (   Nodes = [Node],
        \+ is_conjunction(Goal)
    ->  Own = Node
    ;   Own = and(Nodes)
    ),
    (   Defence == []
    ->  Proof = Own
    ;   Proof = defended(Defence, Own)
    ).

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(open_defence, v(Literal), _) :-
    copy_term(Literal, Shown),
    numbervars(Shown, 0, _, [singletons(true)]),
    format(atom(Why), 'a check needs ~p to be assumed, but nothing binds its variables', [Shown]),
    throw(error(instantiation_error, context(_, Why))).
abduce_runtime:reply(circular_defence, _, _) :-
    throw(error(permission_error(negate, cycle, defence),
                context(_, 'with what a defence may assume, a goal depends on its own negation'))).

is_conjunction(Goal) :-
    (   phrase_goal(Goal, Body, _, _)
    ->  strip_module(Body, _, Plain),
        subsumes_term((_, _), Plain)
    ;   Goal = (_, _)
    ).

report_status(none, _).
report_status(wanted(Status), Bound) :-
    (   Bound == optimal
    ->  Status = optimal
    ;   Status = bounded(Bound)
    ).

start_clock(none, _).
start_clock(wanted(_), Start) :-
    statistics(process_cputime, Start).

report_statistics(none, _, _).
report_statistics(wanted(Dict), Start, v(Edges, Bytes, Tallies)) :-
    statistics(process_cputime, Now),
    Seconds is Now-Start,
    maplist(tally, Tallies, Pairs),
    dict_pairs(Methods, methods, Pairs),
    Dict = statistics{edges: Edges, bytes: Bytes, cpu: Seconds, methods: Methods}.

tally(v(Name, Count), Name-Count).
