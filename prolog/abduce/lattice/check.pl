:- module(abduce_lattice_check,
          [ must_be_lattice/1,          % @Lattice
            refuse_lattice/2            % +Fault, +Lattice
          ]).
:- set_module(base(system)).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2]).

/** <module> What is wrong with a lattice
*/

%!  must_be_lattice(@Lattice) is det.

must_be_lattice(Lattice) :-
    must_be(nonvar, Lattice),
    (   Lattice = lattice(Start, Finals, Arcs)
    ->  must_be(ground, Start),
        must_be(list, Finals),
        must_be(list, Arcs),
        forall(member(Final, Finals), must_be_part(lattice_final, _-Cost, Cost, Final)),
        forall(member(Arc, Arcs),
               ( must_be_part(lattice_arc, arc(_, _, Words, Cost), Cost, Arc),
                 must_be(list, Words) ))
    ;   type_error(lattice, Lattice)
    ).

must_be_part(Type, Shape, Cost, Part) :-
    must_be(ground, Part),
    (   Part = Shape,
        ( float(Cost) ; integer(Cost) )
    ->  (   abs(Cost) < 1<<53
        ->  true
        ;   throw(error(domain_error(finite_cost, Cost), context(lattice_phrase/3, _)))
        )
    ;   part_hint(Type, Hint),
        throw(error(type_error(Type, Part), context(lattice_phrase/3, Hint)))
    ).

part_hint(lattice_final, 'a final state is State-Cost, and its cost is a plain number').
part_hint(lattice_arc, 'an arc is arc(From, To, Words, Cost), and its cost is a plain number').

%!  refuse_lattice(+Fault:atom, +Lattice) is det.
%
%   Raises the error for what the engine has found.

refuse_lattice(malformed, Lattice) :-
    must_be_lattice(Lattice),
    type_error(lattice, Lattice).
refuse_lattice(negative_cycle, lattice(_, _, Arcs)) :-
    once(( member(Arc, Arcs), arg(4, Arc, Cost), Cost < 0 )),
    throw(error(domain_error(non_negative_cost, Arc),
                context(lattice_phrase/3, 'costs may be negative only in a lattice without a cycle'))).
refuse_lattice(negative_path, lattice(Start, _, _)) :-
    throw(error(domain_error(non_negative_path, lattice(Start, ..., ...)),
                context(lattice_phrase/3,
                        'a whole path may cost less than 0 only if every proof reads each lattice'))).
