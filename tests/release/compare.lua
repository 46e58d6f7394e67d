-- Compares an output with its record. Each function gives the first difference, or nil.
local compare = {}

local is_prose = { text = true, advice = true }

-- A row of a shipped file may move to another line.
local function without_shipped_lines(text)
  return (text:gsub("(refcarbon:[%w_/.-]+):%d+", "%1"))
end

local function differs(where, old, new)
  if not old or not new or without_shipped_lines(old) ~= without_shipped_lines(new) then
    return ("%s was %s, and is now %s"):format(where, old or "absent", new or "absent")
  end
end

local function lines_of(text)
  local lines = {}
  for line in text:gmatch "[^\n]*\n?" do
    lines[#lines + 1] = line:gsub("\n", "")
  end
  return lines
end

function compare.lines(old_text, new_text)
  local old, new = lines_of(old_text), lines_of(new_text)
  for i = 1, math.max(#old, #new) do
    local difference = differs("line " .. i, old[i], new[i])
    if difference then
      return difference
    end
  end
end

-- Rows of cells as they are written, quotes and all.
local function parse_csv(text)
  local rows, row, at = {}, {}, 1
  while at <= #text do
    local stop = at
    while text:sub(stop, stop) == '"' do
      stop = (text:find('"', stop + 1, true) or #text) + 1
    end
    stop = text:find("[,\n]", stop) or #text + 1
    row[#row + 1], at = text:sub(at, stop - 1), stop + 1
    if text:sub(stop, stop) ~= "," then
      rows[#rows + 1], row = row, {}
    end
  end
  return rows
end

function compare.csv(old_text, new_text)
  local old, new = parse_csv(old_text), parse_csv(new_text)
  for i = 1, math.max(#old, #new) do
    if not old[i] or not new[i] then
      return differs("row " .. i, old[i] and table.concat(old[i], ","), new[i] and table.concat(new[i], ","))
    elseif #new[i] ~= #new[1] then
      return ("row %d has %d cells under %d headings"):format(i, #new[i], #new[1])
    end
    for j, column in ipairs(old[1]) do
      local may_differ = i > 1 and is_prose[column] and old[i][j] ~= "" and (new[i][j] or "") ~= ""
      local difference = not may_differ and differs(column, old[i][j], new[i][j])
      if difference then
        return ("row %d (%s): %s"):format(i, table.concat(old[i], ",", 1, math.min(4, #old[i])), difference)
      end
    end
  end
end

-- A JSON library would turn numbers into doubles, and the record is of their digits. So a scalar
-- stays as it is written, and a list or an object becomes {kind, keys, values}.
local function parse_json(text)
  local at = 1
  local function take(pattern)
    local found, after = text:match("^%s*(" .. pattern .. ")()", at)
    at = after or at
    return found
  end
  local function need(found)
    return found or error(("the output is not JSON at byte %d"):format(at), 0)
  end
  local function quoted()
    if not take '"' then
      return nil
    end
    local first = at - 1
    repeat
      local stop = need(take '[^"\\]*\\.' or take '[^"]*"')
    until stop:find '^[^\\]*"$'
    return text:sub(first, at - 1)
  end
  local function value()
    local opening = take "[%[{]"
    if not opening then
      return need(quoted() or take "[%w.+-]+")
    end
    local node = { kind = opening == "{" and "an object" or "a list", keys = {}, values = {} }
    while not take(opening == "{" and "}" or "%]") do
      need(#node.keys == 0 or take ",")
      local key = #node.keys + 1
      if opening == "{" then
        key = need(quoted()):sub(2, -2)
        need(take ":")
      end
      node.keys[#node.keys + 1], node.values[key] = key, value()
    end
    return node
  end
  local whole = value()
  need(not text:find("%S", at))
  return whole
end

local function shown(node)
  return type(node) == "table" and node.kind or node
end

local function may_differ(path, parent, key, new)
  if is_prose[key] and (path:find "%.notices%[%d+%]$" or path:find "%.findings%[%d+%]$") then
    return parent.values[key]:find '^".+"$' and shown(new or ""):find '^".+"$'
  end
  return key == "line" and (parent.values.file or ""):find '^"refcarbon:' and tonumber(shown(new or ""))
end

local function compare_nodes(path, old, new)
  local difference = differs(path, shown(old), shown(new))
  if difference or type(old) ~= "table" then
    return difference
  end
  for _, key in ipairs(old.keys) do
    if not may_differ(path, old, key, new.values[key]) then
      local step = type(key) == "number" and ("[%d]"):format(key - 1) or "." .. key
      difference = compare_nodes(path .. step, old.values[key], new.values[key])
      if difference then
        return difference
      end
    end
  end
  if old.kind == "a list" then
    return differs("the length of " .. path, tostring(#old.keys), tostring(#new.keys))
  end
end

function compare.json(old_text, new_text)
  if old_text == "" or new_text == "" then
    return compare.lines(old_text, new_text)
  end
  return compare_nodes("$", parse_json(old_text), parse_json(new_text))
end

return compare
