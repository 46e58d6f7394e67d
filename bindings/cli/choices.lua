-- The answers that a question about a file may have.
local contexts = require "lua.sandbox.context"
local countries = require "lua.api.countries"
local defaults = require "lua.api.defaults"
local factor_sets = require "lua.load.factor_sets"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local tables = require "lua.api.tables"

---@class private.Choice
---@field value string
---@field name? string
---@field group? string a fuel's, as is kind
---@field kind? string

---@param values string[]
---@return private.Choice[]
local function plain(values)
  local list = {}
  for i, value in ipairs(values) do
    list[i] = { value = value }
  end
  return list
end

---@param context private.Context
---@return table raw an empty balance with the default fuels
local function default_balance(context)
  local dataset = factor_sets.alone(context, {})
  return dataset:country("any country"):balance(0, "net")
end

---@type table<string, fun(context: private.Context, question: private.Question): private.Choice[]>
local choices = {}

---@param context private.Context
---@return private.Choice[]
function choices.country(context)
  local list = {}
  for i, row in ipairs(tables.read(context, paths.home .. "/factors/countries.csv").rows) do
    list[i] = { value = row.code, name = countries.name(context, row.code) }
  end
  return list
end

---@param context private.Context
---@return private.Choice[]
function choices.fuel(context)
  local list = {}
  for i, fuel in ipairs(default_balance(context):fuels()) do
    list[i] = { value = fuel.id, name = fuel.name, group = fuel.group, kind = fuel.kind }
  end
  return list
end

---With those that only a mapping knows.
---@param context private.Context
---@return private.Choice[]
function choices.flow(context)
  local ids = {}
  for i, flow in ipairs(default_balance(context):flows()) do
    ids[i] = flow.id
  end
  return plain(lists.extend(ids, { "supply", "refinery", "solid_transformation", "other_transformation" }))
end

---The readings of an ambiguous unit, which its error quotes.
---@param _ private.Context
---@param question private.Question
---@return private.Choice[]
function choices.units(_, question)
  local readings, advice = {}, (question.text or ""):match("is ambiguous; write (.*)") or ""
  for reading in advice:gmatch('"(.-)"') do
    readings[#readings + 1] = reading
  end
  return plain(readings)
end

local fixed = {
  decimal = defaults.decimal_marks,
  sign = { "1", "-1" },
  unit = { "TJ", "PJ", "GJ", "ktoe", "Mtoe", "toe", "GWh", "kt", "t" },
}

---@param context private.Context
---@param question private.Question
---@return private.Choice[]
return function(context, question)
  local find = choices[question.asks]
  local apart = context:quiet():with { usage = contexts.new_usage() }
  local list = find and find(apart, question) or plain(question.sheets or fixed[question.asks] or {})
  return lists.extend(list, { question.may_skip and { value = "skip" } or nil })
end
