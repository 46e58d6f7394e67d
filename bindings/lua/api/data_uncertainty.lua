-- The uncertainty of data that state none: one percentage, or a table of them by fuel, group and flow.
local account = require "lua.sandbox.account"
local core = require "core"
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local data_uncertainty = {}

---@class private.UncertaintyRule
---@field names string[] a fuel, a group or a flow; or one of the first two, and a flow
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

---Marks the names that mean something in this year.
---@param year private.Year
function data_uncertainty.mark_names(year)
  for _, rule in ipairs(year.owner.plan.inventory.uncertainty_rules) do
    for _, name in ipairs(rule.names) do
      if year.raw:is_known(name) or group_named(name) then
        account.use(year.owner.context.account, "uncertainty", name)
      end
    end
  end
end

---The rules by the ids that their names have in a balance: "fuel", "group" or "flow", then the flow if there are two.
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
      ids.flow = flow and flow.id or (fuel or group_named(name)) and ids.flow or "?"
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

---Gives a year's data rows the percentage of the most specific rule. As with factors, a fuel outranks a group, and
---either outranks a flow.
---@param tape table
---@param raw table
---@param rules private.UncertaintyRule[]
local function assume(tape, raw, rules)
  local found = by_ids(raw, rules)
  for _, entry in ipairs(raw:entries()) do
    local fuel, group, flow = entry.fuel .. ",", raw:fuel(entry.fuel).group .. " group,", entry.flow
    local wider, own = flow:find "_bunkers$" and "bunkers" or flow, nil
    for _, of in ipairs { fuel, group, "," } do
      own = own or found[of .. flow] or found[of .. wider] or found[of]
    end
    if own then
      tape:assume(entry.step == 0 and entry.amount or entry.amount:describe().left, own)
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
