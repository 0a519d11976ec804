:- module(abduce_asked,
          [ with_asked/2,               % -Log, :Goal
            watch_asking/1,             % +Indicators
            note_asker/1,               % +Owner
            present_log/1,              % -Log
            has_asked/1,                % +Log
            asked/3,                    % +Log, ?Literal, -Owner
            refuse_asked/2              % +Literal, +Owner
          ]).
:- set_module(base(system)).
:- use_module(library(lists), [member/2]).
:- autoload(library(prolog_wrap), [wrap_predicate/4]).

/** <module> The assumable literals that goals which Prolog runs have asked for

Such a goal sees clauses and no assumptions, so its outcome does not hold for a
solution that assumes what it asked. Each assumable predicate that it may reach
gets a wrapper, which logs its calls while a query runs.

The log is log(Owner, Literals): the predicate whose goal is running, and a trie
from each literal to the first that asked for it. Either may be `none`.
*/

:- meta_predicate with_asked(-, 0).

%!  with_asked(-Log:compound, :Goal:callable) is nondet.

with_asked(Log, Goal) :-
    (   nb_current(abduce_asked, Outer)
    ->  true
    ;   Outer = none
    ),
    duplicate_term(log(none, none), Log),
    b_setval(abduce_asked, Log),
    call(Goal),
    b_setval(abduce_asked, Outer).

%!  watch_asking(+Indicators:list) is det.

watch_asking(Indicators) :-
    forall(( member(Module:Name/Arity, Indicators),
             current_predicate(Module:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(Module:Head, implementation_module(Module)),
             \+ ( predicate_property(Module:Head, wrapped(Names)), memberchk(abduce_asked, Names) )
           ),
           wrap_predicate(Module:Head, abduce_asked, Wrapped, ( abduce_asked:log(Module:Head), Wrapped ))).

%!  present_log(-Log:compound) is semidet.

present_log(Log) :-
    nb_current(abduce_asked, Log),
    Log = log(_, _).

%!  note_asker(+Owner) is det.

note_asker(Owner) :-
    (   present_log(Log)
    ->  setarg(1, Log, by(Owner))
    ;   true
    ).

:- public log/1.

log(Literal) :-
    (   present_log(Log),
        Log = log(by(Owner), _)
    ->  (   arg(2, Log, none)
        ->  trie_new(New),
            nb_setarg(2, Log, New)
        ;   true
        ),
        arg(2, Log, Literals),
        copy_term_nat(Literal, Plain),
        (   ( \+ acyclic_term(Plain) ; trie_lookup(Literals, Plain, _) )
        ->  true
        ;   trie_insert(Literals, Plain, Owner)
        )
    ;   true
    ).

%!  has_asked(+Log:compound) is semidet.
%!  asked(+Log:compound, ?Literal:compound, -Owner) is nondet.
%
%   Literal is qualified by its own module.

has_asked(log(_, Literals)) :-
    Literals \== none.

asked(Log, Literal, Owner) :-
    has_asked(Log),
    arg(2, Log, Literals),
    trie_gen(Literals, Literal, Owner).

%!  refuse_asked(+Literal:compound, +Owner) is det.

refuse_asked(Literal, Owner) :-
    (   ( Owner = negation(Place) -> true ; Place = Owner ),
        Place = _:_
    ->  format(atom(Where), 'in ~q', [Place])
    ;   Where = 'in the query'
    ),
    format(atom(Why), 'a goal that Prolog runs ~w has asked for ~W, and sees no assumptions: \c
                       move it out of the condition, the cut or the findall/3',
           [Where, Literal, [quoted(true), max_depth(8)]]),
    throw(error(permission_error(assume, asked_literal, Literal), context(_, Why))).
