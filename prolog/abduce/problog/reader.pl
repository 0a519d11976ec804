:- module(abduce_problog_reader,
          [ read_program/3,             % +File, +Options, -Rules
            refuse_at/3                 % +Place, +Culprit, +Why
          ]).
:- set_module(base(system)).
:- use_module('../source/text', [file_lines/3]).
:- use_module(tokens, [prolog_text/3]).
:- use_module(library(apply), [foldl/6]).
:- use_module(library(lists), [nextto/3]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Read the terms of a ProbLog file
*/

:- op(1200, xfx, <-).
:- op(900, fy, not).
:- op(990, xfx, ::).
:- op(500, yfx, [#, ><, xor]).
:- op(401, xfy, ^).                     % 400 to ProbLog, which gives it the products on its right
:- op(600, xfy, :).
:- op(700, yfx, =>).
:- op(1000, xfy, &).
:- op(200, xfy, *->).
:- op(700, xfx, [~, ~=, ~==, ~=/=, ~<, ~=<, ~>, ~>=]).
:- op(200, fy, ~=).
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
    setup_call_cleanup(open_string(Text, In), phrase(read_rules(In, File, Rules), Spellings), close(In)),
    must_be_spelt_alike(Spellings).

read_rules(In, File, Rules) -->
    { catch(read_term(In, Read, [module(abduce_problog_reader), term_position(Position), subterm_positions(Layout)]),
            error(syntax_error(What), stream(_, Line, Column, Place)),
            throw(error(syntax_error(What), file(File, Line, Column, Place))))
    },
    (   { Read == end_of_file, at_end_of_stream(In) }
    ->  { Rules = [] }
    ;   { stream_position_data(line_count, Position, Start) },
        problog_term(File:Start, Read, Layout, Term),
        { add_rule(Term, File:Start, Rules, More) },
        read_rules(In, File, More)
    ).

% Term is what ProbLog makes of the text that Prolog has read as Read. The list has the spellings of its names.
problog_term(Place, Read, Layout, Term) -->
    (   { Layout = parentheses_term_position(_, _, Inner) }
    ->  problog_term(Place, Read, Inner, Term)
    ;   { compound(Read), compound_name_arity(Read, _, 0) ; is_dict(Read) ; Read == '[]' }
    ->  { refuse_at(Place, Read, 'ProbLog does not read this as Prolog does') }
    ;   { Layout = list_position(_, _, Layouts, Last) }
    ->  problog_list(Layouts, Last, Place, Read, Term)
    ;   { Layout = term_position(_, End, From, To, Layouts) }
    ->  spelling(Read, From-To, Place),
        { compound_name_arguments(Read, Name, Arguments) },
        foldl(problog_term(Place), Arguments, Layouts, Parts),
        { problog_compound(Name, Parts, Layouts, End, Term),
          ( is_clash(Name, Arguments, Layout) -> refuse_at(Place, Term, 'these operators need parentheses') ; true )
        }
    ;   spelling(Read, Layout, Place),
        { Term = Read }
    ).

problog_list([], Last, Place, Read, Tail) -->
    problog_term(Place, Read, Last, Tail).
problog_list([Layout|Layouts], Last, Place, [Read|Rest], [Term|Terms]) -->
    problog_term(Place, Read, Layout, Term),
    problog_list(Layouts, Last, Place, Rest, Terms).

spelling(Term, Layout, Place) -->
    (   { callable(Term), functor(Term, Name, Arity), sub_atom(Name, 0, 1, _, First), char_type(First, prolog_atom_start),
          Layout = From-To
        }
    ->  { Width is To-From },
        [Name/Arity-Width-Place]
    ;   []
    ).

% To ProbLog, 'a' unifies with a, but does not match it in a head. The quoted spelling is the wider.
must_be_spelt_alike(Spellings) :-
    sort(1, @<, Spellings, Sorted),
    (   nextto(Name/Arity-_-_, Name/Arity-_-Place, Sorted)
    ->  refuse_at(Place, Name, 'this name stands both with quotes and without, which ProbLog tells apart')
    ;   true
    ).

% A minus sign is an operator, which binds no tighter than ** and joins a number that is all of its operand.
problog_compound(Name, Parts, Layouts, End, Term) :-
    (   Name-Parts-Layouts = (-)-[Number]-[Layout],
        number(Number),
        arg(2, Layout, End)
    ->  Term is -Number
    ;   Parts-Layouts = [Base, Power]-[_-_, Layout],
        memberchk(Name, [**, *->]),
        number(Base),
        Base < 0,
        arg(2, Layout, End)
    ->  Size is -Base,
        Raised =.. [Name, Size, Power],
        Term = -Raised
    ;   Name-Parts = (\+)-[_, _|_]
    ->  once(comma_list(Goal, Parts)),
        Term = (\+ Goal)
    ;   compound_name_arguments(Term, Name, Parts)
    ).

% ProbLog does not read 2*3^2, and takes the sign in \ -2 for an infix.
is_clash(_, [Operand], term_position(_, End, _, _, [Layout])) :-
    arg(2, Layout, End),
    (   Layout = term_position(Start, _, Start, _, [_])
    ->  ( Operand = -(_) ; Operand = +(_) )
    ;   Layout = _-_,
        number(Operand),
        Operand < 0
    ).
is_clash(^, [Left, _], term_position(Start, _, At, _, [term_position(From, _, Middle, _, _), _])) :-
    Start < At,
    From < Middle,
    compound_name_arity(Left, Inner, 2),
    current_op(400, yfx, abduce_problog_reader:Inner).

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
