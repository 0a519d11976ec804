% After any edit, a query gives what it gives in a process that never saw the earlier programs.
:- module(test_edits, []).
:- use_module(library(plunit)).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module(support/chance).
:- use_module(support/child).
:- use_module(support/queries).
:- use_module(support/sources).

% A program has a main file and a second one, which share the multifile m/1 and the dynamic d/1.
% The table t/1 is large enough to be followed, l/1 is thread-local, and i/1 is inherited or imported.
main_text([ (:- multifile(m/1)), (:- dynamic((d/1, t/1))), (:- thread_local(l/1)),
            (top(X) :- s(X)), (top(X) :- m(X)), (top(X) :- d(X) $ 3), (top(X) :- t(X), penalty(1)),
            (top(X) :- l(X)), (top(X) :- i(X)), (top(X) :- u(X) $ 5), s(0)
          | Clauses ]) :-
    several(0, 4, pick([ s(1), s(2), (s(X) :- a(X) $ 1), m(1), m(2), d(1), d(2), u(1), t(0),
                         (:- inconsistent(a(_))), (:- abducible(s(9) $ 2)) ]), Clauses).

second_text([(:- multifile((m/1, d/1))), (:- dynamic(d/1))|Clauses]) :-
    several(0, 3, pick([m(3), m(4), d(3), (m(X) :- a(X) $ 2), (:- inconsistent(d(7)))]), Clauses).

edit(Module, Edit) :-
    pick_between(1, 9, N),
    pick([ reload(main), reload(second), unload(second), assertz(d(N)), asserta(d(N)), retract(d(_)),
           assertz(t(N)), assertz(t(N)), asserta(t(N)), retract(t(N)), retract(t(N)), erase_first,
           retractall(t(N)), refill, abolish_and_refill, assertz((t(N) :- a(N) $ 1)),
           assertz(l(N)), retractall(l(_)), elsewhere(assertz(l(N))), elsewhere(assertz(t(N))),
           transaction(( retract(t(_)), assertz(t(N)) )), snapshot(assertz(t(N))),
           to_parent(i(N)), import, hide, abolish(s/1)
         ], Edit),
    ignore(apply_edit(Edit, Module)).

apply_edit(reload(Which), Module) :-
    !,
    (   Which == main
    ->  main_text(Clauses)
    ;   second_text(Clauses)
    ),
    include([Clause]>>( Clause = (:- inconsistent(_)) ; Clause = (:- abducible(_)) ), Clauses, Declared),
    nb_setval(Which, Declared),
    with_output_to(string(Text), write_program(Clauses)),
    atomic_list_concat([Module, Which], '_', File),
    setup_call_cleanup(open_string(Text, In),
                       complaints(load_files(Module:File, [stream(In), silent(true)]), _),
                       close(In)).
apply_edit(unload(second), Module) :-
    !,
    atomic_list_concat([Module, second], '_', File),
    unload_file(File),
    nb_setval(second, []).
apply_edit(erase_first, Module) :-
    !,
    nth_clause(Module:t(_), 1, Clause),
    erase(Clause).
apply_edit(refill, Module) :-
    !,
    retractall(Module:t(_)),
    forall(between(1, 24, N), assertz(Module:t(N))).
apply_edit(abolish_and_refill, Module) :-
    !,
    abolish(Module:t/1),
    forall(between(1, 24, N), ( M is 25-N, assertz(Module:t(M)) )).
apply_edit(elsewhere(Goal), Module) :-
    !,
    thread_create(( Module:Goal, outcome(Module, _) ), Thread),
    thread_join(Thread, true).
apply_edit(to_parent(Fact), Module) :-
    !,
    atom_concat(Module, '_parent', Parent),
    assertz(Parent:Fact).
apply_edit(import, Module) :-
    !,
    atom_concat(Module, '_library', Library),
    \+ predicate_property(Module:i(_), implementation_module(Module)),
    assertz(Library:i(imported)),
    export(Library:i/1),
    catch(@(import(Library:i/1), Module), error(permission_error(_, _, _), _), true).
apply_edit(hide, Module) :-
    !,
    catch(dynamic(Module:i/1), error(permission_error(_, _, _), _), true).
apply_edit(snapshot(Goal), Module) :-
    !,
    snapshot(( Module:Goal, observe(Module) )).
apply_edit(Goal, Module) :-
    call(Module:Goal).

% Each solution with the number of the clause that gave it, or the error.
outcome(Module, Outcome) :-
    catch(findall(X-Cost-Number,
                  (   abduce(Module:top(X), Proof, Cost, [distinct(proof)]),
                      ( Proof = rule(_, [rule(_, _, clause(_, N))|_], _) -> Number = N ; Number = 0 )
                  ),
                  Found),
          error(Formal, _), functor(Formal, Found, _)),
    (   is_list(Found)
    ->  maplist(frozen, Found, Frozen),
        msort(Frozen, Outcome)
    ;   Outcome = Found
    ).

% The program as Prolog sees it now.
present_clause(Module, Clause) :-
    member(Name, [top, s, m, d, t, l, i, u, a]),
    functor(Head, Name, 1),
    predicate_property(Module:Head, defined),
    (   Clause = (:- dynamic(Name/1))
    ;   clause(Module:Head, Body),
        Clause = (Head :- Body)
    ).
present_clause(_, Declaration) :-
    member(Which, [main, second]),
    nb_getval(Which, Declarations),
    member(Declaration, Declarations).

observe(Module) :-
    outcome(Module, Outcome),
    findall(Clause, present_clause(Module, Clause), Clauses),
    nb_getval(observed, Earlier),
    nb_setval(observed, [Clauses-Outcome|Earlier]).

edited_programs(Seed, Observed) :-
    seed(Seed),
    new_module(Module),
    atom_concat(Module, '_parent', Parent),
    dynamic(Parent:i/1),
    add_import_module(Module, Parent, start),
    maplist([Name]>>nb_setval(Name, []), [observed, second]),
    apply_edit(reload(main), Module),
    apply_edit(refill, Module),
    forall(between(1, 60, _), ( edit(Module, _), observe(Module) )),
    nb_getval(observed, Observed).

% The other process puts each program into a module of its own.
fresh_outcomes(Programs, Outcomes) :-
    module_property(test_edits, file(File)),
    format(string(Text), '~k', [Programs]),
    child_output([(:- use_module(File)), (main :- test_edits:print_outcomes(Text))], exit(0), Output),
    term_string(Outcomes, Output).

:- public print_outcomes/1.

print_outcomes(Text) :-
    term_string(Programs, Text),
    maplist([Clauses, Outcome]>>with_program(Clauses, Module, outcome(Module, Outcome)),
            Programs, Outcomes),
    format('~k~n', [Outcomes]).

:- dynamic entry/2, noun//0.

:- meta_predicate inferences(0, -).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Count is After-Before.

add_noun(Number) :-
    atom_concat(w, Number, Word),
    dcg_translate_rule((noun --> [Word]), Clause),
    assertz(Clause).

ladder([(n(0) --> test_edits:noun)|Rules]) :-
    findall((n(N) --> [Key], n(Below)),
            ( between(1, 200, N), member(Key, [a, b, c]), Below is N-1 ), Rules).

:- begin_tests(edits).

test(random_edits, forall(between(1, 12, Seed))) :-
    edited_programs(Seed, Observed),
    pairs_keys_values(Observed, Programs, Outcomes),
    fresh_outcomes(Programs, Fresh),
    maplist([Program, Got, Wanted]>>expect(Program-Got = _-Wanted), Programs, Outcomes, Fresh).

test(deleted_fact_is_forgotten) :-
    with_program([(damp :- leak $ 4)], Module,
                 ( load_program(Module, [(damp :- leak $ 4), leak]),
                   costs(Module:damp, [0, 4]),
                   load_program(Module, [(damp :- leak $ 4)]),
                   costs(Module:damp, [4]) )).

test(stub_yields_to_an_import, forall(member(Imports, [all, [snowing/0, icy/0]]))) :-
    gensym(weather_, Weather),
    with_program([(late :- snowing $ 3), (:- abducible(icy $ 2))], Module,
                 ( costs(Module:late, [3]),
                   with_output_to(string(Text),
                                  write_program([snowing, (:- dynamic(icy/0))])),
                   format(string(Source), ':- module(~q, [snowing/0, icy/0]).~n~w', [Weather, Text]),
                   open_string(Source, In),
                   load_files(Module:Weather, [stream(In), imports(Imports), silent(true)]),
                   close(In),
                   costs(Module:late, [0, 3]),
                   costs(Module:icy, [2]) )).

test(declarations_go_with_a_temporary_module) :-
    in_temporary_module(visitor, assertz(visitor:(p :- a)),
                        ( abducible(visitor:(a $ 1)), costs(visitor:p, [1]) )),
    in_temporary_module(visitor, assertz(visitor:(p :- a)),
                        ( dynamic(visitor:a/0), costs(visitor:p, []) )).

test(one_change_does_not_read_a_table_again, [ forall(member(Edit, [ retract(entry(9, _)),
                                                                     asserta(entry(0, 0)),
                                                                     assertz(entry(0, 0)) ])),
                                               cleanup(retractall(entry(_, _))) ]) :-
    forall(between(1, 20000, N), assertz(entry(N, N))),
    costs(entry(7, _), [], [0]),
    call(Edit),
    inferences(costs(entry(7, _), [], [0]), Count),
    expect(Count < 5000).

test(a_transaction_does_not_read_a_table_again, cleanup(retractall(entry(_, _)))) :-
    forall(between(1, 20000, N), assertz(entry(N, N))),
    costs(entry(7, _), [], [0]),
    snapshot(( retract(entry(7, _)), inferences(costs(entry(7, _), [], []), Count) )),
    expect(Count < 5000),
    costs(entry(7, _), [], [0]).

test(a_new_word_does_not_compile_its_callers, cleanup(retractall(noun(_, _)))) :-
    forall(between(1, 1000, N), add_noun(N)),
    ladder(Rules),
    with_program(Rules, Module,
                 ( inferences(costs(phrase(Module:n(1), [a, w1]), [], [0]), First),
                   add_noun(0),
                   inferences(costs(phrase(Module:n(1), [a, w0]), [], [0]), Next),
                   expect(Next < First/5) )).

test(memory_limit_covers_compiling, cleanup(retractall(entry(_, _)))) :-
    forall(between(1, 50000, N), assertz(entry(N, N))),
    refused(entry(7, _), [memory_limit(1 000 000)], resource_error(memory_limit)),
    costs(entry(7, _), [], [0]).

:- end_tests(edits).
