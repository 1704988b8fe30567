/* A client with its own GMP and its own allocator for it, which the library must never call. */
#include <gmp.h>
#include <plr.h>

#include "expect.h"

static int allocations;

static void *counting_allocate(size_t size) {
    allocations++;
    return malloc(size);
}

int main(void) {
    plr_counts *counts;
    const uint64_t *limbs;
    size_t length;
    mpz_t found, expected;

    mp_set_memory_functions(counting_allocate, NULL, NULL);
    OK(plr_count(1, 2, UINT64_MAX, NULL, &counts));
    OK(plr_counts_limbs(counts, 2, &limbs, &length));
    EXPECT(allocations == 0);

    mpz_inits(found, expected, NULL);
    mpz_import(found, length, -1, 8, 0, 0, limbs);
    mpz_set_ui(expected, UINT64_MAX);
    mpz_mul_ui(expected, expected, UINT64_MAX - 1);
    EXPECT(mpz_cmp(found, expected) == 0 && allocations > 0);
    mpz_clears(found, expected, NULL);
    plr_counts_free(counts);
    return 0;
}
