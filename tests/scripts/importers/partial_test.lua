-- Years of which a source lacks a part.
local t = require "tests.support"

-- TJ by "commodity - transaction".
local complete = {
  ["Natural gas - imports"] = 5000,
  ["Natural gas - consumption by households"] = 5000,
  ["Lignite - production"] = 1000,
  ["Lignite - consumption by households"] = 1000,
  ["Peat - production"] = 100,
  ["Peat - consumption by households"] = 100,
  ["Kerosene-type jet fuel - imports"] = 900,
  ["Kerosene-type jet fuel - international aviation bunkers"] = 900,
}

local function without(pattern, more)
  local rows = more or {}
  for label, tj in pairs(complete) do
    rows[label] = rows[label] or not label:find(pattern) and tj or nil
  end
  return rows
end

-- The years that are marked as not complete, the keys of the last of them, and the notices.
local function marked(years)
  local lines = { "Country or Area,Commodity - Transaction,Year,Unit,Quantity" }
  for i, rows in ipairs(years) do
    for label, tj in pairs(rows) do
      lines[#lines + 1] = ("Kenya,%s,%d,Terajoules,%d"):format(label, 2010 + i, tj)
    end
  end
  local folder, found, keys = t.folder { ["a.csv"] = table.concat(lines, "\n") }, {}, {}
  local ran = t.ok("import a.csv --verbose", folder)
  for _, row in ipairs(t.csv(ran.out)) do
    if row.value == "NE" then
      if found[#found] ~= row.year then
        found[#found + 1], keys = row.year, {}
      end
      keys[row.fuel .. " " .. row.flow] = true
    end
  end
  return table.concat(found, " "), keys, ran.err
end

t.test("a last year with one fuel alone lacks the others", function()
  local years, keys, err = marked { complete, complete, without "^[^L]" }
  t.equal(years, "2013")
  assert(keys["natural_gas imports"] and keys["jet_kerosene aviation_bunkers"] and not keys["lignite imports"])
  t.contains(err, "no natural_gas")
end)

t.test("last years with supply and no use, or the use of a few fuels, lack that", function()
  local years, keys, err = marked { complete, without "households", without "households" }
  t.equal(years, "2012 2013")
  assert(keys["natural_gas other_combustion"])
  t.contains(err, "no final use")
  years, keys = marked { complete, without "gas %- consumption" }
  t.equal(years, "2012")
  assert(keys["natural_gas other_combustion"] and not keys["lignite other_combustion"])
end)

t.test("a last year without its aviation bunkers lacks them", function()
  local years, keys = marked { complete, without "aviation" }
  t.equal(years, "2012")
  t.equal(next(keys), "jet_kerosene aviation_bunkers")
end)

t.test("a year in the middle is marked only if it lacks most", function()
  t.equal(marked { complete, without "^[^L]", complete }, "2012")
  t.equal(marked { complete, without "^Lignite", complete }, "")
end)

t.test("a fuel that is small, replaced or long gone has ended, and what all years lack is no sign", function()
  t.equal(marked { complete, without "^Peat" }, "")
  local gas = { ["Natural gas - imports"] = 6000, ["Natural gas - consumption by households"] = 6000 }
  t.equal(marked { complete, without("^Lignite", gas) }, "")
  local later = without "^Lignite"
  t.equal(marked { complete, later, later, later, later, later }, "")
  t.equal(marked { without "households", without "households" }, "")
end)

t.test("a missing figure in Eurostat's last year counts as lacking, and a zero does not", function()
  local text = "nrg_bal,siec,unit,geo\\time\t2018\t2019\nIMP,G3000,TJ,IE\t100\t100\nFC_IND_E,G3000,TJ,IE\t100\t100\n\z
    IMP,C0220,TJ,IE\t80\tLAST\nFC_IND_E,C0220,TJ,IE\t80\tLAST\n"
  t.contains(t.ok("run b.tsv", { ["b.tsv"] = text:gsub("LAST", ":") }).err, "no lignite")
  t.lacks(t.ok("run b.tsv", { ["b.tsv"] = text:gsub("LAST", "0") }).err, "no lignite")
end)

t.test("Ireland's provisional year and Nigeria's last are not complete, and the years before are", function()
  local ireland = t.quote(t.shared "balances/national/IRL/National-Energy-Balance.xlsx")
  for arguments, wanted in pairs {
    [ireland] = "2025",
    [ireland .. " --year 2025"] = "2025",
    [t.quote(t.shared "balances/undata/2025-01") .. " --country NGA"] = "2023",
  } do
    local years = {}
    for _, row in ipairs(t.csv(t.ok("run --format csv " .. arguments).out)) do
      if row.level == "total" and row.notation:find "NE" then
        years[#years + 1] = row.year
      end
    end
    t.equal(table.concat(years, " "), wanted)
  end
end)
