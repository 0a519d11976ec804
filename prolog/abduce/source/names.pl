:- module(abduce_names,
          [ free_name/4                 % +Module, +Written, +Arity, -Name
          ]).
:- set_module(base(system)).

/** <module> Names for the predicates that a file in another language defines
*/

%!  free_name(+Module:atom, +Written:atom, +Arity:nonneg, -Name:atom) is det.
%
%   Name is Written, with underscores if Prolog, a library or static code in
%   Module has that.

free_name(Module, Written, Arity, Name) :-
    (   displaced(Module, Written, Arity)
    ->  lengthened(Module, Written, Arity, Name)
    ;   Name = Written
    ).

% If write becomes write_, then write_ must make way in turn.
displaced(Module, Name, Arity) :-
    (   taken(Module, Name, Arity)
    ->  true
    ;   atom_concat(Stem, '_', Name),
        displaced(Module, Stem, Arity)
    ).

lengthened(Module, Name0, Arity, Name) :-
    atom_concat(Name0, '_', Name1),
    (   taken(Module, Name1, Arity)
    ->  lengthened(Module, Name1, Arity, Name)
    ;   Name = Name1
    ).

taken(_, Name, _) :-
    memberchk(Name, [call, !, :, :-, ?-, -->, =>, '|', '[|]', '.', $, {}]),
    !.
taken(_, Name, Arity) :-
    (   current_predicate(system:Name/Arity)
    ;   module_property(abduce, exports(Exports)),
        memberchk(Name/Arity, Exports)
    ;   functor(Head, Name, Arity),
        predicate_property(system:Head, autoload(_))
    ),
    !.
taken(Module, Name, Arity) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, imported_from(Home))
    ->  \+ inherited(Module, Head, Home)
    ;   \+ predicate_property(Module:Head, dynamic)
    ->  true
    ;   predicate_property(Module:Head, multifile)
    ).

% A module may define what it would otherwise take from user.
inherited(Module, Head, Home) :-
    import_module(Module, Parent),
    predicate_property(Parent:Head, implementation_module(Home)).
