-- Eurostat's complete energy balances, nrg_bal_c, in every form that Eurostat gives them.
local Collector = require "./lib/collector"
local completeness = require "./lib/completeness"
local forms = require "./eurostat/forms"
local units = require "./lib/units"

-- z is "not applicable", and m "data cannot exist".
local flag_codes = { confidential = "c", ["not applicable"] = "z", ["missing value"] = "m" }
local missing_words = { NA = true, NaN = true, nan = true }

local collector ---@type importers.Collector
local groups = {} ---@type table<string, string> where each group of countries is first met
local has_country = false

---@param country string
---@return boolean
local function is_group(country)
  return (country:find("^E[UA]%d") or country:find("^EEA") or country:find("^EFTA") or country:find("^Euro")) ~= nil
    or country == "EU"
    or country == "EA"
end

---A figure may be followed by flags, or have them in other columns. ":" is missing.
---@param row rc.SheetRow
---@param column rc.ValueColumn
---@return number|string|nil
local function value(row, column)
  local text = row[column.index]
  if text ~= "" and not text:find("^:") and not missing_words[text] then
    local figure = text:match("^(%-?%d[%d.]*) *[%l@][%a@]*$")
    return figure and tonumber(figure) or row:value(column.index, ".")
  elseif text == "" and (column.product or column.flow) then
    return 0 -- a pivot has no cell for what is nil
  end
  local flags = text:match("^:(.*)") or ""
  for _, index in ipairs(column.flags or {}) do
    local flag = row[index]
    flags = flags .. (#flag <= 4 and flag or flag_codes[flag:lower():match("^[%a ]*")] or "")
  end
  return flags:find("[cC]") and "C" or flags:find("[zm]") and 0 or "NE"
end

local meanings = {}

---@param text string
---@return rc.Meaning|false
function meanings.product(text)
  return collector:meaning("product", text, collector.mapping:product(forms.label(text)))
end

---@param text string
---@return rc.Meaning|false
function meanings.flow(text)
  return collector:meaning("flow", text, collector.mapping:flow(forms.label(text)))
end

---@param text string
---@param row rc.SheetRow
---@return rc.Meaning
function meanings.unit(text, row)
  local unit = units.of_energy(forms.label(text))
  if not unit then
    forms.refuse(row:place(), ('a Eurostat table in "%s"'):format(text))
  end
  return { unit = unit }
end

---@param text string
---@param row rc.SheetRow
---@return rc.Meaning|false
function meanings.country(text, row)
  local found = collector:country(forms.label(text))
  if found and is_group(found.country) then
    groups[found.country] = groups[found.country] or row:place()
  elseif found then
    has_country = true
  end
  return found
end

---@param text string
---@param row rc.SheetRow
---@return rc.Meaning
function meanings.year(text, row)
  return { year = forms.year(text, row) }
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or Collector.of("eurostat", options, out)
  collector:keep_basis("Eurostat's balances are net", "net")
  forms.read(file, { collector = collector, meanings = meanings, value = value })
end

---The other fuels have a group whose sum shows that they are missing. Natural gas has only the total.
---@param year importers.Year
local function inspect(year)
  local total = year.read[assert(year.mapping:product("TOTAL"))]
  if total and total.has_amount and not year.read[assert(year.mapping:product("G3000"))] then
    local text = "the file has a total, and no rows for natural gas (G3000); download them too"
    year:notice("missing_products", "natural_gas", nil, text)
  end
  completeness.of_full_table(year)
end

---@param out rc.Out
local function finish(out)
  local names = {}
  for name in pairs(has_country and groups or {}) do
    names[#names + 1] = name
  end
  table.sort(names)
  if names[1] then
    local text = "groups of countries are left out, as sums of others: %s; --country gives one"
    out:notice { kind = "total_left_out", place = groups[names[1]], text = text:format(table.concat(names, "; ")) }
  end
  collector:finish { inspect = inspect, left_out = has_country and groups or nil }
end

return { recognise = forms.recognise, read = read, finish = finish }
