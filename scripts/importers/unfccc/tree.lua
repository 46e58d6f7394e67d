-- The categories of one workbook, and which of them a label names.
--
-- The CRT writes "1.B.2.c.ii.1. Oil". The CRF writes the same row as "i. Oil", below "Flaring", and its code is
-- 1.B.2.c.2.i. So numerals of both kinds are one here, and a label is looked up from the row above it.
local labels = require "./labels"
local rc = require "refcarbon"

---@class unfccc.Category
---@field code string
---@field title string
---@field parent? unfccc.Category
---@field children unfccc.Category[]
---@field is_own? boolean the country's own
---@field is_named_only? boolean the country's own, and it has no code there
---@field takes_own? boolean its row says "please specify"
---@field line? unfccc.Row its row in a background table
---@field summary? unfccc.Row its row in Table 1
---@field fuels unfccc.Row[]
---@field methods? table<string, string> by gas

---@class unfccc.Tree
---@field by_path table<string, unfccc.Category>
local Tree = {}
Tree.__index = Tree

local standard = rc.read("../../../factors/categories.csv")

local numerals = {}
for number, roman in ipairs { "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x" } do
  numerals[roman] = tostring(number)
end

---Titles that differ from those of factors/categories.csv, in rows that have no code.
local other_titles = {
  totalenergy = "1",
  internationalaviationaviationbunkers = "1.D.1.a",
  internationalnavigationmarinebunkers = "1.D.1.b",
}

---The title first given to each of the countries' own codes, since a code has one title in a run.
local own_titles = {}

---@param code string
---@return string
local function path_of(code)
  return (code:lower():gsub("%w+", numerals))
end

---@param self unfccc.Tree
---@param code string
---@param title string
---@param parent? unfccc.Category
---@return unfccc.Category
local function add(self, code, title, parent)
  local category = { code = code, title = title, parent = parent, children = {}, fuels = {} }
  self.by_path[path_of(code)] = category
  if parent then
    table.insert(parent.children, category)
  end
  return category
end

---@param cell string|number the code "1" reads as a number
---@return string
local function code_in(cell)
  return tostring(math.tointeger(cell) or cell)
end

---@return unfccc.Tree
function Tree.new()
  local self = setmetatable({ by_path = {} }, Tree)
  for _, row in ipairs(standard) do
    add(self, code_in(row.category), row.title, row.parent and self:get(code_in(row.parent)))
  end
  return self
end

---@param code string
---@return unfccc.Category
function Tree:get(code)
  return self.by_path[path_of(code)]
end

---Each category from this one down, parents first.
---@param category unfccc.Category
---@param list? unfccc.Category[]
---@return unfccc.Category[]
function Tree.below(category, list)
  list = list or {}
  list[#list + 1] = category
  for _, child in ipairs(category.children) do
    Tree.below(child, list)
  end
  return list
end

---@param category? unfccc.Category
---@param outer unfccc.Category
---@return boolean
function Tree.lies_in(category, outer)
  while category and category ~= outer do
    category = category.parent
  end
  return category ~= nil
end

---The cell of a category's activity. Table 1.B.1 gives the coal mined once, for the mining and what comes after it.
---@param category unfccc.Category
---@return unfccc.Cell?
function Tree.activity(category)
  local cell = category.line and category.line.cells.amount
  return cell or category.code:find("^1%.B%.1%.a%.ii?%.[12]$") and Tree.activity(category.parent) or nil
end

---The nearest category whose code this one extends.
---@param code string
---@return unfccc.Category
function Tree:parent_of(code)
  local shorter = code:match("^(.*)%.")
  return self:get(shorter) or self:parent_of(shorter)
end

---Adds a row of the country's own. One without a code gets its parent's and its label, as in 1.A.5.b.military.
---@param parent unfccc.Category
---@param title string
---@param code? string
---@return unfccc.Category
function Tree:add_own(parent, title, code)
  local first = code or parent.code .. "." .. labels.id(title)
  local free, count = first, 1
  while self:get(free) do
    count = count + 1
    free = ("%s_%d"):format(first, count)
  end
  own_titles[free] = own_titles[free] or title
  local category = add(self, free, own_titles[free], parent)
  category.is_own, category.is_named_only = true, not code
  return category
end

---@param a string
---@param b string
---@return boolean
local function share_a_word(a, b)
  for word in a:lower():gmatch("%w%w%w+") do
    if word ~= "and" and b:lower():find("%f[%w]" .. word) then
      return true
    end
  end
  return false
end

---@param category unfccc.Category
---@param mark? string such as "ii"
---@param title string
---@return boolean
local function fits(category, mark, title)
  if mark then
    return path_of(category.code:match("[^.]*$")) == path_of(mark) and share_a_word(title, category.title)
  end
  return labels.key(title) == labels.key(category.title)
end

---The standard category that a label without a full code names: a child of the row above, or of one of its parents.
---@param label string
---@param above unfccc.Category
---@param field "line"|"summary"|"methods" a category that has this already is not meant
---@param needs_mark? boolean
---@return unfccc.Category?
function Tree:near(label, above, field, needs_mark)
  local mark, title = label:match("^(%w%w?%w?%w?)%.%s*(.+)")
  local code = other_titles[labels.key(label)]
  if code then
    return self:get(code)
  end
  local outer = (mark or not needs_mark) and above or nil
  while outer do
    for _, child in ipairs(outer.children) do
      if not (child[field] or child.is_own) and fits(child, mark, title or label) then
        return child
      end
    end
    outer = outer.parent
  end
end

return Tree
