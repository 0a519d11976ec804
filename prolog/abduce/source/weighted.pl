:- module(abduce_weighted,
          [ weighted_body/5             % +Body, +Spec, +Number, -Weighted, -Groups
          ]).
:- set_module(base(system)).
:- use_module('../compile/cuts', [has_cut/1]).

/** <module> The alternatives inside a clause of weighted_rules/1
*/

%!  weighted_body(+Body, +Spec:compound, +Number:positive_integer, -Weighted, -Groups:list(pair)) is det.
%
%   In clause Number of Module:Spec, disjunction D is the group or(Spec, Number, D), and
%   its branch K pays param(Group, K). Groups has Group-Size for each. What stands
%   before a cut is Prolog's, and has none.

weighted_body(Body, Spec, Number, Weighted, Groups) :-
    phrase(weighted(Body, Spec-Number, Weighted), Groups),
    number_groups(Groups, 1).

number_groups([], _).
number_groups([or(_, _, Number)-_|Groups], Number) :-
    Next is Number+1,
    number_groups(Groups, Next).

weighted(Body, Clause, Weighted) -->
    (   { var(Body) }
    ->  { Weighted = Body }
    ;   { Body = (First, Second) }
    ->  ( { has_cut(Second) } -> { Before = First } ; weighted(First, Clause, Before) ),
        weighted(Second, Clause, After),
        { Weighted = (Before, After) }
    ;   { has_cut(Body) }
    ->  { Weighted = Body }
    ;   { Body =.. [Arrow, If, Then], memberchk(Arrow, [->, *->]) }
    ->  weighted(Then, Clause, Paid),
        { Weighted =.. [Arrow, If, Paid] }
    ;   { is_choice(Body), Clause = (_:Spec)-Number }
    ->  [or(Spec, Number, Place)-Size],
        branches(Body, Clause, or(Spec, Number, Place), 1, Size, Weighted)
    ;   { Body = (Conditional ; Else) }
    ->  weighted(Conditional, Clause, Either),
        weighted(Else, Clause, Or),
        { Weighted = (Either ; Or) }
    ;   { Weighted = Body }
    ).

is_choice(Body) :-
    nonvar(Body),
    ( Body = (Either ; _) ; Body = '|'(Either, _) ),
    \+ subsumes_term((_ -> _), Either),
    \+ subsumes_term((_ *-> _), Either),
    !.

branches(Body, Clause, Group, Outcome, Size, Weighted) -->
    (   { is_choice(Body), Body =.. [_, Either, Or] }
    ->  branches(Either, Clause, Group, Outcome, Last, First),
        { Next is Last+1, Weighted = (First ; Others) },
        branches(Or, Clause, Group, Next, Size, Others)
    ;   weighted(Body, Clause, Inner),
        { Size = Outcome,
          Clause = (Module:_)-_,
          Weighted = (Inner, abduce_body:weight(Module:param(Group, Outcome)))
        }
    ).
