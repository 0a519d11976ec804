:- module(bench_tricopa,
          [ load_tricopa/2,             % +Depth, -Goals
            joined_story/5              % +Goals, +Skipped, +Count, -Story, -Apart
          ]).
:- use_module(data).

/** <module> The Triangle-COPA questions, alone and joined into stories */

%!  load_tricopa(+Depth:nonneg, -Goals:list(pair)) is det.
%
%   Loads the rules into the module `tricopa`. Goals holds Goal-Optimum.

load_tricopa(Depth, Goals) :-
    data_file('tricopa/kb.pl', Rules),
    load_files(tricopa:Rules, []),
    data_terms('tricopa/questions.pl', Questions),
    data_terms('tricopa/expected.pl', Optima),
    findall(Goal-Optimum,
            ( member(question(N, Alternative, Goal), Questions),
              memberchk(best_cost(N, Alternative, Depth, Optimum), Optima)
            ),
            Goals).

%!  joined_story(+Goals:list(pair), +Skipped:nonneg, +Count:positive_integer, -Story:callable,
%!               -Apart:number) is det.
%
%   Story joins one alternative of each of Count questions, with their events
%   kept apart. Apart is what they cost when they are explained one by one.

joined_story(Goals, Skipped, Count, Story, Apart) :-
    findall(Scene-Optimum,
            ( between(1, Count, N),
              Index is Skipped + 2*N - 1,
              nth1(Index, Goals, Goal-Optimum),
              mapsubterms(own_event(N), Goal, Scene)
            ),
            Pairs),
    pairs_keys_values(Pairs, Scenes, Optima),
    sum_list(Optima, Apart),
    once(comma_list(Story, Scenes)).

own_event(Scene, Name, Own) :-
    atom(Name),
    atom_concat(e, Digits, Name),
    atom_number(Digits, _),
    atomic_list_concat([Name, Scene], '_', Own).
