:- module(abduce_problog_reader,
          [ read_program/3,             % +File, +Options, -Rules
            refuse_at/3                 % +Place, +Culprit, +Why
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [file_lines/3]).
:- use_module(tokens, [prolog_text/3]).

/** <module> Read the terms of a ProbLog file
*/

:- op(1200, xfx, <-).
:- op(900, fy, not).
:- op(990, xfx, ::).
:- op(500, yfx, [#, ><, xor]).
:- op(700, xfx, ~).
:- op(700, fx, ?::).

% To ProbLog these are plain names.
:- op(0, fx, [ (discontiguous), (dynamic), (initialization), (meta_predicate), (module_transparent), (multifile),
               (public), (table), (thread_initialization), (thread_local), (volatile) ]).
:- op(0, fy, tnot).

%!  read_program(+File:atom, +Options:list, -Rules:list) is det.
%
%   Each of Rules is at(File:Line, (Head :- Body)).

read_program(File, Options, Rules) :-
    file_lines(File, Options, Lines),
    prolog_text(File, Lines, Text),
    setup_call_cleanup(open_string(Text, In), read_rules(In, File, Rules), close(In)).

read_rules(In, File, Rules) :-
    catch(read_term(In, Term, [module(abduce_problog_reader), term_position(Position)]),
          error(syntax_error(What), stream(_, Line, Column, Place)),
          throw(error(syntax_error(What), file(File, Line, Column, Place)))),
    (   Term == end_of_file,
        at_end_of_stream(In)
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
        ( Directive = use_module(library(Name)) ; Directive = use_module(library(Name), _) ),
        memberchk(Name, [lists, apply])
    ->  true
    ;   refuse_at(Place, Directive, 'the only directives are use_module of library(lists) or library(apply)')
    ).

%!  refuse_at(+Place:compound, +Culprit, +Why:atom) is det.

refuse_at(File:Line, Culprit, Why) :-
    throw(error(domain_error(supported_problog(Why), Culprit), file(File, Line, -1, _))).

:- multifile(prolog:error_message//1).

prolog:error_message(domain_error(supported_problog(Why), Culprit)) -->
    [ 'Cannot load ~W: ~w'-[Culprit, [quoted(true), max_depth(8), module(abduce_problog_reader)], Why] ].
