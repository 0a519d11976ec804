// proof/ replays one derivation on the whole clauses, checks it against the constraints and
// negations, and gives it a key by which repeats are known. Replay restores all that the chart left
// out: trees, unknown words, the real lists, and the bindings that merging makes. It takes the
// answers of Prolog goals from the chart, and never calls Prolog. Each proof has a pool and a
// unifier of its own.
#ifndef ABDUCE_PROOF_H
#define ABDUCE_PROOF_H

#include "check/check.h"
#include "forest/forest.h"

typedef struct {
  const Mark *mark; // NULL if no assumption has this id
  Ref literal;
  Term price;
} Class;

typedef struct {
  struct Instance *proved; // by this clause instance, or
  ClassId assumed;         // one past the class that it joined; 0 if neither
  bool pays;               // it is the first of its class as written, or lowers the price
} StepProof;

typedef struct Instance {
  const Clause *clause;
  Frame frame;
  uint32_t handle; // scratch for the host
  uint32_t steps_run;
  uint32_t height; // the most clause applications on a path
  bool in_grammar;
  bool is_shared;
  const Call *call; // if the chart may have decided goals of this clause without a link
  Cost penalties;
  Term shape;           // scratch for the key
  StepProof outcomes[]; // one for each step
} Instance;

typedef struct {
  const Step *step;
  Frame frame;
} Negation;

typedef struct {
  Setting *setting;
  Pool *pool;
  Unifier unifier;
  Instance *root;
  VECTOR(Instance *) instances; // children before parents
  VECTOR(Class) classes;
  uint32_t defence_count; // the last classes are its defence
  Difs difs;
  VECTOR(Negation) negations;
  VECTOR(const Edge *) facts; // in a generalised proof, the one that each class stands for
  VECTOR(Term) path; // the arcs taken in the inputs that are being read; NO_TERM begins each
  uint64_t edits;    // a hash of those that a repair pays for, with their places
  Cost cost;
  Cost deposits; // that are part of the cost, and not of what the user is told
  bool has_floats;
  bool is_relaxed;          // its merges may bind what the chart never would
  bool is_refused;          // by a check
  bool could_avoid_refusal; // by drawing on other modules
  // Why it is not consistent: a negation, or else a clause of a constraint.
  const Negation *refuted;
  const Clause *refusing;
} Proof;

// instance.c
Proof *proof_open(Setting *setting);
void proof_close(Proof *proof);
Instance *proof_instance(Proof *proof, const Clause *clause, Frame frame);
// Adds a class that no step stands for, and pays for it.
void proof_assume(Proof *proof, Class member);
// Adds up its penalties. Its children are finished.
void proof_finish_instance(Proof *proof, Instance *instance);
// Runs those before `end` that involve no choice. In written order, they find the input there.
bool proof_run_steps(Proof *proof, Instance *instance, uint32_t end);
bool proof_take_answer(Proof *proof, Ref operands, const Edge *answer);
// The final state, with its cost, ends the path that this step leaves.
bool proof_end_path(Proof *proof, Term final, Ref operands);
// The step whose answer the link takes in. A trie's links do not say, so they count calls.
uint32_t step_of_link(const Clause *clause, const Link *link, uint32_t *next_call);
// Literals may have run out of order, so who pays is settled afterwards.
void proof_mark_payments(Proof *proof);

// replay.c: of the forest's top. False if it is no proof after all, or is another derivation's.
bool proof_replay(Proof *proof, const Forest *forest, const Derivation *derivation);

// The same, but only as deep as the goal's bindings need. It has no classes and no cost.
bool proof_skim(Proof *proof, const Forest *forest, const Derivation *derivation);

// A check's proof of the answer by this link, in its most general form. Each use of a fact is a
// class that stays unbound, and a test that two terms differ is a dif.
bool proof_generalise(Proof *proof, const Chart *chart, const Edge *answer, const Link *link);

// circles.c: whether a literal is identical to a head above it whose clause uses `inherited`.
bool proof_has_circle(Proof *proof);

// consistency.c: what the checks see of it. The variables of its assumptions are distinct
// individuals there.
typedef struct {
  Term facts;
  Questions questions; // its negations, and then its constraints
  VECTOR(Slot) unknowns;
} Checked;
Checked proof_checks(Proof *proof);
// The term with the proof's variables in place of those individuals.
Ref proof_with_variables(Proof *proof, const Checked *checked, Term term);
void proof_defend(Proof *proof, Class member);
// Whether the constraints and the negations allow it.
bool proof_is_consistent(Proof *proof);

// key.c: the same term for solutions that count as one.
typedef enum { DISTINCT_EXPLANATION, DISTINCT_ANSWER, DISTINCT_PROOF } Distinct;
Term proof_key(Proof *proof, Distinct distinct);

static inline Ref proof_goal(const Proof *proof) {
  return (Ref){proof->root->clause->head, proof->root->frame};
}

static inline bool calls_grammar(const Step *step, const Predicate *callee, bool from_grammar) {
  return callee->non_terminal || step->grammar || (step->chained && from_grammar);
}

static inline Term step_price(const Proof *proof, const Instance *instance, const Step *step) {
  return deref(&proof->unifier, (Ref){step->price, instance->frame}).term;
}

static inline Cost proof_pay(Proof *proof, Term price) {
  proof->has_floats |= !term_is_integer(price);
  return term_number(price);
}

#endif
