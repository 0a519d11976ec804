:- module(test_random_grammars, []).
:- use_module(library(plunit)).
:- use_module(support/brute_force).
:- use_module(support/gap_threading).
:- use_module(support/property).
:- use_module(support/queries).
:- use_module(support/random_grammars).
:- use_module(support/sources).
:- use_module(support/tabled_parser).

% Random grammars, against a parser and counter that use Prolog's tabling.

:- begin_tests(random_grammars).

test(context_free)    :- grammars(12, [either], parses).
test(empty_rules)     :- grammars(12, [empty, dynamic], parses).
test(arguments)       :- grammars(12, [empty, arguments, penalties], parses).
test(chains)          :- grammars(12, [empty, arguments, penalties, chains], parses).
test(missing_phrases) :- grammars(12, [arguments, penalties, missing], lowest_costs).
test(trees)           :- grammars(12, [empty, arguments, penalties], builds_trees).
test(unknown_words)   :- grammars(12, [empty, arguments, penalties], fills_in_words).
test(chained_unknown_words) :- grammars(12, [empty, arguments, chains, either], fills_in_words).
test(assumptions)     :- grammars(12, [empty, arguments, penalties, assumptions], explains).

test(gaps)            :- grammars(10, [gaps, penalties], like_threading).
test(gap_arguments)   :- grammars(10, [gaps, arguments, empty], like_threading).
test(islands)         :- grammars(10, [gaps, islands, either], like_threading).
test(conjuncts)       :- grammars(10, [gaps, islands, conjuncts], like_threading).
test(gaps_and_assumptions) :- grammars(8, [gaps, islands, assumptions], explains).

test(repair)          :- grammars(8, [empty], mends).
test(repair_features) :- grammars(8, [arguments, penalties], mends).
test(repair_gaps)     :- grammars(8, [gaps, islands], mends).

test(next_words)      :- grammars(12, [empty, either], completes).
test(next_features)   :- grammars(12, [empty, arguments], completes).
test(residual)        :- grammars(8, [empty], leaves_residue).
test(residual_features) :- grammars(8, [empty, arguments], leaves_residue).

test(round_trips)     :- meanings(10, [penalties]).
test(chained_round_trips) :- meanings(10, [penalties, chains]).

:- end_tests(random_grammars).

grammars(Count, Features, Check) :-
    for_random(Count, random_grammar(Features), on_grammar(Check)).

meanings(Count, Features) :-
    for_random(Count, random_meaning_grammar(Features), on_grammar(round_trips)).

% Check gets the start symbol for the engine, and that for the tabled parser.
on_grammar(builds_trees, case(Rules, Start)) :-
    !,
    use_grammar(Rules),
    with_trees(Rules, WithTrees),
    completed_grammar(WithTrees, Clauses),
    with_program(Clauses, Module, builds_trees(Module:Start)).
on_grammar(Check, case(Rules, Start)) :-
    (   memberchk((:- gap_category(_)), Rules)
    ->  threaded(Rules, Plain),
        threaded_start(Start, Known)
    ;   Plain = Rules,
        Known = Start
    ),
    use_grammar(Plain),
    exclude(subsumes_term((:- _)), Plain, Undeclared),
    convlist(dcg_translate_rule, Undeclared, Translated),
    believe(Translated),
    completed_grammar(Rules, Clauses),
    with_program(Clauses, Module, call(Check, Module:Start, Known)).

:- meta_predicate for_inputs(+, -, 0).

for_inputs(MaxLength, Words, Check) :-
    forall(word_list(MaxLength, Words), labelled(Words, Check)).

                 /*******************************
                 *            PARSING           *
                 *******************************/

parses(Start, Known) :-
    for_inputs(4, Words,
               ( same_count(Start, Known, Words, _),
                 same_lowest_costs(Start, Known, Words) )),
    for_inputs(3, Words, same_parses(Start, Known, Words)).

lowest_costs(Start, Known) :-
    for_inputs(4, Words, same_lowest_costs(Start, Known, Words)).

same_count(Module:Start, Known, Words, Expected) :-
    affordable(parse_count(Known, Words, Expected)),
    count_proofs(Module:phrase(Start, Words), Count),
    expect(Count == Expected).

same_lowest_costs(Module:Start, Known, Words) :-
    affordable(findall(Start-Words-Cost, cheapest_parse(Known, Words, Cost), Expected)),
    forall(exact_strategy(Strategy),
           in_order(Start-Words, Module:phrase(Start, Words), _, [strategy(Strategy)], Expected)).

same_parses(Module:Start, Known, Words) :-
    parse_count(Known, Words, Count),
    enumerable(Count, Depth, Options),
    affordable(findall(Start-Tree-Cost, parse(Known, Words, Depth, Cost, Tree), Expected)),
    findall(Start-Tree-Cost,
            ( abduce(Module:phrase(Start, Words), Proof, Cost, [distinct(proof)|Options]),
              proof_words(Proof, Spanned),
              expect(Spanned == Words),
              rule_tree(Proof, Tree)
            ),
            Found),
    rising(Found),
    same_bag(Found, Expected).

enumerable(Count, 1000, []) :- Count \== inf, Count =< 50, !.
enumerable(_, 3, [max_depth(3)]).

rule_tree(rule(_, Children, clause(_:Name//_, Number)), t(Name, Number, Subtrees)) :-
    convlist(rule_tree, Children, Subtrees).

in_order(Template, Goal, Proof, Options, Expected) :-
    findall(Template-Cost, abduce(Goal, Proof, Cost, Options), Found),
    rising(Found),
    labelled(Options, same_bag(Found, Expected)).

rising(Pairs) :-
    pairs_values(Pairs, Costs),
    expect(msort(Costs, Costs)).

builds_trees(Module:Start) :-
    Start =.. [Name, Feature],
    WithTree =.. [Name, Feature, Tree],
    for_inputs(3, Words,
               ( same_count(Module:WithTree, Start, Words, Count),
                 enumerable(Count, Depth, Options),
                 affordable(findall(Start-Tree-Cost, parse(Start, Words, Depth, Cost, Tree),
                                    Expected)),
                 in_order(Start-Tree, Module:phrase(WithTree, Words), _, Options, Expected),
                 same_best(Module:WithTree, Start, Words) )).

same_best(Module:Start, Known, Words) :-
    findall(Cost, aggregate_all(min(C), cheapest_parse(Known, Words, C), Cost), Expected),
    answers(Cost, once(abduce(Module:phrase(Start, Words), _, Cost)), Expected).

fills_in_words(Start, Known) :-
    forall(member(Words, [[_], [_, _], [x, _, _], [_, y, _, _], [A, _, A]]),
           labelled(Words, ( same_lowest_costs(Start, Known, Words),
                             same_count(Start, Known, Words, _) ))).

explains(Module:Start, Known) :-
    for_inputs(3, Words,
               ( with_lists(Known, Words, Goal),
                 affordable(findall(Start-Set-Cost,
                                    derivation(Goal, tabled, derivation(Cost, e(Goal, Set, _), _)),
                                    All)),
                 lowest_each(All, Expected),
                 findall(Start-Set-Cost,
                         ( abduce(Module:phrase(Start, Words), Proof, Cost),
                           proof_assumptions(Proof, Paid),
                           maplist(arg(1), Paid, Literals),
                           sort(Literals, Set)
                         ),
                         Found),
                 rising(Found),
                 same_bag(Found, Expected) )).

like_threading(Module:Start, Known) :-
    for_inputs(4, Words,
               ( same_count(Module:Start, Known, Words, Count),
                 same_lowest_costs(Module:Start, Known, Words),
                 (   enumerable(Count, Depth, [])
                 ->  findall(Start-Cost, parse(Known, Words, Depth, Cost, _), Expected),
                     in_order(Start, Module:phrase(Start, Words), _, [distinct(proof)], Expected)
                 ;   true
                 ) )),
    labelled(unknown_words, same_lowest_costs(Module:Start, Known, [_, _, _])).

                 /*******************************
                 *            REPAIR            *
                 *******************************/

% With a budget of 2, no mended sentence is longer than 5 words.
mends(Module:Start, Known) :-
    affordable(language(Known, 5, Language)),
    forall(( member(Words, [[], [y], [x, z], [y, x, x], [z, y, y]]), edit_prices(Prices) ),
           labelled(Words-Prices, same_repairs(Module:Start, Known, Language, Words, Prices))).

edit_prices([insert(1), delete(1), replace(1)]).
edit_prices([insert(2), delete(1)]).
edit_prices([insert(1)]).
edit_prices([delete(2), replace(1)]).

same_repairs(Module:Start, Known, Language, Words, Prices) :-
    findall(Start-Mended-Cost,
            ( member(sentence(Known, Mended, Penalties), Language),
              aggregate_all(min(D), distance(Words, Mended, Prices, 2, D), Distance),
              Cost is Distance+Penalties,
              Cost =< 2
            ),
            All),
    lowest_each(All, Expected),
    findall(Start-Mended-Cost,
            ( abduce(Module:phrase(Start, Words), Proof, Cost, [repair(Prices), max_cost(2)]),
              proof_words(Proof, Mended),
              true_edits(Proof, Words, Mended, Prices, Cost)
            ),
            Found),
    rising(Found),
    same_bag(Found, Expected).

lowest_each(Pairs, Lowest) :-
    maplist(frozen, Pairs, Frozen),
    msort(Frozen, Sorted),
    sort(1, @<, Sorted, Lowest).

distance([], [], _, _, 0).
distance([Word|Words], [Word|Mended], Prices, Budget, Cost) :-
    distance(Words, Mended, Prices, Budget, Cost).
distance(Words0, Mended0, Prices, Budget, Cost) :-
    member(Edit, Prices),
    edit_step(Edit, Words0-Mended0, Words-Mended, Price),
    Left is Budget-Price,
    Left >= 0,
    distance(Words, Mended, Prices, Left, Rest),
    Cost is Price+Rest.

edit_step(insert(Price),  Words-[_|Mended],     Words-Mended, Price).
edit_step(delete(Price),  [_|Words]-Mended,     Words-Mended, Price).
edit_step(replace(Price), [_|Words]-[_|Mended], Words-Mended, Price).

true_edits(Proof, Words, Mended, Prices, Cost) :-
    (   Proof = repaired(Edits, _)
    ->  true
    ;   Edits = []
    ),
    expect(edited(Edits, 0, Words, Mended)),
    aggregate_all(sum(C),
                  (   member(Edit, Edits), functor(Edit, Kind, _), Price =.. [Kind, C],
                      memberchk(Price, Prices)
                  ;   sub_term(penalty(C), Proof), number(C)
                  ),
                  Paid),
    expect(Paid =:= Cost).

edited([], _, Words, Words).
edited([insert(At, New)|Edits], At, Words, [New|Mended]) :-
    edited(Edits, At, Words, Mended).
edited([Edit|Edits], At, [Word|Words], Mended0) :-
    Next is At+1,
    (   Edit = delete(At, Word)
    ->  edited(Edits, Next, Words, Mended0)
    ;   Mended0 = [New|Mended],
        (   Edit = replace(At, Word, New)
        ->  edited(Edits, Next, Words, Mended)
        ;   New = Word,
            edited([Edit|Edits], Next, Words, Mended)
        )
    ).

                 /*******************************
                 *       OPEN-ENDED INPUT       *
                 *******************************/

completes(Start, Known) :-
    for_inputs(3, Prefix,
               ( findall(Next, possible_words(Known, Prefix, Next), Expected),
                 answers(Next, next_words(Start, Prefix, Next), Expected) )).

possible_words(Known, Prefix, Words) :-
    begins_sentence(Known, Prefix),
    findall(Word,
            ( member(Word, [x, y]), append(Prefix, [Word], Longer),
              begins_sentence(Known, Longer) ),
            Words).

leaves_residue(Start, Known) :-
    for_inputs(2, Prefix, same_residue(Start, Known, Prefix)).

same_residue(Module:Start, Known, Prefix) :-
    append(Prefix, _, Open),
    with_lists(Start, Open, Goal),
    (   residual_program(Module:Goal, Clauses)
    ->  expect(begins_sentence(Known, Prefix)),
        with_program(Clauses, Residue,
                     for_inputs(4, Words, same_sentence(Residue:Start, Known, Prefix, Words)))
    ;   expect(\+ begins_sentence(Known, Prefix))
    ).

same_sentence(Residue:Start, Known, Prefix, Words) :-
    with_lists(Start, Words, Goal),
    findall(Start, ( prefix(Prefix, Words), cheapest_parse(Known, Words, _) ), Expected),
    answers(Start, abduce(Residue:Goal, _, _), Expected).

with_lists(NonTerminal, Words, Goal) :-
    NonTerminal =.. Parts,
    append(Parts, [Words, []], More),
    Goal =.. More.

                 /*******************************
                 *          GENERATION          *
                 *******************************/

round_trips(Module:_, Known) :-
    affordable(language(Known, 4, Language)),
    findall(Meaning, limit(12, distinct(Meaning, member(sentence(Meaning, _, _), Language))),
            Meanings),
    forall(member(Meaning, [s(act(f, unsayable))|Meanings]),
           labelled(Meaning, round_trip(Module:Meaning, Language))),
    for_inputs(4, Words, same_lowest_costs(Module:Known, Known, Words)).

round_trip(Module:Meaning, Language) :-
    findall(Words-Cost, abduce(Module:phrase(Meaning, Words), _, Cost), Generated),
    rising(Generated),
    findall(Words-Cost, member(sentence(Meaning, Words, Cost), Language), Expected),
    answers(Words-Cost, ( member(Words-Cost, Generated), length(Words, N), N =< 4 ), Expected),
    forall(limit(10, member(Words-Cost, Generated)),
           expect(( abduce(Module:phrase(s(Parsed), Words), _, Cost), s(Parsed) == Meaning ))).
