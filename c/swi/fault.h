// Faults as Prolog exceptions.
#ifndef ABDUCE_FAULT_H
#define ABDUCE_FAULT_H

#include <SWI-Prolog.h>

#include "base/control.h"

// Gives false, for the foreign predicate to return.
foreign_t raise_fault(Fault fault);

#endif
