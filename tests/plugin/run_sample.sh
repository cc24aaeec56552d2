#!/usr/bin/env bash
# Usage: run_sample.sh PROGRAM_FOLDER SAMPLE
# Runs a DRAW or shell sample in a scratch folder, with the program on the PATH.
set -euo pipefail
export PATH="$1:$PATH"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
case "$2" in
  *.tcl) cubica draw "$2" ;;
  *) bash -e "$2" ;;
esac
