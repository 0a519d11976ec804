:- module(abduce_shared_chart,
          [ refresh_place/1,            % !Parser
            place_after/3,              % +Place, +Word, -Next
            prefix_outcome/3            % +Question, !Parser, -Outcome
          ]).
:- set_module(base(system)).
:- use_module('../compile/purity', [reads_only_clauses/1]).
:- use_module('../foreign', []).
:- use_module(goal, [enter_query/0, goal_traits/2]).
:- use_module(keeper, [is_present/1, new_keeper/1, present_stamp/1, with_flags/3]).
:- use_module(prefix, [prefix_query/5]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [reverse/2]).

/** <module> The chart that the parsers from one start share

A parser is abduce_parser(Start, LastFirst, Place). Its place only saves work,
so it is replaced in situ when it no longer serves. It is `none`, or
at(Stamp, Chart, Prefix), or afresh(Stamp) if each step needs a query of its own.
*/

%!  refresh_place(!Parser:compound) is det.

refresh_place(Parser) :-
    enter_query,
    arg(3, Parser, Place),
    (   Place \== none,
        arg(1, Place, Stamp),
        is_present(Stamp)
    ->  true
    ;   renew_place(Parser)
    ).

renew_place(Parser) :-
    Parser = abduce_parser(Start, LastFirst, _),
    present_stamp(Before),
    prefix_query(Start, [], assuming, _, Goal-Term),
    goal_traits(Goal-Term, Traits),
    with_flags(Traits, Before, Stamp),
    (   may_share(Start, Traits)
    ->  new_keeper(Chart),
        abduce_foreign:'$abduce_parser'(Chart, Goal, Term),
        reverse(LastFirst, Words),
        foldl(word_further, Words, at(Stamp, Chart, 0), Place)
    ;   Place = afresh(Stamp)
    ),
    nb_setarg(3, Parser, Place).

word_further(Word, Place, Next) :-
    place_after(Place, Word, Next).

may_share(Module:Body, Traits) :-
    ( memberchk(impure, Traits) -> reads_only_clauses(Module:phrase(Body, _)) ; true ).

%!  place_after(+Place, +Word:ground, -Next) is det.

place_after(Place, Word, Next) :-
    (   Place = at(Stamp, Chart, Prefix)
    ->  (   abduce_foreign:'$abduce_prefix_after'(Chart, Prefix, Word, Longer)
        ->  Next = at(Stamp, Chart, Longer)
        ;   Next = none
        )
    ;   Next = Place
    ).

%!  prefix_outcome(+Question:oneof([goes_on,words]), !Parser:compound, -Outcome) is det.
%
%   Parser's place is fresh, or `none`. Outcome is `undecided`, or [] if no sentence
%   begins with its words. Otherwise it is a compound, for offered_words/2.

prefix_outcome(Question, Parser, Outcome) :-
    arg(3, Parser, Place),
    (   Place = afresh(_)
    ->  Outcome = undecided
    ;   Place = at(Stamp, Chart, Prefix),
        asked(Question, Chart, Prefix, Outcome)
    ->  ( Outcome == undecided -> nb_setarg(3, Parser, afresh(Stamp)) ; true )
    ;   renew_place(Parser),
        prefix_outcome(Question, Parser, Outcome)
    ).

asked(goes_on, Chart, Prefix, Outcome) :-
    abduce_foreign:'$abduce_prefix_goes_on'(Chart, Prefix, Outcome).
asked(words, Chart, Prefix, Outcome) :-
    abduce_foreign:'$abduce_next_words'(Chart, Prefix, Outcome).
