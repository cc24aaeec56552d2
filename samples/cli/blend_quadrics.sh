#!/bin/bash
# The exact cubic between a cone and a cylinder, as STEP and as a picture.
set -euo pipefail
cubica blend --g1 'y^2 + z^2 = 4' --h1 'x = -4' --g2 'x^2 + z^2 = (y - 2)^2' --h2 'y = 4' \
  -o cubic.step -o cubic.png --json
