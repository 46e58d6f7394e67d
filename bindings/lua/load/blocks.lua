-- Gives each block of a data table what its columns leave out: from its titles, the options, or the block before.
local lists = require "lua.sandbox.lists"
local titles = require "lua.api.titles"

---@class private.Block where some titles or notes stand
---@field offset integer
---@field first_line integer
---@field line integer the one after them
---@field lacks string[] of the country, year, unit and basis, those that the columns do not give
---@field has_header boolean

---@class private.Blocks
---@field context private.Context
---@field sheet private.Sheet
---@field options table
---@field overriding table the options that come before titles
---@field defaults table those of the present block
---@field for_this_block table<string, true> those of them that the next block does not take over
---@field lacks_basis? boolean
local Blocks = {}
Blocks.__index = Blocks

---@param context private.Context
---@param sheet private.Sheet
---@param options table
---@return private.Blocks
function Blocks.new(context, sheet, options)
  local may_choose = false
  for _, field in ipairs { "country", "year", "unit", "basis" } do
    may_choose = may_choose or options[field] and not sheet.header.columns[field]
  end
  return setmetatable({
    context = context,
    sheet = sheet,
    options = options,
    -- Among blocks that have titles, an option chooses, as it does among rows.
    overriding = may_choose and sheet.raw:has_titled_blocks() and {} or options,
    defaults = lists.merge(options),
    for_this_block = {},
  }, Blocks)
end

---@param self private.Blocks
---@param block private.Block
---@return string
local function as_read(self, block)
  local parts = {}
  for _, field in ipairs(block.lacks) do
    parts[#parts + 1] = self.defaults[field] or field == "basis" and "the run's basis" or nil
  end
  return table.concat(parts, ", ")
end

---@param block private.Block
---@return table defaults
---@return boolean are_titles_dealt_with
function Blocks:begin(block)
  local is_first = block.line == self.sheet.header.line
  local above = titles.read(self.context, self.sheet.raw, block.line, block.offset, block.first_line)
  local unclear, has_stated = is_first and {} or above:remove_unclear(), false
  if is_first and self.sheet.name then
    above:add(self.sheet.name, self.sheet.header.place)
  end
  for field in pairs(lists.merge(self.for_this_block, { unit = block.has_header and unclear[1] and true or nil })) do
    self.defaults[field], self.for_this_block[field] = self.options[field], nil
  end
  for _, field in ipairs(block.lacks) do
    local value, is_hedged = above:settle(field, self.overriding[field])
    has_stated = has_stated or value ~= nil and value ~= self.defaults[field]
    self.defaults[field] = value or self.defaults[field]
    self.for_this_block[field] = field == "basis" and is_hedged or nil
    self.lacks_basis = self.lacks_basis or field == "basis"
  end
  above:tell_scale()
  for _, cell in ipairs(unclear) do
    local title = cell.title
    if block.has_header or title.basis[1] or title.unit[1] or title.is_scaled or title.year[1] then
      local text = '"%s" is not understood, so the rows below it are read as before (%s); state what it says in columns'
      above:tell(cell.place, text, title.text, as_read(self, block))
      has_stated = true
    end
  end
  return self.defaults, has_stated or block.has_header
end

---Looks over notes that may be about the table.
---@param notes private.Titles
---@param basis string the run's
function Blocks:heed(notes, basis)
  notes:tell_scale()
  if self.lacks_basis then
    notes:tell_other_basis(self.defaults.basis or basis)
  end
end

return Blocks
