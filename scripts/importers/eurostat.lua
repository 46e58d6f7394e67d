-- Eurostat's complete energy balances, nrg_bal_c, in every form that Eurostat gives them.
local rc = require "refcarbon"
local check_complete = require "./lib/completeness"
local forms = require "./eurostat/forms"
local new_collector = require "./lib/collector"

local units = {
  tj = "TJ",
  terajoule = "TJ",
  ktoe = "ktoe",
  thousandtonnesofoilequivalent = "ktoe",
  thousandtonnesofoilequivalenttoe = "ktoe",
  gwh = "GWh",
  gigawatthour = "GWh",
}
-- z is "not applicable", and m "data cannot exist".
local flag_codes = { confidential = "c", ["not applicable"] = "z", ["missing value"] = "m" }
local rank = { TJ = 1, GWh = 2, ktoe = 3 } -- all have three decimals, so the smaller unit is the finer
local most_waiting = 50000

local collector ---@type importers.Collector
local flows_of = {} ---@type table<string, table<importers.Flow, true>> those that the files have, by country
local groups = {} ---@type table<string, string> where each group of countries is first met

---A lookup that takes "TJ", "Terajoule", "TJ:Terajoule" and "Terajoule [TJ]" alike, and remembers.
---@param find fun(label: string): any
---@return table<string, any>
local function lookup(find)
  ---@param known table
  ---@param text string
  ---@return any
  local function index(known, text)
    known[text] = find(text:match("%[([%w_-]+)%]$") or text:match("^([%u%d_-]+):") or text) or false
    return known[text]
  end
  return setmetatable({}, { __index = index })
end

---@param country string
---@return boolean
local function is_group(country)
  return (country:find("^E[UA]%d") or country:find("^EEA") or country:find("^EFTA") or country:find("^Euro")) ~= nil
    or country == "EU"
    or country == "EA"
end

---A figure may be followed by flags, or have them in other columns. ":" is missing.
---@param text string
---@param row rc.SheetRow
---@param column eurostat.Column
---@return number|string|nil
local function value_of(text, row, column)
  if text == ":" and not column.flags then
    return "NE"
  elseif text ~= "" and text:byte() ~= 58 and text ~= "NA" then
    local figure = text:byte(-1) > 57 and text:match("^(%-?%d[%d.]*) *[%l@][%a@]*$")
    return figure and tonumber(figure) or row:value(column.index, ".")
  end
  local flags = text:sub(text == "NA" and 3 or 2)
  for _, index in ipairs(column.flags or {}) do
    local flag = row[index]
    flags = flags .. (#flag <= 4 and flag or flag_codes[flag:lower():match("^[%a ]*")] or "")
  end
  return flags:find("[cC]") and "C" or flags:find("[zm]") and 0 or "NE"
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or new_collector("eurostat", options)
  collector.options.basis = nil
  ---@param label string
  ---@return importers.Product?
  local product_of = lookup(function(label)
    return collector.mapping:product(label)
  end)
  ---@param label string
  ---@return importers.Flow?
  local flow_of = lookup(function(label)
    return collector.mapping:flow(label)
  end)
  ---@param label string
  ---@return string?
  local unit_of = lookup(function(label)
    return units[rc.key(label)]
  end)
  ---@param label string
  ---@return string?
  local country_of = lookup(function(label)
    return out:wants(label) and (rc.country(label)) or nil
  end)

  ---@param cell importers.Cell
  ---@param row rc.SheetRow
  ---@param columns eurostat.Column[]
  local function take(cell, row, columns)
    local needs_zero = collector.needs_zero(cell.flow)
    for i = 1, #columns do
      local column = columns[i]
      local text = row[column.index]
      local value = (text == "0.000" or text == "0") and 0 or value_of(text, row, column)
      if value and (value ~= 0 or needs_zero) then
        cell.year = column.year
        collector:put(cell, value, row, column.index, out)
      end
    end
  end

  -- A series in another unit than TJ waits a while, in case a finer unit follows.
  local best, waiting, order = {}, {}, {}
  ---@param key? string
  local function release(key)
    if key and waiting[key] then
      take(table.unpack(waiting[key]))
      waiting[key] = nil
    end
  end
  ---@param where eurostat.Where
  ---@param row rc.SheetRow
  ---@param columns eurostat.Column[]
  forms.read(file, collector, function(where, row, columns)
    local unit = where.unit and unit_of[where.unit]
    if unit == false then
      forms.refuse(row:place(), ('a Eurostat table in "%s"'):format(where.unit))
    end
    local country = country_of[where.country or collector.options.country]
    local product, flow = product_of[where.product] or nil, flow_of[where.flow] or nil
    if not country or not collector.needs(product, flow) then
      return
    elseif not flows_of[country] then
      flows_of[country], groups[country] = {}, is_group(country) and row:place() or nil
    end
    flows_of[country][flow or false] = true
    local key = unit and where.flow .. "\0" .. where.product .. "\0" .. country .. columns[1].year
    if key and best[key] and best[key] ~= unit and (rank[best[key]] < rank[unit] or not waiting[key]) then
      return
    end
    local cell = {
      country = country,
      product = product,
      flow = flow,
      product_label = where.product,
      flow_label = where.flow,
      unit = unit or collector.options.unit,
    }
    if not key or unit == "TJ" or best[key] == unit then
      take(cell, row, columns)
    else
      order[#order + 1], waiting[key] = key, { cell, row, columns }
      release(order[#order - most_waiting])
    end
    if key then
      best[key], waiting[key] = unit, unit ~= "TJ" and waiting[key] or nil
    end
  end)
  for _, key in ipairs(order) do
    release(key)
  end
end

---The other fuels have a group whose sum shows that they are missing. Natural gas has only the total.
---@param year importers.Year
local function check_gas(year)
  local total = year.read[year.mapping:product("TOTAL")]
  if total and total.has_amount and not year.read[year.mapping:product("G3000")] then
    year:tell("missing_products", nil, "the file has a total, and no rows for natural gas (G3000); download them too")
  end
end

---@param year importers.Year
local function inspect(year)
  check_gas(year)
  check_complete(year, flows_of[year.country])
end

---@param out rc.Out
local function finish(out)
  local names, has_country = {}, false
  for country in pairs(flows_of) do
    names[#names + 1], has_country = groups[country] and country, has_country or not groups[country]
  end
  if has_country and #names > 0 then
    for _, name in ipairs(names) do
      collector.years[name] = nil
    end
    out:notice {
      kind = "total_left_out",
      place = groups[names[1]],
      text = ("groups of countries are left out, as sums of others: %s; --country gives one"):format(
        table.concat(names, "; ")
      ),
    }
  end
  collector:finish(out, inspect)
end

return { recognise = forms.recognise, read = read, finish = finish }
