:- module(test_random_idioms, []).
:- use_module(library(abduce)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).
:- use_module(support/tuning).

/** <module> Random grammars in the idioms of published ones, against phrase/2

A rule recurses only after it has taken a word, so Prolog ends on each of them.
Every part of a rule gives a value, and the rule's meaning lists them.
*/

idiom(plain, _, Word, [Word]).
idiom(plain, _, a, [a]).
idiom(plain, _, b, [b]).
idiom(plain, _, Words, string(Words)).
idiom(plain, _, Word, peek(Word)).
idiom(plain, _, cut, !).
idiom(plain, _, not, \+ [b]).
idiom(plain, _, Way, ( [a] -> { Way = then } ; { Way = else } )).
idiom(plain, _, Way, ( [a], { Way = left } ; [_], { Way = right } )).
idiom(plain, _, Tree, ( [Name], { Tree =.. [Name, leaf, leaf] } )).
idiom(plain, _, Length, ( { between(0, 2, Length), length(Words, Length) }, Words )).
idiom(plain, _, Table, ( [Key], { put_assoc(Key, t, seen, Table) } )).
idiom(plain, Self, Meaning, ( [_], Call )) :- Call =.. [Self, Meaning].
idiom(plain, s, Meaning, t(Meaning)).
idiom(plain, s, Meanings, sequence(word, Meanings)).
idiom(throwing, _, never, ( [b, b], { syntax_error(twice) } )).
idiom(state, _, Number, { b_getval(count, Before), Number is Before+1, b_setval(count, Number) }).
idiom(state, _, Box, { Box = box(0), ( setarg(1, Box, 1) ; true ) }).
idiom(constraints, _, Size, ( { #>(Size, 0), #<(Size, 3) }, size(Size) )).
idiom(constraints, _, Word, ( { freeze(Word, Word \== b) }, word(Word) )).

part(Kinds, Self, Value-Part) :-
    pick([plain, plain|Kinds], Kind),
    findall(Own-Body, idiom(Kind, Self, Own, Body), Idioms),
    pick(Idioms, Value-Part).

rule(Kinds, Name, (Head --> Body)) :-
    several(1, 3, part(Kinds, Name), Parts),
    pairs_keys_values(Parts, Values, Goals),
    Head =.. [Name, Values],
    once(comma_list(Body, Goals)).

idiom_case(Kinds, case(Rules, Sentences)) :-
    findall(Rule, ( member(Name, [s, s, s, s, t, t]), rule(Kinds, Name, Rule) ), Rules),
    several(6, 6, several(0, 4, pick([a, b])), Sentences).

helpers([ (:- use_module(library(assoc))), (:- use_module(library(clpfd))),
          (:- use_module(library(dcg/basics), [string//1])), (:- use_module(library(dcg/high_order))),
          (peek(Word), [Word] --> [Word]), (word(Word) --> [Word]),
          (size(1) --> [a]), (size(2) --> [b]), (size(3) --> [_]),
          (s(none) --> []), (t(none) --> [])
        ]).

% Prolog's first solution comes first only if it is found within the usual budget.
like_phrase(Case) :-
    with_tuning(['FIRST_BUDGET'-20000, 'BUDGET_PER_WORD'-200], like_phrase_in_budget(Case)).

like_phrase_in_budget(case(Rules, Sentences)) :-
    helpers(Helpers),
    append(Before, [Last, VeryLast], Helpers),
    append([Before, Rules, [Last, VeryLast]], Clauses),
    with_program(Clauses, Module, forall(member(Words, Sentences), labelled(Words, parses_alike(Module, Words)))).

% Where Prolog raises, the chart may never reach the rule that does.
parses_alike(Module, Words) :-
    b_setval(count, 0),
    Goal = phrase(Module:s(Meaning), Words),
    forall(member(Options, [[], [proof(assumptions)]]),
           ( outcome(once(Goal), Meaning, First),
             outcome(once(abduce(Goal, _, _, Options)), Meaning, Ours),
             ( First == raises -> true ; expect(Ours =@= First) ) )),
    outcome(distinct(Meaning, Goal), Meaning, All),
    (   All == raises
    ->  true
    ;   findall(Meaning, abduce(Goal, _, _), Found),
        same_bag(Found, All)
    ).

outcome(Goal, Meaning, Outcome) :-
    catch(findall(Meaning, Goal, Outcome), error(syntax_error(twice), _), Outcome = raises).

:- begin_tests(random_idioms).

test(plain) :- for_random(80, idiom_case([]), like_phrase).
test(throwing) :- for_random(40, idiom_case([throwing]), like_phrase).
test(state) :- for_random(40, idiom_case([state]), like_phrase).
test(constraints) :- for_random(40, idiom_case([constraints]), like_phrase).

:- end_tests(random_idioms).
