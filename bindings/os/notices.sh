#!/bin/sh
# notices.sh FOLDER...: prints refcarbon's licence, and then Debian's copyright file from each folder, which is
# a source package or an installed package's documents.
set -e
heading() {
    printf '\n\n==== %s ====\n\n' "$1"
}

echo "This program is refcarbon and the libraries below, each under its own licence."
heading refcarbon
cat LICENSE
for folder; do
    if [ -d "$folder/debian" ]; then
        heading "$(basename "$folder") $(dpkg-parsechangelog -l "$folder/debian/changelog" -S Version)"
        cat "$folder/debian/copyright"
    else
        heading "$(basename "$folder")"
        cat "$folder/copyright"
    fi
done
