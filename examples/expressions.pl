/*  Arithmetic over text, with the left-recursive rules of any textbook.

        swipl examples/expressions.pl
        swipl examples/expressions.pl "2 * (3 + 4)"

    phrase/2 loops on this grammar. Nothing in it is written for abduce/3.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(dcg/basics), [blanks//0, digit//1, digits//1]).
:- initialization(main, main).

formula(Tree) --> blanks, sum(Tree).

sum(A+B) --> sum(A), "+", blanks, product(B).
sum(A-B) --> sum(A), "-", blanks, product(B).
sum(A)   --> product(A).

product(A*B) --> product(A), "*", blanks, factor(B).
product(A/B) --> product(A), "/", blanks, factor(B).
product(A)   --> factor(A).

factor(-A) --> "-", blanks, factor(A).
factor(A)  --> "(", blanks, sum(A), ")", blanks.
factor(N)  --> digit(D), digits(Ds), blanks, { number_codes(N, [D|Ds]) }.

main([]) :-
    !,
    maplist(evaluate, ['10 - 4 - 3', '1 + 2 * 3', '-(1 + 2) * 30 / 5']).
main(Texts) :-
    maplist(evaluate, Texts).

evaluate(Text) :-
    atom_codes(Text, Codes),
    (   abduce(phrase(formula(Tree), Codes), _, _)
    ->  Value is Tree,
        format("~w is ~k = ~w~n", [Text, Tree, Value])
    ;   format("~w is no formula~n", [Text])
    ).
