:- module(expect,
          [ expect/1,                   % :Test
            same_bag/2,                 % +Found, +Expected
            answers/3,                  % ?Template, :Goal, +Expected
            raises/2,                   % :Goal, +Pattern
            raises_naming/3,            % :Goal, +Pattern, +Parts
            prints/2,                   % :Goal, +Parts
            mentions/2,                 % +Text, +Parts
            complaints/2,               % :Goal, -Texts
            frozen/2,                   % +Term, -Ground
            copies/3,                   % +N, +Word, -Words
            copies/4,                   % +N, +Word, -Words, ?Tail
            sanitized/0,
            sized/2                     % +Full, -Size
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(watchdog, []).

/** <module> Checks that say what they got when they fail */

:- meta_predicate
    expect(0),
    answers(?, 0, +),
    raises(0, +),
    raises_naming(0, +, +),
    prints(0, +),
    complaints(0, -).

expect(Test) :-
    (   \+ \+ Test
    ->  true
    ;   strip_module(Test, _, Plain),
        throw(untrue(Plain))
    ).

%!  same_bag(+Found, +Expected)
%   The same members, in any order, each up to renaming of its variables.

same_bag(Found, Expected) :-
    bag(Found, Bag),
    bag(Expected, Wanted),
    (   Bag == Wanted
    ->  true
    ;   bag_minus(Bag, Wanted, Extra),
        bag_minus(Wanted, Bag, Missing),
        throw(differs(extra(Extra), missing(Missing)))
    ).

bag(Terms, Bag) :-
    maplist(frozen, Terms, Frozen),
    msort(Frozen, Bag).

bag_minus([], _, []) :- !.
bag_minus(Xs, [], Xs) :- !.
bag_minus([X|Xs], [Y|Ys], Rest) :-
    (   X == Y
    ->  bag_minus(Xs, Ys, Rest)
    ;   X @< Y
    ->  Rest = [X|More],
        bag_minus(Xs, [Y|Ys], More)
    ;   bag_minus([X|Xs], Ys, Rest)
    ).

frozen(Term, Ground) :-
    copy_term_nat(Term, Ground),
    numbervars(Ground, 0, _).

answers(Template, Goal, Expected) :-
    findall(Template, Goal, Found),
    same_bag(Found, Expected).

raises(Goal, Pattern) :-
    raises_naming(Goal, Pattern, []).

%!  raises_naming(:Goal, +Pattern, +Parts)
%   Goal raises an instance of Pattern, whose message mentions Parts.

raises_naming(Goal, Pattern, Parts) :-
    catch(( Goal -> Outcome = succeeded ; Outcome = failed ), Outcome, true),
    expect(subsumes_term(Pattern, Outcome)),
    (   Parts == []
    ->  true
    ;   complaints(print_message(error, Outcome), [Text]),
        mentions(Text, Parts)
    ).

prints(Goal, Parts) :-
    with_output_to(string(Text), Goal),
    mentions(Text, Parts).

mentions(Text, Parts) :-
    forall(member(Part, Parts), expect(sub_string(Text, _, _, _, Part))).

%!  complaints(:Goal, -Texts)
%   The warnings and errors that Goal prints, each after the file and line
%   that Prolog would show with it.

:- thread_local listening/0, heard/1.
:- multifile user:message_hook/3.

user:message_hook(_, Kind, Lines) :-
    listening,
    memberchk(Kind, [warning, error]),
    lines_text(Lines, Message),
    (   source_location(File, Line)
    ->  format(string(Text), "~w:~d: ~s", [File, Line, Message])
    ;   Text = Message
    ),
    assertz(heard(Text)).

complaints(Goal, Texts) :-
    retractall(heard(_)),
    setup_call_cleanup(asserta(listening, Clause), once(Goal), erase(Clause)),
    findall(Text, retract(heard(Text)), Texts).

lines_text(Lines, Text) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

copies(N, Word, Words) :-
    copies(N, Word, Words, []).

copies(N, Word, Words, Tail) :-
    findall(Word, between(1, N, _), Words, Tail).

sanitized :-
    getenv('ABDUCE_TEST_SANITIZED', _).

%!  sized(+Full, -Size)
%   Sanitizers are slow, so large inputs shrink under them.

sized(Full, Size) :-
    (   sanitized
    ->  Size is max(1, Full // 10)
    ;   Size = Full
    ).
