-- The 95% intervals, the distribution of the last total, and the inputs that it comes from.
local charts = require "./charts"
local html = require "./html"
local optional = require "../lib/optional"
local words = require "../lib/words"

local uncertainty = {}

local number, colours, fill = words.number, charts.colours, html.fill
local draws, most_inputs = 20000, 8
local most_drawn = 10000 -- inputs; the draws for more would take too much of the time limit

---@param results rc.Result[]
---@param latest rc.Uncertainty that of the last
---@return report.Content
local function band(results, latest)
  local items, rows = {}, {}
  for i, result in ipairs(results) do
    local total = (i == #results and latest or optional(result, "uncertainty") or {}).total
    if total then
      items[#items + 1] = { x = result.year, point = total.co2_kt, lower = total.lower_kt, upper = total.upper_kt }
      rows[#items] = { result.year, number(total.co2_kt), number(total.lower_kt), number(total.upper_kt) }
    end
  end
  local legend = { { "Total", colours.line }, { "95% interval", colours.band } }
  return #items > 1
    and {
      charts.series {
        name = "The total and its interval",
        items = items,
        measure = "Emissions",
        unit = "kt CO₂",
        legend = legend,
      },
      html.figures({ "Year", "Total, kt", "Lower, kt", "Upper, kt" }, rows),
    }
end

---@param result rc.Result
---@param found rc.Uncertainty|rc.CategoryUncertainty by Approach 1
---@param options rc.UncertaintyOptions those that gave it
---@return any drawn the same by Monte Carlo; nil if there are too many inputs
local function draw(result, found, options)
  options.approach, options.draws, options.threads = 2, draws, 1
  return #found.inputs <= most_drawn and optional(result, "uncertainty", options) or nil
end

---@param year integer
---@param drawn? rc.Uncertainty|rc.CategoryUncertainty
---@param inputs integer how many are uncertain
---@param unit string
---@return report.Content
local function distribution(year, drawn, inputs, unit)
  if inputs > most_drawn then
    local text = "<p>With {} uncertain inputs, this page makes no Monte Carlo draws. Run <code>{}</code>.</p>\n"
    return fill(text, number(inputs, 0), "refcarbon uncertainty --approach 2")
  elseif not drawn then
    return false
  end
  local items, rows = {}, {}
  for i, bin in ipairs(drawn.histogram) do
    local middle = (bin.lower_kt + bin.upper_kt) / 2
    local is_inside = middle >= drawn.total.lower_kt and middle <= drawn.total.upper_kt
    items[i] =
      { x = middle, bars = { { from = 0, to = bin.share_pct, colour = is_inside and colours.down or colours.up } } }
    rows[i] = { ("%s to %s"):format(number(bin.lower_kt), number(bin.upper_kt)), number(bin.share_pct, 2) }
  end
  return #items > 1
    and {
      fill(
        "<h3>Distribution in {}</h3>\n<p>Of {} Monte Carlo draws (Approach 2), 95% lie between {} and {}.</p>\n",
        year,
        number(draws, 0),
        words.kt(drawn.total.lower_kt),
        words.kt(drawn.total.upper_kt)
      ),
      charts.series {
        name = "The distribution of the total",
        items = items,
        measure = "Share of the draws",
        unit = "%",
        across = { measure = "Total", unit = unit, step = items[2].x - items[1].x },
        legend = { { "Within the interval", colours.down }, { "Outside it", colours.up } },
      },
      fill('<div class="bins">{}</div>\n', html.figures({ "Total, " .. unit, "Draws, %" }, rows)),
    }
end

---@param inputs rc.RankedInput[]
---@return report.Content
local function ranking(inputs)
  local items, rows = {}, {}
  for i = 1, math.min(#inputs, most_inputs) do
    local input, share = inputs[i], number(inputs[i].share_pct) .. "%"
    items[i] = {
      label = words.spelt(input.name),
      text = share,
      bars = { { from = 0, to = input.share_pct, colour = colours.down } },
    }
    rows[i] =
      { items[i].label, input.place, input.uncertainty_pct and "±" .. number(input.uncertainty_pct) .. "%", share }
  end
  return {
    fill("<h3>The inputs that matter most</h3>\n"),
    charts.rows {
      name = "Inputs by their share of the variance",
      items = items,
      measure = "Share of the variance",
      unit = "%",
    },
    html.figures({ "Input", "Origin", "Its uncertainty", "Share" }, rows, 2),
  }
end

---@param found rc.Uncertainty|rc.CategoryUncertainty
---@param year integer
---@param ... report.Content
---@return report.Markup
local function section(found, year, ...)
  local notes = {}
  for i, notice in ipairs(found.notices) do
    notes[i] = html.note(words.sentence(notice))
  end
  local lead = ("By error propagation (Approach 1), the 95%% interval in %d is %s to %s."):format(
    year,
    words.kt(found.total.lower_kt),
    words.kt(found.total.upper_kt)
  )
  return html.section("Uncertainty", lead, { ... }, ranking(found.inputs), notes)
end

---@param results rc.Result[]
---@param found? rc.Uncertainty that of the last
---@return report.Content
function uncertainty.of_reference(results, found)
  local last = results[#results]
  if not (found and found.inputs[1]) then
    return false
  end
  local drawn = distribution(last.year, draw(last, found, {}), #found.inputs, "kt CO₂")
  return section(found, last.year, band(results, found), drawn)
end

---@param result rc.Result
---@param found rc.CategoryUncertainty
---@param drawn? rc.CategoryUncertainty
---@return report.Markup
local function by_category(result, found, drawn)
  local rows = {}
  for i, line in ipairs(found.lines) do
    local category, ends = result.balance:category(line.category), drawn and drawn.lines[i]
    if line.gas == "CO2e" and line.uncertainty_pct and not category.memo then
      rows[#rows + 1] = {
        category.code .. " " .. category.title,
        number(line.emissions_kt),
        "±" .. number(line.uncertainty_pct) .. "%",
        ends and words.change(line.emissions_kt, ends.lower_kt),
        ends and words.change(line.emissions_kt, ends.upper_kt),
        total = category.depth <= 2,
      }
    end
  end
  local caption = ("The 95%% intervals in %d"):format(result.year)
  return html.table(
    { "Category", "kt CO₂e", "Approach\u{A0}1", "Monte Carlo, below", "Monte Carlo, above", caption = caption },
    rows
  )
end

---@param years report.SectorYear[] the complete ones
---@param gwp string
---@return report.Content
---@return rc.CategoryInterval? total by Monte Carlo, where that was run
---@return boolean? is_assumed some data take the default uncertainty
function uncertainty.of_sector(years, gwp)
  local last = years[#years].result
  local options = { by = "category", depth = 3, gwp = gwp, since = years[2] and years[1].result }
  local found = optional(last, "uncertainty", options)
  if not (found and found.inputs[1]) then
    return false
  end
  local drawn = draw(last, found, options)
  local best = drawn or found
  local trend = best.trend
    and fill(
      "<p>The change since {} is {}. By Approach {}, its 95% interval is {} to {}.</p>\n",
      best.trend.since,
      words.percent(best.trend.change_pct),
      best.approach,
      words.percent(best.trend.lower_pct),
      words.percent(best.trend.upper_pct)
    )
  local histogram, is_assumed = distribution(last.year, drawn, #found.inputs, "kt CO₂e"), false
  for _, notice in ipairs(found.notices) do
    is_assumed = is_assumed or notice.kind == "default_uncertainty"
  end
  return section(found, last.year, trend or false, by_category(last, found, drawn), histogram), best.total, is_assumed
end

return uncertainty
