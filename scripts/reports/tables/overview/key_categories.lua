-- Table 7: the key categories of the energy sector.
local crt = require "../crt"
local key_categories = require "refcarbon.lib.key_categories"
local potentials = require "../../lib/potentials"
local words = require "../../lib/words"

---@param a {order: integer}
---@param b {order: integer}
---@return boolean
local function in_tree_order(a, b)
  return a.order < b.order
end

---@param found table
---@return string[]
local function notes(found)
  local trend = found.base_year and ("T is the trend from %d, by the %s equation."):format(found.base_year, found.trend)
  local texts = {
    ("By Approach %d. L is the level in %d%s. "):format(
      found.approach,
      found.year,
      found.base_year and " or in " .. found.base_year or ""
    ) .. (trend or "There is one year, and so no trend."),
    found.is_national
        and "The other sectors' totals that the inventory gives are in the assessment, and not shown here."
      or "The energy sector is assessed alone, so these are not the nation's key categories.",
    "The CRT's last two columns, without and with LULUCF, need the whole inventory. These give the shares instead.",
  }
  for _, notice in ipairs(found.notices) do
    texts[#texts + 1] = words.sentence(notice)
  end
  return texts
end

---@param years overview.Years
---@param context rc.Context
---@return tables.Sheet?
return function(years, context)
  local found = key_categories.latest(years.results, { gwp = potentials.gwp })
  if not found then
    return nil
  end
  local titles = { "TABLE 7  SUMMARY OVERVIEW FOR KEY CATEGORIES", "(Sheet 1 of 1)", "" }
  local sheet = crt.sheet("Table7", titles, { 1, 80, 9, 13, 13, 16, 14, 14, 14 }, "C10", years.latest.result, context)
  sheet:write(1, sheet.width, tostring(found.year), "right")
  sheet:write(6, 8, "Threshold used in identifying key categories:", "right")
  sheet:write(6, 9, ("%.0f%%"):format(100 * found.threshold), "right")
  sheet.described.heights[6] = 15
  crt.headings(sheet, 8, {
    "B8:B9 KEY CATEGORIES OF EMISSIONS AND REMOVALS",
    "C8:C9 Gas",
    "D8:E8 Criteria used for key source identification",
    "D9 L",
    "E9 T",
    "F8:F9 Key category",
    "G8:G9 CO2 equivalents (kt)",
    "H8:I8 Share (%)",
    "H9 of the level",
    "I9 of the trend",
  })
  local rows = table.move(found.rows, 1, #found.rows, 1, {})
  table.sort(rows, in_tree_order)
  for _, given in ipairs(rows) do
    if given.is_energy then
      local row, by_level =
        sheet:labelled(given.category .. " " .. given.name, "wrapped", 0), given.by_level or given.by_base_level
      sheet:write(row, 3, given.gas, "centred")
      for i, is_key in ipairs { by_level or false, given.by_trend or false, by_level or given.by_trend or false } do
        sheet:write(row, 3 + i, is_key and "X" or nil, "centred")
      end
      sheet:write(row, 7, given.co2e_kt, "amount")
      sheet:write(row, 8, given.level_share and 100 * given.level_share, "amount")
      sheet:write(row, 9, given.trend_share and 100 * given.trend_share, given.trend_share and "amount" or "unused")
    end
  end
  crt.documentation(sheet, notes(found))
  return sheet
end
