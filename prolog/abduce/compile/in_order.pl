:- module(abduce_in_order,
          [ ordered_items//2            % +Items, +Tag
          ]).
:- set_module(base(system)).
:- use_module(effects, [needs_prolog_order/1]).
:- use_module(hazards, [suits_prolog/1]).
:- use_module(library(apply), [maplist/3]).

/** <module> Literals that the chart leaves to a direct run, with their proofs

Where a goal needs the chart, a literal in it may yet use state or attributed
variables, and need no chart itself. The rules on the way down to it get twins.
*/

%!  ordered_items(+Items:list, +Tag:pair)// is det.
%
%   Tag is Version-Module: that of the rules, and that of the query.

ordered_items([], _) -->
    [].
ordered_items([Item|Items], Tag) -->
    (   ordered_item(Item, Tag)
    ->  []
    ;   [Item]
    ),
    ordered_items(Items, Tag).

ordered_item(call(Key, Literal), Tag) -->
    ordered_call(Key, Literal, false, Tag, Twin, call(Twin, Literal)).
ordered_item(chained(Style, Key, Literal), Tag) -->
    { Style == grammar -> InGrammar = true ; InGrammar = false },
    ordered_call(Key, Literal, InGrammar, Tag, Twin, chained(Style, Twin, Literal)).
ordered_item(or(Branches, Lists), Tag) -->
    { maplist(ordered_branch(Tag), Branches, Ordered) },
    [or(Ordered, Lists)].
ordered_item(island(Items), Tag) -->
    ordered_items(Items, Tag).
ordered_item(assume(Proved, Module, Literal, Price, Origin), Tag) -->
    {   (   Proved = items(Items)
        ;   Proved = call(predicate(Home, _, _), Called),
            needs_prolog_order(Home:Called),
            Items = [Proved]
        ),
        ordered_branch(Tag, Items, Ordered)
    },
    [assume(items(Ordered), Module, Literal, Price, Origin)].
ordered_item(slash(Item, Gap), Tag) -->
    [slash(Item, Gap, Tag)].
ordered_item(across(Items), Tag) -->
    ordered_items(Items, Tag).
ordered_item(Construct, Tag) -->
    { Construct =.. [Kind, Item], memberchk(Kind, [overt, opaque, conjunct]) },
    ordered_items([Item], Tag).

ordered_branch(Tag, Items, Ordered) :-
    phrase(ordered_items(Items, Tag), Ordered).

ordered_call(Key, Literal, InGrammar, Tag, in_order(Tag, Key), OfTwin) -->
    (   { Key = predicate(Module, Name, Arity) }
    ->  { functor(Head, Name, Arity),
          needs_prolog_order(Module:Head),
          Tag = _-Viewer
        },
        (   { suits_prolog(Module:Head) }
        ->  [run(abduce_direct:subproof(Key, variant(full, Viewer, InGrammar), Literal, Node)), show(Node)]
        ;   [OfTwin]
        )
    ;   [OfTwin]
    ).
