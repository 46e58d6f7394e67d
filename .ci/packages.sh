#!/bin/sh
# packages.sh install|name GROUP...
# Finds what is missing for some groups of packages.txt. "install" installs it on Debian and Ubuntu,
# and says so; elsewhere, and with "name", it is named and the status is 1.
set -e
mode=$1
shift

is_present() {
    case $1 in
    lib:*) pkg-config --exists "${1#lib:}" 2>/dev/null ;;
    python:*) /usr/bin/python3 -c "import ${1#python:}" 2>/dev/null ;;
    header:*) echo "#include <${1#header:}>" | "${CC:-cc}" -E - >/dev/null 2>&1 ;;
    dpkg:*) ! command -v dpkg >/dev/null || dpkg -s "${1#dpkg:}" >/dev/null 2>&1 ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

missing=
while read -r group package sign; do
    case " $* " in
    *" $group "*) is_present "$sign" || missing="$missing $package" ;;
    esac
done <"$(dirname "$0")/packages.txt"
[ -n "$missing" ] || exit 0

if [ "$mode" = name ] || ! command -v apt-get >/dev/null; then
    echo "These packages are missing (by their Debian names):$missing" >&2
    echo "Install them; on Debian and Ubuntu, \"make demo\" and \"make test\" do." >&2
    exit 1
fi
echo "Installing the missing packages:$missing"
[ "$(id -u)" = 0 ] && sudo= || sudo=sudo
$sudo apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing >/dev/null
