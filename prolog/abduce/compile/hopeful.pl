:- module(abduce_hopeful,
          [ hopeful/4,                  % :Goal, +Purpose, +Unknown, -Outcome
            refuse_unread_word/0
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [list_length/2]).
:- use_module(reach, [runs_in_prolog/1]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [call_nth/2, limit/2]).

/** <module> Goals on words that are not known yet

Completion and repair parse words that are still variables. A goal on them must
have each solution that it would have for some choice of those words. So a test
that could go either way passes, and a cut or a condition commits only if what
it follows has neither bound an unknown word nor passed such a test.

A search is search(Purpose, Unknown, Doubts), and counts the tests that have
passed so. A barrier is barrier(Choice, Variables, Doubts), from where a cut
would go back to.
*/

:- meta_predicate hopeful(0, +, +, -).

%!  hopeful(:Goal:callable, +Purpose:atom, +Unknown, -Outcome) is nondet.
%
%   The variables of Unknown are the words, or the rest of the input. Purpose
%   is `completing` or `mending`. A built-in that needs the value of an unknown
%   word passes for the first, and fails for the second. Under `summing`, whatever
%   could go either way is an error. Outcome is bound to `guessed` if a built-in
%   has passed so, since what it would have bound is then unknown too.
%
%   @error resource_error(guesses) where Goal may go on guessing for ever.

hopeful(Goal, Purpose, Unknown, Outcome) :-
    Search = search(Purpose, Unknown, 0),
    call_nth(opaque(Goal, user, Search), Count),
    ( arg(2, Search, Later), Later == Unknown -> true ; Outcome = guessed ),
    (   Purpose == completing,
        most_guesses(Most),
        Count > Most
    ->  throw(error(resource_error(guesses), _))
    ;   true
    ).

most_guesses(10 000).

%!  refuse_unread_word is det.

refuse_unread_word :-
    throw(error(instantiation_error,
                context(prefix_cost/2, 'a cut, a condition or a test meets a word that has not been read'))).

opaque(Goal, Module, Search) :-
    barrier(Search, Barrier),
    solve(Goal, Module, Search, Barrier).

barrier(search(_, Unknown, Doubts), barrier(Choice, Variables, Doubts)) :-
    term_variables(Unknown, Variables),
    prolog_current_choice(Choice).

is_certain(search(_, _, Doubts), barrier(_, Variables, Doubts)) :-
    term_variables(Variables, Left),
    Left == Variables.

commit(Search, Barrier) :-
    (   is_certain(Search, Barrier)
    ->  arg(1, Barrier, Choice),
        prolog_cut_to(Choice)
    ;   arg(1, Search, summing)
    ->  refuse_unread_word
    ;   true
    ).

doubt(Search) :-
    ( arg(1, Search, summing) -> refuse_unread_word ; true ),
    arg(3, Search, Before),
    After is Before+1,
    setarg(3, Search, After).

solve(Goal, Module, Search, Barrier) :-
    (   var(Goal)
    ->  call(Module:Goal)
    ;   is_control(Goal)
    ->  control(Goal, Module, Search, Barrier)
    ;   \+ has_unknown(Goal, Search)
    ->  natively(Module:Goal, Search)
    ;   arg(1, Search, summing),
        Goal = memberchk(Word, Words),
        var(Word),
        ground(Words)
    ->  sort(Words, Distinct),
        member(Word, Distinct)
    ;   same_goal(Goal, Same)
    ->  opaque(Same, Module, Search)
    ;   literal(Goal, Module, Search)
    ).

is_control(Goal) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity, [!/0, (',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1, (:)/2]).

control(!, _, Search, Barrier) :-
    commit(Search, Barrier).
control((First, Second), Module, Search, Barrier) :-
    solve(First, Module, Search, Barrier),
    solve(Second, Module, Search, Barrier).
control((Either ; Or), Module, Search, Barrier) :-
    (   subsumes_term((_ -> _), Either)
    ->  Either = (If -> Then),
        barrier(Search, Condition),
        (   opaque(If, Module, Search),
            commit(Search, Condition),
            solve(Then, Module, Search, Barrier)
        ;   solve(Or, Module, Search, Barrier)
        )
    ;   subsumes_term((_ *-> _), Either)
    ->  Either = (If *-> Then),
        solve((call(If), Then ; \+ If, Or), Module, Search, Barrier)
    ;   (   solve(Either, Module, Search, Barrier)
        ;   solve(Or, Module, Search, Barrier)
        )
    ).
control((If -> Then), Module, Search, Barrier) :-
    control((If -> Then ; fail), Module, Search, Barrier).
control((If *-> Then), Module, Search, Barrier) :-
    control((call(If), Then), Module, Search, Barrier).
control(\+ Goal, Module, Search, _) :-
    barrier(Search, Before),
    findall(Outcome,
            once(( opaque(Goal, Module, Search),
                   ( is_certain(Search, Before) -> Outcome = proved ; Outcome = possible ) )),
            Outcomes),
    (   Outcomes == [possible]
    ->  doubt(Search)
    ;   Outcomes == []
    ).
control(Module:Goal, _, Search, Barrier) :-
    (   Module-Goal = abduce_hazards-vetted(Callees, Owner, Inner)
    ->  abduce_hazards:vetted(Callees, Owner, abduce_hopeful:opaque(Inner, user, Search))
    ;   memberchk(Module, [abduce_compile, abduce_costs, abduce_choice])
    ->  (   arg(1, Search, mending)     % the chart relies on what these bind
        ->  natively(Module:Goal, Search)
        ;   call(Module:Goal)
        )
    ;   solve(Goal, Module, Search, Barrier)
    ).

has_unknown(Goal, search(_, Unknown, _)) :-
    term_variables(Unknown, Words),
    term_variables(Goal, Variables),
    member(Word, Words),
    member(Variable, Variables),
    Word == Variable,
    !.

same_goal(once(Goal), (Goal -> true)).
same_goal(ignore(Goal), (Goal -> true ; true)).
same_goal(not(Goal), \+ Goal).
same_goal(A \= B, \+ A = B).
same_goal(A \== B, \+ A == B).
same_goal(memberchk(Element, List), (lists:member(Element, List) -> true)) :-
    is_list(List).
same_goal(ord_memberchk(Element, Set), memberchk(Element, Set)).
same_goal(get_assoc(Key, Assoc, Value), (assoc:gen_assoc(Key, Assoc, Value) -> true)).
same_goal(phrase(Body, List), phrase(Body, List, [])).
same_goal(phrase(Body, List, Rest), (S0-S = List-Rest, Goal)) :-
    nonvar(Body),
    dcg_translate_rule((body --> Body), (body(S0, S) :- Goal)).
same_goal(Call, Module:Goal) :-
    compound(Call),
    compound_name_arguments(Call, call, [Qualified|More]),
    ( Qualified = Module:_ -> atom(Module) ; fail ),
    strip_module(Qualified, _, Closure),
    extended(Closure, More, Goal).
same_goal(Call, Goal) :-
    compound(Call),
    compound_name_arguments(Call, call, [Closure|More]),
    extended(Closure, More, Goal).

extended(Closure, More, Goal) :-
    callable(Closure),
    Closure =.. Parts,
    append(Parts, More, All),
    Goal =.. All.

literal(Goal, Module, Search) :-
    (   has_readable_clauses(Module:Goal, Home)
    ->  must_end(Search),
        barrier(Search, Barrier),
        clause(Home:Goal, Body),
        solve(Body, Home, Search, Barrier)
    ;   Goal = (A == B),
        A \== B
    ->  \+ A \= B,
        doubt(Search)
    ;   is_class_test(Goal)
    ->  by_class(Goal, Search)
    ;   \+ arg(1, Search, mending),
        Goal = var(_)
    ->  fail
    ;   \+ arg(1, Search, mending),
        ( is_type_test(Goal) ; is_wide_range(Goal) )
    ->  doubt(Search)
    ;   arg(1, Search, completing),
        looks_at_variables(Goal)
    ->  ( natively(Module:Goal, Search) *-> true ; pass_untried(Goal, Search) )
    ;   natively(Module:Goal, Search)
    ).

% It may fail on a variable, and yet hold for some word.
looks_at_variables(Goal) :-
    functor(Goal, Name, _, _),
    memberchk(Name, [ @<, @>, @=<, @>=, =@=, \=@=, compare, subsumes_term, is_list, ground, is_of_type, catch, forall,
                      findall, aggregate_all, rb_lookup ]).

% The variables of Goal join the unknown ones, inside a term that must_end/1 takes for no list.
pass_untried(Goal, Search) :-
    doubt(Search),
    arg(2, Search, Before),
    term_variables(Before, Old),
    term_variables(Old-Goal, All),
    (   All == Old
    ->  true
    ;   ( compound(Before) -> compound_name_arguments(Before, _, Parts) ; Parts = [Before] ),
        After =.. [unknown, also(All)|Parts],
        setarg(2, Search, After)
    ).

has_readable_clauses(Module:Goal, Home) :-
    predicate_property(Module:Goal, number_of_rules(Rules)),
    Rules > 0,
    \+ predicate_property(Module:Goal, transparent),
    \+ predicate_property(Module:Goal, tabled),
    current_prolog_flag(protect_static_code, false),
    predicate_property(Module:Goal, implementation_module(Home)),
    ( Home == dcg_basics -> true ; \+ runs_in_prolog(Module:Goal) ).

must_end(search(_, Unknown, _)) :-
    (   compound(Unknown),
        arg(_, Unknown, Rest),
        list_length(Rest, Length),
        Length > 64
    ->  throw(error(resource_error(guesses), _))
    ;   true
    ).

is_class_test(Goal) :-
    Goal =.. [Name, Character, Class],
    memberchk(Name, [code_type, char_type]),
    var(Character),
    nonvar(Class).

% A large class is left open for completion. A repair must name its word, and takes it from ASCII.
by_class(Goal, Search) :-
    findall(Goal, limit(129, Goal), Members),
    (   \+ length(Members, 129)
    ->  member(Goal, Members)
    ;   \+ arg(1, Search, mending)
    ->  doubt(Search)
    ;   include(is_ascii, Members, Plain),
        member(Goal, Plain)
    ).

is_ascii(Goal) :-
    arg(1, Goal, Character),
    ( integer(Character) -> Character < 128 ; Character @< '\x80\' ).

is_type_test(Test) :-
    compound(Test),
    compound_name_arguments(Test, Name, [Term]),
    var(Term),
    memberchk(Name, [atom, atomic, callable, compound, float, ground, integer, nonvar, number, string]).

is_wide_range(between(Low, High, Word)) :-
    var(Word),
    integer(Low),
    most_guesses(Most),
    ( integer(High) -> High-Low >= Most ; atom(High) ).

:- meta_predicate natively(0, +).

natively(Goal, Search) :-
    catch(Goal, error(instantiation_error, _), lacks_a_word(Goal, Search)).

% Text that is made from an unknown character is tried with a digit and a letter.
lacks_a_word(Goal, Search) :-
    (   \+ arg(1, Search, mending)
    ->  pass_untried(Goal, Search)
    ;   Goal = _:Plain,
        functor(Plain, Name, 2, _),
        memberchk(Name, [atom_codes, string_codes, number_codes, name]),
        arg(2, Plain, Codes),
        is_list(Codes),
        term_variables(Codes, [Code|_]),
        member(Code, `0a`),
        catch(natively(Goal, Search), error(syntax_error(_), _), fail)
    ).
