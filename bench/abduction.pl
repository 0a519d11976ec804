:- module(bench_abduction, []).
:- use_module(library(abduce)).
:- use_module(library(random), [random/1, random_between/3, random_member/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(peers/branch_and_bound).
:- use_module(support/data).
:- use_module(support/measure).
:- use_module(support/tricopa).

/** <module> First-order abduction: Triangle-COPA, and rules of its kind */

benchmark(events) :-
    set_random(seed(1)),
    findall(Rule, event_rule(Rule), Rules),
    load_terms(events, Rules),
    findall(Goal-_, ( between(1, 50, _), random_scene(Goal) ), Goals),
    race('generated events, 50 goals', events, Goals, 3, 60, none).
benchmark(tricopa3) :-
    load_tricopa(3, Goals),
    race('Triangle-COPA, depth 3', tricopa, Goals, 3, 60, at_least(50)).
benchmark(tricopa5) :-
    load_tricopa(5, Goals),
    race('Triangle-COPA, depth 5', tricopa, Goals, 5, 0.2, at_least(20)).
benchmark(stories) :-
    load_tricopa(3, Goals),
    tell_story(Goals, 10, strategy(beam(100))),
    tell_story(Goals, 10, time_limit(2)),
    tell_story(Goals, 26, time_limit(2)).

% Goals holds Goal-Optimum; an unknown optimum is bound by the peer.
race(Label, Module, Goals, Depth, Patience, Target) :-
    index_rules(Module),
    cpu_time(maplist(peer_solves(Depth, Patience), Goals), Peer),
    median_time(forall(member(Goal-Optimum, Goals),
                       ( once(abduce(Module:Goal, _, Cost, [max_depth(Depth)])),
                         expect(abs(Cost - Optimum) < 1.0e-6)
                       )),
                Ours),
    format(atom(Who), "branch and bound in Prolog, at most ~w s a goal", [Patience]),
    report(Label, seconds(Ours), seconds(Peer)-Who, Target).

peer_solves(Depth, Patience, Goal-Optimum) :-
    (   catch(call_with_time_limit(Patience, least_cost(Goal, Depth, Cost)), time_limit_exceeded, fail)
    ->  ignore(Optimum = Cost),
        expect(abs(Cost - Optimum) < 1.0e-6)
    ;   true
    ).

tell_story(Goals, Count, Option) :-
    joined_story(Goals, 0, Count, Story, Apart),
    comma_list(Story, Observations),
    length(Observations, Length),
    cpu_time(abduce(tricopa:Story, _, Cost, [max_depth(3), status(Status), Option]), Seconds),
    (   Status = bounded(Bound)
    ->  expect(Bound =< Cost)
    ;   Bound = Cost
    ),
    format(atom(Who), "its scenes one by one (we took ~2f s; lower bound ~2f)", [Seconds, Bound]),
    report("story of ~d, ~w"-[Length, Option], cost(Cost), cost(Apart)-Who, at_least(1)).

% 40 kinds of event. Each happens for no reason, or after one or two others.
event_rule((Head :- Body)) :-
    between(1, 40, Kind),
    between(0, 2, Way),
    event(Kind, Event, Actor, Head),
    length(Causes, Way),
    length(Earlier, Way),
    maplist(random_event(Actor), Earlier, Causes),
    random(Chance),
    Cost is -log(0.01 + min(Way, 1) * 0.9 * Chance),
    format(atom(Name), 'etc~d_event~d', [Way, Kind]),
    Etcetera =.. [Name, Event, Actor|Earlier],
    append(Causes, [Etcetera $ Cost], Literals),
    comma_list(Body, Literals).

random_scene(Goal) :-
    numlist(1, 5, Events),
    maplist(random_observation, Events, Observations),
    comma_list(Goal, Observations).

random_observation(Event, Literal) :-
    random_member(Actor, [circle, triangle]),
    random_event(Actor, Event, Literal).

random_event(Actor, Event, Literal) :-
    random_between(1, 40, Kind),
    event(Kind, Event, Actor, Literal).

event(Kind, Event, Actor, Literal) :-
    atom_concat(event, Kind, Name),
    Literal =.. [Name, Event, Actor].
