-- SVG charts. Across is in percent and down in pixels, so they fit any width and their text keeps its size.
local fill = require("./html").fill
local words = require "../lib/words"

local charts = {}

---Okabe and Ito's palette, which colour-blind readers can tell apart.
charts.colours = {
  liquid = "#0072B2",
  solid = "#444444",
  gaseous = "#E69F00",
  other_fossil = "#CC79A7",
  peat = "#009E73",
  up = "#D55E00",
  down = "#0072B2",
  line = "#17375E",
  band = "#D5E9F6",
}

---@class report.Part one of those that a total is made of
---@field id string
---@field name string
---@field heading? string a shorter one, for a column
---@field colour string

---@type report.Part[]
charts.groups = {}
for i, group in ipairs(words.groups) do
  charts.groups[i] = { id = group.id, name = group.name, colour = charts.colours[group.id] }
end

local rule, axis = "#DDE3E9", "#7B8794"
local longest_label = 40

---@class report.Axis
---@field at fun(value: number): number
---@field ticks {value: number, text: string}[]
---@field unit string

---A round step that parts a span in at most five.
---@param span number
---@return number
local function round_step(span)
  local power = 10.0 ^ math.floor(math.log(span / 5, 10))
  for _, multiple in ipairs { 1, 2, 5 } do
    if span / (multiple * power) <= 5 then
      return multiple * power
    end
  end
  return 10 * power
end

---An axis over some values. Large ones in kt are shown in Mt.
---@param values number[]
---@param unit string "" for years, which are whole, and whose axis ends where they do
---@param from number
---@param to number
---@return report.Axis
local function new_axis(values, unit, from, to)
  local low, high = math.huge, -math.huge
  for _, value in ipairs(values) do
    low, high = math.min(low, value), math.max(high, value)
  end
  if high - low <= 1e-6 * math.max(math.abs(low), math.abs(high), 1e-6) then
    low, high = low - math.max(math.abs(low) / 20, 1), high + math.max(math.abs(high) / 20, 1)
  end
  local step, ticks, per = round_step(high - low), {}, 1
  if unit == "" then
    step = math.max(step, 1)
  else
    low, high = math.floor(low / step) * step, math.ceil(high / step) * step
  end
  if unit:find("^kt") and math.max(-low, high) >= 1e4 then
    unit, per = unit:gsub("^kt", "Mt"), 1000
  end
  for i = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) do
    local decimals = math.min(math.max(math.ceil(-math.log(step / per, 10) - 1e-9), 0), 12)
    local text = unit == "" and ("%.0f"):format(i * step) or words.number(i * step / per, decimals)
    ticks[#ticks + 1] = { value = i * step, text = (#text <= 6 or i % 2 == 0) and text or "" }
  end
  ---@param value number
  ---@return number
  local function at(value)
    return from + (to - from) * (value - low) / (high - low)
  end
  return { at = at, ticks = ticks, unit = unit }
end

---@param template string whose numbers are given to two decimals
---@param ... number|string never a user's text
---@return report.Markup
local function shape(template, ...)
  return { markup = template:gsub("#", "%%.2f"):format(...) .. "\n" }
end

---@param x1 number
---@param y1 number
---@param x2 number
---@param y2 number
---@param colour string
---@param width? number
---@return report.Markup
local function line(x1, y1, x2, y2, colour, width)
  return shape(
    '<line x1="#%%" y1="#" x2="#%%" y2="#" stroke="%s" stroke-width="%g"/>',
    x1,
    y1,
    x2,
    y2,
    colour,
    width or 1
  )
end

---@param x1 number
---@param y1 number
---@param x2 number
---@param y2 number
---@param colour string
---@return report.Markup
local function box(x1, y1, x2, y2, colour)
  local form = '<rect x="#%%" y="#" width="#%%" height="#" fill="%s"/>'
  return shape(form, math.min(x1, x2), math.min(y1, y2), math.abs(x2 - x1), math.abs(y2 - y1), colour)
end

---@param x number
---@param y number
---@param radius number
---@return report.Markup
local function dot(x, y, radius)
  return shape('<circle cx="#%%" cy="#" r="%g" fill="%s"/>', x, y, radius, charts.colours.line)
end

---@param x number
---@param y number
---@param anchor string
---@param content string
---@return report.Markup
local function text(x, y, anchor, content)
  return fill(
    "<text {}>{}</text>\n",
    { markup = ('x="%.2f%%" y="%.2f" text-anchor="%s"'):format(x, y, anchor) },
    content
  )
end

---@param chart report.Chart
---@param height integer
---@param shapes report.Markup[]
---@param labels? report.Markup[] of rows: beside the chart if there is room, and else over it
---@return report.Markup
local function figure(chart, height, shapes, labels)
  local legend = {}
  for i, item in ipairs(chart.legend or {}) do
    legend[i] = fill('<span><i style="background:{}"></i>{}</span>', item[2], item[1])
  end
  local svg = fill('<svg role="img" aria-label="{}" width="100%" height="{}">\n{}</svg>', chart.name, height, shapes)
  return fill(
    "<figure>{}\n{}</figure>\n",
    legend[1] and fill('<div class="legend">{}</div>', legend),
    labels and fill('<div class="rows">{}<ol>\n{}</ol></div>', svg, labels) or svg
  )
end

---@class report.Bar
---@field from number
---@field to number
---@field colour string

---Bars laid end to end from zero: upwards if positive, and downwards if not.
---@param values table<string, number> by part
---@param parts report.Part[]
---@return report.Bar[]
function charts.stack(values, parts)
  local bars, ends = {}, { [true] = 0, [false] = 0 }
  for _, part in ipairs(parts) do
    local value = values[part.id]
    if value then
      bars[#bars + 1] = { from = ends[value > 0], to = ends[value > 0] + value, colour = part.colour }
      ends[value > 0] = ends[value > 0] + value
    end
  end
  return bars
end

---@class report.Item
---@field x? number in a series
---@field label? string in rows, with `text` at the right
---@field text? string
---@field bars? report.Bar[]
---@field point? number
---@field lower? number in a series: the ends of an interval about the point
---@field upper? number

---@class report.Chart
---@field name string for screen readers
---@field items report.Item[]
---@field measure string what the values are
---@field unit string
---@field band? number it reaches this far on either side of zero
---@field legend? string[][] each a name and a colour
---@field across? {measure: string, unit: string, step: number} a series' other axis; years if not given
---@field joined? boolean in rows: a line leads from each to the next

---@param chart report.Chart
---@return number[]
local function values_of(chart)
  local values = { chart.band, chart.band and -chart.band }
  for _, item in ipairs(chart.items) do
    for _, field in ipairs { "point", "lower", "upper" } do
      values[#values + 1] = item[field]
    end
    for _, bar in ipairs(item.bars or {}) do
      table.move({ bar.from, bar.to }, 1, 2, #values + 1, values)
    end
  end
  return values
end

---A polygon cannot be given in percent, so it has a picture of its own that is stretched. It breaks at a
---missing year.
---@param items report.Item[]
---@param x report.Axis
---@param y report.Axis
---@return report.Markup
local function interval(items, x, y)
  local polygons, upper, lower = {}, {}, {}
  for i, item in ipairs(items) do
    table.insert(upper, ("%.2f,%.2f"):format(x.at(item.x), y.at(item.upper)))
    table.insert(lower, 1, ("%.2f,%.2f"):format(x.at(item.x), y.at(item.lower)))
    if not items[i + 1] or items[i + 1].x > item.x + 1 then
      local corners = table.concat(upper, " ") .. " " .. table.concat(lower, " ")
      polygons[#polygons + 1] = upper[2] and fill('<polygon points="{}" fill="{}"/>', corners, charts.colours.band)
        or line(x.at(item.x), y.at(item.lower), x.at(item.x), y.at(item.upper), charts.colours.band, 2)
      upper, lower = {}, {}
    end
  end
  return fill('<svg viewBox="0 0 100 274" preserveAspectRatio="none">{}</svg>\n', polygons)
end

---Values up the page, over years or another measure.
---@param chart report.Chart
---@return report.Markup
function charts.series(chart)
  local items, across, shapes = chart.items, chart.across or { measure = "Year", unit = "", step = 1 }, {}
  local x = new_axis({ items[1].x - across.step / 2, items[#items].x + across.step / 2 }, across.unit, 13, 93)
  local y, half = new_axis(values_of(chart), chart.unit, 230, 30), across.step * (#items > 8 and 0.43 or 0.3)
  shapes[1] = chart.band and box(13, y.at(-chart.band), 93, y.at(chart.band), charts.colours.band)
    or items[1].lower and interval(items, x, y)
  for _, tick in ipairs(y.ticks) do
    local at = y.at(tick.value)
    shapes[#shapes + 1] = { line(13, at, 93, at, tick.value == 0 and axis or rule), text(12, at + 4, "end", tick.text) }
  end
  for _, tick in ipairs(x.ticks) do
    local at = x.at(tick.value)
    shapes[#shapes + 1] = { line(at, 230, at, 235, axis), text(at, 249, "middle", tick.text) }
  end
  for _, item in ipairs(items) do
    for _, bar in ipairs(item.bars or {}) do
      shapes[#shapes + 1] = box(x.at(item.x - half), y.at(bar.from), x.at(item.x + half), y.at(bar.to), bar.colour)
    end
  end
  for i, item in ipairs(items) do
    local before = items[i - 1] or {}
    if item.point and before.point and item.x - before.x == across.step then
      shapes[#shapes + 1] =
        line(x.at(before.x), y.at(before.point), x.at(item.x), y.at(item.point), charts.colours.line, 2)
    end
    shapes[#shapes + 1] = item.point and dot(x.at(item.x), y.at(item.point), #items > 20 and 2.5 or 4)
  end
  shapes[#shapes + 1] = text(0, 14, "start", ("%s, %s"):format(chart.measure, y.unit))
  shapes[#shapes + 1] = text(53, 268, "middle", across.measure .. (x.unit ~= "" and ", " .. x.unit or ""))
  return figure(chart, 274, shapes)
end

---@param label string
---@return string
local function shortened(label)
  label = #label > longest_label and label:match("^(.-) %(") or label
  local cut = (utf8.len(label) or 0) > longest_label and utf8.offset(label, longest_label)
  return cut and label:sub(1, cut - 1) .. "…" or label
end

---Values across the page, a row for each, with its label above it.
---@param chart report.Chart
---@return report.Markup
function charts.rows(chart)
  local x, bottom, shapes = new_axis(values_of(chart), chart.unit, 6, 94), 38 * #chart.items + 8, {}
  shapes[1] = chart.band and box(x.at(-chart.band), 8, x.at(chart.band), bottom, charts.colours.band)
  for _, tick in ipairs(x.ticks) do
    local at = x.at(tick.value)
    shapes[#shapes + 1] =
      { line(at, 8, at, bottom, tick.value == 0 and axis or rule), text(at, bottom + 16, "middle", tick.text) }
  end
  local labels = {}
  for i, item in ipairs(chart.items) do
    local top = 38 * i - 18
    if chart.joined and i < #chart.items then
      local at = x.at(item.point or item.bars[1].to)
      shapes[#shapes + 1] = line(at, top + 7, at, top + 45, axis)
    end
    for _, bar in ipairs(item.bars or {}) do
      shapes[#shapes + 1] = box(x.at(bar.from), top, x.at(bar.to), top + 14, bar.colour)
    end
    shapes[#shapes + 1] = item.point and dot(x.at(item.point), top + 7, 7)
    labels[i] = fill("<li><span>{}</span><span>{}</span></li>\n", shortened(item.label or ""), item.text)
  end
  shapes[#shapes + 1] = text(50, bottom + 34, "middle", ("%s, %s"):format(chart.measure, x.unit))
  return figure(chart, bottom + 40, shapes, labels)
end

---@param parts report.Part[]
---@param stacks {values: table<string, number>}[]
---@return report.Part[] those that have a figure in any
function charts.present(parts, stacks)
  local present = {}
  for _, part in ipairs(parts) do
    for _, stack in ipairs(stacks) do
      if stack.values[part.id] then
        present[#present + 1] = part
        break
      end
    end
  end
  return present
end

---@param parts report.Part[]
---@return string[][]
function charts.legend(parts)
  local legend = {}
  for i, part in ipairs(parts) do
    legend[i] = { part.name, part.colour }
  end
  return legend
end

return charts
