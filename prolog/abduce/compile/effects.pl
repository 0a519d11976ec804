:- module(abduce_effects,
          [ uses_state/1,               % +Goal
            needs_prolog_order/1,       % +Goal
            effects/2,                  % +Goal, -Effects
            effect/2,                   % +Goal, -Effect
            initialises/2,              % +Goal, -Subject
            note_effects/1,             % +Goal
            has_met_state/0
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module(cache, [note/2, noted/2]).
:- use_module(dynamic_rules, [analysis_version/1, depend_on_rules/1]).
:- use_module(handed, [possible_goal/2]).
:- use_module(reach, [reached_predicates/3, rule_body/2, user_predicate/2]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [sub_term/2]).

/** <module> Whether rules read state that they change, or constrain variables

This is told from the text of the rules. An effect is `constrains`,
reads(Subject) or writes(Subject), where Subject is Store-Name.
*/

%!  uses_state(+Goal:compound) is semidet.
%
%   The rules that Goal reaches may read something that they change.

uses_state(Goal) :-
    effects(Goal, Effects),
    reads_its_writes(Effects).

reads_its_writes(Effects) :-
    member(writes(Subject), Effects),
    \+ \+ memberchk(reads(Subject), Effects),
    !.

%!  needs_prolog_order(+Goal:compound) is semidet.
%
%   They use state, or may put an attribute on a variable.

needs_prolog_order(Goal) :-
    effects(Goal, Effects),
    (   memberchk(constrains, Effects)
    ->  true
    ;   reads_its_writes(Effects)
    ).

%!  effects(+Goal:compound, -Effects:list) is det.
%!  effect(+Goal:compound, -Effect) is nondet.
%
%   Those of all that Goal reaches, and those of the literal Goal itself.

effects(Goal, Effects) :-
    findall(Effect,
            ( possible_goal(Goal, Called),
              (   effect(Called, Effect)
              ;   user_predicate(Called, Indicator),
                  with_mutex(abduce_cache, predicate_effects(Indicator, Reached)),
                  member(Effect, Reached)
              )
            ),
            Effects).

predicate_effects(Module:Name/Arity, Effects) :-
    analysis_version(Version),
    (   noted(effects(Module:Name/Arity), Version-Known)
    ->  Effects = Known
    ;   functor(Head, Name, Arity),
        reached_predicates(possible_goal, Module:Head, Reached),
        forall(member(Indicator, Reached), depend_on_rules(Indicator)),
        findall(Effect,
                ( member(Indicator, Reached), rule_body(Indicator, Body), possible_goal(Body, Called),
                  effect(Called, Effect) ),
                Found),
        sort(Found, Effects),
        note(effects(Module:Name/Arity), Version-Effects)
    ).

%!  note_effects(+Goal:compound) is det.
%!  has_met_state is semidet.
%
%   Most programs change nothing, and so are spared the walk of their rules.

note_effects(Module:Goal) :-
    (   (   state_effects(Goal, Effects),
            memberchk(writes(_), Effects)
        ;   user_predicate(Module:Goal, _)
        )
    ->  set_flag(abduce_met_state, 1)
    ;   true
    ).

has_met_state :-
    get_flag(abduce_met_state, 1).

effect(Module:Goal, Effect) :-
    (   state_effects(Goal, Effects),
        \+ user_predicate(Module:Goal, _)
    ->  member(Effect, Effects)
    ;   predicate_property(Module:Goal, implementation_module(Home)),
        (   is_constraint(Home, Goal)
        ->  Effect = constrains
        ;   predicate_attribute(Home:Goal, dynamic, 1)
        ->  clauses_of(Goal, Subject),
            Effect = reads(Subject)
        )
    ).

is_constraint(Home, Goal) :-
    (   memberchk(Home, [clpfd, clpb, clpr, clpq, nf_r, nf_q, when, coinduction])
    ->  true
    ;   functor(Goal, Name, Arity, _),
        memberchk(Name/Arity, [freeze/2, put_attr/3, put_attrs/2])
    ).

%!  initialises(+Goal:compound, -Subject:pair) is semidet.
%
%   After Goal, Subject no longer depends on what went before.

initialises(_:Goal, Subject) :-
    functor(Goal, Name, _, _),
    (   memberchk(Name, [b_setval, nb_setval, nb_linkval, set_flag, retractall])
    ->  state_effects(Goal, [writes(Subject)])
    ;   memberchk(Name-Subject, [set_random-(random-_), open-(stream-_), open_string-(stream-_)])
    ).

state_effects(Goal, [reads(Store-_), writes(Store-_)]) :-
    is_source(Goal, Store),
    !.
state_effects(Goal, Effects) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [First|_]),
    state(Name, Store, Accesses),
    (   Store == clauses
    ->  clauses_of(First, Subject)
    ;   atom(First),
        Store \== term
    ->  Subject = Store-First
    ;   Subject = Store-_
    ),
    findall(Effect, ( member(Access, Accesses), Effect =.. [Access, Subject] ), Effects).

% Each call takes something from it that the next will not get.
is_source(Goal, Store) :-
    functor(Goal, Name, Arity, _),
    (   source(Name, Arities, Found)
    ->  memberchk(Arity, Arities),
        Store = Found
    ;   memberchk(Name, [is, <, >, =<, >=, =:=, =\=]),
        sub_term(Part, Goal),
        ( Part == random_float ; subsumes_term(random(_), Part) )
    ->  Store = random
    ).

source(random, [1, 3], random).
source(random_between, [3], random).
source(random_member, [2], random).
source(random_select, [3], random).
source(random_subseq, [3], random).
source(random_permutation, [2], random).
source(random_numlist, [4], random).
source(randset, [3], random).
source(randseq, [3], random).
source(maybe, [0, 1, 2], random).
source(read, [1, 2], stream).
source(read_term, [2, 3], stream).
source(read_clause, [3], stream).
source(read_string, [3, 5], stream).
source(read_line_to_codes, [2, 3], stream).
source(read_line_to_string, [2], stream).
source(read_stream_to_codes, [2, 3], stream).
source(get_char, [1, 2], stream).
source(get_code, [1, 2], stream).
source(get_byte, [1, 2], stream).
source(skip, [1, 2], stream).

clauses_of(Qualified, clauses-Indicator) :-
    strip_module(Qualified, _, Clause),
    (   subsumes_term((_ :- _), Clause)
    ->  arg(1, Clause, Head),
        clauses_of(Head, clauses-Indicator)
    ;   callable(Clause)
    ->  functor(Clause, Name, Arity, _),
        Indicator = Name/Arity
    ;   true
    ).

state(b_setval, global, [writes]).
state(nb_setval, global, [writes]).
state(nb_linkval, global, [writes]).
state(b_getval, global, [reads]).
state(nb_getval, global, [reads]).
state(nb_current, global, [reads]).
state(set_flag, flag, [writes]).
state(get_flag, flag, [reads]).
state(flag, flag, [reads, writes]).
state(gensym, flag, [reads, writes]).
state(setarg, term, [reads, writes]).
state(nb_setarg, term, [reads, writes]).
state(nb_linkarg, term, [reads, writes]).
state(b_set_dict, term, [reads, writes]).
state(nb_set_dict, term, [reads, writes]).
state(add_nb_set, term, [reads, writes]).
state(nb_rb_insert, term, [reads, writes]).
state(ht_put, term, [reads, writes]).
state(ht_put_new, term, [reads, writes]).
state(ht_update, term, [reads, writes]).
state(ht_del, term, [reads, writes]).
state(assert, clauses, [writes]).
state(asserta, clauses, [writes]).
state(assertz, clauses, [writes]).
state(retractall, clauses, [writes]).
state(retract, clauses, [reads, writes]).
state(clause, clauses, [reads]).
state(recorda, record, [writes]).
state(recordz, record, [writes]).
state(recorded, record, [reads]).
