-- One year's sources, as the checks of the sector look at them.
local common = require "../lib/common"
local potentials = require "refcarbon.reports.lib.potentials"
local words = require "refcarbon.reports.lib.words"

---A fuel, activity or measured figure in its category.
---@class review.Source
---@field key string the same in every year
---@field first rc.EmissionRow
---@field gases table<string, rc.EmissionRow>

---@class review.Implied
---@field value number in `unit`
---@field unit string
---@field kt_per_unit number the emission that one `unit` of the factor comes to

---@class review.Year
---@field replaced table<rc.EmissionRow, number> the TJ of other sources that a measured figure is for
---@field half_confidential rc.EmissionRow[] the fuels with a figure for their amount or emission, and C for the other
---@field result rc.Result
---@field rows rc.EmissionRow[]
---@field sources review.Source[]
---@field by_key table<string, review.Source>
---@field total_kt number the sector's CO2 equivalent
---@field findings rc.Finding[]
---@field is_bare boolean an energy balance and no more, whose sectoral figures have the gaps of the defaults
---@field told table<string, true> the sources and gases whose NE has a finding already
local Year = {}
Year.__index = Year

Year.gases = { "CO2", "CH4", "N2O" }
Year.potentials = potentials.by_gas

---The cell or row of a quantity's first input.
---@param q? rc.Quantity
---@return string?
function Year.place(q)
  local node = q and q:describe()
  while node and node.left do
    node = node.left:describe()
  end
  return node and node.place
end

---A measured figure replaces those of its fuel in and below its category, so their amounts are behind it.
---@param self review.Year
---@param row rc.EmissionRow one that was replaced
local function add_replaced(self, row)
  local code = row.category
  while code do
    local source = self.by_key[("%s %s nil"):format(code, row.id)]
    local measured = source and source.gases[row.gas]
    if measured and measured.emissions_kt then
      self.replaced[measured] = (self.replaced[measured] or 0) + row.activity
      return
    end
    code = self.result.balance:category(code).parent
  end
end

---@param row rc.EmissionRow
---@return boolean
local function is_half_confidential(row)
  if row.activity then
    return not row.emissions_kt and (row.notation or ""):find("C") ~= nil
  end
  return row.emissions_kt ~= nil and row.amount ~= nil and (row.amount:describe().keys or ""):find("C") ~= nil
end

---@param result rc.Result
---@param findings rc.Finding[] takes what is found
---@return review.Year? year nil if its emissions cannot be computed, which the check of the gap tells
function Year.of(result, findings)
  local is_computed, rows = pcall(result.emissions, result, { level = { "total", "source" } })
  if not (is_computed and rows) then
    return nil
  end
  local self = { result = result, rows = rows, sources = {}, by_key = {}, total_kt = 0, findings = findings }
  self.is_bare = not (result.no_data or result:statements()[1] or common.goes_beyond_the_balance(result.balance))
  for _, row in ipairs(rows) do
    if row.level == "source" and Year.potentials[row.gas] and row.kind ~= "recovered" and row.kind ~= "memo" then
      local key = ("%s %s %s"):format(row.category, row.id, row.technology)
      if not self.by_key[key] then
        self.by_key[key] = { key = key, first = row, gases = {} }
        table.insert(self.sources, self.by_key[key])
      end
      self.by_key[key].gases[row.gas] = row
    elseif row.level == "total" and row.category == "1" and row.gas == "CO2e" then
      self.total_kt = row.emissions_kt or 0
    end
  end
  self.told, self.replaced, self.half_confidential = {}, {}, {}
  for _, row in ipairs(rows) do
    if row.level == "source" and row.fuel and is_half_confidential(row) then
      table.insert(self.half_confidential, row)
    end
    local is_elsewhere = row.notation == "IE" and row.level == "source" and row.fuel and row.activity
    if is_elsewhere and not Year.place(row.emissions) then -- one that the data gives has a place
      add_replaced(self, row)
    end
  end
  return setmetatable(self, Year)
end

---@param co2e_kt number
---@return boolean
function Year:is_significant(co2e_kt)
  return common.is_significant_in(self.total_kt, co2e_kt)
end

---@param code? string
---@param outer string
---@return boolean
function Year:lies_in(code, outer)
  return code ~= nil and (code == outer or self:lies_in(self.result.balance:category(code).parent, outer))
end

---Where only the amount or only the emission of a fuel is confidential, the row above holds the one without the other.
---@param self review.Year
---@param row rc.EmissionRow
---@return boolean
local function holds_half_a_source(self, row)
  for _, other in ipairs(self.half_confidential) do
    local is_alike = other ~= row and other.gas == row.gas and other.group == row.group
    local is_below = other.category ~= row.category or other.id:find(row.id .. "_", 1, true) == 1
    if is_alike and is_below and self:lies_in(other.category, row.category) then
      return true
    end
  end
  return false
end

---A source's emission over its amount.
---@param row? rc.EmissionRow
---@return review.Implied? implied nil unless both are above zero
function Year:implied(row)
  local amount = row and (row.activity or 0) + (self.replaced[row] or 0) or 0
  if not (row and amount > 0 and (row.emissions_kt or 0) > 0) or holds_half_a_source(self, row) then
    return nil
  end
  local is_tonnes = row.fuel and row.gas == "CO2"
  local per_unit = amount / (is_tonnes and 1e3 or 1e6)
  local unit = (is_tonnes and "t/" or "kg/") .. (row.activity_unit or "TJ")
  return { value = row.emissions_kt / per_unit, unit = unit, kt_per_unit = per_unit }
end

---The code; or the title, where the code was made from it, as for a workbook's own row.
---@param code string
---@return string
function Year:category_name(code)
  local category = self.result.balance:category(code)
  local is_made = category.is_own and code:find(category.parent .. ".", 1, true) == 1 and #code > #category.parent + 5
  return is_made and ('"%s" of %s'):format(category.title, category.parent) or code
end

---Such as "Solid fuels in 1.A.2.f".
---@param row rc.EmissionRow|rc.Gap
---@return string
function Year:name(row)
  local name = row.fuel and self.result.balance:fuel(row.fuel).name
    or row.id and row.id ~= "measured" and words.spelt(row.id:gsub("^reported_", ""))
  local category = self:category_name(row.category)
  return name and ("%s%s in %s"):format(name, row.technology and " (" .. row.technology .. ")" or "", category)
    or category
end

---@param finding rc.Finding
---@param row? rc.EmissionRow|rc.Gap what it is about
function Year:report(finding, row)
  if row then
    finding.category, finding.fuel, finding.gas = row.category, row.fuel, row.gas
  end
  finding.year = self.result.year
  table.insert(self.findings, finding)
end

return Year
