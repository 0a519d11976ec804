:- module(test_command, []).
:- use_module(library(plunit)).
:- use_module(support/commands).
:- use_module(support/expect).

/** <module> bin/abduce, as a process. The manual's commands run in test_docs.pl. */

runs(Arguments, Input, Code, Parts) :-
    format(string(Command), "bin/abduce ~w 2>&1", [Arguments]),
    run_command(Command, Input, Status, Output),
    expect(Status-Output = exit(Code)-_),
    mentions(Output, Parts).

% Arguments has a ~w for the file.
runs_on(Extension-Encoding, Text, Arguments, Input, Code, Parts) :-
    setup_call_cleanup(tmp_file_stream(File, Out, [extension(Extension), encoding(Encoding)]),
                       ( write(Out, Text), close(Out),
                         format(string(Filled), Arguments, [File]),
                         runs(Filled, Input, Code, Parts) ),
                       delete_file(File)).

:- begin_tests(command).

test(help) :- runs('--help', "", 0, ["explain", "--time-limit", "--dot"]).
test(lisp_observations) :- runs('explain examples/lawn.lisp --json', "", 0, ["\"status\":\"optimal\"", "\"literal\":"]).
test(explanations_keep_to_the_evidence) :-
    runs_on(problog-utf8, "0.6::rain. 0.1::hose. wet :- rain. wet :- hose. evidence(rain, false). query(wet).",
            "explain ~w --json", "", 0, ["\"cost\":2.30"]).
test(dot) :- runs('explain examples/cooling.xml --dot', "", 0, ["digraph", "failed(grid)"]).
test(no_solution) :- runs('explain examples/cooling.xml --goal "occurs(moon)"', "", 1, []).
test(lines_keep_their_order) :-
    runs('parse examples/birds.cfg --threads 2 --json | cut -c 1-10 | tr -d "\\n"', "watch herons\nherons\n\nwatch lenses\n", 0,
         ["{\"line\":1,{\"line\":2,{\"line\":4,"]).
test(line_without_a_parse) :- runs('parse examples/birds.cfg', "herons\nwatch herons\n", 1, ["line 1: no parse", "2\t0\t"]).
test(repair) :- runs('parse examples/birds.cfg --repair', "watch watch herons\n", 0, ["1\t1\t"]).
test(each_given_counts) :-
    runs('probability examples/boiler.bif --goal "value(pump, worn)" --given "value(gas, on)" --given "value(noise, rattling)"',
         "", 0, ["0.462264"]).
test(unknown_name_draws_a_warning) :- runs('probability examples/cooling.xml --goal "occurs(top)"', "", 0, ["spelling"]).
test(unquoted_name) :- runs('probability examples/boiler.bif --given "value(gas, On)"', "", 2, ["'On'"]).
test(other_start) :- runs('parse examples/birds.fcfg --start NP', "eels\n", 0, ["'NP'(eels)"]).
test(mistakes, forall(member(Arguments-Part, [ 'muse examples/birds.cfg'-"muse", 'explain examples/birds.cfg'-"--goal",
                                               'explain README.md'-"README.md", 'explain absent.bif'-"absent",
                                               'explain examples/cooling.xml --fast'-"fast",
                                               'explain examples/cooling.xml --given true'-"--given",
                                               'explain examples/cooling.xml --goal nothing'-"nothing" ]))) :-
    runs(Arguments, "", 2, [Part]).
test(rules_without_observations_ask_nothing) :-
    runs_on(lisp-utf8, "(if (etc_rain 0.2 x) (wet x))", "explain ~w", "", 2, ["--goal"]).
test(encoding_of_the_lattice) :-
    runs_on(slf-iso_latin_1, "I=0 W=watch\nI=1\nJ=0 S=0 E=1 W=herons\nJ=1 S=0 E=1 W=h\xE9\rons\n",
            "parse examples/birds.cfg --lattice ~w --encoding iso_latin_1", "", 0, ["herons"]).
test(start_with_the_fewest_arguments) :-
    runs_on(pl-utf8, "s(_) --> [b]. s --> [a]. s(_, _) --> [c].", "parse ~w --start s", "a\n", 0, ["s(a)"]).
test(text_after_a_full_stop) :-
    runs('probability examples/boiler.bif --given "value(gas, on). value(noise, rattling)."', "", 2, ["--given", "commas"]).
test(goal_with_a_full_stop) :- runs('probability examples/boiler.bif --goal " (value(pump, worn)). "', "", 0, ["0.07"]).
test(many_paths_spell_one_string) :-
    with_output_to(string(Text),
                   ( forall(between(0, 44, Node), format("I=~d~n", [Node])),
                     forall(( nth0(From, [watch, herons, with, lenses], Word), To is From+1
                            ; between(5, 44, To), From is To-1, member(Word, ['!NULL', '<sil>'])
                            ),
                            format("J=0 S=~d E=~d W=~w a=-1~n", [From, To, Word])) )),
    runs_on(slf-utf8, Text, "parse examples/birds.cfg --lattice ~w -n 3 | cut -f 2 | tr '\\n' ,", "", 0, ["44,44,"]).
test(idle_flag, forall(member(Command-Flag, [ parse-'--goal a', parse-'--minimal', explain-'--start s', explain-'--repair',
                                              probability-'--dot', probability-'-n 2', probability-'--lattice a' ]))) :-
    format(string(Arguments), "~w examples/birds.cfg ~w", [Command, Flag]),
    split_string(Flag, " ", "", [Name|_]),
    runs(Arguments, "", 2, ["does not take", Name]).
test(repair_of_a_lattice) :-
    runs('parse examples/lights.gram --lattice examples/lights.slf --repair', "", 2, ["--repair does not go with --lattice"]).
test(two_kinds_of_output) :- runs('explain examples/cooling.xml --dot --json', "", 2, ["--json does not go with --dot"]).
% count/1 neither succeeds nor ends, so each search takes all the time that it is given.
test(time_is_up_on_a_lattice) :-
    runs_on(pl-utf8, ":- use_module(library(abduce)).
                      s --> [turn], {penalty(5)}, rest.  s --> [turn], {count(0)}, rest.
                      rest --> [].  rest --> [_], rest.
                      count(N) :- N < 0, penalty(1).  count(N) :- M is N+1, count(M).",
            "parse ~w --start s --lattice examples/lights.slf -n 2 --time-limit 1", "", 0, ["s(turn", "time is up"]).

:- end_tests(command).
