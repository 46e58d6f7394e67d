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
  { "fuel", "flow", "amount", "detail", "reason", "adjustment", "step", "place", "file", "sheet", "line" }
)

---Notes how a script got a figure, so that the ledger can show an adjustment's formula.
---@param self private.Year
---@param q rc.Quantity
---@param method string
---@param ... string?
---@return rc.Quantity
local function note_term(self, q, method, ...)
  local terms = lists.table_at((self.reader or self).history, "terms")
  terms[q] = { method = method, year = self, after = self.history.changes, ... }
  return q
end

---@param self private.Year
---@param method string
---@param ... string?
---@return rc.Quantity
local function figure(self, method, ...)
  return note_term(self, self:ask(method, ...), method, ...)
end

---@param what string
---@param value any a name, or a fuel or flow that has one
---@return string
local function name_of(what, value)
  local name = type(value) == "table" and rawget(value, "id") or value
  if type(name) ~= "string" then
    strict.fail(
      'expected a %s, not %s; give its id in quotes, as in "%s"',
      what,
      strict.type(value),
      what == "fuel" and "natural_gas" or "imports"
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
---@return rc.Quantity
function Balance.factor(self, fuel, name, flow)
  return figure(
    self,
    "factor",
    name_of("fuel", fuel),
    strict.choose("factor", name, core.factors),
    flow and name_of("flow", flow)
  )
end

---@param self private.Year
---@param filter? table
---@return table[]
function Balance.entries(self, filter)
  filter = strict.fields(filter or {}, entries_shape, "balance:entries")
  local entries =
    self:ask("entries", filter.fuel and name_of("fuel", filter.fuel), filter.flow and name_of("flow", filter.flow))
  for _, entry in ipairs(entries) do
    entry.adjustment, entry.serial = self.history.steps[entry.step], nil
    if entry.step == 0 and (self.reader or self).is_open then
      note_term(self, entry.amount, "entry", entry.fuel, entry.flow, entry.detail)
    end
    as_entry(entry)
  end
  return entries
end

local name_type, amount_type = "string|table", "quantity|string|number"
local shapes = {
  add = { fuel = name_type, flow = name_type, amount = amount_type, reason = "string" },
  set_factor = { fuel = name_type, factor = "string", value = amount_type, reason = "string", flow = "string|table?" },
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
---@param fuel any
---@param flow any
---@param amount rc.Quantity
---@param reason string
local function add(self, fuel, flow, amount, reason)
  self:ask("add", name_of("fuel", fuel), name_of("flow", flow), amount, reason)
  self.history.changes = self.history.changes + 1
end

---@param self private.Year
---@param given table
function Balance.add(self, given)
  check_change(self, given, "add")
  add(self, given.fuel, given.flow, quantity.new(self.owner.context, given.amount), given.reason)
end

---@param self private.Year
---@param given table
function Balance.set_factor(self, given)
  check_change(self, given, "set_factor")
  self:ask(
    "set_factor",
    name_of("fuel", given.fuel),
    strict.choose("factor", given.factor, core.factors),
    quantity.new(self.owner.context, given.value),
    given.reason,
    given.flow and name_of("flow", given.flow)
  )
  self.history.changes = self.history.changes + 1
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

local new_balance = strict.class("balance", Balance)

---@param year private.Year
---@return table
function module.view(year)
  return new_balance(year, { country = year.country, year = year.year, basis = year.basis })
end

return module
