-- Leaks, venting and flaring in each segment of the oil and gas industry (1.B.2), by Equations 4.2.1 to 4.2.8.
--
--   { "oil_and_gas", oil = "conventional", oil_offshore_share = 0.6, data = "oil-and-gas.csv" }
--
-- segments.csv says which amount of the balance serves each factor. The table has activity, value and unit, and may
-- have technology, country and year. Its rows replace the balance's amounts, or add what a balance lacks.
local rc = require "refcarbon"
local Estimate = require "refcarbon.lib.fugitive.estimate"
local overlaps = require "refcarbon.lib.fugitive.overlaps"
local physical = require "refcarbon.lib.fugitive.physical"
local segments = require "refcarbon.lib.fugitive.segments"
local split = require "refcarbon.lib.fugitive.shares"
local waste_gas = require "refcarbon.lib.fugitive.waste_gas"

local figure = "quantity|number|string?"

---@param balance rc.Balance
---@param options table
return function(balance, options)
  options = rc.options(options, {
    data = "string?",
    leave_out = "string?",
    burnt_in = "string|boolean?",
    -- Which factors: those of 2006, of 2019, and of 1996.
    oil = "string?",
    practice = "string?",
    split = "boolean?",
    region = "string?",
    -- From the balance to the activity.
    oil_density = figure,
    gasoline_density = figure,
    gas_heat_content = figure,
    oil_offshore_share = figure,
    gas_offshore_share = figure,
    sour_share = figure,
    vented_share = figure,
    -- Venting and flaring by the gas-to-oil ratio.
    gas_to_oil_ratio = figure,
    conserved_share = figure,
    methane_fraction = figure,
    co2_fraction = figure,
    nmvoc_fraction = figure,
    carbon_number = figure,
    flare_efficiency = figure,
    soot_fraction = figure,
  })
  if overlaps.has_run(balance, options, "oil_and_gas", "1.B.2") then
    return
  end
  local estimate = Estimate.new(balance, options, "oil_and_gas", "1.B.2")
  estimate:only_for { oil = "2006", practice = "2019", split = "2019", region = "1996" }

  local sources, known = segments(estimate), {}
  for _, source in ipairs(sources) do
    known[source.activity] = true
  end
  for _, activity in ipairs(waste_gas.activities) do
    known[activity] = true
  end
  known.abandoned_wells = nil -- only a technology tells oil wells from gas wells
  estimate:read(known, physical.for_factors)
  estimate:add(sources)
  estimate:note_other_fuels("liquid", { crude_oil = true, natural_gas_liquids = true })
  estimate:note_other_fuels("gaseous", { natural_gas = true })
  if options.split then
    split(estimate)
  end
  waste_gas.add(estimate)
  local assumptions = estimate:assumptions()
  if assumptions then
    rc.notice(assumptions)
  end
end
