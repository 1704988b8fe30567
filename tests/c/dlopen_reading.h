/* The part of the dlopen test on the reader. */
#ifndef TESTS_DLOPEN_READING_H
#define TESTS_DLOPEN_READING_H

#include "loaded.h"

/* Reads the next rectangle, and checks it in the names of the text. */
static void expect_spelt(plr_reader *reader, const char *expected) {
    plr_rectangle *rectangle;
    char *text;
    OK(CALL(plr_reader_next, reader, &rectangle, NULL, NULL));
    OK(CALL(plr_reader_spell, reader, rectangle, &text));
    expect_text(text, expected);
    CALL(plr_rectangle_free, rectangle);
}

static void reading_calls(plr_job *job) {
    const char *fields[3] = {"cow", "week", "diet"};
    const char *trial = "diet,week,cow\nrye,1,Bess\nhay,2,Bess\nhay,1,Daisy\nrye,2,Daisy\n";
    plr_reader *reader;
    char *name;
    FILE *file = fopen("labelled.txt", "w");
    (void)job;
    EXPECT(file && fputs(". 1 2\n1 2 .\n2 . 1\n", file) >= 0 && fclose(file) == 0);

    OK(CALL(plr_reader_open_table, "labelled.txt", NULL, NULL, PLR_INPUT_AUTO, PLR_HEADINGS_YES,
            NULL, &reader));
    expect_spelt(reader, "shape 2x2x2\n2 .\n. 1");
    CALL(plr_reader_free, reader);

    OK(CALL(plr_reader_new_table, trial, NULL, NULL, PLR_INPUT_AUTO, PLR_HEADINGS_AUTO, fields,
            &reader));
    EXPECT(CALL(plr_reader_name, reader, 0, 0, &name) != PLR_OK);
    expect_spelt(reader, "rye hay\nhay rye");
    OK(CALL(plr_reader_name, reader, 0, 1, &name));
    expect_text(name, "Daisy");
    EXPECT(CALL(plr_reader_name, reader, 2, 2, &name) != PLR_OK);
    CALL(plr_reader_free, reader);
}

#endif
