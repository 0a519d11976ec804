:- module(abduce_proof_contents,
          [ proof_assumptions/2,        % +Proof, -Set
            proof_words/2,              % +Proof, -Words
            proof_tree/2                % +Proof, -Tree
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(error), [domain_error/2]).
:- use_module(graph, [graph_assumptions/3, graph_notes/2, proof_graph/2, relieve_stacks/1]).
:- use_module(span, [is_non_terminal/1, literal_span/4, same_position/2, span_words/3]).

:- op(650, xfx, $).

/** <module> What a proof assumes, spans and parses

Each predicate takes time by the size of the proof in memory and of its
own result, however often the parts of the proof are shared.
*/

%!  proof_assumptions(+Proof, -Set:list) is det.
%
%   Set holds the distinct assumptions of Proof as `Literal $ Paid`, in
%   order of first use. Paid is the lowest price at which Proof assumes
%   Literal.
%
%   @error type_error(proof, Part) if Part of Proof is no proof.

proof_assumptions(Proof, Set) :-
    proof_graph(Proof, Graph),
    graph_assumptions(Graph, Assumptions, _),
    maplist(priced, Assumptions, Priced),
    Set = Priced.

priced(assumption(_, Literal, Paid, _), Literal $ Paid).

%!  proof_words(+Proof, -Words:list) is det.
%
%   Words are the words that a grammar's proof spans, after repair.
%   Words that are missing, as `Body $ Cost` allows, are not among them.
%   If Proof holds several phrases, their words follow one another.
%
%   @error type_error(proof, Part) if Part of Proof is no proof.

proof_words(Proof, Words) :-
    proof_graph(Proof, Graph),
    graph_notes(Graph, Notes),
    Graph = graph(Root, _),
    phrase(top(words, Notes, Root), Found),
    Words = Found.

%!  proof_tree(+Proof, -Tree) is det.
%
%   Tree is the parse tree of a grammar's proof, made of the names of
%   its non-terminals and of its words:
%
%       s(np(the, noun(dog)), vp(barks))
%
%   An empty phrase is its name alone, and a gap is gap(Name). A
%   non-terminal that Prolog ran has its words as arguments. Goals in
%   `{}`, costs and missing words are left out. If Proof is not of one
%   phrase, Tree is and(Tree1, ...).
%
%   @error domain_error(grammar_proof, Proof) if Proof holds no phrase.
%   @error type_error(proof, Part) if Part of Proof is no proof.

proof_tree(Proof, Tree) :-
    proof_graph(Proof, Graph),
    graph_notes(Graph, Notes),
    graph_notes(Graph, Grown),
    Graph = graph(Root, _),
    phrase(top(trees(Grown), Notes, Root), Trees),
    (   Trees == []
    ->  domain_error(grammar_proof, Proof)
    ;   Trees = [Only]
    ->  Tree = Only
    ;   Tree =.. [and|Trees]
    ).

                 /*******************************
                 *      FINDING THE PHRASES     *
                 *******************************/

% top(+View, +Notes, +Node)// gives the words or the trees of the query's
% own goals. One that spans words is a phrase even if it is no DCG rule.
top(View, Notes, node(_, Step, Children, _)) -->
    { Step = and ; Step = repaired(_) ; Step = defended },
    !,
    foldl(top(View, Notes), Children).
top(View, Notes, Node) -->
    { Node = node(_, Step, _, _),
      takes_words(Step)
    },
    !,
    phrase_view(View, Notes, Node).
top(View, Notes, Node) -->
    { outermost([Node], Notes, Phrases, []) },
    phrases(Phrases, View, Notes).

% outermost(+Nodes, +Notes)// gives the outermost phrases of Nodes. What
% several children give is nested as a list, so that it is never copied.
outermost([], _) --> [].
outermost([Node|Nodes], Notes) -->
    { Node = node(Id, Step, Children, _) },
    (   { Step = phrase(_) ; Step = word(_) ; Step = gap(_) }
    ->  [Node]
    ;   { arg(Id, Notes, Found),
          (   var(Found)
          ->  outermost(Children, Notes, Found, [])
          ;   true
          )
        },
        nested(Found)
    ),
    outermost(Nodes, Notes).

nested([]) --> !.
nested([One]) --> !, [One].
nested(Several) --> [Several].

phrases([], _, _) --> [].
phrases([Found|More], View, Notes) -->
    (   { Found = [_|_] }
    ->  phrases(Found, View, Notes)
    ;   phrase_view(View, Notes, Found)
    ),
    phrases(More, View, Notes).

phrase_view(_, _, node(_, word(Word), _, _)) -->
    !,
    [Word].
phrase_view(words, Notes, node(_, Step, Children, _)) -->
    (   { step_words(Step, Words) }
    ->  foldl(item, Words)
    ;   { outermost(Children, Notes, Phrases, []) },
        phrases(Phrases, words, Notes)
    ).
phrase_view(trees(Grown), _, Node) -->
    { shoot(Grown, Node, Tree, Agenda, []),
      grow(Agenda, Grown)
    },
    [Tree].

item(Item) -->
    [Item].

takes_words(Step) :-
    step_words(Step, [_|_]),
    (   Step = called(Goal)
    ->  is_non_terminal(Goal)
    ;   true
    ).

step_words(Step, Words) :-
    step_span(Step, _, From, To),
    span_words(From, To, Words).

step_span(Step, NonTerminal, From, To) :-
    step_literal(Step, Literal),
    literal_span(Literal, NonTerminal, From, To).

step_literal(phrase(Literal), Literal).
step_literal(rule(Literal),   Literal).
step_literal(called(Literal), Literal).

                 /*******************************
                 *        THE PARSE TREE        *
                 *******************************/

% shoot(+Grown, +Branch, -Tree)// leaves a phrase on the agenda, to be grown
% later: recursion would take more stack than a deep proof leaves.
shoot(_, word(Word), Word) -->
    !.
shoot(_, node(_, gap(Category), _, _), gap(Name)) -->
    !,
    { category_name(Category, Name) }.
shoot(Grown, Node, Tree) -->
    { arg(1, Node, Id),
      arg(Id, Grown, Tree)
    },
    [Node].

grow([], _).
grow([node(Id, Step, Children, _)|Nodes], Grown) :-
    relieve_stacks(Id),
    arg(Id, Grown, Tree),
    (   nonvar(Tree)
    ->  Agenda = Nodes
    ;   step_span(Step, NonTerminal, From, To)
    ->  category_name(NonTerminal, Name),
        branches(Children, From, To, Branches, []),
        foldl(shoot(Grown), Branches, Trees, Agenda, Nodes),
        Tree =.. [Name|Trees]
    ;   domain_error(grammar_proof, Step)
    ),
    grow(Agenda, Grown).

category_name(Category, Name) :-
    strip_module(Category, _, Plain),
    functor(Plain, Name, _, _).

% branches(+Nodes, +Here, +End)// gives nodes, and word/1 for each word. It
% follows the position through a body, to find the words that have no node.
branches([], Here, End) -->
    (   { span_words(Here, End, Words) }
    ->  foldl(word, Words)
    ;   []
    ).
branches([Node|Nodes], Here, End) -->
    { arg(2, Node, Step) },
    (   branch(Step, Node, Here, End, Next)
    ->  branches(Nodes, Next, End)
    ;   branches(Nodes, Here, End)
    ).

% This fails for a step that is no part of the phrase, as is one that parses another list.
branch(word(Word), _, Here, End, Next) -->
    up_to(begins_with(Word, Next), Here, End),
    [word(Word)].
branch(gap(_), Node, Here, _, Here) -->
    [Node].
branch(Step, Node, Here, End, To) -->
    { step_span(Step, _, From, To) },
    (   { Step = phrase(_) }
    ->  up_to(same_position(From), Here, End)
    ;   { same_position(From, Here), takes_words(Step) }
    ),
    [Node].

up_to(Test, Here, End) -->
    (   { call(Test, Here) }
    ->  []
    ;   { \+ same_position(Here, End), nonvar(Here), Here = [Word|Next] },
        [word(Word)],
        up_to(Test, Next, End)
    ).

begins_with(Word, Next, Here) :-
    nonvar(Here),
    Here = [First|Next],
    First == Word.

word(Word) -->
    [word(Word)].
