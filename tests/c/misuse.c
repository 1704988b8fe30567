/* Every function with bad arguments: each must fail, explain itself, and write nothing.
 * Run it in an empty directory. */
#define _POSIX_C_SOURCE 200809L
#include <plr.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>

#include "expect.h"

#define FAILS(call, status, part) EXPECT((call) == (status) && strstr(plr_last_error(), part))
#define IS_NULL(call, name) FAILS(call, PLR_ERROR_NULL, name)
#define INVALID(call, part) FAILS(call, PLR_ERROR_INVALID_INPUT, part)
#define SHORT(call) FAILS(call, PLR_ERROR_SHORT_BUFFER, "room")

/* Every output points into this block, which must stay as it was. */
static union {
    unsigned char bytes[512];
    uint64_t words[64];
} canary;
#define OUT ((void *)&canary)
#define OUT2 ((void *)(canary.words + 32))

static void null_pointers(plr_job *job, plr_counter *counter, plr_counts *counts, plr_sade_table *table) {
    const uint64_t masks[2] = {1, 2};
    const char *no_path = NULL;

    IS_NULL(plr_backend_resolve(PLR_BACKEND_AUTO, NULL), "resolved");
    IS_NULL(plr_job_new(NULL), "job");
    IS_NULL(plr_job_set_threads(NULL, 1), "job");
    IS_NULL(plr_job_set_memory(NULL, 1), "job");
    IS_NULL(plr_job_set_work_dir(NULL, "."), "job");
    IS_NULL(plr_job_set_work_dir(job, NULL), "directory");
    IS_NULL(plr_job_set_backend(NULL, 0), "job");
    IS_NULL(plr_job_set_progress_callback(NULL, NULL, NULL), "job");
    IS_NULL(plr_job_set_note_callback(NULL, NULL, NULL), "job");
    IS_NULL(plr_job_cancel(NULL), "job");
    IS_NULL(plr_job_reset(NULL), "job");

    IS_NULL(plr_count(8, 8, 8, NULL, NULL), "counts");
    IS_NULL(plr_counter_new(1, 1, 1, NULL), "counter");
    IS_NULL(plr_counter_set_weights(NULL, 0, 1), "counter");
    IS_NULL(plr_counter_set_method(NULL, 0), "counter");
    IS_NULL(plr_counter_set_third_side(NULL, 1), "counter");
    IS_NULL(plr_counter_run(NULL, job, OUT), "counter");
    IS_NULL(plr_counter_run(counter, job, NULL), "counts");
    IS_NULL(plr_counter_run_shard(NULL, 0, 1, job), "counter");
    IS_NULL(plr_counter_estimate(NULL, job, OUT), "counter");
    IS_NULL(plr_counter_estimate(counter, job, NULL), "estimate");
    IS_NULL(plr_counter_estimate_shard(NULL, 0, 1, job, OUT), "counter");
    IS_NULL(plr_merge_shards(NULL, 1, OUT), "paths");
    IS_NULL(plr_merge_shards(&no_path, 1, OUT), "paths[i]");

    IS_NULL(plr_counts_shape(NULL, OUT, NULL, NULL), "counts");
    IS_NULL(plr_counts_weights(NULL, OUT, NULL), "counts");
    IS_NULL(plr_counts_decimal(NULL, 0, OUT), "counts");
    IS_NULL(plr_counts_decimal(counts, 0, NULL), "text");
    IS_NULL(plr_counts_limbs(counts, 0, OUT, NULL), "count");
    IS_NULL(plr_counts_limbs(counts, 0, NULL, OUT), "limbs");
    IS_NULL(plr_counts_total_decimal(NULL, OUT), "counts");
    IS_NULL(plr_counts_total_limbs(counts, OUT, NULL), "count");
    IS_NULL(plr_counts_render(counts, 0, NULL), "text");
    IS_NULL(plr_limbs_to_decimal(NULL, 1, OUT, 99), "limbs");
    IS_NULL(plr_limbs_to_decimal(masks, 1, NULL, 99), "text");

    IS_NULL(plr_board_label_batch(0, 8, 8, NULL, 2, OUT, NULL), "masks");
    IS_NULL(plr_board_label_batch(0, 8, 8, masks, 2, NULL, OUT), "sade_numbers");
    IS_NULL(plr_board_rook_polynomial(2, 2, 0, NULL, 9), "coefficients");
    OK(plr_board_label_batch(0, 8, 8, NULL, 0, NULL, NULL));
    OK(plr_board_label(0, 2, 2, 1, NULL, NULL));
    OK(plr_board_labelling(2, 2, 1, NULL, NULL, NULL, NULL));

    IS_NULL(plr_sade_table_open(NULL, OUT), "file");
    IS_NULL(plr_sade_table_build(2, 2, 2, job, NULL), "table");
    IS_NULL(plr_sade_table_info(NULL, OUT), "table");
    IS_NULL(plr_sade_table_info(table, NULL), "info");
    IS_NULL(plr_sade_table_verify(NULL, job), "table");
    IS_NULL(plr_sade_table_lookup(table, 0, NULL), "entry");
    IS_NULL(plr_sade_table_read(table, 0, NULL, 1, OUT), "entries");
    IS_NULL(plr_sade_table_read(table, 0, OUT, 1, NULL), "count");

    plr_job_free(NULL);
    plr_counter_free(NULL);
    plr_counts_free(NULL);
    plr_sade_table_free(NULL);
    plr_string_free(NULL);
}

static void bad_values(plr_job *job, plr_counter *counter, plr_counts *counts, plr_sade_table *table) {
    const uint64_t masks[2] = {1, 0x100};
    const char *here = ".";

    SHORT(plr_board_rook_polynomial(3, 4, 1, OUT, 3));
    SHORT(plr_limbs_to_decimal(masks + 1, 1, OUT, 3));
    SHORT(plr_sade_table_read(table, 0, OUT, 0, OUT2));

    INVALID(plr_backend_resolve(99, OUT), "PLR_BACKEND");
    INVALID(plr_job_set_backend(job, UINT32_MAX), "PLR_BACKEND");
    INVALID(plr_board_label(99, 2, 2, 0, OUT, OUT2), "PLR_BACKEND");
    INVALID(plr_counter_set_method(counter, 99), "PLR_METHOD");
    INVALID(plr_counts_render(counts, 99, OUT), "PLR_FORMAT");

    INVALID(plr_board_label(0, SIZE_MAX, 2, 0, OUT, OUT2), "at most 8");
    INVALID(plr_board_labelling(2, 9, 0, OUT, NULL, OUT2, NULL), "at most 8");
    INVALID(plr_board_label_batch(0, 1, 8, masks, 2, OUT, OUT2), "0x100");
    INVALID(plr_board_label_batch(0, 8, 8, masks, SIZE_MAX, OUT, NULL), "cannot be an array");
    INVALID(plr_board_label_batch(0, 8, 8, masks, SIZE_MAX / 16, OUT, NULL), "cannot be an array");
    INVALID(plr_board_label_batch(0, 8, 8, OUT, 2, canary.words + 1, NULL), "overlap");
    INVALID(plr_board_label_batch(0, 8, 8, masks, 2, (void *)(canary.bytes + 1), NULL), "alignment");
    INVALID(plr_merge_shards(&here, SIZE_MAX, OUT), "cannot be an array");
    INVALID(plr_merge_shards(&here, 1, OUT), "no finished shard");
    INVALID(plr_counts_decimal(counts, UINT64_MAX, OUT), "from 0 to 9");
    INVALID(plr_counter_run_shard(counter, 2, 2, job), "no shard 2/2");
    INVALID(plr_counter_run_shard(counter, 0, 2, NULL), "work directory");
    INVALID(plr_sade_table_open("missing.plrt", OUT), "missing.plrt");
    INVALID(plr_sade_table_build(2, 2, UINT32_MAX, job, OUT), "1 to 64");
    INVALID(plr_sade_table_lookup(table, UINT64_MAX, OUT), "outside");
    FAILS(plr_limbs_to_decimal(masks, SIZE_MAX, OUT, SIZE_MAX), PLR_ERROR_LIMIT, "too many");
    FAILS(plr_count(UINT64_MAX, UINT64_MAX, UINT64_MAX, job, OUT), PLR_ERROR_LIMIT, "would work");

    FILE *file = fopen("junk.plrt", "w");
    EXPECT(file && fputs("junk", file) >= 0 && fclose(file) == 0);
    FAILS(plr_sade_table_open("junk.plrt", OUT), PLR_ERROR_DAMAGED, "junk.plrt");

    OK(plr_counter_set_weights(counter, 2, 1));
    INVALID(plr_counter_run(counter, job, OUT), "smaller one first");
    OK(plr_counter_set_weights(counter, 0, UINT64_MAX));
    OK(plr_job_set_threads(job, SIZE_MAX));
    INVALID(plr_counter_run(counter, job, OUT), "at most 4096");
    OK(plr_job_set_threads(job, 2));
    OK(plr_job_set_memory(job, 0));
    FAILS(plr_counter_run(counter, job, OUT), PLR_ERROR_LIMIT, "too small");
    OK(plr_job_set_memory(job, UINT64_MAX));
    OK(plr_job_set_work_dir(job, "junk.plrt/work"));
    FAILS(plr_counter_run(counter, job, OUT), PLR_ERROR_IO, "junk.plrt/work");
    OK(plr_job_set_work_dir(job, "work"));
}

static sem_t under_way;

static void announce(void *main_thread, const char *stage, uint64_t done, uint64_t total) {
    EXPECT(pthread_equal(*(pthread_t *)main_thread, pthread_self()));
    if (!strstr(stage, "listing") && 0 < done && done < total) sem_post(&under_way);
}

static void *cancel_when_under_way(void *job) {
    sem_wait(&under_way);
    EXPECT(*plr_last_error() == '\0');
    OK(plr_job_cancel(job));
    return NULL;
}

static void cancel_mid_run(plr_job *job, plr_method method) {
    pthread_t self = pthread_self(), other;
    plr_counter *counter;
    OK(plr_counter_new(7, 8, 8, &counter));
    OK(plr_counter_set_method(counter, method));
    OK(plr_job_set_progress_callback(job, announce, &self));
    EXPECT(sem_init(&under_way, 0, 0) == 0);
    EXPECT(pthread_create(&other, NULL, cancel_when_under_way, job) == 0);
    FAILS(plr_counter_run(counter, job, OUT), PLR_ERROR_CANCELLED, "cancelled");
    EXPECT(pthread_join(other, NULL) == 0 && sem_destroy(&under_way) == 0);
    FAILS(plr_count(2, 2, 2, job, OUT), PLR_ERROR_CANCELLED, "cancelled");
    OK(plr_job_reset(job));
    OK(plr_job_set_progress_callback(job, NULL, NULL));
    plr_counter_free(counter);
}

static void bad_objects(void) {
    const uint8_t cells[4] = {1, 0, 0, 2}, clash[4] = {1, 1, 0, 0};
    const uint64_t huge[3] = {UINT64_MAX, 1, 1};
    const plr_equivalence unknown = 99;
    plr_rectangle *square;
    plr_polynomial *f;
    plr_listing *listing;
    plr_generator *generator;
    plr_reader *reader;
    plr_group *group;
    plr_ideal *ideal;
    plr_paratopism map, wrong;

    OK(plr_rectangle_new(2, 2, 2, cells, &square));
    OK(plr_formula(2, PLR_METHOD_AUTO, NULL, &f));
    OK(plr_list_blocks(2, NULL, &listing));
    OK(plr_generator_new(2, 2, 2, PLR_UNDER_ISOTOPISM, 0, 4, 0, 1, NULL, &generator));
    OK(plr_reader_new("1 1", NULL, NULL, PLR_INPUT_AUTO, &reader));
    OK(plr_rectangle_group(square, PLR_UNDER_ISOTOPISM, &group));
    OK(plr_ideal_isotopisms(square, square, &ideal));
    OK(plr_paratopism_from_cycles(3, 3, 3, "", "", "", "", &map));

    IS_NULL(plr_formula(20, PLR_METHOD_AUTO, NULL, NULL), "polynomial");
    IS_NULL(plr_polynomial_term(f, 0, NULL, OUT), "exponents");
    IS_NULL(plr_polynomial_term(f, 0, OUT, NULL), "coefficient");
    IS_NULL(plr_polynomial_evaluate(f, "1", NULL, "1", OUT), "columns");
    IS_NULL(plr_listing_size(NULL, OUT, OUT2), "listing");
    IS_NULL(plr_count_fixed(NULL, 0, 1, PLR_METHOD_AUTO, NULL, OUT), "map");
    IS_NULL(plr_generator_next(generator, NULL, 1, OUT), "cells");
    IS_NULL(plr_generator_next(generator, OUT, 1, NULL), "count");
    IS_NULL(plr_rectangle_new(2, 2, 2, NULL, OUT), "cells");
    IS_NULL(plr_rectangle_canonical_form(square, PLR_UNDER_ISOTOPISM, NULL, OUT), "form");
    IS_NULL(plr_rectangle_compare(square, square, PLR_UNDER_ISOTOPISM, PLR_METHOD_AUTO, NULL, NULL, OUT), "count");
    IS_NULL(plr_rectangle_complete(NULL, NULL, OUT), "rectangle");
    IS_NULL(plr_paratopism_then(&map, NULL, OUT), "next");
    IS_NULL(plr_paratopism_inverse(&map, NULL), "result");
    IS_NULL(plr_reader_open(NULL, NULL, NULL, PLR_INPUT_AUTO, OUT), "file");
    IS_NULL(plr_ideal_dimension(NULL, NULL, OUT), "ideal");
    IS_NULL(plr_reproduce(NULL, NULL, NULL), "directory");
    IS_NULL(plr_verify(NULL, 0, NULL, NULL, NULL, OUT), "mismatches");

    INVALID(plr_formula(2, PLR_METHOD_BURNSIDE, NULL, OUT), "choose from");
    INVALID(plr_polynomial_term(f, SIZE_MAX, OUT, OUT2), "no term");
    INVALID(plr_polynomial_evaluate(f, "1", "-1", "1", OUT), "negative");
    INVALID(plr_polynomial_evaluate(f, "1", "1", "\xff", OUT), "UTF-8");
    INVALID(plr_listing_field(listing, 0, 99, OUT), "no column");
    INVALID(plr_listing_render(listing, PLR_FORMAT_SVG, OUT), "choose from");
    INVALID(plr_count_classes(2, 2, 2, unknown, 0, 1, PLR_METHOD_AUTO, NULL, OUT), "PLR_UNDER");
    INVALID(plr_generator_new(2, 2, 2, PLR_UNDER_ISOTOPISM, 0, 4, 0, 0, NULL, OUT), "shard");
    INVALID(plr_generator_next(generator, OUT, SIZE_MAX, OUT2), "length");
    INVALID(plr_rectangle_new(2, 2, 2, clash, OUT), "row 1 holds symbol 1");
    INVALID(plr_rectangle_new(2, 2, 1, cells, OUT), "no symbol 2");
    INVALID(plr_paratopism_apply(&map, square, OUT), "shape");
    INVALID(plr_group_generator(group, 99, OUT), "no generator");
    INVALID(plr_reader_next(reader, OUT, OUT2, NULL), "text:1:");
    INVALID(plr_reader_new("1", NULL, NULL, 99, OUT), "PLR_INPUT");
    INVALID(plr_ideal_export(ideal, 99, OUT), "PLR_EXPORT");
    INVALID(plr_reproduce("blocks,guess", "tables", NULL), "no table");
    INVALID(plr_verify("missing", 0, &unknown, NULL, OUT, OUT2), "PLR_UNDER");
    wrong = map;
    wrong.rows[1] = 200;
    INVALID(plr_paratopism_inverse(&wrong, OUT), "permutation");
    wrong.sides[0] = 255;
    FAILS(plr_paratopism_inverse(&wrong, OUT), PLR_ERROR_LIMIT, "64");
    FAILS(plr_rectangle_new(UINT64_MAX, 2, 2, cells, OUT), PLR_ERROR_LIMIT, "255");
    FAILS(plr_reader_new("1", huge, NULL, PLR_INPUT_AUTO, OUT), PLR_ERROR_LIMIT, "255");
    FAILS(plr_formula(UINT64_MAX, PLR_METHOD_AUTO, NULL, OUT), PLR_ERROR_LIMIT, "22");
    FAILS(plr_ideal_count(UINT64_MAX, UINT64_MAX, 9, 0, 1, OUT), PLR_ERROR_LIMIT, "variables");
    SHORT(plr_rectangle_cells(square, OUT, 3));
    SHORT(plr_generator_next(generator, OUT, 0, OUT2));

    plr_ideal_free(ideal);
    plr_group_free(group);
    plr_reader_free(reader);
    plr_generator_free(generator);
    plr_listing_free(listing);
    plr_polynomial_free(f);
    plr_rectangle_free(square);
}

static void bad_maps_and_searches(void) {
    enum { WIDE = PLR_MAX_SIDE + 1 };
    const uint8_t cells[WIDE] = {1}, images[2] = {0, 1}, twice[2] = {1, 1}, turn[3] = {1, 2, 0};
    const plr_equivalence under = PLR_UNDER_ISOTOPISM;
    plr_rectangle *wide;
    plr_group *group;
    plr_map *map;
    plr_job *stopped;

    OK(plr_rectangle_new(1, WIDE, 1, cells, &wide));
    OK(plr_rectangle_group(wide, under, &group));
    OK(plr_map_new(2, 2, 2, images, images, images, NULL, &map));
    OK(plr_job_new(&stopped));
    OK(plr_job_cancel(stopped));

    IS_NULL(plr_map_new(2, 2, 2, images, NULL, images, NULL, OUT), "on_columns");
    IS_NULL(plr_map_from_cycles(2, 2, 2, "", "", "", NULL, OUT), "on_axes");
    IS_NULL(plr_map_shape(NULL, OUT, NULL, NULL), "map");
    IS_NULL(plr_map_images(map, 0, NULL, 2), "images");
    IS_NULL(plr_map_then(map, NULL, OUT), "next");
    IS_NULL(plr_map_inverse(map, NULL), "result");
    IS_NULL(plr_map_to_text(NULL, OUT), "map");
    IS_NULL(plr_rectangle_canonise(NULL, under, PLR_FORM_DEFAULT, NULL, OUT, OUT2, NULL), "rectangle");
    IS_NULL(plr_rectangle_find_group(wide, under, NULL, NULL), "group");
    IS_NULL(plr_rectangle_find_map(wide, NULL, under, PLR_METHOD_AUTO, NULL, OUT, OUT2), "to");

    INVALID(plr_map_new(2, 2, 2, images, twice, images, NULL, OUT), "permutation");
    INVALID(plr_map_new(2, 2, 1, images, images, images, turn, OUT), "does not keep");
    INVALID(plr_map_images(map, 4, OUT, 3), "no permutation 4");
    INVALID(plr_map_apply(map, wide, OUT), "shape");
    INVALID(plr_group_generator_map(group, 99, OUT), "no generator");
    INVALID(plr_rectangle_canonise(wide, under, 3, NULL, OUT, OUT2, NULL), "PLR_FORM");
    SHORT(plr_map_images(map, 3, OUT, 2));

    FAILS(plr_map_new(256, 2, 2, images, images, images, NULL, OUT), PLR_ERROR_LIMIT, "255");
    FAILS(plr_rectangle_new(1, 1, 256, cells, OUT), PLR_ERROR_LIMIT, "255");
    FAILS(plr_paratopism_from_cycles(1, WIDE, 1, "", "", "", "", OUT), PLR_ERROR_LIMIT, "plr_map");
    FAILS(plr_group_generator(group, 0, OUT), PLR_ERROR_LIMIT, "plr_map");
    FAILS(plr_rectangle_canonical_form(wide, under, OUT, OUT2), PLR_ERROR_LIMIT, "plr_map");
    FAILS(plr_rectangle_compare(wide, wide, under, PLR_METHOD_AUTO, NULL, OUT, OUT2), PLR_ERROR_LIMIT, "plr_map");

    FAILS(plr_rectangle_canonise(wide, under, PLR_FORM_DEFAULT, stopped, OUT, OUT2, NULL), PLR_ERROR_CANCELLED,
          "cancelled");
    FAILS(plr_rectangle_find_group(wide, under, stopped, OUT), PLR_ERROR_CANCELLED, "cancelled");
    FAILS(plr_rectangle_find_map(wide, wide, under, PLR_METHOD_AUTO, stopped, OUT, OUT2), PLR_ERROR_CANCELLED,
          "cancelled");

    plr_job_free(stopped);
    plr_map_free(NULL);
    plr_map_free(map);
    plr_group_free(group);
    plr_rectangle_free(wide);
}

int main(void) {
    plr_job *job;
    plr_counter *counter;
    plr_counts *counts;
    plr_sade_table *table;
    const char *total;

    memset(&canary, 0x5a, sizeof canary);
    OK(plr_job_new(&job));
    OK(plr_job_set_work_dir(job, "work"));
    OK(plr_counter_new(3, 3, 3, &counter));
    OK(plr_counter_run(counter, job, &counts));
    OK(plr_sade_table_build(3, 3, 2, job, &table));

    null_pointers(job, counter, counts, table);
    bad_values(job, counter, counts, table);
    bad_objects();
    bad_maps_and_searches();
    cancel_mid_run(job, PLR_METHOD_SADE);
    cancel_mid_run(job, PLR_METHOD_ROOK);
    for (size_t i = 0; i < sizeof canary; i++) EXPECT(canary.bytes[i] == 0x5a);

    /* After all that, the handles still work. */
    plr_counts_free(counts);
    OK(plr_counter_run(counter, job, &counts));
    OK(plr_counts_total_decimal(counts, &total));
    EXPECT(strcmp(total, "11776") == 0);

    plr_sade_table_free(table);
    plr_counts_free(counts);
    plr_counter_free(counter);
    plr_job_free(job);
    return 0;
}
