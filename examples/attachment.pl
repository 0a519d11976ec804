/*  A plain grammar cannot tell whether "with" belongs to the verb or to the noun. From sentences
    alone, with no trees, it learns that "with a fork" goes with eating and "with cheese" with pizza.

        swipl examples/attachment.pl
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/learn)).
:- initialization(main, main).

:- weighted_rules([sentence//0, verb_phrase//0, noun_phrase//0, manner//0, topping//0]).

sentence --> [we], verb_phrase.
sentence --> noun_phrase, [is, good].

verb_phrase --> [eat].
verb_phrase --> [eat], noun_phrase.
verb_phrase --> verb_phrase, [with], manner.

noun_phrase --> [pizza].
noun_phrase --> [soup].
noun_phrase --> [bread].
noun_phrase --> noun_phrase, [with], topping.

manner --> [a, fork].
manner --> [cheese].

topping --> [a, fork].
topping --> [cheese].

heard([we, eat, with, a, fork]).
heard([we, eat, soup]).
heard([we, eat, bread, with, cheese]).
heard([we, eat, pizza, with, a, fork]).
heard([soup, with, cheese, is, good]).
heard([pizza, is, good]).

show(When) :-
    forall(member(Last, [[a, fork], [cheese]]),
           ( once(abduce(phrase(sentence, [we, eat, pizza, with|Last]), Proof, _)),
             proof_tree(Proof, Tree),
             (   sub_term(verb_phrase(_, with, _), Tree)
             ->  Host = verb
             ;   Host = noun
             ),
             atomic_list_concat(Last, ' ', Words),
             format("~w learning, \"with ~w\" goes with the ~w~n", [When, Words, Host])
           )).

main :-
    show('Before'),
    findall(phrase(sentence, Words), heard(Words), Examples),
    learn(Examples, Pairs, []),
    set_params(Pairs),
    show('After').
