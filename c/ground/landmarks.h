// Finds landmarks of true atoms that the relaxation's shares fall short of, and adds them as rows.
// They hold under the present assignment only.
#ifndef ABDUCE_GROUND_LANDMARKS_H
#define ABDUCE_GROUND_LANDMARKS_H

#include "ground/cycles.h"
#include "ground/simplex.h"

typedef struct LandmarkFinder LandmarkFinder;

LandmarkFinder *ground_landmark_finder(Workspace *space, const Assignment *assignment,
                                       const Cycles *cycles);

// Returns the number of rows added.
uint32_t ground_add_landmarks(LandmarkFinder *finder, Simplex *simplex);

#endif
