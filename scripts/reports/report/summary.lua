-- What a reader looks for first and last: the total, the gap, the notices, and the sources.
local findings = require "./finding_list"
local html = require "./html"
local optional = require "../lib/optional"
local sector = require "./sector_totals"
local words = require "../lib/words"
local years = require "../lib/years"

local summary, fill, number = {}, html.fill, words.number

local most_sources, most_notices, most_failed, most_partial = 10, 20, 40, 3
local for_co2 = {
  heat_content = true,
  carbon_content = true,
  fraction_excluded = true,
  fraction_oxidised = true,
  net_per_gross = true,
}

local kinds = {
  reference = "CO₂ from fuel combustion · IPCC Reference Approach",
  sector = "Greenhouse gases of the energy sector",
}

---@param context rc.Context
---@param kind "reference"|"sector"
---@param subject string
---@param links report.Content
---@param sections report.Content
---@return rc.Files
function summary.page(context, kind, subject, links, sections)
  local footer = fill("<code>refcarbon verify</code> runs it again and compares every file.")
  return { ["report.html"] = html.page(context.title, subject, links, sections, kinds[kind], footer) }
end

---@param label string
---@param figure string
---@param note report.Content
---@param warns? boolean
---@return report.Markup
function summary.card(label, figure, note, warns)
  return fill('<div class="card{}">{}<b>{}</b><small>{}</small></div>\n', warns and " warning", label, figure, note)
end

---@param all rc.Finding[]
---@param is_listed? boolean on this page
---@return report.Markup
function summary.checks_card(all, is_listed)
  local open = findings.count_open(all)
  local figure = open == 0 and "No findings" or open == 1 and "1 finding" or open .. " findings"
  local note = #all > open and ("and %d accepted with a reason"):format(#all - open) or open > 0 and "to look into"
  local link = note and is_listed and fill('<a href="#findings">{}</a>', note)
  return summary.card("Quality checks", figure, link or note or "every check passed", open > 0)
end

---@param result rc.Result
---@param interval? rc.Interval
---@return report.Markup
local function total_card(result, interval)
  local note = result.incomplete and "Incomplete: figures that are NE or C count as zero"
    or interval
      and interval.uncertainty_pct
      and ("±%s%% at 95%% confidence"):format(number(interval.uncertainty_pct))
  return summary.card(
    ("Fossil CO₂ in %d"):format(result.year),
    words.kt(result.total.co2_kt),
    note,
    result.incomplete
  )
end

---@param result rc.Result
---@param label string
---@param note string a format for one of its figures
---@param field "sectoral_co2_kt"|"reference_co2_kt"
---@return report.Content
local function gap_card(result, label, note, field)
  local compared = optional(result, "compare")
  local total = compared and compared[#compared] or {}
  local gap = total.co2_difference_pct
  return gap and summary.card(label, words.percent(gap), note:format(words.kt(total[field])), math.abs(gap) > 5)
end

---@param last rc.Result
---@param context rc.Context
---@param interval? rc.Interval that of its total
---@return report.Markup
function summary.figures(last, context, interval)
  return fill(
    '<div class="cards">\n{}{}{}</div>\n',
    total_card(last, interval),
    gap_card(last, "Gap to the sectoral approach", "which gives %s", "sectoral_co2_kt"),
    summary.checks_card(context.findings, true)
  )
end

---@param last report.SectorYear
---@param context rc.Context
---@param interval? rc.CategoryInterval that of its total
---@param is_assumed? boolean the interval rests on the default uncertainty of data
---@param has_supply boolean
---@return report.Markup
function summary.sector_figures(last, context, interval, is_assumed, has_supply)
  local notes, total = {}, last.total
  if interval and interval.uncertainty_pct and interval.lower_kt < interval.upper_kt then
    local below, above = words.change(total, interval.lower_kt), words.change(total, interval.upper_kt)
    notes[#notes + 1] = ("%s to %s at 95%% confidence%s"):format(below, above, is_assumed and ", by defaults" or "")
  end
  notes[#notes + 1] = sector.lacking(last)
  local is_short = last.partial ~= false or not last.categories["1.A"]
  return fill(
    '<div class="cards">\n{}{}{}</div>\n',
    summary.card(("CO₂e in %d"):format(last.year), words.kt(total), table.concat(notes, "; "), is_short),
    has_supply and gap_card(last.result, "Reference Approach", "against 1.A's CO₂; it gives %s", "reference_co2_kt"),
    summary.checks_card(context.findings, true)
  )
end

---@param problems string[]
---@return report.Content
function summary.no_sector(problems)
  local form = '<p class="card warning failed"><strong>No emissions by category for {}.</strong> {}</p>\n'
  return problems[1] ~= nil and fill(form, #problems == 1 and "one year" or #problems .. " years", problems[#problems])
end

---@param results rc.Result[]
---@param context rc.Context
---@return report.Markup
function summary.links(results, context)
  local year = years.latest(results).year
  return fill(
    '<nav>{}<a href="tables.xlsx">{}</a>{}</nav>\n',
    context.folder and fill('<a href="../report.html">All countries</a>'),
    #results > 1 and "Time series (xlsx)" or "Tables (xlsx)",
    #results > 1 and fill('<a href="tables-{}.xlsx">Tables for {} (xlsx)</a>', year, year)
  )
end

---@param results rc.Result[]
---@return report.Content
function summary.partial(results)
  local named = {}
  for _, result in ipairs(results) do
    named[#named + 1] = result.partial and ("%d has %s."):format(result.year, result.partial) or nil
  end
  return named[1] ~= nil
    and fill(
      '<p class="card warning failed"><strong>Not complete in the source.</strong> {}{} No gap or trend is stated \z
        for such a year.</p>\n',
      table.concat(named, " ", math.max(1, #named - most_partial + 1)),
      #named > most_partial and (" So are %d earlier years, which the findings list."):format(#named - most_partial)
    )
end

---@param failed string[]
---@return report.Content
function summary.failed(failed)
  local names = table.concat(failed, ", ", 1, math.min(#failed, most_failed))
  return failed[1] ~= nil
    and fill(
      '<p class="card warning failed"><strong>No result for {}{}.</strong> The run met errors there, so this page \z
        leaves them out. Run it again to see the errors.</p>\n',
      names,
      #failed > most_failed and (" and %d more"):format(#failed - most_failed)
    )
end

---Those from reading the files, and then the years'. One that recurs stands once, as it was in the latest year.
---@param context rc.Context
---@return report.Content
function summary.notices(context)
  local all, items = table.move(context.notices, 1, #context.notices, 1, {}), {}
  table.move(context.year_notices or {}, 1, #(context.year_notices or {}), #all + 1, all)
  local count = #all
  for i = 1, math.min(count, most_notices) do
    local notice = all[i]
    items[i] = fill(
      "<li>{}{} <small><code>{}</code>{}</small></li>\n",
      words.sentence(notice),
      notice.accepted and (" Accepted: %s"):format(notice.accepted) or "",
      notice.kind,
      notice.years and " in " .. notice.years or ""
    )
  end
  if count > most_notices then
    local more = "<li>And {} more; <code>refcarbon run --verbose</code> lists them.</li>\n"
    items[#items + 1] = fill(more, count - most_notices)
  end
  return count > 0
    and html.section(
      "Notices",
      "The run took these inputs as valid, and asks for a look.",
      fill('<ul class="notices">\n{}</ul>\n', items)
    )
end

---@param result rc.Result
---@param is_sector? boolean the page has all its gases
---@return report.Content
local function cited(result, is_sector)
  local rows, counts = {}, {}
  ---@param source? string
  ---@param column integer
  local function count(source, column)
    if source and not counts[source] then
      counts[source] = { source }
      rows[#rows + 1] = counts[source]
    end
    if source then
      counts[source][column] = (counts[source][column] or 0) + 1
    end
  end
  for _, amounts in ipairs { result.balance:entries(), result.balance:activities(), result.balance:measured() } do
    for _, entry in ipairs(amounts) do
      local node = entry.amount:describe()
      count(node.source or node.left and node.left:describe().source, 2)
    end
  end
  for _, use in ipairs(result:factors()) do
    count((is_sector or result.fuels[use.fuel] and for_co2[use.factor]) and use.source or nil, 3)
  end
  ---@param a table
  ---@param b table
  ---@return boolean
  table.sort(rows, function(a, b)
    return (a[2] or 0) + (a[3] or 0) > (b[2] or 0) + (b[3] or 0)
  end)
  if #rows > most_sources then
    local rest = ("and %d more, in ledger.csv"):format(#rows - most_sources)
    rows = table.move(rows, 1, most_sources, 1, { [most_sources + 1] = { rest } })
  end
  return rows[1] ~= nil and html.table({ ("Cited for %d"):format(result.year), "Amounts", "Factors" }, rows)
end

---@param files {name: string, sha256: string}[]
---@param result? rc.Result
---@param is_sector? boolean
---@return report.Markup
function summary.sources(files, result, is_sector)
  local rows = {}
  for i, file in ipairs(files) do
    rows[i] = { file.name, fill("<code>{}</code>", file.sha256) }
  end
  return html.section(
    "Sources and hashes",
    "The data, factors and scripts that the run read. manifest.json lists every file read and written.",
    result ~= nil and cited(result, is_sector),
    html.table({ "File", "SHA-256" }, rows, 2)
  )
end

return summary
