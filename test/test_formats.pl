:- module(test_formats, []).
:- encoding(utf8).
:- use_module(library(abduce)).
:- use_module(library(abduce/formats)).
:- use_module(library(abduce/probability)).
:- use_module(library(plunit)).
:- use_module(support/chance).
:- use_module(support/commands).
:- use_module(support/expect).
:- use_module(support/networks).
:- use_module(support/property).
:- use_module(support/sources).

/** <module> The loaders, against plain evaluation and on damaged files */

near(Found, Expected) :-
    expect(abs(Found-Expected) =< 1.0e-9 + 1.0e-7*abs(Expected)).

sample(Name, Text) :-
    atom_concat('examples/', Name, Relative),
    project_path(Relative, Path),
    read_file_to_string(Path, Text, []).

loaded(Extension, Text, Module, Start) :-
    loaded(Extension, Text, utf8, Module, Start).

loaded(Extension, Text, Encoding, Module, Start) :-
    ( var(Module) -> new_module(Module) ; true ),
    setup_call_cleanup(tmp_file_stream(File, Out, [encoding(Encoding), extension(Extension)]),
                       ( write(Out, Text), close(Out), load(Extension, Module:File, Start) ),
                       delete_file(File)).

load(Extension, File, Start) :-
    (   memberchk(Extension, [bif, uai])
    ->  load_network(File)
    ;   Extension == xml
    ->  load_fault_tree(File)
    ;   load_grammar(File, Start)
    ).

edited(Name, Old, New, Module, Start) :-
    sample(Name, Text),
    atomic_list_concat([A, B|More], Old, Text),
    atomic_list_concat([A, B|More], New, Changed),
    file_name_extension(_, Extension, Name),
    loaded(Extension, Changed, Module, Start).

seed_case(case([], Seed)) :-
    pick_between(1, 1000000, Seed).

% Networks

network_text(bif, Network) :-
    forall(member(node(Node, Size, Parents, Rows), Network),
           ( numlist(1, Size, Values),
             maplist(joined(', '), [Values, Parents], [Domain, Given]),
             format("variable ~w { type discrete [ ~w ] { ~w }; }~nprobability ( ~w | ~w ) {~n",
                    [Node, Size, Domain, Node, Given]),
             shuffled(Rows, Mixed),
             forall(member(Key-Row, Mixed),
                    ( maplist(joined(', '), [Key, Row], Texts), format("(~w) ~w;~n", Texts) )),
             format("}~n") )).
network_text(uai, Network) :-
    length(Network, Count),
    maplist(arg(2), Network, Sizes),
    joined(' ', Sizes, Line),
    format("BAYES ~w ~w ~w~n", [Count, Line, Count]),
    forall(member(node(Node, _, Parents, _), Network),
           ( append(Parents, [Node], Scope), maplist(succ, Less, Scope), counted(Less) )),
    forall(member(node(_, _, _, Rows), Network), ( pairs_values(Rows, Lists), append(Lists, All), counted(All) )).

joined(Glue, Parts, Text) :-
    atomic_list_concat(Parts, Glue, Text).

counted(List) :-
    length(List, Length),
    joined(' ', [Length|List], Line),
    writeln(Line).

spelt(bif, Number, Name) :- atom_number(Name, Number).
spelt(uai, Number, Less) :- Less is Number-1.

network_agrees(Format, case([], Seed)) :-
    seed(Seed),
    random_network(12, 5, 30, Network),
    with_output_to(string(Text), network_text(Format, Network)),
    loaded(Format, Text, Module, _),
    maplist(spelt(Format), [12, 2, 7, 1], [Last, Two, Middle, One]),
    eliminated(sum, Network, [12-2, 7-1], Expected),
    probability(Module:(value(Last, Two), value(Middle, One)), Found),
    near(Found, Expected).

% Fault trees

random_formula(0, event(Number)) :-
    !,
    pick_between(1, 5, Number).
random_formula(Depth, Formula) :-
    Less is Depth-1,
    pick([and-3, or-3, nand-2, nor-2, xor-3, iff-2, imply-2, not-1, atleast(2)-4, cardinality(1, 2)-4,
          cardinality(0, 1)-3], Connective-Count),
    several(Count, Count, random_part(Less), Parts),
    Formula = Connective-Parts.

random_part(Most, Formula) :-
    pick_between(0, Most, Depth),
    random_formula(Depth, Formula).

write_formula(event(Number)) :-
    format("<event name='e~w'/>", [Number]).
write_formula(Connective-Parts) :-
    Connective =.. [Tag|Bounds],
    format("<~w", [Tag]),
    forall(( nth1(Place, Bounds, Bound), nth1(Place, [min, max], Name) ), format(" ~w='~w'", [Name, Bound])),
    write(>),
    maplist(write_formula, Parts),
    format("</~w>~n", [Tag]).

truth(World, event(Number), Bit) :-
    nth1(Number, World, Bit).
truth(World, Connective-Parts, Bit) :-
    maplist(truth(World), Parts, Bits),
    sum_list(Bits, Sum),
    ( fires(Connective, Bits, Sum) -> Bit = 1 ; Bit = 0 ).

fires(and, Bits, Sum) :- length(Bits, Sum).
fires(or, _, Sum) :- Sum > 0.
fires(nand, Bits, Sum) :- \+ length(Bits, Sum).
fires(nor, _, 0).
fires(not, _, 0).
fires(xor, _, Sum) :- Sum mod 2 =:= 1.
fires(iff, [Same, Same], _).
fires(imply, Bits, _) :- Bits \== [1, 0].
fires(atleast(Least), _, Sum) :- Sum >= Least.
fires(cardinality(Least, Most), _, Sum) :- between(Least, Most, Sum).

tree_agrees(case([], Seed)) :-
    seed(Seed),
    random_formula(3, Formula),
    with_output_to(string(Text),
                   ( write("<opsa-mef><define-fault-tree name='t'><define-gate name='top'>"),
                     write_formula(Formula),
                     write("</define-gate>"),
                     forall(between(1, 5, N),
                            format("<define-basic-event name='e~w'><float value='.~w'/></define-basic-event>", [N, N])),
                     write("</define-fault-tree></opsa-mef>") )),
    loaded(xml, Text, Module, _),
    length(World, 5),
    aggregate_all(sum(P), ( foldl(drawn, World, 1-1, _-P), truth(World, Formula, 1) ), Expected),
    probability(Module:occurs(top), Found),
    near(Found, Expected).

drawn(Bit, Number-Before, Next-After) :-
    Next is Number+1,
    ( Bit = 1, After is Before*Number/10 ; Bit = 0, After is Before*(1-Number/10) ).

group_risk(Model, Factors, Risk) :-
    format(string(Text),
           "<opsa-mef><define-fault-tree name='t'><define-gate name='all'><and><event name='a'/><event name='b'/>\c
            </and></define-gate></define-fault-tree><define-CCF-group name='g' model='~w'><members>\c
            <basic-event name='a'/><basic-event name='b'/></members><distribution><float value='0.1'/>\c
            </distribution><factors>~@</factors></define-CCF-group></opsa-mef>",
           [Model, forall(member(F, Factors), format("<factor><float value='~w'/></factor>", [F]))]),
    loaded(xml, Text, Module, _),
    probability(Module:occurs(all), Risk).

% Damage

damaged(Codes, Damaged) :-
    length(Codes, Length),
    pick_between(0, Length, Place),
    length(Before, Place),
    append(Before, Rest, Codes),
    pick([0, 0, 1, 1, 3, 20], Wanted),
    ( length(Lost, Wanted), append(Lost, After, Rest) -> true ; After = [] ),
    several(0, 2, pick(`{}()[]<>/*+|;,"'\\\n -.09e=?%&#a`), New),
    append([Before, New, After], Damaged).

% It loads, or is refused with its place and leaves nothing.
survives(Name, case([], Seed)) :-
    seed(Seed),
    sample(Name, Text),
    string_codes(Text, Codes),
    damaged(Codes, Once),
    ( one_in(2) -> damaged(Once, Final) ; Final = Once ),
    string_codes(Damaged, Final),
    file_name_extension(_, Extension, Name),
    new_module(Module),
    catch(loaded(Extension, Damaged, Module, _), error(syntax_error(_), file(_, Line, _, _)),
          expect(( Line > 0, \+ ( current_predicate(_, Module:Head), predicate_property(Module:Head, dynamic),
                                  clause(Module:Head, _) ) ))).

sample_name(Name) :-
    member(Name, ['boiler.bif', 'boiler.uai', 'cooling.xml', 'birds.cfg', 'birds.pcfg', 'birds.fcfg', 'lights.gram']).

refused(Name, Old, New, Line, Cause) :-
    raises_naming(edited(Name, Old, New, _, _), error(syntax_error(_), file(_, Line, _, _)), [Cause]).

:- begin_tests(formats).

test(networks, forall(member(Format, [bif, uai]))) :- for_random(15, seed_case, network_agrees(Format)).
test(fault_trees) :- for_random(150, seed_case, tree_agrees).
test(damage, forall(sample_name(Name))) :- for_random(150, seed_case, survives(Name)).

test(other_line_ends, [forall(( sample_name(Name), member(End, ['\r\n', '\r', '\n\n']) )), Found =@= Expected]) :-
    findall(Clauses,
            ( member(Used, ['\n', End]),
              edited(Name, '\n', Used, Module, _),
              findall(Head-Body, ( current_predicate(_, Module:Head), predicate_property(Module:Head, dynamic),
                                   clause(Module:Head, Body) ), Unsorted),
              maplist(frozen, Unsorted, Ground),
              msort(Ground, Clauses)
            ),
            [Expected, Found]),
    Expected = [_|_].

test(own_value_is_slowest_in_a_table) :-
    edited('boiler.bif', "(on) 0.97, 0.03;\n  (off) 0, 1;", "table 0.97 0 0.03 1;", Module, _),
    probability(Module:value(flame, lit), P),
    near(P, 0.98*0.97).
test(missing_row) :- refused('boiler.bif', "(off) 0, 1;", "", 10, "flame").
test(row_sum) :- refused('boiler.bif', "0.3, 0.7", "0.3, 0.6", 16, "0.9").
test(cycle_of_nodes) :- refused('boiler.bif', "gas )  { table", "gas | flame ) { default", 8, "cycle").
test(markov) :- refused('boiler.uai', "BAYES", "MARKOV", 1, "MARKOV").

test(common_causes, forall(member(Model-Factors-Both, [ 'beta-factor'-[0.2]-0.02, 'MGL'-[0.2]-0.02,
                                                        'phi-factor'-[0.8, 0.2]-0.02,
                                                        'alpha-factor'-[0.8, 0.1]-0.02 ]))) :-
    group_risk(Model, Factors, Risk),
    near(Risk, Both + (1-Both)*0.08*0.08).
test(small_rate_keeps_its_digits) :-
    edited('cooling.xml', "2e-6", "1e-20", Module, _),
    probability(Module:occurs(pump_c), P),
    expect(abs(P/8.76e-17 - 1) < 1.0e-9).
test(undefined_event) :- refused('cooling.xml', "<basic-event name=\"grid\"/>", "<event name='mains'/>", 8, "mains").
test(cycle_of_gates) :- refused('cooling.xml', "<basic-event name=\"pump_a\"/>", "<gate name='overheats'/>", 5, "cycle").
test(other_unit) :- refused('cooling.xml', "<system-mission-time/>", "<system-mission-time unit='years'/>", 26, "hours").
test(event_tree) :- refused('cooling.xml', "<model-data>", "<define-event-tree name='e'/><model-data>", 19, "event-tree").
test(entity_declaration) :- refused('cooling.xml', "<opsa-mef>", "<!ENTITY a 'b'><opsa-mef>", 3, "declarations").
test(deep_nesting) :-
    copies(300, '<not>', Opens),
    copies(300, '</not>', Closes),
    append([Opens, ['<gate name="no_flow"/>'], Closes], Parts),
    atomic_list_concat(Parts, Deep),
    refused('cooling.xml', "<gate name=\"no_flow\"/>", Deep, 7, "200").
test(declared_encoding) :-
    loaded(xml, "<?xml version='1.0' encoding='ISO-8859-1'?><opsa-mef><model-data><define-basic-event name='é'>\c
                 <float value='0.5'/></define-basic-event></model-data></opsa-mef>", iso_latin_1, Module, _),
    probability(Module:occurs(é), 0.5).

test(two_trees, Count == 2) :-
    edited('birds.cfg', "#", "#", Module, Start),
    count_proofs(Module:phrase(Start, [watch, herons, with, lenses]), Count).
test(probabilities_of_rules) :-
    edited('birds.pcfg', "#", "#", Module, Start),
    total_cost(Module:phrase(Start, [watch, herons, with, lenses]), Cost),
    near(exp(-Cost), 0.6*0.5*0.3*(0.4+0.2)).
test(features, Accepted == [[she, catches, eels], [what, do, herons, catch]]) :-
    edited('birds.fcfg', "#", "#", Module, Start),
    include([Words]>>( \+ \+ abduce(Module:phrase(Start, Words), _, _) ),
            [[she, catches, eels], [she, catch, eels], [herons, catch], [what, do, herons, catch],
             [what, do, herons, catch, eels]],
            Accepted).
test(an_empty_nested_structure) :-
    loaded(fcfg, "S -> A[a=B[n=1]]\nA[a=B[]] -> 'b'\n", Module, Start),
    once(abduce(Module:phrase(Start, [b]), _, _)).
test(conditions_and_histograms, forall(member(Expression-Expected, [
        "<histogram><int value='0'/><bin><float value='0.1'/><int value='3'/></bin>\c
         <bin><float value='0.4'/><int value='1'/></bin></histogram>"-0.1,
        "<switch><case><lt><int value='2'/><int value='1'/></lt><float value='0.9'/></case><float value='0.3'/></switch>"-0.3,
        "<ite><and><bool value='true'/><not><bool value='false'/></not></and><float value='0.5'/><int value='0'/></ite>"-0.5
     ]))) :-
    edited('cooling.xml', "<float value=\"0.05\"/>", Expression, Module, _),
    probability(Module:occurs(grid), Found),
    expect(abs(Found-Expected) < 1.0e-12).
test(jsgf_weights_and_repetition) :-
    edited('lights.gram', "#", "#", Module, Start),
    once(abduce(Module:phrase(Start, [turn, off, the, hall, light, and, the, study, light]), _, Cost)),
    near(Cost, log(4)).
test(name_of_a_built_in, Words == [hall, study]) :-
    edited('lights.gram', "<lamp>", "<call>", Module, Start),
    next_words(Module:Start, [turn, on, the], Words).
test(two_files_keep_their_rules_apart, Words == [porch, study]) :-
    edited('lights.gram', "#", "#", Module, _),
    edited('lights.gram', "hall", "porch", Module, Start),
    next_words(Module:Start, [turn, on, the], Words).
test(undefined_rule) :- refused('lights.gram', "<lamp> =", "<bulb> =", 3, "lamp").

test(second_load_replaces_the_first, Count == 5) :-
    new_module(Module),
    project_path('examples/boiler.bif', Path),
    load_network(Module:Path),
    load_network(Module:Path),
    aggregate_all(count, Module:node(_, _, _), Count).
test(names_in_any_locale, [ forall(member(Extension, [cfg, fcfg])), setup(setlocale(ctype, Old, 'C')),
                            cleanup(setlocale(ctype, _, Old)), Start == 'Sätz' ]) :-
    loaded(Extension, "Sätz -> Ж\nЖ -> 'b'\n", _, Start).
test(feature_named_twice) :-
    raises_naming(loaded(fcfg, "S -> A\nA[n=1, n=2] -> 'b'\n", _, _), error(syntax_error(_), file(_, 2, _, _)), ["twice"]).
test(empty_xml) :- raises_naming(loaded(xml, "", _, _), error(syntax_error(_), file(_, 1, _, _)), ["empty"]).
test(no_break_space, Words == [porch]) :-
    loaded(gram, "grammar g; public\u00A0<a> = the\u00A0porch;", Module, Start),
    next_words(Module:Start, [the], Words).
test(forbidden_character, forall(member(Attribute, ["a='&#xD800;'", "a='&#x110000;'", "9a='b'"]))) :-
    format(string(Text), "<opsa-mef name='&#233;&#x1F600;'>~n<label ~w/>~n<label/>~n</opsa-mef>", [Attribute]),
    raises_naming(loaded(xml, Text, _, _), error(syntax_error(_), file(_, 2, _, _)), ["character"]).

:- end_tests(formats).
