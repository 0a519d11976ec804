:- module(abduce_left_recursion,
          [ left_cycle/3                % +Indicators, -Cycle, -Certainty
          ]).
:- set_module(base(system)).
:- use_module(higher_order, [library_clause/2]).
:- use_module(reach, [written_indicator/2, meta_argument/3, runs_in_prolog/1]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- autoload(library(nb_set), [empty_nb_set/1, add_nb_set/3]).
:- autoload(library(occurs), [contains_var/2]).

/** <module> Left recursion, on which Prolog would loop
*/

%!  left_cycle(+Indicators:list, -Cycle:list, -Certainty:atom) is nondet.
%
%   Each predicate of Cycle calls the next before anything else, and none is
%   tabled. Certainty is `certain`, or `possible` for non-terminals with an
%   argument that gets smaller, which ends the recursion if it is bound. It
%   is `preceded` if an earlier clause may commit or succeed first.

left_cycle(Indicators, Cycle, Certainty) :-
    empty_nb_set(Seen),
    member(Indicator, Indicators),
    cycle_from(Indicator, [], Seen, Calls),
    certainty(Calls, Certainty),
    findall(Name, ( member(call(Caller, _, _), Calls), written_indicator(Caller, Name) ), Cycle).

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
        ;   unfolded(First, Module, Inner)
        *-> leftmost(Module:(Inner, Rest), Found)
        ;   leftmost(Module:First, Found)
        )
    ;   Body = (Either ; Or)
    ->  (   leftmost(Module:Either, Found)
        ;   \+ subsumes_term((_ -> _), Either),
            leftmost(Module:Or, Found)
        )
    ;   ( Body = (If -> _) ; Body = (If *-> _) ; Body = (\+ If) )
    ->  leftmost(Module:If, Found)
    ;   unfolded(Body, Module, Inner)
    *-> leftmost(Module:Inner, Found)
    ;   functor(Body, Name, _, _),
        memberchk(Name, [call, once, ignore, catch, findall, forall, bagof, setof, aggregate_all, phrase]),
        once(meta_argument(Module, Body, Inner)),
        runs_in_prolog(Module:Body)
    ->  leftmost(Module:Inner, Found)
    ;   Found = Module:Body
    ).

% The same goal, with its closure called on the real arguments.
unfolded(Goal, Outer, Inner) :-
    strip_module(Outer:Goal, Module, Plain),
    compound(Plain),
    compound_name_arguments(Plain, Name, [Qualified|Arguments]),
    strip_module(Outer:Qualified, Home, Closure),
    (   Name == call
    ->  callable(Closure),
        Closure =.. Parts,
        append(Parts, Arguments, All),
        Called =.. All,
        Inner = Home:Called
    ;   Name == phrase,
        Arguments = [List, Rest]
    ->  nonvar(Closure),
        catch(dcg_translate_rule((body --> Closure), (body(S0, S) :- Body)), error(_, _), fail),
        unify_with_occurs_check(S0-S, List-Rest),
        Inner = Home:Body
    ;   memberchk(Name, [optional, sequence]),
        predicate_property(Module:Plain, implementation_module(dcg_high_order)),
        library_clause(Plain, Body),
        first_round(Body, Inner)
    ).

% What a sequence does after its first element could be unfolded for ever.
first_round(Body, First) :-
    (   Body = (call(Element, X, S0, S), _)
    ->  First = call(Element, X, S0, S)
    ;   First = Body
    ).

passes(Goal) :-
    strip_module(Goal, _, Plain),
    (   subsumes_term(_ = _, Plain)
    ->  Plain = (A = B),
        unify_with_occurs_check(A, B)
    ;   Plain == true
    ).

certainty(Calls, Certainty) :-
    Calls = [call(Module:_, Start, _)|_],
    unfold(Calls, Start, End),
    \+ \+ ( copy_term(Start, Again), unify_with_occurs_check(Again, End) ),
    (   \+ shrinks(Start, End)
    ->  (   member(call(Home:_, Head, _), Calls),
            starts_otherwise(Home:Head, Calls)
        ->  Certainty = preceded
        ;   Certainty = certain
        )
    ;   predicate_property(Module:Start, non_terminal),
        Certainty = possible
    ).

starts_otherwise(Module:Head, Calls) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    once(clause(Module:General, Body)),
    \+ ( leftmost(Module:Body, _:Goal),
         functor(Goal, Called, Count, _),
         memberchk(call(_:Called/Count, _, _), Calls) ).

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
