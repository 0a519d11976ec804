:- module(abduce_handed,
          [ possible_goal/2,            % +Body, -Goal
            handed_goal/2               % +Call, -Goal
          ]).
:- set_module(base(system)).
:- use_module(cache, [note/2, noted/2]).
:- use_module(dynamic_rules, [analysis_version/1, depend_on_rules/1]).
:- use_module(reach, [called_goal/2, completed/3, rule_body/3, user_predicate/2]).
:- use_module(library(lists), [member/2]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1, gen_nb_set/2]).

/** <module> Goals that are handed to a predicate as data

Users write `try(G) :- once(G)` without declaring it a meta-predicate. The use
of an argument is goal(Count), if it is called with so many more, or
members(Use) for a list, or `none`.
*/

%!  possible_goal(+Body:compound, -Goal:compound) is nondet.
%
%   As called_goal/2, and also through such predicates.

possible_goal(Body, Goal) :-
    called_goal(Body, Called),
    (   Goal = Called
    ;   handed_goal(Called, Handed),
        possible_goal(Handed, Goal)
    ).

%!  handed_goal(+Call:compound, -Goal:compound) is nondet.

handed_goal(Module:Call, Home:Goal) :-
    compound(Call),
    \+ \+ ( arg(_, Call, Any), callable(Any) ),
    is_undeclared(Module:Call, Home:Indicator),
    arg(Place, Call, Argument),
    callable(Argument),
    argument_use((Home:Indicator)-Place, Use),
    goal_of(Use, Argument, Goal).

is_undeclared(Call, Indicator) :-
    user_predicate(Call, Indicator),
    \+ predicate_property(Call, meta_predicate(_)).

goal_of(goal(Count), Closure, Goal) :-
    nonvar(Closure),
    completed(Count, Closure, Goal).
goal_of(members(Use), List, Goal) :-
    is_list(List),
    member(Member, List),
    goal_of(Use, Member, Goal).

argument_use(Argument, Use) :-
    analysis_version(Version),
    (   noted(use(Argument), Version-Known)
    ->  Use = Known
    ;   empty_nb_set(Met),
        with_mutex(abduce_cache,
                   (   is_called(Argument, Version, Met, Use)
                   ->  true
                   ;   forall(gen_nb_set(Met, Data), note(use(Data), Version-none)),
                       Use = none
                   ))
    ).

is_called(Argument, Version, Met, Use) :-
    (   noted(use(Argument), Version-Known)
    ->  Known \== none,
        Use = Known
    ;   add_nb_set(Argument, Met, true),
        Argument = Indicator-Place,
        depend_on_rules(Indicator),
        rule_body(Indicator, Head, Body),
        arg(Place, Head, Written),
        marked(Written, Inner, Use),
        called_goal(Body, Module:Goal),
        (   functor(Goal, '$abduce_handed', Count, _)
        ->  Inner = goal(Count)
        ;   compound(Goal),
            arg(Next, Goal, Passed),
            Passed == '$abduce_handed',
            is_undeclared(Module:Goal, Callee),
            is_called(Callee-Next, Version, Met, Inner)
        )
    ->  note(use(Argument), Version-Use)
    ).

marked(Written, Inner, Use) :-
    (   var(Written)
    ->  Written-Use = '$abduce_handed'-Inner
    ;   Written = [First|_],
        var(First),
        First-Use = '$abduce_handed'-members(Inner)
    ).
