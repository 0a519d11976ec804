:- module(bench_data,
          [ use_data_folder/1,          % +Folder
            has_data/0,
            data_file/2,                % +Name, -Path
            data_terms/2,               % +Name, -Terms
            terms_file/2,               % +Terms, -File
            load_terms/2                % +Module, +Terms
          ]).

/** <module> The folder of real data, and files for generated inputs */

:- dynamic data_folder/1.

%!  use_data_folder(+Folder:atom) is det.

use_data_folder(Folder) :-
    absolute_file_name(Folder, Path, [file_type(directory), access(read)]),
    asserta(data_folder(Path)).

%!  has_data is semidet.

has_data :-
    data_folder(_).

%!  data_file(+Name:atom, -Path:atom) is det.
%!  data_terms(+Name:atom, -Terms:list) is det.
%
%   Without the file, the benchmark is skipped.

data_file(Name, Path) :-
    (   data_folder(Folder),
        directory_file_path(Folder, Name, Path),
        exists_file(Path)
    ->  true
    ;   format(atom(Why), "needs --data=DIR with ~w", [Name]),
        throw(skipped(Why))
    ).

data_terms(Name, Terms) :-
    data_file(Name, Path),
    read_file_to_terms(Path, Terms, [encoding(utf8)]).

%!  terms_file(+Terms:list, -File:atom) is det.
%
%   File holds Terms, and is deleted when Prolog halts.

terms_file(Terms, File) :-
    setup_call_cleanup(tmp_file_stream(File, Out, [extension(pl), encoding(utf8)]),
                       forall(member(Term, Terms), write_clause(Out, Term)),
                       close(Out)).

write_clause(Out, Term) :-
    \+ \+ ( numbervars(Term, 0, _, [singletons(true)]),
            write_term(Out, Term, [quoted(true), numbervars(true), ignore_ops(true),
                                   fullstop(true), nl(true)])
          ).

%!  load_terms(+Module:atom, +Terms:list) is det.
%
%   Loads Terms as static rules, as a user's file would be.

load_terms(Module, Terms) :-
    terms_file([(:- use_module(library(abduce)))|Terms], File),
    load_files(Module:File, [encoding(utf8)]).
