:- module(abduce_definition,
          [ write_definition/1,         % +Key
            key_header/2,               % +Key, -Header
            key_rule/2,                 % +Key, -Rule
            declaration_rule/2,         % +Head, -Rule
            clause_rule/3,              % +Module, +Clause, -Rule
            constraint_reference/3      % +Unit, +Module, -Reference
          ]).
:- set_module(base(system)).
:- use_module(body, [clause_items//3]).
:- use_module(body/special, [price_items//4]).
:- use_module(cursor, [words//3]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(emit, [clause_steps/4]).
:- use_module(gaps, [holding/4]).
:- use_module(higher_order, [library_clause/2]).
:- use_module(reach, [runs_in_prolog/1, written_indicator/2]).
:- use_module('../source/reread', [written_clause/4]).
:- use_module('../source/weighted', [weighted_body/5]).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module(runtime, []).
:- use_module(table, [table_versions/3]).
:- use_module(unit,
              [ add_to_draft/1, code_unit/2, declarations_of/3, declares/2, need_clauses/2,
                need_declarations/2, reference/3, unit_origin/2
              ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [call_nth/2]).

/** <module> The clauses of each kind of predicate that the engine runs

A key names one:

  - predicate(Module, Name, Arity)
  - constraint(Module)
    Provable where something is that Module declares inconsistent.
  - rules(Style, Arity, Rules)
    A part of a body, such as a disjunction. Each rule is Head-Items.
  - closure(Module, Style, Skeleton, Count)
    Calls Skeleton with Count more arguments.
  - library(Style, Name, Skeletons, Count)
    maplist/2 or the like, for given closures.
  - gapped(Key)
    The twin that holds gaps.
  - in_order(Tag, Key)
    The twin that leaves literals with state or attributed variables to direct runs.
  - within(Origin, Key)
    The same as Key, as a part of the user's clause Origin.
  - split, spell
    Share out gaps, and list the words of a path to its end.

A clause numbered 0 is the compiler's own, and leaves no node in a proof.
*/

%!  write_definition(+Key) is det.
%
%   Adds to the draft header(Module, Name, Arity, ChainKey, Constraint, Flags),
%   and then each clause(Number, Head, Steps, Origin). A clause is forgotten
%   before the next is read, so Prolog's stacks do not grow with a predicate.

write_definition(Key) :-
    code_unit(none, Unit),
    header(Key, Unit, Header),
    add_to_draft(Header),
    (   Key = predicate(Module, Name, Arity),
        functor(Head, Name, Arity),
        predicate_attribute(Module:Head, dynamic, 1),
        \+ declared(Module, weighted(Name, Arity, _)),
        table_versions(Module:Head, write_entry(Header), Versions)
    ->  forall(table_rule(Header, Versions, Unit, Rule), write_rule(Rule))
    ;   forall(key_rule(Key, Unit, Rule), write_rule(Rule))
    ).

%!  key_header(+Key, -Header:compound) is det.
%!  key_rule(+Key, -Rule:compound) is nondet.
%!  declaration_rule(+Head:compound, -Rule:compound) is nondet.
%!  clause_rule(+Module:atom, +Clause:blob, -Rule:compound) is semidet.
%
%   The same as items: each Rule is rule(Unit, Number, Head, Items). The number
%   of a lone Clause is not found.

key_header(Key, Header) :-
    code_unit(none, Unit),
    header(Key, Unit, Header).

key_rule(Key, Rule) :-
    code_unit(none, Unit),
    key_rule(Key, Unit, Rule).

declaration_rule(Head, Rule) :-
    code_unit(none, Unit),
    abducible_rule(Head, Unit, Rule).

clause_rule(Module, Clause, Rule) :-
    clause(Module:Head, Body, Clause),
    functor(Head, Name, Arity, _),
    owner_and_style(Module:Name/Arity, Owner, Style),
    code_unit(Clause, Unit),
    translated(_, in(Unit, Module, Style, Owner), Head-Body, Rule).

owner_and_style(Indicator, Owner, Style) :-
    written_indicator(Indicator, Owner),
    (   Owner = _:_//_
    ->  Style = grammar
    ;   Style = plain
    ).

write_rule(rule(Unit, Number, Head, Items)) :-
    clause_steps(Unit, Head, Items, Steps),
    unit_origin(Unit, Origin),
    add_to_draft(clause(Number, Head, Steps, Origin)).

write_entry(header(Module, Name, Arity, _, _, Flags), 0, _) :-
    !,
    findall(non_terminal, memberchk(non_terminal, Flags), Kept),
    add_to_draft(header(Module, Name, Arity, 0, none, [helper, segment|Kept])).
write_entry(header(Module, Name, Arity, _, _, Flags), Number, Clause) :-
    functor(Head, Name, Arity),
    style(Flags, Style),
    code_unit(none, Unit),
    (   clause(Module:Head, Body, Clause)
    ->  translated(Number, in(Unit, Module, Style, none), Head-Body, Rule)
    ;   Rule = rule(Unit, Number, Head, [unify(erased, meanwhile)])
    ),
    write_rule(Rule).

table_rule(header(Module, Name, Arity, _, _, Flags), Versions, Unit, Rule) :-
    functor(Head, Name, Arity),
    (   abducible_rule(Module:Head, Unit, Rule)
    ;   style(Flags, Style),
        member(Version, Versions),
        Rule = rule(Unit, 0, Head, [chained(Style, symbol(Version), Head)])
    ).

style(Flags, Style) :-
    (   memberchk(non_terminal, Flags)
    ->  Style = grammar
    ;   Style = plain
    ).

%!  constraint_reference(+Unit:compound, +Module:atom, -Reference) is det.

constraint_reference(Unit, Module, Reference) :-
    declarations_of(Unit, Module, Declarations),
    declared_constraint(Unit, Module, Declarations, Reference).

declared_constraint(Unit, Module, Declarations, Reference) :-
    (   declares(Declarations, inconsistent(_, _))
    ->  reference(Unit, constraint(Module), Reference)
    ;   Reference = none
    ).

header(predicate(Module, Name, Arity), Unit, header(Module, Name, Arity, Key, Constraint, Flags)) :-
    !,
    need_clauses(Unit, Module:Name/Arity),
    declarations_of(Unit, Module, Declarations),
    declared_constraint(Unit, Module, Declarations, Constraint),
    (   declares(Declarations, chain(Name, Arity, Declared))
    ->  Key = Declared
    ;   Key = 0
    ),
    functor(Head, Name, Arity),
    findall(Flag, has_flag(Flag, Module:Head, Declarations), Flags),
    (   memberchk(assumable, Flags),
        memberchk(non_terminal, Flags)
    ->  Count is Arity-2,
        print_message(warning, abduce(assumed_non_terminal(Module:Name/Arity, Name//Count)))
    ;   true
    ).
header(constraint(Module), Unit, header(Module, inconsistent, 0, 0, none, [helper])) :-
    !,
    need_declarations(Unit, Module).
header(gapped(Key), Unit, header(Module, Name, Arity, Chain, Constraint, Flags)) :-
    !,
    header(Key, Unit, header(Module, Name, Plain, PlainChain, Constraint, PlainFlags)),
    Arity is Plain+1,
    Chain is sign(PlainChain)*(PlainChain+1),
    findall(untrusted, memberchk(untrusted, PlainFlags), Kept),
    Flags = [helper, gapped, non_terminal|Kept].
header(in_order(_, Key), Unit, Header) :-
    !,
    header(Key, Unit, Header).
header(within(_, Key), Unit, Header) :-
    !,
    header(Key, Unit, Header).
header(Key, _, header(system, v, Arity, 0, none, Flags)) :-
    helper(Key, Style, Arity),
    (   Style == grammar
    ->  Flags = [helper, non_terminal]
    ;   Flags = [helper]
    ).

helper(rules(Style, Arity, _), Style, Arity).
helper(closure(_, Style, _, Count), Style, Arity) :-
    Arity is Count+1.
helper(library(Style, _, Skeletons, Count), Style, Arity) :-
    term_variables(Skeletons, Variables),
    length(Variables, Known),
    Arity is Known+Count.
helper(spell, plain, 5).
helper(split, plain, 4).

has_flag(assumable, _:Head, Declarations) :-
    functor(Head, Name, Arity),
    once(( is_abducible(Declarations, Head) ; declares(Declarations, marked(Name, Arity)) )).
has_flag(undefined, Module:Head, Declarations) :-
    \+ is_defined(Module:Head),
    \+ is_abducible(Declarations, Head).
has_flag(non_terminal, Module:Head, Declarations) :-
    predicate_attribute(Module:Head, non_terminal, 1),
    \+ ( is_abducible(Declarations, Head), runs_in_prolog(Module:Head) ).
has_flag(untrusted, Module:_, _) :-
    current_module(sandbox),
    module_property(Module, class(temporary)).

is_abducible(Declarations, Head) :-
    \+ \+ declares(Declarations, abducible(Head, _)).

% The watch on the predicate has autoloaded it, if it could.
is_defined(Head) :-
    predicate_attribute(Head, defined, 1).

% Gives each rule(Unit, Number, Head, Items) on backtracking.
key_rule(predicate(Module, Name, Arity), Unit, Rule) :-
    functor(Head, Name, Arity),
    declarations_of(Unit, Module, Declarations),
    (   is_abducible(Declarations, Head),
        abducible_rule(Module:Head, Unit, Rule)
    ;   own_rule(Module:Head, Declarations, Unit, Rule)
    ).
key_rule(constraint(Module), _, Rule) :-
    declared(Module, inconsistent(Goal, Place)),
    code_unit(Place, Unit),
    translated(0, in(Unit, Module, plain, Module:(inconsistent)/1), v-call(Goal), Rule).
key_rule(rules(_, _, Pairs), Unit, rule(Unit, 0, Head, Items)) :-
    member(Head-Items, Pairs).
key_rule(closure(Module, Style, Skeleton, Count), Unit, Rule) :-
    term_variables(Skeleton, Variables),
    length(Arguments, Count),
    Head =.. [v, Variables|Arguments],
    Goal =.. [call, Skeleton|Arguments],
    translated(0, in(Unit, Module, Style, none), Head-Goal, Rule).
key_rule(library(Style, Name, Skeletons, Count), Unit, Rule) :-
    term_variables(Skeletons, Variables),
    length(Data, Count),
    append(Skeletons, Data, Arguments),
    append(Variables, Data, Parameters),
    Goal =.. [Name|Arguments],
    Head =.. [v|Parameters],
    library_clause(Goal, Body),
    translated(0, in(Unit, abduce_higher_order, Style, none), Head-Body, Rule).
key_rule(gapped(Key), Outer, rule(Unit, Number, Twin, Held)) :-
    key_rule(Key, Outer, rule(Unit, Number, Head, Items)),
    Head =.. [Name|Arguments],
    Twin =.. [Name, Gaps|Arguments],
    once(holding(Items, Unit, Gaps, Alternatives)),
    member(Held, Alternatives).
key_rule(in_order(Tag, Key), Outer, rule(Unit, Number, Head, [in_order(Tag, Items)])) :-
    key_rule(Key, Outer, rule(Unit, Number, Head, Items)).
key_rule(within(Origin, Key), _, Rule) :-
    code_unit(Origin, Unit),
    key_rule(Key, Unit, Rule).
key_rule(spell, Unit, rule(Unit, 0, v([], Arcs, Cost, S0, S), [leave(_, Arcs, Cost), pass(S0, S)])).
key_rule(spell, Unit, rule(Unit, 0, v([Word|Words], Arcs, Cost, S0, S), Items)) :-
    Items = [word(Word, S0, S1), call(spell, v(Words, Arcs, Cost, S1, S))].
key_rule(split, Unit, rule(Unit, 0, v([], Gaps, Gaps, []), [])).
key_rule(split, Unit,
         rule(Unit, 0, v([Gap|Own], Rest, [Gap|Later], []), [call(split, v(Own, Rest, Later, []))])).

abducible_rule(Module:Head, Unit, rule(Unit, 0, Head, Items)) :-
    declared(Module, abducible(Head, Cost)),
    functor(Head, Name, Arity, _),
    price_items(Module:Name/Arity, Module, Cost, Price, Items,
                [assume(none, Module, Head, Price, declared(Fixed))]),
    (   Items = [inherit(_)|_]
    ->  Fixed = free
    ;   Fixed = fixed
    ).

own_rule(Module:Head, Declarations, Unit, Rule) :-
    (   \+ is_defined(Module:Head)
    ->  \+ is_abducible(Declarations, Head),
        Rule = rule(Unit, 0, Head, [run(abduce_runtime:undefined(Module:Head))])
    ;   is_abducible(Declarations, Head),
        runs_in_prolog(Module:Head)
    ->  Rule = rule(Unit, 0, Head, [run(Module:Head), show(called(Head))])
    ;   source_rule(Module:Head, Declarations, Rule)
    ).

source_rule(Module:Head, Declarations, Rule) :-
    functor(Head, Name, Arity),
    owner_and_style(Module:Name/Arity, Owner, Style),
    (   sub_atom(Name, 0, _, _, '__aux_')
    ->  Number = 0
    ;   Number = Place
    ),
    ignore(declares(Declarations, weighted(Name, Arity, Spec))),
    call_nth(readable_clause(Module:Head, Clause, Origin), Place),
    code_unit(Origin, Unit),
    (   var(Spec)
    ->  translated(Number, in(Unit, Module, Style, Owner), Clause, Rule)
    ;   Clause = Written-Body,
        weighted_body(Body, Module:Spec, Place, Weighted, _),
        translated(Number, in(Unit, Module, Style, Owner), Written-Weighted, Plain),
        with_weight(Module:param(Spec, Place), Plain, Rule)
    ).

with_weight(Name, rule(Unit, Number, Head, Items), rule(Unit, Number, Head, Weighted)) :-
    append(Items, [param(Name, Price), penalty(Price), show(penalty(Price))], Weighted).

% A fact raises no errors, so it needs no reference.
readable_clause(Module:Head, Clause, Origin) :-
    catch((   predicate_attribute(Module:Head, number_of_rules, 0)
          ->  clause(Module:Head, Body),
              Clause-Origin = (Head-Body)-none
          ;   written_clause(Module, Head, Clause, Origin)
          ),
          error(permission_error(access, Kind, Predicate), _),
          throw(error(permission_error(access, Kind, Predicate),
                      context(_, 'the chart reads clauses, which the flag protect_static_code forbids')))).

translated(Number, Context, Clause, rule(Unit, Number, Head, Items)) :-
    arg(1, Context, Unit),
    once(head_and_items(Context, Clause, Head, Items)).

% Words in the head become steps, like those in the body.
head_and_items(Context, Written-Body, Head, Items) :-
    functor(Written, _, Arity, _),
    Place is Arity-1,
    (   Place > 0,
        arg(Arity, Written, Rest),
        ( var(Rest) ; arg(3, Context, grammar) ),
        arg(Place, Written, List),
        ( var(List) ; List = [_|_] )
    ->  (   var(List)
        ->  Head = Written,
            clause_items(Body, Context, List, Items, [])
        ;   with_argument(Place, Written, Cursor, Head),
            words(List, Cursor, Next, Items, Later),
            clause_items(Body, Context, Next, Later, [])
        )
    ;   Head = Written,
        clause_items(Body, Context, none, Items, [])
    ).

with_argument(Place, Term, Argument, Changed) :-
    Term =.. [Name|Arguments],
    Skipped is Place-1,
    length(Before, Skipped),
    append(Before, [_|After], Arguments),
    append(Before, [Argument|After], Replaced),
    Changed =.. [Name|Replaced].
