/* The recorded interface of the checks of files. It is a part of recorded_abi.c. */
FIELD(plr_tally, recomputed, 0, uint64_t *);
FIELD(plr_tally, by_default_method, 8, uint64_t *);
FIELD(plr_tally, screened, 16, uint64_t *);
FIELD(plr_tally, unchecked, 24, uint64_t *);
KEEPS(sizeof(plr_tally) == 32);
FUNCTION(plr_verify_file, plr_status, const char *, uint32_t, uint32_t, const plr_equivalence *,
         const char *const *, const plr_job *, char **, plr_listing **, plr_tally *);
