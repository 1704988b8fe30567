/* The released interface. If the header stops matching it, this file does not compile.
 * Add to it with each new item. Never change or remove a line. */
#include <plr.h>

#define KEEPS(condition) _Static_assert(condition, #condition)
#define HAS_TYPE(value, ...) KEEPS(_Generic(value, __VA_ARGS__: 1, default: 0))
#define TYPE(name, ...) HAS_TYPE((name)0, __VA_ARGS__)
#define OPAQUE(name) HAS_TYPE((name *)0, struct name *)
#define FUNCTION(name, result, ...) HAS_TYPE(&name, result (*)(__VA_ARGS__))
#define FIELD(record, name, offset, ...)   \
    KEEPS(offsetof(record, name) == offset); \
    HAS_TYPE(&((record *)0)->name, __VA_ARGS__)

KEEPS(PLR_MAX_BOARD_SIDE == 8);
KEEPS(PLR_SADE_LIMBS == 8);
KEEPS(PLR_VERSION_MAJOR == 1);
KEEPS(PLR_METHOD_AUTO == 0);
KEEPS(PLR_METHOD_SADE == 1);
KEEPS(PLR_METHOD_ROOK == 2);
KEEPS(PLR_METHOD_BACKTRACK == 3);
KEEPS(PLR_FORMAT_TABLE == 0);
KEEPS(PLR_FORMAT_TSV == 1);
KEEPS(PLR_FORMAT_CSV == 2);
KEEPS(PLR_FORMAT_JSON == 3);
KEEPS(PLR_FORMAT_LATEX == 4);
KEEPS(PLR_FORMAT_BFILE == 5);
KEEPS(PLR_FORMAT_SVG == 6);
KEEPS(PLR_OK == 0);
KEEPS(PLR_ERROR_INVALID_INPUT == 1);
KEEPS(PLR_ERROR_LIMIT == 2);
KEEPS(PLR_ERROR_IO == 3);
KEEPS(PLR_ERROR_DAMAGED == 4);
KEEPS(PLR_ERROR_CANCELLED == 5);
KEEPS(PLR_ERROR_INTERNAL == 6);
KEEPS(PLR_ERROR_NULL == 7);
KEEPS(PLR_ERROR_SHORT_BUFFER == 8);
KEEPS(PLR_BACKEND_AUTO == 0);
KEEPS(PLR_BACKEND_PORTABLE == 1);
KEEPS(PLR_BACKEND_AVX2 == 2);
KEEPS(PLR_BACKEND_AVX512 == 3);

OPAQUE(plr_counter);
OPAQUE(plr_counts);
OPAQUE(plr_job);
OPAQUE(plr_sade_table);
TYPE(plr_status, int32_t);
TYPE(plr_backend, uint32_t);
TYPE(plr_method, uint32_t);
TYPE(plr_format, uint32_t);
TYPE(plr_progress_callback, void (*)(void *, const char *, uint64_t, uint64_t));
TYPE(plr_note_callback, void (*)(void *, const char *));

FIELD(plr_estimate, seconds, 0, double *);
FIELD(plr_estimate, memory, 8, uint64_t *);
FIELD(plr_estimate, disk, 16, uint64_t *);
FIELD(plr_estimate, method, 24, plr_method *);
KEEPS(sizeof(plr_estimate) == 32);

FIELD(plr_sade_info, entry_count, 0, uint64_t *);
FIELD(plr_sade_info, file_size, 8, uint64_t *);
FIELD(plr_sade_info, format_version, 16, uint32_t *);
FIELD(plr_sade_info, labeller_version, 20, uint32_t *);
FIELD(plr_sade_info, rows, 24, uint32_t *);
FIELD(plr_sade_info, columns, 28, uint32_t *);
FIELD(plr_sade_info, level, 32, uint32_t *);
FIELD(plr_sade_info, max_weight, 36, uint32_t *);
KEEPS(sizeof(plr_sade_info) == 40);

FIELD(plr_sade_entry, sade_number, 0, uint64_t *);
FIELD(plr_sade_entry, automorphisms, 8, uint64_t *);
FIELD(plr_sade_entry, shared_with_transpose, 16, uint64_t *);
FIELD(plr_sade_entry, rectangles, 24, uint64_t (*)[8]);
FIELD(plr_sade_entry, multiplier, 88, uint64_t (*)[8]);
KEEPS(sizeof(plr_sade_entry) == 152);

FUNCTION(plr_board_label, plr_status, plr_backend, size_t, size_t, uint64_t, uint64_t *,
         uint64_t *);
FUNCTION(plr_board_label_batch, plr_status, plr_backend, size_t, size_t, const uint64_t *,
         size_t, uint64_t *, uint64_t *);
FUNCTION(plr_board_labelling, plr_status, size_t, size_t, uint64_t, uint64_t *, uint64_t *,
         uint8_t *, uint8_t *);
FUNCTION(plr_board_rook_polynomial, plr_status, size_t, size_t, uint64_t, uint64_t *, size_t);
FUNCTION(plr_count, plr_status, uint64_t, uint64_t, uint64_t, const plr_job *, plr_counts **);
FUNCTION(plr_counter_new, plr_status, uint64_t, uint64_t, uint64_t, plr_counter **);
FUNCTION(plr_counter_free, void, plr_counter *);
FUNCTION(plr_counter_set_weights, plr_status, plr_counter *, uint64_t, uint64_t);
FUNCTION(plr_counter_set_method, plr_status, plr_counter *, plr_method);
FUNCTION(plr_counter_set_third_side, plr_status, plr_counter *, uint64_t);
FUNCTION(plr_counter_run, plr_status, const plr_counter *, const plr_job *, plr_counts **);
FUNCTION(plr_counter_run_shard, plr_status, const plr_counter *, uint64_t, uint64_t,
         const plr_job *);
FUNCTION(plr_counter_estimate, plr_status, const plr_counter *, const plr_job *, plr_estimate *);
FUNCTION(plr_counter_estimate_shard, plr_status, const plr_counter *, uint64_t, uint64_t,
         const plr_job *, plr_estimate *);
FUNCTION(plr_merge_shards, plr_status, const char *const *, size_t, plr_counts **);
FUNCTION(plr_counts_free, void, plr_counts *);
FUNCTION(plr_counts_shape, plr_status, const plr_counts *, uint64_t *, uint64_t *, uint64_t *);
FUNCTION(plr_counts_weights, plr_status, const plr_counts *, uint64_t *, uint64_t *);
FUNCTION(plr_counts_decimal, plr_status, const plr_counts *, uint64_t, const char **);
FUNCTION(plr_counts_limbs, plr_status, const plr_counts *, uint64_t, const uint64_t **, size_t *);
FUNCTION(plr_counts_total_decimal, plr_status, const plr_counts *, const char **);
FUNCTION(plr_counts_total_limbs, plr_status, const plr_counts *, const uint64_t **, size_t *);
FUNCTION(plr_counts_render, plr_status, const plr_counts *, plr_format, char **);
FUNCTION(plr_string_free, void, char *);
FUNCTION(plr_limbs_to_decimal, plr_status, const uint64_t *, size_t, char *, size_t);
FUNCTION(plr_job_new, plr_status, plr_job **);
FUNCTION(plr_job_free, void, plr_job *);
FUNCTION(plr_job_set_threads, plr_status, plr_job *, size_t);
FUNCTION(plr_job_set_memory, plr_status, plr_job *, uint64_t);
FUNCTION(plr_job_set_work_dir, plr_status, plr_job *, const char *);
FUNCTION(plr_job_set_backend, plr_status, plr_job *, plr_backend);
FUNCTION(plr_job_set_progress_callback, plr_status, plr_job *, plr_progress_callback, void *);
FUNCTION(plr_job_set_note_callback, plr_status, plr_job *, plr_note_callback, void *);
FUNCTION(plr_job_cancel, plr_status, plr_job *);
FUNCTION(plr_job_reset, plr_status, plr_job *);
FUNCTION(plr_last_error, const char *, void);
FUNCTION(plr_sade_table_open, plr_status, const char *, plr_sade_table **);
FUNCTION(plr_sade_table_build, plr_status, size_t, size_t, uint32_t, const plr_job *,
         plr_sade_table **);
FUNCTION(plr_sade_table_free, void, plr_sade_table *);
FUNCTION(plr_sade_table_info, plr_status, const plr_sade_table *, plr_sade_info *);
FUNCTION(plr_sade_table_verify, plr_status, const plr_sade_table *, const plr_job *);
FUNCTION(plr_sade_table_lookup, plr_status, const plr_sade_table *, uint64_t, plr_sade_entry *);
FUNCTION(plr_sade_table_read, plr_status, const plr_sade_table *, uint64_t, plr_sade_entry *,
         size_t, size_t *);
FUNCTION(plr_version, const char *, void);
FUNCTION(plr_version_number, uint32_t, void);
FUNCTION(plr_backend_resolve, plr_status, plr_backend, plr_backend *);
