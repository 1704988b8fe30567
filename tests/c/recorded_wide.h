/* The recorded interface of wide boards. It is a part of recorded_abi.c. */

KEEPS(PLR_MAX_WIDE_BOARD_SIDE == 16);
KEEPS(PLR_WIDE_LIMBS == 14);

FIELD(plr_wide_mask, rows, 0, uint16_t (*)[16]);
KEEPS(sizeof(plr_wide_mask) == 32);

FIELD(plr_wide_order, low, 0, uint64_t *);
FIELD(plr_wide_order, high, 8, uint64_t *);
KEEPS(sizeof(plr_wide_order) == 16);

FIELD(plr_wide_entry, board, 0, plr_wide_mask *);
FIELD(plr_wide_entry, automorphisms, 32, plr_wide_order *);
FIELD(plr_wide_entry, shared_with_transpose, 48, uint64_t *);
FIELD(plr_wide_entry, rectangles, 56, uint64_t (*)[14]);
FIELD(plr_wide_entry, multiplier, 168, uint64_t (*)[14]);
KEEPS(sizeof(plr_wide_entry) == 280);

FUNCTION(plr_wide_board_label, plr_status, plr_backend, size_t, size_t, plr_wide_mask,
         plr_wide_mask *, plr_wide_order *);
FUNCTION(plr_wide_board_label_batch, plr_status, plr_backend, size_t, size_t, const plr_wide_mask *,
         size_t, plr_wide_mask *, plr_wide_order *);
FUNCTION(plr_wide_board_labelling, plr_status, size_t, size_t, plr_wide_mask, plr_wide_mask *,
         plr_wide_order *, uint8_t *, uint8_t *);
FUNCTION(plr_sade_table_build_full, plr_status, size_t, size_t, uint32_t, uint32_t, const plr_job *,
         plr_sade_table **);
FUNCTION(plr_sade_table_build_shard, plr_status, size_t, size_t, uint32_t, uint32_t, uint64_t,
         uint64_t, const plr_job *);
FUNCTION(plr_sade_table_merge, plr_status, const char *const *, size_t, const plr_job *,
         plr_sade_table **);
FUNCTION(plr_sade_table_min_weight, plr_status, const plr_sade_table *, uint32_t *);
FUNCTION(plr_sade_table_lookup_wide, plr_status, const plr_sade_table *, plr_wide_mask,
         plr_wide_entry *);
FUNCTION(plr_sade_table_lookup_wide_rectangle, plr_status, const plr_sade_table *,
         const plr_rectangle *, plr_wide_entry *);
FUNCTION(plr_sade_table_read_wide, plr_status, const plr_sade_table *, uint64_t, plr_wide_entry *,
         size_t, size_t *);
