-- The calls that correct what a balance has. It only grows, so each adds the difference, through balance:add.
local core = require "core"
local lists = require "lua.sandbox.lists"
local quantity = require "lua.api.quantity"
local strict = require "lua.sandbox.strict"

---@class private.Portion an amount of a fuel in one place
---@field flow string|table
---@field category? string
---@field technology? string
---@field amount rc.Quantity

local name, amount_type, some_name = "string|table", "quantity|string|number", "string|table?"
local shapes = {
  deduct = { fuel = name, amount = amount_type, reason = "string", flow = some_name },
  move = { from = name, to = name, amount = amount_type, reason = "string", flow = some_name },
  replace = { fuel = name, flow = name, amount = amount_type, reason = "string" },
  close_gap = { amount = "quantity" },
  scale = { fuel = name, flow = name, by = amount_type, reason = "string" },
}

local made_by = { "refinery_output", "solid_transformation_output", "other_transformation_output" }
local rounding = 1e-9

---@param part private.Portion|rc.Entry
---@param amount rc.Quantity
---@return private.Portion
local function in_place_of(part, amount)
  return { flow = part.flow, category = part.category, technology = part.technology, amount = amount }
end

---Adds up the parts of each place, where their units allow.
---@param parts private.Portion[]
---@param is_energy? boolean all are energy in the inventory's basis
---@return private.Portion[]
local function summed(parts, is_energy)
  local sums, list = {}, {}
  for i, part in ipairs(parts) do
    local node = part.amount:describe()
    -- With a basis it may be the result of a conversion, which a factor such as TJ/TJ must not restate.
    local unit = is_energy and "" or node.basis and i or node.base_unit
    local key = ("%s %s %s %s"):format(part.flow, part.category, part.technology, unit)
    if sums[key] then
      sums[key].amount = sums[key].amount + part.amount
    else
      sums[key] = in_place_of(part, part.amount)
      table.insert(list, sums[key])
    end
  end
  return list
end

---@param Balance table the methods of a balance, which gains these
---@param check_change fun(self: private.Year, given: any, method: string, shape: table)
return function(Balance, check_change)
  ---@param self private.Year
  ---@param fuel any
  ---@param parts private.Portion[]
  ---@param reason string
  local function book(self, fuel, parts, reason)
    for _, part in ipairs(parts) do
      Balance.add(self, lists.merge(part, { fuel = fuel, reason = reason }))
    end
  end

  ---What a flow has so far, times a number.
  ---@param self private.Year
  ---@param fuel any
  ---@param flow any
  ---@param by? rc.Quantity|number
  ---@return private.Portion[]
  local function parts_of(self, fuel, flow, by)
    local parts = {}
    for _, entry in ipairs(Balance.entries(self, { fuel = fuel, flow = flow })) do
      if core.value(entry.amount) ~= 0 then
        table.insert(parts, in_place_of(entry, by and entry.amount * by or entry.amount))
      end
    end
    return parts
  end

  ---Shares an amount among the categories and technologies of a flow, as the fuel's energy is shared.
  ---@param self private.Year
  ---@param fuel any
  ---@param flow any
  ---@param amount rc.Quantity
  ---@return private.Portion[]
  local function spread(self, fuel, flow, amount)
    local parts, is_split = parts_of(self, fuel, flow), false
    for _, part in ipairs(parts) do
      is_split = is_split or part.category ~= parts[1].category or part.technology ~= parts[1].technology
    end
    if not is_split then
      return { parts[1] and in_place_of(parts[1], amount) or { flow = flow, amount = amount } }
    end
    for _, part in ipairs(parts) do
      part.amount = Balance.to_energy(self, fuel, part.category or part.flow, part.amount)
    end
    local total, shares = Balance.energy(self, fuel, flow), {}
    for _, part in ipairs(core.value(total) ~= 0 and summed(parts, true) or {}) do
      if math.abs(core.value(part.amount) / core.value(total)) > rounding then
        table.insert(shares, in_place_of(part, amount * (part.amount / total)))
      end
    end
    return shares[1] and shares or { { flow = flow, amount = amount } }
  end

  ---Takes an amount out of a flow, or else out of apparent consumption.
  ---@param self private.Year
  ---@param fuel any
  ---@param given table
  ---@return private.Portion[] parts what would put it back
  local function take_out(self, fuel, given)
    local amount = quantity.new(self.owner.context, given.amount)
    if not given.flow then
      book(self, fuel, { { flow = "adjustment", amount = amount } }, given.reason)
      return { { flow = "adjustment", amount = -amount } }
    end
    local parts, flow = spread(self, fuel, given.flow, amount), Balance.flow(self, given.flow)
    local before = flow.role == "burnt" and Balance.energy(self, fuel, given.flow)
    for _, part in ipairs(parts) do
      book(self, fuel, { in_place_of(part, -part.amount) }, given.reason)
    end
    local after = before and core.value(Balance.energy(self, fuel, given.flow))
    if after and after < math.min(core.value(before), -rounding * core.value(before)) then
      local text = "cannot take %s of %s out of %s, which has %s; check the amount, its unit and the flow"
      local where = type(given.flow) == "string" and given.flow or flow.id
      strict.fail(text, amount, Balance.fuel(self, fuel).id, where, core.value(before) == 0 and "none" or before)
    end
    return parts
  end

  ---@param self private.Year
  ---@param given table
  function Balance.deduct(self, given)
    check_change(self, given, "deduct", shapes.deduct)
    take_out(self, given.fuel, given)
  end

  ---@param self private.Year
  ---@param given table
  function Balance.move(self, given)
    check_change(self, given, "move", shapes.move)
    local to = Balance.fuel(self, given.to)
    if Balance.fuel(self, given.from).id == to.id then
      strict.fail('"from" and "to" are both %s, so nothing would move; correct one', to.id)
    end
    book(self, to, take_out(self, given.from, given), given.reason)
  end

  ---@param self private.Year
  ---@param given table
  function Balance.replace(self, given)
    check_change(self, given, "replace", shapes.replace)
    local new = spread(self, given.fuel, given.flow, quantity.new(self.owner.context, given.amount))
    book(self, given.fuel, summed(lists.extend(new, parts_of(self, given.fuel, given.flow, -1))), given.reason)
  end

  ---@param self private.Year
  ---@param given table
  function Balance.scale(self, given)
    check_change(self, given, "scale", shapes.scale)
    local by = quantity.new(self.owner.context, given.by)
    local node = by:describe()
    if node.base_unit ~= "" or node.blank or node.value < 0 then
      strict.fail("cannot scale by %s; give a number that is not negative, such as 1.02 for 2%% more", by)
    end
    book(self, given.fuel, summed(parts_of(self, given.fuel, given.flow, by - 1)), given.reason)
  end

  ---@param self private.Year
  ---@param row any an entry, an activity or a measured figure
  function Balance.close_gap(self, row)
    check_change(self, { amount = type(row) == "table" and row.amount or nil }, "close_gap", shapes.close_gap)
    self:ask("close_gap", row.amount)
  end

  ---2006 Guidelines, Table 6.2, note 1: apparent consumption, and what is made of the fuel in the country.
  ---@param self private.Year
  ---@param fuel any
  ---@return rc.Quantity
  function Balance.deliveries(self, fuel)
    local made = Balance.energy(self, fuel, made_by[1])
    for i = 2, #made_by do
      made = made + Balance.energy(self, fuel, made_by[i])
    end
    if Balance.fuel(self, fuel).kind == "secondary" then -- a balance may give its output under both names
      made = core.max(made, Balance.energy(self, fuel, "production"))
    end
    local received = Balance.energy(self, fuel, "other_sources") + Balance.energy(self, fuel, "transfers")
    return Balance.apparent_consumption(self, fuel) + made + received
  end
end
