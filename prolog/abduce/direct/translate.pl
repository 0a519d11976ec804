:- module(abduce_translate,
          [ rule_code/7,                % +Rule, +Variant, +Source, +Cut, -Head, -Nodes, -Code
            items_code//5,              % +Items, +Variant, +Cut, -Code, ?Nodes
            shown_literal/4             % +Viewer, +Module, +Literal, -Shown
          ]).
:- set_module(base(system)).
:- use_module('../compile/hazards', [inlined_goal/2]).
:- use_module('../compile/reach', [called_goal/2]).
:- use_module('../compile/runtime', [sees/4]).
:- use_module(library(apply), [foldl/5, include/3]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(occurs), [contains_var/2, occurrences_of_var/3]).

/** <module> From the items of a clause to a Prolog clause that also builds its proof

The items are those that the chart's steps are made from, so the proof has the
same nodes. Nodes is a difference list. A variant is variant(Shape, Viewer,
InGrammar). If Shape is `assumptions`, Nodes has no proof, but only the terms
that a unification without the occurs check may have made cyclic. Two more
shapes have no nodes at all: `without_difs`, and `lookahead`, in which tests on
the next word pass, and no cut commits once a rule has reached that word.

The grammar rules list callee(Key, Variant, Goal, Arguments) for each call,
whose Goal is still to be bound, and its Arguments end in the two for Nodes.
*/

%!  rule_code(+Rule:compound, +Variant:compound, +Source, +Cut:callable, -Head:callable,
%!            -Nodes:pair, -Code:pair) is semidet.
%
%   Code is Body-Callees. Source is Module-Term, with the term that the node of
%   this clause shows. Fails if its first words can never match.

rule_code(rule(_, Number, Head, Items), Variant, Module-Source, Commit, Head, Nodes-Tail, Body-Callees) :-
    into_head(Items),
    Variant = variant(Shape, Viewer, _),
    (   Shape == lookahead
    ->  Cut = ( abduce_direct_steps:has_guessed -> true ; Commit )
    ;   Cut = Commit
    ),
    (   Shape == assumptions
    ->  repeated_variables(Head, Repeated),
        append(Repeated, Children, Own),
        End = Tail
    ;   ( Number == 0 ; Shape \== full )
    ->  Own-End = Children-Tail
    ;   shown_literal(Viewer, Module, Head, Literal),
        Own-End = [rule(Literal, Children, Source)|Tail]-[]
    ),
    append(Tests, Rest, Items),
    \+ ( Rest = [Next|_], is_test(Next) ),
    !,
    phrase(( items_code(Tests, Variant, Cut, First, Children-Between),
             items_code(Rest, Variant, Cut, Last, Between-End)
           ), Callees),
    conjoin(Nodes = Own, Last, Later),
    conjoin(First, Later, Plain),
    ( passes_argument_twice(Head, Callees) -> Body = (Plain, true) ; Body = Plain ).

% In a last call, SWI-Prolog 9 and 10 may make two variables of an argument that was `_`.
passes_argument_twice(Head, Callees) :-
    member(callee(_, _, _, Arguments), Callees),
    append(_, [Variable|Later], Arguments),
    var(Variable),
    member(Again, Later),
    Again == Variable,
    contains_var(Variable, Head),
    !.

% Prolog indexes words only in the head.
into_head(Items) :-
    (   Items = [word(Word, List, Rest)|Later]
    ->  unify_with_occurs_check(List, [Word|Rest]),
        into_head(Later)
    ;   Items = [pass(List, Rest)|Later]
    ->  unify_with_occurs_check(List, Rest),
        into_head(Later)
    ;   Items = [aside(_)|Later]
    ->  into_head(Later)
    ;   true
    ).

% A clause that fails one of these builds no node.
is_test(Item) :-
    functor(Item, Kind, _),
    memberchk(Kind, [word, pass, unify, aside, show, run, test, guard, cut]).

repeated_variables(Head, Repeated) :-
    term_variables(Head, Variables),
    include(is_repeated(Head), Variables, Repeated).

is_repeated(Head, Variable) :-
    occurrences_of_var(Variable, Head, Count),
    Count > 1.

%!  shown_literal(+Viewer:atom, +Module:atom, +Literal:callable, -Shown:callable) is det.

shown_literal(Viewer, Module, Literal, Shown) :-
    functor(Literal, Name, Arity, _),
    (   ( Viewer == Module ; sees(Viewer, Module, Name, Arity) )
    ->  Shown = Literal
    ;   Shown = Module:Literal
    ).

conjoin(First, Second, Both) :-
    (   First == true
    ->  Both = Second
    ;   Second == true
    ->  Both = First
    ;   Both = (First, Second)
    ).

%!  items_code(+Items:list, +Variant:compound, +Cut:callable, -Code:callable, ?Nodes:pair)// is det.

items_code([], _, _, true, Nodes-Nodes) -->
    [].
items_code([Item|Items], Variant, Cut, Code, Nodes-Tail) -->
    (   item_code(Item, Variant, Cut, First, Nodes-Between)
    ->  []
    ;   { First = abduce_direct_steps:give_up, Nodes = Between }
    ),
    items_code(Items, Variant, Cut, Rest, Between-Tail),
    { conjoin(First, Rest, Code) }.

% Fails for what only the chart can do. A node is known before its goal runs, so it costs no goal.
item_code(word(Word, List, Rest), Variant, _, Code, Nodes-Tail) -->
    { unification(List, [Word|Rest], Variant, Code, Nodes-Between),
      (   Variant = variant(_, _, true)
      ->  shown(word(Word), Variant, Between-Tail)
      ;   Between = Tail
      )
    }.
item_code(pass(A, B), Variant, _, Code, Nodes) --> { unification(A, B, Variant, Code, Nodes) }.
item_code(hint(A, B), Variant, _, Code, Nodes) --> { unification(A, B, Variant, Code, Nodes) }.
item_code(unify(A, B), Variant, _, Code, Nodes) --> { unification(A, B, Variant, Code, Nodes) }.
item_code(dif(_, _), variant(without_difs, _, _), _, true, Nodes-Nodes) --> [].
item_code(Item, variant(lookahead, _, _), _, abduce_direct_steps:tolerantly(Goal), Nodes-Nodes) -->
    { Item = run(Vetted) ; Item = negation(Vetted, _) ; Item = test(Vetted, _) },
    { inlined_goal(Vetted, Goal) }.
item_code(dif(A, B), _, _, dif:dif(A, B), Nodes-Nodes) --> [].
item_code(show(Node), Variant, _, true, Nodes) --> { shown(Node, Variant, Nodes) }.
item_code(aside(Node), Variant, _, true, Nodes-Tail) -->
    { Variant = variant(_, _, true) -> Nodes = Tail ; shown(Node, Variant, Nodes-Tail) }.
item_code(cut, _, Cut, Cut, Nodes-Nodes) --> [].
item_code(list(List), _, _, abduce_direct_steps:may_be_list(List), Nodes-Nodes) --> [].
item_code(run(Vetted), _, _, Code, Nodes-Nodes) -->
    { inlined_goal(Vetted, Goal),
      ( makes_atoms(Goal) -> Code = (Goal, abduce_direct_steps:count_atoms) ; Code = Goal )
    }.
item_code(choice(Goal), _, _, Goal, Nodes-Nodes) --> [].
item_code(test(Vetted, _), _, _, Goal, Nodes-Nodes) --> { inlined_goal(Vetted, Goal) }.
item_code(negation(Vetted, _), _, _, Goal, Nodes-Nodes) --> { inlined_goal(Vetted, Goal) }.
item_code(guard(Choice, Vetted), variant(Shape, _, _), Cut, Code, Nodes-Nodes) -->
    {   inlined_goal(Vetted, Module:(Guard, true ; _))
    ->  with_cut(Module:Guard, Shape-Cut, Code)
    ;   ( Shape == lookahead -> Guard = abduce_direct_steps:tolerantly(Vetted) ; Guard = Vetted ),
        Code = ( abduce_direct_steps:guard_solutions(Guard, Choice, Commits, Solutions),
                 ( Commits == true -> Cut ; true ),
                 lists:member(Guard, Solutions)
               )
    }.
item_code(penalty(Price), _, _, abduce_direct_steps:pay(Price), Nodes-Nodes) --> [].
item_code(missing(Price), _, _, abduce_direct_steps:pay(Price), Nodes-Nodes) --> [].
item_code(param(Name, Price), _, _, Goal, Nodes-Nodes) -->
    {   Name = formula(Owner, Module, Cost)
    ->  Goal = abduce_costs:literal_price_in(Owner, Module, Cost, Price)
    ;   Goal = abduce_direct_steps:look_up(Name, Price)
    }.
item_code(call(Key, Literal), Variant, _, Goal, Nodes) -->
    callee(Key, Literal, false, Variant, Goal, Nodes).
item_code(chained(Style, Key, Literal), Variant, _, Goal, Nodes) -->
    { in_grammar(Style, Variant, InGrammar) },
    callee(Key, Literal, InGrammar, Variant, Goal, Nodes).
item_code(via(Style, Closure, Needed, Arguments), variant(Shape, Viewer, _), _,
          abduce_direct_code:call_closure(Style, Closure, Needed, Arguments, variant(Shape, Viewer, InGrammar),
                                          Nodes, Tail), Nodes-Tail) -->
    { Style == grammar -> InGrammar = true ; InGrammar = false }.
item_code(or(Branches, Lists), variant(Shape, Viewer, Outer), _, Code, Nodes) -->
    {   Lists = lists(Style, Own, Given)
    ->  in_grammar(Style, variant(Shape, Viewer, Outer), InGrammar),
        Own = S0-S,
        Given = List-Rest,
        same(S0, List, Start),
        same(S, Rest, End),
        conjoin(Start, End, Joined)
    ;   InGrammar-Joined = false-true
    },
    foldl(branch_code(variant(Shape, Viewer, InGrammar), Nodes), Branches, Codes),
    { disjunction(Codes, Choice),
      (   member(Items, Branches), member(Item, Items), ( Item == cut ; Item = guard(_, _) )
      ->  conjoin(Joined, call(Choice), Code)
      ;   conjoin(Joined, Choice, Code)
      )
    }.
item_code(assume(Proved, Module, Literal, Price, _), Variant, _, Code, Nodes) -->
    { Variant = variant(_, Viewer, _),
      shown_literal(Viewer, Module, Literal, Shown),
      (   Proved = items(Items)
      ->  Branches = [[or([Items], none)]]
      ;   Proved = call(_, _)
      ->  Branches = [[Proved]]
      ;   Branches = []
      )
    },
    item_code(or([[run(abduce_direct_steps:assume(Shown, Price)), show(assumed(Shown, Price))]|Branches], none),
              Variant, !, Code, Nodes).
item_code(island(Items), Variant, Cut, Code, Nodes) --> items_code(Items, Variant, Cut, Code, Nodes).
item_code(overt(Item), Variant, Cut, Code, Nodes) --> items_code([Item], Variant, Cut, Code, Nodes).
item_code(opaque(Item), Variant, Cut, Code, Nodes) --> items_code([Item], Variant, Cut, Code, Nodes).
item_code(conjunct(Item), Variant, Cut, Code, Nodes) --> items_code([Item], Variant, Cut, Code, Nodes).

% These can make an atom that is longer than any of their arguments.
makes_atoms(Body) :-
    called_goal(user:Body, _:Goal),
    functor(Goal, Name, _, _),
    memberchk(Name, [atom_concat, atomic_list_concat, atomic_concat, concat_atom, format, term_to_atom]),
    !.

in_grammar(grammar, _, true).
in_grammar(plain, variant(_, _, InGrammar), InGrammar).

shown(Node, variant(Shape, _, _), Nodes-Tail) :-
    (   Shape == full
    ->  Nodes = [Node|Tail]
    ;   Nodes = Tail
    ).

same(A, B, Code) :-
    (   A == B
    ->  Code = true
    ;   Code = (A = B)
    ).

unification(A, B, variant(Shape, _, _), Code, Nodes-Tail) :-
    same(A, B, Code),
    (   ( Shape \== assumptions ; Code == true ; atomic(B) )
    ->  Nodes = Tail
    ;   Nodes = [A|Tail]
    ).

callee(Key, Literal, InGrammar, variant(Shape, Viewer, _), Goal, Nodes-Tail) -->
    { (   compound(Literal)
      ->  compound_name_arguments(Literal, _, Own)
      ;   Own = []
      ),
      append(Own, [Nodes, Tail], Arguments)
    },
    [callee(Key, variant(Shape, Viewer, InGrammar), Goal, Arguments)].

branch_code(Variant, Nodes-Tail, Items, Code) -->
    items_code(Items, Variant, !, Own, Found-Tail),
    { Code = (Nodes = Found, Own) }.

disjunction([Code], Code) :-
    !.
disjunction([Code|Codes], (Code ; Others)) :-
    disjunction(Codes, Others).

with_cut(Goal, Way, Code) :-
    (   Way = _-(!)
    ->  Code = Goal
    ;   strip_module(Goal, Module, Plain),
        cut_replaced(Plain, Module, Way, Code)
    ).

cut_replaced(Goal, Module, Way, Code) :-
    (   Goal == !
    ->  Way = _-Code
    ;   var(Goal)
    ->  Code = Module:Goal
    ;   Goal = Inner:Plain,
        atom(Inner)
    ->  cut_replaced(Plain, Inner, Way, Code)
    ;   Goal =.. [Name, First, Second],
        memberchk(Name, [',', ;, ->, *->])
    ->  (   memberchk(Name, [->, *->])
        ->  Before = Module:First
        ;   cut_replaced(First, Module, Way, Before)
        ),
        cut_replaced(Second, Module, Way, After),
        Code =.. [Name, Before, After]
    ;   Way = lookahead-_,
        Goal \= (_ = _)
    ->  Code = abduce_direct_steps:tolerantly(Module:Goal)
    ;   Code = Module:Goal
    ).
