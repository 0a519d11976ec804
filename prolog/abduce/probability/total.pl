:- module(abduce_total,
          [ summed_cost/3               % +Kind, +Goal, -Cost
          ]).
:- set_module(base(system)).
:- use_module('../query/options', [default_settings/1]).
:- use_module('../query/survey', [survey/4]).
:- use_module(refusals, [refuse_divergence/1]).

/** <module> Sums over proofs
*/

%!  summed_cost(+Kind:oneof([total,sentences]), +Goal:compound, -Cost:float) is det.
%
%   Under `sentences`, the end of Goal's list stands for each string of words.

summed_cost(Kind, Qualified, Cost) :-
    default_settings(Settings),
    survey(Kind, Qualified, Settings, Result),
    (   Result == undecided
    ->  strip_module(Qualified, _, Goal),
        refuse_divergence(Goal)
    ;   Result == []
    ->  Cost is inf
    ;   Cost = Result
    ).
