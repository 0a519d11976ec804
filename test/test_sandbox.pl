% library(sandbox) takes safe queries and refuses the rest, also in a real Pengines server.
:- module(test_sandbox, []).
:- use_module(library(plunit)).
:- use_module(library(http/http_dispatch), [http_dispatch/1]).
:- use_module(library(http/thread_httpd), [http_server/2, http_stop_server/2]).
:- use_module(library(pengines), [pengine_rpc/3]).
:- use_module(library(pengines_sandbox), []).
:- use_module(library(sandbox), [safe_goal/1]).
:- use_module(support/queries).
:- use_module(support/sources).

% Nothing here is ever run. If it were, it would only read a variable of the environment.
unsafe(getenv('HOME', _)).

rules([ (:- gap_category(np//0)), (np --> [kim]), (s --> np, [sleeps]), (relative --> [who], s/np),
        (picnic :- sunny $ 1, penalty(1)), (short --> [a], adjective $ 1),
        (risky :- Unsafe $ 1), (leak --> {Unsafe}), (hidden --> leak/np), (missing --> leak $ 1),
        (run --> [go, Goal], {call(Goal)}), (run --> [stay, _]), (twice(Call) :- Call, Call)
      ]) :-
    unsafe(Unsafe).

safe(picnic).
safe(abduce(picnic, _, _)).
safe(abduce(( novel $ 1, twice(picnic) ), _, _, [threads(2), max_cost(2+1), memory_limit(1000000)])).
safe(abduce(phrase(relative, [who, sleeps]), _, _, _{max_cost: 3})).
safe(abduce(phrase(s/np, [sleeps]), _, _)).
safe(abduce(phrase(short, [b]), _, _, [repair([replace(1)])])).
safe(( abduce(picnic, P, _), proof_assumptions(P, _), proof_words(P, _), print_proof(P) )).
safe(( count_proofs(picnic, _), next_words(s, [], _), why_not(picnic), residual_program(picnic, _) )).

refused(abduce(Unsafe, _, _)) :- unsafe(Unsafe).
refused(abduce(twice(Unsafe), _, _)) :- unsafe(Unsafe).
refused(abduce(phrase(({Unsafe}, [])/np, _), _, _)) :- unsafe(Unsafe).
refused(abduce(island({Unsafe}, _, _) $ 1, _, _)) :- unsafe(Unsafe).
refused(abduce(abduce_body:own_item(run(Unsafe)), _, _)) :- unsafe(Unsafe).
refused(abduce(phrase(run, [stay, Unsafe]), _, _, [repair([replace(1)])])) :- unsafe(Unsafe).
refused(inconsistent(Unsafe)) :- unsafe(Unsafe).
refused(abduce(risky, _, _)).
refused(abduce(_, _, _)).
refused(abduce(phrase(hidden, _), _, _)).
refused(abduce(phrase(missing, _), _, _)).
refused(next_words(leak, [], _)).
refused(why_not(risky)).
refused(why_not(phrase(run, [stay, home]))).
refused(abduce(picnic, _, _, [threads(64)])).
refused(abduce(picnic, _, _, [threads = 64])).
refused(abduce(picnic, _, _, [threads(_)])).
refused(abduce(picnic, _, _, [_])).
refused(abduce(picnic, _, _, _)).
refused(abduce(picnic, _, _, [memory_limit(1 000 000 000 000)])).

is_refused(Goal) :-
    raises(safe_goal(Goal), error(_, _)).

:- dynamic server/1.

start_server :-
    http_server(http_dispatch, [port('127.0.0.1':Port), workers(2), silent(true)]),
    assertz(server(Port)).

stop_server :-
    retract(server(Port)),
    http_stop_server('127.0.0.1':Port, []).

remote(Source, Goal) :-
    server(Port),
    format(atom(URL), 'http://127.0.0.1:~d', [Port]),
    string_concat(":- use_module(library(abduce)).\n", Source, Text),
    pengine_rpc(URL, Goal, [src_text(Text)]).

:- begin_tests(sandbox).

test(accepted, forall(safe(Goal))) :-
    rules(Rules),
    with_program(Rules, Module, safe_goal(Module:Goal)).
test(refused, forall(refused(Goal))) :-
    rules(Rules),
    with_program(Rules, Module, is_refused(Module:Goal)).
test(constraints_are_checked_where_they_can_be_reached) :-
    unsafe(Unsafe),
    with_program([(:- inconsistent(Unsafe)), fact], Guarded,
                 with_program([alone, (via :- Guarded:call(fact)), (by(G) :- call(G))], Module,
                              ( safe_goal(Module:abduce(alone, _, _)),
                                is_refused(Guarded:abduce(fact, _, _)),
                                is_refused(Module:abduce(via, _, _)),
                                is_refused(Module:abduce(by(via), _, _)) ))).
test(an_asserted_fact_declares_nothing) :-
    with_program([p], Module,
                 ( assertz(Module:'$abduce_called'(Module, inconsistent(true, unknown))),
                   costs(Module:p, [0]) )).

:- end_tests(sandbox).

:- begin_tests(pengines, [setup(start_server), cleanup(stop_server)]).

test(diagnosis, Costs == [5, 8, 8]) :-
    findall(Cost, remote(":- abducible wear $ 3.  :- inconsistent dust, wear.
                          outage :- hot, dark.  hot :- surge $ 5.  hot :- dust $ 3.
                          dark :- surge $ 5.  dark :- wear.", abduce(outage, _, Cost)), Costs).
test(gaps, Cost == 0) :-
    once(remote(":- gap_category np//0.  np --> [kim].  s --> np, [sleeps].  r --> [who], s/np.",
                abduce(phrase(r, [who, sleeps]), _, Cost))).
test(unsafe_constraint) :-
    raises(remote(":- inconsistent getenv('HOME', _).  p.", abduce(p, _, _)),
           error(permission_error(_, _, _), _)).
test(each_request_has_its_own_declarations) :-
    once(remote(":- abducible a $ 1.  p :- a.", abduce(p, _, 1))),
    \+ remote(":- dynamic a/0.  p :- a.", abduce(p, _, _)).

:- end_tests(pengines).
