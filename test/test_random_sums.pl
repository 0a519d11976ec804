:- module(test_random_sums, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/learn)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/expect).
:- use_module(support/property).
:- use_module(support/sources).

/** <module> Random probabilistic grammars, against the equations of their inside values

The grammars may have cycles and empty rules. The reference iterates the
equations from 0, so it sums ever deeper derivations.
*/

rule(Shortest, Head, (Head --> Body)) :-
    several(Shortest, 3, pick([s, s, x, x, y, [a], [b]]), Symbols),
    once(comma_list(Body, [[]|Symbols])).

sum_case(Shortest, case(Rules, Words)) :-
    findall(Rule, ( member(Head, [s, s, s, s, x, x, x, y]), rule(Shortest, Head, Rule) ), Random),
    append(Random, [(s --> [a]), (s --> s, x), (x --> [b]), (x --> [a]), (y --> [a]), (y --> [b])], Rules),
    several(0, 4, pick([a, b]), Rest),
    Words = [a|Rest].

with_grammar(Rules, Module, Goal) :-
    module_property(abduce_learn, file(Library)),
    with_program([ (:- use_module(Library)), (:- dynamic((s//0, x//0, y//0))),
                   (:- weighted_rules([s//0, x//0, y//0])) | Rules ], Module, Goal).

inside(Rules, Words, Total) :-
    findall(Head-Part, ( member(Head, [s, x, y]), append([_, Part, _], Words) ), Found),
    sort(Found, Spans),
    empty_assoc(Nothing),
    iterate(Rules, Spans, Nothing, Values),
    get_assoc(s-Words, Values, Total).

iterate(Rules, Spans, Old, Values) :-
    foldl(update(Rules), Spans, Old, New),
    (   forall(gen_assoc(Span, New, Value), ( get_assoc(Span, Old, Before), Value-Before =< 1.0e-11*Value ))
    ->  Values = New
    ;   iterate(Rules, Spans, New, Values)
    ).

update(Rules, Head-Words, Old, New) :-
    findall(Body, member((Head --> Body), Rules), Bodies),
    length(Bodies, Count),
    aggregate_all(sum(Value/Count),
                  ( member(Body, Bodies), comma_list(Body, Symbols), spans(Symbols, Words, Old, Value) ),
                  Sum),
    put_assoc(Head-Words, Old, Sum, New).

spans([], [], _, 1.0).
spans([Symbol|Symbols], Words, Values, Value) :-
    (   is_list(Symbol)
    ->  append(Symbol, Rest, Words),
        First = 1
    ;   append(Own, Rest, Words),
        get_assoc(Symbol-Own, Values, First),
        First > 0
    ),
    spans(Symbols, Rest, Values, Later),
    Value is First*Later.

like_its_equations(case(Rules, Words)) :-
    inside(Rules, Words, Expected),
    with_grammar(Rules, Module, total_cost(phrase(Module:s, Words), Cost)),
    expect(( Expected =:= 0 -> Cost =:= inf ; abs(Cost+log(Expected)) < 1.0e-8 )).

% The expected uses of a rule are the slope of the log of the likelihood, by the log of its value.
counts_are_slopes(case(Rules, Words)) :-
    with_grammar(Rules, Module, one_round_agrees(Module, phrase(s, Words))).

one_round_agrees(Module, Example) :-
    learn(Module:[Example], Next, [rounds(1)]),
    get_params(Module:Start),
    findall(Param-Uses, ( member(Param-P, Start), slope(Module, Example, Param, P, Uses) ), Counts),
    forall(( member(param(Group, N)-Learnt, Next),
             aggregate_all(sum(Uses), member(param(Group, _)-Uses, Counts), All),
             All > 1.0e-3,
             memberchk(param(Group, N)-Own, Counts)
           ),
           expect(abs(Learnt-Own/All) < 1.0e-4)),
    findall(Cost, ( between(0, 4, Rounds), learn(Module:[Example], _, [rounds(Rounds), cost(Cost)]) ), Costs),
    forall(nextto(Before, After, Costs), expect(After =< Before + 1.0e-9)).

slope(Module, Example, Param, P, Uses) :-
    Less is P*exp(-1.0e-6),
    get_params(Module:All),
    set_params(Module:All),
    set_params(Module:[Param-Less]),
    total_cost(Module:Example, Higher),
    set_params(Module:[Param-P]),
    total_cost(Module:Example, Cost),
    Uses is (Higher-Cost)/1.0e-6.

longer(case(Rules, Words)) :-
    sum_case(1, case(Rules, _)),
    several(2, 30, pick([a, b]), Rest),
    Words = [a|Rest].

:- begin_tests(random_sums).

test(totals) :-
    for_random(50, sum_case(1), like_its_equations).

test(totals_with_empty_rules) :-
    for_random(30, sum_case(0), like_its_equations).

test(counts) :-
    for_random(30, longer, counts_are_slopes).

test(counts_with_empty_rules) :-
    for_random(30, sum_case(0), counts_are_slopes).

:- end_tests(random_sums).
