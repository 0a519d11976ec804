:- module(abduce_skeleton,
          [ skeleton//2                 % +Goal, -Skeleton
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3]).

/** <module> Goals without their data

A goal that is made at run time is compiled once for its skeleton, and gets
its data as arguments.
*/

%!  skeleton(+Goal, -Skeleton)// is det.
%
%   Skeleton is Goal, a closure or a grammar body, with a new variable for
%   each argument that is data. The list has unify(Variable, Data) for each.

skeleton(Goal, Skeleton) -->
    (   { \+ compound(Goal) }
    ->  { Skeleton = Goal }
    ;   { is_list(Goal) }
    ->  foldl(word, Goal, Skeleton)
    ;   { compound_name_arguments(Goal, Name, Arguments),
          length(Arguments, Arity),
          (   roles(Name, Arity, Roles)
          ->  true
          ;   Roles = []
          )
        },
        arguments(Arguments, Roles, Parts),
        { compound_name_arguments(Skeleton, Name, Parts) }
    ).

arguments([], _, []) -->
    [].
arguments([Argument|Arguments], Roles0, [Part|Parts]) -->
    { append([Role], Roles, Roles0) -> true ; Role = data, Roles = [] },
    argument(Role, Argument, Part),
    arguments(Arguments, Roles, Parts).

argument(goal, Goal, Skeleton) -->
    skeleton(Goal, Skeleton).
argument(kept, Term, Term) -->
    [].
argument(data, Term, Variable) -->
    (   { var(Term) }
    ->  { Variable = Term }
    ;   [unify(Variable, Term)]
    ).

word(Word, Part) -->
    (   { atomic(Word) }
    ->  { Part = Word }
    ;   argument(data, Word, Part)
    ).

roles(Name, 2, [goal, goal]) :-
    memberchk(Name, [',', ;, '|', ->, *->, :, /]).
roles(Name, 1, [goal]) :-
    memberchk(Name, [\+, not, {}, island, overt, opaque, conjunct]).
roles($, _, [goal, kept]).
roles(penalty, 1, [kept]).
roles(>>, _, [kept, goal]).
roles(Name, _, [goal]) :-
    memberchk(Name, [call, phrase, lattice_phrase, maplist, foldl]).
roles(Name, _, [goal, goal, goal, goal]) :-
    memberchk(Name, [optional, sequence]).
