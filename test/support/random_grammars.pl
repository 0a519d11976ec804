:- module(random_grammars,
          [ random_grammar/2,           % +Features, -Case
            random_meaning_grammar/2,   % +Features, -Case
            completed_grammar/2,        % +Rules, -Clauses
            with_trees/2,               % +Rules, -RulesWithTrees
            word_list/2                 % +MaxLength, -Words
          ]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(chance).

/** <module> Small random grammars over the words x and y

Features is a list that may hold `empty` (rules), `arguments` (sg, pl or a
variable), `penalties`, `missing` (`Body $ Cost`), `either` (`;`),
`assumptions`, `gaps`, `islands`, `conjuncts`, `chains` and `dynamic`. Any rule may call any other,
so left recursion and cycles are common.
*/

:- op(650, xfx, $).

categories([s, n, v, m]).

random_grammar(Features, case(Clauses, Start)) :-
    categories(Names),
    maplist(rules(Features), Names, Nested),
    findall((:- Directive), directive(Features, Directive), Directives),
    filler_rules(Features, Fillers),
    append([Directives, Fillers|Nested], Clauses),
    category(scope(Features, [_]), [s], Start).

filler_rules(Features, Rules) :-
    (   memberchk(gaps, Features)
    ->  Scope = scope(Features, [_, _]),
        category(Scope, [s], Head),
        item(filler, Scope, Body),
        Rules = [(Head --> Body)]
    ;   Rules = []
    ).

directive(Features, gap_category((n//Arity, m//Arity))) :-
    memberchk(gaps, Features),
    arity(Features, Arity).
directive(Features, chain_predicate((s//1, n//1, v//1))) :-
    memberchk(chains, Features).
directive(Features, dynamic((s//Arity, n//Arity, v//Arity, m//Arity))) :-
    memberchk(dynamic, Features),
    arity(Features, Arity).

arity(Features, Arity) :-
    (   memberchk(arguments, Features)
    ->  Arity = 1
    ;   Arity = 0
    ).

% One rule of each category is a word, or few grammars would have a sentence.
rules(Features, Name, Rules) :-
    Scope = scope(Features, [_]),
    category(Scope, [Name], Head),
    item(word, Scope, Word),
    several(1, 2, rule(Features, Name), Others),
    shuffled([(Head --> Word)|Others], Rules).

rule(Features, Name, (Head --> Body)) :-
    Scope = scope(Features, [_, _]),
    category(Scope, [Name], Head),
    (   has(Scope, empty), one_in(6)
    ->  Items = [[]]
    ;   has(Scope, conjuncts), one_in(4)
    ->  maplist(item(Scope), [Left, Between, Right]),
        several(0, 1, item(Scope), After),
        Items = [conjunct(Left), Between, conjunct(Right)|After]
    ;   pick([1, 2, 2, 2, 3], N),
        several(N, N, item(Scope), Items)
    ),
    with_penalty(Features, Items, Body).

with_penalty(Features, Items, Body) :-
    (   memberchk(penalties, Features), one_in(2)
    ->  pick_between(0, 3, Cost),
        append(Items, [{penalty(Cost)}], All)
    ;   All = Items
    ),
    comma_list(Body, All).

has(scope(Features, _), Feature) :-
    memberchk(Feature, Features).

item(Scope, Item) :-
    findall(Weight-Kind, kind(Scope, Kind, Weight), Kinds),
    pick_weighted(Kinds, Kind),
    item(Kind, Scope, Item).

kind(_,     word, 5).
kind(_,     category, 10).
kind(Scope, either, 2)  :- has(Scope, either).
kind(Scope, missing, 2) :- has(Scope, missing).
kind(Scope, assumption, 5) :- has(Scope, assumptions).
kind(Scope, filler, 5)  :- has(Scope, gaps).
kind(Scope, island, 2)  :- has(Scope, islands).
kind(Scope, overt, 2)   :- has(Scope, islands).
kind(Scope, opaque, 2)  :- has(Scope, islands).

item(word, _, [Word]) :-
    pick([x, y], Word).
item(category, Scope, Category) :-
    categories(Names),
    category(Scope, Names, Category).
item(assumption, _, {Goal}) :-
    pick([a, b, c], Literal),
    pick_between(0, 3, Price),
    pick([Literal $ Price, Literal $ Price, Literal $ Price, Literal], Goal).
item(either, Scope, (Left;Right)) :-
    item(Scope, Left),
    item(Scope, Right).
item(missing, Scope, Item $ Cost) :-
    pick([word, category], Kind),
    item(Kind, Scope, Item),
    pick_between(1, 3, Cost).
% The word before the slash keeps the threaded grammar's stacks finite.
item(filler, Scope, (Word, Category/Gap)) :-
    item(word, Scope, Word),
    item(category, Scope, Category),
    category(Scope, [n, n, m], Gap).
item(island, Scope, island(Item)) :-
    item(Scope, Item).
item(overt, Scope, overt(Category)) :-
    category(Scope, [n, m], Category).
item(opaque, Scope, opaque(Category)) :-
    category(Scope, [n, m], Category).

category(scope(Features, Variables), Names, Category) :-
    pick(Names, Name),
    (   memberchk(arguments, Features)
    ->  append([[sg, pl], Variables, Variables], Values),
        pick(Values, Value),
        Category =.. [Name, Value]
    ;   Category = Name
    ).

%!  random_meaning_grammar(+Features, -Case)
%
%   Each meaning has finitely many wordings, and each sentence finitely many
%   meanings. As a verb phrase does, v//2 gets its subject's meaning.

random_meaning_grammar(Features, case(Clauses, s(_))) :-
    several(3, 5, meaning_rule(Features, _), Extra),
    maplist(meaning_rule(Features), [clause, name, name, intransitive], Core),
    append(Core, Extra, Rules),
    (   memberchk(chains, Features)
    ->  Clauses = [(:- chain_predicate((s//1, n//1, v//2 as key(2))))|Rules]
    ;   Clauses = Rules
    ).

meaning_rule(Features, Kind0, (Head --> Body)) :-
    (   var(Kind0)
    ->  pick([clause, name, transitive, adverb, possessive, pair, report, alias], Kind)
    ;   Kind = Kind0
    ),
    pick([x, y], Word),
    pick([f, g], Name),
    meaning_shape(Kind, Name, [Word], Head, Items0),
    shuffled(Items0, Items),
    with_penalty(Features, Items, Body).

meaning_shape(clause,       _, _, s(S),               [n(X), v(X, S)]).
meaning_shape(name,         F, W, n(F),               [W]).
meaning_shape(intransitive, F, W, v(X, act(F, X)),    [W]).
meaning_shape(transitive,   F, W, v(X, act(F, X, Y)), [W, n(Y)]).
meaning_shape(adverb,       F, W, v(X, how(F, S)),    [W, v(X, S)]).
meaning_shape(possessive,   F, W, n(of(F, X)),        [W, n(X)]).
meaning_shape(pair,         _, _, n(and(X, Y)),       [n(X), n(Y)]).
meaning_shape(report,       _, W, v(X, say(X, S)),    [W, s(S)]).
meaning_shape(alias,        _, W, s(X),               [W, n(X)]).

%!  completed_grammar(+Rules, -Clauses)
%   Declares the categories that shrinking has left without rules.

completed_grammar(Rules, Clauses) :-
    categories(Names),
    findall((:- dynamic(Name//Arity)),
            ( member(Name, Names),
              between(0, 2, Arity),
              functor(Category, Name, Arity),
              \+ memberchk((Category --> _), Rules)
            ),
            Empty),
    append([Empty, Rules, [(unused :- a $ 1, b $ 1, c $ 1)]], Clauses).

%!  with_trees(+Rules, -RulesWithTrees)
%   Gives each category one more argument: t(Name, RuleNumber, Subtrees).

with_trees(Rules, WithTrees) :-
    foldl(with_tree, Rules, WithTrees, [], _).

with_tree((Head --> Body), (TreeHead --> TreeBody), Seen, [Name|Seen]) :-
    functor(Head, Name, _),
    findall(Name, member(Name, [Name|Seen]), Same),
    length(Same, Number),
    extended(Head, t(Name, Number, Subtrees), TreeHead),
    comma_list(Body, Items),
    foldl(item_with_tree, Items, TreeItems, Subtrees, []),
    comma_list(TreeBody, TreeItems).

item_with_tree(Item, Item, Trees, Trees) :-
    ( is_list(Item) ; Item = {_} ),
    !.
item_with_tree(Category, WithTree, [Tree|Trees], Trees) :-
    extended(Category, Tree, WithTree).

extended(Category, Tree, Extended) :-
    Category =.. Parts,
    append(Parts, [Tree], More),
    Extended =.. More.

%!  word_list(+MaxLength, -Words) is nondet.

word_list(MaxLength, Words) :-
    between(0, MaxLength, Length),
    length(Words, Length),
    maplist(word, Words).

word(x).
word(y).
