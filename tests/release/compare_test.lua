-- The comparison allows what a later version may change, and nothing else.
local t = require "tests.support"
local compare = require "tests.release.compare"

local records = {
  csv = 'id,co2_kt,place,text\ngap,1.5,refcarbon:scripts/a.lua:12,"Too wide, ""far"""\njump,2,own.csv:3,\n',
  json = '{"rows": [{"id": "a", "co2_kt": 1.5, "text": "1.5 kt"}, {"file": "refcarbon:f.csv", "line": 7}, {"file": "own.csv", "line": 3}],\n'
    .. '"notices": [{"kind": "gap", "place": "refcarbon:f.csv:8", "text": "too \\"wide\\""}]}\n',
  lines = "total 1.5\nplace refcarbon:f.csv:8\n",
}

-- The format, a pattern and its replacement, and the difference; none if the change is allowed.
for _, case in ipairs {
  { "csv", "\n", ",more\n" },
  { "csv", "Too wide", "Wide" },
  { "csv", ":12", ":40" },
  { "csv", "1%.5", "1.50", "row 2 (gap,1.5," },
  { "csv", "jump", "leap", "id was jump, and is now leap" },
  { "csv", ":3", ":4", "place was own.csv:3" },
  { "csv", "text", "words", "text was text, and is now words" },
  { "csv", '".*"', "", "text was" },
  { "csv", "jump.*", "", "row 3 was jump" },
  { "csv", "$", "more,1,,\n", "row 4 was absent" },
  { "csv", ":3,", ":3,,", "5 cells under 4 headings" },
  { "json", '"id"', '"more": [1], "id"' },
  { "json", "too", "very" },
  { "json", "[78]", "9" },
  { "json", "1%.5,", "1.50,", "$.rows[0].co2_kt was 1.5, and is now 1.50" },
  { "json", "1%.5,", '"1.5",', "co2_kt was 1.5" },
  { "json", "5 kt", "6 kt", "$.rows[0].text" },
  { "json", "3", "4", "$.rows[2].line" },
  { "json", "gap", "gulf", "$.notices[0].kind" },
  { "json", '"text": "too', '"words": "too', "$.notices[0].text" },
  { "json", "%],", ", {}],", "the length of $.rows was 3, and is now 4" },
  { "lines", ":8", ":9" },
  { "lines", "1%.5", "1.6", "line 1 was total 1.5" },
  { "lines", "$", "more\n", "line 3" },
} do
  local format, pattern, replacement, difference = table.unpack(case)
  t.test(("%s, with %q as %q"):format(format, pattern, replacement):gsub("\n", "n"), function()
    local changed = records[format]:gsub(pattern, replacement)
    assert(changed ~= records[format])
    if difference then
      t.contains(compare[format](records[format], changed) or "no difference", difference)
    else
      t.equal(compare[format](records[format], changed), nil)
    end
  end)
end
