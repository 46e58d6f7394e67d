-- Offers to the run's account what only its countries can use: factor tables, adjustments and names.
local account = require "lua.sandbox.account"
local core = require "core"
local lists = require "lua.sandbox.lists"

local offers = {}

---@class private.DatedFactor the user's rows with years, for one fuel or group and one factor
---@field key string those two
---@field years table<integer, true>
---@field last integer
---@field place string that of the latest

---@param plan private.Plan
---@param by_country table<string, table<string, private.DatedFactor>>
---@param row table
---@param country string or "" for any
local function note_dated(plan, by_country, row, country)
  local key = ("%s %s"):format(plan.dataset:fuel(row.fuel) or row.fuel:lower(), row.factor)
  local own = lists.table_at(by_country, country)
  if not own[key] then
    own[key] = { key = key, years = {}, last = 0 }
    table.insert(lists.table_at(plan.dated_factors, country), own[key])
  end
  for year = row.year, row.last_year or row.year do
    own[key].years[year] = true
    if year > own[key].last then
      own[key].last, own[key].place = year, tostring(row.place)
    end
  end
end

---@param row table of factors, or what a balance says of one
---@return private.Part? what it is for, if that is an activity or a technology, whose names nothing else can check
function offers.subject(row)
  if row.activity then
    local name = row.activity .. (row.technology and ", " .. row.technology or "")
    local id = core.normalise(name) .. " " .. core.normalise(row.category or "")
    name = row.category and name .. " in " .. row.category or name
    return { kind = "activity", id = id, place = row.file, name = name }
  end
  return row.technology
    and { kind = "technology", id = core.normalise(row.technology), place = row.file, name = row.technology }
end

---@param plan private.Plan
---@param row table
local function offer_subject(plan, row)
  local part = offers.subject(row)
  if part then
    plan.has_subjects = true
    account.offer(plan.context.account, part)
  end
end

---A run that the command line narrows may have no use for some of the inventory's tables.
---@param plan private.Plan
---@param layers private.Layer[]
function offers.factors(plan, layers)
  local seen, dated = {}, {}
  plan.factor_tables, plan.dated_factors, plan.editions = {}, {}, {}
  for _, layer in ipairs(layers) do
    plan.editions[layer.set.name] = layer.set.is_edition or nil
    for _, row in ipairs(layer.set.is_edition and {} or layer.set.factors) do
      local id = row.file and account.sheet_id(row.file, row.sheet)
      if id and not seen[id] then
        seen[id] = { kind = "factors", id = id, place = row.sheet and row.file .. ":" .. row.sheet or row.file }
        table.insert(plan.factor_tables, seen[id])
      end
      if id and (layer.is_from_command or not plan.inventory.narrowed) then
        account.offer(plan.context.account, seen[id])
        offer_subject(plan, row)
      end
      if id and row.year and row.fuel and not (row.flow or row.category or row.technology) then
        note_dated(plan, dated, row, row.country or layer.country or "")
      end
    end
  end
end

---@param step private.Step
---@return string
function offers.step_id(step)
  return ("%s %s %s"):format(step.place, step.name, table.concat(lists.keys(step.years or {}), " "))
end

---Only one that is limited to some years can fail to run.
---@param plan private.Plan
---@param context private.Context
---@param list private.Step[]
function offers.adjustments(plan, context, list)
  for _, step in ipairs(list) do
    local years, may_run = lists.keys(step.years or {}), false
    for _, year in ipairs(years) do
      may_run = may_run or (plan.inventory.years or plan.all_years)[year]
    end
    if years[1] then
      account.offer(context.account, {
        kind = "adjustment",
        id = offers.step_id(step),
        place = step.place,
        name = step.name,
        advice = ("check its years (%s)"):format(years[2] and years[1] .. " to " .. years[#years] or years[1]),
        is_settled = not may_run,
      })
    end
  end
end

---A script may yet define the name.
---@param plan private.Plan
function offers.uncertainty_names(plan)
  for _, rule in ipairs(plan.inventory.uncertainty_rules) do
    for _, name in ipairs(rule.names) do
      account.offer(plan.context.account, { kind = "uncertainty", id = name, name = name })
    end
  end
end

return offers
