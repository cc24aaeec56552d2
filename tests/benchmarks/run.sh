#!/bin/bash
# Builds and runs NAME_benchmark.cpp, or every benchmark. Options go to Google Benchmark.
# usage: tests/benchmarks/run.sh [NAME] [--benchmark_filter=REGEX ...]
set -euo pipefail
shopt -s nullglob
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

names=()
for file in tests/benchmarks/*_benchmark.cpp; do names+=("$(basename "$file" _benchmark.cpp)"); done
if [[ $# -gt 0 && $1 != -* ]]; then
  if [[ ! -f tests/benchmarks/$1_benchmark.cpp ]]; then
    echo "There is no benchmark '$1'. Choose from: ${names[*]}" >&2
    exit 2
  fi
  names=("$1")
  shift
fi

install_packages test benchmark
configure -DCUBICA_BUILD_TESTS=ON
build "${names[@]/%/_benchmark}"
for name in "${names[@]}"; do "build/bin/${name}_benchmark" "$@"; done
