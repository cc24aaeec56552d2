#!/bin/bash
# A ray through an elbow, and a point on its end.
set -euo pipefail
cubica blend --g1 'y^2 + z^2 = 4' --h1 'x = -4' --g2 'x^2 + z^2 = (y - 2)^2' --h2 'y = 4' -o elbow.step
cubica locate elbow.step --ray -3,0,-10:0,0,1
cubica locate elbow.step --point -4,0,2 --json
