:- module(abduce_formats_mef,
          [ read_mef/3                  % +Paths, +Options, -Events
          ]).
:- set_module(base(system)).
:- use_module(common_cause, [group_events/5]).
:- use_module(expression, [attribute/3, expression_value/3]).
:- use_module(input, [decimal/2, must_be_acyclic/1, refuse/3, unique_names/2]).
:- use_module(xml, [read_xml/3]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Fault trees in the Open-PSA Model Exchange Format

A definition is defined(Place, Space, Name, Scope, Element, Value), where Space is
`event` or `parameter` and Scope lists the containers from the outermost. A public
one is known by its name, and a private one by its whole path, with dots. Value is
bound when a parameter is first needed.
*/

%!  read_mef(+Paths:list(atom), +Options:list, -Events:list(pair)) is det.
%
%   Events has Name-gate(Formula), Name-house(Boolean), Name-basic(Probability) and
%   Name-causes(Pairs), with a Cause-Probability for each. A formula is event(Name),
%   `true`, `false` or Connective-Formulas.

read_mef(Paths, Options, Events) :-
    foldl(file_definitions(Options), Paths, Definitions, []),
    foldl(keys, Definitions, Keyed, []),
    unique_names(Keyed, Names),
    foldl(uses(Names), Definitions, Uses, []),
    must_be_acyclic(Uses),
    foldl(events(Names), Definitions, Events, []).

file_definitions(Options, Path) -->
    { read_xml(Path, Options, Root),
      Root = element(Place, Name, _, _),
      ( Name == 'opsa-mef' -> true ; refuse(Place, 'expected opsa-mef, but found ~w', [Name]) ),
      content(Root, Children),
      forall(descendant(Children, Element), must_be_in_hours(Element))
    },
    foldl(definitions([], public), Children).

must_be_in_hours(element(Place, _, Attributes, _)) :-
    (   memberchk(unit=Unit, Attributes),
        memberchk(Unit, [years, 'years-1', fit])
    ->  refuse(Place, 'the unit ~w is not supported; give times and rates in hours', [Unit])
    ;   true
    ).

content(element(_, _, _, All), Children) :-
    exclude(is_remark, All, Children).

is_remark(element(_, Name, _, _)) :-
    memberchk(Name, [label, attributes]).

definitions(Scope, Outer, Element) -->
    { Element = element(Place, Tag, Attributes, _),
      content(Element, Children),
      ( memberchk(role=Role, Attributes) -> true ; Role = Outer )
    },
    (   { Tag == 'model-data' }
    ->  foldl(definitions(Scope, Role), Children)
    ;   { memberchk(Tag, ['define-fault-tree', 'define-component']) }
    ->  { attribute(Element, name, Name), append(Scope, [Name], Inner) },
        foldl(definitions(Inner, Role), Children)
    ;   { space(Tag, Space) }
    ->  definition(Space, Scope, Role, element(Place, Tag, Attributes, Children)),
        (   { Space == group }
        ->  { only_child(Element, members, element(_, _, _, Members)) },
            foldl(definition(event, Scope, Role), Members)
        ;   []
        )
    ;   { refuse(Place, '~w is not supported', [Tag]) }
    ).

space('define-gate', event).
space('define-basic-event', event).
space('define-house-event', event).
space('define-parameter', parameter).
space('define-CCF-group', group).

definition(Space, Scope, Role, Element) -->
    { attribute(Element, name, Own),
      arg(1, Element, Place),
      ( Role == (private) -> path(Scope, Own, Name) ; Name = Own )
    },
    [defined(Place, Space, Name, Scope, Element, _)].

path(Scope, Name, Path) :-
    append(Scope, [Name], Parts),
    atomic_list_concat(Parts, '.', Path).

keys(Definition) -->
    { Definition = defined(_, Space, Name, Scope, Element, _),
      attribute(Element, name, Own),
      path(Scope, Own, Path)
    },
    [(Space:Name)-Definition],
    ( { Path == Name } -> [] ; [(Space:Path)-Definition] ).

only_child(element(Place, Parent, _, Children), Tag, Child) :-
    findall(Found, ( member(Found, Children), arg(2, Found, Tag) ), All),
    ( All = [Child] -> true ; refuse(Place, '~w must have one ~w', [Parent, Tag]) ).

reference(Tag, Space) :-
    ( Tag == parameter -> Space = Tag ; memberchk(Tag, [event, gate, 'basic-event', 'house-event']), Space = event ).

% The innermost container comes first.
resolved(Names, Scope, Element, Definition) :-
    Element = element(Place, Tag, _, _),
    reference(Tag, Space),
    attribute(Element, name, Name),
    (   outwards(Scope, Container),
        path(Container, Name, Path),
        get_assoc(Space:Path, Names, Definition)
    ->  true
    ;   refuse(Place, '~w is not defined', [Name])
    ).

outwards(Scope, Scope).
outwards(Scope, Container) :-
    once(append(Outer, [_], Scope)),
    outwards(Outer, Container).

uses(Names, defined(Place, Space, Name, Scope, element(_, _, _, Children), _)) -->
    { findall(Kind:Used,
              ( descendant(Children, Element), resolved(Names, Scope, Element, defined(_, Kind, Used, _, _, _)) ),
              All)
    },
    [(Space:Name)-uses(Place, All)].

descendant(Elements, Found) :-
    member(Element, Elements),
    ( Found = Element ; arg(4, Element, Children), descendant(Children, Found) ).

events(Names, defined(Place, _, Name, Scope, Element, _)) -->
    { Element = element(_, Tag, _, Children) },
    (   { Tag == 'define-gate' }
    ->  { sole(Children, Place, Name, Child), formula(Names, Scope, Child, Formula) },
        [Name-gate(Formula)]
    ;   { Tag == 'define-house-event' }
    ->  { Children == [] -> Value = false ; sole(Children, Place, Name, Child), constant(Child, Value) },
        [Name-house(Value)]
    ;   { Tag == 'define-basic-event' }
    ->  { probability(Names, Scope, Name, Element, Probability) },
        [Name-basic(Probability)]
    ;   { Tag == 'define-CCF-group' }
    ->  common_cause(Names, Scope, Name, Element)
    ;   []
    ).

sole(Children, Place, Name, Child) :-
    ( Children = [Child] -> true ; refuse(Place, '~w must have one formula or expression', [Name]) ).

constant(Element, Value) :-
    attribute(Element, value, Value),
    Element = element(Place, Tag, _, _),
    (   Tag == constant,
        memberchk(Value, [true, false])
    ->  true
    ;   refuse(Place, 'expected a constant that is true or false', [])
    ).

formula(Names, Scope, Element, Formula) :-
    Element = element(Place, Tag, _, Children),
    length(Children, Count),
    (   reference(Tag, event)
    ->  resolved(Names, Scope, Element, defined(_, _, Name, _, _, _)),
        Formula = event(Name)
    ;   Tag == constant
    ->  constant(Element, Formula)
    ;   connective(Tag, Element, Connective, Least-Most)
    ->  ( between(Least, Most, Count) -> true ; refuse(Place, '~w has the wrong number of arguments', [Tag]) ),
        maplist(formula(Names, Scope), Children, Formulas),
        Formula = Connective-Formulas
    ;   refuse(Place, '~w is not supported in a gate', [Tag])
    ).

connective(Tag, _, Tag, 1-inf) :-
    memberchk(Tag, [and, or, nand, nor, xor, iff]).
connective(not, _, nor, 1-1).
connective(imply, _, imply, 2-2).
connective(atleast, Element, between(Least, Most), Least-1000) :-
    bound(Element, min, Least),
    arg(4, Element, Children),
    length(Children, Most).
connective(cardinality, Element, between(Least, Most), Least-1000) :-
    bound(Element, min, Least),
    bound(Element, max, Most),
    ( Least =< Most -> true ; arg(1, Element, Place), refuse(Place, 'min is above max', []) ).

bound(Element, Name, Count) :-
    attribute(Element, Name, Text),
    (   decimal(Text, Float),
        Count is truncate(Float),
        Count =:= Float,
        Count >= 0
    ->  true
    ;   arg(1, Element, Place),
        refuse(Place, '~w must be a whole number, not ~w', [Name, Text])
    ).

probability(Names, Scope, Name, element(Place, _, _, Children), Value) :-
    sole(Children, Place, Name, Expression),
    expression_value(Expression, parameter_value(Names, Scope), Value),
    (   Value >= 0,
        Value =< 1
    ->  true
    ;   refuse(Place, '~w has ~w for a probability', [Name, Value])
    ).

parameter_value(Names, Outer, Reference, Value) :-
    resolved(Names, Outer, Reference, defined(Place, _, Name, Scope, element(_, _, _, Children), Value)),
    (   nonvar(Value)
    ->  true
    ;   sole(Children, Place, Name, Expression),
        expression_value(Expression, parameter_value(Names, Scope), Value)
    ).

common_cause(Names, Scope, Name, Element, Events, Rest) :-
    Element = element(Place, _, _, Children),
    attribute(Element, model, Model),
    only_child(Element, members, element(_, _, _, References)),
    maplist(formula(Names, Scope), References, Wrapped),
    maplist(arg(1), Wrapped, Members),
    only_child(Element, distribution, Distribution),
    probability(Names, Scope, Name, Distribution, Total),
    findall(Factor, ( descendant(Children, Factor), arg(2, Factor, factor) ), Elements),
    maplist(factor(Names, Scope, Name), Elements, Factors),
    group_events(group(Place, Name, Model), Members, Total, Factors, Own),
    append(Own, Rest, Events).

factor(Names, Scope, Name, Element, Level-Value) :-
    arg(3, Element, Attributes),
    ( memberchk(level=_, Attributes) -> bound(Element, level, Level) ; true ),
    probability(Names, Scope, Name, Element, Value).
