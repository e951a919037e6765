#!/bin/sh
# Installs the packages if they are missing or outdated, and builds if dist/ is. Prints nothing on standard output.
set -eu
cd "$(dirname "$0")/.."
if [ ! -f node_modules/.package-lock.json ] || [ -n "$(find package-lock.json -newer node_modules/.package-lock.json)" ]; then
  echo "Installing packages..." >&2
  npm ci --include=dev --ignore-scripts --loglevel=error >&2
fi
built=dist/types/driver/index.d.ts
if [ ! -f $built ] || [ -n "$(find driver lib mappers reducers scripts package.json package-lock.json -newer $built)" ]; then
  npm run build >&2
fi
