:- module(abduce_problog,
          [ load_problog/3,             % :File, -Queries, -Evidence
            load_problog/4              % :File, -Queries, -Evidence, +Options
          ]).
:- set_module(base(system)).
:- use_module('../abduce', []).
:- use_module(probability, [probability/2, probability/3]).
:- use_module(problog/body, [translated_body/3]).
:- use_module(problog/reader, [read_program/3, refuse_at/3]).
:- use_module(problog/rules, [binds_its_head/1, program_clauses/3]).
:- use_module(source/text, [loader_options/1]).
:- use_module(source/replace, [replace_clauses/3]).
:- use_module(library(apply), [partition/4]).
:- use_module(library(lists), [list_to_set/2, member/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Load ProbLog programs

Reads the language of ProbLog 2 (Fierens and others 2015): probabilistic facts
and rules, annotated disjunctions, queries and evidence.

```
?- load_problog('alarm.pl', Queries, Evidence),
   member(Query, Queries),
   probability(Query, P, [given(Evidence)]).
```
*/

:- meta_predicate load_problog(:, -, -), load_problog(:, -, -, +).

%!  load_problog(:File, -Queries:list(callable), -Evidence:callable) is det.
%!  load_problog(:File, -Queries:list(callable), -Evidence:callable, +Options:list) is det.
%
%   Adds the rules of File to the calling module, as dynamic clauses, in place
%   of those from an earlier load of File. Queries has the goals of query/1.
%   Evidence is the conjunction of evidence/1,2, or `true`. A rule for one of
%   those gives each instance that some world proves. The one option is
%   encoding(Encoding), as for open/4.
%
%   @error syntax_error(What), with file and line.
%   @error domain_error(supported_problog(Why), What), with file and line.

load_problog(File, Queries, Evidence) :-
    load_problog(File, Queries, Evidence, []).

load_problog(Module:Specification, Queries, Evidence, Options) :-
    loader_options(Options),
    absolute_file_name(Specification, File, [extensions(['', pl]), access(read)]),
    read_program(File, Options, Terms),
    partition(is_question, Terms, Questions, Rules),
    @(import(abduce:($)/2), Module),    % first, as the checks need Module to exist
    @(import(abduce_probability:one_of/3), Module),
    program_clauses(Module, Rules, Clauses),
    replace_clauses(File, Module, Clauses),
    (   forall(member(at(_, Rule), Rules), binds_its_head(Rule))
    ->  Doubt = none
    ;   Doubt = open_answers
    ),
    findall(Answer, ( member(Question, Questions), answer(Module, Doubt, Question, Answer) ), Answers),
    findall(Query, member(query(Query), Answers), Found),
    findall(Literal, member(evidence(Literal), Answers), Literals),
    (   Literals == []
    ->  Evidence = true
    ;   once(comma_list(Evidence, Literals))
    ),
    list_to_set(Found, Queries).

is_question(at(_, (Head :- _))) :-
    ( Head = query(_) ; Head = evidence(_) ; Head = evidence(_, _) ),
    !.

answer(Module, Doubt, at(Place, (Head :- Body)), Answer) :-
    Scope = scope(Module, Place, loaded),
    (   Body == true
    ->  true
    ;   translated_body(Scope, Body, Condition),
        probability(Module:Condition, _, [cost(Cost)]),
        Cost < inf
    ),
    (   question(Head, Answer),
        arg(1, Answer, Goal),
        callable(Goal)
    ->  true
    ;   refuse_at(Place, Head, 'a query or evidence names a goal, and evidence is true or false')
    ),
    must_be_plain(Goal, Scope, Place),
    must_be_closed(Answer, Module, Doubt, Place).

% The caller runs Goal as it is written.
must_be_plain(Goal, Scope, Place) :-
    (   nonvar(Goal),
        ( Goal = (\+ Inner) ; Goal = not(Inner) ; Goal = clause(Inner, _) )
    ->  must_be_plain(Inner, Scope, Place)
    ;   translated_body(Scope, Goal, Translated),
        Translated == Goal
    ->  true
    ;   refuse_at(Place, Goal, 'this goal is supported in the body of a rule, and not as a query or evidence')
    ).

must_be_closed(evidence(Literal), _, _, Place) :-
    (   ground(Literal)
    ->  true
    ;   refuse_at(Place, evidence(Literal), 'evidence with variables is not supported')
    ).
must_be_closed(query(Goal), Module, Doubt, Place) :-
    (   Doubt == open_answers,
        \+ ground(Goal),
        probability(Module:Goal, Probability),
        \+ ground(Goal),
        Probability < 1
    ->  refuse_at(Place, query(Goal), 'an uncertain answer must be ground')
    ;   true
    ).

question(query(Goal), query(Goal)).
question(evidence(Goal), evidence(Goal)).
question(evidence(Goal, Truth), evidence(Literal)) :-
    callable(Goal),
    (   Truth == true
    ->  Literal = Goal
    ;   Truth == false,
        Literal = (\+ Goal)
    ).
