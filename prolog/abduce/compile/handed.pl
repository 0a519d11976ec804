:- module(abduce_handed,
          [ possible_goal/2,            % +Body, -Goal
            reaches_open_call/1         % +Indicator
          ]).
:- set_module(base(system)).
:- use_module(cache, [note/2, noted/2]).
:- use_module(dynamic_rules, [analysis_version/1, depend_on_rules/1]).
:- use_module(reach, [called_goal/2, has_open_call/1, rule_body/2, user_predicate/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1, gen_nb_set/2]).

/** <module> Goals that are handed to a predicate as data

Users write `try(G) :- once(G)` without declaring it a meta-predicate.
*/

%!  possible_goal(+Body:compound, -Goal:compound) is nondet.
%
%   As called_goal/2. If a predicate can reach a goal that is known only when it
%   runs, it may also call each argument, or member of one, that names a predicate.

possible_goal(Body, Goal) :-
    called_goal(Body, Called),
    (   Goal = Called
    ;   handed_goal(Called, Handed),
        possible_goal(Handed, Goal)
    ).

handed_goal(Module:Called, Handed) :-
    compound(Called),
    user_predicate(Module:Called, Home:Indicator),
    \+ predicate_property(Module:Called, meta_predicate(_)),
    arg(_, Called, Argument),
    (   is_list(Argument)
    ->  Argument \== [],
        reaches_open_call(Home:Indicator),
        member(Closure, Argument),
        completion(Home:Closure, Handed)
    ;   completion(Home:Argument, Handed),
        reaches_open_call(Home:Indicator)
    ).

completion(Qualified, Module:Goal) :-
    strip_module(Qualified, Module, Closure),
    callable(Closure),
    Closure \= [_|_],
    functor(Closure, Name, Given, _),
    (   default_module(Module, Visible),
        Visible \== system,
        current_predicate(Name, Visible:Head),
        functor(Head, _, Arity),
        Count is Arity-Given,
        Count >= 0
    *-> length(More, Count)
    ;   current_predicate(system:Name/Given),
        More = []
    ),
    ( atom(Closure) -> Arguments = [] ; compound_name_arguments(Closure, _, Arguments) ),
    append(Arguments, More, All),
    Goal =.. [Name|All].

%!  reaches_open_call(+Indicator:compound) is semidet.

reaches_open_call(Indicator) :-
    analysis_version(Version),
    empty_nb_set(Met),
    with_mutex(abduce_cache,
               (   meets_open_call([Indicator], Version, Met)
               ->  note(open_call(Indicator), Version-true)
               ;   forall(gen_nb_set(Met, Closed), note(open_call(Closed), Version-false)),
                   fail
               )).

meets_open_call([Indicator|Pending], Version, Met) :-
    (   noted(open_call(Indicator), Version-Known)
    ->  ( Known == true -> true ; meets_open_call(Pending, Version, Met) )
    ;   add_nb_set(Indicator, Met, true)
    ->  depend_on_rules(Indicator),
        (   rule_body(Indicator, Body),
            has_open_call(Body)
        ->  true
        ;   findall(Callee, ( rule_body(Indicator, Body), called_goal(Body, Goal), user_predicate(Goal, Callee) ),
                    Next, Pending),
            meets_open_call(Next, Version, Met)
        )
    ;   meets_open_call(Pending, Version, Met)
    ).
