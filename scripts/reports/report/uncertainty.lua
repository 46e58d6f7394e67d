-- The 95% interval over the years, the distribution of the last total, and the inputs that it comes from.
local charts = require "./charts"
local html = require "./html"
local optional = require "../lib/optional"
local words = require "../lib/words"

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
---@param inputs integer how many are uncertain
---@return report.Content
local function distribution(result, inputs)
  if inputs > most_drawn then
    local text = "<p>With {} uncertain inputs, this page makes no Monte Carlo draws. Run <code>{}</code>.</p>\n"
    return fill(text, number(inputs, 0), "refcarbon uncertainty --approach 2")
  end
  local drawn, items, rows = optional(result, "uncertainty", { approach = 2, draws = draws, threads = 1 }), {}, {}
  for i, bin in ipairs(drawn and drawn.histogram or {}) do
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
        result.year,
        number(draws, 0),
        words.kt(drawn.total.lower_kt),
        words.kt(drawn.total.upper_kt)
      ),
      charts.series {
        name = "The distribution of the total",
        items = items,
        measure = "Share of the draws",
        unit = "%",
        across = { measure = "Total", unit = "kt CO₂", step = items[2].x - items[1].x },
        legend = { { "Within the interval", colours.down }, { "Outside it", colours.up } },
      },
      fill('<div class="bins">{}</div>\n', html.figures({ "Total, kt CO₂", "Draws, %" }, rows)),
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

---@param results rc.Result[]
---@param found? rc.Uncertainty that of the last
---@return report.Content
return function(results, found)
  local last, notes = results[#results], {}
  if not (found and found.inputs[1]) then
    return false
  end
  for i, notice in ipairs(found.notices) do
    notes[i] = fill("<p><small>{}</small></p>\n", words.sentence(notice))
  end
  local lead = ("By error propagation (Approach 1), the 95%% interval in %d is %s to %s."):format(
    last.year,
    words.kt(found.total.lower_kt),
    words.kt(found.total.upper_kt)
  )
  local over_years, drawn = band(results, found), distribution(last, #found.inputs)
  return html.section("Uncertainty", lead, over_years, drawn, ranking(found.inputs), notes)
end
