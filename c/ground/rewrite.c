#include "ground/rewrite.h"

#include "ground/cycles.h"

enum { UNHASHED_RULES = 4 };

typedef struct {
  GroundAtom alias; // an atom that holds just when this one does; maybe itself
  uint32_t uses;
  GroundAtom number; // in the new problem; for a derived atom, 0 until it has one
  uint32_t seen_in;  // the last body that held it
} AtomNote;

typedef struct {
  Workspace *space;
  const Graph *graph;
  const Assignment *assignment;
  const uint32_t *component;
  bool *met; // true, and needing nothing more
  AtomNote *notes;
  SubproblemStore *to;
  GroundAtom *old_number; // by new number
  GroundAtom *merged;     // atoms whose rules go to the head being written
  uint32_t merged_count;
  GroundAtom *body; // being gathered, in the old numbers
  uint32_t body_length;
  uint32_t body_serial;
  RuleIndex first_rule; // of the head being written
  RuleIndex *written;   // a hash set of the new rules, each plus one
  size_t written_mask;
  bool dropped_rules;
} Rewriter;

// A true atom is derived anyway, so other rules may take it for granted, unless it depends on them.
static bool is_granted(const Rewriter *rewriter, GroundAtom atom, GroundAtom head) {
  return rewriter->assignment->truth[atom] == TRUTH_TRUE &&
         (rewriter->met[atom] || rewriter->component[atom] != rewriter->component[head]);
}

static bool has_granted_body(const Rewriter *rewriter, GroundAtom head) {
  GROUND_EACH(rule, graph_rules(rewriter->graph, head)) {
    bool granted = rewriter->assignment->rules[*rule].not_true == 0;
    if (granted)
      GROUND_EACH(atom, graph_body(rewriter->graph, *rule))
        granted = granted && is_granted(rewriter, *atom, head);
    if (granted)
      return true;
    ground_spend(rewriter->space, 1);
  }
  return false;
}

static void find_met(Rewriter *rewriter) {
  const Assignment *assignment = rewriter->assignment;
  for (uint32_t i = 0; i < assignment->count; i++) {
    const GroundAtom atom = assignment->trail[i];
    if (assignment->truth[atom] == TRUTH_TRUE)
      rewriter->met[atom] =
          graph_is_assumable(rewriter->graph, atom) || has_granted_body(rewriter, atom);
    ground_spend(rewriter->space, 2);
  }
}

static bool is_conjunction(const Rewriter *rewriter, GroundAtom atom) {
  return rewriter->assignment->truth[atom] == TRUTH_OPEN &&
         rewriter->assignment->live_rules[atom] == 1;
}

static RuleIndex only_rule(const Rewriter *rewriter, GroundAtom head) {
  const RuleIndex *rule = graph_rules(rewriter->graph, head).begin;
  while (!rule_is_live(rewriter->assignment, *rule))
    rule++;
  return *rule;
}

static GroundAtom alias_of(const Rewriter *rewriter, GroundAtom head) {
  if (!is_conjunction(rewriter, head))
    return head;
  GroundAtom alias = head;
  GROUND_EACH(atom, graph_body(rewriter->graph, only_rule(rewriter, head))) {
    if (is_granted(rewriter, *atom, head))
      continue;
    if (alias != head && alias != rewriter->notes[*atom].alias)
      return head;
    alias = rewriter->notes[*atom].alias;
  }
  return alias;
}

static bool is_root(const Rewriter *rewriter, GroundAtom atom) {
  return rewriter->assignment->truth[atom] != TRUTH_OPEN && !rewriter->met[atom] &&
         rewriter->assignment->live_rules[atom] != 0;
}

static void count_uses_below(Rewriter *rewriter, GroundAtom root) {
  GroundAtom *stack = rewriter->body;
  uint32_t count = 0;
  stack[count++] = root;
  while (count > 0) {
    const GroundAtom head = stack[--count];
    GROUND_EACH(rule, graph_rules(rewriter->graph, head)) {
      if (!rule_is_live(rewriter->assignment, *rule))
        continue;
      GROUND_EACH(atom, graph_body(rewriter->graph, *rule)) {
        const GroundAtom alias = rewriter->notes[*atom].alias;
        if (rewriter->assignment->truth[alias] == TRUTH_OPEN && rewriter->notes[alias].uses++ == 0)
          stack[count++] = alias;
        ground_spend(rewriter->space, 2);
      }
    }
  }
}

static GroundAtom new_number(Rewriter *rewriter, GroundAtom atom) {
  AtomNote *note = &rewriter->notes[atom];
  if (note->number == 0 && !graph_is_assumable(rewriter->graph, atom)) {
    note->number = rewriter->to->atom_count++;
    rewriter->old_number[note->number] = atom;
  }
  return note->number;
}

static bool is_private(const Rewriter *rewriter, GroundAtom atom) {
  return rewriter->notes[atom].uses == 1 && !graph_is_assumable(rewriter->graph, atom);
}

static void gather(Rewriter *rewriter, RuleIndex rule) {
  GROUND_EACH(atom, graph_body(rewriter->graph, rule)) {
    ground_spend(rewriter->space, 2);
    if (is_granted(rewriter, *atom, graph_head(rewriter->graph, rule)))
      continue;
    const GroundAtom alias = rewriter->notes[*atom].alias;
    if (rewriter->notes[alias].seen_in != rewriter->body_serial)
      rewriter->body[rewriter->body_length++] = alias;
    rewriter->notes[alias].seen_in = rewriter->body_serial;
  }
}

// Conjunctions that nothing else uses are replaced by their bodies.
static void gather_body(Rewriter *rewriter, RuleIndex rule) {
  rewriter->body_serial++;
  rewriter->body_length = 0;
  gather(rewriter, rule);
  for (uint32_t i = 0; i < rewriter->body_length;) {
    const GroundAtom atom = rewriter->body[i];
    if (is_private(rewriter, atom) && is_conjunction(rewriter, atom)) {
      rewriter->body[i] = rewriter->body[--rewriter->body_length];
      gather(rewriter, only_rule(rewriter, atom));
    } else {
      i++;
    }
  }
}

static uint64_t scramble(uint64_t bits) {
  bits = (bits + 1) * UINT64_C(0x9E3779B97F4A7C15);
  bits = (bits ^ (bits >> 32)) * UINT64_C(0xD6E8FEB86659FD93);
  return bits ^ (bits >> 32);
}

static bool is_gathered(const Rewriter *rewriter, GroundAtom number) {
  return rewriter->notes[rewriter->old_number[number]].seen_in == rewriter->body_serial;
}

static bool repeats(const Rewriter *rewriter, GroundAtom head, const GroundRule *earlier) {
  if (earlier->head != head || earlier->body_length != rewriter->body_length)
    return false;
  for (uint32_t i = 0; i < earlier->body_length; i++)
    if (!is_gathered(rewriter, rewriter->to->bodies[earlier->body_start + i]))
      return false;
  return true;
}

// Returns false if the gathered body has been written for this head before. A head's first rules
// are compared directly, which spares most heads the cache misses of the hash set.
static bool register_rule(Rewriter *rewriter, GroundAtom head) {
  const SubproblemStore *to = rewriter->to;
  if (to->rules[to->rule_count - 1].head != head)
    rewriter->first_rule = to->rule_count;
  const uint32_t earlier = to->rule_count - rewriter->first_rule;
  for (uint32_t i = 0; i < earlier && i < UNHASHED_RULES; i++)
    if (repeats(rewriter, head, &to->rules[rewriter->first_rule + i]))
      return false;
  if (earlier < UNHASHED_RULES)
    return true;
  uint64_t hash = scramble(~(uint64_t)head);
  for (uint32_t i = 0; i < rewriter->body_length; i++)
    hash += scramble(rewriter->body[i]);
  size_t slot = hash & rewriter->written_mask;
  for (; rewriter->written[slot] != 0; slot = (slot + 1) & rewriter->written_mask)
    if (repeats(rewriter, head, &rewriter->to->rules[rewriter->written[slot] - 1]))
      return false;
  rewriter->written[slot] = rewriter->to->rule_count + 1;
  return true;
}

static void write_literals(Rewriter *rewriter, bool assumables) {
  SubproblemStore *to = rewriter->to;
  for (uint32_t i = 0; i < rewriter->body_length; i++) {
    if (graph_is_assumable(rewriter->graph, rewriter->body[i]) == assumables)
      to->bodies[to->literal_count++] = new_number(rewriter, rewriter->body[i]);
    ground_spend(rewriter->space, 2);
  }
}

static void write_body(Rewriter *rewriter, GroundAtom head) {
  SubproblemStore *to = rewriter->to;
  to->rules[to->rule_count++] = (GroundRule){head, to->literal_count, rewriter->body_length};
  write_literals(rewriter, true);
  write_literals(rewriter, false);
}

// A disjunction that is a whole body, and that nothing else uses, gives its rules to the head.
static void write_rules(Rewriter *rewriter, GroundAtom atom, GroundAtom head) {
  rewriter->merged[rewriter->merged_count++] = atom;
  while (rewriter->merged_count > 0) {
    const IndexRange rules =
        graph_rules(rewriter->graph, rewriter->merged[--rewriter->merged_count]);
    GROUND_EACH(rule, rules) {
      if (!rule_is_live(rewriter->assignment, *rule))
        continue;
      gather_body(rewriter, *rule);
      if (rewriter->body_length == 1 && is_private(rewriter, rewriter->body[0]))
        rewriter->merged[rewriter->merged_count++] = rewriter->body[0];
      else if (rewriter->notes[atom].seen_in != rewriter->body_serial &&
               register_rule(rewriter, head))
        write_body(rewriter, head);
      else
        rewriter->dropped_rules = true;
    }
  }
}

static void write_assumables(Rewriter *rewriter, const Subproblem *from) {
  for (GroundAtom atom = 0; atom < from->problem.assumable_count; atom++) {
    if (rewriter->notes[atom].uses != 0) {
      rewriter->notes[atom].number = store_assumable(rewriter->to, from, atom);
      rewriter->old_number[rewriter->notes[atom].number] = atom;
    }
    ground_spend(rewriter->space, 2);
  }
  rewriter->to->atom_count = store_conflict(rewriter->to) + 1;
}

static void write_roots(Rewriter *rewriter) {
  const Assignment *assignment = rewriter->assignment;
  rewriter->body_length = 0;
  for (uint32_t i = 0; i < assignment->count; i++) {
    const GroundAtom atom = assignment->trail[i];
    if (assignment->truth[atom] == TRUTH_TRUE && is_root(rewriter, atom))
      rewriter->body[rewriter->body_length++] = atom;
    ground_spend(rewriter->space, 1);
  }
  write_body(rewriter, store_goal(rewriter->to));
  for (uint32_t i = 0; i < assignment->count; i++) {
    const GroundAtom atom = assignment->trail[i];
    if (assignment->truth[atom] == TRUTH_FALSE && is_root(rewriter, atom))
      write_rules(rewriter, atom, store_conflict(rewriter->to));
    ground_spend(rewriter->space, 1);
  }
}

static void allocate_tables(Rewriter *rewriter) {
  Workspace *space = rewriter->space;
  const size_t atom_count = rewriter->graph->problem.atom_count;
  rewriter->met = GROUND_TAKE(space, bool, atom_count);
  rewriter->notes = GROUND_TAKE(space, AtomNote, atom_count);
  rewriter->old_number = GROUND_TAKE(space, GroundAtom, atom_count + 2);
  rewriter->merged = GROUND_TAKE(space, GroundAtom, atom_count);
  rewriter->body = GROUND_TAKE(space, GroundAtom, atom_count);
  size_t slots = 2;
  while (slots <= (size_t)rewriter->graph->problem.rule_count * 3 / 2)
    slots *= 2;
  rewriter->written = GROUND_TAKE(space, RuleIndex, slots);
  rewriter->written_mask = slots - 1;
}

bool ground_rewrite(Workspace *space, const Subproblem *from, const Assignment *assignment,
                    const Closure *possible, SubproblemStore *to) {
  Rewriter rewriter = {
      .space = space, .graph = assignment->graph, .assignment = assignment, .to = to};
  rewriter.component = ground_cycles(space, assignment).component;
  allocate_tables(&rewriter);
  find_met(&rewriter);
  for (uint32_t i = 0; i < possible->count; i++) {
    rewriter.notes[possible->order[i]].alias = alias_of(&rewriter, possible->order[i]);
    ground_spend(space, 4);
  }
  for (uint32_t i = 0; i < assignment->count; i++) {
    if (is_root(&rewriter, assignment->trail[i]))
      count_uses_below(&rewriter, assignment->trail[i]);
    ground_spend(space, 1);
  }
  write_assumables(&rewriter, from);
  write_roots(&rewriter);
  for (GroundAtom head = store_conflict(to) + 1; head < to->atom_count; head++)
    write_rules(&rewriter, rewriter.old_number[head], head);
  return rewriter.dropped_rules;
}
