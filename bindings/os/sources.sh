#!/bin/sh
# sources.sh FOLDER PACKAGE...: unpacks each Debian source package as FOLDER/PACKAGE, with Debian's patches.
# It asks the system's own Debian mirror through a private list, so it needs no root and changes no setting of apt.
# What it downloads stays in $REFCARBON_DOWNLOADS, if that is set, for other checkouts to use.
set -e
mkdir -p "$1" "${REFCARBON_DOWNLOADS:=$1/downloads}"
folder=$(cd "$1" && pwd)
downloads=$(cd "$REFCARBON_DOWNLOADS" && pwd)
shift

private_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$downloads/apt/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$downloads/apt/lists" -o Dir::Cache="$downloads/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}

# The mirror and suite from which the system takes its own release.
list_sources() {
    # shellcheck disable=SC1091 # the system's
    suite=$(. /etc/os-release && echo "$VERSION_CODENAME")
    # shellcheck disable=SC2016 # apt fills these in
    apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' "Release: $suite" 'Component: main' |
        sed -n '1s/.*/deb-src & main/p' | grep .
}

download() {
    if ! command -v apt-get >/dev/null; then
        echo "The ports take their libraries' sources from Debian; build them on Debian 12." >&2
        exit 1
    fi
    echo "Fetching Debian's sources of: $*"
    mkdir -p "$downloads/apt/lists/partial"
    list_sources >"$downloads/apt/sources.list"
    private_apt update
    for package; do
        rm -rf "$downloads/partial" && mkdir "$downloads/partial"
        (cd "$downloads/partial" && private_apt source --download-only --only-source "$package" >/dev/null)
        mv "$downloads/partial" "$downloads/$package"
    done
}

exec 9>"$downloads/lock" && flock 9
missing=
for package; do
    [ -d "$downloads/$package" ] || missing="$missing $package"
done
# shellcheck disable=SC2086 # one word for each package
[ -z "$missing" ] || download $missing

for package; do
    rm -rf "${folder:?}/$package"
    # apt has checked the files against the archive's signature.
    dpkg-source -q --no-check --no-copy -x "$downloads/$package"/*.dsc "$folder/$package" >/dev/null
done
