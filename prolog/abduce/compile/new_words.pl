:- module(abduce_new_words,
          [ call_with_new_words/1       % :Goal
          ]).
:- set_module(base(system)).
:- use_module(reach, [called_goal/2]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2]).
:- use_module(library(lists), [member/2]).
:- autoload(library(terms), [mapsubterms/3]).

/** <module> Goals that commit, on input that repair has added words to

A new word is a variable. A non-terminal such as integer//1 binds it to the
first thing that it tries and commits, so it is also run on a word that it
cannot want, which leaves the new one for what follows. That may be wrong
once the word is bound, so the mended sentence is parsed again in the end.
*/

:- meta_predicate call_with_new_words(0).

%!  call_with_new_words(:Goal:callable) is nondet.
%
%   An instantiation error only ends the solutions.

call_with_new_words(Goal) :-
    (   input_of(Goal, Input)
    ->  include(var, Input, New),
        (   (   leniently(Goal)
            *-> true
            ;   New = [Word|_],
                sample_character(Input, Word),
                on_trial(Goal)
            )
        ;   member(Word, New),
            stops_before(Word, Goal)
        )
    ;   leniently(Goal)
    ).

:- meta_predicate leniently(0), on_trial(0).

leniently(Goal) :-
    catch(Goal, error(instantiation_error, _), fail).

% On a word of our own choosing.
on_trial(Goal) :-
    catch(Goal, error(Formal, Context), unless_exhausted(Formal, Context)).

unless_exhausted(Formal, Context) :-
    subsumes_term(resource_error(_), Formal),
    throw(error(Formal, Context)).

input_of(Goal, Input) :-
    called_goal(Goal, Called),
    (   Called = _:(Input = _)
    ;   non_terminal_lists(Called, Input, _)
    ),
    is_list(Input),
    \+ ground(Input),
    !.

non_terminal_lists(Module:Literal, List, Rest) :-
    \+ functor(Literal, /, _, _),       % asking would load yall's (/)/4 into the module
    predicate_property(Module:Literal, non_terminal),
    functor(Literal, _, Arity),
    Before is Arity-1,
    arg(Before, Literal, List),
    arg(Arity, Literal, Rest).

sample_character(Input, Code) :-
    exclude(var, Input, Known),
    maplist(integer, Known),
    member(Code, `0a`).

% No character, and so of no class.
unwanted(0x10FFFF).

stops_before(Word, Goal) :-
    unwanted(Unwanted),
    term_variables(Goal, Variables),
    copy_term_nat(Word-Variables-Goal, Unwanted-Values-Trial),
    on_trial(Trial),
    \+ ( called_goal(Trial, Called),
         non_terminal_lists(Called, List, Rest),
         has_word(List, Unwanted),
         is_list(Rest),
         \+ has_word(Rest, Unwanted)
       ),
    mapsubterms(restored(Unwanted, Word), Values, Restored),
    Variables = Restored.

has_word(List, Word) :-
    is_list(List),
    member(Other, List),
    Other == Word,
    !.

restored(Unwanted, Word, Term, Word) :-
    Term == Unwanted.
