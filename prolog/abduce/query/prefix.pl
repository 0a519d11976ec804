:- module(abduce_prefix,
          [ words_after/4,              % +NonTerminal, +Prefix, +Proofs, -Words
            prefix_query/5,             % +NonTerminal, +Prefix, +Proofs, -Settings, -Query
            offered_words/2             % +Outcome, -Words
          ]).
:- set_module(base(system)).
:- use_module('../direct/probes', [words_ahead/3]).
:- use_module('../foreign', []).
:- use_module('../host/private', [list_length/2]).
:- use_module(goal, [checked_goal/4, engine_query/7]).
:- use_module(options, [default_settings/1]).
:- use_module(query, [solution/4]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3]).
:- use_module(library(pairs), [pairs_values/2]).

/** <module> The words that can follow a prefix
*/

%!  words_after(+NonTerminal:compound, +Prefix:list, +Proofs:oneof([plain,assuming]),
%!              -Words:list) is semidet.

words_after(Module:NonTerminal, Prefix, Proofs, Words) :-
    checked_goal(Module:phrase(NonTerminal, Prefix), _, _, _),
    prefix_query(Module:NonTerminal, Prefix, Proofs, Settings, Goal-Term),
    (   is_plain_prefix(Prefix, NonTerminal)
    ->  abduce_foreign:'$abduce_survey'(next_words, Goal, Term, Outcome)
    ;   Outcome = undecided
    ),
    (   Outcome == undecided
    ->  words_from_lists(Module:NonTerminal, Prefix, Settings, Found),
        distinct_words(Found, Words)
    ;   offered_words(Outcome, Words)
    ).

%!  prefix_query(+NonTerminal:compound, +Prefix:list, +Proofs:oneof([plain,assuming]),
%!               -Settings:dict, -Query:pair) is det.
%
%   Query is Goal-Term, as from engine_query/7.

prefix_query(Module:NonTerminal, Prefix, Proofs, Settings, Compiled-Term) :-
    default_settings(Defaults),
    ( Proofs == assuming -> Assumes = 1 ; Assumes = 0 ),
    put_dict(_{assumes: Assumes, distinct: answer}, Defaults, Settings),
    checked_goal(Module:phrase(NonTerminal, _), Context, Goal, Variables),
    engine_query(Context, Variables, [Goal], Prefix, Settings, Compiled, Term).

%!  offered_words(+Outcome, -Words:list) is semidet.
%
%   Outcome is from the engine, and not `undecided`.

offered_words(sorted(Words), Words) :-
    !.
offered_words(Outcome, Words) :-
    Outcome \== [],
    compound_name_arguments(Outcome, _, Found),
    distinct_words(Found, Words).

% Each unknown word is a variable that stands nowhere else.
is_plain_prefix(Prefix, NonTerminal) :-
    exclude(ground, Prefix, Unknown),
    term_variables(NonTerminal, Own),
    append(Own, Unknown, All),
    term_variables(All, Distinct),
    Distinct == All.

% Listing the sentences leaves out most, but there may be no end of them.
words_from_lists(NonTerminal, Prefix, Settings, Words) :-
    (   catch((   on_small_stacks(listed_words(NonTerminal, Prefix, Settings, 5000, Listed))
              ->  Outcome = Listed
              ;   Outcome = none
              ),
              error(Formal, Context), unless_open_ended(Formal, Context))
    ->  Outcome \== none,
        Words = Outcome
    ;   words_ahead(NonTerminal, Prefix, Ahead)
    ->  (   Ahead == []
        ->  NonTerminal = Module:Body,
            \+ \+ solution(Module:phrase(Body, Prefix), Settings, _, _)
        ;   true
        ),
        Words = Ahead
    ;   listed_words(NonTerminal, Prefix, Settings, none, Words)
    ).

:- meta_predicate on_small_stacks(0).

% A greedy library non-terminal reads an open list for ever, and only the stack limit stops it.
on_small_stacks(Goal) :-
    current_prolog_flag(stack_limit, Limit),
    statistics(stack, Allocated),
    Small is min(Limit, 2*Allocated + 4 000 000),
    setup_call_cleanup(set_prolog_flag(stack_limit, Small), once(Goal), set_prolog_flag(stack_limit, Limit)).

unless_open_ended(Formal, Context) :-
    \+ memberchk(Formal, [resource_error(_), instantiation_error, type_error(free_of_attvar, _)]),
    throw(error(Formal, Context)).

listed_words(Module:NonTerminal, Prefix, Unbounded, MostEdges, Words) :-
    put_dict(_{max_edges: MostEdges, proof: assumptions}, Unbounded, Settings),
    append(Prefix, Rest, Sentence),
    findall(Next,
            ( Goal = phrase(NonTerminal, Sentence),
              copy_term_nat(NonTerminal, Fresh),
              solution(Module:(abduce_body:own_item(guess(Sentence)), Goal), Settings, _, _),
              check_length(Rest, MostEdges),
              ( ground(Sentence) -> \+ \+ solution(Module:phrase(Fresh, Sentence), Unbounded, _, _) ; true ),
              first_word(Rest, Next)
            ),
            Nexts),
    Nexts \== [],
    append(Nexts, Words).

% Ever longer sentences cost few edges, but each takes longer to read out.
check_length(Rest, MostEdges) :-
    (   MostEdges \== none,
        list_length(Rest, Length),
        Length*Length > MostEdges
    ->  throw(error(resource_error(max_edges), _))
    ;   true
    ).

first_word(Rest, Next) :-
    (   Rest = [First|_]
    ->  copy_term_nat([First], Next)
    ;   Next = []
    ).

distinct_words(Found, Words) :-
    ground(Found),
    !,
    sort(Found, Words).
distinct_words(Found, Words) :-
    maplist(keyed_by_shape, Found, Keyed),
    sort(1, @<, Keyed, Distinct),
    pairs_values(Distinct, Unsorted),
    msort(Unsorted, Words).

keyed_by_shape(Shared, Shape-Word) :-
    copy_term(Shared, Word),
    copy_term(Word, Shape),
    numbervars(Shape, 0, _, [functor_name('$abduce_variable')]).
