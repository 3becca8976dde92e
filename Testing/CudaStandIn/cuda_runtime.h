// The stand-in's side of the kernel language: a block's threads are fibres that switch at barriers
// and shuffles, and blocks run one after the other.
#pragma once

#include "cuda_runtime_api.h"

#include <cmath>
#include <functional>

// NOLINTBEGIN(bugprone-reserved-identifier)
#define __global__
#define __device__
#define __shared__ static
#define __launch_bounds__(...)

struct dim3 {
  explicit dim3(unsigned count = 0) : x(count) {}
  unsigned x;
};
extern dim3 threadIdx, blockIdx;

void __syncthreads();
float __shfl_down_sync(unsigned lanes, float value, int distance);
// NOLINTEND(bugprone-reserved-identifier)

inline void atomicAdd(unsigned long long* sum, unsigned long long value) {
  *sum += value;
}

void RunBlock(unsigned threads, const std::function<void()>& kernel);
cudaError_t QueueKernel(dim3 blocks, dim3 threads, cudaStream_t stream,
                        const std::function<void()>& kernel);

template <typename Argument>
cudaError_t cudaLaunchKernel(void (*kernel)(Argument), dim3 blocks, dim3 threads, void** arguments,
                             size_t, cudaStream_t stream) {
  return QueueKernel(
      blocks, threads, stream,
      [kernel, argument = *static_cast<Argument*>(arguments[0])] { kernel(argument); });
}
