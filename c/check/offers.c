#include "check/offers.h"

#include "chart/values.h"

typedef struct {
  Offer offer;
  bool is_wanted;
} Candidate;

typedef struct {
  Chart *chart;
  VECTOR(Candidate) candidates;
  Map places;                   // one past each, by mark and literal
  VECTOR(const Call *) helpful; // the negated goals whose proofs would help
  Map is_helpful;
  Map is_sought; // by mark: a helpful goal calls it with variables, and without a price
  bool are_uniform;
  bool has_news;
} Finder;

static void note(Finder *finder, Offer offer, bool is_wanted) {
  Chart *chart = finder->chart;
  MapValue *place = map_at(chart->pool, &finder->places, map_key(offer.mark), offer.literal);
  if (place->number == 0) {
    VECTOR_PUSH(chart->pool, finder->candidates,
                (Candidate){{offer.mark, offer.literal, NO_TERM, offer.open}, false});
    place->number = finder->candidates.count;
  }
  Candidate *known = &finder->candidates.at[place->number - 1];
  bool was_offered = known->offer.price != NO_TERM;
  known->is_wanted |= is_wanted;
  if (offer.price != NO_TERM && known->offer.price != NO_TERM && known->is_wanted)
    finder->are_uniform &= offer.price == known->offer.price;
  if (offer.price != NO_TERM &&
      (known->offer.price == NO_TERM || term_number(offer.price) < term_number(known->offer.price)))
    known->offer.price = offer.price;
  if (!was_offered && known->offer.price != NO_TERM) {
    chart_offer_event(chart, offer.mark, offer.literal, NO_TERM);
    finder->has_news = true;
  }
}

static bool suppose(Chart *chart, const Mark *mark, Term literal, Term price) {
  Finder *finder = chart->client_data;
  Polarity polarity = chart->work.owner->polarity;
  if (polarity == POLARITY_EVEN)
    return false;
  finder->are_uniform &= polarity != POLARITY_ODD || price != NO_TERM || !mark->annotated;
  if (term_is_ground(literal))
    note(finder, (Offer){mark, literal, price, NO_TERM}, polarity == POLARITY_ODD);
  else if (polarity == POLARITY_ODD && price == NO_TERM)
    map_at(chart->pool, &finder->is_sought, map_key(mark), 0)->number = true;
  return price != NO_TERM && term_is_ground(literal) == (polarity == POLARITY_SUPPOSED);
}

static NegationOutcome ask_reversed(Chart *chart, const Predicate *asker, Question negated) {
  static const Polarity reversed[] = {POLARITY_ODD, POLARITY_EVEN, POLARITY_SUPPOSED};
  Finder *finder = chart->client_data;
  (void)asker;
  const Call *call = chart_pose_as(chart, negated, reversed[chart->work.owner->polarity]);
  if (call->polarity == POLARITY_ODD &&
      !map_at(chart->pool, &finder->is_helpful, map_key(call), 0)->number++)
    VECTOR_PUSH(chart->pool, finder->helpful, call);
  return NEGATION_WAITS;
}

// A variable that stays free becomes an individual that no proof has.
static void note_bound_leaf(Finder *finder, Unifier *unifier, const Edge *leaf, Term values) {
  Term reached = instance_of(unifier, leaf->term, values);
  Ref named = ref_new(unifier, reached);
  for (Variable v = 0; v < term_variable_count(reached); v++)
    slot_set(unifier, named.frame + v,
             (Ref){store_compound(unifier->store, TERM_UNKNOWN, 1,
                                  (Term[]){integer_term(-1 - (int64_t)v)}),
                   0});
  finder->are_uniform &= term_is_ground(reached);
  note(finder,
       (Offer){leaf_mark(leaf), resolve_alone(unifier, named), leaf->position,
               term_is_ground(reached) ? NO_TERM : reached},
       true);
}

// Follows the wires down to each literal that had variables when it was reached.
static void bind_open_leaves(Finder *finder) {
  Pool *pool = pool_open(finder->chart->pool->control);
  Unifier unifier;
  unifier_open(&unifier, pool, &finder->chart->setting->store);
  VECTOR(BoundEdge) waiting = {0};
  Map is_met = {0};
  for (uint32_t i = 0; i < finder->helpful.count; i++)
    for (uint32_t place = 0; place < finder->helpful.at[i]->answers.count; place++)
      VECTOR_PUSH(pool, waiting, (BoundEdge){call_answer(finder->helpful.at[i], place), NO_TERM});
  while (waiting.count > 0) {
    BoundEdge next = VECTOR_POP(waiting);
    control_tick(pool->control);
    if (!next.edge || map_at(pool, &is_met, map_key(next.edge), next.values)->number++ > 0)
      continue;
    if (next.edge->kind == EDGE_ASSUMED)
      note_bound_leaf(finder, &unifier, next.edge, next.values);
    for (const Link *link = next.edge->links; link; link = link->next) {
      ChildValues values = values_of_children(&unifier, link, next.values);
      VECTOR_PUSH(pool, waiting, (BoundEdge){link->left, values.left});
      VECTOR_PUSH(pool, waiting, (BoundEdge){link->right, values.right});
    }
  }
  pool_close(pool);
}

static void want_what_is_sought(Finder *finder) {
  for (uint32_t i = 0; i < finder->candidates.count; i++) {
    Offer offer = finder->candidates.at[i].offer;
    if (map_get(&finder->is_sought, map_key(offer.mark), 0).number)
      note(finder, offer, true);
  }
}

static ChartState reach_fixed_point(Finder *finder, Questions questions, Polarity polarity,
                                    uint64_t effort) {
  for (uint32_t i = 0; i < questions.count; i++)
    (void)chart_pose_as(finder->chart, questions.at[i], polarity);
  for (;;) {
    ChartState state = chart_run(finder->chart, effort, false);
    finder->has_news = false;
    if (state == CHART_FULL && finder->chart->has_open_leaves)
      bind_open_leaves(finder);
    if (state == CHART_FULL)
      want_what_is_sought(finder);
    if (!finder->has_news)
      return state;
  }
}

static bool may_be_priced_elsewhere(const Finder *finder) {
  bool may = !finder->are_uniform;
  for (uint32_t i = 0; i < finder->candidates.count; i++) {
    const Site *site = finder->candidates.at[i].offer.mark->sites;
    may |= site && site->next;
  }
  return may;
}

static const Offers *list_offers(Pool *pool, const Finder *finder) {
  Offers *offers = POOL_NEW(pool, Offers);
  offers->are_uniform = finder->are_uniform;
  for (uint32_t i = 0; i < finder->candidates.count; i++)
    if (finder->candidates.at[i].is_wanted && finder->candidates.at[i].offer.price != NO_TERM)
      VECTOR_PUSH(pool, offers->all, finder->candidates.at[i].offer);
  return offers;
}

const Offers *find_offers(Pool *pool, Setting *setting, Questions questions, Term facts,
                          uint64_t effort) {
  static const Client client = {
      .negate = ask_reversed, .proves = check_clauses_prove, .suppose = suppose};
  for (Mode mode = MODE_WIRES;;) {
    Finder finder = {check_open_chart(setting, &client, facts, mode), .are_uniform = true};
    finder.chart->client_data = &finder;
    ChartState state = reach_fixed_point(&finder, questions, POLARITY_EVEN, effort);
    if (state == CHART_FULL && may_be_priced_elsewhere(&finder))
      state = reach_fixed_point(&finder, questions, POLARITY_SUPPOSED, effort);
    const Offers *offers = state == CHART_FULL ? list_offers(pool, &finder) : NULL;
    mode |= finder.chart->wanted;
    chart_close(finder.chart);
    if (state != CHART_GAVE_UP)
      return offers;
  }
}
