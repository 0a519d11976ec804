:- module(abduce_definition,
          [ definition/4,               % +Key, +Unit, -Header, -Clauses
            constraint_reference/3      % +Unit, +Module, -Reference
          ]).
:- use_module(body, [clause_items//3]).
:- use_module(body/special, [price_items//3]).
:- use_module(cache, [note/2]).
:- use_module(cursor, [words//3]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(emit, [clause_steps/4]).
:- use_module(fact_table, [table_parts/4, chunk_clauses/3]).
:- use_module(gaps, [holding/4]).
:- use_module(higher_order, [library_clause/2]).
:- use_module('../source/reread', [clauses_as_written/3]).
:- use_module(runtime, []).
:- use_module(unit, [need_declarations/2, reference/3]).
:- use_module(reach, [runs_in_prolog/1, written_indicator/2]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3]).

/** <module> The clauses of each kind of predicate that the engine runs

A key names one:

  - predicate(Module, Name, Arity)
  - chunk(Module, Name, Arity, Count, Serial)
    The first facts of a large table.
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
  - split, mend(Costs)
    Share out gaps, and edit a list of words.

A clause numbered 0 is the compiler's own, and leaves no node in a proof.
*/

%!  definition(+Key, +Unit:compound, -Header:compound, -Clauses:list) is det.
%
%   Header is header(Module, Name, Arity, ChainKey, Constraint, Flags), and
%   each of Clauses is clause(Number, Head, Steps).

definition(Key, Unit, Header, Clauses) :-
    rules(Key, Unit, Header, Rules),
    emit_all(Rules, Unit, Clauses).

emit_all([], _, []).
emit_all([clause(Number, Head, Items)|Rules], Unit, [clause(Number, Head, Steps)|Clauses]) :-
    clause_steps(Unit, Head, Items, Steps),
    emit_all(Rules, Unit, Clauses).

%!  constraint_reference(+Unit:compound, +Module:atom, -Reference) is det.

constraint_reference(Unit, Module, Reference) :-
    need_declarations(Unit, Module),
    (   declared(Module, inconsistent(_, _))
    ->  reference(Unit, constraint(Module), Reference)
    ;   Reference = none
    ).

rules(predicate(Module, Name, Arity), Unit, header(Module, Name, Arity, Key, Constraint, Flags), Rules) :-
    functor(Head, Name, Arity),
    constraint_reference(Unit, Module, Constraint),
    (   declared(Module, chain(Name, Arity, Declared))
    ->  Key = Declared
    ;   Key = 0
    ),
    findall(Head-Cost, declared(Module, abducible(Head, Cost)), Abducibles),
    foldl(abducible_rule(Module), Abducibles, Rules, Own),
    own_rules(Module:Head, Abducibles, Unit, Flags0, Own),
    (   ( Abducibles \== [] ; declared(Module, marked(Name, Arity)) )
    ->  Flags = [assumable|Flags0]
    ;   Flags = Flags0
    ).
rules(chunk(Module, Name, Arity, Count, _), Unit, header(Module, Name, Arity, 0, none, [helper]), Rules) :-
    functor(Head, Name, Arity),
    chunk_clauses(Module:Head, Count, Clauses),
    numbered_rules(Clauses, 1, in(Unit, Module, plain, Module:Name/Arity), Rules).
rules(constraint(Module), Unit, header(Module, inconsistent, 0, 0, none, [helper]), Rules) :-
    need_declarations(Unit, Module),
    findall(v-call(Goal), declared(Module, inconsistent(Goal, _)), Clauses),
    maplist(rule(0, in(Unit, Module, plain, Module:(inconsistent)/1)), Clauses, Rules).
rules(rules(Style, Arity, Pairs), _, Header, Rules) :-
    helper_header(Style, Arity, Header),
    maplist(unnumbered, Pairs, Rules).
rules(closure(Module, Style, Skeleton, Count), Unit, Header, [Rule]) :-
    term_variables(Skeleton, Variables),
    length(Arguments, Count),
    Head =.. [v, Variables|Arguments],
    Goal =.. [call, Skeleton|Arguments],
    Arity is Count+1,
    helper_header(Style, Arity, Header),
    rule(0, in(Unit, Module, Style, none), Head-Goal, Rule).
rules(library(Style, Name, Skeletons, Count), Unit, Header, Rules) :-
    term_variables(Skeletons, Variables),
    length(Data, Count),
    append(Skeletons, Data, Arguments),
    append(Variables, Data, Parameters),
    Goal =.. [Name|Arguments],
    Head =.. [v|Parameters],
    findall(Head-Body, library_clause(Goal, Body), Clauses),
    length(Parameters, Arity),
    helper_header(Style, Arity, Header),
    maplist(rule(0, in(Unit, abduce_higher_order, Style, none)), Clauses, Rules).
rules(gapped(Key), Unit, header(Module, Name, Arity, Chain, Constraint, Flags), Rules) :-
    rules(Key, Unit, header(Module, Name, Plain, PlainChain, Constraint, _), Originals),
    Arity is Plain+1,
    Chain is sign(PlainChain)*(PlainChain+1),
    Flags = [helper, gapped, non_terminal],
    foldl(twin_rules(Unit), Originals, Rules, []).
rules(split, _, Header,
      [ clause(0, v([], Gaps, Gaps, []), []),
        clause(0, v([Gap|Own], Rest, [Gap|Later], []), [call(split, v(Own, Rest, Later, []))])
      ]) :-
    helper_header(plain, 4, Header).
rules(mend(Costs), _, Header, [clause(0, v([], [], [], []), [])|Rules]) :-
    helper_header(plain, 4, Header),
    findall(clause(0, v(Input, Mended, [Code|Codes], []), Items),
            ( edit(Costs, Code, Input-Unread, Mended-Rest, Items, [Recur]),
              Recur = call(mend(Costs), v(Unread, Rest, Codes, []))
            ),
            Rules).

edit(_, keep, [Word|In]-In, [Word|Out]-Out) --> [].
edit(costs(Cost, _, _), insert, In-In, [_|Out]-Out) --> { number(Cost) }, [penalty(Cost)].
edit(costs(_, Cost, _), delete, [_|In]-In, Out-Out) --> { number(Cost) }, [penalty(Cost)].
edit(costs(_, _, Cost), replace, [_|In]-In, [_|Out]-Out) --> { number(Cost) }, [penalty(Cost)].

helper_header(plain, Arity, header(system, v, Arity, 0, none, [helper])).
helper_header(grammar, Arity, header(system, v, Arity, 0, none, [helper, non_terminal])).

unnumbered(Head-Items, clause(0, Head, Items)).

twin_rules(Unit, clause(Number, Head, Items), Rules, Tail) :-
    Head =.. [Name|Arguments],
    Twin =.. [Name, Gaps|Arguments],
    holding(Items, Unit, Gaps, Alternatives),
    foldl(twin_rule(Number, Twin), Alternatives, Rules, Tail).

twin_rule(Number, Head, Items, [clause(Number, Head, Items)|Rules], Rules).

abducible_rule(Module, Head-Cost, [clause(0, Head, Items)|Rules], Rules) :-
    functor(Head, Name, Arity, _),
    price_items(Module:Name/Arity, Cost, Price, Items,
                [assume(none, Module, Head, Price, declared(fixed))]).

own_rules(Module:Head, Abducibles, Unit, Flags, Rules) :-
    (   \+ predicate_property(Module:Head, defined)
    ->  (   Abducibles == []
        ->  Flags = [undefined],
            Rules = [clause(0, Head, [run(abduce_runtime:undefined(Module:Head))])]
        ;   Flags = [],
            Rules = []
        )
    ;   Abducibles \== [],
        runs_in_prolog(Module:Head)
    ->  Flags = [],
        Rules = [clause(0, Head, [run(Module:Head), show(called(Head))])]
    ;   functor(Head, Name, Arity),
        written_indicator(Module:Name/Arity, Owner),
        (   Owner = _:_//_
        ->  Flags = [non_terminal],
            Context = in(Unit, Module, grammar, Owner)
        ;   Flags = [],
            Context = in(Unit, Module, plain, Owner)
        ),
        source_rules(Module:Head, Context, Rules)
    ).

source_rules(Module:Head, Context, Rules) :-
    (   predicate_property(Module:Head, thread_local)
    ->  thread_self(Thread),
        note(local_to, Thread)
    ;   true
    ),
    functor(Head, Name, _),
    (   table_parts(Module:Head, Chunk, First, Clauses)
    ->  Rules = [clause(0, Head, [call(Chunk, Head)])|Rest],
        numbered_rules(Clauses, First, Context, Rest)
    ;   readable_clauses(Module:Head, Read),
        clauses_as_written(Module:Head, Read, Clauses),
        (   sub_atom(Name, 0, _, _, '__aux_')
        ->  maplist(rule(0, Context), Clauses, Rules)
        ;   numbered_rules(Clauses, 1, Context, Rules)
        )
    ).

readable_clauses(Module:Head, Clauses) :-
    catch(findall(Head-Body, clause(Module:Head, Body), Clauses),
          error(permission_error(access, Kind, Predicate), _),
          throw(error(permission_error(access, Kind, Predicate),
                      context(_, 'the chart reads clauses, which the flag protect_static_code forbids')))).

numbered_rules([], _, _, []).
numbered_rules([Clause|Clauses], Number, Context, [Rule|Rules]) :-
    rule(Number, Context, Clause, Rule),
    Next is Number+1,
    numbered_rules(Clauses, Next, Context, Rules).

% Words in the head become steps, like those in the body.
rule(Number, Context, Written-Body, clause(Number, Head, Items)) :-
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
