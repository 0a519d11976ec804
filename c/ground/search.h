// Depth-first branch and cut over the assumables of one part, a node at a time.
#ifndef ABDUCE_GROUND_SEARCH_H
#define ABDUCE_GROUND_SEARCH_H

#include "ground/branch.h"

typedef struct Search Search;

// A node put aside, for any search of the same part to take up.
typedef struct ShelvedNode ShelvedNode;

// In bytes, for copies of the simplex.
typedef struct {
  size_t at_forks;
  size_t in_shelved_node;
} SavingRoom;

// Judged by the simplex at the root.
SavingRoom ground_saving_room(Relaxation *relaxation);

// The relaxation has its method. The search is idle until it is started or takes up a node.
Search *ground_search(Relaxation *relaxation, History *history, SavingRoom room);
void ground_search_start(Search *search);

// Returns false when it has nothing left to do.
bool ground_search_step(Search *search);

// Of the solutions that it has yet to see. Sound wherever a step is stopped.
Cost ground_search_bound(const Search *search);

// These never escape, so they may be called under a lock.
size_t ground_shelved_bytes(const Search *search);
bool ground_can_shelve(const Search *search);
// Puts aside the open node nearest the root, and returns its bound.
Cost ground_shelve(Search *search, ShelvedNode *node);
void ground_take_up(Search *search, const ShelvedNode *node);

#endif
