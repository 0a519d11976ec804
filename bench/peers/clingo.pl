:- module(peer_clingo,
          [ clingo_optimum/4            % +Problem, +Strategies, -Cost, -Seconds
          ]).
:- if(exists_source(library(json))).     % where SWI-Prolog 10 has it
:- use_module(library(json), [json_read_dict/2]).
:- else.
:- use_module(library(http/json), [json_read_dict/2]).
:- endif.
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> A problem of support/problems.pl, solved by clingo */

%!  clingo_optimum(+Problem, +Strategies:list, -Cost:integer, -Seconds:float) is det.
%
%   Seconds is clingo's CPU time under the fastest of Strategies. A later
%   strategy is stopped once it has lost.

clingo_optimum(Problem, Strategies, Cost, Seconds) :-
    (   absolute_file_name(path(clingo), _, [access(execute), file_errors(fail)])
    ->  foldl(faster(Problem), Strategies, unproved-60, Cost-Seconds)
    ;   throw(skipped('clingo is not on PATH'))
    ).

faster(Problem, Strategy, Cost0-Seconds0, Best) :-
    Limit is max(1, ceiling(Seconds0)),
    solve(Problem, Strategy, Limit, Result),
    (   Result.'Result' == "OPTIMUM FOUND",
        Seconds = Result.'Time'.'CPU',
        Seconds < Seconds0
    ->  [Cost] = Result.'Models'.'Costs',
        Best = Cost-Seconds
    ;   Best = Cost0-Seconds0
    ).

solve(Problem, Strategy, Limit, Result) :-
    atom_concat('--opt-strategy=', Strategy, StrategyFlag),
    atom_concat('--time-limit=', Limit, LimitFlag),
    process_create(path(clingo), ['--outf=2', '--quiet=1', StrategyFlag, LimitFlag],
                   [stdin(pipe(To)), stdout(pipe(From)), stderr(null), process(Solver)]),
    call_cleanup(write_program(To, Problem), close(To)),
    call_cleanup(json_read_dict(From, Result), close(From)),
    process_wait(Solver, _).

write_program(Out, problem(Prices, Rules, Clashes)) :-
    forall(member(Cause-Price, Prices),
           format(Out, "{~w}. :~~ ~w. [~d,~w]~n", [Cause, Cause, Price, Cause])),
    forall(( member(Head-Literals, Rules), comma_list(Body, Literals) ),
           format(Out, "~w :- ~w.~n", [Head, Body])),
    forall(member(One-Other, Clashes),
           format(Out, ":- ~w, ~w.~n", [One, Other])),
    format(Out, ":- not goal.~n", []).
