-- The fuel table and the memo items. Each row opens to its derivation.
local derivation = require "../lib/derivation"
local html = require "./html"
local words = require "../lib/words"

local fuels, fill = {}, html.fill

local deepest, widest = 14, 60
local columns = {
  { "energy", "Energy, TJ" },
  { "carbon", "Carbon, kt C" },
  { "excluded_carbon", "Excluded, kt C" },
  { "co2", "CO₂, kt" },
}

---@param step derivation.Step
---@param depth integer
---@return report.Markup
local function branch(step, depth)
  local children, only = {}, #step.children == 1 and step.children[1]
  if only and only.value == step.value and not (only.name or only.children[1] or step.origin) then
    step.origin, step.source, step.children = only.origin, only.source, {}
  end
  for i, child in ipairs(step.children) do
    if i > widest or depth == deepest then
      children[i] = fill("<li><small>and more: see <code>refcarbon explain</code></small></li>")
      break
    end
    children[i] = branch(child, depth + 1)
  end
  local notes = {}
  for _, field in ipairs { "origin", "source" } do
    notes[#notes + 1] = step[field]
  end
  notes[#notes + 1] = step.repeated and "as above"
  return fill(
    "<li>{}{}<b>{}</b>{}{}</li>\n",
    step.how and (step.how == "-" and "−" or step.how) .. " ",
    step.name and step.name:gsub("_", " ") .. ": ",
    step.value,
    notes[1] and fill(" <small>{}</small>", table.concat(notes, " · ")),
    children[1] and fill("<ul>\n{}</ul>", children)
  )
end

---@param name string
---@param line rc.Line
---@return report.Content
local function cells(name, line)
  local spans = { fill("<span>{}{}</span>", name, line.notation and fill(" <small>{}</small>", line.notation)) }
  for i, column in ipairs(columns) do
    local node = line[column[1]]:describe()
    spans[i + 1] = fill(
      '<span data-label="{}">{}</span>',
      column[2],
      node.blank and (node.keys or "–") or words.number(node.value)
    )
  end
  return spans
end

---@param name string
---@param line rc.Line
---@return report.Markup
local function opening_row(name, line)
  local tree = branch(derivation(line.co2, deepest + 1, widest + 1), 0)
  return fill(
    '<details><summary class="row">{}</summary>\n<ul class="tree">{}</ul></details>\n',
    cells(name, line),
    tree
  )
end

---@param line rc.Line
---@return report.Markup
local function total_row(line)
  return fill('<div class="row total">{}</div>\n', cells(words.group(line.id), line))
end

---@param rows report.Markup[]
---@param result rc.Result
---@param group string
local function add_group(rows, result, group)
  local count = #rows
  for _, line in ipairs(result.lines) do
    rows[#rows + 1] = line.level == "fuel" and line.group == group and opening_row(line.name or line.id, line) or nil
  end
  rows[#rows + 1] = #rows > count and total_row(result.groups[group] or result.memo.biomass) or nil
end

---@param rows report.Markup[]
---@return report.Markup
local function listed(rows)
  local head = {}
  for i, column in ipairs(columns) do
    head[i] = fill("<span>{}</span>", column[2])
  end
  return fill('<div class="fuels">\n<div class="row head"><span>Fuel</span>{}</div>\n{}</div>\n', head, rows)
end

---@param result rc.Result
---@return report.Content
function fuels.fossil(result)
  local rows = {}
  for _, group in ipairs(words.groups) do
    add_group(rows, result, group.id)
  end
  local lead =
    "Energy is apparent consumption, on a %s basis. Each fuel opens to its derivation, down to every file and line."
  return #rows > 0
    and html.section(
      ("Fuels in %d"):format(result.year),
      lead:format(result.basis),
      listed { rows, total_row(result.total) }
    )
end

---@param result rc.Result
---@return report.Content
function fuels.memo(result)
  local rows, bunkers = {}, result.memo.bunkers
  rows[1] = (bunkers.notation or bunkers.co2_kt ~= 0) and opening_row(words.group("bunkers"), bunkers) or nil
  add_group(rows, result, "biomass")
  return #rows > 0
    and html.section(("Memo items in %d"):format(result.year), "These are not in the total.", listed(rows))
end

return fuels
