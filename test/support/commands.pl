:- module(test_commands,
          [ project_path/2,             % +Relative, -Path
            run_command/4               % +Command, +Input, -Status, -Output
          ]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> Run a command as a user would, from the root of the project */

%!  project_path(+Relative:atom, -Path:atom) is det.

project_path(Relative, Path) :-
    module_property(test_commands, file(Here)),
    absolute_file_name('../..', Root, [relative_to(Here), file_type(directory)]),
    directory_file_path(Root, Relative, Path).

%!  run_command(+Command:text, +Input:text, -Status, -Output:string) is det.
%
%   Runs a shell command, in which `swipl` is this Prolog. Output has both
%   its standard output and its errors. Input must fit in a pipe.

run_command(Command, Input, Status, Output) :-
    project_path('.', Root),
    current_prolog_flag(executable, Prolog),
    format(string(Script),
           "PATH=${SWIPL%/*}:$PATH; swipl() { \"$SWIPL\" -f none --no-packs \"$@\"; }; exec 2>&1; ~w",
           [Command]),
    process_create(path(sh), ['-c', Script],
                   [ cwd(Root),
                     environment(['SWIPL'=Prolog, 'LC_ALL'='C.UTF-8']),
                     stdin(pipe(To, [encoding(utf8)])),
                     stdout(pipe(From, [encoding(utf8)])),
                     process(Shell)
                   ]),
    call_cleanup(write(To, Input), close(To, [force(true)])),
    call_cleanup(read_string(From, _, Output), close(From)),
    process_wait(Shell, Status).
