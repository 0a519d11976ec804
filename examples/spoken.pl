/*  Spoken Japanese of the kind that Den (1994) set out to understand: a filler
    word, a repeated word and a missing particle.

        swipl examples/spoken.pl
        swipl examples/spoken.pl ano hanako hon wo yonda

    The grammar knows only well-formed sentences. The option repair/1 mends the
    input, and the edits and the assumptions are minimised together.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

utterance(Event) --> marked(ga, Agent), marked(wo, Object), verb(Event, Agent, Object).
utterance(Event) --> marked(wo, Object), marked(ga, Agent), verb(Event, Agent, Object).
utterance(Event) --> marked(wo, Object), verb(Event, speaker, Object).

marked(Particle, Thing) --> noun(Thing), [Particle].

noun(book)             --> [hon].
noun(Person)           --> [Person], { named(Person) }.
noun(novel_by(Writer)) --> [Writer], { writer(Writer), stands_for_novel(Writer) $ 1 }.

verb(bought(Agent, Object), Agent, Object) --> [katta], { person(Agent), text(Object) }.
verb(read(Agent, Object), Agent, Object)   --> [yonda], { person(Agent), text(Object) }.

named(hanako).
named(soseki).
named(taro).

writer(soseki).

person(speaker).
person(Person) :- named(Person).

text(book).
text(novel_by(_)).

main([]) :-
    !,
    maplist(understand,
            [ [taro, ga, hon, wo, katta],
              [hanako, hon, wo, yonda],
              [eeto, taro, ga, soseki, soseki, katta]
            ]).
main(Words) :-
    understand(Words).

understand(Heard) :-
    print_words(heard, Heard),
    once(abduce(phrase(utterance(Event), Heard), Proof, Cost,
                [repair([insert(2), delete(3)])])),
    proof_words(Proof, Mended),
    print_words(mended, Mended),
    format("means:~t~8|~q, at cost ~w~n~n", [Event, Cost]).

print_words(Label, Words) :-
    atomic_list_concat(Words, ' ', Text),
    format("~w:~t~8|~w~n", [Label, Text]).
