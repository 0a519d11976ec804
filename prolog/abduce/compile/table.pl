:- module(abduce_table,
          [ table_versions/3,           % +Head, :Compile, -Versions
            table_symbols/1             % -Ids
          ]).
:- set_module(base(system)).
:- use_module('../host/private', [predicate_attribute/3]).
:- use_module(cache, [discount_changes/1, note/2, noted/2]).
:- use_module(changes,
              [ follow_changes/3, forget_changes/2, is_followed/1, logged_changes/4,
                stop_following/1
              ]).
:- use_module('../source/conjunction', [conjuncts//1]).
:- use_module('../foreign', [tuned/2]).
:- use_module(unit, [add_to_draft/1, with_draft/4]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth0/3, reverse/2]).
:- use_module(library(ordsets), [ord_add_element/3]).

/** <module> Dynamic tables of facts or words, compiled again in proportion to their change

A table is compiled as a list of segment(Code, Version, Size, Retracted).
Code holds Size clauses and never changes. Version calls it without those
whose indexes are in Retracted. New clauses form a segment at either end,
which takes in its neighbours unless they are much larger. So there are few
segments, and a clause is compiled again only a few times (Bentley and Saxe
1980).

The trie Places has the place of each clause, and the clauses of each segment.
*/

:- meta_predicate table_versions(+, 2, -).

% A transaction sees the revision that belongs to the clauses that it sees.
:- dynamic revision/3.                  % Head, Log, Number
:- volatile revision/3.

%!  table_versions(+Head:compound, :Compile:callable, -Versions:list(nonneg)) is semidet.
%
%   Versions are symbols whose clauses, in order, are those of Head. Compile
%   adds the clause with a given number and reference to the draft, and for
%   the number 0 the header. Fails unless Head is a table that is large or has
%   changed.

table_versions(Head, Compile, Versions) :-
    predicate_property(Head, dynamic),
    \+ predicate_property(Head, thread_local),
    predicate_property(Head, number_of_clauses(Count)),
    tuned('FEWEST_TABLE_ROWS', Fewest),
    Count >= Fewest,
    (   current_transaction(_)
    ->  uncommitted(Head, Count, Compile, Segments)
    ;   updated(Head, Count, Compile, Segments)
    ->  true
    ;   is_worth_following(Head, Count),
        read_afresh(Head, Count, Compile, Segments)
    ),
    foldl(define_version, Segments, Versions, 0, _).

is_worth_following(Head, Count) :-
    (   ( tuned('FEWEST_FOLLOWED_ROWS', Fewest), Count >= Fewest ; noted(table(Head), _) )
    ->  true
    ;   note(table(Head), seen),
        fail
    ).

% A clause that calls nothing cannot cut, and cannot lead back to its table.
is_entry(Body) :-
    phrase(conjuncts(Body), Goals),
    forall(member(Goal, Goals), ( Goal == true ; subsumes_term(_ = _, Goal) )).

read_afresh(Head, Count, Compile, [Segment]) :-
    drop_table(Head),
    (   predicate_property(Head, number_of_rules(0))
    ->  true
    ;   forall(clause(Head, Body), is_entry(Body))
    ),
    follow_changes(Head, Count, Log),
    assertz(revision(Head, Log, 0)),
    trie_new(Places),
    findall(Clause, clause(Head, _, Clause), Clauses),
    placed_segment(Places, Compile, Clauses, Segment),
    note(table(Head), table(0, Places, [Segment])).

drop_table(Head) :-
    forall(retract(revision(Head, Log, _)), stop_following(Log)),
    note(table(Head), seen).

% The note is taken away meanwhile, so that an interrupt leaves no half of an update.
updated(Head, Count, Compile, Segments) :-
    pending(Head, Count, Places, Old, Front-Back, Log-Records),
    note(table(Head), seen),
    foldl(tidied(Places, Compile), Old, Tidy, []),
    with_end(front, Front, Places, Compile, Tidy, WithFront),
    reverse(WithFront, Backwards),
    with_end(back, Back, Places, Compile, Backwards, WithBack),
    reverse(WithBack, Segments),
    once(retract(revision(Head, Log, Number))),
    Next is Number+1,
    assertz(revision(Head, Log, Next)),
    forget_changes(Records, Forgotten),
    discount_changes(Forgotten+2),
    note(table(Head), table(Next, Places, Segments)).

% Nothing is kept, since the transaction may be undone.
uncommitted(Head, Count, Compile, Segments) :-
    pending(Head, Count, _, Old, Front-Back, _),
    exclude(==([]), [Front], Fronts),
    exclude(==([]), [Back], Backs),
    maplist(new_segment(Compile), Fronts, Before),
    maplist(new_segment(Compile), Backs, After),
    append(Old, After, Rest),
    append(Before, Rest, Segments).

% Fails unless the log tells the whole change: a reload or abolish/1 can go round it.
pending(Head, Count, Places, Segments, Front-Back, Log-Records) :-
    noted(table(Head), table(Number, Places, Old)),
    revision(Head, Log, Number),
    logged_changes(Log, is_placed(Places), changes(Front, Back, Retracted), Records),
    append(Front, Back, Added),
    forall(member(Clause, Added), is_asserted_entry(Clause)),
    foldl(retract_clause(Places), Retracted, Old, Segments),
    length(Added, AddedCount),
    foldl(add_live, Segments, AddedCount, Count),
    copy_term(Head, Any),
    once(clause(Any, _, First)),
    (   is_placed(Places, First)
    ->  true
    ;   memberchk(First, Added)
    ).

is_placed(Places, Clause) :-
    trie_lookup(Places, Clause, _).

is_asserted_entry(Clause) :-
    \+ clause_property(Clause, file(_)),
    clause(_:_, Qualified, Clause),
    strip_module(Qualified, _, Body),
    is_entry(Body).

retract_clause(Places, Clause, Old, New) :-
    trie_lookup(Places, Clause, Place),
    divmod(Place, 0x100000000, Code, Index),
    once(append(Before, [segment(Code, Version, Size, Retracted)|After], Old)),
    ord_add_element(Retracted, Index, More),
    append(Before, [segment(Code, Version, Size, More)|After], New).

add_live(segment(_, _, Size, Retracted), Before, After) :-
    length(Retracted, Gone),
    After is Before+Size-Gone.

% Each version lists what has been retracted, so that list has to stay short.
tidied(Places, Compile, Segment, Segments, Tail) :-
    Segment = segment(_, _, Size, Retracted),
    length(Retracted, Gone),
    (   Gone < Size,
        Gone*Gone =< 64*Size
    ->  Segments = [Segment|Tail]
    ;   dissolve(Places, Segment, Clauses),
        Clauses \== []
    ->  placed_segment(Places, Compile, Clauses, Fresh),
        Segments = [Fresh|Tail]
    ;   Segments = Tail
    ).

% The segments come nearest first.
with_end(_, [], _, _, Segments, Segments) :-
    !.
with_end(End, Clauses, Places, Compile, Old, New) :-
    length(Clauses, Count),
    (   Old = [Nearest|Others],
        add_live(Nearest, 0, Live),
        Live =< 4*Count
    ->  dissolve(Places, Nearest, Neighbours),
        (   End == front
        ->  append(Clauses, Neighbours, Joined)
        ;   append(Neighbours, Clauses, Joined)
        ),
        with_end(End, Joined, Places, Compile, Others, New)
    ;   placed_segment(Places, Compile, Clauses, Segment),
        New = [Segment|Old]
    ).

dissolve(Places, segment(Code, _, _, Retracted), Live) :-
    trie_delete(Places, Code, Clauses),
    live_clauses(Clauses, 0, Retracted, Places, Live).

live_clauses([], _, _, _, []).
live_clauses([Clause|Clauses], Index, Retracted, Places, Live) :-
    (   Retracted = [Index|Later]
    ->  trie_delete(Places, Clause, _),
        Live = Rest
    ;   Later = Retracted,
        Live = [Clause|Rest]
    ),
    Next is Index+1,
    live_clauses(Clauses, Next, Later, Places, Rest).

placed_segment(Places, Compile, Clauses, Segment) :-
    new_segment(Compile, Clauses, Segment),
    arg(1, Segment, Code),
    trie_insert(Places, Code, Clauses),
    forall(nth0(Index, Clauses, Clause),
           ( Place is Code<<32 + Index, trie_update(Places, Clause, Place) )).

new_segment(Compile, Clauses, segment(Code, Version, Size, [])) :-
    length(Clauses, Size),
    abduce_foreign:'$abduce_symbol'(code, Code),
    abduce_foreign:'$abduce_symbol'(code, Version),
    with_draft(Code, forall(nth0(Number, [none|Clauses], Clause), call(Compile, Number, Clause)),
               _, []).

define_version(Segment, Version, Before, After) :-
    Segment = segment(Code, Version, _, Retracted),
    compound_name_arguments(Indexes, v, Retracted),
    with_draft(Version, ( abduce_foreign:'$abduce_need'(Code, false),
                          add_to_draft(version(Code, Before, Indexes))
                        ), _, []),
    add_live(Segment, Before, After).

%!  table_symbols(-Ids:list(nonneg)) is det.
%
%   Ids are the symbols of the tables that can still be updated. The other
%   tables are dropped.

table_symbols(Ids) :-
    forall(( revision(Head, Log, _), \+ can_be_updated(Head, Log) ), drop_table(Head)),
    findall(Id, table_symbol(Id), Ids).

can_be_updated(Module:Head, Log) :-
    is_followed(Log),
    current_module(Module),
    predicate_attribute(Module:Head, dynamic, 1).

table_symbol(Id) :-
    revision(Head, _, Number),
    noted(table(Head), table(Number, _, Segments)),
    member(segment(Code, Version, _, _), Segments),
    member(Id, [Code, Version]).
