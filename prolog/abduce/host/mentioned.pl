:- module(abduce_mentioned,
          [ mentioned_modules/2         % +Goal, -Modules
          ]).
:- set_module(base(system)).
:- use_module('../source/declarations', [declared/2]).
:- use_module('../compile/reach', [is_library_module/1]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/3]).

/** <module> The modules that a goal could draw on, whatever it builds at run time

A sandbox refuses a goal that it cannot see, so each predicate that a safe
query calls has its name somewhere in the goal or in a rule that it reaches.
Any name there may therefore be a module, or a predicate of any arity in any
of the modules.
*/

%!  mentioned_modules(+Goal:compound, -Modules:list(atom)) is det.

mentioned_modules(Module:Goal, Modules) :-
    findall(Name, name_in(Goal, Name), Found),
    sort(Found, Names),
    close_over([Module], Names, [], [], Modules).

% Each pair of a module and a name is looked at once, when the later of the two is new.
close_over([], [], Modules, _, Modules) :-
    !.
close_over(NewModules, NewNames, OldModules, OldNames, Modules) :-
    ord_union(OldModules, NewModules, AllModules),
    ord_union(OldNames, NewNames, AllNames),
    findall(Found,
            (   member(Module, NewModules), member(Name, AllNames), leads_to(Module, Name, Found)
            ;   member(Module, OldModules), member(Name, NewNames), leads_to(Module, Name, Found)
            ;   member(Module, NewModules), in_constraint(Module, Found)
            ;   member(Name, NewNames), current_module(Name), Found = module(Name)
            ),
            All),
    new_among(module, All, AllModules, MoreModules),
    new_among(name, All, AllNames, MoreNames),
    close_over(MoreModules, MoreNames, AllModules, AllNames, Modules).

new_among(Kind, All, Known, New) :-
    findall(Atom, ( member(Found, All), Found =.. [Kind, Atom] ), Atoms),
    sort(Atoms, Sorted),
    ord_subtract(Sorted, Known, New).

leads_to(Module, Name, Found) :-
    default_module(Module, Visible),
    current_predicate(Name, Visible:Head),
    predicate_property(Visible:Head, implementation_module(Home)),
    \+ is_library_module(Home),
    (   Found = module(Home)
    ;   \+ predicate_property(Home:Head, number_of_rules(0)),
        catch(clause(Home:Head, Body), error(permission_error(_, _, _), _), fail),
        name_in(Head-Body, Mentioned),
        Found = name(Mentioned)
    ).

in_constraint(Module, name(Name)) :-
    declared(Module, inconsistent(Goal, _)),
    name_in(Goal, Name).

name_in(Term, Name) :-
    sub_term(Part, Term),
    callable(Part),
    functor(Part, Name, _, _),
    atom(Name).
