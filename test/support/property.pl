:- module(property,
          [ for_random/3,               % +Count, :Generate, :Check
            labelled/2                  % +Label, :Goal
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [append/3, select/3]).
:- use_module(chance).
:- reexport(effort, [affordable/1]).
:- use_module(expect).
:- use_module(sources).
:- use_module(tuning).

/** <module> Check a property on seeded random cases

A case is case(Clauses, Query). One that fails is shrunk while it fails in
the same way, and printed. ABDUCE_TEST_SEEDS multiplies the number of cases,
and ABDUCE_TEST_FIRST_SEED says where they start. The seed also draws the
engine's tuning numbers.
*/

:- meta_predicate
    for_random(+, 1, 1),
    labelled(+, 0).

for_random(Count, Generate, Check) :-
    seeds(Count, First, Last),
    aggregate_all(count, ( between(First, Last, Seed), checked(Seed, Generate, Check) ), Checked),
    expect(2*Checked >= Last-First).

seeds(Count, First, Last) :-
    setting('ABDUCE_TEST_FIRST_SEED', 1, First),
    setting('ABDUCE_TEST_SEEDS', 1, Factor),
    Last is First + max(4, round(Count*Factor)) - 1.

setting(Name, Default, Value) :-
    (   getenv(Name, Text)
    ->  atom_number(Text, Value)
    ;   Value = Default
    ).

checked(Seed, Generate, Check) :-
    seed(Seed),
    once(call(Generate, Case)),
    with_drawn_tuning(Seed, judged(Seed, Check, Case)).

judged(Seed, Check, Case) :-
    verdict(Check, Case, Verdict),
    (   Verdict = wrong(Why)
    ->  shrunk(Check, Case-Why, Smallest-Reason),
        report(Seed, Smallest, Reason),
        throw(fails_on_seed(Seed))
    ;   Verdict == right
    ).

verdict(Check, Case, Verdict) :-
    catch(( \+ \+ call(Check, Case) -> Verdict = right ; Verdict = wrong(failed) ),
          Ball,
          ball_verdict(Ball, Case, Verdict)).

ball_verdict(unaffordable, _, skipped) :- !.
ball_verdict(test_hangs(Name), Case, _) :-
    !,
    report(unknown, Case, hangs),
    throw(test_hangs(Name)).
ball_verdict(Ball, _, wrong(Ball)).

%!  labelled(+Label, :Goal)
%   Says which of a case's many queries went wrong.

labelled(Label, Goal) :-
    catch(( \+ \+ Goal -> true ; throw(failed) ), Ball, relabel(Ball, Label)).

relabel(Ball, Label) :-
    (   memberchk(Ball, [unaffordable, test_hangs(_)])
    ->  throw(Ball)
    ;   throw(Label:Ball)
    ).

shrunk(Check, Case-Why, Smallest) :-
    (   smaller_case(Case, Smaller),
        complaints(verdict(Check, Smaller, wrong(Reason)), []),
        same_fault(Why, Reason)
    ->  shrunk(Check, Smaller-Reason, Smallest)
    ;   Smallest = Case-Why
    ).

same_fault(_:Why, _:Reason) :-
    !,
    same_fault(Why, Reason).
same_fault(error(Why, _), error(Reason, _)) :-
    !,
    same_fault(Why, Reason).
same_fault(Why, Reason) :-
    functor(Why, Name, Arity),
    functor(Reason, Name, Arity).

smaller_case(case(Clauses, Query), case(Fewer, Query)) :-
    select(_, Clauses, Fewer).
smaller_case(Case, Smaller) :-
    smaller(Case, Smaller).

smaller(Term, Part) :-
    compound(Term),
    ( Term = (Left,Right) ; Term = (Left;Right) ),
    ( Part = Left ; Part = Right ).
smaller(Term, Smaller) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    append(Before, [Argument|After], Arguments),
    smaller(Argument, Less),
    append(Before, [Less|After], Changed),
    compound_name_arguments(Smaller, Name, Changed).

report(Seed, case(Clauses, Query), Reason) :-
    with_output_to(string(Program), write_program(Clauses)),
    frozen(Query-Reason, Asked-Got),
    format(user_error, "~N% Seed ~w~n~s% Query: ~W~n% ~W~n",
           [ Seed, Program, Asked, [quoted(true), numbervars(true), module(sources)],
             Got, [quoted(true), numbervars(true), max_depth(25)] ]).
