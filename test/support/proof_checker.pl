:- module(proof_checker, [checked_proof/3]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [exclude/3, foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(brute_force, [built_in/1, program_clause/3, declared/2]).
:- use_module(expect).

/** <module> Is this term a proof, and what does it cost?

Checks a proof term node by node against the program that brute_force.pl
believes. Goals that Prolog runs need not show in the proof.
*/

:- op(650, xfx, $).

%!  checked_proof(+Goal, +Proof, -Facts) is semidet.
%   Facts is facts(Cost, Height, Steps), with Steps as in derivation/3.

checked_proof(Goal0, Proof0, facts(Cost, Height, Steps)) :-
    frozen(Goal0-Proof0, Goal-Whole),
    ( Whole = defended(Defence, Proof) -> true ; Whole-[] = Proof-Defence ),
    (   Proof = and(Nodes)
    ->  true
    ;   Nodes = [Proof]
    ),
    proves(Goal, Nodes),
    phrase(preorder(Nodes), All),
    foldl(pay, All, [], Own),
    foldl(pay, Defence, Own, Paid),
    aggregate_all(sum(C), ( member(penalty(C), All) ; member(_-C, Paid) ), Cost),
    height(Nodes, Height),
    findall(Step, ( member(Node, All), step(Node, Step) ), Steps).

proves(Body, Nodes) :-
    exclude(called, Nodes, Shown),
    phrase(body(Body), Shown),
    !.

called(called(_)).

body(true) --> !.
body((A,B)) --> !, body(A), body(B).
body((A;B)) --> !, ( body(A) ; body(B) ).
body(call(Goal)) --> !, body(Goal).
body(X=Y) --> !, { unify_with_occurs_check(X, Y) }.
body(dif(X, Y)) --> !, { X \== Y }.
body(\+ _) --> !.
body(Test) --> { built_in(Test) }, !.
body(penalty(Cost)) --> !, [penalty(Shown)], { Shown =:= Cost }.
body(Literal $ Price) --> !, ( [assumed(Literal, Shown)], { is_price(Shown, Price) } ; body(Literal) ).
body(Literal) --> [reused(Literal)].
body(Literal) --> [assumed(Literal, Shown)], { declared(Literal, Price), Shown =:= Price }.
body(Literal) -->
    [rule(Literal, Children, clause(_, Number))],
    { program_clause(Literal, Body, Number),
      proves(Body, Children)
    }.

preorder([]) --> [].
preorder([Node|Nodes]) -->
    [Node],
    (   { Node = rule(_, Children, _) }
    ->  preorder(Children)
    ;   []
    ),
    preorder(Nodes).

pay(assumed(Literal, Price), Paid0, Paid) :-
    !,
    msort([Literal-Price|Paid0], Sorted),
    sort(1, @<, Sorted, Paid).
pay(reused(Literal), Paid, Paid) :-
    !,
    memberchk(Literal-_, Paid).
pay(_, Paid, Paid).

height(Nodes, Height) :-
    aggregate_all(max(H),
                  (   H = 0
                  ;   member(rule(_, Children, _), Nodes),
                      height(Children, Below),
                      H is Below+1
                  ),
                  Height).

step(rule(_, _, clause(_:Predicate, Number)), Predicate-Number).
step(assumed(_, _), leaf).
step(reused(_), leaf).

% What a literal inherits is not in the proof, so such a price is left to the comparison of costs.
is_price(Shown, Cost) :-
    (   Cost = _*inherited
    ->  true
    ;   Shown =:= Cost
    ).
