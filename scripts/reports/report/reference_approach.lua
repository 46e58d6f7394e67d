-- The charts of the Reference Approach: by group, against the sectoral approach, and step by step.
local charts = require "./charts"
local html = require "./html"
local optional = require "../lib/optional"
local stacks = require "./stacks"
local words = require "../lib/words"
local complete = require("../lib/years").complete

local reference, number, colours = {}, words.number, charts.colours

local causes = {
  refineries = "Refinery losses and gains",
  solid_transformation = "Solid fuel transformation",
  losses = "Distribution losses",
  uncounted_supply = "Supply that is not counted",
  factors = "Different factors",
  supplied_sectoral = "Computed less supplied",
}
local sources = { supplied = "supplied with the inventory", computed = "computed from the fuel burnt" }
local by_group = {
  name = "CO₂ by group",
  heading = "Group",
  total = words.group("fossil"),
  unit = "kt CO₂",
  parts = charts.groups,
}

---@param results rc.Result[]
---@return report.Content
function reference.by_group(results)
  local years, whole = {}, complete(results)
  for i, result in ipairs(results) do
    local values = {}
    for id, line in pairs(result.groups) do
      values[id] = line.co2_kt
    end
    years[i] = {
      year = result.year,
      values = values,
      total = result.total.co2_kt,
      partial = result.partial,
      incomplete = result.incomplete,
    }
  end
  local content, first, last, lead = stacks(by_group, years), whole[1], whole[#whole], nil
  if #whole > 1 and first.total.co2_kt > 0 and not last.partial then
    local change = words.change(first.total.co2_kt, last.total.co2_kt)
    lead = ("From %d to %d the total changes by %s."):format(first.year, last.year, change)
  end
  return content and html.section("Emissions by group", lead, content)
end

---@param label string|integer
---@param row rc.Comparison
---@return table
local function gap_row(label, row)
  local percent = row.co2_difference_pct
  return {
    label,
    number(row.reference_co2_kt),
    row.sectoral_co2_kt and number(row.sectoral_co2_kt),
    percent and words.percent(percent),
  }
end

---A row of a chart of gaps.
---@param label string
---@param percent number
---@return report.Item
function reference.gap_item(label, percent)
  local bar = { from = 0, to = percent, colour = math.abs(percent) > 5 and colours.up or colours.line }
  return { label = label, text = words.percent(percent), bars = { bar } }
end

---@param name string
---@param items report.Item[]
---@return report.Chart
function reference.gap_chart(name, items)
  local legend = { { "Within ±5%", colours.band } }
  return { name = name, items = items, measure = "Gap", unit = "% of the sectoral figure", band = 5, legend = legend }
end

---@param results rc.Result[]
---@return report.Content
function reference.gap(results)
  local years, year_rows, groups, group_rows, latest, year = {}, {}, {}, {}, nil, nil
  for _, result in ipairs(results) do
    local compared = optional(result, "compare")
    if compared and compared[#compared].co2_difference_pct then
      latest, year = compared, result.year
      years[#years + 1] = { x = year, point = compared[#compared].co2_difference_pct }
      year_rows[#years] = gap_row(year, compared[#compared])
    end
  end
  for i, row in ipairs(latest or {}) do
    groups[#groups + 1] = row.co2_difference_pct and reference.gap_item(words.group(row.group), row.co2_difference_pct)
    group_rows[i] = gap_row(words.group(row.group), row)
    group_rows[i].total = row.group == "fossil"
  end
  return latest ~= nil
    and html.section(
      "Gap to the sectoral approach",
      ("The Reference Approach less the sectoral figure, which is %s. The 2006 Guidelines expect a gap of 5%% or \z
        less."):format(sources[latest.source]),
      #years > 1
        and {
          charts.series(reference.gap_chart("The gap in each year", years)),
          html.figures({ "Year", "Reference, kt", "Sectoral, kt", "Gap" }, year_rows),
        },
      (#groups > 1 or #years == 1)
        and {
          #results > 1 and html.fill("<h3>By group in {}</h3>\n", year),
          charts.rows(reference.gap_chart("The gap in each group", groups)),
          html.figures({ "Group", "Reference, kt", "Sectoral, kt", "Gap" }, group_rows),
        }
    )
end

---@param first string
---@param start number
---@param steps {name: string, co2_kt: number}[]
---@param last string
---@return report.Content
local function waterfall(first, start, steps, last)
  local items, rows, sum = { { label = first, text = words.kt(start), point = start } }, {}, start
  rows[1] = { first, number(start), total = true }
  for _, step in ipairs(steps) do
    local bar = { from = sum, to = sum + step.co2_kt, colour = step.co2_kt > 0 and colours.up or colours.down }
    sum, items[#items + 1] = bar.to, { label = step.name, text = words.kt(step.co2_kt, true), bars = { bar } }
    rows[#rows + 1] = { step.name, number(step.co2_kt, 1, true) }
  end
  items[#items + 1], rows[#rows + 1] =
    { label = last, text = words.kt(sum), point = sum }, { last, number(sum), total = true }
  return {
    charts.rows {
      name = ("%s, each step, and then: %s"):format(first, last),
      items = items,
      measure = "Running total",
      unit = "kt CO₂",
      joined = true,
      legend = { { "Total", colours.line }, { "Adds", colours.up }, { "Takes away", colours.down } },
    },
    html.figures({ "Step", "kt CO₂" }, rows),
  }
end

---@param result rc.Result
---@return report.Content
function reference.adjustments(result)
  local changes, steps = result:adjustments(), {}
  for i, change in ipairs(changes) do
    steps[i] = { name = words.spelt(change.name), co2_kt = change.co2_kt }
  end
  return #steps > 0
    and html.section(
      ("Adjustments in %d"):format(result.year),
      "Each adjustment in the order that it ran. The fuel table gives the reason for each entry.",
      waterfall("Before adjustments", changes.unadjusted_co2_kt, steps, "Fossil total")
    )
end

---@param result rc.Result
---@return report.Content
function reference.reconciliation(result)
  local steps, gap, found = {}, 0, optional(result, "reconcile")
  for _, cause in ipairs(found or {}) do
    if cause.group == "fossil" then
      gap = gap + cause.co2_kt
      local name = causes[cause.cause] or words.spelt(cause.cause)
      steps[#steps + 1] = math.abs(cause.co2_kt) >= 0.05 and { name = name, co2_kt = cause.co2_kt } or nil
    end
  end
  return #steps > 0
    and html.section(
      ("Reconciliation in %d"):format(result.year),
      "What leads from the sectoral figure to the Reference Approach, by the causes of section 6.8 of the \z
        2006 Guidelines.",
      waterfall("Sectoral approach", result.total.co2_kt - gap, steps, "Reference Approach")
    )
end

---@param result rc.Result
---@return boolean
function reference.has_supply(result)
  for _, line in pairs(result.fuels) do
    if line.energy_tj ~= 0 or line.notation then
      return true
    end
  end
  return false
end

---Sets the Reference Approach apart from the sector, which comes before it.
---@param result rc.Result
---@param interval? rc.Interval that of its total
---@return report.Markup
function reference.heading(result, interval)
  local percent = interval and interval.uncertainty_pct
  return html.fill(
    '<div class="part"><h2>The check: the Reference Approach</h2>\n<p>From the supply of fuels alone, the CO₂ of fuel \z
      combustion in {} is {}{}.{}</p></div>\n',
    result.year,
    words.kt(result.total.co2_kt),
    percent and (", ±%s%% at 95%% confidence"):format(number(percent)),
    result.incomplete and " It is incomplete: figures that are NE or C count as zero."
  )
end

return reference
