-- Finds the years of which a source lacks a part, as a provisional year does, and marks that part as not estimated.
local flows = require "./flows"

---@class importers.Partial
local partial = {}

local none = {}

local least_fuels = 0.1 -- of the last complete year's supply: smaller fuels may well have ended
local most_fuels = 0.5 -- a year that lacks so much is not complete, wherever it stands
local least_use, most_use = 0.4, 0.9 -- the same two, of what it burnt
local least_flow = 0.02
local most_years = 3 -- what lasts longer is a change in the country, and no provisional figure

---The kinds of flow that a year may lack. A source with no rows for what is nil still has those that are `usual`.
local kinds = {
  { id = "final_use", name = "final use", usual = true },
  { id = "production", name = "production" },
  { id = "imports", name = "imports", usual = true },
  { id = "exports", name = "exports" },
  { id = "aviation_bunkers", name = "aviation bunkers", usual = true },
  { id = "marine_bunkers", name = "marine bunkers" },
  { id = "bunkers", name = "bunkers" },
  { id = "non_energy", name = "non-energy use", usual = true },
}

---The fuels that a flow concerns, as lists of which the first with a fuel in the balance counts.
local air, sea = { "jet_kerosene", "jet_gasoline" }, { "residual_fuel_oil", "gas_diesel_oil" }
local any_oil = { { "other_petroleum_products" }, { "crude_oil" } }
local concerned = {
  aviation_bunkers = { air, { "other_kerosene" }, table.unpack(any_oil) },
  marine_bunkers = { sea, table.unpack(any_oil) },
  bunkers = { { air[1], air[2], sea[1], sea[2] }, table.unpack(any_oil) },
}

local is_not_fossil = { skip = true, aggregate = true }
for fuel in
  ("wood sulphite_lyes other_primary_solid_biomass charcoal biogasoline biodiesels other_liquid_biofuels \z
  landfill_gas sludge_gas other_biogas municipal_wastes_biomass"):gmatch("%S+")
do
  is_not_fossil[fuel] = true
end

---@class importers.Summary what is remembered of a year
---@field country string
---@field year integer
---@field place? rc.Origin
---@field fuels string[] the fossil fuels with amounts
---@field supply table<string, number> roughly in TJ, of each that has a number
---@field used table<string, number> what is burnt of each
---@field unless_partial? rc.ImportMessage
---@field total number
---@field sizes table<integer, number>
---@field empty table<string, boolean> the kinds with no number: true if the source has rows for them

---@alias importers.History table<string, importers.Summary[]> by country

---@param fuel string
---@param flow string
---@return integer? number that of its kind
function partial.kind_of(fuel, flow)
  for number, kind in ipairs(is_not_fossil[fuel] and none or kinds) do
    if kind.id == (flows.is_final_use[flow] and "final_use" or flow) then
      return number
    end
  end
end

---@param year importers.Year
---@param kind string one with no amount in this year
---@return boolean? has_rows nil if it is given as zero
local function emptiness(year, kind)
  local has_empty_row, has_zero = false, false
  for _, flow in ipairs(kind == "final_use" and year.mapping.final_uses or year.mapping.by_id[kind] or none) do
    local has_row, has_number = year:has(flow)
    has_empty_row, has_zero = has_empty_row or has_row and not has_number, has_zero or has_number
  end
  -- A sum of final uses may be a formula, which gives zero where its parts are empty.
  if has_zero and kind ~= "final_use" then
    return nil
  end
  return has_empty_row
end

---@param year importers.Year
---@return importers.Summary
function partial.summary(year)
  local fuels, supply, used, total, is_listed, empty = {}, {}, {}, 0, {}, {}
  for _, product in ipairs(year.products) do
    local account, parts = year.accounts[product], product.parts
    for i = 1, #parts do
      local fuel, apparent = parts[i].fuel, parts[i].share * account.apparent
      if not is_not_fossil[fuel] then
        if account.has_supply then
          supply[fuel], total = (supply[fuel] or 0) + apparent, total + apparent
        end
        if account.burnt > 0 then
          used[fuel] = (used[fuel] or 0) + parts[i].share * account.burnt
        end
        if account.has_amount and not is_listed[fuel] then
          fuels[#fuels + 1], is_listed[fuel] = fuel, true
        end
      end
    end
  end
  for number, kind in ipairs(kinds) do
    if not year.sizes[number] then
      empty[kind.id] = emptiness(year, kind.id)
    end
  end
  return {
    country = year.country,
    year = year.year,
    place = year.products[1] and year:place(year.products[1]),
    fuels = fuels,
    supply = supply,
    used = used,
    total = total,
    sizes = year.sizes,
    empty = empty,
    unless_partial = year.unless_partial,
  }
end

---@param history importers.History
---@param year importers.Year
function partial.note(history, year)
  history[year.country] = history[year.country] or {}
  table.insert(history[year.country], partial.summary(year))
end

---@param out rc.Out
---@param of importers.Summary
---@param fuel string
---@param flow string
local function add_key(out, of, fuel, flow)
  local row = { country = of.country, year = of.year, fuel = fuel, flow = flow, value = "NE", place = of.place }
  row.detail = "not in the source"
  out:add(row)
end

---Adds `NE` for a flow, in each fuel that it concerns.
---@param out rc.Out
---@param of importers.Summary
---@param flow string
function partial.add_lacking(out, of, flow)
  local found = {}
  for _, fuels in ipairs(concerned[flow] or {}) do
    for _, fuel in ipairs(found[1] and {} or fuels) do
      if of.supply[fuel] then
        found[#found + 1] = fuel
      end
    end
  end
  for _, fuel in ipairs(found[1] and found or concerned[flow] and { concerned[flow][1][1] } or of.fuels) do
    add_key(out, of, fuel, flow == "final_use" and "other_combustion" or flow)
  end
end

---Fuels that others have replaced have ended; those whose loss shows in the total are lacking.
---@param now importers.Summary
---@param before importers.Summary
---@return string[] fuels
---@return number share of the earlier supply
local function lacking_fuels(now, before)
  local fuels, lost, size = {}, 0, 0
  for _, fuel in ipairs(before.fuels) do
    size = size + math.abs(before.supply[fuel] or 0)
    if before.supply[fuel] and not now.supply[fuel] then
      fuels[#fuels + 1], lost = fuel, lost + before.supply[fuel]
    end
  end
  local is_lacking = lost ~= 0 and math.abs(lost) >= least_fuels * size and (before.total - now.total) / lost >= 0.5
  return is_lacking and fuels or {}, is_lacking and math.abs(lost) / size or 0
end

---A provisional year often has the supply of all fuels, and the use of a few.
---@param now importers.Summary
---@param before importers.Summary
---@return string[] fuels those whose use has more than halved, against the supply of all
---@return number share of what was burnt before
local function unused_fuels(now, before)
  local fuels, lost, size = {}, 0, 0
  local growth = before.total > 0 and math.min(now.total / before.total, 1) or 1
  for _, fuel in ipairs(before.fuels) do
    size = size + (before.used[fuel] or 0)
  end
  for _, fuel in ipairs(now.empty.final_use == nil and now.fuels or none) do
    local missing = (before.used[fuel] or 0) * growth - (now.used[fuel] or 0)
    if missing > (now.used[fuel] or 0) then
      fuels[#fuels + 1], lost = fuel, lost + missing
    end
  end
  local is_lacking = lost > 0 and lost >= least_use * size
  return is_lacking and fuels or none, is_lacking and lost / size or 0
end

---@class importers.Lack
---@field of importers.Summary
---@field fuels string[]
---@field unused string[]
---@field kinds {id: string, name: string}[]
---@field is_plain boolean so much is lacking that the year need not be among the last

---@param now importers.Summary
---@param before? importers.Summary the last complete year
---@param has_use boolean some year has final use, or this is the only one
---@return importers.Lack?
local function lack_of(now, before, has_use)
  local lack, of_supply, of_use = { of = now, fuels = none, unused = none, kinds = {} }, 0, 0
  if before then
    lack.fuels, of_supply = lacking_fuels(now, before)
    lack.unused, of_use = unused_fuels(now, before)
  end
  lack.is_plain = of_supply >= most_fuels or of_use >= most_use or now.empty.final_use and has_use or false
  local is_partial = lack.is_plain or of_supply > 0 or of_use > 0
  for number, kind in ipairs(kinds) do
    local has_rows, size = now.empty[kind.id], before and before.sizes[number]
    local is_of_fuels = lack.fuels[1] and (kind.id == "production" or kind.id == "imports" or kind.id == "exports")
    if has_rows ~= nil and not is_of_fuels and (size and (has_rows or kind.usual) or has_rows and not before) then
      table.insert(lack.kinds, kind)
      is_partial = is_partial or before and size and size >= least_flow * math.abs(before.total) or false
    end
  end
  return is_partial and lack or nil
end

---@param out rc.Out
---@param lack importers.Lack
local function mark(out, lack)
  local names, of = {}, lack.of
  of.unless_partial = nil
  for _, fuel in ipairs(lack.fuels) do
    add_key(out, of, fuel, "imports")
    add_key(out, of, fuel, "other_combustion")
  end
  if #lack.fuels > 3 then
    names[1] = "no figures for several fuels of the years before"
  elseif lack.fuels[1] then
    names[1] = "no " .. table.concat(lack.fuels, ", no ")
  end
  for _, fuel in ipairs(lack.unused) do
    add_key(out, of, fuel, "other_combustion")
    if of.empty.non_energy == nil then
      add_key(out, of, fuel, "non_energy")
    end
  end
  if lack.unused[1] then
    names[#names + 1] = "only part of the use of " .. (lack.unused[2] and "several fuels" or lack.unused[1])
  end
  for _, kind in ipairs(lack.kinds) do
    partial.add_lacking(out, of, kind.id)
    names[#names + 1] = "no " .. kind.name
  end
  local text = table.concat(names, ", "):gsub(", ([^,]*)$", " and %1")
  out:partial { country = of.country, year = of.year, place = of.place, text = text }
end

---@param a importers.Summary
---@param b importers.Summary
---@return boolean
local function by_year(a, b)
  return a.year < b.year
end

---Sets each year beside the last complete one before it.
---@param out rc.Out
---@param history importers.History
function partial.judge(out, history)
  for _, years in pairs(history) do
    table.sort(years, by_year)
    local has_use, complete, doubtful = #years == 1, nil, {}
    for _, year in ipairs(years) do
      has_use = has_use or year.empty.final_use == nil
    end
    for _, year in ipairs(years) do
      local lack = lack_of(year, complete, has_use)
      if lack and #doubtful == most_years then
        lack, doubtful = nil, {}
      end
      if lack then
        doubtful[#doubtful + 1] = lack
      else
        for _, earlier in ipairs(doubtful) do
          if earlier.is_plain then
            mark(out, earlier)
          end
        end
        complete, doubtful = year, {}
      end
    end
    for _, lack in ipairs(doubtful) do
      mark(out, lack)
    end
    for _, year in ipairs(years) do
      if year.unless_partial then
        out:notice(year.unless_partial)
      end
    end
  end
end

return partial
