#!/usr/bin/env bash
# Builds everything and runs the tests. Arguments go to ctest; by default the slow tests are left
# out, and `Scripts/test.sh -L slow` runs them.
set -euo pipefail
. "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}" "${test_packages[@]}"
build_project
[ $# -gt 0 ] || set -- -LE slow
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
