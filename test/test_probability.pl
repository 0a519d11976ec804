:- module(test_probability, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- use_module(library(abduce/probability)).
:- use_module(library(abduce/problog)).
:- use_module(library(plunit)).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(support/expect).
:- use_module(support/sources).

/** <module> Probabilities, sums over proofs, and ProbLog's files */

near(Found, Expected) :-
    expect(abs(Found-Expected) =< 1.0e-11*max(1.0e-300, abs(Expected))).

has_probability(Goal, Expected) :-
    findall(P, probability(Goal, P), [Found]),
    near(Found, Expected).

bulb(hall).
bulb(porch).
dark :- fused(Bulb) $ p(0.25), bulb(Bulb).
lit(Bulb) :- \+ out(Bulb), bulb(Bulb).
out(Bulb) :- bulb(Bulb), fused(Bulb) $ p(0.25).

likes(_) :- mood $ p(0.5).
likes(tea) :- thirst $ p(0.5).

uneasy :- \+ calm.
calm :- tea $ 1, \+ uneasy.

sky(Day, Sky) :- one_of(sky(Day), Sky, [sun $ p(0.5), rain $ p(0.3)]).

state(0, State) :- one_of(start, State, [1 $ p(1)]).
state(Time, State) :-
    Time > 0, Before is Time-1, state(Before, From),
    findall(To $ p(1/12), between(1, 12, To), Moves),
    one_of(move(Time, From), State, Moves).

seen(0).
seen(Time) :- Time > 0, state(Time, State), State mod 4 =:= 0, Before is Time-1, seen(Before).

all_heads(0).
all_heads(N) :- N > 0, heads(N) $ p(0.5), M is N-1, all_heads(M).

% Some two of many events with many overlaps: no order of them keeps a diagram small.
tangle :- between(1, 900, N), A is N*N mod 401, B is (N*N*N + 7) mod 397, x(A) $ p(0.1), x(B) $ p(0.1).

s --> s, s, { penalty(p(0.5)) }.
s --> [a], { penalty(p(0.5)) }.
ends(P) :- ends(P), ends(P), penalty(p(P)).
ends(_) :- penalty(p(0.5)).
dear --> dear, dear, { penalty(900) } ; [a].
polite --> [please] $ 1, [go].

problog(Text, Answers) :-
    problog([], Text, Answers).

problog(Options, Text, Answers) :-
    new_module(Module),
    tmp_file(model, File),
    setup_call_cleanup(open(File, write, Out, Options), write(Out, Text), close(Out)),
    call_cleanup(load_problog(Module:File, Queries, Evidence), delete_file(File)),
    findall(Query-Rounded,
            ( member(Query, Queries),
              probability(Module:Query, P, [given(Module:Evidence)]),
              Rounded is round(P*1.0e9)/1.0e9 ),
            Answers).

:- begin_tests(probability).

test(event_bound_later) :- has_probability(dark, 1 - 0.75**2).
test(negation_bound_later) :- answers(Bulb-P, probability(lit(Bulb), P), [hall-0.75, porch-0.75]).
test(general_answer_counts_for_its_instances) :-
    answers(X-P, probability(likes(X), P), [_-0.5, tea-0.75]).
test(reuse_sees_the_whole_world) :- has_probability((mood ; likes(milk), fail), 0.5).
test(tiny_complement) :- has_probability(\+ (sure $ 1.0e-20), 1.0e-20).
test(long_evidence) :-
    probability(heads(1) $ p(0.5), P, [given(all_heads(5000))]),
    near(P, 1).
test(many_states) :- has_probability(seen(40), 0.25**40).
test(posteriors_of_a_choice, Events == [chosen(sky(1), sun), chosen(sky(1), rain)]) :-
    posteriors(sky(1, _), Pairs),
    pairs_keys_values(Pairs, Events, [Sun, _]),
    near(Sun, 0.625).
test(explained_choice, Set = [chosen(sky(1), sun) $ _]) :-
    once(abduce((sky(1, _), sky(1, _)), Proof, _)),
    proof_assumptions(Proof, Set).
test(choices_exclude_each_other, fail) :- abduce((sky(1, sun), sky(1, rain)), _, _).

test(unbound_event) :- raises_naming(probability(fused(_) $ 1, _), error(instantiation_error, _), ["fused(_)"]).
test(unbound_key) :- raises(probability(sky(_, sun), _), error(instantiation_error, _)).
test(excess) :- raises(probability(one_of(k, a, [a $ p(0.7), b $ p(0.6)]), _), error(domain_error(probability, _), _)).
test(two_prices) :- raises(probability((ice $ 1, ice $ 2), _), error(permission_error(reprice, event, ice), _)).
test(penalty) :- raises(probability(penalty(1), _), error(permission_error(use, penalty, _), _)).
test(own_negation) :- raises_naming(probability(calm, _), error(permission_error(negate, _, _), _), ["calm"]).
test(all_evidence_counts, Apart == Together) :-
    probability(a $ p(0.5), Apart, [given((a $ p(0.5) ; b $ p(0.5))), given(\+ b)]),
    probability(a $ p(0.5), Together, [given(((a $ p(0.5) ; b $ p(0.5)), \+ b))]),
    near(Apart, 1).
test(a_list_is_no_goal, forall(member(Goal, [probability([dark], _), probability(dark, _, [given([dark])]),
                                             posteriors([dark], _)]))) :-
    raises_naming(Goal, error(type_error(callable, _), _), ["not as a list"]).
test(shared_variable) :- raises(probability(lit(B), _, [given(out(B))]), error(instantiation_error, _)).
test(unknown_option) :- raises(probability(dark, _, [strategy(ordered)]), error(domain_error(abduce_option, _), _)).
test(memory_limit) :-
    raises_naming(probability(tangle, _, [memory_limit(20 000 000)]), error(resource_error(memory_limit), _), ["width"]).
test(time_limit) :- raises(probability(tangle, _, [time_limit(0.1)]), time_limit_exceeded).
test(interrupt) :- raises(call_with_time_limit(0.1, probability(tangle, _)), time_limit_exceeded).

test(all_strings_at_the_double_root) :-
    total_cost(ends(0.5), Cost),
    expect(abs(Cost) < 1.0e-6).
test(divergence) :- raises(total_cost(ends(0.51), _), error(domain_error(convergent_sum, _), _)).
test(beyond_the_range_of_floats) :-
    copies(40, a, Words),
    total_cost(phrase(dear, Words), Cost),
    count_proofs(phrase(dear, Words), Count),
    near(Cost, 39*900 - log(Count)).
test(dense) :-
    copies(60, a, Words),
    total_cost(phrase(s, Words), Cost),
    count_proofs(phrase(s, Words), Count),
    near(Cost, 119*log(2) - log(Count)).
test(missing_words_count) :- total_cost(phrase(polite, [go]), Cost), near(Cost, 1).
test(nothing_is_assumed, Cost =:= inf) :- total_cost(dark, Cost).
test(negation_without_assumptions) :- total_cost(lit(_), Cost), near(Cost, -log(2)).
test(lattice_with_a_cycle_and_negative_costs) :-
    total_cost(lattice_phrase(([a], ([] ; [b])), lattice(0, [1-0], [arc(0, 1, [a], 1), arc(1, 1, [], 2)]), _), Cycle),
    near(Cycle, 1 + log(1 - exp(-2))),
    total_cost(lattice_phrase(s, lattice(0, [1-0], [arc(0, 1, [a], -3)]), _), Negative),
    near(Negative, log(2) - 3).

test(problog_rules, Answers == [wet-0.58, sky(grey)-0.5, sky(blue)-0.25]) :-
    problog("0.3::rain. 0.4::hose. wet <- rain ; hose.\n1/2::sky(grey); 0.25::sky(blue) :- not fail.
             query(wet). colour(grey). colour(blue). query(sky(C)) :- colour(C).", Answers).
test(problog_same_head_twice, Answers == [a-0.5]) :- problog("0.3::a; 0.2::a. query(a).", Answers).
test(problog_as_saved, [forall(member(Options-End, [ [encoding(utf8)]-'\r', [encoding(utf8)]-'\r\n',
                                                     [encoding(utf8), bom(true)]-'\n',
                                                     [encoding(utf16le), bom(true)]-'\r\n' ])),
                        true(Answers == ['caf\xe9\'-0.5])]) :-
    atomic_list_concat(['% a note', '0.5::caf\xe9\.', 'query(caf\xe9\).', ''], End, Text),
    problog(Options, Text, Answers).
test(problog_in_latin_1) :-
    raises_naming(problog([encoding(iso_latin_1)], "a.\n0.5::caf\xe9\.", _), error(_, file(_, 2, _, _)), ["encoding"]).
test(problog_negated_head, Answers == [a-0.25]) :- problog("0.5::a. 0.5::b. \\+a :- b. query(a).", Answers).
test(problog_refusals, [forall(member(Text-Named,
        [ "t(0.5)::a."-"learning", "?::a."-"decisions", "1.5::a."-"from 0 to 1", "0.7::a; 0.6::b."-"more than 1",
          "a ; 0.5::b."-"needs a probability", "a :- b, !."-"cut", "x ~ normal(0, 1)."-"continuous",
          "a :- subquery(b, _)."-"subquery", "0.5::b(1). a(L) :- findall(X, b(X), L)."-"findall/3",
          ":- use_module(library(db))."-"directives", "atom(x)."-"built-in", "evidence(a, maybe)."-"true or false",
          "a :- ."-"yntax" ]))]) :-
    string_concat("c.\n", Text, Program),
    raises_naming(problog(Program, _), error(_, file(_, 2, _, _)), [Named]).

problog_files(Texts, Module) :-
    new_module(Module),
    forall(member(Text, Texts),
           ( tmp_file(folder, Folder),
             make_directory(Folder),
             directory_file_path(Folder, 'model.pl', File),
             setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)),
             call_cleanup(load_problog(Module:File, _, _), delete_directory_and_contents(Folder)) )).

test(two_problog_files_of_one_name) :-
    problog_files(["0.25::a; 0.5::b.", "0.125::c; 0.75::d."], Module),
    probability(Module:(a, d), P),
    expect(abs(P-0.1875) < 1.0e-12).
test(problog_negates_a_head_of_another_file, forall(permutation(["c.", "\\+c :- d."], Texts))) :-
    raises_naming(problog_files(Texts, _), error(_, file(_, 1, _, _)), ["one file"]).
test(problog_arithmetic_in_closures, Answers == [a(-4, [-4], 2.0)-1.0]) :-
    problog("a(X, L, Y) :- G = (X is -7//2), call(G), maplist(is, L, [-7//2]), F = is, call(F, Y, 4/2). query(a(_, _, _)).",
            Answers).
test(tests_wait_for_the_values_of_events, forall(member(Test, [X \= Y, X \== Y, \+ X = Y]))) :-
    probability((coin(X) $ p(0.5), coin(Y) $ p(0.5), Test, member(X, [1, 2]), member(Y, [1, 2]), X < Y), P),
    expect(abs(P-0.25) < 1.0e-12).

:- end_tests(probability).
