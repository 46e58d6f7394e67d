local Printer = require "lua.output.printer"
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local countries = require "lua.api.countries"
local factor_sets = require "lua.load.factor_sets"
local format = require "lua.output.format"
local inventory = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local target = require "cli.target"

local columns =
  { "fuel", "factor", "value", "unit", "flow", "country", "year", "basis", "lower", "upper", "source", "set", "origin" }

---@param use rc.FactorUse
---@return table
local function row_of(use)
  local node = use.value:describe()
  return lists.merge(use, {
    value = node.blank and node.keys or node.value,
    unit = node.unit,
    basis = node.basis,
    lower = node.lower,
    upper = node.upper,
    origin = use.place,
    year = use.first_year ~= use.last_year and ("%d-%d"):format(use.first_year, use.last_year) or use.first_year,
  })
end

---@param value? number|string
---@return string
local function shown(value)
  return type(value) == "number" and core.digits(value) or tostring(value or "")
end

---@param rows table[]
---@return string
local function text(rows)
  local lines = { { "Fuel", "Factor", "For", "Value", "Unit", "95% limits", "Source" } }
  for i, row in ipairs(rows) do
    local scope = (" %s %s %s"):format(row.flow or "", row.country or "", row.year or ""):gsub(" +", " "):sub(2)
    local limits = row.lower and ("%s to %s"):format(shown(row.lower), shown(row.upper)) or ""
    local source = ("%s [%s]"):format(row.source or "", row.origin):gsub("^ ", "")
    lines[i + 1] = {
      row.fuel,
      row.factor,
      scope,
      shown(row.value),
      row.unit .. (row.basis and " " .. row.basis or ""),
      limits,
      source,
    }
  end
  return format.table("lllrlll", lines)
end

---@param given private.Arguments
---@return table[]
local function rows_in_force(given)
  local request, root, named = target.request({ paths = { "." }, factors = lists.extend(given.paths, given.factors) })
  local context = target.context(root, given):for_inventory({}, given.decimal)
  for i = 2, #named do
    context.space:allow(named[i])
  end
  local dataset = factor_sets.alone(context, inventory.sources(context, request.factors, "factors", root))
  local years = lists.keys(inventory.years(given.year) or { [0] = true })
  if #years > 1 or #(given.country or {}) > 1 then
    arguments.misuse("factors takes one country and one year")
  end
  local rows = {}
  local country = dataset:country(given.country and countries.register(context, given.country[1]) or "any country")
  local raw = country:balance(years[1], "net")
  local only, uses = given.fuel and raw:fuel(given.fuel), raw:factors(true)
  messages.raise(raw:messages() or {})
  for _, use in ipairs(uses) do
    if not only or use.fuel == only.id then
      rows[#rows + 1] = row_of(use)
    end
  end
  for _, message in ipairs(country:check_matches(country:matches())) do
    context.tell(lists.merge(message, { kind = "unused_rows" }))
  end
  return rows
end

---@param given private.Arguments
local function run(given)
  local rows, printer = rows_in_force(given), Printer.new(given.format, columns, console.write)
  if given.format == "text" then
    printer:print(text(rows))
  else
    for _, row in ipairs(rows) do
      printer:print(
        given.format == "csv" and core.csv(columns, { row }) or format.json_item(format.object(columns, row))
      )
    end
  end
  printer:finish()
end

---@type private.Command
return {
  rank = 110,
  summary = "list the factors in force, with their sources",
  usage = "[SET...] [--fuel F] [--country C] [--year Y] [OPTION]...",
  example = "ipcc1996 --fuel lignite --country Poland",
  options = { "fuel", "country", "year", "factors", "format", "decimal", "strict" },
  paths = { least = 0 },
  run = run,
}
