#!/bin/sh
# run.sh SECONDS FUZZER...: runs each fuzzer from small seeds, and keeps what it learns beside it.
set -e
seconds=$1
shift
for fuzzer; do
    seeds=$fuzzer.seeds
    mkdir -p "$seeds"
    case $fuzzer in
    */table)
        for file in scripts/inventories/exampland/*.csv factors/us-epa-1996/fuels.csv; do
            head -n 8 "$file" >"$seeds/$(basename "$file")"
        done
        printf 'Title\nfuel;unit;Imports (kt);2019\n"a ""b""";kt;1.234,5;NO\nNote: x\n' >"$seeds/wide"
        gzip -c "$seeds/wide" >"$seeds/packed"
        iconv -t UTF-16 "$seeds/wide" >"$seeds/utf16"
        lua5.4 -e "require 'tests.workbook'('$PWD/$seeds/book', { { 's', { { 'fuel', 'imports' }, { 'a', 1 } } } })"
        ;;
    */sheet)
        echo "<x><si><r><t>a_x000D_</t></r><rPh><t>b</t></rPh></si><numFmt numFmtId='164' formatCode='[Red]\\0\"d\"%'/>
            <cellXfs><xf numFmtId='164'/><xf numFmtId='14'/></cellXfs><row r='2'><c r='B2' t='s'><v>0</v></c>
            <c s='1'><f>1</f><v>1.5E-3</v></c><c t='inlineStr'><is><t>x</t></is></c><c t='e'><v>#N/A</v></c></row></x>" >"$seeds/xml"
        ;;
    *)
        n=0
        for text in '-1,234.5e3' '1 234,5 %' 'NO,IE' '1990-2000' 'Peat(5,6)' 'million Btu/ton' '10^6 m3' 'tonnes of CO2'; do
            n=$((n + 1))
            printf %s "$text" >"$seeds/$n"
        done
        ;;
    esac
    echo "$fuzzer"
    "$fuzzer" -max_total_time="$seconds" -timeout=10 -max_len=4096 -artifact_prefix="$fuzzer." "$seeds" \
        >"$fuzzer.log" 2>&1 || { tail -n 40 "$fuzzer.log"; exit 1; }
    tail -n 1 "$fuzzer.log"
done
