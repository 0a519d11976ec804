:- module(abduce_weights,
          [ weight_name/3,              % +Module, @Term, -Name
            weight_value/2,             % +Name, -Weight
            weighed_price/3,            % +Module, +Expression, -Price
            with_trial/3,               % +Weights, -Trial, :Goal
            present_trial/1,            % -Trial
            trial_formula/3,            % +Trial, +Price, -Formula
            trial_names/2               % +Trial, -Names
          ]).
:- set_module(base(system)).
:- use_module('../foreign', []).
:- use_module(params, [param_value/2]).
:- use_module(price, [price/2]).
:- use_module(library(error), [must_be/2]).
:- autoload(library(assoc), [get_assoc/3]).
:- autoload(library(terms), [mapsubterms/3]).

/** <module> Costs that hold weight/1

A name is Module:weight(Name), and a formula is a cost whose weights are such names.

A proof shows only numbers. So in a trial, as training makes, each formula gets
a price that no other has, within a few parts in 10^13 for each formula met.
The price then tells which formula was paid, also where it has been inherited.
A trial is trial(Weights, Log, Count), and Log is a trie.
*/

:- meta_predicate with_trial(+, -, 0).

%!  weight_name(+Module:atom, @Term, -Name:compound) is semidet.

weight_name(Outer, Term, Module:Weight) :-
    compound(Term),
    strip_module(Outer:Term, Module, Weight),
    compound(Weight),
    Weight = weight(_).

%!  weight_value(+Name:compound, -Weight:number) is det.

weight_value(Name, Weight) :-
    ( param_value(Name, Stored) -> Weight = Stored ; Weight = 1 ).

%!  weighed_price(+Module:atom, +Expression:evaluable, -Price:number) is semidet.
%
%   As price/2, with the weights of Module.

weighed_price(Module, Expression, Price) :-
    (   present_trial(Trial)
    ->  trial_price(Trial, Module, Expression, Price)
    ;   abduce_foreign:'$abduce_may_hold'(Expression, [weight(_)])
    ->  mapsubterms(stored_weight(Module), Expression, Plain),
        price(Plain, Price)
    ;   price(Expression, Price)
    ).

stored_weight(Module, Term, Weight) :-
    weight_name(Module, Term, Name),
    must_be(ground, Name),
    weight_value(Name, Weight).

%!  with_trial(+Weights:assoc, -Trial:compound, :Goal:callable) is semidet.
%
%   Runs Goal once, with these values in place of the stored ones.

with_trial(Weights, Trial, Goal) :-
    trie_new(Log),
    duplicate_term(trial(Weights, Log, 0), Trial),
    ( nb_current(abduce_trial, Outer) -> true ; Outer = none ),
    b_setval(abduce_trial, Trial),
    once(Goal),
    b_setval(abduce_trial, Outer).

%!  present_trial(-Trial:compound) is semidet.

present_trial(Trial) :-
    nb_current(abduce_trial, Trial),
    Trial = trial(_, _, _).

trial_price(Trial, Module, Expression, Price) :-
    mapsubterms(named_part(Trial, Module), Expression, Formula),
    arg(2, Trial, Log),
    (   Formula == Expression
    ->  price(Expression, Price)
    ;   trie_lookup(Log, formula(Formula), Price)
    ->  true
    ;   mapsubterms(tried_weight(Trial, Module), Expression, Plain),
        price(Plain, Exact),
        arg(3, Trial, Before),
        Count is Before+1,
        nb_setarg(3, Trial, Count),
        Price is Exact + max(Exact, 1)*Count*3.0e-13,
        trie_insert(Log, formula(Formula), Price),
        trie_update(Log, price(Price), Formula)
    ).

named_part(Trial, Module, Term, Part) :-
    (   float(Term)
    ->  trial_formula(Trial, Term, Part)
    ;   weight_name(Module, Term, Part),
        must_be(ground, Part)
    ).

tried_weight(trial(Weights, Log, _), Module, Term, Weight) :-
    weight_name(Module, Term, Name),
    trie_update(Log, name(Name), true),
    ( get_assoc(Name, Weights, Tried) -> Weight = Tried ; weight_value(Name, Weight) ).

%!  trial_formula(+Trial:compound, +Price:number, -Formula) is semidet.
%
%   Fails for a price that no weight has a part in.

trial_formula(trial(_, Log, _), Price, Formula) :-
    trie_lookup(Log, price(Price), Formula).

%!  trial_names(+Trial:compound, -Names:list(compound)) is det.

trial_names(trial(_, Log, _), Names) :-
    findall(Name, trie_gen(Log, name(Name), _), Found),
    sort(Found, Names).
