-- What an importer script works with: the file that it reads, and `out`, which takes what it finds.
local cells = require "lua.api.cells"
local core = require "core"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local notation = require "lua.api.notation"
local spare = require "lua.api.spare"
local strict = require "lua.sandbox.strict"
local titles = require "lua.api.titles"

local importing = {}

---@class private.OpenSheet
---@field inputs private.Inputs
---@field context private.Context a quiet one while importers try to recognise the file
---@field options table
---@field raw table
---@field file string
---@field furthest integer the last line at which the script's time was renewed
---@field cursor? table the row last asked for by number, and the position after it

local Sheet = { scan = cells.scan }

---A large file takes long, but not for ever: each new stretch of it renews the script's time.
---@param self private.OpenSheet
---@param offset? integer
---@param line? integer
---@return table? row
---@return integer? offset
---@return integer? line
local function advance(self, offset, line)
  local row, next_offset, next_line = self.raw:next(offset, line)
  if row and row.line >= self.furthest + 500 then
    self.furthest = row.line
    core.renew_time()
    self.inputs.cells_ahead = self.inputs.cells_ahead + 500 * #row
    self.inputs.context.progress("reading " .. self.file, row.line)
  end
  return row, next_offset, next_line
end

---@param self private.OpenSheet
---@param first? integer
---@return fun(): table?
function Sheet.rows(self, first)
  local offset, line
  ---@return table?
  return function()
    while true do
      local row, next_offset, next_line = advance(self, offset, line)
      offset, line = next_offset or offset, next_line or line
      if not row or row.line >= (first or 1) then
        return row
      end
    end
  end
end

---@param self private.OpenSheet
---@param line integer
---@return table
function Sheet.row(self, line)
  local at = self.cursor
  if not at or at.after >= line then
    at = { after = 0, advance(self) }
  end
  while at[1] and at[1].line < line do
    at = { after = at[1].line, advance(self, at[2], at[3]) }
  end
  self.cursor = at
  return at[1] and at[1].line == line and at[1] or self.raw:empty_row(line)
end

---@param self private.OpenSheet
---@param line integer
---@return table
function Sheet.titles(self, line)
  return core.off_the_clock(titles.read, self.context, self.raw, line):view(self.options)
end

---@param self private.OpenSheet
---@param header table
---@param columns integer[]
function Sheet.use_columns(self, header, columns)
  local is_used, left = lists.set(columns), {}
  for i = 1, #header do
    if header[i] ~= "" and not (is_used[i] or core.is_harmless(header[i])) then
      left[#left + 1] = { place = header:place(), heading = header[i] }
    end
  end
  spare.offer_columns(self.context, left)
end

local new_sheet = strict.class("sheet", Sheet)

local File = {}

---@class private.OpenFile
---@field shared {inputs: private.Inputs, context: private.Context, options: table, file: string}
---@field raw table[]
---@field visible table[]
---@field names string[] of all its sheets
---@field open table<table, table>

---A hidden sheet comes only by its name.
---@param self private.OpenFile
---@param which? string|integer
---@return table raw
local function find_sheet(self, which)
  local raw = math.type(which) == "integer" and self.visible[which]
    or (which == nil or #self.names == 0 and math.type(which) ~= "integer") and self.visible[1]
  for i, name in ipairs(self.names) do
    raw = raw or name == which and self.raw[i]
  end
  for i, name in ipairs(type(which) == "string" and self.names or {}) do
    raw = raw or core.normalise(name) == core.normalise(which) and self.raw[i]
  end
  return raw
    or error(('%s: there is no sheet "%s"%s'):format(self.shared.file, which, strict.hint(which, self.names)), 0)
end

---@param self private.OpenFile
---@param which? string|integer
---@return table
function File.peek(self, which)
  local raw = find_sheet(self, which)
  if not self.open[raw] then
    core.off_the_clock(raw.next, raw)
    self.open[raw] =
      new_sheet(lists.merge(self.shared, { raw = raw, furthest = 0 }), { name = raw:name() or self.shared.file })
  end
  return self.open[raw]
end

---@param self private.OpenFile
---@param which? string|integer
---@return table
function File.sheet(self, which)
  spare.use_sheet(self.shared.context, self.shared.file, find_sheet(self, which):name())
  return File.peek(self, which)
end

---@param self private.OpenFile
---@param which string|integer
function File.ignore(self, which)
  spare.use_sheet(self.shared.context, self.shared.file, find_sheet(self, which):name())
end

---@param self private.OpenFile
---@param question private.Question
function File.ask(self, question)
  self.shared.inputs:ask(lists.copy(question))
end

local new_file = strict.class("file", File)

---@param inputs private.Inputs
---@param context private.Context
---@param name string
---@param raw_sheets table[]
---@param options table
---@return table file
function importing.file(inputs, context, name, raw_sheets, options)
  local shared, shown = { inputs = inputs, context = context, options = options, file = name }, {}
  local self = { shared = shared, raw = raw_sheets, visible = {}, names = {}, open = {} }
  for _, raw in ipairs(raw_sheets) do
    lists.extend(self.names, { raw:name() })
    if not raw:is_hidden() then
      table.insert(self.visible, raw)
      lists.extend(shown, { raw:name() })
    end
  end
  return new_file(self, { name = name, sheets = shown })
end

---@class private.Out
---@field inputs private.Inputs
---@field defaults table
---@field file string
---@field replaces? boolean

local Out = { cells = cells.new }

local where = { country = "string?", year = "number?", place = "string|origin?" }
local figure = lists.merge(where, {
  fuel = "string",
  value = "number|string",
  unit = "string?",
  basis = "string?",
  source = "string?",
  uncertainty = "number?",
})
local record = lists.merge(figure, { category = "string", fuel = "string?", detail = "string?" })
local shapes = {
  add = lists.merge(figure, { flow = "string", category = "string?", technology = "string?", detail = "string?" }),
  activity = lists.merge(record, { activity = "string", technology = "string?" }),
  measured = lists.merge(record, { gas = "string", activity = "string?", kind = "string?", method = "string?" }),
  category = { category = "string", title = "string", parent = "string?", place = where.place },
  factor = lists.merge(
    figure,
    { factor = "string", flow = "string?", lower = "number?", upper = "number?", notice = "string?" },
    { fuel = "string?", activity = "string?", category = "string?", technology = "string?", method = "string?" }
  ),
  fuel = {
    fuel = "string",
    name = "string?",
    group = "string",
    kind = "string",
    aliases = "string?",
    place = "string|origin?",
  },
  sectoral = lists.merge(
    where,
    { group = "string", co2_kt = "number|string", energy_tj = "number|string?", basis = "string?" }
  ),
  basis = lists.merge(where, { basis = "string" }),
  notation = lists.merge(where, notation.shape),
  partial = lists.merge(where, { text = "string" }),
  finding = lists.merge(where, {
    id = "string",
    fuel = "string?",
    group = "string?",
    category = "string?",
    gas = "string?",
    co2_kt = "number?",
    text = "string",
    advice = "string?",
  }),
  information = lists.merge(where, {
    item = "string",
    fuel = "string",
    category = "string?",
    energy_tj = "number|string?",
    co2_kt = "number|string?",
    ch4_kt = "number|string?",
    n2o_kt = "number|string?",
  }),
  message = lists.merge(
    where,
    { text = "string", kind = "string?", subject = "string?", size = "number?", sectoral = "boolean?" },
    { question = "table?" }
  ),
}
shapes.activity.fuel = nil

---@param self private.Out
---@param row table
---@return string country
---@return integer year
local function placed(self, row)
  local country, year = row.country or self.defaults.country, math.tointeger(row.year or self.defaults.year)
  if not (country and year) then
    local missing = country and "year" or "country"
    self.inputs:ask { asks = missing }
    error(
      ("%s: the file does not say which %s it is for; give it in the inventory, or with --%s"):format(
        self.file,
        missing,
        missing
      ),
      0
    )
  end
  return country, year --[[@as integer]]
end

---An importer may also write a place as text, in the forms that refcarbon prints.
---@param text string
---@return rc.Origin
local function written_origin(text)
  local book, sheet, letters, row = text:match("^(.*):([^:]+)!(%u?%u?%u?)([1-9]%d?%d?%d?%d?%d?%d?)$")
  if book then
    local column = 0
    for i = 1, #letters do
      column = 26 * column + letters:byte(i) - 64
    end
    return core.origin(book, sheet, tonumber(row), column)
  end
  local file, line, column = text:match("^(.+):([1-9]%d*):([1-9]%d*)$")
  if not file then
    file, line = text:match("^(.*):([1-9]%d*)$")
  end
  if file and #line <= 9 and #(column or "") <= 5 then
    return core.origin(file, nil, tonumber(line), tonumber(column))
  end
  return core.origin(text)
end

---@param self private.Out
---@param row table
---@return rc.Origin
local function origin_of(self, row)
  if type(row.place) == "string" then
    return written_origin(row.place)
  end
  return row.place or core.origin(self.file)
end

---@param self private.Out
---@param message table
---@param kind? string
local function tell(self, message, kind)
  message = lists.merge(strict.fields(message, shapes.message, "a message"))
  message.kind, message.place = kind, tostring(message.place or self.file)
  if message.question then
    message.question = lists.copy(message.question)
    message.question.file = self.file
    lists.table_at(message.question, "into").entry = self.inputs.reading.entry
  end
  if message.country or message.year then
    local country, year = placed(self, message)
    message.country, message.year = countries.register(self.inputs.context, country), year
  end
  self.inputs:tell(message)
end

---@param self private.Out
---@param row table
function Out.add(self, row)
  strict.fields(row, shapes.add, "out:add")
  local country, year = placed(self, row)
  local defaults, place = self.defaults, origin_of(self, row)
  if self.inputs.cells_ahead > 0 then
    self.inputs.cells_ahead = self.inputs.cells_ahead - 1
    core.renew_time()
  end
  local problem = self.inputs.dataset:add(
    country,
    year,
    row.fuel,
    row.flow,
    row.value,
    row.unit or defaults.unit,
    row.basis or defaults.basis,
    place,
    row.detail,
    row.source,
    row.uncertainty,
    row.category,
    row.technology
  )
  if problem then
    tell(self, { country = country, year = year, place = place, text = problem })
  end
end

---Adds a row to the set that comes with the data, unless the same is there already.
---@param self private.Out
---@param list table[]
---@param row table
---@param ... any what makes it the same
local function add_once(self, list, row, ...)
  local key = table.pack(...)
  for i = 1, key.n do
    key[i] = ("%q"):format(key[i])
  end
  local text = table.concat(key, " ")
  if not self.inputs.seen[text] then
    self.inputs.seen[text] = true
    row.place = origin_of(self, row)
    list[#list + 1] = row
  end
end

---@param self private.Out
---@param given table
function Out.factor(self, given)
  local row = lists.merge(strict.fields(given, shapes.factor, "out:factor"))
  row.country = row.country and countries.register(self.inputs.context, row.country)
  add_once(
    self,
    self.inputs.imported.factors,
    row,
    row.fuel,
    row.activity,
    row.category,
    row.technology,
    row.factor,
    row.flow,
    row.country,
    row.year,
    row.value,
    row.unit,
    row.basis
  )
end

---@param self private.Out
---@param given table
function Out.fuel(self, given)
  local row = lists.merge(strict.fields(given, shapes.fuel, "out:fuel"))
  add_once(self, self.inputs.imported.fuels, row, row.fuel, row.group, row.kind)
end

---@param self private.Out
---@param given table
function Out.category(self, given)
  local row = lists.merge(strict.fields(given, shapes.category, "out:category"))
  add_once(self, self.inputs.categories, row, "category", row.category, row.parent)
end

for method, table_kind in pairs { activity = "activities", measured = "measured" } do
  ---@param self private.Out
  ---@param given table
  Out[method] = function(self, given)
    local row = lists.merge(strict.fields(given, shapes[method], "out:" .. method))
    local country, year = placed(self, row)
    row.country, row.year, row.place = countries.register(self.inputs.context, country), year, origin_of(self, row)
    row.is_imported, row.replaces = true, self.replaces
    self.inputs:add_record(row, table_kind)
  end
end

---@param self private.Out
---@param given table
function Out.sectoral(self, given)
  local row = lists.merge(strict.fields(given, shapes.sectoral, "out:sectoral"))
  local country, year = placed(self, row)
  row.country, row.year, row.place = countries.register(self.inputs.context, country), year, origin_of(self, row)
  table.insert(self.inputs.imported_sectoral, row)
end

---@param self private.Out
---@param given table
function Out.notation(self, given)
  local country, year = placed(self, strict.fields(given, shapes.notation, "out:notation"))
  local statement, problem = notation.statement(given)
  statement.countries = { [countries.register(self.inputs.context, country)] = true }
  statement.years, statement.place = { [year] = true }, tostring(origin_of(self, given))
  if problem then
    tell(self, { country = country, year = year, place = statement.place, text = problem })
  else
    table.insert(self.inputs.imported_notation, statement)
  end
end

---@param self private.Out
---@param given table
function Out.basis(self, given)
  local country, year = placed(self, strict.fields(given, shapes.basis, "out:basis"))
  local problem = self.inputs.dataset:mark(country, year, given.basis)
  if problem then
    tell(self, { country = country, year = year, text = problem })
  end
end

---@param self private.Out
---@param given table
function Out.partial(self, given)
  local country, year = placed(self, strict.fields(given, shapes.partial, "out:partial"))
  local code = countries.register(self.inputs.context, country)
  lists.table_at(self.inputs.partial, code)[year] = given.text
  local text = ("%s, %d is not complete, so no gap is stated for it: the source has %s"):format(code, year, given.text)
  tell(self, { country = code, year = year, place = given.place, text = text }, "partial_year")
end

---@param self private.Out
---@param given table
function Out.finding(self, given)
  local finding = lists.merge(strict.fields(given, shapes.finding, "out:finding"))
  local country, year = placed(self, finding)
  if finding.co2_kt and finding.co2_kt - finding.co2_kt ~= 0 then
    strict.fail("the co2_kt of a finding is not a finite number; give one, or leave it out")
  end
  finding.country, finding.year, finding.place = nil, year, tostring(finding.place or self.file)
  local by_year = lists.table_at(self.inputs.findings, countries.register(self.inputs.context, country))
  table.insert(lists.table_at(by_year, year), finding)
end

---@param self private.Out
---@param given table
function Out.information(self, given)
  local row = lists.merge(strict.fields(given, shapes.information, "out:information"))
  local country, year = placed(self, row)
  row.item = strict.choose("item", row.item, { "reported_under", "waste" })
  row.country, row.year, row.place = nil, year, tostring(row.place or self.file)
  table.insert(lists.table_at(self.inputs.information, countries.register(self.inputs.context, country)), row)
end

---@param self private.Out
---@param message table
function Out.notice(self, message)
  tell(self, message, type(message) == "table" and message.kind or "import")
end

---@param self private.Out
---@param message table
function Out.error(self, message)
  tell(self, message)
end

---@param self private.Out
---@param country string
---@return boolean
function Out.wants(self, country)
  local wanted, code = self.inputs.inventory.countries, countries.register(self.inputs.context, country)
  if wanted and not wanted[code] then
    self.inputs.passed_over[code] = true
  end
  return not self.inputs.passed_over[code]
end

---Where --year picks one of a file's years, an adjustment must still find the others, as it does in the whole run.
---@param self private.Out
---@return boolean
function Out.needs_other_years(self)
  local inventory = self.inputs.inventory
  local is_picked = inventory.narrowed and not inventory.narrowed.years
  local own_year = inventory.data[self.inputs.reading.entry].options.year or inventory.defaults.year
  local may_adjust = inventory.adjust[1] or inventory.last_adjust[1] or next(inventory.own)
  return is_picked and may_adjust and not own_year or false
end

local new_out = strict.class("out", Out)

---@param state private.Out
---@return table out
function importing.out(state)
  return new_out(state, {})
end

return importing
