// graph/ turns a forest into a ground program in plain arrays, either for the optimiser (freeze.h)
// or for sums and probabilities (ground.h). A `Graph` holds no term and no edge, so solve/, fold/
// and worlds/, which include only this header, are independent of the chart. The rules of one head
// stand together, and `graph_is_sound` tests such conditions.
//
// A solution is a finite tree of rules under the goal. Its assumables, taken as facts, must bear
// out each negative literal in it, and must not derive the conflict. Its equations must be
// satisfiable by finite terms.
#ifndef ABDUCE_GRAPH_H
#define ABDUCE_GRAPH_H

#include "base/components.h"
#include "base/cost.h"
#include "base/literal.h"

typedef uint32_t RuleId;

// A variable of some assumption, or a term that one may be bound to.
typedef uint32_t Individual;
#define NO_INDIVIDUAL UINT32_MAX

typedef struct {
  Individual left;
  Individual right;
} Pair;
typedef VECTOR(Pair) Pairs;

// An individual as a term. Its arguments are individuals too.
typedef struct {
  uint32_t functor; // 0 for a variable. Each atomic term has one of its own.
  uint32_t start;   // into the arguments
  uint32_t arity;
} Structure;

static inline Pair ordered_pair(Individual one, Individual other) {
  return one < other ? (Pair){one, other} : (Pair){other, one};
}
static inline uint64_t pair_key(Pair pair) { return (uint64_t)pair.left << 32 | pair.right; }

typedef enum {
  ATOM_DERIVED, // stands in proofs
  ATOM_CHECKED, // follows from the assumptions, for a negation or a constraint
  // The rest are assumable. Each is paid once, however often a solution uses it.
  ATOM_HYPOTHESIS,
  ATOM_EQUATION, // of two individuals
  ATOM_CHOICE,   // marks a rule whose use can show in the answer
  ATOM_PRICE,    // what one use of a hypothesis asks above its least price
  ATOM_DEFENCE,  // a fact for the checks, which is no part of the proof
  ATOM_SURCHARGE // what a rule's penalties come to above those of the cheapest rule
} AtomKind;

typedef struct {
  AtomKind kind;
  RuleId first_rule;
  RuleId end_rule;
  union {
    AtomId hypothesis; // of a price, which a hypothesis that has any needs one of
    uint32_t family;   // of the answers that differ only in their last argument, or 0
    uint32_t pair;     // of an equation or a sameness
  };
  Cost price;
  bool is_sameness; // it is checked, and holds if the true equations join its pair
  bool is_reuse;    // its rules need a hypothesis that was assumed to the left
  bool is_minimal;  // it is one of the assumables that a later solution must not all repeat
} Atom;

typedef struct {
  AtomId head;
  uint32_t start; // into the bodies
  uint32_t end;
  Cost penalty; // paid at each use
} Rule;

typedef struct {
  VECTOR(Atom) atoms;
  VECTOR(Rule) rules; // those of one head stand together
  Literals bodies;    // in the order of a proof
  AtomId goal;        // it has one rule, and is in no body
  AtomId conflict;    // it is checked, and is in no body
  Pairs pairs;
  VECTOR(bool) is_constant;     // by individual: it is ground
  VECTOR(Structure) structures; // by individual; empty unless some compound has a variable
  VECTOR(Individual) arguments;
} Graph;

#define EACH_RULE(rule, graph, head)                                                               \
  for (RuleId rule = (graph)->atoms.at[head].first_rule,                                           \
              rule##_end = (graph)->atoms.at[head].end_rule;                                       \
       (rule) < rule##_end; (rule)++)

#define EACH_LITERAL(literal, graph, rule)                                                         \
  EACH_BETWEEN(literal, (graph)->bodies.at + (graph)->rules.at[rule].start,                        \
               (graph)->bodies.at + (graph)->rules.at[rule].end)

static inline AtomKind kind_of(const Graph *graph, AtomId atom) {
  return graph->atoms.at[atom].kind;
}
static inline bool is_assumable(const Graph *graph, AtomId atom) {
  return kind_of(graph, atom) >= ATOM_HYPOTHESIS;
}
// Solutions that differ only in such atoms count as one, at the lowest of their costs.
static inline bool only_sets_cost(const Graph *graph, AtomId atom) {
  return kind_of(graph, atom) == ATOM_PRICE || kind_of(graph, atom) == ATOM_DEFENCE;
}
static inline bool has_pair(const Graph *graph, AtomId atom) {
  return kind_of(graph, atom) == ATOM_EQUATION || graph->atoms.at[atom].is_sameness;
}
static inline AtomId head_of(const Graph *graph, RuleId rule) { return graph->rules.at[rule].head; }
static inline uint32_t body_length(const Graph *graph, RuleId rule) {
  return graph->rules.at[rule].end - graph->rules.at[rule].start;
}
static inline uint64_t graph_size(const Graph *graph) {
  return (uint64_t)graph->atoms.count + graph->rules.count + graph->bodies.count;
}

AtomId graph_add_atom(Pool *pool, Graph *graph, Atom atom);
// Its body is what was pushed since the last rule. The head's earlier rules came just before.
void graph_add_rule(Pool *pool, Graph *graph, AtomId head, Cost penalty);
bool graph_is_sound(const Graph *graph);

// What the rules say of each atom.
typedef struct {
  const uint32_t *use_starts;
  const RuleId *uses;    // the rules that have it as a positive literal, once for each time
  Components components; // their members list the atoms, bodies before heads
  const bool *is_cyclic;
  bool has_cycle;
  bool has_negative_cycle;
} GraphIndex;

GraphIndex graph_index(Pool *pool, const Graph *graph);

// sharing.c: sets `is_shared` for those of the atoms that one tree may hold twice. They are listed
// bodies first. The scratch has a zero for each atom of the graph, and is left so.
void find_shared(Pool *pool, const Graph *graph, const GraphIndex *index, Atoms atoms,
                 bool *is_shared, uint64_t *scratch);

#define EACH_USE(rule, index, atom)                                                                \
  EACH_BETWEEN(rule, (index)->uses + (index)->use_starts[atom],                                    \
               (index)->uses + (index)->use_starts[(atom) + 1])

#define EACH_MEMBER(atom, components, component)                                                   \
  EACH_BETWEEN(atom, (components)->members + (components)->starts[component],                      \
               (components)->members + (components)->starts[(component) + 1])

// A proof is written as one pick for each derived atom that a walk meets, heads first and from left
// to right, without the goal. A pick names one of the atom's rules, or repeats the whole subproof
// of an earlier pick. Picks that repeat are not counted in that numbering.
typedef uint32_t Pick;

static inline Pick pick_of_rule(uint32_t place) { return 2 * place; }
static inline Pick pick_again(uint32_t earlier) { return 2 * earlier + 1; }
static inline bool pick_repeats(Pick pick) { return pick & 1; }
static inline uint32_t pick_number(Pick pick) { return pick / 2; }

// The picks of each part of a graph stand apart.
typedef struct {
  const uint32_t *part_of; // by atom
  const Pick **picks;      // by part; reading moves them on
  uint32_t part_count;
} Script;

// No solution has all these literals, with each pair of one list the same and of the other apart.
typedef struct {
  Literals literals;
  Pairs same;
  Pairs apart;
} Objection;

typedef struct {
  Pool *pool;
  VECTOR(Objection) all;
} Objections;

// The part of a graph's conflicts that is stated only when a candidate meets it. `values` gives for
// each individual one that stands for all the same. A refusal need not add an objection.
typedef struct Referee {
  bool (*refuses)(struct Referee *referee, Atoms assumables, const Individual *values,
                  Objections *objections);
  // If this is set, it refuses only what it would refuse in any larger set, as long as that has
  // all that the ties join. So it can judge a part alone, though the whole may still be refused.
  bool judges_parts;
  Pairs ties; // of atoms and individuals, which are numbered after the atoms
} Referee;

#endif
