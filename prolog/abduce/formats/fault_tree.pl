:- module(abduce_formats_fault_tree,
          [ fault_tree_clauses/2        % +Events, -Clauses
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_code), [comma_list/2]).

:- op(650, xfx, $).

/** <module> From the gates of a fault tree to clauses

A formula inside a gate is part_occurs(Gate/Place/...), so none is written twice.
*/

%!  fault_tree_clauses(+Events:list(pair), -Clauses:list) is det.
%
%   Events are as in mef.pl.

fault_tree_clauses(Events, Clauses) :-
    findall(Name-used, ( member(_-gate(Formula), Events), sub_term(event(Name), Formula) ), Uses),
    sort(Uses, Distinct),
    list_to_assoc(Distinct, Used),
    findall(top(Gate), ( member(Gate-gate(_), Events), \+ get_assoc(Gate, Used, _) ), Clauses, Rules),
    foldl(event, Events, Rules, []).

event(Name-Definition) -->
    definition(Definition, Name).

definition(house(Value), Name) -->
    formula(Value, Name, occurs(Name)).
definition(gate(Formula), Name) -->
    formula(Formula, Name, occurs(Name)).
definition(basic(Probability), Name) -->
    cause(Name, Name-Probability).
definition(causes(Pairs), Name) -->
    foldl(cause(Name), Pairs).

cause(Name, Cause-Probability) -->
    ( { Probability > 0 } -> [(occurs(Name) :- failed(Cause) $ p(Probability))] ; [] ).

formula(true, _, Head) --> [Head].
formula(false, _, _) --> [].
formula(event(Name), _, Head) --> [(Head :- occurs(Name))].
formula(Connective-Formulas, Id, Head) -->
    { findall(Id/Place-Formula, nth1(Place, Formulas, Formula), Parts) },
    foldl(part, Parts, Goals),
    connective(Connective, Goals, Id, Head).

part(_-event(Name), occurs(Name)) -->
    !.
part(Id-Formula, part_occurs(Id)) -->
    formula(Formula, Id, part_occurs(Id)).

connective(and, Goals, _, Head) -->
    rule(Head, Goals).
connective(or, Goals, _, Head) -->
    foldl(unit_rule(Head), Goals).
connective(nor, Goals, _, Head) -->
    { maplist(denied, Goals, Denied) },
    rule(Head, Denied).
connective(nand, Goals, _, Head) -->
    { maplist(denied, Goals, Denied) },
    foldl(unit_rule(Head), Denied).
connective(imply, [If, Then], _, Head) -->
    [(Head :- \+ If), (Head :- Then)].
connective(xor, [First|Goals], Id, Head) -->
    parity(Goals, First, Id/odd, 1, Odd),
    [(Head :- Odd)].
connective(iff, Goals, Id, Head) -->
    { Goals = [First|Rest], length(Goals, Count) },
    parity(Rest, First, Id/odd, 1, Odd),
    ( { Count mod 2 =:= 0 } -> [(Head :- \+ Odd)] ; [(Head :- Odd)] ).
connective(between(Least, Most), Goals, Id, Head) -->
    { length(Goals, Count),
      Over is Most+1,
      ( Most < Count -> Highest = Over, Limit = [\+ part_occurs(Id/of(Over, Count))] ; Highest = Least, Limit = [] ),
      ( Least > 0 -> Body = [part_occurs(Id/of(Least, Count))|Limit] ; Body = Limit ),
      findall(Clause, counting(Goals, Id, Count-Least, Highest, Clause), Clauses)
    },
    rule(Head, Body),
    Clauses.

rule(Head, []) --> !, [Head].
rule(Head, Goals) --> { once(comma_list(Body, Goals)) }, [(Head :- Body)].

unit_rule(Head, Goal) --> [(Head :- Goal)].

denied(Goal, \+ Goal).

parity([], Odd, _, _, Odd) -->
    [].
parity([Goal|Goals], Before, Id, Place, Odd) -->
    { After = part_occurs(Id/Place), Next is Place+1 },
    [(After :- Before, \+ Goal), (After :- \+ Before, Goal)],
    parity(Goals, After, Id, Next, Odd).

% of(K, N) holds if at least K of the first N do. Those that cannot lead to Least are left out.
counting(Goals, Id, Count-Least, Highest, (part_occurs(Id/of(K, N)) :- Body)) :-
    nth1(N, Goals, Goal),
    Low is max(1, Least-(Count-N)),
    High is min(Highest, N),
    between(Low, High, K),
    M is N-1,
    J is K-1,
    (   ( J =:= 0 -> Body = Goal ; Body = (part_occurs(Id/of(J, M)), Goal) )
    ;   K < N,
        Body = part_occurs(Id/of(K, M))
    ).
