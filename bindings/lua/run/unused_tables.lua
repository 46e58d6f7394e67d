-- What the countries together did with the adjustments' tables, to tell of rows and columns that miss their aim.
local lists = require "lua.sandbox.lists"
local slips = require "lua.load.slips"

---@class private.UnusedTables
---@field list private.UsedTable[]
---@field by_name table<string, private.UsedTable>
---@field first_country table<string, string> by the place of an amount that names no country
local UnusedTables = {}
UnusedTables.__index = UnusedTables

---@return private.UnusedTables
function UnusedTables.new()
  return setmetatable({ list = {}, by_name = {}, first_country = {} }, UnusedTables)
end

---@param context private.Context
---@param outcome private.Outcome
function UnusedTables:add(context, outcome)
  for _, used in ipairs(outcome.tables) do
    local all = self.by_name[used.name]
    if not all then
      all = lists.merge(used)
      self.by_name[used.name], self.list[#self.list + 1] = all, all
    end
    all.is_used = all.is_used or used.is_used
    all.data_columns = lists.merge(all.data_columns, used.data_columns)
    all.read_columns = lists.merge(all.read_columns, used.read_columns)
    for _, place in ipairs(used.amounts_for_all) do
      self.first_country[place] = self.first_country[place] or outcome.country
      if self.first_country[place] ~= outcome.country then
        local text = "this amount has no country, so it counts in every country of the run; add the column"
        context.tell { kind = "amount_repeated", place = place, text = text }
      end
    end
  end
end

---@param plan private.Plan
function UnusedTables:tell(plan)
  local context = plan.context
  for _, used in ipairs(self.list) do
    slips.note_countries(plan, used.unknown_countries)
    if not used.is_used and not plan.inventory.narrowed then
      local text = "no row is for a country and year of this run, so the table changes nothing; check its columns"
      context.tell { kind = "unused_rows", place = used.name, text = text }
    end
    for column in lists.pairs(used.data_columns) do
      if not (used.read_columns[column] or context.usage.whole_tables[used.name]) then
        local text =
          'no adjustment reads the column "%s", so it changes nothing; rename it as the script asks, or remove it'
        context.tell { kind = "column_left_out", place = used.header_place, text = text:format(column) }
      end
    end
  end
end

return UnusedTables
