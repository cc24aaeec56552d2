#!/bin/bash
# A sphere, Fermat's cubic as a B-spline face, and a cubic with two components.
set -euo pipefail
cubica parametrize 'x^2 + y^2 + z^2 = 1'
cubica parametrize 'x^3 + y^3 + z^3 + 1' --method hilbert-burch -o fermat.step -o fermat.png
cubica parametrize 'x*y*z + x^2 + y^2 + z^2 = 1' --json
