:- module(abduce_runtime,
          [ run/5,                      % :Goal, +Difs, +Forgives, +Origin, -Erred
            is_rejection/1,             % +Ball
            note_query/1,               % +Serial
            without_attributes/3,       % +Term, -Plain, -Difs
            post_difs/1,                % +Difs
            undefined/1,                % :Goal
            sees/4,                     % +Viewer, +Module, ?Name, +Arity
            reply/3,                    % +Topic, +Question, -Reply
            refuse_lattice/1,           % +FaultAndLattice
            report_progress/3,          % +Seconds, +Best, +LowerBound
            refuse_negative_cycle/1     % +Cycle
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).
:- use_module(hazards, [is_assumable/1]).
:- use_module(hopeful, [hopeful/4, refuse_unread_word/0]).
:- use_module(origin, [located_error/3]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- autoload(library(dif), [dif/2]).
:- use_module('../lattice/check', [refuse_lattice/2]).
:- use_module('../source/costs', [price_in/4]).
:- use_module('../source/params', [param_price/2, param_value/2]).
:- use_module(library(wfs), [call_delays/2]).

/** <module> What the engine calls back while a query runs
*/

:- meta_predicate
    run(0, +, +, +, -),
    undefined(0).

%!  run(:Goal:callable, +Difs:compound, +Forgives, +Origin, -Erred:atom) is nondet.
%
%   Calls Goal, which stands in the clause Origin, under the pending Difs.
%   Forgives is as in c/host/host.h. An error that is forgiven gives a last
%   solution with Erred bound: to `loops` for left recursion under a negation.

run(Goal, Difs, Forgives, Origin, Erred) :-
    post_difs(Difs),
    catch(well_founded(Goal, Forgives, Erred), Ball, thrown(Ball, Goal, Origin, Erred)).

% Under repair, a rule that rejects its input by throwing only refuses this mending.
thrown(Ball, Goal, Origin, Erred) :-
    (   subsumes_term(error(permission_error(run, left_recursion, _), _), Ball),
        strip_module(Goal, abduce_hazards, vetted(_, negation(_), _))
    ->  Erred = loops
    ;   is_rejection(Ball),
        abduce_foreign:'$abduce_is_repairing'
    ->  nb_current(abduce_rejection, First),
        arg(1, First, none),
        nb_setarg(1, First, ball(Ball)),
        fail
    ;   Ball = error(_, _)
    ->  located_error(Origin, Ball, Error),
        throw(Error)
    ;   throw(Ball)
    ).

%!  is_rejection(+Ball) is semidet.
%
%   Ball is a syntax error, or one of the user's own.

is_rejection(Ball) :-
    (   Ball = error(Formal, _)
    ->  subsumes_term(syntax_error(_), Formal)
    ;   \+ memberchk(Ball, [ time_limit_exceeded, time_limit_exceeded(_), inference_limit_exceeded,
                             abduce_deadline, '$aborted', unwind(_) ])
    ).

:- meta_predicate well_founded(0, +, -).

well_founded(Goal, Forgives, Erred) :-
    call_delays(forgiving(Forgives, Goal, Erred), Delays),
    (   Delays == true
    ->  true
    ;   throw(error(permission_error(prove, undefined_goal, Delays),
                    context(_, 'tabling leaves this goal neither true nor false')))
    ).

%!  note_query(+Serial:positive_integer) is det.
%
%   See refuse_in_query/1 in source/annotations.pl. Creating a flag shows in all
%   threads, and setting it only in this one.

:- initialization(create_prolog_flag(abduce_query, 0, [type(integer), keep(true)]), now).

note_query(Serial) :-
    set_prolog_flag(abduce_query, Serial).

%!  post_difs(+Difs:compound) is semidet.
%
%   Difs is from the engine. Each argument v(A, B) is a disequality.

post_difs(Difs) :-
    compound_name_arguments(Difs, _, Pairs),
    maplist(post, Pairs).

post(v(A, B)) :-
    dif(A, B).

:- meta_predicate forgiving(+, 0, -).

forgiving(nothing, Goal, _) :-
    call(Goal).
forgiving(instantiation, Goal, Erred) :-
    catch(Goal, error(instantiation_error, _), Erred = true).
forgiving(mending(Unknown), Goal, _) :-
    hopeful(Goal, mending, Unknown, _).
forgiving(completing(Unknown), Goal, Outcome) :-
    hopeful(Goal, completing, Unknown, Outcome).
forgiving(summing(Unknown), Goal, _) :-
    hopeful(Goal, summing, Unknown, _).
forgiving(unknowns, Qualified, _) :-
    strip_module(Qualified, Module, Goal),
    leaf_by_leaf(Goal, Module, Lenient),
    call(Lenient).
forgiving(errors, Goal, Erred) :-
    catch(Goal, error(Formal, Context), forgive(Formal, Context, Erred)).

leaf_by_leaf(Goal, Module, Lenient) :-
    (   var(Goal)
    ->  Lenient = on_unknowns(Module:Goal)
    ;   Goal = Inner:Plain
    ->  leaf_by_leaf(Plain, Inner, Lenient)
    ;   Goal == !
    ->  Lenient = !
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, Parts),
        length(Parts, Arity),
        memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1])
    ->  maplist(part_by_leaf(Module), Parts, Leaves),
        Lenient =.. [Name|Leaves]
    ;   Lenient = on_unknowns(Module:Goal)
    ).

part_by_leaf(Module, Goal, Lenient) :-
    leaf_by_leaf(Goal, Module, Lenient).

:- public on_unknowns/1.

on_unknowns(Module:Goal) :-
    \+ ( callable(Goal), takes_apart(Goal, Term), subsumes_term('$abduce_unknown'(_), Term) ),
    catch(Module:Goal, error(Formal, Context), ( forgive(Formal, Context, _), fail )).

takes_apart(compound(Term), Term).
takes_apart(callable(Term), Term).
takes_apart(functor(Term, _, _), Term).
takes_apart(arg(_, Term, _), Term).
takes_apart(Term =.. _, Term).

forgive(Formal, Context, true) :-
    (   nonvar(Formal),
        functor(Formal, Kind, _),
        memberchk(Kind, [resource_error, permission_error, existence_error, signal])
    ->  throw(error(Formal, Context))
    ;   true
    ).

%!  without_attributes(+Term, -Plain, -Difs:compound) is det.
%
%   Plain is a copy of Term, and Difs has a v(A, B) for each dif/2 on it.
%
%   @error type_error if a variable has any other attribute.

without_attributes(Term, Plain, Difs) :-
    term_attvars(Term, Variables),
    maplist(only_difs, Variables),
    copy_term(Term, Plain, Goals),
    maplist(dif_pair, Goals, Pairs),
    compound_name_arguments(Difs, v, Pairs).

only_difs(Variable) :-
    get_attrs(Variable, Attributes),
    (   attribute_module(Attributes, Module),
        Module \== dif
    ->  copy_term(Variable, Copy, Goals),
        format(atom(Message), 'a variable with an attribute of ~q cannot enter the chart', [Module]),
        throw(error(type_error(free_of_attvar, Copy-Goals), context(_, Message)))
    ;   true
    ).

attribute_module(att(First, _, Rest), Module) :-
    (   Module = First
    ;   attribute_module(Rest, Module)
    ).

dif_pair(Goal, v(A, B)) :-
    strip_module(Goal, _, dif(A, B)).

%!  undefined(:Goal:callable) is nondet.
%
%   Goal had no definition when it was compiled. Prolog raises the error, so
%   that its flags and hooks apply.

undefined(Module:Goal) :-
    functor(Goal, Name, Arity, _),
    \+ is_assumable(Module:Name/Arity),
    catch(Module:Goal, error(existence_error(procedure, Missing), _),
          unknown_procedure(Missing)).

unknown_procedure(Missing) :-
    (   strip_module(Missing, _, penalty/3)
    ->  Advice = 'in a grammar rule, write { penalty(Cost) }'
    ;   true
    ),
    throw(error(existence_error(procedure, Missing), context(_, Advice))).

%!  sees(+Viewer:atom, +Module:atom, ?Name, +Arity:nonneg) is semidet.
%
%   In Viewer, Name/Arity means the predicate of Module.

sees(Viewer, Module, Name, Arity) :-
    (   ( Module == system ; Module == abduce_choice ; \+ atom(Name) )
    ->  true
    ;   functor(Head, Name, Arity),
        predicate_property(Viewer:Head, implementation_module(Module))
    ).

%!  refuse_negative_cycle(+Cycle:list) is det.

refuse_negative_cycle(Cycle) :-
    throw(error(permission_error(negate, recursion, Cycle),
                context(_, 'a goal of these predicates depends on its own negation'))).

%!  report_progress(+Seconds:float, +Best:float, +LowerBound:float) is det.
%
%   Best is negative while no solution is known.

report_progress(Seconds, Best, LowerBound) :-
    (   Best < 0
    ->  Known = none
    ;   Known = Best
    ),
    print_message(informational, abduce(progress(Seconds, Known, LowerBound))).

%!  refuse_lattice(+FaultAndLattice:pair) is det.

refuse_lattice(Fault-Lattice) :-
    refuse_lattice(Fault, Lattice).

%!  reply(+Topic:atom, +Question, -Reply) is semidet.
%
%   The libraries add their own topics. To the engine, failure is the reply [].

:- multifile reply/3.

reply(param_quote, Name, Price) :-
    catch(reply(param_price, Name, Price), error(_, _), Price = faulty).
reply(param_price, Name, Price) :-
    (   Name = v(Owner, Module, Cost, Origin)
    ->  catch(price_in(Owner, Module, Cost, Price), error(Formal, Context),
              ( located_error(Origin, error(Formal, Context), Error), throw(Error) ))
    ;   param_price(Name, Price)
    ).
reply(param_is_zero, Name, true) :-
    once(param_value(Name, Probability)),
    Probability =:= 0.
reply(residual_lattice, _, _) :-
    throw(error(permission_error(specialise, goal, lattice_phrase/3),
                context(residual_program/2, 'a residual program reads lists, and no lattice'))).
reply(unread_word, _, _) :-
    refuse_unread_word.
