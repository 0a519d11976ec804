:- module(sources,
          [ with_program/3,             % +Clauses, -Module, :Goal
            load_program/2,             % +Module, +Clauses
            load_text/2,                % +Module, +Text
            unload_program/1,           % +Module
            new_module/1,               % -Module
            write_program/1             % +Clauses
          ]).
:- use_module(library(abduce)).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(gensym), [gensym/2]).

/** <module> Load programs that a test makes up

A program is loaded as text, as a user's is, under the file name
`MODULE.pl`. Loading into the same module again is a reload.
*/

:- meta_predicate with_program(+, -, 0).

with_program(Clauses, Module, Goal) :-
    new_module(Module),
    setup_call_cleanup(load_program(Module, Clauses), once(Goal), unload_program(Module)).

new_module(Module) :-
    gensym(program_, Module),
    module_property(abduce, file(Library)),
    use_module(Module:Library).

load_program(Module, Clauses) :-
    with_output_to(string(Text), write_program(Clauses)),
    load_text(Module, Text).

% SWI-Prolog 9 miscompiles some leading unifications under optimise_unify.
load_text(Module, Text) :-
    file_name_extension(Module, pl, File),
    current_prolog_flag(optimise_unify, Before),
    setup_call_cleanup(( open_string(Text, In), set_prolog_flag(optimise_unify, false) ),
                       load_files(Module:File, [stream(In), silent(true)]),
                       ( close(In), set_prolog_flag(optimise_unify, Before) )).

unload_program(Module) :-
    load_text(Module, "").

write_program(Clauses) :-
    format(":- style_check(-singleton), style_check(-discontiguous), style_check(-no_effect).~n"),
    maplist(write_clause, Clauses).

write_clause(Clause) :-
    \+ \+ ( numbervars(Clause, 0, _),
            write_term(Clause, [ quoted(true), numbervars(true), module(sources),
                                 spacing(next_argument), fullstop(true), nl(true) ]) ).
