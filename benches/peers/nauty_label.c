/* Usage: nauty_label ROWS COLUMNS REPEATS < masks
 *
 * Labels decimal masks with nauty, REPEATS times over. Prints the seconds that took, and then the
 * canonical form and |Aut| of each board. */
#include "board.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_BOARDS = 1 << 20 };
static uint64_t boards[MAX_BOARDS], forms[MAX_BOARDS];
static double orders[MAX_BOARDS];

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    const int rows = atoi(argv[1]), columns = atoi(argv[2]);
    const long repeats = atol(argv[3]);
    size_t count = 0;
    while (count < MAX_BOARDS && scanf("%" SCNu64, &boards[count]) == 1) count++;

    const double start = seconds_now();
    for (long repeat = 0; repeat < repeats; repeat++)
        for (size_t i = 0; i < count; i++)
            forms[i] = canonical_board(rows, columns, boards[i], &orders[i]);
    printf("%.9f\n", seconds_now() - start);
    for (size_t i = 0; i < count; i++) printf("%" PRIu64 " %.0f\n", forms[i], orders[i]);
    return 0;
}
