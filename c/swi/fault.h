// Faults as Prolog exceptions.
#ifndef ABDUCE_FAULT_H
#define ABDUCE_FAULT_H

#include <SWI-Prolog.h>

#include "base/control.h"

// Gives false, for the foreign predicate to return.
foreign_t raise_fault(Fault fault);

// For a sum that does not fit. `width` is log2 of its largest table, or 0 if that is not known.
foreign_t raise_too_wide(uint32_t width);

#endif
