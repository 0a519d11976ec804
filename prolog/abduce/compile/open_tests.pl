:- module(abduce_open_tests,
          [ on_unknown_words/1,         % :Goal
            with_negations_waiting/2    % :Goal, -Hopeful
          ]).
:- set_module(base(system)).

/** <module> Tests on words that are not known yet

Completion and repair parse words that are still variables. A test that could
go either way once they are bound is taken to pass.
*/

:- meta_predicate
    on_unknown_words(0),
    with_negations_waiting(0, -).

%!  on_unknown_words(:Goal:callable) is nondet.

on_unknown_words(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   Goal = (First, Second)
    ->  on_unknown_words(Module:First),
        on_unknown_words(Module:Second)
    ;   is_undecided(Goal, Module)
    ->  true
    ;   is_type_test(Goal)
    ->  true
    ;   memberchk(Module, [abduce_compile, abduce_costs, abduce_choice])
    ->  call(Qualified)                 % the chart relies on what these bind
    ;   catch(Qualified, error(instantiation_error, _), true)
    ).

is_undecided(vetted(_, _, Qualified), abduce_hazards) :-
    strip_module(Qualified, Module, Goal),
    is_undecided(Goal, Module).
is_undecided(\+ Goal, Module) :-
    term_variables(Goal, Variables),
    \+ catch(( once(Module:Goal), term_variables(Variables, Left), Left == Variables ),
             error(instantiation_error, _), fail).
is_undecided(A \= B, _) :-
    A \== B.

is_type_test(Test) :-
    compound(Test),
    compound_name_arguments(Test, Name, [Term]),
    var(Term),
    memberchk(Name, [atom, atomic, callable, compound, float, integer, number, string]).

%!  with_negations_waiting(:Goal:callable, -Hopeful:callable) is det.
%
%   Hopeful passes each `\+` and `\=` of Goal that is undecided. The mended
%   sentence is parsed again in the end, which decides them.

with_negations_waiting(Qualified, Hopeful) :-
    strip_module(Qualified, Module, Goal),
    (   var(Goal)
    ->  Hopeful = Qualified
    ;   Module-Goal = abduce_hazards-vetted(Callees, Owner, Inner)
    ->  with_negations_waiting(Inner, Waiting),
        Hopeful = abduce_hazards:vetted(Callees, Owner, Waiting)
    ;   ( Goal = (First, Second), Hopeful = (Before, After) ; Goal = (First ; Second), Hopeful = (Before ; After) )
    ->  with_negations_waiting(Module:First, Before),
        with_negations_waiting(Module:Second, After)
    ;   ( Goal = (\+ _) ; Goal = (_ \= _) )
    ->  Hopeful = abduce_open_tests:may_hold(Module, Goal)
    ;   ( Goal == ! ; Goal = (_ -> _) ; Goal = (_ *-> _) )
    ->  in_module(Goal, Module, Hopeful)
    ;   Hopeful = Qualified
    ).

% A qualified cut or condition would not belong to the goal around it.
in_module(!, _, !).
in_module((If -> Then), Module, (Module:If -> Module:Then)).
in_module((If *-> Then), Module, (Module:If *-> Module:Then)).

:- public may_hold/2.

may_hold(Module, Test) :-
    is_undecided(Test, Module),
    !.
