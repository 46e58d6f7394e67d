-- Lines that repeat known labels are read by a quicker way. A quote in a line keeps it from that way, so a table
-- must give the same with and without quotes around its fuels.
local t = require "tests.support"

local values =
  { "12.5", "7", "-3.25", "0", "1.234", "1e3", "NO", "-", " 4 ", "5.", ".5", "1.2.3", "", "12345678901234567.5", "3%" }
local orders = {
  { "country", "year", "fuel", "flow", "value", "unit" },
  { "value", "fuel", "year", "flow", "country", "unit", "source" },
  { "year", "country", "unit", "fuel", "detail", "flow", "value" },
}

local function table_of(seed, quote)
  math.randomseed(seed)
  local order, delimiter = orders[seed % #orders + 1], seed % 4 == 0 and ";" or ","
  local lines = { table.concat(order, delimiter) }
  for _, country in ipairs { "A", "B" } do
    for year = 2001, 2004 do
      for _, fuel in ipairs { "lpg", "peat", "crude" } do
        for _, flow in ipairs { "imports", "stock_change" } do
          local row = {
            country = country,
            year = year,
            fuel = quote .. fuel .. quote,
            flow = flow,
            unit = "TJ",
            source = "s",
            detail = "",
          }
          row.value = math.random(8) == 1 and values[math.random(#values)] or ("%.2f"):format(100 * math.random())
          local odd = math.random(40)
          row.unit, row.year = odd == 1 and "kt" or row.unit, odd == 2 and year + 10 or year
          local cells = {}
          for i, column in ipairs(order) do
            cells[i] = row[column]
          end
          lines[#lines + 1] = (odd == 3 and "#" or odd == 4 and "\n" or "") .. table.concat(cells, delimiter)
        end
      end
    end
  end
  return table.concat(lines, seed % 2 == 0 and "\r\n" or "\n") .. "\n"
end

t.test("the quick way reads what the full way does", function()
  local folder, rows = t.folder(), 0
  for seed = 1, 36 do
    t.write(folder .. "/s.csv", table_of(seed, ""))
    local quick = t.run("import s.csv", folder)
    t.write(folder .. "/s.csv", table_of(seed, '"'))
    local full = t.run("import s.csv", folder)
    t.equal(quick.out, full.out)
    t.equal(quick.err:gsub('"', ""), (full.err:gsub('"', "")))
    rows = rows + #t.csv(quick.out)
  end
  assert(rows > 1000)
end)
