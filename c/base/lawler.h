// Lists series of choices, cheapest first. Each is an earlier one with one more departure from the
// best options (Lawler 1972). Its user makes the choices of each series again, in a fixed order.
#ifndef ABDUCE_LAWLER_H
#define ABDUCE_LAWLER_H

#include "base/heap.h"

typedef struct Departure {
  const struct Departure *base; // NULL for the cheapest series
  uint32_t place;               // the number of choices before it
  uint32_t option;
  Cost cost;
} Departure;

typedef struct {
  Pool *pool;
  Heap waiting;
  const Departure *present;
  VECTOR(const Departure *) ahead; // its departures that are still to come
  uint32_t choices;                // made so far
} Lawler;

static inline void lawler_offer(Lawler *lawler, Departure departure) {
  if (!isinf(departure.cost))
    heap_push(lawler->pool, &lawler->waiting, departure.cost,
              pool_copy(lawler->pool, &departure, sizeof departure));
}

// Begins the cheapest series that waits. False if none does.
static inline bool lawler_next(Lawler *lawler) {
  assert(lawler->ahead.count == 0);
  if (lawler->waiting.slots.count == 0)
    return false;
  lawler->present = heap_pop(&lawler->waiting);
  lawler->choices = 0;
  for (const Departure *made = lawler->present; made->base; made = made->base)
    VECTOR_PUSH(lawler->pool, lawler->ahead, made);
  return true;
}

// Counts a choice, and gives the departure that is made there, or NULL.
static inline const Departure *lawler_choose(Lawler *lawler) {
  uint32_t place = lawler->choices++;
  return lawler->ahead.count > 0 && VECTOR_LAST(lawler->ahead)->place == place
             ? VECTOR_POP(lawler->ahead)
             : NULL;
}

// Offers another option for the latest choice. Before the last departure, an earlier series has.
static inline void lawler_branch(Lawler *lawler, const Departure *base, uint32_t option,
                                 Cost surcharge) {
  if (lawler->ahead.count == 0)
    lawler_offer(lawler, (Departure){base, lawler->choices - 1, option, base->cost + surcharge});
}

#endif
