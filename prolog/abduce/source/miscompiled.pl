:- module(abduce_miscompiled,
          [ clauses_as_written/3        % +Head, +Read, -Clauses
          ]).
:- use_module(library(apply), [maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [contains_var/2, occurrences_of_var/3]).

/** <module> A guard against two faults in SWI-Prolog 9

The flag `optimise_unify` moves the unifications that begin a clause into its
head. Then `p(A, B) :- A = f(B), B = a` loses its second unification, for
Prolog and for clause/2 alike. And clause/2 reads `q(A) :- A = f(_), nonvar(A)`
as if the test were of some other variable.

The flag is turned off for just the clauses that are at risk. Those that were
loaded before this library are read again from their file.
*/

:- thread_local flag_lowered/0.

protect(Term) :-
    (   retract(flag_lowered)
    ->  set_prolog_flag(optimise_unify, true)
    ;   true
    ),
    is_at_risk(Term),
    current_prolog_flag(optimise_unify, true),
    prolog_load_context(module, Module),
    module_property(Module, class(Class)),
    \+ memberchk(Class, [system, library]),
    set_prolog_flag(optimise_unify, false),
    assertz(flag_lowered).

is_at_risk(Term) :-
    nonvar(Term),
    (   Term = _:Inner
    ->  is_at_risk(Inner)
    ;   Term = (_ --> Body)
    ->  unifies_before_calling(Body)
    ;   Term = (_ :- Body),
        subsumes_term((_ = _, _), Body),
        Body = (Left = Right, Rest),
        (   starts_by_unifying(Rest)
        ;   member(Side, [Left, Right]),
            var(Side),
            contains_var(Side, Rest)
        )
    ),
    !.

starts_by_unifying(Body) :-
    nonvar(Body),
    (   Body = (First, _)
    ->  starts_by_unifying(First)
    ;   Body = (_ = _)
    ).

unifies_before_calling(Body) :-
    nonvar(Body),
    (   Body = (First, Rest)
    ->  (   ( is_list(First) ; string(First) )
        ->  unifies_before_calling(Rest)
        ;   unifies_before_calling(First)
        )
    ;   Body = {Goal},
        starts_by_unifying(Goal)
    ).

%!  clauses_as_written(+Head:compound, +Read:list(pair), -Clauses:list(pair)) is det.
%
%   Read has a Head-Body for each clause, as clause/2 gives it. Warns where
%   one looks spoilt and its source is not to be had.

clauses_as_written(Module:Head, Read, Clauses) :-
    (   predicate_property(Module:Head, last_modified_generation(Loaded)),
        predicate_property(protect(_), last_modified_generation(Guarded)),
        Loaded < Guarded,
        \+ predicate_property(Module:Head, dynamic),
        member(Clause, Read),
        is_suspect(Clause)
    ->  findall(Reference, nth_clause(Module:Head, _, Reference), References),
        maplist(as_written(Module), References, Read, Clauses)
    ;   Clauses = Read
    ).

as_written(Module, Reference, Head-Body, Clause) :-
    (   \+ is_suspect(Head-Body)
    ->  Clause = Head-Body
    ;   source_term(Reference, Head, Context, Term, (Written :- Plain))
    ->  (   is_at_risk(Term)
        ->  expand_goal(Context:Plain, Qualified),
            (   Qualified = Module:Expanded
            ->  Clause = Written-Expanded
            ;   Clause = Written-Qualified
            )
        ;   Clause = Head-Body
        )
    ;   Clause = Head-Body,
        warn_if_spoilt(Module:Head, Body)
    ).

% A lost unification reads `B = B`. A misread argument is a variable that stands only in goals that
% the compiler runs inline.
is_suspect(Head-Body) :-
    inline_operand(Body, Goal, Variable),
    (   Goal == (Variable = Variable)
    ;   may_have_moved(Head),
        \+ contains_var(Variable, Head),
        \+ is_passed(Variable, Body)
    ),
    !.

may_have_moved(Head) :-
    compound(Head),
    arg(_, Head, Argument),
    nonvar(Argument).

% Then it is read correctly, or is a list between two words.
is_passed(Variable, Body) :-
    body_goal(Body, Goal),
    (   is_inline(Goal)
    ->  subsumes_term(_ = [_|_], Goal),
        arg(2, Goal, [_|Tail]),
        Tail == Variable
    ;   contains_var(Variable, Goal)
    ).

inline_operand(Body, Goal, Variable) :-
    body_goal(Body, Goal),
    is_inline(Goal),
    arg(_, Goal, Variable),
    var(Variable).

body_goal(Body, Goal) :-
    compound(Body),
    (   compound_name_arity(Body, Name, _),
        memberchk(Name, [',', ;, ->, *->, \+])
    ->  arg(_, Body, Part),
        body_goal(Part, Goal)
    ;   Goal = Body
    ).

is_inline(Goal) :-
    compound_name_arity(Goal, Name, Arity),
    memberchk(Name/Arity, [ (=)/2, (==)/2, (\==)/2, var/1, nonvar/1, atom/1, atomic/1, number/1,
                            integer/1, float/1, rational/1, string/1, compound/1, callable/1, arg/3 ]).

% The only clause on its line that fits the head, in a file that has not changed since.
source_term(Reference, Head, Context, Term, Clause) :-
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    clause_property(Reference, module(Context)),
    source_file_property(File, modified(Time)),
    exists_file(File),
    time_file(File, Time),
    setup_call_cleanup(open(File, read, In),
                       findall(Each, term_on_line(In, Line, Context, Each), Terms),
                       close(In)),
    findall(Each-Fit, ( member(Each, Terms), fits(Each, Head, Fit) ), [Term-Clause]).

term_on_line(In, Line, Module, Term) :-
    forall(between(2, Line, _), skip(In, 0'\n)),
    repeat,
    (   catch(read_term(In, Read, [module(Module), term_position(Start)]), error(_, _), fail),
        Read \== end_of_file,
        stream_position_data(line_count, Start, Line)
    ->  Term = Read
    ;   !,
        fail
    ).

fits(Term, Head, (Written :- Body)) :-
    (   Term = (_ --> _)
    ->  dcg_translate_rule(Term, (Written :- Body))
    ;   Term = (Written :- Body)
    ),
    \+ Written \= Head.

warn_if_spoilt(Module:Head, Body) :-
    (   inline_operand(Body, Goal, Variable),
        (   Goal == (Variable = Variable)
        ;   occurrences_of_var(Variable, Head-Body, 1)
        )
    ->  functor(Head, Name, Arity),
        print_message(warning, abduce(miscompiled(Module:Name/Arity)))
    ;   true
    ).

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, _) :-
    protect(Term),
    fail.
