:- module(abduce_replace,
          [ replace_clauses/3,          % +File, +Module, +Clauses
            is_from_another_file/2      % +File, +Indicator
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).

/** <module> The clauses that a file in another language has put in a module
*/

:- dynamic file_clause/3.               % File, Module, Reference

%!  replace_clauses(+File:atom, +Module:atom, +Clauses:list) is det.
%
%   Clauses take the place of those from the last load of File. Other threads
%   never see half a program.

replace_clauses(File, Module, Clauses) :-
    with_mutex(abduce_replace, transaction(exchange(File, Module, Clauses))).

%!  is_from_another_file(+File:atom, +Indicator:compound) is semidet.

is_from_another_file(File, Module:Name/Arity) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    nth_clause(Module:Head, 1, Clause),
    file_clause(Other, Module, Clause),
    Other \== File.

exchange(File, Module, Clauses) :-
    forall(( retract(file_clause(File, Module, Old)),
             \+ clause_property(Old, erased)
           ),
           erase(Old)),
    forall(member(Clause, Clauses),
           ( assertz(Module:Clause, New),
             assertz(file_clause(File, Module, New))
           )).
