local arguments = require "cli.arguments"
local category_figure = require "lua.output.category_figure"
local console = require "cli.console"
local core = require "core"
local format = require "lua.output.format"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"
local views = require "lua.api.result"

local causes = lists.join(core.causes, { "supplied_sectoral" })
local sums = lists.extend({ "fossil", "bunkers" }, core.groups)

arguments.options.depth =
  { value = "N", read = arguments.whole(0), wants = "a whole number from 0", help = "go down only this many levels" }
arguments.options.cause =
  { value = "CAUSE", choices = causes, help = "explain this cause of the gap, as reconcile names it" }

arguments.options.group =
  { value = "GROUP", choices = sums, help = "only this group, also where a fuel has its name, as peat has" }
arguments.options.gas = { value = "GAS", choices = lists.join(core.gases, { "CO2e" }), help = "this gas of it (CO2e)" }
arguments.options.source = { value = "ID", help = "only this source on the category, as emissions names it" }
arguments.options.technology = { value = "T", help = "only the sources with this technology" }

---The field of a row that holds the quantity of each column, but for a category's activity.
local quantities = {
  energy_tj = "energy",
  carbon_kt = "carbon",
  excluded_carbon_kt = "excluded_carbon",
  net_carbon_kt = "net_carbon",
  fraction_oxidised = "oxidised",
  co2_kt = "co2",
  sectoral_co2_kt = "sectoral_co2",
  sectoral_tj = "sectoral_energy",
}
arguments.options.column = {
  value = "COLUMN",
  choices = lists.join({ "activity" }, lists.keys(quantities)),
  help = "explain this column of the row, not its emissions",
}

local columns = { "country", "year", "depth", "how", "name", "value", "unit", "origin", "source" }

---A fuel's id; or that of a group, the total or a memo item.
---@param result rc.Result
---@param name string
---@return string id
---@return boolean is_fuel
local function identify(result, name)
  local is_fuel, fuel = pcall(result.balance.fuel, result.balance, name)
  local sum = strict.match("fuel", name, sums)
  if not is_fuel and not sum then
    error(fuel, 0)
  end
  return is_fuel and fuel.id or assert(sum), is_fuel
end

---@param result rc.Result
---@param given private.Arguments
---@return rc.Quantity?
local function choose(result, given)
  local id, is_fuel = given.group, false
  if not id then
    id, is_fuel = identify(result, given.fuel or "fossil")
  end
  if not given.cause then
    ---@type table|false|nil
    local line = is_fuel and result.fuels[id] or not is_fuel and (result.groups[id] or result.memo[id])
    line = id == "fossil" and result.total or line
    if given.column == "sectoral_co2_kt" or given.column == "sectoral_tj" then
      line = nil
      for _, row in ipairs(result:compare() or {}) do
        line = row.group == id and row or line
      end
    end
    return line and line[quantities[given.column or "co2_kt"]] or nil
  end
  for _, row in ipairs(result:reconcile() or {}) do
    if row.cause == given.cause and row.group == (is_fuel and "fossil" or id) then
      for _, part in ipairs(is_fuel and row.fuels or {}) do
        if part.fuel == id then
          return part.co2
        end
      end
      return not is_fuel and row.co2 or nil
    end
  end
end

---@param step derivation.Step
---@param depth integer
---@param rows table[]
---@return table[] rows
local function flatten(step, depth, rows)
  rows[#rows + 1] = lists.merge(step, { depth = depth, value = step.number, shown = step.value })
  for _, child in ipairs(step.children) do
    flatten(child, depth + 1, rows)
  end
  return rows
end

---Puts each figure that was replaced under the row that stands for it.
---@param step derivation.Step
---@param replaced private.Replaced[]
local function add_replaced(step, replaced)
  local is_row = step.origin and not (step.children[1] or step.repeated)
  for _, child in ipairs(step.children) do
    add_replaced(child, replaced)
  end
  for _, row in ipairs(is_row and replaced or {}) do
    if row.by == step.origin then
      local old = core.input(nil, { value = row.value, unit = row.unit }, true)
      table.insert(step.children, {
        how = "replaces",
        name = row.detail,
        number = tonumber(row.value),
        unit = row.unit,
        value = old and tostring(old) or ("%s %s"):format(row.value, row.unit),
        origin = row.place,
        source = row.source,
        children = {},
      })
    end
  end
end

---@param row table
---@return string
local function line_of(row)
  local how = row.how and row.how .. " " or row.depth > 0 and "  " or ""
  local text = ("    "):rep(math.min(row.depth, 40)):sub(3) .. how .. row.shown
  local origin = row.origin and ("[%s]"):format(row.origin)
  for _, part in ipairs { row.name or false, origin or false, row.source or false } do
    text = part and text .. "  " .. part or text
  end
  return text:gsub("%c", " ") .. (row.repeated and "  (as above)\n" or "\n")
end

---@param step derivation.Step
---@return table
local function as_json(step)
  local children = {}
  for i, child in ipairs(step.children) do
    children[i] = as_json(child)
  end
  local fields = { "how", "name", "value", "unit", "text", "origin", "source", "repeated", "children" }
  return format.object(
    fields,
    lists.merge(
      step,
      { value = step.number, text = step.value, repeated = step.repeated or false, children = children }
    )
  )
end

---@param given private.Arguments
---@return boolean
local function asks_for_category(given)
  return (given.category or given.gas or given.source or given.technology) ~= nil or given.column == "activity"
end

---@param year private.Year
---@param given private.Arguments
---@return string
local function show(year, given)
  local result = views.view(year)
  local figure = asks_for_category(given) and category_figure(result, lists.merge(given)) or choose(result, given)
  if not figure then
    local what = given.cause and ("no part of the gap from %s"):format(given.cause)
      or given.column and "no " .. given.column
      or "no supply or excluded carbon"
    error(
      ("%s, %d has %s for %s; see `refcarbon %s` for what it has"):format(
        year.country,
        year.year,
        what,
        given.fuel or given.group or "any fuel",
        given.cause and "reconcile" or "run"
      ),
      0
    )
  end
  local context = year.owner.context
  local derive = scripts.run(context, paths.home .. "/scripts/reports/lib/derivation.lua")
  local tree = scripts.call(context, derive, figure, given.depth)
  add_replaced(tree, year.owner:replaced_rows(year.year))
  if given.format == "json" then
    local object = { country = year.country, year = year.year, derivation = as_json(tree) }
    return format.json_item(format.object({ "country", "year", "derivation" }, object))
  elseif given.format == "csv" then
    return format.rows("csv", columns, year, flatten(tree, 0, {}))
  end
  local lines = { format.heading(result) .. "\n\n" }
  for i, row in ipairs(flatten(tree, 0, {})) do
    lines[i + 1] = line_of(row)
  end
  return table.concat(lines)
end

---@param given private.Arguments
---@return integer?
local function run(given)
  if asks_for_category(given) and (given.cause or quantities[given.column]) then
    local option = given.cause and "--cause" or "--column " .. given.column
    arguments.misuse(option .. " is for the Reference Approach; leave it out to explain a category")
  elseif given.fuel and given.source or given.group and (given.fuel or given.source) then
    arguments.misuse("--fuel, --group and --source each choose what to explain; give only one")
  end
  return (job.print(given, columns, console.write))
end

---@type private.Command
return {
  rank = 70,
  summary = "show where a figure comes from, down to each file and line",
  usage = "PATH... [--fuel F] [--category CODE] [--gas GAS] [--depth N] [OPTION]...",
  example = "my-inventory --year 2019 --fuel lignite",
  options = arguments.for_path(
    "fuel",
    "group",
    "category",
    "gas",
    "source",
    "technology",
    "gwp",
    "column",
    "depth",
    "cause"
  ),
  option_help = { category = "explain this category, not the Reference Approach", fuel = "only this fuel or group" },
  paths = { least = 1 },
  columns = columns,
  run = run,
  show = show,
}
