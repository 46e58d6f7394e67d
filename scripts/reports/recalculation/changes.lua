-- What `refcarbon diff` finds, and what its workbook and its page have in common.
local formula = require "../tables/formulas"
local words = require "../lib/words"

---@class recalculation.Change one figure in two runs
---@field name string
---@field gas string
---@field level? string in the Reference Approach, with `id`
---@field id? string
---@field category? string
---@field gwp? number of its gas
---@field old_kt? number
---@field new_kt? number
---@field old_notation? string
---@field new_notation? string
---@field change_kt number
---@field change_pct? number
---@field data_kt? number
---@field factors_kt? number
---@field adjustments_kt? number
---@field incomplete? string the run whose year is: "old", "new" or "both"
---@field is_changed boolean
---@field is_origin? boolean it is no mere sum of other rows
---@field has_other_key? boolean it has no figure in either run, and its parent's keys did not change in the same way
---@field order? integer a category's, in the tree

---@class recalculation.Changes
---@field [integer] recalculation.Change
---@field total? recalculation.Change the fossil total, or the energy sector in CO2e

---@class recalculation.Year
---@field year integer
---@field only? string the run that has it, "old" or "new", if the other does not
---@field reference recalculation.Changes
---@field categories? recalculation.Changes
---@field note? string why it has none

---@class recalculation.Value
---@field value number|string
---@field unit? string
---@field origin? string

---@class recalculation.Input an entry or a factor that differs
---@field name string
---@field part string "data", "factors" or "adjustments"
---@field years? string
---@field old? recalculation.Value
---@field new? recalculation.Value

---@class recalculation.Key a category's notation keys that differ
---@field name string
---@field gases string
---@field years string
---@field old? string
---@field new? string

---@class recalculation.Country
---@field country string
---@field country_name string
---@field old string the run, as the user named it
---@field new string
---@field gwp string
---@field years recalculation.Year[]
---@field inputs recalculation.Input[]
---@field keys recalculation.Key[]
---@field note? string why it has no figures by category

local changes = {}

---The parts of a change, in the order in which they are taken.
changes.parts = {
  { id = "data", field = "data_kt", name = "Data", colour = "#0072B2" },
  { id = "factors", field = "factors_kt", name = "Factors", colour = "#E69F00" },
  { id = "adjustments", field = "adjustments_kt", name = "Adjustments", colour = "#009E73" },
}

changes.order = "From the previous run, the data is replaced first, then the factors, then the adjustments. Where two \z
  kinds of change meet, their joint effect goes to the later. Measured and reported emissions are data."

local runs = { old = "the previous run", new = "the latest run", both = "both runs" }

---What a reader must know before trusting a row.
---@param year recalculation.Year
---@param row? recalculation.Change
---@return string?
function changes.caveat(year, row)
  local incomplete = row and row.incomplete
  if year.only then
    return ("Only in %s%s"):format(runs[year.only], incomplete and ", and incomplete" or "")
  end
  return incomplete and "Incomplete in " .. runs[incomplete]
end

---@param row recalculation.Change
---@return string
function changes.name(row)
  return row.level == "fuel" and words.spelt(row.name) or row.name
end

---@param rows? recalculation.Changes
---@return recalculation.Change[]
function changes.changed(rows)
  local changed = {}
  for _, row in ipairs(rows or {}) do
    if row.is_changed then
      changed[#changed + 1] = row
    end
  end
  return changed
end

---Puts two figures in a row of a sheet, with the formulas for their difference and that in percent.
---@param sheet tables.Sheet
---@param row integer
---@param column integer
---@param change recalculation.Change
---@param style string
---@param scale number
---@return tables.Formula hundredfold the difference times 100
function changes.put(sheet, row, column, change, style, scale)
  local old = sheet:refer(row, column, change.old_kt and change.old_kt * scale or change.old_notation, style)
  local new = sheet:refer(row, column + 1, change.new_kt and change.new_kt * scale or change.new_notation, style)
  old.value, new.value = old.value or "", new.value or "" -- an empty cell counts as a key does
  local hundredfold = formula.times(sheet:refer(row, column + 2, formula.minus(new, old), style), 100)
  local size = formula.number(old)
  size = formula.new(("ABS(%s)"):format(size.text), math.abs(size.value))
  sheet:write(row, column + 3, formula.ratio(hundredfold, size), style == "figure" and "amount" or style)
  return hundredfold
end

return changes
