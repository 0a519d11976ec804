/*  "Soseki katta", the example of Yasuharu Den, "Generalized Chart Algorithm:
    An Efficient Procedure for Cost-Based Abduction" (ACL 1994), Figure 3.

        swipl examples/soseki.pl

    The words are a writer's name and "bought", with no particle between them.
    The cheapest reading is that the speaker bought a novel by Soseki, and the
    next that Soseki bought something.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

:- chain_predicate depend/1, prag/2, sem/1, ga/2, wo/2,
                   person/1, writer/1, book/1, commodity/1, trade/1, intend/1.

% Syntax and words

s(Event) --> vp(Event).

vp(Event) --> np(Case, Thing), vp(Event), { depend(d(Case, Event, Thing)) }.
vp(Event) --> np(Thing), vp(Event), { depend(d(_Case, Event, Thing)) }.
vp(Event) --> [katta], { buy(Event) $ 1 }.

np(Case, Thing) --> np(Thing), particle(Case).

np(Thing) --> [soseki], { soseki(Thing) $ 1 }.

particle(Case) --> [ga], { ga(Case) $ 1 }.
particle(Case) --> [wo], { wo(Case) $ 1 }.

depend(d(Case, Event, Named)) :-
    prag(p(Named), Meant),
    sem(s(Case, Event, Meant)).

% Pragmatics: a name stands for its bearer, or a writer's for a novel.

prag(p(Thing), Thing).
prag(p(Writer), Novel) :- writer(Writer), wrote(p(Writer, Novel)) $ 10, novel(Novel) $ 1.

% Semantics: "ga" marks an agent and "wo" an object. Unspoken, they cost more.

sem(Relation) :- ga(Relation, Case), ga(Case) $ 3.
sem(Relation) :- wo(Relation, Case), wo(Case) $ 3.

ga(s(Case, Event, Agent), Case) :- intend(Event), person(Agent), agt(s(Event, Agent)) $ 20.
wo(s(Case, Event, Object), Case) :- trade(Event), commodity(Object), obj(s(Event, Object)) $ 2.

% Knowledge

person(X)    :- soseki(X).
writer(X)    :- soseki(X).
book(X)      :- novel(X).
commodity(X) :- book(X).
trade(E)     :- buy(E).
intend(E)    :- trade(E).

main :-
    forall(limit(2, abduce(phrase(s(_), [soseki, katta]), Proof, _)),
           ( print_proof(Proof), nl )).
