:- module(abduce_repair,
          [ repair_goals/5,             % +Goal, +Costs, -Input, -Mended, -Bodies
            repair_edits/6              % +Nodes, +Codes, +Input, +Mended, -Edits, -Children
          ]).
:- use_module(goal, [phrase_goal/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).

/** <module> The goals and the report of a repair

The chart edits the input as it parses. Where Prolog needs a real list, a
second goal edits the list first. Both tell what became of each word by a
code: 0 kept, 1 inserted, 2 deleted, 3 replaced.
*/

%!  repair_goals(+Goal:callable, +Costs:compound, -Input:list, -Mended:var, -Bodies:list) is det.

repair_goals(Goal, Costs, Input, Mended, Bodies) :-
    (   phrase_goal(Goal, Body, Words, Rest),
        Rest == []
    ->  must_be(list, Words)
    ;   domain_error(phrase_of_whole_input, Goal)
    ),
    Mending = ( '$abduce_item'(call(mend(Costs), v(Words, Mended, Codes, []))),
                '$abduce_item'(show(edits(Codes))),
                phrase(Body, Mended)
              ),
    Input = Words,
    (   ground(Words)
    ->  Bodies = [phrase(Body, Mended), Mending]
    ;   Bodies = [Mending]
    ).

%!  repair_edits(+Nodes:list, +Codes:list, +Input:list, +Mended:list, -Edits:list,
%!               -Children:list) is det.

repair_edits(Nodes, ChartCodes, Input, Mended, Edits, Children) :-
    (   Nodes = [edits(Codes)|Children]
    ->  true
    ;   Codes = ChartCodes,
        Children = Nodes
    ),
    edits(Codes, 0, Input, Mended, Edits).

edits([], _, _, _, []).
edits([Code|Codes], At, Input, Mended, Edits) :-
    edit(Code, At, Input-Unread, Mended-Rest, Edits, Later),
    Next is At + sign(abs(Code-1)),
    edits(Codes, Next, Unread, Rest, Later).

edit(0, _, [_|In]-In, [_|Out]-Out) --> [].
edit(1, At, In-In, [Word|Out]-Out) --> [insert(At, Word)].
edit(2, At, [Word|In]-In, Out-Out) --> [delete(At, Word)].
edit(3, At, [Old|In]-In, [New|Out]-Out) --> [replace(At, Old, New)].
