/*  Understanding a spoken request from a recogniser's lattice.

        swipl examples/request.pl

    The recogniser likes "open the light in the whole" best. The grammar
    refuses "whole", and what we know of the house overrules "open".
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- initialization(main, main).

heard(lattice(0, [6-0],
              [ arc(0, 1, [open], 1),   arc(0, 1, [turn, on], 3),
                arc(1, 2, [the], 0),    arc(1, 2, [], 2),
                arc(2, 3, [light], 1),  arc(2, 3, [blind], 4),
                arc(3, 5, [in, the], 0),
                arc(5, 6, [whole], 1),  arc(5, 6, [hall], 2),   arc(5, 6, [study], 5) ])).

request(do(Action, Device, Room)) -->
    action(Action), [the, Device, in, the, Room],
    { room(Room), fitted(Room, Device) $ 8, allows(Device, Action) $ 8 }.

action(open) --> [open].
action(switch_on) --> [turn, on].

room(hall).  room(study).

fitted(hall, light).  fitted(study, light).  fitted(study, blind).

allows(light, switch_on).  allows(blind, open).

words --> [].
words --> [_], words.

main :-
    heard(Lattice),
    once(abduce(lattice_phrase(words, Lattice, Sounds), _, Least)),
    format("~w by sound alone: ~w~n", [Least, Sounds]),
    forall(limit(2, abduce(lattice_phrase(request(Meaning), Lattice, Words), _, Cost)),
           format("~w for ~w: ~w~n", [Cost, Meaning, Words])).
