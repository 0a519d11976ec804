:- module(test_docs, []).
:- use_module(library(dcg/basics), [string//1, string_without//2]).
:- use_module(library(plunit)).
:- use_module(support/commands).

/** <module> The README and the manual show what really happens

The fenced blocks of each page are read in order:

  - A `prolog` block that begins by loading library(abduce) starts a
    program, and one with other clauses adds to it.
  - A `prolog` block of queries is typed at a real toplevel that has that
    program loaded, with a `;` wherever the page shows one.
  - In a `console` block, each line that begins with `$ ` is run.

What is printed must be what the page shows, blank lines aside.
*/

page('README').
page('test/releases/1.1.0.md').
page(Page) :-
    project_path(docs, Docs),
    directory_files(Docs, Names0),
    sort(Names0, Names),
    member(Name, Names),
    file_name_extension(_, md, Name),
    directory_file_path(docs, Name, Page).

page_text(Page, Text) :-
    project_path(Page, File),
    read_file_to_string(File, Text, [encoding(utf8)]).

page_blocks(Page, Blocks) :-
    page_text(Page, Text),
    split_string(Text, "\n", "", Lines),
    phrase(blocks(Blocks), Lines).

blocks([Block|Blocks]) -->
    [Fence],
    { string_concat("```", Language, Fence) },
    string(Lines), ["```"],
    !,
    { block(Language, Lines, Block) },
    blocks(Blocks).
blocks(Blocks) --> [_], !, blocks(Blocks).
blocks([]) --> [].

block("prolog", Lines, Block) :-
    !,
    Lines = [First|_],
    (   starts("?- ", First)
    ->  Block = queries(Lines)
    ;   starts(":- use_module(library(abduce)", First)
    ->  Block = program(Lines)
    ;   Block = clauses(Lines)
    ).
block("console", Lines, commands(Lines)) :- !.
block(_, _, prose).

starts(Prefix, Line) :-
    string_concat(Prefix, _, Line).

                 /*******************************
                 *            QUERIES           *
                 *******************************/

% session(?Page, -Nth): the page has an Nth program.
session(Page, Nth) :-
    session(Page, Nth, _, _).

session(Page, Nth, Program, Exchanges) :-
    page(Page),
    page_blocks(Page, Blocks),
    call_nth(append(_, [program(Start)|Rest], Blocks), Nth),
    once(( append(Own, After, Rest), ( After == [] ; After = [program(_)|_] ) )),
    findall(Line, ( member(clauses(Lines), Own), member(Line, Lines) ), More),
    append(Start, More, Program),
    findall(Line, ( member(queries(Lines), Own), member(Line, Lines) ), Transcript),
    phrase(exchanges("?- ", ".", Exchanges), Transcript).

% What is typed runs from a prompt to the first line that ends with Stop.
exchanges(Prompt, Stop, [Typed-Shown|Exchanges]) -->
    [Line],
    { string_concat(Prompt, First, Line) },
    !,
    typed(Stop, First, Typed),
    shown(Prompt, Shown),
    exchanges(Prompt, Stop, Exchanges).
exchanges(_, _, []) --> [].

typed(Stop, Line, [Line]) -->
    { string_concat(_, Stop, Line), \+ string_concat(_, "\\", Line) },
    !.
typed(Stop, Line, [Line|Lines]) --> [Next], typed(Stop, Next, Lines).

shown(Prompt, [Line|Lines]) --> [Line], { \+ starts(Prompt, Line) }, !, shown(Prompt, Lines).
shown(_, []) --> [].

toplevel_outputs(Program, Exchanges, Outputs) :-
    foldl(keystrokes, Exchanges, Keys, []),
    atomic_list_concat(Keys, '\n', Input),
    setup_call_cleanup(tmp_file_stream(File, Out, [encoding(utf8), extension(pl)]),
                       ( forall(member(Line, Program), format(Out, "~w~n", [Line])),
                         close(Out),
                         format(string(Command), "swipl -q -p library=prolog '~w'", [File]),
                         run_command(Command, Input, _, Output)
                       ),
                       delete_file(File)),
    atomic_list_concat(Outputs, 'END OF ANSWER\ntrue.\n', Output).

keystrokes(Typed-Shown) -->
    { convlist(reply, Shown, Replies) },
    string(Typed), string(Replies), ["writeln('END OF ANSWER').", ""],
    !.

reply(Line, ";") :- string_concat(_, " ;", Line).
reply(Line, ".") :- string_concat(_, " .", Line).

% Off a terminal, the toplevel does not echo a reply or its line break.
unechoed(Shown, Text) :-
    atomic_list_concat(Shown, '\n', Lines),
    atom_concat(Lines, '\n', Whole),
    foldl(replace, [' ;\n'-' ', ' .\n'-'\n'], Whole, Text).

replace(Old-New, Text0, Text) :-
    atomic_list_concat(Parts, Old, Text0),
    atomic_list_concat(Parts, New, Text).

                 /*******************************
                 *      COMMANDS AND LINKS      *
                 *******************************/

command(Page, Typed, Shown) :-
    page(Page),
    page_blocks(Page, Blocks),
    member(commands(Lines), Blocks),
    phrase(exchanges("$ ", "", Exchanges), Lines),
    member(Typed-Shown, Exchanges).

link(Page, Target) :-
    page(Page),
    page_text(Page, Text),
    atomic_list_concat([_|Rests], '](', Text),
    member(Rest, Rests),
    atom_codes(Rest, Codes),
    phrase(string_without(`#)`, Path), Codes, _),
    Path \== [],
    atom_codes(Target, Path).

% Prints the difference, if there is one.
as_shown(Typed-Shown, Output) :-
    unechoed(Shown, Expected),
    maplist(visible_lines, [Expected, Output], [Wanted, Got]),
    (   Wanted == Got
    ->  true
    ;   atomic_list_concat(Typed, '\n', Input),
        format(user_error, "~N~w~nis shown to give~n~w~nbut gives~n~w~n", [Input, Expected, Output]),
        fail
    ).

% Versions of Prolog differ in the blanks that they write after commas, and in JSON.
visible_lines(Text0, Lines) :-
    replace(', '-',', Text0, Text),
    split_string(Text, "\n", "", Padded),
    convlist(trimmed_line, Padded, Lines).

trimmed_line(Padded, Line) :-
    split_string(Padded, "", " ", [Core]),
    Core \== "",
    once(sub_string(Padded, Indent, _, _, Core)),
    (   sub_string(Core, 0, _, _, "{")
    ->  replace(' '-'', Core, Json),
        Line = Indent-Json
    ;   Line = Indent-Core
    ).

:- begin_tests(docs).

test(queries, [forall(session(Page, Nth)), Wrong == []]) :-
    once(session(Page, Nth, Program, Exchanges)),
    toplevel_outputs(Program, Exchanges, Outputs),
    append(Exchanges, [["halting"]-[]], Expected),
    pairs_keys_values(Pairs, Expected, Outputs),
    findall(Typed, ( member((Typed-Shown)-Output, Pairs), \+ as_shown(Typed-Shown, Output) ), Wrong).

test(no_query_before_a_program, [forall(page(Page)), fail]) :-
    page_blocks(Page, Blocks),
    once(( member(Block, Blocks), Block \= prose, Block \= commands(_) )),
    Block \= program(_).

test(commands, [forall(command(_, Typed, Shown)), Status == exit(0)]) :-
    atomic_list_concat(Typed, '\n', Command),
    run_command(Command, "", Status, Output),
    as_shown(Typed-Shown, Output).

test(links, [forall(link(Page, Target))]) :-
    project_path(Page, File),
    absolute_file_name(Target, Path, [relative_to(File)]),
    access_file(Path, exist).

:- end_tests(docs).
