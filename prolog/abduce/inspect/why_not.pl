:- module(abduce_why_not,
          [ why_not/1                   % :Goal
          ]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(edges, [chart_edges/4, written/2]).
:- use_module('../query/goal', [checked_goal/4, phrase_goal/4]).
:- use_module('../compile/hazards', [unvetted_goal/2]).
:- use_module('../query/options', [options_wishes/3]).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module('../query/query', [solution/4]).
:- use_module(library(apply), [convlist/3, exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, min_list/2, nth1/3]).
:- autoload(library(solution_sequences), [limit/2]).

/** <module> Why a goal has no proof
*/

:- meta_predicate why_not(:).

%!  why_not(:Goal:callable) is det.
%
%   Writes to the current output why Goal has no proof: the constraint or
%   negation that refused its best candidate, or the furthest word that was
%   reached and what was expected there, or the literals that nothing proves.

why_not(Qualified) :-
    checked_goal(Qualified, _, Goal, _),
    options_wishes([], _, Wishes),
    put_dict(checks, Wishes, 0, Unchecked),
    copy_term(Qualified, Copy),
    (   once(solution(Copy, Wishes, _, Cost))
    ->  format('It has a proof, at cost ~w.~n', [Cost])
    ;   once(solution(Copy, Unchecked, Proof, Cost))
    ->  explain_refusal(Proof, Cost)
    ;   chart_edges(failures, Qualified, [], Edges),
        explain_failure(Goal, Edges)
    ).

explain_refusal(refused(Reason, Proof), Cost) :-
    proof_assumptions(Proof, Set),
    maplist(arg(1), Set, Literals),
    copy_term_nat(Reason-Literals, Shown-Assumed),
    numbervars(Shown-Assumed, 0, _),
    listed(Assumed, 'nothing', List),
    format('Every proof is refused. The cheapest, at cost ~w, assumes ~w.~n', [Cost, List]),
    explain_reason(Shown).

explain_reason(negation(Wrapped)) :-
    unvetted_goal(Wrapped, Qualified),
    strip_module(Qualified, _, Negation),
    written(Negation, Text),
    format('That contradicts ~w.~n', [Text]).
explain_reason(constraint(Module, Number)) :-
    findall(Goal-Place, declared(Module, inconsistent(Goal, Place)), All),
    nth1(Number, All, Goal-Place),
    numbervars(Goal, 0, _),
    written(Goal, Text),
    place_text(Place, Where),
    format('That proves what is declared inconsistent: ~w~w~n', [Text, Where]).

explain_failure(Goal, Edges) :-
    exclude(was_used, Edges, Stuck),
    (   phrase_goal(Goal, _, Input, Rest),
        is_list(Input),
        convlist(reached, Edges, Lengths),
        min_list(Lengths, Left)
    ->  explain_word(Input, Rest, Left, Edges, Stuck)
    ;   true
    ),
    (   var(Left)
    ->  Near = Stuck
    ;   include(is_no_word_near(Left), Stuck, Near)
    ),
    explain_literals(Near, Edges).

was_used(Edge) :-
    (   get_dict(used, Edge, true)
    ->  true
    ;   get_dict(next, Edge, done)
    ).

reached(Edge, Left) :-
    get_dict(to, Edge, Input),
    is_list(Input),
    length(Input, Left).

% A test on the word just read, or at the furthest point.
is_no_word_near(Left, Edge) :-
    get_dict(next, Edge, Next),
    (   Next = goal(_)
    ;   Next = literal(_),
        get_dict(in_grammar, Edge, false)
    ),
    (   reached(Edge, Here)
    ->  Here =< Left
    ;   true
    ),
    !.

explain_word(Input, Rest, Left, Edges, Stuck) :-
    length(After, Left),
    once(append(Before, After, Input)),
    length(Before, Read),
    Place is Read+1,
    (   After = [Word|_]
    ->  shown(Word, Text),
        format('No parse gets past word ~d, ~w.~n', [Place, Text])
    ;   format('No parse is complete after the last word, number ~d.~n', [Read])
    ),
    findall(Expected, expected(Stuck, Left, Expected), Found),
    sort(Found, Sorted),
    (   Rest == [],
        After \== [],
        could_end(Edges, Left)
    ->  append(Sorted, ['the end of the input'], All)
    ;   All = Sorted
    ),
    (   All == []
    ->  true
    ;   atomic_list_concat(All, ', ', List),
        format('Expected there: ~w.~n', [List])
    ).

expected(Stuck, Left, Text) :-
    member(Edge, Stuck),
    get_dict(next, Edge, word(Word)),
    reached(Edge, Left),
    (   var(Word)
    ->  Text = "any word"
    ;   shown(Word, Text)
    ).

could_end(Edges, Left) :-
    member(Goal, Edges),
    _{literal: goal, number: Number} :< Goal,
    member(Edge, Edges),
    _{next: done, caller: Number} :< Edge,
    reached(Edge, Left),
    !.

% A literal whose own rules got stuck further down is no cause.
explain_literals(Stuck, Edges) :-
    findall(Caller, ( member(Edge, Edges), \+ was_used(Edge), get_dict(caller, Edge, Caller) ), Callers),
    exclude(is_numbered(Callers), Stuck, Deepest),
    (   Deepest == [], Stuck \== []
    ->  convlist(cause, Stuck, Found)
    ;   convlist(cause, Deepest, Found)
    ),
    list_to_set(Found, Causes),
    forall(limit(20, member(Cause, Causes)), format('~w~n', [Cause])),
    (   Causes == [],
        \+ ( member(Edge, Edges), reached(Edge, _) )
    ->  format('No proof: a unification, a dif/2 or the order of reuse refuses each.~n')
    ;   true
    ).

is_numbered(Numbers, Edge) :-
    get_dict(number, Edge, Number),
    memberchk(Number, Numbers).

cause(Edge, Text) :-
    _{next: Next, literal: Literal} :< Edge,
    wanted(Next, Wanted, Format),
    shown(Wanted, Shown),
    rule_text(Literal, Rule),
    format(string(Text), Format, [Shown, Rule]).

wanted(literal(Literal), Literal, 'Nothing proves ~w in a way that lets ~w go on.').
wanted(goal(Goal), Goal, 'The goal ~w stops ~w.').
wanted(word(Word), Word, 'The word ~w is missing for ~w.').

rule_text(goal, "the query").
rule_text(part, "its rule").
rule_text(head(_, Module:Name/Arity, Number), Text) :-
    functor(Head, Name, Arity),
    (   nth_clause(Module:Head, Number, Clause),
        clause_property(Clause, file(File)),
        clause_property(Clause, line_count(Line))
    ->  place_text(File:Line, Where)
    ;   Where = ""
    ),
    (   predicate_property(Module:Head, non_terminal)
    ->  Written is Arity-2,
        Indicator = Name//Written
    ;   Indicator = Name/Arity
    ),
    format(string(Text), 'clause ~d of ~q~w', [Number, Indicator, Where]).

place_text(unknown, "").
place_text(File:Line, Text) :-
    file_base_name(File, Base),
    format(string(Text), ' (~w:~d)', [Base, Line]).

shown(Term, Text) :-
    copy_term_nat(Term, Copy),
    numbervars(Copy, 0, _, [singletons(true)]),
    written(Copy, Text).

listed([], Nothing, Nothing).
listed([Term|Terms], _, List) :-
    maplist(written, [Term|Terms], Texts),
    atomic_list_concat(Texts, ', ', List).
