:- module(abduce_repair,
          [ repair_goals/5,             % +Phrase, +Costs, +Words, -Mended, -Bodies
            cheapest_edit/2,            % +Costs, -Cost
            edit_arcs/3,                % +Nodes, -Arcs, -Children
            edits_cost/2,               % +Arcs, -Cost
            repair_edits/4              % +Arcs, +Input, +Mended, -Edits
          ]).
:- set_module(base(system)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, numlist/3, sum_list/2]).
:- use_module(library(pairs), [pairs_values/2]).

/** <module> The goals and the report of a repair

The engine reads a sentence and its possible edits as a lattice. Each arc is
Edit-Cost, where Edit is `keep`, `insert`, `delete` or `replace`. A proof on that
lattice ends in the node edits(Arcs).
*/

%!  repair_goals(+Phrase:compound, +Costs:compound, +Words:list, -Mended:var, -Bodies:list) is det.
%
%   Phrase is Module:Body. Bodies has a goal that parses Words as they are,
%   and then one that mends them. A single goal does both if Words is not ground.

repair_goals(Module:Body, Costs, Words, Mended, Bodies) :-
    must_be(list, Words),
    Intact = (abduce_body:own_item(unify(Mended, Words)), phrase(Body, Mended)),
    (   cheapest_edit(Costs, none)
    ->  Bodies = [Intact]
    ;   ground(Words)
    ->  with_edits(Words, Costs, Input),
        Bodies = [Intact, abduce_body:mended(Module:Body, Input, Mended)]
    ;   % An arc cannot hold a variable, so such a sentence is mended as a list of its places.
        length(Words, Length),
        numlist(1, Length, Places),
        with_edits(Places, Costs, Input),
        Known =.. [words|Words],
        Bodies = [ ( abduce_body:own_item(enter(1, Input, needed(Spelt), Start)),
                     abduce_body:own_item(call(spell, v(Spelt, Arcs, _, Start, []))),
                     abduce_body:own_item(run(abduce_repair:words_at(Spelt, Known, Mended))),
                     phrase(Body, Mended),
                     abduce_body:own_item(show(edits(Arcs)))
                   ) ]
    ).

with_edits(Words, costs(Insert, Delete, Replace), '$edits'(Words, keep-0, Inserts, Deletes, Replaces)) :-
    maplist(arc, [insert-Insert, delete-Delete, replace-Replace], [Inserts, Deletes, Replaces]).

arc(Edit-Cost, Arc) :-
    (   Cost == none
    ->  Arc = none
    ;   Arc = Edit-Cost
    ).

:- public words_at/3.

words_at(Places, Known, Words) :-
    maplist(word_at(Known), Places, Words).

word_at(Known, Place, Word) :-
    (   var(Place)
    ->  Word = Place
    ;   arg(Place, Known, Word)
    ).

%!  cheapest_edit(+Costs, -Cost) is det.
%
%   Cost is `none` if no edit is allowed.

cheapest_edit(Costs, Cost) :-
    (   compound(Costs),
        aggregate_all(min(Each), ( arg(_, Costs, Each), Each \== none ), Least)
    ->  Cost = Least
    ;   Cost = none
    ).

%!  edit_arcs(+Nodes:list, -Arcs:list(pair), -Children:list) is det.
%
%   Arcs is empty if the words were parsed as they are.

edit_arcs(Nodes, Arcs, Children) :-
    (   append(Children, [edits(Arcs)], Nodes)
    ->  true
    ;   Arcs = [],
        Children = Nodes
    ).

%!  edits_cost(+Arcs:list(pair), -Cost:number) is det.

edits_cost(Arcs, Cost) :-
    pairs_values(Arcs, Costs),
    sum_list(Costs, Cost).

%!  repair_edits(+Arcs:list(pair), +Input:list, +Mended:list, -Edits:list) is det.

repair_edits(Arcs, Input, Mended, Edits) :-
    edits(Arcs, 0, Input, Mended, Edits).

edits([], _, _, _, []).
edits([Edit-_|Arcs], At, Input, Mended, Edits) :-
    edit(Edit, At, Input-Unread, Mended-Rest, Edits, Later),
    (   Edit == insert
    ->  Next = At
    ;   Next is At+1
    ),
    edits(Arcs, Next, Unread, Rest, Later).

edit(keep, _, [_|In]-In, [_|Out]-Out) --> [].
edit(insert, At, In-In, [Word|Out]-Out) --> [insert(At, Word)].
edit(delete, At, [Word|In]-In, Out-Out) --> [delete(At, Word)].
edit(replace, At, [Old|In]-In, [New|Out]-Out) --> [replace(At, Old, New)].
