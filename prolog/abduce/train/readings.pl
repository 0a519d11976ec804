:- module(abduce_readings,
          [ lesson/3,                   % +Example, +Shelf, -Lesson
            readings/5                  % +Lesson, +Weights, +Margin, +Settings, -Readings
          ]).
:- set_module(base(system)).
:- use_module('../compile/reach', [user_predicate/2]).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module('../proof/graph', [graph_assumptions/3, graph_penalties/2, proof_graph/2]).
:- use_module('../query/query', [solution/4]).
:- use_module('../source/weights', [ledger_formula/3, ledger_names/2]).
:- use_module(shelf, [on_shelf/6]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, same_length/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3]).
:- use_module(library(solution_sequences), [call_nth/2, limit/2]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> The cheapest right and wrong explanations of an example

A reading is reading(Cost, Constant, Formulas). Cost is Constant plus the values
of the Formulas. Each is Count*Formula, with a formula of source/weights.pl.
*/

%!  lesson(+Example:compound, +Shelf:compound, -Lesson:compound) is det.
%
%   A goal may hold a large lattice. So Lesson has one copy of Example for all
%   rounds, and the values that make the variables of its goal right.

lesson(Module:Written, Shelf, lesson(Module:Example, Standard, Shelf)) :-
    as_shown(Module, Written, Shown),
    copy_term(Shown, Example),
    Example = example(Goal, _, _),
    term_variables(Goal, Variables),
    copy_term(Example, example(_, Right, Assumed)),
    (   copy_term(Goal-Variables, Right-Values)
    ->  Standard = standard(Variables, Values, Assumed)
    ;   Standard = none
    ).

%!  readings(+Lesson:compound, +Weights:assoc, +Margin:number, +Settings:dict,
%!           -Readings:compound) is det.
%
%   Readings is readings(Right, Wrong, IsMet, Names). Wrong is `none` unless one
%   was found within Margin of Right. Names were reached, and Weights lacks them.
%
%   @error domain_error(possible_example, Example) if no explanation is right.

readings(lesson(Example, Standard, Shelf), Weights, Margin, Asked, readings(Right, Wrong, IsMet, Names)) :-
    (   Example = _:example(_, _, [])
    ->  put_dict(distinct, Asked, answer, Settings)
    ;   put_dict(minimal, Asked, pattern(_), Settings)  % what adds to a right explanation is right
    ),
    on_shelf(Shelf, any, Weights, Settings, in_order(Example, Standard, Margin, First, Wrong-Doubt), Ledger),
    ledger_names(Ledger, Seen),
    (   First == none
    ->  findall(Found-Own,
                on_shelf(Shelf, right(Doubt), Weights, Settings, cheapest_right(Example, Standard, Doubt, Found), Own),
                [Right-Later]),
        ledger_names(Later, More),
        append(Seen, More, Names)
    ;   Right-Names = First-Seen
    ),
    (   First = reading(Least, _, _),
        \+ ( Wrong = reading(Cost, _, _), is_tie(Least, Cost) )
    ->  IsMet = true
    ;   IsMet = false
    ).

% A proof qualifies a literal only where the module does not see it.
as_shown(Module, example(Goal, Right, Labels), example(Plain, Answer, Shown)) :-
    maplist(unqualified(Module), [Goal, Right|Labels], [Plain, Answer|Shown]).

unqualified(Module, Qualified, Term) :-
    (   strip_module(Module:Qualified, Context, Plain),
        callable(Plain),
        (   Context == Module
        ;   Plain \= (_, _),
            user_predicate(Context:Plain, Indicator),
            user_predicate(Module:Plain, Indicator)
        )
    ->  Term = Plain
    ;   Term = Qualified
    ).

is_tie(Least, Cost) :-
    Cost-Least =< 1.0e-7*max(1, abs(Least)).

% First is the cheapest explanation, if that is right. The right ones behind it may be very many,
% so only ties are followed to their end. Doubt is `open` if the wrong answer is only too general.
in_order(Module:example(Goal, _, _), Standard, Margin, First, Wrong-Doubt, Settings, Ledger) :-
    Found = found(_, _, _),
    nb_setarg(3, Found, none),
    nb_setarg(1, Found, none),
    nb_setarg(2, Found, none),
    put_dict(margin, Settings, Margin, Near),
    \+ \+ ignore(( call_nth(solution(Module:Goal, Near, Proof, Cost), Count),
                   (   arg(1, Found, reading(Least, _, _)),
                       \+ is_tie(Least, Cost),
                       ( Cost > Least+Margin ; Count > 20 )
                   ->  true
                   ;   \+ is_right(Standard, Proof)
                   ->  keep(2, Found, Ledger, Proof, Cost),
                       ( is_too_general(Standard) -> nb_setarg(3, Found, open) ; true )
                   ;   Count =:= 1,
                       keep(1, Found, Ledger, Proof, Cost),
                       fail
                   )
                 )),
    Found = found(First, Wrong, Doubt).

keep(Place, Found, Ledger, Proof, Cost) :-
    reading(Ledger, Proof, Cost, Reading),
    nb_setarg(Place, Found, Reading).

is_right(standard(Variables, Values, Assumed), Proof) :-
    proof_assumptions(Proof, Set),
    copy_term_nat(Variables-Set, Answer-Priced),
    numbervars(Answer-Priced, 0, _, [functor_name('$abduce_unknown')]),
    \+ \+ ( Values = Answer, maplist(is_among(Priced), Assumed) ).

is_too_general(standard(Variables, Values, _)) :-
    \+ subsumes_term(Values, Variables),
    \+ Values \= Variables.

is_among(Priced, Literal) :-
    member($(Literal, _), Priced).

% An assumption is paid at its lowest price. So a label that is assumed again, at a price beyond
% reach, holds the search to the proofs that assume it themselves.
cheapest_right(Module:Example, Standard, Doubt, Reading, Settings, Ledger) :-
    Example = example(Goal, Right, Assumed),
    Beyond = 1.0e9,
    ( Assumed == [] -> Most = none ; Most is Beyond/2 ),
    put_dict(max_cost, Settings, Most, Bounded),
    (   Goal \= Right
    ->  throw(error(domain_error(possible_example, Example),
                    context(abduce_learn:train/3, 'its second argument is no instance of its goal')))
    ;   held_to(Doubt, Right, Goal, Tests),
        term_variables(Right, Own),
        pairs_keys_values(Seen, Own, Own),
        phrase(labels(Assumed, Module, Beyond, Seen), Labels),
        append(Tests, Labels, Later),
        comma_list(Query, [Goal|Later]),
        (   ( Later == [] -> true ; get_dict(repair, Settings, none) ),   % repair takes a phrase alone
            solution(Module:Query, Bounded, Proof, Cost)
        ;   Later \== [],               % defences and merges come too late for those, so they are met by listing
            put_dict(keeper, Settings, none, Apart),
            limit(1000, solution(Module:Goal, Apart, Proof, Cost))
        ),
        is_right(Standard, Proof)
    ->  reading(Ledger, Proof, Cost, Reading)
    ;   throw(error(domain_error(possible_example, Example),
                    context(abduce_learn:train/3, 'none of its explanations is right')))
    ).

% Binding the goal beforehand spares the search all other answers, but lets a more general one pass.
held_to(none, Right, Right, []).
held_to(open, Right, Goal, [subsumes_term(Values, Variables), Values = Variables]) :-
    term_variables(Goal, Variables),
    copy_term(Goal-Variables, Right-Values).

labels([], _, _, _) -->
    [].
labels([Qualified|Literals], Outer, Price, Before) -->
    { strip_module(Outer:Qualified, Module, Literal) },
    [abduce_body:'$assumed'(Module:Open, Price)],
    opened(Literal, Open, Before, After),
    labels(Literals, Outer, Price, After).

% A label must bind nothing. So it has new variables, and tests on them wait for the finished proof.
opened(Term, Open, Before, After) -->
    { Term =.. [Name|Arguments], same_length(Arguments, Holes), Open =.. [Name|Holes] },
    holes(Arguments, Holes, Before, After).

holes([], [], Seen, Seen) -->
    [].
holes([Argument|Arguments], [Hole|Holes], Before, After) -->
    (   { ground(Argument), Same = Argument ; member(Variable-Same, Before), Variable == Argument }
    ->  [\+ Hole \== Same],
        { Between = Before }
    ;   { var(Argument) }
    ->  { Between = [Argument-Hole|Before] }
    ;   opened(Argument, Hole, Before, Between)
    ),
    holes(Arguments, Holes, Between, After).

reading(Ledger, Proof, Cost, reading(Cost, Constant, Formulas)) :-
    proof_graph(Proof, Graph),
    graph_assumptions(Graph, Assumptions, _),
    graph_penalties(Graph, Penalties),
    findall(Formula-Price-Count,
            (   ( member(assumption(_, _, Price, _), Assumptions), Count = 1 ; member(Price-Count, Penalties) ),
                ledger_formula(Ledger, Price, Formula)
            ),
            Uses),
    keysort(Uses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(paid, Groups, Formulas, Cost, Constant).

paid(Formula-Price-Counts, Count*Formula, Before, After) :-
    sum_list(Counts, Count),
    After is Before - Count*Price.
