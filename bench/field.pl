:- module(bench_field, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/probability)).
:- use_module(peers/external).
:- use_module(support/data).
:- use_module(support/measure).
:- use_module(support/tricopa).

/** <module> The field's own benchmarks

Each is a set of jobs, whose times are added. Loading is not timed, and every
result is checked against the value that another solver proved.
*/

benchmark(circuits) :- race(circuits, 'ISCAS-85, 1,000 diagnoses').
benchmark(cutsets) :- race(cutsets, 'Aralia, 1,000 cut sets').
benchmark(networks) :- race(networks, 'networks, 1,000 states').
benchmark(slots) :- race(slots, 'ACCEL with constraints').
benchmark(hobbs) :- race(hobbs, 'ACCEL with weights').
benchmark(metaphor) :- race(metaphor, 'metaphor, 110 sentences').
benchmark(joined_stories) :- race(stories, 'joined stories').
benchmark(treebank) :- race(treebank, 'treebank, the best parse').
benchmark(parses) :- race(parses, 'treebank, 1,000 parses').
benchmark(lattices) :- race(lattices, 'lattices, the best path').
benchmark(risks) :- race(risks, 'Aralia, the top probability').
benchmark(totals) :- race(totals, 'treebank, inside sums').
benchmark(learning) :- race(learning, 'inside-outside, 20 rounds').

race(Name, Label) :-
    aggregate_all(sum(Seconds), ( job(Name, Goal), cpu_time(Goal, Seconds) ), Total),
    external_peer(Name, Peer),
    report(Label, seconds(Total), Peer, none).

job(circuits, lists(Circuit:observed(Test), [minimal(ab(_))], Ranks)) :-
    problem(iscas85, model, Circuit, Test, Ranks).
job(cutsets, lists(Tree:top_event(Prices), [minimal(failed(_))], Ranks)) :-
    problem(aralia, model, Tree, Prices, Ranks).
job(networks, lists(Network:findings(1), [], Ranks)) :-
    problem(bayes, model, Network, 1, Ranks).
job(slots, costs(accel:Goal, 3, Cost)) :-
    load_rules(accel, 'accel/program.pl'),
    known('accel/expected.pl', optimum(card_strict, 3, Story, Cost, _)),
    call_loaded(accel, goal(card_strict, Story, Goal)).
job(hobbs, costs(hobbs:Goal, 4, Cost)) :-
    load_rules(hobbs, 'accel/hobbs.pl'),
    known('accel/expected.pl', optimum(weighted, 4, Story, Cost, _)),
    call_loaded(hobbs, story_goal(Story, Goal)).
job(metaphor, costs(metaphor:Goal, 4, Cost)) :-
    load_rules(metaphor, 'metaphor/program.pl'),
    known('metaphor/expected.pl', optimum(Sentence, Cost, _)),
    call_loaded(metaphor, goal(Sentence, Goal)).
job(stories, costs(tricopa:Story, 3, Cost)) :-
    load_tricopa(3, Goals),
    known('long_stories/expected.pl', optimum(Skipped, Scenes, _, Cost, _)),
    joined_story(Goals, Skipped, Scenes, Story, _).
job(treebank, lists(Parse, [], [1-Best])) :-
    treebank_sentence(Parse, costs(_, _, Best, _, _, _, _)).
job(parses, lists(Parse, [distinct(proof)], [1-Best, 10-Tenth, 100-Hundredth, 1000-Last])) :-
    treebank_sentence(Parse, costs(_, _, Best, Tenth, Hundredth, Last, _)).
job(totals, ( total_cost(Parse, Found), is_near(Found, Total) )) :-
    treebank_sentence(Parse, costs(_, _, _, _, _, _, Total)).
job(lattices, best_path(lattice_phrase(atis:start, Lattice, _), Cost)) :-
    load_grammar(atis, 'grammars/atis.pl'),
    known('lattices/expected.pl', best_grammatical(Name, Cost, _)),
    format(atom(File), 'lattices/~w.slf.gz', [Name]),
    data_file(File, Path),
    read_lattice(Path, Lattice, [lm_scale(9.5), rename(['!SENT_END'-'.'])]).
job(risks, ( probability(Tree:top_event(equal), Found), abs(Found-Risk) < Risk*1.0e-5 )) :-
    known('diagnosis/aralia/expected.pl', top_probability(Tree, equal, Risk)),
    load_problem(aralia, worlds, Tree).
job(learning, ( learn(untrained:Examples, _, [rounds(20), tolerance(0), cost(Found)]), is_near(Found, Cost) )) :-
    known('treebank/expected.pl', em_cost(20, Cost)),
    load_untrained,
    findall(phrase(start, Words), known('treebank/small_train.pl', sentence(_, Words)), Examples).

                 /*******************************
                 *          WHAT IS TIMED       *
                 *******************************/

:- public costs/3, lists/3, best_path/2.

costs(Goal, Depth, Optimum) :-
    once(abduce(Goal, _, Cost, [max_depth(Depth)])),
    is_near(Cost, Optimum).

% Ranks has K-Cost for some solutions. Only the best is asked for if no other is known.
lists(Goal, Options, [1-Best]) :-
    Options == [],
    !,
    once(abduce(Goal, _, Cost)),
    is_near(Cost, Best).
lists(Goal, Options, Ranks) :-
    findall(Cost, limit(1000, abduce(Goal, _, Cost, [proof(assumptions)|Options])), Costs),
    forall(member(Rank-Known, Ranks), ( nth1(Rank, Costs, Cost), is_near(Cost, Known) )).

best_path(Goal, Known) :-
    (   abduce(Goal, _, Cost)
    ->  is_near(Cost, Known)
    ;   Known == none
    ).

is_near(Cost, Known) :-
    abs(Cost-Known) < 0.001.

                 /*******************************
                 *            LOADING           *
                 *******************************/

known(File, Fact) :-
    data_terms(File, Facts),
    member(Fact, Facts).

call_loaded(Module, Goal) :-
    call(Module:Goal).

load_rules(Module, File) :-
    data_file(File, Path),
    load_files(Module:Path, [encoding(utf8)]).

% The first query compiles the grammar, which belongs to loading it.
load_grammar(Module, File) :-
    load_rules(Module, File),
    ignore(abduce(phrase(Module:start, []), _, _)).

problem(Family, Model, Name, Case, Ranks) :-
    format(atom(File), 'diagnosis/~w/expected.pl', [Family]),
    data_terms(File, Facts),
    distinct(Name, member(kth_cost(Name, _, _, _), Facts)),
    load_problem(Family, Model, Name),
    bagof(Rank-Cost, member(kth_cost(Name, Case, Rank, Cost), Facts), Ranks).

% A file can be loaded into only one module, so each problem reads its model under a name of its own.
load_problem(Family, Model, Name) :-
    forall(member(Base, [Model, Name]),
           ( format(atom(File), 'diagnosis/~w/~w.pl', [Family, Base]),
             data_file(File, Path),
             atomic_list_concat([Name, Base], '_', Source),
             setup_call_cleanup(open(Path, read, In), load_files(Name:Source, [stream(In)]), close(In))
           )).

treebank_sentence(phrase(gum:start, Words), Costs) :-
    load_grammar(gum, 'treebank/gum.pl'),
    data_terms('treebank/sentences.pl', Sentences),
    known('treebank/expected.pl', Costs),
    arg(1, Costs, Number),
    Number =< 100,
    memberchk(sentence(Number, Words), Sentences).

load_untrained :-
    findall((Head-->Body),
            ( known('treebank/small_uniform.pl', (Head-->Weighted)), without_penalty(Weighted, Body) ),
            Rules),
    load_terms(untrained, Rules),
    setof(Head//0, Body^member((Head-->Body), Rules), NonTerminals),
    weighted_rules(untrained:NonTerminals).

without_penalty((Symbol, {_}), Symbol) :-
    !.
without_penalty((Symbol, Weighted), (Symbol, Body)) :-
    without_penalty(Weighted, Body).
