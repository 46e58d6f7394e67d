-- The units that balances state.
local rc = require "refcarbon"

local units = {}

local spelt_out = {
  tj = "TJ",
  terajoule = "TJ",
  ktoe = "ktoe",
  thousandtonnesofoilequivalent = "ktoe",
  thousandtonnesofoilequivalenttoe = "ktoe",
  gwh = "GWh",
  gigawatthour = "GWh",
}

---Sources round all to the same decimals, so the smaller unit is the finer.
local rank = { TJ = 1, GWh = 2, ktoe = 3 }

---Only to weigh one fuel against another: a mass or a volume is taken as so many TJ of any fuel.
local rough_tj = { TJ = 1, kt = 35, ["million m3"] = 36 }

---@param unit string
---@param other string
---@return number? size of the first in the second, if they are of one kind
local function size_in(unit, other)
  local is_known, one = pcall(rc.quantity, 1, unit)
  if not is_known then
    return nil
  end
  local is_alike, size = pcall(one.number, one, other)
  return is_alike and size or nil
end

---@param text string
---@return string? unit if the text is one of energy
function units.of_energy(text)
  return spelt_out[rc.key(text)] or text:find("^%a.") and size_in(text, "TJ") and text or nil
end

---Parts "Imports (PJ)" into its label and its unit of energy.
---@param heading string
---@return string label
---@return string? unit
function units.in_heading(heading)
  local label, text = heading:match("^(.-)%s*[([]([^()[%]]+)[)%]]$")
  if not label then
    label, text = heading:match("^(.-),? in (%S+)$")
  end
  local unit = label and label ~= "" and units.of_energy(text)
  return unit and label or heading, unit or nil
end

---@param unit string
---@param other string
---@return boolean
function units.are_same(unit, other)
  return unit == other or math.abs((size_in(unit, other) or 0) - 1) < 1e-9
end

---@param unit string
---@return number size roughly, in TJ
---@return integer? rank
function units.measure(unit)
  for base, tj in pairs(rough_tj) do
    local size = size_in(unit, base)
    if size then
      return size * tj, rank[unit]
    end
  end
  return 0
end

return units
