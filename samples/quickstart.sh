#!/bin/bash
# Builds build/bin/cubica and writes a reducing elbow as STEP and as a picture.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"

install_packages
configure
build front_ends
build/bin/cubica blend --from 0,0,0:1,0,0:20 --to 60,62,0:0,-1,0:12.489995996796797 \
  -o build/elbow.step -o build/elbow.png
echo "See $PWD/build/elbow.step and $PWD/build/elbow.png"
