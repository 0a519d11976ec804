:- module(test_examples, []).
:- use_module(library(filesex), [delete_directory_and_contents/1, directory_file_path/3]).
:- if(exists_source(library(json))).     % where SWI-Prolog 10 has it
:- use_module(library(json), [atom_json_dict/3]).
:- else.
:- use_module(library(http/json), [atom_json_dict/3]).
:- endif.
:- use_module(library(plunit)).
:- use_module(support/commands).

/** <module> Every example, run as its header says */

% The lines that the command prints, trimmed, with no blank ones. It must succeed.
output_lines(Format-Arguments, Input, Lines) :-
    !,
    format(string(Command), Format, Arguments),
    output_lines(Command, Input, Lines).
output_lines(Command, Input, Lines) :-
    run_command(Command, Input, Status, Output),
    assertion(Status-Output = exit(0)-_),
    split_string(Output, "\n", " ", Padded),
    exclude(==(""), Padded, Lines).

example(Name, Lines) :-
    output_lines("swipl examples/~w.pl"-[Name], "", Lines).

starting(Prefix, Lines, Matching) :-
    findall(Rest, ( member(Line, Lines), string_concat(Prefix, Rest, Line) ), Matching).

attached(When, Line, Host) :-
    string_concat(When, _, Line),
    sub_string(Line, _, 8, 0, Host).

scratch_folder(Files, Folder) :-
    tmp_file(example, Folder),
    make_directory(Folder),
    forall(member(Name-Lines, Files),
           ( directory_file_path(Folder, Name, File),
             setup_call_cleanup(open(File, write, Out, [encoding(octet)]),
                                forall(member(Line, Lines), format(Out, "~w~n", [Line])),
                                close(Out))
           )).

:- begin_tests(examples).

test(diagnosis, Diagnoses == [ "3: empty_tank", "4: flat_battery",
                               "4: flat_battery", "5: empty_tank and blown_fuse",
                               "5: empty_tank and blown_fuse" ]) :-
    example(diagnosis, Lines),
    starting("cost ", Lines, Diagnoses).

test(from_another_folder, Elsewhere == Here) :-
    example(diagnosis, Here),
    output_lines("root=$PWD; cd / && swipl \"$root/examples/diagnosis.pl\"", "", Elsewhere).

test(troubleshooting, Readings-Last == ["sounds(mixer)", "silent(equaliser)"]-"Suspects: [equaliser]") :-
    example(troubleshooting, Lines),
    starting("Measured: ", Lines, Readings),
    last(Lines, Last).

test(prompt, Last == "Meaning: may(except(all(nurse),clerk),sign(orders))") :-
    output_lines("swipl examples/prompt.pl", "every\nnurses\nnurse\nexcept\nclerks\nmay\nsign\n", Lines),
    memberchk("No rule goes on with nurses.", Lines),
    last(Lines, Last).

test(soseki, Costs == ["18", "25"]) :-
    example(soseki, Lines),
    starting("Total cost: ", Lines, Costs).

test(request, Lines == [ "3 by sound alone: [open,the,light,in,the,whole]",
                         "6 for do(switch_on,light,hall): [turn,on,the,light,in,the,hall]",
                         "9 for do(switch_on,light,study): [turn,on,the,light,in,the,study]" ]) :-
    example(request, Lines).

test(risk, Lines == [ "The tank overflows with probability 0.00077.", "Given that it has:",
                      "0.649 power" | Others ]) :-
    example(risk, Lines),
    Lines = [_, _, _|Others].

test(attachment, [Before, After] == [["the verb", "the verb"], ["the verb", "the noun"]]) :-
    example(attachment, Lines),
    convlist(attached("Before"), Lines, Before),
    convlist(attached("After"), Lines, After).

test(spelling, Lines == ["the cats chase the rat (4 edits)"]) :-
    example(spelling, Lines).

test(expressions, Lines == [ "10 - 4 - 3 is -(-(10,4),3) = 3",
                             "1 + 2 * 3 is +(1,*(2,3)) = 7",
                             "-(1 + 2) * 30 / 5 is /(*(-(+(1,2)),30),5) = -18" ]) :-
    example(expressions, Lines).

test(no_expression, Lines == ["1 + is no formula"]) :-
    output_lines("swipl examples/expressions.pl '1 +'", "", Lines).

test(nbest, Count-Probabilities == "4 parses"-["2.80e-05", "1.30e-05", "2.59e-07"]) :-
    example(nbest, [Count|Parses]),
    maplist([Line, Probability]>>sub_string(Line, 0, 8, _, Probability), Parses, Probabilities).

test(circuit, Stuck == [ "[xor1=0]", "[xor2=1,and2=0]", "[xor2=1,or1=0]",
                         "[xor1=0]", "[xor2=1,and2=0]",
                         "[xor1=0]" ]) :-
    example(circuit, Lines),
    findall(Gates, ( member(Line, Lines), split_string(Line, " ", "", [_, _, "stuck", Gates]) ), Stuck).

test(fault_tree, First-Count == "0.0005000 [power]"-9) :-
    example(fault_tree, [First|Rest]),
    length([First|Rest], Count).

% 0.7 * 0.1 * 0.7 * 0.9 * 0.9
test(network, First == "0.0397 [kitchen=warm,yeast=old,dough=slack,bread=flat,butter=soft]") :-
    example(network, [First|_]).

test(interpretation, Lines == [ "works_at(A,depot_2)$3.0", "did(A,phoned)$3", "drives(A)$3.0",
                                "did(A,waited)$3", "Cost: 12.0" ]) :-
    example(interpretation, Lines).

test(plans, Costs-Last == ["3", "5", "7", "14"]-"[intends(camping),whim(buy(paint))]") :-
    example(plans, Lines),
    findall(Cost-Reasons,
            ( member(Line, Lines),
              normalize_space(string(Row), Line),
              split_string(Row, " ", "", [_, "cost", Cost, Reasons])
            ),
            Rows),
    pairs_keys(Rows, Costs),
    last(Rows, _-Last).

test(english_refuses, Refused == [ "the man who i read a statement which was about is sick",
                                   "the hat which i believed the claim that otto was wearing is red",
                                   "here is the snowball which i chased the boy who threw at our teacher",
                                   "which book did she read and love otto" ]) :-
    example(english, Lines),
    starting("* ", Lines, Refused).

test(english_generates_what_it_parses, Generated == Parsed) :-
    example(english, Lines),
    findall(Line, ( nextto(Line, Next, Lines), string_concat("means ", _, Next) ), Parsed),
    assertion(length(Parsed, 6)),
    starting("is said as: ", Lines, Generated).

test(english_meaning, Meanings == ["die(the(such_that(man,love(woman,x))))"]) :-
    output_lines("swipl examples/english.pl the man who she loved died", "", Lines),
    starting("means ", Lines, Meanings).

test(dialogue_stops_when_understood, Turns == 2) :-
    output_lines("swipl examples/dialogue.pl", "Thanks.\n", Lines),
    exclude(==(">"), Lines, Said),
    length(Said, Turns).

test(dialogue_says_only_what_is_new, Starts == ["Put a cut", "Last-call", "With no c", "Your prog", "I have no"]) :-
    output_lines("yes \"I don't understand\" 2>/dev/null | head -n 3 | swipl examples/dialogue.pl", "", Lines),
    findall(Start,
            ( member(Line, Lines), split_string(Line, "", "> ", [Said]), sub_string(Said, 0, 9, _, Start) ),
            Starts).

test(dialogue_keeps_its_chart, true(Second - First < First)) :-
    output_lines("swipl -q -g 'planner(insert_cut, P), \c
                  forall(between(1, 2, _), (engine_next(P, plan(_, E)), writeln(E))), halt' \c
                  examples/dialogue.pl", "", Lines),
    maplist(number_string, [First, Second], Lines).

test(spoken, Mended-Last == [ "taro ga hon wo katta", "hanako ga hon wo yonda", "taro ga soseki wo katta" ]-
                            "means:  bought(taro,novel_by(soseki)), at cost 9") :-
    example(spoken, Lines),
    starting("mended: ", Lines, Mended),
    last(Lines, Last).

small_tricopa(
    [ 'tricopa-kb.lisp' -
      [ "(if (etc0_run 0.01 e x) (run' e x))",
        "(if (and (fear' e1 x) (etc1_run 0.9 e1 e x)) (run' e x))",
        "(if (etc0_fear 0.1 e x) (fear' e x))",
        "(if (etc0_joy 0.1 e x) (joy' e x))"
      ],
      'TriCOPA.txt' -
      [ "A title", "",
        "1. The circle runs. Why?", "(run' E1 C)", "a. Joy.", "(joy' e2 C)", "b. Fear.", "(fear' e2 C)", "",
        "2. The circle runs. Why?", "(run' E1 C)", "a. Joy.", "(joy' e2 C)", "b. Fear.", "(fear' e2 C)", "",
        "3. Who is glad?", "(run' E1 C)", "a. One.", "(joy' e2 C)", "b. Another.", "(joy' e2 BT)"
      ],
      'TriCOPA-answers.txt' - ["1\tb", "2\ta", "3\ta"]
    ]).

test(tricopa, [ setup(( small_tricopa(Files), scratch_folder(Files, Folder) )),
                cleanup(delete_directory_and_contents(Folder)),
                Choice-Score == "b. Fear. (right: cost 2.41 against 4.71)"-"1 right, 1 ties, 1 wrong"
              ]) :-
    output_lines("swipl examples/tricopa.pl '~w'"-[Folder], "", Lines),
    Lines = [_, Choice|_],
    last(Lines, Score).

:- end_tests(examples).

:- begin_tests(corpus_runner).

records(Files, Arguments, Records) :-
    setup_call_cleanup(
        scratch_folder(Files, Folder),
        output_lines("swipl examples/corpus.pl ~w '~w/grammar.pl' '~w/input'"-
                     [Arguments, Folder, Folder], "", Lines),
        delete_directory_and_contents(Folder)),
    maplist([Line, Record]>>atom_json_dict(Line, Record, []), Lines, Records).

field(Key, Records, Values) :-
    maplist(get_dict(Key), Records, Values).

tally(["start --> start, [a].", "start --> [b]."]).

test(order_is_kept, Numbers-Sentences == Expected-Input) :-
    numlist(1, 500, Expected),
    findall(Sentence,
            ( member(N, Expected), Length is N * 37 mod 50,
              with_output_to(string(Sentence), ( write(b), forall(between(1, Length, _), write(' a')) ))
            ),
            Input),
    tally(Grammar),
    records(['grammar.pl'-Grammar, input-Input], "--threads=4 start", Records),
    field(line, Records, Numbers),
    field(sentence, Records, Sentences).

test(bad_lines_end_nothing, Statuses == ["parsed", "rejected", "error", "error", "timeout", "blank", "parsed"]) :-
    tally(Rules),
    Grammar = ["start --> [divide], { _ is 1/0 }.", "start --> [wait], { sleep(60) }."|Rules],
    Input = ["\xEF\\xBB\\xBF\b  a\r", "a b", "b \xFF\", "divide", "wait", "", "b\ta"],
    records(['grammar.pl'-Grammar, input-Input], "--seconds=1 start", Records),
    field(status, Records, Statuses).

test(line_ends_and_blanks, Sentences == ["b a", "b", "b"]) :-
    tally(Grammar),
    records(['grammar.pl'-Grammar, input-["b\xC2\\xA0\a\rb\r", "b"]], "start", Records),
    field(sentence, Records, Sentences).

test(the_cause_of_a_rejection, Read-Expected == 1-["a"]) :-
    tally(Grammar),
    records(['grammar.pl'-Grammar, input-["b c"]], "start", [Record]),
    _{read: Read, expected: Expected} :< Record.

test(repair, Cost-Edits-Answer == 2-["replace(1,um,b)"]-"pair(b)") :-
    records(['grammar.pl'-[":- module(two_words, []).", "pair(b) --> [a, b]."], input-["a um"]],
            "--repair=2 'pair(_)'", [Record]),
    _{cost: Cost, edits: Edits, answer: Answer} :< Record.

test(unknown_start, true(Status \== exit(0))) :-
    run_command("swipl examples/corpus.pl sentence examples/nbest.pl", "", Status, Output),
    assertion(sub_string(Output, _, _, _, "sentence//0")).

:- end_tests(corpus_runner).
