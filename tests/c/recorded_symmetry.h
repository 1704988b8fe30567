/* The recorded interface of single rectangles. It is a part of recorded_abi.c. */
KEEPS(PLR_MAX_RECTANGLE_SIDE == 255);
KEEPS(PLR_FORM_DEFAULT == 0);
KEEPS(PLR_FORM_VERSION_1 == 1);
KEEPS(PLR_FORM_VERSION_2 == 2);
TYPE(plr_form_version, uint32_t);
OPAQUE(plr_map);
FUNCTION(plr_map_new, plr_status, uint64_t, uint64_t, uint64_t, const uint8_t *, const uint8_t *,
         const uint8_t *, const uint8_t *, plr_map **);
FUNCTION(plr_map_from_cycles, plr_status, uint64_t, uint64_t, uint64_t, const char *, const char *,
         const char *, const char *, plr_map **);
FUNCTION(plr_map_free, void, plr_map *);
FUNCTION(plr_map_shape, plr_status, const plr_map *, uint64_t *, uint64_t *, uint64_t *);
FUNCTION(plr_map_images, plr_status, const plr_map *, size_t, uint8_t *, size_t);
FUNCTION(plr_map_then, plr_status, const plr_map *, const plr_map *, plr_map **);
FUNCTION(plr_map_inverse, plr_status, const plr_map *, plr_map **);
FUNCTION(plr_map_apply, plr_status, const plr_map *, const plr_rectangle *, plr_rectangle **);
FUNCTION(plr_map_to_text, plr_status, const plr_map *, char **);
FUNCTION(plr_rectangle_canonise, plr_status, const plr_rectangle *, plr_equivalence, plr_form_version,
         const plr_job *, plr_rectangle **, plr_map **, plr_group **);
FUNCTION(plr_rectangle_find_map, plr_status, const plr_rectangle *, const plr_rectangle *,
         plr_equivalence, plr_method, const plr_job *, char **, plr_map **);
FUNCTION(plr_rectangle_find_group, plr_status, const plr_rectangle *, plr_equivalence, const plr_job *,
         plr_group **);
FUNCTION(plr_group_generator_map, plr_status, const plr_group *, size_t, plr_map **);
