/* Labels wide boards with nauty. Usage: wide_label ROWS COLUMNS REPEATS < rows
 *
 * Reads 16 decimal rows for each board, and labels the boards REPEATS times over. Prints the seconds
 * that took, and then |Aut| and the canonical rows of each board. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "clock.h"
#include "wide_board.h"

enum { MAX_BOARDS = 1 << 16 };

static int read_board(wide_board *board) {
    for (int i = 0; i < MAX_SIDE; i++) {
        if (scanf("%" SCNu16, &board->rows[i]) != 1) return 0;
    }
    return 1;
}

int main(int argc, char **argv) {
    static wide_board boards[MAX_BOARDS], forms[MAX_BOARDS];
    static double orders[MAX_BOARDS];
    if (argc != 4) return 2;
    const int rows = atoi(argv[1]), columns = atoi(argv[2]);
    const long repeats = atol(argv[3]);
    size_t count = 0;
    /* Writing the outputs now keeps their page faults out of the time. */
    for (; count < MAX_BOARDS && read_board(&boards[count]); count++) {
        forms[count] = boards[count];
        orders[count] = 1;
    }

    const double start = seconds_now();
    for (long repeat = 0; repeat < repeats; repeat++) {
        for (size_t i = 0; i < count; i++)
            forms[i] = canonical_wide_board(rows, columns, &boards[i], &orders[i]);
    }
    printf("%.9f\n", seconds_now() - start);
    for (size_t i = 0; i < count; i++) {
        printf("%.17g", orders[i]);
        for (int row = 0; row < rows; row++) printf(" %" PRIu16, forms[i].rows[row]);
        printf("\n");
    }
    return 0;
}
