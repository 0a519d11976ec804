:- module(test_miscompiled, []).
:- use_module(library(abduce)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/commands).
:- use_module(support/expect).
:- use_module(support/sources).

% SWI-Prolog 9 spoils some clauses that begin with unifications. Asserted copies are the reference.

:- begin_tests(leading_unifications).

test(are_read_as_written, forall(member(Order, [[library, rules], [rules, library]]))) :-
    seed(1),
    findall(Clause, ( between(1, 1500, N), random_clause(N, Clause) ), Clauses),
    with_output_to(string(Text), write_program(Clauses)),
    setup_call_cleanup(tmp_file_stream(File, Out, [extension(pl)]),
                       ( call_cleanup(write(Out, Text), close(Out)), compare_in_child(Order, File) ),
                       delete_file(File)).

test(flag_is_left_as_it_was) :-
    tmp_file_stream(File, Out, [extension(pl)]),
    call_cleanup(format(Out, "last(X) :- X = f(_), nonvar(X).~n", []), close(Out)),
    new_module(Module),
    call_cleanup(load_files(Module:File, []), delete_file(File)),
    current_prolog_flag(optimise_unify, true).

:- end_tests(leading_unifications).

:- begin_tests(last_calls).

% Plain Prolog proves this goal.
test(keep_two_arguments_one_variable, forall(member(Shape, [full, assumptions]))) :-
    with_program([(top :- hand_on(_, _), done), (hand_on(_, X) :- pair(X, X)), pair(a, b), done], Module,
                 \+ abduce(Module:top, _, _, [proof(Shape)])).

:- end_tests(last_calls).

random_clause(N, (Head :- Body)) :-
    Variables = [A, B, C, _],
    atom_concat(p, N, Name),
    Head =.. [Name, A, B, C],
    several(1, 2, random_goal([=], Variables), Leading),
    several(1, 2, random_goal([=, =, ==, \==, nonvar, compound, ground], Variables), Rest),
    maplist(comma_list, [Before, After], [Leading, Rest]),
    append(Leading, Rest, Goals),
    comma_list(Flat, Goals),
    pick([Flat, Flat, (true, Flat), ((Before, After), ground(a))], Body).

random_goal(Names, Variables, Goal) :-
    pick(Names, Name),
    maplist(pick(Variables), [Left, Inner]),
    pick([a, f(_), g(Inner), [a|Inner], Inner], Right),
    (   memberchk(Name, [=, ==, \==])
    ->  Goal =.. [Name, Left, Right]
    ;   Goal =.. [Name, Left]
    ).

compare_in_child(Order, File) :-
    maplist(load_step(File), Order, [First, Second]),
    Check = ( read_file_to_terms(File, [_|Clauses], []),
              set_prolog_flag(occurs_check, true),
              forall(member((Head :- Body), Clauses),
                     (   findall(Head, Body, Expected),
                         findall(Head, abduce(Head, _, _), Found),
                         ( Found =@= Expected -> true ; print(Head :- Body), nl )
                     )) ),
    format(string(Input), "~q.~n", [(First, Second, Check, halt)]),
    run_command('swipl -q -f none --no-packs -p library=prolog -g "read(Goal), Goal" -t "halt(1)"',
                Input, Status, Output),
    split_string(Output, "", "|: \n", [Complaints]),
    expect(Status-Complaints == exit(0)-"").

load_step(_, library, use_module(library(abduce))).
load_step(File, rules, load_files(File, [])).
