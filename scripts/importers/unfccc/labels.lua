-- What counts in the label of a row: its code, its words, and the id made of them.
local rc = require "refcarbon"

---@class unfccc.labels
local labels = {}

---The id first given to each of the countries' own labels, since spellings that match must share one.
local own_ids = {}

local longest_id = 120

---@param label string
---@return string
function labels.key(label)
  return (rc.key(label):gsub("pleasespecify", ""))
end

---A label without its footnote marks and its "(please specify)".
---@param label string
---@return string
function labels.plain(label)
  local plain = label:gsub("%s+", " "):gsub("%([%d, ]+%) ?$", ""):gsub(" ?%([Pp]lease specify%)", "")
  return plain:match("^%s*(.-)%s*$")
end

---An id that would be too long keeps its start, and a checksum of the whole.
---@param id string
---@param key string
---@return string
local function shortened(id, key)
  if #id <= longest_id then
    return id
  end
  local sum = 0
  for i = 1, #key do
    sum = (sum * 257 + key:byte(i)) % 16777213
  end
  return ("%s_%06x"):format(id:sub(1, longest_id - 7):gsub("_$", ""), sum)
end

---An id has only Latin letters and digits, so any other letter stands as its number.
---@param name string
---@return string
function labels.id(name)
  local words = {}
  for word in name:gmatch("[%w\128-\255]+") do
    ---@param letter string
    ---@return string
    words[#words + 1] = rc.key(word):gsub("[\194-\244][\128-\191]*", function(letter)
      return ("%x"):format(utf8.codepoint(letter))
    end)
  end
  local key = table.concat(words)
  own_ids[key] = own_ids[key] or shortened(table.concat(words, "_"), key)
  return own_ids[key]
end

---The name and id of a country's own fuel. It may repeat any label, so it is named after its parent too.
---@param label string
---@param parent string the name of the row above it
---@param taken table<string, any> the ids in use, which takes the new one
---@return string name
---@return string id
function labels.own_fuel(label, parent, taken)
  local prefix = parent .. ": "
  local first = label:sub(1, #prefix) == prefix and label or prefix .. label
  local name, count = first, 1
  while taken[labels.id(name)] do
    count = count + 1
    name = ("%s %d"):format(first, count)
  end
  taken[labels.id(name)] = true
  return name, labels.id(name)
end

---Whether the form lets a country put rows of its own below this one.
---@param label string
---@return boolean
function labels.asks_to_specify(label)
  return rc.key(label):find("pleasespecify") ~= nil
end

---The full code that a label begins with, as in "1. B. 1. a. Coal mining" or "1.D.1.b.Navigation".
---@param label string
---@return string? code
---@return string title
function labels.code(label)
  local code, rest = label:match("^(1%.[A-D]%.%S-[^.%s])%.?%s%s*(%u.*)")
  if code then
    return code, rest
  end
  code, rest = label:match("^1%.%s*([A-D])%f[%W](.*)")
  if not code then
    return nil, label
  end
  code = "1." .. code
  while true do
    local part, after = rest:match("^%.%s*([%d%l])%f[%W](.*)")
    if not part then
      part, after = rest:match("^%.%s*([ivx]+)%f[%W](.*)")
    end
    if not part then
      return code, (rest:gsub("^[.%s]+", ""))
    end
    code, rest = code .. "." .. part, after
  end
end

return labels
