:- module(test_memory, []).
:- use_module(library(plunit)).
:- use_module(support/child).
:- use_module(support/queries).

% A query frees what it holds however it ends, and keeps it alive until then.

cause(a) :- rain $ 1.
cause(b) :- hail(_) $ 2.
cause(c) :- member(X, [1, 2]), snow(X) $ 3.

ending(cut, once(abduce(cause(_), _, _))).
ending(exhausted, forall(abduce(cause(_), _, _), true)).
ending(failure, \+ abduce(cause(z), _, _)).
ending(proof_does_not_unify, \+ abduce(cause(_), nothing, _)).
ending(exception_inside, catch(abduce((cause(_), throw(ball)), _, _), ball, true)).
ending(exception_after, catch(( abduce(cause(_), _, _), throw(ball) ), ball, true)).
ending(error, catch(abduce(rain $ -1, _, _), error(_, _), true)).
ending(open_prolog_goal, once(abduce(between(1, inf, _), _, _))).
ending(count, count_proofs(cause(_), _)).
ending(engine,
       ( engine_create(C, abduce(cause(_), _, C), E), engine_next(E, _), engine_destroy(E) )).

% The count is a difference of two, which a collector in another thread would change in between.
:- set_prolog_gc_thread(false).

live_bytes(Bytes) :-
    abduce_foreign:'$abduce_live_bytes'(Bytes).

end_each_way(Times) :-
    forall(( between(1, Times, _), ending(_, Goal) ), Goal).

collect :-
    garbage_collect,
    garbage_collect_clauses,
    garbage_collect_atoms.

:- begin_tests(freeing).

:- dynamic stock/1.

test(open_query_holds_memory) :- abduce(cause(_), _, _), live_bytes(Bytes), expect(Bytes > 0).
test(freed_at_once, forall(ending(_, Goal))) :- call(Goal), live_bytes(Bytes), expect(Bytes == 0).
test(hundred_thousand_queries, condition(measurable_process)) :-
    end_each_way(500),
    collect,
    process_bytes("VmRSS", Before),
    forall(between(1, 10, _), ( end_each_way(1000), collect )),
    process_bytes("VmRSS", After),
    expect(After-Before < 3 000 000).
test(old_programs_are_freed, [condition(measurable_process), cleanup(retractall(stock(_)))]) :-
    churn(500),
    process_bytes("VmRSS", Before),
    forall(between(1, 10, _), churn(400)),
    process_bytes("VmRSS", After),
    expect(After-Before < 3 000 000).

churn(Times) :-
    forall(between(1, Times, N),
           (   retractall(stock(_)),
               assertz((stock(item(N, [a, b, c, d, e, f, g, h])) :- cause(a))),
               abduce(stock(_), _, 1)
           )),
    collect.

:- end_tests(freeing).

:- begin_tests(constants).

:- dynamic stock/1.

made(atom, N, Atom) :- atom_concat(only_in_the_chart_, N, Atom).
made(wide_atom, N, Atom) :- atom_concat('\u732B', N, Atom).
made(string, N, String) :- string_concat("text ", N, String).
made(big_integer, N, Big) :- Big is 7**90+N.
made(rational, N, Ratio) :- Ratio is (7**90+N) rdiv 11**40.
made(float, N, Float) :- Float is N/7.0.
made(functor, N, Term) :- atom_concat(name_only_in_the_chart_, N, Name), Term =.. [Name, x].
made(dict, N, Dict) :- atom_concat(key_, N, Key), dict_pairs(Dict, tag, [Key-N, other-"text"]).

held(Kind, N, Value) :- between(1, 30, N), made(Kind, N, Value), kept(Value) $ N.

test(survive_collection, forall(clause(made(Kind, _, _), _))) :-
    findall(N,
            (   abduce(held(Kind, N, Value), _, _, [strategy(exhaustive)]),
                made(Kind, N, Expected),
                expect(Value == Expected),
                collect,
                forall(between(1, 20, _), gensym(litter_, _))
            ),
            Ns),
    numlist(1, 30, Ns).

blob_held(N, Trie) :- between(1, 30, N), trie_new(Trie), trie_insert(Trie, key, N), kept(Trie) $ N.

test(blobs_survive_collection) :-
    forall(abduce(blob_held(N, Trie), _, _, [strategy(exhaustive)]),
           ( collect, trie_lookup(Trie, key, N) )).
test(rules_survive_their_clauses) :-
    forall(between(1, 30, N), ( made(atom, N, Atom), assertz((stock(N-Atom) :- penalty(N))) )),
    aggregate_all(count,
                  ( abduce(stock(N-Value), _, _), retractall(stock(_)), collect,
                    made(atom, N, Value) ),
                  30).

% Collection is conservative, so a few may linger.
test(released_afterwards) :-
    collect,
    statistics(atoms, Before),
    forall(abduce((between(1, 5000, N), atom_concat(passing_, N, Atom), trie_new(Trie),
                   kept(Atom, Trie) $ 1), _, _),
           true),
    expect(( between(1, 100, _), collect, statistics(atoms, After),
             ( After-Before < 1000 -> true ; sleep(0.05), fail ) )).

:- end_tests(constants).
