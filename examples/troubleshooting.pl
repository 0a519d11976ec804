/*  Finds the fault in a chain of audio gear, and picks each measurement: the one
    that splits the explanations so far most evenly.

        swipl examples/troubleshooting.pl
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/session)).
:- initialization(main, main).

feeds(microphone, cable).
feeds(cable, mixer).
feeds(mixer, equaliser).
feeds(equaliser, amplifier).
feeds(amplifier, speaker).

silent(Part) :- broken(Part) $ 1.
silent(Part) :- feeds(Before, Part), silent(Before).

sounds(Part) :- \+ silent(Part).

% What the technician would find. It is the equaliser that is broken.
measured(Part, Reading) :-
    ( memberchk(Part, [equaliser, amplifier, speaker]) -> Reading = silent(Part) ; Reading = sounds(Part) ).

main :-
    new_session(Empty),
    observe(Empty, silent(speaker), Session),
    narrow_down(Session).

narrow_down(Session) :-
    suspects(Session, Suspects),
    format("Suspects: ~w~n", [Suspects]),
    (   Suspects = [_, _|_]
    ->  aggregate_all(min(Worst, Part), ( feeds(Part, _), most_left(Session, Part, Worst) ), min(_, Best)),
        measured(Best, Reading),
        format("Measured: ~w~n", [Reading]),
        observe(Session, Reading, Later),
        narrow_down(Later)
    ;   true
    ).

suspects(Session, Suspects) :-
    findall(Part, ( explain(Session, Proof, 1), proof_assumptions(Proof, [broken(Part) $ _]) ), Parts),
    sort(Parts, Suspects).

% A session is a value, so each reading can be tried out and forgotten.
most_left(Session, Part, Worst) :-
    aggregate_all(max(Count),
                  ( member(Reading, [silent(Part), sounds(Part)]),
                    observe(Session, Reading, Tried),
                    suspects(Tried, Suspects),
                    length(Suspects, Count)
                  ),
                  Worst).
