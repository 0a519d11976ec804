:- module(abduce_reach,
          [ runs_in_prolog/1,           % +Head
            runs_at_home/1,             % +Head
            is_library_module/1,        % +Module
            is_old_library/1,           % +Module
            called_goal/2,              % +Body, -Goal
            meta_argument/3,            % +Module, +Goal, -Inner
            completed/3,                % +Mode, +Argument, -Goal
            user_predicate/2,           % +Goal, -Indicator
            written_indicator/2,        % +Indicator, -Written
            rule_body/2,                % +Indicator, -Body
            rule_body/3,                % +Indicator, -Head, -Body
            user_module/1,              % ?Module
            user_rule/1,                % -Body
            has_open_call/1,            % +Body
            reached_predicates/2,       % +Goal, -Indicators
            reached_predicates/3        % :Walk, +Goal, -Indicators
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [has_table_modes/1, predicate_attribute/3]).
:- use_module('../foreign', []).
:- use_module(library(lists), [append/3]).
:- autoload(library(nb_set), [empty_nb_set/1, add_nb_set/3]).

/** <module> What a goal would reach if Prolog ran it, as far as the rules show
*/

%!  runs_in_prolog(+Head:compound) is semidet.
%!  runs_at_home(+Head:compound) is semidet.
%
%   The chart leaves Head to Prolog. That includes one-sided matching and
%   the modes of a table, which it could not honour. The second takes a Head that
%   is loaded, in its own module.

runs_in_prolog(Module:Head) :-
    predicate_property(Module:Head, implementation_module(Home)),
    runs_at_home(Home:Head).

runs_at_home(Home:Head) :-
    (   is_library_module(Home)
    ;   predicate_attribute(Home:Head, foreign, 1)
    ;   predicate_attribute(Home:Head, ssu, 1)
    ;   predicate_attribute(Home:Head, tabled, 1),
        has_table_modes(Home:Head)
    ),
    !.

%!  is_library_module(+Module:atom) is semidet.
%
%   This pack counts as a library wherever it is installed.

is_library_module(Module) :-
    (   module_property(Module, class(Class)),
        memberchk(Class, [system, library, development])
    ->  true
    ;   module_property(Module, file(File)),
        sub_atom(Module, 0, _, _, abduce),
        module_property(abduce_foreign, file(Own)),
        file_directory_name(Own, Directory),
        sub_atom(File, 0, _, _, Directory)
    ).

%!  is_old_library(+Module:atom) is semidet.
%
%   It is there for programs of other dialects. Whoever assumes sign/2 or date/1
%   does not mean its predicate of that name.

is_old_library(Module) :-
    memberchk(Module, [quintus, backward_compatibility, edinburgh]).

%!  called_goal(+Body:compound, -Goal:compound) is nondet.
%
%   Body calls Goal, itself or through the arguments of meta-predicates.
%   Both are qualified.

called_goal(Qualified, Found) :-
    strip_module(Qualified, Module, Goal),
    callable(Goal),
    Goal \= _:_,
    (   control_part(Goal, _)
    ->  control_part(Goal, Part),
        called_goal(Module:Part, Found)
    ;   (   Found = Module:Goal
        ;   meta_argument(Module, Goal, Inner),
            called_goal(Module:Inner, Found)
        )
    ).

control_part((A, B), Part) :- ( Part = A ; Part = B ).
control_part((A ; B), Part) :- ( Part = A ; Part = B ).
control_part((A -> B), Part) :- ( Part = A ; Part = B ).
control_part((A *-> B), Part) :- ( Part = A ; Part = B ).
control_part(\+ A, A).
control_part(_^A, A).

%!  meta_argument(+Module:atom, +Goal:callable, -Inner:callable) is nondet.

meta_argument(_, Goal, Inner) :-
    compound(Goal),
    compound_name_arguments(Goal, >>, [_, Inner|_]),
    !.
meta_argument(_, Goal, Inner) :-
    compound(Goal),
    compound_name_arguments(Goal, /, [First, Lambda|More]),
    !,
    (   subsumes_term({_}, First)
    ->  Inner =.. [call, Lambda|More]
    ;   nonvar(First),
        More = [_, _],
        completed(//, First, Inner)
    ).
meta_argument(_, gap_construct(Module:Construct, _, _), Module:Inner) :-
    compound(Construct),
    !,
    arg(1, Construct, Body),
    nonvar(Body),
    completed(//, Body, Inner).
meta_argument(Module, Goal, Inner) :-
    goal_argument(Module, Goal, Mode, Argument),
    nonvar(Argument),
    completed(Mode, Argument, Inner).

% An annotation declares no goal, since what it marks need not be defined, nor autoloaded.
goal_argument(Module, Goal, Mode, Argument) :-
    \+ functor(Goal, /, _, _),          % asking would load yall's (/)/4 into the module
    predicate_property(Module:Goal, meta_predicate(Specification)),
    (   functor(Goal, $, Arity, _),
        memberchk(Arity-Mode, [2-0, 4-(//)])
    ->  arg(1, Goal, Argument),
        ( Mode == 0, callable(Argument) -> predicate_attribute(Module:Argument, defined, 1) ; true )
    ;   arg(Place, Specification, Mode),
        ( integer(Mode) ; Mode == (^) ; Mode == (//) ),
        arg(Place, Goal, Argument)
    ).

%!  completed(+Mode, +Argument:nonvar, -Goal:callable) is semidet.
%
%   Goal is what a meta-predicate calls for an Argument of this Mode.

completed(^, Goal, Goal).
completed(//, Body, Goal) :-
    catch(dcg_translate_rule((body --> Body), (_ :- Goal)), error(_, _), fail).
completed(Count, Qualified, Goal) :-
    integer(Count),
    (   Count =:= 0
    ->  Goal = Qualified
    ;   Qualified = Module:Closure
    ->  Goal = Module:Inner,
        nonvar(Closure),
        completed(Count, Closure, Inner)
    ;   callable(Qualified),
        length(More, Count),
        Qualified =.. Parts,
        append(Parts, More, All),
        Goal =.. All
    ).

%!  user_predicate(+Goal:compound, -Indicator:compound) is semidet.

user_predicate(Module:Goal, Home:Name/Arity) :-
    functor(Goal, Name, Arity, _),
    predicate_property(Module:Goal, implementation_module(Home)),
    \+ is_library_module(Home).

%!  written_indicator(+Indicator:compound, -Written:compound) is det.
%
%   Written is Module:Name//Arity for a non-terminal.

written_indicator(Module:Name/Arity, Written) :-
    functor(Head, Name, Arity),
    (   predicate_attribute(Module:Head, non_terminal, 1)
    ->  Count is Arity-2,
        Written = Module:Name//Count
    ;   Written = Module:Name/Arity
    ).

%!  rule_body(+Indicator:compound, -Body:compound) is nondet.
%!  rule_body(+Indicator:compound, -Head:callable, -Body:compound) is nondet.

rule_body(Indicator, Body) :-
    rule_body(Indicator, _, Body).

rule_body(Module:Name/Arity, Head, Module:Body) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, number_of_rules(Rules)),
    Rules > 0,
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail).

%!  user_module(?Module:atom) is nondet.
%!  user_rule(-Body:compound) is nondet.
%
%   Each module, and the body of each rule, that is no library's.

user_module(Module) :-
    module_property(Module, class(Class)),
    memberchk(Class, [user, test, temporary]),
    \+ is_library_module(Module).

user_rule(Body) :-
    user_module(Module),
    current_predicate(Name, Module:Head),
    predicate_property(Module:Head, implementation_module(Module)),
    functor(Head, Name, Arity),
    rule_body(Module:Name/Arity, Body).

%!  has_open_call(+Body:compound) is semidet.
%
%   Body calls a goal that is known only when it runs.

has_open_call(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   var(Goal)
    ->  true
    ;   \+ callable(Goal)
    ->  fail
    ;   Goal = _:_
    ->  true
    ;   control_part(Goal, _)
    ->  control_part(Goal, Part),
        has_open_call(Module:Part)
    ;   goal_argument(Module, Goal, _, Argument),
        has_open_call(Module:Argument)
    ),
    !.

%!  reached_predicates(+Goal:compound, -Indicators:list) is det.
%!  reached_predicates(:Walk:callable, +Goal:compound, -Indicators:list) is det.
%
%   Walk gives the goals of a body, as called_goal/2 does.

:- meta_predicate reached_predicates(2, +, -), new_callee(2, +, +, -), close_over(+, 2, +, -).

reached_predicates(Goal, Indicators) :-
    reached_predicates(called_goal, Goal, Indicators).

reached_predicates(Walk, Goal, Indicators) :-
    empty_nb_set(Seen),
    findall(Indicator, new_callee(Walk, Goal, Seen, Indicator), First),
    close_over(First, Walk, Seen, Indicators).

new_callee(Walk, Body, Seen, Indicator) :-
    call(Walk, Body, Goal),
    user_predicate(Goal, Indicator),
    add_nb_set(Indicator, Seen, true).

close_over([], _, _, []).
close_over([Indicator|Pending], Walk, Seen, [Indicator|Indicators]) :-
    findall(Callee, ( rule_body(Indicator, Body), new_callee(Walk, Body, Seen, Callee) ), More, Pending),
    close_over(More, Walk, Seen, Indicators).
