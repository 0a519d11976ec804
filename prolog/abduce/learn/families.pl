:- module(abduce_families,
          [ families/3                  % +Names, +Lotteries, -Families
          ]).
:- set_module(base(system)).
:- use_module('../source/params', [param_value/2]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nextto/3, sum_list/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2]).

/** <module> Which parameters share their probability, and where they start

A round of learning gives each member of a family its share of the family's
counts. A group is one family. So are the parameters without a group that
stand in one choice, together with a member for none of them.
*/

%!  families(+Names:list, +Lotteries:list, -Families:list) is det.
%
%   The terms are as in c/learn/families.c.

families(Names, Lotteries, Families) :-
    partition(is_single, Names, Singles, Grouped),
    findall((Module:Group)-Outcome, member(Module:param(Group, Outcome), Grouped), Outcomes),
    sort(Outcomes, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(group_family, Groups, OfGroups),
    foldl(choice_of_singles, Lotteries, Found, []),
    sort(Found, Choices),
    findall(Name-Choice, ( member(Choice, Choices), Choice = _-Members, member(Name, Members) ), Places),
    msort(Places, Placed),
    forall(nextto(Name-_, Name-_, Placed), refuse_mixture(Name)),
    pairs_keys(Placed, InChoices),
    sort(Singles, AllSingles),
    ord_subtract(AllSingles, InChoices, Others),
    findall(1.0-[Name], member(Name, Others), Alone),
    append(Choices, Alone, Unnamed),
    maplist(single_family, Unnamed, OfSingles),
    append(OfGroups, OfSingles, Families).

is_single(_:param(_)).

choice_of_singles(v(Room, Names), Choices, Tail) :-
    msort(Names, Sorted),
    Sorted = [First|_],
    (   forall(member(Name, Names), is_single(Name))
    ->  Choices = [Room-Sorted|Tail]
    ;   Room =:= 1,
        sort(Names, Sorted),
        First = Module:param(Group, _),
        forall(member(Name, Names), Name = Module:param(Group, _))
    ->  Choices = Tail
    ;   refuse_mixture(First)
    ).

refuse_mixture(Name) :-
    throw(error(domain_error(learnable_choice, Name),
                context(_, 'a choice must list outcomes of one group, each once, or else parameters \c
                            that always stand together'))).

group_family((Module:Group)-Reached, v(1.0, Members)) :-
    findall(Outcome-Value, param_value(Module:param(Group, Outcome), Value), Values),
    sort(1, @<, Values, Known),
    pairs_keys(Known, WithValue),
    ord_subtract(Reached, WithValue, New),
    findall(v(Module:param(Group, Outcome), Value), member(Outcome-Value, Known), Old),
    findall(Module:param(Group, Outcome), member(Outcome, New), Missing),
    completed(1.0, Old, Missing, Members).

single_family(Room-Names, v(Room, Members)) :-
    findall(v(Name, Value), ( member(Name, Names), once(param_value(Name, Value)) ), Old),
    findall(Name, ( member(Name, Names), \+ param_value(Name, _) ), Missing),
    sum_values(Old, Sum),
    (   Sum > Room + 1.0e-6
    ->  format(atom(Why), 'the alternatives with ~q sum to more than 1', [Names]),
        Total is Sum + 1 - Room,
        throw(error(domain_error(probability, Total), context(_, Why)))
    ;   Missing == []
    ->  Rest is max(0.0, Room-Sum),
        completed(Room, [v(none(Names), Rest)|Old], [], Members)
    ;   completed(Room, Old, [none(Names)|Missing], Members)
    ).

% Those without a value share what is left. A value of 0 would never move, so where nothing is
% left they get an equal share of the whole.
completed(Room, Old, Missing, Members) :-
    sum_values(Old, Sum),
    length(Old, OldCount),
    length(Missing, Count),
    (   Count > 0,
        Room-Sum > 1.0e-9
    ->  Share is (Room-Sum)/Count
    ;   Share is Room/(OldCount+Count)
    ),
    findall(v(Name, Share), member(Name, Missing), New),
    append([Old, New], All),
    partition(is_fixed, All, Fixed, Free),
    sum_values(Fixed, Taken),
    sum_values(Free, Total),
    Left is max(0.0, Room-Taken),
    maplist(scaled(Left, Total), Free, Scaled),
    append(Fixed, Scaled, Members).

% learn/3 has put the names there.
is_fixed(v(Name, _)) :-
    b_getval(abduce_fixed, Names),
    get_assoc(Name, Names, _).

sum_values(Members, Sum) :-
    maplist(arg(2), Members, Values),
    sum_list(Values, Sum).

scaled(Room, Total, v(Name, Value), v(Name, Scaled)) :-
    (   Total > 0
    ->  Scaled is Value*Room/Total
    ;   Scaled = 0.0
    ).
