// chart/ does tabled deduction over the compiled program, and leaves a packed forest. It reaches
// Prolog only through a `Host` (host.h), and leaves constraints and negations to its `Client`. Each
// chart has a pool of its own, and gains no mode: a chart that needs another gives up, and its
// caller opens a new one. What concerns only some predicates is in precision.h.
//
// A call is a predicate with its arguments, up to renaming. An item is a clause part-way through,
// holding only the variables that are still needed. An answer is a finished one. Each edge is
// stored once, and has a link for each way to derive it that could matter. Edges leave the agenda
// in order of cost (Knuth 1977), so an edge's first link is its cheapest, and first links form no
// cycle.
// The exception is an edge that rests on a reused leaf under MODE_NO_TOLLS; the search works out
// the costs of such edges anew.
#ifndef ABDUCE_CHART_H
#define ABDUCE_CHART_H

#include "base/heap.h"
#include "chart/facts.h"
#include "chart/precision.h"
#include "dense/dense.h"
#include "host/params.h"
#include "input/list.h"
#include "input/promise.h"
#include "term/difs.h"

typedef struct Call Call;

typedef struct {
  const Predicate *start;
  Term words;
} Sentence;

// What all the charts of one query share.
typedef struct {
  Control *control;
  Pool *pool;
  Host *host;
  Store store;
  Params params;
  Scope scope;
  Map plans;
  Map verdicts;
  Precisions check_precisions; // shared by the charts of all checks
  Map inputs;                  // by their terms
  OpenLists open_lists;
  Promises promises;
  Sentence sentence; // the last that a chart had begun to parse, when it turned out to be dense
  Dense *dense;      // of that, if it can be had
  Cost deposit;      // added to the cost of each lattice, so that none is negative
  Map guides;        // how earlier explanations got their keys; see proof/key.c
  Map least_prices;  // by mark and ground literal, where an earlier chart has shown them all
  bool skips_checks; // gives proofs that constraints and negations refuse, to show why they do
  uint32_t max_depth;
  uint64_t max_edges;
  uint64_t edges;
  Term input; // the position where the goal's phrase begins, in place of its own list; or NO_TERM
} Setting;

// Gives the predicate that a step calls. If call/N selects it, the scope may grow.
const Predicate *select_callee(Setting *setting, Unifier *unifier, const Step *step, Frame frame);

// What a clause of the call inherits; TERM_NIL if nothing.
Term cost_for_clause(const Call *call, const Clause *clause);

// How deeply queries, and negations, may be nested. A level takes up to 11 KB of C stack.
enum { DEEPEST_NESTING = 64 };

// A chart takes short cuts that hold for most programs. When it meets a case where one does not,
// it stops, and asks to be run again with one of these.
typedef enum {
  MODE_LITERAL = 1 << 0,       // lists stay lists, and no argument is left out
  MODE_SETS = 1 << 1,          // edges carry their assumptions (Den 1994), not leaves
  MODE_LONG_LISTS = 1 << 2,    // right recursion takes linear time
  MODE_SELECTS = 1 << 3,       // only the phrases of the cheaper parses are built
  MODE_SHOWS_MODULES = 1 << 4, // derivations are told apart by the constraints that they draw on
  MODE_SHOWS_PATHS = 1 << 5,   // derivations are told apart by the arcs that they take
  MODE_GOAL_ANSWERS = 1 << 6,  // the goal's answers keep its variables
  MODE_DEPTHS = 1 << 17,       // calls are told apart by how much of `max_depth` is left
  MODE_OPEN_LEAVES = 1 << 18,  // answers keep the patterns of their calls, which a leaf may share
  MODE_NO_TOLLS = 1 << 20,     // and reuse may come out of the order of cost; see tolls.c
  // The rest say what the chart is for.
  MODE_ASSUMES = 1 << 7,
  MODE_SUMS = 1 << 8,            // penalties are paid, though nothing is assumed
  MODE_WORLDS = 1 << 9,          // any literal may reuse any assumption, as a fact of its world
  MODE_UNORDERED = 1 << 10,      // breadth first, whatever the cost
  MODE_WIRES = 1 << 11,          // links say how variables connect
  MODE_ALL_LINKS = 1 << 12,      // links are kept even if they change no solution
  MODE_WHOLE_RULES = 1 << 13,    // no tail call is run in its caller
  MODE_PREFIX = 1 << 14,         // past the next word, only what can be derived matters, not how
  MODE_INSPECTS = 1 << 15,       // nothing is merged or filtered out
  MODE_SHOWS_FAILURES = 1 << 16, // calls keep their features, and a step that fails leaves an item
  MODE_SENTENCES = 1 << 19,      // a sum is over strings, so nothing may hang on an unknown word
  MODE_REPRICES = 1 << 21,       // it may be asked again at other prices; see reprice.c
} ModeFlag;
typedef uint32_t Mode;

typedef enum {
  EDGE_ANSWER,
  EDGE_ITEM,      // `node` is a Node
  EDGE_TRIE_ITEM, // `node` is a TrieNode
  EDGE_TAIL,      // `node` is a Predicate, whose rules finish the call
  EDGE_MORE,      // on the agenda only: a Prolog goal has more solutions
  EDGE_OFFER,     // on the agenda only: `node` is a leaf that the call may reuse
  EDGE_TOLL,      // on the agenda only: `node` is an item that may then assume; see tolls.c
  // Leaves, which have no links.
  EDGE_ASSUMED,   // `node` is the Mark, `term` the literal and `position` the price
  EDGE_REUSED,    // the same, with no price
  EDGE_DIF,       // `term` is the pair
  EDGE_NEGATION,  // `node` is the Predicate that must not hold of `term`
  EDGE_CUT_OFF,   // in a copy of a forest only: the rest of a recursion
  EDGE_NEXT_WORD, // `term` is the word, or `node` a TrieNode, any of whose first words will do
  EDGE_PARAM,     // `term` and `position` name a penalty whose value is unknown
  EDGE_CHOICE,    // `term` is a Choice
  EDGE_ARC        // `node` is an Arc of the input; `term` may say which word a wild one took
} EdgeKind;

// Where a literal goes among the assumptions so far: twice the place, plus 1 if it merges there.
typedef uint32_t Choice;

typedef struct Edge Edge;

typedef struct Link {
  struct Link *next;
  Edge *left;           // the item before; NULL at the start of a rule
  Edge *right;          // what that item took in, if anything
  const Clause *clause; // that this link finishes
  Term wiring;          // the variables of left, then of right, in terms of the edge's own
  Cost cost;            // beyond that of left and right
} Link;

struct Edge {
  Call *call;
  const void *node;
  Term position;
  Term term; // an answer's arguments, or an item's variables
  Link *links;
  Cost inside;
  union {
    Edge *sibling;  // the edge before it, while its call has few
    Term listed_in; // of an alternative in a world: the last list that had it
  };
  uint32_t number; // scratch for whoever walks the forest; 0 otherwise
  uint8_t kind;
  bool popped : 1;
  bool offered : 1;
  uint16_t height; // of its first derivation, while the chart watches depths
};

// Four bits of each bound argument, to refuse most failing unifications at once.
typedef struct {
  uint64_t known[2];
  uint64_t value[2];
} Signature;

// The least cost at which one point of a trie has reached each place in the input, by number.
typedef struct {
  Cost *least;
  uint32_t count;
  bool keeps_links; // within a margin, which those costs then include
} Reached;

typedef struct {
  Edge *item;
  Cost priority; // of the item
  Call *owner;
  const TrieNode *after; // where it goes on, if it is of a trie
  Reached *reached;      // NULL until the chart turns out to be very ambiguous
} Waiter;

typedef struct {
  Edge *edge;
  Cost inside;
  uint32_t place; // where it ends; 0 if that has no number
} Answer;

// Most calls have one waiter and few answers, so these start smaller than vectors do.
typedef struct {
  void *at;
  uint32_t count;
  uint32_t capacity;
} Roster;

typedef struct {
  Roster waiters;
  Roster answers;
} Signatures;

// Whether a call of a check lies under an even or an odd number of its negations. A supposed call
// goes on past each ground literal that could be assumed.
typedef enum { POLARITY_EVEN, POLARITY_ODD, POLARITY_SUPPOSED } Polarity;

struct Call {
  const void *subject; // a Predicate, the Step of a Prolog goal, or the Mark of what is reused
  Term position;       // NO_TERM unless threaded
  Term arguments;
  ArgumentMask erased;   // arguments whose results nothing looks at; replay finds them
  ArgumentMask unpassed; // those of them that are mere variables, and are not in `arguments`
  const WordSet *follow;
  Term legacy; // what it inherits, or NO_TERM; see inherit.c
  uint32_t depth;
  uint8_t polarity; // in a chart that looks for defences
  bool is_selected; // it is part of the parse that the chart's selection prunes
  // The above is the key.
  bool carries_set;
  bool drops_features;
  bool by_prolog;
  bool grew;
  bool committed; // a guard reached its cut
  bool loops;     // Prolog cannot decide this negation
  bool is_spoilt; // it may lack answers, so a chart that starts over cannot keep it
  uint16_t level; // of its first caller, while the chart watches depths
  uint32_t tail_length;
  uint32_t edge_count;
  Cost prefix; // the least cost of getting here
  Roster waiters;
  Roster answers;
  Signatures *signatures; // of each of those, if `drops_features`
  const Call *parent;     // whose rule made this call first, or at least before it read a word
  const Step *site;
  Edge *last_edge;      // of its first few, which are not in the table
  uint64_t edge_hashes; // some bits for each of those
  const Edge *caller;   // the first
};

typedef struct {
  Term mark; // a MarkId, or TERM_NIL for a negation, whose step stands in `price`
  Ref literal;
  Term price;
  Term price_bound; // the part of the price that the cost so far holds
} Held;

enum { CONDITION_CELLS = 3, HELD_CELLS = 4 };

// The clause instance that is being worked on.
typedef struct {
  const struct Plan *plan;
  Call *owner;
  Frame frame;
  Term position;
  Cost cost; // since `left`
  Term paid; // the prices in that which may change, as in a Payment
  Edge *left;
  Edge *right;
  Frame left_frame;
  Frame right_frame;
  Ref origin; // the set that the owner was called with
} Work;

// A goal, as a predicate and a term that has its arguments.
typedef struct {
  const Predicate *predicate;
  Term term;
} Question;

typedef enum { NEGATION_HOLDS, NEGATION_FAILS, NEGATION_WAITS } NegationOutcome;

typedef struct Chart Chart;

// What the user of a chart does for it, beyond deduction.
typedef struct {
  // For a negation that can see assumptions. One that waits becomes a leaf.
  NegationOutcome (*negate)(Chart *chart, const Predicate *asker, Question negated);
  // Whether the clauses alone prove it.
  bool (*proves)(Chart *chart, const Predicate *asker, Question question);
  // Whether no proof can make all these assumptions. Only a chart with sets asks.
  bool (*refuses)(Setting *setting, Term facts);
  // Sees each edge as it leaves the agenda. May be NULL.
  void (*observe)(Chart *chart, Edge *edge);
  // Sees each literal of a check that might be assumed, with its price or NO_TERM. True if the
  // clause is to go on as if it were. May be NULL.
  bool (*suppose)(Chart *chart, const Mark *mark, Term literal, Term price);
} Client;

typedef struct {
  VECTOR(Edge *) edges;
  uint32_t front;
} EdgeQueue;

static inline bool queue_is_empty(const EdgeQueue *queue) {
  return queue->front == queue->edges.count;
}

static inline Edge *queue_take(EdgeQueue *queue) {
  Edge *edge = queue->edges.at[queue->front++];
  if (queue_is_empty(queue))
    queue->front = queue->edges.count = 0;
  return edge;
}

// An edge that could take the word of a growing state. Without a node, its item is a clause's.
typedef struct {
  Call *owner;
  const TrieNode *node;
  Edge *item;
} Scanner;

typedef struct {
  const Edge *edge;
  const Link *link;
} LateLink;

// A number that has been worked out from prices.
typedef struct {
  Link *link;  // whose cost it is part of; NULL for a toll
  Term prices; // one, or a pair of one and the others
  Cost sum;
  Cost rest; // of that cost
} Payment;

typedef VECTOR(Edge *) Edges;

struct Chart {
  Setting *setting;
  const Client *client;
  void *client_data;
  Precisions *precisions;
  Facts *facts; // if not NULL, these hold in place of assumptions
  Pool *pool;
  Mode mode;
  Mode wanted;     // not 0 once the chart has given up
  bool is_refined; // the precision of some predicate has changed, so it has to start over
  uint32_t scope_version;
  Unifier unifier;
  Work work;
  Difs difs;
  VECTOR(Held) held;
  VECTOR(Ref) holders; // terms whose variables are held; see held.c
  Table calls;
  Table edges;
  Table follows;
  Map memo;
  Map choices;   // that a chart of worlds has met, by key and alternatives
  Map stand_ins; // of the trees in one answer
  Map places;    // the number of each position, and what each point of a trie has reached
  uint32_t place_count;
  PrologResult prolog;
  VECTOR(Call *) unpredicted;
  EdgeQueue queue;  // at the cost `now`
  EdgeQueue urgent; // the same, for those that go first
  Heap later;
  Cost now;
  Cost active;         // the priority of the edge being processed
  Cost limit;          // dearer edges are left out
  Cost reach;          // it pauses before dearer edges
  Cost beyond;         // the least cost of what was left out
  Term minimal;        // an answer is nudged for each member of its set that matches; or NO_TERM
  Cost link_margin;    // a dense chart leaves out the links that are dearer than their edge by more
  Cost path_margin;    // paths dearer than their input's best by more are left out
  Cost path_base;      // the cost that this margin is added to
  uint32_t beam_width; // 0 for no beam; see beam.c
  Map beams;
  Cost off_beam;           // the least cost of what the beam has dropped
  uint64_t effort_in_beam; // up to the last edge that the beam took in
  bool has_dropped_links;
  bool may_select;
  const Phrases *selection; // NULL for all phrases
  uint64_t edge_count;
  uint64_t link_count;
  uint64_t effort;
  Call *root;
  VECTOR(Edge *) answers; // of the root, popped or not
  VECTOR(Edge *) assumed; // in a chart of worlds: each leaf of an assumption
  VECTOR(Edge *) bare;    // and as a leaf, each literal that has been called without a price
  VECTOR(Scanner) scanners;
  VECTOR(Payment) payments;    // under MODE_REPRICES
  VECTOR(Call *) every_call;   // the same, in the order in which they were made
  uint64_t most_effort;        // once it has been repriced; past this a new chart is the better
  VECTOR(LateLink) late_links; // of edges that an earlier search for next words has numbered
  uint32_t finished_scanners;
  InputKinds parsed; // whose states are positions, so that their words are left to replay
  InputKinds spelt;  // whose strings are listed, and then parsed as lists
  bool erases;       // derivations that share an edge may differ in their bindings
  bool erases_patterns;
  bool reordered;
  bool hides_trees;
  bool shares_recursion; // a recursive call has two callers, so Prolog might loop
  bool has_open_leaves;  // some assumption has variables
  bool guesses; // it holds words that are not known yet, and no test waits for the finished proof
  bool has_open_heads;    // and some head that may not come again
  bool is_at_constraints; // a chart of worlds has derived all that its goal and evidence reach
  bool mixes_proofs;      // its facts may never hold together, so an error only sets `has_erred`
  bool only_computes;     // and so does any goal for Prolog but arithmetic; see query/quotes.c
  bool has_erred;
  bool forgets; // some arguments, past a prefix
  bool has_reused;
  bool has_passed_toll;
  bool may_pay_floats;      // as penalties
  bool has_compared_prices; // to choose what a call inherits
  bool is_unsettled;        // some edges or calls are cheaper than it has taken them to be
  bool has_answer;
  bool is_dense; // most derivations only repeat an edge
};

// The chart refines `precisions`, so that one that takes its place need not find the same faults
// again.
Chart *chart_open(Setting *setting, const Client *client, Precisions *precisions, Mode mode);
void chart_close(Chart *chart);
// Without `arguments`, the predicate is a query's goal.
void chart_start(Chart *chart, const Predicate *predicate, Term arguments);
// For a threadable predicate, with any arguments.
void chart_start_without_words(Chart *chart, const Predicate *predicate);

// Of a full chart: whether all its calls have their answers for good, whatever is asked next.
bool chart_may_go_on(const Chart *chart);
// Starts such a chart on another query's goal.
void chart_change_goal(Chart *chart, const Predicate *goal);

// The call of a further goal, which the chart then derives too.
Call *chart_ask(Chart *chart, const Predicate *predicate, Term arguments);
Call *chart_pose_as(Chart *chart, Question question, Polarity polarity);
static inline Call *chart_pose(Chart *chart, Question question) {
  return chart_pose_as(chart, question, POLARITY_EVEN);
}

typedef enum { CHART_FULL, CHART_PAUSED, CHART_GAVE_UP } ChartState;
// Runs until `effort` is reached, or its own reach, or, if `until_answer`, one more answer of the
// root is final.
ChartState chart_run(Chart *chart, uint64_t effort, bool until_answer);
// In a chart of worlds: lets calls use an event. Its price may be NO_TERM if the chart knows it.
void chart_offer_event(Chart *chart, const Mark *mark, Term literal, Term price);

void chart_give_up(Chart *chart, Mode wanted);
// After giving up, asks the query's goal again in the same chart. False if a new one is needed.
bool chart_start_over(Chart *chart);

bool chart_may_be_repriced(const Chart *chart);
// Comes after floats have changed their values, and may leave it unsettled.
void chart_reprice(Chart *chart);
// For a chart that is unsettled. The function finds the least costs of edges and of all below them.
void chart_put_in_order(Chart *chart, void (*settle)(Chart *chart, Edges edges));
static inline bool chart_is_repriced(const Chart *chart) { return chart->most_effort > 0; }

// No derivation that the forest still lacks costs less, unless the beam has dropped it.
Cost chart_frontier(const Chart *chart);
// Whether it has edges left, and all are dearer than this.
bool chart_has_reached(const Chart *chart, Cost cost);
// The frontier of the derivations that lack a link which was left out for its margin.
Cost chart_link_frontier(const Chart *chart);
// Whether the beam has dropped edges, and has long had no say in what the chart does. A part of the
// chart that reads no input may have no end, so it is no use to wait until it is full.
bool chart_has_outrun_beam(const Chart *chart);

static inline bool chart_is_valid(const Chart *chart) {
  return !chart->wanted && !chart->is_refined &&
         chart->scope_version == chart->setting->scope.version;
}
static inline bool chart_has(const Chart *chart, Mode flags) { return (chart->mode & flags) != 0; }
// A depth limit that is never reached should cost nothing. So calls ignore it at first, and the
// chart gives up as soon as something may lie beyond it.
static inline bool chart_watches_depths(const Chart *chart) {
  return chart->setting->max_depth != UNBOUNDED && !chart_has(chart, MODE_DEPTHS) && !chart->facts;
}

// Whether an edge may turn out cheaper after it has left the agenda, with no new start.
static inline bool chart_bears_late_links(const Chart *chart) {
  return chart_has(chart, MODE_NO_TOLLS | MODE_UNORDERED);
}

// Whether no solution that an edge is part of costs less than its priority.
static inline bool chart_keeps_order(const Chart *chart) {
  return !(chart->setting->scope.has_reuse && chart_has(chart, MODE_WIRES) &&
           chart_bears_late_links(chart));
}

static inline bool chart_pays(const Chart *chart) {
  return chart_has(chart, MODE_ASSUMES | MODE_SUMS);
}
// Whether MODE_LITERAL would keep apart some derivations that now share their edges.
static inline bool chart_leaves_out_terms(const Chart *chart) {
  return chart->erases || chart->parsed;
}
// Whether derivations of one of its edges can differ in what the user sees of a solution.
static inline bool call_shows(const Chart *chart, const Call *call) {
  if (chart_has(chart, MODE_SHOWS_MODULES) && !call->by_prolog &&
      ((const Predicate *)call->subject)->traits & (TRAIT_CONSTRAINED | TRAIT_INDIRECT))
    return true;
  // A lattice has too many paths to keep them all for a first solution.
  InputKinds shown = chart_has(chart, MODE_SHOWS_PATHS | MODE_WIRES)
                         ? chart->parsed
                         : chart->parsed & ~INPUT_LATTICE;
  return (call->erased != 0 && call->erased & ~((const Predicate *)call->subject)->inert) ||
         (chart->hides_trees && !call->by_prolog) || position_is_in(call->position, shown);
}
static inline bool keeps_links(const Chart *chart, const Call *call) {
  if (chart_has(chart, MODE_PREFIX) && position_is_endless(call->position))
    return false;
  return chart_has(chart, MODE_ALL_LINKS | MODE_WIRES | MODE_REPRICES) || call_shows(chart, call);
}

// In a chart of prefixes: whether its derivations may take the word that is asked for.
static inline bool spans_next_word(const Chart *chart, const Edge *edge) {
  return edge->call == chart->root ||
         (position_is_endless(edge->position) && !position_is_endless(edge->call->position));
}

static inline const Edge *call_answer(const Call *call, uint32_t place) {
  return ((const Answer *)call->answers.at)[place].edge;
}
static inline bool call_is_for_reuse(const Call *call) { return call->arguments == NO_TERM; }
static inline bool edge_is_leaf(const Edge *edge) { return edge->kind >= EDGE_ASSUMED; }
static inline bool edge_is_assumption(const Edge *edge) {
  return edge->kind == EDGE_ASSUMED || edge->kind == EDGE_REUSED;
}
static inline const Mark *leaf_mark(const Edge *leaf) { return leaf->node; }
static inline Cost leaf_price(const Edge *leaf) { return term_number(leaf->position); }
static inline Cost edge_inside(const Edge *edge) { return edge ? edge->inside : 0; }
static inline Cost link_inside(const Link *link) {
  return link->cost + edge_inside(link->left) + edge_inside(link->right);
}

static inline Term question_arguments(Store *store, Question question) {
  if (term_name(question.term) == TERM_CONDITIONAL_TUPLE)
    return question.term;
  uint32_t arity = term_arity(question.term);
  return arity > 0 ? store_compound(store, TERM_TUPLE, arity, term_compound(question.term)->args)
                   : store->empty_tuple;
}

// The number of a tuple's own arguments, without the conditions at its end.
static inline uint32_t tuple_width(Term tuple) {
  return term_arity(tuple) - (term_name(tuple) == TERM_CONDITIONAL_TUPLE ? CONDITION_CELLS : 0);
}

// Of a negation. A variable that stays open ranges only over the values that the difs allow it.
Term arguments_under_difs(Unifier *unifier, Ref operands, const Difs *difs);

#endif
