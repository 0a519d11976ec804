:- module(abduce_given,
          [ no_given/1,                 % -Given
            given_count/2,              % +Given, -Count
            count_given/1,              % +Given
            remember/4,                 % +Given, +Variables, +Nodes, +Settings
            is_given/4,                 % +Given, +Variables, +Nodes, +Settings
            is_new_from_chart/4,        % +Given, +Variables, +Nodes, +Settings
            chart_has_given/1           % +Given
          ]).
:- set_module(base(system)).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [list_to_set/2]).
:- autoload(library(nb_set), [add_nb_set/2, add_nb_set/3, empty_nb_set/1]).

/** <module> The solutions that direct runs have given, so that none comes twice

Given is given(Count, Seen, ByChart), and survives backtracking. A solution is
copied into Seen only when the next one is asked for.
*/

%!  no_given(-Given:compound) is det.
%!  given_count(+Given:compound, -Count:nonneg) is det.
%!  count_given(+Given:compound) is det.

no_given(Given) :-
    duplicate_term(given(0, none, false), Given).

given_count(given(Count, _, _), Count).

count_given(Given) :-
    arg(1, Given, Before),
    After is Before+1,
    nb_setarg(1, Given, After).

%!  remember(+Given:compound, +Variables:list, +Nodes:list, +Settings:dict) is det.
%
%   Of distinct proofs only the last is kept, since a run that hands over to the
%   chart gives only one.

remember(Given, Variables, Nodes, Settings) :-
    key(Variables, Nodes, Settings, Key),
    (   get_dict(distinct, Settings, proof)
    ->  nb_setarg(2, Given, proof(Key))
    ;   (   arg(2, Given, none)
        ->  empty_nb_set(Empty),
            nb_setarg(2, Given, Empty)
        ;   true
        ),
        arg(2, Given, Seen),
        add_nb_set(Key, Seen)
    ).

% A subproof that the chart shares has the same local variables at each use, so a proof's are not told apart.
key(Variables, Nodes, Settings, Key) :-
    copy_term(Variables, Plain, Pending),
    list_to_set(Pending, Constraints),
    (   get_dict(distinct, Settings, proof)
    ->  copy_term_nat(Nodes, Shape),
        term_variables(Shape, Local),
        maplist(=('$unbound'), Local),
        Key = Plain-Constraints-Shape
    ;   Key = Plain-Constraints
    ).

%!  is_given(+Given:compound, +Variables:list, +Nodes:list, +Settings:dict) is semidet.

is_given(given(_, Seen, _), Variables, Nodes, Settings) :-
    Seen \== none,
    key(Variables, Nodes, Settings, Key),
    (   Seen = proof(Known)
    ->  Known =@= Key
    ;   add_nb_set(Key, Seen, false),
        ( get_dict(distinct, Settings, answer) -> true ; proof_assumptions(and(Nodes), []) )
    ).

%!  is_new_from_chart(+Given:compound, +Variables:list, +Nodes:list, +Settings:dict) is semidet.
%!  chart_has_given(+Given:compound) is semidet.
%
%   Two proofs may be the same term, so a direct one accounts for only one.

is_new_from_chart(Given, Variables, Nodes, Settings) :-
    (   is_given(Given, Variables, Nodes, Settings)
    ->  arg(2, Given, proof(_)),
        nb_setarg(2, Given, none),
        fail
    ;   nb_setarg(3, Given, true)
    ).

chart_has_given(given(_, _, true)).
