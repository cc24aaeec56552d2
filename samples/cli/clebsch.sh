#!/bin/bash
# The README's picture: Clebsch's surface in a ball, with its 27 real lines.
set -euo pipefail
clebsch='81(x^3+y^3+z^3) - 189(x^2(y+z) + y^2(x+z) + z^2(x+y)) + 54xyz + 126(xy+xz+yz) - 9(x^2+y^2+z^2+x+y+z) + 1'
cubica convert "$clebsch" --ball 0.1,0.1,0.1,1 --lines -o clebsch.png -o clebsch.step
