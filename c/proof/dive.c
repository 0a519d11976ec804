#include "proof/dive.h"

#include "proof/memo.h"

typedef uint32_t EntryId;
#define NO_ENTRY UINT32_MAX

typedef struct {
  EntryId entry;
  uint32_t step;
} Place;

// A clause on the present path. Entries stand in the order of their calls.
typedef struct {
  const Clause *clause;
  Frame frame;
  Place afterwards;
  bool in_grammar;
} Entry;

// A step to run again, from a later clause or solution on.
typedef struct {
  Place place;
  uint32_t from;
  Checkpoint bindings;
  uint32_t entry_count;
  uint32_t moves;
} Retry;

struct Dive {
  Proof *proof;
  Memo memo;
  VECTOR(Entry) entries;
  VECTOR(Retry) retries;
  Place place;
  uint32_t barrier; // the retries that stay if the clause entered last commits
  uint32_t moves;   // on the present path
  uint32_t most_moves;
  uint32_t input_size;
  uint64_t effort;
  uint64_t allowance;
  bool is_deep;
  bool gave_up;
};

static bool is_plain(const Scope *scope) {
  return !scope->has_leaves && scope->constraints.count == 0;
}

static Term input_operand(const Step *step) {
  return term_arg(step->operands, term_arity(step->operands) - 2);
}

static uint32_t input_size(const Setting *setting, const Clause *goal) {
  uint32_t size = setting->input == NO_TERM ? 0 : term_size(setting->input);
  for (const Step *step = goal->steps; step < goal->steps + goal->step_count; step++)
    if (step->kind == STEP_CALL && step->callee && step->callee->threadable &&
        term_is_list(input_operand(step)) && term_is_ground(input_operand(step)))
      size = term_size(input_operand(step)) > size ? term_size(input_operand(step)) : size;
  return size;
}

bool dive_may_run(const Setting *setting) {
  return is_plain(&setting->scope) && setting->max_depth == UNBOUNDED &&
         !(setting->scope.traits & TRAIT_READS_LATTICE);
}

bool has_long_input(const Setting *setting, const Predicate *goal) {
  return input_size(setting, goal->clauses) >= LONG_INPUT;
}

Dive *dive_open(Proof *proof, const Predicate *goal, bool is_deep) {
  Setting *setting = proof->setting;
  const Clause *clause = goal->clauses;
  Dive *dive = pool_take(proof->pool, sizeof *dive);
  *dive = (Dive){.proof = proof,
                 .memo = {.setting = setting, .unifier = &proof->unifier},
                 .input_size = is_deep ? UINT32_MAX : input_size(setting, clause),
                 .is_deep = is_deep,
                 .allowance = FREE_EFFORT};
  proof->unifier.skips_occurs_check = false;
  Frame frame = frame_new(&proof->unifier, clause->variable_count);
  VECTOR_PUSH(proof->pool, dive->entries, (Entry){clause, frame, {NO_ENTRY, 0}, false});
  if (setting->input != NO_TERM)
    (void)unify(&proof->unifier, mended_sentence((Ref){clause->head, frame}),
                (Ref){setting->input, 0});
  return dive;
}

static bool give_up(Dive *dive) {
  dive->gave_up = true;
  return false;
}

static uint64_t effort_of(const Dive *dive) {
  return dive->effort + dive->proof->unifier.long_walks;
}

static inline void move(Dive *dive) {
  if (++dive->moves <= dive->most_moves || dive->moves > 2 * (uint64_t)dive->input_size)
    return;
  dive->most_moves = dive->moves;
  uint64_t earned = (uint64_t)EFFORT_PER_MOVE * dive->moves;
  uint64_t grown = EFFORT_GROWTH * effort_of(dive);
  dive->allowance = FREE_EFFORT + (earned < grown ? earned : grown);
}

static bool is_spent(const Dive *dive) {
  const Setting *setting = dive->proof->setting;
  return effort_of(dive) > dive->allowance || dive->entries.count > setting->max_edges ||
         setting->control->bytes > setting->control->byte_limit / SHARE_OF_MEMORY;
}

static void leave_retry(Dive *dive, uint32_t from) {
  Proof *proof = dive->proof;
  VECTOR_PUSH(proof->pool, dive->retries,
              (Retry){dive->place, from, unifier_checkpoint(&proof->unifier), dive->entries.count,
                      dive->moves});
}

// The clauses that a call may match, as far as indexes and the next word tell.
typedef struct {
  const Predicate *callee;
  WordBit word;
  bool is_indexed;
  Candidates candidates;
} Selection;

static Selection select_clauses(const Unifier *unifier, const Predicate *callee, Ref operands) {
  Selection selection = {callee, UNKNOWN_WORD, .is_indexed = false};
  if (callee->threadable) {
    Ref list = deref(unifier, ref_arg(operands, callee->arity - 2));
    Term word = term_is_cons(list.term) ? deref(unifier, ref_arg(list, 0)).term : variable_term(0);
    selection.word = list.term == TERM_NIL ? END_OF_INPUT : word_bit(word);
    if (callee->argument_indexes && !callee->trie)
      candidates_narrow(&selection.candidates, &selection.is_indexed, callee->word_index, word);
  }
  for (uint32_t i = 0; callee->argument_indexes && i < callee->arity; i++)
    candidates_narrow(&selection.candidates, &selection.is_indexed, callee->argument_indexes[i],
                      deref(unifier, ref_arg(operands, i)).term);
  return selection;
}

// UNBOUNDED if there is none.
static inline uint32_t next_clause(Dive *dive, Selection *selection, uint32_t from) {
  const Predicate *callee = selection->callee;
  for (uint32_t i = from;; i++) {
    i = selection->is_indexed ? candidates_next(&selection->candidates) : i;
    if (i >= callee->clause_count)
      return UNBOUNDED;
    dive->effort++;
    if (i >= from && !is_retracted(callee, i) &&
        (selection->word == UNKNOWN_WORD ||
         clause_may_start(&callee->clauses[i], 0, selection->word)))
      return i;
  }
}

// New variables go first: nothing can hold them yet, so they need no occurs check, which would
// walk the whole of an accumulator at each step.
static bool match_head(Unifier *unifier, Ref head, Ref operands) {
  ArgumentMask taken = 0;
  uint32_t arity = term_arity(head.term);
  for (uint32_t i = 0; i < arity && i < MASKED_ARGUMENTS; i++) {
    Ref parameter = ref_arg(head, i);
    if (term_is_variable(parameter.term) && slot_is_free(unifier, ref_slot(parameter))) {
      slot_set(unifier, ref_slot(parameter), deref(unifier, ref_arg(operands, i)));
      taken |= argument_bit(i);
    }
  }
  for (uint32_t i = 0; i < arity; i++)
    if (!mask_has(taken, i) && !unify(unifier, ref_arg(head, i), ref_arg(operands, i)))
      return false;
  return true;
}

// A last call returns straight to where its caller would.
static Place after_call(const Entry *caller, Place call) {
  for (uint32_t i = call.step + 1; i < caller->clause->step_count; i++)
    if (caller->clause->steps[i].kind != STEP_SHOW)
      return (Place){call.entry, i};
  return caller->afterwards;
}

static bool call(Dive *dive, const Entry *caller, const Step *step, uint32_t from) {
  Proof *proof = dive->proof;
  const Predicate *callee = select_callee(proof->setting, &proof->unifier, step, caller->frame);
  if (is_spent(dive) || !is_plain(&proof->setting->scope))
    return give_up(dive);
  Ref operands = {step->operands, caller->frame};
  Selection selection = select_clauses(&proof->unifier, callee, operands);
  uint32_t first = next_clause(dive, &selection, from);
  if (first == UNBOUNDED)
    return false;
  uint32_t second = next_clause(dive, &selection, first + 1);
  dive->barrier = dive->retries.count;
  if (second != UNBOUNDED)
    leave_retry(dive, second);
  const Clause *clause = &callee->clauses[first];
  Entry entry = {clause, frame_new(&proof->unifier, clause->variable_count),
                 after_call(caller, dive->place), calls_grammar(step, callee, caller->in_grammar)};
  dive->place = (Place){dive->entries.count, 0};
  VECTOR_PUSH(proof->pool, dive->entries, entry);
  proof->unifier.young = entry.frame;
  if (dive->is_deep)
    move(dive);
  return match_head(&proof->unifier, (Ref){clause->head, entry.frame}, operands);
}

static bool run_goal(Dive *dive, const Step *step, Frame frame, uint32_t from) {
  dive->effort++;
  if (is_spent(dive) || (step->kind == STEP_NEGATION &&
                         scope_reaches_assumable(&dive->proof->setting->scope, step->callee)))
    return give_up(dive);
  const Solutions *solutions = memo_solve(&dive->memo, step, frame, from);
  if (!solutions || (solutions->erred && from >= solutions->count))
    return give_up(dive);
  if (solutions->commits && from == 0)
    dive->retries.count = dive->barrier;
  if (from >= solutions->count)
    return false;
  if (from + 1 < solutions->count || solutions->has_more || solutions->erred)
    leave_retry(dive, from + 1);
  dive->effort += from; // the solutions of an endless generator tend to grow
  memo_bind(&dive->memo, solutions->at[from]);
  move(dive);
  return true;
}

static bool run_step(Dive *dive, const Step *step, Frame frame, uint32_t from) {
  Unifier *unifier = &dive->proof->unifier;
  Ref operands = {step->operands, frame};
  switch (step->kind) {
  case STEP_WORD:
    if (!proof_run_step(dive->proof, step, frame))
      return false;
    move(dive);
    return true;
  case STEP_DIF: {
    Likeness likeness = unifier_compare(unifier, ref_arg(operands, 0), ref_arg(operands, 1));
    return likeness == TERMS_UNIFIABLE ? give_up(dive) : likeness == TERMS_APART;
  }
  case STEP_LIST:
    return term_may_be_list(deref(unifier, ref_arg(operands, 0)).term) || give_up(dive);
  case STEP_CUT:
    dive->retries.count = dive->barrier;
    return true;
  case STEP_PROLOG:
  case STEP_GUARD:
  case STEP_NEGATION:
    return run_goal(dive, step, frame, from);
  default:
    return proof_run_step(dive->proof, step, frame);
  }
}

// To the end of the goal, or else to a failure.
static bool run_forwards(Dive *dive, uint32_t from) {
  for (; dive->place.entry != NO_ENTRY; from = 0) {
    const Entry *entry = &dive->entries.at[dive->place.entry];
    control_tick(dive->proof->setting->control);
    if (dive->place.step == entry->clause->step_count) {
      dive->place = entry->afterwards;
      dive->effort++;
      continue;
    }
    if (dive->retries.count == 0)
      dive->proof->unifier.trail.count = 0;
    const Step *step = &entry->clause->steps[dive->place.step];
    if (step->kind == STEP_CALL) {
      if (!call(dive, entry, step, from))
        return false;
    } else if (run_step(dive, step, entry->frame, from)) {
      dive->place.step++;
    } else {
      return false;
    }
  }
  return true;
}

DiveState dive_next(Dive *dive) {
  bool found = dive->place.entry != NO_ENTRY && run_forwards(dive, 0);
  while (!found && !dive->gave_up && dive->retries.count > 0) {
    Retry retry = VECTOR_POP(dive->retries);
    unifier_undo(&dive->proof->unifier, retry.bindings);
    dive->proof->unifier.young = 0;
    dive->place = retry.place;
    dive->entries.count = retry.entry_count;
    dive->moves = retry.moves;
    found = run_forwards(dive, retry.from);
  }
  dive->proof->unifier.young = 0;
  if (found)
    return DIVE_FOUND;
  return dive->gave_up ? DIVE_GAVE_UP : DIVE_EXHAUSTED;
}

bool dive_can_go_on(const Dive *dive) { return dive->retries.count > 0; }

// From the last entry to the first, so that a clause finds its children on a stack.
void dive_build_proof(Dive *dive) {
  Proof *proof = dive->proof;
  VECTOR(Instance *) orphans = {0};
  VECTOR_RESERVE(proof->pool, proof->instances, dive->entries.count);
  for (EntryId id = dive->entries.count; id-- > 0;) {
    const Entry *entry = &dive->entries.at[id];
    Instance *instance = proof->root = proof_instance(proof, entry->clause, entry->frame);
    instance->in_grammar = entry->in_grammar;
    for (uint32_t i = 0; i < entry->clause->step_count; i++)
      if (entry->clause->steps[i].kind == STEP_CALL)
        instance->outcomes[i].proved = VECTOR_POP(orphans);
    proof_finish_instance(proof, instance);
    VECTOR_PUSH(proof->pool, orphans, instance);
    control_tick(proof->setting->control);
  }
  proof->cost = proof->root->penalties;
}
