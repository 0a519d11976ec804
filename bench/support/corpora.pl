:- module(bench_corpora,
          [ corpus/3,                   % +Name, -File, -Sentences
            load_corpus/2,              % +Name, -Sentences
            usual_corpus/1,             % -Name
            corpus_target/3             % +Name, +Real, -Target
          ]).
:- use_module(library(abduce)).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2, random_select/3]).
:- use_module(data).

/** <module> Large grammars with their test sentences

A corpus is `atis`, `commandtalk` or `alvey` from the data folder, or
`generated`. Its grammar is the module of that name, and starts at start//0.
*/

%!  corpus(+Name:atom, -File:atom, -Sentences:list) is det.
%
%   Sentences holds `sentence(Words, Parses)`. In the generated corpus
%   Parses is unbound.

corpus(generated, File, Sentences) :-
    !,
    set_random(seed(1)),
    findall(Rule, generated_rule(Rule), Rules),
    terms_file([(:- module(generated, []))|Rules], File),
    findall(sentence(Words, _), ( between(1, 100, _), test_sentence(Rules, Words) ), Sentences).
corpus(Name, File, Sentences) :-
    format(atom(Grammar), 'grammars/~w.pl', [Name]),
    format(atom(Tests), 'grammars/~w_sentences.pl', [Name]),
    data_file(Grammar, File),
    data_terms(Tests, Sentences).

%!  load_corpus(+Name:atom, -Sentences:list) is det.
%
%   Loads the grammar, and has the engine compile it.

load_corpus(Name, Sentences) :-
    corpus(Name, File, Sentences),
    use_module(File),
    count_proofs(phrase(Name:start, []), _).

%!  usual_corpus(-Name:atom) is det.

usual_corpus(Name) :-
    (   has_data
    ->  Name = atis
    ;   Name = generated
    ).

%!  corpus_target(+Name:atom, +Real, -Target) is det.
%
%   A target in seconds holds only for real data.

corpus_target(generated, _, none) :- !.
corpus_target(_, Target, Target).

% 150 phrases of 15 rules each, over 60 word classes of 20 words each.
% A phrase's first rule holds no phrase, so that a derivation can stop.
generated_rule((start --> Phrase)) :-
    between(1, 20, N),
    atom_concat(phrase_, N, Phrase).
generated_rule((Phrase --> Body)) :-
    between(1, 150, N),
    atom_concat(phrase_, N, Phrase),
    between(1, 15, Alternative),
    random_between(2, 3, Length),
    length(Symbols, Length),
    maplist(random_symbol(Alternative), Symbols),
    comma_list(Body, Symbols).
generated_rule((Class --> [Word])) :-
    between(1, 60, N),
    atom_concat(class_, N, Class),
    between(1, 20, _),
    random_name(word_, 500, Word).

random_symbol(Alternative, Symbol) :-
    (   Alternative > 1,
        maybe(0.45)
    ->  random_name(phrase_, 150, Symbol)
    ;   random_name(class_, 60, Symbol)
    ).

random_name(Stem, Count, Name) :-
    random_between(1, Count, N),
    atom_concat(Stem, N, Name).

% About one sentence in four loses a word.
test_sentence(Rules, Words) :-
    repeat,
    phrase(derive(Rules, 4, start), Whole),
    length(Whole, Length),
    between(8, 20, Length),
    !,
    (   maybe(0.25)
    ->  random_select(_, Whole, Words)
    ;   Words = Whole
    ).

derive(_, _, [Word]) -->
    !,
    [Word].
derive(Rules, Depth, Symbol) -->
    { findall(Body, member((Symbol --> Body), Rules), Bodies),
      (   Depth > 0
      ->  random_member(Chosen, Bodies)
      ;   Bodies = [Chosen|_]
      ),
      comma_list(Chosen, Symbols),
      Less is Depth - 1
    },
    foldl(derive(Rules, Less), Symbols).
