:- module(bench_measure,
          [ cpu_time/2,                 % :Goal, -Seconds
            median_time/2,              % :Goal, -Seconds
            mean_time/3,                % +Runs, :Goal, -Seconds
            median_wall_time/2,         % :Goal, -Seconds
            first_statistic/4,          % +Key, :Goal, +Options, -Value
            expect/1,                   % :Test
            print_heading/0,
            report/4                    % +Label, +Ours, +Peer, +Target
          ]).
:- use_module(library(abduce)).

/** <module> Timing, checking and the table of results */

:- meta_predicate
    cpu_time(0, -), median_time(0, -), mean_time(+, 0, -), median_wall_time(0, -),
    first_statistic(+, :, +, -), expect(0).

%!  cpu_time(:Goal, -Seconds:float) is det.
%
%   Runs Goal once. It must succeed, and its bindings stay.

cpu_time(Goal, Seconds) :-
    garbage_collect,
    statistics(process_cputime, Start),
    expect(Goal),
    statistics(process_cputime, End),
    Seconds is End - Start.

wall_time(Goal, Seconds) :-
    get_time(Start),
    expect(Goal),
    get_time(End),
    Seconds is End - Start.

%!  median_time(:Goal, -Seconds:float) is det.
%!  median_wall_time(:Goal, -Seconds:float) is det.
%
%   The median of three runs, in CPU time or by the clock.

median_time(Goal, Seconds) :-
    median(cpu_time(Goal), Seconds).

median_wall_time(Goal, Seconds) :-
    median(wall_time(Goal), Seconds).

median(Timer, Seconds) :-
    findall(Time, ( between(1, 3, _), call(Timer, Time) ), Times),
    msort(Times, [_, Seconds, _]).

%!  mean_time(+Runs:positive_integer, :Goal, -Seconds:float) is det.
%
%   The CPU time of one run of a goal that is too short to time alone.

mean_time(Runs, Goal, Seconds) :-
    median_time(forall(between(1, Runs, _), Goal), Total),
    Seconds is Total / Runs.

%!  first_statistic(+Key:atom, :Goal, +Options:list, -Value:number) is det.
%
%   Value is a statistic of the chart when Goal has its first solution.

first_statistic(Key, Goal, Options, Value) :-
    expect(abduce(Goal, _, _, [statistics(Statistics)|Options])),
    get_dict(Key, Statistics, Value).

%!  expect(:Test) is det.
%
%   Ends the benchmark with an error if Test fails.

expect(Test) :-
    (   call(Test)
    ->  true
    ;   throw(error(wrong_result(Test), _))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(wrong_result(Test)) -->
    [ 'Wrong result: ~W'-[Test, [quoted(true), max_depth(12)]] ].

%!  print_heading is det.

print_heading :-
    print_row([benchmark, ours, peer, ratio, target, 'the peer is']).

%!  report(+Label, +Ours, +Peer, +Target) is det.
%
%   Prints one row. Label is text or `Format-Arguments`. Ours is a quantity:
%   `seconds(S)`, `edges(N)`, `steps(N)`, `bytes(N)` or `cost(C)`. Peer is
%   `Quantity-Description` or `none`. The ratio is the peer's figure over
%   ours, so more is better. Target is `at_least(Ratio)`, `above(Ratio)`,
%   `under(Quantity)` or `none`.

report(Label, Ours, Peer, Target) :-
    label_text(Label, LabelText),
    quantity_text(Ours, OursText),
    peer_texts(Peer, Ours, Ratio, [PeerText, RatioText, Description]),
    target_text(Target, Ours, Ratio, TargetText),
    print_row([LabelText, OursText, PeerText, RatioText, TargetText, Description]).

print_row(Cells) :-
    format("~w~t~38|~t~w~14+~t~w~14+~t~w~9+  ~w~t~20+~w~n", Cells),
    flush_output.

label_text(Format-Arguments, Text) :-
    !,
    format(string(Text), Format, Arguments).
label_text(Text, Text).

peer_texts(none, _, none, ['', '', '']).
peer_texts(Theirs-Description, Ours, Ratio, [PeerText, RatioText, Description]) :-
    quantity_text(Theirs, PeerText),
    arg(1, Theirs, Numerator),
    arg(1, Ours, Denominator),
    Ratio is Numerator / max(Denominator, 1.0e-9),
    figure_text(Ratio, x, RatioText).

target_text(none, _, _, '').
target_text(at_least(Least), _, Ratio, Text) :-
    figure_text(Least, x, Wanted),
    verdict(Ratio >= Least, '', Wanted, Text).
target_text(above(Floor), _, Ratio, Text) :-
    figure_text(Floor, x, Wanted),
    verdict(Ratio > Floor, >, Wanted, Text).
target_text(under(Limit), Ours, _, Text) :-
    quantity_text(Limit, Wanted),
    verdict(Ours @< Limit, <, Wanted, Text).

verdict(Test, Sign, Wanted, Text) :-
    (   call(Test)
    ->  Word = met
    ;   Word = 'MISSED'
    ),
    format(string(Text), "~w~w ~w", [Sign, Wanted, Word]).

quantity_text(seconds(S), Text) :-
    (   S >= 1
    ->  figure_text(S, ' s', Text)
    ;   S >= 0.001
    ->  figure_text(S * 1.0e3, ' ms', Text)
    ;   figure_text(S * 1.0e6, ' us', Text)
    ).
quantity_text(bytes(N), Text) :- figure_text(N / 1.0e6, ' MB', Text).
quantity_text(edges(N), Text) :- format(string(Text), "~d edges", [N]).
quantity_text(steps(N), Text) :- format(string(Text), "~d steps", [N]).
quantity_text(cost(C), Text)  :- format(string(Text), "cost ~2f", [C]).

figure_text(Expression, Unit, Text) :-
    Figure is float(Expression),
    (   Figure >= 100
    ->  format(string(Text), "~0f~w", [Figure, Unit])
    ;   format(string(Text), "~3g~w", [Figure, Unit])
    ).
