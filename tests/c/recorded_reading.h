/* The recorded interface of the reader. It is a part of recorded_abi.c. */
KEEPS(PLR_HEADINGS_AUTO == 0);
KEEPS(PLR_HEADINGS_YES == 1);
KEEPS(PLR_HEADINGS_NO == 2);
TYPE(plr_headings, uint32_t);
FUNCTION(plr_reader_open_table, plr_status, const char *, const uint64_t *, const char *,
         plr_input_format, plr_headings, const char *const *, plr_reader **);
FUNCTION(plr_reader_new_table, plr_status, const char *, const uint64_t *, const char *,
         plr_input_format, plr_headings, const char *const *, plr_reader **);
FUNCTION(plr_reader_name, plr_status, const plr_reader *, size_t, size_t, char **);
FUNCTION(plr_reader_spell, plr_status, const plr_reader *, const plr_rectangle *, char **);
