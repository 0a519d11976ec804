:- module(abduce_lisp,
          [ load_lisp/2,                % :File, -Goal
            load_lisp/3                 % :File, -Goal, +Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../abduce', [op(_, _, $)]).
:- use_module(lisp/reader, [read_forms/3]).
:- use_module(source/text, [loader_options/1]).
:- use_module(lisp/rules, [forms_program/4]).
:- use_module(source/names, [free_name/4]).
:- use_module(source/replace, [replace_clauses/3]).

/** <module> Load the files of Etcetera Abduction

Reads the knowledge bases and observations that are written for Andrew
Gordon's EtcAbductionPy:

    (wet LAWN)
    (if (and (rain x) (etc1_wet 0.9 x)) (wet x))
    (if (etc0_rain 0.1 x) (rain x))

gives the goal wet(lawn) and the clauses

    wet(X)  :- rain(X), etc1_wet(0.9, X) $ -log(0.9).
    rain(X) :- etc0_rain(0.1, X) $ -log(0.1).

The cheapest explanation is then the most probable one, and the option
max_depth(N) of abduce/4 is that program's depth.
*/

:- meta_predicate load_lisp(:, -), load_lisp(:, -, +).

%!  load_lisp(:File, -Goal:callable) is det.
%!  load_lisp(:File, -Goal:callable, +Options:list) is det.
%
%   Adds the rules of File to the calling module, as dynamic clauses, in
%   place of those from an earlier load of File. Goal is the conjunction
%   of its observations, or `true`. After an error, nothing has changed.
%
%     - An argument that starts with a small letter or `?` is a variable.
%     - A constant in capitals is an atom in small letters: `BT` is `bt`.
%       Any other is kept as written. Every number is a float.
%     - A literal is assumable if its name starts with `etc` and no rule
%       of the file concludes it. Its first argument is its probability,
%       a number or a variable that the rest of the rule binds.
%     - Any other predicate without rules is false.
%     - A predicate whose name and arity are taken, by Prolog, a library
%       or static code in the module, gets an underscore: `(write x)` is
%       write_(X).
%     - Brackets nest at most 64 deep.
%
%   The one option is encoding(Encoding), as for open/4.
%
%   @error syntax_error(Why), with file and line.
%   @error domain_error(probability, Value), with file and line, unless
%   0 < Value =< 1.

load_lisp(File, Goal) :-
    load_lisp(File, Goal, []).

load_lisp(Module:Specification, Goal, Options) :-
    loader_options(Options),
    absolute_file_name(Specification, File, [extensions(['', lisp]), access(read)]),
    read_forms(File, Options, Forms),
    forms_program(Forms, File, Rules, Observations),
    maplist(rule_clause(Module), Rules, Clauses),
    conjunction(Module, Observations, Observed),
    install(File, Module, Clauses, Observed),
    Goal = Observed.

rule_clause(Module, rule(Consequent, Antecedents), (Head :- Body)) :-
    goal(Module, Consequent, Head),
    conjunction(Module, Antecedents, Body).

conjunction(_, [], true) :-
    !.
conjunction(Module, Literals, Conjunction) :-
    maplist(goal(Module), Literals, Goals),
    once(comma_list(Conjunction, Goals)).

goal(Module, Literal, Goal) :-
    Literal =.. [Kind, Written, Arguments],
    length(Arguments, Arity),
    free_name(Module, Written, Arity, Name),
    Plain =.. [Name|Arguments],
    (   Kind == etcetera
    ->  Arguments = [Probability|_],
        Goal = (Plain $ -log(Probability))
    ;   Goal = Plain
    ).

install(File, Module, Clauses, Observed) :-
    @(import(abduce:($)/2), Module),
    forall(( member(Part, [Observed|Clauses]), provable(Part, Name/Arity) ),
           dynamic(Module:Name/Arity)),
    replace_clauses(File, Module, Clauses).

provable(Part, Predicate) :-
    (   ( Part = (Left :- Right) ; Part = (Left, Right) )
    ->  ( provable(Left, Predicate) ; provable(Right, Predicate) )
    ;   Part \= _ $ _,
        Part \== true,
        functor(Part, Name, Arity),
        Predicate = Name/Arity
    ).
