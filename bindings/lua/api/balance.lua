-- The balance as scripts see it.
local core = require "core"
local lists = require "lua.sandbox.lists"
local quantity = require "lua.api.quantity"
local strict = require "lua.sandbox.strict"

local Balance, module = {}, {}

local entries_shape = { fuel = "string|table?", flow = "string|table?" }
local as_fuel = strict.record("a fuel", { "id", "name", "group", "kind", "aliases", "place" })
local as_flow = strict.record("a flow", { "id", "role", "sign", "category", "is_own" })
local as_entry = strict.record(
  "an entry",
  lists.join(
    { "fuel", "flow", "category", "technology", "amount", "detail", "reason", "adjustment", "step" },
    { "filled", "place", "file", "sheet", "line" }
  )
)

---@param self private.Year
---@param method string
---@param ... string?
---@return rc.Quantity
local function figure(self, method, ...)
  return self:note_term(self:ask(method, ...), method, ...)
end

---@param what string
---@param value any a name, or a fuel or flow that has one
---@return string
local function name_of(what, value)
  local name = type(value) == "table" and (rawget(value, "id") or rawget(value, "code")) or value
  if type(name) ~= "string" then
    strict.fail(
      'expected a %s, not %s; give its id in quotes, as in "%s"',
      what,
      strict.type(value),
      ({ fuel = "natural_gas", flow = "imports", category = "1.A.2.f" })[what]
    )
  end
  return name
end

---@param self private.Year
---@param fuel any
---@return table
function Balance.fuel(self, fuel)
  return as_fuel(self:ask("fuel", name_of("fuel", fuel)))
end

---@param self private.Year
---@param filter? table
---@return table[]
function Balance.fuels(self, filter)
  filter = strict.fields(filter or {}, { group = "string?", kind = "string?" }, "balance:fuels")
  local group = filter.group and strict.choose("group", filter.group, core.groups)
  local kind = filter.kind and strict.choose("kind", filter.kind, core.kinds)
  local fuels = {}
  for _, fuel in ipairs(self.raw:fuels()) do
    if fuel.group == (group or fuel.group) and fuel.kind == (kind or fuel.kind) then
      fuels[#fuels + 1] = as_fuel(fuel)
    end
  end
  return fuels
end

---@param self private.Year
---@param flow any
---@return table
function Balance.flow(self, flow)
  return as_flow(self:ask("flow", name_of("flow", flow)))
end

---@param self private.Year
---@return table[]
function Balance.flows(self)
  local flows = self.raw:flows()
  for _, flow in ipairs(flows) do
    as_flow(flow)
  end
  return flows
end

for _, method in ipairs { "amount", "energy" } do
  ---@param self private.Year
  ---@param fuel any
  ---@param flow any
  ---@return rc.Quantity
  Balance[method] = function(self, fuel, flow)
    return figure(self, method, name_of("fuel", fuel), name_of("flow", flow))
  end
end

---@param self private.Year
---@param fuel any
---@return rc.Quantity
function Balance.apparent_consumption(self, fuel)
  return figure(self, "apparent", name_of("fuel", fuel))
end

---@param self private.Year
---@param fuel any
---@return rc.Quantity
function Balance.non_energy_use(self, fuel)
  return figure(self, "non_energy", name_of("fuel", fuel))
end

---@param self private.Year
---@param fuel any
---@param name any
---@param flow any
---@param technology? any
---@return rc.Quantity
function Balance.factor(self, fuel, name, flow, technology)
  if technology ~= nil then
    if not flow or type(technology) ~= "string" then
      strict.fail('a technology is text after a flow, as in balance:factor("lpg", "ch4", "road", "catalyst")')
    end
    self:need_factors()
  end
  return figure(
    self,
    "factor",
    name_of("fuel", fuel),
    strict.choose("factor", name, core.factors),
    flow and name_of("flow", flow),
    technology
  )
end

---@param self private.Year
---@param fuel any
---@param flow any
---@return string[]
function Balance.technologies(self, fuel, flow)
  self:need_factors()
  return lists.keys(lists.set(self:ask("technologies", name_of("fuel", fuel), name_of("flow", flow))))
end

local fuel_units = lists.set { "kt", "thousand m3", "TJ" }

---@param self private.Year
---@param fuel any
---@param flow any
---@param amount any
---@return rc.Quantity
function Balance.to_energy(self, fuel, flow, amount)
  amount = quantity.new(self.owner.context, amount)
  if core.value(amount) ~= 0 and not fuel_units[amount:describe().base_unit] then
    strict.fail('"%s" cannot be an amount of %s; give a mass, a volume or an energy', amount, name_of("fuel", fuel))
  end
  fuel, flow = name_of("fuel", fuel), name_of("flow", flow)
  return self:note_term(self:ask("to_energy", fuel, amount, flow), "to_energy", fuel, flow, amount)
end

---@param self private.Year
---@param filter? table
---@return table[]
function Balance.entries(self, filter)
  filter = strict.fields(filter or {}, entries_shape, "balance:entries")
  local entries =
    self:ask("entries", filter.fuel and name_of("fuel", filter.fuel), filter.flow and name_of("flow", filter.flow))
  for _, entry in ipairs(entries) do
    entry.adjustment, entry.filled, entry.serial = self.history.steps[entry.step], self:filled_by(entry.serial), nil
    if entry.step == 0 and (self.reader or self).is_open then
      self:note_term(entry.amount, "entry", entry.fuel, entry.category or entry.flow, entry.detail, entry.technology)
    end
    as_entry(entry)
  end
  return entries
end

local name_type, amount_type = "string|table", "quantity|string|number"
local placed = { flow = "string|table?", category = "string|table?", technology = "string?" }
local shapes = {
  add = lists.merge(placed, { fuel = name_type, amount = amount_type, reason = "string", filled = "string?" }),
  set_factor = lists.merge(
    placed,
    { fuel = "string|table?", activity = "string?", factor = "string", value = amount_type, reason = "string" },
    { method = "string?" }
  ),
  define_fuel = { id = "string", name = "string?", group = "string", kind = "string" },
  define_flow = { id = "string", sign = "number|string" },
}

---Checks a call that changes the balance.
---@param self private.Year
---@param given any
---@param method string
---@param shape? table<string, string>
local function check_change(self, given, method, shape)
  shape = shape or shapes[method]
  local caller = core.caller()
  if not (caller and caller.year == self and self.is_open) then
    strict.fail(
      "the balance of %s, %d cannot be changed here; only its own adjustments can change it",
      self.country,
      self.year
    )
  end
  strict.fields(given, shape, "balance:" .. method)
  if shape.reason and not given.reason:find("%S") then
    strict.fail("the reason is empty; say why, for the reviewer")
  end
end

---@param self private.Year
---@param given table
function Balance.add(self, given)
  check_change(self, given, "add")
  if not (given.flow or given.category) then
    strict.fail 'balance:add needs the field "flow"; give a string or a table'
  elseif given.technology then
    self:need_factors()
  end
  self:ask(
    "add",
    name_of("fuel", given.fuel),
    given.flow and name_of("flow", given.flow),
    quantity.new(self.owner.context, given.amount),
    given.reason,
    given.category and name_of("category", given.category),
    given.technology,
    given.filled
  )
  self:count_change(given.filled)
end

local fuel_factors = lists.join(core.factors, { "co2" })

---@param self private.Year
---@param given table
function Balance.set_factor(self, given)
  check_change(self, given, "set_factor")
  if not (given.fuel or given.activity) then
    strict.fail 'balance:set_factor needs the field "fuel", or else "activity"; give a string'
  end
  local value = quantity.new(self.owner.context, given.value)
  local row = lists.merge(given, {
    fuel = given.fuel and name_of("fuel", given.fuel),
    factor = strict.choose("factor", given.factor, given.activity and core.activity_factors or fuel_factors),
    flow = given.flow and name_of("flow", given.flow),
    category = given.category and name_of("category", given.category),
    method = given.method and strict.choose("method", given.method, core.tiers),
  })
  if row.factor == "co2" and not row.activity then -- a fuel's CO2 factor is its carbon content
    local is_bare = value:describe().base_unit == "kt/TJ" and not core.is_of_gas(value)
    row.factor, value = "carbon_content", is_bare and value * quantity.new(self.owner.context, "1 t CO2/t") or value
  end
  self:ask("set_factor", row, value)
  self:count_change()
end

---@param self private.Year
---@param given table
function Balance.define_fuel(self, given)
  check_change(self, given, "define_fuel")
  self:ask("define_fuel", {
    fuel = given.id,
    name = given.name,
    group = strict.choose("group", given.group, core.groups),
    kind = strict.choose("kind", given.kind, core.kinds),
  })
end

local signs = { [1] = 1, [0] = 0, [-1] = -1, ["+"] = 1, ["-"] = -1 }

---@param self private.Year
---@param given table
function Balance.define_flow(self, given)
  check_change(self, given, "define_flow")
  local sign = signs[given.sign]
    or strict.fail(
      'the sign cannot be "%s"; write 1 to add to apparent consumption, -1 to take from it, or 0',
      given.sign
    )
  self:ask("define_flow", given.id, sign)
end

---@param self private.Year
---@return integer[]
function Balance.years(self)
  return self.owner:years_with_rows()
end

---@param self private.Year
---@param year any
---@return table?
function Balance.in_year(self, year)
  year = math.tointeger(year) or strict.fail("balance:in_year takes a year, such as 2019")
  local other = self.owner:unadjusted(self, year)
  return other and module.view(other)
end

Balance.each_row = require "lua.api.each_row"
require "lua.api.corrections"(Balance, check_change)
require "lua.api.sources"(Balance, check_change, name_of)

local new_balance = strict.class("balance", Balance)

---@param year private.Year
---@return table
function module.view(year)
  return new_balance(year, { country = year.country, year = year.year, basis = year.basis })
end

return module
