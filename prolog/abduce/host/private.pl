:- module(abduce_private,
          [ predicate_attribute/3,      % +Head, +Name, -Value
            list_length/2,              % @List, -Length
            has_table_modes/1,          % +Head
            has_goal_expansion/0,
            is_filling_table/0,
            add_table_dependency/1,     % +Head
            inference_limit/1,          % -Limit
            set_inference_limit/1       % +Limit
          ]).
:- set_module(base(system)).

/** <module> All that this pack asks of SWI-Prolog's private predicates

Each has a test in test/test_private.pl, which shows when a release changes it.
*/

%!  predicate_attribute(+Head:compound, +Name:atom, -Value) is semidet.
%
%   Unlike predicate_property/2, this never autoloads, and takes a third of the time.

predicate_attribute(Head, Name, Value) :-
    '$get_predicate_attribute'(Head, Name, Value).

%!  list_length(@List, -Length:nonneg) is det.
%
%   Counts the cells of any term, so a partial list is not extended.

list_length(List, Length) :-
    '$skip_list'(Length, List, _).

%!  has_table_modes(+Head:compound) is semidet.
%
%   Head is tabled in its own module.

has_table_modes(Module:Head) :-
    Module:'$table_mode'(Head, Variant, _),
    Variant \== Head.

%!  has_goal_expansion is semidet.
%
%   Some module on the path of the one being loaded expands goals.

has_goal_expansion :-
    '$def_modules'([goal_expansion/4, goal_expansion/2], [_|_]).

%!  is_filling_table is semidet.
%
%   This thread runs a clause of a tabled predicate.

is_filling_table :-
    '$tbl_scc'(_).

%!  add_table_dependency(+Head:compound) is det.
%
%   The table that is being filled goes stale when a clause for Head, which is incremental, changes.

add_table_dependency(Head) :-
    '$idg_add_dyncall'(Head).

%!  inference_limit(-Limit:integer) is det.
%!  set_inference_limit(+Limit:integer) is det.
%
%   Limit is the count of inferences at which call_with_inference_limit/3 would stop its goal.

inference_limit(Limit) :-
    '$inference_limit'(0x3fffffffffffffff, Limit),
    set_inference_limit(Limit).

set_inference_limit(Limit) :-
    ( '$inference_limit_false'(Limit) -> true ; true ).
