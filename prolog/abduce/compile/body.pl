:- module(abduce_body,
          [ clause_items//3,            % +Body, +Context, +Cursor
            goal_items//4,              % +Goal, +Context, +Cursor, -Next
            phrase_item/5,              % +Body, +Context, ?List, ?Rest, -Item
            literal//5,                 % +Class, +Goal, +Context, +Cursor, -Next
            qualified_literal//4,       % +Specification, +Goal, +Context, -Literal
            by_prolog//4,               % +Goal, +Context, +Cursor, -Next
            late//6,                    % +Closure, +Needed, +Arguments, +Context, +Cursor, -Next
            on_list//5,                 % +Item, ?List, ?Rest, +Cursor, -Next
            without_data//4,            % +Goal, +Context, -Skeleton, -Inner
            extended/3                  % +Closure, +Arguments, -Goal
          ]).
:- set_module(base(system)).
:- use_module(body/gap_constructs, [raw_gap_construct//6]).
:- use_module(body/special, [only_assumed//3, path_items//6, special//4]).
:- use_module(cursor, [list_step/3, words//3, takes_cursor/3, words_left_after/5, cursor_after/3, ran//4]).
:- use_module(cuts, [has_cut/1, guard_paths/4]).
:- use_module(hazards, [vetted_goal/3]).
:- use_module('../source/loading', [is_gap_construct/1]).
:- use_module(open_branches, [has_open_branch/1]).
:- use_module(skeleton, [skeleton//2]).
:- use_module(solver_goals, [solver_goals/6]).
:- use_module(unit, [goal_class/4, need_all_reached/2]).
:- use_module(library(apply), [maplist/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(occurs), [free_of_var/2]).

/** <module> From the body of a clause to a list of items

This is a recursive descent, whose branches for annotations, library
predicates and gaps are in the folder `body`.

The context is in(Unit, Module, Style, Owner). Style is `grammar` or
`plain`. Owner names the predicate in messages, and is `query` at the top
of a query's goal. Besides the steps that emit.pl lists, an item is:

  - run(Goal), guard(Choice, Goal)
    Prolog runs Goal.
  - call(Key, Literal)
  - chained(Style, Key, Literal)
    A call that takes the cursor, and so may hold a gap.
  - via(Style, Closure, Needed, Arguments)
    Closure is compiled when it is reached, by which time Needed is bound.
  - or(Branches, Lists)
    Each branch is a list of items. Lists is `none`, or
    lists(Style, Inner, Outer), with the difference list as the branches
    and as the clause name it.
  - assume(Proved, Module, Literal, Price, Origin)
  - negation(Goal, Items), test(Goal, Items)
    Items prove what Goal denies. A test can reach no predicate of the user's.
  - in_order(Tag, Items)
    See in_order.pl.
  - slash(Item, Gap), island(Items), overt(Item), opaque(Item), conjunct(Item)

The compiler's own bodies may hold a ready item as abduce_body:own_item(Item),
a parameter to pay as abduce_body:weight/1, a phrase to mend as
abduce_body:mended/3, and a literal that is assumed but never proved as
abduce_body:'$assumed'/2. No such predicates exist, so a sandbox refuses a user
who writes them.
*/

%!  clause_items(+Body, +Context:compound, +Cursor)// is det.

clause_items(Body, Context, Cursor) -->
    (   { has_cut(Body) }
    ->  cut_items(Body, Context, Cursor)
    ;   goal_items(Body, Context, Cursor, _)
    ).

cut_items((First, Rest), Context, Cursor) -->
    { nonvar(First), list_step(First, Cursor, _) },
    !,
    goal_items(First, Context, Cursor, Next),
    cut_items(Rest, Context, Next).
cut_items(Body, Context, Cursor) -->
    { arg(3, Context, grammar), pass_ahead(Body, Cursor, Pass, Others) },
    !,
    cut_items((Pass, Others), Context, Cursor).
cut_items(Body, Context, Cursor) -->
    { guard_paths(Body, Choice, Guard, Paths) },
    (   { Paths = [path(_, Ran, Rest)], Ran == true }
    ->  [cut],
        goal_items(Rest, Context, Cursor, _)
    ;   { prolog_goal(Context, Guard, Vetted) },
        [guard(Choice, Vetted)],
        paths(Paths, Choice, Context, Cursor, _)
    ).

% Braces end in a step that only passes the list on. With that ahead of them, a guard needs no list.
pass_ahead(Body, Cursor, Pass, (Goal, Others)) :-
    nonvar(Body),
    Body = (Goal, Rest),
    \+ has_cut(Goal),
    free_of_var(Cursor, Goal),
    (   nonvar(Rest), Rest = (Pass, Others), nonvar(Pass), list_step(Pass, Cursor, _)
    ->  true
    ;   pass_ahead(Rest, Cursor, Pass, Others)
    ),
    list_step(Pass, Cursor, Next),
    var(Next),
    free_of_var(Next, Goal).

% What is left once Prolog has chosen a way.
paths([path(_, Ran, Rest)], _, Context, Cursor, Next) -->
    !,
    path(Ran, Rest, Context, Cursor, Next).
paths(Paths, Choice, Context, Cursor, Next) -->
    { maplist(chosen_branch(Choice, Context, Cursor), Paths, Branches, Exits) },
    alternatives(Branches, Exits, Context, Cursor, Next).

path(Ran, Rest, Context, Cursor, Next) -->
    { arg(3, Context, Style) },
    ran(Ran, Style, Cursor, Between),
    goal_items(Rest, Context, Between, Next).

chosen_branch(Choice, Context, Cursor, path(Number, Ran, Rest), [unify(Choice, Number)|Items], Next) :-
    path(Ran, Rest, Context, Cursor, Next, Items, []).

alternatives(Branches, Exits, in(_, _, Style, _), Cursor, Next) -->
    (   { var(Cursor), member(Exit, Exits), var(Exit), Exit \== Cursor }
    ->  { Next = Exit },
        [or(Branches, lists(Style, Cursor-Next, Cursor-Next))]
    ;   { Next = Cursor },
        [or(Branches, none)]
    ).

%!  goal_items(+Goal, +Context:compound, +Cursor, -Next)// is det.
%
%   Goal has no cut that would commit its clause.

goal_items(Goal, Context, Cursor, Next) -->
    (   { var(Goal) }
    ->  called(Goal, [], Context, Cursor, Next)
    ;   control(Goal, Context, Cursor, Next)
    ->  []
    ;   { callable(Goal) }
    ->  { Context = in(Unit, Module, _, _),
          goal_class(Unit, Module, Goal, Class)
        },
        literal(Class, Goal, Context, Cursor, Next)
    ;   [run(error:must_be(callable, Goal))],
        { Next = Cursor }
    ).

control(true, _, Cursor, Cursor) -->
    [].
control((First, Second), Context, Cursor, Next) -->
    (   { Context = in(Unit, Module, Style, _),
          solver_goals((First, Second), Module, Style, Cursor, Goals, Rest)
        }
    ->  { need_all_reached(Unit, Module:Goals), prolog_goal(Context, Goals, Vetted) },
        [run(Vetted)],
        ran(Goals, plain, Cursor, Between),
        goal_items(Rest, Context, Between, Next)
    ;   goal_items(First, Context, Cursor, Between),
        goal_items(Second, Context, Between, Next)
    ).
control(Module:Goal, Context, Cursor, Next) -->
    (   { atom(Module) }
    ->  { Context = in(Unit, _, Style, Owner) },
        goal_items(Goal, in(Unit, Module, Style, Owner), Cursor, Next)
    ;   late(Module:Goal, Module, [], Context, Cursor, Next)
    ).
control(A = B, Context, Cursor, Next) -->
    (   { list_step(A = B, Cursor, List) }
    ->  words(List, Cursor, Next),
        (   { arg(3, Context, plain) }
        ->  [aside(called(A = B))]
        ;   []
        )
    ;   { Next = Cursor },
        [unify(A, B), show(called(A = B))]
    ).
control((A ; B), Context, Cursor, Next) -->
    branching((A ; B), Context, Cursor, Next).
control('|'(A, B), Context, Cursor, Next) -->
    branching((A ; B), Context, Cursor, Next).
control((If -> Then), Context, Cursor, Next) -->
    branching((If -> Then), Context, Cursor, Next).
control((If *-> Then), Context, Cursor, Next) -->
    goal_items((If *-> Then ; fail), Context, Cursor, Next).
control(\+ Goal, Context, Cursor, Cursor) -->
    negation(Goal, Context).
control(A \= B, Context, Cursor, Cursor) -->
    test(A \= B, Context).
control(A \== B, Context, Cursor, Cursor) -->
    test(A \== B, Context).
control(not(Goal), Context, Cursor, Cursor) -->
    { \+ is_own_predicate(not(Goal), Context) },
    negation(Goal, Context).
control(phrase(Body, List), Context, Cursor, Cursor) -->
    { \+ is_own_predicate(phrase(Body, List), Context) },
    phrase_items(Body, List, [], Context, none, _).
control(phrase(Body, List, Rest), Context, Cursor, Next) -->
    { \+ is_own_predicate(phrase(Body, List, Rest), Context) },
    phrase_items(Body, List, Rest, Context, Cursor, Next).
control(call_dcg(Body, List, Rest), Context, Cursor, Next) -->
    { takes_cursor(call_dcg(Body, List, Rest), Cursor, _),
      \+ is_own_predicate(call_dcg(Body, List, Rest), Context)
    },
    phrase_items(Body, List, Rest, Context, Cursor, Next).
control(weight(Name), in(_, abduce_body, _, _), Cursor, Cursor) -->
    [param(Name, Price), penalty(Price), show(penalty(Price))].
control('$assumed'(Qualified, Price), in(Unit, abduce_body, _, _), Cursor, Cursor) -->
    only_assumed(Qualified, Price, Unit).
control(own_item(Item), in(_, abduce_body, _, _), Cursor, Cursor) -->
    [Item].
control(mended(Module:Body, Edits, Words), in(Unit, abduce_body, Style, Owner), Cursor, Cursor) -->
    path_items(Body, Edits, Words, Arcs-_, [show(edits(Arcs))], in(Unit, Module, Style, Owner)).
control(in_order(Tag, Module:Goal), in(Unit, abduce_body, Style, Owner), Cursor, Cursor) -->
    { clause_items(Goal, in(Unit, Module, Style, Owner), none, Items, []) },
    [in_order(Tag, Items)].
control(Goal, Context, Cursor, Next) -->
    { compound(Goal), compound_name_arity(Goal, Name, Arity) },
    named_control(Name, Arity, Goal, Context, Cursor, Next).

% A module may have a predicate of its own by the name of a built-in that ISO does not fix.
is_own_predicate(Goal, in(Unit, Module, _, _)) :-
    goal_class(Unit, Module, Goal, Class),
    Class \= prolog(_),
    predicate_property(Module:Goal, number_of_clauses(_)),
    \+ predicate_property(Module:Goal, system).

named_control(call, Arity, Goal, Context, Cursor, Next) -->
    { Arity > 0,
      ( Arity =< 8 -> true ; \+ is_own_predicate(Goal, Context) ),
      Goal =.. [call, Closure|Arguments]
    },
    called(Closure, Arguments, Context, Cursor, Next).
named_control(/, 4, /(Category, Gap, S0, S), Context, Cursor, Next) -->
    raw_gap_construct(Category/Gap, S0, S, Context, Cursor, Next).
named_control(Name, 3, Goal, Context, Cursor, Next) -->
    { memberchk(Name, [island, overt, opaque, conjunct]),
      Goal =.. [Name, Body, S0, S],
      Construct =.. [Name, Body]
    },
    raw_gap_construct(Construct, S0, S, Context, Cursor, Next).

%!  without_data(+Goal, +Context:compound, -Skeleton, -Inner:compound)// is det.
%
%   The parts of a query that are compiled apart leave their data in the query.

without_data(Goal, in(Unit, Module, Style, query), Skeleton, in(Unit, Module, Style, none)) -->
    !,
    skeleton(Goal, Skeleton).
without_data(Goal, Context, Goal, Context) -->
    [].

branching(Goal, Context, Cursor, Next) -->
    (   { is_for_prolog(Goal, Context, Cursor) }
    ->  { with_occurs_check(Goal, Checked),
          prolog_goal(Context, Checked, Vetted),
          cursor_after(Goal, Cursor, Next)
        },
        [run(Vetted), show(called(Goal))]
    ;   without_data(Goal, Context, Skeleton, Inner),
        choice(Skeleton, Inner, Cursor, Next)
    ).

% Outside a condition, a unification is the chart's, even where Prolog runs it.
with_occurs_check(Goal, Checked) :-
    (   Goal = (A = B)
    ->  Checked = unify_with_occurs_check(A, B)
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [First, Second]),
        memberchk(Name, [',', ;, ->, *->])
    ->  (   memberchk(Name, [->, *->])
        ->  Before = First
        ;   with_occurs_check(First, Before)
        ),
        with_occurs_check(Second, After),
        Checked =.. [Name, Before, After]
    ;   Checked = Goal
    ).

choice(Goal, Context, Cursor, Next) -->
    (   { conditional(Goal, Choice, Test, Paths) }
    ->  { prolog_goal(Context, Test, Vetted) },
        [run(Vetted)],
        paths(Paths, Choice, Context, Cursor, Next)
    ;   { phrase(disjuncts(Goal), Goals),
          maplist(branch(Context, Cursor), Goals, Branches, Exits)
        },
        alternatives(Branches, Exits, Context, Cursor, Next)
    ).

conditional((If -> Then), _, (If -> true), [path(1, If, Then)]).
conditional((Either ; Else), Choice, (Test ; Choice = 2), [path(1, If, Then), path(2, true, Else)]) :-
    nonvar(Either),
    (   Either = (If -> Then)
    ->  Test = (If -> Choice = 1)
    ;   Either = (If *-> Then),
        Test = (If *-> Choice = 1)
    ).

disjuncts(Goal) -->
    (   { nonvar(Goal), Goal = (Either ; Or), \+ conditional(Goal, _, _, _) }
    ->  disjuncts(Either),
        disjuncts(Or)
    ;   [Goal]
    ).

branch(Context, Cursor, Goal, Items, Next) :-
    goal_items(Goal, Context, Cursor, Next, Items, []).

% Nothing in it needs the chart, no test in it may have to wait, and it takes no words of a grammar rule.
is_for_prolog(Goal, Context, Cursor) :-
    only_prolog(Goal, Context, Kinds, []),
    memberchk(prolog, Kinds),
    \+ has_waiting_test(Goal, []),
    (   arg(3, Context, grammar)
    ->  cursor_after(Goal, Cursor, Next),
        Next == Cursor
    ;   true
    ).

% Outside a condition it has a test on a variable that Prolog has not seen yet, which an assumption may hold.
has_waiting_test(Goal, Seen) :-
    (   Goal = (Either ; Or)
    ->  ( has_waiting_test(Either, Seen) ; has_waiting_test(Or, Seen) )
    ;   ( Goal = (First, Rest) ; Goal = (First -> Rest) ; Goal = (First *-> Rest) )
    ->  ( Goal = (_, _), has_waiting_test(First, Seen) ; has_waiting_test(Rest, Seen-First) )
    ;   denied(Goal, _),
        term_variables(Seen, Old),
        term_variables(Seen-Goal, All),
        All \== Old
    ).

only_prolog(Goal, Context) -->
    { nonvar(Goal), Context = in(Unit, Module, Style, Owner) },
    (   { Goal = (A, B) ; Goal = (A ; B) }
    ->  only_prolog(A, Context),
        only_prolog(B, Context)
    ;   { Goal = (_ -> Then) ; Goal = (_ *-> Then) }
    ->  [prolog],
        only_prolog(Then, Context)
    ;   { Goal = (\+ Negated) }
    ->  only_prolog(Negated, Context)
    ;   { Goal = Other:Inner }
    ->  { atom(Other) },
        only_prolog(Inner, in(Unit, Other, Style, Owner))
    ;   { Goal = (_ = _) ; Goal == true ; Goal == ! }
    ->  []
    ;   { callable(Goal),
          functor(Goal, Name, _, _),
          \+ memberchk(Name, [call, phrase, not, '|', own_item, weight]),
          goal_class(Unit, Module, Goal, prolog(_))
        },
        [prolog]
    ).

prolog_goal(in(_, Module, _, Owner), Goal, Vetted) :-
    vetted_goal(Module:Goal, Owner, Vetted).

%!  by_prolog(+Goal:callable, +Context:compound, +Cursor, -Next)// is det.

by_prolog(Goal, Context, Cursor, Next) -->
    { prolog_goal(Context, Goal, Vetted),
      cursor_after(Goal, Cursor, Next)
    },
    [run(Vetted), show(called(Goal))].

negation(Goal, Context) -->
    (   { unknown_closure(Goal, Closure) }
    ->  late(\+ Goal, Closure, [], Context, none, _)
    ;   { only_prolog(Goal, Context, _, []) }
    ->  test(\+ Goal, Context)
    ;   without_data(Goal, Context, Skeleton, in(Unit, Module, _, Owner)),
        { vetted_goal(Module:(\+ Skeleton), negation(Owner), Vetted),
          clause_items(Skeleton, in(Unit, Module, plain, Owner), none, Items, [])
        },
        [negation(Vetted, Items), show(called(\+ Skeleton))]
    ).

test(Goal, Context) -->
    without_data(Goal, Context, Skeleton, Inner),
    { prolog_goal(Inner, Skeleton, Vetted),
      denied(Skeleton, Denied),
      clause_items(Denied, Inner, none, Items, [])
    },
    [test(Vetted, Items), show(called(Skeleton))].

denied(A \= B, A = B).
denied(A \== B, A == B).
denied(\+ Goal, Goal).

% Whether the negation is Prolog's cannot be told until Closure is bound.
unknown_closure(Qualified, Closure) :-
    strip_module(Qualified, _, Goal),
    (   var(Goal)
    ->  Closure = Goal
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [First|_]),
        memberchk(Name, [call, phrase, maplist, foldl]),
        strip_module(First, _, Closure),
        var(Closure)
    ).

%!  late(+Closure, +Needed, +Arguments:list, +Context:compound, +Cursor, -Next)// is det.

late(Closure, Needed, Arguments, in(_, Module, Style, _), Cursor, Next) -->
    (   { Goal =.. [call|Arguments], takes_cursor(Goal, Cursor, Next) }
    ->  [via(Style, Module:Closure, Needed, Arguments)]
    ;   [via(plain, Module:Closure, Needed, Arguments)],
        { Next = Cursor }
    ).

called(Closure, Arguments, Context, Cursor, Next) -->
    { Context = in(Unit, Outer, Style, Owner),
      strip_module(Outer:Closure, Module, Plain)
    },
    (   { var(Plain) ; Plain = _:_ ; Arguments == [], has_open_branch(Plain) }
    ->  late(Closure, Closure, Arguments, Context, Cursor, Next)
    ;   { \+ callable(Plain) }
    ->  goal_items(Plain, Context, Cursor, Next)
    ;   { extended(Plain, Arguments, Goal) },
        (   { has_cut(Goal) }
        ->  without_data(Goal, in(Unit, Module, plain, Owner), Skeleton, Inner),
            { clause_items(Skeleton, Inner, none, Items, []), Next = Cursor },
            [or([Items], none)]
        ;   goal_items(Goal, in(Unit, Module, Style, Owner), Cursor, Next)
        )
    ).

%!  extended(+Closure:callable, +Arguments:list, -Goal:callable) is det.

extended(Closure, [], Closure) :-
    !.
extended(Closure, Arguments, Goal) :-
    (   atom(Closure)
    ->  Goal =.. [Closure|Arguments]
    ;   compound_name_arguments(Closure, Name, First),
        append(First, Arguments, All),
        compound_name_arguments(Goal, Name, All)
    ).

phrase_items(Body, List, Rest, Context, Cursor, Next) -->
    (   { non_terminal_item(Body, Context, List, Rest, Item) }
    ->  []
    ;   { arg(2, Context, Outer), strip_module(Outer:Body, Module, Plain), has_open_branch(Plain) }
    ->  { Item = via(grammar, Module:phrase(Plain), Plain, [List, Rest]) }
    ;   without_data(Body, Context, Skeleton, Inner),
        { phrase_item(Skeleton, Inner, List, Rest, Item) }
    ),
    (   { takes_cursor(phrase(List, Rest), Cursor, Next) }
    ->  [Item]
    ;   { Next = Cursor },
        list_check(List),
        (   { var(Rest) }
        ->  []
        ;   list_check(Rest)
        ),
        [island([Item])]
    ).

% Most queries parse one non-terminal, and need no translation.
non_terminal_item(Body, in(Unit, Outer, _, _), List, Rest, chained(grammar, Key, Literal)) :-
    strip_module(Outer:Body, Module, Plain),
    callable(Plain),
    \+ is_grammar_syntax(Plain),
    \+ is_gap_construct(Plain),
    extended(Plain, [List, Rest], Literal),
    goal_class(Unit, Module, Literal, chart(Key)).

is_grammar_syntax((_, _)).
is_grammar_syntax((_ ; _)).
is_grammar_syntax('|'(_, _)).
is_grammar_syntax((_ -> _)).
is_grammar_syntax((_ *-> _)).
is_grammar_syntax(\+ _).
is_grammar_syntax(_:_).
is_grammar_syntax([_|_]).
is_grammar_syntax({_}).
is_grammar_syntax({}).
is_grammar_syntax(!).
is_grammar_syntax(Body) :-
    functor(Body, call, _, _).

list_check(List) -->
    (   { List == [] ; nonvar(List), List = [_|_] }
    ->  []
    ;   [list(List)]
    ).

%!  phrase_item(+Body, +Context:compound, ?List, ?Rest, -Item:compound) is det.
%
%   One item, so that it can hold a gap or start at a position.

phrase_item(Body, in(Unit, Outer, _, Owner), List, Rest, Item) :-
    strip_module(Outer:Body, Module, Plain),
    (   var(Plain)
    ->  Item = via(grammar, Module:phrase(Plain), Plain, [List, Rest])
    ;   catch(dcg_translate_rule((body --> Plain), (body(Head, S) :- Goal)), error(Formal, Where),
              Goal = throw(error(Formal, Where))),
        (   var(Head)
        ->  S0 = Head,
            Whole = Goal
        ;   Whole = (S0 = Head, Goal)
        ),
        clause_items(Whole, in(Unit, Module, grammar, Owner), S0, Items, []),
        (   Items = [Item],
            functor(Item, Kind, _),
            memberchk(Kind, [chained, via]),
            S0 \== S
        ->  S0-S = List-Rest
        ;   Item = or([Items], lists(grammar, S0-S, List-Rest))
        )
    ).

%!  literal(+Class, +Goal:callable, +Context:compound, +Cursor, -Next)// is det.

literal(chart(Key), Goal, Context, Cursor, Next) -->
    { arg(3, Context, Style) },
    (   { Style == plain, words_left_after(Goal, Cursor, Open, Rest, Words) }
    ->  [hint(Rest, Words), chained(plain, Key, Open)],
        words(Words, Rest, Next)
    ;   { takes_cursor(Goal, Cursor, Next) }
    ->  [chained(Style, Key, Goal)]
    ;   [call(Key, Goal)],
        { Next = Cursor }
    ).
literal(meta(Key, Specification), Goal, Context, Cursor, Next) -->
    qualified_literal(Specification, Goal, Context, Literal),
    literal(chart(Key), Literal, Context, Cursor, Next).
literal(prolog(_), Goal, Context, Cursor, Next) -->
    (   { subsumes_term(_ =.. [_, _|_], Goal), Goal = (Term =.. [Name|Arguments]), is_list(Arguments) }
    ->  % Where the name is known, Prolog need not see the arguments, which may be whole trees.
        { same_length(Arguments, Fresh), Next = Cursor },
        [ run(( nonvar(Name) -> Choice = 1, Shell =.. [Name|Fresh] ; Choice = 2 )),
          or([ [unify(Choice, 1), unify(Fresh, Arguments), unify(Term, Shell)],
               [unify(Choice, 2), run(Goal)]
             ], none),
          show(called(Goal))
        ]
    ;   by_prolog(Goal, Context, Cursor, Next)
    ).
literal(special, Goal, Context, Cursor, Next) -->
    (   special(Goal, Context, Cursor, Next)
    ->  []
    ;   by_prolog(Goal, Context, Cursor, Next)
    ).

%!  qualified_literal(+Specification:compound, +Goal:callable, +Context:compound, -Literal:callable)// is det.
%
%   Literal is Goal as a meta-predicate receives it.

qualified_literal(Specification, Goal, in(_, Module, _, _), Literal) -->
    { Goal =.. [Name|Arguments], Specification =.. [_|Modes] },
    qualified(Modes, Arguments, Module, Qualified),
    { Literal =.. [Name|Qualified] }.

qualified([], [], _, []) -->
    [].
qualified([Mode|Modes], [Argument|Arguments], Module, [Qualified|Rest]) -->
    (   { \+ integer(Mode), \+ memberchk(Mode, [:, ^, //]) }
    ->  { Qualified = Argument }
    ;   { strip_module(Module:Argument, Inner, Plain), nonvar(Plain) }
    ->  { Qualified = Inner:Plain }
    ;   { Qualified = Inner:Plain },
        [run(strip_module(Module:Argument, Inner, Plain))]
    ),
    qualified(Modes, Arguments, Module, Rest).

%!  on_list(+Item:compound, ?List, ?Rest, +Cursor, -Next)// is det.
%
%   Item holds no gap from outside unless List is the cursor.

on_list(Item, List, Rest, Cursor, Next) -->
    (   { takes_cursor(phrase(List, Rest), Cursor, Next) }
    ->  [Item]
    ;   [island([Item])],
        { Next = Cursor }
    ).
