-- What the rows above a table state: a basis, a unit, a country or a year.
local core = require "core"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"

local titles = {}

local longest_phrase = 5 -- words

---A title with one of these may give a year or a country that is not the table's.
local about_the_file = lists.set {
  "accessed",
  "actualizado",
  "atualizado",
  "based",
  "copyright",
  "created",
  "downloaded",
  "edition",
  "edicion",
  "edicao",
  "extracted",
  "fonte",
  "fuente",
  "guidelines",
  "ipcc",
  "note",
  "notes",
  "printed",
  "publicado",
  "publie",
  "published",
  "released",
  "revised",
  "since",
  "source",
  "sources",
  "submission",
  "update",
  "updated",
  "version",
}
local hedges = lists.set { "converted", "except", "excepto", "exceto", "gas", "gases", "gaz", "not", "salvo", "sauf" }
local before_a_unit = lists.set { "in", "en", "em", "unit", "units", "unite", "unidad", "unidade" }
local multipliers = lists.set { "thousand", "thousands", "million", "millions", "000", "000s", "milliers", "miles" }

---By the normalised phrase.
local bases = {
  gcv = "gross",
  hhv = "gross",
  grossbasis = "gross",
  grosscalorific = "gross",
  grossenergy = "gross",
  grossheating = "gross",
  higherheating = "gross",
  ncv = "net",
  lhv = "net",
  netbasis = "net",
  netcalorific = "net",
  netheating = "net",
  lowerheating = "net",
}

---@class private.Title one cell
---@field text string
---@field words string[]
---@field keys string[] the same, normalised
---@field clauses string[] what stands between its brackets and punctuation

---@param text string
---@return private.Title
local function parse(text)
  local title = { text = text, words = {}, keys = {}, clauses = {} }
  local parted = text:gsub("\u{2013}", ","):gsub("\u{2014}", ","):gsub(" %- ", ","):gsub("%. ", ",")
  for clause in parted:gmatch("[^,;:()%[%]\n]+") do
    table.insert(title.clauses, clause:match("^%s*(.-)[%s.]*$"))
    for word in clause:gmatch("%S+") do
      table.insert(title.words, word)
      table.insert(title.keys, core.normalise(word))
    end
  end
  return title
end

---@param title private.Title
---@param set table<string, true>
---@return boolean
local function has_any(title, set)
  for _, key in ipairs(title.keys) do
    if set[key] then
      return true
    end
  end
  return false
end

---What `meaning` makes of the runs of a title's words, the longest first.
---@param title private.Title
---@param meaning fun(phrase: string): string?
---@return string[]
local function phrases(title, meaning)
  local found, first = {}, 1
  while first <= #title.words do
    local last, value = math.min(first + longest_phrase, #title.words + 1), nil
    while last > first and not value do
      last = last - 1
      value = meaning(table.concat(title.words, " ", first, last))
    end
    found[#found + 1], first = value, last + 1
  end
  return found
end

---Each lists what one title states.
---@type table<string, fun(title: private.Title, context: private.Context): (string|integer)[]>
local finders = {}

---@param phrase string
---@return string?
local function basis_named(phrase)
  return bases[core.normalise(phrase)] or core.translate("basis", phrase)
end

---@param title private.Title
---@return string[]
function finders.basis(title)
  local found = phrases(title, basis_named)
  for _, clause in ipairs(title.clauses) do
    local key = core.normalise(clause)
    found[#found + 1] = (key == "gross" or key == "net") and key or nil
  end
  return found
end

local measures = lists.set { "TJ", "kt", "m3" }

---The size of a unit that an amount of fuel may have.
---@param context private.Context
---@param text string
---@return string?
local function size_of(context, text)
  local one = core.input(context.units, { value = 1, unit = text })
  local node = one and one:describe()
  return node and measures[node.base_unit] and ("%.9g %s"):format(node.base_value, node.base_unit) or nil
end

---A unit stands alone in a clause, or ends one after a word such as "in".
---@param title private.Title
---@param context private.Context
---@return string[]
function finders.unit(title, context)
  local found = {}
  for _, clause in ipairs(title.clauses) do
    local starts = { 1 }
    for word, after in clause:gmatch("(%S+)%s+()") do
      starts[#starts + 1] = (before_a_unit[core.normalise(word)] or word:find("^%d%d%d%d$")) and after or nil
    end
    for _, start in ipairs(starts) do
      local text = clause:sub(start):gsub(" at .*", ""):gsub(" on .*", ""):gsub(" by .*", "")
      if #text > 1 and size_of(context, text) or core.is_ambiguous(text) or title.text == "t" then
        found[#found + 1] = text
        break
      end
    end
  end
  return found
end

---A code counts only where it stands alone, since many are also words or units.
---@param title private.Title
---@param context private.Context
---@return string[]
function finders.country(title, context)
  ---@param phrase string
  ---@return string?
  return has_any(title, about_the_file) and {}
    or phrases(title, function(phrase)
      local is_code = phrase:find("^%u%u%u$") and title.clauses[#title.clauses] == phrase
      if (is_code or #phrase > 3) and phrase:find("^[%u\xC3]") then
        local code, name = countries.code(context, phrase)
        return name and code
      end
    end)
end

---A range of years, a fiscal year and a date give none.
---@param title private.Title
---@return integer[]
function finders.year(title)
  local found = {}
  for _, word in ipairs(has_any(title, about_the_file) and {} or title.words) do
    found[#found + 1] = tonumber(word:match("^(19[5-9]%d)[*.]?$") or word:match("^(20%d%d)[*.]?$") or "")
  end
  return found
end

---@class private.Titles
---@field context private.Context
---@field cells {title: private.Title, place: string, line: integer}[]
---@field used table<integer, true> the lines from which something was taken
local Titles = {}
Titles.__index = Titles

---Reads a sheet's rows from a position up to a line.
---@param context private.Context
---@param raw table
---@param before integer the header's line
---@param offset? integer
---@param line? integer
---@return private.Titles
function titles.read(context, raw, before, offset, line)
  local self = setmetatable({ context = context, cells = {}, used = {} }, Titles)
  local row
  row, offset, line = raw:next(offset, line)
  while row and row.line < before do
    for i = 1, #row do
      local text = row:shown(i)
      if row[i] ~= "" and #text < 500 then
        table.insert(self.cells, { title = parse(text), place = row:place(), line = row.line })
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
  return field == "unit" and (size_of(self.context, text) or text)
    or field == "country" and countries.code(self.context, text)
    or field == "basis" and core.basis(text)
    or tonumber(text)
end

---@param self private.Titles
---@param place string
---@param text string
---@param ... any
local function tell(self, place, text, ...)
  self.context.tell { kind = "title_differs", place = place, text = text:format(...) }
end

---The user's option if there is one, or else the one value that the titles state.
---@param field "basis"|"unit"|"country"|"year"
---@param option? string|integer
---@return any
function Titles:settle(field, option)
  local stated, seen = {}, {}
  for _, cell in ipairs(self.cells) do
    for _, value in ipairs(finders[field](cell.title, self.context)) do
      local meaning = meaning_of(self, field, value)
      stated[#stated + 1] = not seen[meaning] and { value = value, cell = cell } or nil
      seen[meaning], self.used[cell.line] = true, true
    end
  end
  local first = stated[1]
  if not first or option and seen[meaning_of(self, field, option)] then
    return option
  elseif option then
    local text =
      "the title gives the %s as %s, and an option or the inventory as %s, which is taken; correct one of them"
    tell(self, first.cell.place, text, field, first.value, option)
    return option
  elseif field == "basis" and stated[2] then
    tell(
      self,
      first.cell.place,
      "the titles name both a net and a gross basis, so neither is taken; give a basis column"
    )
  elseif field == "basis" and has_any(first.cell.title, hedges) then
    local text = "the title's %s basis is taken for every fuel that states none; if it is for some, give a basis column"
    tell(self, first.cell.place, text, first.value)
  end
  return not stated[2] and first.value or nil
end

---Tells of a word such as "thousands" that is no part of a unit.
function Titles:tell_multiplier()
  for _, cell in ipairs(self.cells) do
    local is_scaled = has_any(cell.title, multipliers) or cell.title.text:find("[x\x97] ?1[,. ]?000")
    if is_scaled and not finders.unit(cell.title, self.context)[1] then
      tell(
        self,
        cell.place,
        'the title "%s" may scale the figures, and is not read; put it in the unit',
        cell.title.text
      )
    end
  end
end

---A note below a table is not taken for its basis, as it is often about a few rows.
---@param basis string that in which the figures are read
function Titles:tell_other_basis(basis)
  for _, cell in ipairs(self.cells) do
    local stated = finders.basis(cell.title, self.context)
    if stated[1] and not lists.set(stated)[core.basis(basis)] then
      tell(
        self,
        cell.place,
        "this note names a %s basis, and the figures are read as %s; give a basis column",
        stated[1],
        basis
      )
    end
  end
end

---@return boolean
function Titles:are_all_used()
  for _, cell in ipairs(self.cells) do
    if not self.used[cell.line] then
      return false
    end
  end
  return true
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
    if finders[field] and not settled[field] then
      settled[field] = { self:settle(field, options[field]) }
    end
    return settled[field] and settled[field][1]
  end
  return setmetatable({}, class)
end

return titles
