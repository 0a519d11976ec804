// program/ holds the compiled program and the linker, which analyses it before any query runs:
// first words, indexes, tries, and what each predicate can reach. Once linked, a predicate never
// changes, so any number of queries and threads share it without a lock.
//
// A clause is a head and a list of steps. Where a predicate's last two arguments are a difference
// list it is threadable: the chart may then keep a position in their place, and the steps that
// pass the list along are chained.
#ifndef ABDUCE_PROGRAM_H
#define ABDUCE_PROGRAM_H

#include "program/words.h"

typedef uint64_t ArgumentMask;
typedef struct Predicate Predicate;

#define ALL_ARGUMENTS (~(ArgumentMask)0)
#define UNBOUNDED UINT32_MAX
enum { MASKED_ARGUMENTS = 63, NO_ARGUMENT = UINT16_MAX };

static inline ArgumentMask argument_bit(uint32_t index) {
  return index < MASKED_ARGUMENTS ? (ArgumentMask)1 << index : 0;
}
static inline bool mask_has(ArgumentMask mask, uint32_t index) {
  return (mask >> (index < MASKED_ARGUMENTS ? index : MASKED_ARGUMENTS) & 1) != 0;
}

typedef struct {
  Variable variable;
  uint16_t argument;
  uint16_t depth;
} Occurrence;

typedef struct {
  const Occurrence *at;
  uint32_t count;
} Occurrences;

typedef enum {
  STEP_WORD,     // operands: the word, the list before it, the list after it
  STEP_PASS,     // operands: two lists that are the same
  STEP_UNIFY,    // operands: the two sides
  STEP_DIF,      // operands: the two sides
  STEP_CALL,     // operands: the literal. With a price it may also be assumed.
  STEP_PROLOG,   // operands: the goal's variables. A test has as its callee what it denies.
  STEP_GUARD,    // the same, for what stands before a cut. The first is 0 where no cut ran.
  STEP_CUT,      // with nothing before it
  STEP_NEGATION, // operands: the goal's variables, which are the callee's arguments
  STEP_LIST,     // operands: what has to be a list. The goal raises the error.
  STEP_INHERIT,  // operands: a variable for the cost of the literal that the clause proves
  STEP_PARAM,    // finds the price of a ground parameter; its operands are named below
  STEP_ENTER,    // a lattice, or a sentence to mend; its operands are named below
  STEP_LEAVE,    // the end of that; its operands are named below
  STEP_GUESS,    // operands: input whose variables are not known yet
  STEP_PENALTY,
  STEP_MISSING, // a penalty that counting refuses
  STEP_SHOW     // only a node of the proof
} StepKind;

enum { PARAM_NAME, PARAM_PRICE };
enum { ENTER_STRINGS, ENTER_INPUT, ENTER_WORDS, ENTER_START };
enum { LEAVE_STATE, LEAVE_PATH, LEAVE_COST };

typedef struct {
  StepKind kind;
  bool chained;
  bool is_hint;  // a unification that later words repeat, which a threaded clause does without
  bool grammar;  // calls a non-terminal
  bool is_aside; // is shown only outside a grammar
  bool declared; // from an abducible declaration
  bool fixed;    // the literal decides the price
  bool keeps_place;
  bool is_logical; // of a Prolog goal: binding more beforehand only filters its solutions
  bool chooses;    // among the alternatives of one_of/3, which the next step assumes
  bool equates;    // its `sides` are tested for being identical
  Term operands;
  const Predicate *callee; // NULL if the literal can only be assumed, or `goal` selects the callee
  Term goal;               // for Prolog to run, to assume, or to show
  Term sides;              // of a Prolog goal that only compares two terms; else NO_TERM
  Term price;              // a number, a variable or NO_TERM
  union {
    Term module; // of what is assumed
    Term origin; // of a goal that Prolog runs: the host's name for the user's clause
  };
  Occurrences occurrences;
} Step;

typedef struct {
  const Predicate *predicate;
  Term head;
  Step *steps;
  uint32_t step_count;
  uint32_t variable_count;
  uint32_t number;  // in the source; 0 if it leaves no node in a proof and adds no depth
  uint32_t opening; // the step before which `cursor` gets the real list; UNBOUNDED if never
  Term cursor;
  Cost penalty;            // in all, if it is in a trie
  Term param;              // that it then pays as well, or NO_TERM
  Occurrences occurrences; // in the head
  bool cuts;
  bool in_trie;
  bool is_dead; // threaded, it calls a non-terminal that derives nothing
} Clause;

// Clause numbers by key, each list in source order. `open` holds the clauses that have no key.
typedef struct Index {
  uint32_t mask;
  const uint32_t *starts;
  const uint32_t *keyed;
  const uint32_t *open;
  uint32_t open_count;
  bool is_deep;               // its keys are whole ground terms, and not their names
  const struct Index *deeper; // such an index, where names tell too little
} Index;

// The context-free rules of one non-terminal, with their common prefixes merged.
typedef struct TrieNode {
  const WordSet *first;
  bool nullable;
  bool nullable_beyond; // by way of a call
  bool is_closed;       // its predicate lacks TRAIT_BEYOND_TRIES
  uint32_t end_count;
  uint32_t word_count;
  uint32_t call_count;
  const Clause **ends;
  const struct TrieWord *words; // sorted
  const struct TrieCall *calls;
} TrieNode;

typedef struct TrieWord {
  Term word;
  TrieNode next;
} TrieWord;

typedef struct TrieCall {
  const WordSet *first; // the callee's, here to save a cache miss
  bool nullable;
  const Predicate *callee;
  TrieNode next;
} TrieCall;

// What a predicate, or anything that it reaches, does.
typedef enum {
  TRAIT_ASSUMES = 1 << 0,
  TRAIT_ASSUMABLE = 1 << 1, // marked somewhere in the loaded code
  TRAIT_NEGATES = 1 << 2,
  TRAIT_CONSTRAINED = 1 << 3,
  TRAIT_INDIRECT = 1 << 4,
  TRAIT_IMPURE = 1 << 5,
  TRAIT_DIFFERS = 1 << 6,
  TRAIT_PENALTIES = 1 << 7,
  TRAIT_INHERITS = 1 << 8,
  TRAIT_NAMES_INHERITED = 1 << 9, // in its own clauses, or in those of its helpers
  TRAIT_READS_LATTICE = 1 << 10,
  TRAIT_TESTS = 1 << 11,          // by `\+`, `\=` or `\==`
  TRAIT_BEYOND_GRAMMAR = 1 << 12, // more than words, non-terminals, unification and fixed penalties
  TRAIT_BEYOND_TRIES = 1 << 13,   // a rule that no trie holds, or a parameter
  TRAIT_COMMITS = 1 << 14         // its answers may depend on how much is bound
} Trait;

struct Predicate {
  bool nullable;
  bool threadable;
  bool sees_rest; // it is not steadfast in its last argument
  bool non_terminal;
  bool assumable; // it is declared so, or some loaded clause annotates it
  bool helper;    // made by the compiler
  bool segment;   // a part of a changing table
  bool undefined; // its one clause asks Prolog to complain
  bool gapped;    // its first argument is the gaps that it holds
  bool trie_is_whole;
  bool is_blind;  // a call may leave out its arguments, if all are inert or free and ignored
  bool untrusted; // a sandbox has vetted only the clauses that its calls match as they are written
  uint32_t traits;
  uint32_t arity;
  uint32_t height; // the most clause applications on a path, or UNBOUNDED
  const WordSet *first;
  const TrieNode *trie;
  Term module;
  Term name;
  uint32_t chain_key; // counted from 1; 0 for none
  uint32_t clause_count;
  Clause *clauses;
  const Index *word_index; // of the clauses outside the trie
  const Index **argument_indexes;
  const Predicate *constraint; // what its module declares inconsistent
  const Predicate **callees;
  uint32_t callee_count;
  ArgumentMask builders;  // arguments that can grow without bound, such as trees
  ArgumentMask sensitive; // arguments that reach Prolog, a cut or a negation
  ArgumentMask aliased;   // arguments that may come to share a variable with another term
  ArgumentMask tested; // arguments that may come to share a variable with one that is committed on
  ArgumentMask dispensable; // arguments that only flow into their `outlets`; see inert.c
  ArgumentMask inert;       // those that have none
  ArgumentMask *outlets;
  uint8_t *depths;
  // A segment of a changing table shares its clauses with its earlier versions. It differs from
  // them in which have been retracted, and in how many clauses stand before it.
  const uint32_t *retracted; // their indexes, sorted
  uint32_t retracted_count;
  uint32_t clauses_before;
};

// Of a threadable predicate: those before its two lists, and those of them that build trees.
static inline ArgumentMask own_arguments(const Predicate *predicate) {
  return argument_bit(predicate->arity - 2) - 1;
}

static inline ArgumentMask trees_of(const Predicate *predicate) {
  return predicate->builders & own_arguments(predicate);
}

// The operands that it can do without, as long as their outlets are free and nothing looks at them.
static inline ArgumentMask step_dispensable(const Step *step) {
  if (step->kind == STEP_CALL)
    return step->callee && step->price == NO_TERM ? step->callee->dispensable : 0;
  if (step->kind == STEP_WORD)
    return argument_bit(0) | argument_bit(2);
  return step->kind == STEP_UNIFY || step->kind == STEP_PASS ? argument_bit(0) | argument_bit(1)
                                                             : 0;
}

static inline ArgumentMask step_outlets(const Step *step, uint32_t operand) {
  if (step->kind == STEP_CALL)
    return step->callee->outlets[operand];
  return argument_bit(step->kind == STEP_WORD ? 1 : 1 - operand);
}

// The steps from last to first, and then from first to last.
static inline uint32_t there_and_back(const Clause *clause, uint32_t turn) {
  return turn < clause->step_count ? clause->step_count - 1 - turn : turn - clause->step_count;
}

static inline uint32_t retracted_before(const Predicate *predicate, uint32_t index) {
  uint32_t low = 0;
  for (uint32_t high = predicate->retracted_count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (predicate->retracted[middle] < index)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static inline bool is_retracted(const Predicate *predicate, uint32_t index) {
  uint32_t place = retracted_before(predicate, index);
  return place < predicate->retracted_count && predicate->retracted[place] == index;
}

// The number that the user knows the clause by, when it is called through `callee`.
static inline uint32_t clause_number(const Predicate *callee, const Clause *clause) {
  if (!callee || callee->clauses != clause->predicate->clauses || clause->number == 0)
    return clause->number;
  uint32_t index = (uint32_t)(clause - callee->clauses);
  return callee->clauses_before + clause->number - retracted_before(callee, index);
}

static inline bool step_is_indirect(const Step *step) {
  return step->kind == STEP_CALL && !step->callee && step->price == NO_TERM;
}
static inline bool step_assumes(const Step *step) {
  return step->kind == STEP_CALL && step->price != NO_TERM;
}
static inline bool step_commits(const Step *step) {
  return step->kind == STEP_GUARD || step->kind == STEP_NEGATION ||
         (step->kind == STEP_PROLOG && !step->is_logical);
}
static inline bool step_may_commit(const Step *step) {
  return step_commits(step) ||
         (step->callee && step->callee->traits & (TRAIT_COMMITS | TRAIT_INDIRECT));
}
static inline bool clause_reads_input(const Clause *clause) {
  return clause->step_count > 0 && clause->steps->kind == STEP_ENTER;
}
// Of a STEP_ENTER. The step after it then spells those strings.
static inline bool step_lists_strings(const Step *step) {
  return term_arg(step->operands, ENTER_STRINGS) != integer_term(0);
}
// Whether it uses `inherited`, and could meet its own head again.
bool clause_may_explain_itself(const Clause *clause);

// What a call assumes or reuses.
static inline Term step_literal(const Step *step) {
  return step_assumes(step) ? step->goal : step->operands;
}

// Whether the steps from `from` on may begin with this word, or take no word at all.
bool clause_may_start(const Clause *clause, uint32_t from, WordBit word);
// Adds the words that they may begin with, and tells whether they may take none.
bool clause_first_words(const Clause *clause, uint32_t from, WordSet *words);

typedef struct {
  const uint32_t *keyed;
  const uint32_t *keyed_end;
  const uint32_t *open;
  const uint32_t *open_end;
} Candidates;

// Replaces `best` by the index's candidates for the key, if those are fewer or none were `found`
// before. The index may be NULL.
void candidates_narrow(Candidates *best, bool *found, const Index *index, Term key);

// UNBOUNDED after the last.
static inline uint32_t candidates_next(Candidates *candidates) {
  bool has_open = candidates->open < candidates->open_end;
  if (candidates->keyed < candidates->keyed_end &&
      (!has_open || *candidates->keyed < *candidates->open))
    return *candidates->keyed++;
  return has_open ? *candidates->open++ : UNBOUNDED;
}

#endif
