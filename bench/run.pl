:- module(bench, []).
:- use_module(library(main), [argv_options/3, argv_usage/1]).
:- use_module(library(option), [option/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> Run the benchmarks

    swipl bench/run.pl                      all that need no real data
    swipl bench/run.pl --data=DIR           all
    swipl bench/run.pl gaps atis            by topic, or by name

A topic is a file here, and each clause of its benchmark/1 is one
benchmark. Each runs in a process of its own, so none finds rules that
another compiled. A wrong result makes the exit status 1; a missed target
is only marked. docs/performance.md says what DIR holds.
*/

:- prolog_load_context(directory, Here),
   absolute_file_name('../prolog', Library, [relative_to(Here)]),
   asserta(user:file_search_path(library, Library)).

:- use_module(peers/external, [use_peer_program/1]).
:- use_module(support/data, [use_data_folder/1]).
:- use_module(support/measure, [print_heading/0]).
:- use_module([ abduction, completion, den, field, gaps, generation, optimisation,
                overhead, parsing, repair, scaling, sessions, threads
              ]).

:- initialization(run, main).

topics([ field, abduction, optimisation, den, parsing, overhead, gaps, generation,
         completion, sessions, repair, threads, scaling
       ]).

opt_type(data,  data,  file).
opt_type(peers, peers, file).
opt_type(child, child, boolean).

opt_meta(data, 'DIR').
opt_meta(peers, 'PROGRAM').

opt_help(help(usage), " [--data=DIR] [--peers=PROGRAM] [TOPIC or NAME ...]").
opt_help(data,  "Folder of real data").
opt_help(peers, "Program that times the peer of a published benchmark").
opt_help(child, "Run in this process, with no heading").

run :-
    current_prolog_flag(argv, Arguments),
    argv_options(bench:Arguments, Wanted, Options),
    forall(option(data(Folder), Options), use_data_folder(Folder)),
    forall(option(peers(Program), Options), use_peer_program(Program)),
    selection(Wanted, Benchmarks),
    (   option(child(true), Options)
    ->  forall(member(Module:Name, Benchmarks), run_here(Module, Name))
    ;   print_heading,
        subtract(Arguments, Wanted, Flags),
        exclude(run_apart(Flags), Benchmarks, Failed),
        (   Failed == []
        ->  true
        ;   halt(1)
        )
    ).

selection([], Benchmarks) :-
    !,
    topics(Topics),
    selection(Topics, Benchmarks).
selection(Wanted, Benchmarks) :-
    maplist(named, Wanted, Groups),
    append(Groups, Benchmarks).

named(Wanted, Benchmarks) :-
    findall(Module:Name,
            ( benchmark(Topic, Module, Name), memberchk(Wanted, [Topic, Name]) ),
            Benchmarks),
    (   Benchmarks == []
    ->  findall(Name, benchmark(_, _, Name), Names),
        domain_error(one_of(Names), Wanted)
    ;   true
    ).

benchmark(Topic, Module, Name) :-
    topics(Topics),
    member(Topic, Topics),
    atom_concat(bench_, Topic, Module),
    clause(Module:benchmark(Name), _).

run_here(Module, Name) :-
    catch(Module:benchmark(Name),
          skipped(Why),
          format("~w: skipped, ~w~n", [Name, Why])).

run_apart(Flags, _:Name) :-
    current_prolog_flag(executable, Prolog),
    module_property(bench, file(Runner)),
    append([['-f', none, '--no-packs', Runner, '--child'], Flags, [Name]], Arguments),
    flush_output,
    process_create(Prolog, Arguments, [process(Child)]),
    process_wait(Child, Status),
    (   Status == exit(0)
    ->  true
    ;   format("~w: FAILED, ~w~n", [Name, Status]),
        fail
    ).
