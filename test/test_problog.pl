:- module(test_problog, []).
:- use_module(library(abduce/probability)).
:- use_module(library(abduce/problog)).
:- use_module(library(plunit)).
:- use_module(support/expect).

/** <module> ProbLog's files, against the answers of ProbLog 2.2.10 */

answers(Text, Answers) :-
    gensym(problog_, Module),
    setup_call_cleanup(tmp_file_stream(text, File, Out),
                       ( write(Out, Text), close(Out), load_problog(Module:File, Queries, Evidence) ),
                       delete_file(File)),
    findall(Query-Rounded,
            ( member(Query, Queries),
              probability(Module:Query, P, [given(Module:Evidence)]),
              Rounded is round(P*1000)/1000.0
            ),
            Answers).

refused(Text, Named) :-
    raises_naming(answers(Text, _), error(_, file(_, 1, _, _)), [Named]).

holds(Body, Probability) :-
    format(string(Program), "a :- ~w. query(a).", [Body]),
    answers(Program, [a-Probability]).

chain_inferences(Length, Count) :-
    with_output_to(string(Text),
                   forall(between(1, Length, N),
                          ( M is N+1, format("a~d(X) :- findall(Y, a~d(Y), X).~n", [N, M]) ))),
    statistics(inferences, Before),
    answers(Text, _),
    statistics(inferences, After),
    Count is After-Before.

:- begin_tests(problog).

test(evidence_whose_body_fails, Answers == [a-0.5]) :-
    answers("0.5::a. seen(b). evidence(a) :- seen(a). query(a). query(b) :- seen(a). query(a).", Answers).
test(evidence_with_a_probability) :- refused("0.5::a. 1.0::evidence(a). query(a).", "evidence").
test(arithmetic, [forall(member(Text-Value, [ "0.1+0.2"-0.3, "7 rem 2 + 1 xor 2"-0, "1 // 0.1"-9.0,
                                              "1.0 mod 0.1"-0.1, "-7.5 mod 2"-0.5, "1.0e20*2"-2.0e20,
                                              "0.3-0.1-0.2"-0.0, "2^3*2"-64, "2^8/2/2"-4.0, "2^3^2"-512,
                                              "-2**2"-(-4), "(-2)**2"-4, "-2^2"-4, "-(2)**2"-4, "3 -2**2"-(-1),
                                              "**(-2, 2)"-4, "\\(-2)"-1, "\\ (-2)"-1 ])),
                  Found == Value]) :-
    format(string(Program), "a(X) :- X is ~w. query(a(_)).", [Text]),
    answers(Program, [a(Found)-_]).
test(a_sign_after_a_prefix_operator, forall(member(Text, ["\\ -2", "\\ - 2", "\\ +2", "- -X"]))) :-
    format(string(Program), "a(Y) :- X = 2, Y is ~w.", [Text]),
    refused(Program, "parentheses").
test(library_that_differs, forall(member(Goal-Name, ["max_member([1, 2], X)"-"max_member",
                                                     "scanl(plus, [1], 0, X)"-"scanl"]))) :-
    format(string(Program), ":- use_module(library(lists)). a(X) :- ~w.", [Goal]),
    refused(Program, Name).
test(findall_over_a_cycle) :- refused("a(L) :- findall(x, b, L). b :- c. c :- d. d :- c.", "cycle").
test(checks_are_linear, true(Long < 6*Short)) :-
    chain_inferences(100, Short),
    chain_inferences(400, Long).
test(number_for_a_goal) :- refused("b. a :- b, 3.", "no goal").
test(operators, [forall(member(Body-Value, [ "X = - 1, X = -1"-1.0, "[- (1.5)|- 2] = [-1.5| -2]"-1.0, "-(1) = -1"-0.0,
                                             "a:b+c = _:_"-1.0, "(a => b => c) = (_ => c)"-1.0, "\\+(true, fail)"-1.0 ])),
                 Found == Value]) :-
    holds(Body, Found).
test(operators_that_clash) :- refused("a(X) :- X is 2*3^2.", "parentheses").
test(terms_of_prolog_alone, forall(member(Text-Named, [ "a :- b()."-"b()", "b()."-"b()", "a([f(b())])."-"b()",
                                                        "a(b{c:1})."-"b{", "a('[]')."-"'[]'" ]))) :-
    refused(Text, Named).
test(name_in_two_spellings, forall(member(Text, ["0.5::p('ab'). a :- p(ab).", "p(['ab'(1)]). a :- p([ab(1)])."]))) :-
    refused(Text, "ab: this name").
test(name_always_in_quotes, Answers == [a-0.5]) :- answers("0.5::p('b'). a :- p('b'), '<' = (<). query(a).", Answers).
test(function_that_is_not_supported, forall(member(Name-Arguments, [gamma-"(4)", random-"(9)", cputime-"", gcd-"(4, 6)"]))) :-
    format(string(Program), "a :- 1 < 2 + ~w~w.", [Name, Arguments]),
    refused(Program, Name).
test(function_built_at_run_time, error(type_error(evaluable, random/1))) :- holds("E = random(9), _ is E", _).
test(file_is_data, [forall(member(Form, [ "a :- ~w.", "a :- \\+ findall(x, ~w, _).", "a :- system:~w.",
                                          "a :- (~w | a).", "query(a) :- ~w.",
                                          "query(~w).", "evidence(~w, false).", "a :- G = ~w, G. query(a).",
                                          "a :- G = ~w, maplist(call, [G]). query(a).", "a :- call(call(~w)).",
                                          "a :- ~w =.. [F, K, V], maplist(F, [K], [V]). query(a).",
                                          "query((G = ~w, G)).", "(a :- ~w) :- true. query(a).", "(a => ~w). query(a).",
                                          "term_expansion(_, (:- ~w)).", "(_ *-> _). a :- (true *-> ~w). query(a)." ])),
                    true(\+ nb_current(touched, _))]) :-
    format(string(Program), Form, ['nb_setval(touched, 1)']),
    refused(Program, "Cannot load").
test(predicate_of_prolog_alone, forall(member(Goal-Name, [ "(true -> true ; fail)"-"->", "msort([], _)"-"msort",
                                                           "maplist(shell, [])"-"shell", "one_of(k, _, [])"-"one_of" ]))) :-
    format(string(Program), "a :- ~w.", [Goal]),
    refused(Program, Name).
test(own_predicate_with_a_name_of_prolog, Answers == [a-0.5]) :-
    answers("0.5::shell(x). partition(1, 2, 3, 4). a :- shell(X), G = shell, call(G, X), partition(1, _, _, _). query(a).",
            Answers).
test(types, [forall(member(Body-Value, [ "atom([])"-1.0, "callable([])"-1.0, "maplist(atom, [b, []])"-1.0, "atom(1)"-0.0,
                                         "atomic(\"s\")"-0.0, "is_list([b|_])"-1.0, "is_list(_)"-0.0 ])),
             Found == Value]) :-
    holds(Body, Found).
test(orders_and_sums, [forall(member(Body, [ "\"b\" @< a", "1 @< \"a\"", "f(\"z\") @=< f(a)", "compare(>, a, \"b\")",
                                              "sort([f(a), b, \"c\", 2, b], [2, \"c\", b, f(a)])",
                                              "maplist(@<, [\"z\"], [a])", "sum_list([0.1, 0.2], 0.3)" ])),
                       Found == 1.0]) :-
    holds(Body, Found).
test(arithmetic_of_probabilities,
     [ forall(member(Text, [ "round(2.5)/10::a.", "round(X)/10::a :- X = 2.5.", "P::a :- P = round(2.5)/10.",
                             "round(X)/10::a ; X/10::b :- X = 2.5." ])),
       Answers == [a-0.2] ]) :-
    string_concat(Text, " query(a).", Program),
    answers(Program, Answers).

:- end_tests(problog).
