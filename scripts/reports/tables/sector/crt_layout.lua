-- Where the rows of the CRT's background tables differ from the plain tree of categories.
local fuel_rows = require "../../lib/fuel_rows"

---A row of fuel below a category. One with no `fuel` takes all of its group that has no row of its own.
---@class tables.FuelRow
---@field label string
---@field group string
---@field fuel? string
---@field is_specified? boolean each of its fuels has a row below it

local liquid = { label = "Liquid fuels", group = "liquid" }
local solid = { label = "Solid fuels", group = "solid" }
local gaseous = { label = "Gaseous fuels", group = "gaseous" }
local other = { label = "Other fossil fuels", group = "other_fossil" }
local peat = { label = "Peat", group = "peat" }
local biomass = { label = "Biomass", group = "biomass" }
local more_liquid = { label = "Other liquid fuels", group = "liquid" }
local named_liquid = { label = "Other liquid fuels (please specify)", group = "liquid", is_specified = true }
local named_other = { label = "Other fossil fuels (please specify)", group = "other_fossil", is_specified = true }
local gasoline = { label = "Gasoline", group = "liquid", fuel = "motor_gasoline" }
local diesel = { label = "Diesel oil", group = "liquid", fuel = "gas_diesel_oil" }
local gas_oil = { label = "Gas/diesel oil", group = "liquid", fuel = "gas_diesel_oil" }
local lpg = { label = "Liquefied petroleum gases (LPG)", group = "liquid", fuel = "lpg" }
local residual = { label = "Residual fuel oil", group = "liquid", fuel = "residual_fuel_oil" }
local avgas = { label = "Aviation gasoline", group = "liquid", fuel = "aviation_gasoline" }
local jet = { label = "Jet kerosene", group = "liquid", fuel = "jet_kerosene" }

local stationary = { liquid, solid, gaseous, other, peat, biomass }
local mobile = { liquid, solid, gaseous, other, biomass }
local vehicles = { gasoline, diesel, lpg, named_liquid, gaseous, biomass, named_other }
local ships = { residual, gas_oil, gasoline, named_liquid, gaseous, biomass, named_other }

local layout = {}

---The rows of fuel of a category. One that is not here has its parent's.
---@type table<string, tables.FuelRow[]>
layout.fuels = {
  ["1"] = stationary,
  ["1.A.2.g.vii"] = { gasoline, diesel, lpg, named_liquid, gaseous, other, biomass },
  ["1.A.3"] = mobile,
  ["1.A.3.a"] = { avgas, jet, biomass },
  ["1.A.3.b"] = { gasoline, diesel, lpg, more_liquid, gaseous, biomass, other },
  ["1.A.3.b.i"] = vehicles,
  ["1.A.3.b.ii"] = vehicles,
  ["1.A.3.b.iii"] = vehicles,
  ["1.A.3.b.iv"] = vehicles,
  ["1.A.3.c"] = { liquid, solid, gaseous, biomass, named_other },
  ["1.A.3.d"] = ships,
  ["1.A.3.e.ii"] = { gasoline, gas_oil, lpg, named_liquid, solid, gaseous, other, biomass },
  ["1.A.4.a.ii"] = mobile,
  ["1.A.4.b.ii"] = mobile,
  ["1.A.4.c.ii"] = vehicles,
  ["1.A.4.c.iii"] = ships,
  ["1.A.5.b"] = mobile,
  ["1.D.1.a"] = { jet, avgas, biomass },
  ["1.D.1.b"] = ships,
}

---The row that is added for a fuel of a group that a category's rows lack.
---@type table<string, tables.FuelRow>
layout.added = {}
for _, row in ipairs { more_liquid, solid, gaseous, other, peat, biomass } do
  layout.added[row.group] = row
end

---@param codes string
---@return table<string, true>
local function set(codes)
  local found = {}
  for code in codes:gmatch("%S+") do
    found[code] = true
  end
  return found
end

---Rows that a country adds from a list, so they stand only where they hold something.
layout.optional = set [[
  1.A.1.a.i 1.A.1.a.ii 1.A.1.a.iii 1.A.1.c.i 1.A.1.c.ii 1.A.1.c.iii
  1.A.2.g.i 1.A.2.g.ii 1.A.2.g.iii 1.A.2.g.iv 1.A.2.g.v 1.A.2.g.vi 1.A.2.g.vii 1.A.2.g.viii 1.A.4.a.ii
  1.B.1.b.i 1.B.1.b.ii 1.B.1.b.iii 1.B.1.b.iv 1.B.1.b.v
  1.B.2.a.vi.1 1.B.2.a.vi.2 1.B.2.b.vi.1 1.B.2.b.vi.2 1.B.2.b.vi.3
]]

---Those with no row in the background tables. They get one where an amount is on them, and not on a child.
layout.above = set "1.B.1 1.B.2 1.C 1.D.1"

---Those that have rows of fuel only where fuel is on them, and not on a child.
layout.bare = set "1.A.2.g.viii 1.A.3.b.v 1.A.3.e.ii 1.A.5.a 1.A.5.b 1.D.1 1.D.2"

---Those that have no other gas.
layout.only_co2 = set "1.C 1.C.1 1.C.2 1.C.3 1.D.3 1.D.4 1.D.4.a 1.D.4.b"

local titles = {
  ["1.A"] = "Fuel combustion",
  ["1.A.5"] = "Other (Not specified elsewhere)",
  ["1.B.1.a.i.3"] = "Abandoned underground mines (number of mines)",
  ["1.D.1.a"] = "International aviation (aviation bunkers)",
  ["1.D.1.b"] = "International navigation (marine bunkers)",
}
local to_specify = set [[
  1.A.2.g.viii 1.A.3.b.v 1.A.3.e.ii 1.A.5.a 1.A.5.b 1.B.1.a.i.5 1.B.1.a.ii.3 1.B.1.b.v 1.B.1.c
  1.B.2.a.vi.2 1.B.2.b.vi.3 1.B.2.d 1.C.1.c 1.C.3
]]

---The fuels that stand for a whole row, as a submission's do.
layout.unspecified = set "liquid_fuels other_liquid_fuels other_fossil_fuels"

---@param name string such as "Other liquid fuels: Lubricants"
---@return string
function layout.fuel_label(name)
  return (name:gsub("^Other %l+ fuels: ", ""))
end

---A category's code and title, as in the summary tables.
---@param category rc.Category|tables.Category
---@return string
function layout.name(category)
  local code, title = category.code, category.title
  return code:sub(-#title) == title and title or code .. ". " .. title
end

---@param category tables.Category
---@return string code one that begins with its parent's, since nothing else on a sheet says where a row belongs
local function path(category)
  local above = category.is_own and path(category.parent) .. "."
  return above and category.code:sub(1, #above) ~= above and above .. category.code or category.code
end

---@param category tables.Category
---@return boolean is_in_trends it has a row in Table 10 and Summary 3
function layout.is_in_trends(category)
  local parent = category.parent
  if not parent then
    return category.code == "1"
  end
  local deepest = parent.code == "1.D.1" and 4 or parent.code == "1.C" and 2 or 3
  return category.depth <= deepest
    and (not category.is_own or category.totals.CO2e ~= nil)
    and layout.is_in_trends(parent)
end

---@param category tables.Category
---@return boolean is_specified it is a country's own row, below one that says "please specify"
function layout.is_specified(category)
  return category.is_own and to_specify[category.parent.code] or false
end

---The same in a year's tables. Below a row that says "please specify", a title is enough.
---@param category tables.Category
---@param is_background? boolean
---@return string
function layout.label(category, is_background)
  local code = category.code
  if category.is_own then
    local is_plain = layout.is_specified(category) and not category.children[1]
    return is_plain and category.title or path(category) .. ". " .. category.title
  end
  return code
    .. ". "
    .. (is_background and titles[code] or category.title)
    .. (is_background and to_specify[code] and " (please specify)" or "")
end

---@param rows tables.FuelRow[]
---@param group string
---@param fuel? string
---@return tables.FuelRow
function layout.row_for(rows, group, fuel)
  local like, found = fuel_rows.by_fuel[fuel], nil
  for _, row in ipairs(rows) do
    if row.group == group and (row.fuel == fuel or like and row.fuel == like.fuel) then
      return row
    end
    found = row.group == group and not row.fuel and row or found
  end
  return found or layout.added[group]
end

return layout
