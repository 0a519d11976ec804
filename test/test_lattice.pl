:- module(test_lattice, []).
:- use_module(library(abduce)).
:- use_module(library(abduce/lattice)).
:- use_module(library(plunit)).
:- use_module(library(zlib), [gzopen/3]).
:- use_module(support/queries).

/** <module> Lattices, their files, and weighted grammars */

any --> [].
any --> any, [_].

pair --> [a], [b].
pair --> [b], { penalty(2) }, [b].

hopeful --> [a], { luck $ 3 }, [b].
hopeful --> [b, b].

first_only --> [Word], !, [Word].

tags --> [].
tags --> [a], { penalty(1) }, tags.
tags --> [a], { penalty(2) }, tags.

tree --> tree, tree, { penalty(1) }.
tree --> tree, leaf, tree, { penalty(0.5) }.
tree --> leaf.
leaf --> [a], { penalty(0.25) }.

even --> even, even.
even --> [a].

loop --> nothing, [a], loop ; nothing.
nothing --> [].

% No arrays can parse this one, and phrases of different lengths differ in cost.
thicket(_) --> thicket(_), thicket(_), { between(1, 2, Cost), penalty(Cost) }.
thicket(low) --> [a], { penalty(0.25) }.
thicket(high) --> [a, a], { penalty(0.75) }.

% A beam of width 1 keeps only the first sense, which leads nowhere or to a dear parse.
sense(first) --> [a].
sense(second) --> [a], { penalty(1) }.

garden_path --> sense(first), [b], { penalty(5) }.
garden_path --> sense(second), [b].
garden_path --> sense(first), [a, never].
garden_path --> sense(second), [a], thicket(_).

doubled(0).
doubled(N) :- N > 0, M is N-1, doubled(M), doubled(M).

small(lattice(0, [2-0.5], [arc(0, 1, [a], 1), arc(0, 1, [b], 2), arc(1, 2, [b], 1), arc(1, 2, [c], 0)])).

strings(Body, Lattice, Options, Strings) :-
    findall(Words-Cost, limit(5, abduce(lattice_phrase(Body, Lattice, Words), _, Cost, Options)), Strings).

read_text(Text, Options, Lattices) :-
    read_text(open, Text, Options, Lattices).

read_text(Open, Text, Options, Lattices) :-
    tmp_file(lattice, File),
    setup_call_cleanup(call(Open, File, write, Out), write(Out, Text), close(Out)),
    call_cleanup(findall(Lattice, read_lattice(File, Lattice, Options), Lattices), delete_file(File)).

slf(End, Text) :-
    atomic_list_concat([ 'VERSION=1.0', 'lmscale=2.0 wdpenalty=-1.0', 'N=3 L=2', 'I=0', 'I=1', 'I=2',
                         'J=0 S=0 E=1 W=eye(2) a=-3.0 l=-1.0', 'J=1 S=1 E=2 W=!NULL a=-0.5 l=0.0', '' ],
                       End, Text).

list_of_a(Length, Words) :-
    findall(a, between(1, Length, _), Words).

:- begin_tests(lattice).

test(best_strings, Strings == [[a,c]-1.5, [a,b]-2.5]) :-
    small(Lattice),
    strings(([a], any), Lattice, [], Strings).

test(words_that_the_grammar_lacks_cost_no_edges, Edges == Fewest) :-
    findall(arc(From, To, [a], 10), ( between(1, 12, To), From is To-1 ), Known),
    findall(arc(From, To, [um], 0), member(arc(From, To, _, _), Known), Unknown),
    append(Known, Unknown, Both),
    edges(lattice_phrase(tree, lattice(0, [12-0], Known), _), [], Fewest),
    edges(lattice_phrase(tree, lattice(0, [12-0], Both), _), [], Edges).
test(two_grammars_on_one_lattice, First-Second == [a,b]-[a,c]) :-
    small(Lattice),
    once(abduce((lattice_phrase(pair, Lattice, First), lattice_phrase(any, Lattice, Second)), _, 4.0)).

test(penalties_add, Strings == [[a,b]-2.5, [b,b]-5.5]) :-
    small(Lattice),
    strings(pair, Lattice, [], Strings).

test(an_assumption_overrules_the_sound, Strings == [[b,b]-3.5, [a,b]-5.5]) :-
    small(Lattice),
    strings(hopeful, Lattice, [], Strings).

test(a_cut_commits_on_each_string, Strings == [[b,b]-3.5]) :-
    small(Lattice),
    strings(first_only, Lattice, [], Strings).

test(max_cost, Strings == [[a,b]-2.5]) :-
    small(Lattice),
    strings(pair, Lattice, [max_cost(5)], Strings).

test(negative_total, Strings == [[a]-(-3), [b]-1]) :-
    strings(any, lattice(s, [t-0], [arc(s, t, [a], -3), arc(s, t, [b], 1)]), [], Strings).

test(cycle, Strings == [[]-0, [a]-1, [a,a]-2, [a,a,a]-3, [a,a,a,a]-4]) :-
    strings(any, lattice(0, [0-0], [arc(0, 1, [], 0), arc(1, 0, [a], 1)]), [], Strings).

test(negative_cycle, error(domain_error(non_negative_cost, _))) :-
    strings(any, lattice(0, [0-0], [arc(0, 0, [a], -1)]), [], _).

test(malformed_arc, error(type_error(lattice_arc, arc(0, 1)))) :-
    strings(any, lattice(0, [1-0], [arc(0, 1)]), [], _).

test(path, Arcs-Words == [arc(0, 1, [a], 1), arc(1, 2, [b], 1)]-[a, b]) :-
    small(Lattice),
    once(abduce(lattice_phrase(pair, Lattice, _), Proof, _)),
    proof_path(Proof, Arcs),
    proof_words(Proof, Words).

test(count, Count == 4) :-
    small(Lattice),
    count_proofs(lattice_phrase(any, Lattice, _), Count).

test(why_not, Text == "No path has a parse. The cheapest spells [a, c].\nNo parse gets past word 2, c.\nExpected there: d.\n") :-
    small(Lattice),
    with_output_to(string(Text), why_not(lattice_phrase([a, d], Lattice, _))).

test(why_not_in_a_conjunction, true(sub_string(Text, _, _, _, "The word d is missing"))) :-
    small(Lattice),
    with_output_to(string(Text), why_not((lattice_phrase([a, d], Lattice, _), true))).

test(negative_total_in_some_proofs, error(domain_error(non_negative_path, _))) :-
    abduce(( lattice_phrase(any, lattice(s, [s-(-1)], []), _) ; true ), _, _).

test(in_plain_prolog, all(Words == [[a, b]])) :-
    small(Lattice),
    lattice_phrase([a, b], Lattice, Words).

test(drawing, Bold == 1) :-
    small(Lattice),
    with_output_to(string(Text), lattice_dot(Lattice, [arc(0, 1, [a], 1)], current_output)),
    aggregate_all(count, sub_string(Text, _, _, _, "penwidth"), Bold).

test(path_of_a_defended_proof, Arcs == [arc(0, 1, [a], 1)]) :-
    proof_path(defended([assumed(clouds, 1)], and([called(lattice_path([arc(0, 1, [a], 1)]))])), Arcs).

test(path_of_a_proof_that_shares_its_parts, Arcs == [arc(0, 1, [a], 1), arc(1, 2, [b], 1)]) :-
    small(Lattice),
    once(abduce((lattice_phrase(pair, Lattice, _), doubled(40)), Proof, _)),
    proof_path(Proof, Arcs).

:- end_tests(lattice).

:- begin_tests(lattice_files).

test(slf, [forall(member(End, ['\n', '\r\n', '\r'])), Strings == [[eye]-6.5]]) :-
    slf(End, Text),
    read_text(Text, [], [Lattice]),
    strings(any, Lattice, [], Strings).

test(gzipped, Packed == Plain) :-
    slf('\n', Text),
    read_text(Text, [], Plain),
    read_text(gzopen, Text, [], Packed).

test(options_override, Strings == [[i]-4.5]) :-
    slf('\n', Text),
    read_text(Text, [lm_scale(1), word_penalty(0), rename([eye-i])], [Lattice]),
    strings(any, Lattice, [], Strings).

test(a_node_without_a_word_is_not_renamed, Lattices == [lattice(0, [1-0], [arc(0, 1, [a], 0.0)])]) :-
    read_text('N=2 L=1\nI=0\nI=1\nJ=0 S=0 E=1 W=a\n', [rename(['!NULL'-pause])], Lattices).

test(acceptor, Lattices == [lattice(0, [2-0], [arc(0, 1, [a], 1.5), arc(1, 2, [], 0)])]) :-
    read_text('0 1 a 1.5\n1\t2\t<eps>\n2\n', [format(acceptor)], Lattices).

test(transducer, Lattices == [lattice(0, [1-2], [arc(0, 1, [out], 0)])]) :-
    read_text('0 1 in out\n1 2\n', [format(transducer)], Lattices).

test(kaldi, Words == [[a], [b]]) :-
    read_text('one\n0 1 a 1,2,3_4\n1\n\ntwo\n0 1 b 1,2,\n1\n\n', [format(kaldi)], Lattices),
    findall(Said, member(lattice(_, _, [arc(_, _, Said, _)]), Lattices), Words).

test(the_line_of_an_error, throws(error(syntax_error(_), file(_, 2, _, _)))) :-
    read_text('0 1 a 1\n1 2 b heavy\n2\n', [format(acceptor)], _).

test(a_file_cut_short, error(syntax_error(_))) :-
    read_text('N=2 L=2\nI=0\nI=1\nJ=0 S=0 E=1 W=a\n', [], _).

test(unknown_format, error(domain_error(read_lattice_option, format(wav)))) :-
    read_text('', [format(wav)], _).

test(labels_as_numbers_and_strings, Words == [[yes], [], []]) :-
    read_text('0 1 5\n1 2 6\n2 3 um\n3\n', [format(acceptor), rename([5-yes]), skip([6, "um"])], [lattice(_, _, Arcs)]),
    maplist(arg(3), Arcs, Words).

test(no_arc_is_lost, [ forall(member(Format-Text, [acceptor-'0 1 a information\n1\n', kaldi-'one 0 1 a 1,2,\n1\n'])),
                       throws(error(syntax_error(_), file(_, 1, _, _))) ]) :-
    read_text(Text, [format(Format)], _).

:- end_tests(lattice_files).

:- begin_tests(weighted).

test(right_recursion_is_linear, true(Long < 5*Short)) :-
    list_of_a(500, Few),
    list_of_a(2000, Many),
    edges(phrase(tags, Few), [], Short),
    edges(phrase(tags, Many), [], Long).

test(a_dense_chart_is_pruned, Cost-Pruned == 45.5-1) :-
    list_of_a(90, Words),
    once(abduce(phrase(tree, Words), _, Cost, [statistics(Statistics)])),
    get_dict(methods, Statistics, Methods),
    get_dict(again_with_pruning, Methods, Pruned).

test(a_beam_keeps_the_chart_linear, true(Long < 5*Short)) :-
    list_of_a(100, Few),
    list_of_a(400, Many),
    edges(phrase(thicket(_), Few), [strategy(beam(2))], Short),
    edges(phrase(thicket(_), Many), [strategy(beam(2))], Long).

test(a_beam_drops_no_tie, Count == 5) :-
    aggregate_all(count, abduce(phrase(even, [a, a, a, a]), _, _, [strategy(beam(1)), distinct(proof)]), Count).

% On a loaded machine the first limit may be too short.
test(some_parse_when_time_is_up, [forall(member(Start, [thicket(_), garden_path])), true(Low =< Cost)]) :-
    list_of_a(800, Words),
    once(( member(Seconds, [0.5, 4, 30]),
           catch(abduce(phrase(Start, Words), _, Cost, [time_limit(Seconds), status(bounded(Low))]),
                 time_limit_exceeded, fail) )).

test(a_beam_widens_for_max_cost, Cost == 1) :-
    Lattice = lattice(0, [2-0], [arc(0, 1, [a], 0), arc(1, 2, [b], 0)]),
    once(abduce(lattice_phrase(garden_path, Lattice, _), _, Cost, [strategy(beam(1)), max_cost(2)])).

test(a_beam_widens_in_an_endless_chart) :-
    once(abduce(phrase(pair, [_, c]), _, _, [repair([insert(1), replace(1)]), strategy(beam(1))])).

test(max_cost_ends_a_repair_of_unknown_words, fail) :-
    abduce(phrase(pair, [_, _, _]), _, _, [repair([insert(1)]), max_cost(3)]).

test(edits_are_no_lattice, [forall(member(Term, ['$edits', '$edits'([a], x, y, z, 1.5)])), error(type_error(lattice, _))]) :-
    abduce(lattice_phrase(pair, Term, _), _, _).

test(cycles_in_the_lattice_and_an_empty_rule, Strings == [[]-0, [a]-1, [a, a]-2]) :-
    Lattice = lattice(0, [0-0], [arc(0, 0, [a], 1), arc(0, 0, [], 1)]),
    findall(Words-Cost, limit(3, abduce(lattice_phrase(loop, Lattice, Words), _, Cost)), Strings).

:- end_tests(weighted).
