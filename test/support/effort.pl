:- module(effort, [affordable/1, spend/0]).

/** <module> A budget for the oracles

Counting steps makes the same cases too large on every machine. An inference
limit would not do: if it strikes inside findall/3, it can mix up the results.
*/

:- meta_predicate affordable(0).

:- initialization(nb_setval(effort, unlimited)).

%!  affordable(:Goal)
%   Runs an oracle once, and throws `unaffordable` if that is too much work.

affordable(Goal) :-
    setup_call_cleanup(nb_setval(effort, 3000), once(Goal), nb_setval(effort, unlimited)).

spend :-
    nb_getval(effort, Steps),
    (   Steps == unlimited
    ->  true
    ;   succ(Left, Steps)
    ->  nb_setval(effort, Left)
    ;   throw(unaffordable)
    ).
