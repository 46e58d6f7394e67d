-- The result of one country and year, as Lua values.
local approaches = require "lua.api.approaches"
local balance = require "lua.api.balance"
local core = require "core"
local countries = require "lua.api.countries"
local messages = require "lua.sandbox.messages"
local notation = require "lua.api.notation"
local strict = require "lua.sandbox.strict"

local Result = {}
local new_result, years_by_result, view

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

---@param self private.Year
---@return table
function Result.adjustments(self)
  local fossil, biomass, bunkers = self.raw:totals_after(0)
  local list = { unadjusted_co2_kt = fossil }
  for step, name in ipairs(self.history.steps) do
    local now = { self.raw:totals_after(step) }
    list[step] =
      { name = name, co2_kt = now[1] - fossil, biomass_co2_kt = now[2] - biomass, bunkers_co2_kt = now[3] - bunkers }
    fossil, biomass, bunkers = table.unpack(now)
  end
  return list
end

---@param self private.Year
---@return table[]
function Result.factors(self)
  local uses = self.raw:factors()
  for _, use in ipairs(uses) do
    use.serial = nil
  end
  return uses
end

---@param self private.Year
---@return table[]
function Result.notices(self)
  return messages.for_scripts(self.notices)
end

Result.compare = approaches.compare
Result.reconcile = approaches.reconcile
Result.statements = notation.statements
Result.notation = notation.find

---@param self private.Year
---@param options? table
---@return table[]?
function Result.sectoral(self, options)
  return (approaches.sectoral(self, strict.fields(options or {}, { gwp = "string?" }, "result:sectoral").gwp))
end

---@param self private.Year
---@param options? table
---@return rc.EmissionRow[]
function Result.emissions(self, options)
  return require("lua.api.emissions").method(self, options)
end

---@param self private.Year
---@param options? table
---@return rc.Uncertainty
function Result.uncertainty(self, options)
  return require("lua.api.uncertainty").method(self, options, years_by_result)
end

---@param self private.Year
---@param options? table
---@return rc.KeyCategories?
function Result.key_categories(self, options)
  return require("lua.api.key_categories").method(self, options, years_by_result, view)
end

new_result, years_by_result = strict.class("result", Result)

---A view of its own for each caller, so that none can change what another sees.
---@param year private.Year
---@return rc.Result
function view(year)
  local lines, by_level = year.raw:lines(), { fuel = {}, group = {}, total = {}, memo = {} }
  for _, line in ipairs(lines) do
    by_level[line.level][line.id] = as_line(line)
  end
  local total, partial = by_level.total.fossil, year.owner:partial(year.year) or false
  return new_result(year, {
    country = year.country,
    country_name = countries.name(year.owner.context, year.country) or year.country,
    year = year.year,
    basis = year.basis,
    incomplete = core.is_incomplete(total.co2) or partial ~= false,
    partial = partial,
    supply_only = year.raw:has_only_supply(),
    no_data = year.owner.plan.inventory.no_data or false,
    lines = lines,
    fuels = by_level.fuel,
    groups = by_level.group,
    total = total,
    memo = by_level.memo,
    balance = balance.view(year),
  })
end

---@param list private.Year[]
---@return rc.Result[]
local function views(list)
  local results = {}
  for i, year in ipairs(list) do
    results[i] = view(year)
  end
  return results
end

return { view = view, views = views }
