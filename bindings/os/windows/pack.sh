#!/bin/sh
# pack.sh BUILD: writes BUILD/refcarbon-windows.zip. The same files give the same bytes.
set -e
build=$(cd "$1" && pwd)
top=$build/windows/refcarbon
rm -rf "$top" "$build/refcarbon-windows.zip"
mkdir -p "$top/docs"

# The zip has other names for some files, and no sources or tests.
link_to_zip() {
    sed -E 's%<a href="[./]*(engine|bindings|tests)/[^"]*">(([^<]|</?code>)*)</a>%\2%g
        s/(href="[^":]*)\.md([#"])/\1.html\2/g; s/(href="[./]*)LICENSE"/\1licences.txt"/g
        s/(href="[^":]*refcarbon)\.1"/\1.txt"/g'
}

# Windows opens no Markdown, so the manual goes as web pages. Each heading gets the name that links give it,
# and each example file shows its name.
as_web_page() {
    echo "<!doctype html><html lang=en><meta charset=utf-8><title>refcarbon: $(basename "$1" .md)</title>"
    echo '<style>body{font:16px/1.5 system-ui,sans-serif;max-width:56em;margin:2em auto;padding:0 1em}'
    echo 'pre{background:#f4f4f2;padding:1em;overflow:auto}img{max-width:100%}table{border-collapse:collapse}'
    echo 'th,td{border:1px solid #ccc;padding:.3em .6em;text-align:left;vertical-align:top}th:empty{display:none}</style>'
    case $1 in docs/*) up=../ ;; *) up= ;; esac
    echo "<nav><a href=\"${up}README.html\">refcarbon</a> · <a href=\"${up}docs/windows.html\">Start here on Windows</a></nav>"
    # shellcheck disable=SC2016 # Markdown's backquotes
    sed -E 's/^<!-- file: (.*) -->$/\n`\1`:/' "$1" | cmark-gfm -e table | link_to_zip | LC_ALL=C awk '
        /^<h[1-6]>/ {
            name = tolower($0); gsub(/<[^>]*>|&[a-z]+;|[^-a-z0-9_ ]/, "", name); gsub(/ /, "-", name)
            sub(/>/, " id=\"" name "\">")
        }
        { print }'
}

for page in README.md CHANGELOG.md docs/*.md; do
    as_web_page "$page" >"$top/${page%.md}.html"
done
groff -man -Tutf8 -P-cbou docs/refcarbon.1 >"$top/docs/refcarbon.txt"
cp docs/*.png "$top/docs"
cp -R factors scripts "$build/windows/refcarbon.exe" "$build/refcarbon.html" "$top"
cp "$build/windows/notices.txt" "$top/licences.txt"

cd "$build/windows"
chmod -R u=rwX,go=rX refcarbon
find refcarbon -exec touch -d '1980-01-01 12:00' {} +
find refcarbon -type f ! -name '*~' | LC_ALL=C sort | zip -qX9 -@ "$build/refcarbon-windows.zip"
echo "$1/refcarbon-windows.zip"
