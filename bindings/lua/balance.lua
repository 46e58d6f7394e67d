-- The balance as scripts see it.
local core = require "core"
local lists = require "lua.lists"
local quantity = require "lua.quantity"
local strict = require "lua.strict"
local workspace = require "lua.workspace"

local Balance, module = {}, {}

local as_fuel = strict.record("a fuel", { "id", "name", "group", "kind", "aliases", "place" })
local as_flow = strict.record("a flow", { "id", "role", "sign", "category", "is_own" })
local as_entry = strict.record(
  "an entry",
  { "fuel", "flow", "amount", "detail", "reason", "adjustment", "step", "place", "file", "sheet", "line" }
)

---Calls a raw method. Its notices go to the country and year, and its errors to the script.
---@param self private.State
---@param method string
---@param ... any
---@return any
local function ask(self, method, ...)
  local answer = self.raw[method](self.raw, ...)
  local errors = {}
  for _, message in ipairs(self.raw:messages() or {}) do
    if message.kind then
      table.insert(self.notices, message)
    else
      -- A fault in a table fails the year, even if the script catches the error.
      self.errors[#self.errors + 1] = self.open and message.place and message.place ~= strict.place() and message or nil
      errors[#errors + 1] = strict.at(message.place or strict.place(), message.text)
    end
  end
  return #errors > 0 and error(table.concat(errors, "\n"), 0) or answer
end

---Notes how a script got a figure, so that the ledger can show an adjustment's formula.
---@param self private.State
---@param q rc.Quantity
---@param method string
---@param ... string?
---@return rc.Quantity
local function note_term(self, q, method, ...)
  lists.branch(self.reader or self, "terms")[q] = { method = method, state = self, after = self.changes, ... }
  return q
end

---@param self private.State
---@param method string
---@param ... string?
---@return rc.Quantity
local function figure(self, method, ...)
  return note_term(self, ask(self, method, ...), method, ...)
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

---@param self private.State
---@param fuel any
---@return table
function Balance.fuel(self, fuel)
  return as_fuel(ask(self, "fuel", name_of("fuel", fuel)))
end

---@param self private.State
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

---@param self private.State
---@param flow any
---@return table
function Balance.flow(self, flow)
  return as_flow(ask(self, "flow", name_of("flow", flow)))
end

---@param self private.State
---@return table[]
function Balance.flows(self)
  local flows = self.raw:flows()
  for _, flow in ipairs(flows) do
    as_flow(flow)
  end
  return flows
end

for _, method in ipairs { "amount", "energy" } do
  ---@param self private.State
  ---@param fuel any
  ---@param flow any
  ---@return rc.Quantity
  Balance[method] = function(self, fuel, flow)
    return figure(self, method, name_of("fuel", fuel), name_of("flow", flow))
  end
end

---@param self private.State
---@param fuel any
---@return rc.Quantity
function Balance.apparent_consumption(self, fuel)
  return figure(self, "apparent", name_of("fuel", fuel))
end

---@param self private.State
---@param fuel any
---@return rc.Quantity
function Balance.non_energy_use(self, fuel)
  return figure(self, "non_energy", name_of("fuel", fuel))
end

---@param self private.State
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

---@param self private.State
---@param filter? table
---@return table[]
function Balance.entries(self, filter)
  filter = strict.fields(filter or {}, { fuel = "string|table?", flow = "string|table?" }, "balance:entries")
  local entries =
    ask(self, "entries", filter.fuel and name_of("fuel", filter.fuel), filter.flow and name_of("flow", filter.flow))
  for _, entry in ipairs(entries) do
    entry.adjustment, entry.serial = self.steps[entry.step], nil
    if entry.step == 0 and (self.reader or self).open then
      note_term(self, entry.amount, "entry", entry.fuel, entry.flow, entry.detail)
    end
    as_entry(entry)
  end
  return entries
end

---Checks the fields of a call that changes the balance.
---@param self private.State
---@param given any
---@param shape table<string, string>
---@param method string
---@return table
local function change(self, given, shape, method)
  local call = workspace.current and workspace.current.call
  if not (call and call.state == self and self.open) then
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
  return given
end

local fuel_type, amount_type = "string|table", "quantity|string|number"

---@param self private.State
---@param fuel any
---@param flow any
---@param amount rc.Quantity
---@param reason string
local function add(self, fuel, flow, amount, reason)
  ask(self, "add", name_of("fuel", fuel), name_of("flow", flow), amount, reason)
  self.changes = self.changes + 1
end

---@param self private.State
---@param given table
function Balance.add(self, given)
  change(self, given, { fuel = fuel_type, flow = fuel_type, amount = amount_type, reason = "string" }, "add")
  add(self, given.fuel, given.flow, quantity.new(given.amount), given.reason)
end

---@param self private.State
---@param given table
function Balance.deduct(self, given)
  change(self, given, { fuel = fuel_type, amount = amount_type, reason = "string" }, "deduct")
  add(self, given.fuel, "adjustment", quantity.new(given.amount), given.reason)
end

---@param self private.State
---@param given table
function Balance.move(self, given)
  change(self, given, { from = fuel_type, to = fuel_type, amount = amount_type, reason = "string" }, "move")
  local amount, to = quantity.new(given.amount), Balance.fuel(self, given.to)
  if Balance.fuel(self, given.from).id == to.id then
    strict.fail('"from" and "to" are both %s, so nothing would move; correct one', to.id)
  end
  add(self, given.from, "adjustment", amount, given.reason)
  add(self, to, "adjustment", -amount, given.reason)
end

---@param self private.State
---@param given table
function Balance.set_factor(self, given)
  local shape = { fuel = fuel_type, factor = "string", value = amount_type, reason = "string", flow = "string|table?" }
  change(self, given, shape, "set_factor")
  ask(
    self,
    "set_factor",
    name_of("fuel", given.fuel),
    strict.choose("factor", given.factor, core.factors),
    quantity.new(given.value),
    given.reason,
    given.flow and name_of("flow", given.flow)
  )
  self.changes = self.changes + 1
end

---@param self private.State
---@param given table
function Balance.define_fuel(self, given)
  change(self, given, { id = "string", name = "string?", group = "string", kind = "string" }, "define_fuel")
  ask(self, "define_fuel", {
    fuel = given.id,
    name = given.name,
    group = strict.choose("group", given.group, core.groups),
    kind = strict.choose("kind", given.kind, core.kinds),
  })
end

local signs = { [1] = 1, [0] = 0, [-1] = -1, ["+"] = 1, ["-"] = -1 }

---@param self private.State
---@param given table
function Balance.define_flow(self, given)
  change(self, given, { id = "string", sign = "number|string" }, "define_flow")
  local sign = signs[given.sign]
    or strict.fail(
      'the sign cannot be "%s"; write 1 to add to apparent consumption, -1 to take from it, or 0',
      given.sign
    )
  ask(self, "define_flow", given.id, sign)
end

---@param self private.State
---@return integer[]
function Balance.years(self)
  return self.session:years_of(self.country)
end

---@param self private.State
---@param year any
---@return table?
function Balance.in_year(self, year)
  year = math.tointeger(year) or strict.fail("balance:in_year takes a year, such as 2019")
  local other = self.session:unadjusted(self, year)
  return other and module.view(other)
end

Balance.each_row = require "lua.each_row"

local new_balance = strict.class("balance", Balance)

---@param state private.State
---@return table
function module.view(state)
  return new_balance(state, { country = state.country, year = state.year, basis = state.basis })
end

module.ask = ask

return module
