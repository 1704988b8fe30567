/* Canonical forms of boards up to 16x16 by nauty. Cell (i, j) is bit j of row i. */
#ifndef PEERS_WIDE_BOARD_H
#define PEERS_WIDE_BOARD_H

/* One 64-bit word to a set, as in libnautyL1: nauty's fastest build for small graphs. */
#define WORDSIZE 64
#define MAXN WORDSIZE
#include <nauty.h>
#include <stdint.h>

enum { MAX_SIDE = 16 };

typedef struct {
    uint16_t rows[MAX_SIDE];
} wide_board;

/* Labels the bipartite graph with the rows in one colour and the columns in the other. The order of
 * the group is exact below 10^10, and rounded from there on. */
static inline wide_board canonical_wide_board(int rows, int columns, const wide_board *board,
                                              double *group_order) {
    static DEFAULTOPTIONS_GRAPH(options);
    const int order = rows + columns;
    graph edges[2 * MAX_SIDE] = {0}, canonical[2 * MAX_SIDE];
    int labels[2 * MAX_SIDE], partition[2 * MAX_SIDE], orbits[2 * MAX_SIDE];
    statsblk stats;

    options.getcanon = TRUE;
    options.defaultptn = FALSE;
    for (int v = 0; v < order; v++) {
        labels[v] = v;
        partition[v] = v != rows - 1 && v != order - 1;
    }
    for (int i = 0; i < rows; i++) {
        for (unsigned rest = board->rows[i]; rest; rest &= rest - 1) {
            ADDONEEDGE(edges, i, rows + __builtin_ctz(rest), 1);
        }
    }
    densenauty(edges, labels, partition, orbits, &options, &stats, 1, order, canonical);

    /* nauty keeps vertex 0 in the top bit, so this reverses the columns, in every row alike. */
    wide_board form = {{0}};
    for (int i = 0; i < rows; i++) form.rows[i] = (uint16_t)(canonical[i] >> (WORDSIZE - order));
    *group_order = stats.grpsize1;
    for (int power = 0; power < stats.grpsize2; power++) *group_order *= 10;
    return form;
}

#endif
