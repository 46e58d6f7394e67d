-- Which labels are one country, and which are not.
local t = require "tests.support"
local workbook = require "tests.workbook"

local function data(labels)
  local lines = { "country,year,fuel,flow,value,unit" }
  for i, label in ipairs(labels) do
    lines[i + 1] = ('"%s",2019,lignite,imports,1000,TJ'):format(label)
  end
  return { ["d.csv"] = table.concat(lines, "\n") .. "\n" }
end

-- The countries of a run, and its notices.
local function run(labels, options)
  local ran, found = t.ok("run d.csv --format csv " .. (options or ""), data(labels)), {}
  for country in ran.out:gmatch '\n"?([^\n"]+)"?,2019,total' do
    found[#found + 1] = country
  end
  return table.concat(found, "|"), ran.err
end

t.test("a mark makes another word in other scripts", function()
  for _, pair in ipairs {
    { "पुरी", "पौरी" },
    { "ตาก", "ต่าก" },
    { "かき", "かぎ" },
    { "ハン", "パン" },
    { "Алтай", "Алтаи" },
    { "عُمان", "عَمّان" },
  } do
    t.contains(run(pair), pair[1], pair[2], "|")
  end
end)

t.test("but not on a Latin or Greek letter, nor by how it was typed", function()
  for _, pair in ipairs {
    { "Thiès", "THIES" },
    { "Thie\u{300}s", "Thies" },
    { "Huế", "Hue" },
    { "Κρήτη", "ΚΡΗΤΗ" },
    { "Алтай", "АЛТАИ\u{306}" },
    { "ガス", "ｶﾞｽ" },
    { "葛\u{E0100}飾", "葛飾" },
    { "ป\u{E38}\u{E48}ม", "ป\u{E48}\u{E38}ม" },
  } do
    t.refused("run d.csv", data(pair), "duplicate row")
  end
end)

t.test("a numeric code is a country, with a notice", function()
  local countries, notices = run { "404", "004", "8", "76.0" }
  t.equal(countries, "AFG|ALB|BRA|KEN")
  t.contains(notices, '"004" as Afghanistan')
  t.equal(run({ "KEN", "UGA" }, "--country 404"), "KEN")
end)

t.test("so is a workbook's number", function()
  local folder = t.folder()
  local rows = { { "country", "year", "fuel", "flow", "value", "unit" }, { 4, 2019, "lignite", "imports", 1, "TJ" } }
  workbook(folder .. "/d.xlsx", { { "Data", rows } })
  t.contains(t.ok("run d.xlsx --format csv", folder).out, "\nAFG,2019,total")
end)

t.test("a code takes that country's factors", function()
  local files = data { "404" }
  files["f.csv"] = "country,fuel,factor,value,unit\nKenya,lignite,carbon_content,30,t C/TJ\n"
  t.near(t.total("d.csv --factors f.csv", files), 110)
end)

t.test("numbered regions keep their labels", function()
  local countries, notices = run { "4", "1", "2", "3", "8" }
  t.equal(countries, "1|2|3|4|8")
  t.equal(notices, "")
  t.equal(run { "001", "002", "003", "004" }, "001|002|003|004")
  t.equal(run { "1.2", "0.4", "4a" }, "0.4|1.2|4a")
end)

t.test("and their own factors and adjustments", function()
  local files = data { "1", "2", "3", "4" }
  files["f.csv"] = "country,fuel,factor,value,unit\n4,lignite,carbon_content,30,t C/TJ\n"
  files["a.csv"] = "country,year,fuel,value,unit\n4,2019,lignite,100,TJ\n"
  local ran = t.ok("run d.csv --factors f.csv --adjust feedstocks,data=a.csv --threads 2 --format csv", files)
  t.near(t.row(t.csv(ran.out), { country = 4, level = "total" }).co2_kt, 99)
end)

t.test("names in French, Spanish and Portuguese", function()
  local countries, notices = run { "Allemagne", "España", "Corée du Sud", "RDC", "Estados Unidos", "Moçambique (1)" }
  t.equal(countries, "COD|DEU|ESP|KOR|MOZ|USA")
  t.equal(notices, "")
  t.equal(run { "Guinée", "Guinée-Bissau", "Guinea Ecuatorial", "Soudan", "Sudão do Sul" }, "GIN|GNB|GNQ|SDN|SSD")
end)

t.test("such a name among regions gets a notice", function()
  t.contains(select(2, run { "Sevilla", "Granada", "Huelva" }), '"Granada" as Grenada')
end)

t.test("no former state of UNdata merges with a successor", function()
  local folder = t.shared "balances/undata/world-2025-01"
  local listed = t.shell(
    [[gzip -dc *.gz | sed -n 's/^"\([A-Z][^"]*\)","[^"]* - .*/\1/p' | sort -u | grep -v "^Country or"]],
    folder
  ).out
  local script = ([[
    local rc, seen = require "refcarbon", {}
    for label in (%q):gmatch "[^\n]+" do
      local code, name = rc.country(label)
      assert(not seen[code], label)
      assert(not (name and (label:find "former" or label:find "incl%%." or label:find " and Montenegro")), label)
      seen[code] = true
      print(name and "country" or "label")
    end]]):format(listed)
  local out = t.ok("script s.lua", { ["s.lua"] = script }).out
  assert(select(2, out:gsub("country", "")) > 220)
  t.equal(select(2, out:gsub("label", "")), 15) -- ten marked as former, two unions and three areas
end)
