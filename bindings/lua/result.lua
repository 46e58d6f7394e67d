-- The result of one country and year, as Lua values.
local approaches = require "lua.approaches"
local balance = require "lua.balance"
local countries = require "lua.countries"
local quantity = require "lua.quantity"
local strict = require "lua.strict"
local uncertainty = require "lua.uncertainty"
local workspace = require "lua.workspace"

local Result = {}
local new_result, states

local as_line = strict.record("a line", {
  "level",
  "id",
  "name",
  "group",
  "kind",
  "notation",
  "energy",
  "energy_tj",
  "carbon",
  "carbon_kt",
  "excluded_carbon",
  "excluded_carbon_kt",
  "net_carbon",
  "net_carbon_kt",
  "oxidised",
  "fraction_oxidised",
  "co2",
  "co2_kt",
})

---@param self private.State
---@return table
function Result.adjustments(self)
  local fossil, biomass, bunkers = self.raw:totals_after(0)
  local list = { unadjusted_co2_kt = fossil }
  for step, name in ipairs(self.steps) do
    local now = { self.raw:totals_after(step) }
    list[step] =
      { name = name, co2_kt = now[1] - fossil, biomass_co2_kt = now[2] - biomass, bunkers_co2_kt = now[3] - bunkers }
    fossil, biomass, bunkers = table.unpack(now)
  end
  return list
end

---@param self private.State
---@return table[]
function Result.factors(self)
  local uses = self.raw:factors()
  for _, use in ipairs(uses) do
    use.serial = nil
  end
  return uses
end

---@param self private.State
---@return table[]
function Result.notices(self)
  return workspace.distinct(self.notices)
end

Result.compare = approaches.compare
Result.reconcile = approaches.reconcile

---@param self private.State
---@param options? table
---@return table[]?
function Result.sectoral(self, options)
  return approaches.sectoral(self, strict.fields(options or {}, { gwp = "string?" }, "result:sectoral").gwp)
end

---@param self private.State
---@param options? table
---@return rc.Uncertainty
function Result.uncertainty(self, options)
  return uncertainty.method(self, options, states)
end

-- A result outlives rc.run, so its methods go back to the workspace that made it, and give their notices.
local methods = {}
for name, method in pairs(Result) do
  ---@param self private.State
  ---@param ... any
  ---@return any
  methods[name] = function(self, ...)
    local answer = workspace.with(workspace, "current", self.session.workspace, method, self, ...)
    self.session:announce(self)
    return answer
  end
end

new_result, states = strict.class("result", methods)

---A view of its own for each caller, so that none can change what another sees.
---@param state private.State
---@return rc.Result
local function view(state)
  local lines, by_level = state.raw:lines(), { fuel = {}, group = {}, total = {}, memo = {} }
  for _, line in ipairs(lines) do
    by_level[line.level][line.id] = as_line(line)
  end
  local total = by_level.total.fossil
  return new_result(state, {
    country = state.country,
    country_name = select(2, countries.code(state.country)) or state.country,
    year = state.year,
    basis = state.basis,
    incomplete = quantity.is_incomplete(total.co2),
    lines = lines,
    fuels = by_level.fuel,
    groups = by_level.group,
    total = total,
    memo = by_level.memo,
    balance = balance.view(state),
  })
end

return { view = view, states = states }
