-- The Reference Approach's fuels and memo items. Each opens to its derivation.
local html = require "./html"
local tree = require "./tree"
local words = require "../lib/words"

---@class fuels.Row: report.Row
---@field line rc.Line

local fuels = {}

local headings = { "Fuel", "Energy, TJ", "Carbon, kt C", "Excluded, kt C", "CO₂, kt" }
local fields = { "energy", "carbon", "excluded_carbon", "co2" }

---@param name string
---@param line rc.Line
---@param is_total? boolean
---@return fuels.Row
local function row_of(name, line, is_total)
  local row = { line.notation and ("%s (%s)"):format(name, line.notation) or name, total = is_total, line = line }
  for i, field in ipairs(fields) do
    local node = line[field]:describe()
    row[i + 1] = node.blank and (node.keys or "–") or words.number(node.value)
  end
  return row
end

---@param rows fuels.Row[]
---@param result rc.Result
---@param group string
local function add_group(rows, result, group)
  local count = #rows
  for _, line in ipairs(result.lines) do
    rows[#rows + 1] = line.level == "fuel" and line.group == group and row_of(line.name or line.id, line) or nil
  end
  if #rows > count then
    rows[#rows + 1] = row_of(words.group(group), result.groups[group] or result.memo.biomass, true)
  end
end

---@param title string
---@param lead string
---@param rows fuels.Row[]
---@return report.Markup
local function section(title, lead, rows)
  local lines = {}
  for _, row in ipairs(rows) do
    lines[#lines + 1] = not row.total and html.opening(row[1], words.kt(row.line.co2_kt), tree(row.line.co2)) or nil
  end
  return html.section(
    title,
    lead,
    html.table(headings, rows),
    html.more("Derivations, down to each file and line", lines)
  )
end

---@param result rc.Result
---@return report.Content
function fuels.fossil(result)
  local rows = {}
  for _, group in ipairs(words.groups) do
    add_group(rows, result, group.id)
  end
  rows[#rows + 1] = rows[1] and row_of(words.group("fossil"), result.total, true)
  local lead = "Energy is apparent consumption, on a %s basis."
  return rows[1] ~= nil and section(("Fuels in %d"):format(result.year), lead:format(result.basis), rows)
end

---@param result rc.Result
---@return report.Content
function fuels.memo(result)
  local rows, bunkers = {}, result.memo.bunkers
  rows[1] = (bunkers.notation or bunkers.co2_kt ~= 0) and row_of(words.group("bunkers"), bunkers) or nil
  add_group(rows, result, "biomass")
  return rows[1] ~= nil and section(("Memo items in %d"):format(result.year), "These are not in the total.", rows)
end

return fuels
