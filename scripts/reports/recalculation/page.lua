-- recalculation.html: how the totals moved and why, each year's changes, and the inputs that changed.
local changes = require "./changes"
local charts = require "../report/charts"
local html = require "../report/html"
local summary = require "../report/summary"
local words = require "../lib/words"

---@alias recalculation.Line {name: report.Content, row: recalculation.Change, year: integer?, is_total: boolean?}

local fill = html.fill

local most_inputs = 200

local approaches = {
  {
    field = "categories",
    title = "The energy sector",
    unit = "kt CO₂e",
    details = "The categories in which it arises, in kt of each gas",
    heading = "Category and gas",
  },
  {
    field = "reference",
    title = "The Reference Approach",
    unit = "kt CO₂",
    details = "By fuel, in kt CO₂",
    heading = "Fuel",
  },
}

---@param row recalculation.Change
---@return integer enough to show two digits of the largest part
local function decimals_for(row)
  local largest = math.abs(row.change_kt)
  for _, part in ipairs(changes.parts) do
    largest = math.max(largest, math.abs(row[part.field] or 0))
  end
  return largest == 0 and 1 or math.min(math.max(1, 1 - math.floor(math.log(largest, 10))), 9)
end

---@param row recalculation.Change
---@return string?
local function percent(row)
  local share = row.change_pct
  return share and words.number(share, math.abs(share) < 0.01 and share ~= 0 and 4 or 2, true) .. "%"
end

---A table of changes. It has a column only for the parts that some row has.
---@param heading string of the first column
---@param lines recalculation.Line[]
---@return report.Markup
local function change_table(heading, lines)
  local headings, rows = { heading, "Previous", "Latest", "Change", "Percent" }, {}
  for i, line in ipairs(lines) do
    local row, decimals = line.row, decimals_for(line.row)
    rows[i] = {
      total = line.is_total,
      line.name,
      row.old_kt and words.number(row.old_kt, decimals) or row.old_notation or "",
      row.new_kt and words.number(row.new_kt, decimals) or row.new_notation or "",
      words.number(row.change_kt, decimals, true),
      percent(row),
    }
  end
  for _, part in ipairs(changes.parts) do
    local column = #headings + 1
    for i, line in ipairs(lines) do
      local value = line.row[part.field] or 0
      if value ~= 0 then
        headings[column] = part.name
        rows[i][column] = words.number(value, decimals_for(line.row), true)
      end
    end
  end
  return html.table(headings, rows, 1)
end

---@param totals recalculation.Line[]
---@param approach table
---@return report.Markup
local function chart(totals, approach)
  local items, is_used, used = {}, {}, {}
  for i, total in ipairs(totals) do
    local values = {}
    for _, part in ipairs(changes.parts) do
      if (total.row[part.field] or 0) ~= 0 then
        values[part.id], is_used[part] = total.row[part.field], true
      end
    end
    items[i] = { x = total.year, bars = charts.stack(values, changes.parts), point = total.row.change_kt }
  end
  for _, part in ipairs(changes.parts) do
    if is_used[part] then
      table.insert(used, part)
    end
  end
  local legend = charts.legend(used)
  local name = approach.title .. ": the change in each year, by its parts"
  return charts.series { name = name, items = items, measure = "Change", unit = approach.unit, legend = legend }
end

---@param year recalculation.Year
---@param rows recalculation.Changes
---@return report.Content
local function year_name(year, rows)
  local caveat = changes.caveat(year, rows.total)
  return caveat and fill("{} <small>{}</small>", year.year, caveat) or year.year
end

---@param compared recalculation.Country
---@param approach table
---@return recalculation.Line[] shared the total of each year that both runs have
---@return recalculation.Line[] moved those of them that changed
---@return recalculation.Line[] listed those, and each year with a caveat
local function totals_of(compared, approach)
  local shared, moved, listed = {}, {}, {}
  for _, year in ipairs(compared.years) do
    local rows = year[approach.field]
    local line = rows and rows.total and { name = year_name(year, rows), row = rows.total, year = year.year }
    if line and not year.only then
      table.insert(shared, line)
    end
    if line and not year.only and line.row.is_changed then
      table.insert(moved, line)
    end
    if line and (line.row.is_changed or changes.caveat(year, line.row)) then
      table.insert(listed, line)
    end
  end
  return shared, moved, listed
end

---@param compared recalculation.Country
---@param approach table
---@return report.Markup[] the latest first; the first that is complete is open
local function years_in_detail(compared, approach)
  local years, is_open = {}, false
  for i = #compared.years, 1, -1 do
    local year, lines = compared.years[i], {}
    local rows = year[approach.field]
    for _, row in ipairs(changes.changed(not year.only and rows or nil)) do
      local name = changes.name(row) .. (row.category and ", " .. words.gas(row.gas) or "")
      if row.is_origin or row.category == "1" or not row.category then
        table.insert(lines, { name = name, row = row, is_total = row == rows.total })
      end
    end
    if lines[1] then
      local template = '<details class="figures"{}><summary>{}</summary>\n{}</details>\n'
      local shown = change_table(approach.heading, lines)
      local opens = not is_open and not (rows.total or {}).incomplete
      years[#years + 1], is_open = fill(template, opens and " open", year_name(year, rows), shown), is_open or opens
    end
  end
  return years
end

---@param compared recalculation.Country
---@param approach table
---@return report.Content
local function section(compared, approach)
  local shared, moved, listed = totals_of(compared, approach)
  local years = years_in_detail(compared, approach)
  if not (shared[1] or listed[1]) then
    return ""
  end
  local lead = not shared[1] and "The two runs have no year in common."
    or not moved[1] and (years[1] and "The total did not change." or "No figure changed.")
    or shared[2] and ("The total changed in %d of %d years."):format(#moved, #shared)
    or "The total changed."
  return html.section(
    approach.title,
    listed[1] and ("%s Figures are in %s."):format(lead, approach.unit) or lead,
    shared[2] and moved[1] and chart(shared, approach) or "",
    listed[1] and change_table("Year", listed) or "",
    years[1] and fill("<h3>{}</h3>\n{}", approach.details, years) or ""
  )
end

---@param side? recalculation.Value
---@return report.Content
local function input_value(side)
  if not side then
    return "none"
  end
  local value = type(side.value) == "number" and ("%.10g %s"):format(side.value, side.unit) or side.value
  return fill("<span>{}<br><small>{}</small></span>", value, side.origin)
end

---@param inputs recalculation.Input[]
---@return report.Markup
local function inputs_section(inputs)
  local rows = {}
  for i = 1, math.min(#inputs, most_inputs) do
    local input = inputs[i]
    rows[i] = { input.name, words.spelt(input.part), input.years, input_value(input.old), input_value(input.new) }
  end
  local lead = not inputs[1] and "None, in the years that both runs have."
    or #inputs > most_inputs and ("The first %d of %d. The workbook has them all."):format(most_inputs, #inputs)
  local headings = { "Input", "Kind", "Years", "Previous", "Latest" }
  return html.section("The inputs that changed", lead, rows[1] and html.table(headings, rows, #headings))
end

---@param keys recalculation.Key[]
---@return report.Content
local function keys_section(keys)
  local rows, headings = {}, { "Category", "Gases", "Years", "Previous", "Latest" }
  for i, key in ipairs(keys) do
    rows[i] = { key.name, key.gases:gsub("%w+", words.gas), key.years, key.old or "none", key.new or "none" }
  end
  return rows[1] ~= nil and html.section("The notation keys that changed", nil, html.table(headings, rows, #headings))
end

---@param compared recalculation.Country
---@return report.Markup
local function cards(compared)
  local list = {}
  for _, approach in ipairs(approaches) do
    local shared, moved = totals_of(compared, approach)
    local line = moved[#moved]
    for _, each in ipairs(moved) do
      line = not each.row.incomplete and each or line
    end
    if line then
      local change = words.number(line.row.change_kt, decimals_for(line.row), true) .. "\u{A0}" .. approach.unit
      local note = { percent(line.row) or "", line.row.incomplete and ", in an incomplete year" or "" }
      local label = ("%s in %d"):format(approach.title, line.year)
      list[#list + 1] = summary.card(label, change, note, line.row.incomplete ~= nil)
    elseif shared[1] then
      list[#list + 1] = summary.card(approach.title, "Same total")
    end
  end
  list[#list + 1] = summary.card("Inputs that changed", words.number(#compared.inputs, 0))
  return fill('<div class="cards">\n{}</div>\n', list)
end

---@param compared recalculation.Country
---@return string
return function(compared)
  local sections = {
    cards(compared),
    compared.note and fill('<p class="card warning">{}</p>\n', compared.note) or "",
    section(compared, approaches[1]),
    section(compared, approaches[2]),
    inputs_section(compared.inputs),
    keys_section(compared.keys),
    html.section("How the change is split", ("%s CO₂e is by %s."):format(changes.order, compared.gwp)),
  }
  return html.page(
    ("From %s to %s"):format(compared.old, compared.new),
    ("%s, %s"):format(compared.country_name, words.period(compared.years)),
    fill('<nav><a href="recalculation.xlsx">The workbook, with every category</a></nav>\n'),
    sections,
    "Recalculation"
  )
end
