#!/bin/bash
# Installs the workbench for a temporary user, and runs a module of tests in FreeCAD.
# usage: tests/freecad/run.sh PACKAGE headless|window
set -euo pipefail
here=$(dirname "$(realpath "$0")")
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
export HOME=$home FREECAD_USER_HOME=$home TMPDIR=$home XDG_RUNTIME_DIR=$home
export CUBICA_TESTS=$here CUBICA_TEST_MODULE=$2_tests PYTHONDONTWRITEBYTECODE=1 LC_ALL=C.UTF-8
# A version manager's Python, first on PATH, would lend FreeCAD its standard library.
export PATH=/usr/bin:$PATH
unset PYTHONPATH PYTHONHOME XDG_DATA_HOME XDG_CONFIG_HOME XDG_CACHE_HOME FREECAD_USER_DATA WAYLAND_DISPLAY

"$here/../../scripts/install_freecad_workbench.sh" "$1"
cd "$home"
if [[ $2 == headless ]]; then
  timeout -k 5 300 freecadcmd "$here/main.py" </dev/null
else
  # The Start page's browser ends the program when root runs it.
  freecadcmd -c 'import FreeCAD
FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General").SetString("AutoloadModule", "PartWorkbench")
FreeCAD.saveParameter()' </dev/null
  QT_QPA_PLATFORM=xcb LIBGL_ALWAYS_SOFTWARE=1 xvfb-run -a -s '-screen 0 1280x800x24' \
    timeout -k 5 300 freecad "$here/main.py" </dev/null
fi
# FreeCAD exits with 0 when a script fails to load.
test -f "$home/passed"
