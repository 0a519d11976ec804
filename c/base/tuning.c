#include "base/tuning.h"

#include <stddef.h>

#define DEFINE_TUNING(name, usual, low) uint32_t name = usual;
ABDUCE_TUNING(DEFINE_TUNING)

#define LIST_TUNING(name, usual, low) {#name, &(name), usual, low},
const Tuning tunings[] = {ABDUCE_TUNING(LIST_TUNING){NULL, NULL, 0, 0}};
