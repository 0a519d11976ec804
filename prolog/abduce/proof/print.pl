:- module(abduce_print,
          [ print_proof/1               % +Proof
          ]).
:- set_module(base(system)).
:- autoload(library(ansi_term), [ansi_format/3]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(defence, [explained_graph/2]).
:- use_module(graph, [graph_assumptions/3, relieve_stacks/1]).
:- use_module(label,
              [cost_label/2, step_label/3, total_label/3, with_labeller/4, writes_unicode/1]).

/** <module> A proof as an indented tree
*/

%!  print_proof(+Proof) is det.
%
%   Writes Proof to the current output as a tree, and then its cost:
%
%       outage
%       |- hot
%       |  `- surge $ 5  assumed, shared
%       `- dark
%          `- surge  reused
%       Total cost: 5
%
%   A non-terminal is shown with its words, and a goal that Prolog ran
%   in `{}`. A part that is used again is written once with a number,
%   `#1`, and referred to after that. What lies too deep for the page is
%   continued below under such a number. Lines are cut to the width of
%   the terminal, or to 100 columns elsewhere, and only a terminal gets
%   colour.
%
%   @error type_error(proof, Part) if Part of Proof is no proof.

print_proof(Proof) :-
    current_output(Out),
    page_width(Out, Width),
    guides(Out, Guides),
    with_labeller(Proof, Width, Labeller,
                  print_page(Proof, page(Width, Guides, Labeller, _Notes, count(0)))).

% The note on an assumption is its record. That on a rule is its number, once it has one.
print_page(Proof, Page) :-
    explained_graph(Proof, Graph),
    graph_assumptions(Graph, Assumptions, Notes),
    total_label(Graph, Assumptions, Total),
    arg(4, Page, Notes),
    Graph = graph(Root, _),
    print_trees([Root|Later], Later, Page),
    format("~w~n", [Total]).

page_width(Out, Width) :-
    (   stream_property(Out, tty(true)),
        catch(tty_size(_, Columns), error(_, _), fail),
        Columns > 0
    ->  Width is max(40, Columns)
    ;   Width = 100
    ).

guides(Out, Guides) :-
    (   writes_unicode(Out)
    ->  Guides = guides("\u251C\u2500 ", "\u2502  ", "\u2514\u2500 ")
    ;   Guides = guides("|- ", "|  ", "`- ")
    ).

                 /*******************************
                 *           THE TREE           *
                 *******************************/

% print_trees(+Queue, +End, +Page): the queue grows by the parts that lie too deep.
print_trees(Queue, End, _) :-
    Queue == End,
    !.
print_trees([Node|Queue], End0, Page) :-
    Node = node(Id, Step, _, _),
    page_note(Page, Id, Note),
    (   integer(Note)
    ->  print_line(Page, "", Step, numbered(Note))
    ;   leaf_remark(Step, Note, Remark),
        print_line(Page, "", Step, Remark)
    ),
    branches(Node, Children),
    print_children(Children, "", Page, End0, End),
    print_trees(Queue, End, Page).

print_children([], _, _) --> [].
print_children([Node|Nodes], Indent, Page) -->
    { arg(2, Page, guides(Fork, Bar, Corner)),
      (   Nodes == []
      ->  Own = Corner, Below = "   "
      ;   Own = Fork, Below = Bar
      ),
      string_concat(Indent, Own, Margin),
      string_concat(Indent, Below, Deeper)
    },
    print_node(Node, Margin, Deeper, Page),
    print_children(Nodes, Indent, Page).

print_node(Node, Margin, Deeper, Page) -->
    { Node = node(Id, Step, _, Shared),
      relieve_stacks(Id),
      page_note(Page, Id, Note),
      branches(Node, Children)
    },
    (   { Children == [] }
    ->  { leaf_remark(Step, Note, Remark),
          print_line(Page, Margin, Step, Remark)
        }
    ;   { integer(Note) }
    ->  { print_line(Page, Margin, Step, see(Note)) }
    ;   { too_deep(Deeper, Page) }
    ->  { next_number(Page, Note),
          print_line(Page, Margin, Step, see(Note))
        },
        [Node]
    ;   {   Shared == true
        ->  next_number(Page, Note),
            print_line(Page, Margin, Step, numbered(Note))
        ;   print_line(Page, Margin, Step, none)
        },
        print_children(Children, Deeper, Page)
    ).

% The line of a phrase that is only words has shown them all.
branches(node(_, Step, Children, _), Branches) :-
    (   Step = phrase(_),
        maplist(is_word, Children)
    ->  Branches = []
    ;   Branches = Children
    ).

is_word(node(_, word(_), _, _)).

too_deep(Indent, page(Width, _, _, _, _)) :-
    string_length(Indent, Length),
    Length * 2 >= Width.

page_note(page(_, _, _, Notes, _), Id, Note) :-
    arg(Id, Notes, Note).

next_number(page(_, _, _, _, Count), Number) :-
    arg(1, Count, Last),
    Number is Last + 1,
    nb_setarg(1, Count, Number).

leaf_remark(assumed(_, Price), assumption(_, _, Paid, Shared), Remark) :-
    !,
    (   Paid < Price
    ->  Remark = paid(Paid)
    ;   Shared == true
    ->  Remark = shared
    ;   Remark = assumed
    ).
leaf_remark(reused(_),     _, reused)  :- !.
leaf_remark(missing(_, _), _, missing) :- !.
leaf_remark(gap(_),        _, gap)     :- !.
leaf_remark(_,             _, none).

                 /*******************************
                 *            A LINE            *
                 *******************************/

print_line(page(Width, _, Labeller, _, _), Margin, Step, Remark) :-
    step_label(Labeller, Step, Label),
    remark(Remark, Colour, Text),
    string_length(Margin, Left),
    string_length(Text, Right),
    Room is Width - Left - Right,
    fitted(Label, Room, Fitted),
    write(Margin),
    write(Fitted),
    (   Text == ""
    ->  true
    ;   ansi_format([fg(Colour)], "~w", [Text])
    ),
    nl.

remark(none,        default, "").
remark(assumed,     red,     "  assumed").
remark(shared,      red,     "  assumed, shared").
remark(paid(Paid),  red,     Text) :-
    cost_label(Paid, Label),
    string_concat("  assumed, shared, paid ", Label, Text).
remark(reused,      green,   "  reused").
remark(missing,     red,     "  missing").
remark(gap,         magenta, "  gap").
remark(numbered(N), cyan,    Text) :- string_concat("  #", N, Text).
remark(see(N),      cyan,    Text) :- string_concat("  see #", N, Text).

% A label that is too long loses its middle, since a price stands at its end.
fitted(Label, Room, Fitted) :-
    string_length(Label, Length),
    (   Length * 2 =< Room
    ->  Fitted = Label
    ;   columns(Label, Columns),
        (   Columns =< Room
        ->  Fitted = Label
        ;   Kept is max(0, min(Length - 1, (Room - 3) * Length // Columns)),
            without_middle(Label, Kept, Room, Fitted)
        )
    ).

without_middle(Label, Kept, Room, Fitted) :-
    End is min(12, Kept // 2),
    Start is Kept - End,
    sub_string(Label, 0, Start, _, First),
    sub_string(Label, _, End, 0, Last),
    atomics_to_string([First, "...", Last], Shorter),
    (   Kept > 0,
        columns(Shorter, Columns),
        Columns > Room
    ->  Fewer is Kept - 1,
        without_middle(Label, Fewer, Room, Fitted)
    ;   Fitted = Shorter
    ).

columns(Text, Columns) :-
    string_codes(Text, Codes),
    foldl(add_columns, Codes, 0, Columns).

% From the CJK radicals on, nearly all that is in use takes two columns.
add_columns(Code, Columns0, Columns) :-
    (   Code < 0x2E80
    ->  Columns is Columns0 + 1
    ;   Columns is Columns0 + 2
    ).
