-- One country and year: the engine's balance, what scripts did to it, and its notices and errors.
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local strict = require "lua.sandbox.strict"

---@class private.History what a year's scripts did
---@field steps string[] the names of the adjustments that ran
---@field changes integer how many entries and factors they have made
---@field filled? table<integer, string> by its number, the method of each of those that fills a gap
---@field branches table {how, place, quantity} where they looked at a value
---@field terms? table<rc.Quantity, table> the call by which they got each figure
---@field others? table<integer, private.Year> the other years that they have read

---@class private.Year
---@field owner private.Country
---@field country string
---@field year integer
---@field basis string
---@field raw table the engine's balance
---@field history private.History
---@field notices private.Message[]
---@field errors private.Message[]
---@field sectoral_notices? private.Message[] those that wait until the sectoral approach is asked for
---@field folders? table<string, boolean> those of the shipped sets that it has, or (false) that its sources will need
---@field statements? rc.Statement[] of notation keys
---@field stated_on table<string, rc.Statement[]> the same by category; "1" also has those with none
---@field parents? table<string, string|false> of the categories that statements were sought for
---@field has_met_statements? boolean its emissions have been held against them
---@field reader? private.Year the year whose script is reading this one
---@field is_open? boolean its adjustments are running
---@field is_announced? boolean it has a result, so its notices go out
local Year = {}
Year.__index = Year

---@param owner private.Country
---@param number integer
---@param basis string
---@param earlier? private.Year one whose adjustments have shown which words are their own
---@return private.Year
function Year.new(owner, number, basis, earlier)
  return setmetatable({
    owner = owner,
    country = owner.code,
    year = number,
    basis = basis,
    raw = owner.raw:balance(number, basis, earlier and earlier.raw),
    history = { steps = {}, changes = 0, branches = {} },
    notices = {},
    errors = {},
    stated_on = {},
  }, Year)
end

---A copy of a notice, as one of this country and year.
---@param notice private.Message|rc.Notice
---@return private.Message
function Year:notice(notice)
  return {
    kind = notice.kind,
    subject = notice.subject,
    size = rawget(notice, "size"),
    place = notice.place,
    text = notice.text,
    country = self.country,
    year = self.year,
  }
end

---Gives a notice that belongs to the result.
---@param notice private.Message
function Year:tell(notice)
  local own = self:notice(notice)
  own.accepted, own.from_check = self.owner:reason_to_accept(own), self.owner.is_checking
  table.insert(self.notices, own)
  if self.is_announced then
    self.owner.context.tell(own)
  end
end

---Keeps notices and errors as this year's.
---@param list? private.Message[]
function Year:take(list)
  if not list then
    return
  end
  for _, message in ipairs(list) do
    if not message.kind then
      table.insert(self.errors, message)
    elseif message.sectoral then
      self.sectoral_notices = self.sectoral_notices or {}
      table.insert(self.sectoral_notices, message)
    elseif not (message.kind == "incomplete" and self.owner:partial(self.year)) then -- partial_year says so
      self:tell(message)
    end
  end
end

---Gives its notices, now that it is known to have a result. Later ones follow as they arise.
function Year:announce()
  self.is_announced = true
  for _, notice in ipairs(self.notices) do
    self.owner.context.tell(notice)
  end
end

---Notes how a script got a figure, so that the ledger can show an adjustment's formula.
---@param q rc.Quantity
---@param method string
---@param ... string|integer|rc.Quantity|nil
---@return rc.Quantity
function Year:note_term(q, method, ...)
  local terms = lists.table_at((self.reader or self).history, "terms")
  terms[q] = { method = method, year = self, after = self.history.changes, ... }
  return q
end

---Passes on what the engine has logged: notices to this year, and errors to the script that asked.
function Year:raise_errors()
  local logged = self.raw:messages()
  if not logged then
    return
  end
  local errors, line = {}, strict.place()
  for _, message in ipairs(logged) do
    if message.kind then
      self:tell(message)
    else
      -- A fault in a table fails the year, even if the script catches the error.
      if self.is_open and message.place and message.place ~= line then
        table.insert(self.errors, message)
      end
      errors[#errors + 1] = { place = message.place or line, text = message.text }
    end
  end
  messages.raise(errors)
end

---@param self private.Year
---@param category? string
---@return string[] the subfolders of the shipped sets that may have factors for it
local function folders_for(self, category)
  local is_fugitive = category ~= nil and self.raw:is_fugitive(category)
  return is_fugitive == nil and { "fugitive", "technology" } or { is_fugitive and "fugitive" or "technology" }
end

---@param self private.Year
---@param folder string
local function attach(self, folder)
  self.folders = self.folders or {}
  if not self.folders[folder] then
    self.owner.attach(self, folder)
    self.folders[folder] = true
  end
end

---Gives the balance the shipped factors for the activities of a category, or without one for fuels' technologies.
---@param category? string
function Year:need_factors(category)
  for _, folder in ipairs(folders_for(self, category)) do
    attach(self, folder)
  end
end

---Notes the factors that a row of an activity or gas will need. The Reference Approach needs none of them.
---@param row {category: string, activity: string?}
---@param amount rc.Quantity
function Year:expect_factors(row, amount)
  local folders = row.activity and folders_for(self, row.category) or {}
  if amount:describe().base_unit == "thousand m3" then -- for the densities
    table.insert(folders, "fugitive")
  end
  self.folders = self.folders or {}
  for _, folder in ipairs(folders) do
    self.folders[folder] = self.folders[folder] or false
  end
end

---Call it before any figure that is summed from the sources.
function Year:prepare_sources()
  for _, folder in ipairs(self.folders and { "fugitive", "technology" } or {}) do
    if self.folders[folder] == false then
      attach(self, folder)
    end
  end
end

---Counts an entry or factor that a script has made. The count is its serial number.
---@param filled? string the method by which it fills a gap
function Year:count_change(filled)
  self.history.changes = self.history.changes + 1
  if filled then
    lists.table_at(self.history, "filled")[self.history.changes] = filled
  end
end

---@param serial? integer
---@return string? method
function Year:filled_by(serial)
  return self.history.filled and self.history.filled[serial]
end

---Calls a method of the engine's balance.
---@param method string
---@param ... any
---@return any
function Year:ask(method, ...)
  local answer = self.raw[method](self.raw, ...)
  self:raise_errors()
  return answer
end

return Year
