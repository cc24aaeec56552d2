#!/bin/bash
# Enneper's surface from formulas, and a quarter of a cylinder from its Bezier net.
set -euo pipefail
cubica implicitize --x 's - s^3/3 + s t^2' --y 't - t^3/3 + s^2 t' --z 's^2 - t^2'
cat >cylinder.txt <<'NET'
1 0 0;    1 0 1
1 1 0;    1 1 1
0 1 0 2;  0 1 1 2  # with weight 2
NET
cubica implicitize --net cylinder.txt --json
