#!/bin/bash
# The 27 lines and the family of a surface that is given by cubics with six base points.
set -euo pipefail
cubica lines --x 's^2t - 5st^2 + 3s^2 + s' --y '2s^2 + st - 3st^2' --z '3/2*s^2 - 5/2*s + t' --w 's^2/2 + t^2 - 3/2*s'
