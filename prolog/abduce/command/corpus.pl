:- module(abduce_command_corpus,
          [ each_line/4                 % +In, +Threads, :Goal, -Outcomes
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [decoding/3]).
:- use_module(library(apply), [exclude/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_add_element/3]).

/** <module> The lines of a corpus, shared among threads

One thread reads, and puts each line's number on a short queue and the line on
another for the workers. The caller's thread takes the numbers in turn and waits
for each one's result, so memory does not grow with the corpus.
*/

:- meta_predicate each_line(+, +, 3, -).

%!  each_line(+In:stream, +Threads:positive_integer, :Goal:callable, -Outcomes:list) is det.
%
%   Calls Goal with each line's number, with words(Atoms) or `undecodable`, and
%   with a variable for its outcome. What Goal writes comes out in the order of the
%   lines. Outcomes is the set of them. A terminal is shown the progress.

each_line(In, Count, Goal, Outcomes) :-
    Window is 64*Count,
    message_queue_create(Turns, [max_size(Window)]),
    message_queue_create(Lines),
    message_queue_create(Results),
    length(Workers, Count),
    maplist(thread_create(work(Lines, Results, Goal)), Workers),
    thread_create(catch(deal(In, none, 1, Turns, Lines), Error, thread_send_message(Turns, thrown(Error))), Reader),
    input_size(In, Size),
    collect(Turns, Results, Size, [], Outcomes),
    forall(member(_, Workers), thread_send_message(Lines, end)),
    maplist(thread_join, [Reader|Workers]).

% A line ends with a line feed, a carriage return, or both.
deal(In, Before, Number, Turns, Lines) :-
    decoding(In, read_string(In, "\r\n", "", End, Text), Fits),
    (   End-Text == -1-""
    ->  thread_send_message(Turns, end)
    ;   Before-End-Text == 0'\r-0'\n-""
    ->  deal(In, End, Number, Turns, Lines)
    ;   byte_count(In, Offset),
        thread_send_message(Turns, turn(Number, Offset)),
        thread_send_message(Lines, line(Number, Fits, Text)),
        Next is Number+1,
        deal(In, End, Next, Turns, Lines)
    ).

work(Lines, Results, Goal) :-
    thread_get_message(Lines, Message),
    (   Message = line(Number, Fits, Text)
    ->  line_content(Fits, Text, Line),
        catch(( with_output_to(string(Written), call(Goal, Number, Line, Outcome)), Result = Written-Outcome ),
              Error, Result = thrown(Error)),
        thread_send_message(Results, result(Number, Result)),
        work(Lines, Results, Goal)
    ;   true
    ).

line_content(false, _, undecodable).
line_content(true, Text, words(Words)) :-
    split_string(Text, " \t\u00A0\u202F\u3000", " \t\uFEFF", Parts),
    exclude(==(""), Parts, Strings),
    maplist(atom_string, Words, Strings).

collect(Turns, Results, Size, Before, Outcomes) :-
    thread_get_message(Turns, Message),
    unless_thrown(Message),
    (   Message = turn(Number, Offset)
    ->  thread_get_message(Results, result(Number, Result)),
        on_terminal(clear_line),
        unless_thrown(Result),
        Result = Written-Outcome,
        write(Written),
        flush_output,
        on_terminal(draw_progress(Number, Offset, Size)),
        ord_add_element(Before, Outcome, After),
        collect(Turns, Results, Size, After, Outcomes)
    ;   on_terminal(clear_line),
        Outcomes = Before
    ).

unless_thrown(Message) :-
    ( Message = thrown(Error) -> throw(Error) ; true ).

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
