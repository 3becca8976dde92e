/* The definitions, pair by pair in double, with nothing shared with the library. */
#ifndef DEFINITION_H
#define DEFINITION_H

#include "fixture.h"

/* u of every member and location, [n][m]. */
double* defined_masks(const fixture* f, const idepth_mask* mask);

double defined_mass(const fixture* f, const double* u);
double defined_inclusion(const fixture* f, const double* u, const double* v);
double* defined_mean(const fixture* f, const double* u);
idepth_depths defined_pid(const fixture* f, const double* u);
idepth_depths defined_pid_mean(const fixture* f, const double* u);

#endif
