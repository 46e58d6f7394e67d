local arguments = require "cli.arguments"
local balance = require "lua.balance"
local console = require "cli.console"
local core = require "core"
local countries = require "lua.countries"
local factor_sets = require "lua.factor_sets"
local format = require "cli.format"
local inventory = require "lua.inventory"
local lists = require "lua.lists"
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
  local space, library = target.workspace(root, given), core.library()
  for i = 2, #named do
    space:allow(named[i])
  end
  space:declare({}, given.decimal)
  factor_sets.fill(library, inventory.sources(request.factors, "factors", root), {}, {}, {})
  local years = lists.keys(inventory.years(given.year) or { [0] = true })
  if #years > 1 or #(given.country or {}) > 1 then
    arguments.misuse("factors takes one country and one year")
  end
  local country = given.country and countries.code(given.country[1]) or "any country"
  local state = {
    raw = core.dataset(library, tostring):balance(country, years[1], "net", core.country()),
    notices = {},
    errors = {},
  }
  local only, rows = given.fuel and balance.ask(state, "fuel", given.fuel).id, {}
  for _, use in ipairs(balance.ask(state, "factors", true)) do
    rows[#rows + 1] = use.fuel == (only or use.fuel) and row_of(use) or nil
  end
  space:settle(state.errors)
  if not library:check_names() then
    for _, message in ipairs(library:messages()) do
      space:notice(lists.merge(message, { kind = "unused_rows" }))
    end
  end
  return rows
end

---@param given private.Arguments
local function run(given)
  local rows, printer = rows_in_force(given), format.printer(given.format, columns, console.write)
  for _, row in ipairs(given.format ~= "text" and rows or {}) do
    printer:print(given.format == "csv" and format.csv(columns, row) or format.object(columns, row))
  end
  if given.format == "text" then
    printer:print(text(rows))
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
