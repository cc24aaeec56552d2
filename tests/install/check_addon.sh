#!/bin/bash
# Has FreeCAD load the add-on from a folder of add-ons, and make an elbow with the files under TREE alone.
# usage: check_addon.sh MOD_FOLDER TREE
set -euo pipefail
mod=$(realpath "$1") tree=$(realpath "$2")
[[ -f $mod/Cubica/package.xml && -f $mod/Cubica/InitGui.py && -f $mod/Cubica/cubica/__init__.py ]]
[[ -f $mod/Cubica/cubica_workbench/icons/Join.svg ]]
if ! command -v freecadcmd >/dev/null; then
  echo "FreeCAD is not installed, so only the add-on's files were checked."
  exit 0
fi
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
ln -s "$mod" "$home/Mod"
unset LD_LIBRARY_PATH PYTHONPATH

cat >"$home/elbow.py" <<'PYTHON'
import os, pathlib, FreeCAD, cubica
from cubica_workbench import features
for module in cubica, features:
    assert pathlib.Path(module.__file__).resolve().is_relative_to(os.environ["TREE"]), module
document = FreeCAD.newDocument()
elbow = features.Elbow.create(document)
document.recompute()
assert elbow.isValid() and elbow.Shape.isValid() and len(elbow.Shape.Solids) == 1
pathlib.Path("passed").touch()
PYTHON
cd "$home"
TREE=$tree FREECAD_USER_HOME=$home freecadcmd -c 'import runpy; runpy.run_path("elbow.py")' </dev/null
[[ -f passed ]]
