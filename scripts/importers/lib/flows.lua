-- What every importer of balances knows about flows.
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

flows.is_final_use = {
  manufacturing = true,
  domestic_aviation = true,
  road = true,
  rail = true,
  domestic_navigation = true,
  other_transport = true,
  commercial = true,
  residential = true,
  agriculture = true,
  other_combustion = true,
}

---@param id string
---@return boolean
function flows.is_burnt(id)
  return flows.is_final_use[id] or id == "energy_industries"
end

return flows
