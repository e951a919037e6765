#!/bin/sh
# `npm start`: sets the project up and runs ccf, on the bundled example unless given arguments.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
sh "$root/scripts/setup.sh" </dev/null
[ $# -gt 0 ] || set -- run "$root/examples/customers.tsv"
# npm moves to the project's root; the user's paths are relative to where the command was typed.
cd "${INIT_CWD:-.}"
exec node "$root/dist/ccf.cjs" "$@"
