:- module(abduce_formats_grammar,
          [ grammar_clauses/6           % +Path, +Module, +Grammar, -Start, -NonTerminals, -Clauses
          ]).
:- set_module(base(system)).
:- use_module('../source/names', [free_name/4]).
:- use_module('../source/replace', [is_from_another_file/2]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2, semicolon_list/2]).

/** <module> From the productions of a grammar to clauses

A production is Category-Symbols. A symbol is word(Atom), chance(Probability) or a
category, which is category(Name, Arguments).
*/

%!  grammar_clauses(+Path:atom, +Module:atom, +Grammar:pair, -Start:callable,
%!                  -NonTerminals:list(compound), -Clauses:list) is det.
%
%   Grammar is Categories-Productions, and Start is any of those Categories.

grammar_clauses(Path, Module, Firsts-Productions, Start, NonTerminals, Clauses) :-
    findall(Name//Count,
            ( ( member(Category, Firsts) ; member(Head-Symbols, Productions), member(Category, [Head|Symbols]) ),
              Category = category(Name, Arguments),
              length(Arguments, Count)
            ),
            Found),
    sort(Found, Written),
    pairs_keys_values(Own, Written, Written),
    list_to_assoc(Own, Taken),
    foldl(renamed(Path, Module), Written, Pairs, Taken, _),
    list_to_assoc(Pairs, Names),
    pairs_values(Pairs, NonTerminals),
    maplist(symbol(Names), Firsts, Starts),
    once(semicolon_list(Start, Starts)),
    maplist(production_clause(Names), Productions, Clauses).

renamed(Path, Module, Written//Count, (Written//Count)-(Name//Count), Before, After) :-
    Arity is Count+2,
    lengthened(Written, Tried),
    free_name(Module, Tried, Arity, Name),
    ( Name == Written -> true ; \+ get_assoc(Name//Count, Before, _) ),
    \+ is_from_another_file(Path, Module:Name/Arity),
    !,
    put_assoc(Name//Count, Before, Name, After).

lengthened(Name, Name).
lengthened(Short, Name) :-
    atom_concat(Short, '_', Longer),
    lengthened(Longer, Name).

production_clause(Names, Category-Symbols, Clause) :-
    maplist(symbol(Names), [Category|Symbols], [Head|Parts]),
    ( Parts == [] -> Body = [] ; once(comma_list(Body, Parts)) ),
    dcg_translate_rule((Head --> Body), Clause).

symbol(Names, Symbol, Part) :-
    (   Symbol = word(Word)
    ->  Part = [Word]
    ;   Symbol = chance(Probability)
    ->  Part = {penalty(p(Probability))}
    ;   Symbol = category(Written, Arguments),
        length(Arguments, Count),
        get_assoc(Written//Count, Names, Name//_),
        Part =.. [Name|Arguments]
    ).
