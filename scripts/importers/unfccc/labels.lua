-- What counts in the label of a row: its code, its words, and the id made of them.
local rc = require "refcarbon"

local labels = {}

---The id first given to each of the countries' own labels, since spellings that match must share one.
local own_ids = {}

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
  own_ids[key] = own_ids[key] or table.concat(words, "_")
  return own_ids[key]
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
