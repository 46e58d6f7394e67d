-- Reads the shipped factor sets and their reference data, and compares whole lists of rows.
local t = require "tests.support"

local sets = {}

sets.groups = { "liquid", "solid", "gaseous", "other_fossil", "peat", "biomass" }

-- The flow of each sector of the reference data.
sets.flows = {
  energy_industries = "energy_industries",
  manufacturing_construction = "manufacturing",
  aviation = "domestic_aviation",
  road = "road",
  railways = "rail",
  navigation = "domestic_navigation",
  commercial_institutional = "commercial",
  residential = "residential",
  agriculture_forestry_fishing = "agriculture",
  agriculture_forestry_fishing_stationary = "agriculture",
}

function sets.reference(name)
  return t.csv(t.read(t.shared(name)))
end

function sets.fuels(set)
  return t.csv(t.read("factors/" .. set .. "/fuels.csv"))
end

-- The rows of every file of a set, or of one of its subfolders, but its fuels.
function sets.factors(set)
  local rows = {}
  for path in t.shell("find factors/" .. set .. " -maxdepth 1 -type f ! -name fuels.csv").out:gmatch "%S+" do
    for _, row in ipairs(t.csv(t.read(path))) do
      table.insert(rows, row)
    end
  end
  return rows
end

local is_for_the_reader = { source = true, notice = true, name = true, aliases = true }

local function describe(row)
  local cells = {}
  for column, value in pairs(row) do
    if value ~= "" and not is_for_the_reader[column] then
      table.insert(cells, column .. "=" .. (type(value) == "number" and ("%.15g"):format(value) or value))
    end
  end
  table.sort(cells)
  return table.concat(cells, " ")
end

-- Both lists must have the same rows, as often, in any order. Every column counts but words for the reader.
function sets.same_rows(shipped, wanted)
  assert(#wanted > 0, "there is nothing to compare with")
  local surplus, faults = {}, {}
  for sign, rows in pairs { [1] = shipped, [-1] = wanted } do
    for _, row in ipairs(rows) do
      local text = describe(row)
      surplus[text] = (surplus[text] or 0) + sign
    end
  end
  for text, count in pairs(surplus) do
    if count ~= 0 then
      table.insert(faults, text .. (count > 0 and ": shipped, and not in the source" or ": in the source, and not shipped"))
    end
  end
  table.sort(faults)
  assert(#faults == 0, table.concat(faults, "\n"))
end

function sets.fraction(fuel, factor, value, flow)
  return { fuel = fuel, factor = factor, value = value, unit = "fraction", flow = flow }
end

-- Net is 5% below gross for coal and oil, and 10% for gas: footnote 2 of chapter 6 in Volume 2.
function sets.net_per_gross()
  return {
    sets.fraction("liquid", "net_per_gross", 0.95),
    sets.fraction("solid", "net_per_gross", 0.95),
    sets.fraction("gaseous", "net_per_gross", 0.9),
  }
end

return sets
