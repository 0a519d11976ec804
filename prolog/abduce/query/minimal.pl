:- module(abduce_minimal,
          [ is_minimal/4,               % +Earlier, +Pattern, +Answer, +Proof
            rules_out/3,                % +Pattern, +Earlier, +Later
            restricts/2                 % +Term, +Dif
          ]).
:- set_module(base(system)).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module(library(apply), [convlist/3, include/3]).
:- use_module(library(lists), [member/2, select/3]).

/** <module> Minimal explanations
*/

%!  is_minimal(+Earlier:compound, +Pattern, +Answer, +Proof:compound) is semidet.
%
%   No earlier solution had the same Answer, pending difs included, with its assumptions
%   that match Pattern all in Proof. Earlier starts as earlier([]), and keeps this one.

is_minimal(Earlier, Pattern, Answer, Proof) :-
    proof_assumptions(Proof, Set),
    copy_term(Answer-Set, Plain-Bare, Difs),
    essence(Pattern, outline(Plain, Difs, Bare), Solution),
    arg(1, Earlier, Kept),
    \+ ( member(Other, Kept), is_within(Other, Solution) ),
    nb_setarg(1, Earlier, [Solution]),
    arg(1, Earlier, Cell),
    nb_linkarg(2, Cell, Kept).

%!  rules_out(+Pattern, +Earlier:compound, +Later:compound) is semidet.
%
%   The same test on two solutions. Each is outline(Answer, Difs, Assumptions).

rules_out(Pattern, Earlier, Later) :-
    essence(Pattern, Earlier, Fewer),
    essence(Pattern, Later, More),
    is_within(Fewer, More).

essence(Pattern, outline(Answer, Difs, Set), (Answer-Pending)-Literals) :-
    convlist(matching(Pattern), Set, Literals),
    include(restricts(Answer), Difs, Pending).

%!  restricts(+Term, +Dif:callable) is semidet.
%
%   Dif depends on the variables of Term alone. With any other it can always be met.

restricts(Term, Dif) :-
    ( Dif = dif(Left, Right) -> unifiable(Left, Right, Open) ; Open = Dif ),
    term_variables(Term, Own),
    term_variables(Term-Open, All),
    All == Own.

matching(Pattern, $(Literal, _), Literal) :-
    strip_module(Literal, _, Plain),
    subsumes_term(Pattern, Plain).

is_within(Answer-Fewer, Other-More) :-
    Answer =@= Other,
    matches(Fewer, More, Matched),
    Other-Matched =@= Answer-Fewer.

matches([], _, []).
matches([Literal|Literals], Candidates, [Match|Matches]) :-
    select(Match, Candidates, Others),
    Match =@= Literal,
    matches(Literals, Others, Matches).
