-- What the rows above a table state: a basis, a unit, a country or a year.
local core = require "core"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local title_words = require "lua.api.title_words"

local titles = {}

local fields = lists.set { "basis", "unit", "country", "year" }
local longest_title = 500

---@class private.Titles
---@field context private.Context
---@field cells {title: private.Title, place: string}[]
local Titles = {}
Titles.__index = Titles

---@param text string
---@param place string
function Titles:add(text, place)
  table.insert(self.cells, { title = title_words.parse(self.context, text), place = place })
end

---Reads a sheet's rows from a position up to a line.
---@param context private.Context
---@param raw table
---@param before integer the header's line
---@param offset? integer
---@param line? integer
---@return private.Titles
function titles.read(context, raw, before, offset, line)
  local self = setmetatable({ context = context, cells = {} }, Titles)
  local row
  row, offset, line = raw:next(offset, line)
  while row and row.line < before do
    for i = 1, #row do
      if row[i] ~= "" and #row[i] < longest_title then
        self:add(row:shown(i), row:place())
      end
    end
    row, offset, line = raw:next(offset, line)
  end
  return self
end

---@param self private.Titles
---@param field string
---@param value string|integer
---@return any what two spellings of it share
local function meaning_of(self, field, value)
  local text = tostring(value)
  return field == "unit" and (title_words.size_of(self.context, text) or text)
    or field == "country" and countries.code(self.context, text)
    or field == "basis" and core.basis(text)
    or tonumber(text)
    or text
end

---@param place string
---@param text string
---@param ... any
function Titles:tell(place, text, ...)
  self.context.tell { kind = "title_differs", place = place, text = text:format(...) }
end

---The user's option if there is one, or else the one value that the titles state.
---@param field string
---@param option? string|integer
---@return any
---@return boolean? is_hedged the title may mean it for some of the figures alone
function Titles:settle(field, option)
  local stated, seen = {}, {}
  for _, cell in ipairs(self.cells) do
    for _, value in ipairs(cell.title[field]) do
      local meaning = meaning_of(self, field, value)
      stated[#stated + 1] = not seen[meaning] and { value = value, cell = cell } or nil
      seen[meaning] = true
    end
  end
  local first, is_measure = stated[1], field == "basis" or field == "unit"
  if stated[2] and is_measure then
    local text = "the titles give the %s as both %s and %s, so neither is taken; give it in a column"
    self:tell(first.cell.place, text, field, first.value, stated[2].value)
  elseif first and option and not seen[meaning_of(self, field, option)] then
    local text = "the title gives the %s as %s, and an option or the inventory as %s, which is taken; correct one"
    self:tell(first.cell.place, text, field, first.value, option)
  elseif first and not (option or stated[2]) then
    if field == "basis" and first.cell.title.is_hedged then
      local text = "the title's %s basis is taken for every fuel below it; if it is for some, give a basis column"
      self:tell(first.cell.place, text, first.value)
    end
    return first.value, first.cell.title.is_hedged
  end
  return option
end

function Titles:tell_scale()
  for _, cell in ipairs(self.cells) do
    if cell.title.is_scaled then
      local text = 'the title "%s" may scale the figures, and is not read; give the whole unit in a column'
      self:tell(cell.place, text, cell.title.text)
    end
  end
end

---A note is not taken for the table's basis, as it is often about a few rows.
---@param basis string that in which the figures are read
function Titles:tell_other_basis(basis)
  for _, cell in ipairs(self.cells) do
    local stated = cell.title.basis
    if stated[1] and not lists.set(stated)[core.basis(basis)] then
      local text = "this note names a %s basis, and the figures are read as %s; give a basis column"
      self:tell(cell.place, text, stated[1], basis)
    end
  end
end

---Takes out the titles that say more than can be read. Between two blocks, such a one may be a note to either.
---@return {title: private.Title, place: string}[]
function Titles:remove_unclear()
  local plain, unclear = {}, {}
  for _, cell in ipairs(self.cells) do
    table.insert(cell.title.is_plain and plain or unclear, cell)
  end
  self.cells = plain
  return unclear
end

---The four fields. Each is settled when it is first read, so that an option is held only against what counts.
---@param options table
---@return {basis: rc.Basis?, unit: string?, country: string?, year: integer?}
function Titles:view(options)
  local settled, class = {}, { __metatable = "titles" }
  ---@param _ table
  ---@param field any
  ---@return any
  function class.__index(_, field)
    if fields[field] and not settled[field] then
      settled[field] = { (self:settle(field, options[field])) }
    end
    return settled[field] and settled[field][1]
  end
  return setmetatable({}, class)
end

return titles
