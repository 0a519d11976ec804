:- module(abduce_turns,
          [ found/4                     % +Task, +Settings, +Given, -Found
          ]).
:- set_module(base(system)).
:- use_module('../compile/cache', [present_epoch/1]).
:- use_module('../compile/state', [must_be_stateless/1]).
:- use_module('../compile/effects', [has_met_state/0, uses_state/1]).
:- use_module('../compile/reach', [reached_predicates/2]).
:- use_module('../direct/run', [direct_solution/5]).
:- use_module('../direct/stacks', [input_length/2]).
:- use_module('../foreign', [tuned/2]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(given, [chart_has_given/1, count_given/1, given_count/2, is_given/4, remember/4]).
:- use_module(goal, [chart_query/6, engine_query/7, goal_traits/2, in_order/3, with_deadline/2]).
:- use_module(kept_chart, [kept_result/5]).
:- use_module(library(lists), [member/2]).

/** <module> Who answers a query: a direct run in Prolog's order, or the chart

A goal that can reach no cost is first run directly, on a budget. The chart
takes over if that is spent, and while it has no answer it hands back ever
larger budgets. Rules with state or attributed variables have no budget.

A task is task(Module, Variables, Bodies), as for engine_query/7. A
contest is contest(Task, Settings, Given, Report), where Report says how the last
direct run ended.
*/

%!  found(+Task:compound, +Settings:dict, +Given:compound, -Found:compound) is nondet.
%
%   Found is direct(Nodes, Cost), with the variables bound, or a solution of the
%   chart. Given gathers the direct ones, which the chart may find again.

found(Task, Asked, Given, Found) :-
    with_deadline(Asked, Settings),
    Contest = contest(Task, Settings, Given, report(_)),
    report(Contest, spent),
    catch(catch(solution(Contest, Found), error(type_error(free_of_attvar, Culprit), Context),
                with_attributes(error(type_error(free_of_attvar, Culprit), Context), Contest, Found)),
          Ball, after_deadline(Ball, Contest)).

report(contest(_, _, _, Report), Outcome) :-
    nb_setarg(1, Report, Outcome).

reported(contest(_, _, _, report(Outcome)), Outcome).

% The ball may be that of an outer query.
after_deadline(Ball, contest(_, Settings, Given, _)) :-
    (   ( Ball == abduce_deadline ; Ball == time_limit_exceeded ),
        get_dict(deadline, Settings, Deadline),
        Deadline \== none,
        get_time(Now),
        Now >= Deadline - 0.001
    ->  given_count(Given, 0),
        throw(time_limit_exceeded)
    ;   throw(Ball)
    ).

compiled(contest(task(Module, Variables, Bodies), Settings, _, _), Compiled-Term) :-
    engine_query(Module, Variables, Bodies, none, Settings, Compiled, Term).

solution(Contest, Found) :-
    (   direct_goal(Contest, Goal)
    ->  compiled(Contest, Query),
        goal_traits(Query, Traits),
        (   memberchk(impure, Traits),
            \+ is_repair(Contest),
            ( has_met_state -> true ; \+ has_costs(Traits) ),
            uses_state(Goal)
        ->  in_prolog_order(Contest, Traits, state, Found)
        ;   first_budget(Contest, Goal, Traits, Budget)
        ->  directly_or(Contest, Budget, by_chart(Contest, Query), Found)
        ;   by_chart(Contest, Query, Found)
        )
    ;   Contest = contest(task(Module, Variables, Bodies), Settings, _, _),
        (   ( is_repair(Contest) ; \+ get_dict(checks, Settings, 1) ; get_dict(assumes, Settings, 0) )
        ->  compiled(Contest, Compiled-Term)
        ;   chart_query(Module, Variables, Bodies, Settings, Compiled, Term)
        ),
        report(Contest, gave_up),
        by_chart(Contest, Compiled-Term, Found)
    ).

is_repair(contest(_, Settings, _, _)) :-
    \+ get_dict(repair, Settings, none).

% With repair, it parses the input as it is.
direct_goal(contest(task(Module, _, [Goal|Others]), Settings, _, _), Module:Goal) :-
    _{max_depth: none, assumes: 1, checks: 1, repair: Repair} :< Settings,
    ( Repair == none -> true ; Others = [_] ).

has_costs(Traits) :-
    ( memberchk(penalties, Traits) -> true ; memberchk(leaves, Traits) ).

% It can reach no cost, and the constraint of its module lets a proof that assumes nothing pass.
is_free(contest(task(Module, _, _), Settings, _, _), Traits) :-
    \+ has_costs(Traits),
    (   memberchk(constrained, Traits)
    ->  put_dict(proof, Settings, full, WithDefence),
        \+ \+ ( engine_query(Module, [], [true], none, WithDefence, Compiled, Term),
                once(abduce_foreign:'$abduce_solve'(Compiled, Term, Found)),
                Found = solution(_, _, _, _, _, _, _, _, _, []) )
    ;   true
    ).

may_take_turns(contest(_, Settings, _, _)) :-
    get_dict(strategy, Settings, Strategy),
    ( Strategy == best_first -> true ; Strategy = beam(_) ).

first_budget(Contest, _:Goal, Traits, Budget) :-
    may_take_turns(Contest),
    is_free(Contest, Traits),
    input_length(Goal, Length),
    tuned('FIRST_BUDGET', First),
    tuned('BUDGET_PER_WORD', PerWord),
    Budget is First + PerWord*Length.

:- meta_predicate directly_or(+, +, 1, -).

directly_or(Contest, Budget, Otherwise, Found) :-
    (   directly(Contest, Budget, refused, Found, Finished),
        (   Finished == true
        ->  !
        ;   true
        )
    ;   \+ reported(Contest, done),
        call(Otherwise, Found)
    ).

% Finished is true if the query has no further solution.
directly(Contest, Wanted, Costs, direct(Nodes, Cost), Finished) :-
    Contest = contest(task(_, Variables, _), Settings, Given, Report),
    direct_goal(Contest, Goal),
    within_limits(Wanted, Settings, Budget),
    (   is_repair(Contest)
    ->  report(Contest, gave_up)
    ;   report(Contest, done)
    ),
    call_cleanup(direct_solution(Goal, Settings, terms(Budget, Costs, is_new(Contest, Budget)), Report,
                                 direct(Nodes, Cost)),
                 ignore(( reported(Contest, done), Finished = true ))),
    get_dict(max_cost, Settings, Most),
    ( Most == none -> true ; Cost =< Most + abs(Most)*1.0e-12 ),
    (   Finished == true
    ->  true
    ;   count_given(Given),
        epoch_for(Budget, Epoch),
        (   true
        ;   epoch_for(Budget, Later),
            remember(Given, Variables, Nodes, Settings),
            Later \== Epoch,            % only the chart still has the rules as they stood
            report(Contest, gave_up),
            !,
            fail
        )
    ).

epoch_for(Budget, Epoch) :-
    ( Budget == none -> Epoch = none ; present_epoch(Epoch) ).

% The limits are on the chart, but a direct run is not to do much more than they would allow.
within_limits(none, _, none) :-
    !.
within_limits(Wanted, Settings, Budget) :-
    _{max_edges: Edges, memory_limit: Bytes} :< Settings,
    (   Edges == none
    ->  Budget is max(1, min(Wanted, Bytes//32))
    ;   Budget is max(1, min(Wanted, Edges))
    ).

% A run on a budget gives only its first solutions, since it is not fair between endless branches.
% And only the chart knows when two answers with pending difs are the same.
is_new(contest(task(_, Variables, _), Settings, Given, _), Budget, Nodes) :-
    (   Budget == none
    ->  ( get_dict(distinct, Settings, proof) -> true ; \+ is_given(Given, Variables, Nodes, Settings) )
    ;   given_count(Given, Count),
        ( get_dict(distinct, Settings, proof) -> Count < 1 ; tuned('MOST_DIRECT_SOLUTIONS', Most), Count < Most ),
        term_attvars(Variables, [])
    ->  \+ is_given(Given, Variables, Nodes, Settings)
    ;   throw(abduce_needs_chart)
    ).

by_chart(Contest, Query, Found) :-
    Contest = contest(task(Module, _, [Goal|_]), Settings, Given, _),
    kept_result(Module:Goal, Query, Settings, Given, Result),
    (   Result = turn(Budget)
    ->  reported(Contest, spent),
        given_count(Given, 0),
        may_take_turns(Contest),
        \+ is_repair(Contest),
        goal_traits(Query, Traits),
        ( has_costs(Traits) -> Costs = counted ; Costs = refused ),
        (   directly(Contest, Budget, Costs, Found, Finished),
            (   Finished == true
            ->  !
            ;   true
            )
        ;   reported(Contest, done),
            !,
            fail
        )
    ;   Found = Result
    ).

with_attributes(Error, Contest, Found) :-
    Contest = contest(task(Module, _, _), Settings, Given, _),
    (   \+ is_repair(Contest),
        \+ chart_has_given(Given),
        direct_goal(Contest, _:Goal)
    ->  copy_term_nat(Goal, Plain),
        term_variables(Plain, Variables),
        engine_query(Module, Variables, [Plain], none, Settings, Compiled, Term),
        goal_traits(Compiled-Term, Traits),
        in_prolog_order(Contest, Traits, attributes, Found)
    ;   throw(Error)
    ).

in_prolog_order(Contest, Traits, Why, Found) :-
    (   is_free(Contest, Traits),
        \+ meets_other_constraint(Contest, Traits)
    ->  directly_or(Contest, none, in_part(Contest, Why), Found)
    ;   in_part(Contest, Why, Found)
    ).

% A direct run would give up there, and its side effects would happen twice.
meets_other_constraint(contest(task(Module, _, [Goal|_]), _, _, _), Traits) :-
    memberchk(constrained, Traits),
    reached_predicates(Module:Goal, Reached),
    member(Other:_, Reached),
    Other \== Module,
    declared(Other, inconsistent(_, _)).

% The chart runs the goal, and leaves to direct runs the literals that need them and allow them.
in_part(contest(task(Module, Variables, [Goal]), Settings, Given, Report), Why, Found) :-
    (   Why == state
    ->  must_be_stateless(Module:Goal)
    ;   true
    ),
    in_order(Module, Goal, Body),
    Contest = contest(task(Module, Variables, [Body]), Settings, Given, Report),
    report(Contest, gave_up),
    compiled(Contest, Query),
    by_chart(Contest, Query, Found).
