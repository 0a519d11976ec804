:- module(abduce_likeliest,
          [ likeliest_instance/5,       % +Goal, +Evidence, +Settings, -Probability, -Cost
            likeliest_events/5          % +Goal, +Evidence, +Settings, -Events, -Cost
          ]).
:- set_module(base(system)).
:- use_module(factors, [factors/3]).
:- use_module(stated, [with_stated_prices/2]).
:- use_module(worlds, [bind_answer/2, cost_value/2, event_for/3, must_be_possible/2, weighed_instance/5,
                       worlds_query/6]).
:- use_module(library(apply), [foldl/6, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- autoload(library(prolog_code), [comma_list/2, semicolon_list/2]).

/** <module> The likeliest answers, and the likeliest worlds
*/

%!  likeliest_instance(+Goal:compound, +Evidence:list(compound), +Settings:dict,
%!                     -Probability:float, -Cost:float) is nondet.
%
%   The engine ranks the combinations of one instance from each factor of Goal.

likeliest_instance(Goal, Evidence, Settings, Probability, Cost) :-
    (   term_attvars(Goal, []),
        get_dict(max_depth, Settings, Depth),
        with_stated_prices([Goal|Evidence], factors(Goal, Depth, Factors)),
        Factors = [_, _|_],
        term_variables(Goal, Variables),
        Variables \== []
    ->  shown(Factors, Variables, Shown),
        ranked_product(Goal, Factors-Shown, Evidence, Settings, Probability, Cost)
    ;   sorted_instance(Goal, Evidence, Settings, Probability, Cost)
    ).

% Shown has, for each factor, those of its variables that are the goal's.
shown(Factors, Variables, Shown) :-
    maplist(term_variables, Factors, Owns),
    copy_term_nat(Variables-Owns, Marked-Copies),
    maplist(=(shown), Marked),
    maplist(marked, Owns, Copies, Shown).

marked([], [], []).
marked([Variable|Variables], [Mark|Marks], Shown) :-
    ( Mark == shown -> Shown = [Variable|Rest] ; Shown = Rest ),
    marked(Variables, Marks, Rest).

ranked_product(Module:Goal, Factors-Shown, Evidence, Settings, Probability, Cost) :-
    foldl(branch(Number, Values), Factors, Shown, Branches, 0, Count),
    semicolon_list(Either, Branches),
    worlds_query(Module:Either, [Number, Values], Evidence, Settings, Compiled, Term),
    (   with_stated_prices([Module:Goal|Evidence],
                           abduce_foreign:'$abduce_likeliest'(Count, Compiled, Term, Result)),
        must_be_possible(Result, Evidence),
        (   Result = v(Answers, Probability, Found)
        ->  cost_value(Found, Cost),
            maplist(bind_factor, Answers, Shown)
        ;   !,                          % the factors are too entangled
            sorted_instance(Module:Goal, Evidence, Settings, Probability, Cost)
        )
    ;   Evidence \== [],
        weighed_instance(Module:Goal, Evidence, Settings, Probability, Cost),
        Cost =:= inf
    ).

branch(Number, Values, Literals, Shown, (Number = This, Goal, Values = Shown), This, Next) :-
    comma_list(Goal, Literals),
    Next is This+1.

bind_factor(Answer, Shown) :-
    bind_answer(Answer, [_, Shown]).

sorted_instance(Goal, Evidence, Settings, Probability, Cost) :-
    findall(Found-(Goal-Share), weighed_instance(Goal, Evidence, Settings, Share, Found), Pairs),
    keysort(Pairs, Sorted),
    member(Cost-(Goal-Probability), Sorted).

%!  likeliest_events(+Goal:compound, +Evidence:list(compound), +Settings:dict, -Events:list,
%!                   -Cost:float) is nondet.

likeliest_events(Module:Goal, Evidence, Settings, Events, Cost) :-
    term_variables(Goal, Variables),
    worlds_query(Module:Goal, Variables, Evidence, Settings, Compiled, Term),
    with_stated_prices([Module:Goal|Evidence], abduce_foreign:'$abduce_likeliest'(0, Compiled, Term, Result)),
    must_be_possible(Result, Evidence),
    Result = v(Found, _, Cost),
    maplist(event_for(Module), Found, Unsorted),
    msort(Unsorted, Events).
