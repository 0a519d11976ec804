:- module(abduce_emit,
          [ clause_steps/4              % +Unit, +Head, +Items, -Steps
          ]).
:- set_module(base(system)).
:- use_module(gaps, [with_gap/4]).
:- use_module(in_order, [ordered_items//2]).
:- use_module(logical, [is_logical/1]).
:- use_module(unit, [local_key/3, reference/3, unit_origin/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> From items to the steps that the engine reads

  - word(Word, List, Rest), pass(List, Rest), unify(A, B), dif(A, B)
  - hint(A, B)
    A unification that the words after the next call repeat.
  - call(Callee, Literal), phrase(Callee, Literal), call_first(Callee, Literal)
    The last keeps its place in any order.
  - call_via(Variable, Literal), phrase_via(Variable, Literal)
  - assume(Callee, Arguments, Module, Literal, Price, Origin)
  - prolog(Variables, Goal), guard(Variables, Goal), list(Variables, Goal)
  - logical(Variables, Goal)
    The same as `prolog`, for a goal that commits to nothing.
  - choice(Variables, Goal)
    The same as `logical`, for the goal that picks what one_of/3 assumes in the next step.
  - negation(Variables, Goal, Callee), test(Variables, Goal, Callee)
  - guess(Words)
    Its variables are input that is not known yet.
  - cut, penalty(Price), missing(Price), inherit(Cost)
  - param(Name, Price)
    Name is that of a probability, or v(Owner, Module, Cost, Origin) for a ground cost with weights.
  - enter(Strings, Input, Words, Start), leave(State, Arcs, Cost)
  - show(Node), aside(Node)
    A node of the proof. An aside is left out in a grammar.

A `prolog` step before a `call_via` runs select_for_chart/7 of compile.pl. That is the
one way back into the compiler, and it is taken only while a query runs.
*/

%!  clause_steps(+Unit:compound, +Head, +Items:list, -Steps:list) is det.

clause_steps(Unit, Head, Items, Steps) :-
    steps(Items, Unit, Head, Steps).

% Before has all that came earlier in the clause.
steps([], _, _, []).
steps([Item|Items], Unit, Before, Steps) :-
    step(Item, Items, Unit, Before, Steps).

step(Item, Items, Unit, Before, Steps) :-
    (   simple_step(Item, Unit, Step)
    ->  Steps = [Step|Rest],
        steps(Items, Unit, Before-Item, Rest)
    ;   rewrite(Item, Items, Unit, Before, Rewritten),
        steps(Rewritten, Unit, Before, Steps)
    ).

simple_step(word(W, S0, S), _, word(W, S0, S)).
simple_step(pass(S0, S), _, pass(S0, S)).
simple_step(unify(A, B), _, unify(A, B)).
simple_step(hint(A, B), _, hint(A, B)).
simple_step(dif(A, B), _, dif(A, B)).
simple_step(show(Node), _, show(Node)).
simple_step(aside(Node), _, aside(Node)).
simple_step(penalty(Price), _, penalty(Price)).
simple_step(missing(Price), _, missing(Price)).
simple_step(inherit(Cost), _, inherit(Cost)).
simple_step(param(Name, Price), Unit, param(Located, Price)) :-
    (   Name = formula(Owner, Module, Cost)
    ->  unit_origin(Unit, Origin),
        Located = v(Owner, Module, Cost, Origin)
    ;   Located = Name
    ).
simple_step(enter(Strings, Input, Words, Start), _, enter(Strings, Input, Words, Start)).
simple_step(leave(State, Arcs, Cost), _, leave(State, Arcs, Cost)).
simple_step(cut, _, cut).
simple_step(step(Step), _, Step).
simple_step(list(List), _, list(v(List), error:type_error(list, List))).
simple_step(guard(Choice, Goal), _, guard(Variables, Goal)) :-
    variables(Choice-Goal, Variables).
simple_step(choice(Goal), _, choice(Variables, Goal)) :-
    variables(Goal, Variables).
simple_step(call(Key, Literal), Unit, call(Callee, Literal)) :-
    reference(Unit, Key, Callee).
simple_step(call_first(Key, Literal), Unit, call_first(Callee, Literal)) :-
    reference(Unit, Key, Callee).
simple_step(chained(Style, Key, Literal), Unit, Step) :-
    reference(Unit, Key, Callee),
    chained_step(Style, Callee, Literal, Step).
simple_step(negation(Goal, Items), Unit, negation(Variables, Goal, Callee)) :-
    denial(Goal, Items, Unit, Variables, Callee).
simple_step(test(Goal, Items), Unit, test(Variables, Goal, Callee)) :-
    denial(Goal, Items, Unit, Variables, Callee).
simple_step(guess(Words), _, guess(Words)).
simple_step(assume(Proved, Module, Literal, Price, Origin), Unit,
            assume(Callee, Arguments, Module, Literal, Price, Origin)) :-
    proving(Proved, Unit, Callee, Arguments).

denial(Goal, Items, Unit, Variables, Callee) :-
    variables(Goal, Variables),
    part_key(Unit, plain, Variables, [Items], Key),
    reference(Unit, Key, Callee).

chained_step(grammar, Callee, Literal, phrase(Callee, Literal)).
chained_step(plain, Callee, Literal, call(Callee, Literal)).

proving(none, _, none, v).
proving(call(Key, Literal), Unit, Callee, Literal) :-
    reference(Unit, Key, Callee).
proving(items(Items), Unit, Callee, Variables) :-
    variables(Items, Variables),
    part_key(Unit, plain, Variables, [Items], Key),
    reference(Unit, Key, Callee).

variables(Term, Tuple) :-
    term_variables(Term, Variables),
    compound_name_arguments(Tuple, v, Variables).

rewrite(run(First), Items, _, _, [step(Step)|Rest]) :-
    adjacent_goals(Items, First, Goal, Rest),
    variables(Goal, Variables),
    ( is_logical(Goal) -> Step = logical(Variables, Goal) ; Step = prolog(Variables, Goal) ).
rewrite(via(Style, Closure, Needed, Arguments), Items, Unit, _,
        [step(prolog(Variables, Select)), step(Call)|Items]) :-
    length(Arguments, Count),
    unit_origin(Unit, Origin),
    Select = abduce_compile:select_for_chart(Closure, Needed, Style, Count, Origin, Handle, Data),
    variables(Select, Variables),
    via_call(Style, Handle, Data, Arguments, Call).
rewrite(or(Branches, Lists), Items, Unit, Before, [Call|Items]) :-
    or_call(Lists, Unit, Branches, Before-Items, Call).
rewrite(slash(Item, Gap), Items, Unit, _, Rewritten) :-
    with_gap(Item, Unit, Gap, Held),
    append(Held, Items, Rewritten).
rewrite(slash(Item, Gap, Tag), Items, Unit, _, [in_order(Tag, Held)|Items]) :-
    with_gap(Item, Unit, Gap, Held).
rewrite(in_order(Tag, Inner), Items, _, _, Rewritten) :-
    ordered_items(Inner, Tag, Rewritten, Items).
rewrite(island(Inner), Items, _, _, Rewritten) :-
    append(Inner, Items, Rewritten).
rewrite(across(Inner), Items, _, _, Rewritten) :-
    append(Inner, Items, Rewritten).
rewrite(overt(Item), Items, _, _, [Item|Items]).
rewrite(opaque(Item), Items, _, _, [Item|Items]).
rewrite(conjunct(Item), Items, _, _, [Item|Items]).

via_call(plain, Handle, Data, Arguments, call_via(Handle, Literal)) :-
    Literal =.. [v, Data|Arguments].
via_call(grammar, Handle, Data, Arguments, phrase_via(Handle, Literal)) :-
    Literal =.. [v, Data|Arguments].
via_call(gapped, Handle, Data, [Gaps|Arguments], phrase_via(Handle, Literal)) :-
    Literal =.. [v, Gaps, Data|Arguments].

% The branches become a predicate over the variables that they share with the rest of the clause.
or_call(none, Unit, Branches, Outside, call(Key, Head)) :-
    shared_variables(Branches, Outside, [], Shared),
    compound_name_arguments(Head, v, Shared),
    part_key(Unit, plain, Head, Branches, Key).
or_call(lists(Style, S0-S, List-Rest), Unit, Branches, Outside, chained(Style, Key, Literal)) :-
    shared_variables(Branches, Outside-List-Rest, [S0, S], Shared),
    append(Shared, [S0, S], Parameters),
    append(Shared, [List, Rest], Arguments),
    Head =.. [v|Parameters],
    Literal =.. [v|Arguments],
    part_key(Unit, Style, Head, Branches, Key).

% Clauses share a part that they have in common, unless an error in it would have to name them.
part_key(Unit, Style, Head, Branches, Key) :-
    compound_name_arity(Head, _, Arity),
    maplist(branch_rule(Head), Branches, Rules),
    (   may_raise(Branches)
    ->  local_key(Unit, rules(Style, Arity, Rules), Key)
    ;   Key = rules(Style, Arity, Rules)
    ).

may_raise(Branches) :-
    member(Items, Branches),
    member(Item, Items),
    (   Item = or(Inner, _)
    ->  may_raise(Inner)
    ;   Item = assume(Proved, _, _, _, _)
    ->  Proved = items(_)
    ;   functor(Item, Kind, _),
        \+ memberchk(Kind, [word, pass, unify, hint, dif, show, aside, penalty, missing, param, cut,
                            call, chained])
    ),
    !.

branch_rule(Head, Items, Head-Items).

shared_variables(Inside, Outside, Excluded, Shared) :-
    term_variables(Inside, Inner),
    term_variables(Outside, Outer),
    findall(Inner, maplist(=(shared), Outer), [Marks]),
    marked(Inner, Marks, Excluded, Shared).

marked([], [], _, []).
marked([Variable|Variables], [Mark|Marks], Excluded, Shared) :-
    (   Mark == shared,
        \+ ( member(Other, Excluded), Other == Variable )
    ->  Shared = [Variable|Rest]
    ;   Shared = Rest
    ),
    marked(Variables, Marks, Excluded, Rest).

% Goals with only unifications between them run as one, so that constraints last from one to the next.
adjacent_goals(Items, First, Goal, Rest) :-
    (   until_next_goal(Items, Between, Second, After)
    ->  adjacent_goals(After, Second, Last, Later),
        join(Between, Last, Joined, Rest, Later),
        Goal = (First, Joined)
    ;   Goal = First,
        Rest = Items
    ).

until_next_goal([Item|Items], Between, Goal, After) :-
    (   Item = run(Goal)
    ->  Between = [],
        After = Items
    ;   functor(Item, Kind, _),
        memberchk(Kind, [show, aside, pass, unify, dif]),
        Between = [Item|Rest],
        until_next_goal(Items, Rest, Goal, After)
    ).

join([], Last, Last, Items, Items).
join([Item|Between], Last, Goal, Items, Tail) :-
    join(Between, Last, Later, More, Tail),
    (   as_goal(Item, Between, Later, First)
    ->  Goal = (First, Later),
        Items = More
    ;   Goal = Later,
        Items = [Item|More]
    ).

% A grammar's list may be passed on after the goals that do not look at it. In a plain clause, which
% shows the unification as an aside, the two sides may be anything.
as_goal(unify(A, B), _, _, unify_with_occurs_check(A, B)).
as_goal(dif(A, B), _, _, dif(A, B)).
as_goal(pass(A, B), Next, Later, Goal) :-
    (   Next = [aside(_)|_]
    ->  Goal = unify_with_occurs_check(A, B)
    ;   shared_variables(A-B, Later, [], [_|_]),
        Goal = (A = B)
    ).
