/* Canonical forms of boards by nauty, shared by the two peers. Cell (i, j) is bit 8i + j. */
#ifndef PEERS_BOARD_H
#define PEERS_BOARD_H

/* One 64-bit word to a set, as in libnautyL1: nauty's fastest build for small graphs. */
#define WORDSIZE 64
#define MAXN WORDSIZE
#include <nauty.h>
#include <stdint.h>

/* Labels the bipartite graph with the rows in one colour and the columns in the other. */
static inline uint64_t canonical_board(int rows, int columns, uint64_t board, uint64_t *group_order) {
    static DEFAULTOPTIONS_GRAPH(options);
    const int order = rows + columns;
    graph edges[16] = {0}, canonical[16];
    int labels[16], partition[16], orbits[16];
    statsblk stats;

    options.getcanon = TRUE;
    options.defaultptn = FALSE;
    for (int v = 0; v < order; v++) {
        labels[v] = v;
        partition[v] = v != rows - 1 && v != order - 1;
    }
    for (uint64_t rest = board; rest; rest &= rest - 1) {
        const int cell = __builtin_ctzll(rest);
        ADDONEEDGE(edges, cell / 8, rows + cell % 8, 1);
    }
    densenauty(edges, labels, partition, orbits, &options, &stats, 1, order, canonical);

    /* nauty keeps vertex 0 in the top bit, so this reverses the columns, in every row alike. */
    uint64_t number = 0;
    for (int i = 0; i < rows; i++) number |= (uint64_t)(canonical[i] >> (WORDSIZE - order)) << 8 * i;
    /* The order is below 2^31, and nauty scales it only from 10^10 on. */
    *group_order = (uint64_t)stats.grpsize1;
    return number;
}

#endif
