/* The part of the dlopen test on the checks of files. */
#ifndef TESTS_DLOPEN_VERIFY_H
#define TESTS_DLOPEN_VERIFY_H

#include "loaded.h"

static void write_counts(const char *rows) {
    FILE *file = fopen("checked.csv", "w");
    EXPECT(file && fprintf(file, "r,s,n,m,count\n%s", rows) > 0 && fclose(file) == 0);
}

static void verify_calls(void) {
    const char *transpose[4] = {"", "", "", "(1 2)"};
    const char *incomplete[4] = {"", NULL, "", ""};
    const plr_equivalence under = PLR_UNDER_ISOTOPISM;
    plr_tally tally = {0};
    char *text;

    /* There are 6 symmetric Latin squares of order 3. */
    write_counts("3,3,3,9,6\n");
    OK(CALL(plr_verify_file, "checked.csv", 0, 1, NULL, transpose, NULL, &text, NULL, &tally));
    expect_text(text, "");
    EXPECT(tally.recomputed == 1 && tally.by_default_method == 0 && tally.screened == 0);
    EXPECT(CALL(plr_verify_file, "checked.csv", 0, 0, &under, transpose, NULL, &text, NULL, NULL) ==
           PLR_ERROR_INVALID_INPUT);
    EXPECT(CALL(plr_verify_file, "checked.csv", 0, 0, NULL, incomplete, NULL, &text, NULL, NULL) ==
           PLR_ERROR_NULL);

    /* No method reaches the second value, so only the strict check fails. */
    write_counts("3,3,3,9,1\n99,99,99,5000,7\n");
    OK(CALL(plr_verify_file, "checked.csv", 0, 0, &under, NULL, NULL, &text, NULL, &tally));
    expect_text(text, "");
    EXPECT(tally.recomputed == 1 && tally.unchecked == 1);
    OK(CALL(plr_verify_file, "checked.csv", 0, 1, &under, NULL, NULL, &text, NULL, NULL));
    EXPECT(strstr(text, "1 of the 2 values"));
    CALL(plr_string_free, text);
}

#endif
