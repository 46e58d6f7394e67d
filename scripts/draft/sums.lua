-- Finds from the figures alone which products or items are sums of others, and with what signs.
local sums = {}

---The share of a sum's figures that may be wrong in the file.
local most_wrong = 0.08

---Half the last decimal, if all the figures are rounded alike.
---@param entries draft.Entry[]
---@return number
function sums.rounding(entries)
  local step = 1
  for _, entry in ipairs(entries) do
    for _, figure in ipairs(entry.vector) do
      while step > 1e-4 and math.abs(figure / step - math.floor(figure / step + 0.5)) > 1e-4 do
        step = step / 10
      end
    end
  end
  return step / 2
end

---@param total draft.Entry
---@param parts draft.Entry[]
---@param signs? integer[] all 1, unless given
---@param rounding number
---@return integer? wrong how many figures disagree; nil if too many do
---@return integer? shown how many agree that have two parts or more
local function compare(total, parts, signs, rounding)
  local wrong, met, shown, limit = 0, 0, 0, most_wrong * #total.vector
  for at, figure in ipairs(total.vector) do
    local sum, size, count = 0, math.abs(figure), 0
    for i = 1, #parts do
      local part = parts[i].vector[at]
      if part ~= 0 then
        sum, size, count = sum + part * (signs and signs[i] or 1), math.max(size, math.abs(part)), count + 1
      end
    end
    local allowed = math.max(rounding * (count + 1), size * 5e-4, 1e-9)
    if math.abs(sum - figure) > allowed then
      wrong = wrong + 1
      if wrong > limit then
        return nil
      end
    elseif size > 4 * allowed then
      met, shown = met + 1, shown + (count > 1 and 1 or 0)
    end
  end
  return met > 1 and wrong <= most_wrong * (met + wrong) and wrong or nil, shown
end

---Looks for the run of entries, after one or before it, that adds up to it.
---@param entries draft.Entry[]
---@param at integer
---@param step 1|-1
---@param rounding number
local function find_parts(entries, at, step, rounding)
  local total, parts, best = entries[at], {}, nil
  for i = at + step, step > 0 and #entries or 1, step do
    local entry = entries[i]
    if entry.has_figures and not entry.parent then
      parts[#parts + 1] = entry
      local wrong, shown = compare(total, parts, nil, rounding)
      if wrong and #parts > 1 and (not best or wrong < best.wrong) then
        best = { wrong = wrong, shown = shown, count = #parts }
      elseif best then
        break
      end
    elseif entry.parent and (entry.parent == total.parent or entry == total.parent) then
      break
    end
    if entry == total.parent then
      return
    end
  end
  if best then
    total.parts, total.is_clear = {}, best.shown > 1
    for i = 1, best.count do
      total.parts[i], parts[i].parent = parts[step > 0 and i or best.count + 1 - i], total
    end
  end
end

---Sets `parts` and `parent`. An inner sum is found before the one that holds it.
---@param entries draft.Entry[]
---@param may_be_sum fun(entry: draft.Entry, step: integer): boolean
function sums.find(entries, may_be_sum)
  local rounding = sums.rounding(entries)
  for _, step in ipairs { 1, -1, 1, -1 } do
    for at = step > 0 and #entries or 1, step > 0 and 1 or #entries, -step do
      local entry = entries[at]
      if entry.has_figures and not entry.parts and may_be_sum(entry, step) then
        find_parts(entries, at, step, rounding)
      end
    end
  end
end

---The signs with which some items add up to a total. One that the figures leave open is 0.
---@param total draft.Entry
---@param parts draft.Entry[] the first adds to the total
---@param rounding number
---@return integer[]?
function sums.signs(total, parts, rounding)
  local best, fewest = nil, math.huge
  for choice = 0, (1 << #parts - 1) - 1 do
    local signs = { 1 }
    for i = 2, #parts do
      signs[i] = choice >> i - 2 & 1 == 0 and 1 or -1
    end
    local wrong = compare(total, parts, signs, rounding)
    if wrong and wrong < fewest then
      best, fewest = signs, wrong
    end
  end
  if not best then
    return nil
  end
  local settled = { 1 }
  for i = 2, #parts do
    best[i] = -best[i]
    local wrong = compare(total, parts, best, rounding)
    best[i] = -best[i]
    settled[i] = (not wrong or wrong > 3 * fewest) and best[i] or 0
  end
  return settled
end

---@param total draft.Entry
---@return string
function sums.describe(total)
  local first, last = total.parts[1].label, total.parts[#total.parts].label
  return ('the sum of "%s" %s "%s"'):format(first, total.parts[3] and "through" or "and", last)
end

---Two that mean the same may hold the same amounts, unless they are parts of one sum.
---@param entries draft.Entry[]
function sums.doubt_overlaps(entries)
  local counted, was_sure = {}, {}
  for _, entry in ipairs(entries) do
    if entry.has_figures and entry.means ~= "skip" and entry.means ~= "supply" then
      counted[#counted + 1], was_sure[entry] = entry, not entry.doubt
    end
  end
  for _, entry in ipairs(counted) do
    for _, other in ipairs(was_sure[entry] and counted or {}) do
      local is_alike = other.means == entry.means and was_sure[other] and not (entry.parent and other.parent)
      if other ~= entry and is_alike then
        entry.doubt = ('may hold the same amounts as "%s": skip one if so'):format(other.label)
      elseif other ~= entry and other.key == entry.key then
        entry.doubt = "comes twice, and may mean something else each time"
      end
    end
  end
end

return sums
