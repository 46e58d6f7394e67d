-- Helpers for the tests of the whole energy sector.
local t = require "tests.support"

local sector = {}

local headers = {
  fuel = "fuel,flow,value,unit,category,technology,detail",
  activities = "category,activity,value,unit,technology,detail",
  measured = "category,gas,value,unit,fuel,kind,detail",
  categories = "category,title,parent",
  factors = "fuel,activity,factor,value,unit,category,technology,lower,upper,method",
}

-- An inventory for X in 2020. Each table is a list of its rows, without the cells that are empty at the end.
function sector.files(tables)
  local files, data = {}, {}
  for name, header in pairs(headers) do
    local lines, width = { header }, select(2, header:gsub(",", ""))
    for i, row in ipairs(tables[name] or {}) do
      lines[i + 1] = row .. (","):rep(width - select(2, row:gsub(",", "")))
    end
    if tables[name] then
      files[name .. ".csv"] = table.concat(lines, "\n") .. "\n"
      data[#data + 1] = name ~= "factors" and ('"%s.csv"'):format(name) or nil
    end
  end
  table.sort(data)
  local form = 'local rc = require "refcarbon"\nreturn rc.inventory { country = "X", years = 2020, data = { %s }, %s %s\n\z
    adjust = { function(balance) %s end } }'
  local factors = tables.factors and 'factors = "factors.csv",' or ""
  files["inventory.lua"] = form:format(table.concat(data, ", "), factors, tables.more or "", tables.script or "")
  return files
end

-- Runs `emissions`. The answer finds a row by its category, gas, id ("all" if left out) and technology.
function sector.run(tables, arguments)
  local ran = t.ok("emissions . --format csv --verbose " .. (arguments or ""), sector.files(tables))
  ran.rows = t.csv(ran.out)
  function ran.row(category, gas, id, technology)
    for _, row in ipairs(ran.rows) do
      local is_it = tostring(row.category):gsub("%.0$", "") == category and row.gas == gas and row.id == (id or "all")
      if is_it and row.technology == (technology or "") then
        return row
      end
    end
  end
  function ran.kt(...)
    return assert(ran.row(...), table.concat({ "no row for", ... }, " ")).emissions_kt
  end
  return ran
end

function sector.refused(tables, ...)
  return t.refused("emissions .", sector.files(tables), ...)
end

return sector
