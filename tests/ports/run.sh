#!/bin/sh
# run.sh BUILD TEST...: unpacks the Windows zip in a new Wine, and runs the tests with that as their command.
# They also get the other two builds, as $NATIVE and $WASM.
set -e
build=$(cd "$1" && pwd)
shift
scratch=$(mktemp -d)
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
export NATIVE="$build/refcarbon" WASM="$build/wasm" UNPACKED="$scratch/Мои программы/refcarbon"
unset DISPLAY
trap 'wineserver -k; wineserver -w; rm -rf "$scratch"' EXIT

# Wine needs one fixed address, and fails to start when Linux happens to put the heap there: once in some thousand runs.
setarch -R true 2>/dev/null && same_addresses='setarch -R' || same_addresses=

mkdir "$WINEPREFIX"
wineserver -p </dev/null >"$scratch/log" 2>&1
$same_addresses wine wineboot -i </dev/null >>"$scratch/log" 2>&1 || { cat "$scratch/log" && exit 1; }
unzip -q "$build/refcarbon-windows.zip" -d "${UNPACKED%/*}"
# shellcheck disable=SC2016 # the new script expands these
printf '#!/bin/sh\nexec wine "$UNPACKED/refcarbon.exe" "$@"\n' >"$scratch/refcarbon"
chmod +x "$scratch/refcarbon"
$same_addresses sh tests/run.sh "$scratch" "$@"
