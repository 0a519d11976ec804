:- module(test_modules, []).
:- use_module(library(plunit)).
:- use_module(library(check), [list_undefined/1]).
:- use_module(support/queries).
:- use_module(support/sources).

% Modules, and programs that change.

:- meta_predicate with_file(+, -, 0).

with_file(Text, File, Goal) :-
    setup_call_cleanup(( tmp_file_stream(File, Out, [extension(pl)]), close(Out),
                         rewrite(File, Text) ),
                       Goal,
                       delete_file(File)).

% make/0 goes by the time of the file, so each version is dated later.
rewrite(File, Text) :-
    time_file(File, Before),
    setup_call_cleanup(open(File, write, Out),
                       format(Out, ":- use_module(library(abduce)).~n~s~n", [Text]), close(Out)),
    Later is Before+10,
    set_time_file(File, _, [modified(Later)]).

:- load_text(weather, "
    :- module(weather, [wet/0, rain/0, twice/1, greeting//0]).
    :- use_module(library(abduce)).
    :- meta_predicate twice(0).
    :- abducible rain $ 2.
    :- inconsistent rain, drought.
    wet :- rain.
    wet :- dew $ 3.
    dry :- drought $ 1.
    twice(G) :- G, G.
    greeting --> [hello], name.
    name --> [world].").

:- load_text(garden, "
    :- module(garden, []).
    :- use_module(library(abduce)).
    :- import(weather:wet/0), import(weather:rain/0), import(weather:twice/1),
    import(weather:greeting/2).
    green :- wet, dew $ 4.
    mud :- rain $ 1.
    dig :- penalty(1).
    toil :- twice(dig).
    letter --> greeting, name.
    name --> [sam].").

:- begin_tests(modules).

test(qualified_goal) :- costs(weather:wet, [2, 3]), costs((weather:wet, garden:dig), [3, 4]).
test(same_name_in_two_modules) :- costs(garden:green, [6, 7]).
test(imported_predicate_is_one_assumption) :- costs((garden:mud, weather:wet), [1, 4]).
test(qualified_annotation) :- costs((weather:dew $ 1, weather:wet), [1, 3]).
test(meta_argument_keeps_its_module) :- costs(garden:toil, [2]).
test(module_known_only_at_run_time) :-
    solutions(M, (member(M, [weather, garden]), M:wet), [weather-2, weather-3, garden-2, garden-3]).
test(non_terminals) :- proofs(phrase(garden:letter, [hello, world, sam]), 1).
test(qualified_only_where_needed) :-
    findall(Set, ( abduce(garden:green, Proof, _), proof_assumptions(Proof, Set) ), Sets),
    expect(Sets == [[rain $ 2, dew $ 4], [(weather:dew) $ 3, dew $ 4]]).
test(source_names_the_defining_module) :-
    abduce(garden:wet, rule(wet, _, Source), 2),
    expect(Source == clause(weather:wet/0, 1)).
test(rule_is_qualified_where_needed) :-
    abduce(garden:phrase(greeting, [hello, world]), rule(_, [word(hello), rule(Literal, _, _)], _),
           _),
    expect(Literal == weather:name([world], [])).
test(constraint_of_an_assumptions_module) :- costs((weather:rain $ 1, weather:drought $ 1), []).
test(private_predicate_is_unknown) :- refused(garden:dry, existence_error(procedure, _)).
test(constraint_of_a_module_drawn_on) :- costs((garden:mud, weather:dry), []).
test(constraint_of_another_module_is_ignored) :-
    with_program([(:- inconsistent(true)), unused], _, costs(weather:wet, [2, 3])).
test(constraint_binds_only_explanations_that_draw_on_it) :-
    with_program([(:- inconsistent(true)), taboo], M, costs((M:taboo, a $ 1 ; b $ 2), [2])).
test(no_proof_beside_a_defence_in_another_module) :-
    with_program([(:- inconsistent((rain, \+ clouds $ 3))), (damp(grass) :- rain $ 1)], Other,
                 with_program([(slippery(X) :- Other:damp(X))], M,
                              ( costs(M:slippery(road), []), costs(M:slippery(road), [proof(assumptions)], []) ))).
test(declaration_stays_in_its_module) :-
    with_program([(top :- drought)], M, refused(M:top, existence_error(procedure, _))).
test(inherited_from_user) :-
    setup_call_cleanup(assertz(user:(shared_cause :- $(common, 2)), Clause),
                       with_program([(top :- shared_cause)], M, costs(M:top, [2])),
                       erase(Clause)).
test(own_definition_of_a_library_name) :-
    with_program([(append(X, X) :- glue $ 1), (maplist(_, _) :- penalty(7)),
                  (top :- append(a, _), maplist(x, y))],
                 M, costs(M:top, [8])).
test(module_with_its_own_penalty) :-
    load_text(football, ":- module(football, []). penalty(kick). award(X) :- penalty(X)."),
    like_prolog(football:award(_)).
test(expanded_by_apply_macros) :-
    load_text(expanded, ":- module(expanded, []).
                         :- use_module(library(abduce)), use_module(library(apply_macros)),
                         use_module(library(yall)).
                         sick(X) :- flu(X) $ 1.
                         top :- maplist(sick, [a, b]), maplist([X]>>(cold(X) $ 1), [a])."),
    costs(expanded:top, [3]),
    costs(expanded:top, [max_depth(2)], [3]).
test(clause_for_another_module) :-
    with_program([(elsewhere:guest :- host), (host :- cake $ 2)], _, costs(elsewhere:guest, [2])).

test(a_goal_without_costs_keeps_its_rules, Pairs == [1-1, 1-2, 2-1, 2-2]) :-
    with_program([(:- dynamic part/1), part(1), part(2), (pair(A, B) :- part(A), part(B))], Module,
                 findall(X-Y, ( abduce(Module:pair(X, Y), _, _), retractall(Module:part(2)) ), Found)),
    msort(Found, Pairs).

:- end_tests(modules).

:- begin_tests(changes).

:- dynamic stock/1, route/0, word/2.

buy(X) :- stock(X), cash $ 1.
later(X) :- G = stock(X), call(G).

test(assert_and_retract, cleanup(retractall(stock(_)))) :-
    costs(buy(_), []),
    assertz(stock(tea)),
    solutions(X, buy(X), [tea-1]),
    asserta(stock(jam)),
    solutions(X, buy(X), [jam-1, tea-1]),
    retract(stock(tea)),
    solutions(X, buy(X), [jam-1]),
    solutions(X, later(X), [jam-0]),
    retractall(stock(_)),
    costs(buy(_), []).
test(clause_numbers_follow, cleanup(retractall(stock(_)))) :-
    maplist(assertz, [stock(a), stock(b), stock(c)]),
    abduce(stock(c), rule(_, _, clause(_, 3)), _),
    retract(stock(a)),
    abduce(stock(c), rule(_, _, clause(_, 2)), _).
test(asserted_rule_with_an_annotation, cleanup(retractall(route))) :-
    assertz((route :- ferry $ 4)),
    costs((route, ferry), [4]),
    assertz((route :- ferry $ 1, bus $ 1)),
    costs(route, [2, 4]).
test(facts_gain_a_rule, cleanup(retractall(stock(_)))) :-
    assertz(stock(tea)),
    costs(buy(_), [1]),
    assertz((stock(X) :- order(X) $ 2)),
    costs(buy(_), [1, 3]).
test(lexicon_grows, cleanup(retractall(word(_, _)))) :-
    assertz(word([a|S], S)),
    proofs(phrase((word, word), [a, b]), 0),
    assertz(word([b|S], S)),
    proofs(phrase((word, word), [a, b]), 1),
    assertz(word(S, S)),
    proofs(phrase((word, word), [b]), 2).
test(open_query_keeps_its_rules, cleanup(retractall(route))) :-
    forall(member(C, [1, 2, 3]), assertz((route :- way(C) $ C))),
    findall(C,
            ( abduce(route, _, C), retractall(route), assertz((route :- jet $ 2)),
              costs(route, [2]) ), Costs),
    expect(Costs == [1, 2, 3]).
test(open_query_keeps_rules_it_has_not_reached, cleanup(retractall(stock(_)))) :-
    assertz(stock(tea)),
    answers(X, ( abduce((X = first ; penalty(5), buy(X)), _, _), retractall(stock(_)) ),
            [first, tea]).
test(prolog_goals_see_the_current_database, cleanup(retractall(stock(_)))) :-
    answers(Xs, abduce((assertz(stock(new)), findall(X, stock(X), Xs)), _, _), [[new]]).
test(defined_after_an_error) :-
    with_program([(top :- late)], M,
                 ( refused(M:top, existence_error(_, _)), assertz(M:late), costs(M:top, [0]) )).
test(declared_dynamic_after_an_error) :-
    with_program([(top :- late)], M,
                 ( refused(M:top, existence_error(_, _)), dynamic(M:late/0), costs(M:top, []) )).
test(abolish) :-
    with_program([(top :- part), part], M,
                 ( costs(M:top, [0]), abolish(M:part/0), refused(M:top, existence_error(_, _)) )).
test(new_import) :-
    with_program([(top :- wet)], M,
                 ( refused(M:top, existence_error(_, _)), M:import(weather:wet/0),
                   costs(M:top, [2, 3]) )).
test(becomes_assumable) :-
    with_program([(:- dynamic((rain/0, other/0))), (dry :- \+ rain)], M,
                 ( costs(M:dry, [0]), assertz(M:(other :- rain $ 1)), costs(M:(other, dry), []) )).

test(negation_comes_to_reach_an_assumable) :-
    with_program([(:- dynamic(deep/0)), (shallow :- deep), (top :- a $ 1, \+ shallow)], M,
                 ( costs(M:top, [1]), assertz(M:(deep :- a)), costs(M:top, []),
                   retract(M:(deep :- a)), costs(M:top, [1]) )).
test(local_definition_hides_an_inherited_one) :-
    setup_call_cleanup(assertz(user:inherited, Clause),
                       with_program([(top :- inherited)], M,
                                    ( costs(M:top, [0]), assertz(M:(inherited :- penalty(2))),
                                      costs(M:top, [2]) )),
                       erase(Clause)).
test(retract_in_a_transaction, cleanup(retractall(stock(_)))) :-
    maplist([Item]>>assertz(stock(Item)), [1, 2]),
    count_proofs(stock(_), 2),
    snapshot(( retract(stock(1)), count_proofs(stock(_), 1) )),
    count_proofs(stock(_), 2).
test(snapshot_is_undone, cleanup(retractall(stock(_)))) :-
    snapshot(( assertz(stock(tea)), costs(buy(_), [1]) )),
    costs(buy(_), []).
test(large_table, cleanup(retractall(stock(_)))) :-
    forall(between(1, 5000, N), assertz(stock(N))),
    proofs(stock(7), 1),
    assertz(stock(7)),
    proofs(stock(7), 2),
    retract(stock(8)),
    assertz(stock(last)),
    proofs(stock(8), 0),
    asserta(stock(first)),
    abduce(stock(2), rule(_, _, clause(_, 3)), _),
    count_proofs(stock(_), 5002),
    assertz((stock(X) :- order(X) $ 2)),
    costs(stock(1), [0, 2]),
    garbage_collect_atoms.
test(assertz_does_not_reread_a_large_table, cleanup(retractall(stock(_)))) :-
    forall(between(1, 20000, N), assertz(stock(N))),
    inferences(costs(stock(7), [], [0]), First),
    assertz(stock(new)),
    inferences(costs(stock(new), [], [0]), Next),
    expect(Next < First/4).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    call(Goal),
    statistics(inferences, After),
    Count is After-Before.

test(reload) :-
    with_program([(top :- a $ 1)], M,
                 ( costs(M:top, [1]),
                   load_program(M, [(top :- a $ 2), (top :- b $ 3)]),
                   costs(M:top, [2, 3]) )).
test(abducible_goes_with_a_reload) :-
    with_program([(:- abducible(a $ 1)), (top :- a)], M,
                 ( costs(M:top, [1]),
                   load_program(M, [(:- abducible(a $ 5)), (top :- a)]),
                   costs(M:top, [5]),
                   load_program(M, [(:- dynamic(a/0)), (top :- a)]),
                   costs(M:top, []) )).
test(constraint_goes_with_a_reload) :-
    with_program([(:- inconsistent(a)), (top :- a $ 1)], M,
                 ( costs(M:top, []),
                   load_program(M, [(top :- a $ 1)]),
                   costs(M:top, [1]),
                   load_program(M, [(top :- a $ 1), (:- inconsistent(a))]),
                   costs(M:top, []) )).
test(gap_category_goes_with_a_reload) :-
    Rules = [(s --> n/n), (n --> [a])],
    with_program([(:- gap_category((n//0, m//0))), (m --> [b])|Rules], M,
                 ( proofs(M:phrase(s, []), 1),
                   complaints(( load_program(M, [(:- gap_category(m//0)), (m --> [b])|Rules]),
                                refused(M:phrase(s, []), _) ),
                              _) )).
test(declarations_belong_to_their_file) :-
    with_file(":- abducible extra $ 2.", File,
              with_program([(:- abducible(base $ 1))], M,
                           ( load_files(M:File, []),
                             costs(M:(base, extra), [3]),
                             load_program(M, [(:- abducible(base $ 4))]),
                             costs(M:(base, extra), [6]),
                             unload_file(File),
                             costs(M:base, [4]),
                             catch(costs(M:extra, []), error(existence_error(_, _), _), true) ))).
test(make) :-
    new_module(M),
    with_file("top :- a $ 1.", File,
              ( load_files(M:File, []),
                costs(M:top, [1]),
                rewrite(File, ":- abducible b $ 3.\ntop :- a $ 2, b.\nother :- a."),
                complaints(make, Warnings),
                expect(Warnings == []),
                costs(M:top, [5]),
                unload_file(File) )).
test(check_is_quiet_on_assumables) :-
    with_program([ (:- abducible(declared(_) $ 1)), (top :- bare(1), declared(2), annotated $ 1),
                   (other :- bare(_) $ 2), (words --> [a] $ 1, words $ 2) ],
                 _,
                 complaints(list_undefined([module_class([user])]), Warnings)),
    expect(Warnings == []).
test(no_system_predicate_is_redefined) :-
    forall(( module_property(Module, file(_)), sub_atom(Module, 0, _, _, abduce),
             current_predicate(Name, Module:Head), \+ sub_atom(Name, 0, _, _, $),
             \+ predicate_property(Module:Head, imported_from(_)),
             functor(Head, Name, Arity), Name/Arity \== term_expansion/2 ),  % a hook of each module
           expect(\+ current_predicate(system:Name/Arity))).
test(clauses_after_the_annotation) :-
    complaints(with_program([(top :- a $ 5), (:- abducible(b $ 5)), a, b], M,
                            costs(M:(top, b), [0, 5, 5, 10])),
               Warnings),
    expect(Warnings == []).

:- end_tests(changes).
