#!/bin/bash
# The pictures of docs/blends.md. Each -o may as well be a STEP file.
set -euo pipefail
cubica elbow --diameter 60 --to-diameter 40 --angle 90 --bend-radius 90 --wall 3 --straight 15 -o elbow.png
cubica reducer --diameter 4.5 --to-diameter 2.375 --length 4 --eccentric --wall 0.237,0.154 --unit inch \
  -o eccentric.png
cubica blend --from 0,0,0:1,0,0:5 --to 25,15,0:-1,0,0:5 --wall 1 -o dog-leg.png
cubica blend --from 0,0,0:1,0,0:12 --to 0,50,15:1,0,0:7 --wall 1.5,1 -o u-turn.png
cubica blend --from 0,0,0:1,0,0:30 --to 120,110,50:0,-0.8,-0.6:20 -o skew.png
cubica blend --from 0,0,0:1,0,0:10:0.3 --to 50,10,30:-1,0,-1:8:-0.2 -o cones.png
