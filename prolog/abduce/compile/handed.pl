:- module(abduce_handed,
          [ possible_goal/2,            % +Body, -Goal
            handed_goal/3,              % +Use, +Call, -Goal
            goal_within/2               % +Data, -Goal
          ]).
:- set_module(base(system)).
:- use_module(cache, [note/2, noted/2]).
:- use_module(dynamic_rules, [analysis_version/1, depend_on_rules/1]).
:- use_module(reach, [called_goal/2, completed/3, meta_argument/3, rule_body/3, user_predicate/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1, gen_nb_set/2]).
:- autoload(library(occurs), [contains_var/2]).

/** <module> Goals that are handed to a predicate as data

Users write `try(G) :- once(G)` without declaring it a meta-predicate. An
argument is handed if a part of it can flow into a call. Then whatever names a
predicate in it may be called.
*/

%!  possible_goal(+Body:compound, -Goal:compound) is nondet.
%
%   As called_goal/2, and also through such predicates.

possible_goal(Body, Goal) :-
    called_goal(Body, Called),
    (   Goal = Called
    ;   handed_goal(called, Called, Handed),
        possible_goal(Handed, Goal)
    ).

%!  handed_goal(+Use:oneof([called, annotated]), +Call:compound, -Goal:compound) is nondet.

handed_goal(Use, Module:Call, Goal) :-
    compound(Call),
    \+ \+ ( arg(_, Call, Any), callable(Any) ),
    is_undeclared(Module:Call, Home:Indicator),
    arg(Place, Call, Argument),
    callable(Argument),
    is_handed(argument(Use, Home:Indicator, Place)),
    goal_within(Home:Argument, Goal).

is_undeclared(Call, Indicator) :-
    user_predicate(Call, Indicator),
    \+ predicate_property(Call, meta_predicate(_)).

%!  goal_within(+Data:compound, -Goal:compound) is nondet.
%
%   An outermost part of the qualified Data names the predicate of Goal.

goal_within(Qualified, Goal) :-
    strip_module(Qualified, Module, Term),
    callable(Term),
    (   Term \= [_|_],
        missing_arguments(Module:Term, Count)
    *-> completed(Count, Module:Term, Goal)
    ;   compound(Term),
        arg(_, Term, Part),
        goal_within(Module:Part, Goal)
    ).

missing_arguments(Module:Closure, Count) :-
    functor(Closure, Name, Given, _),
    (   default_module(Module, Visible),
        current_predicate(Visible:Name/Arity),
        Arity >= Given
    *-> Count is Arity-Given
    ;   predicate_property(Module:Closure, autoload(_)),
        Count = 0
    ).

is_handed(Argument) :-
    analysis_version(Version),
    (   noted(handed(Argument), Version-Known)
    ->  Known == true
    ;   empty_nb_set(Met),
        with_mutex(abduce_cache,
                   (   flows_to_use(Argument, Version, Met)
                   ->  true
                   ;   forall(gen_nb_set(Met, Data), note(handed(Data), Version-false)),
                       fail
                   ))
    ).

flows_to_use(Argument, Version, Met) :-
    (   noted(handed(Argument), Version-Known)
    ->  Known == true
    ;   add_nb_set(Argument, Met, true),
        Argument = argument(Use, Indicator, Place),
        depend_on_rules(Indicator),
        rule_body(Indicator, Head, Body),
        arg(Place, Head, Written),
        \+ ground(Written),
        mark(Written),
        spread_marks(Head, Body),
        marked_goal(Body, Module:Goal),
        (   uses_mark(Use, Goal)
        ->  true
        ;   compound(Goal),
            is_undeclared(Module:Goal, Callee),
            arg(Next, Goal, Passed),
            is_marked(Passed),
            flows_to_use(argument(Use, Callee, Next), Version, Met)
        )
    ->  note(handed(Argument), Version-true)
    ).

uses_mark(called, Goal) :-
    ( Goal = apply(Closure, _) -> true ; Closure = Goal ),
    functor(Closure, '$abduce_handed', _, _).
uses_mark(annotated, $(Qualified, _)) :-
    strip_module(Qualified, _, '$abduce_handed').

mark(Term) :-
    term_variables(Term, Variables),
    maplist(=('$abduce_handed'), Variables).

is_marked(Term) :-
    contains_var('$abduce_handed', Term).

% A goal such as member/2 or =../2 passes the mark on to its local variables.
spread_marks(Head, Body) :-
    term_variables(Head, Outer),
    (   bagof(Goal, binder(Body, Goal), Binders)
    ->  spread_through(Binders, Outer)
    ;   true
    ),
    term_variables(Body, Unmarked),
    maplist(=('$abduce_other'), Unmarked).

binder(Body, Goal) :-
    called_goal(Body, Module:Goal),
    \+ user_predicate(Module:Goal, _),
    \+ meta_argument(Module, Goal, _).

spread_through(Binders, Outer) :-
    term_variables(Binders, Unmarked),
    maplist(mark_locals(Outer), Binders),
    ( maplist(var, Unmarked) -> true ; spread_through(Binders, Outer) ).

mark_locals(Outer, Goal) :-
    (   is_marked(Goal)
    ->  term_variables(Outer-Goal, All),
        append(Outer, Local, All),
        mark(Local)
    ;   true
    ).

% The variables that are left are those that a closure gets from its caller.
marked_goal(Body, Goal) :-
    called_goal(Body, Outer),
    is_marked(Outer),
    called_goal(Outer, Inner),
    mark(Inner),
    called_goal(Inner, Goal).
