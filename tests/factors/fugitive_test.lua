-- The fugitive tables of each set against the transcriptions of the Guidelines, cell by cell and both ways.
local t = require "tests.support"
local sets = require "tests.factors.sets"

local studied = {
  ["Former Soviet Union"] = "SUN",
  ["United States of America"] = "USA",
  ["United Kingdom"] = "GBR",
  Germany = "DEU",
  Poland = "POL",
  Czechoslovakia = "CSK",
  Australia = "AUS",
}
-- Moles and years are no dimensions of ours.
local spelt = { percent = "%", ["kmol/m3"] = "1/m3", ["kg/kmol"] = "kg" }
for _, ratio in ipairs { "1/year", "kg/kg", "mol/mol", "m3/m3" } do
  spelt[ratio] = 1
end

local function shipped(set)
  local rows = {}
  for path in t.shell("find factors/" .. set .. "/fugitive -type f ! -name assumptions.csv").out:gmatch "%S+" do
    for _, row in ipairs(t.csv(t.read(path))) do
      table.insert(rows, row)
    end
  end
  return rows
end

local function number(value)
  return tonumber(value) and ("%.10g"):format(value) or value or ""
end

local function cell(row)
  local columns = {}
  for _, name in ipairs { "activity", "category", "technology", "factor", "country", "year", "unit" } do
    columns[name] = row[name] or ""
  end
  columns.value, columns.lower, columns.upper = number(row.value), number(row.lower), number(row.upper)
  return columns
end

-- A technology is segment/variant. A constant of an equation goes by its segment.
local function wanted_of(row, edition)
  local wanted = { category = row.category, year = row.year, value = row.value, lower = row.lower, upper = row.upper }
  wanted.activity, wanted.factor, wanted.unit = row.activity, row.gas:lower(), spelt[row.unit] or row.unit
  wanted.technology = row.variant == "all" and row.segment or row.segment .. "/" .. row.variant
  if tonumber(row.value) and row.value > 0 and tonumber(row.uncertainty_plus_pct) then
    wanted.lower = row.value * math.max(0, 1 - row.uncertainty_minus_pct / 100)
    wanted.upper = row.value * (1 + row.uncertainty_plus_pct / 100)
  end
  if row.kind == "not_determined" then
    wanted.value = "NE"
  elseif row.kind == "share" then
    wanted.activity, wanted.factor = ("%s_share_of_%s"):format(row.release, row.gas:lower()), "parameter"
  elseif row.segment == "coal" then
    wanted.activity, wanted.factor, wanted.category, wanted.technology = row.gas:lower(), "density", "", ""
    wanted.value, wanted.unit = row.value * 1e6, row.unit:gsub("^Gg", "kg")
  elseif row.kind == "parameter" then
    wanted.activity, wanted.factor, wanted.technology = row.segment, "parameter", row.variant
    if row.variant == "molar_mass" then
      wanted.technology = "molar_mass_" .. row.gas:lower()
    end
  elseif edition == 1996 and row.kind == "example" then
    wanted.country = studied[row.region]
  elseif edition == 1996 and row.region ~= "" then
    wanted.technology = row.segment .. "/" .. row.region
  end
  return wanted
end

-- A figure that is the same in all five regions of 1996 is shipped once.
local function once_for_all_regions(rows)
  local counts, kept = {}, {}
  local function key(row)
    return table.concat({ row.category, row.segment, row.activity, row.value, row.lower, row.upper }, " ")
  end
  for _, row in ipairs(rows) do
    counts[key(row)] = (counts[key(row)] or 0) + 1
  end
  for _, row in ipairs(rows) do
    if row.table ~= "Table 1-58" or counts[key(row)] < 5 then
      table.insert(kept, row)
    elseif row.region == "rest_of_world" then
      row.region = ""
      table.insert(kept, row)
    end
  end
  return kept
end

local function reference(edition)
  return once_for_all_regions(sets.reference(("energy/fugitive-%d.csv"):format(edition)))
end

for set, edition in pairs { ipcc1996 = 1996, ipcc2006 = 2006, ["ipcc2006-developing"] = 2006, ipcc2019 = 2019 } do
  t.test(set .. " has the source's fugitive figures, and no others", function()
    local have, wanted = {}, {}
    for _, row in ipairs(shipped(set)) do
      local is_ours = row.value == "NA" or row.value == "IE" or row.factor == "biomass" or row.source:find "no default"
      table.insert(is_ours and {} or have, cell(row))
    end
    for _, row in ipairs(reference(edition)) do
      if (row.table == "Table 4.2.5") == (set == "ipcc2006-developing") then
        table.insert(wanted, cell(wanted_of(row, edition)))
      end
    end
    sets.same_rows(have, wanted)
  end)

  t.test(set .. " marks each figure that has one source, or gives it a notice", function()
    local wanted, have = 0, 0
    for _, row in ipairs(reference(edition)) do
      local is_here = (row.table == "Table 4.2.5") == (set == "ipcc2006-developing") and row.kind ~= "not_determined"
      wanted = wanted + (is_here and row.status ~= "confirmed" and 1 or 0)
    end
    for _, row in ipairs(shipped(set)) do
      local notice = row.notice or ""
      local is_marked = row.source:find "; one source$" or notice:find "^unconfirmed" or notice:find "^one study"
      have = have + (is_marked and 1 or 0)
    end
    t.equal(have, wanted)
  end)

  t.test(set .. " gives each fugitive row its source", function()
    for _, row in ipairs(shipped(set)) do
      assert(#row.source > 10, row.activity)
    end
  end)
end

t.test("each figure that was recalled, in whole or in part, has a notice", function()
  local recalled, noticed = 0, 0
  for _, row in ipairs(reference(1996)) do
    recalled = recalled + ((row.status == "recalled" or row.note:find "recalled") and 1 or 0)
  end
  for _, row in ipairs(shipped "ipcc1996") do
    noticed = noticed + (row.notice:find "^unconfirmed" and 1 or 0)
  end
  t.equal(noticed, recalled)
end)
