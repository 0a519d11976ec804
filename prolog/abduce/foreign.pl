:- module(abduce_foreign,
          [ tuned/2                     % +Name, -Value
          ]).
:- set_module(base(system)).
:- use_module(library(shlib), [load_foreign_library/2]).

/** <module> Load the C engine

The engine registers its predicates, all named `'$abduce_...'`, in this
module, and the other modules call them qualified.

The library is `lib/ARCH/abduce4pl` under the root of this checkout or
pack, and never that of another copy. For a build outside the source
tree, the environment variable `ABDUCE_BUILD_DIR` names the folder that
holds `lib`.
*/

%!  tuned(+Name:atom, -Value:nonneg) is det.
%
%   One of the numbers in c/base/tuning.h.

tuned(Name, Value) :-
    '$abduce_tuned'(Name, Value).

% A saved state runs this again, and may hold the engine itself. qsave_program/2 saves only what was
% loaded as foreign(Name).
load_engine :-
    build_directory(Build),
    (   engine_file(Build, File)
    ->  file_directory_name(File, Directory),
        retractall(user:file_search_path(foreign, Directory)),
        asserta(user:file_search_path(foreign, Directory))
    ;   is_in_saved_state
    ->  true
    ;   unusable(Build, unbuilt)
    ),
    catch(load_foreign_library(foreign(abduce4pl), install_abduce4pl),
          error(Formal, Context),
          unusable(Build, unloadable(error(Formal, Context)))),
    check_version(Build).

is_in_saved_state :-
    current_prolog_flag(saved_program, true),
    \+ prolog_load_context(source, _).

build_directory(Build) :-
    getenv('ABDUCE_BUILD_DIR', Build),
    !.
build_directory(Root) :-
    module_property(abduce_foreign, file(Source)),
    absolute_file_name('../..', Root, [relative_to(Source), file_type(directory)]).

engine_file(Build, File) :-
    current_prolog_flag(arch, Arch),
    current_prolog_flag(shared_object_extension, Extension),
    format(atom(File), '~w/lib/~w/abduce4pl.~w', [Build, Arch, Extension]),
    exists_file(File).

check_version(Build) :-
    '$abduce_built_for'(Built),
    (   current_prolog_flag(version, Built)
    ->  true
    ;   unusable(Build, built_for(Built))
    ).

unusable(Build, Why) :-
    throw(error(abduce_engine(Why, Build), _)).

:- multifile prolog:error_message//1.

prolog:error_message(abduce_engine(Why, Build)) -->
    cause(Why), [nl],
    remedy(Build).

cause(unbuilt) -->
    [ 'The C engine of abduce has not been built.' ].
cause(built_for(Built)) -->
    { current_prolog_flag(version, Running) },
    [ 'The C engine of abduce was built for SWI-Prolog ' ], version(Built),
    [ ', but this is ' ], version(Running), [ '.' ].
cause(unloadable(Error)) -->
    [ 'The C engine of abduce does not load; it may have been built for another SWI-Prolog:', nl ],
    prolog:translate_message(Error).

version(Number) -->
    { Major is Number // 10000,
      Minor is Number // 100 mod 100,
      Patch is Number mod 100
    },
    [ '~d.~d.~d'-[Major, Minor, Patch] ].

remedy(Build) -->
    { \+ has_file(Build, 'pack.pl'), current_prolog_flag(saved_program, true) },
    !,
    [ 'Save the program again, with the option foreign(save) of qsave_program/2.' ].
remedy(Build) -->
    { installed_pack(Build) },
    !,
    [ 'Run pack_rebuild(abduce), and start Prolog again.' ].
remedy(Build) -->
    { current_prolog_flag(executable, Prolog),
      (   has_file(Build, configure)
      ->  Bootstrap = ''
      ;   Bootstrap = 'autoreconf -i && '
      )
    },
    [ 'Run this, and start Prolog again:', nl,
      '    cd "~w" && ~w./configure SWIPL="~w" && make clean all'-[Build, Bootstrap, Prolog]
    ].

% Only pack_install writes these.
installed_pack(Directory) :-
    (   has_file(Directory, 'status.db')
    ->  true
    ;   has_file(Directory, 'buildenv.sh')
    ).

has_file(Directory, Name) :-
    atomic_list_concat([Directory, Name], /, File),
    exists_file(File).

:- initialization(load_engine, now).
