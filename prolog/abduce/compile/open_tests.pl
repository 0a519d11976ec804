:- module(abduce_open_tests,
          [ on_unknown_words/1,         % :Goal
            with_negations_waiting/2    % :Goal, -Hopeful
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [exclude/3]).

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
    \+ catch(( once(Module:Goal), are_still_free(Variables) ),
             error(instantiation_error, _), fail).
is_undecided(A \= B, _) :-
    A \== B.

are_still_free(Variables) :-
    term_variables(Variables, Left),
    Left == Variables.

is_type_test(Test) :-
    compound(Test),
    compound_name_arguments(Test, Name, [Term]),
    var(Term),
    memberchk(Name, [atom, atomic, callable, compound, float, integer, number, string]).

%!  with_negations_waiting(:Goal:callable, -Hopeful:callable) is det.
%
%   Hopeful passes each `\+` and `\=` of Goal that is undecided, and a cut after
%   such a test does not commit. The mended sentence is parsed again in the end,
%   which decides them.

with_negations_waiting(Goal, Hopeful) :-
    hopeful(Goal, _, Hopeful).

% Doubt is bound once an undecided test has passed.
hopeful(Qualified, Doubt, Hopeful) :-
    strip_module(Qualified, Module, Goal),
    (   var(Goal)
    ->  Hopeful = Qualified
    ;   Module-Goal = abduce_hazards-vetted(Callees, Owner, Inner)
    ->  hopeful(Inner, Doubt, Waiting),
        Hopeful = abduce_hazards:vetted(Callees, Owner, Waiting)
    ;   ( Goal = (First, Second), Hopeful = (Before, After) ; Goal = (First ; Second), Hopeful = (Before ; After) )
    ->  hopeful(Module:First, Doubt, Before),
        hopeful(Module:Second, Doubt, After)
    ;   ( Goal = (If -> Then), Hopeful = (Module:If -> After) ; Goal = (If *-> Then), Hopeful = (Module:If *-> After) )
    ->  hopeful(Module:Then, Doubt, After)
    ;   ( Goal = (\+ Negated) ; Goal = (Left \= Right), Negated = (Left = Right) )
    ->  Hopeful = abduce_open_tests:may_fail(Module:Negated, Doubt)
    ;   Goal == !
    ->  Hopeful = ( Doubt == true -> true ; ! )
    ;   Hopeful = Qualified
    ).

:- public may_fail/2.

may_fail(Goal, Doubt) :-
    term_variables(Goal, Variables),
    catch(findall(Need, ( once(Goal), need(Variables, Need) ), Needs),
          error(instantiation_error, _), Needs = [words]),
    (   Needs == []
    ->  true
    ;   Needs == [words],
        Doubt = true
    ).

% A variable that has become a list is the rest of the input, and no word.
need(Variables, Need) :-
    exclude(is_rest, Variables, Others),
    (   are_still_free(Others)
    ->  Need = nothing
    ;   Need = words
    ).

is_rest(Term) :-
    ( Term == [] -> true ; subsumes_term([_|_], Term) ).
