:- module(abduce_miscompiled,
          [ is_at_risk/1,               % @Term
            leading_goals/3,            % @Body, -Unifications, -Rest
            is_guarded/1                % +Head
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module(conjunction, [conjuncts//1]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [contains_var/2, sub_term/2]).

/** <module> A guard against two faults in SWI-Prolog 9

The flag `optimise_unify` moves the unifications that begin a clause into its
head. Then `p(A, B) :- A = f(B), B = a` loses its second unification, for
Prolog and for clause/2 alike. And clause/2 reads `q(A) :- A = f(_), nonvar(A)`
as if the test were of some other variable. The flag is turned off for just the
clauses that are at risk.
*/

:- thread_local lowered_at/1.

% A macro may add clauses, or load a library, before the clause that used it is compiled.
protect(Term) :-
    (   lowered_at(Source-Position),
        load_place(Source-Now),
        Now \== Position
    ->  retractall(lowered_at(_)),
        set_prolog_flag(optimise_unify, true)
    ;   true
    ),
    is_at_risk(Term),
    current_prolog_flag(optimise_unify, true),
    prolog_load_context(module, Module),
    module_property(Module, class(Class)),
    \+ memberchk(Class, [system, library]),
    load_place(Here),
    set_prolog_flag(optimise_unify, false),
    assertz(lowered_at(Here)).

load_place(Source-Position) :-
    prolog_load_context(source, Source),
    prolog_load_context(term_position, Position).

%!  is_guarded(+Head:compound) is semidet.
%
%   Head was loaded after this guard, or asserted.

is_guarded(Head) :-
    \+ ( predicate_attribute(Head, last_modified_generation, Loaded),
         predicate_attribute(abduce_miscompiled:protect(_), last_modified_generation, Guarded),
         Loaded < Guarded,
         \+ predicate_property(Head, dynamic)
       ).

%!  is_at_risk(@Term) is semidet.
%
%   Term is a clause or a grammar rule that the flag might spoil, or that has a lambda which it might.

is_at_risk(Term) :-
    nonvar(Term),
    has_risk(Term),
    !.

has_risk(_:Term) :-
    is_at_risk(Term).
has_risk((_ :- Body)) :-
    abduce_foreign:'$abduce_may_hold'(Body, [_ = _]),
    (   unifies_riskily(Body)
    ;   has_risky_lambda(Body)
    ).
has_risk((_ --> Body)) :-
    abduce_foreign:'$abduce_may_hold'(Body, [_ = _]),
    (   first_unifies(Body, true)
    ;   has_risky_lambda(Body)
    ).

has_risky_lambda(Body) :-
    abduce_foreign:'$abduce_may_hold'(Body, [_ >> _]),
    sub_term(Lambda, Body),
    compound(Lambda),
    Lambda = (_ >> Goal),
    unifies_riskily(Goal).

may_begin_by_unifying(Body) :-
    nonvar(Body),
    (   Body = (First, _)
    ->  may_begin_by_unifying(First)
    ;   ( Body = (_ = _) ; Body == true )
    ).

unifies_riskily(Body) :-
    may_begin_by_unifying(Body),
    leading_goals(Body, [Left = Right|More], Rest),
    (   More \== []
    ;   member(Side, [Left, Right]),
        var(Side),
        contains_var(Side, Rest)
    ).

%!  leading_goals(@Body, -Unifications:list, -Rest:list) is det.

leading_goals(Body, Unifications, Rest) :-
    phrase(conjuncts(Body), All),
    exclude(==(true), All, Goals),
    leading(Goals, Unifications, Rest).

leading(Goals, Unifications, Rest) :-
    (   Goals = [Goal|Later],
        subsumes_term(_ = _, Goal)
    ->  Unifications = [Goal|More],
        leading(Later, More, Rest)
    ;   Unifications = [],
        Rest = Goals
    ).

% In a grammar rule, words and empty braces may stand before the unification.
first_unifies(Item, Later) :-
    nonvar(Item),
    (   Item = (First, Second)
    ->  first_unifies(First, (Second, Later))
    ;   ( is_list(Item) ; string(Item) ; Item == {} ; Item == {true} )
    ->  first_unifies(Later, true)
    ;   Item = {Goal},
        leading_goals(Goal, [_|_], _)
    ).

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, _) :-
    protect(Term),
    fail.
