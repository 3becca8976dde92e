// The product's kernels, unchanged, compiled as C++ against the stand-in.
#include "kernels.cu" // NOLINT(bugprone-suspicious-include)
