-- A finding or notice that recurs stands once, with its years.
local lists = require "lua.sandbox.lists"

local recurring = {}

local most_countries = 12

---@param years integer[]
---@return string such as "1990-1994, 1999"
function recurring.spans(years)
  local parts, first, sorted = {}, nil, lists.keys(lists.set(years))
  for i, year in ipairs(sorted) do
    first = first or year
    if sorted[i + 1] ~= year + 1 then
      parts[#parts + 1], first = first == year and tostring(year) or first .. "-" .. year, nil
    end
  end
  return table.concat(parts, ", ")
end

---Sorts items into series, in the order of their first. Two of one country and year are never in the same series.
---@generic T: {country: string?, year: integer?}
---@param items T[]
---@param key_of fun(item: T): string
---@return T[][]
function recurring.series(items, key_of)
  local series, by_key, turns = {}, {}, {}
  for _, item in ipairs(items) do
    local key = key_of(item)
    local in_year = ("%s %q %s"):format(key, item.country, item.year)
    turns[in_year] = (turns[in_year] or 0) + 1
    key = ("%s %d"):format(key, item.year and turns[in_year] or -turns[in_year])
    if not by_key[key] then
      by_key[key] = {}
      series[#series + 1] = by_key[key]
    end
    table.insert(by_key[key], item)
  end
  return series
end

---Takes a whole word out. Most texts have it only at their start, and a world has tens of thousands of them.
---@param text string
---@param word string
---@param inside string the class of a word's characters
---@param outside string
---@return string
local function without(text, word, inside, outside)
  local last = 0
  while text:find(word, last + 1, true) do
    last = text:find(word, last + 1, true) + math.max(#word, 1) - 1
  end
  local before = word:find("^" .. inside) and "%f[" .. inside .. "]" or ""
  local after = word:find(inside .. "$") and "%f[" .. outside .. "]" or "" -- "Sudan (former)" ends in none
  local pattern = before .. word:gsub("%W", "%%%0") .. after
  return text:sub(1, last + 1):gsub(pattern, "") .. text:sub(last + 2)
end

---Notices recur if they say the same of another country or year; or, if they have a size, have the same subject.
---@param notice private.Message
---@return string
local function notice_key(notice)
  local said = ""
  if not notice.size then
    said = without(without(notice.text, notice.country, "%w", "%W"), tostring(notice.year), "%d", "%D")
  end
  return ("%q %q %q %q"):format(notice.kind, notice.subject, said, notice.accepted)
end

---@param notices private.Message[]
---@return string such as "KEN 1990-1994; TZA, UGA 1999"
local function countries_and_years(notices)
  local years = {}
  for _, notice in ipairs(notices) do
    table.insert(lists.table_at(years, notice.country), notice.year)
  end
  local codes, spans, by_span, parts = lists.keys(years), {}, {}, {}
  for i = 1, math.min(#codes, most_countries) do
    local span = recurring.spans(years[codes[i]])
    if not by_span[span] then
      spans[#spans + 1] = span
    end
    table.insert(lists.table_at(by_span, span), codes[i])
  end
  for i, span in ipairs(spans) do
    parts[i] = table.concat(by_span[span], ", ") .. " " .. span
  end
  if #codes > most_countries then
    parts[#parts + 1] = ("and %d more countries"):format(#codes - most_countries)
  end
  return table.concat(parts, "; ")
end

---@param notices private.Message[] each of one country and year
---@return private.Message[] the first or the largest of each series, which has `years` and `all` if there are more
function recurring.notices(notices)
  local distinct, seen, folded = {}, {}, {}
  for _, notice in ipairs(notices) do
    local key = ("%q %d %q %q"):format(notice.country, notice.year, notice.place, notice.text)
    if not seen[key] then
      seen[key], distinct[#distinct + 1] = true, notice
    end
  end
  for i, series in ipairs(recurring.series(distinct, notice_key)) do
    folded[i] = series[1]
    for _, notice in ipairs(series) do
      if (notice.size or 0) > (folded[i].size or 0) then
        folded[i] = notice
      end
    end
    if series[2] then
      folded[i] = lists.merge(folded[i], { all = series, years = countries_and_years(series) })
    end
  end
  return folded
end

return recurring
