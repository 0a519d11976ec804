/*  Interpretation as abduction, after Hobbs, Stickel, Martin and Edwards.

        swipl examples/interpretation.pl

    "The Leeds depot phoned. The driver waited." One cheapest proof parses the
    text, finds which depot is meant and how it is related to Leeds, sees that a
    depot stands for someone who works there, and takes that person for the
    driver. Knowledge is free, and whatever it cannot prove is paid for.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

% The grammar states what each phrase needs. A definite noun phrase is dear to assume, since it
% should name something known. What the verb says is news, and cheap.
text --> [].
text --> sentence, text.

sentence --> noun_phrase(Named), verb(Named), ['.'].

noun_phrase(Thing) --> [the], nominal(Thing).

nominal(Thing) --> [Noun], { noun(Noun), kind(Thing, Noun) $ 10 }.
nominal(Thing) --> [Name], { place(Name) }, nominal(Thing), { compound_of(Name, Thing) $ 20 }.

verb(Named) -->
    [Verb],
    { verb(Verb),
      stands_for(Named, Agent) $ 20,
      person(Agent) $ 20,
      did(Agent, Verb) $ 3
    }.

noun(depot).  noun(driver).
verb(phoned). verb(waited).

% What is known.
place(leeds).  place(york).
located(depot_1, york).
located(depot_2, leeds).

depot(Site) :- located(Site, _).

kind(Site, depot) :- depot(Site).
kind(Person, driver) :- depot(Site), works_at(Person, Site) $ 0.3*inherited, drives(Person) $ 0.3*inherited.

compound_of(Place, Thing) :- located(Thing, Place).

stands_for(Thing, Thing).
stands_for(Site, Person) :- depot(Site), works_at(Person, Site) $ 0.3*inherited.

person(Person) :- works_at(Person, _) $ 0.3*inherited.

:- inconsistent works_at(Person, _), depot(Person).

main :-
    Words = [the, leeds, depot, phoned, '.', the, driver, waited, '.'],
    once(abduce(phrase(text, Words), Proof, Cost)),
    proof_assumptions(Proof, Assumptions),
    numbervars(Assumptions, 0, _),
    forall(member(Assumption, Assumptions), format("~p~n", [Assumption])),
    format("Cost: ~1f~n", [Cost]).
