-- New Zealand's energy balance tables, from the Ministry of Business, Innovation and Employment.
local matrix = require "refcarbon.importers.matrix"
local rc = require "refcarbon"

---@param file rc.File
---@return boolean
local function recognise(file)
  for _, name in ipairs(file.sheets) do
    if name:find("^%d%d%d%d$") then
      local sheet = file:sheet(name)
      return sheet:row(1)[1] == "Energy Supply and Demand" and sheet:row(4)[2]:find("Petajoules using Gross") ~= nil
    end
  end
  return false
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  local basis = rc.key(options.sheet or ""):find("^net") and "net" or "gross"
  matrix.read(file, out, options, { country = "NZL", unit = "PJ", basis = basis, mapping = rc.read "new_zealand.csv" })
  for _, name in ipairs(file.sheets) do
    if name == "All Fuels" or name:find("^Net%d+$") then -- the same figures again
      file:ignore(name)
    end
  end
  -- The IPCC gives no ratio of net to gross for biomass.
  for _, row in ipairs(rc.read "new_zealand_factors.csv") do
    out:factor {
      country = "NZL",
      fuel = row.fuel,
      factor = row.factor,
      value = row.value,
      unit = row.unit,
      source = row.source,
      place = row.place,
    }
  end
end

return { recognise = recognise, read = read }
