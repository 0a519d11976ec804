:- module(abduce_loading,
          [ pending_mark/3,             % ?Module, ?Name, ?Arity
            has_open_annotations/0,
            is_gap_construct/1          % @Body
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [has_goal_expansion/0]).
:- use_module(annotations, []).
:- use_module('../foreign', []).
:- use_module(miscompiled, []).
:- use_module(declarations,
              [declared/2, declare/2, home_module/3, needs_no_clauses/2, yield_to_import/2]).
:- use_module(library(lists), [member/2]).

/** <module> What happens to annotated files as they load

Each predicate that a file may assume is noted. At the end of the file,
those that have no clauses become dynamic, so that check/0 and make/0 are
quiet about them and Prolog's own calls fail. That is done by a directive,
so that a .qlf file does it too.
*/

:- thread_local met/4.                  % Source, Module, Name, Arity

%!  pending_mark(?Module:atom, ?Name:atom, ?Arity:nonneg) is nondet.
%
%   A file that is still loading may assume this predicate.

pending_mark(Module, Name, Arity) :-
    met(_, Module, Name, Arity).

%!  has_open_annotations is semidet.
%
%   Some file has annotated a variable.

has_open_annotations :-
    get_flag(abduce_open_annotations, 1).

note(Qualified) :-
    prolog_load_context(source, Source),
    prolog_load_context(module, Context),
    strip_module(Context:Qualified, Module, Head),
    (   var(Head)
    ->  Name-Arity = ($)-open
    ;   callable(Head),
        Head \= _:_,
        functor(Head, Name, Arity, _)
    ),
    \+ met(Source, Module, Name, Arity),
    assertz(met(Source, Module, Name, Arity)).

is_ours(Annotation) :-
    prolog_load_context(module, Module),
    predicate_property(Module:Annotation, implementation_module(abduce_annotations)).

settle_file :-
    prolog_load_context(source, Source),
    findall(Module:Name/Arity, retract(met(Source, Module, Name, Arity)), Met, Declared),
    prolog_load_context(module, Own),
    findall(Own:Name/optional(Arity), is_declared_predicate(Own, Name, Arity), Declared),
    (   Met == []
    ->  true
    ;   current_prolog_flag(sandboxed_load, true)
    ->  forall(( member(Own:Indicator, Met), is_own(Own, Indicator) ), settle(Own:Indicator))
    ;   compile_aux_clauses([(:- abduce_loading:settle_all(Met))])
    ).

is_declared_predicate(Module, Name, Arity) :-
    declared(Module, abducible(Head, _)),
    functor(Head, Name, Arity, _).
is_declared_predicate(Module, Name, Arity) :-
    declared(Module, gap(Name, Arity)).

is_own(Module, Name/Arity) :-
    (   integer(Arity)
    ->  functor(Head, Name, Arity),
        home_module(Module, Head, Module)
    ;   true
    ).

:- public settle_all/1.

settle_all(Predicates) :-
    forall(member(Predicate, Predicates), settle(Predicate)).

settle(_:_/open) :-
    !,
    set_flag(abduce_open_annotations, 1).
settle(Module:Name/optional(Arity)) :-
    !,
    needs_no_clauses(Module, Name/Arity).
settle(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    home_module(Module, Head, Home),
    declare(Home, marked(Name, Arity)),
    needs_no_clauses(Module, Name/Arity).

% SWI-Prolog has no hook for an import, but it reports one that a stub is in the way of.
:- multifile user:message_hook/3.
:- dynamic user:message_hook/3.

user:message_hook(ignored_weak_import(Module, Predicate), _, _) :-
    yield_to_import(Module, Predicate).
user:message_hook(error(Formal, _), error, _) :-
    subsumes_term(permission_error(import_into(_), procedure, _:_/_), Formal),
    Formal = permission_error(import_into(Module), _, Predicate),
    yield_to_import(Module, Predicate).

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

% Any clause of goal_expansion/2 makes Prolog take every body apart, which slows loading by a third.
% So these stand only while a file that may need them is loading.
:- dynamic installed/2.                 % Source, Clauses
:- volatile installed/2.

hook(system, $(Literal, Cost), _, ( is_ours($(Literal, Cost)), note(Literal), fail )).
hook(system, $(Body, Cost, S0, S), _, ( is_ours($(Body, Cost, S0, S)), note_optional(Body), fail )).
hook(user, /(Category, Gap, S0, S), Goal, wrap_gap_construct(Category/Gap, S0, S, Goal)).
hook(user, Literal, Goal, wrap_gap_construct(Construct, S0, S, Goal)) :-
    member(Name, [island, overt, opaque, conjunct]),
    Construct =.. [Name, Body],
    Literal =.. [Name, Body, S0, S].

:- public is_ours/1, note/1, note_optional/1, wrap_gap_construct/4.

% Another library's expansion may write an annotation, and has the bodies taken apart anyway.
may_need_hooks(Term) :-
    (   abduce_foreign:'$abduce_may_hold'(Term, [$(_, _), $(_, _, _, _)])
    ;   has_goal_expansion
    ;   abduce_foreign:'$abduce_may_hold'(Term, [ _/_, /(_, _, _, _), island(_), overt(_), opaque(_),
                                                  conjunct(_) ]),
        prolog_load_context(module, Module),
        declared(Module, gaps)
    ),
    !.

install_hooks :-
    prolog_load_context(source, Source),
    (   installed(Source, _)
    ->  true
    ;   findall(Clause,
                ( hook(Module, From, To, Body),
                  assertz((Module:goal_expansion(From, To) :- abduce_loading:Body), Clause)
                ),
                Clauses),
        assertz(installed(Source, Clauses))
    ).

remove_hooks :-
    prolog_load_context(source, Source),
    forall(( retract(installed(Source, Clauses)), member(Clause, Clauses) ), erase(Clause)).

before_expansion(end_of_file) :-
    remove_hooks,
    flag(abduce_rules_version, Version, Version+1),     % see compile/cache.pl
    \+ current_prolog_flag(xref, true),
    settle_file.
before_expansion(_:Rule) :-
    nonvar(Rule),
    before_expansion(Rule).
before_expansion((_ :- Body)) :-
    before_body(Body).
before_expansion((_ --> Body)) :-
    before_body(Body).
before_expansion((_ => Body)) :-
    before_body(Body).
before_expansion((:- Body)) :-
    before_body(Body).

before_body(Body) :-
    may_need_hooks(Body),
    install_hooks.

system:term_expansion(Term, _) :-
    nonvar(Term),
    before_expansion(Term),
    fail.
