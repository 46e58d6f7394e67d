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
        printf 'fuel,flow,2019-01-01,source\na,b,(52),"\nc,d,52-,"\n(2) x\n' >"$seeds/ditto"
        printf 'fuel,flow,2018/19,FY2020\n"a\nb",c,(2),(1.5)\n' >"$seeds/fiscal"
        printf 'fuel,imports,x\n1,a,2,c\n\nT\n,kt,TJ\nfuel,2019,2020\nb,1,2,3\nfuel,flow,value\n3,Total,,4\n' >"$seeds/blocks"
        gzip -c "$seeds/wide" >"$seeds/packed"
        iconv -t UTF-16 "$seeds/wide" >"$seeds/utf16"
        lua5.4 -e "require 'tests.workbook'('$PWD/$seeds/book', { { 's', { { 'fuel', 'imports' }, { 'a', 1 } } } })"
        ;;
    */sheet)
        echo "<x><si><r><t>a_x000D_</t></r><rPh><t>b</t></rPh></si><numFmt numFmtId='164' formatCode='[Red]\\0\"d\"%'/>
            <cellXfs><xf numFmtId='164'/><xf numFmtId='14'/></cellXfs><row r='2'><c r='B2' t='s'><v>0</v></c>
            <c s='1'><f>1</f><v>1.5E-3</v></c><c t='inlineStr'><is><t>x</t></is></c><c t='e'><v>#N/A</v></c></row></x>" >"$seeds/xml"
        echo "<x><numFmt numFmtId='164' formatCode='yyyy'/><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs>
            <row><c><is><t>fuel</t></is></c><c><is><t>flow</t></is></c><c s='1'><v>43466</v></c><c s='2'><v>44000.5</v></c></row>
            <row><c t='inlineStr'><v>1</v><is><t>_xD83D__xDE00__x005F_</t></is></c><c><is><t>imports</t></is></c>
            <c><is><r><t>2x10</t></r><r><vertAlign val='superscript'/><t>3</t></r></is></c></row>
            <row><c r='B3'><is><r><t>a</t></r><r><vertAlign val='superscript'/><t>1)</t></r></is></c></row>
            <mergeCell ref='A2:A1048576'/><mergeCell ref='C2:XFD3'/></x>" >"$seeds/merged"
        ;;
    *)
        n=0
        for text in '-1,234.5e3' '1 234,5 %' 'NO,IE' '1990-2000' 'Peat(5,6)' 'million Btu/ton' '10^6 m3' 'tonnes of CO2' \
            '(1,234.5)' '52-' '1.5×10⁻³' '10^3' '7⁽¹⁾' '2019-12-31 23:59' '31-Dec-2019' 'FY 2018/19' '43466.5'; do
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
