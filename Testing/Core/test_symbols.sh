#!/usr/bin/env bash
# The library exports the functions of symbols.txt, on which programs rely, and those that
# CudaCore/shim declares for our own front ends. A line of that list is never removed.
#   test_symbols.sh NM LIBRARY
set -euo pipefail
export LC_ALL=C
here=$(dirname "$0")

declared_in() {
  cat "$here/../../CudaCore/$1"/*.h | tr '\n' ' ' | grep -o 'IDEPTH_API [^(#]*(' |
    grep -o 'idepth_[a-z0-9_]*($' | tr -d '(' | sort
}

echo "symbols.txt (<) against the installed headers (>)"
diff "$here/symbols.txt" <(declared_in include)
echo "The headers (<) against the library (>)"
diff <(sort "$here/symbols.txt" <(declared_in shim)) \
  <("$1" -D --defined-only "$2" | awk '{ print $3 }' | sort)
