:- module(abduce_session,
          [ new_session/1,              % -Session
            observe/3,                  % +Session0, :Goal, -Session
            unobserve/3,                % +Session0, :Goal, -Session
            explain/3,                  % +Session, -Proof, ?Cost
            explain/4,                  % +Session, -Proof, ?Cost, +Options
            new_parser/2,               % :NonTerminal, -Parser
            feed/3,                     % +Parser0, +Word, -Parser
            expected/2,                 % +Parser, -Words
            parsed/4,                   % +Parser, ?NonTerminal, -Proof, ?Cost
            prefix_cost/2               % +Parser, -Cost
          ]).
:- set_module(base(system)).
:- use_module('../abduce', [abduce/3]).
:- use_module(query/keeper, [new_keeper/1]).
:- use_module(query/options, [options_settings/4]).
:- use_module(query/query, [solution_at/4]).
:- use_module(query/option_table, [term_expansion/2]).
:- use_module(query/prefix, [offered_words/2, words_after/4]).
:- use_module(query/shared_chart, [place_after/3, prefix_outcome/3, refresh_place/1]).
:- use_module(probability/total, [summed_cost/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, reverse/2, select/3]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> One observation, or one word, at a time

Sessions and parsers are values. A step gives a new one and leaves the old one
good, so backtracking undoes it. They are never stale, and any thread may use
them. Those that grow from one start share a chart, in which a word or an
observation costs only what it adds.

```
?- new_session(S0), observe(S0, wet_grass, S1), observe(S1, wet_street, S2),
   explain(S2, Proof, Cost).
```
*/

:- meta_predicate
    observe(+, :, -),
    unobserve(+, :, -),
    new_parser(//, -).

:- options_of(explain/4).

%!  new_session(-Session:compound) is det.
%
%   Session has no observations, which is the goal `true`.

new_session(abduce_session([], Keeper)) :-
    new_keeper(Keeper).

%!  observe(+Session0:compound, :Goal:callable, -Session:compound) is det.
%
%   Session has Goal as its last observation. Goal may share variables with
%   earlier ones.

observe(Session0, Qualified, Session) :-
    observations(Session0, Goals, Keeper),
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    append(Goals, [Module:Goal], More),
    Session = abduce_session(More, Keeper).

%!  unobserve(+Session0:compound, :Goal:callable, -Session:compound) is det.
%
%   Session lacks the first observation that is identical to Goal, or else the
%   first variant.
%
%   @error existence_error(observation, Goal) if there is neither.

unobserve(Session0, Qualified, Session) :-
    observations(Session0, Goals, Keeper),
    strip_module(Qualified, Module, Goal),
    (   (   select(Old, Goals, Fewer),
            Old == Module:Goal
        ;   select(Old, Goals, Fewer),
            \+ \+ ( copy_term_nat(Old, Plain), copy_term_nat(Goal, Wanted), Plain =@= Module:Wanted )
        )
    ->  Session = abduce_session(Fewer, Keeper)
    ;   existence_error(observation, Goal)
    ).

%!  explain(+Session:compound, -Proof:compound, ?Cost:number) is nondet.
%!  explain(+Session:compound, -Proof:compound, ?Cost:number, +Options:list) is nondet.
%
%   What abduce/4 gives for the conjunction of the observations, with its Options,
%   in the module of the first.

explain(Session, Proof, Cost) :-
    explain(Session, Proof, Cost, []).

explain(Session, Proof, Cost, Options) :-
    observations(Session, Goals, Keeper),
    (   Goals = [Module:_|_]
    ->  maplist(seen_from(Module), Goals, Plain),
        once(comma_list(Goal, Plain))
    ;   Module:Goal = abduce_session:true
    ),
    options_settings(abduce/4, Options, Cost, Settings),
    put_dict(keeper, Settings, Keeper, Keeping),
    solution_at(Module:Goal, Keeping, Proof, Cost).

seen_from(Viewer, Module:Goal, Seen) :-
    ( Module == Viewer -> Seen = Goal ; Seen = Module:Goal ).

observations(Session, Goals, Keeper) :-
    must_be(nonvar, Session),
    ( Session = abduce_session(Goals, Keeper), is_list(Goals) -> true ; type_error(session, Session) ).

%!  new_parser(:NonTerminal:callable, -Parser:compound) is det.
%
%   Parser has a copy of NonTerminal, and no words yet.

new_parser(Qualified, abduce_parser(Module:Copy, [], none)) :-
    strip_module(Qualified, Module, NonTerminal),
    must_be(nonvar, NonTerminal),
    copy_term(NonTerminal, Copy).

%!  feed(+Parser0:compound, +Word:ground, -Parser:compound) is semidet.
%
%   Parser has read one more word. Fails if no sentence begins so.

feed(Parser0, Word, Parser) :-
    parser_parts(Parser0, Start, LastFirst),
    ( atomic(Word) -> true ; must_be(ground, Word), must_be(acyclic, Word) ),
    refresh_place(Parser0),
    arg(3, Parser0, Place0),
    place_after(Place0, Word, Place),
    Next = abduce_parser(Start, [Word|LastFirst], Place),
    prefix_outcome(goes_on, Next, Outcome),
    (   Outcome == undecided
    ->  words_afresh(Next, _)
    ;   Outcome \== []
    ),
    Parser = Next.

%!  expected(+Parser:compound, -Words:list) is semidet.
%
%   Words are the sorted words that can come next, as for next_words/3. Here a
%   sentence may need assumptions or missing words.

expected(Parser, Words) :-
    parser_parts(Parser, _, _),
    refresh_place(Parser),
    prefix_outcome(words, Parser, Outcome),
    (   Outcome == undecided
    ->  words_afresh(Parser, Found)
    ;   offered_words(Outcome, Found)
    ),
    Words = Found.

words_afresh(Parser, Words) :-
    sentence_so_far(Parser, Start, Prefix),
    words_after(Start, Prefix, assuming, Words).

%!  parsed(+Parser:compound, ?NonTerminal:callable, -Proof:compound, ?Cost:number) is nondet.
%
%   What abduce/3 gives for phrase/2 on the words so far. NonTerminal is unified
%   with a fresh copy of the parser's.

parsed(Parser, NonTerminal, Proof, Cost) :-
    sentence_so_far(Parser, Module:Start, Words),
    strip_module(NonTerminal, _, Plain),
    Plain = Start,
    abduce(Module:phrase(Start, Words), Proof, Cost).

%!  prefix_cost(+Parser:compound, -Cost:float) is det.
%
%   Cost is that of total_cost/2, over all the sentences that begin with the words
%   so far. Its rise from one word to the next is that word's surprisal.
%
%   @error domain_error(convergent_sum, Goal) if the sum diverges.
%   @error instantiation_error if a cut, a condition or a test meets a later word.

prefix_cost(Parser, Cost) :-
    sentence_so_far(Parser, Module:Start, Prefix),
    append(Prefix, _, Sentence),
    summed_cost(sentences, Module:phrase(Start, Sentence), Cost).

sentence_so_far(Parser, Fresh, Words) :-
    parser_parts(Parser, Start, LastFirst),
    copy_term(Start, Fresh),
    reverse(LastFirst, Words).

parser_parts(Parser, Start, Words) :-
    (   nonvar(Parser),
        Parser = abduce_parser(Start, Words, _),
        nonvar(Words)
    ->  true
    ;   must_be(nonvar, Parser),
        type_error(parser, Parser)
    ).
