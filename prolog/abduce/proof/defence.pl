:- module(abduce_proof_defence,
          [ explained_graph/2,          % +Proof, -Graph
            reached_body/2,             % +Goal, -Body
            negated_in/2                % +Body, -Negated
          ]).
:- set_module(base(system)).
:- use_module('../compile/reach', [called_goal/2, reached_predicates/2, rule_body/2]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(graph, [graph_foldl/4, proof_graph/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- autoload(library(solution_sequences), [distinct/2, limit/2]).

/** <module> Which checks a defence is for

A proof does not record that, so the views read it from the rules: a check can
need a literal only if it reaches that under a further negation.
*/

%!  explained_graph(+Proof, -Graph) is det.
%
%   As proof_graph/2, with the Checks of each step defence(Checks) filled in. Each
%   is a negation of the proof, or inconsistent(Goal).

explained_graph(Proof, Graph) :-
    proof_graph(Proof, Graph),
    (   ( Proof = defended(_, Own) ; Proof = repaired(_, defended(_, Own)) )
    ->  ( home(Own, Home) -> true ; Home = user ),
        graph_foldl(negation, Graph, Negations, []),
        sort(Negations, Sorted),
        trie_new(Needs),
        forall(( nth1(Number, Sorted, Negation), may_need(Home, Needed, Negation) ),
               ignore(trie_insert(Needs, Needed-Number))),
        compound_name_arguments(Numbered, negations, Sorted),
        graph_foldl(name_checks(Home), Graph, Needs-Numbered, _)
    ;   true
    ).

home(rule(_, _, clause(Module:_, _)), Module).
home(and(Parts), Module) :-
    member(Part, Parts),
    home(Part, Module).

negation(node(_, Step, _, _)) -->
    (   { subsumes_term(called(\+ _), Step), Step = called(Negation) }
    ->  [Negation]
    ;   []
    ).

% No view has room for more than 100 checks.
name_checks(Home, node(_, Step, Children, _), Needs-Negations, Needs-Negations) :-
    (   Step = defence(Checks),
        Children = [node(_, assumed(Qualified, _), _, _)]
    ->  strip_module(Home:Qualified, Module, Literal),
        findall(Number, limit(100, trie_gen(Needs, Literal-Number)), Found),
        sort(Found, Numbers),
        maplist(numbered(Negations), Numbers, Needy),
        findall(inconsistent(Goal),
                distinct(Goal, ( member(Owner, [Home, Module]),
                                 declared(Owner, inconsistent(Goal, _)),
                                 \+ \+ may_need(Owner, Literal, \+ Goal) )),
                Constraints),
        append(Needy, Constraints, Checks)
    ;   true
    ).

numbered(Negations, Number, Negation) :-
    arg(Number, Negations, Negation).

may_need(Module, Literal, \+ Goal) :-
    reached_body(Module:Goal, Body),
    negated_in(Body, Negated),
    reached_body(Negated, Inner),
    called_goal(Inner, _:Called),
    is_use_of(Called, Literal).

%!  reached_body(+Goal:compound, -Body:compound) is multi.
%!  negated_in(+Body:compound, -Negated:compound) is nondet.
%
%   All these goals are qualified. The first Body is Goal itself.

reached_body(Goal, Goal).
reached_body(Goal, Body) :-
    reached_predicates(Goal, Indicators),
    member(Indicator, Indicators),
    rule_body(Indicator, Body).

negated_in(Qualified, Negated) :-
    strip_module(Qualified, Module, Body),
    compound(Body),
    (   ( Body = (\+ Goal) ; Body = not(Goal) )
    ->  Negated = Module:Goal
    ;   arg(_, Body, Part),
        negated_in(Module:Part, Negated)
    ).

is_use_of($(Called, _), Literal) :-
    !,
    strip_module(Called, _, Literal).
is_use_of(one_of(Key, Value, _), chosen(Key, Value)) :-
    !.
is_use_of(Literal, Literal).
