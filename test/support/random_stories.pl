:- module(random_stories, [random_story/2]).
:- use_module(library(abduce)).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(chance).

/** <module> A few observations, whose explanations have much to merge

Features is a list that may hold `slots`, `nogoods`, `apart`, `negation` and `inherited`.
*/

random_story(Features, case(Clauses, Goal)) :-
    findall(Rule, ( member(Head, [p1(_), p1(_), p2(_, _), p2(_, _), q(_)]), rule(Features, Head, Rule) ),
            Rules),
    findall((:- inconsistent Body), ( member(Feature, Features), constraint(Feature, Body) ),
            Constraints),
    append([Rules, Constraints], Clauses),
    Terms = [k, l, m, X, Y],
    several(2, 3, observation(Features, Terms), Observations),
    (   memberchk(apart, Features)
    ->  append([Observations, [dif(X, Y)]], Goals0),
        shuffled(Goals0, Goals)
    ;   Goals = Observations
    ),
    once(comma_list(Goal, Goals)).

observation(Features, Terms, Goal) :-
    pick([p1(_), p2(_, _)], Literal),
    with_arguments(Terms, Literal),
    (   memberchk(inherited, Features)
    ->  pick([8, 16], Price),
        Goal = (Literal $ Price)
    ;   Goal = Literal
    ).

with_arguments(Terms, Literal) :-
    Literal =.. [_|Arguments],
    maplist(pick(Terms), Arguments).

rule(Features, Head, (Head :- Body)) :-
    term_variables(Head-[_, _], Variables),
    several(1, 2, item(Features, Head, Variables), Items),
    (   memberchk(negation, Features),
        Head \= q(_),
        one_in(2)
    ->  with_arguments([k|Variables], b(A, B)),
        once(comma_list(Body, [\+ b(A, B)|Items]))
    ;   once(comma_list(Body, Items))
    ).

item(Features, Head, Variables, Item) :-
    (   Head \= q(_),
        one_in(4)
    ->  Literal = q(_)
    ;   pick([a(_), b(_, _), b(_, _)], Literal)
    ),
    with_arguments(Variables, Literal),
    (   Literal = q(_),
        one_in(2)
    ->  Item = Literal
    ;   memberchk(inherited, Features)
    ->  pick([0.25, 0.5, 0.75, 1.25], Weight),
        Item = (Literal $ Weight*inherited)
    ;   pick_between(1, 4, Price),
        Item = (Literal $ Price)
    ).

constraint(slots, (b(Plan, One), b(Plan, Other), Differ)) :-
    pick([One \== Other, dif(One, Other)], Differ).
constraint(nogoods, (First, Second)) :-
    pick([a(X), q(X), b(X, k)], First),
    pick([b(_, X), b(X, X), b(X, l)], Second).
