:- module(test_clingo, []).
:- use_module(library(abduce)).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module('../support/chance').
:- use_module('../support/expect').
:- use_module('../support/property').
:- use_module('../support/sources').

% Ground programs with nested negation, too large for brute force. The cheapest explanation costs what
% the cheapest answer set of clingo does. CI runs this: swipl test/run.pl test/peers/clingo.pl

layered_case(case([], Rules-Constraints-Prices)) :-
    findall(N-Price, ( between(1, 40, N), pick_between(1, 30, Price) ), Prices),
    findall((p(N) :- Body), ( between(1, 40, N), pick_between(1, 3, Count), between(1, Count, _), body(N, Body) ), Rules),
    several(2, 8, constraint, Constraints).

constraint([a(First), \+ p(Second)]) :-
    pick_between(1, 40, First),
    pick_between(1, 40, Second).

body(Layer, Body) :-
    several(1, 3, literal(Layer), Body).

literal(Layer, Literal) :-
    (   Layer > 1,
        \+ one_in(3)
    ->  Below is Layer-1,
        pick_between(1, Below, N),
        Atom = p(N)
    ;   pick_between(1, 40, N),
        Atom = a(N)
    ),
    ( one_in(3) -> Literal = (\+ Atom) ; Literal = Atom ).

goal([p(40), \+ p(39), p(38)]).

like_clingo(case([], Rules-Constraints-Prices)) :-
    findall(Clause,
            (   member(N-Price, Prices), Clause = (:- abducible a(N) $ Price)
            ;   member(Literals, Constraints), comma_list(Body, Literals), Clause = (:- inconsistent Body)
            ;   member((Head :- Literals), Rules), once(comma_list(Body, Literals)), Clause = (Head :- Body)
            ),
            Clauses),
    goal(Observed),
    once(comma_list(Goal, Observed)),
    optimum_by_clingo(Rules, Constraints, Prices, Expected),
    with_program(Clauses, Module,
                 forall(member(Options, [[], [minimal(_)]]),
                        ( findall(Cost, once(abduce(Module:Goal, _, Cost, Options)), Found), expect(Found == Expected) ))).

optimum_by_clingo(Rules, Constraints, Prices, Costs) :-
    process_create(path(clingo), ['--quiet=2', '--warn=none', '--opt-strategy=usc'], [stdin(pipe(In)), stdout(pipe(Out)), process(Process)]),
    goal(Observed),
    forall(member(N-Price, Prices), format(In, "{a(~d)}. :~~ a(~d). [~d,~d]~n", [N, N, Price, N])),
    forall(member((Head :- Body), [(goal :- Observed)|Rules]), write_rule(In, Head, Body)),
    forall(member(Body, [[\+ goal]|Constraints]), write_rule(In, '', Body)),
    close(In),
    read_string(Out, _, Report),
    close(Out),
    process_wait(Process, _),
    split_string(Report, "\n", "", Lines),
    findall(Cost, ( member(Line, Lines), split_string(Line, ":", " ", ["Optimization", Text]), number_string(Cost, Text) ), Costs).

write_rule(Out, Head, Body) :-
    format(Out, "~w :- #true", [Head]),
    forall(member(Literal, Body), ( Literal = (\+ Atom) -> format(Out, ", not ~w", [Atom]) ; format(Out, ", ~w", [Literal]) )),
    format(Out, ".~n", []).

:- begin_tests(clingo).

test(cheapest_explanation) :- for_random(150, layered_case, like_clingo).

:- end_tests(clingo).
