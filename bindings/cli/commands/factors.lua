local Printer = require "lua.output.printer"
local Tree = require "lua.output.category_tree"
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local countries = require "lua.api.countries"
local factor_sets = require "lua.load.factor_sets"
local defaults = require "lua.api.defaults"
local format = require "lua.output.format"
local inventory = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local strict = require "lua.sandbox.strict"
local target = require "cli.target"
local workspace = require "lua.sandbox.workspace"

arguments.options.activity = { value = "A", help = "only this activity" }
arguments.options.technology = { value = "T", help = "only this technology, with its variants" }

local columns = lists.join(
  { "fuel", "factor", "value", "unit", "flow", "country", "year", "basis", "lower", "upper", "source", "set" },
  { "origin", "activity", "category", "technology", "method" }
)
local subfolders = { "technology", "fugitive" }

---@class private.Listing
---@field given private.Arguments
---@field context private.Context
---@field country? string
---@field year? integer
---@field fuel? rc.Fuel
---@field dataset table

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
    local scope = {}
    for _, field in ipairs { "flow", "category", "technology", "country", "year" } do
      scope[#scope + 1] = row[field]
    end
    local limits = row.lower and ("%s to %s"):format(shown(row.lower), shown(row.upper)) or ""
    local source = ("%s [%s]"):format(row.source or "", row.origin):gsub("^ ", "")
    local unit = (row.unit or "") .. (row.basis and " " .. row.basis or "")
    lines[1][1] = row.activity and "Fuel or activity" or lines[1][1]
    lines[i + 1] =
      { row.fuel or row.activity, row.factor, table.concat(scope, " "), shown(row.value), unit, limits, source }
  end
  return format.table("lllrlll", lines)
end

---Those for a fuel that name no technology. The engine says which are in force. The shipped rows for the other gases
---of bunkers repeat the domestic ones, so they are listed only for a category.
---@param self private.Listing
---@return table[]
local function fuel_rows(self)
  local country, rows = self.dataset:country(self.country or "any country"), {}
  local raw = country:balance(self.year or 0, "net")
  self.fuel = self.given.fuel and raw:fuel(self.given.fuel)
  local uses = raw:factors(true)
  messages.raise(raw:messages() or {})
  for _, use in ipairs(uses) do
    local is_of_bunkers = use.flow and raw:flow(use.flow).role == "bunker" and not defaults.co2_factors[use.factor]
    local is_repeat = is_of_bunkers and not self.given.category and use.place:find(workspace.shipped_prefix, 1, true)
    if not (use.technology or is_repeat) and (not self.fuel or use.fuel == self.fuel.id) then
      rows[#rows + 1] = row_of(use)
    end
  end
  for _, message in ipairs(country:check_matches(country:matches())) do
    self.context.tell(lists.merge(message, { kind = "unused_rows" }))
  end
  return rows
end

---Whether a row is one that the engine does not list, and is for the fuel, country and year asked for.
---@param self private.Listing
---@param row table as its table has it
---@return boolean
local function is_special(self, row)
  local is_unlisted = row.activity or row.technology or row.category and not self.dataset:category(row.category)
  local year, fuel = self.year or row.year, self.fuel
  return is_unlisted
    and (not fuel or row.fuel and (self.dataset:fuel(row.fuel) == fuel.id or core.normalise(row.fuel) == fuel.group))
    and (not (row.country and self.country) or row.country == self.country)
    and (not row.year or row.year <= year and year <= (row.last_year or row.year))
end

---Those for an activity, a technology or a category of the user's own. A later set's row replaces one that is for
---the same thing.
---@param self private.Listing
---@param sets private.Set[] lowest first
---@return table[]
local function special_rows(self, sets)
  local rows, positions = {}, {}
  for _, set in ipairs(sets) do
    for _, row in ipairs(set.factors) do
      if is_special(self, row) then
        local years, labels = row.last_year and ("%d-%d"):format(row.year, row.last_year), {}
        row = lists.merge(row, { set = set.name, origin = tostring(row.place), year = years })
        for i, field in ipairs { "fuel", "activity", "factor", "flow", "category", "technology", "country", "year" } do
          labels[i] = core.normalise(tostring(row[field] or ""))
        end
        local key = table.concat(labels, " ")
        positions[key] = positions[key] or #rows + 1
        rows[positions[key]] = row
      end
    end
  end
  return rows
end

---The shipped sets' subfolders are long, so they are listed only on request, or where a set has nothing else.
---@param self private.Listing
---@param layers private.Layer[]
---@return private.Set[]
local function sets_of(self, layers)
  local given, sets = self.given, {}
  for _, layer in ipairs(layers) do
    local set = layer.set
    table.insert(sets, set)
    local is_asked = given.category or given.activity or given.technology or not set.factors[1]
    for _, folder in ipairs(set.is_edition and is_asked and subfolders or {}) do
      sets[#sets + 1] = factor_sets.subfolder(self.context, set, folder)
    end
  end
  return sets
end

---@param self private.Listing
---@param rows table[]
---@return table[] those for the category, above it or below it
local function in_category(self, rows)
  local tree, name, kept = Tree.shipped(self.context), self.given.category, {}
  local is_burnt = tree:steps_up(name, "1.A") or tree:steps_up(name, "1.D") or tree:steps_up("1.A", name)
  for _, row in ipairs(rows) do
    local scope = row.category or row.flow
    local is_general = not scope and (row.fuel and is_burnt or tree:steps_up("1", name))
    if is_general or scope and (tree:steps_up(name, scope) or tree:steps_up(scope, name)) then
      table.insert(kept, row)
    end
  end
  return kept
end

---@param rows table[]
---@param field string
---@param name? string
---@return table[] those that have that name there, or a variant of it
local function having(rows, field, name)
  local kept, names = {}, {}
  for _, row in ipairs(name and rows or {}) do
    local own = row[field] or ""
    names[#names + 1] = row[field]
    if core.normalise(own) == core.normalise(name) or core.normalise(own:match("^[^/]*")) == core.normalise(name) then
      table.insert(kept, row)
    end
  end
  if name and not kept[1] then
    error(('no factor is for the %s "%s"%s'):format(field, name, strict.hint(name, names, "check its name")), 0)
  end
  return name and kept or rows
end

---@param given private.Arguments
---@return table[]
local function rows_in_force(given)
  local request, root, named = target.request({ paths = { "." }, factors = lists.extend(given.paths, given.factors) })
  local context = target.context(root, given):for_inventory({}, given.decimal)
  for i = 2, #named do
    context.space:allow(named[i])
  end
  local dataset, layers = factor_sets.alone(context, inventory.sources(context, request.factors, "factors", root))
  local years = lists.keys(inventory.years(given.year) or {})
  if #years > 1 or #(given.country or {}) > 1 then
    arguments.misuse("factors takes one country and one year")
  end
  local country = given.country and countries.register(context, given.country[1])
  local self = { given = given, context = context, dataset = dataset, country = country, year = years[1] }
  local rows = fuel_rows(self)
  lists.extend(rows, special_rows(self, sets_of(self, layers)))
  rows = having(having(rows, "activity", given.activity), "technology", given.technology)
  rows = given.category and in_category(self, rows) or rows
  if given.category and not rows[1] then
    error(('no factor is for the category "%s"; give a code such as 1.B.1.a'):format(given.category), 0)
  end
  return rows
end

---@param given private.Arguments
local function run(given)
  local rows, printer = rows_in_force(given), Printer.new(given.format, columns, console.write)
  if given.format == "text" then
    local is_narrowed = given.category or given.activity or given.technology
    local hint = "\nFor the shipped factors of activities, technologies and bunkers, add --category, such as 1.B.1.\n"
    printer:print(text(rows) .. (is_narrowed and "" or hint))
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
  usage = "[SET...] [--fuel F] [--category CODE] [--country C] [--year Y] [OPTION]...",
  example = "ipcc1996 --fuel lignite --country Poland",
  options = lists.join(
    { "fuel", "category", "activity", "technology" },
    { "country", "year", "factors", "format", "decimal", "strict" }
  ),
  option_help = { category = "only those for this category, above it or below it" },
  paths = { least = 0 },
  run = run,
}
