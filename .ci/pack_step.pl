:- module(pack_step, []).
:- use_module(library(filesex), [directory_file_path/3, make_directory_path/1]).
:- use_module(library(main), [main/0]).
:- use_module(library(prolog_pack)).
:- use_module(library(settings), [set_setting/2]).

/** <module> One step in the life of the installed pack, with no network

    swipl pack_step.pl install archive FILE
    swipl pack_step.pl install git FOLDER
    swipl pack_step.pl use|rebuild|remove

The pack goes where Prolog finds it by itself, under XDG_DATA_HOME.
*/

:- initialization(main, main).

main(Step) :-
    set_setting(prolog_pack:server, ''),
    step(Step).

step([install, archive, File]) :-
    install_options(Options),
    pack_install(File, Options).
step([install, git, Folder]) :-
    install_options(Options),
    pack_install(abduce, [url(Folder), git(true), pack(abduce)|Options]).
step([use]) :-
    use_module(user:library(abduce)),
    term_string(Goal, "abduce((surge $ 5, surge $ 5), _, 5)", [module(user)]),
    call(user:Goal),
    module_property(abduce, file(File)),
    packs(Packs),
    sub_atom(File, 0, _, _, Packs).
step([rebuild]) :-
    pack_rebuild(abduce).
step([remove]) :-
    pack_remove(abduce),
    packs(Packs),
    directory_file_path(Packs, abduce, Pack),
    \+ exists_directory(Pack).

% The options were renamed in 9.1; each version ignores those of the other.
install_options([ interactive(false),
                  package_directory(Packs), inquiry(false),
                  pack_directory(Packs), register(false)
                ]) :-
    packs(Packs),
    make_directory_path(Packs).

packs(Packs) :-
    getenv('XDG_DATA_HOME', Data),
    directory_file_path(Data, 'swi-prolog/pack', Packs).
