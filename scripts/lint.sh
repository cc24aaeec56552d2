#!/bin/bash
# Checks the given files, or all of them: C++ with clang-format and clang-tidy, Python with flake8 and
# (outside tests/) mypy, and shell scripts with ShellCheck. Every linter runs even if an earlier one fails.
# usage: scripts/lint.sh [FILE...]
set -euo pipefail
files=()
for file in "$@"; do files+=("$(realpath --canonicalize-existing --relative-to="$(dirname "$0")/.." "$file")"); done
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages python test benchmark lint
PATH=/usr/bin:$PATH  # A version manager such as pyenv would hide Debian's Python tools.

if (($# == 0)); then
  # Largest first, so that no core is left waiting for a slow file at the end.
  mapfile -t files < <(find . \( -path './build*' -o -name .git -o -name '.*cache' -o -name .venv \) -prune \
    -o -type f -printf '%s %P\n' | sort -rn | cut -d' ' -f2-)
fi

cpp=() units=() python=() typed=() shell=()
for file in "${files[@]}"; do
  case $file in
    *.cpp) cpp+=("$file") units+=("$file") ;;
    # In a full run, headers are checked through the sources that include them.
    *.hpp) cpp+=("$file") && if (($# > 0)); then units+=("$file"); fi ;;
    tests/*.py) python+=("$file") ;;
    *.py) python+=("$file") typed+=("$file") ;;
    *.sh | .ci/run) shell+=("$file") ;;
  esac
done

run_clang_tidy() {
  configure -DCUBICA_BUILD_TESTS=ON || return
  # Clang rejects some of GCC's -f options, and none of them bears on a check.
  mkdir -p build/lint
  sed -E '/"command":/s/ -f[a-z][^ "]*//g' build/compile_commands.json >build/lint/compile_commands.json
  printf '%s\0' "$@" | xargs -0 -n 1 -P "$jobs" clang-tidy -p build/lint --quiet \
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-fno-caret-diagnostics
}

failed=()
# usage: check NAME "COMMAND" FILE...
check() {
  (($# > 2)) || return 0
  local command
  read -ra command <<<"$2"
  echo "$1: $(($# - 2)) files"
  "${command[@]}" "${@:3}" || failed+=("$1")
}

check clang-format "clang-format --dry-run --Werror" "${cpp[@]}"
check shellcheck "shellcheck --external-sources --exclude=SC2119" "${shell[@]}"
check flake8 "flake8 --max-line-length=110" "${python[@]}"
check mypy "mypy --disallow-untyped-defs --ignore-missing-imports --cache-dir=build/mypy" "${typed[@]}"
check clang-tidy run_clang_tidy "${units[@]}"

if ((${#failed[@]} > 0)); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
