:- module(abduce_logical,
          [ is_logical/1                % @Goal
          ]).
:- set_module(base(system)).

/** <module> Library goals whose answers do not depend on how much is bound
*/

%!  is_logical(@Goal) is semidet.
%
%   An instance of Goal has just the matching solutions of Goal, unless that raises.

is_logical(Goal) :-
    callable(Goal),
    (   Goal = Module:Inner
    ->  ( Module == abduce_costs -> true ; is_logical(Inner) )
    ;   ( Goal = (First, Second) ; Goal = (First ; Second) )
    ->  is_logical(First),
        is_logical(Second)
    ;   functor(Goal, Name, _, _),
        logical_names(Names),
        memberchk(Name, Names)
    ->  true
    ).

logical_names([true, fail, =, unify_with_occurs_check, dif, functor, arg, =..]).
logical_names([is, <, >, =<, >=, =:=, =\=, between, succ, plus]).
logical_names([member, append, select, nth0, nth1, last, length, reverse, permutation]).
logical_names([atom_codes, atom_chars, atom_concat, atom_length, char_code, code_type, char_type]).
