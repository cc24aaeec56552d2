#!/bin/bash
# The curves in which a ball cuts an elbow, and a plane that the elbow stays below.
set -euo pipefail
cubica blend --g1 'y^2 + z^2 = 4' --h1 'x = -4' --g2 'x^2 + z^2 = (y - 2)^2' --h2 'y = 4' -o elbow.step
cubica section elbow.step --equation '(x + 3)^2 + y^2 + (z - 1)^2 = 6' -o curves.step -o curves.png
cubica section elbow.step --equation 'z = 10' --json | grep '"verdict": *"inside"'
