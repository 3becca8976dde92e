/* The contour boxplot as one object: from members on their grids to the table and the surfaces.
 *
 *   idepth_boxplot_create
 *   idepth_boxplot_describe   the members: their names, grids and arrays, or how to load them
 *   idepth_boxplot_update     with settings; it redoes only what has changed since the last time
 *   idepth_boxplot_table, _part, _field, _finding, _caption
 *   idepth_boxplot_destroy
 *
 * An update brings the members onto one grid, weighs its locations, ranks the members, forms the
 * envelopes of the bands and contours them. The conventions are those of idepth.h. Results hold
 * until the next update, but see idepth_storage. After a failure there are none, and one finding
 * says why. One thread at a time may use an object.
 *
 * With several processes, all make the same calls with the same settings. They get the same
 * status, table and findings, whichever of them fails or is cancelled. */
#ifndef IDEPTH_BOXPLOT_H
#define IDEPTH_BOXPLOT_H

#include "idepth_grid.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct idepth_boxplot idepth_boxplot;

/* NULL if out of memory. The other functions then fail, or give NULL. */
IDEPTH_API idepth_boxplot* idepth_boxplot_create(void);
IDEPTH_API void idepth_boxplot_destroy(idepth_boxplot* boxplot);

/* ---- Members ------------------------------------------------------------------------------ */

/* The bits of ghost flags, which are VTK's. */
enum {
  IDEPTH_DUPLICATE = 1, /* a point or cell that another piece owns */
  IDEPTH_HIDDEN_POINT = 2,
  IDEPTH_REFINED_CELL = 8,
  IDEPTH_HIDDEN_CELL = 32
};

/* A member's values on one grid. Arrays have a value for each point, or for each cell. */
typedef struct idepth_member_piece {
  size_t struct_size;
  int64_t member;          /* whose it is */
  const idepth_grid* grid; /* without `excluded`: flag such cells as hidden */
  idepth_array values;

  /* All that follows is optional. */
  const idepth_array* vector; /* in the place of `values`: components, whose length is taken */
  int32_t vector_size;
  const uint8_t* ghosts[2]; /* of the points, and of the cells */
  idepth_array valid;       /* 0 where the member has no value */
  idepth_array weights;     /* for IDEPTH_WEIGHTING_ARRAY; only the reference member's are read */
  idepth_array true_sizes;  /* for IDEPTH_WEIGHTING_GEOMETRY, in the place of the grid's own */
  int32_t geographic;       /* x and y are degrees east and north */
  const char* kind_name;    /* what messages call this kind of grid */
} idepth_member_piece;

/* The members at one time. Several processes may each have pieces of every member, or each have
 * whole members. In the second case, those that lack the reference member list its pieces without
 * values. */
typedef struct idepth_members {
  size_t struct_size;
  int64_t count;
  const idepth_member_piece* pieces; /* this process's, in the order of the members */
  int64_t piece_count;

  /* All that follows is optional. */
  const char* const* names; /* without them, members are called by their numbers */
  int32_t on_cells;
  double weight_scale; /* multiplies all weights; 0 means 1 */

  /* For the caption and for messages: "z", "m", " at 500 hPa", "Time 3". */
  const char *quantity, *units, *subject, *moment, *weights_name;
} idepth_members;

typedef enum idepth_series {
  IDEPTH_IN_MEMORY,
  IDEPTH_SERIES_OF_MEMBERS, /* each step is one member, so that only one is in memory */
  IDEPTH_SERIES_OF_TIMES    /* each step has all members; one ranking is made over all steps */
} idepth_series;

/* In a series of times, the step whose boxplot is wanted. */
#define IDEPTH_CURRENT_STEP (-1)

typedef struct idepth_input {
  size_t struct_size;

  /* Either the members are in memory, and stay as they are until they are described again ... */
  const idepth_members* members;

  /* ... or `load` hands out a step, which must stay valid until its next call, and returns 0. In a
   * series of members, the reference member's grid must stay valid throughout. */
  idepth_series series;
  int64_t step_count;
  int (*load)(void* context, int64_t step, const idepth_members** members);
  int32_t same_series; /* only the current step is another, so that the ranking still holds */

  /* With several processes: an all-reduce, and this one's number from 0. */
  idepth_reduce_function reduce;
  int32_t process, process_count;

  void* context;                  /* passed to load and reduce */
  const struct idepth_host* host; /* NULL, except in the ParaView plugin */
} idepth_input;

/* Call it again whenever a member has changed. Nothing is read before the next update. */
IDEPTH_API idepth_status idepth_boxplot_describe(idepth_boxplot* boxplot,
                                                 const idepth_input* input);

/* ---- Settings ----------------------------------------------------------------------------- */

/* What an update makes. Fields and surfaces need the table, which is then made as well. */
enum {
  IDEPTH_MAKE_TABLE = 1,
  IDEPTH_MAKE_MATRIX = 2,
  IDEPTH_MAKE_FIELDS = 4,
  IDEPTH_MAKE_SURFACES = 8,
  IDEPTH_MAKE_OUTLIER_FIELDS = 16, /* among the fields, the mask of each outlier */
  IDEPTH_MAKE_LEVELS = 32          /* see idepth_field */
};

typedef enum idepth_grid_rule {
  IDEPTH_GRID_AUTOMATIC, /* crops, flips and renumbered meshes, which need no interpolation */
  IDEPTH_GRID_RESAMPLE,
  IDEPTH_GRID_EXACT
} idepth_grid_rule;

typedef enum idepth_weighting {
  IDEPTH_WEIGHTING_GEOMETRY,
  IDEPTH_WEIGHTING_UNIFORM,
  IDEPTH_WEIGHTING_ARRAY
} idepth_weighting;

/* How findings spell a setting. */
typedef enum idepth_spelling {
  IDEPTH_SNAKE_CASE, /* mask_model */
  IDEPTH_CAMEL_CASE  /* MaskModel */
} idepth_spelling;

typedef struct idepth_numbers {
  const double* values;
  int64_t count;
} idepth_numbers;

/* These are the filters' properties, which docs/reference.md explains. Start from
 * idepth_default_settings, since not all defaults are 0. Choices are ints, so that a wrong one can
 * be reported. The lists are read only during an update. */
typedef struct idepth_settings {
  size_t struct_size;
  int32_t products; /* IDEPTH_MAKE_ flags; the table, the fields and the surfaces */
  int32_t spelling; /* an idepth_spelling */

  int32_t common_grid; /* an idepth_grid_rule */
  int32_t reference_member;
  double grid_tolerance;

  int32_t weighting; /* an idepth_weighting */
  int32_t use_region;
  double region[6];

  int32_t mask_model, falloff; /* an idepth_model and an idepth_falloff */
  double isovalue, width, threshold, range[2];
  int32_t use_middle_value; /* as the isovalue: the middle of the range of all values */
  idepth_numbers labels, member_isovalues;

  int32_t method; /* an idepth_method */
  int32_t clusters;
  uint64_t seed;
  double epsilon;
  idepth_numbers member_weights;

  int32_t outlier_rule; /* an idepth_outlier_rule */
  int32_t outlier_count;
  double fence_factor, outlier_depth;

  idepth_numbers bands;
  int32_t cluster; /* the only one to make a boxplot of, or -1 for all */
  int32_t smoothing, largest_part_only;
  int32_t penalty_member, show_member;
  int32_t show_median, show_bands, show_outliers;
  int32_t cut;
  int32_t use_cut_origin; /* else the plane passes through the middle of the medians */
  double cut_origin[3], cut_normal[3];
} idepth_settings;

IDEPTH_API void idepth_default_settings(idepth_settings* settings, size_t struct_size);

/* `settings` may be NULL for the defaults. Of `execution`, the cache and the report are not used.
 */
IDEPTH_API idepth_status idepth_boxplot_update(idepth_boxplot* boxplot,
                                               const idepth_settings* settings,
                                               const idepth_execution* execution);

/* Settings that fit the members' values, to offer to a user. */
typedef struct idepth_proposal {
  idepth_model mask_model;
  double isovalue;
  double lowest, highest; /* of the values; both are 0 if they have no finite range */
  idepth_numbers labels;  /* the values but 0, if they are few and whole */
} idepth_proposal;

/* In the place of an update. Only the settings of the common grid and the weights are used. */
IDEPTH_API idepth_status idepth_boxplot_propose(idepth_boxplot* boxplot,
                                                const idepth_settings* settings,
                                                const idepth_execution* execution,
                                                const idepth_proposal** proposal);

/* ---- Findings ----------------------------------------------------------------------------- */

typedef enum idepth_finding_kind {
  /* Errors. */
  IDEPTH_CALL_FAILED, /* the status says it all */
  IDEPTH_BAD_SETTING,
  IDEPTH_BAD_WEIGHTS,
  IDEPTH_BAD_CELL,          /* numbers: the cell and its type */
  IDEPTH_VALUES_DO_NOT_FIT, /* numbers: the member's lowest and highest value */
  IDEPTH_VALUES_OVERSHOOT,  /* likewise, just beyond those of probabilities */
  IDEPTH_MEMBER_HAS_NO_GRID,
  IDEPTH_OTHER_GRID,
  IDEPTH_MOVED_MESH,          /* numbers: how far */
  IDEPTH_OTHER_GRID_IN_PARTS, /* and its pieces lie on several processes */
  IDEPTH_OTHER_MEMBERS,       /* numbers: the step, and its count of members */
  IDEPTH_NEEDS_IMAGE,
  IDEPTH_NEEDS_CELLS,
  IDEPTH_NO_MATRIX,
  IDEPTH_ALL_EMPTY,
  IDEPTH_ALL_OUTLIERS, /* numbers: the cluster */
  IDEPTH_DEVICE_FAILED,

  /* Warnings. Of several members, `member` is the first and numbers[0] their count. */
  IDEPTH_EMPTY_MEMBERS = 100,
  IDEPTH_FULL_MEMBERS,
  IDEPTH_ONE_MEMBER,
  IDEPTH_UNEQUAL_MASSES, /* numbers: their coefficient of variation */
  IDEPTH_SHIFTED_MEMBERS,
  IDEPTH_NO_OVERLAP,
  IDEPTH_GPU_UNUSED
} idepth_finding_kind;

typedef struct idepth_finding {
  idepth_finding_kind kind;
  int64_t member; /* or -1 */
  double numbers[2];
  int32_t is_error;
  const char *remedy, *cause; /* whole sentences. Show the remedy, which may be empty, first. */
} idepth_finding;

/* After a failure its error, and else the warnings that hold. Here and below, an index past the
 * end gives NULL. */
IDEPTH_API const idepth_finding* idepth_boxplot_finding(const idepth_boxplot* boxplot,
                                                        int64_t index);

/* ---- Results ------------------------------------------------------------------------------ */

typedef struct idepth_table {
  int64_t member_count;
  const char* const* names;
  const double *depth, *inclusion_in, *inclusion_out, *mass;
  const int64_t *missing, *rank;
  const int32_t* cluster;
  const uint8_t* outlier;

  int32_t cluster_count;
  const double* fences; /* of each cluster: below it lie the outliers; NaN if the rule has none */
  double mass_cv;
  double epsilon;       /* NaN unless the method has one */
  idepth_model model;   /* the one really used ... */
  idepth_device device; /* ... and likewise */
} idepth_table;

/* These three are NULL unless the last update has made them. The caption comes with surfaces. */
IDEPTH_API const idepth_table* idepth_boxplot_table(const idepth_boxplot* boxplot);
IDEPTH_API const char* idepth_boxplot_caption(const idepth_boxplot* boxplot);
/* See idepth_inclusion_matrix. */
IDEPTH_API const double* idepth_boxplot_matrix(const idepth_boxplot* boxplot);

/* The owner of a field's or a surface's arrays, which never change. Retain it to keep them beyond
 * the next update, or the object's end, without a copy. Any thread may release it. */
typedef struct idepth_storage idepth_storage;
IDEPTH_API void idepth_retain(idepth_storage* storage);
IDEPTH_API void idepth_release(idepth_storage* storage);

typedef enum idepth_role {
  IDEPTH_MEDIAN,
  IDEPTH_UNION,
  IDEPTH_INTERSECTION,
  IDEPTH_FILLED_BAND, /* between the two, on a flat grid or in the cutting plane */
  IDEPTH_INTERIOR,    /* in the cutting plane, within the widest band */
  IDEPTH_OUTLIER,
  IDEPTH_SHOWN_MEMBER,
  IDEPTH_MEAN,
  IDEPTH_PENALTY
} idepth_role;

/* What a part or a field is. */
typedef struct idepth_label {
  const char* name;
  idepth_role role;
  int32_t cluster; /* -1 if there is just one */
  int64_t member;  /* -1 unless it is of one member */
  double percent;  /* of a band */
} idepth_label;

/* This process's share of a surface. Every process has the same list. */
typedef struct idepth_part {
  idepth_label label;
  int32_t in_section; /* it lies in the cutting plane */
  double color[4];    /* red, green, blue and opacity */
  int32_t dimension;  /* of its cells: polygons, lines or vertices */
  idepth_surface surface;
  idepth_storage* storage;  /* of the surface; NULL if it is empty or not shown */
  const float* band_widths; /* of a median: at each point, that of the widest band */
} idepth_part;

IDEPTH_API const idepth_part* idepth_boxplot_part(const idepth_boxplot* boxplot, int64_t index);

/* A mask in [0, 1], with an array for each piece of the common grid. */
typedef struct idepth_field {
  idepth_label label;
  const float* const* values;
  const double* ranges; /* the lowest and the highest value of each piece */
  idepth_storage* storage;

  /* With IDEPTH_MAKE_LEVELS, for a contouring of your own: an envelope is where these are at least
   * `level`. They are NaN where a member has no value, and hold until the next update. */
  const float* const* levels;
  double level;
} idepth_field;

IDEPTH_API const idepth_field* idepth_boxplot_field(const idepth_boxplot* boxplot, int64_t index);

/* The grid of the fields. Where processes have whole members, the first has all fields and
 * surfaces, and the others have no pieces. */
typedef struct idepth_common_grid {
  int64_t piece_count;
  const idepth_grid* const* pieces;
  int32_t dimension;    /* of its highest cells */
  int32_t is_enlarged;  /* it is one lattice around all members, and not the reference member's */
  int32_t shows_hidden; /* the members hide different locations, so the grid hides none */
  int32_t geographic;   /* as the pieces said */
  int32_t goes_round;   /* the globe */
  uint64_t version;     /* which changes with the grid */
  const double* cut_origin; /* NULL unless the boxplot is cut */
} idepth_common_grid;

/* NULL unless the last update has made fields or surfaces. */
IDEPTH_API const idepth_common_grid* idepth_boxplot_grid(const idepth_boxplot* boxplot);

#ifdef __cplusplus
}
#endif

#endif
