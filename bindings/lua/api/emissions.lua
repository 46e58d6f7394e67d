-- Asks the engine for a year's emissions, by category and gas.
local approaches = require "lua.api.approaches"
local core = require "core"
local defaults = require "lua.api.defaults"
local strict = require "lua.sandbox.strict"

local emissions = {}

emissions.columns = {
  "country",
  "year",
  "category",
  "level",
  "id",
  "technology",
  "gas",
  "activity",
  "activity_unit",
  "emissions_kt",
  "notation",
  "method",
}

local levels = { "total", "group", "source" }
local shape = { gwp = "string?", category = "string?", depth = "number?", level = "string|table?" }

---@param year private.Year
---@param method string
---@param options rc.EmissionOptions
---@param prefix? string
---@return any
local function ask(year, method, options, prefix)
  local potentials = approaches.potentials(year.owner.context, options.gwp or defaults.gwp)
  year:prepare_sources()
  approaches.tell_waiting(year)
  return year:ask(method, potentials, options.category, options.depth, options.level, prefix)
end

---@param year private.Year
---@return boolean
local function has_statements(year)
  return year.statements ~= nil or year.owner.plan.inventory.no_data ~= nil
end

---@param year private.Year
---@param options? rc.EmissionOptions
---@return rc.EmissionRow[]
function emissions.rows(year, options)
  if has_statements(year) then
    return require("lua.api.stated_rows")(year, ask(year, "emissions", { gwp = (options or {}).gwp }), options or {})
  end
  return ask(year, "emissions", options or {})
end

---@param year private.Year
---@param options? rc.EmissionOptions
---@return string lines those of `refcarbon emissions --format csv`
function emissions.csv(year, options)
  local prefix = core.csv_prefix(year.country, year.year)
  if has_statements(year) then
    return core.csv({ table.unpack(emissions.columns, 3) }, emissions.rows(year, options), prefix)
  end
  return ask(year, "emissions_csv", options or {}, prefix)
end

---result:emissions
---@param year private.Year
---@param given? any
---@return rc.EmissionRow[]
function emissions.method(year, given)
  given = strict.fields(given or {}, shape, "result:emissions")
  local depth = given.depth and math.tointeger(given.depth)
  if given.depth and (depth or 0) < 1 then
    strict.fail("the depth must be a whole number from 1, which gives only the category 1")
  end
  local level = given.level and ""
  for _, name in ipairs(type(given.level) == "table" and given.level or { given.level }) do
    level = level .. " " .. strict.choose("level", name, levels)
  end
  local rows = emissions.rows(year, { gwp = given.gwp, category = given.category, depth = depth, level = level })
  for _, row in ipairs(rows) do
    row.country, row.year = year.country, year.year
  end
  return rows
end

---Gives the notices that say what the totals lack.
---@param year private.Year
function emissions.judge(year)
  year:prepare_sources()
  local missing = year:ask("judge_sources")
  if missing then
    local factor = missing.is_fuel and missing.gas == "SO2" and "sulphur_content,<value>,%"
      or ("%s,<value>,%s"):format(missing.gas:lower(), missing.is_fuel and "kg/TJ" or "<unit>")
    local text = "%s, %d: %d of the figures have no factor, show as NE and are missing from the totals; \z
      add rows such as\n    %s,factor,value,unit,category\n    %s,%s,%s"
    local subject = missing.is_fuel and "fuel" or "activity"
    text = text:format(year.country, year.year, missing.count, subject, missing.id, factor, missing.category)
    local notice = { kind = "not_estimated", subject = missing.id, size = missing.count, text = text }
    year.owner.context.tell(year:notice(notice))
  end
end

return emissions
