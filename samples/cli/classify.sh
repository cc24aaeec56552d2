#!/bin/bash
# Points against an elbow and against an equation, a grid for ParaView, and a ray.
set -euo pipefail
cubica elbow --diameter 60 --angle 90 --bend-radius 90 --wall 3 -o elbow.step
printf 'x;y;z\n5;0;28,5\n5;0;0\n0;0;29\n' >points.csv
cubica classify elbow.step --points points.csv
cubica classify elbow.step --grid 40,40,20 --summary -o elbow.vti -o elbow.npy
cubica classify --equation 'x^2 + y^2 + z^2 = 841' --points points.csv --json
cubica rays elbow.step --ray 5,0,-100:0,0,1 --all
