#!/bin/bash
# Lists the ports of a pipe, and joins the pipe to a narrower one as one hollow solid.
set -euo pipefail
cubica blend --from 0,0,-40:0,0,1:12 --to 0,0,0:0,0,-1:12 --wall 2 -o riser.step
cubica blend --from 50,15,60:1,0,0:8 --to 90,15,60:-1,0,0:8 --wall 1.5 -o branch.step
cubica ends riser.step -o riser.png
cubica join riser.step:2 branch.step --fuse -o joined.step -o joined.png
