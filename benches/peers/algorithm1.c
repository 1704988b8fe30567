/* Usage: algorithm1 R S N
 *
 * Algorithm 1 of Falcón and Stones, for R rows on a board of S columns by N symbols: every
 * extension of every class is labelled by nauty and found by binary search, multipliers are GMP
 * integers, and the last row is counted by backtracking. A class is stored as its board alone.
 * Prints the seconds that took, and then the count of each weight. */
#include "board.h"
#include "clock.h"

#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t sade_number;
    mpz_t multiplier;
} Class;

typedef struct {
    Class *classes;
    size_t count, capacity;
} Level;

static int columns, symbols;

static void add_to_class(Level *level, uint64_t sade_number, const mpz_t multiplier) {
    size_t low = 0, high = level->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (level->classes[middle].sade_number < sade_number) low = middle + 1;
        else high = middle;
    }
    if (low == level->count || level->classes[low].sade_number != sade_number) {
        if (level->count == level->capacity) {
            level->capacity = 2 * level->capacity + 16;
            level->classes = realloc(level->classes, level->capacity * sizeof(Class));
            if (!level->classes) abort();
        }
        Class *place = level->classes + low;
        memmove(place + 1, place, (level->count++ - low) * sizeof(Class));
        place->sade_number = sade_number;
        mpz_init(place->multiplier);
    }
    mpz_add(level->classes[low].multiplier, level->classes[low].multiplier, multiplier);
}

static unsigned free_symbols(uint64_t board, int column, unsigned used) {
    return ~((unsigned)(board >> 8 * column) | used) & ((1u << symbols) - 1);
}

static void extend(Level *next, const Class *from, uint64_t board, int column, unsigned used) {
    if (column == columns) {
        uint64_t unused_order;
        add_to_class(next, canonical_board(columns, symbols, board, &unused_order), from->multiplier);
        return;
    }
    extend(next, from, board, column + 1, used);
    for (unsigned open = free_symbols(board, column, used); open; open &= open - 1) {
        const unsigned symbol = open & -open;
        extend(next, from, board | (uint64_t)symbol << 8 * column, column + 1, used | symbol);
    }
}

static void count_last_rows(uint64_t board, int column, unsigned used, unsigned long *by_weight) {
    if (column == columns) {
        ++*by_weight;
        return;
    }
    count_last_rows(board, column + 1, used, by_weight);
    for (unsigned open = free_symbols(board, column, used); open; open &= open - 1)
        count_last_rows(board, column + 1, used | (open & -open), by_weight + 1);
}

static void clear_level(Level *level) {
    for (size_t i = 0; i < level->count; i++) mpz_clear(level->classes[i].multiplier);
    free(level->classes);
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    const int rows = atoi(argv[1]);
    columns = atoi(argv[2]);
    symbols = atoi(argv[3]);
    const double start = seconds_now();

    Level level = {0};
    mpz_t one, counts[64 + 8 + 1];
    mpz_init_set_ui(one, 1);
    add_to_class(&level, 0, one);
    for (int row = 1; row < rows; row++) {
        Level next = {0};
        for (size_t i = 0; i < level.count; i++)
            extend(&next, &level.classes[i], level.classes[i].sade_number, 0, 0);
        clear_level(&level);
        level = next;
    }

    for (int m = 0; m <= 64 + 8; m++) mpz_init(counts[m]);
    for (size_t i = 0; i < level.count; i++) {
        const Class *class = &level.classes[i];
        unsigned long by_weight[8 + 1] = {0};
        count_last_rows(class->sade_number, 0, 0, by_weight);
        const int weight = __builtin_popcountll(class->sade_number);
        for (int k = 0; k <= columns; k++) mpz_addmul_ui(counts[weight + k], class->multiplier, by_weight[k]);
    }
    clear_level(&level);

    printf("%.9f\n", seconds_now() - start);
    for (int m = 0; m <= 64 && mpz_sgn(counts[m]); m++) gmp_printf("%Zd\n", counts[m]);
    return 0;
}
