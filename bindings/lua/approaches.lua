-- The sectoral approach summed up, and set beside the Reference Approach.
local balance = require "lua.balance"
local core = require "core"
local lists = require "lua.lists"
local paths = require "lua.paths"
local quantity = require "lua.quantity"
local strict = require "lua.strict"
local supplied = require "lua.supplied"
local tables = require "lua.tables"

local approaches = {}

local most_unrecorded = 0.1 -- of the sectoral total: twice the gap that section 6.8 calls usual

local add, value = quantity.add, quantity.value
local fossil_groups = table.move(core.groups, 1, #core.groups - 1, 1, {})
local groups_and_total = lists.extend(lists.extend({}, fossil_groups), { "fossil" })

---@param assessment string
---@return table<string, number> by gas
local function warming_potentials(assessment)
  local found = {}
  for _, row in ipairs(tables.read(paths.home .. "/factors/gwp.csv").rows) do
    lists.branch(found, row.assessment)[row.gas] = row.value
  end
  return found[strict.choose("gwp", assessment, lists.keys(found))]
end

---@param uses table[] fuel burnt, each with its emissions
---@param gas string
---@param potentials table<string, number>
---@param with_biomass_co2? boolean
---@return table? row
local function emissions_of(uses, gas, potentials, with_biomass_co2)
  local energy, emissions
  for _, use in ipairs(uses) do
    local co2 = (use.group ~= "biomass" or with_biomass_co2 and gas == "CO2") and use.CO2 or nil
    local amount = gas == "CO2" and co2 or gas ~= "CO2" and use[gas] or nil
    if gas == "CO2e" then
      amount = co2
      for name, potential in lists.pairs(potentials) do
        amount = add(amount, use[name] * quantity.new(potential, "kt CO2/kt"))
      end
    end
    energy, emissions = amount and add(energy, use.energy) or energy, add(emissions, amount)
  end
  local node = emissions and emissions:describe()
  return node
    and {
      gas = gas,
      energy_tj = value(energy),
      emissions = emissions,
      emissions_kt = node.blank and node.keys or node.base_value,
      notation = node.keys,
    }
end

---@param state private.State
---@param co2 rc.Quantity
local function note_incomplete(state, co2)
  if quantity.is_incomplete(co2) then
    local text = "the sectoral figure of %s, %d is incomplete: NE and C count as zero in it"
    table.insert(state.notices, { kind = "incomplete", text = text:format(state.country, state.year) })
  end
end

---A part of the demand side must not pass for the whole. Without the factors to tell, nothing is said.
---@param state private.State
---@param burnt number kt CO2
local function note_unrecorded(state, burnt)
  local unexplained = 0
  for _, fuel in ipairs(state.raw:fuels()) do
    local causes = fuel.group ~= "biomass" and state.raw:causes(fuel.id)
    unexplained = unexplained + value(causes and causes.unexplained or nil)
  end
  state.raw:messages()
  if unexplained > most_unrecorded * math.abs(burnt) then
    local text = "%s, %d: no use is recorded for fuel of %.0f kt CO2, beside the %.0f kt from fuel burnt, so the \z
      sectoral total may lack whole sectors; `refcarbon reconcile` names the fuels"
    text = text:format(state.country, state.year, unexplained, burnt)
    table.insert(state.notices, { kind = "use_unrecorded", text = text })
  end
end

---@param state private.State
---@param gwp? string
---@return table[]? rows by category and fuel, each category's total, and all of 1.A
function approaches.sectoral(state, gwp)
  local potentials, uses = warming_potentials(gwp or "AR5"), balance.ask(state, "combustion")
  if #uses == 0 then
    return nil
  end
  state.notices, state.held = lists.extend(state.notices, state.held), {}
  local gases, rows = lists.extend(lists.extend({}, core.gases), { "CO2e" }), {}
  ---@param labels table
  ---@param some table[]
  ---@param which string[]
  local function report(labels, some, which)
    for _, gas in ipairs(which) do
      local row = emissions_of(some, gas, potentials, labels.fuel ~= "fossil")
      rows[#rows + 1] = row and lists.merge(labels, row)
    end
  end
  local category, biomass = {}, {}
  for i, use in ipairs(uses) do
    report(
      { level = "fuel", category = use.category, flow = use.flow, fuel = use.fuel, group = use.group },
      { use },
      gases
    )
    category[#category + 1], biomass[#biomass + 1] = use, use.group == "biomass" and use or nil
    if not uses[i + 1] or uses[i + 1].category ~= use.category then
      report({ level = "category", category = use.category, flow = use.flow, fuel = "fossil" }, category, gases)
      category = {}
    end
  end
  report({ level = "total", category = "1.A", fuel = "fossil" }, uses, gases)
  local total = emissions_of(uses, "CO2", potentials, false)
  if total then
    note_incomplete(state, total.emissions)
    note_unrecorded(state, value(total.emissions))
  end
  report({ level = "memo", category = "1.A", fuel = "biomass" }, biomass, { "CO2" })
  return rows
end

---@param state private.State
---@return table<string, {co2: rc.Quantity, energy: number}>? by group, and "fossil"
local function computed_figures(state)
  local figures, uses = {}, balance.ask(state, "combustion", true)
  for _, use in ipairs(uses) do
    for _, group in ipairs(use.group ~= "biomass" and { use.group, "fossil" } or {}) do
      local sum = figures[group] or { energy = 0.0 }
      figures[group] = { co2 = add(sum.co2, use.CO2), energy = sum.energy + value(use.energy) }
    end
  end
  return figures.fossil and figures
end

---@param reference number
---@param sectoral? number
---@return number?
local function difference(reference, sectoral)
  return sectoral and sectoral ~= 0 and 100 * (reference - sectoral) / sectoral + 0.0 or nil
end

---@param state private.State
---@return table[]? rows by group, then the total; `source` is "supplied" or "computed"
function approaches.compare(state)
  local given = supplied.figures(state)
  local figures = given or computed_figures(state)
  if not figures then
    return nil
  end
  note_incomplete(state, figures.fossil.co2)
  local reference, non_energy, rows = {}, { fossil = 0.0 }, { source = given and "supplied" or "computed" }
  for _, line in ipairs(state.raw:lines()) do
    if line.level ~= "fuel" then
      reference[line.id] = line
    elseif line.group ~= "biomass" then
      local used = value(balance.ask(state, "non_energy", line.id))
      non_energy[line.group], non_energy.fossil = (non_energy[line.group] or 0) + used, non_energy.fossil + used
    end
  end
  for _, group in ipairs(groups_and_total) do
    if reference[group] or figures[group] then
      local line, sectoral = reference[group] or { energy_tj = 0.0, co2_kt = 0.0 }, figures[group] or {}
      local co2, burnt = sectoral.co2 and value(sectoral.co2), line.energy_tj - (non_energy[group] or 0)
      rows[#rows + 1] = {
        group = group,
        reference_tj = line.energy_tj,
        sectoral_tj = sectoral.energy,
        energy_difference_pct = difference(line.energy_tj, sectoral.energy),
        reference_co2_kt = line.co2_kt,
        sectoral_co2_kt = co2,
        co2_difference_pct = difference(line.co2_kt, co2),
        reference_less_non_energy_tj = burnt,
        less_non_energy_difference_pct = difference(burnt, sectoral.energy),
        sectoral_co2 = sectoral.co2,
      }
    end
  end
  return rows
end

---@param a table
---@param b table
---@return boolean
local function larger(a, b)
  return math.abs(a.co2_kt) > math.abs(b.co2_kt)
end
approaches.larger = larger

---@param state private.State
---@return table[]? rows by group and cause, then the same for the total; nil without fuel burnt
function approaches.reconcile(state)
  local computed, given, parts, rows = computed_figures(state), supplied.figures(state) or {}, {}, {}
  if not computed then
    return nil
  end
  for _, fuel in ipairs(state.raw:fuels()) do
    for cause, co2 in pairs(fuel.group ~= "biomass" and balance.ask(state, "causes", fuel.id) or {}) do
      for _, group in ipairs { fuel.group, "fossil" } do
        table.insert(
          lists.branch(lists.branch(parts, group), cause),
          { fuel = fuel.id, name = fuel.name, co2 = co2, co2_kt = value(co2) }
        )
      end
    end
  end
  for _, group in ipairs(groups_and_total) do
    if parts[group] or computed[group] or given[group] then
      for _, cause in ipairs(core.causes) do
        local fuels, co2 = (parts[group] or {})[cause] or {}, nil
        for _, part in ipairs(fuels) do
          co2 = add(co2, part.co2)
        end
        rows[#rows + 1] =
          { group = group, cause = cause, co2 = co2, co2_kt = value(co2), fuels = lists.sort(fuels, larger) }
      end
    end
    if given[group] then
      local co2 = computed[group] and computed[group].co2 - given[group].co2 or -given[group].co2
      rows[#rows + 1] = { group = group, cause = "supplied_sectoral", co2 = co2, co2_kt = value(co2), fuels = {} }
    end
  end
  return rows
end

return approaches
