:- module(abduce_budget,
          [ within_budget/3,            % +Budget, +Loading, :Goal
            off_budget/1,               % :Goal
            is_on_budget/0
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [resume_inference_limit/1, suspend_inference_limit/1]).

/** <module> A budget of inferences that never interrupts loading

SWI-Prolog does not recover when an inference limit stops it in the middle of
a file: the library stays half loaded for the rest of the session. So whatever
must run to its end is taken off the budget.
*/

:- meta_predicate
    within_budget(+, +, 0),
    off_budget(0).

%!  within_budget(+Budget, +Loading:atom, :Goal:callable) is nondet.
%
%   Each solution may take Budget inferences, or any number if that is `none`.
%   Loading is `free` or `counted`, and says how off_budget/1 charges its goals.
%
%   @throws abduce_spent if it needs more.

within_budget(none, _, Goal) :-
    !,
    call(Goal).
within_budget(Budget, Loading, Goal) :-
    (   nb_current(abduce_on_budget, Outer)
    ->  true
    ;   Outer = false
    ),
    b_setval(abduce_on_budget, Loading),
    call_with_inference_limit(Goal, Budget, Result),
    b_setval(abduce_on_budget, Outer),
    (   Result == inference_limit_exceeded
    ->  throw(abduce_spent)
    ;   Result == !
    ->  !
    ;   true
    ).

%!  is_on_budget is semidet.

is_on_budget :-
    nb_current(abduce_on_budget, Loading),
    ( Loading == free -> true ; Loading == counted ).

%!  off_budget(:Goal:callable) is semidet.
%
%   As once/1, but the budget cannot stop it. There is no public way to suspend a limit.

off_budget(Goal) :-
    is_on_budget,
    !,
    suspend_inference_limit(Limit),
    statistics(inferences, Before),
    b_getval(abduce_on_budget, Loading),
    b_setval(abduce_on_budget, false),
    (   catch(Goal, Ball, true)
    ->  (   var(Ball)
        ->  Outcome = true
        ;   Outcome = throw(Ball)
        )
    ;   Outcome = fail
    ),
    b_setval(abduce_on_budget, Loading),
    statistics(inferences, After),
    (   Loading == free
    ->  Later is min(Limit+After-Before, 0x7fffffffffffffff)
    ;   loading_weight(Weight),
        Later is max(Before, Limit - (Weight-1)*(After-Before))
    ),
    resume_inference_limit(Later),
    call(Outcome).
off_budget(Goal) :-
    once(Goal).

% A short cut pays only where few rules run many times. So loading may take only a small share of its budget.
loading_weight(64).

:- multifile user:exception/3, user:prolog_load_file/2.

user:exception(undefined_predicate, Indicator, retry) :-
    is_on_budget,
    strip_module(user:Indicator, Module, Name/Arity),
    functor(Head, Name, Arity),
    off_budget(predicate_property(Module:Head, defined)).

user:prolog_load_file(File, Options) :-
    is_on_budget,
    off_budget(load_files(File, Options)).
