#!/bin/sh
# Installs the packages if they are missing or outdated, then builds. Prints nothing on standard output.
set -eu
cd "$(dirname "$0")/.."
if [ ! -f node_modules/.package-lock.json ] || [ -n "$(find package-lock.json -newer node_modules/.package-lock.json)" ]; then
  echo "Installing packages..." >&2
  npm ci --include=dev --ignore-scripts --loglevel=error >&2
fi
node_modules/.bin/tsx scripts/build.ts >&2
