#!/bin/bash
# The 27 real lines of Clebsch's cubic, a cubic with four nodes, and a batch.
set -euo pipefail
clebsch='81(x^3+y^3+z^3) - 189(x^2(y+z) + y^2(x+z) + z^2(x+y)) + 54xyz + 126(xy+xz+yz) - 9(x^2+y^2+z^2+x+y+z) + 1'
cubica lines "$clebsch" --box -1,-1,-1,1,1,1 -o clebsch_lines.step -o clebsch_lines.png
cubica lines '2xyz + x^2 + y^2 + z^2 = 1'
printf '%s\n' 'x^3 + y^3 + z^3 + 1' "$clebsch" >cubics.txt
cubica lines --batch cubics.txt --digits 30 >lines.jsonl
