-- A total and its parts: stacked bars over the years, or a bar for each part where there is one year.
local charts = require "./charts"
local html = require "./html"
local words = require "../lib/words"

---@class report.Subject
---@field name string of the chart
---@field heading string what a part is
---@field total string what their sum is
---@field unit string
---@field parts report.Part[]

---@class report.Stack one year's
---@field year integer
---@field values table<string, number> by part
---@field total number
---@field partial? string|false
---@field incomplete? boolean

local number = words.number
local pale = "55" -- the opacity, after a colour in hex

---@param subject report.Subject
---@param parts report.Part[]
---@param stack report.Stack
---@return report.Content
local function in_year(subject, parts, stack)
  local items, rows = {}, {}
  for i, part in ipairs(parts) do
    local value = stack.values[part.id]
    items[i] = { label = part.name, text = words.kt(value), bars = charts.stack(stack.values, { part }) }
    rows[i] = { part.name, number(value) }
  end
  rows[#rows + 1] = { subject.total, number(stack.total), total = true }
  return {
    charts.rows { name = subject.name, items = items, measure = "Emissions", unit = subject.unit },
    html.figures({ subject.heading, subject.unit, caption = ("%s in %d"):format(subject.name, stack.year) }, rows),
  }
end

---@param subject report.Subject
---@param parts report.Part[]
---@param stacks report.Stack[]
---@return report.Content
local function over_years(subject, parts, stacks)
  local name, items, rows, has_partial = subject.name .. " and year", {}, {}, false
  local headings = { "Year", caption = ("%s, %s"):format(name, subject.unit) }
  for n, part in ipairs(parts) do
    headings[n + 1] = part.heading or part.name
  end
  headings[#headings + 1] = "Total"
  for i, stack in ipairs(stacks) do
    items[i], rows[i] = { x = stack.year, bars = charts.stack(stack.values, parts) }, { stack.year }
    for _, bar in ipairs(stack.partial and items[i].bars or {}) do
      bar.colour, has_partial = bar.colour .. pale, true
    end
    for n, part in ipairs(parts) do
      rows[i][n + 1] = stack.values[part.id] and number(stack.values[part.id])
    end
    rows[i][#headings] = number(stack.total) .. (stack.incomplete and " (incomplete)" or "")
  end
  return {
    charts.series {
      name = name,
      items = items,
      measure = "Emissions",
      unit = subject.unit,
      legend = charts.legend(parts),
    },
    has_partial and html.note("A pale bar is a year that is not complete."),
    html.figures(headings, rows),
  }
end

---@param subject report.Subject
---@param stacks report.Stack[]
---@return report.Content false if no part has a figure
return function(subject, stacks)
  local parts = charts.present(subject.parts, stacks)
  return parts[1] ~= nil and (stacks[2] and over_years(subject, parts, stacks) or in_year(subject, parts, stacks[1]))
end
