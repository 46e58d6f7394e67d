-- A first estimate of all fugitive emissions (1.B) from a bare energy balance: it runs the four adjustments for them.
--
--   { "fugitive", underground_share = 0.9, oil_and_gas = "flaring.csv", fuel_transformation = false }
--
-- It takes their options. Under an adjustment's own name goes its table, or false to leave it out.
local rc = require "refcarbon"
local overlaps = require "refcarbon.lib.fugitive.overlaps"

local parts = {
  { "coal_mining", "leave_out underground_share washing_loss underground surface" },
  { "abandoned_mines", "gassy_share" },
  { "fuel_transformation", "leave_out burnt_in flared_share" },
  {
    "oil_and_gas",
    "leave_out burnt_in oil practice split region oil_density gasoline_density gas_heat_content oil_offshore_share \z
      gas_offshore_share sour_share vented_share gas_to_oil_ratio conserved_share methane_fraction co2_fraction \z
      nmvoc_fraction carbon_number flare_efficiency soot_fraction",
  },
}

---No balance has abandoned mines. Where coal is mined underground, they are not estimated.
---@param balance rc.Balance
local function mark_abandoned_mines(balance)
  local mines = { category = "1.B.1.a.i.3" }
  local are_given = balance:activities(mines)[1] or balance:measured(mines)[1]
  if balance:activities({ category = "1.B.1.a.i.1" })[1] and not are_given then
    balance:emit { category = mines.category, gas = "CH4", amount = "NE", method = "T1", reason = "no table of mines" }
    rc.notice "abandoned coal mines are NE; give their table as abandoned_mines=FILE, or write abandoned_mines=false"
  end
end

---@param balance rc.Balance
---@param options table
return function(balance, options)
  local shape = {}
  for _, part in ipairs(parts) do
    shape[part[1]] = "string|boolean?"
    for name in part[2]:gmatch "%S+" do
      shape[name] = "quantity|number|string|boolean?"
    end
  end
  options = rc.options(options, shape)
  if overlaps.has_run(balance, options, "fugitive", "1.B") then
    return
  end
  for _, part in ipairs(parts) do
    local name, own = part[1], { data = type(options[part[1]]) == "string" and options[part[1]] or nil }
    for option in part[2]:gmatch "%S+" do
      own[option] = options[option]
    end
    if name == "abandoned_mines" and not own.data and options[name] ~= false then
      mark_abandoned_mines(balance)
    elseif options[name] ~= false then
      require("refcarbon.adjustments." .. name)(balance, own)
    end
  end
end
