#!/bin/bash
# A mesh of eight triangles as a smooth pebble, and two triangles with normals as a shell.
set -euo pipefail
cat > pebble.obj <<'OBJ'
v 30 0 0
v -22 0 0
v 0 20 0
v 0 -17 0
v 0 0 14
v 0 0 -12
f 1 3 5
f 3 2 5
f 2 4 5
f 4 1 5
f 3 1 6
f 2 3 6
f 4 2 6
f 1 4 6
OBJ
cubica smooth pebble.obj -o pebble.step -o pebble.png
cubica macro --corner 0,0,0:-1,-1,3 --corner 10,0,0:1,0,2 --corner 0,10,0:0,1,2 --corner 10,10,2:0,0,1 \
  -o hill.step -o hill.json
cubica patch hill.json
