:- module(abduce_unit,
          [ goal_unit/1,                % -Unit
            goal_references/2,          % +Unit, -References
            code_unit/2,                % +Origin, -Unit
            unit_origin/2,              % +Unit, -Origin
            local_key/3,                % +Unit, +Shared, -Key
            with_draft/4,               % +Id, :Goal, -Blank, ?Tail
            without_draft/1,            % :Goal
            add_to_draft/1,             % +HeaderOrClause
            reference/3,                % +Unit, +Key, -Reference
            goal_class/4,               % +Unit, +Module, +Goal, -Class
            need_clauses/2,             % +Unit, +Indicator
            need_all_reached/2,         % +Unit, +Goal
            need_declarations/2,        % +Unit, +Module
            declarations_of/3,          % +Unit, +Module, -Declarations
            declares/2                  % +Declarations, ?Declaration
          ]).
:- set_module(base(system)).
:- use_module(cache, [code_symbol/2, watched/4]).
:- use_module('../source/declarations', [declared/2]).
:- use_module('../foreign', []).
:- use_module(reach, [reached_predicates/2]).
:- use_module(library(apply), [maplist/2]).

/** <module> What is being compiled, and what it needs

A unit is a query's goal, or a clause of cached code. Cached code is written
into the engine's draft a clause at a time, together with the symbols that it
needs. A goal is not kept, so it only gathers the predicates that it calls.
*/

:- meta_predicate with_draft(+, 0, -, ?), without_draft(0).

%!  goal_unit(-Unit:compound) is det.
%!  goal_references(+Unit:compound, -References:list(pair)) is det.
%
%   Each of References is Id-Handle, where Handle is still to be bound.

goal_unit(goal([])).

goal_references(goal(References), References).

%!  code_unit(+Origin, -Unit:compound) is det.
%!  unit_origin(+Unit:compound, -Origin) is det.
%
%   Origin is the reference of the user's clause that the code comes from, a
%   File:Line, or `none`. Errors name it.

code_unit(Origin, code(Origin)).

unit_origin(goal(_), none).
unit_origin(code(Origin), Origin).

%!  local_key(+Unit:compound, +Shared, -Key) is det.
%
%   Key names the code of Shared as a part of the present clause.

local_key(Unit, Shared, Key) :-
    (   unit_origin(Unit, Origin),
        Origin \== none
    ->  Key = within(Origin, Shared)
    ;   Key = Shared
    ).

%!  with_draft(+Id:nonneg, :Goal:callable, -Blank:list(nonneg), ?Tail:list) is semidet.
%!  add_to_draft(+HeaderOrClause:compound) is det.
%
%   What Goal adds to the draft becomes the source of Id. Blank has the
%   symbols that it calls and that have no source yet.

with_draft(Id, Goal, Blank, Tail) :-
    setup_call_cleanup(abduce_foreign:'$abduce_begin_draft',
                       once(( Goal, abduce_foreign:'$abduce_define'(Id, Blank, Tail) )),
                       abduce_foreign:'$abduce_end_draft').

add_to_draft(Term) :-
    abduce_foreign:'$abduce_add'(Term).

%!  without_draft(:Goal:callable) is semidet.
%
%   Goal translates clauses, and the engine is not to keep them.

without_draft(Goal) :-
    setup_call_cleanup(abduce_foreign:'$abduce_begin_draft', once(Goal), abduce_foreign:'$abduce_end_draft').

%!  reference(+Unit:compound, +Key, -Reference) is det.
%
%   Reference is a symbol in cached code, and a handle in a goal. The key
%   symbol(Id) is for code that has no other.

reference(Unit, Key, Reference) :-
    (   Key = symbol(Id)
    ->  true
    ;   code_symbol(Key, Id)
    ),
    (   Unit = goal(References)
    ->  setarg(1, Unit, [Id-Reference|References])
    ;   abduce_foreign:'$abduce_need'(Id, false),
        Reference = Id
    ).

% A goal asks a volatile watch now. For cached code, every query that reaches it will.
need(goal(_), Subject, _, Value) :-
    watched(Subject, fresh, _, Value).
need(code(_), Subject, ReadsClauses, Value) :-
    watched(Subject, usual, Id, Value),
    abduce_foreign:'$abduce_need'(Id, ReadsClauses).

%!  need_declarations(+Unit:compound, +Module:atom) is det.
%!  need_clauses(+Unit:compound, +Indicator:compound) is det.
%
%   These come before the reading, so that a change during it is noticed.

need_declarations(Unit, Module) :-
    need(Unit, declarations(Module), false, _).

need_clauses(Unit, Module:Name/Arity) :-
    functor(Head, Name, Arity),
    need(Unit, Module:Head, true, _).

%!  declarations_of(+Unit:compound, +Module:atom, -Declarations:compound) is det.
%!  declares(+Declarations:compound, +Declaration:compound) is nondet.
%
%   need_declarations/2 and declared/2. Most modules lack most kinds of
%   declaration, and are not searched for those.

declarations_of(Unit, Module, Module-Kinds) :-
    need(Unit, declarations(Module), false, _-Kinds).

declares(Module-Kinds, Declaration) :-
    functor(Declaration, Kind, _),
    memberchk(Kind, Kinds),
    declared(Module, Declaration).

%!  need_all_reached(+Unit:compound, +Goal:compound) is det.
%
%   Goal is left to Prolog, and a change to anything that it reaches may undo that.

need_all_reached(Unit, Goal) :-
    reached_predicates(Goal, Predicates),
    maplist(need_predicate(Unit), Predicates).

need_predicate(Unit, Module:Indicator) :-
    need_declarations(Unit, Module),
    need_clauses(Unit, Module:Indicator).

%!  goal_class(+Unit:compound, +Module:atom, +Goal:callable, -Class) is det.
%
%   Class says who runs Goal:
%
%     - chart(Key)
%     - meta(Key, Specification)
%       The chart, with some arguments qualified by their module.
%     - special
%       The compiler knows what it means.
%     - prolog(Home)

goal_class(Unit, Module, Goal, Class) :-
    functor(Goal, Name, Arity, _),
    functor(Head, Name, Arity),
    need(Unit, Module:Head, false, Found),
    (   Found = prolog(_),
        declarations_of(Unit, Module, Declarations),
        \+ \+ declares(Declarations, abducible(Head, _))
    ->  Class = chart(predicate(Module, Name, Arity))
    ;   Class = Found
    ).
