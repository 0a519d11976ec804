:- module(test_errors, []).
:- use_module(library(plunit)).
:- use_module(support/child).
:- use_module(support/queries).
:- use_module(support/sources).

% A mistake raises an error that names it. It never gives a wrong answer.

:- begin_tests(goals).

:- dynamic empty/0.
slip :- mispelt(1, 2).
spare.
spare :- fail, mispelt(3, 4).
text --> [].
likely(P) :- luck $ -log(P).

test(unbound) :- refused(_, instantiation_error), refused((true, _), instantiation_error).
test(unbound_module) :- refused(_:slip, instantiation_error).
test(not_callable) :- forall(member(G, [7, "text", 1.5]), refused(G, type_error(callable, G))).
test(not_callable_inside) :- refused((true, 7), type_error(callable, _)).
test(unknown_predicate) :-
    raises_naming(abduce(slip, _, _), error(existence_error(procedure, _), _), ['mispelt/2']).
test(penalty_without_braces) :-
    raises_naming(abduce(phrase(penalty(1), []), _, _), error(existence_error(procedure, _), _),
                  ['{ penalty(Cost) }']).
test(cost_names_its_place) :-
    raises_naming(abduce(likely(0), _, _), error(evaluation_error(_), _), ['likely/1', '-log(0)']).
test(minimal_takes_a_literal) :- refused(spare, [minimal(_ $ _)], domain_error(_, _)).
test(built_in_fails_on_an_unknown) :-
    costs((age(_) $ 1, \+ (age(X), \+ X >= 0)), []),
    costs((age(_) $ 1, \+ (age(Y), compound(Y))), [1]).
test(unknown_non_terminal) :- refused(phrase(nothing, []), existence_error(procedure, _)).
test(unknown_but_never_reached) :- costs(spare, [0]).
test(dynamic_without_clauses) :- costs(empty, []).
test(unbound_assumption) :- refused(_ $ 1, instantiation_error).
test(assumption_not_callable) :- refused(7 $ 1, type_error(callable, _)).
test(cyclic_goal) :- X = f(X), refused(v(X) $ 1, type_error(_, _)).
test(cyclic_input) :- Words = [a|Words], refused(phrase(text, Words), type_error(_, _)).
test(cyclic_body) :- Goal = (true, Goal), refused(Goal, type_error(_, _)).
test(cyclic_result_of_prolog) :- refused((once(X = f(X)), v(X) $ 1), type_error(_, _)).
test(input_is_no_list) :-
    forall(member(Input, ["abc", abc, 7, f(x)]), refused(phrase(text, Input), type_error(_, _))).
test(input_ends_badly) :- refused(phrase(text, [a|b]), type_error(_, _)).
test(input_of_an_inner_phrase) :-
    refused((member(Input, [abc]), phrase(text, Input)), type_error(_, _)).
test(rest_is_no_list) :- refused(phrase(text, [], rest), type_error(_, _)).
test(unbound_grammar_body) :- refused(phrase(_, []), instantiation_error).
test(grammar_body_not_callable) :- refused(phrase(7, []), type_error(_, _)).
test(other_entry_points) :-
    forall(( member(Goal-Formal,
                    [_-instantiation_error, 7-type_error(_, _), slip-existence_error(_, _)]),
             member(Ask,
                    [count_proofs(Goal, _), residual_program(Goal, _), print_chart(Goal, [])]) ),
           raises(with_output_to(string(_), Ask), error(Formal, _))).
test(next_words) :-
    raises(next_words(_, [], _), error(instantiation_error, _)),
    raises(next_words(text, "a", _), error(type_error(_, _), _)),
    raises(next_words(text, [a|_], _), error(instantiation_error, _)).

:- end_tests(goals).

:- begin_tests(prices).

bad_price(-1, domain_error(_, _)).
bad_price(-0.5, domain_error(_, _)).
bad_price(2-3, domain_error(_, _)).
bad_price(inf, domain_error(_, _)).
bad_price(nan, domain_error(_, _)).
bad_price(_, instantiation_error).
bad_price(_+1, instantiation_error).
bad_price(dear, type_error(_, _)).
bad_price(1/0, evaluation_error(_)).

test(in_a_query) :-
    forall(( bad_price(Price, Formal),
             member(Goal, [a $ Price, penalty(Price), phrase([a] $ Price, [])]) ),
           refused(Goal, Formal)).
test(in_a_rule) :-
    forall(( bad_price(Price, Formal), member(Body, [a $ Price, penalty(Price)]) ),
           complaints(with_program([(top :- Body)], M, refused(M:top, Formal)), _)).
test(error_names_the_price) :- raises_naming(abduce(a $ -37, _, _), error(_, _), ['-37']).

:- end_tests(prices).

:- begin_tests(options).

bad_option(strategy(fastest), fastest).
bad_option(strategy(beam(0)), '0').
bad_option(strategy(beam(wide)), wide).
bad_option(distinct(tree), tree).
bad_option(max_cost(dear), dear).
bad_option(max_depth(-1), '-1').
bad_option(max_depth(1.5), '1.5').
bad_option(time_limit(soon), soon).
bad_option(threads(0), '0').
bad_option(threads(many), many).
bad_option(max_edges(-5), '-5').
bad_option(memory_limit(lots), lots).
bad_option(repair(insert(1)), insert).
bad_option(repair([swap(1)]), swap).
bad_option(repair([insert(-2)]), '-2').
bad_option(repair([delete(free)]), free).
bad_option(max_dept(3), max_dept).
bad_option(verbose, verbose).

test(error_names_the_option) :-
    forall(bad_option(Option, Part),
           raises_naming(abduce(phrase([], []), _, _, [Option]), error(_, _), [Part])).
test(unbound) :-
    forall(member(Options,
                  [_, [_], [strategy(_)], [max_cost(_)], [max_depth(_)], [max_cost(1)|_],
                   [repair([_])]]),
           refused(phrase([], []), Options, instantiation_error)).
test(no_list) :- refused(true, max_cost(1), type_error(_, _)).
test(print_chart) :- raises_naming(print_chart(true, [max_dept(3)]), error(_, _), [max_dept]).

:- end_tests(options).

:- begin_tests(declarations).

bad_declaration(abducible(leak), leak).
bad_declaration(abducible(leak/1), leak).
bad_declaration(abducible(77 $ 1), '77').
bad_declaration(abducible(leak $ -3), '-3').
bad_declaration(abducible(leak $ dear), dear).
bad_declaration(abducible(_), instantiated).
bad_declaration(inconsistent(77), '77').
bad_declaration(inconsistent(_), instantiated).
bad_declaration(chain_predicate(spine), spine).
bad_declaration(chain_predicate(spine/x), x).
bad_declaration(chain_predicate(spine/0), spine).
bad_declaration(chain_predicate(spine/2 as key(3)), '3').
bad_declaration(chain_predicate(spine//1 as key(2)), '2').
bad_declaration(chain_predicate(spine/2 as key(0)), '0').
bad_declaration(chain_predicate(spine/2 as kee(1)), kee).
bad_declaration(gap_category(np), np).
bad_declaration(gap_category(np/2), np).
bad_declaration(gap_category(_), instantiated).

test(complaint_names_it_with_file_and_line) :-
    forall(bad_declaration(Declaration, Part),
           (   complaints(with_program([fact, (:- Declaration)], M, true), Texts),
               atomic_list_concat(Texts, Text),
               format(atom(Place), '~w.pl:3', [M]),
               mentions(Text, [Part, Place])
           )).
test(operators) :-
    current_op(650, xfx, test_errors:($)),
    forall(member(Name, [abducible, inconsistent, chain_predicate, gap_category]),
           current_op(1150, fx, test_errors:Name)),
    \+ current_op(_, _, test_errors:gap),
    \+ current_op(_, _, test_errors:chain).

:- end_tests(declarations).

% Each of these either means what it means in Prolog, or is refused by name.
:- begin_tests(foreign_notation).

honoured_or_named(Clauses, Goal, Name) :-
    with_program(Clauses, M,
                 catch(like_prolog(M:Goal), error(Formal, Context),
                       raises_naming(throw(error(Formal, Context)), _, [Name]))).

test(moded_tabling) :-
    honoured_or_named([(:- table(shortest(_, min))), shortest(a, 5), shortest(a, 2),
                       (top(D) :- shortest(a, D))],
                      top(_), shortest).
test(single_sided_rules) :-
    Rules = [(sign(0, S) => S = zero), (sign(N, S), number(N) => S = some),
             (sign(_, S) => S = other)],
    forall(member(N, [_, 0, 1]), honoured_or_named(Rules, sign(N, _), sign)).
test(annotation_in_a_single_sided_rule) :-
    complaints(with_program([(guess(a) => luck $ 2)], M,
                            catch(costs(M:guess(a), [2]), error(permission_error(_, _, _), _),
                                  true)),
               _).
test(annotation_under_catch, forall(( member(Recovery, [true, fail]), member(Rest, [true, penalty(1)]) ))) :-
    refused((catch(luck $ 2, _, Recovery), Rest), permission_error(call, annotation, _)).
test(annotation_in_a_moded_table) :-
    complaints(with_program([(:- table(top(min))), (top(1) :- luck $ 2)], M,
                            catch(costs(M:top(_), [2]), error(permission_error(_, _, _), _), true)),
               _).
test(protect_static_code) :-
    child_output([ (:- set_prolog_flag(protect_static_code, true)),
                   (secret :- luck $ 2),
                   (main :- catch(( abduce(secret, _, C), print(cost(C)) ), E,
                                  print_message(error, E))) ],
                 _, Output),
    expect(( member(Part, ["cost(2)", "protect_static_code"]), sub_string(Output, _, _, _, Part) )).

:- end_tests(foreign_notation).
