:- module(abduce_problog_reader,
          [ read_program/2,             % +File, -Rules
            refuse_at/3                 % +Place, +Culprit, +Why
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/3]).
:- autoload(library(utf8), [utf8_codes//1]).

/** <module> Read the terms of a ProbLog file
*/

:- op(1200, xfx, <-).
:- op(900, fy, not).
:- op(700, xfx, ::).
:- op(700, xfx, ~).
:- op(700, fx, ?::).

%!  read_program(+File:atom, -Rules:list) is det.
%
%   Each of Rules is at(File:Line, (Head :- Body)). The file is UTF-8, unless a
%   byte-order mark says otherwise, or else Latin-1. Its lines may end in any way.

read_program(File, Rules) :-
    setup_call_cleanup(open(File, read, In, [bom(true)]), stream_codes(In, Codes), close(In)),
    (   memberchk(0'\n, Codes)
    ->  Return = 0'\s
    ;   Return = 0'\n
    ),
    maplist(plain_code(Return), Codes, Plain),
    setup_call_cleanup(open_string(Plain, Text), read_rules(Text, File, Rules), close(Text)).

stream_codes(In, Codes) :-
    (   stream_property(In, bom(true))
    ->  read_string(In, _, Text),
        string_codes(Text, Codes)
    ;   set_stream(In, encoding(octet)),
        read_string(In, _, Text),
        string_codes(Text, Bytes),
        (   sort(0, @>, Bytes, [Highest|_]),
            Highest > 127,
            phrase(utf8_codes(Decoded), Bytes)
        ->  Codes = Decoded
        ;   Codes = Bytes
        )
    ).

plain_code(Return, Code, Plain) :-
    (   Code == 0'\r
    ->  Plain = Return
    ;   Code == 0xA0
    ->  Plain = 0'\s
    ;   Plain = Code
    ).

read_rules(In, File, Rules) :-
    catch(read_term(In, Term, [module(abduce_problog_reader), term_position(Position)]),
          error(syntax_error(What), stream(_, Line, Column, Place)),
          throw(error(syntax_error(What), file(File, Line, Column, Place)))),
    (   Term == end_of_file
    ->  Rules = []
    ;   stream_position_data(line_count, Position, Start),
        add_rule(Term, File:Start, Rules, More),
        read_rules(In, File, More)
    ).

add_rule(Term, Place, Rules, More) :-
    (   \+ callable(Term)
    ->  refuse_at(Place, Term, 'this is no fact or rule')
    ;   Term = (:- Directive)
    ->  must_be_idle(Directive, Place),
        Rules = More
    ;   ( Term = (Head :- Body) ; Term = (Head <- Body) ; Head-Body = Term-true )
    ->  (   callable(Head)
        ->  Rules = [at(Place, (Head :- Body))|More]
        ;   refuse_at(Place, Head, 'this cannot be the head of a rule')
        )
    ).

% Prolog autoloads its own libraries of these names.
must_be_idle(Directive, Place) :-
    (   ground(Directive),
        Directive = use_module(library(Name)),
        memberchk(Name, [lists, apply])
    ->  true
    ;   refuse_at(Place, Directive, 'the only directives are use_module of library(lists) or library(apply)')
    ).

%!  refuse_at(+Place:compound, +Culprit, +Why:atom) is det.

refuse_at(File:Line, Culprit, Why) :-
    throw(error(domain_error(supported_problog(Why), Culprit), file(File, Line, -1, _))).

:- multifile prolog:error_message//1.

prolog:error_message(domain_error(supported_problog(Why), Culprit)) -->
    [ 'Cannot load ~W: ~w'-[Culprit, [quoted(true), max_depth(8), module(abduce_problog_reader)], Why] ].
