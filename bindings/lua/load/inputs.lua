-- Reads an inventory's data files: our own tables directly, and any other through its importer.
local account = require "lua.sandbox.account"
local categories = require "lua.load.categories"
local core = require "core"
local countries = require "lua.api.countries"
local factor_sets = require "lua.load.factor_sets"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local own_tables = require "lua.load.own_tables"
local paths = require "lua.sandbox.paths"
local records = require "lua.load.records"
local scripts = require "lua.sandbox.scripts"
local spare = require "lua.api.spare"
local steps = require "lua.sandbox.steps"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

---Most runs need no importer, and start sooner without it.
---@return table
local function importing()
  return (require "lua.api.importing")
end

---@class private.Inputs
---@field context private.Context
---@field inventory private.Inventory
---@field library table
---@field dataset table
---@field imported private.Set what importers found
---@field beside private.Set the fuels and factors tables among the data files
---@field imported_sectoral table[]
---@field imported_notation private.Statement[]
---@field notation_files string[] the tables of notation among the data files
---@field sectoral table[]
---@field categories table[] the user's own
---@field records table<string, table<integer, private.Record[]>> by country and year
---@field messages table<string, table<integer, private.Message[]>> by country and year
---@field fatal private.Message[] errors that belong to no one country and year
---@field partial table<string, table<integer, string>> what the source lacks, by country and year
---@field findings table<string, table<integer, rc.Finding[]>> the importers', by country and year
---@field information table<string, rc.Information[]> the importers', by country
---@field seen table<string, true>
---@field passed_over table<string, true> the countries that importers left out, as the run is not for them
---@field importers table<string, table> those in use, by name and options
---@field in_use table[] the same, in order
---@field cells_ahead integer read and not yet handed on; while they last, an importer's time is renewed
---@field reading {entry: integer, book: table?, sheets: table[]?, questions: private.Question[]} the present file
local Inputs = { add_record = records.add }
Inputs.__index = Inputs

---Keeps a message for its country and year, where an error fails that one alone.
---@param message private.Message
function Inputs:tell(message)
  if message.country then
    table.insert(lists.table_at(lists.table_at(self.messages, message.country), message.year), message)
    self.dataset:mark(message.country, message.year, nil, not message.kind)
  elseif message.kind then
    self.context.tell(message)
  else
    table.insert(self.fatal, message)
  end
end

---Notes what would settle the error that the present file is about to raise.
---@param question private.Question
function Inputs:ask(question)
  table.insert(self.reading.questions, question)
end

---@param path string of a file that has failed
---@param source private.Source
---@param text string its error
function Inputs:put_questions(path, source, text)
  local reading, options = self.reading, self:options(source)
  local given = { country = options.country, year = options.year, unit = options.unit, basis = options.basis }
  given.sheet, given.decimal = options.sheet, options.decimal
  local asks = reading.book and reading.book:asks()
  for _, question in ipairs(asks and { { asks = asks } } or reading.questions) do
    local into = question.into or { entry = reading.entry, key = question.asks }
    local whole = lists.merge({ text = text, file = self.context.space:name(path), into = into }, question)
    whole.given = question.asks == "mapping" and given or nil
    for _, sheet in ipairs(question.asks == "sheet" and not question.sheets and reading.sheets or {}) do
      lists.extend(lists.table_at(whole, "sheets"), { sheet:name() })
    end
    self.context.ask(whole)
  end
end

---@param source private.Source
---@return table
function Inputs:options(source)
  local inventory = self.inventory
  local given = { country = lists.only_key(inventory.countries), year = lists.only_key(inventory.years) }
  for field in pairs(inventory.unsettled or {}) do
    given[field] = nil
  end
  return lists.merge(given, inventory.defaults, source.options)
end

---These fill in what a file leaves out, so it is no slip if it leaves nothing out.
local fallbacks = lists.set { "country", "year", "unit", "basis", "sheet", "decimal", "importer" }

---Offers the options that are for importers.
---@param source private.Source
---@return table<string, string> ids by name
function Inputs:offer_options(source)
  local ids = {}
  for name in lists.pairs(lists.merge(self.inventory.defaults, source.options)) do
    local place = source.options[name] ~= nil and (source.place or self.context.space:name(source.path)) or nil
    if not fallbacks[name] then
      ids[name] = ("%s %s"):format(place and source.path, name)
      account.offer(
        self.context.account,
        { kind = "option", id = ids[name], place = place, name = tostring(name), is_settled = true }
      )
    end
  end
  return ids
end

---An importer's script is run once for all the files that share their options, so it can join them.
---@param which any a shipped name, a path, or the importer itself
---@param source private.Source
---@return table
function Inputs:importer(which, source)
  local key = ("%s %s %s"):format(tostring(which), next(source.options) and tostring(source.options), source.replaces)
  if not self.importers[key] then
    local step = type(which) == "table" and { name = "the importer", value = which }
      or steps.parse(which, "importers", source.folder)
    step.options, step.folder, step.place = self:options(source), source.folder, source.place
    step.options.importer, step.owners = nil, self:offer_options(source)
    local script = lists.copy(steps.load(self.context, step))
    if type(script) ~= "table" or type(script.read) ~= "function" then
      error(("%s: an importer must return a table with the function read(file, out, options)"):format(step.name), 0)
    end
    local state = { inputs = self, defaults = step.options, replaces = source.replaces }
    self.importers[key] =
      { step = step, script = script, state = state, role = source.replaces and "replacing" or "imported" }
  end
  return self.importers[key]
end

---@param file table
---@param source private.Source
---@return table? importer
function Inputs:recognise(file, source)
  for _, name in ipairs(paths.shipped_scripts("importers")) do
    local importer = self:importer(name, source)
    if importer.script.recognise and scripts.call(self.context, importer.script.recognise, file) then
      return importer
    end
  end
end

---@param header? table
---@return boolean
local function is_surely_ours(header)
  local has = header and header.columns or {}
  local is_of_sector = has.category and (has.parent or has.value and (has.gas or has.activity or has.fuel))
  return has.fuel and (has.value and (has.flow or has.factor) or has.kind) or has.group and has.co2_kt or is_of_sector
end

---@param header? table
---@return boolean
local function is_notation(header)
  local has = header and header.columns or {}
  return has.key and has.category and not (has.value or has.parent or has.flow)
end

---@param path string
---@param source private.Source
function Inputs:load_file(path, source)
  local context, options = self.context, self:options(source)
  local book, name = context:read(path, options.decimal), context.space:name(path)
  local raw_sheets = book:open()
  local importer
  self.reading.book, self.reading.sheets = book, raw_sheets
  self:offer_options(source)
  if options.importer and options.importer ~= "table" then
    importer = self:importer(options.importer, source)
  elseif not options.importer and (#raw_sheets > 1 or not is_surely_ours(raw_sheets[1]:header())) then
    importer = self:recognise(importing().file(self, context:quiet(), name, raw_sheets, options), source)
  end
  if importer then
    if not importer.state.file then
      table.insert(self.in_use, importer)
    end
    importer.state.file = name
    self.dataset:set_role(importer.role)
    local file = importing().file(self, context, name, raw_sheets, options)
    steps.call(context, importer.step, importer.script.read, file, importing().out(importer.state))
  elseif #raw_sheets == 1 and is_notation(raw_sheets[1]:header()) then
    table.insert(self.notation_files, path)
  else
    self.dataset:set_role(source.replaces and "replacing" or "own")
    own_tables.load(self, raw_sheets, name, source)
  end
  spare.offer_sheets(context, name, options.sheet and {} or raw_sheets)
  book:close()
end

---@param context private.Context
---@param inventory private.Inventory
---@return private.Inputs
local function read(context, inventory)
  local space, library = context.space, core.library()
  ---@param label string
  ---@return string
  local function code_of(label)
    return countries.register(context, label)
  end
  local self = setmetatable({
    context = context,
    cells_ahead = 0,
    inventory = inventory,
    library = library,
    dataset = core.dataset(library, code_of, context.units),
    imported = factor_sets.new("imported"),
    beside = factor_sets.new("with the data"),
    imported_sectoral = {},
    imported_notation = {},
    notation_files = {},
    sectoral = {},
    categories = {},
    records = {},
    messages = {},
    fatal = {},
    partial = {},
    findings = {},
    information = {},
    seen = {},
    passed_over = {},
    importers = {},
    in_use = {},
  }, Inputs)
  categories.add_shipped(context, library)
  for entry, source in ipairs(inventory.data) do
    for _, path in ipairs(context:tables_in(source.path, source.place)) do
      self.reading = { entry = entry, questions = {} }
      local is_read, problem = strict.try(self.load_file, self, path, source)
      if not is_read then
        self:tell { text = tostring(problem) }
        self:put_questions(path, source, tostring(problem))
      end
    end
  end
  for _, importer in ipairs(self.in_use) do
    if importer.script.finish and #self.fatal == 0 then
      self.dataset:set_role(importer.role)
      steps.call(context, importer.step, importer.script.finish, importing().out(importer.state))
    end
  end
  if #self.fatal > 0 then
    for _, years in lists.pairs(self.messages) do
      for _, list in lists.pairs(years) do
        lists.extend(self.fatal, list)
      end
    end
    context:tell_or_raise(lists.sort(self.fatal, messages.by_place))
  end
  categories.add_own(self)
  for _, source in ipairs(inventory.sectoral) do
    space:kind_of(source.path, source.place)
    local book, name = context:read(source.path, source.options.decimal), space:name(source.path)
    local sheets = tables.sheets(book:open(), name, source.options.sheet)
    own_tables.load_sectoral(self, tables.only(sheets, "sectoral", name) or sheets[1])
    book:close()
  end
  return self
end

return { read = read }
