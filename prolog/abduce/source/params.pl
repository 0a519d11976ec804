:- module(abduce_params,
          [ param_name/3,               % +Module, @Cost, -Name
            param_price/2,              % +Name, -Price
            param_value/2,              % ?Name, -Probability
            store_params/1              % +Pairs
          ]).
:- set_module(base(system)).
:- use_module(declarations, [declared/2]).
:- use_module(weighted, [weighted_body/5]).
:- use_module(library(lists), [member/2, sum_list/2]).

/** <module> The values of named probabilities

A name is Module:param(Name) or Module:param(Group, Outcome). Values are kept
in their module, and so go with a temporary one. Compiled code holds only
names, so a new value compiles nothing.
*/

:- dynamic values_version/1.            % a clause, so that it is rolled back with the values

values_version(0).

%!  param_name(+Module:atom, @Cost, -Name:compound) is semidet.

param_name(Outer, Cost, Module:Param) :-
    strip_module(Outer:Cost, Module, Param),
    compound(Param),
    ( Param = param(_) -> true ; Param = param(_, _) ).

%!  param_price(+Name:compound, -Price:float) is semidet.
%
%   Fails for the probability 0.
%
%   @error existence_error if Name has no value.

param_price(Name, Price) :-
    (   param_value(Name, Probability)
    ->  must_fit_group(Name),
        Probability > 0,
        Price is abs(log(Probability))
    ;   throw(error(existence_error(param, Name), context(_, 'give it a value with set_params/1')))
    ).

%!  param_value(?Name:compound, -Probability:float) is nondet.
%
%   The module of Name is known. The members of a weighted group that have not been
%   set share what the others leave.

param_value(Module:Param, Probability) :-
    (   stored(Module, Param, Probability)
    ;   Param = param(Group, Number),
        weighted_group(Module, Group, Count),
        ( var(Number) -> true ; integer(Number) ),
        between(1, Count, Number),
        \+ stored(Module, Param, _),
        group_values(Module, Group, Count, Sum, Unset),
        Probability is max(0.0, 1.0-Sum)/Unset
    ).

weighted_group(Module, Group, Count) :-
    (   Spec = Group,
        declared(Module, weighted(Name, Arity, Spec)),
        functor(Head, Name, Arity),
        predicate_property(Module:Head, number_of_clauses(Count))
    ;   Group = or(Spec, Number, _),
        declared(Module, weighted(Name, Arity, Spec)),
        functor(Head, Name, Arity),
        nth_clause(Module:Head, Number, Clause),
        clause(Module:Head, Body, Clause),
        weighted_body(Body, Module:Spec, Number, _, Groups),
        member(Group-Count, Groups)
    ).

% A lexicon may be one large group, so each thread keeps the sums until a value changes.
group_values(Module, Group, Count, Sum, Unset) :-
    once(values_version(Version)),
    (   nb_current(abduce_group_sums, Version-Sums)
    ->  true
    ;   trie_new(Sums),
        nb_setval(abduce_group_sums, Version-Sums)
    ),
    (   trie_lookup(Sums, Module-Group-Count, Sum-Unset)
    ->  true
    ;   findall(Value, ( between(1, Count, Number), stored(Module, param(Group, Number), Value) ), Values),
        sum_list(Values, Sum),
        length(Values, Set),
        Unset is Count-Set,
        trie_insert(Sums, Module-Group-Count, Sum-Unset)
    ).

% Values that were set one call at a time have not been checked together.
must_fit_group(Module:Param) :-
    (   Param = param(Group, _),
        weighted_group(Module, Group, Count),
        group_values(Module, Group, Count, Sum, _),
        Sum > 1.001
    ->  format(atom(Why), 'the values of the group ~q sum to more than 1', [Module:Group]),
        throw(error(domain_error(probability, Sum), context(_, Why)))
    ;   true
    ).

% As a declaration is, each is a rule that names its module. The hash serves as the index.
stored(Module, Param, Probability) :-
    term_hash(Param, Hash),
    clause(Module:'$abduce_param'(Hash, Module, Param, Probability), Body),
    strip_module(Body, _, fail).

%!  store_params(+Pairs:list(pair)) is det.
%
%   Other threads see all the new values, or none.

store_params(Pairs) :-
    forall(member((Module:_)-_, Pairs), dynamic(Module:'$abduce_param'/4)),
    flag(abduce_params, Last, Last+1),
    Version is Last+1,
    with_mutex(abduce_params,
               transaction(( forall(member(Pair, Pairs), store(Pair)),
                             retractall(values_version(_)),
                             assertz(values_version(Version)) ))).

store((Module:Param)-Probability) :-
    term_hash(Param, Hash),
    retractall(Module:'$abduce_param'(Hash, Module, Param, _)),
    assertz(Module:('$abduce_param'(Hash, Module, Param, Probability) :- fail)).
