// A full chart as a ground program, for sums over all its derivations or over all worlds.
//
// Unlike a frozen forest it keeps every link, and makes no difference between a proof and a check:
// edges are atoms, and so is each negated goal. Where a leaf has variables, an edge becomes
// one atom for each way in which the rest of a proof binds them.
#ifndef ABDUCE_GROUND_H
#define ABDUCE_GROUND_H

#include "chart/chart.h"
#include "graph/graph.h"

// An assumption that the chart has reached, or without a mark a parameter that a rule pays.
typedef struct {
  const Mark *mark;
  Term literal;
  Term price;
  AtomId atom;
} Event;

typedef struct {
  Term answer; // the goal's variables, in a conditional tuple if difs are pending
  AtomId atom;
} GoalInstance;

typedef struct {
  Pool *pool;
  Graph graph; // its goal holds if any instance does
  GraphIndex index;
  VECTOR(Event) events;
  VECTOR(GoalInstance) instances;
  AtomId evidence;
  uint32_t own_events; // how many the goal and the evidence reach, without the constraints
  bool has_penalties;
} Grounding;

// `evidence` may be NULL. Gives NULL if the chart, which may have to derive more, gives up.
Grounding *ground(Chart *chart, const Predicate *evidence);

#endif
