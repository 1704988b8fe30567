/* Usage: count R S N
 * Prints the number of partial Latin rectangles of each weight, and labels a board. */
#include <inttypes.h>
#include <plr.h>
#include <stdio.h>
#include <stdlib.h>

static void check(plr_status status) {
    if (status != PLR_OK) {
        fprintf(stderr, "count: %s\n", plr_last_error());
        exit(EXIT_FAILURE);
    }
}

static uint64_t side(const char *text) {
    char *end;
    const uint64_t value = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end) {
        fprintf(stderr, "count: '%s' is not a whole number\n", text);
        exit(EXIT_FAILURE);
    }
    return value;
}

static void show_progress(void *stream, const char *stage, uint64_t done, uint64_t total) {
    if (done == total) fprintf((FILE *)stream, "%s: done\n", stage);
}

int main(int argc, char **argv) {
    plr_job *job;
    plr_counts *counts;
    uint64_t last, sade_number, automorphisms;
    const char *text;

    if (argc != 4) {
        fprintf(stderr, "usage: count R S N\n");
        return EXIT_FAILURE;
    }
    check(plr_job_new(&job));
    check(plr_job_set_threads(job, 2));
    check(plr_job_set_progress_callback(job, show_progress, stderr));
    check(plr_count(side(argv[1]), side(argv[2]), side(argv[3]), job, &counts));

    check(plr_counts_weights(counts, NULL, &last));
    for (uint64_t weight = 0; weight <= last; weight++) {
        check(plr_counts_decimal(counts, weight, &text));
        printf("%" PRIu64 " %s\n", weight, text);
    }
    plr_counts_free(counts);
    plr_job_free(job);

    /* The rows 110, 011 and 101: a hexagon. */
    check(plr_board_label(PLR_BACKEND_AUTO, 3, 3, 0x050603, &sade_number, &automorphisms));
    printf("# the board 0x%" PRIx64 " has %" PRIu64 " automorphisms\n", sade_number, automorphisms);
    return EXIT_SUCCESS;
}
