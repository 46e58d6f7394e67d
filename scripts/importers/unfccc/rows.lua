-- Reads Table 1 and its background tables into the tree of categories.
--
-- fuels.csv lists the rows of fuel in Tables 1.A(a) and 1.D. A row that `takes` the "group" holds every fuel of its
-- group that has no row beside it. One that takes "own rows" does too, and a country may list its fuels below it.
local Tree = require "./tree"
local find_columns = require "./columns"
local labels = require "./labels"
local rc = require "refcarbon"

---@class unfccc.Cell
---@field value number|string a number or notation keys
---@field row rc.SheetRow
---@field column integer
---@field is_rest? boolean the value is what the cell holds beyond the rows below it

---@class unfccc.Fuel
---@field fuel string
---@field name? string if the factor sets do not have it
---@field group string
---@field takes? "group"|"own rows"

---@class unfccc.Row
---@field label string
---@field row rc.SheetRow
---@field at table<string, integer> the column of each measure
---@field cells table<string, unfccc.Cell> by measure
---@field kind? unfccc.Fuel
---@field own? unfccc.Row[] the country's own fuels below it

---Each table's sheets, the category that it lies in, and whether it has rows of fuel.
local tables = {
  { "Table1.A(a)s1", "Table1.A(a)s2", "Table1.A(a)s3", "Table1.A(a)s4", code = "1.A", has_fuels = true },
  { "Table1.B.1", code = "1.B.1" },
  { "Table1.B.2", code = "1.B.2" },
  { "Table1.C", code = "1.C" },
  { "Table1.D", code = "1.D.1", has_fuels = true },
  { "Table1", "Table1s1", "Table1s2", code = "1", field = "summary" },
}

local texts = { basis = true, description = true, unit = true }
local endings = { "^%(%d+%)", "^note:", "^information item", "^additional information", "^documentation box" }

local fuels = {}
for _, row in ipairs(rc.read("./fuels.csv")) do
  fuels[labels.key(row.label)] = { fuel = row.fuel, name = row.name, group = row.group, takes = row.takes }
end

---@param book unfccc.Book
---@param row rc.SheetRow
---@param column integer
---@return number|string|nil
local function value_of(book, row, column)
  local is_read, value = pcall(row.value, row, column)
  if is_read then
    return value
  elseif row[column]:find("^[%u, ]*FX[%u, ]*$") then -- not estimated, by the flexibility of decision 18/CMA.1
    return "NE"
  end
  local text = '"%s" is no number and no notation key, so the cell counts as empty'
  book:unread(row:place(column), text:format(row[column]))
end

---@param book unfccc.Book
---@param row rc.SheetRow
---@param label string
---@param at table<string, integer>
---@return unfccc.Row
local function read_row(book, row, label, at)
  local cells, names = {}, {}
  for name, column in pairs(at) do
    names[column] = not texts[name] and name or nil
  end
  for column = 1, 26 do
    local name = names[column]
    local value = name and value_of(book, row, column)
    if value then
      -- The CRF gives what is recovered as positive, and the CRT as negative.
      value = type(value) == "number" and name:find("^recovered") and math.abs(value) or value
      cells[name] = { value = value, row = row, column = column }
    end
  end
  return { label = label, row = row, at = at, cells = cells }
end

---@param label string
---@return boolean
local function ends_table(label)
  for _, pattern in ipairs(endings) do
    if label:lower():find(pattern) then
      return true
    end
  end
  return false
end

---@param book unfccc.Book
---@param name string
---@param list unfccc.Row[] takes the sheet's rows
local function read_sheet(book, name, list)
  local found = book:background(name, "Greenhouse gas source")
  if not found then
    return
  end
  local at, first = find_columns(found)
  if not at.CO2 then
    return book:unread(found.header:place(), "the headings name no column of CO2 emissions, so the sheet is left out")
  end
  for row in found.sheet:rows(first) do
    local label = row[found.left]
    if ends_table(label) then
      break
    end
    local read = read_row(book, row, label:find("[%w\128-\255]") and label or "unnamed", at)
    if next(read.cells) or labels.code(label) or labels.key(label) == "memoitems" then
      list[#list + 1] = read
    end
  end
end

---@param row unfccc.Row
---@return boolean
local function has_figures(row)
  for _, cell in pairs(row.cells) do
    if type(cell.value) == "number" and cell.value ~= 0 then
      return true
    end
  end
  return false
end

---The kind of fuel that a row is for, if its category has no row of that kind yet.
---@param category unfccc.Category
---@param row? unfccc.Row
---@return unfccc.Fuel?
local function next_fuel(category, row)
  local kind = row and fuels[labels.key(row.label)]
  for _, other in ipairs(kind and category.fuels or {}) do
    if other.kind.fuel == kind.fuel then
      return nil
    end
  end
  return kind
end

---Below "Other fossil fuels", a free label is a fuel; but one category of the country's own may follow another. A
---category's row has no implied factor, and its fuels begin anew.
---@param category unfccc.Category
---@param row unfccc.Row
---@param following? unfccc.Row
---@return boolean
local function is_own_fuel(category, row, following)
  local last = category.fuels[#category.fuels]
  local may_be_category = category.is_own and not row.cells["implied CO2"] and not next_fuel(category, following)
  return last ~= nil and last.own ~= nil and not may_be_category
end

---@param parent unfccc.Row
---@param row unfccc.Row
local function add_own_fuel(parent, row)
  local prefix, label = parent.kind.name .. ": ", labels.plain(row.label)
  local name = label:sub(1, #prefix) == prefix and label or prefix .. label
  row.kind = { fuel = labels.id(name), name = name, group = parent.kind.group }
  table.insert(parent.own, row)
end

---@param book unfccc.Book
---@param category unfccc.Category
---@param row unfccc.Row
---@param following? unfccc.Row
---@return boolean is_fuel
local function add_fuel(book, category, row, following)
  local kind, last = next_fuel(category, row), category.fuels[#category.fuels]
  if kind and (kind.takes or not (last and last.own)) then
    row.kind, row.own = kind, kind.takes == "own rows" and {} or nil
    table.insert(category.fuels, row)
  elseif is_own_fuel(category, row, following) then
    add_own_fuel(last, row)
  elseif fuels[labels.key(row.label)] or last and type((row.cells["implied CO2"] or {}).value) == "number" then
    local text = '"%s" is no row of fuel here, so its figures count only through the totals above it'
    book:unread(row.row:place(), text:format(row.label))
  else
    return false
  end
  return true
end

---The category that a row's label names, if it is not a free one.
---@param tree unfccc.Tree
---@param row unfccc.Row
---@param above unfccc.Category
---@param form table one of `tables`
---@return unfccc.Category?
local function named(tree, row, above, form)
  local field, code, title = form.field or "line", labels.code(row.label)
  local known = code and tree:get(code)
  if known then
    return not known[field] and known or nil
  elseif code then
    return tree:add_own(tree:parent_of(code), labels.plain(title), code)
  end
  local takes_free_labels = form.code == "1.A" or not form.field and (above.is_own or above.title == "Other")
  return tree:near(row.label, above, field, takes_free_labels)
end

---@param book unfccc.Book
---@param tree unfccc.Tree
---@param form table one of `tables`
local function read_table(book, tree, form)
  local list, above = {}, tree:get(form.code)
  for _, name in ipairs(form) do
    read_sheet(book, name, list)
  end
  for i, row in ipairs(list) do
    local category = named(tree, row, above, form)
    local is_free = not category and not (form.has_fuels and add_fuel(book, above, row, list[i + 1]))
    if is_free and form.field and has_figures(row) then
      book:unread(row.row:place(), ('"%s" is no row of Table 1, and is left out'):format(row.label))
    elseif is_free and not form.field then
      local parent = above.is_named_only and above.parent or above --[[@as unfccc.Category]]
      category = tree:add_own(parent, labels.plain(row.label))
      if row.label:find("^%s*N[AO]%s*$") and not has_figures(row) then -- it holds the place of a row, with its fuels
        table.remove(parent.children)
      end
    end
    if category then
      category[form.field or "line"], above = row, category
    end
  end
end

---@param book unfccc.Book
---@return unfccc.Tree
return function(book)
  local tree = Tree.new()
  for _, form in ipairs(tables) do
    read_table(book, tree, form)
  end
  return tree
end
