:- module(abduce_command,
          [ abduce_command/0
          ]).
:- set_module(base(system)).
:- use_module(corpus, [each_line/4]).
:- use_module(model, [load_model/3, model_question/3]).
:- use_module(output, [write_explanation/5, write_probability/3, write_trouble/3]).
:- use_module('../../abduce', [abduce/4, proof_tree/2, proof_words/2]).
:- autoload('../lattice', [proof_path/2, read_lattice/3]).
:- autoload('../probability', [probability/3]).
:- use_module('../source/text', [choose_encoding/2]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [max_member/2, member/2]).
:- use_module(library(main), [argv_options/4, argv_usage/1]).
:- use_module(library(option), [option/2, option/3, select_option/4]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).

/** <module> The command bin/abduce
*/

:- public opt_type/3, opt_help/2, opt_meta/2.

opt_type(goal,       goal,       string).
opt_type(n,          count,      natural).
opt_type(minimal,    minimal,    boolean).
opt_type(given,      given,      string).
opt_type(start,      start,      string).
opt_type(repair,     repair,     boolean).
opt_type(lattice,    lattice,    atom).
opt_type(encoding,   encoding,   atom).
opt_type(time_limit, time_limit, number).
opt_type(threads,    threads,    natural).
opt_type(json,       json,       boolean).
opt_type(dot,        dot,        boolean).
opt_type(help,       help,       boolean).
opt_type(h,          help,       boolean).

opt_meta(goal, 'G').
opt_meta(count, 'K').
opt_meta(given, 'E').
opt_meta(start, 'S').
opt_meta(lattice, 'L').
opt_meta(encoding, 'NAME').
opt_meta(time_limit, 'SECONDS').
opt_meta(threads, 'N').

opt_help(help(usage),  " explain|probability|parse FILE... [option ...]").
opt_help(help(header), "explain      gives the cheapest explanations of a goal.\n\c
                        probability  gives that of each instance of a goal.\n\c
                        parse        gives the best trees of each line of the standard input.\n").
opt_help(help(footer), "\nFiles: .pl .problog .lisp .bif .uai .xml .cfg .pcfg .fcfg .gram\n\c
                        The status is 0 with a solution, 1 if the goal or a line has none, and 2 on an error.").
opt_help(goal,       "explain, probability: the goal, in place of the files' own").
opt_help(count,      "explain, parse: how many solutions (1)").
opt_help(minimal,    "explain: leave out supersets of earlier explanations").
opt_help(given,      "probability: the evidence; may be repeated").
opt_help(start,      "parse: the non-terminal, in place of the grammar's own").
opt_help(repair,     "parse: mend each line, at 1 for each edit").
opt_help(lattice,    "parse: read this SLF lattice, and not the standard input").
opt_help(encoding,   "Of the files, as for open/4 (utf8)").
opt_help(time_limit, "For each goal or line; also spelt --time-limit").
opt_help(threads,    "How many threads (1)").
opt_help(json,       "Write each solution as one line of JSON").
opt_help(dot,        "explain, parse: write each proof for Graphviz").
opt_help(help,       "Show this").

%!  abduce_command is det.
%
%   Runs the command that the flag `argv` holds, and halts with its status.

abduce_command :-
    current_prolog_flag(argv, Arguments),
    forall(member(Stream, [user_output, user_error]), set_stream(Stream, encoding(utf8))),
    on_signal(int, _, default),
    on_signal(pipe, _, default),
    catch(status(Arguments, Status), Error, ( print_message(error, abduce_stopped(Error)), Status = 2 )),
    halt(Status).

status(Arguments, 0) :-
    ( memberchk('--help', Arguments) ; memberchk('-h', Arguments) ),
    !,
    set_stream(user_output, alias(user_error)),
    argv_usage(abduce_command:debug).
status(Arguments, Status) :-
    argv_options(abduce_command:Arguments, Positional, Options, [on_error(error)]),
    (   Positional = [Command, File|Files],
        memberchk(Command, [explain, probability, parse])
    ->  must_heed(Command, Options),
        load_model([File|Files], Options, Model),
        run(Command, Model, Options, Status)
    ;   throw(abduce_usage(Positional))
    ).

must_heed(Command, Options) :-
    (   member(Option, Options),
        functor(Option, Name, 1),
        only_for(Name, Flag, Commands),
        \+ memberchk(Command, Commands)
    ->  throw(abduce_idle_flag(Flag, Command))
    ;   member(One-Other, [repair(true)-lattice(_), json(true)-dot(true)]),
        option(One, Options),
        option(Other, Options)
    ->  functor(One, First, 1),
        functor(Other, Second, 1),
        throw(abduce_rival_flags(First, Second))
    ;   true
    ).

only_for(goal,    '--goal',    [explain, probability]).
only_for(count,   '-n',        [explain, parse]).
only_for(dot,     '--dot',     [explain, parse]).
only_for(minimal, '--minimal', [explain]).
only_for(given,   '--given',   [probability]).
only_for(start,   '--start',   [parse]).
only_for(repair,  '--repair',  [parse]).
only_for(lattice, '--lattice', [parse]).

run(explain, Model, Options, Status) :-
    model_question(Model, explain(Goals), Options),
    search_options(Options, Search),
    option(count(Most), Options, 1),
    any_solution(( member(Goal, Goals),
                   limit(Most, abduce(Goal, Proof, Cost, [status(Bound)|Search])),
                   write_explanation(Options, [], Goal, Proof, Cost-Bound)
                 ),
                 Status).
run(probability, Model, Options, Status) :-
    model_question(Model, probability(Goals, Evidence), Options),
    convlist(limit_option, Options, Limits),
    any_solution(( member(Goal, Goals),
                   probability(Goal, Probability, [given(Evidence)|Limits]),
                   write_probability(Options, Goal, Probability)
                 ),
                 Status).
run(parse, Model, Options, Status) :-
    model_question(Model, parse(Start), Options),
    (   option(lattice(File), Options)
    ->  findall(encoding(Name), option(encoding(Name), Options), Encoding),
        once(read_lattice(File, Lattice, Encoding)),
        parses(Start, lattice(Lattice), 1, Options, Status)
    ;   prompt(_, ''),
        choose_encoding(user_input, []),
        option(threads(Count), Options, 1),
        each_line(user_input, Count, line_parses(Start, [threads(1)|Options]), Statuses),
        max_member(Status, [0|Statuses])
    ).

:- meta_predicate any_solution(0, -).

any_solution(Goal, Status) :-
    aggregate_all(count, ( Goal, flush_output ), Count),
    ( Count > 0 -> Status = 0 ; Status = 1 ).

limit_option(time_limit(Seconds), time_limit(Seconds)).
limit_option(threads(Count), threads(Count)).

search_options(Options, Search) :-
    findall(Option, search_option(Options, Option), Search).

search_option(Options, Option) :-
    member(Given, Options),
    limit_option(Given, Option).
search_option(Options, minimal(_)) :-
    option(minimal(true), Options).
search_option(Options, repair([insert(1), delete(1), replace(1)])) :-
    option(repair(true), Options).
search_option(Options, proof(assumptions)) :-
    \+ option(dot(true), Options),
    \+ option(shows_trees(true), Options).
search_option(Options, progress(true)) :-
    \+ option(shows_trees(true), Options),
    stream_property(user_error, tty(true)).

:- public line_parses/5.

% A blank line is passed over, and trouble with one line does not stop the others.
line_parses(Start, Options, Number, Line, Status) :-
    (   Line = words([])
    ->  Status = 0
    ;   Line == undecodable
    ->  write_trouble(Options, Number, "the line is not UTF-8"),
        Status = 2
    ;   catch(parses(Start, Line, Number, Options, Status), Error, line_error(Error, Number, Options, Status))
    ).

line_error(Error, Number, Options, 2) :-
    ( Error = error(_, _) ; Error == time_limit_exceeded ),
    !,
    message_to_string(abduce_stopped(Error), Text),
    write_trouble(Options, Number, Text).
line_error(Error, _, _, _) :-
    throw(Error).

parses(Module:Start, Input, Number, Options, Status) :-
    search_options([shows_trees(true)|Options], Search),
    option(count(Most), Options, 1),
    any_solution(( limit(Most, distinct(Tree, ( parse(Input, Module:Start, Most, Search, Proof, Cost-Bound),
                                                proof_tree(Proof, Tree)
                                              ))),
                   proof_words(Proof, Spanned),
                   write_explanation(Options, [line-Number, words-Spanned, tree-Tree], Start, Proof, Cost-Bound)
                 ),
                 Status),
    ( Status =:= 0 -> true ; write_trouble(Options, Number, "no parse") ).

parse(words(Words), Module:Start, Most, Search, Proof, Cost-Bound) :-
    ( Most > 1 -> Distinct = proof ; Distinct = explanation ),
    abduce(Module:phrase(Start, Words), Proof, Cost, [distinct(Distinct), status(Bound)|Search]).
parse(lattice(Lattice), Start, Most, Search, Proof, Cost-Bound) :-
    (   Most =:= 1
    ->  lattice_parse(Start, Lattice, _, Search, Proof, Cost-Bound)
    ;   get_time(Begun),
        best_strings(Start, Lattice, Most, Search, Strings),
        get_time(Ended),
        select_option(time_limit(Seconds), Search, Others, inf),
        ( Seconds =:= inf -> Left = inf ; Left is Seconds-(Ended-Begun) ),
        trees_of_strings(Start, Strings, Left, Others, Proof, Cost-Status, Floor),
        ( Status = bounded(Least) -> Lowest is min(Least, Floor) ; Lowest = Floor ),
        ( Status == optimal, Cost-1.0e-9 =< Lowest -> Bound = optimal ; Bound = bounded(Lowest) )
    ).

lattice_parse(Module:Start, Lattice, Words, Search, Proof, Cost-Bound) :-
    abduce(Module:call(abduce_lattice:lattice_phrase(Module:Start, Lattice, Words)), Proof, Cost, [status(Bound)|Search]).

% Very many paths may spell one string, and the best trees are those of the best strings on their cheapest paths.
best_strings(Start, Lattice, Most, Search, Strings) :-
    findall(string(Words, Proof, Price),
            limit(Most, distinct(Words, lattice_parse(Start, Lattice, Words, [distinct(answer)|Search], Proof, Price))),
            Strings).

% Once time is up, each string has only the tree that it was found with. No tree left out costs under Floor.
trees_of_strings(Start, Strings, Seconds, Search, Proof, Price, Floor) :-
    (   Seconds > 0,
        maplist(string_arc, Strings, Arcs),
        catch(lattice_parse(Start, lattice(start, [end-0], Arcs), _, [distinct(proof), time_limit(Seconds)|Search], Proof, Price),
              time_limit_exceeded, fail)
    *-> Floor = inf
    ;   Strings = [string(_, _, Cost-Status)|_],
        ( Status = bounded(Floor) -> true ; Floor = Cost ),
        member(string(_, Proof, Price), Strings)
    ).

string_arc(string(Words, Proof, _), arc(start, end, Words, Paid)) :-
    proof_path(Proof, Path),
    aggregate_all(sum(Cost), member(arc(_, _, _, Cost), Path), Paid).

:- multifile prolog:message//1.

prolog:message(abduce_stopped(Ball)) -->
    (   { Ball == time_limit_exceeded }
    ->  [ 'time is up'-[] ]
    ;   { memberchk(Ball, [ error(_, _), abduce_usage(_), abduce_lacks(_), abduce_faulty(_), abduce_unquoted(_, _),
                            abduce_idle_flag(_, _), abduce_rival_flags(_, _), abduce_not_one_goal(_) ]) }
    ->  prolog:translate_message(Ball)
    ;   [ 'the program threw ~p'-[Ball] ]
    ).
prolog:message(abduce_usage(Given)) -->
    { atomic_list_concat(Given, ' ', Text) },
    [ 'Expected explain, probability or parse, and then files, but got "~w". Try --help.'-[Text] ].
prolog:message(abduce_idle_flag(Flag, Command)) -->
    [ '~w does not take ~w.'-[Command, Flag] ],
    ( { Flag-Command == '--given'-explain } -> [ ' To explain evidence, put it in --goal.'-[] ] ; [] ).
prolog:message(abduce_rival_flags(One, Other)) -->
    [ '--~w does not go with --~w.'-[One, Other] ].
prolog:message(abduce_lacks(Flag)) -->
    [ 'These files need --~w.'-[Flag] ].
prolog:message(abduce_unquoted(Flag, Name)) -->
    [ '~w in --~w is a variable. Write \'~w\' for the name, or _ for any value.'-[Name, Flag, Name] ].
prolog:message(abduce_not_one_goal(Flag)) -->
    [ '--~w takes one goal. Join several with commas.'-[Flag] ].
prolog:message(abduce_unknown(Goal)) -->
    [ 'Nothing in the files can make ~q hold. Check its spelling and quotes.'-[Goal] ].
prolog:message(abduce_faulty(File)) -->
    [ '~w has errors.'-[File] ].
