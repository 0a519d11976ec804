:- module(abduce_purity,
          [ reads_only_clauses/1        % +Goal
          ]).
:- set_module(base(system)).
:- use_module(cache, [note/2, noted/2]).
:- use_module(dynamic_rules, [analysis_version/1, depend_on_rules/1]).
:- use_module(reach, [called_goal/2, has_open_call/1, rule_body/2, user_predicate/2]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1, gen_nb_set/2]).

/** <module> Whether a goal gives the same for as long as the database is the same
*/

%!  reads_only_clauses(+Goal:compound) is semidet.
%
%   All that Goal reaches, and the constraints of those modules, are known to
%   depend on their arguments and on clauses alone.

reads_only_clauses(Goal) :-
    is_pure_body(Goal),
    findall(Subject, subject(Goal, Subject), Subjects),
    sort(Subjects, Distinct),
    with_mutex(abduce_cache, ( present_verdicts(Verdicts), forall(member(Each, Distinct), is_pure(Verdicts, Each)) )).

% A subject is a predicate, or a module, which stands for its declarations.
subject(Module:_, Module).
subject(Body, Subject) :-
    called_goal(Body, Module:Called),
    ( Subject = Module ; user_predicate(Module:Called, Subject) ).

present_verdicts(Verdicts) :-
    analysis_version(Version),
    (   noted(purity, Version-Verdicts)
    ->  true
    ;   trie_new(Verdicts),
        note(purity, Version-Verdicts)
    ).

is_pure(Verdicts, Subject) :-
    (   trie_lookup(Verdicts, verdict(Subject), Verdict)
    ->  Verdict == pure
    ;   empty_nb_set(Met),
        are_pure([Subject], Verdicts, Met)
    ->  forall(gen_nb_set(Met, Each), trie_update(Verdicts, verdict(Each), pure))
    ;   trie_update(Verdicts, verdict(Subject), impure),
        fail
    ).

are_pure([], _, _).
are_pure([Subject|Pending], Verdicts, Met) :-
    (   trie_lookup(Verdicts, verdict(Subject), Verdict)
    ->  Verdict == pure,
        Rest = Pending
    ;   add_nb_set(Subject, Met, true)
    ->  ( atom(Subject) -> true ; is_readable(Subject), depend_on_rules(Subject) ),
        forall(subject_body(Subject, Body), is_pure_body(Body)),
        findall(Next, ( Subject = Next:_ ; subject_body(Subject, Body), subject(Body, Next) ), Rest, Pending)
    ;   Rest = Pending
    ),
    are_pure(Rest, Verdicts, Met).

subject_body(Subject, Body) :-
    (   atom(Subject)
    ->  (   declared(Subject, inconsistent(Goal, _))
        ;   declared(Subject, abducible(_, Cost)),
            Goal = (_ is Cost)
        ),
        Body = Subject:Goal
    ;   rule_body(Subject, Body)
    ).

is_readable(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, foreign).

is_pure_body(Body) :-
    current_prolog_flag(protect_static_code, false),
    \+ has_open_call(Body),
    forall(called_goal(Body, Goal), ( \+ has_open_call(Goal), ( is_pure_goal(Goal) -> true ; user_predicate(Goal, _) ) )).

is_pure_goal(Module:Goal) :-
    functor(Goal, Name, Arity, _),
    (   Name == (>>)                    % it hands further arguments to its body
    ->  arg(1, Goal, Parameters),
        ( subsumes_term(_/_, Parameters) -> Parameters = _/List ; List = Parameters ),
        is_list(List),
        length(List, Count),
        Arity =< Count+2
    ;   memberchk(Name, [is, <, >, =<, >=, =:=, =\=, $, penalty])
    ->  \+ ( sub_term(Part, Goal), callable(Part), functor(Part, Function, _, _),
             memberchk(Function, [random, random_float, cputime, realtime]) )
    ;   pure_built_in(Names),
        memberchk(Name, Names)
    ->  true
    ;   predicate_property(Module:Goal, implementation_module(Home)),
        memberchk(Home, [aggregate, apply, assoc, dcg_basics, dcg_high_order, dif, error, lists, occurs, ordsets,
                         pairs])
    ).

pure_built_in([true, fail, false, !, call, once, ignore, not, phrase, findall, forall, bagof, setof, throw]).
pure_built_in([lattice_phrase, '$assumed']).
pure_built_in([=, \=, ==, \==, @<, @>, @=<, @>=, =@=, \=@=, compare, unify_with_occurs_check, subsumes_term]).
pure_built_in([var, nonvar, atom, atomic, number, integer, float, compound, callable, is_list, ground, string]).
pure_built_in([functor, arg, =.., compound_name_arguments, compound_name_arity, copy_term, term_variables]).
pure_built_in([length, memberchk, sort, msort, keysort, between, succ, plus, char_type, code_type, char_code]).
pure_built_in([atom_chars, atom_codes, atom_concat, atom_length, atom_number, atom_string, atomic_list_concat,
               sub_atom, upcase_atom, downcase_atom, name, number_chars, number_codes]).
pure_built_in([string_chars, string_code, string_codes, string_concat, string_length, string_lower, string_upper,
               split_string, sub_string]).
