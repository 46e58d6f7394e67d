-- Summary 3: the tiers and the kinds of factor that were used.
local crt = require "../crt"
local layout = require "../sector/crt_layout"
local words = require "../../lib/words"

local gases = { "CO2", "CH4", "N2O" }

---@param category tables.Category
---@return boolean
local function is_shown(category)
  return layout.is_in_trends(category) and not category.code:find("^1%.D")
end

---@param year overview.Year
---@param code string
---@param gas string
---@return string? method
---@return string? kind
local function used(year, code, gas)
  local total = year.tree[code] and year.tree[code].totals[gas]
  if total and total.emissions_kt then
    return total.method, total.factor_kind
  end
end

---Where other years were estimated in another way than the one that is shown.
---@param years overview.Years
---@param code string
---@param texts string[]
local function note_changes(years, code, texts)
  for _, gas in ipairs(gases) do
    local shown, others = used(years.latest, code, gas), {}
    for _, year in ipairs(years) do
      local method = used(year, code, gas)
      if method and method ~= shown then
        others[method] = others[method] or {}
        table.insert(others[method], year.result.year)
      end
    end
    for method, numbers in pairs(others) do
      texts[#texts + 1] = ("%s, %s: %s in %s."):format(code, gas, method, words.years(numbers))
    end
  end
end

---@param year overview.Year
---@return boolean has_any of the figures that come with a tier and no factor, as a submission's do
local function has_stated_tiers(year)
  for _, record in ipairs(year.result.balance:measured()) do
    if record.step == 0 and record.method then
      return true
    end
  end
  return false
end

---@param years overview.Years
---@param context rc.Context
---@return tables.Sheet
return function(years, context)
  local titles, year = { "SUMMARY 3  SUMMARY REPORT FOR METHODS AND EMISSION FACTORS USED", "" }, years.latest
  local sheet = crt.sheet("Summary3", titles, { 1, 70, 14, 14, 14, 14, 14, 14 }, "C10", year.result, context)
  local headings = { "B8:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES", "C8:D8 CO2", "E8:F8 CH4", "G8:H8 N2O" }
  for i, letter in ipairs { "C", "D", "E", "F", "G", "H" } do
    headings[#headings + 1] = letter .. (i % 2 == 1 and "9 Method applied" or "9 Emission factor")
  end
  crt.headings(sheet, 8, headings)
  local texts = {
    "T1, T2 and T3 are the IPCC's tiers. A factor is D (the IPCC's default), CS (country-specific) or PS \z
      (plant-specific). They are those of the data and factors that the run used. A shaded cell has no figure.",
  }
  if has_stated_tiers(year) then
    texts[2] = "An emission that is given with its tier names no factor. It stands here as D for Tier 1 and as CS for \z
      the others, so correct those that are of another kind."
  end
  for _, category in ipairs(year.tree) do
    if is_shown(category) then
      local label = category.code == "1.A" and "1.A. Fuel combustion" or layout.name(category)
      local row = sheet:labelled(label, category.depth <= 2 and "section" or "wrapped", category.depth - 1)
      for i, gas in ipairs(gases) do
        local method, kind = used(year, category.code, gas)
        for column, text in pairs { [2 * i + 1] = method, [2 * i + 2] = kind } do
          sheet:write(row, column, text, category.depth <= 2 and "centred_total" or "centred")
        end
      end
      if category.depth == 3 or category.code == "1.C" then
        note_changes(years, category.code, texts)
      end
    end
  end
  crt.documentation(sheet, texts)
  return sheet
end
