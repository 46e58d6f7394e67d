-- The fuels, categories and factors of two ledgers, as a library in which one run's lie over the other's.
local categories = require "lua.load.categories"
local core = require "core"
local lists = require "lua.sandbox.lists"
local workspace = require "lua.sandbox.workspace"

local ledger_library = {}

local none = {}
local gas_factors = lists.set { "co2", "ch4", "n2o", "nox", "co", "nmvoc", "so2" }

---@param row table of a ledger
---@return table fields for core.input
function ledger_library.figure(row)
  local is_key = type(row.value) == "string"
  return { value = is_key and row.value or row.base_value, unit = row.base_unit, basis = row.basis }
end

---@param row table
---@return table what a factor is for
function ledger_library.labels(row)
  local labels = { fuel = row.fuel, activity = row.activity, factor = row.factor }
  labels.flow, labels.category, labels.technology = row.flow, row.category, row.technology
  return labels
end

---Whether a row changes a figure just by being there. Such a row never fills in for the other run.
---@param row table
---@return boolean
local function is_optional(row)
  return row.base_unit == "TJ/TJ"
    or row.factor == "biomass"
    or row.factor == "sulphur_retention"
    or row.factor == "fraction_excluded" and (row.flow or ""):find("bunkers") ~= nil
end

---@param row table
---@return boolean
local function is_shipped(row)
  return row.record == "emission_factor" and (row.origin or ""):find(workspace.shipped_prefix, 1, true) == 1
end

---@param layers table<integer, table<string, table>>
---@param number integer
---@param row table
local function put(layers, number, row)
  local subject = row.fuel or row.activity
  local measure = row.factor == "heat_content" and row.base_unit
  local key = ("%s %s %s %s %s %s"):format(subject, row.factor, row.flow, row.category, row.technology, measure)
  lists.table_at(layers, number)[key] = row
end

---@param records private.Records
---@return table[]
local function rows_of_sets(records)
  return lists.join(records.factor, records.factor_not_used, records.emission_factor)
end

---@param row table a factor
---@param source table an entry or an activity
---@return boolean
local function fits(row, source)
  return source.category ~= nil
    and source.base_value ~= 0
    and (source.category .. "."):find((row.category or source.category) .. ".", 1, true) == 1
    and (row.flow or source.flow) == source.flow
    and (row.technology or source.technology) == source.technology
end

---A gas that was NE for want of a factor must stay so, or a new factor would count as new data.
---@param records private.Records
---@return fun(row: table): boolean whether the run would have used such a factor, and had none
local function lacking_in(records)
  local sources, had = {}, {}
  for _, row in ipairs(lists.join(records.data, records.adjustment, records.activity)) do
    table.insert(lists.table_at(sources, row.activity or row.fuel), row)
  end
  for _, row in ipairs(lists.join(rows_of_sets(records), records.set_factor, records.measured)) do
    had[("%s %s"):format(row.fuel or row.activity, row.factor or row.gas:lower())] = true
  end
  ---@param row table
  ---@return boolean
  return function(row)
    local subject = row.fuel or row.activity
    local is_open = gas_factors[row.factor] and not had[subject .. " " .. row.factor]
    for _, source in ipairs(is_open and sources[subject] or none) do
      if fits(row, source) then
        return true
      end
    end
    return false
  end
end

---A ledger has only the rows that its run used. Where both runs have a shipped set, each had all of its rows.
---@param under private.Records
---@param over private.Records
---@return table<integer, table<string, table>>[] each run's rows by layer
local function layers_of(under, over)
  local lower, upper, layer_of_set, has_subject, lacks = {}, {}, {}, {}, lacking_in(over)
  for _, row in ipairs(lists.join(rows_of_sets(over), over.fuel)) do
    has_subject[row.fuel or row.activity] = true
    layer_of_set[row.detail] = row.layer
  end
  -- A fuel that a script brings has its factors from that script, and they are the last resort.
  for _, row in ipairs(lists.extend(rows_of_sets(under), under.set_factor)) do
    if is_shipped(row) and layer_of_set[row.detail] then
      put(upper, layer_of_set[row.detail], row)
    elseif not (has_subject[row.fuel or row.activity] and is_optional(row) or lacks(row)) then
      put(lower, row.serial and -1 or row.layer, row)
    end
  end
  for _, row in ipairs(rows_of_sets(over)) do
    put(upper, row.layer, row)
  end
  return { lower, upper }
end

---@param library table
---@param layers table<integer, table<string, table>>
local function add_factors(library, layers)
  for _, rows in lists.pairs(layers) do
    library:begin_set("ledger")
    for _, row in lists.pairs(rows) do
      local fields = lists.merge(ledger_library.figure(row), ledger_library.labels(row))
      library:add_factor(fields, nil, { is_edition = true })
    end
  end
end

---@param context private.Context
---@param under private.Records
---@param over private.Records
---@return table library
function ledger_library.new(context, under, over)
  local library, layers = core.library(), layers_of(under, over)
  categories.add_shipped(context, library)
  for _, row in ipairs(lists.join(over.category, under.category)) do
    library:add_category { category = row.category, title = row.detail, parent = row.reason } -- the first counts
  end
  for i, records in ipairs { under, over } do
    library:begin_set("fuels " .. i)
    for _, row in ipairs(records.fuel or none) do
      local kind, group = row.detail:match("^(%S+) (%S+)$")
      library:add_fuel { fuel = row.fuel, group = group, kind = kind }
    end
    add_factors(library, layers[i])
  end
  return library
end

return ledger_library
