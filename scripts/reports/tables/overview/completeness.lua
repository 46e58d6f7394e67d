-- Table 9: each NE and IE, with its reason and its years.
local completeness = require "refcarbon.lib.completeness"
local crt = require "../crt"
local layout = require "../sector/crt_layout"
local words = require "../../lib/words"

---@class overview.Gap
---@field cells string[] from column B on
---@field years integer[]

---@param year overview.Year
---@param gap rc.Gap|{table: string?}
---@return string
local function subject(year, gap)
  local balance = year.result.balance
  local parts = { gap.table or layout.name(balance:category(gap.category)) }
  if gap.id and gap.id ~= "measured" then
    parts[2] = words.group(gap.id) or gap.fuel and balance:fuel(gap.fuel).name or words.spelt(gap.id)
  end
  parts[#parts + 1] = gap.technology
  return table.concat(parts, " > ")
end

---The keys in the supply of each fuel, which Table 1.A(b) shows.
---@param result rc.Result
---@param gaps rc.Gap[]
local function add_supply(result, gaps)
  for _, line in ipairs(result.lines) do
    for key in (line.level == "fuel" and line.notation or ""):gmatch("[NI]E") do
      local gap = { key = key, table = "1.A(b). Reference approach", id = line.id, fuel = line.id, gas = "CO2" }
      local statement = result:notation { fuel = line.id, key = key } or {}
      gap.reason, gap.included_in = statement.reason, statement.included_in
      table.insert(gaps, gap)
    end
  end
end

---@param years overview.Years
---@return table<string, overview.Gap[]> by key
local function gather(years)
  local found, seen = { NE = {}, IE = {} }, {}
  for _, year in ipairs(years) do
    local gaps = completeness(year.result, year.rows)
    add_supply(year.result, gaps)
    for _, gap in ipairs(gaps) do
      local name, reason = subject(year, gap), gap.reason or ""
      local cells = gap.key == "NE" and { gap.gas, "1. Energy", name, reason }
        or { gap.gas, name, gap.category or "1.A(b)", gap.included_in or "", reason }
      local id = gap.key .. table.concat(cells, "\0")
      if not seen[id] then
        seen[id] = { cells = cells, years = {} }
        table.insert(found[gap.key], seen[id])
      end
      table.insert(seen[id].years, year.result.year)
    end
  end
  return found
end

---@param sheet tables.Sheet
---@param title string
---@param headings string[] the last is that of the reason, and reaches to column F
---@param gaps overview.Gap[]
local function put_list(sheet, title, headings, gaps)
  local top = math.max(sheet.last + 2, 8)
  sheet:write(top, 2, title, "section", 6)
  for i, heading in ipairs(headings) do
    sheet:write(top + 1, i + 1, heading, "heading", i == #headings and 6 - i or nil)
  end
  sheet:write(top + 1, 7, "Years", "heading")
  for _, gap in ipairs(gaps) do
    local row = sheet.last + 1
    for i, text in ipairs(gap.cells) do
      local last = i == #gap.cells and 6 or i + 1
      local is_missing = text == "" and i == #gap.cells and gap.cells[4] == ""
      sheet:paragraph(row, text, i + 1, last, is_missing and "input" or "wrapped")
    end
    sheet:paragraph(row, words.years(gap.years), 7, 7, "wrapped")
  end
  if not gaps[1] then
    sheet:paragraph(top + 2, "None.", 2, 7, "wrapped")
  end
end

---@param years overview.Years
---@param context rc.Context
---@return tables.Sheet
return function(years, context)
  local titles = { "TABLE 9  COMPLETENESS - INFORMATION ON NOTATION KEYS", "(Sheet 1 of 1)", "" }
  local sheet, found =
    crt.sheet("Table9", titles, { 1, 9, 44, 52, 26, 52, 20 }, nil, years.latest.result, context), gather(years)
  put_list(
    sheet,
    'Sources and sinks not estimated ("NE")',
    { "GHG", "Sector", "Source/sink category", "Explanation" },
    found.NE
  )
  put_list(sheet, 'Sources and sinks reported elsewhere ("IE")', {
    "GHG",
    "Source/sink category",
    "Allocation as per IPCC Guidelines",
    "Allocation used by the Party",
    "Explanation",
  }, found.IE)
  local texts = { "A yellow cell lacks its reason. Give it in the inventory, under notation." }
  texts[2] = years.latest.stated() == "NE" and "The inventory also states that whatever has no data is NE." or nil
  crt.documentation(sheet, texts)
  return sheet
end
