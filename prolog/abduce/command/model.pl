:- module(abduce_command_model,
          [ load_model/3,               % +Files, +Options, -Model
            model_question/3            % +Model, ?Question, +Options
          ]).
:- set_module(base(system)).
:- autoload('../formats', [load_fault_tree/2, load_grammar/3, load_network/2]).
:- use_module('../formats/input', [file_format/2]).
:- autoload('../lisp', [load_lisp/3]).
:- autoload('../problog', [load_problog/4]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> The files of a command, and what they ask by default

All files are loaded into `user`. A model is a list of what they offer: network,
fault_tree, goal(Goal), query(Goal), evidence(Goal), start(Body) and module(Name).
*/

%!  load_model(+Files:list(atom), +Options:list, -Model:list) is det.

load_model(Files, Options, Model) :-
    module_property(abduce, file(Library)),
    use_module(user:Library),
    ( option(encoding(Name), Options) -> Encoding = [encoding(Name)] ; Encoding = [] ),
    partition(has_format(xml), Files, Trees, Others),
    (   Trees == []
    ->  Model = Offers
    ;   load_fault_tree(user:Trees, Encoding),
        Model = [fault_tree|Offers]
    ),
    foldl(load_file(Encoding), Others, Offers, []).

has_format(Format, File) :-
    file_format(File, Format).

load_file(Encoding, File) -->
    { file_format(File, Format) },
    (   { Format == pl }
    ->  program(File, Encoding)
    ;   { Format == problog }
    ->  { load_problog(user:File, Queries, Evidence, Encoding),
          findall(query(Query), member(Query, Queries), Asked)
        },
        [evidence(Evidence)],
        Asked
    ;   { Format == lisp }
    ->  { load_lisp(user:File, Goal, Encoding) },
        [goal(Goal)]
    ;   { memberchk(Format, [bif, uai]) }
    ->  { load_network(user:File, Encoding) },
        [network]
    ;   { memberchk(Format, [cfg, pcfg, fcfg, gram]) }
    ->  { load_grammar(user:File, Start, Encoding) },
        [start(Start)]
    ;   { throw(error(domain_error(known_extension, File), context(_, 'see --help; a lattice goes after --lattice'))) }
    ).

program(File, Encoding) -->
    { absolute_file_name(File, Path, [access(read)]),
      append(Encoding, [encoding(utf8)], Options),
      statistics(errors, Before),
      load_files(user:Path, Options),
      statistics(errors, After),
      ( After =:= Before -> true ; throw(abduce_faulty(File)) )
    },
    ( { source_file_property(Path, module(Module)) } -> [module(Module)] ; [] ).

%!  model_question(+Model:list, ?Question:compound, +Options:list) is det.
%
%   Question is explain(Goals), probability(Goals, Evidence) or parse(Start). Flags
%   are read in the module of the last file that has one.

model_question(Model, Question, Options) :-
    findall(Name, member(module(Name), Model), Modules),
    last([user|Modules], Module),
    question(Question, Model, Module, Options).

question(explain(Goals), Model, Module, Options) :-
    goals(explain, Model, Module, Options, Asked),
    findall(Goal, ( member(evidence(Goal), Model), Goal \== true ), Observed),
    maplist(with_evidence(Observed), Asked, Goals).
question(probability(Goals, Module:Evidence), Model, Module, Options) :-
    goals(probability, Model, Module, Options, Goals),
    findall(Goal, ( flag_term(given, Model, Module, Options, Goal) ; member(evidence(Goal), Model) ), Observed),
    ( Observed == [] -> Evidence = true ; once(comma_list(Evidence, Observed)) ).
question(parse(Module:Start), Model, Module, Options) :-
    (   option(start(Text), Options)
    ->  named_start(Text, Module, Start)
    ;   memberchk(start(Start), Model)
    ->  true
    ;   throw(abduce_lacks(start))
    ).

with_evidence(Observed, Module:Asked, Module:Goal) :-
    once(comma_list(Goal, [Asked|Observed])).

% A category such as NP or <noun-phrase> may be given by its bare name. Of several, it has the fewest arguments.
named_start(Text, Module, Start) :-
    split_string(Text, "", "<>", [Bare]),
    atom_string(Name, Bare),
    (   aggregate_all(min(Found), ( current_predicate(Module:Name/Found), Found >= 2 ), Arity)
    ->  Count is Arity-2,
        functor(Start, Name, Count)
    ;   term_string(Start, Text, [module(Module)]),
        ( var(Start) -> existence_error(non_terminal, Name) ; true )
    ).

% A lone variable in the evidence is far likelier to be a name without its quotes.
flag_term(Name, Model, Module, Options, Term) :-
    Option =.. [Name, Text],
    member(Option, Options),
    term_string(Term, Text, [module(Module), singletons(Lone), subterm_positions(Extent)]),
    arg(2, Extent, End),
    (   sub_string(Text, End, _, 0, Rest),
        split_string(Rest, "", ". \t\n", [""])
    ->  true
    ;   throw(abduce_not_one_goal(Name))
    ),
    (   member(Variable=_, Lone),
        ( var(Term) ; Name == given, \+ sub_atom(Variable, 0, _, _, '_') )
    ->  throw(abduce_unquoted(Name, Variable))
    ;   must_be(callable, Term)
    ),
    forall(( sub_term(Part, Term), nonvar(Part), member(Offer, Model), is_unknown(Offer, Part) ),
           print_message(warning, abduce_unknown(Part))).

is_unknown(network, value(Node, Value)) :-
    \+ ( clause(user:node(Node, Values, _), true), memberchk(Value, Values) ).
is_unknown(fault_tree, occurs(Name)) :-
    \+ clause(user:occurs(Name), _).

goals(Command, Model, Module, Options, Goals) :-
    findall(Module:Goal, flag_term(goal, Model, Module, Options, Goal), Asked),
    (   Asked \== []
    ->  Goals = Asked
    ;   findall(user:Goal, ( member(Offer, Model), default_goal(Offer, Command, Goal) ), Goals),
        ( Goals == [] -> throw(abduce_lacks(goal)) ; true )
    ).

default_goal(goal(Goal), _, Goal) :-
    Goal \== true.
default_goal(query(Goal), _, Goal).
default_goal(fault_tree, _, occurs(Top)) :-
    clause(user:top(Top), true).
default_goal(network, probability, value(_, _)).
