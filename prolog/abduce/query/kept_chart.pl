:- module(abduce_kept_chart,
          [ kept_result/5               % +Goal, +Query, +Settings, +Given, -Result
          ]).
:- set_module(base(system)).
:- use_module('../compile/asked', [has_asked/1, present_log/1]).
:- use_module('../compile/purity', [reads_only_clauses/1]).
:- use_module('../foreign', []).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module(given, [count_given/1, given_count/2]).
:- use_module(goal, [goal_traits/2, with_time_left/4]).
:- use_module(keeper, [present_stamp/1, with_flags/3]).
:- use_module(minimal, [restricts/2, rules_out/3]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [same_length/2]).

/** <module> Queries of a chart that outlasts them

The chart that the sessions from one start share gives only the first solution,
so that it is free again at once, whatever choice points are left. The others
come from a chart of their own. The chart of an example in training gives all.
*/

%!  kept_result(+Goal:compound, +Query:pair, +Settings:dict, +Given:compound,
%!              -Result:compound) is nondet.
%
%   The results of the chart for Goal, which is compiled as Query.

kept_result(Goal, Query, Settings, Given, Result) :-
    Query = Compiled-Options,
    (   get_dict(keeper, Settings, repriced(Keeper, Bytes)),
        may_outlast(Goal, Settings, Given)
    ->  with_time_left(Options, Settings, 1, Left),
        present_log(Log),
        call_cleanup(abduce_foreign:'$abduce_solve'(Keeper, Bytes, Compiled, Left, Result),
                     forget_if_asked(Log, Keeper))
    ;   may_keep(Goal, Query, Settings, Given),
        first_result(Query, Settings, First)
    ->  First \== [],
        with_time_left(Options, Settings, 1, Left),
        (   Result = First
        ;   count_given(Given),
            later_result(Compiled-Left, Settings, First, Result)
        )
    ;   with_time_left(Options, Settings, 1, Left),
        abduce_foreign:'$abduce_solve'(Compiled, Left, Result)
    ).

may_keep(Goal, Query, Settings, Given) :-
    _{keeper: Keeper, distinct: Distinct} :< Settings,
    blob(Keeper, abduce_keeper),
    Distinct \== proof,
    goal_traits(Query, Traits),
    memberchk(leaves, Traits),
    may_outlast(Goal, Settings, Given).

may_outlast(Goal, Settings, Given) :-
    _{repair: none, strategy: Strategy} :< Settings,
    memberchk(Strategy, [best_first, exhaustive]),
    given_count(Given, 0),
    reads_only_clauses(Goal).

% What Prolog's goals have asked would be missing from the log of the next query.
forget_if_asked(Log, Keeper) :-
    ( has_asked(Log) -> abduce_foreign:'$abduce_forget'(Keeper) ; true ).

% It has nothing to give when time is up, so it gets only a share. A solution with difs is left to
% a chart of its own, which alone can tell when it repeats.
first_result(Compiled-Options, Settings, First) :-
    _{keeper: Keeper, max_depth: Depth, max_cost: Most, minimal: Minimal, strategy: Strategy} :< Settings,
    present_stamp(Plain),
    with_flags([impure], Plain, Stamp),
    arg(1, Options, Module),
    with_time_left(Options, Settings, 0.25, Term),
    abduce_foreign:'$abduce_first'(Keeper, v(Stamp, Module, Depth, Most, Minimal, Strategy), Compiled, Term,
                                   Found),
    present_log(Log),
    forget_if_asked(Log, Keeper),
    (   Found == []
    ->  First = []
    ;   Found = solution(Nodes, Head, Cost, [], Bound, Purity, Counts, _, Refusal, Defence),
        First = solution(Nodes, Head, Cost, [], Bound, Purity, Counts, [], Refusal, Defence)
    ).

% Sums of the same floats differ in their last digits, which must not show as disorder.
later_result(Compiled-Options, Settings, First, Result) :-
    outline(First, Least, Earlier),
    duplicate_term(is_met(false), Met),
    abduce_foreign:'$abduce_solve'(Compiled, Options, Found),
    \+ ( Met = is_met(false),
         outline(Found, _, Later),
         repeats(Settings, Earlier, Later),
         ignore(( get_dict(minimal, Settings, none), nb_setarg(1, Met, true) ))
       ),
    Found =.. [solution, Nodes, Head, Cost|Rest],
    ( Cost < Least, Least-Cost < abs(Least)*1.0e-9, float(Cost) -> Ordered = Least ; Ordered = Cost ),
    Result =.. [solution, Nodes, Head, Ordered|Rest].

outline(solution(Nodes, Head, Cost, Difs, _, _, _, _, _, Defence), Cost, outline(Head, Difs, Set)) :-
    proof_assumptions(defended(Defence, and(Nodes)), Set).

repeats(Settings, outline(Head, _, Set), Later) :-
    (   get_dict(distinct, Settings, answer)
    ->  rules_out(_, outline(Head, [], []), Later)
    ;   get_dict(minimal, Settings, pattern(Pattern))
    ->  rules_out(Pattern, outline(Head, [], Set), Later)
    ;   Later = outline(Answer, Difs, Other),
        include(restricts(Answer-Other), Difs, []),
        same_length(Set, Other),
        rules_out(_, outline(Head, [], Set), Later)
    ).
