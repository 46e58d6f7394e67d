-- Drafts the mapping of a balance for `refcarbon init --from`. What is only a guess is marked with "?".
local labels = require "../importers/matrix/labels"

---@class draft.Draft
---@field rows table[] those of the mapping
---@field marks integer how many of them are marked
---@field lacks string[] the bunkers that no item is named as
---@field has table<string, boolean> whether the file states its country, year and unit
---@field unit? string that of the products that have none in the mapping

---@param entry draft.Entry
---@return boolean
local function has_fuel(entry)
  for _, product in ipairs(entry.products) do
    if product.means ~= "skip" or product.doubt then
      return true
    end
  end
  return false
end

---A label that comes again is told apart by a heading: for an item, one before it that comes once in every year.
---@param entries draft.Entry[]
---@param at integer
---@param counts table<string, integer>
---@return string
local function label_of(entries, at, counts)
  local entry, heading = entries[at], entries[at].heading
  if counts[entry.key] == 1 or not (heading or entry.is_repeat) then
    return entry.label
  end
  for i = at - 1, heading and at or 1, -1 do
    local before = entries[i]
    if before.key == entry.key then
      break
    elseif counts[before.key] == 1 and before.years >= entry.years and (not heading or before == entry.parent) then
      heading = before.label
    end
  end
  return heading and heading ~= "" and heading .. " > " .. entry.label or entry.label
end

---@param entry draft.Entry
---@param side "product"|"item"
---@return table row
local function row_of(entry, side)
  local means = entry.doubt and ("? " .. (entry.means or "")):gsub(" $", "") or entry.means
  local row = { [side == "item" and "flow" or "fuel"] = means, why = entry.doubt or entry.why }
  row.sign = entry.sign == -1 and -1 or nil
  if entry.sign_doubt then
    row.sign = entry.sign and "? " .. entry.sign or "?"
    row.why = entry.doubt and entry.doubt .. "; " .. entry.sign_doubt or entry.sign_doubt
  end
  return row
end

---What has no figures of a fuel is left out, so that a run tells of it when it has some.
---@param draft draft.Draft
---@param entries draft.Entry[]
---@param side "product"|"item"
local function add_rows(draft, entries, side)
  local counts, written = {}, {}
  for _, entry in ipairs(entries) do
    counts[entry.key] = (counts[entry.key] or 0) + 1
  end
  for at, entry in ipairs(entries) do
    local is_needed = entry.has_figures and (side == "product" or has_fuel(entry))
    local label = label_of(entries, at, counts)
    if not is_needed then
      entry.means, entry.why, entry.doubt, entry.sign, entry.sign_doubt =
        "skip", "has no figures of a fuel", nil, nil, nil
    end
    if (is_needed or counts[entry.key] > 1) and not written[label:lower()] then
      local row = row_of(entry, side)
      row[side], written[label:lower()] = label, true
      if entry.unit and entry.means ~= "skip" and labels.unit_size(entry.unit) then
        row.unit = entry.unit
      end
      draft.rows[#draft.rows + 1] = row
      draft.marks = draft.marks + ((entry.doubt or entry.sign_doubt) and 1 or 0)
    end
  end
end

---The production of a secondary fuel is not counted, which is wrong for one that comes from a gas field.
---@param items draft.Entry[]
---@param vocabulary draft.Vocabulary
local function doubt_production(items, vocabulary)
  for _, item in ipairs(items) do
    for _, product in ipairs(item.means == "production" and not item.doubt and item.products or {}) do
      if vocabulary.is_secondary[product.means] and not product.doubt then
        product.doubt = "has a production, which does not count for a secondary fuel: keep it if it is made from \z
          other fuels here, else give a primary fuel such as natural_gas_liquids"
      end
    end
  end
end

---@param items draft.Entry[]
---@return string[]
local function lacking(items)
  local has, lacks = {}, {}
  for _, item in ipairs(items) do
    has[item.means or ""] = true
  end
  for _, flow in ipairs { "marine_bunkers", "aviation_bunkers" } do
    if not (has[flow] or has.bunkers) then
      lacks[#lacks + 1] = flow
    end
  end
  return lacks
end

---@param rows table[]
---@return string? unit that of the first fuel, if every fuel states one
local function first_unit(rows)
  local first
  for _, row in ipairs(rows) do
    if row.fuel and not row.fuel:find("skip$") and row.fuel ~= "?" then
      if not row.unit then
        return nil
      end
      first = first or row.unit
    end
  end
  return first
end

---@param file rc.File
---@param options table the user's country, year, unit and sheet
---@param shipped table for the vocabulary
---@return draft.Draft? draft nil if the file has no balance
return function(file, options, shipped)
  local vocabulary = require("./vocabulary")(shipped)
  local found = require("./find")(file, options, vocabulary)
  local products, items = require("./figures")(found)
  if not (products[1] and items[1]) then
    return nil
  end
  require("./propose_fuels")(products, vocabulary)
  require("./propose_flows")(items, vocabulary)
  doubt_production(items, vocabulary)
  local draft = { rows = {}, marks = 0, lacks = lacking(items), has = { country = true, year = true, unit = true } }
  add_rows(draft, products, "product")
  add_rows(draft, items, "item")
  draft.unit = options.unit or found[1].unit or first_unit(draft.rows)
  for _, row in ipairs(draft.unit and draft.rows or {}) do
    if row.unit and labels.unit_size(row.unit) == labels.unit_size(draft.unit) then
      row.unit = nil
    end
  end
  for _, one in ipairs(found) do
    for field, has in pairs(draft.has) do
      draft.has[field] = has and one[field] ~= nil
    end
  end
  return draft
end
