#!/bin/bash
# Usage: with-wheel.sh PACKAGE... -- ARGUMENT...
# Runs Python in a new environment outside the checkout, which has only the built wheel and these packages.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

packages=()
while [ "$1" != -- ]; do
    packages+=("$1")
    shift
done
shift

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch/venv"
cd "$scratch"
venv/bin/pip install --quiet --disable-pip-version-check --no-compile --constraint "$here/requirements-dev.txt" \
    "$here"/../../target/wheels/lrrt-*.whl "${packages[@]}"
PYTHONDONTWRITEBYTECODE=1 "$scratch/venv/bin/python" "$@"
