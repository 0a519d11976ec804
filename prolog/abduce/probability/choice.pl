:- module(abduce_choice,
          [ one_of/3                    % +Key, ?Value, +Alternatives
          ]).
:- set_module(base(system)).
:- use_module('../source/annotations', [refuse_in_query/1]).
:- use_module('../source/costs', [literal_price_in/4]).
:- use_module('../source/declarations', [(inconsistent)/1]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2]).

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

:- public must_be_choice/3.

% The engine finds the parts of a choice by the arguments of this goal.
must_be_choice(_Module, Key, Alternatives) :-
    catch(( must_be(list, Alternatives), must_be(ground, Key-Alternatives) ), error(Formal, _),
          throw(error(Formal, context(one_of/3, 'its key and its list of alternatives must be ground')))),
    (   member(Alternative, Alternatives),
        Alternative \= $(_, _)
    ->  type_error('Value $ Cost', Alternative)
    ;   true
    ).

:- multifile abduce_runtime:reply/3.

abduce_runtime:reply(price_of_alternative, v(Module, Cost), Price) :-
    literal_price_in(abduce_probability:one_of/3, Module, Cost, Price).

:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(abduce_choice:one_of(_, _, _)).
