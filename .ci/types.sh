#!/bin/sh
# types.sh BUILD: checks the Lua source with lua-language-server. Debian has no package of it, so
# where it is missing, micromamba fetches conda-forge's into the build folder.
set -e
build=$(mkdir -p "$1" && cd "$1" && pwd)
PATH=$PATH:$build/tools/bin
if ! command -v lua-language-server >/dev/null; then
    if ! command -v micromamba >/dev/null; then
        echo "lua-language-server is missing; install it, or install micromamba to have it fetched." >&2
        exit 1
    fi
    echo "Installing lua-language-server from conda-forge into $1/tools"
    micromamba create -q -y -p "$build/tools" -c conda-forge lua-language-server >/dev/null
fi
lua-language-server --check . --checklevel Warning --logpath "$build/types" --metapath "$build/types/meta" \
    >"$build/types.txt" 2>&1 || true
tr '\r' '\n' <"$build/types.txt" | grep -v '^[ >=]*\([0-9]*/[0-9]*.*\)\?$' || true
grep -q 'no problems found' "$build/types.txt"
