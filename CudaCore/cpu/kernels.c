/* The table of kernels for the instruction set that this file is compiled for. */
#include "bit_kernels.h"
#include "decode_kernels.h"
#include "envelope_kernels.h"
#include "pair_kernels.h"
#include "survey_kernels.h"
#include "sweep_kernels.h"
#include "tree_kernels.h"

const cpu_kernels KERNEL_TABLE = {.lanes = LANES,
                                  .combine = combine,
                                  .dot = dot,
                                  .add_to_field = add_to_field,
                                  .overlap = overlap,
                                  .multiply_pairs = multiply_pairs,
                                  .decode = decode,
                                  .extremes = extremes,
                                  .summarize = summarize,
                                  .leading_zeros = leading_zeros,
                                  .pack_bits = pack_bits,
                                  .count_common = count_common,
                                  .visit_leaves = visit_leaves,
                                  .visit_nodes = visit_nodes};
