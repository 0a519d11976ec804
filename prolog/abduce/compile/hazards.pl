:- module(abduce_hazards,
          [ vetted_goal/3,              % +Goal, +Owner, -Vetted
            unvetted_goal/2,            % +Vetted, -Goal
            choice_goal/4,              % ?OneOf, ?Module, ?Price, ?Goal
            inlined_goal/2,             % +Vetted, -Goal
            vetted/3,                   % +Callees, +Owner, :Goal
            suits_prolog/1,             % +Goal
            note_annotated/1,           % +Indicator
            is_assumable/1,             % +Indicator
            asserted_marks/1            % -Indicators
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module(asked, [note_asker/1, watch_asking/1]).
:- use_module(cache, [begin_epoch/0, epoch/1, findall_noted/4, note/2, noted/2, rules_version/1, with_cache/1]).
:- use_module('../source/declarations', [declared/2]).
:- use_module(effects, [note_effects/1]).
:- use_module(left_recursion, [left_cycle/3]).
:- use_module('../source/loading', [pending_mark/3]).
:- use_module(reach,
              [ called_goal/2, has_open_call/1, reached_predicates/2, rule_body/2, user_module/1,
                user_predicate/2
              ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).

/** <module> What can go wrong when Prolog runs a goal for the chart

It sees no assumptions, and it loops on left recursion. A goal is vetted
when it is first reached, and again after any change to the database.
*/

:- meta_predicate vetted(+, +, 0).

%!  vetted_goal(+Goal:compound, +Owner, -Vetted:callable) is det.

vetted_goal(Goal, Owner, Vetted) :-
    findall(Callee, ( called_goal(Goal, Called), note_effects(Called), user_predicate(Called, Callee) ),
            Found),
    sort(Found, Callees),
    (   Callees == [],
        \+ has_open_call(Goal)
    ->  Vetted = Goal
    ;   Vetted = abduce_hazards:vetted(Callees-Open, Owner, Goal),
        ( has_open_call(Goal) -> Open = open ; Open = closed )
    ).

%!  unvetted_goal(+Vetted:callable, -Goal:callable) is det.
%
%   Goal is as the user wrote it.

unvetted_goal(Vetted, Goal) :-
    (   Vetted = abduce_hazards:vetted(_, _, Inner)
    ->  Goal = Inner
    ;   choice_goal(Choice, _, _, Vetted)
    ->  Goal = Choice
    ;   Goal = Vetted
    ).

%!  choice_goal(?OneOf:compound, ?Module:atom, ?Price, ?Goal:compound) is semidet.
%
%   Goal picks an alternative of OneOf, and its Price.

choice_goal(one_of(Key, Value, Alternatives), Module, Price,
            abduce_choice:( must_be_choice(Module, Key, Alternatives),
                            member($(Value, Cost), Alternatives),
                            abduce_costs:price_in(abduce_probability:one_of/3, Module, Cost, Price) )).

%!  inlined_goal(+Vetted:callable, -Goal:callable) is det.
%
%   Goal is without the vetting, if that has nothing to say.

inlined_goal(Vetted, Goal) :-
    (   Vetted = abduce_hazards:vetted(Callees-_, _, Inner),
        are_harmless(Callees)
    ->  Goal = Inner
    ;   Goal = Vetted
    ).

are_harmless(Callees) :-
    rules_version(Version),
    (   forall(member(Callee, Callees), noted(inlined(Callee), Version))
    ->  true
    ;   all_reached(Callees, Reached),
        \+ ( member(Module:Name/Arity, Reached),
             ( is_assumable(Module:Name/Arity) ; declared(Module, weighted(Name, Arity, _)) ) ),
        \+ left_cycle(Reached, _, certain),
        forall(member(Callee, Reached), note(inlined(Callee), Version))
    ).

%!  vetted(+Callees:pair, +Owner, :Goal:callable) is nondet.
%
%   Callees is Indicators-Open, where Open is `open` if Goal may call any other.

vetted(Callees, Owner, Goal) :-
    epoch(Epoch),
    note_asker(Owner),
    (   noted(harmless(Callees, Owner), Epoch)
    ->  call(Goal)
    ;   with_cache(vet(Callees, Owner, Epoch, Cycle)),
        (   Cycle == none
        ->  call(Goal)
        ;   on_short_leash(Goal, Cycle)
        )
    ).

vet(Callees-Open, Owner, Epoch, Cycle) :-
    (   noted(suspect(Callees-Open, Owner), Epoch-Known)
    ->  Cycle = Known
    ;   Open == closed,
        forall(member(Callee, Callees), noted(harmless(Callee), Epoch))
    ->  Cycle = none
    ;   all_reached(Callees, Reached),
        suspect_cycle(Reached, Cycle),
        askable(Open, Reached, Assumables),
        watch_asking(Assumables),
        (   member(Module:Name/Arity, Reached),
            declared(Module, weighted(Name, Arity, Spec))
        ->  refuse_weighted(Owner, Module:Spec)
        ;   Cycle == none
        ->  forall(member(Callee, Reached), note(harmless(Callee), Epoch))
        ;   true
        )
    ),
    (   Cycle == none
    ->  note(harmless(Callees-Open, Owner), Epoch)
    ;   note(suspect(Callees-Open, Owner), Epoch-Cycle)
    ).

askable(Open, Reached, Assumables) :-
    (   (   Open == open
        ;   member(Indicator, Reached),
            rule_body(Indicator, Body),
            has_open_call(Body)
        )
    ->  findall(Assumable, any_assumable(Assumable), Assumables)
    ;   include(may_be_assumed, Reached, Assumables)
    ).

may_be_assumed(Indicator) :-
    ( is_assumable(Indicator) -> true ; annotated_in_goals(Indicators), memberchk(Indicator, Indicators) ).

any_assumable(Module:Name/Arity) :-
    (   user_module(Module),
        (   declared(Module, marked(Name, Arity))
        ;   declared(Module, abducible(Head, _)),
            functor(Head, Name, Arity)
        )
    ;   pending_mark(Module, Name, Arity)
    ;   ( asserted_marks(Indicators) ; annotated_in_goals(Indicators) ),
        member(Module:Name/Arity, Indicators)
    ).

%!  note_annotated(+Indicator:compound) is det.
%
%   A query's own goal may assume it.

note_annotated(Indicator) :-
    annotated_in_goals(Known),
    (   memberchk(Indicator, Known)
    ->  true
    ;   note(annotated_in_goals, [Indicator|Known]),
        begin_epoch
    ).

annotated_in_goals(Indicators) :-
    ( noted(annotated_in_goals, Known) -> Indicators = Known ; Indicators = [] ).

% Its clauses are plain, so they cannot raise this error themselves, as penalty/1 does.
refuse_weighted(Owner, Spec) :-
    (   Owner = negation(_)
    ->  true
    ;   throw(error(permission_error(call, weighted_rules, Spec),
                    context(_, 'their costs would be lost in a goal that Prolog runs: \c
                                before a cut, in a condition, or under findall/3 and the like')))
    ).

all_reached(Callees, Reached) :-
    callees_goal(Callees, Goal),
    reached_predicates(user:Goal, Reached).

callees_goal([], true).
callees_goal([Module:Name/Arity|Callees], (Module:Head, Goal)) :-
    functor(Head, Name, Arity),
    callees_goal(Callees, Goal).

suspect_cycle(Reached, Suspect) :-
    findall(Certainty-Cycle, left_cycle(Reached, Cycle, Certainty), Found),
    (   memberchk(certain-Cycle, Found)
    ->  refuse_left_recursion(Cycle)
    ;   ( memberchk(preceded-Cycle, Found) -> Certainty = preceded ; Found = [Certainty-Cycle|_] )
    ->  Suspect = Certainty-Cycle
    ;   Suspect = none
    ).

refuse_left_recursion(Cycle) :-
    throw(error(permission_error(run, left_recursion, Cycle),
                context(_, 'Prolog would loop on it before a cut, in a condition or under \c
                            a built-in; table it, or move it out of there'))).

% A loop then shows at once, without filling all of the stacks.
on_short_leash(Goal, preceded-Cycle) :-
    % Such a loop may be of last calls, which fill no stack.
    on_short_leash(call_with_inference_limit(Goal, 10 000 000, Result), possible-Cycle),
    (   Result == inference_limit_exceeded
    ->  refuse_left_recursion(Cycle)
    ;   true
    ).
on_short_leash(Goal, possible-Cycle) :-
    current_prolog_flag(stack_limit, Limit),
    statistics(stack, Used),
    Short is min(Limit, 2*Used + 64 000 000),
    catch(setup_call_cleanup(set_prolog_flag(stack_limit, Short),
                             Goal,
                             set_prolog_flag(stack_limit, Limit)),
          error(resource_error(What), Context),
          (   is_dict(Context, stack_overflow)
          ->  refuse_left_recursion(Cycle)
          ;   throw(error(resource_error(What), Context))
          )).

%!  is_assumable(+Indicator:compound) is semidet.
%
%   Some declaration or clause, loaded or asserted, may assume it.

is_assumable(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    (   declared(Module, marked(Name, Arity))
    ;   declared(Module, abducible(Head, _))
    ;   pending_mark(Module, Name, Arity)
    ;   asserted_marks(Marks),
        memberchk(Module:Name/Arity, Marks)
    ),
    !.

%!  asserted_marks(-Indicators:list) is det.
%
%   The predicates that the rules of dynamic predicates annotate.

asserted_marks(Marks) :-
    findall_noted(asserted_marks, Mark, asserted_mark(Mark), Marks).

asserted_mark(Mark) :-
    user_module(Module),
    current_predicate(Name, Module:Head),
    predicate_attribute(Module:Head, dynamic, 1),
    functor(Head, Name, Arity),
    rule_body(Module:Name/Arity, Body),
    called_goal(Body, Context:Goal),
    Goal = $(Qualified, _),
    strip_module(Context:Qualified, Home, Literal),
    callable(Literal),
    user_predicate(Home:Literal, Mark).

%!  suits_prolog(+Goal:compound) is semidet.
%
%   Nothing that Goal reaches needs the chart.

suits_prolog(Goal) :-
    reached_predicates(Goal, Reached),
    \+ needs_chart(Goal),
    \+ ( member(Module:Name/Arity, Reached),
         (   is_assumable(Module:Name/Arity)
         ;   declared(Module, gap(Name, Arity))
         ;   declared(Module, weighted(Name, Arity, _))
         ;   rule_body(Module:Name/Arity, Body),
             needs_chart(Body)
         )
       ),
    \+ left_cycle(Reached, _, _).

needs_chart(Body) :-
    called_goal(Body, Goal),
    predicate_property(Goal, implementation_module(Home)),
    memberchk(Home, [abduce_annotations, abduce_choice]).
