/*  A prompt for a controlled language. It reads one word a line, offers the words
    that can come next, and fills in a word that is the only choice.

        swipl examples/prompt.pl
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/session)).
:- initialization(main, main).

permit(may(Who, Act)) --> group(Who), [may], act(Act), ['.'].

group(all(Role))      --> [every], role(Role, one).
group(Role)           --> role(Role, many).
group(except(A, B))   --> group(A), [except], role(B, many).

role(nurse, one) --> [nurse].   role(nurse, many) --> [nurses].
role(clerk, one) --> [clerk].   role(clerk, many) --> [clerks].

act(read(records)) --> [read, records].
act(sign(orders))  --> [sign, orders].

main :-
    prompt(_, ''),
    new_parser(permit(_), Parser),
    offer(Parser).

offer(Parser) :-
    expected(Parser, Words),
    (   Words == []
    ->  once(parsed(Parser, permit(Meaning), _, _)),
        format("Meaning: ~q~n", [Meaning])
    ;   Words = [Only]
    ->  format("Filled in: ~w~n", [Only]),
        feed(Parser, Only, Later),
        offer(Later)
    ;   format("Next: ~w~n", [Words]),
        read_line_to_string(user_input, Line),
        typed(Line, Parser)
    ).

typed(end_of_file, _) :-
    !.
typed(Line, Parser) :-
    normalize_space(atom(Word), Line),
    (   feed(Parser, Word, Later)
    ->  offer(Later)
    ;   format("No rule goes on with ~q.~n", [Word]),
        offer(Parser)
    ).
