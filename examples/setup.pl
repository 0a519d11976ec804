% Makes library(abduce) the copy that these examples came with, be it a checkout or a pack.
% A program of your own does not need this file once the pack is installed.

:- module(example_setup, []).

:- prolog_load_context(directory, Examples),
   absolute_file_name('../prolog', Library, [relative_to(Examples)]),
   asserta(user:file_search_path(library, Library)).
