:- module(abduce_state,
          [ must_be_stateless/1,        % +Goal
            note_query_goals/2,         % +Module, +Goals
            query_module/1,             % -Module
            must_fit_query/1            % +Goal
          ]).
:- set_module(base(system)).
:- use_module(cache, [note/2, noted/2]).
:- use_module(dynamic_rules, [analysis_version/1]).
:- use_module('../source/conjunction', [conjuncts//1]).
:- use_module(effects, [effect/2, effects/2, initialises/2]).
:- use_module(handed, [handed_goal/3, possible_goal/2]).
:- use_module(hazards, [suits_prolog/1]).
:- use_module(origin, [located_error/3]).
:- use_module(reach, [reached_predicates/3, rule_body/2, user_predicate/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(nb_set), [add_nb_set/3, empty_nb_set/1]).
:- autoload(library(occurs), [sub_var/2]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> State that the chart cannot give Prolog's order

The chart runs a goal once for the same arguments, and in an order of its own.
That does no harm to a predicate that sets up the state that it reads, since a
direct run takes it whole, or to a table that only remembers results.
*/

%!  must_be_stateless(+Goal:compound) is det.
%
%   @error permission_error(run, state, Culprit) if the rules read other state
%   that they change. It names the clause.

must_be_stateless(Goal) :-
    effects(Goal, Effects),
    forall(member(writes(Subject), Effects), must_not_read(Goal, Subject)).

%!  note_query_goals(+Module:atom, +Goals:list) is det.
%!  must_fit_query(+Goal:compound) is det.
%
%   Goal is built while those run, and may share state with them or with an earlier such goal.
%
%   @error as for must_be_stateless/1.

note_query_goals(Module, Goals) :-
    b_setval(abduce_query_goals, goals(Module:Goals, _Effects, _Built)).

must_fit_query(Goal) :-
    effects(Goal, Effects),
    (   Effects \== [],
        nb_current(abduce_query_goals, Query),
        query_so_far(Query, Earlier, Known),
        member(Effect, Effects),
        \+ ( member(Old, Known), Old =@= Effect )
    ->  must_be_stateless(user:(Earlier, Goal)),
        append(Effects, Known, All),
        arg(3, Query, Built),
        copy_term_nat(Goal, Plain),
        nb_setarg(2, Query, All),
        nb_setarg(3, Query, (Built, Plain))
    ;   true
    ).

%!  query_module(-Module:atom) is det.

query_module(Module) :-
    b_getval(abduce_query_goals, goals(Module:_, _, _)).

query_so_far(Query, (Module:Goal, Built), Effects) :-
    Query = goals(Module:Goals, Known, _),
    once(comma_list(Goal, Goals)),
    (   var(Known)
    ->  effects(Module:Goal, Own),
        nb_setarg(2, Query, Own),
        nb_setarg(3, Query, true)
    ;   true
    ),
    Query = goals(_, Effects, Built).

must_not_read(Goal, Subject) :-
    empty_nb_set(Seen),
    (   open_read(Goal, none, Subject, Seen, Culprit, Clause),
        \+ is_memo(Subject, Goal)
    ->  strip_module(Culprit, _, Plain),
        Why = 'it uses state, which needs Prolog''s order, and the query also needs the chart \c
               for a cost, left recursion or max_depth',
        located_error(Clause, error(permission_error(run, state, Plain), context(system:call/1, Why)),
                      error(Formal, context(_, Message))),
        throw(error(Formal, context(_, Message)))
    ;   true
    ).

open_read(Body, Clause, Subject, Seen, Culprit, Place) :-
    possible_goal(Body, Called),
    (   \+ \+ effect(Called, reads(Subject)),
        Culprit-Place = Called-Clause
    ;   user_predicate(Called, Module:Name/Arity),
        add_nb_set(Module:Name/Arity, Seen, true),
        functor(Head, Name, Arity),
        may_read(Module:Head, Subject),
        \+ is_self_contained(Module:Head, Subject),
        clause(Module:Head, Inner, Reference),
        open_read(Module:Inner, Reference, Subject, Seen, Culprit, Place)
    ).

may_read(Goal, Subject) :-
    effects(Goal, Effects),
    \+ \+ memberchk(reads(Subject), Effects).

is_self_contained(Module:Head, Subject) :-
    analysis_version(Version),
    Key = self_contained(Module:Head, Subject),
    (   noted(Key, Version)
    ->  true
    ;   forall(clause(Module:Head, Body), sets_up(Module:Body, Head, Subject)),
        suits_prolog(Module:Head),
        with_mutex(abduce_cache, note(Key, Version))
    ).

% A term that is changed in place is the clause's own if its head does not hold it.
sets_up(Module:Body, Head, term-_) :-
    possible_goal(Module:Body, _:Called),
    member(Called, [empty_nb_set(Own), ht_new(Own), rb_new(Own), rb_empty(Own)]),
    \+ sub_var(Own, Head),
    !.
sets_up(Module:Body, Head, term-_) :-
    !,
    forall(possible_goal(Module:Body, Called),
           (   effect(Called, reads(term-_))
           ->  Called = _:Change,
               changed_term(Change, Term),
               \+ sub_var(Term, Head)
           ;   \+ user_predicate(Called, _)
           ->  true
           ;   \+ may_read(Called, term-_)
           )).
sets_up(Module:Body, _, Subject) :-
    (   possible_goal(Module:Body, Called),
        (   initialises(Called, Set),
            subsumes_term(Set, Subject)
        ->  Outcome = true
        ;   ( \+ \+ effect(Called, reads(Subject)) ; user_predicate(Called, _), may_read(Called, Subject) )
        ->  Outcome = false
        )
    ->  Outcome == true
    ;   true
    ).

changed_term(Change, Term) :-
    functor(Change, Name, _),
    ( memberchk(Name, [nb_rb_insert, ht_put, ht_put_new, ht_update, ht_del]) -> Place = 1 ; Place = 2 ),
    arg(Place, Change, Term).

% Only predicates that look a result up, and else work it out and assert it, touch the table.
is_memo(clauses-Table, Goal) :-
    ground(Table),
    reached_predicates(possible_goal, Goal, Reached),
    forall(( ( Owner = goal, Body = Goal ; member(Owner, Reached), rule_body(Owner, Body) ),
             possible_goal(Body, Called),
             effect(Called, Effect),
             arg(1, Effect, clauses-Table)
           ),
           keeps_memo(Effect, Called, Owner, Table)).

keeps_memo(writes(_), _:Write, Owner, Table) :-
    functor(Write, Name, _),
    memberchk(Name, [assert, asserta, assertz]),
    ( Owner = _:Table -> true ; looks_up(Owner, Table) ).
keeps_memo(reads(_), Read, Owner, Table) :-
    (   user_predicate(Read, Home:Table),
        rule_body(Home:Table, Body),
        possible_goal(Body, Called),
        effect(Called, writes(clauses-Table))
    ->  true
    ;   looks_up(Owner, Table),
        forall(rule_body(Owner, Body), \+ reads_otherwise(Body, Table))
    ).

looks_up(Owner, Table) :-
    Owner = _:_,
    rule_body(Owner, Body),
    look_up(Body, Table, _),
    !.

% Rest is what runs when the table has no entry.
look_up(Module:Body, Name/Arity, Rest) :-
    (   ( Body = (Found -> Then ; Rest) ; Body = (Found *-> Then ; Rest) )
    ->  phrase(conjuncts((Found, Then)), [Entry|Goals])
    ;   phrase(conjuncts(Body), [Entry|Later]),
        append(Before, [!|After], Later),
        append(Before, After, Goals),
        Rest = true
    ),
    callable(Entry),
    ( functor(Entry, Name, Arity) -> true ; handed_goal(called, Module:Entry, _:Read), functor(Read, Name, Arity) ),
    forall(member(Goal, Goals), ( Goal == true ; subsumes_term(_ = _, Goal) )).

reads_otherwise(Module:Body, Table) :-
    ( look_up(Module:Body, Table, Rest) -> true ; Rest = Body ),
    possible_goal(Module:Rest, Called),
    effect(Called, reads(clauses-Table)).
