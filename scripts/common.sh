# shellcheck shell=bash
# What the entry scripts share. Source it; it moves to the top of the checkout.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Installs what every build needs, and the given groups of scripts/packages.txt.
install_packages() {
  scripts/install_packages.sh build occt "$@"
}

# Configures build/ with the given CMake options. An existing build keeps its other settings.
configure() {
  local options=()
  if [[ ! -f build/CMakeCache.txt ]]; then
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
    if command -v ccache >/dev/null; then options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  cmake -S . -B build --log-level=WARNING "${options[@]}" "$@" >&2
}

# Builds the given targets.
build() {
  cmake --build build --parallel "$jobs" --target "$@" >&2
}
