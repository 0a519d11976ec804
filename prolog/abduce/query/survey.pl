:- module(abduce_survey,
          [ survey/4,                   % +Kind, +Goal, +Settings, -Result
            proof_count/2               % +Goal, -Count
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).
:- use_module(goal, [chart_query/6, checked_goal/4, engine_query/7]).
:- use_module(options, [default_settings/1]).
:- use_module(query, [solution/4]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [reverse/2]).
:- autoload(library(aggregate), [aggregate_all/3]).

/** <module> Questions about all the proofs of a goal

Where the forest cannot answer, because the answer hangs on a goal that
Prolog runs or on a waiting negation, the solutions are listed.
*/

%!  survey(+Kind:atom, +Goal:compound, +Settings:dict, -Result) is det.
%
%   Kind names one of c/survey/survey.h. Result is `undecided` where that gives none.

survey(Kind, Qualified, Settings, Result) :-
    checked_goal(Qualified, Module, Goal, Variables),
    (   memberchk(Kind, [count, total, sentences])
    ->  chart_query(Module, Variables, [Goal], Settings, Compiled, Term)
    ;   engine_query(Module, Variables, [Goal], none, Settings, Compiled, Term)
    ),
    abduce_foreign:'$abduce_survey'(Kind, Compiled, Term, Result).

%!  proof_count(+Goal:compound, -Count) is det.

proof_count(Goal, Count) :-
    default_settings(Settings),
    survey(count, Goal, Settings, Result),
    (   Result == undecided
    ->  put_dict(_{assumes: 0, distinct: proof}, Settings, Listing),
        aggregate_all(count, solution(Goal, Listing, _, _), Count)
    ;   Result == []
    ->  Count = inf
    ;   compound_name_arguments(Result, _, LowestFirst),
        reverse(LowestFirst, Digits),
        foldl(add_digit, Digits, 0, Count)
    ).

add_digit(Digit, Higher, Value) :-
    Value is Higher<<32 + Digit.
