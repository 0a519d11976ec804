:- module(abduce_gap_constructs,
          [ raw_gap_construct//6,       % +Construct, ?List, ?Rest, +Context, +Cursor, -Next
            gap_items//6,               % +Construct, ?List, ?Rest, +Context, +Cursor, -Next
            undeclared_gap//1           % +Gap
          ]).
:- set_module(base(system)).
:- use_module('../body', [extended/3, late//6, on_list//5, phrase_item/5]).
:- use_module('../../source/declarations', [declared/2]).
:- use_module('../../source/loading', [is_gap_construct/1]).
:- use_module('../unit', [goal_class/4, need_declarations/2]).

/** <module> Cat/Gap, island//1 and the others, as items for gaps.pl
*/

%!  raw_gap_construct(+Construct, ?List, ?Rest, +Context:compound, +Cursor, -Next)// is semidet.
%
%   Fails in a module that declares no gap, where these names are the user's.

raw_gap_construct(Construct, List, Rest, Context, Cursor, Next) -->
    { Context = in(Unit, Module, _, _),
      is_gap_construct(Construct),
      need_declarations(Unit, Module),
      declared(Module, gaps)
    },
    gap_items(Construct, List, Rest, Context, Cursor, Next).

%!  gap_items(+Construct:compound, ?List, ?Rest, +Context:compound, +Cursor, -Next)// is det.

gap_items(Category/Qualified, List, Rest, Context, Cursor, Next) -->
    !,
    { Context = in(Unit, Outer, _, _),
      strip_module(Outer:Qualified, Module, Gap)
    },
    (   { var(Gap) }
    ->  late(Category/Qualified, Gap, [List, Rest], Context, Cursor, Next)
    ;   { is_gap_category(Unit, Module, Gap) }
    ->  { phrase_item(Category, Context, List, Rest, Item) },
        on_list(slash(Item, Gap), List, Rest, Cursor, Next)
    ;   undeclared_gap(Gap),
        { Next = Cursor }
    ).
gap_items(Construct, List, Rest, Context, Cursor, Next) -->
    { Construct =.. [Name, Body],
      phrase_item(Body, Context, List, Rest, Item),
      (   Name == island
      ->  Wrapped = island([Item])
      ;   Wrapped =.. [Name, Item]
      )
    },
    on_list(Wrapped, List, Rest, Cursor, Next).

is_gap_category(Unit, Module, Gap) :-
    callable(Gap),
    extended(Gap, [_, _], Literal),
    goal_class(Unit, Module, Literal, chart(predicate(Home, Name, Arity))),
    need_declarations(Unit, Home),
    declared(Home, gap(Name, Arity)),
    !.

%!  undeclared_gap(+Gap)// is det.

undeclared_gap(Gap) -->
    { (   callable(Gap)
      ->  functor(Gap, Name, Arity),
          Culprit = Name//Arity
      ;   Culprit = Gap
      )
    },
    [run(throw(error(existence_error(gap_category, Culprit),
                     context(_, 'declare it with :- gap_category'))))].
