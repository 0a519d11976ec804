:- module(abduce_compile,
          [ compile_goals/6,            % +Module, +Head, +Bodies, +Limits, -Compiled, -Bytes
            closure_call/6,             % +Closure, +Needed, +Style, +Count, -Key, -Data
            select_for_chart/7,         % +Closure, +Needed, +Style, +Count, +Origin, -Handle, -Data
            select/7                    % +Closure, +Needed, +Style, +Count, +Origin, -Handle, -Data
          ]).
:- set_module(base(system)).
:- use_module(body, [clause_items//3]).
:- use_module(cache, [are_current/1, check_below/1, code_key/2, epoch/1, with_cache/1]).
:- use_module(definition, [write_definition/1, constraint_reference/3]).
:- use_module(dynamic_rules, [analysis_version/1]).
:- use_module(effects, [has_met_state/0, uses_state/1]).
:- use_module(emit, [clause_steps/4]).
:- use_module(state, [must_be_stateless/1, must_fit_query/1, query_module/1]).
:- use_module('../foreign', []).
:- use_module(open_branches, [closed_closure/2]).
:- use_module(skeleton, [skeleton//2]).
:- use_module(sweep, [sweep_if_due/0]).
:- use_module(unit,
              [code_unit/2, goal_references/2, goal_unit/1, local_key/3, reference/3, with_draft/4]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).

/** <module> Compiling and linking all that a goal can reach and the cache lacks
*/

%!  compile_goals(+Module:atom, +Head:compound, +Bodies:list, +Limits:pair, -Compiled:pair,
%!                -Bytes:nonneg) is det.
%
%   Compiled is Steps-Constraint, with a list of steps for each of Bodies.
%   Limits is MostBytes-Seconds, and the new code takes Bytes.

compile_goals(Module, Head, Bodies, Limits, Steps-Constraint, Bytes) :-
    compiling(Limits, Unit, goal_code(Unit, Module, Head, Bodies, Steps, Constraint), Bytes).

goal_code(Unit, Module, Head, Bodies, Steps, Constraint) :-
    maplist(goal_steps(Unit, Module, Head), Bodies, Steps),
    constraint_reference(Unit, Module, Constraint).

goal_steps(Unit, Module, Head, Body, Steps) :-
    clause_items(Body, in(Unit, Module, plain, query), none, Items, []),
    clause_steps(Unit, Head, Items, Steps).

%!  select(+Closure, +Needed, +Style:atom, +Count:nonneg, +Origin, -Handle:compound,
%!         -Data:list) is det.
%
%   Handle is a predicate that calls Closure, given Data and Count more
%   arguments. The engine asks this when it reaches call/N in the clause Origin.

select(Closure, Needed, Style, Count, Origin, Handle, Data) :-
    closure_call(Closure, Needed, Style, Count, Shared, Data),
    closure_handle(Shared, Origin, Handle).

closure_handle(Shared, Origin, Handle) :-
    code_unit(Origin, Caller),
    local_key(Caller, Shared, Key),
    compiling(query-query, Unit, reference(Unit, Key, Handle), _).

%!  select_for_chart(+Closure, +Needed, +Style:atom, +Count:nonneg, +Origin, -Handle:compound,
%!                   -Data:list) is det.
%
%   The same. State that only a goal built at run time reaches is met here first.

select_for_chart(Closure, Needed, Style, Count, Origin, Handle, Data) :-
    closure_call(Closure, Needed, Style, Count, Key, Data),
    closure_handle(Key, Origin, Plain),
    length(Arguments, Count),
    Goal =.. [call, Closure|Arguments],
    (   has_met_state,
        \+ abduce_foreign:'$abduce_is_repairing',
        must_fit_query(user:Goal),
        uses_state(user:Goal)
    ->  must_be_stateless(user:Goal),
        analysis_version(Version),
        query_module(Module),
        closure_handle(in_order(Version-Module, Key), Origin, Handle)
    ;   Handle = Plain
    ).

%!  closure_call(+Closure, +Needed, +Style:atom, +Count:nonneg, -Key, -Data:list) is det.
%
%   Key names that predicate, and shares no variable with Closure.

closure_call(Qualified, Needed, Style, Count, Key, Data) :-
    must_be_bound(Needed),
    strip_module(Qualified, Module, Closure),
    must_be(callable, Closure),
    closed_closure(Closure, Closed),
    skeleton(Closed, Skeleton, Bindings, []),
    term_variables(Skeleton, Data),
    closure_key(Style, Module, Skeleton, Count, Shared),
    copy_term_nat(Shared, Key),
    maplist(bind, Bindings).

must_be_bound(Needed) :-
    strip_module(Needed, _, Plain),
    (   var(Plain)
    ->  instantiation_error(Plain)
    ;   Plain = Module:_
    ->  must_be(atom, Module)
    ;   Plain = closures(Closures)
    ->  maplist(must_be_bound, Closures)
    ;   true
    ).

closure_key(gapped, Module, Skeleton, Count, gapped(closure(Module, grammar, Skeleton, Written))) :-
    !,
    Written is Count-1.
closure_key(Style, Module, Skeleton, Count, closure(Module, Style, Skeleton, Count)).

bind(unify(Data, Data)).

:- meta_predicate compiling(+, -, 0, -), compile_alone(+, -, 0, -).

compiling(Limits, Unit, Translate, Bytes) :-
    with_cache(compile_alone(Limits, Unit, Translate, Bytes)).

% Autoloading can run a query while another is being compiled, whose symbols must not be swept.
compile_alone(MostBytes-Seconds, Unit, Translate, Bytes) :-
    (   nb_current(abduce_compiling, true)
    ->  Outer = true
    ;   Outer = false
    ),
    b_setval(abduce_compiling, true),
    abduce_foreign:'$abduce_limit'(MostBytes, Seconds),
    goal_unit(Unit),
    call(Translate),
    goal_references(Unit, References),
    maplist(bind_handle, References),
    abduce_foreign:'$abduce_compiled_bytes'(Bytes),
    (   Bytes > 0,
        Outer == false
    ->  sweep_if_due
    ;   true
    ),
    b_setval(abduce_compiling, Outer).

% Which volatile watches the code reaches is known only once it is linked.
bind_handle(Id-Handle) :-
    (   current_handle(Id, Handle)
    ->  true
    ;   make_ready(Id),
        current_handle(Id, Handle)
    ->  true
    ;   make_ready(Id),
        epoch(Epoch),
        abduce_foreign:'$abduce_handle'(Id, Epoch, Handle, _)
    ).

current_handle(Id, Handle) :-
    epoch(Epoch),
    abduce_foreign:'$abduce_handle'(Id, Epoch, Handle, Volatiles),
    are_current(Volatiles).

make_ready(Id) :-
    fill_blanks(Id, []),
    abduce_foreign:'$abduce_link'(Id).

% New code may call old code that this epoch has not checked, and that may prove to be stale.
fill_blanks(Root, Defined) :-
    check_below([Root|Defined]),
    abduce_foreign:'$abduce_blank_below'([Root], Blank),
    (   Blank == []
    ->  true
    ;   define_all(Blank, New),
        fill_blanks(Root, New)
    ).

define_all([], []).
define_all([Id|Ids], Defined) :-
    (   abduce_foreign:'$abduce_is_blank'(Id)
    ->  code_key(Id, Key),
        with_draft(Id, write_definition(Key), Pending, Ids),
        Defined = [Id|More],
        define_all(Pending, More)
    ;   define_all(Ids, Defined)
    ).
