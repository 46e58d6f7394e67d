-- The uncertainty of data that state none: one percentage, or a table of them by fuel, group, flow and category.
local account = require "lua.sandbox.account"
local core = require "core"
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local ranked_inputs = require "lua.api.ranked_inputs"
local strict = require "lua.sandbox.strict"

local data_uncertainty = {}

---@class private.UncertaintyRule
---@field names string[] a fuel, a group, or a flow or category; or one of the first two, and one of the last
---@field percent number

---@param value any
---@return number
local function percent(value)
  if type(value) ~= "number" then
    strict.fail("an uncertainty must be a number, as in uncertainty = { natural_gas = 2, solid = { imports = 5 } }")
  elseif not (value >= 0 and value < math.huge) then
    strict.fail("the uncertainty must not be negative; give half the 95%% interval, in percent")
  end
  return value
end

---@param key any
---@return string
local function name_of(key)
  return type(key) == "string" and key
    or strict.fail("each uncertainty needs the name of a fuel, group or flow, as in { default = 5, lignite = 10 }")
end

---@param given? number|table
---@return number? usual
---@return private.UncertaintyRule[]
function data_uncertainty.parse(given)
  if type(given) ~= "table" then
    return given and percent(given), {}
  end
  local rules = {}
  for name, value in lists.pairs(given) do
    for flow, each in lists.pairs(type(value) == "table" and value or { default = value }) do
      local names = { name_of(name), flow ~= "default" and name_of(flow) or nil }
      rules[#rules + 1] = name ~= "default" and { names = names, percent = percent(each) } or nil
    end
  end
  return given.default and percent(given.default), rules
end

---@param name string
---@return string?
local function group_named(name)
  return (strict.match("group", core.translate("group", name) or name, core.groups))
end

---@param raw table
---@param name string
---@return string? code
local function category_named(raw, name)
  return raw:is_fugitive(name) ~= nil and raw:category(name).code or nil
end

---Marks the names that mean something in this year.
---@param year private.Year
function data_uncertainty.mark_names(year)
  for _, rule in ipairs(year.owner.plan.inventory.uncertainty_rules) do
    for _, name in ipairs(rule.names) do
      if year.raw:is_known(name) or group_named(name) or category_named(year.raw, name) then
        account.use(year.owner.context.account, "uncertainty", name)
      end
    end
  end
end

---The rules by the ids that their names have in a balance: "fuel", "group" or "flow", then the flow if there are two.
---A flow that is a category goes by its code.
---@param raw table
---@param rules private.UncertaintyRule[]
---@return table<string, number>
local function by_ids(raw, rules)
  local found = {}
  for _, rule in ipairs(rules) do
    local ids = { fuel = "", group = "", flow = "" }
    for _, name in ipairs(rule.names) do
      local fuel, flow = raw:fuel(name), raw:flow(name)
      ids.fuel, ids.group = fuel and fuel.id or ids.fuel, group_named(name) or ids.group
      ids.flow = category_named(raw, name) or flow and flow.id or (fuel or group_named(name)) and ids.flow or "?"
    end
    if ids.fuel ~= "" or ids.group == "" then
      found[ids.fuel .. "," .. ids.flow] = rule.percent
    end
    if ids.group ~= "" then
      found[ids.group .. " group," .. ids.flow] = rule.percent
    end
  end
  raw:messages()
  return found
end

---The percentage of the most specific rule. As with factors, a fuel outranks a group, either outranks a flow, and a
---category outranks those above it.
---@param raw table
---@param found table<string, number>
---@param row table an entry, an activity or a measured row
---@return number?
local function rule_for(raw, found, row)
  local places, subjects = { row.category or category_named(raw, row.flow) or row.flow }, { "," }
  local parent = category_named(raw, places[1]) and raw:category(places[1]).parent
  while parent do
    places[#places + 1], parent = parent, raw:category(parent).parent
  end
  if row.fuel then
    subjects = { row.fuel .. ",", raw:fuel(row.fuel).group .. " group,", "," }
  end
  for _, subject in ipairs(subjects) do
    for i = 1, #places + 1 do
      local own = found[subject .. (places[i] or "")]
      if own then
        return own
      end
    end
  end
end

---@param tape table
---@param raw table
---@param rules private.UncertaintyRule[]
local function assume(tape, raw, rules)
  local found = by_ids(raw, rules)
  for _, row in ipairs(lists.extend(raw:entries(), raw:records())) do
    local own = rule_for(raw, found, row)
    if own then
      tape:assume(ranked_inputs.given(row), own)
    end
  end
end

---@param year private.Year
---@param since? private.Year
---@return table tape for these, and the years that their scripts read
function data_uncertainty.tape(year, since)
  local inventory = year.owner.plan.inventory
  local tape = core.tape(year.raw, inventory.uncertainty or defaults.uncertainty)
  for _, each in ipairs(inventory.uncertainty_rules[1] and { year, since } or {}) do
    assume(tape, each.raw, inventory.uncertainty_rules)
    for _, other in lists.pairs(each.history.others or {}) do
      assume(tape, other.raw, inventory.uncertainty_rules)
    end
  end
  return tape
end

return data_uncertainty
