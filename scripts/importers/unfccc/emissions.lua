-- Hands on the sources of the sector's tables: each amount, each gas as the workbook gives it, and each key.
local Tree = require "./tree"
local findings = require "./findings"
local labels = require "./labels"
local rc = require "refcarbon"
local reasons = require "./reasons"
local sources = require "./sources" --[[@as unfccc.sources]]

local number = findings.number
local greenhouse = { CO2 = true, CH4 = true, N2O = true }

---@class unfccc.Sector
---@field book unfccc.Book
---@field tree unfccc.Tree
---@field reasons unfccc.Reason[]
---@field basis? rc.Basis that of the rows that state none
---@field has_bunkers? boolean some have been handed on, so that those of Table 1.A(b) do not count in 1.D.1

---@param line unfccc.Row
---@return rc.Basis?
local function basis_of(line)
  local text = line.at.basis and line.row[line.at.basis]:upper() or ""
  local is_net, is_gross = text:find("NCV"), text:find("GCV")
  return is_net and not is_gross and "net" or is_gross and not is_net and "gross" or nil
end

---@param list unfccc.Source[]
---@return rc.Basis? basis that of most of the energy
local function usual_basis(list)
  local lead = 0
  for _, source in ipairs(list) do
    lead = lead + (({ net = 1, gross = -1 })[basis_of(source.line)] or 0) * (number(source.cells.energy) or 0)
  end
  return lead > 0 and "net" or lead < 0 and "gross" or nil
end

---The fields that every row of a source has.
---@param self unfccc.Sector
---@param source unfccc.Source
---@param cell unfccc.Cell
---@param fields table
---@return table fields
local function placed(self, source, cell, fields)
  fields.country, fields.year, fields.category = self.book.country, self.book.year, source.category.code
  fields.place = cell.row:origin(cell.column)
  return fields
end

---A row with a detail is never taken for the sum of others. The detail is not the cell's address, since diff matches
---rows by it, and rows move between submissions.
---@param cell unfccc.Cell
---@return string
local function detail_of(cell)
  return cell.is_rest and "beyond the rows below it" or "as reported"
end

---@param category? unfccc.Category
---@param gas string
---@return string?
local function method_of(category, gas)
  if category and not category.methods then
    return method_of(category.parent, gas)
  end
  return category and category.methods[gas]
end

---@param source unfccc.Source
---@return boolean
local function is_bunkers(source)
  return source.category.code:find("^1%.D%.1") ~= nil
end

---The unit is free text. One that we do not know, or that has two readings, is a count of it.
---@param text string
---@return string unit
---@return string? word what is counted
local function unit_of(text)
  local spaced = text:gsub("^(10%^%d+)(%a)", "%1 %2"):gsub("^gg$", "Gg")
  local is_known, one = pcall(rc.quantity, 1, spaced)
  local base = is_known and one:describe().base_unit
  if base == "TJ" or base == "kt" or base == "thousand m3" or base == "km" then
    return spaced
  end
  return "count", not (text:lower():find("^number") or text:lower() == "count" or text:find("^N[AO]$")) and text or nil
end

---The activity of a row in Table 1.B.1, 1.B.2 or 1.C; or the consumption of a category that names no fuels.
---@param source unfccc.Source
---@return unfccc.Cell? cell
---@return string? name
---@return string? unit
local function activity_of(source)
  local line, code = source.line, source.category.code
  local cell = Tree.activity(source.category)
  if line.at.energy then
    return source.cells.energy, "fuel consumption", "TJ"
  elseif not cell then
    return nil
  elseif line.at.unit then
    local unit, word = unit_of(line.row[line.at.unit])
    local name = labels.plain(line.row[line.at.description or line.at.unit]):gsub("^[Rr]eported ", "")
    return cell, ("%s %s"):format(name:find("%a") and name or "activity", word or ""), unit
  elseif code == "1.B.1.a.i.3" then
    return cell, "mines", "count"
  elseif code:find("^1%.C") then
    return cell, "carbon dioxide", "kt"
  end
  return cell, code == "1.B.1.a.i.4" and "methane flared" or "fuel produced", "Mt"
end

---The prefix of its id keeps the factor sets, which may have an activity of that name, from applying.
---@param self unfccc.Sector
---@param source unfccc.Source
---@return string? activity its id
local function add_activity(self, source)
  local cell, name, unit = activity_of(source)
  local has_figures = number(source.cells.CO2) or number(source.cells.CH4) or number(source.cells.N2O)
  local id, is_confidential = name and labels.id("reported " .. name), cell and tostring(cell.value):find("C")
  local has_amount = number(cell) and not source.line.at.energy and source.is_lowest
  if is_bunkers(source) and source.cells.CO2 and not self.has_bunkers then
    local co2 = source.cells.CO2
    cell = cell or { value = number(co2) and "NE" or co2.value, row = co2.row, column = co2.column }
    id, unit, self.has_bunkers = "bunkers_burnt", "TJ", true
  elseif not (cell and (has_figures or is_confidential or has_amount)) then
    return nil
  end
  local fields = { activity = id, value = cell.value, unit = unit, detail = detail_of(cell) }
  self.book.out:activity(placed(self, source, cell, fields))
  return id
end

---@param self unfccc.Sector
---@param source unfccc.Source
local function define_fuel(self, source)
  local kind = source.kind --[[@as unfccc.Fuel]]
  if kind.name then
    local place = source.line.row:origin()
    self.book.out:fuel { fuel = kind.fuel, name = kind.name, group = kind.group, kind = "primary", place = place }
  end
end

---@param self unfccc.Sector
---@param source unfccc.Source
local function add_fuel(self, source)
  local cell, book = source.cells.energy, self.book
  define_fuel(self, source)
  if not cell then
    return
  end
  local row = { value = cell.value, unit = "TJ", basis = basis_of(source.line) or self.basis }
  placed(self, source, cell, row).detail = detail_of(cell)
  book:allow_basis(source.kind, row.basis, source.line.row, source.line.at.basis)
  if is_bunkers(source) then
    row.activity, row.technology, self.has_bunkers = "bunkers_burnt", source.kind.fuel, true
    book.out:activity(row)
  else
    row.fuel, row.flow, row.category = source.kind.fuel, row.category, nil
    book.out:add(row)
    local is_compared = (number(cell) or 0) ~= 0 and source.kind.group ~= "biomass"
    for _, group in ipairs(is_compared and { source.kind.group, "fossil" } or {}) do
      book.burnt_bases[group] = row.basis ~= book.bases.fossil and row.basis or book.burnt_bases[group] or row.basis
    end
  end
end

---Each NE and IE, with what Table 9 says of it.
---@param self unfccc.Sector
---@param source unfccc.Source
---@param gas string
---@param activity? string
local function explain_keys(self, source, gas, activity)
  local cell = source.cells[gas]
  for key in (type(cell.value) == "string" and greenhouse[gas] and cell.value or ""):gmatch("[NI]E") do
    local entry = reasons.find(self.reasons, source, key, gas) or {}
    self.book.out:notation(placed(self, source, cell, {
      key = key,
      fuel = source.kind and source.kind.fuel,
      activity = activity,
      gas = gas,
      reason = entry.reason or cell.row[cell.column]:upper():find("FX") and "flexibility is applied (FX)" or nil,
      included_in = entry.included_in,
    }))
  end
end

---No factor may fill a cell that the workbook leaves empty beside an amount. In 1.B the form shades some cells: most
---of those for N2O, and the CO2 of charcoal.
---@param source unfccc.Source
---@param gas string
---@param activity? string
---@return unfccc.Cell?
local function empty_cell(source, gas, activity)
  local line, energy = source.line, source.cells.energy
  local cell = { value = "NE", row = line.row, column = line.at[gas] or line.at.CO2 }
  if greenhouse[gas] and source.kind and energy then
    cell.is_rest = line.cells[gas] ~= nil
    cell.value = cell.is_rest and 0 or number(energy) and energy.value ~= 0 and "NE" or energy.value
    return cell
  end
  local is_shaded = gas == "N2O" or not line.at[gas] or gas == "CO2" and source.category.code == "1.B.1.b.i"
  local has_amount = activity and source.is_lowest and number(Tree.activity(source.category))
  return has_amount and not is_shaded and cell or nil
end

---The workbook's emissions are net, so what is recovered is first added, and then taken off as a row of its own.
---@param self unfccc.Sector
---@param source unfccc.Source
---@param gas string
---@param activity? string
local function add_gas(self, source, gas, activity)
  local recovered = source.cells["recovered " .. gas]
  ---@param cell unfccc.Cell
  ---@param kind? string
  local function add(cell, kind)
    self.book.out:measured(placed(self, source, cell, {
      gas = gas,
      value = cell.value,
      unit = "kt",
      fuel = source.kind and source.kind.fuel,
      activity = not kind and activity or nil,
      kind = kind,
      method = method_of(source.category, gas),
      detail = cell == recovered and "recovered" or detail_of(cell),
    }))
  end
  local cell = source.cells[gas] or empty_cell(source, gas, activity)
  if cell then
    add(cell)
  end
  if source.cells[gas] then
    explain_keys(self, source, gas, activity)
  end
  if (number(recovered) or 0) ~= 0 then
    add(recovered)
    add(recovered, "recovered")
  end
end

---A row of fuel in which nothing occurs is a statement, and no source. "Other liquid fuels" is only what the rows
---beside it leave of their group, so it speaks for the group only if they are all void too.
---@param self unfccc.Sector
---@param void unfccc.Source[]
---@param list unfccc.Source[]
local function add_statements(self, void, list)
  local has_source = {}
  for _, source in ipairs(list) do
    local category = source.kind and source.category
    while category do
      has_source[category.code .. " " .. source.kind.group], category = true, category.parent
    end
  end
  for _, source in ipairs(void) do
    local cell, kind = source.cells.CO2 or source.cells.energy, source.kind --[[@as unfccc.Fuel]]
    local is_whole_group = kind.takes and not has_source[source.category.code .. " " .. kind.group]
    if cell and not is_whole_group then
      define_fuel(self, source)
    end
    if cell then
      local fuel = is_whole_group and kind.group or kind.fuel
      self.book.out:notation(placed(self, source, cell, { key = cell.value, fuel = fuel }))
    end
  end
end

---`reconcile` values each fuel at one carbon content. A row such as "Solid fuels" gets the mean of its group in Table
---1.A(b), so that the gap parts into energy and factors; or else the mean of its sources. No emission rests on it.
---@param self unfccc.Sector
---@param list unfccc.Source[]
local function add_carbon_contents(self, list)
  local by_fuel, book = {}, self.book
  for _, source in ipairs(list) do
    local fuel = source.kind and source.kind.name and source.kind.fuel
    if fuel and not book.has_carbon[fuel] and (number(source.cells.energy) or 0) ~= 0 then
      by_fuel[#by_fuel + 1] = not by_fuel[fuel] and fuel or nil
      by_fuel[fuel] = by_fuel[fuel] or {}
      table.insert(by_fuel[fuel], source)
    end
  end
  for _, fuel in ipairs(by_fuel) do
    local own = by_fuel[fuel]
    local co2 = (sources.sum(own, "CO2") or 0) + (sources.sum(own, "recovered CO2") or 0)
    local energy, group = sources.sum(own, "energy"), own[1].kind.group
    local mean = own[1].kind.takes and book.mean_carbon[group]
    local basis = mean and book.bases[group] or basis_of(own[1].line) or self.basis
    book:allow_basis(own[1].kind, basis, own[1].line.row)
    book.out:factor {
      country = book.country,
      year = book.year,
      fuel = fuel,
      factor = "carbon_content",
      value = mean or co2 > 0 and energy > 0 and co2 * 12 / 44 / energy * 1000 or "NE",
      unit = "t C/TJ",
      basis = basis,
      place = own[1].line.row:origin(),
      source = mean and "the mean of its group in Table 1.A(b)" or "the mean of its rows in the workbook",
    }
  end
end

---@param book unfccc.Book
---@param tree unfccc.Tree
---@return unfccc.Source[]
return function(book, tree)
  local self, void = { book = book, tree = tree, reasons = reasons.read(book, tree) }, {}
  local list = sources.all(tree, void)
  self.basis = usual_basis(list) or book.bases.fossil
  if self.basis and not book.bases.fossil then
    book.bases.fossil = self.basis
    book.out:basis { country = book.country, year = book.year, basis = self.basis }
  end
  for _, category in ipairs(Tree.below(tree:get("1"))) do
    if category.is_own then
      local row = { category = category.code, title = category.title, parent = category.parent.code }
      row.place = (category.line or category.summary).row:origin()
      book.out:category(row)
    end
  end
  for _, source in ipairs(list) do
    local activity = not source.kind and add_activity(self, source) or nil
    if source.kind then
      add_fuel(self, source)
    end
    for _, gas in ipairs(sources.gases) do
      add_gas(self, source, gas, greenhouse[gas] and activity or nil)
    end
  end
  add_carbon_contents(self, list)
  add_statements(self, void, list)
  return list
end
