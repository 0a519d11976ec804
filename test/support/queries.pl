:- module(queries,
          [ costs/2,                    % :Goal, +Costs
            costs/3,                    % :Goal, +Options, +Costs
            first_costs/2,              % :Goal, +Costs
            first_costs/3,              % :Goal, +Options, +Costs
            best/3,                     % :Goal, +Cost, +Assumptions
            solutions/3,                % ?Template, :Goal, +Expected
            proofs/2,                   % :Goal, +Count
            says/2,                     % :NonTerminal, +Sentences
            like_prolog/1,              % :Goal
            like_prolog_if_acyclic/1,   % :Goal
            refused/2,                  % :Goal, +Formal
            refused/3,                  % :Goal, +Options, +Formal
            edges/3,                    % :Goal, +Options, -Edges
            exact_strategy/1            % ?Strategy
          ]).
:- reexport(library(abduce)).
:- reexport(expect).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [permutation/2]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).

/** <module> What the directed tests expect of a query

Where no options are given, every exact strategy must agree.
*/

:- meta_predicate
    costs(:, +),
    costs(:, +, +),
    first_costs(:, +),
    first_costs(:, +, +),
    best(:, +, +),
    solutions(?, :, +),
    proofs(:, +),
    says(:, +),
    like_prolog(0),
    like_prolog_if_acyclic(0),
    refused(:, +),
    refused(:, +, +),
    edges(:, +, -).

exact_strategy(best_first).
exact_strategy(ordered).
exact_strategy(exhaustive).

costs(Goal, Expected) :-
    forall(exact_strategy(Strategy), costs(Goal, [strategy(Strategy)], Expected)).

costs(Goal, Options, Expected) :-
    findall(Cost, abduce(Goal, _, Cost, Options), Costs),
    expect(costs_are(Costs, Expected, Options)).

%!  first_costs(:Goal, +Costs)
%   For searches that never end, and so not under `exhaustive`.

first_costs(Goal, Expected) :-
    first_costs(Goal, [], Expected),
    first_costs(Goal, [strategy(ordered)], Expected).

first_costs(Goal, Options, Expected) :-
    length(Expected, N),
    findall(Cost, limit(N, abduce(Goal, _, Cost, Options)), Costs),
    expect(costs_are(Costs, Expected, Options)).

costs_are(Costs, Expected, _Options) :-
    maplist(near, Costs, Expected).

near(Cost, Expected) :-
    abs(Cost-Expected) < 1.0e-9.

%!  best(:Goal, +Cost, +Assumptions)
%   The first solution. Assumptions, in any order, may share Goal's variables.

best(Goal, Expected, Assumptions) :-
    copy_term(Goal-Assumptions, Wanted),
    once(abduce(Goal, Proof, Cost)),
    expect(near(Cost, Expected)),
    proof_assumptions(Proof, Set),
    expect(( permutation(Set, Order), Goal-Order =@= Wanted )).

%!  solutions(?Template, :Goal, +Expected)
%   Expected holds Template-Cost for each explanation, in any order.

solutions(Template, Goal, Expected) :-
    forall(exact_strategy(Strategy),
           answers(Template-Cost, abduce(Goal, _, Cost, [strategy(Strategy)]), Expected)).

proofs(Goal, Expected) :-
    count_proofs(Goal, Counted),
    aggregate_all(count, abduce(Goal, _, _, [distinct(proof)]), Listed),
    expect(counted(Counted)-listed(Listed) == counted(Expected)-listed(Expected)).

says(Module:NonTerminal, Sentences) :-
    answers(Words, abduce(Module:phrase(NonTerminal, Words), _, _), Sentences).

%!  like_prolog(:Goal)
%   The engine gives the answers that Prolog itself gives, each once.

like_prolog(Goal) :-
    findall(Goal, distinct(Goal, Goal), Expected),
    answers(Goal, abduce(Goal, _, 0), Expected).

% Prolog lacks the occurs check, so a goal that needs it proves nothing here.
like_prolog_if_acyclic(Goal) :-
    (   setup_call_cleanup(set_prolog_flag(occurs_check, error),
                           catch(forall(Goal, true), error(_, _), fail),
                           set_prolog_flag(occurs_check, false))
    ->  like_prolog(Goal)
    ;   true
    ).

refused(Goal, Formal) :-
    refused(Goal, [], Formal).

refused(Goal, Options, Formal) :-
    raises(forall(abduce(Goal, _, _, Options), true), error(Formal, _)).

%!  edges(:Goal, +Options, -Edges)
%   The size of the chart at the first solution.

edges(Goal, Options, Edges) :-
    findall(Statistics, once(abduce(Goal, _, _, [statistics(Statistics)|Options])), [First]),
    get_dict(edges, First, Edges).
