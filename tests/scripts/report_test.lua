-- What report.html says. tests/slow/page_test.lua opens it in a browser.
local t = require "tests.support"

local header = "country,year,fuel,flow,value,unit\n"
local gas = header .. "IRL,2019,natural_gas,imports,100000,TJ\n" -- 5,610 kt CO2

local function page(arguments, where)
  local out = t.folder() .. "/out"
  t.ok(("run %s --out %s"):format(arguments, out), where)
  return t.read(out .. "/report.html"):gsub("\u{A0}", " "), out
end

local function count(text, part)
  return select(2, text:gsub(part, ""))
end

local function headings(text)
  local list = {}
  for heading in text:gmatch "<h2>(.-)</h2>" do
    list[#list + 1] = heading
  end
  return table.concat(list, "; ")
end

t.test("the report leads with the total and the gap, and a fuel opens to its sources", function()
  local text, out = page "scripts/inventories/usa-2007"
  t.contains(text:match "<main>(.-)<section>", "5,917,842 kt", "+0.8%", "5,869,300 kt")
  t.contains(text:match '<summary class="row"><span>Lignite.-</details>', "synthetic-gas.csv:2", "counted both as coal")
  t.contains(text, t.shell("sha256sum scripts/inventories/usa-2007/supply.csv").out:sub(1, 64))
  t.equal(count(text, '<details class="figures">'), count(text, "<figure>"))
  t.contains(t.read(out .. "/manifest.json"), '"report.html"', '"tables.xlsx"')
end)

t.test("a section with no data is left out", function()
  local text = page("supply.csv --strict", { ["supply.csv"] = gas })
  t.equal(headings(text), "Emissions by group; Uncertainty; Fuels in 2019; Sources and hashes")
end)

t.test("the waterfalls lead from the unadjusted and the sectoral figure to the total", function()
  local text = page("supply.csv --adjust feedstocks,data=own.csv", {
    ["supply.csv"] = gas .. "IRL,2019,natural_gas,residential,80000,TJ\nIRL,2019,natural_gas,losses,20000,TJ\n",
    ["own.csv"] = "fuel,value,unit\nnatural_gas,10000,TJ\n",
  })
  local function figures(title)
    return text:match("<h2>" .. title .. ".-<tbody>(.-)</tbody>"):gsub("%b<>", " "):gsub("%s+", " ")
  end
  t.equal(figures "Adjustments", " Before adjustments 5,610.0 Feedstocks -561.0 Fossil total 5,049.0 ")
  t.equal(
    figures "Reconciliation",
    " Sectoral approach 4,488.0 Distribution losses +1,122.0 Adjustments -561.0 Reference Approach 5,049.0 "
  )
end)

t.test("users' text stays text, and an accepted finding shows its reason", function()
  local text = page(".", {
    ["supply.csv"] = gas:gsub("IRL", "<script>") .. "<script>,2019,peat,production,NE,kt\n",
    ["inventory.lua"] = [[return require("refcarbon").inventory { title = "<script>{}%1", data = "supply.csv",
      accept = { { id = "incomplete", reason = "<script>no bogs" } },
      adjust = function(balance)
        balance:define_fuel { id = "odd", name = "<script>\"", group = "solid", kind = "primary" }
        balance:set_factor { fuel = "odd", factor = "carbon_content", value = "25 t C/TJ", reason = "<script>" }
        balance:add { fuel = "odd", flow = "imports", amount = "10 TJ", reason = "<script>" }
      end }]],
  })
  t.lacks(text, "<script")
  t.contains(text, "&lt;script&gt;{}%1", "&lt;script&gt;&quot;", "<b>Accepted:</b> &lt;script&gt;no bogs", "Incomplete")
end)

t.test("findings with one cause stand together after the first chart, and share their advice", function()
  local text = page(".", {
    ["supply.csv"] = gas,
    ["inventory.lua"] = [[return require("refcarbon").inventory { data = "supply.csv", checks = { function()
      local found = { { id = "lone", co2_kt = 25, text = "Alone.", advice = "Ask." } }
      for i = 1, 5 do found[i + 1] = { id = "many", co2_kt = 10 * i, text = "Number " .. i .. ".", advice = "Look." } end
      return found
    end } }]],
  })
  t.equal(headings(text):match "^[^;]*;[^;]*", "Emissions by group; Findings")
  t.equal(
    text:match('<ul class="findings".->(.-)</ul>'):gsub("%b<>", " "):gsub("[%d.]+ kt CO₂", ""):gsub("%s+", " "),
    " many 5 findings Number 5. Number 4. 3 more Number 3. Number 2. Number 1. Look. lone Alone. Ask. "
  )
end)

t.test("several countries get a folder each, and an index", function()
  local text, out = page("supply.csv", { ["supply.csv"] = gas .. "FRA,2019,natural_gas,imports,200000,TJ\n" })
  t.contains(text, '<a href="FRA/report.html">France</a>', "11,220.0", "16,830 kt")
  t.contains(t.read(out .. "/IRL/report.html"), "Ireland, 2019", 'href="../report.html"')
  t.near(t.total(out .. "/FRA/tables.xlsx"), 11220)
end)

t.test("a total of zero, or below it, has its report too", function()
  local rows = "IRL,2018,peat,production,0,kt\nIRL,2019,motor_gasoline,exports,1000,TJ\nFRA,2019,wood,production,1,TJ\n"
  local _, out = page("supply.csv", { ["supply.csv"] = header .. rows })
  t.contains(t.read(out .. "/IRL/report.html"), "-69.3")
  assert(not t.shell("cat report.html */report.html", out).out:find "%f[%a][ni][an][nf]%f[%A]")
end)

t.test("the workbook and the report have the same bytes whatever the command, folder and time zone", function()
  local files = { ["supply.csv"] = gas .. "IRL,2019,natural_gas,road,99000,TJ\n" }
  local function hashes(line)
    return t.shell(line .. " supply.csv --out out >/dev/null; sha256sum out/*.xlsx out/*.html", t.folder(files)).out
  end
  local first = hashes "refcarbon run"
  t.equal(#first > 128, true)
  t.equal(hashes "TZ=Asia/Tokyo refcarbon sectoral", first)
  t.equal(hashes "refcarbon check", first)
end)

t.test("the pages name what failed, and give the run's notices", function()
  local rows = gas
    .. "IRL,2019,lpg,production,5,kt\nTotal,,,,5,\nIRL,2018,peat,imports,1,TJ\nIRL,2020,gass,imports,1,TJ\nFRA,2019,gass,imports,1,TJ\n"
  local ran = t.run("run s.csv --out out", { ["s.csv"] = rows })
  local own = t.read(ran.folder .. "/out/IRL/report.html")
  t.contains(own, "No result for IRL 2020.", "the production of secondary fuels is ignored", "as a sum of other rows")
  t.contains(t.read(ran.folder .. "/out/report.html"), "No result for FRA 2019, IRL 2020.")
  t.contains(require("tests.cells")(ran.folder .. "/out/IRL/tables.xlsx").CO2.text(), "no result, for IRL 2020")
end)

-- 2019: 100,000 TJ of gas burnt give 5,610 kt CO2, 0.18 kt CH4 and 0.01 kt N2O; 2 kt CH4 leak. 2010 has half of each.
local sector = {
  ["d.csv"] = gas
    .. "IRL,2019,natural_gas,1.A.1.a,80000,TJ\nIRL,2019,natural_gas,residential,20000,TJ\n"
    .. "IRL,2010,natural_gas,imports,50000,TJ\nIRL,2010,natural_gas,1.A.1.a,40000,TJ\nIRL,2010,natural_gas,residential,10000,TJ\n",
  ["m.csv"] = "country,year,category,gas,value,unit\nIRL,2019,1.B.2.b.v,CH4,2,kt\nIRL,2010,1.B.2.b.v,CH4,1,kt\n",
}

local function plain(markup)
  return (assert(markup):gsub("%b<>", " "):gsub("%s+", " "))
end

t.test("with emissions by category, the sector leads and the Reference Approach is its check", function()
  local text = page("d.csv m.csv", sector)
  t.contains(plain(text:match "<main>(.-)<section>"), "CO₂e in 2019 5,674 kt", "by defaults", "Reference Approach 0.0%")
  t.equal(
    headings(text),
    "Emissions by category; Emissions by gas; Findings; Key categories; Categories in 2019; Sources and derivations in \z
      2019; Uncertainty; The check: the Reference Approach; Gap to the sectoral approach; Emissions by group; Fuels in \z
      2019; Sources and hashes"
  )
  local function table_of(caption)
    return plain(text:match("<caption>" .. caption .. ".-</caption>(.-)</table>"))
  end
  t.contains(table_of "CO₂e by category", "Year 1.A.1 1.A.4 1.B.2 Total", "2019 4,492.4 1,125.3 56.0 5,673.7")
  t.contains(table_of "CO₂e by gas", "2010 2,805.0 30.5 1.3 2,836.8")
  t.contains(
    table_of "Emissions in 2019",
    "1 Energy 5,610.0 2.180 0.010 5,673.7 T1,T3",
    "1.A.4.b Residential 1,122.0 0.100"
  )
  t.contains(table_of "Key categories", "1.A.1 Energy industries: gaseous fuels, CO₂ level 4,488.0 79.1%")
  t.contains(text, "From 2010 to 2019 the total changes by +100.0%", "2 of them rest on Tier 1")
  t.contains(
    plain(text:match "<span>1%.A%.4%.b Residential(.-)<span>1%.B"),
    "Natural Gas",
    "IPCC defaults",
    "d.csv:4",
    "Table 2.5"
  )
end)

t.test("no table holds anything but text, so that each pastes as a plain one", function()
  local tables = 0
  for inside in page("d.csv m.csv", sector):gmatch "<table.->(.-)</table>" do
    tables = tables + 1
    for tag in inside:gmatch "<(%a+)" do
      t.contains(" caption thead tbody tr th td code ", " " .. tag .. " ")
    end
  end
  assert(tables > 8)
end)

t.test("a total that lacks 1.A or 1.B says so, and without supply there is no Reference Approach", function()
  t.contains(page("d.csv", sector), "without fugitive emissions (1.B)")
  local text = page("m.csv", sector)
  t.contains(text, "without fuel combustion (1.A)")
  t.lacks(headings(text), "Reference")
end)

t.test("a user's category, activity and other sector stay text", function()
  local text = page(".", {
    ["c.csv"] = "category,title,parent\n1.B.2.d.i,<script>{}%1,1.B.2.d\n",
    ["m.csv"] = "country,year,category,gas,value,unit,detail,source\nIRL,2019,1.B.2.d.i,CH4,2,kt,<script>,<script>\n",
    ["o.csv"] = "year,category,title,gas,co2e_kt\n2019,<script>,<script>,<script>,900\n",
    ["inventory.lua"] = [[return require("refcarbon").inventory { data = { "c.csv", "m.csv" },
      key_categories = { other_sectors = "o.csv" } }]],
  })
  t.lacks(text, "<script")
  t.contains(text, "1.B.2.d.i &lt;script&gt;{}%1", "&lt;script&gt; &lt;script&gt;, &lt;script&gt;")
end)

t.test("what is on a category beside its subcategories has a row, so that the rows add up", function()
  local rows = "natural_gas,1.A.1,1000,TJ\nnatural_gas,1.A.1.a,3000,TJ\nwood,1.A.1,100,TJ\n"
  local text = page("d.csv --country IRL --year 2019", { ["d.csv"] = "fuel,flow,value,unit\n" .. rows })
  t.contains(plain(text), "1.A.1 Energy industries 224.4 0.007", "In no subcategory 56.1 0.004", "heat production 168.3")
  t.contains(plain(text), "In no subcategory 56.1 0.004 0.0005")
end)
