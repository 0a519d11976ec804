:- module(abduce_purity,
          [ reads_only_clauses/1        % +Goal
          ]).
:- set_module(base(system)).
:- use_module(cache, [note/2, noted/2, rules_version/1]).
:- use_module(reach, [called_goal/2, has_open_call/1, reached_predicates/2, rule_body/2, user_predicate/2]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [sub_term/2]).

/** <module> Whether a goal gives the same for as long as the database is the same
*/

%!  reads_only_clauses(+Goal:compound) is semidet.
%
%   All that Goal reaches is known to depend on its arguments and on clauses alone.

reads_only_clauses(Goal) :-
    is_pure_body(Goal),
    forall(( called_goal(Goal, Called), user_predicate(Called, Indicator) ),
           with_mutex(abduce_cache, is_pure_predicate(Indicator))).

% The version of the rules does not move with dynamic clauses, so those are read each time.
is_pure_predicate(Indicator) :-
    rules_version(Version),
    (   noted(purity(Indicator), Version-Dynamic),
        \+ ( member(Changing, Dynamic), rule_body(Changing, _) )
    ->  true
    ;   Indicator = Module:Name/Arity,
        functor(Head, Name, Arity),
        reached_predicates(Module:Head, Reached),
        \+ ( member(Each, Reached), has_property(foreign, Each) ),
        forall(( member(Each, Reached), rule_body(Each, Body) ), is_pure_body(Body)),
        include(has_property(dynamic), Reached, Dynamic),
        note(purity(Indicator), Version-Dynamic)
    ).

has_property(Property, Module:Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, Property).

is_pure_body(Body) :-
    current_prolog_flag(protect_static_code, false),
    \+ has_open_call(Body),
    forall(called_goal(Body, Goal), ( user_predicate(Goal, _) ; is_pure_goal(Goal) )).

is_pure_goal(Module:Goal) :-
    functor(Goal, Name, _, _),
    (   memberchk(Name, [is, <, >, =<, >=, =:=, =\=])
    ->  \+ ( sub_term(Part, Goal), callable(Part), functor(Part, Function, _, _),
             memberchk(Function, [random, random_float, cputime, realtime]) )
    ;   pure_built_in(Names),
        memberchk(Name, Names)
    ->  true
    ;   predicate_property(Module:Goal, implementation_module(Home)),
        memberchk(Home, [aggregate, apply, assoc, dcg_basics, dcg_high_order, dif, error, lists, occurs, ordsets,
                         pairs, yall])
    ).

pure_built_in([true, fail, false, !, call, once, ignore, not, phrase, findall, forall, bagof, setof, throw, $, penalty]).
pure_built_in([=, \=, ==, \==, @<, @>, @=<, @>=, =@=, \=@=, compare, unify_with_occurs_check, subsumes_term]).
pure_built_in([var, nonvar, atom, atomic, number, integer, float, compound, callable, is_list, ground, string]).
pure_built_in([functor, arg, =.., compound_name_arguments, compound_name_arity, copy_term, term_variables]).
pure_built_in([length, memberchk, sort, msort, keysort, between, succ, plus, char_type, code_type, char_code]).
pure_built_in([atom_chars, atom_codes, atom_concat, atom_length, atom_number, atom_string, atomic_list_concat,
               sub_atom, upcase_atom, downcase_atom, name, number_chars, number_codes]).
pure_built_in([string_chars, string_code, string_codes, string_concat, string_length, string_lower, string_upper,
               split_string, sub_string]).
