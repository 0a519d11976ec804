/*  Answers the Triangle-COPA questions of Nicole Maslan, Melissa Roemmele and
    Andrew S. Gordon with Gordon's rules of commonsense psychology.

        swipl examples/tricopa.pl FOLDER

    FOLDER holds TriCOPA.txt, TriCOPA-answers.txt and tricopa-kb.lisp, as they
    come with Gordon's EtcAbductionPy. Of a question's two alternatives, the one
    that is cheaper to explain together with the story is chosen.
*/

:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/lisp)).
:- initialization(main, main).

main([Folder]) :-
    !,
    directory_file_path(Folder, 'tricopa-kb.lisp', Rules),
    load_lisp(psychology:Rules, _),
    file_lines(Folder, 'TriCOPA.txt', Lines),
    file_lines(Folder, 'TriCOPA-answers.txt', Key),
    phrase(questions(Questions), Lines),
    maplist(answer(Key), Questions, Verdicts),
    maplist(occurrences(Verdicts), [right, tie, wrong], Score),
    format("~d right, ~d ties, ~d wrong~n", Score).
main(_) :-
    format(user_error, "Usage: swipl tricopa.pl FOLDER~n", []),
    halt(2).

occurrences(Verdicts, Verdict, Count) :-
    aggregate_all(count, member(Verdict, Verdicts), Count).

% Reading. A question is three pairs of lines, each in English and then in logic.

file_lines(Folder, Name, Lines) :-
    directory_file_path(Folder, Name, File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", " \t\r", Padded),
    exclude(==(""), Padded, Lines).

questions([question(Number, Story, [A-GoalA, B-GoalB])|Questions]) -->
    [Story, Given, A, LogicA, B, LogicB],
    { split_string(Story, ".", "", [Digits|_]),
      number_string(Number, Digits)
    },
    !,
    { observations(Given, LogicA, GoalA),
      observations(Given, LogicB, GoalB)
    },
    questions(Questions).
questions(Questions) --> [_Title], !, questions(Questions).
questions([]) --> [].

observations(Given, Alternative, Goal) :-
    setup_call_cleanup(tmp_file_stream(utf8, File, Out),
                       ( format(Out, "~w ~w~n", [Given, Alternative]),
                         close(Out),
                         load_lisp(psychology:File, Goal)
                       ),
                       delete_file(File)).

% Answering

answer(Key, question(Number, Story, Alternatives), Verdict) :-
    maplist(explain, Alternatives, Readings),
    keysort(Readings, [Cost-reading(Text, Proof), Rival-_]),
    (   Rival - Cost < 1.0e-6
    ->  Verdict = tie
    ;   is_correct(Key, Number, Text)
    ->  Verdict = right
    ;   Verdict = wrong
    ),
    format("~w~n  ~w (~w: cost ~2f against ~2f)~n", [Story, Text, Verdict, Cost, Rival]),
    print_assumptions(Proof).

explain(Text-Goal, Cost-reading(Text, Proof)) :-
    once(abduce(psychology:Goal, Proof, Cost, [max_depth(3)])).

is_correct(Key, Number, Text) :-
    sub_string(Text, 0, 1, _, Letter),
    format(string(Line), "~d\t~w", [Number, Letter]),
    memberchk(Line, Key).

print_assumptions(Proof) :-
    proof_assumptions(Proof, Assumptions),
    numbervars(Assumptions, 0, _),
    forall(member(Literal $ Paid, Assumptions),
           format("~t~2f~10|  ~p~n", [Paid, Literal])),
    nl.
