:- module(abduce_sandboxed, []).
:- set_module(base(system)).
:- use_module('../source/declarations', [declared/2]).
:- use_module('../source/loading', [is_gap_construct/1]).
:- use_module('../query/options', [option_list/2]).
:- use_module(mentioned, [mentioned_modules/2]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(lists), [member/2]).

/** <module> What library(sandbox) has to know

A query is safe if its goal is, and so are the constraints of each module
that it could draw on. Costs are arithmetic, which is always safe. A query
may not ask for more threads than two, or for more memory than the default.
*/

:- multifile
    sandbox:safe_primitive/1,
    sandbox:safe_meta/3,
    sandbox:safe_directive/1.

sandbox:safe_primitive(abduce_annotations:penalty(_)).
sandbox:safe_primitive(abduce_proof_contents:proof_assumptions(_, _)).
sandbox:safe_primitive(abduce_proof_contents:proof_words(_, _)).
sandbox:safe_primitive(abduce_proof_contents:proof_tree(_, _)).
sandbox:safe_primitive(abduce_print:print_proof(_)).

sandbox:safe_meta(Home:Goal, Module, Called) :-
    calls(Home, Goal, Module, Called).

% A declaration is refused as a goal, since it would come after the check.
sandbox:safe_directive(Module:Directive) :-
    is_declaration(Directive),
    prolog_load_context(module, Module),
    predicate_property(Module:Directive, implementation_module(abduce_declarations)).

is_declaration(abducible(_)).
is_declaration(inconsistent(_)).
is_declaration(chain_predicate(_)).
is_declaration(gap_category(_)).

calls(abduce_annotations, $(Literal, _), Module, Called) :-
    !,
    if_defined(Module, Literal, Called).
calls(abduce_annotations, $(Body, _, List, Rest), _, [phrase(Body, List, Rest)]) :-
    !.
calls(abduce_annotations, gap_construct(Qualified, _, _), Outer, [Module:phrase(Body, _, _)]) :-
    !,
    strip_module(Outer:Qualified, Module, Construct),
    must_be(nonvar, Construct),
    construct_body(Construct, Body).
calls(Home, Literal, Module, [phrase(Body, _, _)|Called]) :-
    raw_construct(Literal, Construct),
    is_gap_construct(Construct),
    declared(Module, gaps),
    !,
    construct_body(Construct, Body),
    also_in_prolog(Home:Literal, Called).
calls(abduce_probability, Query, Outer, Called) :-
    takes_evidence(Query, Goal, Qualified),
    !,
    strip_module(Outer:Qualified, Module, Options),
    option_list(Options, List),
    foldl(with_evidence(Module), List, Goal, Whole),
    calls(abduce, abduce(Whole, _, _, List), Outer, Called).
calls(Home, Query, Outer, [Goal|Constraints]) :-
    query(Home, Query, Written, Options),
    checked_goal(Options, Written, Goal),
    strip_module(Outer:Written, Module, Plain),
    mentioned_modules(Module:Plain, Modules),
    findall(Owner:call(Constraint),
            ( member(Owner, Modules), declared(Owner, inconsistent(Constraint, _)) ),
            Constraints).

takes_evidence(probability(Goal, _, Options), Goal, Options).
takes_evidence(posteriors(Goal, _, Options), Goal, Options).
takes_evidence(likeliest(Goal, _, Options), Goal, Options).
takes_evidence(likeliest_world(Goal, _, _, Options), Goal, Options).

with_evidence(Module, Option, Goal, Whole) :-
    (   nonvar(Option),
        memberchk(Option, [given(Given), given = Given])
    ->  Whole = (Goal, Module:Given)
    ;   Whole = Goal
    ).

% What is assumed needs no clauses, and sandboxed code can give it only facts.
if_defined(Outer, Qualified, Called) :-
    strip_module(Outer:Qualified, Module, Literal),
    (   Module == Outer,
        callable(Literal),
        Literal \= _:_,
        \+ predicate_property(Module:Literal, visible),
        \+ is_read_by_the_chart(Literal)
    ->  Called = []
    ;   Called = [Qualified]
    ).

% The chart reads these whether or not the module has a predicate of that name.
is_read_by_the_chart(Literal) :-
    functor(Literal, Name, _, _),
    memberchk(Name, [$, gap_construct, call, '|', /, island, overt, opaque, conjunct]).

raw_construct(/(Category, Gap, _, _), Category/Gap).
raw_construct(island(Body, _, _), island(Body)).
raw_construct(overt(Body, _, _), overt(Body)).
raw_construct(opaque(Body, _, _), opaque(Body)).
raw_construct(conjunct(Body, _, _), conjunct(Body)).

% The gap itself is never run.
construct_body(Construct, Body) :-
    arg(1, Construct, Body).

% Prolog may run the same literal. yall refuses Cat/Gap, but a predicate of the user's is unchecked.
also_in_prolog(Home:Literal, []) :-
    (   Home \== yall,
        predicate_property(Home:Literal, number_of_clauses(_))
    ->  refuse(Home:Literal)
    ;   true
    ).

query(abduce, abduce(Goal, _, _), Goal, []).
query(abduce, abduce(Goal, _, _, Options), Goal, Options).
query(abduce, count_proofs(Goal, _), Goal, []).
query(abduce, next_words(Body, _, _), phrase(Body, _), []).
query(abduce_residual, residual_program(Goal, _), Goal, []).
query(abduce_chart_view, print_chart(Goal, Options), Goal, Options).
query(abduce_why_not, why_not(Written), Goal, []) :-
    on_any_words(Written, Goal).
query(abduce_probability, probability(Goal, _), Goal, []).
query(abduce_probability, posteriors(Goal, _), Goal, []).
query(abduce_probability, total_cost(Goal, _), Goal, []).
query(abduce_report, why_not(Written, _), Goal, []) :-
    on_any_words(Written, Goal).

checked_goal(Options, Written, Goal) :-
    option_list(Options, List),
    foldl(check_option, List, Written, Goal).

check_option(Option, Written, Goal) :-
    must_be(nonvar, Option),
    (   Option = (Name = Value)
    ->  must_be(nonvar, Name)
    ;   Option =.. [Name, Value]
    ->  true
    ;   Name = none
    ),
    (   limit(Name, Most)
    ->  must_be(integer, Value),
        (   Value =< Most
        ->  Goal = Written
        ;   refuse(Option)
        )
    ;   Name == repair
    ->  on_any_words(Written, Goal)
    ;   Goal = Written
    ).

limit(threads, 2).
limit(memory_limit, Bytes) :-
    current_prolog_flag(table_space, Bytes).

% Repair and why_not/1 run the grammar on other words than those that are written.
on_any_words(Written, Goal) :-
    (   var(Written)
    ->  instantiation_error(Written)
    ;   Written = Module:Inner
    ->  Goal = Module:Open,
        on_any_words(Inner, Open)
    ;   ( Written = phrase(Body, _) ; Written = phrase(Body, _, _) )
    ->  Goal = phrase(Body, _, _)
    ;   Goal = Written
    ).

refuse(Culprit) :-
    throw(error(permission_error(call, sandboxed, Culprit), sandbox(Culprit, []))).
