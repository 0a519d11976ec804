:- module(abduce_conjunction,
          [ conjuncts//1                % @Body
          ]).
:- set_module(base(system)).

/** <module> The goals of a conjunction
*/

%!  conjuncts(@Body)// is det.
%
%   A variable is one goal, where comma_list/2 would bind it on backtracking.

conjuncts(Body) -->
    (   { nonvar(Body), Body = (First, Second) }
    ->  conjuncts(First),
        conjuncts(Second)
    ;   [Body]
    ).
