/* The part of the dlopen test on wide boards. */
#ifndef TESTS_DLOPEN_WIDE_H
#define TESTS_DLOPEN_WIDE_H

#include "loaded.h"

static void wide_calls(plr_job *job) { (void)job; }

#endif
