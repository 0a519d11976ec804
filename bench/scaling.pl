:- module(bench_scaling, []).
:- use_module(library(abduce)).
:- use_module(support/data).
:- use_module(support/measure).
:- use_module(rules/ambiguous, []).
:- use_module(rules/records, []).

/** <module> Time and memory at ten times the size

The peer is the small run, multiplied by the growth that the job needs.
The target leaves a factor of two, for caches and for tables that double.
*/

benchmark(long_input)      :- tenfold(words, 40 000, 10, 10).
benchmark(ambiguous_input) :- tenfold('ambiguous words', 40, 1000, 100).
benchmark(many_rules)      :- tenfold(rules, 10 000, 10, 10).
benchmark(many_facts)      :- tenfold(facts, 20 000, 10, 10).

tenfold(Job, Small, TimeGrowth, MemoryGrowth) :-
    Large is 10 * Small,
    measure(Job, 10, _, _),
    measure(Job, Small, SmallTime, SmallBytes),
    measure(Job, Large, LargeTime, LargeBytes),
    compare_growth(Job, Small-Large, seconds(LargeTime), SmallTime, TimeGrowth),
    (   SmallBytes*LargeBytes =:= 0     % Prolog ran it, with no chart
    ->  true
    ;   compare_growth(Job, Small-Large, bytes(LargeBytes), SmallBytes, MemoryGrowth)
    ).

compare_growth(Job, Small-Large, Ours, SmallFigure, Growth) :-
    Needed is Growth * SmallFigure,
    functor(Ours, Unit, 1),
    Peer =.. [Unit, Needed],
    format(atom(Who), "~d times ~D ~w", [Growth, Small, Job]),
    report("~D ~w"-[Large, Job], Ours, Peer-Who, at_least(0.5)).

% Generated rules are new to the engine, so their time includes compiling.
measure(Job, Size, Seconds, Bytes) :-
    job(Job, Size, Goal),
    cpu_time(first_statistic(bytes, Goal, [], Bytes), Seconds).

job(words, Size, phrase(record_rules:tally, Words)) :-
    findall(a, between(1, Size, _), Words).
job('ambiguous words', Size, phrase(ambiguous_rules:row, Words)) :-
    findall(a, between(1, Size, _), Words, [end]).
job(rules, Size, Module:stage_0) :-
    findall(Rule, stage_rule(Size, Rule), Rules),
    gensym(stages_, Module),
    load_terms(Module, Rules).
job(facts, Size, Module:reached(Size)) :-
    findall(link(From, To), ( between(1, Size, To), From is To - 1 ), Links),
    gensym(links_, Module),
    load_terms(Module, [reached(0), (reached(B) :- link(A, B), reached(A))|Links]).

stage_rule(Size, (Stage :- Body)) :-
    between(0, Size, N),
    atom_concat(stage_, N, Stage),
    (   N < Size
    ->  Next is N + 1,
        atom_concat(stage_, Next, Body)
    ;   Body = (last $ 1)
    ).
