/* Times searches through the C ABI, on two threads. It prints the seconds, and then a count.
 *
 *   0 R S    lists the R x S boards, with their groups
 *   1 N T    counts the isotopism classes of up to N entries, with a test that keeps all if T is 1
 */
#include <plr.h>
#include <stdio.h>
#include <stdlib.h>

#include "clock.h"

enum { BATCH = 1024 };

static void check(plr_status status) {
    if (status != PLR_OK) {
        fprintf(stderr, "%s\n", plr_last_error());
        exit(EXIT_FAILURE);
    }
}

static void list_boards(size_t rows, size_t columns, const plr_job *job) {
    static plr_wide_mask masks[BATCH];
    static plr_wide_order orders[BATCH];
    double start = seconds_now();
    plr_boards *boards;
    check(plr_boards_new(rows, columns, 0, rows * columns, NULL, NULL, job, &boards));
    size_t total = 0;
    size_t count;
    do {
        check(plr_boards_next(boards, masks, orders, BATCH, &count));
        total += count;
    } while (count > 0);
    plr_boards_free(boards);
    printf("%.9f\n%zu\n", seconds_now() - start, total);
}

static plr_ruling keep(void *user_data, const plr_partial *partial) {
    (void)user_data;
    (void)partial;
    return PLR_KEEP;
}

static void count_classes(uint64_t n, int has_test, const plr_job *job) {
    double start = seconds_now();
    plr_search *search;
    plr_counts *counts;
    const char *total;
    check(plr_search_new(n, n, n, PLR_UNDER_ISOTOPISM, 0, n, &search));
    if (has_test) check(plr_search_set_test(search, keep, NULL, 1, NULL));
    check(plr_search_count(search, job, &counts));
    check(plr_counts_total_decimal(counts, &total));
    printf("%.9f\n%s\n", seconds_now() - start, total);
    plr_counts_free(counts);
    plr_search_free(search);
}

int main(int argc, char **argv) {
    if (argc != 4) return EXIT_FAILURE;
    size_t first = strtoull(argv[2], NULL, 10);
    size_t second = strtoull(argv[3], NULL, 10);
    plr_job *job;
    check(plr_job_new(&job));
    check(plr_job_set_threads(job, 2));
    if (atoi(argv[1]) == 0) {
        list_boards(first, second, job);
    } else {
        count_classes(first, second == 1, job);
    }
    plr_job_free(job);
    return EXIT_SUCCESS;
}
