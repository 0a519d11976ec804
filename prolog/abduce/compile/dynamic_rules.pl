:- module(abduce_dynamic_rules,
          [ analysis_version/1,         % -Version
            depend_on_rules/1           % +Indicator
          ]).
:- set_module(base(system)).
:- use_module(cache, [epoch/1, note/2, noted/2, rules_version/1]).

/** <module> When an analysis of the rules goes stale

rules_version/1 does not move with dynamic clauses, since most are facts. So an
analysis names the predicates that it has read, and the dynamic ones among them
are looked at once in an epoch.
*/

%!  analysis_version(-Version:pair) is det.
%
%   It moves with rules_version/1, and with the rules of what depend_on_rules/1 has named.

analysis_version(Static-Count) :-
    rules_version(Static),
    with_mutex(abduce_cache, present_stamps(Count, _)).

%!  depend_on_rules(+Indicator:compound) is det.

depend_on_rules(Indicator) :-
    (   has_property(defined, Indicator),
        \+ has_property(dynamic, Indicator)
    ->  true
    ;   ( rules_stamp(Indicator, Stamp) -> true ; Stamp = -1 ),
        with_mutex(abduce_cache, ( present_stamps(_, Stamps), trie_update(Stamps, Indicator, Stamp) ))
    ).

present_stamps(Count, Stamps) :-
    epoch(Epoch),
    (   noted(dynamic_rules, Epoch-Count-Stamps)
    ->  true
    ;   (   noted(dynamic_rules, _-Count-Stamps),
            forall(trie_gen(Stamps, Indicator, Stamp), rules_stamp(Indicator, Stamp))
        ->  true
        ;   flag(abduce_dynamic_rules, Count, Count+1),
            trie_new(Stamps)
        ),
        note(dynamic_rules, Epoch-Count-Stamps)
    ).

% It fails where the generation does not show each change.
rules_stamp(Indicator, Stamp) :-
    (   has_property(number_of_rules(Count), Indicator),
        Count > 0
    ->  \+ has_property(thread_local, Indicator),
        \+ current_transaction(_),
        has_property(last_modified_generation(Stamp), Indicator)
    ;   Stamp = 0
    ).

has_property(Property, Module:Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, Property).
