#!/bin/bash
# Installs, moves the tree, then builds and runs the C++ samples against it, outside the checkout.
# usage: moved_tree.sh BUILD_DIR SOURCE_DIR
set -euxo pipefail
build=$1 checkout=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset LD_LIBRARY_PATH

cmake --install "$build" --prefix "$work/first" >/dev/null
tree="$work/moved tree"
mv first "$tree"

# Nothing may lead back to the checkout or the build, which users delete.
if grep -rIlF -e "\"$checkout/" -e "$build/" -e "$work/first" "$tree"; then exit 1; fi
find "$tree" -type f \( -name '*.so*' -o -name cubica \) -exec ldd {} + >libraries.txt
if grep -F -e "not found" -e "$build/" libraries.txt; then exit 1; fi

if [[ -v CUBICA_PYTHON ]]; then
  PYTHONPATH=$tree/$CUBICA_PYTHONDIR "$CUBICA_PYTHON" "$checkout/tests/install/check_package.py" "$tree"
  "$checkout/tests/install/check_addon.sh" "$tree/share/cubica/freecad" "$tree"
fi

cp -r "$checkout/samples/cpp" samples
cmake -S samples -B programs -DCMAKE_PREFIX_PATH="$tree"
cmake --build programs --parallel "$(nproc)"
for sample in samples/*.cpp; do "programs/$(basename "$sample" .cpp)"; done

"$tree/bin/cubica" --help >help.txt
"$build/bin/cubica" --help | cmp - help.txt

echo 'pload CUBICA; puts "commands: [info commands cubica*]"' >load.tcl
"$tree/bin/cubica" draw load.tcl >draw.txt
grep 'commands: cubica' draw.txt
