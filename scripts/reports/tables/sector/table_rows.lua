-- Fills the rows of the sector's tables: sums, notation keys and implied factors.
local Sheet = require "../sheet"
local formula = require "../formulas"
local sums = require "./sums"

---What the sheets of one year share.
---@class tables.Sector
---@field result rc.Result
---@field context rc.Context
---@field cells tables.Graph
---@field tree table<string|integer, tables.Category>
---@field stated tables.Stated
---@field has_statements boolean
---@field statements rc.Statement[]
---@field gaps rc.Gap[]
---@field potentials table<string, tables.Formula> of CH4 and N2O
---@field recovered table<string, true> the gases of which any is

---A row of a table.
---@class tables.Row: tables.Figures
---@field sheet tables.Sheet
---@field row integer
---@field category tables.Category
---@field fuel? string a fuel or a group, in a row of fuel
---@field activity? string the one that it shows, of those on its category
---@field has_rows_below? boolean in Table 1
---@field is_total? boolean it is shown in bold
---@field is_undivided? boolean a row above it has amounts of its own, some of which may be this one's
---@field shown table<string, number|string|nil> by measure, with the keys that the inventory states

local rows = {}

local type, letters = type, Sheet.letters
local gas_of = { ["any CO2"] = "CO2" }
for gas in ("CO2 CH4 N2O NOx CO NMVOC SO2"):gmatch("%S+") do
  gas_of[gas] = gas
end
local is_large = { energy = true, CO2 = true, ["any CO2"] = true, ["recovered CO2"] = true, CO2e = true }

---@param row tables.Row
---@param measure? string
---@return string
function rows.style(row, measure)
  if measure and not is_large[measure] then
    return row.is_total and "small_total" or "factor"
  end
  return row.is_total and "total" or "amount"
end

---A table that did not add up to the run's own total would be a wrong number in an official report.
---@param row tables.Row
---@param total rc.EmissionRow
---@param value any
local function check(row, total, value)
  local wanted, got = total.emissions_kt or 0, type(value) == "number" and value or 0
  if math.abs(got - wanted) > 1e-9 * math.abs(wanted) + 1e-7 then
    local text = "%s would show %s kt %s in %s, where the run has %s; this is a fault in refcarbon, so please report it"
    error(text:format(row.sheet.described.name, got, total.gas, total.category, wanted), 0)
  end
end

---What the inventory says of a cell with no data. Where a row has other figures, its source does occur, so only a
---statement about that gas will do. Nor is a row without data if its amounts may be in a row above it.
---@param self tables.Sector
---@param row tables.Row
---@param measure? string
---@return string? key
function rows.stated(self, row, measure)
  local gas, code = gas_of[measure], row.category.code
  if not self.has_statements then
    return nil
  elseif not row.has_figures then
    return self.stated(code, row.fuel, gas, row.is_undivided and "statements" or nil)
  elseif gas then
    return self.stated(code, row.fuel, gas, "gas")
  end
  return measure and measure:find("^recovered") and self.stated() or nil
end

---The keys of a row that has no figure: those in its data, and those that the rows below it show.
---@param self tables.Sector
---@param row tables.Row
---@param measure string
---@param parts tables.Figures[]
---@param keys? string
---@return string?
local function with_keys_below(self, row, measure, parts, keys)
  local all = { keys }
  for _, part in ipairs(self.has_statements and not (row.has_figures or row.is_undivided) and parts or {}) do
    local shown = part.shown and (part.shown[measure] or measure == "CO2" and part.shown["any CO2"])
    all[#all + 1] = type(shown) == "string" and shown ~= all[#all] and shown or nil
  end
  return all[2] and formula.keys(all) or all[1]
end

---Writes the sum of a row's parts.
---@param self tables.Sector
---@param row tables.Row
---@param measure string
---@param parts? tables.Figures[] in place of its own
function rows.put(self, row, measure, parts)
  local value, text, total = nil, nil, not row.fuel and row.category.totals[measure]
  parts = parts or row.parts --[[@as tables.Figures[] ]]
  if parts[1] then
    value, text = sums(self.cells, row.sheet, parts, measure)
  end
  if total then
    check(row, total, value)
  end
  if total and not text then -- a zero with no cells behind it is what biomass leaves of the CO2
    value = not total.emissions_kt and total.notation or value or row.category.code:find("^1%.A") and 0 or nil
  end
  local shown = type(value) == "number" and value or with_keys_below(self, row, measure, parts, value --[[@as string?]])
  shown = shown or rows.stated(self, row, measure)
  row.values[measure], row.shown[measure] = value, shown
  if shown then
    row.sheet:set(row.row, row.columns[measure], shown, rows.style(row, measure), text)
  end
end

---Writes the emission, before anything is recovered, for each unit of activity.
---@param self tables.Sector
---@param row tables.Row
---@param column integer
---@param measure string
---@param amount number|string|nil
---@param address string the amount's
---@param times? integer
function rows.put_implied(self, row, column, measure, amount, address, times)
  local emitted, style = row.shown[measure], row.is_total and "small_total" or "factor"
  if type(emitted) ~= "number" or type(amount) ~= "number" then
    local key = type(emitted) == "string" and emitted or emitted and type(amount) == "string" and amount
    if key then
      row.sheet:set(row.row, column, key, style)
    end
    return
  end
  local text, recovery = letters(row.columns[measure]) .. row.row, "recovered " .. gas_of[measure]
  if type(row.values[recovery]) == "number" then
    text, emitted =
      "(" .. text .. "-" .. letters(row.columns[recovery]) .. row.row .. ")", emitted - row.values[recovery]
  elseif self.recovered[gas_of[measure]] then
    local recovered, cells = sums(self.cells, row.sheet, row.parts, recovery)
    if cells then
      text, emitted = "(" .. text .. "-" .. cells .. ")", emitted - recovered
    end
  end
  text = "IF(ROUND(" .. address .. ',9)=0,"NA",' .. text .. (times and "*" .. times or "") .. "/" .. address .. ")"
  row.sheet:set(row.row, column, formula.is_zero(amount) and "NA" or emitted * (times or 1) / amount, style, text)
end

---A row that is not in a table yet.
---@param category tables.Category
---@param parts? tables.Figures[]
---@return tables.Row
function rows.new(category, parts)
  return {
    category = category,
    parts = parts or {},
    columns = {},
    values = {},
    shown = {},
    is_undivided = category.is_undivided,
  }
end

---Gives a row its place below the others. Its cells are shaded until something is put in them.
---@param row tables.Row
---@param sheet tables.Sheet
---@param columns table<string, integer>
---@param label string
---@param indent integer
function rows.place(row, sheet, columns, label, indent)
  row.sheet, row.columns = sheet, columns
  row.row = sheet:labelled(label, row.is_total and "section" or "wrapped", indent)
end

---@param row tables.Figures
---@param measure string
---@return tables.Formula? reference if the cell holds a number, or keys from the data
function rows.reference(row, measure)
  local value = row.columns[measure] and row.values[measure]
  return value and formula.new(row.sheet.prefix .. letters(row.columns[measure]) .. row.row, value) or nil
end

return rows
