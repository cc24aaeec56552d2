#!/bin/bash
# Installs whichever Debian packages are missing from the given groups of packages.txt.
# usage: scripts/install_packages.sh GROUP...
set -euo pipefail

packages=()
for group in "$@"; do
  names=$(awk -v label="$group:" '$1 == label { $1 = ""; printf "%s", $0 }' "$(dirname "$0")/packages.txt")
  if [[ -z $names ]]; then
    echo "There is no package group '$group'; see scripts/packages.txt." >&2
    exit 2
  fi
  read -ra group_packages <<<"$names"
  packages+=("${group_packages[@]}")
done

if ! command -v apt-get >/dev/null; then
  echo "No apt-get here, so assuming that the equivalents of these are installed: ${packages[*]}" >&2
  exit 0
fi

missing=()
for package in "${packages[@]}"; do
  status=$(dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null) || true
  [[ $status == *"ok installed"* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  apt=(sudo "${apt[@]}")
fi

echo "Installing ${missing[*]}" >&2
"${apt[@]}" update >&2 || echo "Some package lists could not be updated; trying with those at hand." >&2
available=()
for package in "${missing[@]}"; do
  # FLINT 3 contains Arb, so releases that have it drop this package.
  if [[ $package != libflint-arb-dev || -n $(apt-cache show "$package" 2>/dev/null) ]]; then
    available+=("$package")
  fi
done
"${apt[@]}" install --yes --no-install-recommends "${available[@]}" >&2
