/* The recorded interface of long sums. It is a part of recorded_abi.c. */
KEEPS(PLR_METHOD_SIGNED == 9);
OPAQUE(plr_task);
OPAQUE(plr_board_polynomials);
FUNCTION(plr_counter_estimate_beyond_limits, plr_status, const plr_counter *, uint64_t, uint64_t,
         const plr_job *, plr_estimate *);
FUNCTION(plr_task_classes, plr_status, uint64_t, uint64_t, uint64_t, plr_equivalence, uint64_t, uint64_t,
         plr_method, plr_task **);
FUNCTION(plr_task_classes_unbounded, plr_status, uint64_t, plr_equivalence, plr_method, plr_task **);
FUNCTION(plr_task_fixed, plr_status, const plr_paratopism *, uint64_t, uint64_t, plr_task **);
FUNCTION(plr_task_formula, plr_status, uint64_t, plr_method, plr_task **);
FUNCTION(plr_task_board_formula, plr_status, uint64_t, uint64_t, uint64_t, uint64_t, plr_task **);
FUNCTION(plr_task_free, void, plr_task *);
FUNCTION(plr_task_run_shard, plr_status, const plr_task *, uint64_t, uint64_t, const plr_job *);
FUNCTION(plr_task_estimate, plr_status, const plr_task *, uint64_t, uint64_t, const plr_job *,
         plr_estimate *);
FUNCTION(plr_merge, plr_status, const char *const *, size_t, const plr_job *, plr_counts **,
         plr_polynomial **, plr_board_polynomials **);
FUNCTION(plr_board_formula, plr_status, uint64_t, uint64_t, uint64_t, uint64_t, const plr_job *,
         plr_board_polynomials **);
FUNCTION(plr_board_polynomials_free, void, plr_board_polynomials *);
FUNCTION(plr_board_polynomials_coefficient, plr_status, const plr_board_polynomials *, uint64_t, uint64_t,
         char **);
FUNCTION(plr_board_polynomials_render, plr_status, const plr_board_polynomials *, plr_format, char **);
