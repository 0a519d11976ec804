:- module(abduce_special,
          [ special//4,                 % +Goal, +Context, +Cursor, -Next
            only_assumed//3,            % +Literal, +Price, +Unit
            path_items//6,              % +Body, +Given, ?Said, ?ArcsAndCost, +Shown, +Context
            price_items//4              % +Owner, +Module, +Cost, -Price
          ]).
:- set_module(base(system)).
:- use_module(gap_constructs, [gap_items//6, raw_gap_construct//6, undeclared_gap//1]).
:- use_module('../body',
              [ by_prolog//4, clause_items//3, goal_items//4, late//6, literal//5, on_list//5,
                phrase_item/5, qualified_literal//4, without_data//4
              ]).
:- use_module('../cursor', [cursor_after/3, takes_cursor/3]).
:- use_module('../hazards', [choice_goal/4, note_annotated/1, suits_prolog/1]).
:- use_module('../reach', [is_old_library/1]).
:- use_module('../higher_order', [closure_count/2, commits_in_library/1, lambda_body/3]).
:- use_module('../../source/loading', [is_gap_construct/1]).
:- use_module('../../source/costs', []).
:- use_module('../../source/params', [param_name/3]).
:- use_module('../../source/price', [price/2, is_constant_price/1, is_fixed_formula/1]).
:- use_module('../skeleton', [skeleton//2]).
:- use_module('../unit', [goal_class/4, local_key/3, need_all_reached/2]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(readutil), []).
:- use_module(library(terms), [mapsubterms/3]).

/** <module> Annotations, and the library predicates that the chart runs itself
*/

%!  special(+Goal:callable, +Context:compound, +Cursor, -Next)// is nondet.
%
%   The first solution counts. Fails where Prolog should run Goal after all.

special(dif(A, B), _, Cursor, Cursor) -->
    [dif(A, B), show(called(dif(A, B)))].
special(penalty(Cost), in(_, Module, _, Owner), Cursor, Cursor) -->
    price_items(Owner, Module, Cost, Price),
    [penalty(Price), show(penalty(Price))].
special($(Literal, Cost), Context, Cursor, Next) -->
    assumption(Literal, Cost, Context),
    { cursor_after(Literal, Cursor, Next) }.
special($(Conjunct, Cost, List, Rest), Context, Cursor, Next) -->
    { subsumes_term(conjunct(_), Conjunct), Conjunct = conjunct(Body) },
    raw_gap_construct(conjunct($(Body, Cost)), List, Rest, Context, Cursor, Next).
special($(Body, Cost, List, Rest), Context, Cursor, Next) -->
    { phrase_item(Body, Context, S0, S, Present),
      Context = in(_, Module, _, Owner),
      price_items(Owner, Module, Cost, Price, Absent,
                  [pass(S0, S), missing(Price), show(missing(Body, Price))])
    },
    on_list(or([[Present], Absent], lists(grammar, S0-S, List-Rest)), List, Rest, Cursor, Next).
special(one_of(Key, Value, Alternatives), in(_, Module, _, _), Cursor, Cursor) -->
    { Literal = chosen(Key, Value),
      choice_goal(one_of(Key, Value, Alternatives), Module, Price, Goal)
    },
    [ choice(Goal),
      assume(call(predicate(abduce_choice, chosen, 2), Literal), abduce_choice, Literal, Price, annotated(free))
    ].
special(lattice_phrase(Body, Given, Said), Context, Cursor, Cursor) -->
    path_items(Body, Given, Said, Arcs-Cost, [show(called(lattice_path(Arcs))), show(penalty(Cost))],
               Context).
special(Goal, Context, Cursor, Next) -->
    { reads_input(Goal, Body, Codes, Read),
      Context = in(Unit, Module, _, _)
    },
    (   { suits_prolog(Module:phrase(Body, _)) }
    ->  { need_all_reached(Unit, Module:phrase(Body, _)) },
        by_prolog(Goal, Context, Cursor, Next)
    ;   [run(Read)],
        goal_items(phrase(Body, Codes), Context, Cursor, Next)
    ).
special(gap_construct(Module:Construct, List, Rest), in(Unit, _, Style, Owner), Cursor, Next) -->
    gap_items(Construct, List, Rest, in(Unit, Module, Style, Owner), Cursor, Next).
special(/(Category, Gap, _, _), _, Cursor, Cursor) -->
    { is_gap_construct(Category/Gap) },
    undeclared_gap(Gap).
special(foreach(Generator, Element, List, Rest), Context, Cursor, Next) -->
    special(foreach(Generator, Element, [], List, Rest), Context, Cursor, Next).
special(foreach(Generator, Element, Separator, List, Rest), Context, Cursor, Next) -->
    { arg(2, Context, Module) },
    [run(abduce_higher_order:foreach_bodies(Module:Generator, Module:Element, Module:Separator, Bodies))],
    goal_items(apply:foldl(phrase, Bodies, List, Rest), Context, Cursor, Next).
special(Goal, Context, Cursor, Next) -->
    { lambda_body(Goal, Copy, Body) },
    [run(Copy)],
    goal_items(Body, Context, Cursor, Next).
special(Goal, Context, Cursor, Next) -->
    { closure_count(Goal, Count),
      Goal =.. [Name|Arguments],
      length(Closures, Count),
      append(Closures, Data, Arguments)
    },
    higher_order(Name, Closures, Data, Goal, Context, Cursor, Next).

%!  path_items(+Body, +Given, ?Said, ?ArcsAndCost:pair, +Shown:list, +Context:compound)// is det.
%
%   Body parses the words Said of a path through the input Given. The chart
%   takes one of the two branches, by whether anything needs a real list.

path_items(Body, Given, Said, Arcs-Cost, Shown, Context) -->
    without_data(Body, Context, Skeleton, Inner),
    [unify(Input, Given)],
    (   { var(Said) }
    ->  { Words = Said }
    ;   [unify(Words, Said)]
    ),
    { phrase_item(Skeleton, Inner, Start, End, OnStates),
      phrase_item(Skeleton, Inner, Words, [], OnList),
      (   sub_var(Words, Skeleton)
      ->  Needed = needed(Words)
      ;   Needed = Words
      ),
      Parsed = [enter(0, Input, Needed, Start), island([OnStates]), leave(End, Arcs, Cost)|Shown],
      Listed = [ enter(1, Input, Needed, Start), call(spell, v(Words, Arcs, Cost, Start, [])),
                 island([OnList])|Shown ]
    },
    [or([Parsed, Listed], none)].

% The chart needs the whole input at once. Prolog reads it lazily, so it keeps the grammars that suit it.
reads_input(phrase_from_file(Body, File), Body, Codes, read_util:read_file_to_codes(File, Codes, [])).
reads_input(phrase_from_file(Body, File, Options), Body, Codes,
            read_util:read_file_to_codes(File, Codes, Options)).
reads_input(phrase_from_stream(Body, Stream), Body, Codes, abduce_special:codes_ahead(Stream, Codes)).

% The goal may run more than once, so it leaves the stream as it is.
:- public codes_ahead/2.

codes_ahead(Stream, Codes) :-
    between(12, inf, Power),
    Length is 1<<Power,
    peek_string(Stream, Length, Text),
    string_length(Text, Found),
    Found < Length,
    !,
    string_codes(Text, Codes).

higher_order(Name, Closures, Data, Goal, Context, Cursor, Next) -->
    { Context = in(Unit, Module, Style, _) },
    (   { member(Closure, Closures), strip_module(Closure, _, Plain), var(Plain) }
    ->  { Partial =.. [Name|Closures] },
        late(Partial, closures(Closures), Data, Context, Cursor, Next)
    ;   { commits_in_library(Goal), suits_prolog(Module:Goal) }
    ->  { need_all_reached(Unit, Module:Goal) },
        by_prolog(Goal, Context, Cursor, Next)
    ;   { maplist(in_module(Module), Closures, Qualified) },
        foldl(skeleton, Qualified, Skeletons),
        { term_variables(Skeletons, Variables),
          append(Variables, Data, Arguments),
          Literal =.. [v|Arguments],
          length(Data, Count),
          (   takes_cursor(Goal, Cursor, _)
          ->  Inner = Style
          ;   Inner = plain
          ),
          local_key(Unit, library(Inner, Name, Skeletons, Count), Key)
        },
        literal(chart(Key), Literal, Context, Cursor, Next)
    ).

in_module(Outer, Closure, Module:Plain) :-
    strip_module(Outer:Closure, Module, Plain).

%!  price_items(+Owner, +Module:atom, +Cost, -Price)// is det.
%
%   A cost that is wrong raises its error when its literal is reached.

price_items(Owner, Module, Written, Price) -->
    inheritance(Owner, Written, Cost),
    evaluation(price_in(Owner, Module, Cost, Price)).

inheritance(Owner, Written, Cost) -->
    (   { compound(Written) ; Written == inherited },
        { mapsubterms(heir(Inherited), Written, Cost),
          Cost \== Written
        }
    ->  [inherit(Inherited), run(abduce_costs:must_inherit(Owner, Inherited))]
    ;   { Cost = Written }
    ).

heir(Inherited, Term, Inherited) :-
    Term == inherited.

evaluation(Goal) -->
    { Goal =.. [_, Owner, Module, Cost, Price] },
    (   { ground(Cost), param_name(Module, Cost, Name) }
    ->  [param(Name, Price)]
    ;   { is_constant_price(Cost), catch(price(Cost, Price), error(_, _), fail) }
    ->  []
    ;   { ground(Owner), is_fixed_formula(Cost) }
    ->  [param(formula(Owner, Module, Cost), Price)]
    ;   [run(abduce_costs:Goal)]
    ).

assumption(Qualified, Written, Context) -->
    { Context = in(Unit, Outer, _, Owner),
      strip_module(Outer:Qualified, Module, Literal)
    },
    (   { var(Literal) ; Literal = _:_ }
    ->  late($(Qualified, Written), Qualified, [], Context, none, _)
    ;   { \+ callable(Literal) }
    ->  goal_items(Literal, Context, none, _)
    ;   inheritance(Owner, Written, Cost),
        evaluation(literal_price_in(Owner, Outer, Cost, Price)),
        { goal_class(Unit, Module, Literal, Class),
          term_variables(Literal, Known),
          (   term_variables(Literal-Cost, All), All == Known
          ->  Origin = annotated(fixed)
          ;   Origin = annotated(free)
          )
        },
        proof_of(Class, Literal, in(Unit, Module, plain, Owner), Proved, Home),
        { memberchk(Owner, [query, none]), Class = chart(predicate(_, Name, Arity)), current_predicate(Home:Name/Arity)
        ->  note_annotated(Home:Name/Arity)
        ;   true
        },
        [assume(Proved, Home, Literal, Price, Origin)]
    ).

%!  only_assumed(+Literal:compound, +Price:number, +Unit)// is det.

only_assumed(Qualified, Price, Unit) -->
    { strip_module(Qualified, Module, Literal),
      goal_class(Unit, Module, Literal, Class),
      proof_of(Class, Literal, in(Unit, Module, plain, none), _, Home, _, [])
    },
    [assume(none, Home, Literal, Price, annotated(fixed))].

proof_of(Class, Literal, Context, Proved, Home) -->
    (   { Class = chart(Key) }
    ->  { Proved = call(Key, Literal), arg(1, Key, Home) }
    ;   { Class = meta(Key, Specification) }
    ->  qualified_literal(Specification, Literal, Context, Qualified),
        { Proved = call(Key, Qualified), arg(1, Key, Home) }
    ;   { Class = prolog(Library), is_old_library(Library) }
    ->  { Proved = none, arg(2, Context, Home) }
    ;   without_data(Literal, Context, Skeleton, Inner),
        { clause_items(Skeleton, Inner, none, Items, []),
          Proved = items(Items),
          ( Class = prolog(Home) -> true ; Home = system )
        }
    ).
