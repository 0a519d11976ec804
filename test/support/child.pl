:- module(child,
          [ with_child/4,               % +Clauses, -Process, -Output, :Goal
            child_output/3,             % +Clauses, -Status, -Output
            process_bytes/2,            % +Field, -Bytes
            measurable_process/0
          ]).
:- use_module(library(abduce), []).
:- use_module(library(process), [process_create/3, process_kill/2, process_wait/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(expect).
:- use_module(sources).

/** <module> Tests that need a Prolog process of their own, or its size */

:- meta_predicate with_child(+, -, -, 0).

%!  with_child(+Clauses, -Process, -Output, :Goal)
%
%   Starts a Prolog that loads library(abduce) and Clauses, runs main/0 and
%   halts. Output has what it writes to either stream. Goal must wait for it.

with_child(Clauses, Process, Output, Goal) :-
    module_property(abduce, file(Library)),
    file_directory_name(Library, Folder),
    current_prolog_flag(executable, Prolog),
    tmp_file_stream(File, Source, [extension(pl)]),
    with_output_to(string(Text),
                   write_program([ (:- set_stream(user_output, alias(user_error))),
                                   (:- asserta(user:file_search_path(library, Folder))),
                                   (:- use_module(Library))
                                 | Clauses ])),
    call_cleanup(write(Source, Text), close(Source)),
    process_create(Prolog, ['-q', '-f', none, '--no-packs', '-g', main, '-t', 'halt(0)', File],
                   [stdin(null), stdout(pipe(Output)), process(Process)]),
    call_cleanup(catch(once(Goal), Ball, ( stop(Process), throw(Ball) )),
                 ( close(Output), delete_file(File) )).

stop(Process) :-
    catch(( process_kill(Process, kill), process_wait(Process, _) ), error(_, _), true).

child_output(Clauses, Status, Text) :-
    with_child(Clauses, Process, Output,
               ( read_string(Output, _, Text), process_wait(Process, Status) )).

measurable_process :-
    \+ sanitized,
    exists_file('/proc/self/status').

%!  process_bytes(+Field, -Bytes)
%   Field is "VmRSS" for the present size, or "VmHWM" for the peak.

process_bytes(Field, Bytes) :-
    read_file_to_string('/proc/self/status', Text, []),
    split_string(Text, ":\n", " \tkB", Parts),
    once(nextto(Field, Kilobytes, Parts)),
    number_string(N, Kilobytes),
    Bytes is N*1024.
