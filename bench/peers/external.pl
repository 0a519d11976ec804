:- module(peer_external,
          [ use_peer_program/1,         % +Program
            external_peer/2             % +Name, -Peer
          ]).
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> Peers that run an encoding or a program made for one benchmark

These are not part of the pack. One program, given a benchmark's name, runs its
peer and prints the CPU seconds.
*/

:- dynamic peer_program/1.

%!  use_peer_program(+Program:atom) is det.

use_peer_program(Program) :-
    absolute_file_name(Program, Path, [access(execute)]),
    asserta(peer_program(Path)).

%!  external_peer(+Name:atom, -Peer) is det.
%
%   Peer is as for report/4, and `none` if no program was given.

external_peer(Name, Peer) :-
    (   peer_program(Program)
    ->  process_create(Program, [Name], [stdout(pipe(Out)), process(Child)]),
        call_cleanup(read_string(Out, _, Printed), close(Out)),
        process_wait(Child, Status),
        split_string(Printed, "", " \n", [Text]),
        (   Status == exit(0),
            number_string(Seconds, Text)
        ->  Peer = seconds(Seconds)-external
        ;   throw(error(process_error(Program, Status), _))
        )
    ;   Peer = none
    ).
