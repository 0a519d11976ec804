// query/ drives the other stages. It opens charts, starts them again in the modes that they ask
// for, picks a search for each forest, and gives solutions one at a time, cheapest first. Work is
// done in slices, so that several charts can take turns. All of them share one judge, so a restart
// never gives a solution twice.
#ifndef ABDUCE_QUERY_H
#define ABDUCE_QUERY_H

#include "forest/ranking.h"
#include "forest/readings.h"
#include "judge/judge.h"

typedef enum { STRATEGY_BEST_FIRST, STRATEGY_ORDERED, STRATEGY_EXHAUSTIVE, STRATEGY_BEAM } Strategy;

// One chart, and how far the search of it has come.
typedef struct {
  Mode mode;
  Cost link_margin;
  Cost path_margin;
  uint32_t beam_width;    // of the chart; 0 for no beam
  Precisions *precisions; // NULL until it has had a chart
  Cost reach;             // a chart of leaves is searched once it has all that costs so much
  Cost least;             // a lower bound on the solutions in that forest
  Cost relaxed_cost;      // the same, as a relaxed graph has shown it
  bool has_listed;        // until then the reach is a guess, which a larger forest may improve
  uint32_t deepenings;    // how often the depth has been doubled to which a recursion is unfolded
  bool needs_merges;      // the cheapest solution of its relaxed graph was none
  bool needs_empties;     // its arrays have left out an empty phrase that may pay
  bool separates_choices;
  bool joins_parts; // a check has refused solutions of parts that each pass alone
  Chart *chart;
  uint64_t effort; // to put into the chart before its forest is looked at again
  bool is_full;
  Forest *forest;
  Ranking *ranking;
  Readings *readings; // in its place, for the later strings of a lattice
  Cost past_ties;     // just above the cost of the last derivations that were given without keys
  uint64_t quota;     // of derivations to take before the chart gets its turn again
  struct Listing *listing;
  Cost lower_bound;      // on solutions that are not given yet
  struct Groups *groups; // of a chart that is kept
  bool is_focused;       // its forest has only the active conjuncts of one of them
} Attempt;

typedef struct {
  Setting setting;
  const Predicate *goal;
  const Predicate *mending_goal; // with repair: the same, on the sentence with its edits
  const Predicate *evidence;     // that a probability is given
  Term prefix;                   // whose next words are wanted
  Cost cheapest_edit;            // COST_INFINITE without repair
  Mode purpose;
  const Client *client;
  Strategy strategy;
  uint32_t beam_width;
  uint32_t threads;
  bool is_flat; // only the assumptions of a proof are wanted
  Cost max_cost;
  Cost margin;             // solutions are wanted only up to so much above the first, and ties
  Cost deposit_in_ceiling; // of the judge's `max_cost`
  Seconds started;
  Seconds deadline;
  Seconds fallback_time; // that the fallback has had
  Judge judge;
  uint64_t turn; // inferences that the host is offered for a direct run, in place of a solution
  size_t bytes_at_turn;
  Attempt main;
  Attempt rival;     // with sets, for when the main chart may have no end
  Attempt fallback;  // breadth first, to have some solution to give when time is up
  Heap leftovers;    // what the charts had when time was up
  bool is_searched;  // no attempt has any more
  bool is_over;      // only what has been found is left
  uint32_t overtime; // how many more solutions a listing may then give
  Cost lower_bound;  // on what is left out before the present solution
  bool keeps_groups; // only its first solution is wanted, and a further goal may follow
  uint32_t goals_asked;
} Query;

// The caller has filled in the setting and the options.
void query_start(Query *query);
// Leaves the solution in `judge.proof`, or else sets `turn`. Raises FAULT_TIME once; after
// `query_expire` it goes on.
bool query_next(Query *query);
void query_expire(Query *query);
// Between solutions: frees all but the main chart. NULL if there is none.
Chart *query_set_aside(Query *query);
// Comes after floats have changed their values, if its chart may be repriced.
void query_reprice(Query *query);
// Then takes the place of `query_start`, where the caller has carried over `setting`, `goal` and
// `main`.
void query_ask_again(Query *query);
// After the first solution: sets it aside. False if no other goal could use its chart.
bool query_keep_chart(Query *query);
// Takes the place of `query_start`, where the caller has carried over `setting`, `main` and
// `goals_asked` from such a query. False if the chart cannot serve this goal.
bool query_change_goal(Query *query);

typedef struct {
  Cost best; // COST_INFINITE while no solution is known
  Cost lower_bound;
} Standings;

Standings query_standings(const Query *query);
bool query_may_have_more(const Query *query);

static inline bool query_may_show_choices(const Query *query) {
  return query->goal->arity > 0 || query->judge.distinct == DISTINCT_PROOF;
}
// Whether each derivation of the chart replays.
static inline bool query_trusts_chart(const Query *query, const Chart *chart) {
  return !chart->hides_trees && !chart->has_open_heads && !chart_watches_depths(chart) &&
         !query->setting.skips_checks;
}

// Whether a solution of this cost needs of its derivation only the goal's bindings. Only a full
// replay can tell whether a whole number is a sum of floats.
static inline bool query_may_skim(const Query *query, const Chart *chart, Cost cost) {
  return query->is_flat && query->judge.distinct != DISTINCT_PROOF &&
         query_trusts_chart(query, chart) && !chart->parsed && !chart->spelt &&
         (!chart->may_pay_floats || cost_is_fractional(cost));
}

// NULL unless the goal is one context-free non-terminal on the whole of a known list.
const Step *query_lone_phrase(const Query *query);

// A full chart of the goal, run again as often as it asks. NULL if it asks for any of `refused`.
Chart *query_fill_chart(Query *query, Mode mode, Mode refused);

#endif
