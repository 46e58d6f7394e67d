local rc = require "refcarbon"
local show = require "./show"

local function own_files(context)
  local files = {}
  for _, file in ipairs(context.files) do
    if file.name:find "^[%w]+%.csv$" then
      files[#files + 1] = file
    end
  end
  return show.list("file", files, "name sha256")
end

return {
  year = function(result, context, options)
    local text = ("%s for %s: %s\n"):format(context.title, options.reader, show.fields(result.total, "co2_kt"))
    return { [("year-%d.txt"):format(result.year)] = text }
  end,
  country = function(results, context)
    local style = { format = "#,##0", bold = true, wrap = true, align = "right", color = "#1F4E79", fill = "#FFFFCC", border = "#000000" }
    local total = results[1].total.co2_kt
    local rows = { { { value = "Totals", across = 2, down = 2 } }, {}, { false, total }, { "Twice", { formula = "2*B3", value = 2 * total, style = style } } }
    return {
      ["brief.xlsx"] = { { name = "Totals", rows = rows, widths = { 8, 14 }, heights = { 20 }, freeze = "A3" } },
      ["country.txt"] = ("%s %s %d %s\n"):format(context.folder, table.concat(context.years, ","), #context.failed, rc.read(context.reported_under)[1].category)
        .. show.list("finding", context.findings, "id country year years fuel group place co2_kt accepted")
        .. show.list("notice", context.notices, "kind place"),
    }
  end,
  index = function(summaries, context)
    local text = own_files(context) .. show.list("summary", summaries, "country country_name folder")
    for _, summary in ipairs(summaries) do
      text = text .. show.list("year", summary.years, "year co2_kt incomplete sectoral_co2_kt co2_difference_pct")
      text = text .. show.fields(summary.years[1].groups, "liquid solid gaseous") .. "\n" .. show.list("finding", summary.findings, "id")
    end
    return { ["index.txt"] = text }
  end,
}
