:- module(abduce_options,
          [ options_settings/4,         % +Caller, +Options, ?Cost, -Settings
            own_settings/4,             % +Caller, +Options, -Own, -Settings
            option_list/2,              % +Options, -List
            default_settings/1            % -Settings
          ]).
:- set_module(base(system)).
:- use_module('../source/price', [price/2]).
:- use_module(option_table, [takes_option/2]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [member/2, reverse/2]).

/** <module> Checking options, and filling in their defaults
*/

%!  default_settings(-Settings:dict) is det.
%
%   Settings has a key for each option.

default_settings(settings{strategy: best_first, distinct: explanation, minimal: none, max_cost: none,
                      max_depth: none, time_limit: none, status: none, threads: 1, repair: none,
                      max_edges: none, memory_limit: Bytes, statistics: none, assumes: 1,
                      checks: 1, proof: full, progress: false, deadline: none, keeper: none,
                      margin: none}) :-
    current_prolog_flag(table_space, Bytes).

%!  options_settings(+Caller:compound, +Options:list, ?Cost:number, -Settings:dict) is det.
%
%   The first of two options counts, and a bound Cost also limits the search.

options_settings(Caller, Options, Cost, Settings) :-
    (   var(Cost)
    ->  checked_settings(abduce:Caller, Options, Settings)
    ;   must_be(number, Cost),
        checked_settings(abduce:Caller, Options, Given),
        limit_cost(Cost, Given, Settings)
    ).

checked_settings(Caller, Options, Given) :-
    default_settings(Defaults),
    (   Options == []
    ->  Given = Defaults
    ;   catch(add_options(Options, Defaults, Given), error(Formal, context(Place, Message)),
              ( ignore(Place = Caller), throw(error(Formal, context(Place, Message))) ))
    ).

%!  own_settings(+Caller:compound, +Options:list, -Own:list, -Settings:dict) is det.
%
%   Settings has those of the Options that abduce/4 takes too, and Own the others.

own_settings(Caller, Options, Own, Settings) :-
    option_list(Options, List),
    maplist(plain_option, List, Plain),
    Caller = _:Predicate,
    (   member(Other, Plain),
        \+ is_taken(Predicate, Other)
    ->  throw(error(domain_error(abduce_option, Other), context(Caller, _)))
    ;   partition(is_taken(abduce/4), Plain, Shared, Own),
        checked_settings(Caller, Shared, Settings)
    ).

plain_option(Option, Plain) :-
    must_be(nonvar, Option),
    (   Option = (Name = Value),
        atom(Name)
    ->  Plain =.. [Name, Value]
    ;   Plain = Option
    ).

is_taken(Predicate, Option) :-
    compound(Option),
    compound_name_arity(Option, Name, 1),
    once(takes_option(Predicate, Name)).

add_options(Given, Defaults, Settings) :-
    option_list(Given, Options),
    reverse(Options, LastFirst),
    foldl(add_option, LastFirst, Defaults, Settings).

%!  option_list(+Options, -List:list) is det.
%
%   Options is a list or a dict.

option_list(Options, List) :-
    (   is_dict(Options)
    ->  findall(Name, get_dict(Name, Options, _), Names),
        maplist(dict_option(Options), Names, List)
    ;   must_be(list, Options),
        List = Options
    ).

dict_option(Dict, Name, Name = Value) :-
    get_dict(Name, Dict, Value).

add_option(Option, Settings0, Settings) :-
    must_be(nonvar, Option),
    (   (   Option = (Name = Given)
        ->  true
        ;   compound(Option),
            compound_name_arguments(Option, Name, [Given])
        ),
        atom(Name),
        catch(setting(Name, Given, Value), error(Formal, _), in_option(Formal, Name))
    ->  put_dict(Name, Settings0, Value, Settings)
    ;   domain_error(abduce_option, Option)
    ).

in_option(Formal, Name) :-
    format(atom(Message), 'in the option ~w', [Name]),
    throw(error(Formal, context(_, Message))).

setting(strategy, Strategy, Strategy) :-
    must_be(nonvar, Strategy),
    (   Strategy = beam(Width)
    ->  must_be(positive_integer, Width)
    ;   one_of([best_first, ordered, exhaustive], strategy, Strategy)
    ).
setting(distinct, What, What) :-
    one_of([explanation, answer, proof], distinct, What).
setting(minimal, Qualified, pattern(Pattern)) :-
    must_be(acyclic, Qualified),
    strip_module(Qualified, _, Plain),
    (   subsumes_term($(_, _), Plain)
    ->  domain_error(literal_without_price, Plain)
    ;   copy_term_nat(Plain, Pattern)
    ).
setting(proof, What, What) :-
    one_of([full, assumptions], proof, What).
setting(progress, Flag, Flag) :-
    must_be(boolean, Flag).
setting(max_cost, Expression, Cost) :-
    Value is Expression,
    (   Value =:= Value
    ->  Cost is float(max(-1.0e300, min(Value, 1.0e300)))
    ;   domain_error(number, Expression)
    ).
setting(max_depth, Depth, Depth) :-
    must_be(nonneg, Depth).
setting(time_limit, Given, none) :-
    ( Given == inf ; Given == infinite ),
    !.
setting(time_limit, Given, Seconds) :-
    must_be(number, Given),
    (   Given >= 0
    ->  Seconds is float(min(Given, 1.0e9))
    ;   domain_error(not_less_than_zero, Given)
    ).
setting(status, Status, wanted(Status)).
setting(threads, Count, Count) :-
    must_be(positive_integer, Count).
setting(repair, Edits, costs(Insert, Delete, Replace)) :-
    must_be(list, Edits),
    forall(member(Edit, Edits), must_be_edit(Edit)),
    edit_cost(insert, Edits, Insert),
    edit_cost(delete, Edits, Delete),
    edit_cost(replace, Edits, Replace).
setting(max_edges, Count, Count) :-
    must_be(nonneg, Count).
setting(memory_limit, Bytes, Bytes) :-
    must_be(nonneg, Bytes).
setting(statistics, Dict, wanted(Dict)).

one_of(Values, Domain, Value) :-
    must_be(nonvar, Value),
    (   memberchk(Value, Values)
    ->  true
    ;   domain_error(Domain, Value)
    ).

must_be_edit(Edit) :-
    one_of([insert(_), delete(_), replace(_)], repair_edit, Edit).

edit_cost(Name, Edits, Price) :-
    Edit =.. [Name, Cost],
    (   memberchk(Edit, Edits),
        price(Cost, Finite)
    ->  Price = Finite
    ;   Price = none
    ).

limit_cost(Cost, Settings0, Settings) :-
    get_dict(max_cost, Settings0, Limit),
    (   Cost =:= Cost,
        ( Limit == none -> true ; Cost < Limit )
    ->  setting(max_cost, Cost, Tighter),
        put_dict(max_cost, Settings0, Tighter, Settings)
    ;   Settings = Settings0
    ).
