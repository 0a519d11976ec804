// Splits a graph into problems that share no atom, and prices what their trees pay at each use.
#include "base/partition.h"
#include "solve/problem.h"

typedef struct {
  Atoms atoms; // bodies first, without the goal and the conflict
  VECTOR(Literal) goal;
  VECTOR(RuleId) conflicts;
} Part;

typedef struct {
  Pool *pool;
  Pool *scratch;
  const Graph *graph;
  const GraphIndex *index;
  Referee *referee;
  Parts parts;
  Part *lists;
  bool *is_needed; // by atom: all but the checked ones that nothing asks about
  bool *is_shared;
  bool *has_own_price; // by hypothesis: it has prices, but no tree can leave that to another use
  bool has_prices;     // some hypothesis may
  Cost *costs;         // of the cheapest trees, where shared assumables are free
  AtomId *local;       // the number of each atom in its problem
} Splitting;

// The individuals are numbered after the atoms. A constant ties nothing together.
static void connect_pair(const Graph *graph, Partition partition, AtomId atom) {
  Pair pair = graph->pairs.at[graph->atoms.at[atom].pair];
  if (!graph->is_constant.at[pair.left])
    partition_join(partition, atom, graph->atoms.count + pair.left);
  if (!graph->is_constant.at[pair.right])
    partition_join(partition, atom, graph->atoms.count + pair.right);
}

static void connect_arguments(const Graph *graph, Partition partition, Individual compound) {
  Structure structure = graph->structures.at[compound];
  for (uint32_t i = structure.start; i < structure.start + structure.arity; i++)
    if (!graph->is_constant.at[graph->arguments.at[i]])
      partition_join(partition, graph->atoms.count + compound,
                     graph->atoms.count + graph->arguments.at[i]);
}

static void find_needed(Splitting *splitting) {
  const Graph *graph = splitting->graph;
  bool *is_needed = splitting->is_needed = POOL_ARRAY(splitting->scratch, bool, graph->atoms.count);
  Atoms waiting = {0};
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    is_needed[atom] = kind_of(graph, atom) != ATOM_CHECKED || atom == graph->conflict ||
                      graph->atoms.at[atom].is_sameness;
    if (is_needed[atom])
      VECTOR_PUSH(splitting->scratch, waiting, atom);
  }
  while (waiting.count > 0) {
    AtomId head = VECTOR_POP(waiting);
    EACH_RULE(rule, graph, head) {
      EACH_LITERAL(literal, graph, rule) {
        if (!is_needed[atom_of(*literal)])
          VECTOR_PUSH(splitting->scratch, waiting, atom_of(*literal));
        is_needed[atom_of(*literal)] = true;
      }
    }
  }
}

static Partition connect_atoms(const Splitting *splitting) {
  const Graph *graph = splitting->graph;
  Partition partition =
      partition_open(splitting->scratch, graph->atoms.count + graph->is_constant.count);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++)
    if (has_pair(graph, atom))
      connect_pair(graph, partition, atom);
  for (Individual i = 0; i < graph->structures.count; i++)
    connect_arguments(graph, partition, i);
  for (uint32_t i = 0; splitting->referee && i < splitting->referee->ties.count; i++)
    partition_join(partition, splitting->referee->ties.at[i].left,
                   splitting->referee->ties.at[i].right);
  for (RuleId rule = 0; rule < graph->rules.count; rule++) {
    AtomId head = head_of(graph, rule);
    if (head == graph->goal || body_length(graph, rule) == 0 || !splitting->is_needed[head])
      continue;
    if (head == graph->conflict)
      head = atom_of(graph->bodies.at[graph->rules.at[rule].start]);
    EACH_LITERAL(literal, graph, rule)
      partition_join(partition, head, atom_of(*literal));
    control_tick(splitting->pool->control);
  }
  return partition;
}

// Very many small components are bundled. What no literal of the goal reaches goes into part 0.
static void number_parts(Splitting *splitting) {
  const Graph *graph = splitting->graph;
  Partition partition = connect_atoms(splitting);
  uint32_t *numbers = POOL_ARRAY(splitting->scratch, uint32_t, graph->atoms.count);
  uint32_t count = 0;
  EACH_LITERAL(literal, graph, graph->atoms.at[graph->goal].first_rule) {
    uint32_t *number = &numbers[partition_find(partition, atom_of(*literal))];
    *number = *number > 0 ? *number : ++count;
  }
  Parts *parts = &splitting->parts;
  uint32_t most = graph->pairs.count > 0 ? MOST_MERGING_PARTS : MOST_PARTS;
  parts->count = count < most ? count : most;
  if (count == 0 || (splitting->referee && !splitting->referee->judges_parts))
    parts->count = 1;
  parts->part_of = POOL_ARRAY(splitting->pool, uint32_t, graph->atoms.count);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    uint32_t number = numbers[partition_find(partition, atom)];
    parts->part_of[atom] =
        number > 0 && count > 0 ? (uint32_t)((uint64_t)(number - 1) * parts->count / count) : 0;
  }
}

static void list_parts(Splitting *splitting) {
  const Graph *graph = splitting->graph;
  const uint32_t *part_of = splitting->parts.part_of;
  Pool *pool = splitting->scratch;
  Part *lists = splitting->lists = POOL_ARRAY(pool, Part, splitting->parts.count);
  for (uint32_t i = 0; i < graph->atoms.count; i++) {
    AtomId atom = splitting->index->components.members[i];
    if (atom != graph->goal && atom != graph->conflict && splitting->is_needed[atom])
      VECTOR_PUSH(pool, lists[part_of[atom]].atoms, atom);
  }
  EACH_LITERAL(literal, graph, graph->atoms.at[graph->goal].first_rule)
    VECTOR_PUSH(pool, lists[part_of[atom_of(*literal)]].goal, *literal);
  EACH_RULE(rule, graph, graph->conflict) {
    const Literal *body = graph->bodies.at + graph->rules.at[rule].start;
    VECTOR_PUSH(pool, lists[body_length(graph, rule) > 0 ? part_of[atom_of(*body)] : 0].conflicts,
                rule);
  }
}

static void price_unshared(Splitting *splitting) {
  const Graph *graph = splitting->graph;
  Pool *pool = splitting->scratch;
  uint64_t *bits = POOL_ARRAY(pool, uint64_t, graph->atoms.count);
  splitting->is_shared = POOL_ARRAY(pool, bool, graph->atoms.count);
  splitting->costs = POOL_ARRAY(pool, Cost, graph->atoms.count);
  for (uint32_t part = 0; part < splitting->parts.count; part++)
    find_shared(pool, graph, splitting->index, splitting->lists[part].atoms, splitting->is_shared,
                bits);
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    bool is_shared = splitting->is_shared[atom];
    splitting->costs[atom] = is_shared ? 0 : graph->atoms.at[atom].price;
    splitting->parts.shares_a_choice |= is_shared && kind_of(graph, atom) == ATOM_CHOICE;
  }
  price_trees(pool, graph, splitting->index, true, splitting->costs);
}

// Such a price becomes a penalty of its rule.
static bool is_own_price(const Splitting *splitting, AtomId atom) {
  const Atom *price = &splitting->graph->atoms.at[atom];
  return price->kind == ATOM_PRICE && splitting->has_own_price[price->hypothesis];
}

// No solution uses such a rule, so it is left out.
static bool lacks_own_price(const Splitting *splitting, RuleId rule) {
  const Graph *graph = splitting->graph;
  int balance = 0;
  if (!splitting->has_prices)
    return false;
  EACH_LITERAL(literal, graph, rule)
    balance += (!is_negative(*literal) && splitting->has_own_price[atom_of(*literal)]) -
               is_own_price(splitting, atom_of(*literal));
  return balance > 0 && kind_of(graph, head_of(graph, rule)) == ATOM_DERIVED;
}

// Picks name rules by their places, so only the last rule of a head can be left out.
static void find_own_prices(Splitting *splitting) {
  const Graph *graph = splitting->graph;
  bool *has_own = splitting->has_own_price =
      POOL_ARRAY(splitting->scratch, bool, graph->atoms.count);
  for (const Atom *atom = graph->atoms.at; atom < graph->atoms.at + graph->atoms.count; atom++)
    if (atom->kind == ATOM_PRICE && !splitting->referee && !splitting->is_shared[atom->hypothesis])
      splitting->has_prices = has_own[atom->hypothesis] = true;
  for (AtomId atom = 0; atom < graph->atoms.count; atom++) {
    EACH_USE(rule, splitting->index, atom) {
      if (!has_own[atom])
        break;
      has_own[atom] = *rule + 1 == graph->atoms.at[head_of(graph, *rule)].end_rule ||
                      !lacks_own_price(splitting, *rule);
    }
  }
}

static Cost surcharge_of(const Splitting *splitting, RuleId rule) {
  const Graph *graph = splitting->graph;
  if (kind_of(graph, head_of(graph, rule)) != ATOM_DERIVED || lacks_own_price(splitting, rule))
    return 0;
  Cost cost = price_body(graph, rule, splitting->costs) + graph->rules.at[rule].penalty;
  Cost surcharge = cost - splitting->costs[head_of(graph, rule)];
  return isinf(cost) || surcharge <= cost_slack(cost) / 256 ? 0 : surcharge;
}

typedef VECTOR(Cost) Weights;

static void add_assumables(Splitting *splitting, const Part *part, Problem *problem) {
  const Graph *graph = splitting->graph;
  Pool *pool = splitting->pool;
  Weights weights = {0};
  VECTOR_RESERVE(pool, weights, 1);
  for (uint32_t i = 0; i < part->atoms.count; i++) {
    AtomId atom = part->atoms.at[i];
    EACH_RULE(rule, graph, atom) {
      Cost surcharge = surcharge_of(splitting, rule);
      if (surcharge == 0)
        continue;
      (void)graph_add_atom(pool, &problem->graph, (Atom){.kind = ATOM_SURCHARGE});
      VECTOR_PUSH(pool, weights, surcharge);
    }
  }
  problem->surcharge_count = weights.count;
  problem->origins = POOL_ARRAY(pool, AtomId, weights.count + part->atoms.count);
  for (uint32_t i = 0; i < part->atoms.count; i++) {
    AtomId atom = part->atoms.at[i];
    if (!is_assumable(graph, atom) || is_own_price(splitting, atom))
      continue;
    splitting->local[atom] = graph_add_atom(pool, &problem->graph, graph->atoms.at[atom]);
    problem->origins[splitting->local[atom]] = atom;
    VECTOR_PUSH(pool, weights, graph->atoms.at[atom].price - splitting->costs[atom]);
  }
  problem->weights = weights.at;
  problem->assumable_count = weights.count;
}

static void add_atoms(Splitting *splitting, const Part *part, Problem *problem) {
  const Graph *graph = splitting->graph;
  Pool *pool = splitting->pool;
  Graph *own = &problem->graph;
  bool has_pairs = splitting->referee != NULL;
  for (uint32_t i = 0; i < part->atoms.count; i++)
    has_pairs |= has_pair(graph, part->atoms.at[i]);
  own->pairs = has_pairs ? graph->pairs : (Pairs){0};
  own->is_constant = graph->is_constant;
  own->structures = graph->structures;
  own->arguments = graph->arguments;
  add_assumables(splitting, part, problem);
  for (uint32_t i = 0; i < part->atoms.count; i++)
    if (!is_assumable(graph, part->atoms.at[i]))
      splitting->local[part->atoms.at[i]] =
          graph_add_atom(pool, own, graph->atoms.at[part->atoms.at[i]]);
  own->goal = graph_add_atom(pool, own, (Atom){.kind = ATOM_DERIVED});
  own->conflict = graph_add_atom(pool, own, (Atom){.kind = ATOM_CHECKED});
  problem->is_shared = POOL_ARRAY(pool, bool, own->atoms.count);
  for (uint32_t i = 0; i < part->atoms.count; i++) {
    if (is_own_price(splitting, part->atoms.at[i]))
      continue;
    AtomId local = splitting->local[part->atoms.at[i]];
    problem->is_shared[local] = splitting->is_shared[part->atoms.at[i]];
    if (kind_of(own, local) == ATOM_PRICE)
      own->atoms.at[local].hypothesis = splitting->local[own->atoms.at[local].hypothesis];
  }
}

static void copy_literal(const Splitting *splitting, Graph *own, Literal literal) {
  VECTOR_PUSH(splitting->pool, own->bodies,
              positive(splitting->local[atom_of(literal)]) + is_negative(literal));
}

static void add_rules(const Splitting *splitting, const Part *part, Problem *problem) {
  const Graph *graph = splitting->graph;
  Pool *pool = splitting->pool;
  Graph *own = &problem->graph;
  AtomId next_surcharge = 0;
  for (uint32_t i = 0; i < part->atoms.count; i++) {
    EACH_RULE(rule, graph, part->atoms.at[i]) {
      if (lacks_own_price(splitting, rule))
        continue;
      Cost penalty = graph->rules.at[rule].penalty;
      EACH_LITERAL(literal, graph, rule) {
        if (is_own_price(splitting, atom_of(*literal)))
          penalty += graph->atoms.at[atom_of(*literal)].price;
        else
          copy_literal(splitting, own, *literal);
      }
      if (surcharge_of(splitting, rule) > 0)
        VECTOR_PUSH(pool, own->bodies, positive(next_surcharge++));
      graph_add_rule(pool, own, splitting->local[part->atoms.at[i]], penalty);
    }
  }
  for (uint32_t i = 0; i < part->goal.count; i++) {
    copy_literal(splitting, own, part->goal.at[i]);
    problem->base +=
        is_negative(part->goal.at[i]) ? 0 : splitting->costs[atom_of(part->goal.at[i])];
  }
  graph_add_rule(pool, own, own->goal, 0);
  for (uint32_t i = 0; i < part->conflicts.count; i++) {
    EACH_LITERAL(literal, graph, part->conflicts.at[i])
      copy_literal(splitting, own, *literal);
    graph_add_rule(pool, own, own->conflict, 0);
  }
}

Parts split_graph(Pool *pool, const Graph *graph, const GraphIndex *index, Referee *referee) {
  Splitting splitting = {pool, pool_open(pool->control), graph, index, .referee = referee};
  find_needed(&splitting);
  number_parts(&splitting);
  list_parts(&splitting);
  price_unshared(&splitting);
  find_own_prices(&splitting);
  Parts *parts = &splitting.parts;
  splitting.local = POOL_ARRAY(pool, AtomId, graph->atoms.count);
  parts->problems = POOL_ARRAY(pool, Problem, parts->count);
  parts->constant = graph->rules.at[graph->atoms.at[graph->goal].first_rule].penalty;
  for (uint32_t part = 0; part < parts->count; part++) {
    add_atoms(&splitting, &splitting.lists[part], &parts->problems[part]);
    add_rules(&splitting, &splitting.lists[part], &parts->problems[part]);
    parts->problems[part].referee = referee;
    parts->problems[part].numbers = splitting.local;
    problem_finish(pool, &parts->problems[part]);
  }
  pool_close(splitting.scratch);
  return *parts;
}
