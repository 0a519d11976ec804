:- module(abduce_factors,
          [ factors/3                   % +Goal, +MaxDepth, -Factors
          ]).
:- set_module(base(system)).
:- use_module('../compile/reach', [called_goal/2, runs_at_home/1, user_predicate/2]).
:- use_module('../query/goal', [engine_query/7, goal_traits/2]).
:- use_module('../query/options', [default_settings/1]).
:- use_module('../query/query', [solution/4]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(stated, [may_be_event/1]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, nth0/4, same_length/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3, pairs_values/2]).
:- autoload(library(solution_sequences), [limit/2]).

/** <module> A goal as a product of goals that share no variable

The instances of `maplist(value, Nodes, Values)` are too many to list, but each
of its factors has only a few.
*/

%!  factors(+Goal:compound, +MaxDepth, -Factors:list(list(compound))) is det.
%
%   Goal holds just if all the literals of all the Factors do. Variables are
%   bound as far as every instance binds them. Factors keep the order of Goal.

factors(Goal, Depth, Factors) :-
    (   called_goal(Goal, _:!)
    ->  Literals = [Goal]
    ;   strip_module(Goal, Top, _),
        literals([Goal], Top-Depth, 100 000, [], Literals)
    ),
    copy_term_nat(Literals, Copies),
    maplist(joined, Copies, Keys),
    numbervars(Keys, 0, _),
    pairs_keys_values(Pairs, Keys, Literals),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Factors).

joined(Literal, Key) :-
    term_variables(Literal, Variables),
    maplist(=(Key), Variables).

% Fuel ends an endless recursion. Earlier has the variables of the literals so far, which must not
% see what a later one binds.
literals([], _, _, _, []).
literals([Qualified|Goals], Top, Fuel, Earlier, Literals) :-
    strip_module(Qualified, Module, Goal),
    ( Earlier == [] -> Place = alone ; Place = among_others ),
    (   ground(Goal),
        is_false(Module:Goal)           % it may guard the others
    ->  Literals = [fail]
    ;   Fuel > 0,
        callable(Goal),
        \+ ground(Goal),
        \+ counts_as_a_call(Module:Goal, Top),
        unfolded(Module:Goal, Place, Goals, Body),
        term_variables(Earlier, Still),
        Still == Earlier
    ->  Left is Fuel-1,
        append(Body, Goals, Next),
        literals(Next, Top, Left, Earlier, Literals)
    ;   Literals = [Module:Goal|Rest],
        term_variables(Goal-Earlier, Later),
        literals(Goals, Top, Fuel, Later, Rest)
    ).

% It takes a level of max_depth, or brings in the constraints of another module.
counts_as_a_call(Goal, Top-Depth) :-
    user_predicate(Goal, Home:_),
    ( Depth \== none -> true ; Home \== Top, declared(Home, inconsistent(_, _)) ).

unfolded(Module:(First, Second), _, _, [Module:First, Module:Second]) :-
    !.
unfolded(Module:Goal, _, _, Calls) :-
    Goal =.. [maplist, Closure|Lists],
    predicate_property(Module:Goal, implementation_module(apply)),
    !,
    ground(Closure),
    once(( member(List, Lists), is_list(List) )),
    maplist(same_length(List), Lists),
    calls(Lists, Module:Closure, Calls).
unfolded(Goal, alone, [_|_], []) :-
    is_certain(Goal),
    default_settings(Settings),
    findall(Goal, limit(2, solution(Goal, Settings.put(distinct, answer), _, _)), [Only]),
    term_attvars(Only, []),
    Goal = Only,
    !.
unfolded(Goal, Place, Later, [Home:Body]) :-
    user_predicate(Goal, Home:_),
    Goal = _:Head,
    \+ predicate_property(Goal, transparent),
    \+ runs_at_home(Home:Head),
    \+ may_be_event(Home:Head),
    term_variables(Head, Variables),
    term_attvars(Variables, []),
    findall(x, limit(2, catch(clause(Home:Head, _), error(permission_error(_, _, _), _), fail)), [x]),
    clause(Home:Head, Body),
    acyclic_term(Head),
    \+ called_goal(Home:Body, _:!),
    (   Place-Later == alone-[]
    ;   Variables = [_, _|_]
    ;   member(Variable, Variables),
        compound(Variable)
    ),
    !.

calls([[]|_], _, []) :-
    !.
calls(Lists, Module:Closure, [Context:Call|Calls]) :-
    maplist(nth0(0), Lists, Firsts, Rests),
    strip_module(Module:Closure, Context, Plain),
    callable(Plain),
    Plain =.. Parts,
    append(Parts, Firsts, All),
    Call =.. All,
    calls(Rests, Module:Closure, Calls).

% An error is left for the query to raise, if it gets so far.
is_false(Goal) :-
    is_certain(Goal),
    default_settings(Settings),
    \+ catch(solution(Goal, Settings, _, _), error(_, _), true).

% It reaches no event, so it is the same in every world.
is_certain(Module:Goal) :-
    term_variables(Goal, Variables),
    default_settings(Settings),
    engine_query(Module, Variables, [Goal], none, Settings, Compiled, Term),
    goal_traits(Compiled-Term, Traits),
    \+ memberchk(leaves, Traits),
    \+ memberchk(constrained, Traits),
    \+ memberchk(penalties, Traits).
