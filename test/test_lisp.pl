:- module(test_lisp, []).
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module(library(abduce)).
:- use_module(library(abduce/lisp)).

lawn("; Why is the lawn wet?
(wet' E1 LAWN) (and (slippery' e PATH))
(if (etc0_rain 0.1 e) (rain' e))
(if (etc0_hose 0.2 e x) (hose' e x)) ; one hose a place
(if (and (rain' e1) (etc1_wet 0.9 e1 e x)) (wet' e x))
(if (and (hose' e1 x) (etc2_wet 0.8 e1 e x)) (wet' e x))
(if (and (wet' e1 x) (etc1_slippery 0.5 e1 e x)) (slippery' e x))
").

:- dynamic doubted/1.
:- multifile user:message_hook/3.

user:message_hook(abduce(lisp(_, Doubt)), warning, _) :-
    assertz(doubted(Doubt)).

with_file(File, Goal) :-
    tmp_file(lisp, File),
    call_cleanup(once(Goal), catch(delete_file(File), error(existence_error(_, _), _), true)).

save(File, Text) :-
    save(File, Text, [encoding(utf8)]).

save(File, Text, Options) :-
    setup_call_cleanup(open(File, write, Out, Options), write(Out, Text), close(Out)).

% Loads Text into a new module.
load(Text, Module:Goal) :-
    load(Text, [encoding(utf8)], Module:Goal).

load(Text, Options, Module:Goal) :-
    gensym(story, Module),
    with_file(File, ( save(File, Text, Options), load_lisp(Module:File, Goal) )).

clauses(Module, Clauses) :-
    findall(Name/Arity, current_predicate(Module:Name/Arity), Predicates),
    msort(Predicates, Sorted),
    findall((Head :- Body),
            ( member(Name/Arity, Sorted),
              functor(Head, Name, Arity),
              predicate_property(Module:Head, dynamic),
              \+ predicate_property(Module:Head, imported_from(_)),
              clause(Module:Head, Body)
            ),
            Clauses).

program(Text, Options, Goal-Clauses) :-
    load(Text, Options, Module:Goal),
    clauses(Module, Clauses).

program(Text, Program) :-
    program(Text, [encoding(utf8)], Program).

most_probable(Goal, Expected) :-
    once(abduce(Goal, _, Cost, [max_depth(5)])),
    assertion(abs(exp(-Cost) - Expected) < 1.0e-9).

replaced(Text, Old, New, Changed) :-
    atomic_list_concat(Parts, Old, Text),
    atomic_list_concat(Parts, New, Changed).

:- begin_tests(lisp_meaning).

test(clauses, Program =@= wet(lawn)-[ (rain(X) :- etc0(0.1, X) $ -log(0.1)),
                                      (wet(Y) :- rain(Y), etc1(1.0, Y) $ -log(1.0))
                                    ]) :-
    program("(wet LAWN) (if (and (rain x) (etc1 1 ?x)) (wet x)) (if (etc0 .1 x) (rain x))", Program).
test(arguments, Goal =@= p(X, X, _, bt, e1, 'Coin1', '$1', "a ; (b", 3.0, -0.5, 0.002, 7.0)) :-
    load("(p x ?x ?X BT E1 Coin1 $1 \"a ; (b\" 3 -.5 2E-3 7.)", _:Goal).
test(names_beyond_ascii, Goal =@= '見る\''(X, X, 'Élan', 犬, _)) :-
    load("(見る' élan ?élan Élan 犬 αβ)", _:Goal).
test(observations_share_variables, Goal =@= (p(X), q, r(X))) :-
    load("(and (p x) (and (q))) (r x)", _:Goal).
test(no_observations, Goal == true) :-
    load("; nothing", _:Goal).
test(etc_with_rules_is_ordinary, Clauses =@= [(art(X) :- etching(X)), (etching(_) :- true)]) :-
    program("(if (etching x) (art x)) (if (and) (etching x))", _-Clauses).
test(names_that_are_taken,
     Goal == (write_(a), write__(a), close_(a), write(a, b, c), member_(a, b), penalty_(a), true_)) :-
    load("(write A) (write_ A) (close A) (write A B C) (member A B) (penalty A) (true)", _:Goal).

test(best_explanation) :-
    lawn(Text),
    load(Text, Goal),
    most_probable(Goal, 0.1 * 0.9 * 0.9 * 0.5).
test(built_in_names, forall(member(Name, [write, close, call, is, :-, ',', :, $, dif, halt]))) :-
    format(string(Text), "(~w A B) (~w A) (if (etc0 0.5 x y) (~w x y)) (if (~w x B) (~w x))",
           [Name, Name, Name, Name, Name]),
    load(Text, Goal),
    most_probable(Goal, 0.5).
test(probability_from_the_head) :-
    load("(seen 0.3 0.7) (if (etc1 p q) (seen p q)) (if (etc2 q p) (seen p q))", Goal),
    most_probable(Goal, 0.7).
test(probability_from_a_later_literal) :-
    load("(seen) (if (and (etc1 p) (sure p)) (seen)) (if (etc0 0.5) (sure 0.25))", Goal),
    most_probable(Goal, 0.125).
test(doubts, Doubts == [comparison('!='), probability_last(etc0), unexplained(dry)]) :-
    retractall(test_lisp:doubted(_)),
    load("(dry A) (if (and (!= x y) (etc0 x 0.5)) (wet x y))", _),
    findall(Doubt, doubted(Doubt), Doubts).

test(other_dialects, [ forall(member(Text-Cause, [ "(B (=> (a x) (b x)))"-'Henry', "# rules"-'David',
                                                   "(if (or (a x) (b x)) (c x))"-disjunction,
                                                   "(IF (a x) (b x))"-capitals ])),
                       true(sub_atom_icasechk(Why, _, Lower)) ]) :-
    downcase_atom(Cause, Lower),
    catch(load(Text, _), error(syntax_error(Why), _), true).

test(no_rules_is_false, fail) :-
    load("(p) (if (q) (p))", Goal),
    abduce(Goal, _, _).

:- end_tests(lisp_meaning).

:- begin_tests(lisp_loading).

test(reload_replaces, Clauses == [(q :- true)]) :-
    with_file(File, ( save(File, "(if (and) (p)) (if (p) (q))"),
                      load_lisp(reloaded:File, _),
                      save(File, "(if (and) (q))"),
                      load_lisp(reloaded:File, _)
                    )),
    clauses(reloaded, Clauses).
test(reload_after_retracting, Clauses == [(p :- true)]) :-
    with_file(File, ( save(File, "(if (and) (p))"),
                      load_lisp(retracted:File, _),
                      retractall(retracted:p),
                      load_lisp(retracted:File, _)
                    )),
    clauses(retracted, Clauses).
test(files_add_up, Clauses == [(p(b) :- true), (p(a) :- true)]) :-
    with_file(One, with_file(Other, ( save(One, "(if (and) (p A))"),
                                      save(Other, "(if (and) (p B))"),
                                      forall(member(File, [One, Other, One]),
                                             load_lisp(joined:File, _))
                                    ))),
    clauses(joined, Clauses).
test(one_file_in_two_modules, [First, Second] == [[(p :- true)], [(p :- true)]]) :-
    with_file(File, ( save(File, "(if (and) (p))"),
                      load_lisp(first_home:File, _),
                      load_lisp(second_home:File, _)
                    )),
    clauses(first_home, First),
    clauses(second_home, Second).
test(static_code_is_left_alone, Goal == lawn_(a)) :-
    with_file(File, ( save(File, "(lawn A)"), load_lisp(test_lisp:File, Goal) )).
test(inherited_name_is_free, Clauses == [(lawn(a) :- true)]) :-
    add_import_module(heir, test_lisp, start),
    with_file(File, ( save(File, "(if (and) (lawn A))"), load_lisp(heir:File, _) )),
    clauses(heir, Clauses).
test(error_changes_nothing, Clauses == [(p :- true)]) :-
    with_file(File, ( save(File, "(if (and) (p))"),
                      load_lisp(unchanged:File, _),
                      save(File, "(if (and) (q)) (if (etc 2) (r))"),
                      catch(load_lisp(unchanged:File, _), error(domain_error(_, _), _), true)
                    )),
    clauses(unchanged, Clauses).
test(no_such_file, error(existence_error(source_sink, _))) :-
    with_file(File, load_lisp(File, _)).

test(encodings, [ forall(member(Options, [ [encoding(utf8), bom(true)],
                                           [encoding(utf16le), bom(true)],
                                           [encoding(utf16be), bom(true)]
                                         ])),
                  Program =@= Expected
                ]) :-
    Text = "; café\n(thé Émile) (if (etc0 0.5 été) (thé été))",
    program(Text, Expected),
    program(Text, Options, Program).
test(named_encoding, Goal == 'thé') :-
    with_file(File, ( save(File, "\n(thé)", [encoding(iso_latin_1)]),
                      catch(load_lisp(latin:File, _), error(syntax_error(_), file(_, 2, _, _)), Refused = true),
                      Refused == true,
                      load_lisp(latin:File, Goal, [encoding(iso_latin_1)]) )).
test(layouts, [ forall(member(Old-New, [ '\n'-'\r\n', '\n'-'\r', '\n'-'\n\n\uFEFF', ' '-'\t',
                                         ' '-'\u00A0', ' '-'\u3000', ') ('-')('
                                       ])),
                Program =@= Expected
              ]) :-
    lawn(Text),
    program(Text, Expected),
    replaced(Text, Old, New, Variant),
    program(Variant, Program).

:- end_tests(lisp_loading).

:- begin_tests(lisp_errors).

refused("(p)\n(if (q)\n  (p)\n(r)\n",          2, syntax_error(_)).
refused("(p)\r\n\r\n(q))",                     3, syntax_error(_)).
refused("(p \"a\n\n)",                         1, syntax_error(_)).
refused("\n(p 0,5)",                           2, syntax_error(_)).
refused("(p 1e999)",                           1, syntax_error(_)).
refused("(p \u0000)",                          1, syntax_error(_)).
refused("(p)\nstray\n",                        2, syntax_error(_)).
refused("()",                                  1, syntax_error(_)).
refused("(1 2)",                               1, syntax_error(_)).
refused("(p ?)",                               1, syntax_error(_)).
refused("(if (p))",                            1, syntax_error(_)).
refused("(if (p)\n (and (q) (r)))",            2, syntax_error(_)).
refused("(if (and (p x\n (q x))) (r x))",      2, syntax_error(_)).
refused("(if (etc0) (p))",                     1, syntax_error(_)).
refused("(if (and (q x)\n (etc0 p x)) (r x))", 2, syntax_error(_)).
refused("(if (etc0\n 0) (p))",                 2, domain_error(probability, 0.0)).
refused("(if (etc0 -0.1) (p))",                1, domain_error(probability, -0.1)).
refused("(if (etc0 1.5) (p))",                 1, domain_error(probability, 1.5)).
refused("(if (etc0 HIGH) (p))",                1, domain_error(probability, 'HIGH')).

test(place, [forall(refused(Text, Line, Formal)), error(Formal, file(_, Line, _, _))]) :-
    load(Text, _).
test(message, true(sub_string(Message, _, _, _, Place))) :-
    with_file(File, ( save(File, "\n\n(p"), catch(load_lisp(File, _), Error, true) )),
    format(string(Place), "~w:3:", [File]),
    message_text(Error, Message).

% The stray bracket at the end is never read.
test(nesting, true(sub_atom(Why, _, _, _, '64'))) :-
    format(string(Text), "~*c~*c", [400_000, 0'(, 400_001, 0')]),
    catch(load(Text, _), error(syntax_error(Why), _), true).

message_text(Error, Text) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

% A damaged file loads, or is refused with its line and leaves nothing behind.
test(fuzz, Outcomes == [loaded, refused]) :-
    lawn(Text),
    string_codes(Text, Codes),
    findall(Outcome, ( between(1, 500, Seed), fuzz(Seed, Codes, Outcome) ), All),
    assertion(length(All, 500)),
    sort(All, Outcomes).

fuzz(Seed, Codes, Outcome) :-
    set_random(seed(Seed)),
    random_between(1, 4, Count),
    length(Edits, Count),
    foldl(damage, Edits, Codes, Damaged),
    string_codes(Text, Damaged),
    gensym(fuzzed, Module),
    with_file(File, ( save(File, Text, [encoding(octet)]),
                      catch(load_lisp(Module:File, Goal), error(_, file(File, Line, _, _)), true)
                    )),
    (   callable(Goal)
    ->  Outcome = loaded
    ;   between(1, 12, Line),
        clauses(Module, [])
    ->  Outcome = refused
    ).

damage(_, Codes, Damaged) :-
    length(Codes, Length),
    random_between(1, Length, At),
    nth1(At, Codes, Old, Others),
    random_between(0, 255, Byte),
    random_member(Mark, `();"?-.e09 \n`),
    random_member(New, [[], [Byte], [Mark], [Old, Mark], [0xF0, 0x9F], [0xED, 0xA0, 0x80]]),
    nth1(At, Nested, New, Others),
    flatten(Nested, Damaged).

:- end_tests(lisp_errors).
