:- module(abduce_command_output,
          [ write_explanation/5,        % +Options, +Parse, +Goal, +Proof, +Price
            write_probability/3,        % +Options, +Goal, +Probability
            write_trouble/3,            % +Options, +Line, +Message
            write_record/1              % +Pairs
          ]).
:- set_module(base(system)).
:- use_module('../../abduce', [proof_assumptions/2, proof_dot/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(option), [option/2]).
:- if(exists_source(library(json))).     % where SWI-Prolog 10 has it
:- use_module(library(json), [json_write/3]).
:- else.
:- use_module(library(http/json), [json_write/3]).
:- endif.

/** <module> What the command writes: plain text, JSON lines or Graphviz
*/

%!  write_explanation(+Options:list, +Parse:list(pair), +Goal:callable, +Proof:compound, +Price:pair) is det.
%
%   Price is Cost-Status. Parse is empty, or has the line, the words and the tree.

write_explanation(Options, _, _, Proof, _) :-
    option(dot(true), Options),
    !,
    proof_dot(Proof, current_output).
write_explanation(Options, Found, Qualified, Proof, Cost-Status) :-
    proof_assumptions(Proof, Assumed),
    strip_module(Qualified, _, Answer),
    named(Answer-Assumed-Found, Goal-Set-Parse),
    (   option(json(true), Options)
    ->  text(Goal, Text),
        maplist(assumption_object, Set, Objects),
        maplist(parse_field, Parse, Own),
        ( Status = bounded(Least) -> Bound = [status="bounded", lower_bound=Least] ; Bound = [status="optimal"] ),
        append([Own, [goal=Text, cost=Cost], Bound, [assumptions=Objects]], Fields),
        write_record(Fields)
    ;   (   Parse = [line-Line, _, tree-Tree]
        ->  format("~d\t~6g\t~q", [Line, Cost, Tree])
        ;   format("~6g\t~q", [Cost, Goal])
        ),
        ( Status = bounded(Least) -> format("\t(time is up; none costs under ~6g)~n", [Least]) ; nl ),
        forall(member($(Literal, Price), Set), format("\t~q $ ~6g~n", [Literal, Price]))
    ).

named(Term, Copy) :-
    copy_term_nat(Term, Copy),
    numbervars(Copy, 0, _, [singletons(true)]).

text(Term, Text) :-
    format(string(Text), "~q", [Term]).

assumption_object($(Literal, Price), json([literal=Text, cost=Price])) :-
    text(Literal, Text).

parse_field(line-Line, line=Line).
parse_field(words-Words, words=Texts) :-
    maplist(spelling, Words, Texts).
parse_field(tree-Tree, tree=Text) :-
    text(Tree, Text).

spelling(Word, Text) :-
    format(string(Text), "~w", [Word]).

%!  write_probability(+Options:list, +Goal:callable, +Probability:float) is det.

write_probability(Options, Qualified, Probability) :-
    strip_module(Qualified, _, Answer),
    named(Answer, Goal),
    (   option(json(true), Options)
    ->  text(Goal, Text),
        write_record([goal=Text, probability=Probability])
    ;   format("~6g\t~q~n", [Probability, Goal])
    ).

%!  write_trouble(+Options:list, +Line:positive_integer, +Message:string) is det.

write_trouble(Options, Line, Message) :-
    (   option(json(true), Options)
    ->  write_record([line=Line, error=Message])
    ;   format(user_error, "line ~d: ~w~n", [Line, Message])
    ).

%!  write_record(+Pairs:list) is det.
%
%   Writes Name=Value pairs as one line of JSON.

write_record(Pairs) :-
    json_write(current_output, json(Pairs), [width(0)]),
    nl.
