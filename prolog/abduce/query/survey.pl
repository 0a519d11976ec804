:- module(abduce_survey,
          [ survey/4,                   % +Kind, +Goal, +Settings, -Result
            proof_count/2,              % +Goal, -Count
            words_after/3               % +NonTerminal, +Prefix, -Words
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [list_length/2]).
:- use_module('../direct/probes', [words_ahead/3]).
:- use_module('../foreign', []).
:- use_module(goal, [chart_query/6, checked_goal/4, engine_query/7]).
:- use_module(options, [default_settings/1]).
:- use_module(query, [solution/4]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, reverse/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- autoload(library(aggregate), [aggregate_all/3]).

/** <module> Questions about all the proofs of a goal

Where the forest cannot answer, because the answer hangs on a goal that
Prolog runs or on a waiting negation, the solutions are listed.
*/

%!  survey(+Kind:atom, +Goal:compound, +Settings:dict, -Result) is det.
%
%   Kind names one of c/survey/survey.h. Result is `undecided` where that gives none.

survey(Kind, Goal, Settings, Result) :-
    survey(Kind, Goal, none, Settings, Result).

survey(Kind, Qualified, Prefix, Settings, Result) :-
    checked_goal(Qualified, Module, Goal, Variables),
    (   memberchk(Kind, [count, total])
    ->  chart_query(Module, Variables, [Goal], Settings, Compiled, Term)
    ;   engine_query(Module, Variables, [Goal], Prefix, Settings, Compiled, Term)
    ),
    abduce_foreign:'$abduce_survey'(Kind, Compiled, Term, Result).

assuming_nothing(Distinct, Settings) :-
    default_settings(Defaults),
    put_dict(_{assumes: 0, distinct: Distinct}, Defaults, Settings).

%!  proof_count(+Goal:compound, -Count) is det.

proof_count(Goal, Count) :-
    default_settings(Settings),
    survey(count, Goal, Settings, Result),
    (   Result == undecided
    ->  assuming_nothing(proof, Listing),
        aggregate_all(count, solution(Goal, Listing, _, _), Count)
    ;   Result == []
    ->  Count = inf
    ;   compound_name_arguments(Result, _, LowestFirst),
        reverse(LowestFirst, Digits),
        foldl(add_digit, Digits, 0, Count)
    ).

add_digit(Digit, Higher, Value) :-
    Value is Higher<<32 + Digit.

%!  words_after(+NonTerminal:compound, +Prefix:list, -Words:list) is semidet.

words_after(Module:NonTerminal, Prefix, Words) :-
    checked_goal(Module:phrase(NonTerminal, Prefix), _, _, _),
    default_settings(Settings),
    (   is_plain_prefix(Prefix, NonTerminal)
    ->  survey(next_words, Module:phrase(NonTerminal, _), Prefix, Settings, Result)
    ;   Result = undecided
    ),
    (   Result == undecided
    ->  words_from_lists(Module:NonTerminal, Prefix, Found)
    ;   Result \== [],
        compound_name_arguments(Result, _, Found)
    ),
    distinct_words(Found, Words).

% Each unknown word is a variable that stands nowhere else.
is_plain_prefix(Prefix, NonTerminal) :-
    exclude(ground, Prefix, Unknown),
    term_variables(NonTerminal, Own),
    append(Own, Unknown, All),
    term_variables(All, Distinct),
    Distinct == All.

% Listing the sentences leaves out most, but there may be no end of them.
words_from_lists(NonTerminal, Prefix, Words) :-
    (   catch((   on_small_stacks(listed_words(NonTerminal, Prefix, 5000, Listed))
              ->  Outcome = Listed
              ;   Outcome = none
              ),
              error(Formal, Context), unless_open_ended(Formal, Context))
    ->  Outcome \== none,
        Words = Outcome
    ;   words_ahead(NonTerminal, Prefix, Ahead)
    ->  (   Ahead == []
        ->  NonTerminal = Module:Body,
            assuming_nothing(answer, Settings),
            \+ \+ solution(Module:phrase(Body, Prefix), Settings, _, _)
        ;   true
        ),
        Words = Ahead
    ;   listed_words(NonTerminal, Prefix, none, Words)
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

listed_words(Module:NonTerminal, Prefix, MostEdges, Words) :-
    assuming_nothing(answer, Unbounded),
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
