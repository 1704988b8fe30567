/* The part of the dlopen test on single rectangles. */
#ifndef TESTS_DLOPEN_SYMMETRY_H
#define TESTS_DLOPEN_SYMMETRY_H

#include "loaded.h"

static void symmetry_calls(plr_job *job) { (void)job; }

#endif
