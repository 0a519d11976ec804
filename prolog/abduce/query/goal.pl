:- module(abduce_goal,
          [ checked_goal/4,             % +Qualified, -Module, -Goal, -Variables
            enter_query/0,
            engine_query/7,             % +Module, +Variables, +Bodies, +Prefix, +Settings, -Goal, -Term
            chart_query/6,              % +Module, +Variables, +Bodies, +Settings, -Goal, -Term
            in_order/3,                 % +Module, +Body, -Ordered
            goal_traits/2,              % +Query, -Traits
            with_deadline/2,            % +Asked, -Settings
            with_time_left/4,           % +Term, +Settings, +Share, -Later
            phrase_goal/4               % +Goal, -Body, -List, -Rest
          ]).
:- set_module(base(system)).
:- use_module('../compile/compile', [compile_goals/6]).
:- use_module('../compile/dynamic_rules', [analysis_version/1]).
:- use_module('../compile/effects', [has_met_state/0, uses_state/1]).
:- use_module('../compile/state', [must_be_stateless/1, note_query_goals/2]).
:- use_module('../compile/runtime', [without_attributes/3]).
:- use_module('../direct/budget', [is_on_budget/0]).
:- use_module('../direct/steps', [give_up/0]).
:- use_module('../foreign', []).
:- use_module('../source/weights', [present_trial/1]).
:- use_module(incremental, [depend_on_incremental/0]).
:- use_module(repair, [cheapest_edit/2]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2, selectchk/3]).

/** <module> A goal and its options, as the engine reads them
*/

%!  checked_goal(+Qualified, -Module:atom, -Goal:callable, -Variables:list) is det.

checked_goal(Qualified, Module, Goal, Variables) :-
    (   acyclic_term(Qualified)
    ->  true
    ;   type_error(acyclic_term, Qualified)
    ),
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    term_variables(Goal, Before),
    (   phrase_goal(Goal, _, List, Rest)
    ->  must_be(list_or_partial_list, List),
        must_be(list_or_partial_list, Rest)
    ;   true
    ),
    (   member(Variable, Before),
        is_lazy_list(Variable)
    ->  maplist(read_whole, Before),
        term_variables(Before, Variables)
    ;   Variables = Before
    ).

is_lazy_list(Variable) :-
    attvar(Variable),
    ( get_attr(Variable, pure_input, _) -> true ; get_attr(Variable, lazy_lists, _) ).

read_whole(List) :-
    (   ( nonvar(List) ; is_lazy_list(List) ),
        List = [_|Rest]
    ->  read_whole(Rest)
    ;   is_lazy_list(List)
    ->  List = []
    ;   true
    ).

%!  phrase_goal(+Goal:callable, -Body, -List, -Rest) is semidet.

phrase_goal(phrase(Body, List), Body, List, []).
phrase_goal(phrase(Body, List, Rest), Body, List, Rest).

%!  enter_query is det.
%
%   Comes before the engine runs, since an outer query or a table may be at work.

enter_query :-
    (   is_on_budget                    % an outer query's budget could stop this one anywhere
    ->  give_up
    ;   true
    ),
    depend_on_incremental.

%!  engine_query(+Module:atom, +Variables:list, +Bodies:list, +Prefix, +Settings:dict,
%!               -Goal:compound, -Term:compound) is det.
%
%   Bodies is the goal, and with repair also the goal that mends its input.
%   Without repair, a second body is the evidence for a probability.
%   Prefix is `none`, or the words whose next ones are wanted. Term
%   has the Settings, less the time and memory that compiling has taken.

engine_query(Module, Variables, Bodies, Prefix, Settings, Goal, Term) :-
    enter_query,
    ( Bodies = [abduce_body:in_order(_, _)|_] -> true ; note_query_goals(Module, Bodies) ),
    _{memory_limit: Bytes, time_limit: Seconds} :< Settings,
    get_time(Start),
    engine_goal(Module, Variables, Bodies, Prefix, Bytes-Seconds, Goal, Used),
    BytesLeft is Bytes-Used,
    (   Seconds == none
    ->  SecondsLeft = none
    ;   get_time(Now),
        SecondsLeft is Seconds-(Now-Start)
    ),
    engine_settings(Module, Settings, BytesLeft-SecondsLeft, Term).

%!  chart_query(+Module:atom, +Variables:list, +Bodies:list, +Settings:dict, -Goal:compound,
%!              -Term:compound) is det.
%
%   The same, for Bodies that only the chart can answer.

chart_query(Module, Variables, Bodies, Settings, Goal, Term) :-
    engine_query(Module, Variables, Bodies, none, Settings, Plain, PlainTerm),
    ( Bodies = [First, Second] -> All = (First, Second) ; Bodies = [All] ),
    (   has_met_state,
        goal_traits(Plain-PlainTerm, Traits),
        ( memberchk(impure, Traits) -> true ; Bodies = [_, _] ),
        uses_state(Module:All)
    ->  must_be_stateless(Module:All),
        maplist(in_order(Module), Bodies, Ordered),
        engine_query(Module, Variables, Ordered, none, Settings, Goal, Term)
    ;   Goal-Term = Plain-PlainTerm
    ).

%!  in_order(+Module:atom, +Body:callable, -Ordered:callable) is det.
%
%   Ordered leaves to direct runs the literals that need them and allow them.

in_order(Module, Body, abduce_body:in_order(Version-Module, Module:Body)) :-
    analysis_version(Version).

engine_goal(Module, Variables, Bodies, Prefix, Limits, goal(Head, Steps, Mending, Words, Constraint),
            Used) :-
    (   term_attvars(Variables, [])
    ->  Plain-Goals-Words = Variables-Bodies-Prefix
    ;   without_attributes(Variables-Bodies-Prefix, Plain-Bare-Words, Difs),
        compound_name_arguments(Difs, _, Pairs),
        maplist(after_difs(Pairs), Bare, Goals)
    ),
    compound_name_arguments(Head, v, Plain),
    compile_goals(Module, Head, Goals, Limits, [Checked|More]-Constraint, Used),
    without_list_check(Goals, Checked, Steps),
    (   More = [Mending]
    ->  true
    ;   Mending = none
    ).

after_difs(Pairs, Body, Goal) :-
    foldl(after_dif, Pairs, Body, Goal).

after_dif(v(A, B), Body, (abduce_body:own_item(dif(A, B)), Body)).

% checked_goal/4 has made it, and as a step it would be a second use of an open list.
without_list_check([Goal|_], Checked, Steps) :-
    (   phrase_goal(Goal, _, _, _),
        selectchk(list(_, _), Checked, Rest)
    ->  Steps = Rest
    ;   Steps = Checked
    ).

engine_settings(Module, Settings, Bytes-Seconds,
                settings(Module, Strategy, Distinct, MaxCost, Margin, MaxDepth, Seconds, Threads, MaxEdges,
                         Bytes, Assumes, Checks, CheapestEdit, Minimal, Flat, Methods, Reports, Trial)) :-
    _{strategy: Strategy, distinct: Asked, max_cost: MaxCost, margin: Margin, max_depth: MaxDepth,
      threads: Threads, max_edges: MaxEdges, assumes: Assumes, checks: Checks, repair: Repair,
      minimal: Minimal, proof: Proof, statistics: Statistics, progress: Progress} :< Settings,
    (   Asked == proof,                 % a second proof of one explanation is never minimal
        Minimal \== none
    ->  Distinct = explanation
    ;   Distinct = Asked
    ),
    same(Proof-Repair, assumptions-none, Flat),
    same(Statistics, none, Silent),
    Methods is 1-Silent,
    same(Progress, true, Reports),
    ( present_trial(_) -> Trial = 1 ; Trial = 0 ),
    cheapest_edit(Repair, CheapestEdit).

same(First, Second, Bit) :-
    (   First == Second
    ->  Bit = 1
    ;   Bit = 0
    ).

%!  with_deadline(+Asked:dict, -Settings:dict) is det.
%
%   The time limit, if there is one, counts from now.

with_deadline(Asked, Settings) :-
    (   get_dict(time_limit, Asked, Seconds),
        Seconds \== none
    ->  get_time(Now),
        Deadline is Now+Seconds,
        put_dict(deadline, Asked, Deadline, Settings)
    ;   Settings = Asked
    ).

%!  with_time_left(+Term:compound, +Settings:dict, +Share:number, -Later:compound) is det.
%
%   Later is Term from engine_query/7, with that share of the time that is left now.

with_time_left(Term, Settings, Share, Later) :-
    (   get_dict(deadline, Settings, Deadline),
        Deadline \== none
    ->  get_time(Now),
        Seconds is Share*(Deadline-Now),
        Term =.. [settings, Module, Strategy, Distinct, MaxCost, Margin, MaxDepth, _|Rest],
        Later =.. [settings, Module, Strategy, Distinct, MaxCost, Margin, MaxDepth, Seconds|Rest]
    ;   Later = Term
    ).

%!  goal_traits(+Query:pair, -Traits:list(atom)) is det.
%
%   Query is Goal-Term from engine_query/7. Traits may have `penalties`, `impure`
%   if Prolog runs a goal for it, `constrained`, and `leaves` for assumptions or a lattice.

goal_traits(goal(_, Steps, _, _, Constraint)-_, Traits) :-
    (   Constraint == none
    ->  foldl(step_traits, Steps, [], Traits)
    ;   foldl(step_traits, Steps, [constrained], Traits)
    ).

step_traits(Step, Before, After) :-
    functor(Step, Kind, _),
    (   step_trait(Kind, Trait)
    ->  Own = [Trait|Before]
    ;   Own = Before
    ),
    (   callee_place(Kind, Place),
        arg(Place, Step, Handle),
        Handle \== none
    ->  abduce_foreign:'$abduce_traits'(Handle, After, Own)
    ;   After = Own
    ).

callee_place(call, 1).
callee_place(assume, 1).
callee_place(phrase, 1).
callee_place(negation, 3).

step_trait(assume, leaves).
step_trait(inherit, leaves).
step_trait(penalty, penalties).
step_trait(missing, penalties).
step_trait(prolog, impure).
step_trait(logical, impure).
step_trait(choice, impure).
step_trait(guard, impure).
step_trait(negation, impure).
step_trait(test, impure).
