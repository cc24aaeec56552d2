#!/bin/bash
# Equations as STEP solids and shells, in a box, a ball and a tetrahedron.
set -euo pipefail
cubica convert 'x^2/100 + y^2/25 + z^2/25 = 1' --box 0,-6,-6,11,6,6 --solid -o half_ellipsoid.step
cubica convert 'x^3 + y^3 + z^3 + 1' --ball 0,0,0,3 --solid -o fermat.step -o fermat.png
cubica convert 'z = xy' --tetrahedron 2,2,2,2,-2,-2,-2,2,-2,-2,-2,2 -o saddle.step --json
