-- The page that compares the countries of a run, each in its latest complete year.
local charts = require "./charts"
local findings = require "./finding_list"
local html = require "./html"
local reference = require "./reference_approach"
local summary = require "./summary"
local words = require "../lib/words"
local years = require "../lib/years"

local fill, number = html.fill, words.number
local most_bars = 15

---@param country rc.Summary
---@return rc.SummaryYear
local function latest(country)
  return years.latest(country.years)
end

---@param countries rc.Summary[]
---@param has_sector boolean
---@return report.Markup
local function listing(countries, has_sector)
  local rows = {}
  for i, country in ipairs(countries) do
    local last = latest(country)
    rows[i] = {
      fill('<a href="{}/report.html">{}</a>', country.folder, country.country_name),
      last.year,
      number(last.co2_kt) .. (last.incomplete and " (incomplete)" or ""),
      last.sectoral_co2_kt and number(last.sectoral_co2_kt) or "",
      last.co2_difference_pct and words.percent(last.co2_difference_pct) or "",
      findings.count_open(country.findings),
    }
    if has_sector then
      table.insert(rows[i], 3, last.co2e_kt and number(last.co2e_kt) or "")
    end
  end
  local headings = { "Country", "Year", "Reference, kt CO₂", "Sectoral, kt CO₂", "Gap", "Findings" }
  if has_sector then
    table.insert(headings, 3, "Energy sector, kt CO₂e")
  end
  return html.section("Countries", "Each name leads to its own report and tables.", html.table(headings, rows))
end

---@param countries rc.Summary[]
---@param year integer
---@return report.Markup
local function cards(countries, year)
  local total, count, compared, beyond, found, incomplete = 0, 0, 0, 0, {}, false
  for _, country in ipairs(countries) do
    local last = latest(country)
    if last.year == year then
      total, count, incomplete = total + last.co2_kt, count + 1, incomplete or last.incomplete
    end
    compared = compared + (last.co2_difference_pct and 1 or 0)
    beyond = beyond + (math.abs(last.co2_difference_pct or 0) > 5 and 1 or 0)
    table.move(country.findings, 1, #country.findings, #found + 1, found)
  end
  local note = ("the sum of %d of %d%s"):format(count, #countries, incomplete and "; incomplete" or "")
  return fill(
    '<div class="cards">\n{}{}{}</div>\n',
    summary.card(("Fossil CO₂ in %d"):format(year), words.kt(total), note, incomplete),
    compared > 0
      and summary.card(
        "Gap to the sectoral approach",
        ("%d of %d"):format(beyond, compared),
        "are beyond 5%",
        beyond > 0
      ),
    summary.checks_card(found)
  )
end

---@param countries rc.Summary[] largest first
---@param year integer
---@return report.Content
local function by_group(countries, year)
  local stacks, items, rows, headings = {}, {}, {}, { "Country" }
  for i = 1, math.min(#countries, most_bars) do
    stacks[i] = { values = latest(countries[i]).groups }
  end
  local parts = charts.present(charts.groups, stacks)
  for i, stack in ipairs(stacks) do
    local last = latest(countries[i])
    local label = countries[i].country_name .. (last.year ~= year and ", " .. last.year or "")
    items[i] = { label = label, text = words.kt(last.co2_kt), bars = charts.stack(stack.values, parts) }
    rows[i] = { label }
    for n, part in ipairs(parts) do
      headings[n + 1], rows[i][n + 1] = part.name .. ", kt", stack.values[part.id] and number(stack.values[part.id])
    end
  end
  local chart = {
    name = "CO₂ by country and group",
    items = items,
    measure = "Emissions",
    unit = "kt CO₂",
    legend = charts.legend(parts),
  }
  local lead = #countries > most_bars and ("The %d largest totals."):format(most_bars)
  return #headings > 1 and html.section("Emissions by group", lead, charts.rows(chart), html.figures(headings, rows))
end

---@param countries rc.Summary[]
---@return report.Content
local function gaps(countries)
  local items = {}
  for _, country in ipairs(countries) do
    local percent = latest(country).co2_difference_pct
    items[#items + 1] = percent and reference.gap_item(country.country_name, percent)
  end
  ---@param a report.Item
  ---@param b report.Item
  ---@return boolean
  table.sort(items, function(a, b)
    return math.abs(a.bars[1].to) > math.abs(b.bars[1].to)
  end)
  local chart = reference.gap_chart("The gap in each country", table.move(items, 1, most_bars, 1, {}))
  local lead = #items > most_bars and ("The %d widest gaps. The table below has them all."):format(most_bars)
  return #items > 0 and html.section("Gap to the sectoral approach", lead, charts.rows(chart))
end

---@param countries rc.Summary[]
---@param context rc.Context
---@return rc.Files
return function(countries, context)
  ---@param a rc.Summary
  ---@param b rc.Summary
  ---@return boolean
  table.sort(countries, function(a, b)
    return latest(a).co2_kt > latest(b).co2_kt
  end)
  local year, has_sector = latest(countries[1]).year, false
  for _, country in ipairs(countries) do
    year, has_sector = math.max(year, latest(country).year), has_sector or latest(country).co2e_kt ~= nil
  end
  local sections = {
    summary.failed(context.failed),
    cards(countries, year),
    by_group(countries, year),
    gaps(countries),
    listing(countries, has_sector),
    summary.notices(context),
    summary.sources(context.files),
  }
  return summary.page(
    context,
    "reference",
    #countries .. (#countries > 1 and " countries" or " country"),
    nil,
    sections
  )
end
