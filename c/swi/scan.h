#ifndef ABDUCE_SCAN_H
#define ABDUCE_SCAN_H

#include "swi/bridge.h"

// '$abduce_may_hold'(@Term, +Examples): fails only if no part of Term has the functor of an
// example.
foreign_t scan_may_hold(term_t term, term_t examples);

#endif
