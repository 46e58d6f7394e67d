-- Reads Table 1 and its background tables into the tree of categories.
--
-- fuels.csv lists the rows of fuel in Tables 1.A(a) and 1.D. A row that `takes` the "group" holds every fuel of its
-- group that has no row beside it. One that takes "own rows" does too, and a country may list its fuels below it.
local Tree = require "./tree"
local find_columns = require "./columns"
local findings = require "./findings"
local information = require "./information"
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

---Each table's sheets, the category that it lies in, and whether it has rows of fuel. The CRF parts Table 1 in two.
local tables = {
  { "Table1.A(a)s1", "Table1.A(a)s2", "Table1.A(a)s3", "Table1.A(a)s4", code = "1.A", has_fuels = true },
  { "Table1.B.1", code = "1.B.1" },
  { "Table1.B.2", code = "1.B.2" },
  { "Table1.C", code = "1.C" },
  { "Table1.D", code = "1.D.1", has_fuels = true },
  { "Table1s1", "Table1s2", whole = "Table1", code = "1", field = "summary" },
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
  local is_read, value = pcall(book.value, row, column)
  if is_read then
    return value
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
      local is_recovered = name:find("^recovered") or label:find("^1%.D%.4")
      value = type(value) == "number" and is_recovered and math.abs(value) or value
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
---@return boolean is_there
local function read_sheet(book, name, list)
  local found, is_absent = book:background(name, "Greenhouse gas source")
  if not found then
    return not is_absent
  end
  local at, first = find_columns(found)
  if not at.CO2 then
    book:unread(found.header:place(), "the headings name no column of CO2 emissions, so the sheet is left out")
    return true
  end
  for row in found.sheet:rows(first) do
    local label = row[found.left]
    if ends_table(label) then
      information.waste(book, found.sheet, at, row.line)
      break
    end
    local read = read_row(book, row, label:find("[%w\128-\255]") and label or "unnamed", at)
    if next(read.cells) or labels.code(label) or labels.key(label) == "memoitems" then
      list[#list + 1] = read
    end
  end
  return true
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

---The kind of fuel that a row is for, unless one of these rows is for it already.
---@param rows unfccc.Row[]
---@param row? unfccc.Row
---@return unfccc.Fuel?
local function new_fuel(rows, row)
  local kind = row and fuels[labels.key(row.label)]
  for _, other in ipairs(rows) do
    if kind and fuels[labels.key(other.label)].fuel == kind.fuel then
      return nil
    end
  end
  return kind
end

---@param total unfccc.Row
---@param parts unfccc.Row[]
---@param measure string
---@return boolean
local function adds_up(total, parts, measure)
  local reported, values = findings.number(total.cells[measure]) or 0, {}
  for i, part in ipairs(parts) do
    values[i] = findings.number(part.cells[measure]) or 0
  end
  return reported ~= 0 and not findings.differs(reported, values)
end

---A country may name a category after a fuel. It then has no implied factor, and is the sum of the fuels below it.
---@param list unfccc.Row[]
---@param i integer
---@return boolean
local function heads_fuels(list, i)
  local row, below = list[i], {}
  if row.cells["implied CO2"] or labels.asks_to_specify(row.label) then
    return false
  end
  while new_fuel(below, list[i + #below + 1]) do
    table.insert(below, list[i + #below + 1])
    if adds_up(row, below, "energy") and adds_up(row, below, "CH4") then
      return true
    end
  end
  return false
end

---A country may name a fuel of its own as the form names a group. It is then the last part of the row above.
---@param parent? unfccc.Row
---@param row unfccc.Row
---@return boolean
local function completes(parent, row)
  if not (parent and parent.own and labels.asks_to_specify(parent.label) and has_figures(row)) then
    return false
  end
  local parts = { row, table.unpack(parent.own) }
  return adds_up(parent, parts, "energy") and adds_up(parent, parts, "CO2")
end

---Below "Other fossil fuels", a free label is a fuel; but one category of the country's own may follow another. A
---category's row has no implied factor, and its fuels begin anew.
---@param category unfccc.Category
---@param row unfccc.Row
---@param following? unfccc.Row
---@return boolean
local function is_own_fuel(category, row, following)
  local last = category.fuels[#category.fuels]
  local may_be_category = category.is_own and not row.cells["implied CO2"] and not new_fuel(category.fuels, following)
  return last ~= nil and last.own ~= nil and not may_be_category
end

---@param parent unfccc.Row
---@param row unfccc.Row
local function add_own_fuel(parent, row)
  local taken = {}
  for _, other in ipairs(parent.own) do
    taken[other.kind.fuel] = true
  end
  local name, id = labels.own_fuel(labels.plain(row.label), parent.kind.name, taken)
  row.kind = { fuel = id, name = name, group = parent.kind.group }
  table.insert(parent.own, row)
end

---@param book unfccc.Book
---@param category unfccc.Category
---@param list unfccc.Row[]
---@param i integer
---@return boolean is_fuel
local function add_fuel(book, category, list, i)
  local row, last = list[i], category.fuels[#category.fuels]
  local kind, is_named_as_fuel = new_fuel(category.fuels, row), fuels[labels.key(row.label)] ~= nil
  local awaits_fuels = last or category.is_named_only and not category.line.cells["implied CO2"]
  if is_named_as_fuel and (category.is_own or category.takes_own) and heads_fuels(list, i) then
    return false
  elseif kind and (kind.takes or not (last and last.own)) and not completes(last, row) then
    row.kind, row.own = kind, kind.takes == "own rows" and {} or nil
    table.insert(category.fuels, row)
  elseif is_own_fuel(category, row, list[i + 1]) then
    add_own_fuel(last, row)
  elseif is_named_as_fuel or awaits_fuels and findings.number(row.cells["implied CO2"]) then
    local text = '"%s" is no row of fuel here, so its figures count only through the totals above it'
    book:unread(row.row:place(), text:format(row.label))
  else
    return false
  end
  return true
end

---A country's own label may begin with any code. The form has a category after its parents.
---@param category? unfccc.Category
---@param field string
---@param listed table<unfccc.Category, true> those whose codes the table has
---@return boolean
local function waits_for_parent(category, field, listed)
  local parent = category and category.parent
  return parent ~= nil and (listed[parent] and not parent[field] or waits_for_parent(parent, field, listed))
end

---The category that a row's label names, if it is not a free one.
---@param tree unfccc.Tree
---@param row unfccc.Row
---@param above unfccc.Category
---@param form table one of `tables`
---@param listed table<unfccc.Category, true>
---@return unfccc.Category?
local function named(tree, row, above, form, listed)
  local field, code, title = form.field or "line", labels.code(row.label)
  local known = code and tree:get(code)
  if known then
    return not (known[field] or waits_for_parent(known, field, listed)) and known or nil
  elseif code then
    return tree:add_own(tree:parent_of(code), labels.plain(title), code)
  end
  local takes_free_labels = form.code == "1.A" or not form.field and (above.is_own or above.title == "Other")
  return tree:near(row.label, above, field, takes_free_labels)
end

---A country's own categories stand side by side, whether or not it gives them codes.
---@param above unfccc.Category
---@return unfccc.Category
local function parent_of_free_row(above)
  local is_sibling = above.is_own and (above.is_named_only or above.parent.takes_own and not above.takes_own)
  return is_sibling and above.parent or above
end

---@param book unfccc.Book
---@param tree unfccc.Tree
---@param form table one of `tables`
---@param list unfccc.Row[]
local function place_rows(book, tree, form, list)
  local above, listed = tree:get(form.code), {}
  for _, row in ipairs(list) do
    listed[tree:get(labels.code(row.label) or "") or listed] = true
  end
  for i, row in ipairs(list) do
    local category = named(tree, row, above, form, listed)
    local is_free = not category and not (form.has_fuels and add_fuel(book, above, list, i))
    if is_free and form.field and has_figures(row) then
      book:unread(row.row:place(), ('"%s" is no row of Table 1, and is left out'):format(row.label))
    elseif is_free and not form.field then
      local parent = parent_of_free_row(above)
      category = tree:add_own(parent, labels.plain(row.label))
      if row.label:find("^%s*N[AO]%s*$") and not has_figures(row) then -- it holds the place of a row, with its fuels
        table.remove(parent.children)
      end
    end
    if category then
      category[form.field or "line"], above = row, category
      category.takes_own = category.takes_own or labels.asks_to_specify(row.label)
    end
  end
end

---@param book unfccc.Book
---@return unfccc.Tree
return function(book)
  local tree, absent, has_rows = Tree.new(), {}, false
  for _, form in ipairs(tables) do
    local list, lacking = {}, {}
    for _, name in ipairs(form.whole and read_sheet(book, form.whole, list) and {} or form) do
      lacking[#lacking + 1] = not read_sheet(book, name, list) and name or nil
    end
    absent[#absent + 1] = #lacking == #form and form.whole or lacking[1] and table.concat(lacking, ", ")
    has_rows = has_rows or list[1] ~= nil
    place_rows(book, tree, form, list)
  end
  if has_rows and absent[1] then
    local text = "these sheets are missing, so their figures count only where a total elsewhere has them: %s"
    book:unread(book.file.name, text:format(table.concat(absent, ", ")))
  end
  return tree
end
