/* The part of the dlopen test on wide boards. */
#ifndef TESTS_DLOPEN_WIDE_H
#define TESTS_DLOPEN_WIDE_H

#include "loaded.h"

/* Two labellings of one cycle through all the lines of a 9x9 board. */
static const plr_wide_mask LONG_CYCLES[2] = {{{3, 6, 12, 24, 48, 96, 192, 384, 257}},
                                             {{5, 10, 20, 40, 80, 160, 320, 129, 258}}};

static int same_mask(const plr_wide_mask *a, const plr_wide_mask *b) {
    return memcmp(a->rows, b->rows, sizeof a->rows) == 0;
}

static void wide_boards(void) {
    const plr_wide_mask empty = {{0}};
    plr_wide_mask form, forms[2];
    plr_wide_order order, orders[2] = {{0, 0}, {0, 0}};
    uint8_t rows[9], columns[9];

    OK(CALL(plr_wide_board_label_batch, PLR_BACKEND_AUTO, 9, 9, LONG_CYCLES, 2, forms, orders));
    EXPECT(same_mask(&forms[0], &forms[1]) && orders[1].low == 18 && orders[1].high == 0);
    OK(CALL(plr_wide_board_label_batch, PLR_BACKEND_PORTABLE, 9, 9, LONG_CYCLES, 1, &form, NULL));
    EXPECT(same_mask(&form, &forms[0]));
    EXPECT(CALL(plr_wide_board_label_batch, PLR_BACKEND_AUTO, 9, 9, forms, 2, forms, NULL) ==
           PLR_ERROR_INVALID_INPUT);

    OK(CALL(plr_wide_board_labelling, 9, 9, LONG_CYCLES[1], &form, NULL, rows, columns));
    EXPECT(same_mask(&form, &forms[0]));
    for (int cell = 0; cell < 81; cell++) {
        const int i = cell / 9, j = cell % 9;
        EXPECT((form.rows[i] >> j & 1) == (LONG_CYCLES[1].rows[rows[i]] >> columns[j] & 1));
    }

    /* 16! squared needs both words. */
    OK(CALL(plr_wide_board_label, PLR_BACKEND_AUTO, 16, 16, empty, NULL, &order));
    EXPECT(order.high == 23731187 && order.low == 3543051899458551808u);
    EXPECT(CALL(plr_wide_board_label, PLR_BACKEND_AUTO, 9, 8, LONG_CYCLES[0], NULL, NULL) ==
           PLR_ERROR_INVALID_INPUT);
}

static void wide_tables(plr_job *job) {
    const char *const directories[] = {"wide"};
    plr_sade_table *table;
    plr_rectangle *rectangle;
    plr_sade_entry narrow;
    plr_wide_entry entry, batch[10];
    uint32_t weight;
    size_t filled;

    OK(CALL(plr_job_set_work_dir, job, directories[0]));
    OK(CALL(plr_sade_table_build_shard, 9, 9, 2, 0, 0, 2, job));
    EXPECT(CALL(plr_sade_table_merge, directories, 1, NULL, &table) == PLR_ERROR_INVALID_INPUT);
    OK(CALL(plr_sade_table_build_shard, 9, 9, 2, 0, 1, 2, job));
    OK(CALL(plr_sade_table_merge, directories, 1, NULL, &table));
    OK(CALL(plr_sade_table_read_wide, table, 0, batch, 10, &filled));
    uint64_t rectangles = 0;
    for (size_t i = 0; i < filled; i++) rectangles += batch[i].multiplier[0];
    EXPECT(filled == 8 && rectangles == 362880ull * 133496);
    CALL(plr_sade_table_free, table);

    OK(CALL(plr_sade_table_build_full, 9, 9, 2, 1, job, &table));
    OK(CALL(plr_sade_table_min_weight, table, &weight));
    EXPECT(weight == 17);
    OK(CALL(plr_sade_table_lookup_wide, table, LONG_CYCLES[0], &entry));
    EXPECT(entry.rectangles[0] == 2 && entry.automorphisms.low == 18);
    OK(CALL(plr_rectangle_parse, "2x9x9:123456789/23456789.", &rectangle));
    OK(CALL(plr_sade_table_lookup_wide_rectangle, table, rectangle, &entry));
    EXPECT(entry.rectangles[0] == 2 && entry.automorphisms.low == 1);
    EXPECT(CALL(plr_sade_table_read, table, 0, &narrow, 1, &filled) == PLR_ERROR_INVALID_INPUT);
    CALL(plr_rectangle_free, rectangle);
    CALL(plr_sade_table_free, table);
    OK(CALL(plr_job_set_work_dir, job, "work"));
}

static void wide_calls(plr_job *job) {
    wide_boards();
    wide_tables(job);
}

#endif
