-- Turns the accounts of one country and year into data rows. A source's flows nest, so each row is
-- booked with what is left of it after the rows below it that go elsewhere.
local products = require "./products"
local rounding = require "./rounding"

local coke = "coke_oven_coke"

---What a negative amount is, in a flow that must be positive.
local opposite = { exports = "imports", marine_bunkers = "imports", aviation_bunkers = "imports", bunkers = "imports" }
for _, plant in ipairs { "refinery", "solid_transformation", "other_transformation" } do
  opposite[plant .. "_input"], opposite[plant .. "_output"] = plant .. "_output", plant .. "_input"
end

---@class importers.Booking
---@field year importers.Year
---@field product importers.Product
---@field account importers.Account
---@field excludes_coke boolean
---@field autoproducers? rc.Origin the place of the first

---@param self importers.Booking
---@param flow importers.Flow
---@return string
local function target_of(self, flow)
  if flow.root.flow == "production" then
    local made_by = self.product.made_by
    return made_by and flow.parent and flow.flow or made_by or "production"
  end
  if not (self.excludes_coke and flow.reductant[self.product.fuel]) then
    return flow.flow
  end
  -- Section 6.6.2: the carbon of the gas that a steelworks makes and burns has left with the coke already.
  return self.product.made_by and self.product.fuel ~= coke and "process_combustion" or "reductant"
end

---@param self importers.Booking
---@param flow importers.Flow
---@param target string
---@param value number|string
---@param note? string
local function add(self, flow, target, value, note)
  local year, product, account = self.year, self.product, self.account
  local place, is_plain = account.places[flow], target == flow.flow and products.supply_sign[target]
  if type(value) == "number" and value < 0 and opposite[target] then
    if products.supply_sign[target] then
      local text = '"%s" of "%s" has the wrong sign for this source; '
        .. (
          account.closes and "its supply total agrees, so it counts as imports"
          or "correct it, or choose another importer"
        )
      year:tell(account.closes and "negative_amount" or nil, place, text, flow.label, product.label)
    end
    target, value, is_plain = opposite[target], -value, false
  elseif target == "autoproducers" then
    target, self.autoproducers = year.options.autoproducers or "energy_industries", self.autoproducers or place
  end
  year.out:add {
    country = year.country,
    year = year.year,
    fuel = product.fuel,
    flow = target,
    value = value,
    unit = account.unit,
    basis = product.basis or year.options.basis or "net",
    place = place,
    -- With no detail, the same supply from a second source is refused as a duplicate.
    detail = (product.shares_fuel or not is_plain or flow.parent) and product.label .. ": " .. flow.label or nil,
    source = note or account.notes and account.notes[flow],
  }
end

---@param self importers.Booking
---@param flow importers.Flow
---@param figures number[] takes every figure at or below the flow
---@return number[] figures
local function figures_under(self, flow, figures)
  figures[#figures + 1] = tonumber(self.account.cells[flow])
  for _, child in ipairs(flow.children) do
    figures_under(self, child, figures)
  end
  return figures
end

---A row's rest may belong to a confidential row below it, whose key must then reach the results.
---@param self importers.Booking
---@param flow importers.Flow
---@param outer string where the rest goes
local function add_hidden(self, flow, outer)
  for _, child in ipairs(flow.children) do
    local value, target = self.account.cells[child], target_of(self, child)
    if value == "C" and target ~= outer and target ~= "aggregate" then
      add(self, child, target, value)
    end
    if (tonumber(value) or 0) == 0 then
      add_hidden(self, child, outer)
    end
  end
end

---@param self importers.Booking
---@param flow importers.Flow
---@param target string
---@param value number
---@param below number what the rows below it have booked
local function add_rest(self, flow, target, value, below)
  local rest = value - below
  if math.abs(rest) <= 1e-9 * math.abs(value) then
    return
  end
  local is_rounding = math.abs(rest) <= rounding(figures_under(self, flow, {}))
  local fits = target ~= "aggregate" and (rest * flow.sign > 0 or flow.sign < 0 and opposite[target])
  if not is_rounding then
    add_hidden(self, flow, target)
  end
  if fits and not (is_rounding and math.abs(rest) < 1e-3 * math.abs(value)) then
    add(self, flow, target, rest * flow.sign, ("%.12g less %.12g in its parts"):format(value, below))
  elseif not fits and not is_rounding then
    local text = '"%s" of "%s" is %.10g %s, but the rows below it add up to %.10g; only those count, so check them'
    local account = self.account
    self.year:tell(
      "parts_differ",
      account.places[flow],
      text,
      flow.label,
      self.product.label,
      value,
      account.unit,
      below
    )
  end
end

---@param self importers.Booking
---@param flow importers.Flow
---@param outer? string where the nearest row above it goes, if that has an amount
---@param is_covered? boolean a row above it has a number, so a missing one here loses nothing
---@return number booked at or below this row, as the source signs it
local function book(self, flow, outer, is_covered)
  local value, below = self.account.cells[flow], 0
  local target = value and value ~= 0 and target_of(self, flow)
  local is_own = type(value) == "number" and target and (target ~= outer or target == "aggregate")
  for _, child in ipairs(flow.children) do
    if self.account.cells[child] or child.children[1] then
      below = below + book(self, child, is_own and target or outer, is_covered or type(value) == "number")
    end
  end
  if not target or target == "supply" then
    return below
  elseif type(value) == "string" then
    if below == 0 and not is_covered and target ~= "aggregate" then
      add(self, flow, target, value)
    end
  elseif is_own and below == 0 and target ~= "aggregate" then
    add(self, flow, target, value * flow.sign)
    add_hidden(self, flow, target)
  elseif is_own then
    add_rest(self, flow, target, value, below)
  end
  return is_own and tonumber(value) or below
end

---@param year importers.Year
---@return boolean
local function has_reductant_coke(year)
  for _, product in ipairs(year.mapping.products) do
    for _, flow in ipairs(product.fuel == coke and year.accounts[product] and year.mapping.flows or {}) do
      if flow.reductant[coke] and (year.accounts[product].cells[flow] or 0) ~= 0 then
        return true
      end
    end
  end
  return false
end

---@param year importers.Year
return function(year)
  local self = { year = year, excludes_coke = not year.options.keep_coke and has_reductant_coke(year) }
  for _, product in ipairs(year.mapping.products) do
    self.product, self.account = product, year.accounts[product]
    for _, flow in ipairs(self.account and year.mapping.roots or {}) do
      -- Of a product with no amount, only a missing supply is worth a row.
      if self.account.has_amount or products.supply_sign[flow.flow] and target_of(self, flow) == flow.flow then
        book(self, flow)
      end
    end
  end
  if self.autoproducers and not year.options.autoproducers then
    local text = "the source does not tell which sectors its autoproducers are in, so their fuel counts under \z
      energy_industries (1.A.1); no total changes, and --option autoproducers=FLOW names another"
    year:tell("autoproducers", self.autoproducers, text)
  end
end
