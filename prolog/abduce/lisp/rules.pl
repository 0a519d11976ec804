:- module(abduce_lisp_rules,
          [ forms_program/4             % +Forms, +File, -Rules, -Observations
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, partition/4]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- if(exists_source(library(unicode))).
:- autoload(library(unicode), [unicode_property/2]).
:- endif.
:- use_module(reader, [form_error/3]).

/** <module> From S-expressions to rules and observations

A literal is literal(Name, Arguments), or etcetera(Name, Arguments) if it
may be assumed, with its probability as the first argument. Names are
still as written.
*/

%!  forms_program(+Forms:list, +File:atom, -Rules:list, -Observations:list) is det.
%
%   Rules holds rule(Head, Body), where Body is a list of literals. The
%   literals of Observations share their variables.
%
%   @error syntax_error(Why) or domain_error(probability, Value), with
%   File and the line.

forms_program(Forms, File, Rules, Observations) :-
    forall(( member(Form, Forms), unsupported(Form, Line, Why) ), form_error(syntax_error(Why), File, Line)),
    partition(is_rule, Forms, RuleForms, Observed),
    concluded(RuleForms, Concluded),
    Source = source(File, Concluded),
    maplist(form_rule(Source), RuleForms, Rules),
    foldl(conjuncts, Observed, Conjuncts, []),
    literals(Source, Conjuncts, Literals),
    ordered(Source, Conjuncts, Literals, Literals, Observations),
    forall(doubt(Source, RuleForms, Conjuncts, Line, Doubt),
           print_message(warning, abduce(lisp(File:Line, Doubt)))).

% A form of another tool or dialect. It holds a list, which no literal may.
unsupported(at(Parts, Start), Line, Why) :-
    Parts = [at(Name, _)|Forms],
    once(( member(at(Inner, _), Forms), is_list(Inner) )),
    (   atom(Name),
        foreign_form(Name, Why)
    ->  Line = Start
    ;   member(Form, Forms),
        unsupported(Form, Line, Why)
    ).

foreign_form(Name, 'This is the format of Henry or Phillip, for weighted abduction, which is not read') :-
    memberchk(Name, ['B', 'O', =>, ^]).
foreign_form(or, 'A disjunction, (or ...), is not supported: write one rule for each case').
foreign_form(not, 'A negation, (not ...), is not supported').
foreign_form(Name, 'Write if and and in small letters, not in capitals') :-
    downcase_atom(Name, Lower),
    Lower \== Name,
    memberchk(Lower, [if, and]).

is_rule(at([at(if, _)|_], _)).

% What loads, but is unlikely to mean what its writer meant.
doubt(Source, RuleForms, Observed, Line, Doubt) :-
    Source = source(_, Concluded),
    (   member(at([_, If, _], _), RuleForms),
        conjuncts(If, Conjuncts, []),
        member(at([at(Name, _)|Arguments], Line), Conjuncts),
        (   memberchk(Name, [=, '!='])
        ->  \+ get_assoc(Name, Concluded, _),
            Doubt = comparison(Name)
        ;   is_etcetera(Source, Name),
            append([at(First, _)|_], [at(Last, _)], Arguments),
            atom(First),
            float(Last), Last > 0, Last < 1,
            Doubt = probability_last(Name)
        )
    ;   RuleForms \== [],
        member(at([at(Name, _)|_], Line), Observed),
        \+ get_assoc(Name, Concluded, _),
        \+ is_etcetera(Source, Name),
        Doubt = unexplained(Name)
    ).

concluded(RuleForms, Concluded) :-
    findall(Name-true, member(at([_, _, at([at(Name, _)|_], _)], _), RuleForms), Pairs),
    sort(Pairs, Distinct),
    list_to_assoc(Distinct, Concluded).

form_rule(Source, at(Parts, Line), rule(Head, Body)) :-
    (   Parts = [_, If, Then]
    ->  conjuncts(If, Conjuncts, []),
        literals(Source, [Then|Conjuncts], [Head|Literals]),
        ordered(Source, Conjuncts, Literals, [Head|Literals], Body)
    ;   malformed(Source, Line, 'Expected (if Antecedent Consequent)')
    ).

conjuncts(at([at(and, _)|Forms], _)) -->
    !,
    foldl(conjuncts, Forms).
conjuncts(Form) -->
    [Form].

malformed(source(File, _), Line, Why) :-
    form_error(syntax_error(Why), File, Line).

                 /*******************************
                 *           LITERALS           *
                 *******************************/

literals(Source, Forms, Literals) :-
    empty_assoc(Variables),
    foldl(literal(Source), Forms, Literals, Variables, _).

literal(Source, at(Value, Line), Literal, Variables0, Variables) :-
    (   Value = [at(Name, _)|Forms],
        atom(Name),
        \+ memberchk(Name, [if, and])
    ->  foldl(argument(Source), Forms, Arguments, Variables0, Variables),
        (   is_etcetera(Source, Name)
        ->  check_probability(Source, Line, Forms, Arguments),
            Literal = etcetera(Name, Arguments)
        ;   Literal = literal(Name, Arguments)
        )
    ;   malformed(Source, Line, 'Expected a literal, (Predicate Argument ...)')
    ).

% A predicate with rules of its own, such as `etching`, is proved by them.
is_etcetera(source(_, Concluded), Name) :-
    sub_atom(Name, 0, _, _, etc),
    \+ get_assoc(Name, Concluded, _).

check_probability(Source, Line, [], []) :-
    malformed(Source, Line, 'An etcetera literal needs a probability').
check_probability(source(File, _), _, [at(Written, Line)|_], [Probability|_]) :-
    (   (   var(Probability)
        ;   float(Probability), Probability > 0, Probability =< 1
        )
    ->  true
    ;   form_error(domain_error(probability, Written), File, Line)
    ).

% A probability is needed when its literal is reached, so one in a variable
% waits for the rest of the body. Scope is all that could bind it.
ordered(Source, Forms, Literals, Scope, Ordered) :-
    maplist(check_bindable(Source, Scope), Forms, Literals),
    partition(variable_probability, Literals, Late, Early),
    append(Early, Late, Ordered).

check_bindable(Source, Scope, at(Parts, Line), Literal) :-
    (   variable_probability(Literal),
        Literal = etcetera(_, [Probability|_]),
        occurrences_of_var(Probability, Scope, 1)
    ->  Parts = [_, at(Name, _)|_],
        format(atom(Why), 'Nothing gives a value to the probability ~w', [Name]),
        malformed(Source, Line, Why)
    ;   true
    ).

variable_probability(etcetera(_, [Probability|_])) :-
    var(Probability).

                 /*******************************
                 *           ARGUMENTS          *
                 *******************************/

argument(Source, at(Value, Line), Argument, Variables0, Variables) :-
    (   is_list(Value)
    ->  malformed(Source, Line, 'An argument cannot be a list: is a bracket misplaced?')
    ;   Value == (?)
    ->  malformed(Source, Line, 'A variable needs a name after its question mark')
    ;   atom(Value),
        variable_name(Value, Name)
    ->  variable(Name, Argument, Variables0, Variables)
    ;   constant(Value, Argument),
        Variables = Variables0
    ).

variable_name(Symbol, Name) :-
    (   atom_concat(?, Name, Symbol)
    ->  true
    ;   string_code(1, Symbol, First),
        lower_case(First),
        Name = Symbol
    ).

% code_type/2 makes the meaning of a file depend on the locale, so it is the last resort.
lower_case(Code) :-
    (   Code < 0x80
    ->  between(0'a, 0'z, Code)
    ;   exists_source(library(unicode))
    ->  unicode_property(Code, category('Ll'))
    ;   code_type(Code, lower)
    ).

variable(Name, Variable, Variables0, Variables) :-
    (   get_assoc(Name, Variables0, Variable)
    ->  Variables = Variables0
    ;   put_assoc(Name, Variables0, Variable, Variables)
    ).

% No constant is written with a small first letter, so BT can be bt and stay distinct.
constant(Value, Constant) :-
    (   atom(Value),
        atom_codes(Value, [First|Rest]),
        between(0'A, 0'Z, First),
        maplist(folded, [First|Rest], Codes)
    ->  atom_codes(Constant, Codes)
    ;   Constant = Value
    ).

folded(Code, Folded) :-
    (   between(0'A, 0'Z, Code)
    ->  Folded is Code - 0'A + 0'a
    ;   Code < 0x80,
        \+ lower_case(Code),
        Folded = Code
    ).
