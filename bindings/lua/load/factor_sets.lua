-- Reads factor sets, and layers them in a library.
local account = require "lua.sandbox.account"
local categories = require "lua.load.categories"
local core = require "core"
local defaults = require "lua.api.defaults"
local factor_rows = require "lua.load.factor_rows"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local paths = require "lua.sandbox.paths"
local spare = require "lua.api.spare"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

---@class private.Set
---@field name string
---@field is_edition? boolean a shipped set may have rows for a flow that the inventory never defines
---@field is_default? boolean its factors are the Guidelines'
---@field path? string
---@field fuels table[]
---@field factors table[]
---@field messages private.Message[]
---@field account? private.Account from reading it

---@class private.Layer
---@field set private.Set
---@field height integer
---@field country? string the only one that it is for
---@field is_from_command? boolean

local factor_sets = {}

---How many times beyond the limits of the default set a factor must lie to count as a slip.
local margin = 1.5

local records = lists.set { "activities", "measured", "categories" }

---@param name string
---@return private.Set
function factor_sets.new(name)
  return { name = name, fuels = {}, factors = {}, messages = {} }
end

---Adds a file's fuels and factors tables to a set.
---@param context private.Context
---@param set private.Set
---@param sheets private.Sheet[]
---@param file string
---@return boolean found
function factor_sets.take(context, set, sheets, file)
  local found = false
  for _, kind in ipairs { "fuels", "factors" } do
    local sheet = tables.only(sheets, kind, file)
    if sheet then
      local rows, problems = tables.rows(context, sheet, kind)
      lists.extend(set[kind], rows)
      lists.extend(set.messages, problems)
      found = true
    end
  end
  return found
end

---@return string[]
function factor_sets.editions()
  local names = {}
  for _, name in ipairs(paths.list(paths.home .. "/factors")) do
    if core.kind_of(paths.home .. "/factors/" .. name) == "folder" then
      names[#names + 1] = name
    end
  end
  return names
end

---A shipped set with no table outside its subfolders lies over the default one.
---@param source private.Source
---@return boolean
local function has_only_annexes(source)
  for _, name in ipairs(source.edition and paths.list(source.path) or {}) do
    if name:find("%.csv$") then
      return false
    end
  end
  return source.edition ~= nil
end

---@param context private.Context
---@param source private.Source
---@return private.Set
local function read(context, source)
  local space = context.space
  local base = paths.base(source.path)
  if paths.is_bare(base) and source.path ~= "-" and space:may_read(source.path) and not core.kind_of(source.path) then
    error(
      strict.at(source.place, ('unknown factor set "%s"%s'):format(base, strict.hint(base, factor_sets.editions()))),
      0
    )
  end
  local set = factor_sets.new(source.edition or space:name(source.path))
  set.path, set.is_edition = source.path, source.edition ~= nil
  set.is_default = set.is_edition and set.name:find(defaults.guidelines) ~= nil
  if has_only_annexes(source) then
    return set
  end
  for _, path in ipairs(context:tables_in(source.path, source.place)) do
    local book, name = context:read(path, source.options.decimal), space:name(path)
    local raw_sheets = book:open()
    local sheets = tables.sheets(raw_sheets, name, source.options.sheet)
    -- A folder may also hold data, but a factors table with a misnamed column must not pass for that.
    local columns = sheets[1].header.columns
    local has_amounts = records[sheets[1].header.kind] or columns.flow and columns.value
    local is_other_table = path ~= source.path
      and (columns.co2_kt or has_amounts and not strict.slip("factor", sheets[1].header))
    if not factor_sets.take(context, set, sheets, name) and not is_other_table then
      tables.rows(context, sheets[1], (columns.group or columns.kind) and "fuels" or "factors")
    end
    spare.offer_sheets(context, name, (source.options.sheet or is_other_table) and {} or raw_sheets)
    book:close()
  end
  if #set.fuels + #set.factors + #set.messages == 0 then
    error(strict.at(source.place, ('"%s" holds no fuels or factors table; add one'):format(set.name)), 0)
  end
  return set
end

---A set is read once, and each use gives the same notices.
---@param context private.Context
---@param source private.Source
---@return private.Set
local function read_once(context, source)
  local cache = context.space.cache
  local key = ("set %s %s %s"):format(source.path, source.options.sheet, source.options.decimal or context.decimal)
  if not cache[key] then
    local notices, own = {}, account.new()
    local set = read(context:keeping(notices):with { account = own }, source)
    set.messages, set.account, cache[key] = lists.extend(notices, set.messages), own, set
  end
  account.add(context.account, cache[key].account)
  return cache[key]
end

---@param name string
---@return private.Source
local function shipped(name)
  return { path = paths.home .. "/factors/" .. name, options = {}, folder = paths.home }
end

---Adds a set to a library. An error in a row for one country has that `country`.
---@param context private.Context
---@param library table
---@param set private.Set
---@param country? string the only one that its rows are for
---@param ranges? string
---@return private.Message[]
local function add_layer(context, library, set, country, ranges)
  local found = lists.join(set.messages)
  library:begin_set(set.name)
  for _, row in ipairs(set.fuels) do
    local problem = not row.fuel and "the row names no fuel; give its id"
      or tables.spell(row, "group", core.groups)
      or tables.spell(row, "kind", core.kinds)
    lists.extend(found, problem and { messages.about_row(row, problem) } or library:add_fuel(row))
  end
  for _, row in ipairs(set.factors) do
    -- What an importer gives for all countries is a default that it has picked.
    local of = set.name == "imported" and { is_default = not row.country } or set
    found[#found + 1] = factor_rows.add(context, library, of, row, ranges, country)
  end
  return lists.sort(found, messages.by_place)
end

---@param context private.Context
---@return table library the default set's limits, and behind them those of each group
local function default_limits(context)
  local cache = context.space.cache
  if not cache.default_limits then
    local library = core.library()
    for _, name in ipairs { "plausible.csv", defaults.edition .. "/fuels.csv", defaults.edition .. "/factors.csv" } do
      context:tell_or_raise(add_layer(context, library, read_once(context, shipped(name))))
    end
    cache.default_limits = library
  end
  return cache.default_limits
end

---@param a? string
---@param b? string
---@return boolean
local function differs(a, b)
  return core.normalise(a or "", true) ~= core.normalise(b or "", true)
end

---Fuels are the same for all countries, so one country's set must not change another's. A shipped
---edition may group a fuel otherwise, which changes no total, and that is passed over.
---@param layers private.Layer[]
---@return private.Message[]
local function check_countries_fuels(layers)
  local defined, errors = {}, {}
  for _, layer in ipairs(layers) do
    local added = {}
    for _, row in ipairs(layer.set.fuels) do
      local before = layer.country and defined[row.fuel or ""]
      if not (before and layer.set.is_edition and before.kind == row.kind) then
        added[#added + 1], defined[row.fuel or ""] = row, row
        if before and (differs(before.group, row.group) or differs(before.kind, row.kind)) then
          local text = "a country's set cannot change the group or kind of %s (%s); give the fuel an id of its own"
          errors[#errors + 1] = messages.about_row(row, text:format(row.fuel, before.place))
        end
      end
    end
    layer.set = lists.merge(layer.set, { fuels = added })
  end
  return errors
end

---@class private.CountrySets
---@field sources private.Source[] its own
---@field faults private.Message[] takes the errors that are this country's alone
---@field context private.Context takes the notices of its own sets

local heights = { edition = 1, with_data = 2, inventory = 3, country = 4, command_line = 5 }

---@param context private.Context
---@param sources private.Source[]
---@param with_data private.Set[]
---@param by_country table<string, private.CountrySets>
---@return private.Layer[] lowest first
local function layers_of(context, sources, with_data, by_country)
  local layers, is_leading = {}, true
  if not (sources[1] and sources[1].edition) or has_only_annexes(sources[1]) then
    local default = lists.merge(shipped(defaults.edition), { edition = defaults.edition })
    layers[1] = { height = heights.edition, set = read_once(context, default) }
  end
  for _, set in ipairs(with_data) do
    layers[#layers + 1] = { height = heights.with_data, set = set }
  end
  for _, source in ipairs(sources) do
    is_leading = is_leading and source.edition ~= nil
    local height = is_leading and heights.edition or source.is_last and heights.command_line or heights.inventory
    layers[#layers + 1] = { height = height, set = read_once(context, source), is_from_command = source.is_last }
  end
  for country, own in lists.pairs(by_country) do
    for _, source in ipairs(own.sources) do
      local is_read, set = strict.try(read_once, context:with { account = own.context.account }, source)
      if is_read then
        layers[#layers + 1] = { height = heights.country, set = set, country = country }
      else
        table.insert(own.faults, { text = set })
      end
    end
  end
  return lists.sort(layers, lists.by("height"))
end

---Layers the editions, the sets that came with the data, the inventory's, each country's, and the command line's.
---@param inputs private.Inputs
---@param by_country table<string, private.CountrySets>
---@return private.Layer[]
function factor_sets.fill(inputs, by_country)
  local context, library, inventory = inputs.context, inputs.library, inputs.inventory
  local layers = layers_of(context, inventory.factors, { inputs.imported, inputs.beside }, by_country)
  local general = check_countries_fuels(layers)
  for _, layer in ipairs(layers) do
    local set = layer.set
    local found = factor_rows.drop_remarks(set.is_edition and {} or set.factors, inputs.dataset)
    lists.extend(found, add_layer(context, library, set, layer.country, inventory.ranges))
    for _, message in ipairs(found) do
      local own = by_country[layer.country or message.country]
      if not own then
        general[#general + 1] = message
      elseif message.kind then
        own.context.tell(message)
      else
        table.insert(own.faults, message)
      end
    end
  end
  context:tell_or_raise(general)
  library:set_default_limits(default_limits(context), margin)
  return layers
end

---A library of some sets, with no data.
---@param context private.Context
---@param sources private.Source[]
---@return table dataset finished
---@return private.Layer[]
function factor_sets.alone(context, sources)
  local library = core.library()
  local inputs = { context = context, library = library, inventory = { factors = sources } }
  inputs.dataset = core.dataset(library, tostring)
  categories.add_shipped(context, library)
  local layers = factor_sets.fill(inputs --[[@as private.Inputs]], {})
  inputs.dataset:finish()
  return inputs.dataset, layers
end

---@class private.Edition a shipped set among a run's layers
---@field name string
---@field path string
---@field layer integer
---@field country? string

---@param layers private.Layer[]
---@return private.Edition[]
function factor_sets.editions_among(layers)
  local editions = {}
  for number, layer in ipairs(layers) do
    if layer.set.is_edition then
      table.insert(editions, { name = layer.set.name, path = layer.set.path, layer = number, country = layer.country })
    end
  end
  return editions
end

---@param context private.Context
---@param edition {name: string, path: string}
---@param folder string
---@return private.Set? nil if the shipped set has no such subfolder
function factor_sets.subfolder(context, edition, folder)
  local source = { path = edition.path .. "/" .. folder, edition = edition.name, options = {}, folder = paths.home }
  return core.kind_of(source.path) == "folder" and read(context, source) or nil
end

---Reads one subfolder of each shipped set.
---@param context private.Context
---@param plan private.Plan
---@param folder string
---@return table annex
function factor_sets.annex(context, plan, folder)
  local annex, errors = plan.dataset:annex(), {}
  for _, edition in ipairs(plan.shipped_sets) do
    local set = factor_sets.subfolder(context, edition, folder)
    if set then
      annex:begin_set(edition.name, edition.layer)
      for _, row in ipairs(set.factors) do
        errors[#errors + 1] = factor_rows.add(context, annex, set, row, plan.inventory.ranges, edition.country)
      end
      lists.extend(errors, set.messages)
    end
  end
  context:tell_or_raise(errors)
  return annex
end

return factor_sets
