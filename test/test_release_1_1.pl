:- module(test_release_1_1, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/learn), []).
:- use_module(library(plunit)).
:- use_module(support/expect).

/** <module> What programs that were written for release 1.1.0 rely on

The queries of that release's manual are in releases/1.1.0.md, which test_docs.pl runs.
*/

wet :- rain $ 2.
slippery :- wet, rain $ 2, 1 < 2, penalty(1).

:- gap_category np//0.
greeting --> [hello], [there] $ 3.
np --> [it].
object --> [saw], np.
question --> [what], object/np.

released_option(distinct(explanation)).
released_option(distinct(answer)).
released_option(distinct(proof)).
released_option(minimal(rain)).
released_option(max_cost(2)).
released_option(max_depth(1)).
released_option(strategy(best_first)).
released_option(strategy(ordered)).
released_option(strategy(exhaustive)).
released_option(strategy(beam(3))).
released_option(time_limit(100)).
released_option(time_limit(inf)).
released_option(threads(2)).
released_option(max_edges(1000)).
released_option(memory_limit(10 000 000)).
released_option(status(optimal)).
released_option(proof(assumptions)).
released_option(progress(true)).

released_export(Library, Export) :-
    member(Library-Exports,
           [ lisp-[load_lisp/2], problog-[load_problog/3], report-[why_not/2, proof_dict/2],
             lattice-[lattice_phrase/3, proof_path/2, lattice_dot/3, read_lattice/3],
             probability-[probability/2, probability/3, posteriors/2, total_cost/2, one_of/3],
             learn-[weighted_rules/1, learn/3, set_params/1, get_params/1] ]),
    member(Export, Exports).

:- begin_tests(release_1_1).

% A new name here could clash with one of a user's own.
test(exports, Sorted == [ ($)/2, ($)/4, abduce/3, abduce/4, (abducible)/1, (chain_predicate)/1,
                          count_proofs/2, (gap_category)/1, (inconsistent)/1, next_words/3, penalty/1,
                          print_chart/2, print_proof/1, proof_assumptions/2, proof_dot/2, proof_tree/2,
                          proof_words/2, residual_program/2, why_not/1 ]) :-
    module_property(abduce, exports(Exports)),
    sort(Exports, Sorted).
test(exports_of_libraries, [forall(released_export(Library, Export))]) :-
    use_module(library(abduce/Library), []),
    atom_concat(abduce_, Library, Module),
    module_property(Module, exports(Exports)),
    memberchk(Export, Exports).
test(stored_params, Cost =:= -log(0.25)) :-
    term_string(Pairs, "[param(rain)-0.25, param(np//0,1)-1.0, param(sky,grey)-0.5]"),
    abduce_learn:set_params(stored:Pairs),
    abduce_learn:get_params(stored:Read),
    expect(msort(Pairs, Read)),
    once(abduce(stored:(rain $ param(rain)), _, Cost)).
test(operators, Sorted == [ op(650, xfx, $), op(1150, fx, abducible), op(1150, fx, chain_predicate),
                            op(1150, fx, gap_category), op(1150, fx, inconsistent) ]) :-
    module_property(abduce, exported_operators(Operators)),
    sort(Operators, Sorted).

test(options, [forall(released_option(Option)), Costs == [2]]) :-
    findall(Cost, abduce(wet, _, Cost, [Option]), Costs).
test(statistics) :-
    once(abduce(wet, _, _, [statistics(Dict)])),
    forall(member(Key, [edges, bytes, cpu]), expect(( get_dict(Key, Dict, Value), number(Value) ))).

test(nodes_of_clauses,
     Proof == rule(slippery, [ rule(wet, [assumed(rain, 2)], clause(test_release_1_1:wet/0, 1)),
                               reused(rain), called(1 < 2), penalty(1) ],
                   clause(test_release_1_1:slippery/0, 1))) :-
    once(abduce(slippery, Proof, 3)).
test(conjunction, Proof == and([assumed(rain, 2), reused(rain)])) :-
    once(abduce((rain $ 2, rain $ 2), Proof, 2)).
test(nodes_of_grammar_rules,
     Proof == rule(greeting([hello], []), [word(hello), missing([there], 3)],
                   clause(test_release_1_1:greeting//0, 1))) :-
    once(abduce(phrase(greeting, [hello]), Proof, 3)).
test(gap, Children == [word(saw), gap(np)]) :-
    once(abduce(phrase(question, [what, saw]), rule(_, [word(what), rule(_, Children, _)], _), 0)).
test(edits, [ forall(member(Words-Edit, [[]-insert(0, it), [it, um]-delete(1, um), [um]-replace(0, um, it)])),
              Proof == repaired([Edit], rule(np([it], []), [word(it)], clause(test_release_1_1:np//0, 1))) ]) :-
    once(abduce(phrase(np, Words), Proof, 1, [repair([insert(1), delete(1), replace(1)])])).

:- end_tests(release_1_1).
