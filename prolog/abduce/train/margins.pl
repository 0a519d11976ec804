:- module(abduce_margins,
          [ fitted/6,                   % +Contests0, +Start, +Weights0, +Stage, -Contests, -Weights
            must_have_costs/2           % +Contests, +Weights
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).     % the sweeps are all arithmetic
:- use_module('../source/weights', [formula_value/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/2, member/2, sum_list/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> The nearest weights under which wrong readings lose by a margin

This is a quadratic program with squared slacks, solved by coordinate ascent on
its dual (Hildreth 1957). A cost that is not linear in its weights is replaced by
its tangent at the present ones.

A contest is contest(Right, Rivals), and a rival is Wrong-Multiplier. Right and
Wrong are readings, as in readings.pl.
*/

%!  fitted(+Contests0:list, +Start:list(pair), +Weights0:assoc, +Stage:compound, -Contests:list,
%!         -Weights:assoc) is det.
%
%   Start has the first value of each weight that may change. Stage is
%   stage(Margin, Softness, Sweeps). A weight stays above Margin/16, since many
%   explanations tie where an assumption is free.

fitted(Contests0, Start, Weights0, stage(Margin, Softness, Sweeps), Contests, Weights) :-
    maplist(cell, Start, Pairs),
    list_to_assoc(Pairs, Cells),
    maplist(contest_rows(Weights0, Cells, Margin), Contests0, Contests, Groups),
    append(Groups, Rows),
    maplist(apply_multiplier, Rows),
    Floor is Margin/16,
    sweeps(Sweeps, Rows, goal(Margin, Softness, Floor)),
    maplist(read_multiplier, Rows),
    foldl(put_weight(Floor), Pairs, Weights0, Weights).

%!  must_have_costs(+Contests:list, +Weights:assoc) is det.
%
%   @error evaluation_error if the cost of a rival has no value under Weights.

must_have_costs(Contests, Weights) :-
    forall(( member(contest(_, Rivals), Contests),
             member(reading(_, _, Formulas)-_, Rivals),
             member(Formula, Formulas) ),
           formula_value(Formula, Weights, _)).

% A cell holds the weight before it is raised to its floor, and then its first value.
cell(Name-Value, Name-cell(Float, Value)) :-
    Float is float(Value).

cell_weight(cell(Raw, First), Floor, Weight) :-
    Weight is max(Raw, min(Floor, float(First))).

put_weight(Floor, Name-Cell, Before, After) :-
    cell_weight(Cell, Floor, Weight),
    put_assoc(Name, Before, Weight, After).

% The margin is never so narrow that the costs would count as a tie.
contest_rows(Weights, Cells, Margin, contest(Right, Rivals), contest(Right, Later), Rows) :-
    tangent(Right, Weights, Cells, -1, Tangent),
    arg(1, Right, Cost),
    Further is min(0, Margin - 1.0e-6*max(1, Cost)),
    Base = [constant-Further|Tangent],
    maplist(rival_row(Weights, Cells, Base), Rivals, Later, Rows).

% The wrong reading is dearer by Offset plus the sum of Slope*Weight.
rival_row(Weights, Cells, Base, Wrong-Multiplier, Wrong-Final, row(Multiplier, Offset, Terms, Norm, Final)) :-
    tangent(Wrong, Weights, Cells, 1, Own),
    append([Own, Base], Parts),
    keysort(Parts, Sorted),
    group_pairs_by_key(Sorted, [constant-Constants|Groups]),
    sum_list(Constants, Offset),
    foldl(slope_term(Cells), Groups, Terms, []),
    foldl(add_square, Terms, 0.0, Norm).

slope_term(Cells, Name-Slopes, Terms, Rest) :-
    sum_list(Slopes, Slope),
    (   abs(Slope) < 1.0e-10
    ->  Terms = Rest
    ;   get_assoc(Name, Cells, Cell),
        Terms = [Slope-Cell|Rest]
    ).

add_square(Slope-_, Before, After) :-
    After is Before + Slope*Slope.

tangent(reading(_, Constant, Formulas), Weights, Cells, Sign, [constant-Signed|Parts]) :-
    Signed is Sign*Constant,
    findall(Part, ( member(Formula, Formulas), tangent_part(Formula, Weights, Cells, Sign, Part) ), Parts).

tangent_part(Formula, Weights, Cells, Sign, Part) :-
    formula_value(Formula, Weights, Value),
    (   Constant is Sign*Value,
        Part = constant-Constant
    ;   setof(Name, ( sub_term(Name, Formula), Name = _:weight(_) ), Names),
        member(Name, Names),
        get_assoc(Name, Cells, _),
        get_assoc(Name, Weights, Weight),
        once(( member(Step, [0.0009765625, -0.0009765625]),    % one side may be outside the domain
               Moved is Weight+Step,
               put_assoc(Name, Weights, Moved, Others),
               catch(formula_value(Formula, Others, Further), error(evaluation_error(_), _), fail) )),
        Slope is Sign*(Further-Value)/Step,
        Offset is -Slope*Weight,
        member(Part, [Name-Slope, constant-Offset])
    ).

apply_multiplier(row(Multiplier, _, Terms, _, _)) :-
    move(Terms, Multiplier).

read_multiplier(row(Multiplier, _, _, _, Multiplier)).

move([], _).
move([Slope-Cell|Terms], Step) :-
    arg(1, Cell, Before),
    After is Before + Slope*Step,
    nb_setarg(1, Cell, After),
    move(Terms, Step).

sweeps(Left, Rows, Goal) :-
    (   Left > 0,
        arg(1, Goal, Margin),
        \+ \+ ( foldl(ascend(Goal), Rows, 0.0, Largest), Largest > Margin/1000 )
    ->  Fewer is Left-1,
        sweeps(Fewer, Rows, Goal)
    ;   true
    ).

ascend(Goal, Row, Before, Largest) :-
    Goal = goal(_, Softness, _),
    Row = row(Multiplier, _, Terms, Norm, _),
    shortfall(Goal, Row, 0.0, Shortfall),
    Safe is max(-Multiplier, Shortfall/(Norm+Softness)),
    (   Safe =:= 0
    ->  Largest = Before
    ;   stretched(Goal, Row, Safe, Step),
        Raised is Multiplier+Step,
        nb_setarg(1, Row, Raised),
        move(Terms, Step),
        Largest is max(Before, abs(Step)*Norm)
    ).

% A weight at its floor does not follow a step, so the safe one may be far too short.
stretched(Goal, Row, Safe, Step) :-
    arg(1, Row, Multiplier),
    Longer is max(-Multiplier, 2*Safe),
    (   Longer =\= Safe,
        shortfall(Goal, Row, Longer, Shortfall),
        Shortfall*Safe > 0
    ->  stretched(Goal, Row, Longer, Step)
    ;   Step = Safe
    ).

shortfall(goal(Margin, Softness, Floor), row(Multiplier, Offset, Terms, _, _), Step, Shortfall) :-
    lead(Terms, Step, Floor, Offset, Lead),
    Shortfall is Margin - Lead - Softness*(Multiplier+Step).

lead([], _, _, Lead, Lead).
lead([Slope-cell(Raw, First)|Terms], Step, Floor, Before, Lead) :-
    After is Before + Slope*max(Raw + Slope*Step, min(Floor, float(First))),
    lead(Terms, Step, Floor, After, Lead).
