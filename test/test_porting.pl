:- module(test_porting, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/report)).
:- use_module(library(clpfd), [(#=)/2, (#>)/2, op(_, _, #=), op(_, _, #>)]).
:- use_module(library(csv), [csv//1]).
:- use_module(library(dcg/basics), [integer//1, string//1]).
:- use_module(library(plunit)).
:- use_module(library(pure_input), [phrase_from_file/2, phrase_from_stream/2, stream_to_lazy_list/2]).
:- use_module(support/queries).
:- use_module(support/sources).

/** <module> Idioms of grammars that were written for phrase/2, and reports for front ends */

lines([Line|Lines]) --> string(Line), "\n", lines(Lines).
lines([]) --> [].

order(stop) --> [stop].
order(_) --> [Word], { syntax_error(unknown(Word)) }.

padding([]) --> [].
padding([_|More]) --> [x], padding(More).
padded(Pad) --> { length(Pad, _) }, padding(Pad), [end].

with_unit(Number-Unit, Number, Unit) :- !.
with_unit(Bare, Number, Unit) :- with_unit(Bare-gram, Number, Unit).
weight(Unit) --> [Word], { with_unit(Word, _, Unit) }, !.

spins(stop) :- !.
spins(Other) :- spins(Other).

tally(More) --> tally(Count), "|", { More is Count+1 }.
tally(0) --> [].

keyword(if).
call_of --> [call], [Name], { \+ keyword(Name), atom(Name) }, [Count], { Count > 0 }.

deep(f(f(f(f(f(f(f(Word)))))))) --> [Word].
choice --> [first], deep(Same), { Same = f(f(f(f(f(f(f(a))))))) }, other(Same).
choice --> [second].
other(f(f(f(f(f(f(f(b)))))))) --> [b].

colour(red).
colour(blue).
paint --> [paint], ( [it] ; [Word], { colour(Word) } ).

twice :- once_more, once_more.
once_more :- luck $ 2, penalty(1).

fresh(Name) --> [_], { gensym(x, Name) }.
:- dynamic met/1.
first_mention --> [Word], { \+ met(Word), assertz(met(Word)) }.
all_new --> first_mention, first_mention, first_mention.
counted --> counted, [_], { flag(test_porting, N, N+1) }.
counted --> [].

triangle(0, 0).
triangle(N, Sum) :- N #> 0, M #= N-1, Sum #= N+Rest, triangle(M, Rest).
stack(N) :- triangle(N, Sum), balanced $ Sum.
leaning(N) :- N #> 0, tilt(N) $ 1.

sum(Tree) --> sum(Left), [Op], sum(Right), { joined(Op, Left, Right, Tree) }.
sum(N) --> [N], { integer(N) }.
joined(Op, Left, Right, Tree) :- Tree =.. [Op, Left, Right].

countdown(0) :- liftoff $ 5.
countdown(N) :- N > 0, penalty(2), M is N-1, countdown(M).

:- dynamic noun//1.
noun(cat) --> [cat], !.
noun(other) --> [_].

tale(Known, Known) --> [].
tale(Before, After) --> [enter], tale([guest|Before], After).
tale([_|Before], After) --> [leave], tale(Before, After).

% Its lists are not its last two arguments, as in an extraposition grammar.
question(Words, Rest) :- wh(Words, More, [], Held), verbs(More, Rest, Held, []).
wh([Word|Rest], Rest, Held, Held) :- memberchk(Word, [who]), !.
wh([what|Rest], Rest, Held, Held).
verbs([fell|Rest], Rest, Held, Held).
verbs([then|Words], Rest, Before, After) :- verbs(Words, Rest, Before, After).

strict --> [stop], !.
strict --> [Word], { throw(unexpected(Word)) }.
binding --> [let], [Name], { \+ keyword(Name), Name \= let }, [be].

% The library is not known, and so not loaded, until the rule runs.
sorted_late(Sorted) :- !, term_string(Goal, "top_sort([a-[b], b-[]], S)", [variable_names([_ = Sorted])]), Goal.

self(X) :- X = f(X).
differ(A, B) :- dif(A, B), A = B.
boxed(Box) :- colour(Content), Box = box(Content).
like(Other) :- colour(Own), Other = Own.
doubly :- \+ unlucky.
run --> [a], run ; [].
unlucky :- \+ charm.
charmed :- charm $ 1.

same_first(Goal) :-
    copy_term(Goal, Plain),
    once(Plain),
    once(abduce(Goal, _, _)),
    expect(Goal =@= Plain).

:- begin_tests(porting).

test(first_parse) :- same_first(phrase(lines(_), `a\nb\nc\n`)).
test(a_last_clause_that_throws) :- same_first(phrase(order(_), [stop])).
test(it_throws_on_bad_input, error(syntax_error(unknown(go)))) :- abduce(phrase(order(_), [go]), _, _).
test(endless_generator) :- same_first(phrase(padded(_), [x, x, end])).
test(a_cut_ends_the_recursion) :- same_first(phrase(weight(_), [3])).
test(a_loop_of_last_calls, error(permission_error(run, left_recursion, _))) :-
    abduce(once(spins(on)), _, _).

test(left_recursion_from_a_file, Count == 3) :-
    tmp_file_stream(text, File, Out),
    write(Out, '|||'),
    close(Out),
    call_cleanup(once(abduce(phrase_from_file(tally(Count), File), _, _)), delete_file(File)).
test(left_recursion_from_a_stream, Count == 2) :-
    setup_call_cleanup(open_string("||", In), once(abduce(phrase_from_stream(tally(Count), In), _, _)),
                       close(In)).

test(tests_on_unknown_words_pass, Words == [call]) :- next_words(call_of, [], Words).
test(tests_on_known_words_count, fail) :- next_words(call_of, [call, if], _).
test(deep_features_of_a_finite_grammar, Words == [second]) :- next_words(choice, [], Words).

test(a_library_non_terminal_hides_no_word, Words == `0123456789;`) :-
    next_words((integer(_), ";"), `1`, Words).
test(arguments_that_grow, Words == [enter, leave]) :- next_words(tale([], _), [enter], Words).
test(lists_in_other_places, [First, Second] == [[what, who], [fell, then]]) :-
    next_words(question, [], First),
    next_words(question, [who, then], Second).

test(a_ball_refuses_the_mending, Edits == [delete(0, um)]) :-
    once(abduce(phrase(strict, [um, stop]), repaired(Edits, _), _, [repair([delete(1)])])).
test(the_ball_comes_if_nothing_mends, throws(unexpected(um))) :-
    abduce(phrase(strict, [um]), _, _, [repair([delete(1)])]).
test(negation_waits_for_a_new_word, true(( member(Open, Edits), Open =@= [insert(1, _)] ))) :-
    findall(Found, abduce(phrase(binding, [let, be]), repaired(Found, _), _, [repair([insert(1)]), max_cost(1)]), Edits).
test(and_then_decides, Cost == 2) :-
    once(abduce(phrase(binding, [let, if, be]), _, Cost, [repair([insert(1), delete(1)])])).

test(a_library_is_loaded_whole, Sorted == [a, b]) :-
    once(abduce(sorted_late(Sorted), _, _, [max_edges(100)])).

test(gensym) :-
    once(abduce(phrase((fresh(A), fresh(B)), [w, w]), _, _)),
    expect(A \== B).
test(asserted_facts, fail) :-
    retractall(met(_)),
    abduce(phrase(all_new, [a, b, a]), _, _).
test(state_with_left_recursion) :-
    raises_naming(abduce(phrase(counted, [a]), _, _), error(permission_error(run, state, _), _), ["counted"]).
test(state_under_an_annotation) :-
    with_program([(next(N) :- flag(ticket, N, N+1)), (two(A, B) :- next(A), next(B))], M,
                 refused(M:(two(_, _) $ 9), permission_error(run, state, _))).
test(state_read_through_a_wrapper, forall(member(Read, [V^try(peek(V)), V^try(nb_getval(k, V)), V^all_of(peek, [V]),
                                                        V^each([true, peek(V)]), V^any([peek(V)]), V^built(peek, V),
                                                        V^passed(peek(V)), V^mapped([peek(V)]), V^applied(peek, [V])]))) :-
    copy_term(Read, X^First),
    copy_term(Read, Y^Second),
    with_program([ (try(G) :- once(G)), (all_of(C, L) :- findall(V, call(C, V), L)), (peek(V) :- nb_getval(k, V)),
                   each([]), (each([G|Gs]) :- try(G), each(Gs)), (any(Gs) :- member(G, Gs), once(G)),
                   (built(C, V) :- G =.. [C, V], once(G)), (passed(G) :- each([G])), (mapped(Gs) :- maplist(try, Gs)),
                   (applied(C, L) :- apply(C, L)),
                   (two(X, Y) :- nb_setval(k, 1), First, nb_setval(k, 2), Second),
                   (paid(X, Y) :- nb_setval(k, 1), First, c $ 1, nb_setval(k, 2), Second) ], M,
                 ( answers(A-B, abduce(M:(two(A, B), c $ 1), _, 1), [1-2]),
                   refused(M:paid(_, _), permission_error(run, state, _)) )).
test(data_beside_a_handed_goal_is_no_state) :-
    with_program([(event(E, G) :- call(G), happened(E) $ 2), (story :- nb_setval(k, 1), event(read(john, book), true))], M,
                 costs(M:story, [2])).
test(a_memo_behind_a_wrapper) :-
    with_program([ (:- dynamic(known/2)), (try(G) :- once(G)), (twice(X, Y) :- try(known(X, Y)), !),
                   (twice(X, Y) :- Y is 2*X, assertz(known(X, Y))) ], M,
                 first_costs(M:(twice(1, 2), a $ 1), [], [1])).
test(state_beside_an_idle_constraint) :-
    with_program([ (:- abducible((rain $ 1, dry $ 1))), (:- inconsistent((rain, dry))),
                   (next(N) :- flag(idle, N, N+1)), (step(D) :- next(A), next(B), D is B-A),
                   (own(X) :- b_setval(k, 1), read_back(X)), (read_back(X) :- b_getval(k, X)) ], M,
                 ( solutions(D, M:step(D), [1-0]),
                   solutions(X, M:(own(X), rain), [1-1]),
                   costs(M:(own(_), rain, dry), []) )).
test(state_beside_the_constraint_of_another_module, Text == "once") :-
    with_program([(:- dynamic(never/0)), (:- inconsistent(never)), fine], Other,
                 with_program([(log(X) :- b_setval(k, once), b_getval(k, X), write(X))], M,
                              with_output_to(string(Text), once(abduce(M:(log(_), Other:fine), _, 0))))).
test(state_and_pending_difs) :-
    with_program([ (own :- b_setval(k, 1), b_getval(k, _)), (same(X) :- own, dif(X, 1)), (same(X) :- dif(X, 1), dif(X, 1)),
                   (wider(X) :- own, dif(X, 1)), wider(_) ], M,
                 ( costs(M:same(_), [0]),
                   findall(Cost, abduce(M:wider(_), _, Cost, [distinct(answer)]), [0, 0]) )).
test(a_free_goal_pays_for_its_defence, forall(member(Proof, [full, assumptions]))) :-
    with_program([(:- abducible(clouds $ 2)), (:- inconsistent(\+ clouds)), plain], M,
                 first_costs(M:plain, [proof(Proof)], [2])).
test(first_solution_beside_an_idle_constraint, First == "a") :-
    with_program([ (:- inconsistent(never)), (:- dynamic(never/0)),
                   (line([]) --> []), (line([C|Cs]) --> [C], line(Cs)), (text(L) --> line(L), "\n", line(_)) ], M,
                 once(abduce(M:phrase(text(Codes), `a\nb\nc`), _, 0))),
    string_codes(First, Codes).
test(a_direct_run_keeps_the_constraints, forall(member(Rule-Costs, [always-[], (\+ clouds $ 2)-[2]]))) :-
    with_program([(:- inconsistent(Rule)), always, (own(X) :- b_setval(k, 1), b_getval(k, X)), plain], M,
                 ( costs(M:plain, Costs), costs(M:own(_), Costs) )).
test(constraints_on_the_goal, Sum == 6) :-
    N #> 2,
    once(abduce(triangle(N, Sum), _, _)).
test(constraints_under_a_cost, Cost-Number == 6-2) :-
    once(abduce(stack(3), rule(_, [rule(triangle(3, 6), _, clause(_, Number))|_], _), Cost)).
test(constraints_that_reach_a_cost) :-
    raises_naming(abduce(leaning(_), _, _), error(type_error(free_of_attvar, _), _), ["clpfd"]).
test(lazy_list, Count == 2) :-
    setup_call_cleanup(open_string("||", In),
                       ( stream_to_lazy_list(In, Codes), once(abduce(phrase(tally(Count), Codes), _, _)) ),
                       close(In)).
test(dynamic_rules_with_a_cut, Found == [cat-1]) :-
    findall(Noun-Number, abduce(phrase(noun(Noun), [cat]), rule(_, _, clause(_, Number)), _), Found).
test(a_large_table_is_not_copied, Number == 4000) :-
    findall(entry(N), between(1, 5000, N), Facts),
    with_program(Facts, Module, once(abduce(Module:entry(4000), rule(_, [], clause(_, Number)), _))),
    expect(\+ ( current_predicate(abduce_generated:Name/3), functor(Head, Name, 3),
                predicate_property(abduce_generated:Head, number_of_clauses(5000)) )).
test(trees_made_by_a_helper) :-
    findall(Word, ( between(1, 25, N), member(Word, [+, N]) ), [_|Words]),
    once(abduce(phrase(sum(Tree), Words), _, _, [max_edges(200 000)])),
    expect(Tree =:= 325).
test(deep_recursion_with_costs, Cost =:= 2*Depth+5) :-
    sized(300 000, Depth),
    once(abduce(countdown(Depth), _, Cost, [])).

:- end_tests(porting).

:- begin_tests(short_cuts).

test(rules_that_each_run_once_are_left_to_the_chart, true(Inferences < 100 000)) :-
    findall((Stage --> [a], Next),
            ( between(1, 1000, N), atom_concat(stage_, N, Stage), succ(N, M), atom_concat(stage_, M, Next) ),
            Rules),
    copies(1000, a, Words, []),
    with_program([(stage_1001 --> { penalty(1) })|Rules], Module,
                 ( once(abduce(phrase(Module:stage_1, Words), _, 1)),
                   statistics(inferences, Before),
                   once(abduce(phrase(Module:stage_1, Words), _, 1)),
                   statistics(inferences, After) )),
    Inferences is After-Before.

:- end_tests(short_cuts).

:- begin_tests(report).

test(words_of_a_lexicon, Reasons == [stopped(1, [blue, it, red]), unproved(colour(green))]) :-
    why_not(phrase(paint, [paint, green]), Reasons).
test(inside_a_library_non_terminal, At == 13) :-
    why_not(phrase(csv(_), `a,b\nc,d\ne,"f\n`), [stopped(At, _)|_]).
test(long_right_recursion, Reasons == [stopped(Length, [a])]) :-
    sized(50 000, Length),
    copies(Length, a, Words, [b]),
    why_not(phrase(run, Words), Reasons).
test(occurs_check) :- prints(why_not(self(_)), ["occurs check"]).
test(dif) :- prints(why_not(differ(_, _)), ["but for dif/2"]), prints(why_not(differ(a, a)), ["dif(a, a) fails"]).
test(unification) :-
    prints(why_not(boxed(a)), ["unification a=box(red) fails"]),
    prints(why_not(like(green)), ["unification green=red fails"]).
test(assumption_inside_a_negation) :- prints(why_not(doubly), ["\\+unlucky stops clause 1"]).
test(proved, Reasons == [proved(0)]) :- why_not(phrase(paint, [paint, it]), Reasons).

test(dict, Rows == [ 1-"phrase"-"paint"-[2, 3], 2-"word"-"paint"-[], 3-"word"-"it"-[] ]) :-
    once(abduce(phrase(paint, [paint, it]), Proof, _)),
    proof_dict(Proof, _{root: 1, nodes: Nodes}),
    findall(Id-Kind-Text-Children, member(_{id: Id, kind: Kind, text: Text, children: Children}, Nodes), Rows).
test(costs_in_a_dict, Costs == ["assumed"-2, "penalty"-1]) :-
    once(abduce(twice, Proof, _)),
    proof_dict(Proof, _{root: _, nodes: Nodes}),
    findall(Kind-Cost, ( member(Node, Nodes), _{kind: Kind, cost: Cost} :< Node ), All),
    sort(All, Costs).

:- end_tests(report).
