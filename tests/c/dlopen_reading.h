/* The part of the dlopen test on the reader. */
#ifndef TESTS_DLOPEN_READING_H
#define TESTS_DLOPEN_READING_H

#include "loaded.h"

static void reading_calls(plr_job *job) { (void)job; }

#endif
