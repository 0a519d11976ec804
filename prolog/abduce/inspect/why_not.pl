:- module(abduce_why_not,
          [ why_not/1,                  % :Goal
            findings/2                  % +Goal, -Findings
          ]).
:- set_module(base(system)).
:- use_module('../source/declarations', [declared/2]).
:- use_module('../direct/probes', [loose_proof/2, words_ahead/3, words_read/3]).
:- use_module(edges, [chart_edges/4, written/2]).
:- use_module('../query/goal', [checked_goal/4, phrase_goal/4]).
:- use_module('../compile/hazards', [ unvetted_goal/2]).
:- use_module('../compile/reach', [reached_predicates/2, rule_body/2, written_indicator/2]).
:- use_module('../query/options', [default_settings/1]).
:- use_module('../proof/contents', [proof_assumptions/2]).
:- use_module('../proof/defence', [negated_in/2, reached_body/2]).
:- use_module('../proof/label', [characters/1]).
:- use_module('../query/query', [solution/4]).
:- use_module('../lattice', [lattice_phrase/3]).
:- use_module(library(apply), [convlist/3, exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, min_list/2, nth1/3]).
:- autoload(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(terms), [mapsubterms/3]).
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
    findings(Qualified, Findings),
    forall(member(_-Text, Findings), format('~w~n', [Text])).

%!  findings(+Goal:compound, -Findings:list(pair)) is det.
%
%   Each is Reason-Text, where Reason is as in why_not/2.

findings(Qualified, Findings) :-
    phrase(explain(Qualified), Findings).

say(Reason, Format, Arguments) -->
    { format(string(Text), Format, Arguments) },
    [Reason-Text].

explain(Qualified) -->
    { checked_goal(Qualified, Module, Goal, _),
      default_settings(Settings),
      put_dict(checks, Settings, 0, Unchecked),
      copy_term(Qualified, Copy)
    },
    (   { once(solution(Copy, Settings, _, Cost)) }
    ->  say(proved(Cost), 'It has a proof, at cost ~w.', [Cost])
    ;   { once(solution(Copy, Unchecked, Proof, Cost)) }
    ->  explain_refusal(Proof, Cost)
    ;   { Goal = lattice_phrase(Body, Lattice, Words) }
    ->  explain_lattice(Module:Body, Lattice, Words, Settings)
    ;   explain_absence(Module:Goal, Qualified, Settings),
        explain_obstacle(Module:Goal)
    ).

% A chart that shows its failures is quadratic on right recursion, where Prolog is linear. So it
% gets edges in proportion to the input, and more only if Prolog cannot finish either.
explain_absence(Module:Goal, Qualified, Settings) -->
    { phrase_goal(Goal, Body, Input, _),
      is_list(Input),
      length(Input, Length),
      MostEdges is 100 000 + 20*Length,
      put_dict(max_edges, Settings, MostEdges, Bounded)
    },
    (   { catch(chart_edges(failures, Qualified, Bounded, Edges), error(resource_error(_), _), fail) }
    ->  explain_failure(Module:Goal, Edges)
    ;   { words_read(Module:Body, Input, Read) },
        explain_further(Module:Body, Input, Read)
    ),
    !.
explain_absence(Goal, Qualified, Settings) -->
    { chart_edges(failures, Qualified, Settings, Edges) },
    explain_failure(Goal, Edges).

explain_obstacle(Goal) -->
    (   { loose_proof(Goal, Obstacle) }
    ->  { obstacle_text(Obstacle, Text) },
        say(Obstacle, '~w', [Text])
    ;   []
    ).

obstacle_text(occurs_check, 'Prolog proves it, but only by making a cyclic term, which the occurs check refuses.').
obstacle_text(dif, 'It would have a proof but for dif/2.').

% The paths may be countless, so one stands for them all.
explain_lattice(Body, Lattice, Words, Settings) -->
    { copy_term(Body-Words, Copy-Said) },
    (   { once(solution(abduce_why_not:lattice_phrase(any_words, Lattice, Said), Settings, _, _)) }
    ->  { shown(Said, Text) },
        say(cheapest_path(Said), 'No path has a parse. The cheapest spells ~w.', [Text]),
        explain(system:phrase(Copy, Said))
    ;   { var(Words) }
    ->  say(no_path, 'No path leads from the start to a final state.', [])
    ;   say(no_path, 'No path spells these words.', [])
    ).

:- public any_words//0.

any_words --> [].
any_words --> [_], any_words.

explain_refusal(refused(Reason, Proof), Cost) -->
    { proof_assumptions(Proof, Set),
      maplist(arg(1), Set, Literals),
      copy_term_nat(Reason-Literals, Shown-Assumed),
      numbervars(Shown-Assumed, 0, _),
      listed(Assumed, 'nothing', List)
    },
    say(refused(Cost, Literals), 'Every proof is refused. The cheapest, at cost ~w, assumes ~w.',
        [Cost, List]),
    explain_reason(Reason, Shown).

explain_reason(negation(Wrapped), negation(Numbered)) -->
    { maplist(plain_goal, [Wrapped, Numbered], [Negation, Shown]),
      written(Shown, Text)
    },
    say(contradicts(Negation), 'That contradicts ~w.', [Text]),
    { unvetted_goal(Wrapped, Qualified), strip_module(Qualified, Module, \+ Goal) },
    explain_defence(Module:Goal).
explain_reason(constraint(Module, Number), _) -->
    { findall(Goal-Place, declared(Module, inconsistent(Goal, Place)), All),
      nth1(Number, All, Goal-Place),
      copy_term(Goal, Shown),
      numbervars(Shown, 0, _),
      written(Shown, Text),
      place_text(Place, Where)
    },
    say(inconsistent(Goal), 'That proves what is declared inconsistent: ~w~w', [Text, Where]),
    explain_defence(Module:Goal).

% Only under a further negation could one more assumption help.
explain_defence(Check) -->
    { findall(Negated, ( reached_body(Check, Body), negated_in(Body, _:Negated) ), All),
      findall(Shown, limit(5, distinct(Shown, ( member(Each, All), shown(Each, Shown) ))), Texts),
      atomic_list_concat(Texts, ' or ', List)
    },
    (   { All == [] }
    ->  []
    ;   say(no_defence(All), 'No defence helps: what the check offers does not prove ~w, or fails another check.', [List])
    ).

plain_goal(Wrapped, Goal) :-
    unvetted_goal(Wrapped, Qualified),
    strip_module(Qualified, _, Goal).

explain_failure(Module:Goal, Edges) -->
    { exclude(was_used, Edges, Stuck) },
    (   { phrase_goal(Goal, Body, Input, Rest),
          is_list(Input)
        }
    ->  { convlist(reached, Edges, Lengths),
          length(Input, Length),
          min_list([Length|Lengths], Furthest),
          ( Lengths == [] -> Near = Stuck ; include(is_no_word_near(Furthest), Stuck, Near) ),
          (   only_tests_a_word(Edges, Furthest)
          ->  Left is Furthest+1,
              Tests = Near
          ;   Left-Tests = Furthest-[]
          )
        },
        (   { further_in_prolog(Module:Body, Input, Left, Stuck, Read) }
        ->  explain_further(Module:Body, Input, Read)
        ;   explain_word(Module:Body, Input, Rest, Left, Edges, Stuck-Tests)
        )
    ;   { Near = Stuck }
    ),
    explain_literals(Near, Edges).

% A goal that Prolog runs may have read on before it failed.
further_in_prolog(Body, Input, Left, Stuck, Read) :-
    once(( member(Edge, Stuck), is_test(Edge) )),
    words_read(Body, Input, Read),
    length(Input, Length),
    Read > Length-Left.

explain_further(Body, Input, Read) -->
    { length(Before, Read),
      append(Before, After, Input),
      unit_of(Input, Unit),
      (   words_ahead(Body, Before, Ahead)
      ->  include(ground, Ahead, Known),
          sort(Known, Expected)
      ;   Expected = []
      ),
      maplist(word_text(Unit), Expected, Texts)
    },
    say_stop(Unit, Read, After, Expected, Texts).

unit_of(Input, Unit) :-
    (   Input \== [],
        characters(Input)
    ->  Unit = character
    ;   Unit = word
    ).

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

explain_word(Body, Input, Rest, Left, Edges, Stuck-Tests) -->
    { length(After, Left),
      once(append(Before, After, Input)),
      length(Before, Read),
      unit_of(Input, Unit),
      findall(Text-Word,
              (   expected(Unit, Stuck-Tests, After, Word, Text)
              ;   expected_before_cut(Body, Before, Word),
                  word_text(Unit, Word, Text)
              ),
              Found),
      sort(1, @<, Found, Sorted),
      pairs_keys_values(Sorted, Texts, Words),
      msort(Words, Expected),
      (   Rest == [],
          After \== [],
          could_end(Edges, Left)
      ->  append(Texts, ['the end of the input'], All)
      ;   All = Texts
      )
    },
    say_stop(Unit, Read, After, Expected, All).

say_stop(Unit, Read, After, Expected, All) -->
    { stop_text(Unit, Read, After, Stop),
      atomic_list_concat(All, ', ', List)
    },
    (   { All == [] }
    ->  say(stopped(Read, Expected), '~w', [Stop])
    ;   say(stopped(Read, Expected), '~w~nExpected there: ~w.', [Stop, List])
    ).

stop_text(Unit, Read, After, Stop) :-
    (   After = [Word|_]
    ->  word_text(Unit, Word, Text),
        Place is Read+1,
        format(string(Stop), 'No parse gets past ~w ~d, ~w.', [Unit, Place, Text])
    ;   format(string(Stop), 'No parse is complete after the last ~w, number ~d.', [Unit, Read])
    ).

expected(Unit, _-Tests, [Given|_], Word, Text) :-
    member(Edge, Tests),
    would_pass(Edge, Given, Word),
    word_text(Unit, Word, Text).
expected(Unit, Stuck-_, After, Word, Text) :-
    length(After, Left),
    member(Edge, Stuck),
    get_dict(next, Edge, word(Word)),
    reached(Edge, Left),
    (   var(Word)
    ->  any_word_text(Unit, Edge, Text)
    ;   word_text(Unit, Word, Text)
    ).

% A condition, or what stands before a cut, leaves no edge when it fails.
expected_before_cut(Module:Body, Before, Word) :-
    reached_predicates(Module:phrase(Body, _), Reached),
    once(( member(Indicator, Reached), rule_body(Indicator, Rule), sub_term(Part, Rule), commits(Part) )),
    words_ahead(Module:Body, Before, Ahead),
    member(Word, Ahead),
    ground(Word).

commits(Part) :-
    nonvar(Part),
    memberchk(Part, [!, (_ -> _), (_ *-> _)]).

% A lexicon is asked again with the word left open. It may be endless, or need to know the word.
would_pass(Edge, Given, Word) :-
    _{next: Next, module: Module} :< Edge,
    (   Next = literal(Test)
    ;   Next = goal(Lookup),
        ( Lookup = member(_, List) ; Lookup = memberchk(_, List) ),
        is_list(List),
        arg(1, Lookup, Entry),
        Test = lists:member(Entry, List)
    ),
    mapsubterms(opened(Given, Word), Test, Open),
    Open \== Test,
    default_settings(Defaults),
    put_dict(_{assumes: 0, distinct: answer, max_edges: 10000}, Defaults, Settings),
    catch(limit(100, solution(Module:Open, Settings, _, _)), error(_, _), fail),
    ground(Word),
    Word \== Given.

opened(Given, Word, Term, Word) :-
    Term == Given.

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
explain_literals(Stuck, Edges) -->
    { findall(Caller, ( member(Edge, Edges), \+ was_used(Edge), get_dict(caller, Edge, Caller) ), All),
      sort(All, Callers),
      exclude(is_numbered(Callers), Stuck, Deepest),
      (   Deepest == [], Stuck \== []
      ->  Culprits = Stuck
      ;   Culprits = Deepest
      ),
      findall(Reason-Text,
              limit(20, distinct(Text, ( member(Edge, Culprits), cause(Edge, Reason, Text) ))),
              Causes)
    },
    (   { Causes == [],
          \+ ( member(Edge, Edges), reached(Edge, _) )
        }
    ->  say(mismatch, 'No proof: a unification, a dif/2 or the order of reuse refuses each.', [])
    ;   Causes
    ).

is_numbered(Numbers, Edge) :-
    get_dict(number, Edge, Number),
    ord_memberchk(Number, Numbers).

cause(Edge, unproved(Unproved), Text) :-
    _{next: Next, literal: Literal} :< Edge,
    wanted(Next, Wanted, Format),
    ( Next = word(_) -> Unproved = [Wanted] ; Unproved = Wanted ),
    shown(Wanted, Shown),
    rule_text(Literal, Rule),
    format(string(Text), Format, [Shown, Rule]).

wanted(literal(A = B), A = B, 'The unification ~w fails in ~w.') :-
    !.
wanted(literal(dif(A, B)), dif(A, B), 'The constraint ~w fails in ~w.') :-
    !.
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
