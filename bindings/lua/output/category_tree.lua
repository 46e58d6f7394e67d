-- The categories of two runs that are compared: the shipped ones, and those that either ledger defines.
local categories = require "lua.load.categories"
local core = require "core"
local lists = require "lua.sandbox.lists"

---@class private.CategoryTree
---@field dataset table knows the shipped ones, and the names of their flows
---@field by_code table<string, {code: string, title: string, parent: string?}>
---@field codes string[] in the order of their definition
local Tree = {}
Tree.__index = Tree

---@param context private.Context
---@return private.CategoryTree
function Tree.shipped(context)
  local library = core.library()
  categories.add_shipped(context, library)
  local self = setmetatable({ dataset = core.dataset(library, tostring), by_code = {}, codes = {} }, Tree)
  self.dataset:finish()
  for i, category in ipairs(self.dataset:country(""):balance(0, "net"):categories()) do
    self.codes[i], self.by_code[category.code] = category.code, category
  end
  return self
end

---@param rows table[] the `category` rows of ledgers; the first for a code counts
---@return private.CategoryTree
function Tree:with(rows)
  if not rows[1] then
    return self
  end
  local tree = { dataset = self.dataset, by_code = lists.merge(self.by_code), codes = lists.join(self.codes) }
  for _, row in ipairs(rows) do
    if not tree.by_code[row.category] then
      tree.by_code[row.category] = { code = row.category, title = row.detail, parent = row.reason }
      table.insert(tree.codes, row.category)
    end
  end
  return setmetatable(tree, Tree)
end

---How many steps lead up from one flow or category to another.
---@param inner string
---@param outer string
---@return integer? steps nil if it is not within the other
function Tree:steps_up(inner, outer)
  local code, top, steps = self.dataset:category(inner) or inner, self.dataset:category(outer) or outer, 0
  while code and code ~= top do
    code, steps = (self.by_code[code] or {}).parent, steps + 1
  end
  return code and steps
end

---@return {code: string, title: string, parent: string?}[] each before those below it
function Tree:in_order()
  local children, ordered = {}, {}
  for _, code in ipairs(self.codes) do
    table.insert(lists.table_at(children, self.by_code[code].parent or ""), self.by_code[code])
  end
  ---@param code string
  local function visit(code)
    for _, category in ipairs(children[code] or {}) do
      table.insert(ordered, category)
      visit(category.code)
    end
  end
  visit("")
  return ordered
end

return Tree
