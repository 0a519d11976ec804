/*  English questions and relative clauses, parsed to meanings and generated
    from them, with no gap arguments in the rules.

        swipl examples/english.pl
        swipl examples/english.pl which book did she read and love

    The statements in sample/1 are those of Masahiko Haruno, Yuji Matsumoto and
    Makoto Nagao, "An Extended Chart Parsing Algorithm for Gap Handling".

    In a meaning, x stands for what the nearest such_that/2 or which/2 is about.
    One constant is enough, because a relative clause is an island. A variable
    would unify with any meaning, and generation would say any phrase there.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- initialization(main, main).

:- gap_category np//2.

sentence(Fact)              --> s(Fact).
sentence(here(X))           --> [here, is], np(object, X).
sentence(whether(Fact))     --> inverted(Fact).
sentence(which(Kind, Fact)) --> wh(Kind), vp(finite, x, Fact).
sentence(which(Kind, Fact)) --> wh(Kind), inverted(Fact)/np(object, x).

s(Fact) --> opaque(np(subject, X)), vp(finite, X, Fact).

% The subject after "did" or "that" can neither be a gap nor hold one.
inverted(Fact)    --> [did], island(np(subject, X)), vp(bare, X, Fact).
that_clause(Fact) --> [that], island(np(subject, X)), vp(finite, X, Fact).

np(Case, X)           --> [Word], { proper(Word, Case, X) }.
np(_, the(Kind))      --> [the], nominal(_, Kind).
np(_, a(Kind))        --> [a], nominal(_, Kind).
np(_, our(Kind))      --> [our], nominal(_, Kind).
np(Case, about(X, Y)) --> overt(np(Case, X)), [about], np(object, Y).

% The two island rules are Ross's Complex NP Constraint.
nominal(Class, Kind) -->
    [Kind], { noun(Kind, Class) }.
nominal(Class, such_that(Kind, Fact)) -->
    island((nominal(Class, Kind), relative_pronoun(Class), s(Fact)/np(_, x))).
nominal(thing, claim(Fact)) -->
    island(([claim], that_clause(Fact))).

vp(Form, X, die(X))            --> verb(Form, die).
vp(Form, X, stand(X, by(Y)))   --> verb(Form, stand), [by], np(object, Y).
vp(Form, X, chase(X, Y))       --> verb(Form, chase), np(object, Y).
vp(Form, X, know(X, Y))        --> verb(Form, know), np(object, Y).
vp(Form, X, love(X, Y))        --> verb(Form, love), np(object, Y).
vp(Form, X, read(X, Y))        --> verb(Form, read), np(object, Y).
vp(Form, X, believe(X, Y))     --> verb(Form, believe), np(object, Y).
vp(Form, X, believe(X, that(Fact))) --> verb(Form, believe), that_clause(Fact).
vp(Form, X, throw(X, Y, at(Z))) --> verb(Form, throw), np(object, Y), [at], np(object, Z).
vp(finite, X, now(Fact))       --> [is], predicate(X, Fact).
vp(finite, X, then(Fact))      --> [was], predicate(X, Fact).
vp(Form, X, and(One, Other))   --> conjunct(vp(Form, X, One)), [and], conjunct(vp(Form, X, Other)).

predicate(X, calm(X))     --> [calm].
predicate(X, red(X))      --> [red].
predicate(X, sick(X))     --> [sick].
predicate(X, about(X, Y)) --> [about], np(object, Y).
predicate(X, wear(X, Y))  --> [wearing], np(object, Y).

wh(person) --> [who].
wh(thing)  --> [what].
wh(Kind)   --> [which, Kind], { noun(Kind, _) }.

relative_pronoun(person) --> [who].
relative_pronoun(thing)  --> [which].

verb(bare, Verb)   --> [Verb], { past(Verb, _) }.
verb(finite, Verb) --> [Word], { past(Verb, Word) }.

past(believe, believed).  past(chase, chased).  past(die, died).     past(know, knew).
past(love, loved).        past(read, read).     past(stand, stood).  past(throw, threw).

noun(boy, person).  noun(man, person).  noun(teacher, person).
noun(book, thing).  noun(hat, thing).   noun(river, thing).
noun(snowball, thing).  noun(statement, thing).

proper(i, subject, speaker).  proper(me, object, speaker).
proper(she, subject, woman).  proper(her, object, woman).
proper(otto, _, otto).

sample('the man who she loved died').
sample('the man stood by the river which was calm').
sample('the man knew the book which i read the statement about').
sample('the hat which i believed that otto was wearing is red').
sample('the man who i read a statement which was about is sick').
sample('the hat which i believed the claim that otto was wearing is red').
sample('here is the snowball which i chased the boy who threw at our teacher').
sample('who threw the snowball at our teacher').
sample('which book did she read and love').
sample('which book did she read and love otto').

main([]) :-
    !,
    forall(sample(Text),
           ( atomic_list_concat(Words, ' ', Text), there_and_back(Words) )).
main(Words) :-
    there_and_back(Words).

there_and_back(Words) :-
    findall(Meaning, abduce(phrase(sentence(Meaning), Words), _, _), Meanings),
    (   Meanings == []
    ->  print_words('* ', Words)
    ;   print_words('', Words),
        maplist(print_wordings, Meanings)
    ).

print_wordings(Meaning) :-
    format("    means ~q~n", [Meaning]),
    forall(abduce(phrase(sentence(Meaning), Words), _, _),
           print_words('    is said as: ', Words)).

print_words(Mark, Words) :-
    atomic_list_concat(Words, ' ', Text),
    format("~w~w~n", [Mark, Text]).
