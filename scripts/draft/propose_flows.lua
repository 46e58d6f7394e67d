-- Proposes a flow and a sign for each item.
local in_supply = require("../importers/lib/flows").in_supply
local sums = require "./sums"

---@param text string
---@return table<string, true>
local function set(text)
  local members = {}
  for word in text:gmatch("%S+") do
    members[word] = true
  end
  return members
end

---A sum with such a flow stands for its parts, whatever they are called.
local covers_parts = set "production imports exports non_energy energy_industries manufacturing road residential \z
  commercial agriculture losses"
local is_netted = set "refinery solid_transformation other_transformation"
local has_either_sign = set "stock_change transfers statistical_difference"
local is_always_supply = set "production imports exports stock_change"

---@param item draft.Entry
---@return boolean? whether its very label names a flow, and so no total
local function is_flow(item)
  return item.is_named and item.means ~= "skip" and item.means ~= "supply"
end

---The items that may add up to a total: all before it, those named as supply, or those without the bunkers.
---@param items draft.Entry[]
---@param at integer
---@return draft.Entry[][]
local function candidates(items, at)
  local lists = { {}, {}, {} }
  for i, item in ipairs(items) do
    if i ~= at and item.has_figures and not item.parts then
      local is_first = (item.means == "production" or item.means == "imports") and not item.doubt
      for n, belongs in ipairs { i < at, in_supply[item.means] ~= nil, is_always_supply[item.means] ~= nil } do
        if belongs then
          table.insert(lists[n], is_first and 1 or #lists[n] + 1, item)
        end
      end
    end
  end
  return lists
end

---The supply total is the first item that the most supply flows add up to.
---@param items draft.Entry[]
---@return draft.Entry? total
---@return table<draft.Entry, integer> signs how each part adds to it; 0 if the figures leave that open
local function find_supply(items)
  local rounding, total, signs, most = sums.rounding(items), nil, {}, 0
  for at, item in ipairs(items) do
    local may_be_total = item.has_figures and not is_flow(item)
    for _, parts in ipairs(may_be_total and candidates(items, at) or {}) do
      local score = item.means == "supply" and 1 or 0.5
      for _, part in ipairs(parts) do
        if is_flow(part) and not in_supply[part.means] then
          score = -math.huge
        elseif in_supply[part.means] and part.means ~= "transfers" then
          score = score + 1
        end
      end
      local found = parts[2] and #parts <= 9 and score > most and sums.signs(item, parts, rounding)
      if found then
        total, signs, most = item, {}, score
        for i, part in ipairs(parts) do
          signs[part] = found[i]
        end
      end
    end
  end
  return total, signs
end

---@param items draft.Entry[]
---@param total draft.Entry
---@param signs table<draft.Entry, integer>
local function name_supply(items, total, signs)
  local known, is_plain = 0, true
  local is_named = total.means == "supply"
  total.means, total.doubt, total.why = "supply", nil, "the supply flows add up to it"
  for _, item in ipairs(items) do
    known = known + (signs[item] and not item.doubt and 1 or 0)
    is_plain = is_plain and not (signs[item] and not in_supply[item.means])
    if item.has_figures and is_always_supply[item.means] and not (signs[item] or item.doubt or item.parts) then
      total.doubt = ('may be the supply total, but it leaves out "%s"'):format(item.label)
    elseif signs[item] and not item.means then
      item.doubt = ('is a part of "%s": give its flow'):format(total.label)
    end
  end
  if known < 2 or not (is_named or is_plain and total ~= items[#items]) then
    total.doubt = "may be the supply total, as the items before it add up to it"
  end
end

---@param item draft.Entry
---@param flow string
---@return boolean
local function all_parts_fit(item, flow)
  for _, part in ipairs(item.parts or {}) do
    local is_plant = is_netted[part.means] or part.means == "reductant"
    local is_other = part.means and part.means ~= flow and part.means ~= "skip" and not is_plant
    local is_never_burnt = part.means == "non_energy" or (part.means or ""):find("bunkers$")
    if is_other and (part.is_named or is_never_burnt) then
      return false
    elseif not all_parts_fit(part, flow) then
      return false
    end
  end
  return true
end

---@param item draft.Entry
---@param whole draft.Entry
local function skip_parts(item, whole)
  for _, part in ipairs(item.parts or {}) do
    part.means, part.doubt, part.why, part.is_settled = "skip", nil, ('a part of "%s"'):format(whole.label), true
    skip_parts(part, whole)
  end
end

---A sum is read in place of its parts, or else they in place of it. The outermost is settled first.
---@param item draft.Entry
local function settle_sum(item)
  if item.parent and not item.parent.is_settled then
    settle_sum(item.parent)
  end
  if item.parts and not item.is_settled then
    if item.is_clear and not item.doubt and covers_parts[item.means] and all_parts_fit(item, item.means) then
      skip_parts(item, item)
    else
      -- What is left of the supply may be the one use that there is.
      local is_clear = item.is_clear and item.parts[1].means ~= "supply" or item.means == "skip"
      for _, part in ipairs(covers_parts[item.means] and item.means ~= "road" and item.parts or {}) do
        if not part.is_named then
          part.means, part.doubt = item.means, ('is only known as a part of "%s"'):format(item.label)
        end
      end
      item.means, item.why = "skip", sums.describe(item)
      item.doubt = not is_clear and "may be " .. item.why or nil
    end
  end
  item.is_settled = true
end

---@param item draft.Entry
---@param is_counted fun(product: draft.Entry): boolean?
---@return number positive
---@return number negative
local function amounts(item, is_counted)
  local positive, negative = 0, 0
  for _, product in ipairs(item.products) do
    for _, figure in pairs(is_counted(product) and item.figures[product] or {}) do
      positive, negative = positive + math.max(figure, 0), negative + math.max(-figure, 0)
    end
  end
  return positive, negative
end

---@param item draft.Entry
---@param in_total? integer how it adds to the supply total
---@param vocabulary draft.Vocabulary
local function find_sign(item, in_total, vocabulary)
  local flow = item.means
  ---@param product draft.Entry
  ---@return boolean?
  local positive, negative = amounts(item, function(product)
    local is_input = not vocabulary.is_secondary[product.means]
    return product.means and product.means ~= "skip" and (is_input or not is_netted[flow])
  end)
  local is_mixed = math.min(positive, negative) > 0.02 * math.max(positive, negative)
  if in_total and in_total ~= 0 and in_supply[flow] then
    item.sign = in_total * in_supply[flow]
  elseif has_either_sign[flow] then
    local wanted = flow == "stock_change" and "a stock build" or flow == "transfers" and "a gain" or "supply beyond use"
    item.sign_doubt = ("no total shows its sign: write 1 if %s is positive, else -1"):format(wanted)
  elseif is_netted[flow] and positive >= negative then
    item.sign_doubt = "its sign is in doubt: write 1 if what goes in is negative and what comes out positive"
  elseif not is_netted[flow] then
    item.sign = negative > positive and -1 or 1
    if is_mixed or positive + negative == 0 then
      item.sign_doubt = "its figures do not show its sign: write 1 if they are positive, else -1"
    end
  end
end

---@param items draft.Entry[]
---@param vocabulary draft.Vocabulary
return function(items, vocabulary)
  for _, item in ipairs(items) do
    local meaning = vocabulary:meaning("item", item.label)
      or { doubt = 'is not a known item: give its flow, or "skip"' }
    item.means, item.doubt, item.is_named = meaning.means, meaning.doubt, vocabulary:exact("item", item.label) ~= nil
  end
  -- In a balance that closes, the last use equals all before it, and is no sum for that.
  ---@param item draft.Entry
  ---@param step integer
  ---@return boolean
  sums.find(items, function(item, step)
    return not is_flow(item) or step > 0 and not has_either_sign[item.means]
  end)
  local total, signs = find_supply(items)
  if total then
    total.is_settled = true
    name_supply(items, total, signs)
  end
  for _, item in ipairs(items) do
    settle_sum(item)
  end
  sums.doubt_overlaps(items)
  for _, item in ipairs(items) do
    if item.has_figures and item.means and item.means ~= "skip" and item.means ~= "supply" then
      find_sign(item, signs[item], vocabulary)
    end
  end
end
