// The foreign predicate that asks one goal after another of the chart in a keeper.
#ifndef ABDUCE_SWI_OBSERVATIONS_H
#define ABDUCE_SWI_OBSERVATIONS_H

void observations_install(void);

#endif
