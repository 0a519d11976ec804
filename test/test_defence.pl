:- module(test_defence, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/probability)).
:- use_module(library(abduce/report)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/sources).

% What is assumed so that a negation or a constraint passes.

explanations(Clauses, Goal, Options, Found) :-
    with_program(Clauses, Module,
                 findall(Cost-Set,
                         ( abduce(Module:Goal, Proof, Cost, Options),
                           proof_assumptions(Proof, Paid),
                           maplist(arg(1), Paid, Literals),
                           msort(Literals, Set) ),
                         Found)).

kitchen([ (:- inconsistent frying, \+ aired),
          (aired :- fan $ 2),
          (aired :- window $ 3),
          (supper :- frying $ 1),
          (supper :- salad $ 5) ]).

printed(Goal, Text) :-
    with_output_to(string(Text), Goal).

:- begin_tests(defence).

test(each_least_defence, [ forall(member(Options, [[], [minimal(_)], [strategy(ordered)], [distinct(proof)], [threads(2)]])),
                           Found == [3-[fan, frying], 4-[frying, window], 5-[salad]] ]) :-
    kitchen(Clauses),
    explanations(Clauses, supper, Options, Found).
test(the_lowest_price_of_any_place_that_is_reached, Found == [3-[dig, permit]]) :-
    explanations([ (:- inconsistent dig, \+ permit $ 9), (:- inconsistent blast $ 1, \+ permit $ 2) ], dig $ 1, [], Found).
test(a_negation_of_another_proof_offers_nothing, Found == [2-[a, key], 10-[b, key]]) :-
    explanations([ (go :- a $ 1, \+ \+ key $ 1), (go :- b $ 1, \+ \+ key $ 9) ], go, [minimal(_)], Found).
test(free_literals_are_not_idle, Found == [0-[lift]]) :-
    explanations([ (up :- lift $ 0, ( true ; stairs $ 0 )) ], \+ \+ up, [], Found).
test(a_positive_literal_brings_no_endless_offers, Found == [2-[busy(1), task(1)]]) :-
    explanations([ (:- abducible busy(_) $ 1), (:- inconsistent task(T), \+ busy(T)),
                   (:- inconsistent busy(T), U is T+1, busy(U)) ],
                 task(1) $ 1, [], Found).
test(an_unknown_keeps_its_variable, true(Who == Holder)) :-
    with_program([ (:- inconsistent drives(X), \+ licensed(f(X)) $ 2) ], Module,
                 once(abduce(Module:(drives(Who) $ 1), defended([assumed(licensed(f(Holder)), 2)], _), 3))).
test(a_free_variable_is_an_error, error(instantiation_error)) :-
    explanations([ (:- inconsistent pet, \+ owner(_) $ 1) ], pet $ 1, [], _).
test(an_open_call_takes_what_is_priced_elsewhere_in_the_check, Costs == [5, 5, 8, 8]) :-
    with_program([ (:- inconsistent shipped, \+ packed(_)), crate(1), crate(2),
                   (shipped :- crate(N), packed(N) $ 5), (shipped :- posted $ 3) ],
                 Module, findall(Cost, abduce(Module:shipped, _, Cost), Costs)).
test(a_check_that_passes_may_reach_the_price, Costs == [6]) :-
    with_program([ (:- inconsistent \+ lit), calm, (calm :- \+ alarm), (alarm :- lit $ 6, smoke $ 4) ],
                 Module, findall(Cost, abduce(Module:calm, _, Cost), Costs)).
test(a_price_is_reached_past_what_another_check_could_assume, Costs == [2]) :-
    with_program([ (:- inconsistent wet(_), slip), (:- inconsistent wet(road) $ 3), (slip :- salt $ 2),
                   (safe :- \+ \+ salt $ 5) ],
                 Module, findall(Cost, abduce(Module:safe, _, Cost), Costs)).
test(its_price_may_be_inherited, Costs == [6.0, 11]) :-
    with_program([ (:- inconsistent rain, \+ cloudy $ 10), (cloudy :- front $ 0.5*inherited) ],
                 Module, findall(Cost, abduce(Module:(rain $ 1), _, Cost), Costs)).
test(with_nothing_to_inherit_it_is_not_free, error(existence_error(cost, inherited))) :-
    with_program([(safe :- \+ \+ lock $ inherited)], Module, abduce(Module:safe, _, _)).
test(it_is_no_part_of_a_residual_program, fail) :-
    with_program([(:- abducible lit $ 1), (:- inconsistent \+ lit), calm], Module, residual_program(Module:calm, _)).
test(a_choice_has_one_value, Found == []) :-
    explanations([ (:- use_module(library(abduce/probability))), (sky(S) :- one_of(sky, S, [sun $ 1, fog $ 2])) ],
                 (sky(sun), \+ \+ sky(fog)), [], Found).
test(many_proofs_with_many_defences, Costs == [300, 301, 301]) :-
    numlist(1, 100, Items),
    with_program([ (:- inconsistent crate(I), \+ strap(I) $ 2, \+ net(I) $ 3), (stowed(I) :- crate(I) $ 1 ; box(I) $ 4) ],
                 Module, findall(Cost, limit(3, abduce(Module:maplist(stowed, Items), _, Cost)), Costs)).
test(views_name_the_check) :-
    kitchen(Clauses),
    with_program(Clauses, Module,
                 ( once(abduce(Module:supper, Proof, _)),
                   printed(print_proof(Proof), Tree),
                   printed(( current_output(Out), proof_dot(Proof, Out) ), Dot),
                   proof_dict(Proof, Dict),
                   printed(write(Dict), Written) )),
    forall(member(Text, [Tree, Dot, Written]), expect(sub_string(Text, _, _, _, "inconsistent"))).
test(a_beam_claims_no_false_optimum, forall(between(1, 4, Seed))) :-
    seed(Seed),
    findall((covered(Element) :- set(Set) $ Price),
            ( between(1, 80, Element), between(1, 3, _), pick_between(1, 80, Set), Price is 5 + Set mod 7 ), Rules),
    findall(covered(Element), between(1, 80, Element), Goals),
    comma_list(Goal, Goals),
    with_program([(:- inconsistent((set(1), \+ licence $ 1)))|Rules], M,
                 ( abduce(M:Goal, _, Best), abduce(M:Goal, _, Cost, [strategy(beam(1)), status(Status)]) )),
    !,
    expect(( Status = bounded(Bound) -> Bound =< Best ; Cost =:= Best )).
test(why_none_helps) :-
    kitchen(Clauses),
    with_program(Clauses, Module, why_not(Module:(frying $ 1, \+ aired), Reasons)),
    expect(memberchk(no_defence([aired]), Reasons)).

:- end_tests(defence).
