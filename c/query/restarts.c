// All the reasons to begin a chart again. Those that concern only some predicates keep the rest of
// the chart; see chart/refine.c.
#include "query/attempt.h"

static const struct {
  Mode mode;
  Tally tally;
} REASONS[] = {
    {MODE_SETS, TALLY_FOR_SETS},            // no graph can be made of the leaves
    {MODE_LITERAL, TALLY_FOR_LISTS},        // something needs a real list, or solutions repeat
    {MODE_GOAL_ANSWERS, TALLY_FOR_ANSWERS}, // answers repeat
    {MODE_OPEN_LEAVES, TALLY_FOR_ANSWERS},  // an assumption may hold a variable that they leave out
    {MODE_LONG_LISTS, TALLY_FOR_LONG_LISTS}, // right recursion has become quadratic
    {MODE_SELECTS, TALLY_FOR_DENSITY},       // most derivations only repeat an edge
    {MODE_SHOWS_PATHS, TALLY_FOR_PATHS},     // a second string of a lattice or a repair is wanted
    {MODE_SHOWS_MODULES, TALLY_FOR_MODULES}, // another derivation might avoid a constraint
    {MODE_DEPTHS, TALLY_FOR_DEPTHS},         // the depth limit has been reached
    {MODE_NO_TOLLS, TALLY_FOR_TOLLS},        // an edge has come too late
    {MODE_REPRICES, TALLY_FOR_PRICES},       // at its new prices the chart has grown too much
    {0, TALLY_FOR_SCOPE},                    // call/N has brought in new assumptions
};

Advance attempt_restart(Query *query, Attempt *attempt, Mode more) {
  size_t reason = 0;
  while (REASONS[reason].mode && !(REASONS[reason].mode & more))
    reason++;
  if (more || !attempt->chart->is_refined)
    query->setting.control->tally[REASONS[reason].tally]++;
  attempt_close(attempt);
  attempt->mode |= more;
  // A larger deposit raises every cost, and so voids a ceiling that was set before.
  if (query->setting.deposit > query->deposit_in_ceiling)
    query->judge.max_cost = COST_INFINITE;
  return ATTEMPT_BUSY;
}

Advance attempt_restart_wider(Query *query, Attempt *attempt) {
  query->setting.control->tally[TALLY_FOR_BUDGET]++;
  attempt_close(attempt);
  return ATTEMPT_BUSY;
}

bool attempt_widen_beam(Query *query, Attempt *attempt) {
  if (isinf(attempt->chart->off_beam))
    return false;
  attempt->beam_width =
      attempt->beam_width > UINT32_MAX / BEAM_GROWTH ? 0 : attempt->beam_width * BEAM_GROWTH;
  (void)attempt_restart_wider(query, attempt);
  return true;
}
