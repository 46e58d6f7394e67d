-- What every importer of balances knows about flows.
local rc = require "refcarbon"

local flows = {}

---How each flow adds to a source's own supply total.
flows.in_supply = {
  production = 1,
  other_sources = 1,
  imports = 1,
  transfers = 1,
  exports = -1,
  marine_bunkers = -1,
  aviation_bunkers = -1,
  bunkers = -1,
  stock_change = -1,
  adjustment = -1,
}

---Most balances have transfers below their supply total. They are part of it only where they stand above it.
---@param id string
---@return boolean
function flows.is_supply(id)
  return flows.in_supply[id] ~= nil and id ~= "transfers" and id ~= "adjustment"
end

---What a negative amount is, in a flow that must be positive.
flows.opposite = { exports = "imports", marine_bunkers = "imports", aviation_bunkers = "imports", bunkers = "imports" }

---An item that gives what goes in as negative, and what comes out as positive.
flows.is_netted = { refinery = true, solid_transformation = true, other_transformation = true }
for plant in pairs(flows.is_netted) do
  flows.opposite[plant .. "_input"], flows.opposite[plant .. "_output"] = plant .. "_output", plant .. "_input"
end

---The flows of fuel burnt, with their codes as rc.key gives them.
local categories = {
  energy_industries = "1a1",
  manufacturing = "1a2",
  domestic_aviation = "1a3a",
  road = "1a3b",
  rail = "1a3c",
  domestic_navigation = "1a3d",
  other_transport = "1a3e",
  commercial = "1a4a",
  residential = "1a4b",
  agriculture = "1a4c",
  other_combustion = "1a5",
}

flows.is_final_use = {}
for id in pairs(categories) do
  flows.is_final_use[id] = id ~= "energy_industries" or nil
end

---@param id string
---@return boolean
function flows.is_burnt(id)
  return categories[id] ~= nil
end

---@param code any
---@return string? id of the flow of fuel burnt that has this category
function flows.of_category(code)
  local key = rc.key(tostring(code))
  for id, start in pairs(categories) do
    if key:sub(1, #start) == start then
      return id
    end
  end
end

return flows
