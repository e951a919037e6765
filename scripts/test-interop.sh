#!/bin/sh
# test-interop.sh [VITEST ARGUMENTS...]: other programs read what ccf writes, and write what it reads.
# It installs their Python packages in the cache, unless CCF_TEST_PYTHON names a Python that has them, and LibreOffice
# with apt. Spark needs Java 17.
set -eu
cd "$(dirname "$0")/.."

PACKAGES="pyarrow==27.0.0 polars==2.2.0 duckdb==2.0.1 splink==5.0.0 pyspark==4.3.0"
venv=${XDG_CACHE_HOME:-$HOME/.cache}/ccf-streaming/interop

install_packages() {
  [ -z "${CCF_TEST_PYTHON:-}" ] && [ "$(cat "$venv/packages" 2>/dev/null)" != "$PACKAGES" ] || return 0
  echo "Installing $PACKAGES..." >&2
  python3 -m venv "$venv"
  "$venv/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check $PACKAGES
  echo "$PACKAGES" >"$venv/packages"
}

install_libreoffice() {
  ! command -v soffice >/dev/null || return 0
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "No soffice on PATH. Install LibreOffice Calc." >&2
    return 1
  fi
  echo "Installing LibreOffice..." >&2
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends libreoffice-calc >/dev/null
}

install_libreoffice &
libreoffice=$!
install_packages
wait $libreoffice
CCF_TEST_PYTHON=${CCF_TEST_PYTHON:-$venv/bin/python} exec node_modules/.bin/vitest run --project interop "$@"
