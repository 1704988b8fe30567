/* The part of the dlopen test on long sums. */
#ifndef TESTS_DLOPEN_TASKS_H
#define TESTS_DLOPEN_TASKS_H

#include "loaded.h"

/* Runs both halves of a task in a directory, and releases it. */
static void run_halves(plr_task *task, const char *directory, plr_method method) {
    plr_job *job;
    plr_estimate estimate;
    OK(CALL(plr_job_new, &job));
    OK(CALL(plr_job_set_work_dir, job, directory));
    OK(CALL(plr_task_estimate, task, 1, 2, job, &estimate));
    EXPECT(estimate.method == method && estimate.memory > 0);
    for (uint64_t half = 0; half < 2; half++) OK(CALL(plr_task_run_shard, task, half, 2, job));
    CALL(plr_job_free, job);
    CALL(plr_task_free, task);
}

static void expect_merged_total(plr_task *task, const char *directory, const char *total) {
    plr_counts *counts;
    run_halves(task, directory, PLR_METHOD_BURNSIDE);
    OK(CALL(plr_merge, &directory, 1, NULL, &counts, NULL, NULL));
    expect_total(counts, total);
}

static void tasks_calls(void) {
    const char *formula = "formula", *board = "board";
    plr_task *task;
    plr_paratopism map;
    plr_counter *counter;
    plr_counts *counts;
    plr_estimate estimate;
    plr_polynomial *f;
    plr_board_polynomials *polynomials;
    char *text;

    OK(CALL(plr_task_classes, 4, 4, 4, PLR_UNDER_ISOMORPHISM, 16, 16, PLR_METHOD_BURNSIDE, &task));
    expect_merged_total(task, "classes", "35");
    OK(CALL(plr_task_classes_unbounded, 4, PLR_UNDER_PARATOPISM, PLR_METHOD_AUTO, &task));
    expect_merged_total(task, "unbounded", "27");
    OK(CALL(plr_paratopism_from_cycles, 4, 4, 4, "", "", "", "(1 2)", &map));
    OK(CALL(plr_task_fixed, &map, 16, 16, &task));
    expect_merged_total(task, "fixed", "96");

    OK(CALL(plr_task_formula, 2, PLR_METHOD_AUTO, &task));
    run_halves(task, formula, PLR_METHOD_ROOK);
    EXPECT(CALL(plr_merge, &formula, 1, NULL, &counts, NULL, NULL) == PLR_ERROR_NULL);
    OK(CALL(plr_merge, &formula, 1, NULL, &counts, &f, NULL));
    OK(CALL(plr_polynomial_evaluate, f, "2", "2", "3", &text));
    expect_text(text, "84");
    CALL(plr_polynomial_free, f);

    OK(CALL(plr_task_board_formula, 2, 2, 0, UINT64_MAX, &task));
    run_halves(task, board, PLR_METHOD_ROOK);
    OK(CALL(plr_merge, &board, 1, NULL, NULL, NULL, &polynomials));
    OK(CALL(plr_board_polynomials_coefficient, polynomials, 4, 3, &text));
    expect_text(text, "12");
    CALL(plr_board_polynomials_free, polynomials);
    OK(CALL(plr_board_formula, 2, 2, 2, 2, NULL, &polynomials));
    OK(CALL(plr_board_polynomials_render, polynomials, PLR_FORMAT_EXPANDED, &text));
    expect_text(text, "6*n^2-4*n\n");
    CALL(plr_board_polynomials_free, polynomials);

    OK(CALL(plr_counter_new, 3, 10, 10, &counter));
    OK(CALL(plr_counter_set_method, counter, PLR_METHOD_SIGNED));
    OK(CALL(plr_counter_set_weights, counter, 30, 30));
    OK(CALL(plr_counter_run, counter, NULL, &counts));
    expect_total(counts, "2130686007341875200");
    CALL(plr_counter_free, counter);
    OK(CALL(plr_counter_new, 12, 12, 12, &counter));
    EXPECT(CALL(plr_counter_estimate, counter, NULL, &estimate) == PLR_ERROR_LIMIT);
    OK(CALL(plr_counter_estimate_beyond_limits, counter, 0, 1, NULL, &estimate));
    EXPECT(estimate.method == PLR_METHOD_SIGNED && estimate.seconds > 1e12);
    CALL(plr_counter_free, counter);
}

#endif
