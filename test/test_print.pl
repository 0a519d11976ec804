:- module(test_print, []).
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics), [digits//1]).
:- use_module(library(abduce)).
:- use_module(support/proofs).

lines(Proof, Lines) :-
    with_output_to(string(Text), print_proof(Proof)),
    string_lines(Text, Lines).

% What print_proof/1 writes to a file with these stream properties.
written(Proof, Properties, Text) :-
    tmp_file_stream(utf8, File, Out),
    maplist(set_stream(Out), Properties),
    current_output(Old),
    setup_call_cleanup(set_output(Out), print_proof(Proof), (set_output(Old), close(Out))),
    read_file_to_string(File, Text, [encoding(utf8)]),
    delete_file(File).

line_total(Proof, Count) :-
    current_output(Old),
    setup_call_cleanup(( open_null_stream(Out), set_output(Out) ),
                       ( print_proof(Proof), line_count(Out, Next) ),
                       ( set_output(Old), close(Out) )),
    Count is Next - 1.

widest(Lines, Width) :-
    aggregate_all(max(Length), (member(Line, Lines), string_length(Line, Length)), Width).

:- begin_tests(print_proof).

test(shared_assumption, Lines == [ "outage",
                                   "├─ hot",
                                   "│  └─ surge $ 5  assumed, shared",
                                   "└─ dark",
                                   "   └─ surge  reused",
                                   "Total cost: 5"
                                 ]) :-
    outage(Proof),
    lines(Proof, Lines).
test(words_for_lists, Lines == [ "s [the,dog,barks]",
                                 "├─ np(sg) [the,dog]",
                                 "│  ├─ [the]",
                                 "│  └─ noun(sg) [dog]",
                                 "└─ vp(sg) [barks]",
                                 "Total cost: 0"
                               ]) :-
    sentence(Proof),
    lines(Proof, Lines).
test(every_kind_of_leaf, Lines == [ "and",
                                    "├─ p(A,B) $ 3  assumed, shared, paid 0.5",
                                    "├─ p(A,B) $ 0.5  assumed, shared",
                                    "├─ q(B,'Two words') $ 4.60517  assumed",
                                    "├─ {A\\==1}",
                                    "├─ penalty 2",
                                    "├─ [ga] $ 1  missing",
                                    "└─ np(C)  gap",
                                    "Total cost: 8.10517"
                                  ]) :-
    Price is -log(0.01),
    dif(X, Y),
    lines(and([ assumed(p(X, Y), 3), assumed(p(X, Y), 0.5), assumed(q(Y, 'Two words'), Price),
                called(X \== 1), penalty(2), missing([ga], 1), gap(np(_))
              ]), Lines).
test(variables_stay_unbound, true(var(X))) :-
    lines(assumed(p(X), 1), _).
test(text, First == "sum \"1+2\"") :-
    parsed(sum, `1+2`, [], [word(0'1), word(0'+), word(0'2)], Proof),
    lines(Proof, [First|_]).
test(non_terminal_that_prolog_ran, Second == "└─ {digits([55]) \"7\"}") :-
    parsed(number, `7 `, ` `, [called(digits(`7`, `7 `, ` `))], Proof),
    lines(Proof, [_, Second|_]).
test(numbers_among_tokens, Second == "├─ [42]") :-
    Rest = [+],
    parsed(sign, Rest, [], [word(+)], Sign),
    parsed(sum, [42|Rest], [], [word(42), Sign], Proof),
    lines(Proof, [_, Second|_]).
test(repaired, First-Last == "repaired by [delete(0,um)]"-"Total cost: 0, plus the edits") :-
    sentence(Proof),
    lines(repaired([delete(0, um)], Proof), [First|Lines]),
    last(Lines, Last).
test(shared_part, Lines == [ "level(1)",
                             "├─ level(0)  #1",
                             "│  └─ penalty 3",
                             "└─ level(0)  see #1",
                             "Total cost: 6"
                           ]) :-
    doubled(1, penalty(3), Proof),
    lines(Proof, Lines).

test(ascii_stream, true(sub_string(Text, 0, _, _, "outage\n|- hot\n|  `- surge"))) :-
    outage(Proof),
    written(Proof, [encoding(ascii)], Text).
test(colour_only_on_a_terminal,
     [ setup(( current_prolog_flag(color_term, Old), set_prolog_flag(color_term, true) )),
       cleanup(set_prolog_flag(color_term, Old)),
       Coloured == [true]
     ]) :-
    outage(Proof),
    findall(Terminal,
            ( member(Terminal, [false, true]),
              written(Proof, [tty(Terminal)], Text),
              once(sub_string(Text, _, _, _, "\e["))
            ),
            Coloured).

test(long_line_keeps_its_price, true(Width =< 100)) :-
    numlist(1, 500, Numbers),
    lines(assumed(p(Numbers), 57), [Line|_]),
    assertion(sub_string(Line, _, _, 0, " $ 57  assumed")),
    string_length(Line, Width).
test(wide_characters, true(between(96, 100, Columns))) :-
    length(Words, 25),
    maplist(=(漱石), Words),
    lines(called(p(Words)), [Line|_]),
    string_codes(Line, Codes),
    aggregate_all(count, (member(Code, Codes), Code > 0x7F), Wide),
    string_length(Line, Length),
    Columns is Length + Wide.
test(shared_literal, true(Width =< 100)) :-
    bushy(60, Term),
    lines(called(p(_{key: Term}, Term)), Lines),
    widest(Lines, Width).
test(shared_proof, true(Count < 140)) :-
    doubled(60, penalty(1), Proof),
    lines(Proof, Lines),
    assertion(last(Lines, "Total cost: 1152921504606846976")),
    length(Lines, Count).
test(deep_parts_go_below, true(Width =< 100)) :-
    chain(200, assumed(leaf, 1), Proof),
    lines(Proof, Lines),
    assertion(memberchk("link  #1", Lines)),
    assertion(( member(Line, Lines), sub_string(Line, _, _, 0, "leaf $ 1  assumed") )),
    widest(Lines, Width).
test(deep_proof, true(between(Depth, Most, Count))) :-
    great_depth(Depth),
    Most is Depth * 11 // 10,
    chain(Depth, assumed(leaf, 1), Proof),
    line_total(Proof, Count).

test(no_proof, error(type_error(proof, oops))) :-
    print_proof(oops).

:- end_tests(print_proof).
