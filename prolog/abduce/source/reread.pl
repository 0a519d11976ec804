:- module(abduce_reread,
          [ written_clause/4            % +Module, +Head, -Clause, -Reference
          ]).
:- set_module(base(system)).
:- use_module(miscompiled, [is_at_risk/1, is_guarded/1, leading_goals/3]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [contains_var/2, occurrences_of_var/3, sub_term/2]).

/** <module> Clauses that may have been spoilt before the guard was loaded

They are read again from their file. That is trusted only where it agrees with
what clause/2 gives, since flags and operators may have changed meanwhile.
*/

%!  written_clause(+Module:atom, +Head:callable, -Clause:pair, -Reference:blob) is nondet.
%
%   Clause is Head-Body for each clause of Head. Warns where one looks spoilt
%   and its source is not to be had.

written_clause(Module, General, Clause, Reference) :-
    copy_term(General, Head),
    (   is_guarded(Module:Head)
    ->  Clause = Head-Body,
        clause(Module:Head, Body, Reference)
    ;   clause(Module:Head, Body, Reference),
        as_written(Module, Reference, Head-Body, Clause)
    ).

as_written(Module, Reference, Read, Clause) :-
    (   \+ stray_variable(Read, _, _)
    ->  Clause = Read
    ;   findall(Found, source_clause(Reference, Module, Read, Found), [Only])
    ->  Clause = Only
    ;   Clause = Read,
        warn_if_spoilt(Module, Read)
    ).

% A lost unification reads `B = B`. A misread argument is a variable that stands only in goals that
% the compiler runs inline.
stray_variable(Head-Body, Goal, Variable) :-
    body_goal(Body, Goal),
    inline_operand(Goal, Variable),
    (   Goal == (Variable = Variable)
    ->  true
    ;   has_structure(Head),
        \+ contains_var(Variable, Head),
        \+ ( body_goal(Body, Other), accounts_for(Other, Variable) )
    ).

has_structure(Head) :-
    compound(Head),
    arg(_, Head, Argument),
    nonvar(Argument),
    !.

accounts_for(Goal, Variable) :-
    (   subsumes_term(_ = [_|_], Goal)
    ->  arg(2, Goal, [_|Tail]),
        Tail == Variable
    ;   Goal = (Result is _),
        Result == Variable
    ->  true
    ;   \+ inline_operand(Goal, _),
        contains_var(Variable, Goal)
    ).

body_goal(Body, Goal) :-
    compound(Body),
    (   compound_name_arity(Body, Name, _),
        memberchk(Name, [',', ;, ->, *->, \+])
    ->  arg(_, Body, Part),
        body_goal(Part, Goal)
    ;   Goal = Body
    ).

inline_operand(Goal, Variable) :-
    compound_name_arity(Goal, Name, Arity),
    (   memberchk(Name/Arity, [ (=)/2, (==)/2, (\==)/2, var/1, nonvar/1, atom/1, atomic/1, number/1,
                                integer/1, float/1, rational/1, string/1, compound/1, callable/1,
                                arg/3 ])
    ->  arg(_, Goal, Variable),
        var(Variable)
    ;   memberchk(Name, [is, <, >, =<, >=, =:=, =\=]),   % under the flag optimise
        term_variables(Goal, Variables),
        member(Variable, Variables)
    ).

% A grammar rule hands its lists on through variables that stand only in `A = B`.
warn_if_spoilt(Module, Head-Body) :-
    (   stray_variable(Head-Body, Goal, Variable),
        (   Goal == (Variable = Variable)
        ;   occurrences_of_var(Variable, Body, 1)
        ;   \+ predicate_property(Module:Head, non_terminal)
        ;   \+ ( Goal = (A = B), var(A), var(B) )
        )
    ->  functor(Head, Name, Arity),
        print_message(warning, abduce(miscompiled(Module:Name/Arity)))
    ;   true
    ).

source_clause(Reference, Module, Read, Clause) :-
    clause_property(Reference, module(Context)),
    source_term(Reference, Context, Term),
    (   Term = (_ --> _)
    ->  dcg_translate_rule(Term, (Qualified :- Plain))
    ;   Term = (Qualified :- Plain)
    ),
    strip_module(Qualified, _, Head),
    (   is_at_risk(Term)
    ->  expand_goal(Context:Plain, Expanded),
        (   Expanded = Module:Body
        ->  true
        ;   Body = Expanded
        ),
        \+ \+ agrees(Read, Head-Body),
        Clause = Head-Body
    ;   \+ Read \= Head-_,
        Clause = Read
    ).

% Once the unifications that begin them have run, what was read is the source with something lost.
agrees(ReadHead-ReadBody, Head-Body) :-
    settled(ReadBody, ReadGoals),
    (   settled(Body, Goals)
    ->  subsumes_term(ReadHead, Head),
        same_structures(ReadGoals, Head-Goals)
    ;   \+ ReadHead \= Head
    ).
agrees(_-ReadBody, _-Body) :-
    \+ settled(ReadBody, _),
    \+ settled(Body, _).

settled(Body, Rest) :-
    leading_goals(Body, Unifications, Rest),
    maplist(unified, Unifications).

unified(A = B) :-
    unify_with_occurs_check(A, B).

% The compiler may swap the sides of a goal, so only what they hold is compared.
same_structures(Goals, Source) :-
    forall(( member(Body, Goals), body_goal(Body, Goal), arg(_, Goal, Argument), nonvar(Argument) ),
           ( sub_term(Part, Source), subsumes_term(Argument, Part) )).

% Each term that begins on the clause's line, in a file that has not changed since.
source_term(Reference, Module, Term) :-
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    source_file_property(File, modified(Time)),
    exists_file(File),
    time_file(File, Time),
    setup_call_cleanup(open(File, read, In),
                       findall(Each, term_on_line(In, Line, Module, Each), Terms),
                       close(In)),
    member(Term, Terms).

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
