-- The flows and factors of Table 1.A(b), and the non-energy use of Table 1.A(d).
local agreement = require "./agreement"
local check_arithmetic = require "./arithmetic"
local findings = require "./findings"
local information = require "./information"
local rc = require "refcarbon"
local supply_totals = require "./supply_totals"

---A row of Table 1.A(b) that counts. Its cells are numbers, notation keys or nil.
---@class unfccc.Leaf: unfccc.Line
---@field cells table<string, any>
---@field at table<string, integer> the column of each
---@field unit string
---@field basis? rc.Basis
---@field is_given? boolean it has results and no flows
---@field is_implied? boolean its carbon factor comes from its net carbon or its CO2
---@field non_energy? number its TJ in Table 1.A(d)
---@field scale? number TJ in one of its own unit, where that is not known

local flows = { "production", "imports", "exports", "bunkers", "stock_change" }
local bases = { ncv = "net", gcv = "gross" }

---The columns from the fourth on, each with a word of its heading.
local columns = {
  { "unit", "unit" },
  { "production", "production", input = true },
  { "imports", "import", input = true },
  { "exports", "export", input = true },
  { "bunkers", "international", input = true },
  { "stock_change", "stock", input = true },
  { "apparent", "apparent" },
  { "heat_content", "conversion", input = true },
  { "basis", "ncv" },
  { "energy", "apparent" },
  { "carbon_content", "carbon", input = true },
  { "carbon", "carbon" },
  { "excluded", "carbon", input = true },
  { "net", "net" },
  { "fraction_oxidised", "fraction", input = true },
  { "co2", "co2" },
}

---@param value any
---@return boolean
local function is_amount(value)
  return type(value) == "number" and value ~= 0
end

---@param cells table<string, any>
---@return boolean
local function has_flows(cells)
  for _, flow in ipairs(flows) do
    if is_amount(cells[flow]) then
      return true
    end
  end
  return false
end

---@param found unfccc.Table
---@return table<string, integer>
local function locate(found)
  local at = {}
  for i, column in ipairs(columns) do
    local name, word = column[1], column[2]
    at[name] = found.left + 2 + i
    local text = found.header[at[name]]
    if not text:lower():gsub("\u{2082}", "2"):find(word, 1, true) then
      local form = '%s: the heading "%s" lacks the word "%s"; restore the columns of the CRF or CRT layout'
      error(form:format(found.header:place(at[name]), text, word), 0)
    end
  end
  return at
end

---A parent holds the sum of the rows below it, so it counts only where there are none.
---@param lines unfccc.Line[]
---@return unfccc.Line[]
local function leaves_of(lines)
  local leaves = {}
  for i, line in ipairs(lines) do
    if line.role ~= "total" and not (lines[i + 1] and lines[i + 1].parent == line) then
      leaves[#leaves + 1] = line
    end
  end
  return leaves
end

---Gives a row that has no carbon factor the one that leads to its first result: carbon, net carbon or CO2.
---@param leaf unfccc.Leaf
---@return boolean found
local function imply_factors(leaf)
  local cells, at = leaf.cells, setmetatable({}, { __index = leaf.at })
  local excluded, oxidised = tonumber(cells.excluded) or 0, tonumber(cells.fraction_oxidised)
  local carbon, column = cells.carbon, at.carbon
  if not is_amount(carbon) and is_amount(cells.net) then
    carbon, column = cells.net + excluded, at.net
  elseif not is_amount(carbon) and is_amount(cells.co2) and oxidised ~= 0 then
    carbon, column = cells.co2 * 12 / 44 / (oxidised or 1) + excluded, at.co2
  end
  local found = type(cells.carbon_content) ~= "number" and carbon ~= nil
  if found then
    cells.carbon_content, at.carbon_content = carbon / cells.energy * 1000, column
    leaf.is_implied = column ~= at.carbon
  end
  if not oxidised and found and column == at.co2 then
    cells.fraction_oxidised, at.fraction_oxidised = 1, at.co2
  elseif not oxidised and is_amount(cells.net) and cells.co2 then
    cells.fraction_oxidised, at.fraction_oxidised = math.min(cells.co2 / (cells.net * 44 / 12), 1), at.co2
  end
  leaf.at = at
  return found
end

---Turns the results of a row without flows into inputs that give them. A stock change may have either sign.
---@param book unfccc.Book
---@param leaf unfccc.Leaf
local function take_as_given(book, leaf)
  local cells, at = leaf.cells, setmetatable({}, { __index = leaf.at })
  leaf.at, leaf.unit, leaf.is_given = at, "TJ", true
  cells.stock_change, at.stock_change, cells.heat_content = -cells.energy, at.energy, 1
  imply_factors(leaf)
  book:notice(
    "taken_as_given",
    leaf.row:place(at.energy),
    ('"%s" has energy and carbon but no flows, so its %.2f TJ are taken as given, as a draw from stock; \z
      enter its flows to have it computed'):format(leaf.label, cells.energy)
  )
  book:find("not_from_inputs", {
    fuel = leaf.fuel,
    place = leaf.row:place(cells.co2 and at.co2 or at.energy),
    co2_kt = cells.co2,
    text = ("%s has %s and %s, and its flows give nothing."):format(
      leaf.label,
      findings.pair(cells.energy, 0, "TJ"),
      (findings.pair(cells.co2 or "no CO2", 0, "kt CO2"))
    ),
  }, "Enter its production, imports, exports and stock change.")
end

---@param unit string
---@return string? base_unit nil if it is no unit of a fuel
local function measure_of(unit)
  local ok, one = pcall(rc.quantity, 1, unit)
  local base = ok and one:describe().base_unit
  return (base == "TJ" or base == "kt" or base == "thousand m3") and base or nil
end

---The unit is free text, and the conversion factor holds whatever it says.
---@param book unfccc.Book
---@param leaf unfccc.Leaf
local function choose_unit(book, leaf)
  local cells, text = leaf.cells, leaf.unit
  if measure_of(text) then
    return
  elseif not has_flows(cells) then
    leaf.unit = "TJ"
  elseif type(cells.heat_content) == "number" then
    leaf.unit, leaf.scale = "TJ", cells.heat_content
    book:notice(
      "unknown_unit",
      leaf.row:place(leaf.at.unit),
      ('the unit "%s" of %s is not known, so its flows are read as TJ by its conversion factor'):format(
        text,
        leaf.label
      )
    )
  end
end

---Whether a row has results and no carbon factor. For an empty cell, a standard fuel has that of the factor sets.
---@param leaf unfccc.Leaf
---@return boolean
local function lacks_factor(leaf)
  local cells = leaf.cells
  local has_none = type(cells.carbon_content) == "string" or not cells.carbon_content and leaf.role ~= "standard"
  return has_none and is_amount(cells.energy) and (is_amount(cells.carbon) or is_amount(cells.net))
end

---@param book unfccc.Book
---@param leaf unfccc.Leaf
---@param at table<string, integer>
local function read_cells(book, leaf, at)
  local row, cells = leaf.row, {}
  for _, column in ipairs(columns) do
    local name = column[1]
    cells[name] = column.input and book.value(row, at[name]) or book.number(row, at[name])
  end
  leaf.cells, leaf.at, leaf.unit, leaf.basis = cells, at, row[at.unit], bases[rc.key(row[at.basis])]
  if is_amount(cells.energy) and not has_flows(cells) then
    take_as_given(book, leaf)
  elseif lacks_factor(leaf) and imply_factors(leaf) then
    local text = '"%s" has no carbon factor, so the %.2f t C/TJ that its results imply are taken; fill the cell'
    book:notice("empty_factor", row:place(at.carbon_content), text:format(leaf.label, cells.carbon_content))
  end
  choose_unit(book, leaf)
end

---The basis of most of the rows with flows, in each group and in all.
---@param leaves unfccc.Leaf[]
---@return table<string, rc.Basis>
local function usual_bases(leaves)
  local lead, usual = {}, {}
  for _, leaf in ipairs(leaves) do
    for _, group in ipairs(leaf.basis and has_flows(leaf.cells) and { leaf.group, "fossil" } or {}) do
      lead[group] = (lead[group] or 0) + (leaf.basis == "gross" and 1 or -1)
      usual[group] = lead[group] > 0 and "gross" or "net"
    end
  end
  return usual
end

---Hands a cell to out:add or out:factor, with what all the rows of a fuel share.
---@param book unfccc.Book
---@param line unfccc.Line
---@param column integer
---@param row table
local function hand_over(book, line, column, row)
  if row.value == nil then
    return
  elseif line.role ~= "standard" then
    book.out:fuel {
      fuel = line.fuel,
      name = line.name,
      group = line.group,
      kind = line.kind,
      place = line.row:origin(),
    }
  end
  row.country, row.year, row.fuel, row.place = book.country, book.year, line.fuel, line.row:origin(column)
  book:allow_basis(line, row.basis, line.row, column)
  if row.factor then
    book.out:factor(row)
  else
    book.out:add(row)
  end
end

---@param book unfccc.Book
---@param leaf unfccc.Leaf
---@param factor table a row of the factors table, without its value
local function add_factor(book, leaf, factor)
  local column = leaf.at[factor.factor]
  factor.value = leaf.cells[factor.factor]
  hand_over(book, leaf, column, factor)
  if factor.value == nil then
    local text = "the %s of %s is empty, so that of the factor sets is taken; fill the cell"
    book:notice("empty_factor", leaf.row:place(column), text:format(factor.factor, leaf.label))
  end
end

---@param book unfccc.Book
---@param leaf unfccc.Leaf
local function add_leaf(book, leaf)
  local cells, unit, basis = leaf.cells, leaf.unit, leaf.basis
  local is_energy = measure_of(unit) == "TJ"
  local restates = is_energy
    and not leaf.scale
    and cells.heat_content
    and cells.heat_content ~= rc.quantity(1, unit):number "TJ"
  for _, flow in ipairs(flows) do
    local value = cells[flow]
    hand_over(book, leaf, leaf.at[flow], {
      flow = flow,
      value = leaf.scale and is_amount(value) and value * leaf.scale or value,
      unit = unit,
      basis = is_energy and basis or nil,
      detail = leaf.is_given and flow == "stock_change" and "apparent consumption, as given" or nil,
    })
    -- Flow by flow, or it would restate the TJ of Table 1.A(d) and of adjustments too.
    if restates and is_amount(value) then
      add_factor(book, leaf, { factor = "heat_content", flow = flow, unit = "TJ/" .. unit, basis = basis })
    end
  end
  if leaf.role ~= "parent" or has_flows(cells) or is_amount(cells.excluded) then
    local excluded = { flow = "non_energy", value = cells.excluded, unit = "kt C", detail = "carbon excluded" }
    hand_over(book, leaf, leaf.at.excluded, excluded)
  end
  if has_flows(cells) and not is_energy then
    add_factor(book, leaf, { factor = "heat_content", unit = "TJ/" .. unit, basis = basis })
  end
  if has_flows(cells) then
    add_factor(book, leaf, { factor = "carbon_content", unit = "t C/TJ", basis = basis })
    book.has_carbon[leaf.fuel] = true
  end
  if has_flows(cells) or is_amount(cells.excluded) then
    add_factor(book, leaf, { factor = "fraction_oxidised", unit = "fraction" })
  end
end

---Sizes a TJ in a total, whose fuel is not known: the CO2 of crude oil.
local co2_per_tj = 0.0733

---@param book unfccc.Book
---@param lines unfccc.Line[] the rows of Table 1.A(d) that count
---@param column integer that of their energy
---@return table<string, number[]>? energies by group, and "fossil" for all; nil if one is confidential
local function non_energy_by_group(book, lines, column)
  local energies = { fossil = {} }
  for _, line in ipairs(lines) do
    local energy = book.number(line.row, column)
    if line.row[column]:find("C") then
      return nil
    elseif energy and line.group ~= "biomass" then
      energies[line.group] = energies[line.group] or {}
      table.insert(energies[line.group], energy)
      table.insert(energies.fossil, energy)
    end
  end
  return energies
end

---Table 1.A(b) gives the carbon excluded, so the energy of Table 1.A(d) serves the comparison and excludes none.
---@param book unfccc.Book
---@param leaves unfccc.Leaf[]
local function add_non_energy_use(book, leaves)
  local found = book:table("Table1.A(d)", "Fuel type")
  if not found then
    return
  end
  local lines, by_fuel, column = book:lines(found), {}, found.left + 3
  local uses = leaves_of(lines)
  for _, leaf in ipairs(leaves) do
    by_fuel[leaf.fuel] = leaf
  end
  for _, line in ipairs(uses) do
    local leaf, energy = by_fuel[line.fuel] or {}, book.value(line.row, column)
    if is_amount(energy) then
      local basis = leaf.basis or book.bases[line.group] or book.bases.fossil
      hand_over(book, line, column, { flow = "non_energy", value = energy, unit = "TJ", basis = basis })
      hand_over(book, line, column, { factor = "fraction_excluded", flow = "non_energy", value = 0, unit = "fraction" })
      leaf.non_energy = tonumber(energy)
    end
    supply_totals.non_energy_row(book, line, column + 2)
    information.reported_under(book, line)
  end
  book.non_energy = non_energy_by_group(book, uses, column)
  agreement.excluded_carbon(book, found, uses)
  supply_totals.sums(book, lines, uses, {
    { at = column, name = "non-energy use", unit = "TJ", co2_per_unit = co2_per_tj },
    { at = column + 2, name = "carbon excluded", unit = "kt C", co2_per_unit = 44 / 12 },
    { at = column + 3, name = "CO2 excluded", unit = "kt", co2_per_unit = 1 },
  })
end

---@param leaves unfccc.Leaf[]
---@return table<string, number> means t C emitted for each TJ that is not put to non-energy use, by group
local function mean_carbon(leaves)
  local energies, carbon, means = {}, {}, {}
  for _, leaf in ipairs(leaves) do
    local cells, group = leaf.cells, leaf.group
    local content = (tonumber(cells.carbon_content) or 0) * (tonumber(cells.fraction_oxidised) or 0)
    local energy = content > 0 and (cells.energy or 0) - (leaf.non_energy or 0) or 0
    energies[group], carbon[group] = (energies[group] or 0) + energy, (carbon[group] or 0) + energy * content
    means[group] = group ~= "biomass" and energies[group] > 0 and carbon[group] > 0 and carbon[group] / energies[group]
      or nil
  end
  return means
end

---@param book unfccc.Book
---@param out rc.Out
return function(book, out)
  local found = book:table("Table1.A(b)", "Fuel type")
  if not found then
    return
  end
  local at, lines = locate(found), book:lines(found)
  local leaves = leaves_of(lines) --[[@as unfccc.Leaf[] ]]
  for _, leaf in ipairs(leaves) do
    read_cells(book, leaf, at)
    book.has_flows = book.has_flows or has_flows(leaf.cells)
  end
  book.supply, book.leaves, book.at, book.bases = lines, leaves, at, usual_bases(leaves)
  if book.bases.fossil then
    out:basis { country = book.country, year = book.year, basis = book.bases.fossil }
  end
  for _, leaf in ipairs(leaves) do
    leaf.basis = leaf.basis or book.bases[leaf.group] or book.bases.fossil
    add_leaf(book, leaf)
  end
  add_non_energy_use(book, leaves)
  book.mean_carbon = mean_carbon(leaves)
  if check_arithmetic(book, lines, at) then -- a row that is wrong would show again in its totals
    supply_totals.sums(book, lines, leaves, {
      { at = at.energy, name = "apparent consumption", unit = "TJ", co2_per_unit = co2_per_tj },
      { at = at.carbon, name = "carbon", unit = "kt C", co2_per_unit = 44 / 12 },
      { at = at.excluded, name = "carbon excluded", unit = "kt C", co2_per_unit = 44 / 12 },
      { at = at.net, name = "net carbon", unit = "kt C", co2_per_unit = 44 / 12 },
    })
  end
end
