-- The key categories, and those among them that rest on Tier 1 defaults.
local html = require "./html"
local key_categories = require "refcarbon.lib.key_categories"
local words = require "../lib/words"

local number = words.number

---@param share? number
---@return string?
local function percent(share)
  return share and number(100 * share) .. "%"
end

---@param row rc.KeyCategory
---@param base_year? integer
---@return string
local function tests_passed(row, base_year)
  local tests = {}
  tests[#tests + 1] = row.by_level and "level" or row.by_base_level and "level in " .. base_year or nil
  tests[#tests + 1] = row.by_trend and "trend" or nil
  return table.concat(tests, ", ")
end

---@param found rc.KeyCategories
---@return report.Markup
local function listing(found)
  local rows, base = {}, found.base_year
  for _, row in ipairs(found.rows) do
    if row.key ~= "" or row.by_base_level then
      local name = ("%s %s, %s"):format(row.category, row.name, words.gas(row.gas))
      local cells = { name, tests_passed(row, base), number(row.co2e_kt), percent(row.level_share) }
      cells[#cells + 1] = base and (percent(row.trend_share) or "")
      cells[#cells + 1], rows[#rows + 1] = row.method, cells
    end
  end
  local headings =
    { "Category and gas", "Key by", "kt CO₂e", "Level", caption = ("Key categories in %d"):format(found.year) }
  headings[#headings + 1] = base and "Trend"
  headings[#headings + 1] = "Method"
  return html.table(headings, rows, 2)
end

---@param results rc.Result[]
---@return report.Content
return function(results)
  local is_sound, found = pcall(key_categories.latest, results)
  if not is_sound then
    return html.section("Key categories", ("They could not be assessed. %s."):format(found))
  elseif not (found and found.rows[1]) then
    return false
  end
  local lead = ("Those that together make %.0f%% of the level%s, by Approach %d. %s"):format(
    100 * found.threshold,
    found.base_year and (", or of the trend from %d by the %s equation"):format(found.base_year, found.trend) or "",
    found.approach,
    found.is_national and "The other sectors' totals are included." or "The energy sector is assessed alone."
  )
  local on_defaults, notes = #key_categories.on_defaults(found), {}
  for i, notice in ipairs(found.notices) do
    notes[i] = html.note(words.sentence(notice))
  end
  local warning = ("%d of them %s on Tier 1 defaults. Good practice is a higher tier for a key category."):format(
    on_defaults,
    on_defaults == 1 and "rests" or "rest"
  )
  return html.section(
    "Key categories",
    lead,
    on_defaults > 0 and html.fill('<p class="card warning">{}</p>\n', warning),
    listing(found),
    notes
  )
end
