-- Checks an inventory as a script wrote it, and gives it one shape, with absolute paths.
local core = require "core"
local countries = require "lua.api.countries"
local data_uncertainty = require "lua.api.data_uncertainty"
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local notation = require "lua.api.notation"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local steps = require "lua.sandbox.steps"
local strict = require "lua.sandbox.strict"

---@class private.Source a file or folder that an inventory names
---@field path string
---@field options table what the file leaves out, and its importer's options
---@field folder string
---@field place? string
---@field is_last? boolean it is from the command line
---@field replaces? boolean its rows take the place of other files' figures
---@field edition? string the name of a shipped factor set

---@class private.Acceptance a finding or notice that the compiler has looked into
---@field id string
---@field reason string
---@field fuel? string
---@field group? string
---@field category? string
---@field gas? string
---@field countries? table<string, true>
---@field years? table<integer, true>
---@field place? string

---@class private.Inventory
---@field file? string the script that returns it
---@field request? private.Request what it was made from, under the command
---@field title? string
---@field countries? table<string, true> nil for all
---@field years? table<integer, true> nil for all
---@field narrowed? {countries: table?, years: table?} what it declares, where the command line chose among them
---@field unsettled? table<string, true> "country" or "year", where the inventory has several
---@field basis? string
---@field ranges? string which point of a factor's range counts
---@field own_basis? string the one that it declares, where the command line gives the other
---@field factors private.Source[]
---@field data private.Source[]
---@field sectoral private.Source[]
---@field adjust private.Step[]
---@field last_adjust private.Step[] from the command line
---@field own table<string, string|table> by country: its script's path, or its settings
---@field folder string
---@field units {spelling: string, meaning: string}[]
---@field defaults table options for every data file
---@field uncertainty? number
---@field uncertainty_rules private.UncertaintyRule[]
---@field checks private.Step[]
---@field reports private.Step[]
---@field accept private.Acceptance[]
---@field no_data? string the key for all that has no data
---@field notation (private.Statement|{path: string})[]
---@field reported_under? string
---@field key_categories? rc.KeyCategoryOptions
---@field notices private.Message[] about the inventory itself, for its run to give

local inventory = {}

local shape = {
  title = "string?",
  country = "string|table?",
  years = "number|string|table?",
  basis = "string?",
  ranges = "string?",
  factors = "string|table?",
  data = "string|table?",
  adjust = "string|function|table?",
  sectoral = "string|table?",
  countries = "string|table?",
  units = "table?",
  unit = "string?",
  sheet = "string?",
  decimal = "string?",
  importer = "string|table?",
  uncertainty = "number|table?",
  checks = "string|function|table?",
  reports = "string|function|table?",
  accept = "table?",
  no_data = "string?",
  notation = "string|table?",
  reported_under = "string?",
  key_categories = "table?",
}
local country_shape = { factors = shape.factors, adjust = shape.adjust }
local acceptance_shape = {
  id = "string",
  reason = "string",
  fuel = "string?",
  group = "string?",
  category = "string?",
  gas = "string?",
  country = shape.country,
  years = shape.years,
}
local statement_shape = lists.merge(notation.shape, { country = shape.country, years = shape.years })

---Where each inventory table was written.
---@type table<table, {folder: string, place: string?}>
local homes = setmetatable({}, { __mode = "k" })

---One entry, or a list of them. A table with named fields is one entry with its options.
---@param value any
---@param field string
---@return any[]
local function entries(value, field)
  if type(value) ~= "table" then
    return { value }
  end
  local count = 0
  for key in next, value do
    if math.type(key) ~= "integer" then
      if value[2] ~= nil or type(value[1]) == "table" then
        strict.fail('"%s" in %s belongs to no entry; put an entry and its options in braces of their own', key, field)
      end
      return { value }
    end
    count = math.max(count, key)
  end
  for i = 1, count do
    if value[i] == nil then
      strict.fail("entry %d of %s is nil; check its name", i, field)
    end
  end
  return value
end

---@param value any a year, "1990-2000", or a list of these
---@return table<integer, true>?
function inventory.years(value)
  if value == nil then
    return nil
  end
  local set = {}
  for _, item in ipairs(entries(value, "years")) do
    local first, last, problem = core.years(type(item) == "table" and "" or tostring(item))
    if problem then
      strict.fail("%s", problem)
    elseif not first or first > last then
      strict.fail('"%s" is not a year; write 2019, "1990-2019", or a list of these', item)
    end
    for year = first, last do
      set[year] = true
    end
  end
  return next(set) and set or strict.fail("the list of years is empty; leave it out for every year")
end

---@param context private.Context
---@param value any
---@return table<string, true>?
function inventory.countries(context, value)
  local set, labels = {}, entries(value, "country")
  countries.judge_numbers(context, labels)
  for _, label in ipairs(labels) do
    if type(label) ~= "string" then
      strict.fail("a country must be text in quotes")
    end
    set[countries.register(context, label)] = true
  end
  return next(set) and set
end

---@param context private.Context
---@param value any
---@param field string
---@param folder string
---@return private.Source[]
function inventory.sources(context, value, field, folder)
  local sources = {}
  for i, entry in ipairs(entries(value, field)) do
    local options = type(entry) == "table" and lists.merge(entry) or { entry }
    local name = options[1]
    if type(name) ~= "string" or options[2] ~= nil then
      strict.fail("entry %d of %s must be one file's name, bare or first in a table of its options", i, field)
    end
    options[1] = nil
    if field ~= "data" then
      strict.fields(options, { sheet = "string?", decimal = "string?" }, "an entry of " .. field)
    end
    local replaces = strict.fields({ replace = options.replace }, { replace = "boolean?" }, "an entry of data").replace
    options.replace = nil
    options.decimal = options.decimal and strict.choose("decimal mark", options.decimal, defaults.decimal_marks)
    local source = {
      path = name == "-" and name or context.space.arguments[name] or paths.join(folder, name),
      options = options,
      replaces = replaces or nil,
      folder = folder,
      place = strict.place(),
    }
    if field == "factors" and paths.is_bare(name) and core.kind_of(paths.home .. "/factors/" .. name) == "folder" then
      source.edition, source.path = name, paths.home .. "/factors/" .. name
    end
    sources[i] = source
  end
  return sources
end

---@param value any
---@param kind string
---@param folder string
---@return private.Step[]
function inventory.steps(value, kind, folder)
  local list = {}
  for i, entry in ipairs(entries(value, kind)) do
    list[i] = steps.parse(entry, kind, folder)
    if kind == "adjustments" then
      list[i].years, list[i].options.years = inventory.years(list[i].options.years), nil
    end
  end
  return list
end

---@param declared? table
---@return {spelling: string, meaning: string}[]
local function readings(declared)
  local list = {}
  for spelling, meaning in lists.pairs(declared or {}) do
    if type(spelling) ~= "string" or type(meaning) ~= "string" or not core.is_ambiguous(spelling) then
      strict.fail('"%s" is no ambiguous unit; declare only those, as in units = { ton = "short ton" }', spelling)
    end
    local sound, problem = core.input(nil, { value = 1, unit = meaning })
    if not sound then
      strict.fail("%s", problem)
    end
    list[#list + 1] = { spelling = spelling, meaning = meaning }
  end
  return list
end

---@param context private.Context
---@param value any a folder of scripts named by country, or a table by country
---@param folder string
---@param notices private.Message[] takes those that arise
---@return table<string, string|table>
local function own_settings(context, value, folder, notices)
  local space, given, own = context.space, value or {}, {}
  if type(value) == "string" then
    given = {}
    space:kind_of(paths.join(folder, value))
    for _, name in ipairs(paths.list(paths.join(folder, value))) do
      local path = paths.join(folder, value .. "/" .. name)
      if name:lower():find("%.lua$") then
        given[name:sub(1, -5)] = value .. "/" .. name
      elseif name:lower():find("%.lua%.") or core.kind_of(path .. "/inventory.lua") then
        local text = "this is not run; a country's script lies in the folder itself, with a name such as KEN.lua"
        notices[#notices + 1] = { kind = "file_left_out", place = space:name(path), text = text }
      end
    end
    if not next(given) then
      strict.fail('the folder "%s" has no script for a country; add one such as KEN.lua, or leave it out', value)
    end
  end
  countries.judge_numbers(context, lists.keys(given))
  for label, settings in lists.pairs(given) do
    local code = type(label) == "string" and countries.register(context, label)
      or strict.fail('write countries as { DEU = "germany.lua" }, or choose some with country = { "DEU", "FRA" }')
    if own[code] then
      strict.fail("countries has %s twice; keep one", code)
    end
    own[code] = type(settings) == "string" and paths.join(folder, settings)
      or strict.fields(settings, country_shape, "a country")
  end
  return own
end

---@param context private.Context
---@param value? table
---@return private.Acceptance[]
local function acceptances(context, value)
  local list = {}
  for i, entry in ipairs(entries(value, "accept")) do
    list[i] = lists.merge(strict.fields(entry, acceptance_shape, "an entry of accept"))
    list[i].countries, list[i].years = inventory.countries(context, entry.country), inventory.years(entry.years)
    if not entry.reason:find("%S") then
      strict.fail('the reason for accepting "%s" is empty; say why, for the reviewer', entry.id)
    end
  end
  return list
end

---An inventory that sets `key_categories` asks for their check.
---@param spec table
---@param folder string
---@return private.Step[]
local function checks_of(spec, folder)
  local checks, is_wanted = inventory.steps(spec.checks, "checks", folder), spec.key_categories
  for _, step in ipairs(checks) do
    is_wanted = is_wanted and not (step.is_shipped and step.name == "key_categories")
  end
  return lists.extend(checks, is_wanted and { steps.parse({ "key_categories", always = true }, "checks", folder) })
end

---@param context private.Context
---@param value any
---@param folder string
---@return (private.Statement|{path: string})[]
local function statements(context, value, folder)
  local list = {}
  for i, entry in ipairs(entries(value, "notation")) do
    if type(entry) == "string" then
      list[i] = { path = paths.join(folder, entry) }
    else
      local statement, problem = notation.statement(strict.fields(entry, statement_shape, "an entry of notation"))
      list[i] = problem and strict.fail("entry %d of notation: %s", i, problem) or statement
      statement.countries, statement.years = inventory.countries(context, entry.country), inventory.years(entry.years)
    end
  end
  return list
end

---@param context private.Context
---@param spec any
---@param from? string the folder that its paths start from, unless it knows its own
---@return private.Inventory
function inventory.parse(context, spec, from)
  local home = homes[spec] or { folder = from or scripts.folder(context.space) }
  spec = strict.fields(lists.copy(spec), shape, "an inventory")
  local folder, notices = home.folder, {}
  local uncertainty, uncertainty_rules = data_uncertainty.parse(spec.uncertainty)
  local parsed = {
    title = spec.title,
    folder = folder,
    countries = inventory.countries(context, spec.country),
    years = inventory.years(spec.years),
    basis = spec.basis and strict.choose("basis", spec.basis, core.bases),
    ranges = spec.ranges and strict.choose("choice of ranges", spec.ranges, defaults.ranges),
    factors = inventory.sources(context, spec.factors, "factors", folder),
    data = inventory.sources(context, spec.data, "data", folder),
    sectoral = inventory.sources(context, spec.sectoral, "sectoral", folder),
    adjust = inventory.steps(spec.adjust, "adjustments", folder),
    last_adjust = {},
    own = own_settings(context, spec.countries, folder, notices),
    notices = notices,
    units = readings(spec.units),
    defaults = {
      unit = spec.unit,
      sheet = spec.sheet,
      decimal = spec.decimal and strict.choose("decimal mark", spec.decimal, defaults.decimal_marks),
      importer = spec.importer,
    },
    uncertainty = uncertainty,
    uncertainty_rules = uncertainty_rules,
    checks = checks_of(spec, folder),
    reports = inventory.steps(spec.reports, "reports", folder),
    accept = acceptances(context, spec.accept),
    no_data = spec.no_data and strict.choose("key for no_data", spec.no_data, { "NO", "NA", "NE" }),
    notation = statements(context, spec.notation, folder),
    reported_under = spec.reported_under and paths.join(folder, spec.reported_under),
    key_categories = spec.key_categories and require("lua.api.key_categories").parse(spec.key_categories, folder),
  }
  for _, field in ipairs { "factors", "data", "sectoral", "adjust", "checks", "reports", "accept", "notation" } do
    for _, entry in
      ipairs(parsed[field] --[[@as table]])
    do
      entry.place = home.place or entry.place
    end
  end
  return parsed
end

---Checks an inventory, and notes where it was written.
---@param context private.Context
---@param spec any
---@return table spec
function inventory.declare(context, spec)
  inventory.parse(context, spec)
  homes[spec] = { folder = scripts.folder(context.space), place = strict.place() }
  return spec
end

---Runs an inventory's script, and gives the table that it returns.
---@param context private.Context
---@param path string the script, or its folder
---@return table spec
---@return string file
function inventory.read(context, path)
  local space = context.space
  local file = space:kind_of(path) == "folder" and path .. "/inventory.lua" or path
  local spec = scripts.run(context, file)
  if not homes[spec] then
    error(space:name(file) .. ": the script returns no inventory; end it with: return rc.inventory { ... }", 0)
  end
  return spec, file
end

---@param context private.Context
---@param path string
---@return private.Inventory
function inventory.load(context, path)
  local spec, file = inventory.read(context, path)
  local parsed = scripts.call(context, inventory.parse, context, spec)
  parsed.file = file
  return parsed
end

---The inventory from a fresh run of its script, whose functions have kept nothing.
---@param context private.Context
---@param parsed private.Inventory
---@return private.Inventory
function inventory.again(context, parsed)
  return parsed.file and inventory.load(context, parsed.file) or parsed
end

---Its checks or reports for one country.
---@param context private.Context
---@param parsed private.Inventory
---@param kind "checks"|"reports"
---@return private.Step[]
function inventory.fresh_steps(context, parsed, kind)
  for _, step in ipairs(parsed[kind]) do
    if select(2, steps.contents(step)) then
      return steps.with_shipped(steps.renewed(parsed[kind], inventory.again(context, parsed)[kind]), kind)
    end
  end
  return steps.with_shipped(parsed[kind], kind)
end

---A country's own factors and adjustments, from a fresh run of its script if it has one.
---@param context private.Context
---@param parsed private.Inventory
---@param code string
---@return {factors: private.Source[], adjust: private.Step[]}
function inventory.country(context, parsed, code)
  local settings, folder, place = parsed.own[code], parsed.folder, nil
  if not settings then
    return { factors = {}, adjust = {} }
  elseif type(settings) == "string" then
    folder, place = paths.folder(settings), context.space:name(settings)
    settings = lists.copy((scripts.run(context, settings)))
  end
  ---@return table
  local ok, own = pcall(scripts.call, context, function()
    strict.fields(settings, country_shape, "a country")
    return {
      factors = inventory.sources(context, settings.factors, "factors", folder),
      adjust = inventory.steps(settings.adjust, "adjustments", folder),
    }
  end)
  if not ok then
    error(strict.within(place, own), 0)
  end
  for _, entry in ipairs(lists.join(own.factors, own.adjust)) do
    entry.place = entry.place or place
  end
  return own
end

return inventory
