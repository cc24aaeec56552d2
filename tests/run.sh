#!/bin/bash
# Builds everything and runs the tests. Arguments go to ctest, as in: tests/run.sh -R Equation
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"

install_packages python wheel test freecad
configure -DCUBICA_BUILD_TESTS=ON
build all
ctest --test-dir build --parallel "$jobs" --output-on-failure --no-tests=error "$@"
