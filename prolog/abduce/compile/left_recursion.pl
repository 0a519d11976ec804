:- module(abduce_left_recursion,
          [ left_cycle/3                % +Indicators, -Cycle, -Certainty
          ]).
:- use_module(reach, [meta_argument/3, runs_in_prolog/1]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- autoload(library(nb_set), [empty_nb_set/1, add_nb_set/3]).
:- autoload(library(occurs), [contains_var/2]).

/** <module> Left recursion, on which Prolog would loop
*/

%!  left_cycle(+Indicators:list, -Cycle:list, -Certainty:atom) is nondet.
%
%   Each predicate of Cycle calls the next before anything else, and none is
%   tabled. Certainty is `certain`, or `possible` for non-terminals with an
%   argument that gets smaller, which ends the recursion if it is bound.

left_cycle(Indicators, Cycle, Certainty) :-
    empty_nb_set(Seen),
    member(Indicator, Indicators),
    cycle_from(Indicator, [], Seen, Calls),
    certainty(Calls, Certainty),
    findall(Name, ( member(call(Caller, _, _), Calls), written(Caller, Name) ), Cycle).

cycle_from(Indicator, Path, Seen, Calls) :-
    (   append(Later, [call(Indicator, Head, Goal)|_], Path)
    ->  reverse(Later, Rest),
        Calls = [call(Indicator, Head, Goal)|Rest]
    ;   add_nb_set(Indicator, Seen, true),
        first_call(Indicator, Head, Home:Goal),
        functor(Goal, Name, Arity, _),
        cycle_from(Home:Name/Arity, [call(Indicator, Head, Goal)|Path], Seen, Calls)
    ).

first_call(Module:Name/Arity, Head, Home:Goal) :-
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, tabled),
    predicate_property(Module:Head, number_of_rules(Rules)),
    Rules > 0,
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail),
    leftmost(Module:Body, Context:Goal),
    predicate_property(Context:Goal, implementation_module(Home)),
    module_property(Home, class(Class)),
    memberchk(Class, [user, test, temporary]),
    (   predicate_property(Module:Head, non_terminal)
    ->  input(Head, Input),
        input(Goal, Passed),
        Passed == Input
    ;   true
    ).

input(Literal, Input) :-
    functor(Literal, _, Arity, _),
    Place is Arity-1,
    Place > 0,
    arg(Place, Literal, Input).

leftmost(Qualified, Found) :-
    strip_module(Qualified, Module, Body),
    callable(Body),
    (   Body = (First, Rest)
    ->  (   passes(First)
        ->  leftmost(Module:Rest, Found)
        ;   leftmost(Module:First, Found)
        )
    ;   Body = (Either ; Or)
    ->  (   leftmost(Module:Either, Found)
        ;   \+ subsumes_term((_ -> _), Either),
            leftmost(Module:Or, Found)
        )
    ;   ( Body = (If -> _) ; Body = (If *-> _) ; Body = (\+ If) )
    ->  leftmost(Module:If, Found)
    ;   functor(Body, Name, _, _),
        memberchk(Name, [call, once, ignore, catch, findall, forall, bagof, setof, aggregate_all, phrase]),
        once(meta_argument(Module, Body, Inner)),
        runs_in_prolog(Module:Body)
    ->  leftmost(Module:Inner, Found)
    ;   Found = Module:Body
    ).

passes(Goal) :-
    nonvar(Goal),
    (   Goal = (A = B)
    ->  unify_with_occurs_check(A, B)
    ;   Goal == true
    ).

certainty(Calls, Certainty) :-
    Calls = [call(Module:_, Start, _)|_],
    unfold(Calls, Start, End),
    \+ \+ ( copy_term(Start, Again), unify_with_occurs_check(Again, End) ),
    (   \+ shrinks(Start, End)
    ->  Certainty = certain
    ;   predicate_property(Module:Start, non_terminal),
        Certainty = possible
    ).

unfold([], Goal, Goal).
unfold([call(_, Head, Next)|Calls], Goal, End) :-
    unify_with_occurs_check(Goal, Head),
    unfold(Calls, Next, End).

shrinks(Start, End) :-
    compound(Start),
    arg(_, Start, Before),
    compound(Before),
    arg(_, End, After),
    After \== Before,
    contains_var(After, Before).

written(Module:Name/Arity, Written) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, non_terminal)
    ->  Count is Arity-2,
        Written = Module:Name//Count
    ;   Written = Module:Name/Arity
    ).
