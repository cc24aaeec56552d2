#!/bin/bash
# Patches over tetrahedra: from an equation, from weights, and two that are made to join smoothly.
set -euo pipefail
cubica patch --equation 'x^2 + y^2 + z^2 = 1' --tetrahedron 0,0,0,2,0,0,0,2,0,0,0,2 -o octant.json
cubica patch octant.json --degree 3 --split 1,1,0 --at 0.5,0.5,0.5 -o octant.step

# The weights on two opposite edges are zero, which gives one biquadratic face.
cat > lens.json <<'END'
{"format": "cubica-patches", "version": 1, "patches": [
  {"corners": [[-10, 0, 0], [10, 0, 0], [0, -10, 15], [0, 10, 15]], "degree": 3,
   "weights": {"2010": -1, "1110": -4, "0210": -1, "2001": -1, "1101": -4, "0201": -1,
               "1020": 1, "1011": 4, "1002": 1, "0120": 1, "0111": 4, "0102": 1}}]}
END
cubica patch lens.json --solid -o lens.step -o lens.png

# A sphere and a plane, which is then bent to continue it.
cat > pair.json <<'END'
{"format": "cubica-patches", "version": 1, "patches": [
  {"corners": [[0, 0, 0], [2, 0, 0], [0, 2, 0], [0, 0, 2]], "degree": 2,
   "weights": {"2000": -1, "1100": -1, "1010": -1, "1001": -1, "0110": -1, "0101": -1, "0011": -1,
               "0200": 3, "0020": 3, "0002": 3}},
  {"corners": [[0, 0, 0], [-2, 0, 0], [0, 2, 0], [0, 0, 2]], "degree": 1,
   "weights": {"1000": -1, "0100": 1, "0010": 1, "0001": 1}}]}
END
cubica patch pair.json --degree 3 --c1 -o pair.step -o pair.png
