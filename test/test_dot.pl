:- module(test_dot, []).
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(sgml), [load_xml/3]).
:- use_module(library(xpath)).
:- use_module(library(abduce)).
:- use_module(support/proofs).

lines_with(Proof, Part, Lines) :-
    with_output_to(string(Text), proof_dot(Proof, current_output)),
    string_lines(Text, All),
    findall(Line, (member(Line, All), once(sub_string(Line, _, _, _, Part))), Lines).

graphviz :-
    absolute_file_name(path(dot), _, [access(execute), file_errors(fail)]).

% The texts of the picture that Graphviz draws.
rendered(Proof, Encoding, Texts) :-
    process_create(path(dot), ['-Tsvg'], [stdin(pipe(In)), stdout(pipe(Out))]),
    set_stream(In, encoding(Encoding)),
    set_stream(Out, encoding(utf8)),
    call_cleanup(proof_dot(Proof, In), close(In)),
    call_cleanup(load_xml(stream(Out), Picture, [ignore_doctype(true)]), close(Out)),
    findall(Text, xpath(Picture, //text(text), Text), Texts).

:- begin_tests(proof_dot).

test(assumption_is_one_node, Count-Arrows == 1-["  n2 -> n3;", "  n4 -> n3 [style=dashed];"]) :-
    outage(Proof),
    lines_with(Proof, "surge $ 5", Nodes),
    length(Nodes, Count),
    lines_with(Proof, "-> n3", Arrows).
test(price_paid, true(sub_string(Line, _, _, _, "\"a $ 2\""))) :-
    lines_with(and([assumed(a, 7), assumed(a, 2)]), "a $", [Line]).
test(variables_stay_unbound, true(var(X))) :-
    lines_with(assumed(p(X), 1), "p(A)", [_]).
test(shared_proof, Count == 121) :-
    doubled(60, assumed(leaf, 1), Proof),
    lines_with(Proof, "->", Arrows),
    length(Arrows, Count).
test(shared_literal, true(Length < 300)) :-
    bushy(60, Term),
    lines_with(called(Term), "f(", [Line]),
    string_length(Line, Length).
test(deep_proof, true(Lines > 2 * Depth)) :-
    great_depth(Depth),
    chain(Depth, assumed(leaf, 1), Proof),
    setup_call_cleanup(open_null_stream(Out),
                       ( proof_dot(Proof, Out), line_count(Out, Lines) ),
                       close(Out)).

test(renders, [ condition(graphviz),
                Sorted == ['Total cost: 5', dark, hot, outage, 'surge $ 5']
              ]) :-
    outage(Proof),
    rendered(Proof, utf8, Texts),
    msort(Texts, Sorted).
test(every_kind_renders, [condition(graphviz), Count == 14]) :-
    sentence(Sentence),
    Leaves = [called(true), penalty(1), missing([ga], 1), gap(np)],
    rendered(repaired([delete(0, um)], and([Sentence|Leaves])), utf8, Texts),
    length(Texts, Count).
test(text_stays_text,
     [ condition(graphviz),
       forall(( member(Encoding, [utf8, iso_latin_1, ascii]),
                member(Word, [ 'say "no"', 'back\\slash\\N', '<b>&amp;</b>', 'two\nlines', '漱石が',
                               "a|{b}", 'é"]; x -> y'
                             ])
              )),
       true(memberchk(Shown, Texts))
     ]) :-
    format(atom(Shown), "~q", [[Word]]),
    rendered(word(Word), Encoding, Texts).

test(words_stand_on_one_line, Lines == ["  { rank=same; n2; n3; }"]) :-
    lines_with(and([word(a), word(b)]), "rank", Lines).
test(what_assumes_nothing_is_folded, Counts == [1, 2]) :-
    chain(200, called(true), Plain),
    findall(Count, ( member(Part, ["peripheries", "->"]), lines_with(and([Plain, assumed(a, 1)]), Part, Lines),
                     length(Lines, Count) ), Counts).

test(no_proof, error(type_error(proof, oops))) :-
    proof_dot(oops, current_output).
test(no_stream, error(existence_error(stream, nowhere))) :-
    proof_dot(penalty(1), nowhere).

:- end_tests(proof_dot).
