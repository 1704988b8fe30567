/**
 * libplr: exact enumeration of partial Latin rectangles.
 *
 * - A function that can fail returns a plr_status, and plr_last_error() explains a failure.
 * - Outputs are written only on success. A pointer may be NULL only where its comment says so.
 * - Every function may be called from several threads at once, on the same handles too. Only
 *   releasing a handle must wait until no other call is using it.
 * - The library never prints and installs no signal handler.
 * - Nothing here changes or goes in a later release.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#ifndef PLR_H
#define PLR_H

/* Generated from src/ffi by cbindgen. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/**
 * The most rows, and the most columns, of a board. A board is a 0/1 matrix held in a uint64_t
 * mask: the cell in row i and column j, counted from 0, is bit 8 * i + j.
 */
#define PLR_MAX_BOARD_SIDE 8

/**
 * The limbs of each number in a plr_sade_entry. No table needs more.
 */
#define PLR_SADE_LIMBS 8

/**
 * The major version of this header, which is also the number in the SONAME.
 */
#define PLR_VERSION_MAJOR 1

/**
 * The minor version of this header. It grows when the interface does.
 */
#define PLR_VERSION_MINOR 0

/**
 * The patch version of this header.
 */
#define PLR_VERSION_PATCH 0

/**
 * A request for the numbers of partial Latin rectangles of one shape, by weight.
 * Its settings are checked against each other when it runs.
 */
typedef struct plr_counter plr_counter;

/**
 * Exact counts for one shape and a range of weights. It never changes.
 */
typedef struct plr_counts plr_counts;

/**
 * Threads, memory budget, work directory, callbacks and cancellation. No setting changes a result.
 * A call reads the settings when it starts. Wherever a job is read, NULL means the defaults.
 */
typedef struct plr_job plr_job;

/**
 * A level of Sade's method, mapped from its file. Level k describes the rectangles with k rows.
 * Their boards have a row for each column of the rectangle, and a column for each symbol.
 */
typedef struct plr_sade_table plr_sade_table;

/**
 * The outcome of a call: PLR_OK, or a failure that plr_last_error() explains.
 * Later releases may add codes, so treat any other value as a failure.
 */
typedef int32_t plr_status;

/**
 * A set of CPU instructions: one of the PLR_BACKEND constants. All give the same results.
 */
typedef uint32_t plr_backend;

/**
 * A way to count: one of the PLR_METHOD constants. All give the same numbers.
 */
typedef uint32_t plr_method;

/**
 * The expected cost of a count, to within a factor of about three. The layout is fixed.
 */
typedef struct plr_estimate {
  /**
   * The wall-clock time on the job's threads.
   */
  double seconds;
  /**
   * The peak memory in bytes.
   */
  uint64_t memory;
  /**
   * The peak disk space in bytes.
   */
  uint64_t disk;
  /**
   * The method that would run. Never PLR_METHOD_AUTO.
   */
  plr_method method;
} plr_estimate;

/**
 * A way to write counts: one of the PLR_FORMAT constants.
 */
typedef uint32_t plr_format;

/**
 * Hears that `done` of the `total` units of a stage are finished. `stage` is UTF-8, and is valid
 * during the call. The callback may use the library, and must return: no longjmp, no exception.
 */
typedef void (*plr_progress_callback)(void *user_data,
                                      const char *stage,
                                      uint64_t done,
                                      uint64_t total);

/**
 * Hears of an event such as a damaged table being rebuilt. The rules are as for progress.
 */
typedef void (*plr_note_callback)(void *user_data, const char *note);

/**
 * What a table holds. The layout is fixed.
 */
typedef struct plr_sade_info {
  /**
   * The number of entries.
   */
  uint64_t entry_count;
  /**
   * The length of the file in bytes.
   */
  uint64_t file_size;
  /**
   * The version of the file's layout.
   */
  uint32_t format_version;
  /**
   * The version of the canonical form behind its Sade numbers.
   */
  uint32_t labeller_version;
  /**
   * The rows of its boards.
   */
  uint32_t rows;
  /**
   * The columns of its boards.
   */
  uint32_t columns;
  /**
   * The rows of the rectangles that it describes.
   */
  uint32_t level;
  /**
   * The greatest weight of its boards.
   */
  uint32_t max_weight;
} plr_sade_info;

/**
 * A class of boards at one level. Limbs come least significant first. The layout is fixed.
 */
typedef struct plr_sade_entry {
  /**
   * The mask of the canonical board.
   */
  uint64_t sade_number;
  /**
   * The order of its automorphism group.
   */
  uint64_t automorphisms;
  /**
   * 1 if one stored entry stands for this class and for that of its transpose, and otherwise 0.
   */
  uint64_t shared_with_transpose;
  /**
   * The number of rectangles that have exactly this board.
   */
  uint64_t rectangles[PLR_SADE_LIMBS];
  /**
   * The Sade multiplier: the number of rectangles that have any board of this class.
   */
  uint64_t multiplier[PLR_SADE_LIMBS];
} plr_sade_entry;

/**
 * The method of least estimated cost.
 */
#define PLR_METHOD_AUTO 0

/**
 * Sade's method, for shapes whose two smallest sides are at most 8.
 */
#define PLR_METHOD_SADE 1

/**
 * The rook sum, for shapes whose two smallest sides have a product of at most 64.
 */
#define PLR_METHOD_ROOK 2

/**
 * Visits every rectangle. An oracle for small shapes.
 */
#define PLR_METHOD_BACKTRACK 3

/**
 * Aligned columns, ending in the total.
 */
#define PLR_FORMAT_TABLE 0

/**
 * The tab-separated columns r, s, n, m and count, under one header line.
 */
#define PLR_FORMAT_TSV 1

/**
 * The same columns, separated by commas.
 */
#define PLR_FORMAT_CSV 2

/**
 * One JSON object, with the counts as decimal strings.
 */
#define PLR_FORMAT_JSON 3

/**
 * A LaTeX tabular.
 */
#define PLR_FORMAT_LATEX 4

/**
 * An OEIS b-file.
 */
#define PLR_FORMAT_BFILE 5

/**
 * A plot by weight, on a logarithmic scale.
 */
#define PLR_FORMAT_SVG 6

/**
 * Success.
 */
#define PLR_OK 0

/**
 * An argument or an input file is not what the call takes.
 */
#define PLR_ERROR_INVALID_INPUT 1

/**
 * The request is past a limit of size, time, memory or disk.
 */
#define PLR_ERROR_LIMIT 2

/**
 * The operating system failed a read or a write.
 */
#define PLR_ERROR_IO 3

/**
 * A stored file is truncated or altered.
 */
#define PLR_ERROR_DAMAGED 4

/**
 * The job was cancelled.
 */
#define PLR_ERROR_CANCELLED 5

/**
 * A check inside the library failed: a bug or faulty hardware. Handles remain usable.
 */
#define PLR_ERROR_INTERNAL 6

/**
 * A pointer that must not be NULL was NULL.
 */
#define PLR_ERROR_NULL 7

/**
 * A buffer is too small for the result.
 */
#define PLR_ERROR_SHORT_BUFFER 8

/**
 * The back end that the environment variable PLR_BACKEND names when the library first needs one,
 * or else the fastest.
 */
#define PLR_BACKEND_AUTO 0

/**
 * Any CPU.
 */
#define PLR_BACKEND_PORTABLE 1

/**
 * x86-64 with AVX2, FMA and BMI2.
 */
#define PLR_BACKEND_AVX2 2

/**
 * x86-64 with AVX-512 F, BW, DQ and VL.
 */
#define PLR_BACKEND_AVX512 3

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Gives a board's Sade number, which is the mask of its canonical form under permutations of the
 * rows and of the columns, and the order of its automorphism group. Sade numbers are the same in
 * every release. Either output may be NULL.
 */
plr_status plr_board_label(plr_backend backend,
                           size_t rows,
                           size_t columns,
                           uint64_t mask,
                           uint64_t *sade_number,
                           uint64_t *automorphisms);

/**
 * As plr_board_label(), for `count` boards, and many times faster for each. The arrays have
 * `count` items and must not overlap. `automorphisms` may be NULL.
 */
plr_status plr_board_label_batch(plr_backend backend,
                                 size_t rows,
                                 size_t columns,
                                 const uint64_t *masks,
                                 size_t count,
                                 uint64_t *sade_numbers,
                                 uint64_t *automorphisms);

/**
 * As plr_board_label(), with the permutations: cell (i, j) of the canonical board is cell
 * (row_order[i], column_order[j]) of the given one. The two arrays have `rows` and `columns`
 * items. Any of the outputs may be NULL.
 */
plr_status plr_board_labelling(size_t rows,
                               size_t columns,
                               uint64_t mask,
                               uint64_t *sade_number,
                               uint64_t *automorphisms,
                               uint8_t *row_order,
                               uint8_t *column_order);

/**
 * Writes the rook polynomial: item k is the number of ways to put k rooks on the board's cells
 * with no two in a line. It has min(rows, columns) + 1 items.
 */
plr_status plr_board_rook_polynomial(size_t rows,
                                     size_t columns,
                                     uint64_t mask,
                                     uint64_t *coefficients,
                                     size_t capacity);

/**
 * Counts every weight of a shape by the cheapest method. `job` may be NULL.
 * Release the result with plr_counts_free().
 */
plr_status plr_count(uint64_t rows,
                     uint64_t columns,
                     uint64_t symbols,
                     const struct plr_job *job,
                     struct plr_counts **counts);

/**
 * Makes a request for every weight of a shape, by PLR_METHOD_AUTO.
 * Release it with plr_counter_free().
 */
plr_status plr_counter_new(uint64_t rows,
                           uint64_t columns,
                           uint64_t symbols,
                           struct plr_counter **counter);

/**
 * Releases a request that no call is using. NULL is ignored.
 */
void plr_counter_free(struct plr_counter *counter);

/**
 * Asks only for the weights from `first` to `last`, both included. Those that no rectangle can
 * have are left out; if that leaves none, the answer is the count 0 for `first`.
 */
plr_status plr_counter_set_weights(struct plr_counter *counter, uint64_t first, uint64_t last);

/**
 * Sets the method.
 */
plr_status plr_counter_set_method(struct plr_counter *counter, plr_method method);

/**
 * Keeps the side of this length off the board. By default that is the largest, which is fastest.
 * Another gives the same counts from different boards, and so checks them.
 */
plr_status plr_counter_set_third_side(struct plr_counter *counter, uint64_t length);

/**
 * Counts. A request that is out of reach fails at once with PLR_ERROR_LIMIT. `job` may be NULL.
 * Release the result with plr_counts_free().
 */
plr_status plr_counter_run(const struct plr_counter *counter,
                           const struct plr_job *job,
                           struct plr_counts **counts);

/**
 * Does part `index` of `count`, numbered from 0, by the rook sum. The part is left in the job's
 * work directory, for plr_merge_shards().
 */
plr_status plr_counter_run_shard(const struct plr_counter *counter,
                                 uint64_t index,
                                 uint64_t count,
                                 const struct plr_job *job);

/**
 * Estimates plr_counter_run() from a sample that takes a few seconds at most. `job` may be NULL.
 */
plr_status plr_counter_estimate(const struct plr_counter *counter,
                                const struct plr_job *job,
                                struct plr_estimate *estimate);

/**
 * Estimates plr_counter_run_shard(). `job` may be NULL.
 */
plr_status plr_counter_estimate_shard(const struct plr_counter *counter,
                                      uint64_t index,
                                      uint64_t count,
                                      const struct plr_job *job,
                                      struct plr_estimate *estimate);

/**
 * Adds up the shards in `count` work directories or shard files. Fails unless they are exactly
 * the shards of one count; the message then names each fault. Release the result with
 * plr_counts_free().
 */
plr_status plr_merge_shards(const char *const *paths, size_t count, struct plr_counts **counts);

/**
 * Releases counts, and with them all text and limbs borrowed from them. NULL is ignored.
 */
void plr_counts_free(struct plr_counts *counts);

/**
 * Gives the sides, in the order in which they were asked for. Any of the outputs may be NULL.
 */
plr_status plr_counts_shape(const struct plr_counts *counts,
                            uint64_t *rows,
                            uint64_t *columns,
                            uint64_t *symbols);

/**
 * Gives the least and the greatest weight that was counted. Either output may be NULL.
 */
plr_status plr_counts_weights(const struct plr_counts *counts, uint64_t *first, uint64_t *last);

/**
 * Lends the count of one weight in decimal, until `counts` is released.
 */
plr_status plr_counts_decimal(const struct plr_counts *counts, uint64_t weight, const char **text);

/**
 * Lends the count of one weight as 64-bit limbs, least significant first, until `counts` is
 * released. There is at least one. For GMP: mpz_import(z, count, -1, 8, 0, 0, limbs).
 */
plr_status plr_counts_limbs(const struct plr_counts *counts,
                            uint64_t weight,
                            const uint64_t **limbs,
                            size_t *count);

/**
 * As plr_counts_decimal(), for the sum over the weights that were counted.
 */
plr_status plr_counts_total_decimal(const struct plr_counts *counts, const char **text);

/**
 * As plr_counts_limbs(), for the sum over the weights that were counted.
 */
plr_status plr_counts_total_limbs(const struct plr_counts *counts,
                                  const uint64_t **limbs,
                                  size_t *count);

/**
 * Writes the counts as the program prints them. Release the text with plr_string_free().
 */
plr_status plr_counts_render(const struct plr_counts *counts, plr_format format, char **text);

/**
 * Releases text from plr_counts_render(), whose length must be unchanged. NULL is ignored.
 */
void plr_string_free(char *text);

/**
 * Writes a number of at most 1048576 limbs, least significant first, as a decimal C string.
 * A capacity of 20 * count + 2 bytes is always enough.
 */
plr_status plr_limbs_to_decimal(const uint64_t *limbs, size_t count, char *text, size_t capacity);

/**
 * Makes a job with a thread for each core, three quarters of the available memory, and no work
 * directory. Release it with plr_job_free().
 */
plr_status plr_job_new(struct plr_job **job);

/**
 * Releases a job that no call is using. NULL is ignored.
 */
void plr_job_free(struct plr_job *job);

/**
 * Sets the number of worker threads. 0 means one for each core. A run refuses more than 4096.
 */
plr_status plr_job_set_threads(struct plr_job *job, size_t threads);

/**
 * Sets the memory budget. Data beyond it goes to disk. A run refuses less than 1 MiB a thread.
 */
plr_status plr_job_set_memory(struct plr_job *job, uint64_t bytes);

/**
 * Keeps tables and checkpoints in `directory`, and resumes from them. The path is copied.
 */
plr_status plr_job_set_work_dir(struct plr_job *job, const char *directory);

/**
 * Sets the CPU back end. Fails if this CPU lacks it.
 */
plr_status plr_job_set_backend(struct plr_job *job, plr_backend backend);

/**
 * Sets the callback for progress, or removes it if NULL. It runs on the thread that made the call
 * being reported, at the start and end of each stage and about ten times a second.
 */
plr_status plr_job_set_progress_callback(struct plr_job *job,
                                         plr_progress_callback callback,
                                         void *user_data);

/**
 * Sets the callback for notes, or removes it if NULL. It runs on the thread that made the call.
 */
plr_status plr_job_set_note_callback(struct plr_job *job,
                                     plr_note_callback callback,
                                     void *user_data);

/**
 * Makes the calls that use this job, now or later, fail with PLR_ERROR_CANCELLED. With a job that
 * is not NULL, it is safe in any thread, in a callback and in a signal handler.
 */
plr_status plr_job_cancel(struct plr_job *job);

/**
 * Undoes plr_job_cancel(), so that the job can run again. Call it once the cancelled calls return.
 */
plr_status plr_job_reset(struct plr_job *job);

/**
 * The cause and the remedy of this thread's latest failure, in UTF-8, or "" if there was none.
 * Never NULL. The text is valid until the next failure on this thread.
 */
const char *plr_last_error(void);

/**
 * Opens a table file, and checks its header and length. The file must not be changed in place
 * while it is open. Release the table with plr_sade_table_free().
 */
plr_status plr_sade_table_open(const char *file, struct plr_sade_table **table);

/**
 * Builds the levels up to `level`, at most 64, in the job's work directory, and opens the last.
 * Levels already there are reused. Release the table with plr_sade_table_free().
 */
plr_status plr_sade_table_build(size_t rows,
                                size_t columns,
                                uint32_t level,
                                const struct plr_job *job,
                                struct plr_sade_table **table);

/**
 * Releases a table that no call is using. NULL is ignored.
 */
void plr_sade_table_free(struct plr_sade_table *table);

/**
 * Describes a table.
 */
plr_status plr_sade_table_info(const struct plr_sade_table *table, struct plr_sade_info *info);

/**
 * Checks the whole file, and fails with PLR_ERROR_DAMAGED if any of it is wrong. Other reads check
 * only the part that they rely on. `job` may be NULL.
 */
plr_status plr_sade_table_verify(const struct plr_sade_table *table, const struct plr_job *job);

/**
 * Finds the class of a board with the table's sides, in any labelling. Its multiplier is 0 if a
 * line has more cells than the level. Any other board heavier than the table's is an error.
 */
plr_status plr_sade_table_lookup(const struct plr_sade_table *table,
                                 uint64_t mask,
                                 struct plr_sade_entry *entry);

/**
 * Reads entries in order of Sade number, from position `first`, counted from 0. `count` gets how
 * many were written: at most `capacity` and at most 4096, and 0 only past the last entry.
 */
plr_status plr_sade_table_read(const struct plr_sade_table *table,
                               uint64_t first,
                               struct plr_sade_entry *entries,
                               size_t capacity,
                               size_t *count);

/**
 * The version of the library that is running, such as "1.0.0". The text is static.
 */
const char *plr_version(void);

/**
 * The version of the library that is running, as 1000000 * major + 1000 * minor + patch.
 */
uint32_t plr_version_number(void);

/**
 * Gives the back end that `backend` stands for, which is never PLR_BACKEND_AUTO.
 * Fails with PLR_ERROR_INVALID_INPUT if this CPU lacks it.
 */
plr_status plr_backend_resolve(plr_backend backend, plr_backend *resolved);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PLR_H */
