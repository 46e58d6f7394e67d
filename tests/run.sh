#!/bin/sh
# run.sh BUILD TEST...: runs cmocka programs and Lua test files side by side, and counts their cases.
build=$(cd "$1" && pwd)
shift
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
export REFCARBON="$build/refcarbon" logs

# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "$@" | xargs -P "${JOBS:-2}" -n 1 sh -c '
    log="$logs/$(echo "$1" | tr / _)"
    case $1 in *.lua) lua5.4 "$1" ;; *) "$1" ;; esac >"$log" 2>&1 || echo "[     FAIL ] $1 ended with status $?" >>"$log"
    grep -q "^\[ *\(OK\|SKIP\|FAIL\) \]" "$log" || [ -n "$ONLY" ] || echo "[     FAIL ] $1 ran no test" >>"$log"
    if grep -q "^\[     FAIL \]" "$log"; then
        { echo "--- $1"; grep -v "^\[ *\(OK\|RUN\) *\]" "$log"; } >&2
    else
        grep "^\[     SKIP \]" "$log"
        echo "ok  $1"
    fi' sh

count() { cat "$logs"/* | grep -c "^\[ *$1 \]"; }
echo "$(count OK) passed, $(count FAIL) failed, $(count SKIP) skipped"
[ "$(count FAIL)" = 0 ]
