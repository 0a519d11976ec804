:- module(abduce_repair,
          [ repair_goals/5,             % +Goal, +Costs, -Input, -Mended, -Bodies
            edit_codes/4,               % +Nodes, +ChartCodes, -Codes, -Children
            edits_cost/3,               % +Codes, +Costs, -Cost
            repair_edits/6              % +Nodes, +Codes, +Input, +Mended, -Edits, -Children
          ]).
:- set_module(base(system)).
:- use_module(goal, [phrase_goal/4]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [must_be/2]).

/** <module> The goals and the report of a repair

The chart edits the input as it parses. Where Prolog needs a real list, a
second goal edits the list first. Both tell what became of each word by a
code: `keep`, `insert`, `delete` or `replace`.
*/

%!  repair_goals(+Goal:callable, +Costs:compound, -Input:list, -Mended:var, -Bodies:list) is det.

repair_goals(Goal, Costs, Input, Mended, Bodies) :-
    (   phrase_goal(Goal, Body, Words, Rest),
        Rest == []
    ->  must_be(list, Words)
    ;   throw(error(domain_error(phrase_of_whole_input, Goal),
                    context(_, 'the option repair needs phrase(NonTerminal, Words)')))
    ),
    Mending = ( abduce_body:own_item(call(mend(Costs), v(Words, Mended, Codes, []))),
                abduce_body:own_item(show(edits(Codes))),
                phrase(Body, Mended)
              ),
    Input = Words,
    (   ground(Words)
    ->  Bodies = [phrase(Body, Mended), Mending]
    ;   Bodies = [Mending]
    ).

%!  edit_codes(+Nodes:list, +ChartCodes:list, -Codes:list, -Children:list) is det.

edit_codes(Nodes, ChartCodes, Codes, Children) :-
    (   Nodes = [edits(Codes)|Children]
    ->  true
    ;   Codes = ChartCodes,
        Children = Nodes
    ).

%!  edits_cost(+Codes:list, +Costs:compound, -Cost:number) is det.

edits_cost(Codes, Costs, Cost) :-
    foldl(add_edit(Costs), Codes, 0, Cost).

add_edit(costs(Insert, Delete, Replace), Code, Before, After) :-
    memberchk(Code-Cost, [keep-0, insert-Insert, delete-Delete, replace-Replace]),
    After is Before+Cost.

%!  repair_edits(+Nodes:list, +Codes:list, +Input:list, +Mended:list, -Edits:list,
%!               -Children:list) is det.

repair_edits(Nodes, ChartCodes, Input, Mended, Edits, Children) :-
    edit_codes(Nodes, ChartCodes, Codes, Children),
    edits(Codes, 0, Input, Mended, Edits).

edits([], _, _, _, []).
edits([Code|Codes], At, Input, Mended, Edits) :-
    edit(Code, At, Input-Unread, Mended-Rest, Edits, Later),
    (   Code == insert
    ->  Next = At
    ;   Next is At+1
    ),
    edits(Codes, Next, Unread, Rest, Later).

edit(keep, _, [_|In]-In, [_|Out]-Out) --> [].
edit(insert, At, In-In, [Word|Out]-Out) --> [insert(At, Word)].
edit(delete, At, [Word|In]-In, Out-Out) --> [delete(At, Word)].
edit(replace, At, [Old|In]-In, [New|Out]-Out) --> [replace(At, Old, New)].
