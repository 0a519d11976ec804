:- module(abduce_declarations,
          [ (abducible)/1,              % :Literals
            (inconsistent)/1,           % :Goal
            (chain_predicate)/1,        % :Predicates
            (gap_category)/1,           % :NonTerminals
            declare_weighted/1,         % +Predicates
            declared/2,                 % +Module, ?Declaration
            declare/2,                  % +Module, +Declaration
            declaration_stores/2,       % +Module, -Heads
            needs_no_clauses/2,         % +Module, +Indicator
            yield_to_import/2,          % +Module, +Indicator
            home_module/3               % +Module, +Head, -Home
          ]).
:- set_module(base(system)).
:- use_module(library(error), [must_be/2, domain_error/2, permission_error/3, type_error/2]).
:- use_module('../compile/reach', [is_old_library/1]).
:- use_module(price, [price/2, is_constant_price/1]).

/** <module> Declarations

In a file, a declaration is a clause of that file, and so goes with a
reload. Called at any other time it stays, like an asserted fact. Either
way it is stored in its module, and so goes with a temporary module.
*/

:- meta_predicate
    abducible(:),
    inconsistent(:),
    chain_predicate(:),
    gap_category(:).

%!  declared(+Module:atom, ?Declaration:compound) is nondet.
%
%   Module is the home of the predicate, where Declaration is about one:
%
%     - abducible(Head, Cost)
%     - inconsistent(Goal, Place)
%     - chain(Name, Arity, Key)
%     - gap(Name, Arity)
%     - weighted(Name, Arity, Spec)
%       Clause N pays param(Spec, N).
%     - gaps
%       The module's grammar rules may use the gap constructs.
%     - marked(Name, Arity)
%       Some loaded clause may assume it.

declared(Module, Declaration) :-
    (   stored(Module, Declaration),
        \+ is_bookkeeping(Declaration)
    ;   stored(Module, took_over(Importer, Name/Arity)),
        is_about(Declaration, Name, Arity),
        stored(Importer, Declaration)
    ).

is_bookkeeping(stub(_)).
is_bookkeeping(took_over(_, _)).

is_about(abducible(Head, _), Name, Arity) :-
    functor(Head, Name, Arity).
is_about(chain(Name, Arity, _), Name, Arity).
is_about(gap(Name, Arity), Name, Arity).
is_about(marked(Name, Arity), Name, Arity).
is_about(weighted(Name, Arity, _), Name, Arity).

% Each is stored as a rule, which sandboxed code cannot assert. It names its module, since a module
% that has no store of its own sees that of `user`.
stored(Module, Declaration) :-
    (   clause(Module:'$abduce_loaded'(Module, Declaration), Body)
    ;   clause(Module:'$abduce_called'(Module, Declaration), Body)
    ),
    strip_module(Body, _, fail).

%!  declaration_stores(+Module:atom, -Heads:list) is det.
%
%   What is declared of Module changes only with the clauses of Heads.

declaration_stores(Module, Heads) :-
    findall(Owner:Head,
            (   ( Owner = Module ; stored(Module, took_over(Owner, _)) ),
                ( Head = '$abduce_loaded'(_, _) ; Head = '$abduce_called'(_, _) )
            ),
            Heads).

%!  declare(+Module:atom, +Declaration:compound) is det.

declare(Module, Declaration) :-
    (   is_loading
    ->  add_to_file(Module, Declaration)
    ;   add_for_good(Module, Declaration),
        forall(( is_without_clauses(Declaration), is_about(Declaration, Name, Arity) ),
               needs_no_clauses(Module, Name/Arity))
    ).

is_loading :-
    source_location(_, _),
    prolog_load_context(source, _).

is_without_clauses(abducible(_, _)).
is_without_clauses(gap(_, _)).

% The store is dynamic so that clause/2 may read it under any flags.
add_to_file(Module, Declaration) :-
    (   prolog_load_context(module, Module)
    ->  Clause = ('$abduce_loaded'(Module, Declaration) :- fail)
    ;   current_prolog_flag(sandboxed_load, true)
    ->  permission_error(declare, sandboxed, Module:Declaration)
    ;   Clause = Module:('$abduce_loaded'(Module, Declaration) :- fail)
    ),
    multifile(Module:'$abduce_loaded'/2),
    dynamic(Module:'$abduce_loaded'/2),
    compile_aux_clauses([Clause]).

add_for_good(Module, Declaration) :-
    assertz(Module:('$abduce_called'(Module, Declaration) :- fail)).

%!  needs_no_clauses(+Module:atom, +Indicator:compound) is det.
%
%   If Module does not know the predicate it gets a dynamic stub, so that
%   check/0 is quiet and Prolog's own calls fail. If Module has imported it
%   since it was declared, the declarations follow it to its home.

needs_no_clauses(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    (   (   \+ predicate_property(Module:Head, visible)
        ;   \+ current_predicate(Module:Name/Arity),
            predicate_property(Module:Head, implementation_module(Library)),
            is_old_library(Library)
        )
    ->  dynamic(Module:Name/Arity),
        add_once(Module, stub(Name/Arity))
    ;   home_module(Module, Head, Home),
        Home \== Module,
        \+ current_prolog_flag(sandboxed_load, true),
        \+ \+ ( is_about(Declaration, Name, Arity), stored(Module, Declaration) )
    ->  add_once(Home, took_over(Module, Name/Arity))
    ;   true
    ).

add_once(Module, Declaration) :-
    (   stored(Module, Declaration)
    ->  true
    ;   add_for_good(Module, Declaration)
    ).

%!  yield_to_import(+Module:atom, +Indicator:compound) is semidet.
%
%   Imports Indicator, which is Home:Name/Arity, in place of an empty stub.

yield_to_import(Module, Home:Name/Arity) :-
    stored(Module, stub(Name/Arity)),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Module)),
    predicate_property(Module:Head, number_of_clauses(0)),
    abolish(Module:Name, Arity),
    @(import(Home:Name/Arity), Module),
    needs_no_clauses(Module, Name/Arity).

%!  home_module(+Module:atom, +Head:callable, -Home:atom) is det.
%
%   Nothing is autoloaded, since Module may yet define the predicate.

home_module(Module, Head, Home) :-
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity),
        predicate_property(Module:Head, implementation_module(Found)),
        module_property(Found, class(Class)),
        Class \== system,
        Class \== library
    ->  Home = Found
    ;   Home = Module
    ).

%!  abducible(:Literals:compound) is det.
%
%   Literals is one or more `Literal $ Cost`, between commas. Any literal
%   that unifies with Literal may be assumed. Cost may use its variables.

abducible(Literals) :-
    declare_each(Literals, (abducible)/1, abducible_declaration).

abducible_declaration(Context, Element, Home-abducible(Head, Cost)) :-
    (   Element = $(Literal, Cost)
    ->  true
    ;   type_error('Literal $ Cost', Element)
    ),
    strip_module(Context:Literal, Module, Head),
    must_be(callable, Head),
    (   is_constant_price(Cost)
    ->  ignore(price(Cost, _))
    ;   term_variables(Head, Known),
        term_variables(Head-Cost, All),
        Known \== All
    ->  domain_error(cost_of_the_literal, Element)
    ;   true
    ),
    home_module(Module, Head, Home).

%!  inconsistent(:Goal:callable) is det.
%
%   No explanation that draws on this module may make Goal provable.

inconsistent(Qualified) :-
    strip_module(Qualified, Module, Goal),
    naming((inconsistent)/1, must_be(callable, Goal)),
    (   source_location(File, Line)
    ->  Place = File:Line
    ;   Place = unknown
    ),
    declare(Module, inconsistent(Goal, Place)).

%!  chain_predicate(:Predicates:compound) is det.
%
%   Predicates is one or more `Name/Arity` or `Name//Arity`, between
%   commas, and may end in `as key(K)`. A rule with a body literal that
%   shares argument K (by default 1) with its head is derived from that
%   literal up, and goals with one key share their edges. This changes no
%   answer.

chain_predicate(Predicates) :-
    declare_each(Predicates, (chain_predicate)/1, chain_declaration).

chain_declaration(Context, Element, Home-chain(Name, Arity, Key)) :-
    (   Element = as(Indicator, Option)
    ->  (   nonvar(Option),
            Option = key(Key)
        ->  must_be(positive_integer, Key)
        ;   domain_error(chain_option, Option)
        )
    ;   Indicator = Element,
        Key = 1
    ),
    indicator(Context:Indicator, Home, Name, Written, Arity),
    (   Key =< Written
    ->  true
    ;   domain_error(argument_of(Indicator), key(Key))
    ).

%!  gap_category(:NonTerminals:compound) is det.
%
%   NonTerminals is one or more `Name//Arity`, between commas, which may be
%   gaps. In this module's grammar rules, `Cat/Gap`, island//1, overt//1,
%   opaque//1 and conjunct//1 then have their special meanings.

gap_category(Qualified) :-
    declare_each(Qualified, (gap_category)/1, gap_declaration),
    strip_module(Qualified, Module, _),
    declare(Module, gaps).

gap_declaration(Context, Indicator, Home-gap(Name, Arity)) :-
    indicator(Context:Indicator, Home, Name, Written, Arity),
    (   Arity =:= Written+2
    ->  true
    ;   type_error(non_terminal_indicator, Indicator)
    ).

%!  declare_weighted(+Predicates:compound) is det.

declare_weighted(Predicates) :-
    declare_each(Predicates, weighted_rules/1, weighted_declaration).

weighted_declaration(Context, Indicator, Home-weighted(Name, Arity, Spec)) :-
    indicator(Context:Indicator, Home, Name, _, Arity),
    strip_module(Context:Indicator, _, Spec).

indicator(Qualified, Home, Name, Written, Arity) :-
    strip_module(Qualified, Module, Indicator),
    must_be(nonvar, Indicator),
    (   Indicator = Name/Written
    ->  Lists = 0
    ;   Indicator = Name//Written
    ->  Lists = 2
    ;   type_error(predicate_indicator, Indicator)
    ),
    must_be(atom, Name),
    must_be(nonneg, Written),
    Arity is Written+Lists,
    functor(Head, Name, Arity),
    home_module(Module, Head, Home).

:- meta_predicate
    declare_each(+, +, 3),
    naming(+, 0).

% All are checked before any is stored.
declare_each(Qualified, Directive, Convert) :-
    naming(Directive, phrase(elements(Qualified, user, Convert), Declarations)),
    store_all(Declarations).

store_all([]).
store_all([Module-Declaration|Rest]) :-
    declare(Module, Declaration),
    store_all(Rest).

:- meta_predicate elements(+, +, 3, ?, ?).

elements(Qualified, Context, Convert) -->
    { strip_module(Context:Qualified, Module, Elements),
      must_be(nonvar, Elements)
    },
    (   { parts(Elements, First, Second) }
    ->  elements(First, Module, Convert),
        elements(Second, Module, Convert)
    ;   { Elements == [] }
    ->  []
    ;   { call(Convert, Module, Elements, Declaration) },
        [Declaration]
    ).

parts((First, Second), First, Second).
parts([First|Second], First, Second).
parts(as(Group, Option), as(First, Option), as(Second, Option)) :-
    nonvar(Group),
    Group = (First, Second).

naming(Directive, Goal) :-
    catch(Goal, error(Formal, _), throw(error(Formal, context(abduce:Directive, _)))).
