#!/usr/bin/env bash
# Builds the core alone, without ParaView or nvcc, and tests it under ASan and UBSan.
set -euo pipefail
. "$(dirname "$0")/setup.sh"

install_packages build-essential cmake
flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -g1"
cmake -S "$root/CudaCore" -B "$build/sanitized" --log-level=WARNING -DIDEPTH_CUDA=OFF \
  -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O1 $flags" -DCMAKE_CXX_FLAGS="-O1 $flags"
cmake --build "$build/sanitized" --parallel "$(nproc)" >/dev/null
ctest --test-dir "$build/sanitized" --parallel "$(nproc)" --output-on-failure -L core
