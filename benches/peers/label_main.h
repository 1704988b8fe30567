/* The main function of a labelling peer. Usage: PEER ROWS COLUMNS REPEATS < masks
 *
 * Labels decimal masks, REPEATS times over. Prints the seconds that took, and then the canonical
 * form and |Aut| of each board. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "clock.h"

enum { MAX_BOARDS = 1 << 20 };

static void label_all(int rows, int columns, const uint64_t *boards, size_t count, uint64_t *forms,
                      uint64_t *orders);

int main(int argc, char **argv) {
    static uint64_t boards[MAX_BOARDS], forms[MAX_BOARDS], orders[MAX_BOARDS];
    if (argc != 4) return 2;
    const int rows = atoi(argv[1]), columns = atoi(argv[2]);
    const long repeats = atol(argv[3]);
    size_t count = 0;
    /* Writing the outputs now keeps their page faults out of the time. */
    for (; count < MAX_BOARDS && scanf("%" SCNu64, &boards[count]) == 1; count++)
        forms[count] = orders[count] = 1;

    const double start = seconds_now();
    for (long repeat = 0; repeat < repeats; repeat++)
        label_all(rows, columns, boards, count, forms, orders);
    printf("%.9f\n", seconds_now() - start);
    for (size_t i = 0; i < count; i++) printf("%" PRIu64 " %" PRIu64 "\n", forms[i], orders[i]);
    return 0;
}
