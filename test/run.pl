:- module(test_run, []).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [select/3]).
:- use_module(library(main), [main/0]).
:- use_module(library(plunit), [current_test_unit/2, run_tests/0]).
:- use_module(library(process), [process_create/3, process_wait/3]).
:- use_module(library(readutil), [read_line_to_string/2]).

/** <module> Run the plunit tests

    swipl test/run.pl                       every test/test_*.pl
    swipl test/run.pl lisp proof            test_lisp.pl and test_proof.pl
    swipl test/run.pl test/test_lisp.pl     a file by its path

Each file gets a process of its own, so a crash costs one file and tests
of memory start clean. ABDUCE_TEST_JOBS says how many run at once. An
error or a warning while a file loads counts as a failure.
The last line is `N passed, N failed`.
*/

:- initialization(main, main).

:- multifile user:file_search_path/2, user:message_hook/3.
:- dynamic user:file_search_path/2, user:message_hook/3.

:- prolog_load_context(directory, Tests),
   absolute_file_name('../prolog', Library, [relative_to(Tests)]),
   asserta(user:file_search_path(library, Library)).

:- set_prolog_flag(encoding, utf8).

main(Names) :-
    counts(Names, Passed-Failed),
    format("~N~d passed, ~d failed~n", [Passed, Failed]),
    (   Failed =:= 0
    ->  halt(0)
    ;   halt(1)
    ).

% swipl itself loads the arguments that end in .pl.
counts([], Counts) :-
    current_test_unit(_, _),
    !,
    run_loaded(Counts).
counts([Name], Counts) :-
    !,
    test_file(Name, File),
    load_files(user:File, []),
    run_loaded(Counts).
counts([], Counts) :-
    !,
    beside_runner('test_*.pl', Pattern),
    expand_file_name(Pattern, Files),
    run_apart(Files, Counts).
counts(Names, Counts) :-
    maplist(test_file, Names, Files),
    run_apart(Files, Counts).

test_file(File, File) :-
    exists_file(File),
    !.
test_file(Name, File) :-
    format(atom(Base), 'test_~w.pl', [Name]),
    beside_runner(Base, File).

beside_runner(Base, File) :-
    module_property(test_run, file(Runner)),
    file_directory_name(Runner, Tests),
    directory_file_path(Tests, Base, File).

                 /*******************************
                 *        IN THIS PROCESS       *
                 *******************************/

:- dynamic summary/1.

user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary, plunit),
    asserta(summary(Summary)),
    fail.

run_loaded(Passed-Failed) :-
    statistics(errors, Errors),
    statistics(warnings, Warnings),
    (   run_tests
    ->  Least = 0
    ;   Least = 1
    ),
    (   summary(Summary)
    ->  get_dict(passed, Summary, Passed),
        aggregate_all(sum(N), failure_count(Summary, N), Counted),
        Failed is max(Least, Counted) + Errors + Warnings
    ;   Passed = 0,
        Failed = 1
    ).

% The keys differ between versions of plunit.
failure_count(Summary, N) :-
    get_dict(Key, Summary, N),
    memberchk(Key, [failed, timeout, sto]).

                 /*******************************
                 *     IN A PROCESS APART       *
                 *******************************/

% No more than two at a time unless asked, since some files take a gigabyte. All are started by
% this thread, because a process that another thread starts never gets a Ctrl-C.
run_apart(Files, Counts) :-
    (   getenv('ABDUCE_TEST_JOBS', Text)
    ->  atom_number(Text, Most)
    ;   Most = 2
    ),
    run_apart(Files, Most, [], 0-0, Counts).

run_apart([], _, [], Counts, Counts) :-
    !.
run_apart([File|Files], Most, Running, Counts0, Counts) :-
    length(Running, Count),
    Count < Most,
    !,
    start_job(File, Job),
    run_apart(Files, Most, [Job|Running], Counts0, Counts).
run_apart(Files, Most, Running, Counts0, Counts) :-
    (   select(Job, Running, Others),
        arg(1, Job, Child),
        process_wait(Child, Status, [timeout(0)]),
        Status \== timeout
    ->  end_job(Job, Status, Counts0, Counts1),
        run_apart(Files, Most, Others, Counts1, Counts)
    ;   sleep(0.02),
        run_apart(Files, Most, Running, Counts0, Counts)
    ).

start_job(File, job(Child, File, Log, Start)) :-
    current_prolog_flag(executable, Prolog),
    beside_runner('run.pl', Runner),
    get_time(Start),
    setup_call_cleanup(tmp_file_stream(binary, Log, Out),
                       process_create(Prolog, ['-q', '-f', none, '--no-packs', Runner, '--', File],
                                      [stdin(null), stdout(stream(Out)), process(Child)]),
                       close(Out)).

end_job(job(_, File, Log, Start), Status, Passed0-Failed0, Passed-Failed) :-
    get_time(End),
    file_base_name(File, Base),
    setup_call_cleanup(open(Log, read, In), relay(In, 0-1, Good-Reported), close(In)),
    delete_file(Log),
    (   Status == exit(0)
    ->  Bad = Reported
    ;   Bad is max(1, Reported),
        format("~w ended with ~q~n", [Base, Status])
    ),
    format("~w: ~d good, ~d bad, ~1f s~n", [Base, Good, Bad, End-Start]),
    flush_output,
    Passed is Passed0 + Good,
    Failed is Failed0 + Bad.

relay(Out, Counts0, Counts) :-
    read_line_to_string(Out, Line),
    (   Line == end_of_file
    ->  Counts = Counts0
    ;   line_counts(Line, Counts1)
    ->  relay(Out, Counts1, Counts)
    ;   writeln(Line),
        relay(Out, Counts0, Counts)
    ).

line_counts(Line, Passed-Failed) :-
    split_string(Line, " ", "", [Good, "passed,", Bad, "failed"]),
    number_string(Passed, Good),
    number_string(Failed, Bad).
