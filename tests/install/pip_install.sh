#!/bin/bash
# Installs with pip, offline and outside the checkout: from a wheel, and from a git URL with and without
# build isolation. The compiled files come from BUILD_DIR; with CUBICA_THOROUGH, each route builds from clean.
# usage: pip_install.sh BUILD_DIR SOURCE_DIR PYTHON
set -euxo pipefail
build=$1 checkout=$2 python=$3
if ! command -v git >/dev/null || ! "$python" -c 'import numpy, pip'; then
  echo "Skipped: this needs git, python3-pip and python3-numpy."
  exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset LD_LIBRARY_PATH PYTHONPATH CUBICA_PREBUILT "${!GIT_@}" "${!PIP_@}"
export PIP_CONFIG_FILE=/dev/null PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
[[ -v CUBICA_THOROUGH ]] || export CUBICA_PREBUILT=$build

# The repository is made from the source archive, so it has uncommitted changes too.
archive=$(cd "$checkout" && PYTHONPATH=scripts "$python" -B -c \
  'import sys, build_backend; print(build_backend.build_sdist(sys.argv[1]))' "$work")
mkdir source
tar -xf "$archive" -C source --strip-components=1 --no-same-owner
git -C source init --quiet --initial-branch=main
git -C source add .
git -C source -c user.name=Test -c user.email=test@example.org commit --quiet --message=Sources

"$python" -m venv --system-site-packages --without-pip venv  # The system gives pip and NumPy.
pip() { venv/bin/python -m pip "$@"; }
check_and_uninstall() {
  venv/bin/python "$checkout/tests/install/check_package.py" venv
  pip uninstall --yes cubica
  [[ -z $(find venv -iname '*cubica*') ]]
}

if CUBICA_PREBUILT=$work/absent pip wheel --no-deps ./source >refusal.txt 2>&1; then exit 1; fi
grep -F "holds no module for Python" refusal.txt

pip wheel --no-deps ./source
pip install "$(echo cubica-*.whl)[numpy]"
if readelf --dynamic venv/lib/*/site-packages/cubica/*.so* | grep -F -e "$build/" -e "$work"; then exit 1; fi
check_and_uninstall

pip install "git+file://$work/source"
check_and_uninstall

pip install --no-build-isolation "git+file://$work/source"
check_and_uninstall
