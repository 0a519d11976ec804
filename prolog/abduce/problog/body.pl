:- module(abduce_problog_body,
          [ translated_body/3           % +Scope, +Body, -Goal
          ]).
:- set_module(base(system)).
:- use_module(arithmetic, [arithmetic_goal/3]).
:- use_module(reader, [refuse_at/3]).
:- use_module('../source/replace', [is_from_another_file/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(error), [is_of_type/2, must_be/2]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module(library(terms), [mapsubterms/3]).

/** <module> What the body of a ProbLog rule may call, and what that means

A file is data. It calls the predicates of loaded files, and those of ProbLog's
own that are listed here. A goal that is built at run time is translated, and
so checked, just before it is called.
*/

%!  translated_body(+Scope:compound, ?Body, -Goal:callable) is det.
%
%   Scope is scope(Module, File:Line, Own). Own is an assoc whose keys are the
%   indicators that File defines, or `loaded` once its clauses are in Module.
%
%   @error domain_error(supported_problog(Why), Culprit), with the file and line.

translated_body(Scope, Body, Goal) :-
    Scope = scope(_, Place, _),
    (   var(Body)
    ->  closure_call(Scope, call, Body, [], 0, Goal)
    ;   \+ callable(Body)
    ->  refuse_at(Place, Body, 'this is no goal')
    ;   same_goal(Body, Same)
    ->  translated_body(Scope, Same, Goal)
    ;   arithmetic_goal(Body, Place, Translated)
    ->  Goal = Translated
    ;   Body = findall(Template, Inner, List)
    ->  translated_body(Scope, Inner, Generator),
        Goal = findall(Template, Generator, List)
    ;   Body =.. [Name|Parts],
        length(Parts, Arity),
        (   memberchk(Name/Arity, [(',')/2, (;)/2, (\+)/1, call/1])
        ->  maplist(translated_body(Scope), Parts, Goals),
            Goal =.. [Name|Goals]
        ;   is_own(Scope, Name/Arity)
        ->  Goal = Body
        ;   Arity =:= 1,
            memberchk(Name, [atom, atomic, callable, is_list])
        ->  Goal = abduce_problog_body:has_type(Name, Term),
            Parts = [Term]
        ;   own_version(Body, Version)
        ->  Goal = Version
        ;   takes_closure(Name, Arity, Count)
        ->  Parts = [Closure|Data],
            closure_call(Scope, Name, Closure, Data, Count, Goal)
        ;   fault(Scope, Body, Name/Arity, Why)
        ->  refuse_at(Place, Body, Why)
        ;   Goal = Body
        )
    ).

% ProbLog's once/1 keeps all solutions.
same_goal(once(Goal), call(Goal)).
same_goal(not(Goal), \+ Goal).
same_goal(forall(Condition, Action), \+ (Condition, \+ Action)).

own_version(sum_list(Numbers, Sum), abduce_problog_arithmetic:sum(Numbers, Sum)).
own_version(sort(List, Sorted), abduce_problog_body:sorted(List, Sorted)).
own_version(compare(Order, A, B), abduce_problog_body:in_order(compare(Order), A, B)).
own_version(Test, abduce_problog_body:in_order(Name, A, B)) :-
    Test =.. [Name, A, B],
    memberchk(Name, [@<, @>, @=<, @>=]).

:- public has_type/2, in_order/3, sorted/2.

in_order(Test, A, B) :-
    order_key(A, KeyA),
    order_key(B, KeyB),
    call(Test, KeyA, KeyB).

sorted(List, Sorted) :-
    must_be(list, List),
    map_list_to_pairs(order_key, List, Keyed),
    sort(1, @<, Keyed, Distinct),
    pairs_values(Distinct, Sorted).

% To ProbLog an atom is a compound without arguments, and so comes after the strings.
order_key(Term, Key) :-
    mapsubterms(atom_key, Term, Key).

atom_key(Atom, Key) :-
    ( atom(Atom) -> Name = Atom ; Atom == [], Name = '[]' ),
    compound_name_arguments(Key, Name, []).

% To ProbLog, [] is an atom, a string is not atomic, and a partial list is a list.
has_type(atom, Term) :-
    ( atom(Term) -> true ; Term == [] ).
has_type(atomic, Term) :-
    atomic(Term),
    \+ string(Term).
has_type(callable, Term) :-
    ( callable(Term) -> true ; Term == [] ).
has_type(is_list, Term) :-
    nonvar(Term),
    is_of_type(list_or_partial_list, Term).

is_own(scope(Module, File:_, Own), Indicator) :-
    (   Own == loaded
    ->  is_from_another_file([], Module:Indicator)
    ;   get_assoc(Indicator, Own, _)
    ->  true
    ;   is_from_another_file(File, Module:Indicator)
    ).

% The closure gets Count more arguments.
takes_closure(Name, Arity, Count) :-
    (   memberchk(Name-Least-Most, [call-2-9, maplist-2-5, foldl-4-7])
    ->  between(Least, Most, Arity),
        Count is Arity-1
    ;   memberchk(Name/Arity-Count, [include/3-1, exclude/3-1, partition/4-1, partition/5-2, convlist/3-2])
    ).

closure_call(Scope, Name, Closure, Data, Count, Goal) :-
    ( Count =:= 0 -> Call = Translated ; Call =.. [Name, Translated|Data] ),
    (   var(Closure)
    ->  Scope = scope(Module, Place, _),
        Goal = (abduce_problog_body:translated_closure(scope(Module, Place, loaded), Closure, Count, Translated), Call)
    ;   translated_closure(Scope, Closure, Count, Translated),
        Goal = Call
    ).

:- public translated_closure/4.

translated_closure(Scope, Closure, Count, Translated) :-
    Scope = scope(_, Place, _),
    length(Further, Count),
    (   ( \+ callable(Closure) ; Closure = _:_ )
    ->  refuse_at(Place, Closure, 'this is no goal')
    ;   Count =:= 0
    ->  translated_body(Scope, Closure, Translated)
    ;   Closure =.. Parts,
        append(Parts, Further, All),
        Body =.. All,
        translated_body(Scope, Body, Goal),
        shortened(Goal, Further, Shorter)
    ->  Translated = Shorter
    ;   refuse_at(Place, Closure, 'this is not supported as a closure')
    ).

shortened(Goal, Further, Closure) :-
    (   Goal = Module:Plain
    ->  Closure = Module:Shorter,
        shortened(Plain, Further, Shorter)
    ;   Goal =.. Parts,
        append(First, Last, Parts),
        Last == Further
    ->  Closure =.. First
    ).

% A predicate that nothing defines yet may come with a later file, unless the compiler has a meaning for it.
fault(scope(Module, _, _), Goal, Name/Arity, Why) :-
    \+ means_the_same(Name/Arity),
    (   Goal == !
    ->  Why = 'ProbLog has no cut'
    ;   is_unsupported(Name)
    ->  Why = 'this built-in of ProbLog is not supported'
    ;   (   memberchk(Name/Arity, [(:)/2, ('|')/2, ($)/4, penalty/1, gap_construct/3, 'heads of'/3])
        ;   predicate_property(Module:Goal, visible)
        )
    ->  Why = 'neither ProbLog nor the program defines this'
    ).

means_the_same(Indicator) :-
    memberchk(Indicator,
              [ true/0, fail/0, false/0, (=)/2, (\=)/2, (==)/2, (\==)/2,
                var/1, nonvar/1, compound/1, number/1, integer/1, float/1, ground/1, (=..)/2, arg/3, functor/3,
                subsumes_term/2, subsumes_chk/2, length/2, between/3, succ/2, plus/3, atom_number/2,
                write/1, writeln/1, nl/0,
                member/2, memberchk/2, append/2, append/3, prefix/2, select/3, selectchk/3, nextto/3, delete/3,
                nth0/3, nth0/4, nth1/3, nth1/4, last/2, proper_length/2, same_length/2, reverse/2, permutation/2,
                flatten/2, max_list/2, min_list/2, numlist/3, is_set/1, list_to_set/2, intersection/3,
                union/3, subset/2, subtract/3 ]).

is_unsupported(Name) :-
    memberchk(Name, [ subquery, subquery_in_scope, call_in_scope, create_scope, find_scope, all, all_or_none,
                      possible, try_call, call_nc, debugprint, write, writeln, writenl, error, cut, clause, consult,
                      use_module, nocache, cmd_args, unknown, select_uniform, select_weighted, sample_uniform,
                      sample_uniform1, set_state, reset_state, check_state, print_state, condition, seq, trace, notrace,
                      rational, simple, primitive, dbreference, numbervars, varnumbers, select, selectchk, max_member,
                      min_member, enum_groups, scanl, foldl_noinit, ::, ~ ]).
