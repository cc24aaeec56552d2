#!/bin/bash
# A sphere with its seams, μ-basis and inverse, and a cubic whose one base point stands for a line.
set -euo pipefail
cubica implicitize --x '1 - s^2 - t^2' --y '2t' --z '2s' --w '1 + s^2 + t^2'
cubica implicitize --x 's^2 + s + 2t' --y 't^2 + s + 3t' --z '2s*t + s + t' --w 's + 4t' --json
