-- Reads factor sets, and layers them in a library.
local core = require "core"
local lists = require "lua.lists"
local paths = require "lua.paths"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

---@class private.Set
---@field name string
---@field is_edition? boolean a shipped set may have rows for a flow that the inventory never defines
---@field fuels table[]
---@field factors table[]
---@field messages private.Message[]

local factor_sets = {
  default = "ipcc2006",
  ---The factors that CO2 depends on.
  of_co2 = lists.set { "heat_content", "carbon_content", "fraction_excluded", "fraction_oxidised", "net_per_gross" },
}

---How many times beyond the limits of the default set a factor must lie to count as a slip.
local margin = 1.5

---@param name string
---@return private.Set
function factor_sets.new(name)
  return { name = name, fuels = {}, factors = {}, messages = {} }
end

---Adds a file's fuels and factors tables to a set.
---@param set private.Set
---@param sheets private.Sheet[]
---@param file string
---@return boolean found
function factor_sets.take(set, sheets, file)
  local found = false
  for _, kind in ipairs { "fuels", "factors" } do
    local sheet = tables.only(sheets, kind, file)
    if sheet then
      local rows, messages = tables.rows(sheet, kind)
      lists.extend(set[kind], rows)
      lists.extend(set.messages, messages)
      found = true
    end
  end
  return found
end

---@return string[]
function factor_sets.editions()
  local names = {}
  for _, name in ipairs(paths.list(paths.home .. "/factors")) do
    names[#names + 1] = core.kind_of(paths.home .. "/factors/" .. name) == "folder" and name or nil
  end
  return names
end

---@param source private.Source
---@return private.Set
local function read(source)
  local space = workspace.current
  local base = paths.base(source.path)
  if paths.is_bare(base) and source.path ~= "-" and space:may_read(source.path) and not core.kind_of(source.path) then
    error(
      strict.at(source.place, ('unknown factor set "%s"%s'):format(base, strict.hint(base, factor_sets.editions()))),
      0
    )
  end
  local set, files =
    factor_sets.new(source.edition or space:name(source.path)), space:tables_in(source.path, source.place)
  for _, path in ipairs(files) do
    local book, name = space:read(path, source.options.decimal), space:name(path)
    local sheets = tables.sheets(book:open(), name, source.options.sheet)
    -- A folder may also hold data, but a factors table with a misnamed column must not pass for that.
    local columns = sheets[1].header.columns
    local is_other_table = path ~= source.path
      and (columns.co2_kt or (columns.flow and columns.value and not strict.slip("factor", sheets[1].header)))
    if not factor_sets.take(set, sheets, name) and not is_other_table then
      tables.rows(sheets[1], (columns.group or columns.kind) and "fuels" or "factors")
    end
    book:close()
  end
  set.is_edition = source.edition ~= nil
  if #set.fuels + #set.factors + #set.messages == 0 then
    error(strict.at(source.place, ('"%s" holds no fuels or factors table; add one'):format(set.name)), 0)
  end
  return set
end

---@param source private.Source
---@return private.Set
function factor_sets.read(source)
  local space = workspace.current
  local key = ("set %s %s %s"):format(source.path, source.options.sheet, source.options.decimal or space.decimal)
  space.cache[key] = space.cache[key] or read(source)
  return space.cache[key]
end

---@param name string
---@return private.Source
local function shipped(name)
  return { path = paths.home .. "/factors/" .. name, options = {}, folder = paths.home }
end

---@param library table
---@param set private.Set
---@param country? string the only one that its rows are for
---@return private.Message[]
local function layer(library, set, country)
  local messages = lists.extend({}, set.messages)
  library:begin_set(set.name)
  for _, row in ipairs(set.fuels) do
    local problem = not row.fuel and "the row names no fuel; give its id"
      or tables.spell(row, "group", core.groups)
      or tables.spell(row, "kind", core.kinds)
    messages[#messages + 1] = problem and tables.message(row, problem) or library:add_fuel(row)
  end
  for _, row in ipairs(set.factors) do
    local problem = not row.fuel and "the row names no fuel; give a fuel or a group"
      or tables.spell(row, "factor", core.factors)
      or tables.spell_basis(row)
    if problem then
      messages[#messages + 1] = tables.message(row, problem)
    elseif not country or not row.country or row.country == country then
      library:add_factor(country and lists.merge(row, { country = country }) or row, set.is_edition)
    end
  end
  return lists.sort(lists.extend(messages, library:messages()), workspace.by_place)
end

---@return table library the default set's limits, and behind them those of each group
local function yardstick()
  local space = workspace.current
  if not space.cache.yardstick then
    local library = core.library()
    local default = factor_sets.default
    for _, name in ipairs { "plausible.csv", default .. "/fuels.csv", default .. "/factors.csv" } do
      space:settle(layer(library, factor_sets.read(shipped(name))))
    end
    space.cache.yardstick = library
  end
  return space.cache.yardstick
end

---@param a? string
---@param b? string
---@return boolean
local function differs(a, b)
  return core.fold(a or "", true) ~= core.fold(b or "", true)
end

---Fuels are the same for all countries, so one country's set must not change another's. A shipped
---edition may group a fuel otherwise, which changes no total, and that is passed over.
---@param layers {set: private.Set, country: string?}[]
---@return private.Message[]
local function settle_fuels(layers)
  local defined, messages = {}, {}
  for _, each in ipairs(layers) do
    local added = {}
    for _, row in ipairs(each.set.fuels) do
      local before = each.country and defined[row.fuel or ""]
      local is_passed_over = before and each.set.is_edition and before.kind == row.kind
      added[#added + 1] = not is_passed_over and row or nil
      if before and not is_passed_over and (differs(before.group, row.group) or differs(before.kind, row.kind)) then
        local text = "a country's set cannot change the group or kind of %s (%s); give the fuel an id of its own"
        messages[#messages + 1] = tables.message(row, text:format(row.fuel, before.place))
      end
      defined[row.fuel or ""] = is_passed_over and before or row
    end
    each.set = lists.merge(each.set, { fuels = added })
  end
  return messages
end

---@param set private.Set
---@param place? string
---@return string? country that the row at this place is for
local function country_at(set, place)
  for _, row in ipairs(set.factors) do
    if row.place == place then
      return row.country
    end
  end
end

---Layers the editions, the sets that came with the data, the inventory's, each country's, and the command line's.
---@param library table
---@param sources private.Source[]
---@param with_data private.Set[]
---@param by_country table<string, private.Source[]>
---@param faults table<string, private.Message[]> by the run's countries: takes the errors that are one's alone
---@return private.Set[] all but the editions
function factor_sets.fill(library, sources, with_data, by_country, faults)
  local layers, own, is_leading = {}, {}, true
  if not (sources[1] and sources[1].edition) then
    local default = lists.merge(shipped(factor_sets.default), { edition = factor_sets.default })
    layers[1] = { height = 1, set = factor_sets.read(default) }
  end
  for _, set in ipairs(with_data) do
    layers[#layers + 1] = { height = 2, set = set }
  end
  for _, source in ipairs(sources) do
    is_leading = is_leading and source.edition ~= nil
    layers[#layers + 1] = { height = is_leading and 1 or source.is_last and 5 or 3, set = factor_sets.read(source) }
  end
  for country, list in lists.pairs(by_country) do
    for _, source in ipairs(list) do
      local is_read, set = pcall(factor_sets.read, source)
      layers[#layers + 1] = is_read and { height = 4, set = set, country = country } or nil
      table.insert(faults[country], not is_read and { text = set } or nil)
    end
  end
  local messages = settle_fuels(lists.sort(layers, lists.by("height")))
  for _, each in ipairs(layers) do
    for _, message in ipairs(layer(library, each.set, each.country)) do
      local country = not message.kind and (each.country or country_at(each.set, message.place))
      table.insert(faults[country] or messages, message)
    end
    own[#own + 1] = not each.set.is_edition and each.set or nil
  end
  workspace.current:settle(messages)
  library:set_yardstick(yardstick(), margin)
  return own
end

return factor_sets
