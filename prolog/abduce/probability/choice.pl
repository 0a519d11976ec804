:- module(abduce_choice,
          [ one_of/3                    % +Key, ?Value, +Alternatives
          ]).
:- set_module(base(system)).
:- use_module('../source/annotations', [refuse_in_query/1]).
:- use_module('../source/costs', [price_in/4]).
:- use_module('../source/declarations', [(inconsistent)/1]).
:- use_module(stated, [is_weighing/0]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2, nextto/3]).

/** <module> Choices: assumptions that exclude each other

An explanation keeps to the constraint below. A world needs none, since the
alternatives of one key are the outcomes of one random variable there.
*/

:- dynamic chosen/2.
:- inconsistent((chosen(Key, One), chosen(Key, Other), One \== Other)).

%!  one_of(+Key, ?Value, +Alternatives:list) is nondet.
%
%   Alternatives is a list of `Value $ Cost`. The ground Key has at most one
%   of them in a world or an explanation, which assumes chosen(Key, Value).
%   Probability that is left over means none. Outside a query nothing is
%   assumed, so this fails.

one_of(Key, Value, Alternatives) :-
    refuse_in_query(one_of(Key, Value, Alternatives)),
    fail.

:- public alternative/5.

alternative(Module, Key, Alternatives, Value, Price) :-
    catch(( must_be(list, Alternatives), must_be(ground, Key-Alternatives) ), error(Formal, _),
          throw(error(Formal, context(one_of/3, 'its key and its list of alternatives must be ground')))),
    must_differ(Alternatives),
    member(Alternative, Alternatives),
    (   Alternative = $(Value, Cost)
    ->  price_in(abduce_probability:one_of/3, Module, Cost, Price)
    ;   type_error('Value $ Cost', Alternative)
    ).

% One alternative twice would be one event, and lose its second share.
must_differ(Alternatives) :-
    (   is_weighing,
        msort(Alternatives, Sorted),
        nextto(Twice, Twice, Sorted)
    ->  throw(error(domain_error(distinct_alternatives, Alternatives),
                    context(one_of/3, 'an alternative stands twice: write it once, with both shares')))
    ;   true
    ).

:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(abduce_choice:one_of(_, _, _)).
