/*  Mending typing errors with a lattice of candidate words.

        swipl examples/spelling.pl [word ...]

    Each typed word gives an arc for every word of the lexicon within two
    edits of it. The grammar picks among them, so that subject and verb agree.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- initialization(main, main).

sentence --> noun_phrase(Number), word(verb(Number)), noun_phrase(_).
noun_phrase(Number) --> word(determiner(Number)), word(noun(Number)).
word(Category) --> [Word], { lexicon(Word, Category) }.

lexicon(the, determiner(_)).
lexicon(this, determiner(one)).  lexicon(these, determiner(many)).
lexicon(cat, noun(one)).         lexicon(cats, noun(many)).
lexicon(rat, noun(one)).         lexicon(rats, noun(many)).
lexicon(chases, verb(one)).      lexicon(chase, verb(many)).

% The least number of letters to insert, delete or replace is itself a cheapest proof.
edited([]) --> [].
edited([Letter|Letters]) --> [Letter], edited(Letters).
edited(Letters) --> [_], { penalty(1) }, edited(Letters).
edited([_|Letters]) --> ( [] ; [_] ), { penalty(1) }, edited(Letters).

candidate(Typed, Word, Distance) :-
    lexicon(Word, _),
    maplist(atom_chars, [Typed, Word], [Given, Meant]),
    once(abduce(phrase(edited(Meant), Given), _, Distance, [max_cost(2)])).

main([]) :-
    !,
    main([thes, catz, chase, tha, rqt]).
main(Typed) :-
    length(Typed, End),
    findall(arc(From, To, [Word], Distance),
            ( nth1(To, Typed, Given), succ(From, To), candidate(Given, Word, Distance) ),
            Arcs),
    (   abduce(lattice_phrase(sentence, lattice(0, [End-0], Arcs), Words), _, Cost)
    ->  atomic_list_concat(Words, ' ', Text),
        format("~w (~w edits)~n", [Text, Cost])
    ;   format("No sentence is near enough.~n")
    ).
