:- module(test_random_prices, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/query/options), [options_settings/4]).
:- use_module(library(abduce/query/query), [solution/4]).
:- use_module(library(abduce/train/shelf)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/random_grammars).
:- use_module(support/random_programs).
:- use_module(support/random_stories).
:- use_module(support/sources).

/** <module> A chart that is priced again must give what a new query gives

Each round changes some weights, and stops after a few solutions, so that the
next one finds the chart at another point of its growth.
*/

weighed(Term, Weighed) :-
    (   \+ compound(Term)
    ->  Weighed = Term
    ;   memberchk(Term-Weighed, [(Literal $ Cost)-(Literal $ Formula), penalty(Cost)-penalty(Formula)])
    ->  pick([u, v, w, x], Name),
        pick([Cost, Cost*weight(Name), Cost*weight(Name), Cost*(1+weight(Name)*weight(u))], Formula)
    ;   mapargs(weighed, Term, Weighed)
    ).

program(Generate, case(Clauses, Goal)) :-
    call(Generate, Case),
    Case = case(_, Plain),
    completed(Case, Completed),
    weighed(Completed-Plain, Clauses-Goal).

grammar(Features, Input, case([(:- use_module(library(abduce/lattice)))|Clauses], Goal)) :-
    random_grammar(Features, case(Rules, Start)),
    completed_grammar([(s --> s, s, {penalty(2)}), (s --> [_], {penalty(5)})|Rules], Completed),
    weighed(Completed, Clauses),
    input(Input, Start, Goal).

input(list, Start, phrase(Start, Words)) :-
    several(1, 4, pick([x, y]), Words).
input(lattice, Start, lattice_phrase(Start, lattice(0, [3-0], Arcs), _)) :-
    findall(arc(From, To, [Word], Cost),
            ( between(1, 3, To), From is To-1, member(Word, [x, y]), pick_between(-1, 6, Cost) ),
            Arcs).

follows_weights(Options, case(Clauses, Goal)) :-
    seed(7),
    new_shelf(100 000 000, Shelf),
    with_program(Clauses, Module,
                 call_cleanup(forall(between(1, 8, Round), labelled(Round, round(Shelf, Module:Goal, Options))),
                              clear_shelf(Shelf))).

round(Shelf, Module:Goal, Options) :-
    findall(weight(Name)-Weight, ( member(Name, [u, v, w, x]), next_weight(Module, Name, Weight) ), Pairs),
    set_params(Module:Pairs),
    pick([1, 1, 2, 6], Count),
    pick([none, none, 0.77], Margin),
    catch(findall(Cost, limit(Count, abduce(Module:Goal, _, Cost, [max_edges(20000)|Options])), Fresh),
          error(_, _), throw(unaffordable)),
    exclude(is_past(Margin, Fresh), Fresh, Expected),
    findall((Module:Name)-Weight, member(Name-Weight, Pairs), Named),
    list_to_assoc(Named, Weights),
    options_settings(abduce/4, Options, _, Settings),
    on_shelf(Shelf, any, Weights, Settings.put(margin, Margin), listed(Module:Goal, Count, Listed), _),
    exclude(is_past(Margin, Listed), Listed, Found),
    expect(maplist(near, Found, Expected)).

next_weight(Module, Name, Weight) :-
    get_params(Module:Present),
    (   memberchk(weight(Name)-Old, Present),
        one_in(2)
    ->  Weight = Old
    ;   pick_between(-1000, 1500, Power),
        Weight is exp(Power/997)
    ).

listed(Goal, Count, Costs, Settings, _) :-
    findall(Cost, limit(Count, solution(Goal, Settings, _, Cost)), Costs).

is_past(Margin, [First|_], Cost) :-
    number(Margin),
    Cost > First+Margin.

near(Found, Expected) :-
    abs(Found-Expected) < 1.0e-7*max(1, abs(Expected)).

programs(Features, Options) :-
    for_random(12, program(random_program(Features)), follows_weights(Options)).

grammars(Features, Input) :-
    for_random(12, grammar(Features, Input), follows_weights([distinct(answer)])),
    for_random(12, grammar(Features, Input), follows_weights([])).

first_costs(Clauses, Rounds, Costs) :-
    new_shelf(100 000 000, Shelf),
    options_settings(abduce/4, [], _, Settings),
    Endless = [(goal(N) :- penalty(60), count(N)), count(0), (count(s(N)) :- count(N), penalty(1))],
    append(Clauses, Endless, All),
    with_program(All, Module,
                 findall(Cost,
                         ( member(Pairs, Rounds),
                           findall((Module:weight(Name))-Weight, member(Name-Weight, Pairs), Named),
                           list_to_assoc(Named, Weights),
                           on_shelf(Shelf, any, Weights, Settings, listed(Module:goal(_), 1, [Found]), _),
                           Cost is round(Found) ),
                         Costs)),
    clear_shelf(Shelf).

:- begin_tests(random_prices).

test(a_toll_falls, Costs == [60, 2]) :-
    first_costs([(goal(a) :- fare $ weight(fare)), (goal(b) :- penalty(70), tip $ 1)],
                [[fare-100000], [fare-2]], Costs).
test(a_call_is_reached_for_less, Costs == [1, 42]) :-
    length(Steps, 40),
    foldl([_, N, s(N)]>>true, Steps, 0, Far),
    first_costs([ (goal(a) :- penalty(weight(a)), climb(W), same(W, 0)),
                  (goal(b) :- penalty(weight(b)), climb(X), same(X, Far)),
                  same(Y, Y), climb(0), (climb(s(Z)) :- climb(Z), penalty(1))
                ],
                [[a-1, b-100000], [a-100000, b-2]], Costs).

test(ground)         :- programs([declared, penalties], []).
test(penalties)      :- programs([plain, penalties, variables, functions, dif], []).
test(merging)        :- programs([variables, penalties, dif], [distinct(answer)]).
test(minimal)        :- programs([variables, declared, penalties], [minimal(_)]).
test(defences)       :- programs([negation, negation, constraints, penalties, declared], []).
test(cycles)         :- programs([recursion, variables, grounded, penalties], []).
test(bounded)        :- programs([recursion, variables, functions, penalties], [max_depth(3)]).
test(affordable)     :- programs([variables, penalties], [max_cost(6.1)]).
test(endless)        :- programs([recursion, variables, functions, tolls], []).
test(endless_answers) :- programs([plain, recursion, variables, functions, tolls], []).
test(inherited)      :- for_random(12, program(random_story([inherited, slots])), follows_weights([])).
test(parses)         :- grammars([empty, penalties, missing], list).
test(meanings)       :- grammars([arguments, penalties, assumptions], list).
test(paths)          :- grammars([penalties], lattice).
test(spoken)         :- grammars([penalties, assumptions], lattice).

:- end_tests(random_prices).
