-- Fills a library with the shipped tree of categories, and then with the user's own.
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local paths = require "lua.sandbox.paths"

local categories = {}

---@param context private.Context
---@param library table
function categories.add_shipped(context, library)
  local book = context:read(paths.home .. "/factors/categories.csv")
  local rows, problems = book:open()[1]:records("categories")
  for _, row in ipairs(rows) do
    lists.extend(problems, library:add_category(row, true) or {})
  end
  book:close()
  context:tell_or_raise(problems)
end

---A row may come before its parent's, so each pass takes those whose parent is there by now.
---@param inputs private.Inputs
function categories.add_own(inputs)
  local waiting, errors, is_stuck = inputs.categories, {}, false
  while waiting[1] do
    local rest = {}
    for _, row in ipairs(waiting) do
      if not row.category then
        table.insert(errors, messages.about_row(row, "the row names no category; give its code"))
      elseif is_stuck or not row.parent or inputs.dataset:category(row.parent) then
        lists.extend(errors, inputs.library:add_category(row) or {})
      else
        table.insert(rest, row)
      end
    end
    waiting, is_stuck = rest, #rest == #waiting
  end
  inputs.context:tell_or_raise(lists.sort(errors, messages.by_place))
end

return categories
