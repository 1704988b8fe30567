/* Labels boards with nauty. */
#include "board.h"
#include "label_main.h"

static void label_all(int rows, int columns, const uint64_t *boards, size_t count, uint64_t *forms,
                      uint64_t *orders) {
    for (size_t i = 0; i < count; i++) forms[i] = canonical_board(rows, columns, boards[i], &orders[i]);
}
