:- module(abduce_lattice_files,
          [ read_lattice/3              % +File, -Lattice, +Options
          ]).
:- set_module(base(system)).
:- use_module(fst, [fst_lattice/4]).
:- use_module(labels, [labeller/3]).
:- use_module('../source/text', [file_lines/3]).
:- use_module(slf, [slf_lattice/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).

/** <module> Lattices from the files that recognisers write
*/

%!  read_lattice(+File, -Lattice:compound, +Options:list) is nondet.
%
%   File may be gzipped. Only a Kaldi archive gives more than one lattice.
%
%     - format(+Format)
%       `slf` (the default), `acceptor`, `transducer` or `kaldi`.
%     - encoding(+Encoding)
%       As for open/4. The default is `utf8`.
%     - symbols(+File)
%       A table of words and their numbers.
%     - lm_scale(+Scale), word_penalty(+Penalty)
%       In place of the file's own.
%     - rename(+Pairs)
%       Each is Label-Word.
%     - skip(+Labels)
%       The labels that are no word, unless they are renamed.
%
%   @error syntax_error(What), with the file and the line.

read_lattice(File, Lattice, Options) :-
    must_be(list, Options),
    forall(member(Option, Options), must_be_option(Option)),
    option(format(Format), Options, slf),
    absolute_file_name(File, Path, [access(read)]),
    file_lines(Path, Options, Lines),
    labeller(Format, Options, Labeller),
    Source = source(Path, Labeller),
    (   Format == slf
    ->  slf_lattice(Lines, Source, Options, Found)
    ;   fst_lattice(Format-Lines, Source, Options, Found)
    ),
    Lattice = Found.

must_be_option(Option) :-
    must_be(ground, Option),
    (   option_type(Option, Type, Value)
    ->  must_be(Type, Value)
    ;   domain_error(read_lattice_option, Option)
    ).

option_type(format(Format), atom, Format) :-
    memberchk(Format, [slf, acceptor, transducer, kaldi]).
option_type(encoding(Encoding), atom, Encoding).
option_type(symbols(File), ground, File).
option_type(lm_scale(Scale), number, Scale).
option_type(word_penalty(Penalty), number, Penalty).
option_type(rename(Pairs), list(pair), Pairs).
option_type(skip(Labels), list(atomic), Labels).
