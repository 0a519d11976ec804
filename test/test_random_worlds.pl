:- module(test_random_worlds, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).

/** <module> Random ground programs, against a sum over all their worlds

An atom is g(Stratum, Number). Rules may recurse within a stratum, and negate
only lower ones.
*/

event(e1, 0.3).  event(e2, 0.85).  event(e3, 0.5).  event(e4, 0.01).  event(e5, 0.6).
choice(k1, [a-0.2, b-0.5, c-0.3]).
choice(k2, [a-0.25, b-0.35]).

literal(Stratum, Literal) :-
    pick_weighted([4-event, 2-choice, 4-same, 3-lower, 2-negated], Kind),
    literal(Kind, Stratum, Literal).

literal(event, _, ev(Event)) :-
    pick([e1, e2, e3, e4, e5], Event).
literal(choice, _, ch(Key, Value)) :-
    pick([k1-a, k1-b, k1-c, k2-a, k2-b], Key-Value).
literal(same, Stratum, g(Stratum, Number)) :-
    pick_between(1, 4, Number).
literal(lower, Stratum, Literal) :-
    (   Stratum =:= 1
    ->  pick([event, choice], Kind),
        literal(Kind, 1, Literal)
    ;   Below is Stratum-1,
        pick_between(1, Below, Lower),
        literal(same, Lower, Literal)
    ).
literal(negated, Stratum, \+ Literal) :-
    literal(lower, Stratum, Literal).

rule(Shape, (g(Stratum, Number) :- Body)) :-
    pick_between(1, 3, Stratum),
    pick_between(1, 4, Number),
    several(1, 3, literal(Stratum), Found),
    (   Shape == acyclic
    ->  exclude(is_from(Stratum, Number), Found, Literals)
    ;   Literals = Found
    ),
    conjunction(Literals, Body).

is_from(Stratum, Least, g(Stratum, Number)) :-
    Number >= Least.

conjunction([], ev(e3)) :- !.
conjunction(Literals, Body) :-
    once(comma_list(Body, Literals)).

world_case(Shape, case(Rules, query(Goal, Evidence, Conflict))) :-
    several(14, 30, rule(Shape), Rules),
    several(1, 2, literal(lower, 4), Goals),
    conjunction(Goals, Goal),
    ( one_in(2) -> Evidence = true ; pick([lower, negated], Kind), literal(Kind, 4, Evidence) ),
    ( one_in(3) -> literal(lower, 4, One), literal(event, 1, Other), Conflict = (One, Other) ; Conflict = fail ).

program(Costs, Rules, Conflict, Clauses) :-
    module_property(abduce_probability, file(Library)),
    findall((ev(Event) :- happens(Event) $ Cost), ( event(Event, P), cost(Costs, param(Event), P, Cost) ), Events),
    findall((ch(Key, Value) :- one_of(Key, Value, List)),
            ( choice(Key, Pairs),
              findall(Each $ Cost, ( member(Each-P, Pairs), cost(Costs, param(Key, Each), P, Cost) ), List) ),
            Choices),
    append([[(:- use_module(Library)), (:- dynamic(g/2)), (:- inconsistent(Conflict))], Events, Choices, Rules],
           Clauses).

cost(fixed, _, P, p(P)).
cost(named, Param, _, Param).

% Facts hold all that the rules derive.
world(Rules, Facts, Weight) :-
    findall(Event-P, event(Event, P), Events),
    findall(Key-Pairs, choice(Key, Pairs), Choices),
    foldl(draw_event, Events, []-1, Some),
    foldl(draw_choice, Choices, Some, Drawn-Weight),
    foldl(close_stratum(Rules), [1, 2, 3], Drawn, Facts).

draw_event(Event-P, Facts-Weight0, [ev(Event)|Facts]-Weight) :- Weight is Weight0*P.
draw_event(_-P, Facts-Weight0, Facts-Weight) :- Weight is Weight0*(1-P).

draw_choice(Key-Pairs, Facts-Weight0, [ch(Key, Value)|Facts]-Weight) :-
    member(Value-P, Pairs),
    Weight is Weight0*P.
draw_choice(k2-_, Facts-Weight0, Facts-Weight) :-
    Weight is Weight0*0.4.

close_stratum(Rules, Stratum, Facts0, Facts) :-
    (   Head = g(Stratum, _),
        member((Head :- Body), Rules),
        \+ memberchk(Head, Facts0),
        holds(Body, Facts0)
    ->  close_stratum(Rules, Stratum, [Head|Facts0], Facts)
    ;   Facts = Facts0
    ).

holds(true, _) :- !.
holds((A, B), Facts) :- !, holds(A, Facts), holds(B, Facts).
holds(\+ A, Facts) :- !, \+ holds(A, Facts).
holds(Atom, Facts) :- memberchk(Atom, Facts).

mass(Worlds, Goal, Mass) :-
    aggregate_all(sum(Weight), ( member(Facts-Weight, Worlds), holds(Goal, Facts) ), Mass).

near(A, B) :-
    expect(abs(A-B) < 1.0e-10).

like_its_worlds(case(Rules, query(Goal, Evidence, Conflict))) :-
    findall(Facts-Weight, ( world(Rules, Facts, Weight), \+ holds(Conflict, Facts) ), Worlds),
    program(fixed, Rules, Conflict, Clauses),
    with_program(Clauses, Module, agrees(Module, Worlds, Goal, Evidence)).

agrees(Module, Worlds, Goal, Evidence) :-
    mass(Worlds, Evidence, Given),
    (   Given =:= 0
    ->  raises(probability(Module:Goal, _, [given(Module:Evidence)]), error(domain_error(possible_evidence, _), _))
    ;   forall(member(Asked, [Goal, g(3, _)]), instances_agree(Module, Worlds, Asked, Evidence, Given)),
        posteriors(Module:Evidence, Pairs),
        forall(member(Event-P, Pairs),
               ( memberchk(Event-Fact, [happens(E)-ev(E), chosen(K, V)-ch(K, V)]),
                 mass(Worlds, (Evidence, Fact), Joint),
                 near(P, Joint/Given) ))
    ).

instances_agree(Module, Worlds, Goal, Evidence, Given) :-
    findall(Goal-P, probability(Module:Goal, P, [given(Module:Evidence)]), Found),
    findall(Goal, ( ground(Goal) -> true ; Goal = g(_, N), between(1, 4, N), mass(Worlds, Goal, Mass), Mass > 0 ),
            Expected),
    pairs_keys(Found, Instances),
    same_bag(Instances, Expected),
    forall(member(Instance-P, Found), ( mass(Worlds, (Instance, Evidence), Joint), near(P, Joint/Given) )).

% The examples are a goal and its negation, twice and once.
no_round_loses(case(Rules, query(Goal, _, Conflict))) :-
    program(named, Rules, Conflict, Clauses),
    with_program(Clauses, Module, rounds_gain(Module, [Goal, Goal, \+ Goal])).

rounds_gain(Module, Examples) :-
    (   catch(learn(Module:Examples, Start, [rounds(0)]), error(domain_error(possible_example, _), _), fail)
    ->  set_params(Module:Start),
        findall(Cost, ( between(0, 5, Rounds), learn(Module:Examples, _, [rounds(Rounds), tolerance(0), cost(Cost)]) ),
                Costs),
        forall(nextto(Before, After, Costs), expect(After =< Before + 1.0e-10)),
        learn(Module:Examples, Next, [rounds(1), cost(Reported)]),
        forall(member(param(Name)-P, Next), moves_downhill(Module, Examples, param(Name), Start, P)),
        cost_under(Module, Examples, Next, Checked),
        near(Reported, Checked)
    ;   true
    ).

moves_downhill(Module, Examples, Param, Start, Next) :-
    memberchk(Param-P, Start),
    Up is P + 1.0e-6,
    cost_under(Module, Examples, [Param-Up], Higher),
    cost_under(Module, Examples, [Param-P], Cost),
    Slope is (Higher-Cost)/1.0e-6,
    expect(( abs(Slope) < 1.0e-4 ; Slope*(Next-P) < 0 )).

cost_under(Module, Examples, Pairs, Cost) :-
    set_params(Module:Pairs),
    aggregate_all(sum(-log(P)), ( member(Example, Examples), probability(Module:Example, P) ), Cost).

:- begin_tests(random_worlds).

test(acyclic) :-
    for_random(60, world_case(acyclic), like_its_worlds).

test(cyclic) :-
    for_random(60, world_case(cyclic), like_its_worlds).

test(learning) :-
    for_random(60, world_case(cyclic), no_round_loses).

:- end_tests(random_worlds).
