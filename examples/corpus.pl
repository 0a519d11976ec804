/*  Parses a corpus on all cores: sentences in, one a line, and JSON lines out,
    in the same order.

        swipl examples/corpus.pl s examples/nbest.pl sentences.txt
        swipl examples/corpus.pl --help

    A line that cannot be decoded, runs out of time or raises an error gets a
    record that says so, and the run goes on.

    One thread reads, and puts each line's number on a short queue and the line
    on another for the workers. The main thread takes the numbers in turn and
    waits for each one's result, so memory does not grow with the corpus.
*/

:- module(corpus, []).
:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/report)).
:- if(exists_source(library(json))).     % where SWI-Prolog 10 has it
:- use_module(library(json), [json_write/3]).
:- else.
:- use_module(library(http/json), [json_write/3]).
:- endif.
:- use_module(library(main), [argv_options/3, argv_usage/1]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(library(abduce/source/text), [choose_encoding/2, decoding/3, open_text/3]).
:- initialization(run, main).

opt_type(threads, threads, natural).
opt_type(seconds, seconds, number).
opt_type(repair,  repair,  number).

opt_meta(seconds, 'S').
opt_meta(repair,  'COST').

opt_help(help(usage), " [option ...] NON-TERMINAL GRAMMAR [SENTENCES]").
opt_help(threads, "Number of workers (default one a core)").
opt_help(seconds, "Time limit for one sentence (default 10)").
opt_help(repair,  "Mend sentences, at this cost for each edit").

run :-
    current_prolog_flag(argv, Arguments),
    argv_options(corpus:Arguments, Positional, Options),
    (   Positional = [StartText, Grammar|Files],
        open_input(Files, In)
    ->  load_grammar(Grammar, Module),
        term_string(Start, StartText),
        must_be_defined(Module:Start),
        set_stream(user_output, encoding(utf8)),
        parse_corpus(In, Module:Start, Options)
    ;   argv_usage(corpus:debug),
        halt(2)
    ).

open_input([], user_input) :-
    prompt(_, ''),
    choose_encoding(user_input, []).
open_input([File], In) :-
    open_text(File, [], In).

load_grammar(File, Module) :-
    absolute_file_name(File, Path, [file_type(prolog), access(read)]),
    load_files(user:Path, [encoding(utf8)]),
    (   source_file_property(Path, module(Module))
    ->  true
    ;   Module = user
    ).

must_be_defined(Qualified) :-
    strip_module(Qualified, Module, Start),
    must_be(callable, Start),
    functor(Start, Name, Arity),
    Full is Arity + 2,
    (   current_predicate(Module:Name/Full)
    ->  true
    ;   existence_error(non_terminal, Module:Name//Arity)
    ).

                 /*******************************
                 *            THREADS           *
                 *******************************/

parse_corpus(In, Start, Options) :-
    current_prolog_flag(cpu_count, Cores),
    option(threads(Count), Options, Cores),
    Window is 64 * Count,
    message_queue_create(Turns, [max_size(Window)]),
    message_queue_create(Lines),
    message_queue_create(Results),
    length(Workers, Count),
    maplist(thread_create(work(Lines, Results, Start, Options)), Workers),
    thread_create(call_cleanup(deal(In, none, 1, Turns, Lines), thread_send_message(Turns, end)),
                  Reader),
    input_size(In, Size),
    collect(Turns, Results, Size),
    forall(member(_, Workers), thread_send_message(Lines, end)),
    maplist(thread_join, [Reader|Workers]).

% A line ends with a line feed, a carriage return, or both.
deal(In, Before, Number, Turns, Lines) :-
    decoding(In, read_string(In, "\r\n", "", End, Text), Fits),
    (   End-Text == -1-""
    ->  true
    ;   Before-End-Text == 0'\r-0'\n-""
    ->  deal(In, End, Number, Turns, Lines)
    ;   byte_count(In, Offset),
        thread_send_message(Turns, turn(Number, Offset)),
        thread_send_message(Lines, line(Number, Fits-Text)),
        Next is Number + 1,
        deal(In, End, Next, Turns, Lines)
    ).

work(Lines, Results, Start, Options) :-
    thread_get_message(Lines, Message),
    (   Message = line(Number, Line)
    ->  line_json(Number, Line, Start, Options, Json),
        thread_send_message(Results, result(Number, Json)),
        work(Lines, Results, Start, Options)
    ;   true
    ).

collect(Turns, Results, Size) :-
    thread_get_message(Turns, Message),
    (   Message = turn(Number, Offset)
    ->  thread_get_message(Results, result(Number, Json)),
        on_terminal(clear_line),
        format("~w~n", [Json]),
        flush_output,
        on_terminal(draw_progress(Number, Offset, Size)),
        collect(Turns, Results, Size)
    ;   on_terminal(clear_line)
    ).

                 /*******************************
                 *           ONE LINE           *
                 *******************************/

line_json(Number, Line, Start, Options, Json) :-
    (   line_words(Line, Words)
    ->  option(seconds(Seconds), Options, 10),
        catch(call_with_time_limit(Seconds, parse(Start, Words, Options, Result)),
              Error,
              trouble(Error, Result)),
        (   Result == [status=rejected],
            catch(call_with_time_limit(Seconds, cause(Start, Words, Cause)), _, fail)
        ->  Found = [status=rejected|Cause]
        ;   Found = Result
        ),
        atomic_list_concat(Words, ' ', Sentence),
        atom_string(Sentence, Text),
        Fields = [sentence=Text|Found]
    ;   Fields = [status=error, message="The line is not UTF-8."]
    ),
    with_output_to(string(Json), json_write(current_output, json([line=Number|Fields]), [width(0)])).

line_words(true-Text, Words) :-
    split_string(Text, " \t\u00A0\u202F\u3000", " \t\uFEFF", Parts),
    exclude(==(""), Parts, Strings),
    maplist(atom_string, Words, Strings).

parse(Start0, Words, Options, Fields) :-
    copy_term(Start0, Module:Start),
    (   option(repair(Edit), Options),
        Words \== []
    ->  Search = [repair([insert(Edit), delete(Edit), replace(Edit)])]
    ;   Search = []
    ),
    (   abduce(Module:phrase(Start, Words), Proof, Cost, Search)
    ->  proof_tree(Proof, Tree),
        proof_edits(Proof, Edits),
        numbervars(Start-Tree-Edits, 0, _),
        maplist(term_text, [Start, Tree|Edits], [Answer, TreeText|EditTexts]),
        Fields = [status=parsed, cost=Cost, answer=Answer, tree=TreeText, edits=EditTexts]
    ;   Words == []
    ->  Fields = [status=blank]
    ;   Fields = [status=rejected]
    ).

cause(Module:Start, Words, [read=Read, expected=Texts, message=Message]) :-
    why_not(Module:phrase(Start, Words), Reasons),
    memberchk(stopped(Read, Expected), Reasons),
    numbervars(Expected, 0, _, [singletons(true)]),
    maplist(term_text, Expected, Texts),
    (   nth0(Read, Words, Word)
    ->  format(string(Message), "No parse gets past the word ~q.", [Word])
    ;   Message = "The sentence ends too soon."
    ).

proof_edits(repaired(Edits, _), Edits) :- !.
proof_edits(_, []).

term_text(Term, Text) :-
    format(string(Text), "~q", [Term]).

trouble(time_limit_exceeded, [status=timeout]) :-
    !.
trouble(Error, [status=error, message=Message]) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Message), Text).

                 /*******************************
                 *           PROGRESS           *
                 *******************************/

input_size(In, Size) :-
    (   stream_property(In, file_name(File)),
        size_file(File, Size),
        Size > 0
    ->  true
    ;   Size = unknown
    ).

on_terminal(Goal) :-
    (   stream_property(user_error, tty(true))
    ->  call(Goal)
    ;   true
    ).

clear_line :-
    format(user_error, "\r\e[K", []).

draw_progress(Number, _, unknown) :-
    !,
    format(user_error, "~D lines", [Number]).
draw_progress(Number, Offset, Size) :-
    Done is min(40, 40 * Offset // Size),
    Left is 40 - Done,
    format(user_error, "[~*c~*c] ~D lines", [Done, 0'#, Left, 0'., Number]).
