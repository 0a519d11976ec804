/*  Parses a corpus on all cores: sentences in, one a line, and JSON lines out,
    in the same order.

        swipl examples/corpus.pl s examples/nbest.pl sentences.txt
        swipl examples/corpus.pl --help

    A line that cannot be decoded, runs out of time or raises an error gets a
    record that says so, and the run goes on.
    Unlike `bin/abduce parse`, it says how far each rejected line got.
*/

:- module(corpus, []).
:- use_module(setup).
:- use_module(library(abduce)).
:- use_module(library(abduce/report)).
:- use_module(library(abduce/command/corpus), [each_line/4]).
:- use_module(library(abduce/command/output), [write_record/1]).
:- use_module(library(main), [argv_options/3, argv_usage/1]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(library(abduce/source/text), [choose_encoding/2, open_text/3]).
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
        current_prolog_flag(cpu_count, Cores),
        option(threads(Count), Options, Cores),
        each_line(In, Count, write_line(Module:Start, Options), _)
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

write_line(Start, Options, Number, Line, written) :-
    (   Line = words(Words)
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
    write_record([line=Number|Fields]).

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
