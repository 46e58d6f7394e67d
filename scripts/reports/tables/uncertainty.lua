-- One year's 95% intervals, and the inputs that they come from.
local Sheet = require "./sheet"
local optional = require "../lib/optional"
local words = require "../lib/words"

local most_inputs = 20

---@param result rc.Result
---@return tables.Sheet
return function(result)
  local found = optional(result, "uncertainty") --[[@as rc.Uncertainty?]]
  local sheet = Sheet.list(
    "Uncertainty",
    ("%s, %d: 95%% intervals"):format(result.country_name, result.year),
    "By error propagation (Approach 1), as computed in the run. These figures are not live.",
    {
      { "Fuel or group", 48 },
      { "CO2 (kt)", 18 },
      { "Lower (kt)", 18 },
      { "Upper (kt)", 18 },
      { "Uncertainty (±%)", 14 },
    }
  )
  if not found then
    return sheet
  end
  for _, line in ipairs(found.lines) do
    local name = (line.name or words.group(line.id)) .. (line.level == "memo" and " (memo)" or "")
    sheet:add(
      { name, line.co2_kt, line.lower_kt, line.upper_kt, line.uncertainty_pct },
      5,
      line.name and "amount" or "total"
    )
  end
  if found.inputs[1] then
    sheet:header(sheet.last + 2, { "Input", "Share of the variance (%)", "Its uncertainty (±%)" })
    sheet:write(sheet.last, 4, "Origin", "heading", 2)
  end
  for i = 1, math.min(#found.inputs, most_inputs) do
    local input = found.inputs[i]
    sheet:paragraph(
      sheet:add({ input.name, input.share_pct, input.uncertainty_pct }, 3),
      input.place or "",
      4,
      5,
      "wrapped"
    )
  end
  for i, notice in ipairs(found.notices) do
    sheet:paragraph(sheet.last + (i == 1 and 2 or 1), words.sentence(notice), 1, 5)
  end
  return sheet
end
