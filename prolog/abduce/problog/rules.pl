:- module(abduce_problog_rules,
          [ program_clauses/3,          % +Module, +Rules, -Clauses
            binds_its_head/1            % +Rule
          ]).
:- set_module(base(system)).
:- use_module(arithmetic, [expression_value/2, must_be_evaluable/2]).
:- use_module(body, [translated_body/3]).
:- use_module(support, [must_be_supported/2]).
:- use_module(reader, [refuse_at/3]).
:- use_module('../source/replace', [is_from_another_file/2]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, is_set/1, member/2, sum_list/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [pairs_values/2]).

/** <module> From the rules of ProbLog to clauses

A probabilistic rule makes one choice for each instance of all its variables.
As rule 7 of the file `cats`,

    0.4::purrs(C) ; 0.1::hisses(C) :- cat(C).

gives one clause for each head, such as

    purrs(C) :- cat(C), Key = rule(cats, 7, [C]), 'heads of'(File:Line, Key, Heads), one_of(Key, purrs(C), Heads).

and one fact, whose Heads are `[purrs(C) $ p(0.4), hisses(C) $ p(0.1)]`. A rule with
one head has that list in its clause.

If some head is `\+ purrs(C)`, those rules define 'purrs-'/1 and the others
'purrs+'/1. The cat purrs where the second holds and the first does not.
*/

%!  program_clauses(+Module:atom, +Rules:list, -Clauses:list) is det.
%
%   Their predicates become dynamic in Module, once all Rules have been checked.

program_clauses(Module, Rules, Clauses) :-
    findall(Indicator-own, ( member(at(_, (Written :- _)), Rules), head_indicator(Written, Indicator) ), Found),
    sort(Found, Pairs),
    list_to_assoc(Pairs, Own),
    foldl(rule_clauses(Module, Own), Rules, Nested, 1, _),
    append(Nested, Signed),
    maplist(with_one_negation, Signed, Translated),
    must_be_supported(Module, Translated),
    maplist(must_have_own_negation(Module), Translated),
    without_negated_heads(Translated, Clauses),
    findall(Name/Arity, ( member((Head :- _), Clauses), functor(Head, Name, Arity) ), Heads),
    sort(Heads, Defined),
    forall(member(Indicator, Defined), dynamic(Module:Indicator)).

head_indicator(Written, Indicator) :-
    callable(Written),
    (   memberchk(Written-Parts, [(One ; Other)-[One, Other], ::(_, Head)-[Head], (\+ Head)-[Head], not(Head)-[Head]])
    ->  member(Part, Parts),
        head_indicator(Part, Indicator)
    ;   functor(Written, Name, Arity),
        Indicator = Name/Arity
    ).

with_one_negation(at(Place, (Written :- Body)), at(Place, (Head :- Body))) :-
    ( Written = not(Negated) -> Head = (\+ Negated) ; Head = Written ).

must_have_own_negation(Module, at(File:Line, (Written :- _))) :-
    ( Written = (\+ Other) -> true ; signed(Written, -, Other) ),
    functor(Other, Name, Arity),
    (   is_from_another_file(File, Module:Name/Arity)
    ->  refuse_at(File:Line, Written, 'a predicate with a negated head must have all its rules in one file')
    ;   true
    ).

without_negated_heads(Placed, Clauses) :-
    findall(Name/Arity, ( member(at(_, (\+ Head :- _)), Placed), functor(Head, Name, Arity) ), Found),
    sort(Found, Inhibited),
    maplist(signed_clause(Inhibited), Placed, Signed),
    findall(Clause, ( member(Indicator, Inhibited), balance(Indicator, Clause) ), Balances),
    append(Signed, Balances, Clauses).

signed_clause(Inhibited, at(_, (Written :- Body)), (Head :- Body)) :-
    (   Written = (\+ Negated)
    ->  signed(Negated, -, Head)
    ;   functor(Written, Name, Arity),
        ord_memberchk(Name/Arity, Inhibited)
    ->  signed(Written, +, Head)
    ;   Head = Written
    ).

balance(Name/Arity, Clause) :-
    functor(Head, Name, Arity),
    signed(Head, +, For),
    signed(Head, -, Against),
    member(Clause, [(Head :- For, \+ Against), (For :- fail)]).

signed(Goal, Sign, Signed) :-
    Goal =.. [Name|Arguments],
    atom_concat(Name, Sign, Longer),
    Signed =.. [Longer|Arguments].

%!  binds_its_head(+Rule:compound) is semidet.
%
%   Each variable of the head stands in a literal that the body is sure to
%   prove. If all rules are so, all answers are ground.

binds_its_head((Head :- Body)) :-
    phrase(binding_goals(Body), Goals),
    \+ ( member(Goal, Goals), functor(Goal, Name, _), memberchk(Name, [;, =, \==, var, length, functor]) ),
    term_variables(Goals, Bound),
    term_variables(Bound-Head, Bound0),
    Bound0 == Bound.

rule_clauses(Module, Own, at(Place, (Written :- Body)), Clauses, Number, Next) :-
    Next is Number+1,
    translated_body(scope(Module, Place, Own), Body, Goal),
    (   ( Written = ::(_, _) ; Written = (_ ; _) )
    ->  phrase(heads(Written, Place), Stated),
        foldl(evaluated_head(Place), Stated, Heads, true, Evaluation),
        must_be_distribution(Heads, Place),
        choice_key(Place, Number, Stated, Body, Key),
        alternatives(Heads, Alternatives),
        choice_clauses(Heads, Alternatives, Place, Goal, Evaluation, Key, Clauses)
    ;   Clauses = [at(Place, (Written :- Goal))]
    ).

heads(Written, Place) -->
    (   { subsumes_term((_ ; _), Written), Written = (First ; Second) }
    ->  heads(First, Place),
        heads(Second, Place)
    ;   { nonvar(Written), Written = ::(Probability, Head), callable(Head) }
    ->  [Probability-Head]
    ;   { refuse_at(Place, Written, 'each head of a disjunction needs a probability, as in 0.3::head') }
    ).

must_be_distribution(Heads, Place) :-
    findall(Value, ( member(Value-_, Heads), number(Value) ), Values),
    sum_list(Values, Sum),
    (   Sum =< 1.000001
    ->  true
    ;   refuse_at(Place, Values, 'the probabilities of one disjunction sum to more than 1')
    ).

% A probability with variables is evaluated after the body.
evaluated_head(Place, Written-Head, Value-Head, Before, After) :-
    (   nonvar(Written),
        functor(Written, t, _)
    ->  refuse_at(Place, Written, 'marks for learning are not read; write param(Name), and use learn/3')
    ;   Written == (?)
    ->  refuse_at(Place, Written, 'the decisions of DTProbLog are not supported')
    ;   \+ ground(Written)
    ->  must_be_evaluable(Written, Place),
        conjoined(Before, abduce_problog_arithmetic:expression_value(Written, Value), After)
    ;   catch(expression_value(Written, Value), error(_, _), fail),
        Value >= 0,
        Value =< 1
    ->  After = Before
    ;   refuse_at(Place, Written, 'a probability is a number from 0 to 1')
    ).

choice_key(File:_, Number, Heads, Body, rule(Name, Number, Variables)) :-
    with_mutex(abduce_problog, name_of_file(File, Name)),
    phrase(binding_goals(Body), Goals),
    term_variables(Heads-Goals, Variables).

% The heads name the alternatives, unless two of them could be the same.
alternatives(Heads, Alternatives) :-
    pairs_values(Heads, Literals),
    (   may_coincide(Literals)
    ->  foldl(numbered_alternative, Heads, Alternatives, 1, _)
    ;   maplist(alternative, Heads, Alternatives)
    ).

:- dynamic named_file/2.

% A second file of the same name goes by its whole path, so that the two share no choice.
name_of_file(File, Name) :-
    file_base_name(File, Base),
    file_name_extension(Short, _, Base),
    (   named_file(Short, First)
    ->  ( First == File -> Name = Short ; Name = File )
    ;   assertz(named_file(Short, File)),
        Name = Short
    ).

may_coincide(Literals) :-
    ground(Literals),
    !,
    \+ is_set(Literals).
may_coincide(Literals) :-
    append(_, [One|Later], Literals),
    member(Other, Later),
    \+ One \= Other.

alternative(Probability-Head, $(Head, p(Probability))).

numbered_alternative(Probability-Head, $(Number-Head, p(Probability)), Number, Next) :-
    Next is Number+1.

binding_goals(Body) -->
    (   { var(Body) ; Body = (\+ _) ; Body = not(_) }
    ->  []
    ;   { Body = (First, Second) }
    ->  binding_goals(First),
        binding_goals(Second)
    ;   { Body = (Either ; Or) }
    ->  { phrase(binding_goals((Either, Or)), Goals) },
        [(Goals ; [])]
    ;   { Body = forall(_, _) }
    ->  []
    ;   { Body = findall(_, _, List) }
    ->  [list(List)]
    ;   [Body]
    ).

choice_clauses([_-Head], [$(Value, Cost)], Place, Body, Evaluation, Key, [at(Place, (Head :- Goals))]) :-
    !,
    conjoined(Evaluation, one_of(Key, Value, [$(Value, Cost)]), Choice),
    conjoined(Body, Choice, Goals).
choice_clauses(Heads, Alternatives, Place, Body, Evaluation, Key,
               [at(Place, ('heads of'(Place, Key, Alternatives) :- Evaluation))|Clauses]) :-
    maplist(one_of_many(Place, Body, Key), Heads, Alternatives, Clauses).

one_of_many(Place, Body, Key, _-Head, $(Value, _), at(Place, (Head :- Goals))) :-
    conjoined(Body, ('heads of'(Place, Key, All), one_of(Key, Value, All)), Goals).

conjoined(First, Second, Both) :-
    ( First == true -> Both = Second ; Both = (First, Second) ).
