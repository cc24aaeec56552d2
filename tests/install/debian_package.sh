#!/bin/bash
# Makes the .deb, and checks its files and its dependencies.
# usage: debian_package.sh BUILD_DIR SOURCE_DIR
set -euo pipefail
build=$1 checkout=$2
if ! command -v dpkg-shlibdeps >/dev/null; then
  echo "Skipped: making a .deb needs dpkg-dev."
  exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cpack --config "$build/CPackConfig.cmake" -B "$work"
dpkg-deb --contents cubica_*.deb >files
dpkg-deb --field cubica_*.deb Depends >dependencies

status=0
expect() {
  local list=$1
  for text in "${@:2}"; do
    grep -qF "$text" "$list" || { echo "The package's $list lack $text" && status=1; }
  done
}

mapfile -t headers < <(find "$checkout"/{algorithms,adapters}/include -type f -printf './usr/include/%P\n')
expect files "${headers[@]}" ./usr/bin/cubica /libCubicaDraw.so /libcubica_algorithms. /libcubica_adapters. \
  /cmake/cubica/cubicaConfig.cmake ./usr/share/doc/cubica/copyright
expect dependencies libflint libstdc++6 libocct-foundation-dev libtbb-dev occt-draw

if [[ -v CUBICA_PYTHON ]]; then
  expect dependencies "python3 (>= 3." "python3 (<< 3." python3-numpy
  if grep -F __pycache__ files; then status=1; fi
  dpkg-deb --extract cubica_*.deb root
  # The system's own search path, moved under the unpacked package.
  path=$(/usr/bin/python3 -I -c 'import sys; print(*(sys.argv[1] + p for p in sys.path), sep=":")' "$work/root")
  LD_LIBRARY_PATH='' PYTHONPATH=$path "$CUBICA_PYTHON" "$checkout/tests/install/check_package.py" root

  mod=/usr/share/freecad/Mod
  # Debian's FreeCAD loads the add-ons in its home folder's Mod.
  if [[ -e /usr/lib/freecad/Mod ]]; then mod=$(realpath /usr/lib/freecad/Mod); fi
  "$checkout/tests/install/check_addon.sh" "root$mod" root
fi
exit "$status"
