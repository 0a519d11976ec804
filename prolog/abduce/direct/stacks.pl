:- module(abduce_stacks,
          [ stack_settings/4,           % +Settings, +Goal, -Outer, -Inner
            set_stacks/1,               % +StackSettings
            input_length/2              % +Goal, -Length
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [list_length/2]).
:- use_module(library(apply), [maplist/2]).

/** <module> The size of Prolog's stacks during a direct run

A stack setting is limit(Bytes), or min_free(Stack, Cells).
*/

%!  stack_settings(+Settings:dict, +Goal:callable, -Outer:list, -Inner:list) is det.
%
%   Inner holds while Goal runs, and Outer puts back what it changes.

stack_settings(Settings, Goal, Outer, Inner) :-
    current_prolog_flag(stack_limit, Limit),
    (   get_dict(memory_limit, Settings, Bytes),
        Bytes < Limit,
        statistics(stack, Allocated),
        Lower is Allocated + max(Bytes//2, 1 000 000),  % the chart may be waiting for its turn
        Lower < Limit
    ->  Outer-Inner = [limit(Limit)]-[limit(Lower)]
    ;   input_length(Goal, Length),
        Words is min(Length, Limit//1000),
        room(global, 20*Words, Outer-Outer1, Inner-Inner1),
        (   Outer == Outer1
        ->  Outer-Inner = []-[]
        ;   room(local, 10*Words, Outer1-Outer2, Inner1-Inner2),
            room(trail, Words, Outer2-[], Inner2-[])
        )
    ).

% Each time that one stack grows, Prolog walks them all. So they grow at once to what a parse and
% its proof mostly need. Pages that stay unused cost nothing.
room(Stack, Wanted, Outer-OuterTail, Inner-InnerTail) :-
    Cells is Wanted,
    once(prolog_stack_property(Stack, min_free(Usual))),
    (   Cells > Usual
    ->  Outer = [min_free(Stack, Usual)|OuterTail],
        Inner = [min_free(Stack, Cells)|InnerTail]
    ;   Outer-Inner = OuterTail-InnerTail
    ).

%!  set_stacks(+StackSettings:list) is det.

set_stacks(StackSettings) :-
    maplist(set_stack, StackSettings).

set_stack(limit(Bytes)) :-
    catch(set_prolog_flag(stack_limit, Bytes), error(permission_error(_, _, _), _), true).
set_stack(min_free(Stack, Cells)) :-
    set_prolog_stack(Stack, min_free(Cells)).

%!  input_length(+Goal:callable, -Length:nonneg) is det.
%
%   Of the first argument that is a list and is not empty.

input_length(Goal, Length) :-
    (   Goal = (abduce_body:own_item(Item), _)
    ->  input_length(Item, Length)
    ;   compound(Goal),
        arg(_, Goal, List),
        list_length(List, Length),
        Length > 0
    ->  true
    ;   Length = 0
    ).
