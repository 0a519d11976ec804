:- module(abduce_miscompiled,
          [ warn_if_miscompiled/2       % +Head, +Clauses
          ]).
:- use_module(library(lists), [member/2]).

/** <module> A guard against a fault in SWI-Prolog 9

With the flag `optimise_unify`, the clause `p(A, B) :- A = f(B), B = a` loses
its second unification, for Prolog and for clause/2 alike. The flag is turned
off for just the clauses that begin in such a way.
*/

:- thread_local flag_lowered/0.

protect(Term) :-
    (   retract(flag_lowered)
    ->  set_prolog_flag(optimise_unify, true)
    ;   true
    ),
    nonvar(Term),
    is_at_risk(Term),
    current_prolog_flag(optimise_unify, true),
    set_prolog_flag(optimise_unify, false),
    assertz(flag_lowered).

is_at_risk((_ :- Body)) :-
    subsumes_term((_ = _, _), Body),
    Body = (_, Rest),
    starts_by_unifying(Rest).
is_at_risk((_ --> Body)) :-
    unifies_before_calling(Body).

starts_by_unifying(Body) :-
    nonvar(Body),
    (   Body = (First, _)
    ->  starts_by_unifying(First)
    ;   Body = (_ = _)
    ).

unifies_before_calling(Body) :-
    nonvar(Body),
    (   Body = (First, Rest)
    ->  (   ( is_list(First) ; string(First) )
        ->  unifies_before_calling(Rest)
        ;   unifies_before_calling(First)
        )
    ;   Body = {Goal},
        starts_by_unifying(Goal)
    ).

%!  warn_if_miscompiled(+Head:compound, +Clauses:list(pair)) is det.
%
%   For clauses loaded before this library. A lost unification reads `B = B`,
%   though so do some that are not lost.

warn_if_miscompiled(Module:Head, Clauses) :-
    (   member(_-Body, Clauses),
        has_idle_unification(Body),
        \+ predicate_property(Module:Head, dynamic),
        predicate_property(Module:Head, last_modified_generation(Loaded)),
        predicate_property(protect(_), last_modified_generation(Guarded)),
        Loaded < Guarded
    ->  functor(Head, Name, Arity),
        print_message(warning, abduce(miscompiled(Module:Name/Arity)))
    ;   true
    ).

has_idle_unification(A = B) :-
    var(A),
    A == B.
has_idle_unification((First, Rest)) :-
    First = (_ = _),
    (   has_idle_unification(First)
    ->  true
    ;   has_idle_unification(Rest)
    ).

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, _) :-
    protect(Term),
    fail.
