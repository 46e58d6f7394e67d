#!/bin/sh
# Prints a C file that holds the bindings' own Lua. bindings/lua/api.lua is the module "lua.api".
set -e
echo '#include "binding.h"'
n=0
for file; do
    n=$((n + 1))
    echo "static const unsigned char text_$n[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '};'
done
echo 'const embedded_module embedded_modules[] = {'
n=0
for file; do
    n=$((n + 1))
    echo "{\"$(echo "$file" | sed 's|^bindings/||; s|\.lua$||; s|/|.|g')\", text_$n, sizeof text_$n},"
done
echo '{NULL, NULL, 0}};'
