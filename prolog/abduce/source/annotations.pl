:- module(abduce_annotations,
          [ ($)/2,                      % :Literal, +Cost
            ($)/4,                      % :Body, +Cost, ?List, ?Rest
            penalty/1,                  % +Cost
            gap_construct/3,            % +Construct, ?List, ?Rest
            refuse_in_query/1           % +Annotation
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).

/** <module> What annotations do when Prolog runs them

The chart reads annotations and never calls them. So if one is called
while a query runs, it stands in a goal that Prolog runs, where its cost
would be lost.
*/

:- meta_predicate
    $(:, +),
    $(:, +, ?, ?).

%!  $(:Literal:callable, +Cost:evaluable) is nondet.
%
%   Under abduce/3, Literal is proved, or else assumed for Cost. Elsewhere
%   it is called, and fails if it has no clauses.

$(Qualified, Cost) :-
    strip_module(Qualified, Module, Literal),
    refuse_in_query($(Literal, Cost)),
    \+ ( callable(Literal),
         \+ predicate_property(Module:Literal, defined)
       ),
    call(Module:Literal).

%!  $(:Body:callable, +Cost:evaluable, ?List:list, ?Rest:list) is nondet.
%
%   In a grammar rule under abduce/3, Body may be missing, for Cost each
%   time. Elsewhere it has to be there.

$(Qualified, Cost, List, Rest) :-
    strip_module(Qualified, Module, Body),
    refuse_in_query($(Body, Cost)),
    phrase(Module:Body, List, Rest).

%!  penalty(+Cost:evaluable) is det.
%
%   Under abduce/3, adds Cost each time it is used. Elsewhere it succeeds.

penalty(Cost) :-
    refuse_in_query(penalty(Cost)).

%!  refuse_in_query(+Annotation:compound) is det.
%
%   A thread inherits its flags, so one that a rule has started knows which
%   query it works for. That query raises the error even if a rule catches it.

refuse_in_query(Annotation) :-
    (   current_prolog_flag(abduce_query, Serial)
    ->  true
    ;   Serial = 0
    ),
    Error = error(permission_error(call, annotation, Annotation),
                  context(_, 'its cost would be lost in a goal that Prolog runs: \c
                              before a cut, in a condition, or under catch/3, findall/3 and the like')),
    (   abduce_foreign:'$abduce_refuse'(Serial, Error)
    ->  throw(Error)
    ;   true
    ).

%!  gap_construct(+Construct:compound, ?List:list, ?Rest:list) is det.
%
%   Stands for Construct in a loaded grammar rule.
%
%   @error permission_error, since only the chart can fill a gap.

gap_construct(_:Construct, _, _) :-
    throw(error(permission_error(call, gap_construct, Construct),
                context(_, 'gaps need abduce/3, and cannot stand in a goal that Prolog runs'))).
