/* Sade's method on regular boards, written plainly on nauty and GMP. Usage: regular_sade K N N
 *
 * m(B) = k * (the sum of m(B - M) over the perfect matchings M through one cell of B), for each
 * class of k-regular boards, a board and its transpose sharing an entry. Prints the seconds that
 * took, and then the number of Latin rectangles with 1, 2, ..., K rows and N columns.
 *
 * A level's classes are listed by switches: any two boards with the same line sums are joined by
 * exchanges of the two diagonals of a 2x2 block. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"
#include "wide_board.h"

/* Enough for order 9, whose largest level has 3529 classes. */
enum { MAX_ORDER = 9, MAX_CLASSES = 1 << 12, SLOTS = 1 << 14 };

typedef struct {
    wide_board board;
    unsigned long automorphisms;
    /* The position of the transposed class. */
    int transpose;
    mpz_t colourings;
} board_class;

typedef struct {
    board_class classes[MAX_CLASSES];
    int count;
    /* A hash table of positions plus one. */
    int slots[SLOTS];
} level;

static int n;

/* The position of a board's class, which is added if it is new. */
static int find(level *table, const wide_board *board) {
    double order;
    const wide_board form = canonical_wide_board(n, n, board, &order);
    unsigned hash = 0;
    for (int i = 0; i < n; i++) hash = hash * 1000003u + form.rows[i];
    for (unsigned slot = hash % SLOTS;; slot = (slot + 1) % SLOTS) {
        if (table->slots[slot] == 0) {
            board_class *added = &table->classes[table->count];
            added->board = form;
            added->automorphisms = (unsigned long)(order + 0.5);
            mpz_init(added->colourings);
            table->slots[slot] = ++table->count;
        }
        const int position = table->slots[slot] - 1;
        if (memcmp(&table->classes[position].board, &form, sizeof form) == 0) return position;
    }
}

static wide_board transposed(const wide_board *board) {
    wide_board result = {{0}};
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) result.rows[j] |= (uint16_t)((board->rows[i] >> j & 1) << i);
    }
    return result;
}

static void find_switched(level *table, const wide_board *board, int a, int b) {
    for (unsigned left = board->rows[a] & ~board->rows[b]; left; left &= left - 1) {
        for (unsigned right = board->rows[b] & ~board->rows[a]; right; right &= right - 1) {
            const uint16_t columns = (uint16_t)((left & -left) | (right & -right));
            wide_board switched = *board;
            switched.rows[a] ^= columns;
            switched.rows[b] ^= columns;
            find(table, &switched);
        }
    }
}

static void list_classes(level *table, int degree) {
    wide_board circulant = {{0}};
    for (int i = 0; i < n; i++) {
        for (int d = 0; d < degree; d++) circulant.rows[i] |= (uint16_t)(1 << (i + d) % n);
    }
    find(table, &circulant);
    for (int at = 0; at < table->count; at++) {
        board_class *current = &table->classes[at];
        const wide_board turned = transposed(&current->board);
        current->transpose = find(table, &turned);
        /* The switches of a transpose are the transposes of the switches. */
        if (current->transpose < at) continue;
        for (int a = 0; a < n; a++) {
            for (int b = 0; b < a; b++) find_switched(table, &current->board, a, b);
        }
    }
}

/* Takes a cell from each row from `row` on, in the `open` columns, and adds m of what is left. */
static void add_remainders(level *below, wide_board *board, int row, unsigned open, mpz_t sum) {
    if (row == n) {
        mpz_add(sum, sum, below->classes[find(below, board)].colourings);
        return;
    }
    for (unsigned rest = board->rows[row] & open; rest; rest &= rest - 1) {
        const uint16_t cell = (uint16_t)(rest & -rest);
        board->rows[row] ^= cell;
        add_remainders(below, board, row + 1, open ^ cell, sum);
        board->rows[row] ^= cell;
        /* The first row gives the fixed cell. */
        if (row == 0) break;
    }
}

static void count_rectangles(level *table, level *below, int degree, mpz_t total) {
    mpz_t boards;
    mpz_init(boards);
    for (int at = 0; at < table->count; at++) {
        board_class *current = &table->classes[at];
        if (current->transpose < at) {
            mpz_set(current->colourings, table->classes[current->transpose].colourings);
        } else {
            add_remainders(below, &current->board, 0, (1u << n) - 1, current->colourings);
            mpz_mul_ui(current->colourings, current->colourings, (unsigned long)degree);
        }
        mpz_fac_ui(boards, (unsigned long)n);
        mpz_mul(boards, boards, boards);
        mpz_divexact_ui(boards, boards, current->automorphisms);
        mpz_addmul(total, boards, current->colourings);
    }
    mpz_clear(boards);
}

int main(int argc, char **argv) {
    static level levels[MAX_ORDER + 1];
    static mpz_t totals[MAX_ORDER + 1];
    if (argc != 4) return 2;
    const int top = atoi(argv[1]);
    n = atoi(argv[2]);
    if (top < 0 || top > n || n > MAX_ORDER) return 2;

    const double start = seconds_now();
    list_classes(&levels[0], 0);
    mpz_set_ui(levels[0].classes[0].colourings, 1);
    for (int degree = 1; degree <= top; degree++) {
        mpz_init(totals[degree]);
        list_classes(&levels[degree], degree);
        count_rectangles(&levels[degree], &levels[degree - 1], degree, totals[degree]);
    }
    printf("%.9f\n", seconds_now() - start);
    for (int degree = 1; degree <= top; degree++) gmp_printf("%Zd\n", totals[degree]);
    return 0;
}
