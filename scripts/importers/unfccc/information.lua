-- What a workbook reports beside its sources, and counts in no total. It is kept for the workbook that --out writes.
local labels = require "./labels"

local information = {}

local wastes = { biomass = "biomass", fossilfuels = "other_fossil" }
local co2_column, category_column = 9, 10 -- of Table 1.A(d), in both layouts

---@param row rc.SheetRow
---@param column? integer
---@return number|string|nil value a number or notation keys
local function value_of(row, column)
  local is_read, value = pcall(row.value, row, column)
  return is_read and value or nil
end

---@param book unfccc.Book
---@param row rc.SheetRow
---@param fields table
local function add(book, row, fields)
  fields.country, fields.year, fields.place = book.country, book.year, row:place()
  book.out:information(fields)
end

---@param book unfccc.Book
---@param line unfccc.Line a fuel's in Table 1.A(d)
function information.reported_under(book, line)
  local co2, category = value_of(line.row, co2_column), line.row[category_column]:match("%S.*")
  if co2 or category then
    add(book, line.row, { item = "reported_under", fuel = line.fuel, co2_kt = co2, category = category })
  end
end

---The waste that is burnt with energy recovery, at the end of Table 1.A(a).
---@param book unfccc.Book
---@param sheet rc.Sheet
---@param at table<string, integer> the column of each measure
---@param first integer the line below the table's last category
function information.waste(book, sheet, at, first)
  for row in at.energy and sheet:rows(first) or next, {} do
    local group = wastes[labels.key(row[at.energy - 1])]
    if group then
      add(book, row, {
        item = "waste",
        fuel = group,
        energy_tj = value_of(row, at.energy),
        co2_kt = value_of(row, at.CO2),
        ch4_kt = value_of(row, at.CH4),
        n2o_kt = value_of(row, at.N2O),
      })
    end
  end
end

return information
