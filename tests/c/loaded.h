/* Calls the library by name, as Julia does. The parts of the dlopen test share this. */
#ifndef TESTS_LOADED_H
#define TESTS_LOADED_H

#include <dlfcn.h>
#include <plr.h>
#include <string.h>

#include "expect.h"

static void *library;

static void *find(const char *name) {
    void *function = dlsym(library, name);
    EXPECT(function);
    return function;
}

#define CALL(name, ...) (__extension__(__typeof__(name) *) find(#name))(__VA_ARGS__)
#define CALL0(name) (__extension__(__typeof__(name) *) find(#name))()

/* These two release what they check. */
static void expect_total(plr_counts *counts, const char *expected) {
    const char *text;
    const uint64_t *limbs;
    size_t length;
    char buffer[64];
    OK(CALL(plr_counts_total_decimal, counts, &text));
    OK(CALL(plr_counts_total_limbs, counts, &limbs, &length));
    OK(CALL(plr_limbs_to_decimal, limbs, length, buffer, strlen(expected) + 1));
    EXPECT(strcmp(text, expected) == 0 && strcmp(buffer, expected) == 0);
    CALL(plr_counts_free, counts);
}

static void expect_text(char *text, const char *expected) {
    EXPECT(strcmp(text, expected) == 0);
    CALL(plr_string_free, text);
}

#endif
