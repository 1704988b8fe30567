/* Labels boards through the installed shared library. */
#include <plr.h>

#include "label_main.h"

static void label_all(int rows, int columns, const uint64_t *boards, size_t count, uint64_t *forms,
                      uint64_t *orders) {
    if (plr_board_label_batch(PLR_BACKEND_AUTO, rows, columns, boards, count, forms, orders) != PLR_OK) abort();
}
