:- module(abduce_weights,
          [ weight_name/3,              % +Module, @Term, -Name
            weight_value/2,             % +Name, -Weight
            weighed_price/3,            % +Module, +Expression, -Price
            formula_value/3,            % +Formula, +Weights, -Value
            new_ledger/1,               % -Ledger
            later_ledger/4,             % +Ledger, +Weights, -Later, -Changes
            ledger_formula/3,           % +Ledger, +Price, -Formula
            ledger_names/2,             % +Ledger, -Names
            with_trial/3,               % +Weights, +Ledger, :Goal
            present_trial/1             % -Trial
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module('../foreign', []).
:- use_module(params, [param_value/2]).
:- use_module(price, [price/2]).
:- use_module(library(error), [must_be/2]).
:- autoload(library(assoc), [get_assoc/3]).

/** <module> Costs that hold weight/1

A name is Module:weight(Name), and a formula is a cost whose weights are such names.

A proof shows only numbers. So in a trial, as training makes, each formula gets
a price that no other has, within a few parts in 10^13 for each formula met.
The price then tells which formula was paid, also where it has been inherited.

A ledger is ledger(Formulas, Prices), two tries. The first numbers the formulas,
and lasts from one trial to the next. The second leads from each number to its
price and back, and has the names that the trial has no value for.
*/

:- meta_predicate with_trial(+, +, 0).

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
    ->  Trial = trial(_, Ledger),
        replaced(Expression, named(Module, Ledger), Formula),
        ( Formula == Expression -> price(Expression, Price) ; trial_price(Trial, Formula, Price) )
    ;   abduce_foreign:'$abduce_may_hold'(Expression, [weight(_)])
    ->  replaced(Expression, stored(Module), Plain),
        price(Plain, Price)
    ;   price(Expression, Price)
    ).

% As mapsubterms/3 with replacement/3, without a meta-call for each subterm.
replaced(Term, How, New) :-
    (   replacement(How, Term, Part)
    ->  New = Part
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        all_replaced(Arguments, How, Others),
        compound_name_arguments(New, Name, Others)
    ;   New = Term
    ).

all_replaced([], _, []).
all_replaced([Term|Terms], How, [New|Others]) :-
    replaced(Term, How, New),
    all_replaced(Terms, How, Others).

replacement(stored(Module), Term, Weight) :-
    ground_name(Module, Term, Name),
    weight_value(Name, Weight).
replacement(named(Module, Ledger), Term, Part) :-
    ( float(Term) -> ledger_formula(Ledger, Term, Part) ; ground_name(Module, Term, Part) ).
replacement(tried(Weights, Unknown), Term, Weight) :-
    compound(Term),
    Term = _:_,
    tried_weight(Term, Weights, Unknown, Weight).

ground_name(Module, Term, Name) :-
    weight_name(Module, Term, Name),
    ( ground(Name) -> true ; must_be(ground, Name) ).

tried_weight(Name, Weights, Unknown, Weight) :-
    (   get_assoc(Name, Weights, Tried)
    ->  Weight = Tried
    ;   Name = _:weight(_),
        trie_update(Unknown, name(Name), true),
        weight_value(Name, Weight)
    ).

%!  formula_value(+Formula:evaluable, +Weights:assoc, -Value:number) is det.
%
%   Weights has all the names in Formula.

formula_value(Formula, Weights, Value) :-
    replaced(Formula, tried(Weights, none), Expression),
    Value is Expression.

%!  with_trial(+Weights:assoc, +Ledger:compound, :Goal:callable) is semidet.
%!  present_trial(-Trial:compound) is semidet.
%
%   Runs Goal once, with these values in place of the stored ones.

with_trial(Weights, Ledger, Goal) :-
    ( nb_current(abduce_trial, Outer) -> true ; Outer = none ),
    b_setval(abduce_trial, trial(Weights, Ledger)),
    once(Goal),
    b_setval(abduce_trial, Outer).

present_trial(Trial) :-
    nb_current(abduce_trial, Trial),
    Trial = trial(_, _).

trial_price(Trial, Formula, Price) :-
    Trial = trial(_, ledger(Formulas, Prices)),
    (   trie_lookup(Formulas, formula(Formula), Number)
    ->  trie_lookup(Prices, Number, Price)
    ;   trie_lookup(Formulas, count, Before),
        Number is Before+1,
        (   enter_price(Trial, Number, Formula, Price)
        ->  trie_update(Formulas, count, Number),
            trie_insert(Formulas, formula(Formula), Number),
            trie_insert(Formulas, Number, Formula)
        ;   trie_update(Formulas, impossible, true),
            fail
        )
    ).

enter_price(trial(Weights, ledger(_, Prices)), Number, Formula, Price) :-
    replaced(Formula, tried(Weights, Prices), Plain),
    price(Plain, Exact),
    Near is Exact + max(Exact, 1)*Number*3.0e-13,
    unused_price(Prices, Near, Price),
    trie_insert(Prices, Price, Number),
    trie_insert(Prices, Number, Price).

unused_price(Prices, Near, Price) :-
    (   trie_lookup(Prices, Near, _)
    ->  Next is nexttoward(Near, 2*Near),
        unused_price(Prices, Next, Price)
    ;   Price = Near
    ).

%!  new_ledger(-Ledger:compound) is det.

new_ledger(ledger(Formulas, Prices)) :-
    trie_new(Formulas),
    trie_insert(Formulas, count, 0),
    trie_new(Prices).

%!  later_ledger(+Ledger:compound, +Weights:assoc, -Later:compound, -Changes:list(float)) is semidet.
%
%   Later has the formulas of Ledger at the prices that Weights give. Changes has each old price
%   that differs, followed by the new one. Fails if some probability was 0, or is now.

later_ledger(ledger(Formulas, Before), Weights, ledger(Formulas, After), Changes) :-
    \+ trie_lookup(Formulas, impossible, _),
    trie_lookup(Formulas, count, Count),
    trie_new(After),
    changes(1, Count, trial(Weights, ledger(Formulas, After)), Before, Changes).

changes(Number, Count, Trial, Before, Changes) :-
    (   Number > Count
    ->  Changes = []
    ;   Trial = trial(_, ledger(Formulas, _)),
        trie_lookup(Formulas, Number, Formula),
        trie_lookup(Before, Number, Old),
        enter_price(Trial, Number, Formula, New),
        ( Old == New -> Changes = Others ; Changes = [Old, New|Others] ),
        Next is Number+1,
        changes(Next, Count, Trial, Before, Others)
    ).

%!  ledger_formula(+Ledger:compound, +Price:number, -Formula) is semidet.
%
%   Fails for a price that no weight has a part in.

ledger_formula(ledger(Formulas, Prices), Price, Formula) :-
    float(Price),
    trie_lookup(Prices, Price, Number),
    trie_lookup(Formulas, Number, Written),
    ( Written = p(Probability) -> Formula = -log(Probability) ; Formula = Written ).

%!  ledger_names(+Ledger:compound, -Names:list(compound)) is det.
%
%   Names were reached, and the trial has no value for them.

ledger_names(ledger(_, Prices), Names) :-
    findall(Name, trie_gen(Prices, name(Name), _), Names).
