:- module(abduce_loading,
          [ pending_mark/3,             % ?Module, ?Name, ?Arity
            is_gap_construct/1          % @Body
          ]).
:- use_module(annotations, []).
:- use_module(miscompiled, []).
:- use_module(declarations, [declared/2, declare/2, home_module/3]).

/** <module> What happens to annotated files as they load

Each predicate that a file may assume is noted. At the end of the file,
those that have no clauses become dynamic, so that check/0 and make/0 are
quiet about them and Prolog's own calls fail.
*/

:- thread_local met/4.                  % Source, Module, Name, Arity

%!  pending_mark(?Module:atom, ?Name:atom, ?Arity:nonneg) is nondet.
%
%   A file that is still loading may assume this predicate.

pending_mark(Module, Name, Arity) :-
    met(_, Module, Name, Arity).

note(Qualified) :-
    prolog_load_context(source, Source),
    prolog_load_context(module, Context),
    strip_module(Context:Qualified, Module, Head),
    callable(Head),
    Head \= _:_,
    functor(Head, Name, Arity),
    \+ met(Source, Module, Name, Arity),
    assertz(met(Source, Module, Name, Arity)).

is_ours(Annotation) :-
    prolog_load_context(module, Module),
    predicate_property(Module:Annotation, implementation_module(abduce_annotations)).

settle_file :-
    prolog_load_context(source, Source),
    forall(retract(met(Source, Module, Name, Arity)), settle(Module, Name, Arity)),
    forall(( prolog_load_context(module, Module),
             declared(Module, Declaration),
             needs_no_clauses(Declaration, Name, Arity)
           ),
           define_if_unknown(Module, Name, Arity)).

needs_no_clauses(abducible(Head, _), Name, Arity) :-
    functor(Head, Name, Arity).
needs_no_clauses(gap(Name, Arity), Name, Arity).

settle(Module, Name, optional(Arity)) :-
    !,
    define_if_unknown(Module, Name, Arity).
settle(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    home_module(Module, Head, Home),
    declare(Home, marked(Name, Arity)),
    define_if_unknown(Module, Name, Arity).

define_if_unknown(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, visible)
    ->  true
    ;   dynamic(Module:Name/Arity)
    ).

note_optional(Body) :-
    callable(Body),
    dcg_translate_rule((body --> Body), (_ :- Goal)),
    prolog_load_context(source, Source),
    prolog_load_context(module, Context),
    strip_module(Context:Goal, Module, Literal),
    functor(Literal, Name, Arity),
    assertz(met(Source, Module, Name, optional(Arity))).

%!  is_gap_construct(@Body) is semidet.
%
%   In a module that declares a gap category. `{X}/Lambda` stays yall's.

is_gap_construct(island(_)).
is_gap_construct(overt(_)).
is_gap_construct(opaque(_)).
is_gap_construct(conjunct(_)).
is_gap_construct(Category/_) :-
    \+ subsumes_term({_}, Category),
    Category \== {}.

% Wrapped, these need no definitions, so Cat/Gap cannot clash with yall's (/)/4.
wrap_gap_construct(Construct, S0, S, abduce_annotations:gap_construct(Module:Construct, S0, S)) :-
    prolog_load_context(module, Module),
    declared(Module, gaps),
    is_gap_construct(Construct),
    !.

:- multifile system:goal_expansion/2, system:term_expansion/2, user:goal_expansion/2.
:- dynamic system:goal_expansion/2, system:term_expansion/2, user:goal_expansion/2.

system:goal_expansion($(Literal, Cost), _) :-
    is_ours($(Literal, Cost)),
    note(Literal),
    fail.
system:goal_expansion($(Body, Cost, List, Rest), _) :-
    is_ours($(Body, Cost, List, Rest)),
    note_optional(Body),
    fail.

user:goal_expansion(/(Category, Gap, S0, S), Goal) :- wrap_gap_construct(Category/Gap, S0, S, Goal).
user:goal_expansion(island(Body, S0, S), Goal) :- wrap_gap_construct(island(Body), S0, S, Goal).
user:goal_expansion(overt(Body, S0, S), Goal) :- wrap_gap_construct(overt(Body), S0, S, Goal).
user:goal_expansion(opaque(Body, S0, S), Goal) :- wrap_gap_construct(opaque(Body), S0, S, Goal).
user:goal_expansion(conjunct(Body, S0, S), Goal) :- wrap_gap_construct(conjunct(Body), S0, S, Goal).

system:term_expansion(end_of_file, _) :-
    \+ current_prolog_flag(xref, true),
    settle_file,
    fail.
