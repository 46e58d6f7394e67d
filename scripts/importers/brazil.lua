-- Brazil's national energy balance (Balanço Energético Nacional), from the Empresa de Pesquisa Energética.
local matrix = require "refcarbon.importers.matrix"
local rc = require "refcarbon"

---@param file rc.File
---@return string? name that of the consolidated balance
local function sheet_of(file)
  for _, name in ipairs(file.sheets) do
    if name:find("^Consolidada ?%d%d%d%d$") then
      local sheet = file:sheet(name)
      return sheet:row(10)[2]:find("^BALANÇO ENERGÉTICO NACIONAL") and sheet:row(11)[2]:find("10³ tep") and name
    end
  end
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  for _, name in ipairs(file.sheets) do
    if rc.key(name):find("^matriz") then
      file:ignore(name) -- the same balance, in physical units
    end
  end
  local sheet = options.sheet or sheet_of(file)
  local setup = { country = "BRA", unit = "ktoe", basis = "net", sheet = sheet, mapping = rc.read "brazil.csv" }
  for _, year in ipairs(matrix.read(file, out, options, setup)) do
    for _, row in ipairs {
      -- One column mixes these with wind and sun, and the sheet has no shares to split it by.
      { "industrial_wastes", "production", "NE" },
      { "sulphite_lyes", "production", "NE" },
      -- The exports hold the bunkers, so the total is rightly without them.
      { "gas_diesel_oil", "marine_bunkers", "IE" },
      { "residual_fuel_oil", "marine_bunkers", "IE" },
      { "jet_kerosene", "aviation_bunkers", "IE" },
    } do
      out:add { country = "BRA", year = year, fuel = row[1], flow = row[2], value = row[3], unit = "ktoe" }
    end
  end
end

return {
  ---@param file rc.File
  ---@return boolean
  recognise = function(file)
    return sheet_of(file) ~= nil
  end,
  read = read,
}
