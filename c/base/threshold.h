// A threshold decides when the engine changes its method, and never what it answers. Small programs
// cross none of the usual ones, so one build for the tests lowers them all.
#ifndef ABDUCE_THRESHOLD_H
#define ABDUCE_THRESHOLD_H

#ifdef ABDUCE_LOW_THRESHOLDS
#define THRESHOLD(usual, low) (low)
#else
#define THRESHOLD(usual, low) (usual)
#endif

#endif
