#!/bin/bash
# Finds the cubic of an elbow again, from the B-spline faces of its STEP file.
set -euo pipefail
cubica blend --from 0,0,0:1,0,0:20 --to 60,60,0:0,-1,0:20 -o elbow.step
cubica implicitize elbow.step | grep cubic
cubica implicitize elbow.step --tolerance 1e-6 --json | grep -q '"degree": *3'
