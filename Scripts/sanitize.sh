#!/usr/bin/env bash
# Runs tests under the compiler's sanitizers.
#   core      the core alone, under ASan and UBSan. This is the default, and needs no ParaView.
#   files     the reader and its worker on damaged files, under ASan and UBSan
#   plugin    likewise, but all pipeline tests
#   threads   the core, and the pipeline tests with the most threads, under TSan
# The last three need the packages that Scripts/test.sh installs.
set -euo pipefail
. "$(dirname "$0")/setup.sh"

memory_checks="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

# The sources, the build folder, the sanitizers' flags, and then any targets. Their checks make GCC
# warn falsely; the ordinary build has the true warnings.
build_sanitized() {
  cmake -S "$1" -B "$2" --log-level=ERROR -Wno-dev -DIDEPTH_CUDA=OFF -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS="-O1 -g1 -w $3" -DCMAKE_CXX_FLAGS="-O1 -g1 -w $3"
  cmake --build "$2" --parallel "$(nproc)" ${4:+--target "${@:4}"} >/dev/null
}

# The build folder, and the sanitizers' flags.
build_plugin() {
  build_sanitized "$root" "$1" "$2" InclusionDepth
  ln -sfn ../peers "$1/peers"
}

run_tests() {
  ctest --parallel "$(nproc)" --output-on-failure --no-tests=error --test-dir "$@"
}

check_core() {
  build_sanitized "$root/CudaCore" "$build/sanitized" "$memory_checks"
  run_tests "$build/sanitized" -L core
}

# TSan cannot follow the stand-in for the GPU from stack to stack, nor see into OpenMP's runtime.
# The test of faults starts tens of thousands of threads, which would take it very long.
check_threads() {
  build_sanitized "$root/CudaCore" "$build/sanitized-threads" -fsanitize=thread
  run_tests "$build/sanitized-threads" -L core -E 'cuda|bound_thread|faults'
  build_plugin "$build/sanitized-plugin-threads" -fsanitize=thread
  # What happens within ParaView's own libraries is hidden from TSan, and would be misjudged.
  LD_PRELOAD=$(cc -print-file-name=libtsan.so) TSAN_OPTIONS=ignore_noninstrumented_modules=1:halt_on_error=1 \
    run_tests "$build/sanitized-plugin-threads" -R 'pipeline.(boxplot|common_grid|volumes|runs)$'
}

# A worker that a sanitizer ends looks like one that a damaged file has crashed, which the tests
# allow. So the reports go to files, and each fails the check unless it blames another library.
check_reports() {
  local report blamed failed=0
  for report in "$1"/*; do
    [ -f "$report" ] || continue
    blamed=$(grep -E '^ +#[0-9]+ ' "$report" | grep -v -m 1 'libsanitizer\|libasan' || true)
    if grep -q 'runtime error' "$report" || [[ $blamed == *"$root/"* ]]; then
      cat "$report"
      failed=1
    fi
  done
  return "$failed"
}

# Arguments choose the tests.
check_in_paraview() {
  local folder=$build/sanitized-plugin
  build_plugin "$folder" "$memory_checks"
  rm -rf "$folder/reports" && mkdir "$folder/reports"
  # ParaView is not built with ASan, which must be loaded first, and needs C++'s library then.
  LD_PRELOAD="$(cc -print-file-name=libasan.so) $(cc -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS="log_path=$folder/reports/report:detect_leaks=0:allocator_may_return_null=1:verify_asan_link_order=0" \
  UBSAN_OPTIONS="log_path=$folder/reports/report:print_stacktrace=1" \
    run_tests "$folder" "$@" || { check_reports "$folder/reports"; return 1; }
  check_reports "$folder/reports"
}

install_packages build-essential cmake
case ${1:-core} in
core) check_core ;;
threads) check_threads ;;
files) check_in_paraview -R pipeline.damaged ;;
plugin) check_in_paraview -L pipeline ;;
*) echo "Choose core, threads, files or plugin." >&2 && exit 2 ;;
esac
