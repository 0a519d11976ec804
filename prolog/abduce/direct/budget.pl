:- module(abduce_budget,
          [ within_budget/2,            % +Budget, :Goal
            off_budget/1,               % :Goal
            is_on_budget/0
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [inference_limit/1, set_inference_limit/1]).

/** <module> A budget of inferences that never interrupts loading

SWI-Prolog does not recover when an inference limit stops it in the middle of
a file: the library stays half loaded for the rest of the session. So whatever
must run to its end is taken off the budget.
*/

:- meta_predicate
    within_budget(+, 0),
    off_budget(0).

%!  within_budget(+Budget, :Goal:callable) is nondet.
%
%   Each solution may take Budget inferences, or any number if that is `none`.
%
%   @throws abduce_spent if it needs more.

within_budget(none, Goal) :-
    !,
    call(Goal).
within_budget(Budget, Goal) :-
    (   nb_current(abduce_on_budget, Outer)
    ->  true
    ;   Outer = false
    ),
    b_setval(abduce_on_budget, true),
    % A signal that lands at the edge of the call would leave our limit set.
    setup_call_catcher_cleanup(inference_limit(Limit), call_with_inference_limit(Goal, Budget, Result),
                               exception(_), set_inference_limit(Limit)),
    b_setval(abduce_on_budget, Outer),
    (   Result == inference_limit_exceeded
    ->  throw(abduce_spent)
    ;   Result == !
    ->  !
    ;   true
    ).

%!  is_on_budget is semidet.

is_on_budget :-
    nb_current(abduce_on_budget, true).

%!  off_budget(:Goal:callable) is semidet.
%
%   As once/1, but the budget cannot stop it. There is no public way to suspend a limit.

off_budget(Goal) :-
    is_on_budget,
    !,
    inference_limit(Limit),
    set_inference_limit(0x7fffffffffffffff),
    statistics(inferences, Before),
    b_setval(abduce_on_budget, false),
    (   catch(Goal, Ball, true)
    ->  (   var(Ball)
        ->  Outcome = true
        ;   Outcome = throw(Ball)
        )
    ;   Outcome = fail
    ),
    b_setval(abduce_on_budget, true),
    statistics(inferences, After),
    Later is min(Limit+After-Before, 0x7fffffffffffffff),
    set_inference_limit(Later),
    call(Outcome).
off_budget(Goal) :-
    once(Goal).

:- multifile user:exception/3, user:prolog_load_file/2.

user:exception(undefined_predicate, Indicator, retry) :-
    is_on_budget,
    strip_module(user:Indicator, Module, Name/Arity),
    functor(Head, Name, Arity),
    off_budget(predicate_property(Module:Head, defined)).

user:prolog_load_file(File, Options) :-
    is_on_budget,
    off_budget(load_files(File, Options)).
