:- module(abduce_direct,
          [ direct_solution/5,          % +Goal, +Settings, +Terms, +Report, -Solution
            probe/4,                    % +Goal, +Shape, +Budget, :Watch
            subproof/4                  % +Key, +Variant, +Literal, -Node
          ]).
:- set_module(base(system)).
:- use_module('../compile/asked', [with_asked/2]).
:- use_module('../compile/runtime', [is_rejection/1]).
:- use_module('../foreign', []).
:- use_module(budget, [within_budget/2]).
:- use_module(code, [goal_code/5, key_code/5, with_code/1]).
:- use_module(stacks, [set_stacks/1, stack_settings/4]).
:- use_module(steps, [begin_ledger/2, end_ledger/1, give_up/0, ledger_cost/3, number_clauses/1]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(library(wfs), [call_delays/2]).

/** <module> Running a goal directly, in Prolog's own order

This gives Prolog's answers in Prolog's order, at nearly its speed, with state
and attributed variables too. It shares nothing, so it mostly runs on a budget
of inferences, and it leaves to the chart whatever it cannot do.
*/

:- meta_predicate direct_solution(+, +, :, +, -).

%!  direct_solution(+Goal:compound, +Settings:dict, :Terms:compound, +Report:compound,
%!                  -Solution:compound) is nondet.
%
%   Solution is direct(Nodes, Cost). Terms is terms(Budget, Costs, IsNew).
%   Budget is the inferences for each solution, or `none`. Costs is `refused`, or
%   `counted` for a run that gives only a goal's one proof. IsNew is called
%   with the Nodes of each. If the run ends before its solutions
%   do, the argument of Report becomes `spent`, or else `gave_up`.

direct_solution(Module:Goal, Settings, Context:terms(Budget, Costs, IsNew), Report, Solution) :-
    get_dict(proof, Settings, Asked),
    (   Budget == none                  % a loop then ends by filling the stacks
    ->  Shape = full
    ;   Shape = Asked
    ),
    statistics(atom_space, Atoms),
    get_dict(memory_limit, Settings, Bytes),
    MostAtoms is Atoms+Bytes,
    b_setval(abduce_atom_limit, MostAtoms),
    Proof = proof(Module:Goal, Budget, Costs, Shape-Asked, Solution),
    (   Costs == refused                % it assumes nothing, so what it asks concerns no solution
    ->  Limits = Settings,
        Run = within_budget(Budget, ( with_asked(_, Proof), arg(1, Solution, Nodes), call(Context:IsNew, Nodes) ))
    ;   del_dict(memory_limit, Settings, _, Limits),    % it builds only a proof that it has found
        Run = ( within_budget(Budget, second_proof(Module:Goal, Budget)) -> give_up ; once(within_budget(Budget, Proof)) )
    ),
    catch(with_code(as_a_query(Limits, Goal, Run)), Ball, stopped(Ball, Settings, Budget, Report)).

second_proof(Goal, Budget) :-
    call_nth(proof(Goal, Budget, counted, assumptions-assumptions, _), 2).

stopped(Ball, Settings, Budget, Report) :-
    (   Ball == abduce_spent
    ->  nb_setarg(1, Report, spent)
    ;   (   Ball == abduce_needs_chart
        ;   \+ get_dict(repair, Settings, none),
            is_rejection(Ball)
        ;   Ball = error(Formal, _),
            nonvar(Formal),
            (   Formal = resource_error(_)
            ;   Budget \== none,
                Formal \= signal(_, _)
            )
        )
    ->  nb_setarg(1, Report, gave_up)
    ;   throw(Ball)
    ),
    fail.

:- meta_predicate as_a_query(+, +, 0).

% While Goal runs for the user's goal Asked, the engine knows of a query: annotations raise, and the deadline is kept.
as_a_query(Settings, Asked, Goal) :-
    get_dict(deadline, Settings, Deadline),
    abduce_foreign:'$abduce_depth'(Depth),
    stack_settings(Settings, Asked, Outer, Inner),
    setup_call_catcher_cleanup(true, while_entered(Goal, enter(Deadline, Inner), leave(Depth, Outer)), exception(_),
                               leave(Depth, Outer)).

:- meta_predicate while_entered(0, 0, 0).

while_entered(Goal, Enter, Leave) :-
    (   call(Enter),
        call_cleanup(Goal, Finished = true),
        call(Leave),
        (   Finished == true
        ->  !
        ;   ( true ; call(Enter), fail )
        )
    ;   call(Leave),
        fail
    ).

leave(Depth, Stacks) :-
    set_stacks(Stacks),
    abduce_foreign:'$abduce_leave'(Depth).

enter(Deadline, Stacks) :-
    set_stacks(Stacks),
    (   Deadline == none
    ->  abduce_foreign:'$abduce_enter'(none)
    ;   get_time(Now),
        Seconds is Deadline-Now,
        abduce_foreign:'$abduce_enter'(Seconds)
    ).

% A cyclic term is the chart's to refuse, unless only Prolog can run the goal.
proof(Module:Goal, Budget, Costs, Shape-Asked, direct(Shown, Cost)) :-
    goal_code(Module, Goal, Shape, Code, Nodes),
    begin_ledger(Costs, Ledger),
    call_delays(Code, Delays),
    end_ledger(Ledger),
    (   Delays == true,
        ( Budget == none -> true ; acyclic_term(Goal-Nodes) )
    ->  ledger_cost(Ledger, Cost, Assumed)
    ;   give_up
    ),
    (   Asked == full
    ->  number_clauses(Ledger),
        Shown = Nodes
    ;   Shown = Assumed
    ).

:- meta_predicate probe(+, +, +, 0).

%!  probe(+Goal:compound, +Shape:atom, +Budget:positive_integer, :Watch:callable) is semidet.
%
%   Runs Goal for what it shows on its way, and calls Watch after each solution
%   until that succeeds. Any cost may be met, and cyclic terms may be made.
%   Fails if the run cannot be finished.

probe(Module:Goal, Shape, Budget, Watch) :-
    Settings = _{deadline: none, repair: none},
    Run = ( goal_code(Module, Goal, Shape, Code, _),
            begin_ledger(ignored, Ledger),
            Code,
            end_ledger(Ledger),
            Watch
          ),
    catch(with_code(once(as_a_query(Settings, Goal, within_budget(Budget, ignore(Run))))), Ball,
          ( \+ ( Ball \== abduce_spent, Ball \== abduce_needs_chart, is_rejection(Ball) )
          ->  stopped(Ball, Settings, Budget, report(_))
          ;   true
          )).

%!  subproof(+Key, +Variant:compound, +Literal:callable, -Node:compound) is nondet.
%
%   Runs one literal for the chart. Constraints that only its proof holds are dropped.

subproof(Key, Variant, Literal, Node) :-
    catch(with_code(( key_code(Key, Variant, Literal, Code, Nodes),
                      begin_ledger(refused, Ledger),
                      call(Code),
                      end_ledger(Ledger)
                    )),
          abduce_needs_chart,
          throw(error(permission_error(run, in_prolog_order, Literal),
                      context(_, 'it uses state or attributed variables, and also needs the chart')))),
    number_clauses(Ledger),
    member(Found, Nodes),
    (   term_attvars(Literal, [])
    ->  copy_term_nat(Literal-Found, Literal-Node)
    ;   Node = Found
    ).
