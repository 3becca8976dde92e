/* libidepth: inclusion depth and band envelopes of an ensemble of masks.
 *
 * Member i is a mask u_i(x) in [0, 1], made on the fly from its values by a mask model.
 * Location x has a weight w(x) >= 0.
 *
 *   <u, v> = sum_x w u v      m(u) = <u, 1>      (u in v) = <u, v> / m(u), or 0 if m(u) = 0
 *
 * Every quantity is a sum over locations, so an ensemble may be cut into pieces, time steps and
 * processes whose partial sums add up.
 *
 * Conventions:
 * - Arrays are read in place and never kept after a call returns (but see idepth_cache).
 * - Functions return a status. They never print, exit or abort, and there is no global state.
 * - Structs that start with struct_size can grow. Zero them, set struct_size to their sizeof,
 *   then set what you need: zero is the default of every field unless it says otherwise.
 * - An `execution` argument may be NULL for the defaults.
 * - The same input gives the same bits for any number of threads. Threads end with their call, so a
 *   process may fork between calls. If some cannot be made, the others do their work.
 * - A float or a mask below 1.2e-38 counts as 0, on the CPU and on the GPU. */
#ifndef IDEPTH_H
#define IDEPTH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(_WIN32)
#define IDEPTH_API __attribute__((visibility("default")))
#elif defined(IDEPTH_BUILDING)
#define IDEPTH_API __declspec(dllexport)
#else
#define IDEPTH_API
#endif

#define IDEPTH_MAX_MEMBERS 10000000
#define IDEPTH_MAX_CLUSTERS 32
#define IDEPTH_MAX_LABEL 9007199254740991.0 /* beyond it, a double stands for several labels */

typedef enum idepth_status {
  IDEPTH_OK = 0,
  IDEPTH_CANCELLED,            /* the progress callback asked to stop */
  IDEPTH_ERROR_ARGUMENT,       /* a null pointer, a bad size or an unknown enum value */
  IDEPTH_ERROR_MEMORY,         /* an allocation failed */
  IDEPTH_ERROR_MASK,           /* the mask model's parameters make no sense */
  IDEPTH_ERROR_VALUES,         /* a member does not fit the mask model: see idepth_report */
  IDEPTH_ERROR_WEIGHTS,        /* a location weight is negative, infinite or NaN */
  IDEPTH_ERROR_MEMBER_WEIGHTS, /* a member weight is negative, infinite or NaN, or all are 0 */
  IDEPTH_ERROR_LIMIT,          /* too many members for this method */
  IDEPTH_ERROR_UNSUPPORTED,    /* this method cannot work on this layout, kernel or device */
  IDEPTH_ERROR_DEVICE,         /* CUDA was demanded and failed: see idepth_report */
  IDEPTH_ERROR_CALLBACK,       /* the load or reduce callback failed */
  IDEPTH_ERROR_CELL,           /* a cell of a mesh is invalid, or cannot be measured */
  IDEPTH_ERROR_INPUT,          /* of a boxplot: its finding says what is wrong */
  IDEPTH_RESTART               /* of a boxplot, and only to the ParaView plugin */
} idepth_status;

/* A sentence that describes the status. */
IDEPTH_API const char* idepth_status_text(idepth_status status);

/* ---- Ensembles ---------------------------------------------------------------------------- */

typedef enum idepth_type {
  IDEPTH_FLOAT32,
  IDEPTH_FLOAT64,
  IDEPTH_INT8,
  IDEPTH_UINT8,
  IDEPTH_INT16,
  IDEPTH_UINT16,
  IDEPTH_INT32,
  IDEPTH_UINT32,
  IDEPTH_INT64,
  IDEPTH_UINT64
} idepth_type;

/* One value a location. `values` is aligned for its type. */
typedef struct idepth_array {
  const void* values;
  idepth_type type;
  int32_t stride; /* elements from one location to the next; 0 means 1 */
} idepth_array;

/* A set of locations, with each member's values there. */
typedef struct idepth_piece {
  int64_t location_count;
  const idepth_array* members; /* one for each member (of the batch, when loaded) */
  idepth_array weights;        /* values == NULL: every location weighs 1 */
  double weight_scale;         /* multiplies the weights; 0 means 1 */
  const uint8_t* excluded;     /* optional; not 0 where a location is hidden or a duplicate */
} idepth_piece;

typedef enum idepth_split {
  IDEPTH_SPLIT_SPACE,  /* each process has its own pieces of every member */
  IDEPTH_SPLIT_MEMBERS /* all have the same pieces; another's members have values == NULL */
} idepth_split;

typedef enum idepth_reduction {
  IDEPTH_SUM_FLOAT64,
  IDEPTH_MAX_FLOAT64,
  IDEPTH_MAX_FLOAT32,
  IDEPTH_MIN_FLOAT32
} idepth_reduction;

/* Supplies `member_count` members from `first_member` on, at one step. What it hands out must stay
 * valid until its next call. All batches of a step have the same pieces. Returns 0 on success. */
typedef int (*idepth_load_function)(void* context, int64_t step, int64_t first_member,
                                    int64_t member_count, const idepth_piece** pieces,
                                    int64_t* piece_count);

/* Combines `values` in place over all processes, like MPI_Allreduce. Returns 0 on success. */
typedef int (*idepth_reduce_function)(void* context, void* values, int64_t count,
                                      idepth_reduction reduction);

typedef struct idepth_ensemble {
  size_t struct_size;
  int64_t member_count;
  const double* member_weights; /* optional reliabilities: means over members are weighted */

  /* Either the ensemble is in memory ... */
  const idepth_piece* pieces;
  int64_t piece_count;

  /* ... or `load` supplies it part by part, several times over. */
  idepth_load_function load;
  int64_t step_count; /* sets of locations that are laid end to end; 0 means 1 */
  int64_t batch_size; /* members a load; 0 means all */

  /* With `reduce`, every process makes the same calls and gets the same status and results. */
  idepth_reduce_function reduce;
  idepth_split split;

  void* context; /* passed to load and reduce */
} idepth_ensemble;

/* ---- Mask models -------------------------------------------------------------------------- */

/* How a value F becomes u. NaN gives u = 0. q is the isovalue and h the width. */
typedef enum idepth_model {
  IDEPTH_AUTOMATIC,   /* probability if that fits, else label if each member is 0 or one value */
  IDEPTH_PROBABILITY, /* F; up to 1e-3 outside [0, 1] is clamped, more is an error */
  IDEPTH_LABEL,       /* 1 where F is one of the labels; without labels, where F is not 0 */
  IDEPTH_NORMALIZED,  /* (F - range[0]) / (range[1] - range[0]), clamped */
  IDEPTH_BELOW,       /* h = 0: F < q; linear: clamp(1/2 - (F - q) / 2h); or Phi((q - F) / h) */
  IDEPTH_ABOVE,       /* 1 - below */
  IDEPTH_BAND         /* linear: max(0, 1 - |F - q| / h); or exp(-(F - q)^2 / 2h^2); h > 0 */
} idepth_model;

/* What a model takes and does. Ask this, and never compare the numbers of models. */
typedef struct idepth_model_traits {
  const char* name;
  const char* relation;        /* with an isovalue: where inside is, as in "below" */
  int32_t chooses;             /* it turns into another model, by the values */
  int32_t takes_probabilities; /* other values are an error */
  int32_t uses_labels, uses_range;
  int32_t uses_isovalue;      /* and the width and falloff */
  int32_t needs_width;        /* above 0 */
  int32_t missing_is_outside; /* NaN makes no gap: see idepth_gaps */
} idepth_model_traits;

/* NULL if there is no such model. Models are numbered from 0, without gaps. */
IDEPTH_API const idepth_model_traits* idepth_traits_of_model(int model);

typedef enum idepth_falloff { IDEPTH_LINEAR, IDEPTH_GAUSSIAN } idepth_falloff;

typedef struct idepth_mask {
  size_t struct_size;
  idepth_model model;
  idepth_falloff falloff;
  double isovalue;
  double width;
  double range[2]; /* two equal numbers: the range of the whole ensemble */
  const double* labels;
  int64_t label_count;
  double threshold; /* inside is u >= threshold, in (0, 1]; 0 means 0.5 */
  /* Lets the levels of envelopes be the values themselves, where that keeps zeros zero and so the
   * fields sparse. For members whose values a float holds exactly. */
  int32_t plain_levels;
  const double* member_isovalues; /* optional: each member's own q, in the place of `isovalue` */
} idepth_mask;

/* ---- Execution ---------------------------------------------------------------------------- */

/* The environment variable IDEPTH_KERNEL (portable, avx2 or avx512) says which is the best. With
 * one that cannot run, or another word, calls return IDEPTH_ERROR_UNSUPPORTED. */
typedef enum idepth_kernel {
  IDEPTH_KERNEL_BEST,
  IDEPTH_KERNEL_PORTABLE,
  IDEPTH_KERNEL_AVX2,
  IDEPTH_KERNEL_AVX512
} idepth_kernel;

/* The device of idepth_compute; everything else runs on the CPU, as do ID, CBD and ISM. Automatic
 * takes the GPU for members that fit on it, once the calls with one cache have kept the CPU busy
 * for longer than starting CUDA and uploading would take. It falls back to the CPU if CUDA fails.
 */
typedef enum idepth_device {
  IDEPTH_DEVICE_AUTOMATIC,
  IDEPTH_DEVICE_CPU,
  IDEPTH_DEVICE_CUDA
} idepth_device;

/* What calls learn about one in-memory ensemble and later calls reuse: its all-zero tiles, its
 * value ranges and its copy on the GPU. One call at a time may use a cache. Clear it whenever the
 * members' values or the excluded locations change. The mask may change freely. */
typedef struct idepth_cache idepth_cache;
IDEPTH_API idepth_cache* idepth_cache_create(void); /* NULL if out of memory */
IDEPTH_API void idepth_cache_clear(idepth_cache* cache);
IDEPTH_API void idepth_cache_forget_weights(idepth_cache* cache); /* when location weights change */
IDEPTH_API void idepth_cache_destroy(idepth_cache* cache);

/* Details that a status cannot carry. */
typedef struct idepth_report {
  int64_t member;         /* IDEPTH_ERROR_VALUES: the first member at fault ... */
  double range[2];        /* ... and the range of its values */
  char device_fault[256]; /* why CUDA failed; with IDEPTH_OK, the CPU took over */
} idepth_report;

typedef struct idepth_execution {
  size_t struct_size;
  int32_t threads; /* 0: idepth_default_threads() */
  idepth_kernel kernel;
  idepth_device device;
  int32_t gpu;           /* which CUDA device */
  int64_t gpu_memory;    /* the most bytes to allocate there; 0: most of what is free */
  idepth_cache* cache;   /* optional */
  idepth_report* report; /* optional */
  /* Optional. Called on the calling thread with a fraction in [0, 1]; not 0 cancels. */
  int (*progress)(void* context, double fraction);
  void* context;
  int32_t gpu_sharers; /* the processes that use the same device; 0 means 1 */
} idepth_execution;

/* A progress callback that cancels once another thread has set the int at `context`. */
IDEPTH_API int idepth_cancel_if_set(void* context, double fraction);

/* The cores that this process may use: its affinity, OMP_NUM_THREADS and its cgroup's quota. */
IDEPTH_API int idepth_default_threads(void);

/* Whether this build and this processor can run the kernel. */
IDEPTH_API int idepth_kernel_available(idepth_kernel kernel);

/* The CUDA devices that can be used: 0 without a GPU, a driver or a CUDA build. */
IDEPTH_API int idepth_gpu_count(void);

/* ---- Depth -------------------------------------------------------------------------------- */

/* "Binary" methods see u >= threshold. Methods without an In and an Out give the depth for both. */
typedef enum idepth_method {
  IDEPTH_PID,        /* In = mean_j (u_i in u_j), Out = mean_j (u_j in u_i); linear in N */
  IDEPTH_PID_MEAN,   /* In = (u_i in mean), Out = (mean in u_i); within mass_cv / 2 of PID */
  IDEPTH_EID,        /* binary PID */
  IDEPTH_ID,         /* binary PID with strict inclusion, 0 or 1; quadratic */
  IDEPTH_CBD,        /* binary: the share of pairs of other members whose band holds i; cubic */
  IDEPTH_PROB_IOU,   /* sum min(u, mean) / sum max(u, mean) */
  IDEPTH_FUZZY_DICE, /* 2 sum min(u, mean) / (m(u) + m(mean)) */
  IDEPTH_ISM /* binary: mutual information of the distance fields of member and mean; one image */
} idepth_method;

/* What a method takes and does. Ask this, and never compare the numbers of methods. */
typedef struct idepth_method_traits {
  const char* name;
  int64_t least_members, most_members;
  int32_t binary;
  int32_t linear_inclusion;  /* In and Out are sums: it has clusters and a penalty field */
  int32_t approximate;       /* it takes the mean for all members, within mass_cv / 2 */
  int32_t needs_all_members; /* in memory at once: not streamed, nor split by member */
  int32_t needs_image;       /* one, at one step and on one process: see idepth_options */
  int32_t uses_epsilon;
  int32_t runs_on_gpu;
} idepth_method_traits;

/* NULL if there is no such method. Methods are numbered from 0, without gaps. */
IDEPTH_API const idepth_method_traits* idepth_traits_of_method(int method);

/* The method's most_members; 0 if there is no such method. */
IDEPTH_API int64_t idepth_member_limit(idepth_method method);

typedef struct idepth_options {
  size_t struct_size;
  idepth_method method;

  /* More than 1 splits the ensemble into modes, the largest first: each member joins the cluster
   * in which it is deepest, and its depth is within that cluster. For PID, PID-mean and eID. */
  int32_t clusters;
  uint64_t seed;

  /* CBD. Unless it is fixed, epsilon is the smallest that gives a mean depth of 1/6. */
  int32_t fix_epsilon;
  double epsilon;

  /* ISM: the image's shape, x fastest. */
  int64_t dimensions[3];
  double spacing[3];
} idepth_options;

/* The caller provides the arrays, of member_count elements each. All but `depth` are optional. */
typedef struct idepth_depths {
  size_t struct_size;
  double* depth; /* min(In, Out) */
  double* inclusion_in;
  double* inclusion_out;
  double* mass;
  int64_t* missing; /* NaN values at locations of positive weight */
  int32_t* cluster;

  double mass_cv;       /* standard deviation of the masses over their mean */
  idepth_model model;   /* the model and ... */
  double range[2];      /* ... the range really used: put them in the mask for later calls */
  idepth_device device; /* the device really used */
  double epsilon;       /* the one that CBD really used */
} idepth_depths;

/* The depth of every member, within 1e-6 of the definition. `options` may be NULL. */
IDEPTH_API idepth_status idepth_compute(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                        const idepth_options* options,
                                        const idepth_execution* execution, idepth_depths* depths);

/* The inclusion operator for all pairs: matrix[i * member_count + j] = (u_i in u_j).
 * Quadratic; needs all members together, and at most IDEPTH_MAX_MATRIX_MEMBERS of them. */
#define IDEPTH_MAX_MATRIX_MEMBERS 5000
IDEPTH_API idepth_status idepth_inclusion_matrix(const idepth_ensemble* ensemble,
                                                 const idepth_mask* mask,
                                                 const idepth_execution* execution, double* matrix);

/* The inclusion operator for one pair, (u in v). `weights` may be NULL. */
IDEPTH_API idepth_status idepth_inclusion(idepth_array u, idepth_array v,
                                          const idepth_array* weights, int64_t location_count,
                                          const idepth_mask* mask, double* inclusion);

/* The smallest and largest value of the ensemble; range[0] > range[1] if there is none. */
IDEPTH_API idepth_status idepth_value_range(const idepth_ensemble* ensemble,
                                            const idepth_execution* execution, double range[2]);

/* The smallest distinct values, ascending: at most `capacity`, and `count` says how many. */
IDEPTH_API idepth_status idepth_distinct_values(const idepth_ensemble* ensemble,
                                                const idepth_execution* execution, double* values,
                                                int32_t capacity, int32_t* count);

/* ---- Ranks, outliers and bands ------------------------------------------------------------ */

typedef enum idepth_outlier_rule {
  IDEPTH_OUTLIERS_FENCE, /* depth < Q1 - parameter * IQR, by more than rounding */
  IDEPTH_OUTLIERS_NONE,
  IDEPTH_OUTLIERS_COUNT, /* the `parameter` lowest */
  IDEPTH_OUTLIERS_DEPTH  /* depth < parameter */
} idepth_outlier_rule;

/* rank[i] is 1 for the deepest; ties go to the earlier member. With `cluster` (optional), ranks
 * and outliers are within each cluster. */
IDEPTH_API idepth_status idepth_rank(const double* depth, const int32_t* cluster,
                                     int64_t member_count, idepth_outlier_rule rule,
                                     double parameter, int64_t* rank, uint8_t* outlier);

/* The depth below which IDEPTH_OUTLIERS_FENCE makes an outlier among these members. */
IDEPTH_API idepth_status idepth_fence(const double* depth, int64_t member_count, double factor,
                                      double* least_depth);

/* ceil(percent * member_count / 100), or -1 if percent is outside (0, 100]. */
IDEPTH_API int64_t idepth_band_size(double percent, int64_t member_count);

/* ---- Envelopes ---------------------------------------------------------------------------- */

/* Envelopes come as *levels*: fields that rise with u, and whose contour at idepth_contour_level
 * bounds u >= threshold. Under a monotone model the level is linear in F, so that a crisp isovalue
 * gives a smooth contour. The functions below need a mask that is not automatic and has its range.
 *
 * A field is an array of one float array a piece, which the caller fills with zeros. Tiles that
 * stay zero are never touched, so calloc makes sparse fields nearly free. Fields cover one step. */
typedef struct idepth_band {
  int64_t size;                     /* the band holds the first `size` listed members */
  float* const* union_level;        /* optional: their pointwise maximum */
  float* const* intersection_level; /* optional: their pointwise minimum */
} idepth_band;

/* Locations outside [begin, end) of a piece were left zero. */
typedef struct idepth_span {
  int64_t begin, end;
} idepth_span;

/* Builds all bands in one sweep. `members` lists members, deepest first; band sizes do not
 * descend. `spans` (optional) has one element a piece. */
IDEPTH_API idepth_status idepth_envelopes(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                          const int64_t* members, const idepth_band* bands,
                                          int32_t band_count, const idepth_execution* execution,
                                          idepth_span* spans);

/* Where members of a band have no value (NaN). Under Probability and Label that is outside, and no
 * gap. Each member has a mark, a whole number from 1, and the field holds the sum of the marks of
 * those without a value: it changes at the edge of any member's missing data. */
typedef struct idepth_gaps {
  float* const* field;
  int32_t found; /* result: whether it is anywhere not 0, on any process */
  float all;     /* result: its value where no member has one */
} idepth_gaps;

/* idepth_envelopes, and in the same sweep the gaps (optional) of each band. */
IDEPTH_API idepth_status idepth_envelopes_and_gaps(const idepth_ensemble* ensemble,
                                                   const idepth_mask* mask, const int64_t* members,
                                                   const idepth_band* bands, int32_t band_count,
                                                   const idepth_execution* execution,
                                                   idepth_span* spans, idepth_gaps* gaps);

/* The level at which u reaches the mask's threshold: inside is level >= *level. */
IDEPTH_API idepth_status idepth_contour_level(const idepth_mask* mask, double* level);

/* Turns levels into u, in place. */
IDEPTH_API idepth_status idepth_levels_to_mask(const idepth_mask* mask, float* values,
                                               int64_t count);

/* The index box (x0, x1, y0, y1, z0, z1; inclusive) of the values >= level of a structured field,
 * looking only within `span`. Returns 0 if there are none. */
IDEPTH_API int idepth_inside_box(const float* field, const int64_t dimensions[3], idepth_span span,
                                 double level, int64_t box[6]);

/* The weighted mean of the masks. With `cluster` (optional), of the members in cluster `which`. */
IDEPTH_API idepth_status idepth_mean_field(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                           const int32_t* cluster, int32_t which,
                                           const idepth_execution* execution, float* const* field);

/* Where a member loses depth: the local term of the smaller of In and Out, whose weighted sum is
 * 1 - depth (less what empty members cost, which has no place). For PID, PID-mean and eID.
 * `depths` is a result of idepth_compute, with inclusion_in, inclusion_out and mass. */
IDEPTH_API idepth_status idepth_penalty_field(const idepth_ensemble* ensemble,
                                              const idepth_mask* mask, idepth_method method,
                                              const idepth_depths* depths, int64_t member,
                                              const idepth_execution* execution,
                                              float* const* field);

/* ---- Preparing values --------------------------------------------------------------------- */

/* to = slope * from + intercept, computed in double and stored as IDEPTH_FLOAT32 or IDEPTH_FLOAT64.
 * Contiguous values of that type may be scaled in place. */
IDEPTH_API idepth_status idepth_rescale(idepth_array from, int64_t count, double slope,
                                        double intercept, idepth_type type, void* to);

/* Values as a file stores them. */
typedef struct idepth_block {
  size_t struct_size;
  const void* first; /* the value at (0, 0, 0) */
  idepth_type type;
  int64_t dimensions[3];
  int64_t steps[3];        /* elements from one value to the next along each axis; also negative */
  double slope, intercept; /* a slope of 0 means 1 */
  double wrap;             /* added first to negative values: for unsigned ones in a signed type */
  const double* missing;   /* stored values that mean NaN */
  int64_t missing_count;
  const double* valid_range; /* optional; stored values below the first or above the second too */
} idepth_block;

/* Writes the values they stand for, x fastest, as IDEPTH_FLOAT32 or IDEPTH_FLOAT64. Bytes without
 * any packing may also keep their type. */
IDEPTH_API idepth_status idepth_unpack(const idepth_block* block, idepth_type type, void* to);

/* On a structured grid of these point dimensions, adds the value of each cell in `span` to the sums
 * at its corners. Both arrays are of `type`, IDEPTH_FLOAT32 or IDEPTH_FLOAT64. Without `cells` each
 * value is 1. `excluded` (optional) flags cells to pass over. */
IDEPTH_API idepth_status idepth_add_to_corners(idepth_type type, const void* cells,
                                               const uint8_t* excluded, const int64_t dimensions[3],
                                               idepth_span span, void* sums);

/* ---- Synthetic ensembles ------------------------------------------------------------------ */

typedef enum idepth_synthetic_shape {
  IDEPTH_ELLIPSOIDS,
  IDEPTH_CONTOURS, /* flat: z is ignored */
  IDEPTH_PLUME     /* a density that rises along z as time goes from 0 to 1 */
} idepth_synthetic_shape;

/* Masks in the cube [-1, 1]^3. A member depends only on these settings and its index. */
typedef struct idepth_synthetic {
  size_t struct_size;
  idepth_synthetic_shape shape;
  int64_t member_count;
  double outlier_fraction; /* round(fraction * member_count) members are outliers */
  double fuzziness;        /* half the width of the soft edge; 0 gives binary masks */
  double time;
  uint64_t seed;
} idepth_synthetic;

IDEPTH_API int idepth_synthetic_is_outlier(const idepth_synthetic* synthetic, int64_t member);

/* One member at `count` points (x, y, z each). */
IDEPTH_API idepth_status idepth_synthetic_at_points(const idepth_synthetic* synthetic,
                                                    int64_t member, const double* points,
                                                    int64_t count, float* values);

/* One member on the grid that three axes span, x fastest. */
IDEPTH_API idepth_status idepth_synthetic_on_axes(const idepth_synthetic* synthetic, int64_t member,
                                                  const double* const axes[3],
                                                  const int64_t dimensions[3], float* values);

#ifdef __cplusplus
}
#endif

#endif
