:- module(abduce_why_not,
          [ why_not/1                   % :Goal
          ]).
:- set_module(base(system)).
:- use_module('../source/declarations', [declared/2]).
:- use_module(edges, [chart_edges/4, written/2]).
:- use_module('../query/goal', [checked_goal/4, phrase_goal/4]).
:- use_module('../compile/hazards', [unvetted_goal/2]).
:- use_module('../compile/reach', [written_indicator/2]).
:- use_module('../query/options', [default_wishes/1]).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module('../proof/label', [characters/1]).
:- use_module('../query/query', [solution/4]).
:- use_module('../lattice', [lattice_phrase/3]).
:- use_module(library(apply), [convlist/3, exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, min_list/2, nth1/3]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- autoload(library(solution_sequences), [distinct/2, limit/2]).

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
    default_wishes(Wishes),
    put_dict(checks, Wishes, 0, Unchecked),
    copy_term(Qualified, Copy),
    (   once(solution(Copy, Wishes, _, Cost))
    ->  format('It has a proof, at cost ~w.~n', [Cost])
    ;   once(solution(Copy, Unchecked, Proof, Cost))
    ->  explain_refusal(Proof, Cost)
    ;   Goal = lattice_phrase(Body, Lattice, Words)
    ->  strip_module(Qualified, Module, _),
        explain_lattice(Module:Body, Lattice, Words, Wishes)
    ;   chart_edges(failures, Qualified, Wishes, Edges),
        explain_failure(Goal, Edges)
    ).

% The paths may be countless, so one stands for them all.
explain_lattice(Body, Lattice, Words, Wishes) :-
    copy_term(Body-Words, Copy-Said),
    (   once(solution(abduce_why_not:lattice_phrase(any_words, Lattice, Said), Wishes, _, _))
    ->  shown(Said, Text),
        format('No path has a parse. The cheapest spells ~w.~n', [Text]),
        why_not(phrase(Copy, Said))
    ;   var(Words)
    ->  format('No path leads from the start to a final state.~n')
    ;   format('No path spells these words.~n')
    ).

any_words --> [].
any_words --> [_], any_words.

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
        min_list(Lengths, Furthest)
    ->  (   only_tests_a_word(Edges, Furthest)
        ->  Left is Furthest+1
        ;   Left = Furthest
        ),
        explain_word(Input, Rest, Left, Edges, Stuck),
        include(is_no_word_near(Furthest), Stuck, Near)
    ;   Near = Stuck
    ),
    explain_literals(Near, Edges).

% As in `noun --> [W], { lookup(W) }`: a word that fails its test has not been passed.
only_tests_a_word(Edges, Furthest) :-
    Before is Furthest+1,
    once(( member(Taker, Edges), _{next: word(Word), used: true} :< Taker, var(Word),
           reached(Taker, Before) )),
    forall(( member(Edge, Edges), reached(Edge, Furthest) ), is_test(Edge)).

is_test(Edge) :-
    _{next: Next, in_grammar: false} :< Edge,
    ( Next = goal(_) ; Next = literal(_) ),
    !.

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
    is_test(Edge),
    (   reached(Edge, Here)
    ->  Here =< Left
    ;   true
    ).

explain_word(Input, Rest, Left, Edges, Stuck) :-
    length(After, Left),
    once(append(Before, After, Input)),
    length(Before, Read),
    Place is Read+1,
    (   Input \== [],
        characters(Input)
    ->  Unit = character
    ;   Unit = word
    ),
    (   After = [Word|_]
    ->  word_text(Unit, Word, Text),
        format('No parse gets past ~w ~d, ~w.~n', [Unit, Place, Text])
    ;   format('No parse is complete after the last ~w, number ~d.~n', [Unit, Read])
    ),
    findall(Expected, expected(Unit, Stuck, Left, Expected), Found),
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

expected(Unit, Stuck, Left, Text) :-
    member(Edge, Stuck),
    get_dict(next, Edge, word(Word)),
    reached(Edge, Left),
    (   var(Word)
    ->  any_word_text(Unit, Edge, Text)
    ;   word_text(Unit, Word, Text)
    ).

any_word_text(Unit, Edge, Text) :-
    (   get_dict(literal, Edge, head(_, _:Name/_, _))
    ->  format(string(Text), 'a ~w for ~q', [Unit, Name])
    ;   format(string(Text), 'a ~w', [Unit])
    ).

word_text(Unit, Word, Text) :-
    (   Unit == character,
        characters([Word])
    ->  string_codes(Character, [Word]),
        shown(Character, Text)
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
    findall(Caller, ( member(Edge, Edges), \+ was_used(Edge), get_dict(caller, Edge, Caller) ), All),
    sort(All, Callers),
    exclude(is_numbered(Callers), Stuck, Deepest),
    (   Deepest == [], Stuck \== []
    ->  Culprits = Stuck
    ;   Culprits = Deepest
    ),
    findall(Cause, limit(20, distinct(Cause, ( member(Edge, Culprits), cause(Edge, Cause) ))), Causes),
    forall(member(Cause, Causes), format('~w~n', [Cause])),
    (   Causes == [],
        \+ ( member(Edge, Edges), reached(Edge, _) )
    ->  format('No proof: a unification, a dif/2 or the order of reuse refuses each.~n')
    ;   true
    ).

is_numbered(Numbers, Edge) :-
    get_dict(number, Edge, Number),
    ord_memberchk(Number, Numbers).

cause(Edge, Text) :-
    _{next: Next, literal: Literal} :< Edge,
    wanted(Next, Wanted, Format),
    shown(Wanted, Shown),
    rule_text(Literal, Rule),
    format(string(Text), Format, [Shown, Rule]).

wanted(literal(Literal), Literal, 'Nothing proves ~w in a way that lets ~w go on.').
wanted(goal(Goal), Goal, 'The goal ~w stops ~w.') :-
    Goal \= copy_term_nat(_, _).        % that is how a lambda begins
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
    written_indicator(Module:Name/Arity, _:Indicator),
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
