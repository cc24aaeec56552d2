#!/bin/bash
# Builds Cubica's Python package, and links it and the workbench into the user's FreeCAD.
# Given the folder of a `cubica` package that is already built, it only links.
# usage: scripts/install_freecad_workbench.sh [PACKAGE]
set -euo pipefail
if (($# > 1)) || [[ $# == 1 && ! -f $1/__init__.py ]]; then
  echo "usage: $0 [folder of a built cubica package, such as build/python/cubica]" >&2
  exit 2
fi
package=${1:+$(realpath "$1")}
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ -z $package ]]; then
  install_packages python freecad
  configure
  build cubica_python
  package=$PWD/build/python/cubica
fi

# The folder depends on FreeCAD's version and on the environment, so FreeCAD is asked.
data=$(freecadcmd -c 'import FreeCAD; print("\nDATA=" + FreeCAD.getUserAppDataDir())' </dev/null |
  sed -n 's/^DATA=//p')
if [[ ! -d $data ]]; then
  echo "freecadcmd did not name its user folder." >&2
  exit 1
fi

addon=${data%/}/Mod/Cubica
if [[ -L $addon || (-e $addon && ! -L $addon/cubica_workbench) ]]; then
  echo "$addon was installed in another way. Remove it, and run this again." >&2
  exit 1
fi
mkdir -p "$addon"
ln -sfn -t "$addon" "$PWD"/plugin/freecad/{package.xml,Init.py,InitGui.py,cubica_workbench}
ln -sfT "$package" "$addon/cubica"
echo "Linked into $addon. Restart FreeCAD, and choose the Cubica workbench."
