:- module(abduce_incremental,
          [ depend_on_incremental/0
          ]).
:- set_module(base(system)).
:- use_module('../compile/cache', [findall_noted/4]).
:- use_module('../compile/reach', [user_module/1]).
:- use_module('../host/private', [add_table_dependency/1, is_filling_table/0, predicate_attribute/3]).
:- use_module(library(lists), [member/2]).

/** <module> Queries inside incremental tables
*/

%!  depend_on_incremental is det.
%
%   The chart reads clauses without calling them, so a table that is being filled
%   would not know what it rests on. Through call/N that may be any incremental
%   predicate, so the table depends on them all.

depend_on_incremental :-
    (   is_filling_table
    ->  findall_noted(incremental, Found, incremental_head(Found), Heads),
        forall(member(Head, Heads), add_table_dependency(Head))
    ;   true
    ).

incremental_head(Module:Head) :-
    user_module(Module),
    current_predicate(_, Module:Head),
    predicate_attribute(Module:Head, dynamic, 1),
    predicate_property(Module:Head, incremental).
