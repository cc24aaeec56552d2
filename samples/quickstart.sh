#!/bin/bash
# Builds build/bin/cubica and writes a reducing elbow as STEP and as a picture.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"

install_packages
configure
build front_ends
build/bin/cubica elbow --diameter 60 --to-diameter 40 --angle 90 --bend-radius 90 --wall 3 --straight 15 \
  -o build/elbow.step -o build/elbow.png
echo "See $PWD/build/elbow.step and $PWD/build/elbow.png"
