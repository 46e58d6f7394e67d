-- Runs `emissions` on small tables, for the tests of the fugitive adjustments.
local t = require "tests.support"

local fugitive = {}

local headers = {
  ["balance.csv"] = "fuel,flow,value,unit\n",
  ["activities.csv"] = "category,activity,technology,value,unit\n",
  ["measured.csv"] = "category,gas,value,unit\n",
  ["own.csv"] = "activity,technology,value,unit\n",
}

-- The command's line and folder. `files` are rows without their header, or whole files under other names.
local function prepare(command, arguments, files)
  local whole, paths = {}, {}
  for name, rows in pairs(files) do
    whole[name] = (headers[name] or "") .. rows .. "\n"
  end
  for _, name in ipairs { "balance.csv", "activities.csv", "measured.csv" } do
    paths[#paths + 1] = files[name] and name or nil
  end
  local year = arguments:find "%-%-year" and "" or "--year 2005"
  local line = "%s %s --country Testland %s --format csv %s"
  return line:format(command, table.concat(paths, " "), year, arguments), whole
end

-- Gives the rows, with `total(category, gas)` in kt, and the notices.
function fugitive.read(ran)
  local rows = t.csv(ran.out)
  function rows.total(category, gas)
    return t.row(rows, { category = tonumber(category) or category, level = "total", gas = gas }).emissions_kt
  end
  function rows.has(category)
    for _, row in ipairs(rows) do
      if row.category == category then
        return true
      end
    end
    return false
  end
  return rows, ran.err
end

function fugitive.emissions(arguments, files)
  return fugitive.read(t.ok(prepare("emissions", arguments, files)))
end

function fugitive.run(arguments, files)
  return t.ok(prepare("run", arguments, files)).out
end

function fugitive.refused(arguments, files, ...)
  local line, whole = prepare("emissions", arguments, files)
  t.refused(line, whole, ...)
end

return fugitive
