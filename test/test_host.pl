% Life inside SWI-Prolog: garbage, .qlf files, saved states, tabling, errors and operators.
:- module(test_host, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module(library(process)).
:- use_module(support/child).
:- use_module(support/queries).
:- use_module(support/sources).

:- dynamic alarm/1, entry/1.

literal(Words) --> Words.

garbage(retracted_rule, N) :-
    retractall(alarm(_)),
    assertz((alarm(N) :- ( smoke(N) $ 1 ; N > 0, heat(N) $ 2 ))),
    once(abduce(alarm(_), _, 1)).
garbage(run_time_body, N) :-
    once(abduce(phrase(literal([N]), [N]), _, 0)).
garbage(temporary_module, N) :-
    in_temporary_module(Module, true, test_host:visit(Module, N)).
garbage(abolished_predicate, N) :-
    Number is N mod 50,
    atom_concat(passing_, Number, Name),
    assertz((Name :- smoke(N) $ 1)),
    once(abduce(Name, _, 1)),
    abolish(Name/0).
garbage(table_in_flux, N) :-
    assertz(entry(N)),
    Old is N-100,
    retractall(entry(Old)),
    once(abduce(entry(N), _, 0)).

:- public visit/2.

visit(Module, N) :-
    assertz(Module:(p(N) :- a ; b)),
    abducible(Module:(a $ 1, b $ 2)),
    inconsistent(Module:b),
    once(abduce(Module:p(_), _, 1)).

program_bytes(Bytes) :-
    garbage_collect_atoms,
    abduce_foreign:'$abduce_program_bytes'(Bytes).

grammar([ (:- use_module(library(abduce))), (:- abducible(rain $ 3)), (:- inconsistent((rain, sun))),
          (np --> [a], adjective $ 2), (slip :- ice $ 1), (cold :- ice), (wet :- rain),
          (dry :- rain, sun $ 1),
          (report :- abduce(phrase(np, [a]), Proof, Cost),
                     proof_words(Proof, Words),
                     findall(C, abduce(( wet ; dry ; slip, cold ), _, C, [distinct(proof)]), Costs),
                     ( cold -> Cold = yes ; Cold = no ),
                     print(Cost-Words-Costs-Cold))
        ]).

:- meta_predicate in_scratch(-, 0).

in_scratch(Directory, Goal) :-
    tmp_file(host, Directory),
    setup_call_cleanup(make_directory(Directory), once(Goal), delete_directory_and_contents(Directory)).

write_grammar(Directory, File) :-
    directory_file_path(Directory, 'grammar.pl', File),
    grammar(Clauses),
    with_output_to(string(Text), write_program(Clauses)),
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

project_root(Root) :-
    module_property(abduce, file(Library)),
    file_directory_name(Library, Prolog),
    file_directory_name(Prolog, Root).

prolog_output(Arguments, Environment, Output) :-
    current_prolog_flag(executable, Prolog),
    process_create(Prolog, Arguments,
                   [stdin(null), stdout(pipe(Out)), environment(Environment), process(Child)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Child, Status),
    expect(Status == exit(0)).

with_library(Root, Goal, Output) :-
    format(atom(Path), 'library=~w/prolog', [Root]),
    format(atom(Text), '~q', [Goal]),
    (   project_root(Root)
    ->  Environment = []
    ;   Environment = ['ABDUCE_BUILD_DIR'=Root]
    ),
    prolog_output(['-q', '-f', none, '--no-packs', '--on-error=status', '--on-warning=status',
                   '-p', Path, '-g', Text, '-t', halt], Environment, Output).

copy_pack(Pack) :-
    project_root(Root),
    (   getenv('ABDUCE_BUILD_DIR', Build)
    ->  true
    ;   Build = Root
    ),
    make_directory(Pack),
    forall(member(From-Name, [Root-prolog, Build-lib]),
           ( directory_file_path(From, Name, Source),
             directory_file_path(Pack, Name, Target),
             copy_directory(Source, Target) )).

:- table day/0, night/0.

day :- tnot(night).
night :- tnot(day).

erring(Text, Goal, Parts) :-
    new_module(Module),
    load_text(Module, Text),
    file_name_extension(Module, pl, File),
    raises_naming(abduce(Module:Goal, _, _), error(_, context(_, _)), [File|Parts]).

:- begin_tests(host).

test(garbage_is_freed, forall(clause(garbage(Kind, _), _))) :-
    sized(3000, Rounds),
    forall(between(1, Rounds, N), garbage(Kind, N)),
    program_bytes(Bytes),
    expect(Bytes < 3 000 000),
    ( measurable_process -> process_stays_flat(Kind) ; true ).

process_stays_flat(Kind) :-
    process_bytes("VmRSS", Before),
    forall(between(3001, 6000, N), garbage(Kind, N)),
    process_bytes("VmRSS", After),
    expect(After-Before < 2 500 000).

test(qlf_means_its_source, Outputs == ["2-[a]-[1,3]-no", "2-[a]-[1,3]-no", "2-[a]-[1,3]-no"]) :-
    project_root(Root),
    in_scratch(Directory,
               ( write_grammar(Directory, File),
                 file_name_extension(Base, pl, File),
                 file_name_extension(Base, qlf, Compiled),
                 findall(Output,
                         ( member(Load, [consult(File), qcompile(File), load_files(Compiled, [])]),
                           with_library(Root, (Load, report), Output) ),
                         Outputs) )).

test(saved_state_runs_without_the_pack, [condition(\+ sanitized), Output == "2-[a]-[1,3]-no"]) :-
    in_scratch(Directory,
               ( write_grammar(Directory, File),
                 directory_file_path(Directory, pack, Pack),
                 directory_file_path(Directory, state, State),
                 copy_pack(Pack),
                 with_library(Pack, ( consult(File),
                                      qsave_program(State, [goal(report), toplevel(halt), foreign(save)])
                                    ), _),
                 delete_directory_and_contents(Pack),
                 delete_file(File),
                 prolog_output(['-x', State], ['ABDUCE_BUILD_DIR'=Pack], Output) )).

test(rounding_mode_is_kept, forall(member(Mode, [to_positive, to_negative, to_zero]))) :-
    setup_call_cleanup(set_prolog_flag(float_rounding, Mode),
                       ( Before is 1/3.0 + 1/7.0,
                         costs(( a $ 0.1, b $ 2 ; c $ 0.1, b $ 2 ), [2.1, 2.1]),
                         After is 1/3.0 + 1/7.0 ),
                       set_prolog_flag(float_rounding, to_nearest)),
    expect(Before == After).

test(undefined_is_an_error) :- refused(day, permission_error(prove, undefined_goal, _)).

test(error_names_its_clause,
     forall(member(Body, [ "_ is foo+1", "( a $ 1 ; _ is foo+1 ), fail", "a $ foo", "G = _, call(G)",
                           "maplist([X]>>(_ is X+1), [foo])", "G = atom_length(_, _), call(G)",
                           "atom_length(_, _), !", "\\+ atom_length(_, _)" ]))) :-
    format(string(Text), ":- style_check(-singleton).~np :- fail.~n~np :- ~w.~n", [Body]),
    erring(Text, p, ["clause 2 of", ".pl:4"]).
test(error_names_its_constraint) :-
    erring("p :- a $ 1.\n:- inconsistent a, _ is foo+1.", p, ["constraint", ".pl:2"]).
test(users_ball_is_untouched) :-
    catch(abduce(throw(error(mine, context(p/0, text))), _, _), Ball, true),
    expect(Ball == error(mine, context(p/0, text))).

test(own_predicate_named_like_a_built_in) :-
    with_program([not(_), (p :- not(true))], Module, costs(Module:p, [0])).

test(options_as_a_dict) :- costs(( a $ 1 ; b $ 2 ), _{max_cost: 1}, [1]).

test(time_limit_after_fork, [condition(( \+ sanitized, exists_source(library(unix)) )), Output == "stopped"]) :-
    child_output([ (:- use_module(library(unix))),
                   (spin :- catch(abduce(( repeat, fail -> true ), _, _, [time_limit(0.05)]),
                                  time_limit_exceeded, true)),
                   (main :- set_prolog_gc_thread(false), spin, fork(Child),
                            ( Child == child -> spin, write(stopped), halt ; wait(Child, _) ))
                 ], exit(0), Output).

:- end_tests(host).
