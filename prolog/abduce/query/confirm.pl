:- module(abduce_confirm,
          [ confirmed/3                 % :Find, +Mending, -Solution
          ]).
:- set_module(base(system)).
:- use_module('../compile/runtime', [is_rejection/1]).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module(given, [no_given/1]).
:- use_module(goal, [phrase_goal/4]).
:- use_module(repair, [edit_arcs/3, edits_cost/2]).
:- use_module(turns, [found/4]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(terms), [mapsubterms/3]).

/** <module> Parsing a mended sentence again

Prolog may have seen a new word before it was bound, so what the chart finds is
only a candidate. One that does not hold may hide a dearer proof of the same
explanation. If its sentence has any parse, it is kept as a doubt, and is tried
again whenever the cost has risen.
*/

:- meta_predicate confirmed(1, +, -).

%!  confirmed(:Find, +Mending:compound, -Solution:compound) is nondet.
%
%   The solutions of call(Find, Solution) that hold, in order of cost. Mending is
%   mending(Goal, Variables, Mended, Settings), where Mended is the last of the Variables.

confirmed(Find, Unbound, Solution) :-
    copy_term_nat(Unbound, Mending),
    Mending = mending(_, _, _, Settings),
    get_dict(max_cost, Settings, Most),
    duplicate_term(doubts([], 0), Doubts),
    (   call_cleanup(call(Find, Found), IsLast = true),
        (   is_candidate(Found)
        ->  arg(3, Found, Cost),
            (   Doubts = doubts([_|_], Tried),
                Cost > Tried,
                nb_setarg(2, Doubts, Cost),
                resolved(Doubts, Mending, Cost, Solution)
            ;   holds(Found, Mending, Most, Doubts),
                Solution = Found
            )
        ;   Solution = Found
        ),
        ( IsLast == true, Solution == Found, arg(1, Doubts, []) -> ! ; true )
    ;   resolved(Doubts, Mending, Most, Solution)
    ).

is_candidate(Found) :-
    functor(Found, solution, _),
    arg(6, Found, impure).

holds(Candidate, Mending, Most, Doubts) :-
    arg(3, Candidate, Cost),
    (   \+ \+ is_true(Candidate, Mending, Cost)
    ->  true
    ;   \+ distinguishes(Mending, proof),
        \+ \+ parsed_again(Candidate, Mending, Most, any, _, _),
        arg(1, Doubts, Others),
        nb_setarg(1, Doubts, [Candidate|Others]),
        fail
    ).

% An assumption is paid at its lowest price. So one that is assumed again, beyond reach, holds the
% parse to the proofs that assume it themselves.
is_true(Candidate, Mending, Cost) :-
    Candidate = solution(Nodes, Head, _, _, _, _, _, _, _, _),
    edit_arcs(Nodes, _, Children),
    ( distinguishes(Mending, answer) -> Literals = [] ; literals(Children, [], Literals) ),
    parsed_again(Candidate, Mending, Cost, assuming(Literals), Head, _).

resolved(Doubts, Mending, Most, Solution) :-
    arg(1, Doubts, Candidates),
    foldl(retry(Mending, Most), Candidates, []-[], Left-Proved),
    nb_setarg(1, Doubts, Left),
    sort(3, @=<, Proved, Cheapest),
    member(Solution, Cheapest).

retry(Mending, Most, Candidate, Left-Proved, Later) :-
    (   with_true_proof(Candidate, Mending, Most, Solution)
    ->  Later = Left-[Solution|Proved]
    ;   Later = [Candidate|Left]-Proved
    ).

% Solution has the candidate's answer and edits, and unless only answers count, its assumptions.
with_true_proof(Candidate, Mending, Most, Solution) :-
    Candidate = solution(Nodes, Head, _, Difs, Bound, Purity, Counts, Filter, Refusal, Defence),
    edit_arcs(Nodes, Arcs, Children),
    unknown_words(Head, Unknown),
    copy_term(Candidate, Copy),
    parsed_again(Copy, Mending, Most, each, Coded, Parse),
    with_unknown_words(Unknown, Coded-Parse, Answer-parse(Own, OwnDefence, Cost)),
    (   distinguishes(Mending, answer)
    ->  Answer = Head
    ;   literals(Children, Defence, Claimed),
        literals(Own, OwnDefence, Assumed),
        Answer = Head,
        forall(member(Literal, Claimed), \+ \+ memberchk(Literal, Assumed)),
        forall(member(Literal, Assumed), \+ \+ memberchk(Literal, Claimed))
    ),
    append(Own, [edits(Arcs)], Proved),
    Solution = solution(Proved, Head, Cost, Difs, Bound, Purity, Counts, Filter, Refusal, OwnDefence).

distinguishes(mending(_, _, _, Settings), Distinct) :-
    get_dict(distinct, Settings, Distinct).

literals(Nodes, Defence, Literals) :-
    proof_assumptions(defended(Defence, and(Nodes)), Set),
    maplist(arg(1), Set, Literals).

% A word that has stayed unbound differs from all others, so this binds it to a code of no character.
% Wanted is `any`, `each` explanation, or each answer that is found assuming(Literals).
parsed_again(Candidate, mending(Module:Goal, Variables, Mended, Settings), Most, Wanted, Answer, Parse) :-
    Candidate = solution(Nodes, Head, _, _, _, _, _, _, _, _),
    edit_arcs(Nodes, Arcs, _),
    edits_cost(Arcs, Edits),
    unknown_words(Head, Unknown),
    foldl(unknown_word, Unknown, 0x10FFFF, _),
    mended_words(Head, Sentence),
    phrase_goal(Goal, Body, _, _),
    copy_term(Variables-Body-Mended, Found-Again-Sentence),
    ( Most == none -> Left = none ; Left is (Most-Edits) + Most*1.0e-12 ),
    put_dict(_{repair: none, minimal: none, statistics: none, max_cost: Left, strategy: best_first}, Settings, Plain),
    catch(parse(Wanted, Module:phrase(Again, Sentence), Plain, Own, Defence, Paid), Ball, unless_refusal(Ball, Unknown)),
    Cost is Paid+Edits,
    compound_name_arguments(Answer, v, Found),
    Parse = parse(Own, Defence, Cost).

parse(Wanted, Module:Phrase, Settings, Nodes, Defence, Cost) :-
    (   Wanted == each
    ->  ( get_dict(distinct, Settings, answer) -> Own = Settings ; put_dict(distinct, Settings, explanation, Own) )
    ;   put_dict(_{distinct: answer, proof: assumptions}, Settings, Own)
    ),
    ( Wanted = assuming(Literals) -> copy_term(Literals, Labels) ; Labels = [] ),
    foldl(assumed_again(Module, Settings), Labels, Phrase, Goal),
    term_variables(Phrase, Variables),
    no_given(Given),
    found(task(Module, Variables, [Goal]), Own, Given, Solution),
    (   Solution = direct(Nodes, Cost)
    ->  Defence = []
    ;   Solution = solution(Nodes, Head, Cost, _, _, _, _, _, _, Defence),
        compound_name_arguments(Head, v, Variables)
    ).

assumed_again(Module, Settings, Literal, Goal, (Goal, abduce_body:'$assumed'(Module:Literal, Beyond))) :-
    get_dict(max_cost, Settings, Most),
    Beyond is 2*Most + 1.

mended_words(Head, Words) :-
    functor(Head, _, Last),
    arg(Last, Head, Words).

unknown_words(Head, Unknown) :-
    mended_words(Head, Words),
    term_variables(Words, Unknown).

unknown_word(Code, Code, Next) :-
    Next is Code-1.

with_unknown_words([], Term, Term) :-
    !.
with_unknown_words(Unknown, Term, Open) :-
    Words =.. [words|Unknown],
    mapsubterms(word_for_code(Words), Term, Open).

word_for_code(Words, Code, Word) :-
    integer(Code),
    Place is 0x110000-Code,
    Place > 0,
    arg(Place, Words, Word).

unless_refusal(Ball, Codes) :-
    \+ is_rejection(Ball),
    \+ ( Codes \== [], subsumes_term(error(type_error(_, _), _), Ball) ),
    throw(Ball).
