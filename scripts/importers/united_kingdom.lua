-- The United Kingdom's aggregate energy balance: table 1.1 of the Digest of UK Energy Statistics.
local matrix = require "refcarbon.importers.matrix"
local rc = require "refcarbon"

---@param file rc.File
---@return boolean
local function recognise(file)
  local year = file.sheets[1] == "Cover Sheet" and (file.sheets[4] or ""):match("^%d%d%d%d$")
  local title = year and file:sheet(year):row(1)[1] or ""
  return title:find("^Aggregate energy commodity balance, %d+, gross calorific values %(ktoe%)") ~= nil
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  for i = 1, 3 do
    file:ignore(file.sheets[i]) -- the cover, the contents and the notes
  end
  local mapping = rc.read "united_kingdom.csv"
  local setup = { country = "GBR", unit = "ktoe", basis = "gross", lacks = "aviation_bunkers", mapping = mapping }
  for _, year in ipairs(matrix.read(file, out, options, setup)) do
    -- One column mixes these with heat that is no fuel, and the file has no shares to split it by.
    for _, fuel in ipairs { "municipal_wastes_non_biomass", "other_primary_solid_biomass" } do
      out:add { country = "GBR", year = year, fuel = fuel, flow = "production", value = "NE", unit = "ktoe" }
    end
  end
end

return { recognise = recognise, read = read }
