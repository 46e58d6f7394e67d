-- Splits a category's fuel among technologies, each with factors of its own: 2006 Guidelines, Equations 2.3 to 2.5.
--
--   { "technology_shares", data = "boilers.csv" }
--
-- The table has category (or flow), fuel, technology and share, and may have country and year. The shares of a fuel
-- in a category sum to one; a row without a technology keeps the default factors. They reach the fuel in and below
-- the category that has no technology yet. A column moved_to moves a share within its flow, as to off-road
-- machines; such shares reach only the fuel in the category itself.
local rc = require "refcarbon"
local models = require "refcarbon.adjustments.lib.models"

---@class shares.Split the rows for one fuel and category
---@field name string
---@field place string
---@field fuel string
---@field sum number
---@field moves? boolean
---@field is_used? boolean
---@field [integer] {share: number, technology: string?, category: string?, place: string}

local rounding = 0.0011 -- three shares of 0.333 pass

---@param balance rc.Balance
---@param row rc.Row
---@param splits table<string, shares.Split>
local function read(balance, row, splits)
  local fuel = balance:fuel(row.fuel).id
  local from = balance:category(row.category or row.flow or error("the row has no category; fill it in"))
  local to = row.moved_to and balance:category(row.moved_to)
  if type(row.share) ~= "number" or row.share < 0 or row.share > 1 then
    local shown = (type(row.share) == "number" and "%g" or '"%s"'):format(row.share)
    error(("the share %s is not between 0 and 1; write 0.6 or 60%%"):format(shown))
  elseif to and to.flow ~= from.flow then
    error(("%s is not in the same flow as %s; correct the data rows instead"):format(to.code, from.code))
  end
  local technology = row.technology and tostring(row.technology)
  if technology then
    local what = ("%s in %s"):format(fuel, (to or from).code)
    technology = models.technology(technology, balance:technologies(fuel, (to or from).code), what)
  end
  local name = ("%s in %s"):format(fuel, from.code)
  local split = splits[name] or { name = name, place = row.place, fuel = fuel, sum = 0 }
  splits[name], split.sum, split.moves = split, split.sum + row.share, split.moves or to ~= nil
  table.insert(split, { share = row.share, technology = technology, category = to and to.code, place = row.place })
end

---The shares of the deepest category that has any for this entry.
---@param balance rc.Balance
---@param entry rc.Entry
---@param splits table<string, shares.Split>
---@return shares.Split?
local function split_for(balance, entry, splits)
  local code = not entry.technology and entry.amount:describe().value ~= 0 and entry.category
  while code do
    local split = splits[("%s in %s"):format(entry.fuel, code)]
    if split and (code == entry.category or not split.moves) then
      return split
    end
    code = balance:category(code).parent
  end
end

---@param balance rc.Balance
---@param entry rc.Entry
---@param split shares.Split
local function apply(balance, entry, split)
  local fuel, reason = entry.fuel, "split by the shares at " .. split.place
  balance:add { fuel = fuel, category = entry.category, amount = -entry.amount, reason = reason }
  for _, part in ipairs(split) do
    local share = rc.quantity(part.share, nil, { source = part.place })
    balance:add {
      fuel = fuel,
      category = part.category or entry.category,
      technology = part.technology,
      amount = entry.amount * (split.sum == 1 and share or share / split.sum),
      reason = "the share at " .. part.place,
    }
  end
  split.is_used = true
end

---@param balance rc.Balance
---@param options {data: string}
return function(balance, options)
  rc.options(options, { data = "string" })
  local splits = {}
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "share" }, function(row)
    read(balance, row, splits)
  end)
  for _, split in pairs(splits) do
    if math.abs(split.sum - 1) > rounding then
      local text = "%s: the shares of %s sum to %g, not to 1; correct them, or give the rest a row without a technology"
      error(text:format(split.place, split.name, split.sum), 0)
    end
  end
  for _, entry in ipairs(balance:entries()) do
    local split = split_for(balance, entry, splits)
    if split then
      apply(balance, entry, split)
    end
  end
  for _, split in pairs(splits) do
    if not split.is_used then
      local text = "%s, %d: there is no %s for the shares at %s to split"
      rc.notice(text:format(balance.country, balance.year, split.name, split.place))
    end
  end
end
