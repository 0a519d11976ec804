:- module(abduce_gaps,
          [ holding/4,                  % +Items, +Unit, ?Gaps, -Alternatives
            with_gap/4                  % +Item, +Unit, +Gap, -Items
          ]).
:- set_module(base(system)).
:- use_module('../source/declarations', [declared/2]).
:- use_module(unit, [need_declarations/2]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, reverse/2]).

/** <module> Gaps (Haruno, Matsumoto and Nagao)

A phrase that holds gaps is derived by a twin of its non-terminal, whose
first argument lists exactly the gaps inside it, innermost first. A phrase
that holds none is derived by the non-terminal itself. So a phrase is built
once whichever fillers are open around it, and a gap is proposed only below
a `Cat/Gap`.
*/

%!  holding(+Items:list, +Unit:compound, ?Gaps:list, -Alternatives:list(list)) is det.
%
%   Alternatives are the ways in which the body Items holds Gaps, which is
%   not empty. They share their variables, so each must become a clause.

holding(Items, Unit, Gaps, Alternatives) :-
    (   append(Before, [Cut|After], Items),
        ( Cut = cut ; Cut = guard(_, _) )
    ->  holding(After, Unit, Gaps, Branches),
        append(Before, [Cut, or(Branches, none)], Committed),
        Alternatives = [Committed]
    ;   append(Before, [or(Branches, lists(_, Inner, Outer))|After], Items),
        Inner == Outer,
        has_conjunct(Branches)
    ->  phrase(foldl(in_place(Before, After), Branches), Bodies),
        maplist(branch_holding(Unit, Gaps), Bodies, Nested),
        append(Nested, Alternatives)
    ;   group_conjuncts(Items, Grouped),
        include(may_hold, Grouped, Holders),
        distribute(Holders, Grouped, Unit, Gaps, Alternatives)
    ).

% The conjuncts in a branch belong with those outside it.
has_conjunct(Branches) :-
    member(Items, Branches),
    member(Item, Items),
    (   Item = conjunct(_)
    ;   Item = or(Inner, _),
        has_conjunct(Inner)
    ),
    !.

may_hold(chained(_, _, _)).
may_hold(via(grammar, _, _, _)).
may_hold(or(_, lists(_, _, _))).
may_hold(slash(_, _)).
may_hold(overt(_)).
may_hold(opaque(_)).
may_hold(across(_)).

% From the first conjunct to the last is one holder.
group_conjuncts(Items, Grouped) :-
    (   once(append(Before, [conjunct(First)|Rest], Items))
    ->  reverse([conjunct(First)|Rest], Backwards),
        once(append(AfterBackwards, [conjunct(Last)|InnerBackwards], Backwards)),
        reverse([conjunct(Last)|InnerBackwards], Inner),
        reverse(AfterBackwards, After),
        append(Before, [across(Inner)|After], Grouped)
    ;   Grouped = Items
    ).

distribute([], _, _, _, []).
distribute([_|Others], Items, Unit, Gaps, Alternatives) :-
    (   Others == []
    ->  phrase(one_holder(Items, [], Unit, Gaps), Alternatives)
    ;   phrase(one_holder(Items, [unify(Gaps, [_])], Unit, Gaps), Singles),
        shared_out(Items, Others, Unit, Gaps, Splits, Shared),
        append([unify(Gaps, [_, _|_])|Splits], Shared, Several),
        Alternatives = [Several|Singles]
    ).

one_holder([], _, _, _) -->
    [].
one_holder([Item|After], Before, Unit, Gaps) -->
    (   { may_hold(Item) }
    ->  { item_holding(Item, Unit, Gaps, Ways) },
        foldl(in_place(Before, After), Ways)
    ;   []
    ),
    { append(Before, [Item], Passed) },
    one_holder(After, Passed, Unit, Gaps).

in_place(Before, After, Way) -->
    { append([Before, Way, After], Items) },
    [Items].

% Each holder takes a prefix of the gaps, and the last takes the rest.
shared_out([], _, _, _, [], []).
shared_out([Item|Items], Later, Unit, Gaps, Splits, [Taken|Shared]) :-
    (   \+ may_hold(Item)
    ->  Taken = Item,
        shared_out(Items, Later, Unit, Gaps, Splits, Shared)
    ;   Later = [_|Others]
    ->  Splits = [call_first(split, v(Own, Rest, Gaps, []))|More],
        holding_any(Item, Unit, Own, Taken),
        shared_out(Items, Others, Unit, Rest, More, Shared)
    ;   holding_any(Item, Unit, Gaps, Taken),
        Splits = [],
        Shared = Items
    ).

holding_any(Item, Unit, Gaps, or([[unify(Gaps, []), Item]|Branches], Lists)) :-
    item_holding(Item, Unit, Gaps, Ways),
    maplist(prefixed(unify(Gaps, [_|_])), Ways, Branches),
    item_lists(Item, Ends),
    Lists = lists(grammar, Ends, Ends).

prefixed(Item, Items, [Item|Items]).

item_lists(chained(_, _, Literal), Ends) :-
    Literal =.. [_|Arguments],
    last_two(Arguments, _, Ends).
item_lists(via(_, _, _, Arguments), Ends) :-
    last_two(Arguments, _, Ends).
item_lists(or(_, lists(_, _, Ends)), Ends).
item_lists(slash(Item, _), Ends) :- item_lists(Item, Ends).
item_lists(overt(Item), Ends) :- item_lists(Item, Ends).
item_lists(opaque(Item), Ends) :- item_lists(Item, Ends).
item_lists(across(Items), List-Rest) :-
    Items = [conjunct(First)|_],
    once(append(_, [conjunct(Last)], Items)),
    item_lists(First, List-_),
    item_lists(Last, _-Rest).

last_two(Arguments, Written, List-Rest) :-
    once(append(Written, [List, Rest], Arguments)).

%!  with_gap(+Item:compound, +Unit:compound, +Gap:callable, -Items:list) is det.
%
%   Items derive what Item does, with Gap missing from it.

with_gap(Item, Unit, Gap, Items) :-
    item_holding(Item, Unit, [Gap], Ways),
    (   Ways = [Only]
    ->  Items = Only
    ;   item_lists(Item, Ends),
        Items = [or(Ways, lists(grammar, Ends, Ends))]
    ).

item_holding(Item, Unit, Gaps, Ways) :-
    as_the_gap(Item, Unit, Gaps, Itself),
    inside(Item, Unit, Gaps, Inside),
    append(Itself, Inside, Ways).

as_the_gap(Item, Unit, Gaps, Ways) :-
    (   Item = opaque(Inner)
    ->  as_the_gap(Inner, Unit, Gaps, Ways)
    ;   Item = chained(_, predicate(Module, Name, Arity), Literal),
        need_declarations(Unit, Module),
        declared(Module, gap(Name, Arity))
    ->  Literal =.. [Name|Arguments],
        last_two(Arguments, Written, List-Rest),
        Category =.. [Name|Written],
        Ways = [[unify(Gaps, [Category]), pass(List, Rest), show(gap(Category))]]
    ;   Ways = []
    ).

inside(chained(_, Key, Literal), _, Gaps, [[chained(grammar, gapped(Key), Twin)]]) :-
    Literal =.. [Name|Arguments],
    Twin =.. [Name, Gaps|Arguments].
inside(via(_, Closure, Needed, Arguments), _, Gaps, [[via(gapped, Closure, Needed, [Gaps|Arguments])]]).
inside(or(Branches, Lists), Unit, Gaps, [[or(All, Lists)]]) :-
    maplist(branch_holding(Unit, Gaps), Branches, Nested),
    append(Nested, All).
inside(slash(Item, Gap), Unit, Gaps, Ways) :-
    item_holding(Item, Unit, [Gap|Gaps], Ways).
inside(overt(Item), Unit, Gaps, Ways) :-
    inside(Item, Unit, Gaps, Ways).
inside(opaque(_), _, _, []).
inside(across(Items), Unit, Gaps, [Held]) :-
    maplist(conjunct_holding(Unit, Gaps), Items, Held).

branch_holding(Unit, Gaps, Items, Alternatives) :-
    holding(Items, Unit, Gaps, Alternatives).

conjunct_holding(Unit, Gaps, Item, Held) :-
    (   Item = conjunct(Inner)
    ->  item_holding(Inner, Unit, Gaps, Ways),
        item_lists(Inner, Ends),
        Held = or(Ways, lists(grammar, Ends, Ends))
    ;   Held = Item
    ).
