-- The calls of a balance for categories, activities and measured gases.
local core = require "core"
local lists = require "lua.sandbox.lists"
local quantity = require "lua.api.quantity"
local strict = require "lua.sandbox.strict"

local name, some_name, amount_type = "string|table", "string|table?", "quantity|string|number"
local shapes = {
  add_activity = { category = name, activity = "string", amount = amount_type, reason = "string" },
  emit = { category = name, gas = "string", amount = amount_type, reason = "string", fuel = some_name },
  define_category = { code = "string", title = "string", parent = some_name },
  activities = { category = some_name, activity = "string?", technology = "string?" },
  measured = { category = some_name, gas = "string?" },
  activity_factor = { category = name, activity = "string", factor = "string", technology = "string?" },
  activity_factors = { category = name, activity = "string?" },
}
shapes.add_activity = lists.merge(shapes.add_activity, { technology = "string?", filled = "string?" })
shapes.emit = lists.merge(shapes.emit, { activity = "string?", kind = "string?", method = "string?" })
shapes.emit.filled = "string?"

local kinds = { "measured", "recovered" }
local as_category =
  strict.record("a category", { "code", "title", "parent", "depth", "flow", "memo", "fugitive", "is_own", "place" })
local record_fields = { "kind", "category", "activity", "technology", "fuel", "gas", "method", "amount", "detail" }
local as_record = strict.record(
  "a row",
  lists.join(record_fields, { "reason", "adjustment", "step", "filled", "place", "file", "sheet", "line" })
)

---@param wanted? string
---@param given? string
---@return boolean
local function fits(wanted, given)
  return not wanted or core.normalise(wanted) == core.normalise(given or "")
end

---@param categories table[] in the order of their definition
---@return table[] each before those below it
local function in_tree_order(categories)
  local children, ordered = {}, {}
  for _, category in ipairs(categories) do
    table.insert(lists.table_at(children, category.parent or ""), category)
  end
  ---@param code string
  local function visit(code)
    for _, category in ipairs(children[code] or {}) do
      table.insert(ordered, as_category(category))
      visit(category.code)
    end
  end
  visit("")
  return ordered
end

---Notes each row of a table by what tells it from the others. Measured rows may be alike, and are then numbered.
---@param year private.Year
---@param rows table[]
local function note_rows(year, rows)
  local counts = {}
  for _, row in ipairs(rows) do
    if row.step == 0 and row.kind == "activity" then
      year:note_term(row.amount, row.kind, row.category, row.activity, row.detail, row.technology)
    elseif row.step == 0 then
      local subject = row.fuel or row.activity
      local key = ("%s %s %s %s %s"):format(row.kind, row.category, row.gas, subject, row.detail)
      counts[key] = (counts[key] or 0) + 1
      local number = counts[key] > 1 and counts[key] or nil
      year:note_term(row.amount, row.kind, row.category, row.gas, row.detail, subject, number)
    end
  end
end

---@param Balance table the methods of a balance, which gains these
---@param check_change fun(self: private.Year, given: any, method: string, shape: table)
---@param name_of fun(what: string, value: any): string
return function(Balance, check_change, name_of)
  ---@param self private.Year
  ---@param category any
  ---@return table
  function Balance.category(self, category)
    return as_category(self:ask("category", name_of("category", category)))
  end

  ---@param self private.Year
  ---@return table[]
  function Balance.categories(self)
    return in_tree_order(self.raw:categories())
  end

  ---@param self private.Year
  ---@param given table
  function Balance.define_category(self, given)
    check_change(self, given, "define_category", shapes.define_category)
    local parent = given.parent and name_of("category", given.parent)
    self:ask("define_category", { category = given.code, title = given.title, parent = parent })
  end

  ---@param self private.Year
  ---@param given table
  ---@param spelt table the fields that stand for those given
  local function add_record(self, given, spelt)
    local row = lists.merge(given, spelt, { category = name_of("category", given.category) })
    local amount = quantity.new(self.owner.context, given.amount)
    self:ask("add_record", row, amount)
    self:expect_factors(row, amount)
    self:count_change(given.filled)
  end

  ---@param self private.Year
  ---@param given table
  function Balance.add_activity(self, given)
    check_change(self, given, "add_activity", shapes.add_activity)
    add_record(self, given, { kind = "activity" })
  end

  ---@param self private.Year
  ---@param given table
  function Balance.emit(self, given)
    check_change(self, given, "emit", shapes.emit)
    add_record(self, given, {
      kind = strict.choose("kind", given.kind or "measured", kinds),
      gas = strict.choose("gas", given.gas, core.gases),
      method = given.method and strict.choose("method", given.method, core.tiers),
      fuel = given.fuel and name_of("fuel", given.fuel),
    })
  end

  for _, method in ipairs { "activities", "measured" } do
    ---@param self private.Year
    ---@param filter? table
    ---@return table[]
    Balance[method] = function(self, filter)
      filter = strict.fields(filter or {}, shapes[method], "balance:" .. method)
      local rows, gas = {}, filter.gas and strict.choose("gas", filter.gas, core.gases)
      for _, row in ipairs(self:ask("records", filter.category and name_of("category", filter.category))) do
        local is_of_kind = (row.kind == "activity") == (method == "activities") and row.gas == (gas or row.gas)
        if is_of_kind and fits(filter.activity, row.activity) and fits(filter.technology, row.technology) then
          row.adjustment, row.filled, row.serial = self.history.steps[row.step], self:filled_by(row.serial), nil
          table.insert(rows, as_record(row))
        end
      end
      note_rows(self, (self.reader or self).is_open and rows or {})
      return rows
    end
  end

  ---@param self private.Year
  ---@param given any
  ---@param method string
  ---@return any answer
  ---@return table query as the engine took it
  local function ask_of_activity(self, given, method)
    local query = lists.merge(strict.fields(given, shapes[method], "balance:" .. method))
    query.category = Balance.category(self, given.category).code
    query.factor = given.factor and strict.choose("factor", given.factor, core.activity_factors)
    self:need_factors(query.category)
    return self:ask(method, query), query
  end

  ---@param self private.Year
  ---@param given any
  ---@return rc.Quantity?
  function Balance.activity_factor(self, given)
    local factor, query = ask_of_activity(self, given, "activity_factor")
    return factor
      and self:note_term(factor, "activity_factor", query.category, query.activity, query.factor, query.technology)
  end

  ---@param self private.Year
  ---@param given any
  ---@return table[]
  function Balance.activity_factors(self, given)
    local rows = {}
    for _, row in ipairs((ask_of_activity(self, given, "activity_factors"))) do
      table.insert(rows, 1, lists.merge(row)) -- the engine has the latest first
      rows[1].serial = nil
    end
    return rows
  end
end
