-- Small inventories for the tests of adjustments.
local t = require "tests.support"

local support = {}

-- A folder with these files and an inventory. Those named data*.csv are its data, and factors.csv its factors.
function support.inventory(adjust, files, years)
  local data = {}
  for name in pairs(files) do
    if name:find "^data" then
      table.insert(data, ("%q"):format(name))
    end
  end
  table.sort(data)
  local text = 'local rc = require "refcarbon"\n\z
    return rc.inventory { country = "X", years = %q, factors = { "ipcc2006", %s }, data = { %s }, adjust = { %s } }'
  local folder = t.folder(files)
  local factors = files["factors.csv"] and '"factors.csv"' or ""
  t.write(folder .. "/inventory.lua", text:format(years or "2020", factors, table.concat(data, ", "), adjust))
  return folder
end

-- The rows of `emissions`, and its notices.
function support.emissions(folder)
  local ran = t.ok("emissions . --format csv", folder)
  return t.csv(ran.out), ran.err
end

function support.total(rows, category, gas, year)
  return t.row(rows, { category = category == "1" and 1 or category, gas = gas, level = "total", year = year })
end

function support.tonnes(rows, category, gas, year)
  return 1000 * support.total(rows, category, gas, year).emissions_kt
end

return support
