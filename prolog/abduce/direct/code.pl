:- module(abduce_direct_code,
          [ with_code/1,                % :Goal
            goal_code/5,                % +Module, +Goal, +Shape, -Code, -Nodes
            key_code/5                  % +Key, +Variant, +Literal, -Code, -Nodes
          ]).
:- set_module(base(system)).
:- use_module('../compile/body', [clause_items//3]).
:- use_module('../compile/cache', [epoch/1, note/2, noted/2, rules_version/1, with_cache/1]).
:- use_module('../compile/compile', [closure_call/6, select/7]).
:- use_module('../compile/definition', [clause_rule/3, declaration_rule/2, key_header/2, key_rule/2]).
:- use_module('../compile/unit', [goal_unit/1, without_draft/1]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(budget, [off_budget/1]).
:- use_module(steps, [give_up/0, number_later/2]).
:- use_module(translate, [items_code//5, rule_code/7, shown_literal/4]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(nb_set), [add_nb_set/3, empty_nb_set/1]).

/** <module> The clauses that direct runs call

Each variant of a key becomes a predicate of the module abduce_generated when
it is first called. A dynamic predicate is translated clause by clause, so it
may change at any time. When any other rule changes, all is translated anew,
and the old code is dropped once no run is going on.
*/

:- meta_predicate with_code(0).
:- public call_closure/7, call_stub/2, call_dynamic/6.

:- dynamic
    generated/3,                        % Hash, Version-Key-Variant, Name
    definition/3,                       % Name, Version-Key-Variant, Arity
    is_translated/1,                    % Name
    begins_with/2,                      % Name, Name
    clause_code/5.                      % Clause, Name, Head, Choice-Number, Nodes
:- volatile generated/3, definition/3, is_translated/1, begins_with/2, clause_code/5.

:- set_module(abduce_generated:base(system)).

%!  with_code(:Goal:callable) is nondet.
%
%   No code is dropped while Goal can still run.

with_code(Goal) :-
    setup_call_cleanup(with_mutex(abduce_cache, begin_use), Goal, flag(abduce_direct_runs, Runs, Runs-1)).

begin_use :-
    flag(abduce_direct_runs, Runs, Runs+1),
    (   Runs =:= 0,
        rules_version(Version),
        once(definition(_, Oldest-_-_, _)),
        (   Oldest \== Version
        ;   get_flag(abduce_direct_clauses, Count),
            Count > 200 000
        )
    ->  drop_code
    ;   true
    ).

drop_code :-
    forall(retract(definition(Name, _, Arity)),
           ( functor(Head, Name, Arity), retractall(abduce_generated:Head) )),
    maplist(retractall, [ generated(_, _, _), is_translated(_), begins_with(_, _),
                          clause_code(_, _, _, _, _) ]),
    set_flag(abduce_direct_names, 0),
    set_flag(abduce_direct_clauses, 0).

%!  goal_code(+Module:atom, +Goal:callable, +Shape:atom, -Code:callable, -Nodes:list) is det.
%!  key_code(+Key, +Variant:compound, +Literal:callable, -Code:callable, -Nodes:list) is det.

goal_code(Module, Goal, Shape, Code, Nodes) :-
    goal_unit(Unit),
    off_budget(with_mutex(abduce_cache,
                          ( clause_items(Goal, in(Unit, Module, plain, query), none, Items, []),
                            linked_code(Items, variant(Shape, Module, false), Code, Nodes)
                          ))).

key_code(Key, Variant, Literal, Code, Nodes) :-
    with_mutex(abduce_cache, linked_code([chained(plain, Key, Literal)], Variant, Code, Nodes)).

linked_code(Items, Variant, abduce_generated:Code, Nodes) :-
    phrase(items_code(Items, Variant, !, Code, Nodes-[]), Callees),
    maplist(link, Callees).

link(callee(Key, Variant, Goal, Arguments)) :-
    length(Arguments, Arity),
    code_name(Key, Variant, Arity, Name),
    Goal =.. [Name|Arguments].

code_name(Key, Variant, Arity, Name) :-
    rules_version(Version),
    copy_term_nat(Version-Key-Variant, Subject),
    variant_hash(Subject, Hash),
    (   generated(Hash, Known, Name),
        Known =@= Subject
    ->  true
    ;   off_budget(with_mutex(abduce_cache, add_stub(Hash, Subject, Arity, Name)))
    ).

add_stub(Hash, Subject, Arity, Name) :-
    flag(abduce_direct_names, Number, Number+1),
    atom_concat(p, Number, Name),
    functor(Head, Name, Arity),
    assertz(definition(Name, Subject, Arity)),
    retractall(abduce_generated:Head),
    assertz(abduce_generated:(Head :- abduce_direct_code:call_stub(Name, Head))),
    assertz(generated(Hash, Subject, Name)).

call_stub(Name, Head) :-
    off_budget(with_cache(translate(Name))),
    call(abduce_generated:Head).

translate(Name) :-
    is_translated(Name),
    !.
translate(Name) :-
    definition(Name, _-Key-Called, Arity),
    without_draft(findall(Clause, key_clause(Key, Called, Name/Arity, Clause), Clauses)),
    functor(Head, Name, Arity),
    transaction(( retractall(abduce_generated:Head),
                  forall(member(Clause, Clauses), assertz(abduce_generated:Clause)),
                  assertz(is_translated(Name))
                )).

key_clause(Key, variant(Shape, Viewer, Called), Name/Arity, Clause) :-
    key_header(Key, header(Module, Own, OwnArity, _, Constraint, Flags)),
    (   memberchk(non_terminal, Flags)
    ->  Variant = variant(Shape, Viewer, true)
    ;   Variant = variant(Shape, Viewer, Called)
    ),
    functor(Literal, Own, OwnArity),
    Context = context(Name, Module, Variant),
    (   Constraint \== none,
        Module \== Viewer,              % whoever starts the run has seen to that one
        functor(Head, Name, Arity),
        Clause = (Head :- abduce_direct_steps:meet_constraint)
    ;   Key = predicate(_, _, _),
        is_read_by_clause(Module:Literal),
        \+ declared(Module, weighted(Own, OwnArity, _))
    ->  (   declaration_rule(Module:Literal, Rule),
            rule_clause(Rule, Context, Clause)
        ;   dynamic_clause(Literal, Context, Clause)
        )
    ;   key_rule(Key, Rule),
        rule_clause(Rule, Context, Clause)
    ).

% A copy of a large table would take longer to make than most queries take to run.
is_read_by_clause(Head) :-
    (   predicate_property(Head, dynamic)
    ->  true
    ;   predicate_property(Head, number_of_clauses(Count)),
        Count > 1000,
        predicate_property(Head, number_of_rules(0)),
        current_prolog_flag(protect_static_code, false)
    ).

source(Module, Literal, variant(_, _, InGrammar), Number, clause(Module:Indicator, Number)) :-
    functor(Literal, Name, Arity, _),
    (   InGrammar == true
    ->  Count is Arity-2,
        Indicator = Name//Count
    ;   Indicator = Name/Arity
    ).

generated_head(Name, Literal, Nodes-Tail, Head) :-
    (   compound(Literal)
    ->  compound_name_arguments(Literal, _, Own)
    ;   Own = []
    ),
    append(Own, [Nodes, Tail], Arguments),
    Head =.. [Name|Arguments].

rule_clause(Rule, Context, (Head :- Body)) :-
    arg(2, Rule, Number),
    rule_body(Rule, Context, Number, !, Literal, Nodes, Body),
    arg(1, Context, Name),
    generated_head(Name, Literal, Nodes, Head).

rule_body(Rule, context(Name, Module, Variant), Number, Cut, Literal, Nodes, Body) :-
    Rule = rule(_, _, Written, Items),
    source(Module, Written, Variant, Number, Source),
    findall(Place, first_call(Items, Written, Place), Firsts),
    rule_code(Rule, Variant, Module-Source, Cut, Literal, Nodes, Code-Callees),
    maplist(link, Callees),
    (   member(callee(Key, _, Goal, _), Callees),
        \+ \+ memberchk(Key, Firsts),
        functor(Goal, Callee, _),
        closes_cycle(Name, Callee)
    ->  Body = abduce_direct_steps:give_up
    ;   Body = Code
    ).

% The clause may call Key before it has taken a word, or anything apart.
first_call([Item|Items], Head, Key) :-
    (   Item = or(Branches, _)
    ->  member(Branch, Branches),
        first_call(Branch, Head, Key)
    ;   Item = chained(grammar, Callee, _)
    ->  Key = Callee
    ;   ( Item = chained(plain, Callee, _) ; Item = call(Callee, _) )
    ->  \+ ( compound(Head), arg(_, Head, Argument), compound(Argument) ),
        Key = Callee
    ;   ( Item = pass(_, _) ; Item = aside(_) )
    ->  first_call(Items, Head, Key)
    ).

% The calls that are noted have no cycle, so each left recursion meets a clause that gives up.
closes_cycle(Caller, Callee) :-
    \+ begins_with(Caller, Callee),
    empty_nb_set(Seen),
    (   leads_to(Callee, Caller, Seen)
    ->  true
    ;   assertz(begins_with(Caller, Callee)),
        fail
    ).

leads_to(Name, Name, _).
leads_to(From, To, Seen) :-
    add_nb_set(From, Seen, true),
    begins_with(From, Next),
    leads_to(Next, To, Seen).

dynamic_clause(Literal, Context, (Head :- Body)) :-
    Context = context(Name, Module, Variant),
    generated_head(Name, Literal, Nodes-Tail, Head),
    Variant = variant(Shape, Viewer, InGrammar),
    (   Shape == full
    ->  shown_literal(Viewer, Module, Literal, Shown),
        source(Module, Literal, Variant, Number, Source),
        Numbered = abduce_direct_steps:number_later(Clause, Number),
        Fact = rule(Shown, [], Source)
    ;   Numbered-Fact = true-Literal
    ),
    Body = ( prolog_current_choice(Choice),
             clause(Module:Literal, Own, Clause),
             Numbered,
             (   Own-InGrammar == true-false
             ->  Nodes = [Fact|Tail]
             ;   abduce_direct_code:call_dynamic(Clause, Context, Literal, Choice, Number, Nodes-Tail)
             )
           ).

call_dynamic(Clause, Context, Literal, Choice, Number, Nodes) :-
    arg(1, Context, Name),
    (   clause(clause_code(Clause, Name, _, _, _), _)
    ->  true
    ;   off_budget(with_cache(translate_clause(Clause, Context)))
    ),
    clause_code(Clause, Name, Literal, Choice-Number, Nodes).

% A clause that has been retracted during the run cannot be read any more.
translate_clause(Clause, Context) :-
    Context = context(Name, Module, _),
    (   clause(clause_code(Clause, Name, _, _, _), _)
    ->  true
    ;   without_draft(clause_rule(Module, Clause, Rule))
    ->  (   rule_body(Rule, Context, Number, prolog_cut_to(Choice), Literal, Nodes, Body)
        ->  true
        ;   Body = fail
        ),
        flag(abduce_direct_clauses, Count, Count+1),
        assertz((clause_code(Clause, Name, Literal, Choice-Number, Nodes) :- abduce_generated:Body))
    ;   give_up
    ).

% The chart's compiler is asked once in an epoch, since that is what notices changes to the rules.
call_closure(Style, Closure, Needed, Arguments, Variant, Nodes, Tail) :-
    length(Arguments, Count),
    closure_call(Closure, Needed, Style, Count, Key, Data),
    Arity is Count+3,
    epoch(Epoch),
    (   noted(selected(Key), Epoch)
    ->  true
    ;   off_budget(( select(Closure, Needed, Style, Count, none, _, _),
                     epoch(Now),
                     with_mutex(abduce_cache, note(selected(Key), Now))
                   ))
    ),
    code_name(Key, Variant, Arity, Name),
    append([Data|Arguments], [Nodes, Tail], All),
    Goal =.. [Name|All],
    call(abduce_generated:Goal).
