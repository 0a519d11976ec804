:- module(abduce_direct_steps,
          [ begin_ledger/2,             % +Costs, -Ledger
            end_ledger/1,               % +Ledger
            ledger_cost/3,              % +Ledger, -Cost, -Assumed
            number_clauses/1,           % +Ledger
            number_later/2,             % +Clause, -Number
            give_up/0
          ]).
:- set_module(base(system)).
:- use_module('../compile/hopeful', [hopeful/4]).
:- use_module('../source/params', [param_price/2]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [last/2, member/2, reverse/2, same_length/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> What a direct run calls, and what it notes on its way

The ledger is ledger(Costs, Clauses, Penalties, Assumed, Outer). Costs says whether
a cost that the run meets is `refused`, `counted` or `ignored`. Backtracking undoes the entries.
*/

:- public pay/1, assume/2, meet_constraint/0, look_up/2, may_be_list/1, guard_solutions/4, has_guessed/0, tolerantly/1,
          count_atoms/0.

%!  begin_ledger(+Costs:atom, -Ledger:compound) is det.
%!  end_ledger(+Ledger:compound) is det.

begin_ledger(Costs, Ledger) :-
    (   nb_current(abduce_ledger, Outer)
    ->  true
    ;   Outer = none
    ),
    Ledger = ledger(Costs, [], 0, [], Outer),
    b_setval(abduce_ledger, Ledger).

end_ledger(ledger(_, _, _, _, Outer)) :-
    b_setval(abduce_ledger, Outer).

%!  give_up is det.
%
%   Leaves the query to the chart.

give_up :-
    throw(abduce_needs_chart).

pay(Price) :-
    open_ledger(Price, Ledger),
    arg(3, Ledger, Before),
    After is Before+Price,
    setarg(3, Ledger, After).

assume(Literal, Price) :-
    open_ledger(Price, Ledger),
    arg(4, Ledger, Before),
    setarg(4, Ledger, [assumed(Literal, Price)|Before]).

open_ledger(Price, Ledger) :-
    Price \== [],
    b_getval(abduce_ledger, Ledger),
    ( arg(1, Ledger, refused) -> give_up ; true ).

% The predicate's own clauses follow.
meet_constraint :-
    b_getval(abduce_ledger, Ledger),
    \+ arg(1, Ledger, ignored),
    give_up.

%!  ledger_cost(+Ledger:compound, -Cost:number, -Assumed:list) is det.
%
%   Gives up unless the assumptions are ground and distinct, so that none merge.

ledger_cost(ledger(_, _, Penalties, Latest, _), Cost, Assumed) :-
    reverse(Latest, Assumed),
    foldl(add_price, Assumed, Penalties, Cost),
    (   ground(Assumed),
        sort(1, @<, Assumed, Distinct),
        same_length(Assumed, Distinct),
        Cost < 1<<53
    ->  true
    ;   give_up
    ).

add_price(assumed(_, Price), Before, After) :-
    After is Before+Price.

look_up(Name, Price) :-
    (   param_price(Name, Finite)
    ->  Price = Finite
    ;   Price = []
    ).

may_be_list(List) :-
    (   ( var(List) ; List == [] ; List = [_|_] )
    ->  true
    ;   give_up
    ).

% The global holds the input from the word that is asked for on. It is bound once a rule has reached that.
has_guessed :-
    b_getval(abduce_next_words, Next),
    nonvar(Next).

tolerantly(Goal) :-
    b_getval(abduce_next_words, Next),
    hopeful(Goal, completing, Next, _).

% Atoms lie outside the stacks, so they are held to the run's limit here. Others' atoms count too.
count_atoms :-
    (   nb_current(abduce_atom_limit, Most),
        integer(Most),
        is_past(Most),
        garbage_collect_atoms,
        is_past(Most)
    ->  throw(error(resource_error(memory_limit), context(_, 'the rules have made too many atoms')))
    ;   true
    ).

is_past(Most) :-
    statistics(atom_space, Bytes),
    Bytes > Most.

% A guard that has to be watched for left recursion cannot cut its clause from within.
guard_solutions(Guard, Choice, Commits, Solutions) :-
    findall(Guard-Choice, Guard, Found),
    (   last(Found, _-0)
    ->  Commits = false
    ;   Commits = true
    ),
    findall(Solution, ( member(Solution-Way, Found), Way \== 0 ), Solutions).

%!  number_later(+Clause:blob, -Number:nonneg) is det.
%!  number_clauses(+Ledger:compound) is det.
%
%   Finding the number of a dynamic clause takes time by its place, so it is
%   found only for those in a finished proof. It is 0 for one that is gone.

number_later(Clause, Number) :-
    b_getval(abduce_ledger, Ledger),
    arg(2, Ledger, Before),
    setarg(2, Ledger, [Clause-Number|Before]).

number_clauses(ledger(_, Wanted, _, _, _)) :-
    partition(is_gone, Wanted, Gone, Present),
    maplist(has_no_number, Gone),
    maplist(with_predicate, Present, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(number_group, Groups).

has_no_number(_-0).

is_gone(Clause-_) :-
    clause_property(Clause, erased).

with_predicate(Clause-Number, Indicator-(Clause-Number)) :-
    clause_property(Clause, predicate(Indicator)).

number_group((Module:Name/Arity)-Wanted) :-
    (   length(Wanted, Count),
        Count > 32
    ->  functor(Head, Name, Arity),
        findall(Clause-Number, nth_clause(Module:Head, Number, Clause), All),
        list_to_assoc(All, Numbers),
        maplist(number_in(Numbers), Wanted)
    ;   maplist(number_alone, Wanted)
    ).

number_in(Numbers, Clause-Number) :-
    ( get_assoc(Clause, Numbers, Number) -> true ; Number = 0 ).

number_alone(Clause-Number) :-
    ( nth_clause(_, Number, Clause) -> true ; Number = 0 ).
