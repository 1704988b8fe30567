/* The part of the dlopen test on single rectangles. */
#ifndef TESTS_DLOPEN_SYMMETRY_H
#define TESTS_DLOPEN_SYMMETRY_H

#include "loaded.h"

enum { WIDE_ORDER = 67 };

static void expect_cells(const plr_rectangle *rectangle, const uint8_t *expected) {
    uint8_t cells[WIDE_ORDER * WIDE_ORDER];
    OK(CALL(plr_rectangle_cells, rectangle, cells, sizeof cells));
    EXPECT(memcmp(cells, expected, sizeof cells) == 0);
}

static void expect_image(const plr_map *map, const plr_rectangle *rectangle, const uint8_t *expected) {
    plr_rectangle *image;
    OK(CALL(plr_map_apply, map, rectangle, &image));
    expect_cells(image, expected);
    CALL(plr_rectangle_free, image);
}

/* The table of a cyclic group of prime order p has p * p * (p - 1) autotopisms. */
static void wide_symmetries(plr_job *job) {
    uint8_t cells[WIDE_ORDER * WIDE_ORDER];
    plr_rectangle *cyclic, *form;
    plr_map *map, *back;
    plr_group *group;
    const char *order;
    char *count;
    for (size_t at = 0; at < sizeof cells; at++) cells[at] = (at / WIDE_ORDER + at % WIDE_ORDER) % WIDE_ORDER + 1;
    OK(CALL(plr_rectangle_new, WIDE_ORDER, WIDE_ORDER, WIDE_ORDER, cells, &cyclic));

    OK(CALL(plr_rectangle_canonise, cyclic, PLR_UNDER_ISOTOPISM, PLR_FORM_VERSION_2, job, &form, &map, &group));
    OK(CALL(plr_map_inverse, map, &back));
    expect_image(back, form, cells);
    OK(CALL(plr_group_info, group, &order, NULL, NULL));
    EXPECT(strcmp(order, "296274") == 0);
    CALL(plr_map_free, back);
    CALL(plr_map_free, map);
    CALL(plr_group_free, group);

    OK(CALL(plr_rectangle_find_map, form, cyclic, PLR_UNDER_ISOTOPISM, PLR_METHOD_AUTO, job, &count, &map));
    expect_text(count, "296274");
    expect_image(map, form, cells);
    CALL(plr_map_free, map);

    OK(CALL(plr_rectangle_find_group, cyclic, PLR_UNDER_ISOMORPHISM, job, &group));
    OK(CALL(plr_group_info, group, &order, NULL, NULL));
    EXPECT(strcmp(order, "66") == 0);
    OK(CALL(plr_group_generator_map, group, 0, &map));
    expect_image(map, cyclic, cells);
    CALL(plr_map_free, map);
    CALL(plr_group_free, group);
    CALL(plr_rectangle_free, form);
    CALL(plr_rectangle_free, cyclic);
}

static void rectangles_without_a_map(void) {
    plr_rectangle *row, *column;
    plr_map *map;
    char *count;
    OK(CALL(plr_rectangle_parse, "2x2x2:12/..", &row));
    OK(CALL(plr_rectangle_parse, "2x2x2:1./2.", &column));
    OK(CALL(plr_rectangle_canonise, row, PLR_UNDER_ISOTOPISM, PLR_FORM_DEFAULT, NULL, NULL, &map, NULL));
    CALL(plr_map_free, map);
    OK(CALL(plr_rectangle_find_map, row, column, PLR_UNDER_ISOTOPISM, PLR_METHOD_AUTO, NULL, &count, &map));
    expect_text(count, "0");
    EXPECT(map == NULL);
    CALL(plr_rectangle_free, row);
    CALL(plr_rectangle_free, column);
}

static void wide_maps(void) {
    const uint8_t exchange[2] = {1, 0}, transpose[3] = {1, 0, 2};
    uint8_t images[PLR_MAX_RECTANGLE_SIDE];
    plr_map *first, *next, *both;
    uint64_t symbols;
    char *text;
    OK(CALL(plr_map_from_cycles, 2, 2, 255, "", "", "(1 255 100)", "", &first));
    OK(CALL(plr_map_images, first, 2, images, sizeof images));
    EXPECT(images[0] == 254 && images[254] == 99);
    OK(CALL(plr_map_new, 2, 2, 255, exchange, exchange, images, transpose, &next));
    OK(CALL(plr_map_then, first, next, &both));
    OK(CALL(plr_map_shape, both, NULL, NULL, &symbols));
    OK(CALL(plr_map_images, both, 3, images, 3));
    EXPECT(symbols == 255 && memcmp(images, transpose, 3) == 0);
    OK(CALL(plr_map_to_text, both, &text));
    expect_text(text, "rows (1 2) columns (1 2) symbols (1 100 255) parastrophe (1 2)");
    CALL(plr_map_free, first);
    CALL(plr_map_free, next);
    CALL(plr_map_free, both);
}

static void symmetry_calls(plr_job *job) {
    wide_symmetries(job);
    rectangles_without_a_map();
    wide_maps();
}

#endif
